"""Drawing a map on Matplotlib axes. Sizes are in points, unless their names say pixels."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from ..errors import GraphspineError
from ..network import Network
from . import style

try:
    from matplotlib import patheffects
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.transforms import Bbox
except ImportError:
    raise GraphspineError(
        "drawing needs Matplotlib: install graphspine with the extra [plot]"
    ) from None

# The colours of edges.
BRANCH, PATHFINDER, PLAIN = "#3d4852", "#e08a3c", "#8795a1"

_POINTS_PER_INCH = 72
# Up to these numbers of nodes, a map gets larger labels and wider margins.
_TINY_MAP, _SMALL_MAP = 40, 150
_MOST_ARROWHEADS = 5000
_MOST_UNFADED_EDGES = 10_000
_MOST_VECTOR_SHAPES = 20_000  # more nodes or edges are drawn as pixels, even in SVG and PDF
_LONGEST_LABEL = 36
_TRIES_PER_LABEL = 20  # so many nodes are tried for each label that is wanted
# The directions from a node in which its label may stand. The earlier wins a tie.
_SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7)]


def printable(text: object) -> str:
    """Text without the control characters that no font draws and that SVG cannot hold."""
    return re.sub("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", str(text))


class Map(Figure):  # type: ignore[misc]
    """A figure that shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def new_axes(panels: int, points: Floats, titled: bool) -> list[Any]:
    """Return the axes of a new figure: panels side by side, each shaped like the layout."""
    width, height = np.ptp(points, axis=0) + 1e-9 if len(points) > 1 else (1, 1)
    if panels > 1:
        inches_wide = 6.5
    elif len(points) > _SMALL_MAP:
        inches_wide = 10
    else:
        inches_wide = 8
    # The 0.8 inches are for the title above and the legend below.
    inches_tall = inches_wide * float(np.clip(height / width, 0.45, 1.1)) + 0.8
    figure = Map(figsize=(inches_wide * panels, inches_tall), dpi=200, facecolor="white")
    FigureCanvasAgg(figure)
    top = (0.4 if titled else 0.05) / inches_tall
    bottom = 0.4 / inches_tall
    return [
        figure.add_axes(((i + 0.01) / panels, bottom, 0.98 / panels, 1 - top - bottom))
        for i in range(panels)
    ]


class _EdgeGroup(NamedTuple):
    """Edges that are drawn alike."""

    name: str  # in the legend, or "" to stay out of it
    members: Any  # for each edge, whether it is in the group
    color: str
    alpha: float


class Panel:
    """One network on one set of axes. Draw `nodes` before `labels`, and `legend` last."""

    def __init__(self, axes: Any, network: Network, points: Floats) -> None:
        self.axes = axes
        self.network = network
        self.points = points
        self.handles: list[Any] = []  # the entries of the legend
        # `unit` is the radius of the smallest node. It follows the mean gap between nodes.
        box = axes.get_window_extent()
        area = box.width * box.height * (_POINTS_PER_INCH / axes.figure.dpi) ** 2
        self.unit = float(np.clip(0.075 * np.sqrt(area / max(len(points), 1)), 0.33, 3.6))
        axes.set_axis_off()
        axes.set_aspect("equal", adjustable="datalim")
        if len(points):
            axes.update_datalim(points)
        axes.margins(0.07 if len(points) <= _SMALL_MAP else 0.03)
        axes.autoscale_view()
        axes.invert_yaxis()  # as in Pajek

    def edges(self, options: Options, *, roles: bool) -> None:
        """Draw the edges, the closer ones thicker. With `roles`, colour tells their kinds apart."""
        network = self.network
        scale = max(self.unit / 2.2, 0.13)
        segments = self.points[np.column_stack(parts.ends(network))]
        widths = scale * (0.45 + 1.2 * style.edge_strengths(network, options))
        groups = self._edge_groups(options, roles=roles)
        drawn = [group for group in groups if group.members.any()]
        opacity = _opacity_by_length(segments)
        for name, members, color, alpha in drawn:
            lines = LineCollection(
                segments[members],
                colors=color,
                linewidths=widths[members],
                alpha=alpha * opacity[members],
                zorder=1,
            )
            lines.set_rasterized(len(segments) > _MOST_VECTOR_SHAPES)
            self.axes.add_collection(lines)
            if network.directed and len(segments) <= _MOST_ARROWHEADS:
                self._arrowheads(segments[members], color, alpha, scale)
            if name and len(drawn) == len(groups):  # one kind alone needs no legend
                self.handles.insert(0, Line2D([], [], color=color, linewidth=1.6, label=name))

    def _edge_groups(self, options: Options, *, roles: bool) -> list[_EdgeGroup]:
        """The edges in groups, from back to front. The more there are, the fainter they get."""
        edges = self.network.edges
        crowding = np.sqrt(len(edges) + 1)
        if not roles:
            alpha = float(np.clip(8 / crowding, 0.12, 0.7))
            return [_EdgeGroup("", np.ones(len(edges), bool), PLAIN, alpha)]
        role = edges["role"].to_numpy() if "role" in edges.column_names else None
        if role is not None and set(role) <= set(style.ROLES):  # the answer to a query
            return [
                _EdgeGroup("", role == "context", PLAIN, 0.6),
                _EdgeGroup("", role == "path", BRANCH, 1),
            ]
        is_branch = style.branches(self.network, options)
        alpha = float(np.clip(40 / crowding, 0.6, 0.9))
        return [
            _EdgeGroup("pathfinder edge", ~is_branch, PATHFINDER, alpha),
            _EdgeGroup("branch", is_branch, BRANCH, alpha),
        ]

    def _arrowheads(self, segments: Any, color: str, alpha: float, scale: float) -> None:
        """Draw an arrowhead a little past the middle of each arc, where no node hides it."""
        along = segments[:, 1] - segments[:, 0]
        has_length = along.any(axis=1)
        start, along = segments[has_length, 0], along[has_length]
        head = along / np.linalg.norm(along, axis=1, keepdims=True)
        size = {
            "width": scale / _POINTS_PER_INCH,
            "headwidth": 5,
            "headlength": 7,
            "headaxislength": 6,
        }
        self.axes.quiver(
            *(start + 0.62 * along).T,
            *head.T,
            color=color,
            alpha=alpha,
            angles="xy",
            pivot="mid",
            units="inches",
            scale_units="inches",
            scale=_POINTS_PER_INCH / (7 * scale),
            **size,
        )

    def nodes(self, sizes: Floats, colors: style.Colors, color_name: str | None) -> None:
        """Draw the nodes, the larger ones on top. `color_name` is the attribute in the legend."""
        self.radii = self.unit * sizes
        order = np.argsort(sizes, kind="stable")
        self.axes.scatter(
            *self.points[order].T,
            s=(2 * self.radii[order]) ** 2,
            c=[colors.each[i] for i in order],
            edgecolors="white",
            linewidths=self.unit / 5 if self.unit > 0.5 else 0.0,
            zorder=2,
            rasterized=len(sizes) > _MOST_VECTOR_SHAPES,
        )
        for value, color in colors.legend.items():
            label = value if color_name == "role" else f"{color_name} {value}"
            self.handles.append(
                Line2D([], [], color=color, marker="o", linestyle="", label=printable(label))
            )

    def labels(self, order: Sequence[int], most: int) -> None:
        """Label up to `most` nodes in this order, passing over those that have no free side."""
        names = self.network.labels
        self.axes.apply_aspect()
        centres = self.axes.transData.transform(self.points)  # in pixels
        pixels_per_point = self.axes.figure.dpi / _POINTS_PER_INCH
        gap = 0 if len(names) <= _SMALL_MAP else 7
        taken: list[Any] = []
        for node in order[: _TRIES_PER_LABEL * most]:
            if len(taken) == most:
                break
            text = self._add_label(node, names[node])
            place = self._best_place(node, text, centres, taken)
            if place is None:
                text.remove()
                continue
            box, offset = place
            text.xyann = tuple(offset / pixels_per_point)
            taken.append(box.padded(pixels_per_point * gap))

    def _add_label(self, node: int, label: object) -> Any:
        """Put a label on top of its node, where it can be measured, and return it."""
        name = printable(" ".join(str(label).split()))
        if len(name) > _LONGEST_LABEL:
            name = f"{name[: _LONGEST_LABEL - 1]}…"
        if len(self.points) <= _TINY_MAP:
            font_size = 10
        elif len(self.points) <= _SMALL_MAP:
            font_size = 8
        else:
            font_size = 7
        return self.axes.annotate(
            name,
            self.points[node],
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            parse_math=False,
            path_effects=[patheffects.withStroke(linewidth=2.2, foreground="white")],
            zorder=3,
            fontsize=font_size,
            color="#1a202c",
        )

    def _best_place(
        self, node: int, text: Any, centres: Floats, taken: list[Any]
    ) -> tuple[Any, Floats] | None:
        """A label's box and its offset from the node, in pixels; or None if no side is free.

        A side is free if the box stays in the frame and meets none of the `taken` ones. The best
        hides the least of other nodes and of the node's own edges.
        """
        frame = self.axes.get_window_extent()
        pixels_per_point = self.axes.figure.dpi / _POINTS_PER_INCH
        half_size = np.array(text.get_window_extent().size) / 2 + pixels_per_point
        costs, places = [], []
        for side in np.array(_SIDES):
            offset = side * self.radii[node] * pixels_per_point + np.sign(side) * half_size
            middle = centres[node] + offset
            box = Bbox([middle - half_size, middle + half_size])
            if box.count_overlaps(taken):
                continue
            if not all(frame.contains(*corner) for corner in box.get_points()):
                continue
            reach = half_size + 0.9 * pixels_per_point * self.radii[:, None]
            hidden = (abs(centres - centres[node] - offset) < reach).all(axis=1)
            hidden[node] = False
            costs.append(self.radii[hidden].sum() + 2 * self._crossings(node, side))
            places.append((box, offset))
        return places[costs.index(min(costs))] if places else None

    def _crossings(self, node: int, side: Any) -> float:
        """How much of the node's own edges leave on that side."""
        source, target = parts.ends(self.network)
        neighbours = np.concatenate([target[source == node], source[target == node]])
        along = self.points[neighbours] - self.points[node]
        direction = side * [1, -1]  # the y axis of the map points down
        cosine = along @ direction / (np.linalg.norm(along, axis=1) + 1e-12)
        return float(np.clip(cosine - 0.3, 0, 1).sum())

    def legend(self) -> None:
        """Draw the legend below the map, if the colours stand for anything."""
        if self.handles:
            legend = self.axes.legend(
                handles=self.handles,
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                frameon=False,
                ncols=min(len(self.handles), 6),
                fontsize=8,
            )
            for text in legend.get_texts():
                text.set_parse_math(False)


def _opacity_by_length(segments: Any) -> Floats:
    """A factor for each edge's alpha. In a large map the few long ones would hold most ink."""
    if len(segments) <= _MOST_UNFADED_EDGES:
        return np.ones(len(segments))
    lengths = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1) + 1e-12
    return np.asarray(np.minimum(1, np.percentile(lengths, 40) / lengths) ** 1.5)
