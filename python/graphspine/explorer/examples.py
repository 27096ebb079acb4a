"""The explorer's example networks, which come with NetworkX or are generated."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import networkx as nx

from .. import generate
from .._core.options import Similarity
from ..documents import cooccurrence

# Each name gives a graph, and the transform of its weights.
EXAMPLES: dict[str, tuple[Callable[[], Any], Similarity]] = {
    "Les Misérables (Knuth 1993)": (nx.les_miserables_graph, "inverse"),
    "Karate club (Zachary 1977)": (nx.karate_club_graph, "inverse"),
    "Southern women (Davis, Gardner and Gardner 1941)": (
        lambda: cooccurrence(nx.davis_southern_women_graph(), mode=1, measure="jaccard"),
        "inverse_minus_one",
    ),
    "Small world (generated)": (lambda: generate.watts_strogatz(2000, 6, 0.02), False),
}
