"""The ready-made models: their catalogue, their files and corpora, and house styles."""
