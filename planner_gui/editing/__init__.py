"""Edits and fixes to an existing schedule. Plain Python, so that they never wait for the compilation."""
