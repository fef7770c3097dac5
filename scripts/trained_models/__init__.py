"""Training the ready-made models, and packing them to be bundled."""
