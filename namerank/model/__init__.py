"""A trained model, and the stages that take a name to its answer. `answers.py` has them."""
