"""The perceptron edit model of Freitag and Khadivi (2007)."""
