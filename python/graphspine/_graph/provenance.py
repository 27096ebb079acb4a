"""What graphspine knows about the graphs of other libraries that it has returned.

A `Network` carries its own transform. A NetworkX graph, a table or a matrix has no place for
one that would not change it, so the facts are kept here for as long as the object lives.
"""

from __future__ import annotations

import weakref
from typing import Any, NamedTuple

import numpy as np

from .edges import Floats


class Provenance(NamedTuple):
    """How a graph was taken when it was made."""

    similarity: str | None  # the transform
    undirected: bool  # it is a matrix that is meant as undirected, though it is not symmetric
    # The least and greatest weight. If they change, the facts above no longer count.
    extremes: tuple[float, float]
    distances: bool = False  # graphspine computed the weights, as distances


_known: dict[int, Provenance] = {}


def extremes(weights: Floats) -> tuple[float, float]:
    """The range of the finite weights other than 0, which a matrix uses for no link."""
    links = weights[np.isfinite(weights) & (weights != 0)]
    return float(links.min(initial=np.inf)), float(links.max(initial=-np.inf))


def record(graph: Any, provenance: Provenance) -> None:
    """Keep these facts until the graph is collected."""
    weakref.finalize(graph, _known.pop, id(graph), None).atexit = False
    _known[id(graph)] = provenance


def recall(graph: Any) -> Provenance | None:
    """The facts about this very object, if graphspine made it."""
    return _known.get(id(graph))
