"""Where graphs come from: random families, files and named datasets."""
