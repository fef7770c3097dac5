"""From pairs to a model, in six steps under one plan. `steps.py` has them in order."""
