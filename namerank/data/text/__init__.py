"""Single cells of text: cleaning them, joining their tokens and telling their script."""
