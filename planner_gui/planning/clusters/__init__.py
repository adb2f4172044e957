"""The cluster-based generator, after chapter 4 of Tardy's thesis."""
