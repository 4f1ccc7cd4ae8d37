"""The random families. A graph follows from its parameters and seed alone."""
