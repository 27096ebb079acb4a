"""Weights from shared neighbours, so that an unweighted graph can be pruned.

Both functions take an undirected graph, and return one of the same kind whose weights are
similarities. Old weights are replaced, and loops are dropped.
"""

from __future__ import annotations

from typing import Any, Unpack, overload

import numpy as np

from ._arguments.graphs import Graph, StandsForGraph, open_graph
from ._arguments.options import GraphRunOptions
from ._arguments.signatures import takes
from ._core.options import Options
from ._graph.meaning import Meaning
from .network import Network

__all__ = ["adamic_adar", "jaccard"]

_TRANSFORMS = {"jaccard": "inverse_minus_one", "adamic_adar": "inverse"}


@overload
def jaccard(
    graph: StandsForGraph, *, closed: bool = ..., **options: Unpack[GraphRunOptions]
) -> Network: ...
@overload
def jaccard(graph: Graph, *, closed: bool = ..., **options: Unpack[GraphRunOptions]) -> Graph: ...
@takes(GraphRunOptions)
def jaccard(graph: Any, *, closed: bool = True, **options: Unpack[GraphRunOptions]) -> Any:
    """Weight each edge by the share of its ends' neighbours that they have in common.

    The result means ``similarity="inverse_minus_one"``.

    Parameters
    ----------
    {graph}
    closed : bool, default True
        Count each end among its own neighbours, so that no edge scores 0.
    {options}

    Returns
    -------
    graph
        A graph of the kind given, or a `Network` for a path, with the new weights in place of any
        old ones, and without loops.

    Raises
    ------
    InputError
        If the graph is directed.

    Notes
    -----
    Cost: for each edge, a pass over the neighbours of one of its ends.

    References
    ----------
    Kalavri, Simas and Logothetis (2016) weight unweighted graphs in this way.

    Examples
    --------
    >>> import networkx as nx
    >>> list(jaccard(nx.path_graph(3)).edges(data="weight"))
    [(0, 1, 0.666...), (1, 2, 0.666...)]
    """
    return _weighted("jaccard", graph, closed, Options.of(options))


@overload
def adamic_adar(
    graph: StandsForGraph, *, closed: bool = ..., **options: Unpack[GraphRunOptions]
) -> Network: ...
@overload
def adamic_adar(
    graph: Graph, *, closed: bool = ..., **options: Unpack[GraphRunOptions]
) -> Graph: ...
@takes(GraphRunOptions)
def adamic_adar(graph: Any, *, closed: bool = False, **options: Unpack[GraphRunOptions]) -> Any:
    """Weight each edge by the sum of 1/log(degree) over its ends' common neighbours.

    The result means ``similarity=True``. An edge in no triangle scores 0, which is no link.

    Parameters
    ----------
    {graph}
    closed : bool, default False
        Count each node among its own neighbours, so that no edge scores 0.
    {options}

    Returns
    -------
    graph
        A graph of the kind given, or a `Network` for a path, with the new weights in place of any
        old ones, and without loops.

    Raises
    ------
    InputError
        If the graph is directed.

    Notes
    -----
    Cost: for each edge, a pass over the neighbours of one of its ends.

    References
    ----------
    Adamic and Adar (2003).

    Examples
    --------
    >>> import networkx as nx
    >>> adamic_adar(nx.complete_graph(3))[0][1]["weight"]
    1.442...
    """
    return _weighted("adamic_adar", graph, closed, Options.of(options))


def _weighted(measure: str, graph: Any, closed: bool, options: Options) -> Any:
    prepared = open_graph(graph, options, "nothing")
    weights = prepared.run(measure, {"closed": bool(closed)}).column("weight")
    rows = np.flatnonzero(prepared.edges.source != prepared.edges.target).astype(np.int32)
    return prepared.reweighted(rows, weights[rows], Meaning(_TRANSFORMS[measure], "noted"))
