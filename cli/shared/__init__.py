"""What several commands use: their options, the graph they open, and the terminal."""
