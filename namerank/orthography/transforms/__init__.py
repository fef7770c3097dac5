"""The named steps between text and a model's letters, and the rules that split letters obey."""
