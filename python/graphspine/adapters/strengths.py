"""Weights as strengths: finite numbers from 0 up, which are greater for a closer link."""

from __future__ import annotations

import dataclasses

import numpy as np

from .._graph.edges import Edges, Floats
from .._graph.meaning import names_distances
from ..errors import InputError
from .base import Adapter


def strengths(adapter: Adapter) -> Floats:
    """Return the strength of each edge.

    Weights count as they are, unless they are said or known to be distances or correlations.
    """
    weights, transform = adapter.edges.weight, adapter.transform()
    if (missing := np.flatnonzero(np.isnan(weights))).size:
        raise InputError(f"{adapter.locate(int(missing[0]))}: the weight is NaN")
    if transform is None and _holds_distances(adapter):
        weights = _of_distances(adapter)
    elif transform == "correlation":
        weights = np.maximum(weights, 0)
    elif transform == "abs_correlation":
        weights = abs(weights)
    elif transform == "reflect":
        weights = weights - weights[np.isfinite(weights)].min(initial=0)
    if (negative := np.flatnonzero(weights < 0)).size:
        raise InputError(
            f"{adapter.locate(int(negative[0]))}: the weight is negative, so it is no strength; "
            'for correlations pass similarity="correlation", and for distances similarity=False'
        )
    greatest = weights[np.isfinite(weights)].max(initial=0)
    return np.asarray(np.minimum(weights, greatest or 1))


def edges_to_test(adapter: Adapter) -> Edges:
    """Return the edges as a statistical model takes them. It checks the weights itself."""
    edges = adapter.edges
    if adapter.options.transform == "abs_correlation":
        return dataclasses.replace(edges, weight=abs(edges.weight))
    return edges


def _holds_distances(adapter: Adapter) -> bool:
    if adapter.options.similarity is not None:
        return True
    return names_distances(adapter.weight_title())


def _of_distances(adapter: Adapter) -> Floats:
    """The inverses of distances. If some are negative, how far each is below the greatest."""
    is_loop = adapter.edges.source == adapter.edges.target
    distances = np.where(is_loop, np.inf, adapter.edges.weight)
    if (distances < 0).any():
        return np.asarray(np.maximum(distances[distances < np.inf].max() / 2 - distances / 2, 0))
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(1 / abs(distances))  # abs, for the sign of -0.0
