"""The high-salience skeleton: the edges that most nodes' shortest paths use."""

from __future__ import annotations

from typing import Any, Unpack, overload

from ._arguments.graphs import Graph, StandsForGraph, open_graph
from ._arguments.options import DetourOptions
from ._arguments.signatures import takes
from ._core.options import Options
from ._methods.scored import SALIENCE
from .network import Network

__all__ = ["salience_skeleton"]

USUAL_THRESHOLD = SALIENCE["threshold"]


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
    method = SALIENCE.with_values(threshold=threshold, samples=samples, seed=seed)
    return method.backbone(open_graph(graph, Options.of(options), method.needs))
