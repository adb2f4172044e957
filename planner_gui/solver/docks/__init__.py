"""Fits a solution to the doors of its sites: by other times where that is enough, and by other routes where not."""
