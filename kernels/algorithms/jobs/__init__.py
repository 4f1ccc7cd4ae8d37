"""Whole jobs: questions that take thousands of searches, or many passes over the graph."""
