"""The only imports here of what is not public: the tables that the listing enumerates."""

from cliquefold.experiments.cells import Settings
from cliquefold.experiments.cluster.settings import Slurm
from cliquefold.experiments.sources import READING_KEYS
from cliquefold.experiments.sweep import sweep_keys
from cliquefold.generators.families import FAMILIES
from cliquefold.kernels.algorithms.table import ALGORITHMS
from cliquefold.kernels.compress.table import METHODS

__all__ = ["ALGORITHMS", "FAMILIES", "METHODS", "READING_KEYS", "Settings", "Slurm", "sweep_keys"]
