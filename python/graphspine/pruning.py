"""Pathfinder networks, backbones and spanning forests."""

from __future__ import annotations

import math
from typing import Any, Unpack

import numpy as np

from ._inputs import open_distances, open_graph
from ._meaning import from_name
from ._options import ForestOptions, Options, PruneOptions, one_of, takes, whole
from .cluster import EdgeTable
from .errors import warn


@takes(PruneOptions)
def pathfinder(
    graph: Any, r: float = math.inf, q: int | None = None, **options: Unpack[PruneOptions]
) -> Any:
    """Prune a graph to its Pathfinder network PFNET(r, q).

    An edge is dropped exactly when the input has a strictly shorter path of at most `q` links
    between its ends. A path's length is the Minkowski `r`-norm of its distances.

    Parameters
    ----------
    graph
        A `Network`; a NetworkX, igraph or Orange graph; a pandas, Polars or Arrow edge table; a
        square NumPy array, labelled DataFrame or SciPy sparse matrix; or a file path.
    r
        At least 1. At 1 a path's length is the sum of its distances; at infinity, the largest.
    q
        The most links that a path may have. None means any number.
    weight
        The attribute or column that holds the weights. None gives every edge weight 1.
    similarity
        How to turn similarities into distances: True or "inverse" (1/w), "inverse_minus_one"
        (1/w − 1), "reflect" (min + max − w), "neglog" (−log w), "correlation" (√(2(1 − w))) or
        "abs_correlation" (√(2(1 − |w|))). False says that the weights are distances. None takes
        them as distances too, but warns if they look like similarities.
    directed
        By default a graph says so itself, a matrix is directed if it is asymmetric, and an edge
        table is undirected.
    method
        "auto", "mst", "sparse", "three_phase", "floyd" or "binary". All give the same edges.
    rtol
        For finite `r`, a path is shorter if its length is below `distance * (1 - rtol)`.
    threads
        None uses every core.
    progress
        None shows a bar for long work in a terminal or notebook; True always; False never.
        A function is called with the finished fraction.
    cluster
        A `Cluster` to run on. It also takes that cluster's `EdgeTable` or a Dask DataFrame.
    source, target
        The columns of an edge table that hold the ends.
    zeros
        Whether a 0 in a matrix is a "link" or "missing". By default it is missing.

    Returns
    -------
    A graph of the kind given (a `Network` for a path), with all nodes, the kept edges in their
    input order, the original weights and every attribute. The input is unchanged.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.Graph()
    >>> graph.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 3)])
    >>> list(pathfinder(graph).edges)
    [('a', 'b'), ('b', 'c')]
    >>> pathfinder(graph, r=1).number_of_edges()
    3

    Notes
    -----
    Ties are kept. Loops are dropped, and each parallel edge is judged alone.
    """
    checked = Options(**options).for_exponent(r)
    return _solve(graph, checked, checked.pruning(r, q))


@takes(PruneOptions)
def metric_backbone(
    graph: Any, *, order: int | None = None, **options: Unpack[PruneOptions]
) -> Any:
    """Keep the edges that lie on a shortest path: PFNET(1, n−1).

    Parameters
    ----------
    order
        Drop only the edges that a path through at most this many other nodes beats: PFNET(1,
        order + 1). Order 1 looks at triangles alone. The other parameters are `pathfinder`'s.

    Examples
    --------
    >>> import networkx as nx
    >>> metric_backbone(nx.les_miserables_graph(), similarity=True).number_of_edges()
    163
    """
    return pathfinder(graph, 1, None if order is None else whole("order", order) + 1, **options)


@takes(PruneOptions)
def ultrametric_backbone(graph: Any, **options: Unpack[PruneOptions]) -> Any:
    """Keep PFNET(∞, n−1): in an undirected graph, the union of all minimum spanning forests.

    The parameters are `pathfinder`'s.
    """
    return pathfinder(graph, math.inf, None, **options)


@takes(ForestOptions)
def minimum_spanning_forest(graph: Any, **options: Unpack[ForestOptions]) -> Any:
    """Keep one spanning tree of least total distance for each component.

    Ties go to the earlier edge. The graph must be undirected. `method` is "auto", "mst", or
    "ghs" for the asynchronous algorithm of Gallager, Humblet and Spira. The other
    parameters are `pathfinder`'s.

    Examples
    --------
    >>> import numpy as np
    >>> minimum_spanning_forest(np.array([[0, 1, 1], [1, 0, 1], [1, 1, 0]]))
    array([[0, 1, 1],
           [1, 0, 0],
           [1, 0, 0]])
    """
    return _forest(graph, Options(ordinal=True, **options), maximum=False)


@takes(ForestOptions)
def maximum_spanning_forest(graph: Any, **options: Unpack[ForestOptions]) -> Any:
    """Keep one spanning tree of greatest total weight for each component.

    This is the tree of the strongest links, whether or not `similarity` is given. In all else
    it is like `minimum_spanning_forest`.
    """
    return _forest(graph, Options(ordinal=True, **options), maximum=True)


def _forest(graph: Any, options: Options, *, maximum: bool) -> Any:
    if options.cluster is None and not isinstance(graph, EdgeTable):
        one_of("the method of a forest", options.method, ("auto", "mst", "ghs"))
    params = {**options.pruning(math.inf, None), "forest": True, "maximum": maximum}
    return _solve(graph, options, params)


def _warn_if_named_as_similarities(graph: Any, options: Options) -> None:
    """For edges on a cluster, of whose weights only the name is at hand."""
    name = options.weight
    if isinstance(graph, EdgeTable) and name == "weight":
        name = graph._table["Format"]["Weight"]
    if options.similarity is None and (evidence := from_name(name, np.empty(0))):
        warn(evidence.warning())


def _solve(graph: Any, options: Options, params: dict[str, object]) -> Any:
    on_dask = type(graph).__module__.startswith("dask")
    if (on_dask or isinstance(graph, EdgeTable)) and not params.get("maximum"):
        _warn_if_named_as_similarities(graph, options)
    if isinstance(graph, EdgeTable):
        return graph._prune(options, params)
    if on_dask:
        from .cluster.frames import prune_frame

        return prune_frame(graph, options, params)
    # The greatest weights make the maximum forest, whatever they mean.
    adapter = (open_graph if params.get("maximum") else open_distances)(graph, options)
    if options.cluster is not None:
        pruned = adapter.kept(options.cluster._prune_graph(adapter, params).column("row"))
    elif "forest" in params and options.method == "ghs":
        pruned = adapter.kept(adapter.run("ghs", params).column("row"))
    else:
        pruned = adapter.prune(params)
    if "forest" in params:
        adapter.warn_if_weights_overlooked()
    else:
        adapter.warn_if_unweighted()
    return pruned
