"""Compression methods, a folder for each family; `methods` names them."""
