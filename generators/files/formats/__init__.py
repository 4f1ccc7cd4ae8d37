"""The formats with a fixed grammar, one to a file."""
