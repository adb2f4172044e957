"""Builds schedules. Nothing here is trusted until the checker has seen it."""
