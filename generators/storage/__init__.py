"""Graphs stored in the representation that they have."""

from cliquefold.generators.storage.stored import SUFFIX, is_stored, load, save

__all__ = ["SUFFIX", "is_stored", "load", "save"]
