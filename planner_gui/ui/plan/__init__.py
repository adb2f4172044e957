"""Asking for a plan, and following its run."""
