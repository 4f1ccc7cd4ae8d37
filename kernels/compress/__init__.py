"""Compression methods, one to a file; `table` names them."""
