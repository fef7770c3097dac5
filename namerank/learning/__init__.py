"""What both stages use: alignment, n-gram models and averaged sparse weights."""
