"""Tables of any kind, with their titles, headers and columns."""
