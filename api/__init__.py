"""Compress graphs with hub vertices, and run algorithms on the compressed form."""
