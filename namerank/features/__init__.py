"""Feature groups, which describe candidates to the reranker."""
