"""Steps on whole hub graphs that several families share."""
