"""Edge lists, whose delimiter, header and ids must be worked out."""
