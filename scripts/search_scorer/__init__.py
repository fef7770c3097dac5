"""The steps of `scripts/train_search_scorer.py`."""
