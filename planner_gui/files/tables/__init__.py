"""From a file's cells to tables whose columns are known."""
