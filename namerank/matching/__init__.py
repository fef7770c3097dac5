"""Finding a name's counterpart in a pool, with the edit model."""
