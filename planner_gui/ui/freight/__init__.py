"""The workspaces of the freight planners."""
