"""Maximum matchings, and their certificates."""
