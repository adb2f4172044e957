"""Large neighbourhood search: construction, ruin and recreate, and decomposition into regions."""
