"""Pages on paper, drawn with matplotlib."""
