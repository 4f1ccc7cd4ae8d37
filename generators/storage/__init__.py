"""Graphs stored in the representation that they have."""

from cliquefold.generators.storage.stored import SUFFIX, check_suffix, is_stored, load, save

__all__ = ["SUFFIX", "check_suffix", "is_stored", "load", "save"]
