"""Guesses what a carrier's own sheet is, from the words of its titles and the look of its cells."""
