"""`pairs`, which merges the targets that many lists share."""
