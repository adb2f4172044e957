"""The engine that the drivers' planner and the freight planners share."""
