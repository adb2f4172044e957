"""The compiled code of the shuttle planner."""
