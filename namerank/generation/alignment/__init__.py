"""Monotone many-to-many alignment of names."""
