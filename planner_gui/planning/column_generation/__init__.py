"""Column generation: the master, pricing, diving, and the proof of the bound."""
