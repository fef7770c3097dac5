"""The one beam search that every generator runs, each with its own scorer."""
