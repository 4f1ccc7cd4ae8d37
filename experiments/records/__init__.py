"""The run folder, and the table made from it."""
