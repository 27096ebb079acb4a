"""The high-salience skeleton: the edges that most nodes' shortest paths use."""

from __future__ import annotations

from typing import Any, Unpack, overload

import numpy as np

from ._arguments.graphs import Graph, StandsForGraph, open_distances_or_hops
from ._arguments.options import DetourOptions
from ._arguments.signatures import takes
from ._core.checks import as_integer, as_number, as_seed
from ._core.limits import MAX_SIZE
from ._core.options import Options
from ._graph.edges import Floats, Indices
from .adapters.base import Adapter
from .errors import InputError, warn
from .network import Network

__all__ = ["salience_skeleton"]

USUAL_THRESHOLD = 0.5


@overload
def salience_skeleton(
    graph: StandsForGraph,
    threshold: float = ...,
    *,
    samples: int | None = ...,
    seed: int = ...,
    **options: Unpack[DetourOptions],
) -> Network: ...
@overload
def salience_skeleton(
    graph: Graph,
    threshold: float = ...,
    *,
    samples: int | None = ...,
    seed: int = ...,
    **options: Unpack[DetourOptions],
) -> Graph: ...
@takes(DetourOptions)
def salience_skeleton(
    graph: Any,
    threshold: float = USUAL_THRESHOLD,
    *,
    samples: int | None = None,
    seed: int = 0,
    **options: Unpack[DetourOptions],
) -> Any:
    """Keep the edges that lie on the shortest paths from most nodes.

    An edge's salience is the share of all nodes from which some shortest path runs along it. Every
    path that ties counts. As in Pathfinder pruning, weights are distances unless `similarity` says
    otherwise.

    Parameters
    ----------
    {graph}
    threshold : float, default 0.5
        The least salience that an edge must have. At 0 the result is the metric backbone.
    {roots}
    {options}

    Returns
    -------
    graph
        A graph of the kind given, or a `Network` for a path. It has all the nodes, the kept edges
        in their input order, the original weights and every attribute.

    Raises
    ------
    InputError
        If an option is not valid, a weight is missing, or a distance is negative.

    Notes
    -----
    Cost: that of `metric_backbone`, and then a full search of that backbone from each root.

    No edge of a component with under half of the nodes can reach a salience of 0.5.

    References
    ----------
    Grady, Thiemann and Brockmann (2012).

    Examples
    --------
    >>> square = Network.from_edges("abcd", "bcda", [1, 1, 1, 2.5])
    >>> salience_skeleton(square, 0.75).edges["weight"].to_pylist()
    [1.0, 1.0, 1.0]
    """
    if not 0 <= as_number("threshold", threshold) <= 1:
        raise InputError(f"threshold must be a share from 0 to 1, not {threshold!r}")
    adapter = open_distances_or_hops(graph, Options.of(options))
    shares = salience(adapter, samples, seed)
    rows = salient_rows(shares, threshold)
    if not len(rows) and (shares > 0).any():
        warn(
            f"No edge has a salience of {threshold:g}; the greatest is {np.nanmax(shares):.2g}. "
            "Try a lower threshold=, or if the graph is in pieces, its largest component."
        )
    return adapter.kept(rows)


def salience(adapter: Adapter, samples: int | None, seed: int) -> Floats:
    """Return each edge's salience, or NaN for one that is no link."""
    params = {
        "rtol": adapter.options.rtol,
        "similarity": adapter.options.transform,
        "samples": 0 if samples is None else min(as_integer("samples", samples), MAX_SIZE),
        "seed": as_seed(seed),
    }
    return adapter.run("salience", params, edges=adapter.without_gaps()).column("salience")


def salient_rows(shares: Floats, threshold: float) -> Indices:
    """Return the rows of the edges that some root uses, and at least this share of them."""
    return np.flatnonzero((shares > 0) & (shares >= threshold)).astype(np.int32)
