"""The averaged perceptron and the cross-fitted lists that it learns from."""
