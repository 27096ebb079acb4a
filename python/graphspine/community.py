"""Communities: groups of nodes with strong links inside, and weak links between."""

from __future__ import annotations

import dataclasses
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from ._arguments.graphs import open_graph
from ._arguments.options import DistanceOptions
from ._arguments.signatures import takes
from ._core.checks import as_number, as_seed
from ._core.options import Options
from ._prepared import Prepared
from ._prepared.strengths import strengths

__all__ = ["communities"]


@takes(DistanceOptions)
def communities(
    graph: Any, *, resolution: float = 1, seed: int = 0, **options: Unpack[DistanceOptions]
) -> NDArray[np.int64]:
    """Divide the nodes into communities of high modularity, by the Leiden algorithm.

    Give it the graph before pruning. Here, unlike in pruning, weights are strengths unless you say
    otherwise: a greater one binds more. If they are said or known to be distances, or have a name
    such as `distance`, their inverses are the strengths. Arcs count as edges.

    Parameters
    ----------
    {graph}
    resolution : float, default 1
        A higher resolution gives more and smaller communities.
    seed : int, default 0
        The same seed gives the same communities.
    {options}

    Returns
    -------
    numpy.ndarray
        The community of each node, in the order of ``as_network(graph).labels``. They are numbered
        by size, and 0 is the largest. Each is connected.

    Raises
    ------
    InputError
        If a strength or the resolution is negative.

    Notes
    -----
    Cost: close to linear in the edges. A small graph is searched from up to 16 random starts.

    Loops, such as the diagonal of a matrix, have no say. With ``similarity="correlation"``, a
    negative correlation counts as no link. An infinite strength, as between identical points,
    counts ten times the greatest finite one.

    References
    ----------
    Traag, Waltman and van Eck (2019).

    Examples
    --------
    >>> import networkx as nx
    >>> communities(nx.barbell_graph(3, 0))
    array([0, 0, 0, 1, 1, 1])
    """
    return clusters(open_graph(graph, Options.of(options), "either"), resolution, seed)


def clusters(graph: Prepared, resolution: float, seed: int) -> NDArray[np.int64]:
    """`communities` of a graph that is prepared."""
    params = {"resolution": as_number("resolution", resolution), "seed": as_seed(seed)}
    edges = dataclasses.replace(graph.adapter.compact_edges(), weight=strengths(graph))
    if (is_loop := edges.source == edges.target).any():
        edges = edges.take(np.flatnonzero(~is_loop))
    return graph.run("communities", params, edges=edges).column("community").astype(np.int64)
