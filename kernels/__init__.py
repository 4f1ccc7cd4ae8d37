"""Arrays in, arrays out: representations, compressors and algorithms."""
