"""The judge of every schedule. It never calls the planner's code."""
