"""Coordinates for the nodes."""

from __future__ import annotations

from typing import Any, Literal, Unpack, get_args

import numpy as np

from .._arguments.graphs import open_graph
from .._arguments.options import GraphRunOptions
from .._arguments.signatures import takes
from .._core.checks import as_seed, require_one_of
from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from ..network import Network

LayoutMethod = Literal["auto", "stress", "forceatlas2"]


@takes(GraphRunOptions)
def layout(
    graph: Any, *, method: LayoutMethod = "auto", seed: int = 0, **options: Unpack[GraphRunOptions]
) -> Floats:
    """Place the nodes in the plane, with the components side by side.

    Weights and direction play no part, and an edge is about one unit long.

    Parameters
    ----------
    {graph}
    method : {"auto", "stress", "forceatlas2"}, default "auto"
        "stress" makes distances follow hop counts, which suits tree-like Pathfinder networks.
        "forceatlas2" draws clusters together. "auto" uses the node attributes `x` and `y`, as
        from a Pajek file, if every node has them, and "stress" otherwise.
    seed : int, default 0
        The same seed gives the same picture.
    {options}

    Returns
    -------
    numpy.ndarray
        A row (x, y) for each node, in the order of ``as_network(graph).labels``.

    Raises
    ------
    InputError
        If the method is unknown.

    Notes
    -----
    Cost: "stress" is quadratic in the nodes up to 1,000 of them, and close to linear beyond.
    "forceatlas2" then adds n log n for each of its steps.

    References
    ----------
    Zheng, Pawar and Goodman (2019), with the pivots of Ortmann, Klimenta and Brandes (2016).
    ForceAtlas2 is by Jacomy, Venturini, Heymann and Bastian (2014).

    Examples
    --------
    >>> xy = layout(Network.from_edges("ab", "bc"))
    >>> round(float(np.linalg.norm(xy[0] - xy[2])), 1)
    2.0
    """
    require_one_of("method", method, get_args(LayoutMethod))
    checked = Options.of(options)
    network = open_graph(graph, checked).network()
    if method == "auto" and (stored := _stored_points(network)) is not None:
        return stored
    params = {"method": method, "seed": as_seed(seed)}
    result = parts.kernel_edges(network).run("layout", params, **checked.running)
    return result.column("xy").reshape(-1, 2).copy()


def _stored_points(network: Network) -> Floats | None:
    """The node attributes `x` and `y`, if they make a layout."""
    try:
        points = np.column_stack([network.nodes[axis].to_numpy().astype(float) for axis in "xy"])
    except (KeyError, ValueError, TypeError):
        return None
    # Some programs write 0, 0 for every node.
    usable = len(points) and np.isfinite(points).all() and np.ptp(points, axis=0).any()
    return points if usable else None
