"""The recipe that distils a pretrained encoder into a guide. docs/guides/distilling.md has its use."""
