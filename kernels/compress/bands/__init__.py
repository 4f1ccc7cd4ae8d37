"""`blocks` and `nested`, which share patterns within bands of columns."""
