"""Figures, drawn from stored records only. `table.py` lists them."""
