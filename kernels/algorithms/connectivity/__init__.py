"""Edge and vertex connectivity, by unit flows over the compressed graph."""
