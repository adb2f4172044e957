"""The three freight planners. Each has its sheets, a reader, a checker, tables and a planner, on one frame."""
