"""The answer to each cell of a table: with its person's other cells, a glossary and a review."""
