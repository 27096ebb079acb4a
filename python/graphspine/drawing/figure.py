"""Drawing a map on Matplotlib axes."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import Any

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

BRANCH, PATHFINDER, PLAIN = "#3d4852", "#e08a3c", "#8795a1"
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
    """Panels side by side, shaped like the layout."""
    width, height = np.ptp(points, axis=0) + 1e-9 if len(points) > 1 else (1, 1)
    each = (10 if len(points) > 150 else 8) if panels == 1 else 6.5
    tall = each * float(np.clip(height / width, 0.45, 1.1))
    figure = Map(figsize=(each * panels, tall + 0.8), dpi=200, facecolor="white")
    FigureCanvasAgg(figure)
    top = (0.4 if titled else 0.05) / (tall + 0.8)
    bottom = 0.4 / (tall + 0.8)
    return [
        figure.add_axes(((i + 0.01) / panels, bottom, 0.98 / panels, 1 - top - bottom))
        for i in range(panels)
    ]


class Panel:
    """One network on one set of axes."""

    def __init__(self, axes: Any, network: Network, points: Floats) -> None:
        self.axes, self.network, self.points = axes, network, points
        self.handles: list[Any] = []
        # In points: about a fifth of the mean gap between nodes.
        box = axes.get_window_extent()
        area = box.width * box.height * (72 / axes.figure.dpi) ** 2
        self.unit = float(np.clip(0.075 * np.sqrt(area / max(len(points), 1)), 0.33, 3.6))
        axes.set_axis_off()
        axes.set_aspect("equal", adjustable="datalim")
        if len(points):
            axes.update_datalim(points)
        axes.margins(0.07 if len(points) <= 150 else 0.03)
        axes.autoscale_view()
        axes.invert_yaxis()  # as in Pajek

    def edges(self, options: Options, *, roles: bool) -> None:
        network, scale = self.network, max(self.unit / 2.2, 0.13)
        segments = self.points[np.column_stack(parts.ends(network))]
        widths = scale * (0.45 + 1.2 * style.edge_strengths(network, options))
        kinds = [
            (
                "",
                np.ones(len(segments), bool),
                PLAIN,
                float(np.clip(8 / np.sqrt(len(segments) + 1), 0.12, 0.7)),
            )
        ]
        marks = network.edges["role"].to_numpy() if "role" in network.edges.column_names else None
        if roles and marks is not None and set(marks) <= set(style.ROLES):
            kinds = [("", marks == "context", PLAIN, 0.6), ("", marks == "path", BRANCH, 1)]
        elif roles:
            branch = style.branches(network, options)
            fade = float(np.clip(40 / np.sqrt(len(segments) + 1), 0.6, 0.9))
            kinds = [
                ("pathfinder edge", ~branch, PATHFINDER, fade),
                ("branch", branch, BRANCH, fade),
            ]
        # In a large map the few long edges would hold most of the ink, so they fade.
        spans = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1) + 1e-12
        ink = (
            np.minimum(1, np.percentile(spans, 40) / spans) ** 1.5
            if len(spans) > 10_000
            else np.ones(len(spans))
        )
        for name, rows, color, alpha in (kind for kind in kinds if kind[1].any()):
            lines = LineCollection(
                segments[rows],
                colors=color,
                linewidths=widths[rows],
                alpha=alpha * ink[rows],
                zorder=1,
            )
            lines.set_rasterized(len(segments) > 20_000)
            self.axes.add_collection(lines)
            if network.directed and 0 < len(segments) <= 5000:
                self._arrowheads(segments[rows], color, alpha, scale)
            if name and all(kind[1].any() for kind in kinds):
                self.handles.insert(0, Line2D([], [], color=color, linewidth=1.6, label=name))

    def _arrowheads(self, segments: Any, color: str, alpha: float, scale: float) -> None:
        along = segments[:, 1] - segments[:, 0]
        start, along = segments[along.any(axis=1), 0], along[along.any(axis=1)]
        head = along / np.linalg.norm(along, axis=1, keepdims=True)
        size = {"width": scale / 72, "headwidth": 5, "headlength": 7, "headaxislength": 6}
        self.axes.quiver(
            *(start + 0.62 * along).T,
            *head.T,
            color=color,
            alpha=alpha,
            angles="xy",
            pivot="mid",
            units="inches",
            scale_units="inches",
            scale=72 / (7 * scale),
            **size,
        )

    def nodes(self, sizes: Floats, colors: style.Colors, color_name: str | None) -> None:
        self.radii, order = self.unit * sizes, np.argsort(sizes, kind="stable")
        self.axes.scatter(
            *self.points[order].T,
            s=(2 * self.radii[order]) ** 2,
            c=[colors.each[i] for i in order],
            edgecolors="white",
            linewidths=self.unit / 5 * (self.unit > 0.5),
            zorder=2,
            rasterized=len(sizes) > 20_000,
        )
        for value, color in colors.legend.items():
            label = value if color_name == "role" else f"{color_name} {value}"
            self.handles.append(
                Line2D([], [], color=color, marker="o", linestyle="", label=printable(label))
            )

    def labels(self, order: Sequence[int], most: int) -> None:
        """Label the first nodes for which a side is free of other labels."""
        figure, names = self.axes.figure, self.network.labels
        self.axes.apply_aspect()
        pixels, frame = self.axes.transData.transform(self.points), self.axes.get_window_extent()
        taken, dots = list[Any](), figure.dpi / 72
        halo = [patheffects.withStroke(linewidth=2.2, foreground="white")]
        font = {
            "fontsize": 10 if len(names) <= 40 else 8 if len(names) <= 150 else 7,
            "color": "#1a202c",
        }
        for node in order[: 20 * most]:
            if len(taken) == most:
                break
            name = printable(" ".join(str(names[node]).split()))
            text = self.axes.annotate(
                name if len(name) <= 36 else f"{name[:35]}…",
                self.points[node],
                (0, 0),
                textcoords="offset points",
                ha="center",
                va="center",
                parse_math=False,
                path_effects=halo,
                zorder=3,
                **font,
            )
            half = np.array(text.get_window_extent().size) / 2 + dots
            free: list[tuple[float, int, Any, Any]] = []
            for side in np.array(_SIDES):
                offset = side * self.radii[node] * dots + np.sign(side) * half
                box = Bbox([pixels[node] + offset - half, pixels[node] + offset + half])
                if not box.count_overlaps(taken) and all(
                    frame.contains(*c) for c in box.get_points()
                ):
                    covers = (
                        abs(pixels - pixels[node] - offset)
                        < half + 0.9 * dots * self.radii[:, None]
                    ).all(axis=1)
                    covers[node] = False
                    free.append(
                        (
                            self.radii[covers].sum() + 2 * self._crossings(node, side),
                            len(free),
                            box,
                            offset,
                        )
                    )
            if free:
                *_, box, offset = min(free)
                text.xyann = tuple(offset / dots)
                taken.append(box.padded(dots * (0 if len(names) <= 150 else 7)))
            else:
                text.remove()

    def _crossings(self, node: int, side: Any) -> float:
        """How much of the node's own edges leave on that side."""
        source, target = parts.ends(self.network)
        along = (
            self.points[np.concatenate([target[source == node], source[target == node]])]
            - self.points[node]
        )
        cosine = along @ (side * [1, -1]) / (np.linalg.norm(along, axis=1) + 1e-12)
        return float(np.clip(cosine - 0.3, 0, 1).sum())

    def legend(self) -> None:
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
