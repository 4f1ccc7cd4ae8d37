"""Sweeps: spec, cells, runner, store, figures."""
