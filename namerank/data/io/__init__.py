"""Bytes to lines and back: gzip, encodings, and output that appears whole or not at all."""
