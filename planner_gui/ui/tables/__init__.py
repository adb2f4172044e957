"""The tabs under the board."""
