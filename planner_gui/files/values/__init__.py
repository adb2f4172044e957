"""What one cell or title says: numbers, times, dates and units."""
