"""Numbers from the CPGC paper. They are drawn as published, and enter no computation.

Chavan, Rabinia, Grosu and Brocanelli (2025), abstract and section 5.
"""

CREDIT = "Chavan et al. 2025"

BEST_RATIO = 3.9  # at n = 32768, δ = 1 and this density:
BEST_RATIO_DENSITY = 0.98
MOST_RATIO_OVER_FM = 1.26
MOST_SPEEDUP_OVER_FM = 105.18
MOST_DINITZ_SAVING_PERCENT = 72.83
MOST_DINITZ_SAVING_WITH_COMPRESSION_PERCENT = 25.09
