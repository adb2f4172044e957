"""The solver's inner loops, compiled by Numba. A kernel allocates nothing: its arrays are handed to it."""
