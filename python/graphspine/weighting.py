"""Weights from shared neighbours, so that an unweighted graph can be pruned.

Both functions take an undirected graph, and return one of the same kind whose weights are
similarities. Old weights are replaced, and loops are dropped.
"""

from __future__ import annotations

from typing import Any, Unpack

import numpy as np

from ._inputs import open_graph
from ._options import Options, WorkOptions, takes

__all__ = ["adamic_adar", "jaccard"]

_TRANSFORMS = {"jaccard": "inverse_minus_one", "adamic_adar": "inverse"}


@takes(WorkOptions)
def jaccard(graph: Any, *, closed: bool = True, **options: Unpack[WorkOptions]) -> Any:
    """Weight each edge by the share of its ends' neighbours that they have in common.

    Prune the result with `similarity="inverse_minus_one"`.

    Parameters
    ----------
    closed
        Count each end among its own neighbours, so that no edge scores 0.

    Examples
    --------
    >>> import networkx as nx
    >>> list(jaccard(nx.path_graph(3)).edges(data="weight"))
    [(0, 1, 0.666...), (1, 2, 0.666...)]
    """
    return _weighted("jaccard", graph, closed, Options(**options))


@takes(WorkOptions)
def adamic_adar(graph: Any, *, closed: bool = False, **options: Unpack[WorkOptions]) -> Any:
    """Weight each edge by the sum of 1/log(degree) over its ends' common neighbours.

    Prune the result with `similarity=True`. An edge in no triangle scores 0, which is no link.

    Parameters
    ----------
    closed
        Count each node among its own neighbours, so that no edge scores 0.
    """
    return _weighted("adamic_adar", graph, closed, Options(**options))


def _weighted(measure: str, graph: Any, closed: bool, options: Options) -> Any:
    adapter = open_graph(graph, options)
    weights = adapter.run(measure, {"closed": bool(closed)}).column("weight")
    rows = np.flatnonzero(adapter.edges.source != adapter.edges.target).astype(np.int32)
    return adapter.reweighted(rows, weights[rows], _TRANSFORMS[measure])
