"""The Gantt board."""
