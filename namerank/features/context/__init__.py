"""The context group: a small network that reads the whole name."""
