"""Saving into the user's own workbook. Only the changed cells are rewritten, in the XML itself."""
