"""The substring decoder with sparse indicator features (Cherry and Suzuki 2009)."""
