"""What generators and the reranker share: n-gram models, lexicons, weights and learners."""
