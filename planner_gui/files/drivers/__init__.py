"""Reads and writes the drivers' workbook: its data, its schedule and its side sheets."""
