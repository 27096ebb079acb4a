"""Weights as strengths: finite numbers from 0 up, which are greater for a closer link."""

from __future__ import annotations

import sys

import numpy as np

from .._graph.edges import Floats
from ..errors import InputError
from .graph import Prepared

# An infinite strength counts this many times the greatest finite one. Over twice is needed for two
# identical points to stay apart from two others, and far more would drown all other links.
_INFINITE_OVER_FINITE = 10


def strengths(graph: Prepared) -> Floats:
    """Return the strength of each edge, which is 0 for a loop.

    Weights count as they are, unless they are distances or correlations.
    """
    edges, transform, locate = graph.edges, graph.meaning.transform, graph.adapter.locate
    if (missing := np.flatnonzero(np.isnan(edges.weight))).size:
        raise InputError("the weight is NaN", place=locate(int(missing[0])))
    is_loop = edges.source == edges.target
    weights = edges.weight
    if not transform:
        weights = _of_distances(np.where(is_loop, np.inf, weights))
    elif transform == "correlation":
        weights = np.maximum(weights, 0)
    elif transform == "abs_correlation":
        weights = abs(weights)
    elif transform == "reflect":
        weights = weights - weights[np.isfinite(weights) & ~is_loop].min(initial=0)
    weights = np.where(is_loop, 0, weights)
    if (negative := np.flatnonzero(weights < 0)).size:
        raise InputError(
            "the weight is negative, so it is no strength",
            "for correlations {pass} {similarity=correlation}",
            "for distances {pass} {similarity=False}",
            place=locate(int(negative[0])),
        )
    greatest = float(weights.max(initial=0, where=weights < np.inf)) or 1
    return np.minimum(
        weights, min(_INFINITE_OVER_FINITE * greatest, sys.float_info.max), out=weights
    )


def _of_distances(distances: Floats) -> Floats:
    """The inverses of distances. If some are negative, how far each is below the greatest."""
    if (distances < 0).any():
        return np.asarray(np.maximum(distances[distances < np.inf].max() / 2 - distances / 2, 0))
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(1 / abs(distances))  # abs, for the sign of -0.0
