"""The networks: an encoder of words, and the guide's heads on it."""
