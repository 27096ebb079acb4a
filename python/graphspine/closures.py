"""The distance closure: the length of the best path between every two nodes."""

from __future__ import annotations

from typing import Any, Unpack, overload

from ._arguments.graphs import Graph, StandsForGraph, open_graph
from ._arguments.options import DetourOptions
from ._arguments.signatures import takes
from ._core.limits import require_memory
from ._core.options import Options
from ._graph.edges import Edges
from ._prepared.input_warnings import warn_if_weights_overlooked
from .errors import LimitError
from .network import Network

__all__ = ["closure"]


@overload
def closure(
    graph: StandsForGraph, r: float = ..., q: int | None = ..., **options: Unpack[DetourOptions]
) -> Network: ...
@overload
def closure(
    graph: Graph, r: float = ..., q: int | None = ..., **options: Unpack[DetourOptions]
) -> Graph: ...
@takes(DetourOptions)
def closure(
    graph: Any, r: float = 1, q: int | None = None, **options: Unpack[DetourOptions]
) -> Any:
    """Link every two nodes that a path joins, with the length of the best path as the weight.

    At r = 1 this is the metric closure, which holds all shortest-path distances, and at r = ∞ the
    ultrametric closure. An edge is in PFNET(r, q) exactly when the closure has its distance.

    Parameters
    ----------
    {graph}
    r : float, default 1
        The Minkowski exponent, at least 1. At 1, a path's length is the sum of its distances; at
        infinity, the largest of them.
    {q}
    {options}

    Returns
    -------
    graph
        A graph of the kind given, or a `Network` for a path. It has the same nodes with their
        attributes, and new edges that have only a weight. The weights are distances, even if the
        input's were similarities. A dense matrix has 0 on its diagonal, and infinity where there
        is no path.

    Raises
    ------
    InputError
        If an option is not valid, a weight is missing, or a distance is negative at a finite r.
    LimitError
        If the pairs do not fit in memory.

    Notes
    -----
    Cost: a full search from each node, or n³ for n nodes if that is less. The result takes about
    50 bytes for each pair while it is made, and ten times that as a NetworkX graph.

    References
    ----------
    Simas and Rocha (2015).

    Examples
    --------
    >>> path = Network.from_edges("ab", "bc", [3, 4])
    >>> closure(path, r=2).to_pandas()
      source target  weight
    0      a      b     3.0
    1      a      c     5.0
    2      b      c     4.0
    """
    checked = Options.of(options)
    params = checked.pruning_params(r, q)
    prepared = open_graph(graph, checked)
    warn_if_weights_overlooked(prepared.adapter)
    edges, each = prepared.adapter.compact_edges(), prepared.adapter.bytes_per_new_edge
    try:
        result = prepared.run("closure", {**params, "bytes": each}, edges=edges)
        pairs = Edges.from_result(result, edges.nodes, edges.directed)
        require_memory(f"a closure of {len(pairs):,} pairs", each * len(pairs))
        return prepared.of_distances(pairs)
    except LimitError as error:
        raise LimitError(
            f"{error.cause}. A closure links every two nodes that a path joins.",
            "limit the paths with {q}, or use gs.pathfinder, which keeps the same distances in "
            "few edges",
        ) from None
