"""`best`, which chooses a representation for a goal."""
