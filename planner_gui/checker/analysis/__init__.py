"""Questions about a checked schedule, beyond whether it is legal."""
