"""`draw`: a map fit for a paper."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from . import _style
from ._bridge import Floats, require_memory
from ._inputs import open_as_remembered, open_graph
from ._labels import find_node
from ._layout import Method, layout
from ._options import DistanceOptions, Options, one_of, takes, whole
from .errors import InputError
from .network import Network

PICTURES = (".png", ".svg", ".pdf")


@takes(DistanceOptions)
def draw(
    graph: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    original: Any = None,
    size: str | None = "degree",
    color: str | None = None,
    labels: int | bool = 40,
    pos: Any = None,
    method: Method = "auto",
    seed: int = 0,
    title: str | None = None,
    ax: Any = None,
    **options: Unpack[DistanceOptions],
) -> Any:
    """Draw a network, or a `Connection`, and return the Matplotlib figure.

    Closer links are wider. Branches, the edges of the minimum spanning forest, are dark, and the
    other edges orange. Unless `similarity` is given, a graph that graphspine built or pruned as
    similarities is drawn as such. It needs the extra `plot`.

    Parameters
    ----------
    path
        Also save the figure there, as .png, .svg or .pdf.
    original
        The graph before pruning, to draw at the left with the same coordinates.
    size, color
        Node attributes, or "degree". A `Connection` is coloured by role.
    labels
        How many of the largest nodes to label; True for all. One that would overlap is left out.
    pos
        Coordinates, as `layout` returns them or by label. By default `layout` finds them, with
        `method` and `seed`.
    ax
        Axes to draw on, in place of a new figure. The other parameters are `pathfinder`'s.

    Examples
    --------
    >>> import networkx as nx, graphspine as gs
    >>> graph = nx.les_miserables_graph()
    >>> pruned = gs.pathfinder(graph, similarity=True)
    >>> figure = draw(pruned, "map.png", original=graph)
    """
    from ._figure import Panel, new_axes, printable

    suffix = "" if path is None else Path(path).suffix.lower()
    one_of("the suffix of a picture", None if path is None else suffix, (None, *PICTURES))
    if ax is not None and original is not None:
        raise InputError("original= needs two panels, so it cannot be drawn on ax=")
    network, checked = open_as_remembered(graph, Options(**options))
    require_memory(
        "a figure of this size", 500 * (network.number_of_nodes() + network.number_of_edges())
    )
    if color is None and {"role", "hops"} <= set(network.nodes.column_names):
        color = "role"
    how: Any = {"method": method, "seed": seed, **checked.running}
    points = layout(network, **how) if pos is None else _points(network, pos)
    sizes, colors = _style.node_sizes(network, size), _style.node_colors(network, color)
    most = len(points) * labels if isinstance(labels, bool) else whole("labels", labels, 0)
    asked = np.array([c == _style.ROLES["query"] for c in colors.each], bool)
    order = np.lexsort((-sizes, ~asked)).tolist()

    shown = (
        [network]
        if original is None
        else [_on_nodes(network, open_graph(original, checked).network()), network]
    )
    axes = [ax] if ax is not None else new_axes(len(shown), points, bool(title) or len(shown) > 1)
    for each, panel_axes in zip(shown, axes, strict=True):
        panel = Panel(panel_axes, each, points)
        panel.edges(checked, roles=each is network)
        panel.nodes(sizes, colors, color)
        heading = title if each is network else None
        if len(shown) > 1:
            heading = heading or ("After" if each is network else "Before")
            heading += f": {each.number_of_edges():,} edges"
        if heading:
            panel_axes.set_title(printable(heading), fontsize=11, parse_math=False)
        if each is network:
            panel.labels(order, most)
            panel.legend()
    figure = axes[0].figure
    if path is not None:
        from .formats import creating

        with creating(path) as file:
            figure.savefig(file, format=suffix[1:])
    return figure


def _points(network: Network, pos: Any) -> Floats:
    try:
        rows = [pos[key] for key in network._keys()] if isinstance(pos, Mapping) else pos
        points = np.asarray(rows, float).reshape(network.number_of_nodes(), 2)
    except (KeyError, ValueError, TypeError) as error:
        raise InputError(f"pos must give (x, y) for each of the nodes: {error!r}") from None
    if not np.isfinite(points).all():
        raise InputError("pos must hold finite numbers")
    return points


def _on_nodes(network: Network, other: Network) -> Network:
    """The edges of another graph, on this one's nodes."""
    number = {key: i for i, key in enumerate(network._keys())}
    moved = np.array([find_node(number, key) for key in other._keys()], np.int32)
    ends = dict(zip(("source", "target"), (moved[end] for end in other._ends()), strict=True))
    return other._with(nodes=network._nodes, edges=other._edges.replace(ends))
