"""Learn to transliterate names from example pairs."""
