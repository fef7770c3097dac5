"""The phrase-based substring decoder (Song, Kit and Zhao 2010; Cherry and Suzuki 2009)."""
