"""Generators: a name in, a list of candidates out."""
