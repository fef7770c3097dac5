"""The public classes and calls: arguments in, records out."""
