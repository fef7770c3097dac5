"""Flat containers and their kernels: strings, n-best lists, hash keys, tries and distances."""
