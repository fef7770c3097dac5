"""The model file, and checked access to what it holds."""
