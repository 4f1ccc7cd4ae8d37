"""Clique covers of undirected graphs."""
