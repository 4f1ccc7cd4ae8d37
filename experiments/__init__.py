"""Sweeps, in the order in which they flow: spec, run, measure, records, figures, report."""
