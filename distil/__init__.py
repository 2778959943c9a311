"""The recipe that distils a pretrained encoder into a guide: see docs/guides/distilling.md."""
