"""Drawing the nodes and edges of a map on Matplotlib axes. Sizes are in points."""

from __future__ import annotations

import io
from typing import Any

import numpy as np

from .._core.limits import require_memory
from .._core.messages import counted
from .._graph import parts
from .._graph.edges import Floats
from . import content, legends, style
from .colors import Colors
from .lettering import Lettering, wanted_labels
from .library import matplotlib
from .saving import with_real_text
from .strokes import COLORS, EdgeStyles, Marks, Stroke

_DASHES = (0, (2.5, 1.5))  # for a negative correlation
_POINTS_PER_INCH = 72
_SMALL_MAP = 100  # up to this number of nodes, a map is narrower and has wider margins
_CLEARED_UP_TO = 500  # up to this number, nodes are made small enough to stay off the branches
_MOST_ARROWHEADS = 5000
_MOST_VECTOR_SHAPES = 20_000  # more nodes or edges are drawn as pixels, even in SVG and PDF


class Map(matplotlib.figure.Figure):  # type: ignore[misc]
    """A figure that shows itself in a notebook without pyplot, and is saved with real text.

    Pickles of figures name this class.
    """

    def savefig(self, fname: Any, **options: Any) -> None:
        """Save the figure, as any other."""
        super().savefig(fname, **with_real_text(fname, options))

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def render(shown: content.Map, *, before: bool = False, ax: Any = None) -> Any:
    """Return a figure of a map. With `before`, the edges before pruning are at its left."""
    network, title = shown.backbone, shown.look.title
    elements = network.number_of_nodes() + network.number_of_edges()
    require_memory("a figure of this size", 500 * elements)
    sizes, colors = shown.sizes, shown.colors
    labels = wanted_labels(shown.measures, shown.look.labels)
    importance = style.importance(shown.measures, sizes)
    if shown.is_answer:  # the nodes that were asked about are labelled first
        importance[[role == "query" for role in network.nodes["role"].to_pylist()]] = 1.01
    points, titled = shown.points, before or bool(title)
    axes = [ax] if ax is not None else _new_axes(1 + before, points, colors, titled=titled)
    main = _Panel(axes[-1], shown.edges, points)
    radii = main.radii(sizes)
    if before:
        unpruned = EdgeStyles(shown.whole)
        heading = f"Before: {counted(int(unpruned.kept.sum()), 'edge')}"
        _Panel(axes[0], unpruned, points).fill(unpruned.one_group(), radii, colors, heading)
        title = f"{title or 'After'}: {counted(network.number_of_edges(), 'edge')}"
    edge_kinds = main.fill(shown.edges.groups(), radii, colors, title)
    main.axes.apply_aspect()
    Lettering(main.axes, shown.measures, points, radii).add(labels, importance)
    legends.add_legend(main.axes, colors, edge_kinds)
    return main.axes.figure


def _new_axes(panels: int, points: Floats, colors: Colors, *, titled: bool) -> list[Any]:
    """Return the axes of a new figure: panels side by side, each shaped like the layout."""
    width, height = np.ptp(points, axis=0) + 1e-9 if len(points) > 1 else (1, 1)
    if panels > 1:
        inches_wide = 6.5
    elif len(points) > _SMALL_MAP:
        inches_wide = 10
    else:
        inches_wide = 8
    above = 0.4 if titled else 0.05
    below = legends.height_needed(colors, 0.98 * inches_wide)
    map_height = inches_wide * float(np.clip(height / width, 0.45, 1.1))
    inches_tall = above + map_height + below
    figure = Map(figsize=(inches_wide * panels, inches_tall), dpi=200, facecolor="white")
    matplotlib.backends.backend_agg.FigureCanvasAgg(figure)
    bottom, share = below / inches_tall, map_height / inches_tall
    return [
        figure.add_axes(((i + 0.01) / panels, bottom, 0.98 / panels, share)) for i in range(panels)
    ]


class _Panel:
    """The kept edges of one graph, and its nodes, on one set of axes.

    `unit` is the radius of the smallest node. It follows the mean gap between nodes.
    """

    def __init__(self, axes: Any, edges: EdgeStyles, points: Floats) -> None:
        self.axes = axes
        self.edges = edges
        self.points = points
        self._ends = np.column_stack(parts.ends(edges.network))
        box = axes.get_window_extent()
        area = box.width * box.height * (_POINTS_PER_INCH / axes.figure.dpi) ** 2
        share = 0.085 if len(points) <= _CLEARED_UP_TO else 0.115
        self.unit = float(np.clip(share * np.sqrt(area / max(len(points), 1)), 0.55, 4))
        axes.set_axis_off()
        axes.set_aspect("equal", adjustable="datalim")
        if len(points):
            axes.update_datalim(points)
        axes.margins(0.07 if len(points) <= _SMALL_MAP else 0.03)
        axes.autoscale_view()
        if not parts.has_own_axes(edges.network):
            axes.invert_yaxis()  # as in Pajek
        axes.apply_aspect()

    def radii(self, sizes: Floats) -> Floats:
        """Return the nodes' radii. In a small map all shrink, if one would touch a branch."""
        radii = self.unit * sizes
        if not 1 < len(sizes) <= _CLEARED_UP_TO:
            return radii
        to_points = _POINTS_PER_INCH / self.axes.figure.dpi
        centres = self.axes.transData.transform(self.points) @ [to_points, 1j * to_points]
        room = abs(centres[:, None] - centres) / (radii[:, None] + radii)
        np.fill_diagonal(room, np.inf)
        source, target = self._ends[self.edges.is_branch & self.edges.kept].T
        along, offset = centres[target] - centres[source], centres[:, None] - centres[source]
        share = np.clip((offset * along.conj()).real / (abs(along) ** 2 + 1e-12), 0, 1)
        beside = abs(offset - share * along) / radii[:, None]
        beside[source, np.arange(len(source))] = beside[target, np.arange(len(source))] = np.inf
        # Coordinates from elsewhere may leave no room at all, so there is a limit.
        factor = np.clip(0.8 * min(room.min(), beside.min(initial=np.inf)), 0.45, 1)
        return np.asarray(factor * radii)

    def fill(
        self, groups: list[tuple[Stroke, Marks]], radii: Floats, colors: Colors, heading: str | None
    ) -> dict[str, dict[str, Any]]:
        """Draw everything but labels. Return the style of each kind of edge, for the legend."""
        drawn = [(stroke, members) for stroke, members in groups if members.any()]
        for stroke, members in drawn:
            self._lines(stroke, members, colors)
        self._nodes(radii, colors)
        if heading:
            self.axes.set_title(style.printable(heading), fontsize=11, parse_math=False)
        kinds = {
            stroke.name: {
                "color": _color_of(stroke, colors),
                "linewidth": 1.6 * stroke.width,
                "alpha": max(stroke.opacity, 0.5),
            }
            for stroke, _ in reversed(groups)
            if stroke.name and len(drawn) == len(groups)  # one kind alone needs no legend
        }
        if (self.edges.is_negative & self.edges.kept).any():
            kinds["negative"] = {"color": COLORS["branch"], "linewidth": 1.2, "linestyle": _DASHES}
        return kinds

    def _lines(self, stroke: Stroke, members: Marks, colors: Colors) -> None:
        scale, count = float(np.clip(self.unit / 2.2, 0.16, 1.4)), self.edges.kept.sum()
        segments, inks = self.points[self._ends[members]], self._inks(stroke, members, colors)
        widths = scale * stroke.width * self.edges.widths[members]
        lines = matplotlib.collections.LineCollection(
            segments, colors=inks, linewidths=widths, zorder=1
        )
        if (dashed := self.edges.is_negative[members]).any():
            lines.set_linestyle([_DASHES if each else "solid" for each in dashed])
        lines.set_rasterized(bool(count > _MOST_VECTOR_SHAPES))
        self.axes.add_collection(lines, autolim=False)
        if self.edges.network.directed and count <= _MOST_ARROWHEADS:
            self._arrowheads(segments, inks, scale)

    def _inks(self, stroke: Stroke, members: Marks, colors: Colors) -> Floats:
        """The red, green, blue and opacity of some edges."""
        to_rgba = matplotlib.colors.to_rgba_array
        inks = np.repeat(to_rgba(_color_of(stroke, colors)), members.sum(), axis=0)
        if stroke.between and colors.legend:
            distinct, tint = np.unique(colors.each, return_inverse=True)
            first, second = tint[self._ends[members]].T
            inks = to_rgba([*distinct.tolist(), stroke.between])[
                np.where(first == second, first, -1)
            ]
        inks[:, 3] = stroke.opacity * self.edges.spokes[members]
        if stroke.fades:
            inks[:, 3] *= self.edges.nearness(self.points)[members]
        return np.asarray(inks)

    def _arrowheads(self, segments: Any, inks: Floats, scale: float) -> None:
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
            color=inks[has_length],
            angles="xy",
            pivot="mid",
            units="inches",
            scale_units="inches",
            scale=_POINTS_PER_INCH / (7 * scale),
            **size,
        )

    def _nodes(self, radii: Floats, colors: Colors) -> None:
        """Draw the nodes, the larger ones on top."""
        order = np.argsort(radii, kind="stable")
        self.axes.scatter(
            *self.points[order].T,
            s=(2 * radii[order]) ** 2,
            c=[colors.each[i] for i in order],
            edgecolors="white",
            linewidths=self.unit / 6 if self.unit > 0.8 else 0.0,
            zorder=2,
            rasterized=len(radii) > _MOST_VECTOR_SHAPES,
        )


def _color_of(stroke: Stroke, colors: Colors) -> str:
    has_colors = bool(colors.legend or colors.scale)
    return stroke.beside_colors if has_colors and stroke.beside_colors else stroke.color
