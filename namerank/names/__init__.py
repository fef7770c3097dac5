"""What a typed name is made of: the parts to read, and what to copy."""
