"""The parts of an entry in the table of algorithms."""
