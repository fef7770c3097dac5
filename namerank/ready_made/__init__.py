"""The ready-made models: their catalogue and corpora, their cache, and house styles."""
