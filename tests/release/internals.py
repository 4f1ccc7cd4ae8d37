"""The only imports here of what is not public: the tables that the listing enumerates."""

from cliquefold.experiments.spec.cells import Settings
from cliquefold.experiments.spec.cluster import Slurm
from cliquefold.experiments.spec.sources import READING_KEYS
from cliquefold.experiments.spec.sweep import sweep_keys
from cliquefold.generators.datasets import GROUPS
from cliquefold.generators.files.reader import FORMATS
from cliquefold.generators.random_graphs.families import FAMILIES
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.compress.best.choice import GOALS
from cliquefold.kernels.compress.methods import METHODS

__all__ = [
    "ALGORITHMS",
    "FAMILIES",
    "FORMATS",
    "GOALS",
    "GROUPS",
    "METHODS",
    "READING_KEYS",
    "Settings",
    "Slurm",
    "sweep_keys",
]
