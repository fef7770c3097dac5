"""Finding a name in a list of any size and script: an index proposes, and a scorer orders."""
