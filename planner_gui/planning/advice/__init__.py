"""Advice: which windows to widen, and what would let an unplanned load in."""
