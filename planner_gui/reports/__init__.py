"""What is shown and printed: tables, bars, charts and report files."""
