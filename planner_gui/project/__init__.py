"""What the commands, the API and the window all do with open files."""
