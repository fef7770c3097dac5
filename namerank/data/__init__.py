"""Reading and writing names, pairs, lists and lexicons."""
