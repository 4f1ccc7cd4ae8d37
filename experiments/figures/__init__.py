"""Figures, drawn from stored records only. `catalogue.py` lists them."""
