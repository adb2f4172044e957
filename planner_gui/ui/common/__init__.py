"""Small parts that every view uses."""
