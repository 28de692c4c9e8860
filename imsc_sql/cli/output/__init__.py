"""What the command writes: results in each format, and messages."""
