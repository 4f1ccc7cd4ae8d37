"""The papers' claims beside a run's records. A section is silent if its records are absent."""
