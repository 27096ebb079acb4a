"""`draw`: a map fit for a paper."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from .._arguments.graphs import open_as_remembered, open_graph
from .._arguments.options import DistanceOptions
from .._arguments.signatures import takes
from .._core.checks import as_integer, require_one_of
from .._core.limits import require_memory
from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from ..errors import InputError
from ..network import Network
from . import style
from .layouts import LayoutMethod, layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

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
    method: LayoutMethod = "auto",
    seed: int = 0,
    title: str | None = None,
    ax: Axes | None = None,
    **options: Unpack[DistanceOptions],
) -> Figure:
    """Draw a network, or a `Connection`, as a map.

    Closer links are wider. Branches, the edges of the minimum spanning forest, are dark, and the
    other edges orange. Unless `similarity` is given, a graph that graphspine built or pruned as
    similarities is drawn as such. It needs the extra `plot`.

    Parameters
    ----------
    {graph}
    path : str or path-like, optional
        Also save the figure there, as .png, .svg or .pdf.
    original : graph or path, optional
        The graph before pruning, to draw at the left with the same coordinates.
    size : str or None, default "degree"
        The node attribute that sizes the nodes.
    color : str, optional
        The node attribute that colours them, or "degree". A `Connection` is coloured by role.
    labels : int or bool, default 40
        How many of the largest nodes to label; True for all. One that would overlap is left out.
    pos : array or mapping, optional
        Coordinates, as `layout` returns them or by label. By default `layout` finds them.
    method : {"auto", "stress", "forceatlas2"}, default "auto"
        The method of `layout`.
    seed : int, default 0
        The same seed gives the same picture.
    title : str, optional
        A heading above the map.
    ax : matplotlib.axes.Axes, optional
        Axes to draw on, in place of a new figure.
    {options}

    Returns
    -------
    matplotlib.figure.Figure
        The figure, which shows itself in a notebook.

    Raises
    ------
    InputError
        If there is no such attribute, or `pos` does not give every node a place.
    GraphspineError
        If Matplotlib is not installed.

    Notes
    -----
    Cost: that of `layout`, and about 500 bytes for each node and edge.

    References
    ----------
    Arleo, Kwon and Ma (2017) tell branches from the other edges in this way.

    Examples
    --------
    >>> import networkx as nx, graphspine as gs
    >>> graph = nx.les_miserables_graph()
    >>> pruned = gs.pathfinder(graph, similarity=True)
    >>> figure = draw(pruned, "map.png", original=graph)
    """
    from .figure import Panel, new_axes, printable

    suffix = "" if path is None else Path(path).suffix.lower()
    require_one_of("the suffix of a picture", None if path is None else suffix, (None, *PICTURES))
    if ax is not None and original is not None:
        raise InputError("original= needs two panels, so it cannot be drawn on ax=")
    network, checked = open_as_remembered(graph, Options.of(options))
    elements = network.number_of_nodes() + network.number_of_edges()
    require_memory("a figure of this size", 500 * elements)
    if color is None and {"role", "hops"} <= set(network.nodes.column_names):
        color = "role"  # the network is the answer to a query
    if pos is None:
        points = layout(network, method=method, seed=seed, **checked.running)
    else:
        points = _given_points(network, pos)
    sizes = style.node_sizes(network, size)
    colors = style.node_colors(network, color)
    if isinstance(labels, bool):
        most_labels = len(points) if labels else 0
    else:
        most_labels = as_integer("labels", labels, least=0)
    # The nodes of a query are labelled first, and then the largest.
    asked_about = np.array([each == style.ROLES["query"] for each in colors.each], bool)
    label_order = np.lexsort((-sizes, ~asked_about)).tolist()

    shown = [network]
    if original is not None:
        shown.insert(0, _on_nodes_of(network, open_graph(original, checked).network()))
    has_headings = bool(title) or len(shown) > 1
    axes = [ax] if ax is not None else new_axes(len(shown), points, has_headings)
    for each, panel_axes in zip(shown, axes, strict=True):
        is_main = each is network
        panel = Panel(panel_axes, each, points)
        panel.edges(checked, roles=is_main)
        panel.nodes(sizes, colors, color)
        heading = title if is_main else None
        if len(shown) > 1:
            heading = heading or ("After" if is_main else "Before")
            heading += f": {each.number_of_edges():,} edges"
        if heading:
            panel_axes.set_title(printable(heading), fontsize=11, parse_math=False)
        if is_main:
            panel.labels(label_order, most_labels)
            panel.legend()
    figure = axes[0].figure
    if path is not None:
        from ..formats import creating

        with creating(path) as file:
            figure.savefig(file, format=suffix[1:])
    return figure


def _given_points(network: Network, pos: Any) -> Floats:
    try:
        rows = (
            [pos[key] for key in parts.unique_labels(network)] if isinstance(pos, Mapping) else pos
        )
        points = np.asarray(rows, float).reshape(network.number_of_nodes(), 2)
    except (KeyError, ValueError, TypeError) as error:
        raise InputError(f"pos must give (x, y) for each of the nodes: {error!r}") from None
    if not np.isfinite(points).all():
        raise InputError("pos must hold finite numbers")
    return points


def _on_nodes_of(network: Network, other: Network) -> Network:
    """The edges of another graph, on this one's nodes."""
    new_numbers = parts.node_index(network).find_all(parts.unique_labels(other))
    return parts.onto_nodes(other, parts.node_rows(network), new_numbers)
