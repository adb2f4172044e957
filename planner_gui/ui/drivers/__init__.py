"""The views of a drivers' schedule."""
