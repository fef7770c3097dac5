"""The maximum-entropy Markov model and the fixed points of Mousavi Nejad and Khadivi (2011)."""
