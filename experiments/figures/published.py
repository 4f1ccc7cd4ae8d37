"""Numbers from the papers. They are drawn as published, and enter no computation."""

# Chavan, Rabinia, Grosu and Brocanelli (2025), abstract and section 5.
CREDIT = "Chavan et al. 2025"

BEST_RATIO = 3.9  # at n = 32768, δ = 1 and this density:
BEST_RATIO_DENSITY = 0.98
RATIO_BY_DELTA = {0.5: 1.85, 0.6: 2.0, 1.0: 1.36}  # at p = 0.8
MOST_RATIO_OVER_FM = 1.26
MOST_SPEEDUP_OVER_FM = 105.18
DINITZ_SAVING = 72.83  # at most, in per cent of the time
TOTAL_SAVING = 25.09  # the same, with the compression

# The record: means of the same authors' results for their sequel, RCP, at its best δ, which is 1.
# From github.com/aksharc2/parallelRandomCPGC; by n, then by density.
RECORD_CREDIT = "RCP, by the CPGC authors"
RECORD_DENSITIES = (0.8, 0.85, 0.9, 0.95, 0.98)
RECORD = {
    2048: (3.09, 3.23, 3.47, 4.01, 5.07),
    4096: (3.42, 3.57, 3.81, 4.34, 5.49),
    8192: (3.75, 3.93, 4.16, 4.71, 5.87),
    16384: (4.11, 4.29, 4.53, 5.08, 6.28),
    32768: (4.47, 4.66, 4.9, 5.43, 6.7),
}

# Means for connected components, from the abstract of the paper on dual clique covers.
CLIQUE_CREDIT = "arXiv 2604.28096"
CLIQUE_MEMORY_SAVING = 9.0
CLIQUE_SPEEDUP = 6.5

# Cliques and memberships before minimising, and memberships after, from the authors' run reports
# at github.com/ahammed-ullah/ccc4pa-artifact.
COVERS = {
    "mathoverflow-answers": {
        "lzf": (2462098, 9680641, None),
        "bcc": (1300930, 9297337, None),
        "dpf": (5691, 132396, None),
        "bpa": (5463, 133480, 131429),
        "fpa": (5391, 132114, 131381),
        "cpa": (15359, 190808, 131880),
    },
    "askubuntu-threads": {
        "lzf": (2507440, 8269180, None),
        "bcc": (2972932, 17330115, None),
        "dpf": (34541, 259479, None),
        "bpa": (32765, 253435, 253407),
        "fpa": (32767, 253437, 253407),
        "cpa": (33860, 259113, 253407),
    },
}
