"""The page that presents a run: one HTML file that needs nothing else."""
