"""Tools for proximity data: rating matrices, their raters, and the networks derived from them.

The measures follow Schvaneveldt (1990). Each function takes any kind of graph; a pair without a
link, or with an infinite weight, counts as not rated.
"""

from .measures import Comparison, average, coherence, compare, nearest_neighbors, threshold
from .raters import report

__all__ = [
    "Comparison",
    "average",
    "coherence",
    "compare",
    "nearest_neighbors",
    "report",
    "threshold",
]
