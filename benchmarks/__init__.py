"""Commands behind every published figure: `python -m benchmarks.NAME CORPORA_DIR`."""
