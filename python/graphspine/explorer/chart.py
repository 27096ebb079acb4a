"""A `Map` and the methods' sliders, as the columns that the front end takes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from .._core.messages import exact_text
from .._graph import parts
from .._graph.edges import Floats, Indices
from .._graph.rows import is_numeric
from .._messages import Door, collected_warnings
from .._methods import PATHFINDER, Method, Scored
from .._prepared import Prepared
from ..drawing import style
from ..drawing.colors import node_colors
from ..drawing.content import Map, warn_about_backbone
from ..drawing.layouts import LayoutMethod
from ..drawing.look import Look
from ..drawing.measures import COMPUTED, QUANTITIES
from ..drawing.strokes import COLORS

_MAX_ATTRIBUTES = 12  # that are offered for colour and size
_NOT_OFFERED = ("label", "x", "y", "z", "cluster_name", "doi", "description")
_GIVEN = "as given"  # what the menus call values that the caller gave
# A page without a server stores the detours and the other layouts of a graph up to these sizes.
MAX_EDGES_WITH_DETOURS, MAX_NODES_WITH_LAYOUTS = 20_000, 2000


class Chart:
    """A map whose edges each have a level: the last position of a slider that keeps them.

    Positions, sizes and colours follow the backbone of the `first` method, and stay as sliders
    move. `levels` are those of the Pathfinder network, which is always at hand.
    """

    def __init__(self, graph: Prepared, look: Look, pathfinder: Method, first: Method) -> None:
        self.graph = graph
        self.pathfinder = pathfinder
        self._levels: dict[str, NDArray[np.intp]] = {}
        self.levels = self.levels_of(pathfinder)
        self.map = Map.of(graph, look, first, self.first_rows(first))

    def levels_of(self, method: Method) -> NDArray[np.intp]:
        """Return the level of each edge under a method. They are found once."""
        if method.name not in self._levels:
            self._levels[method.name] = method.levels(self.graph)
        return self._levels[method.name]

    def first_level(self, method: Method) -> int:
        """Return where a method's slider starts."""
        stops = method.stops(self.graph)
        return stops.index(method[method.slider.name]) if method.slider and stops[1:] else 0

    def first_rows(self, method: Method) -> Indices:
        """Return the edges that a method keeps where its slider starts."""
        return np.flatnonzero(self.levels_of(method) >= self.first_level(method)).astype(np.int32)

    def slider(self, method: Method, door: Door, *, with_scores: bool = True) -> dict[str, Any]:
        """Return what the front end needs to show a method at any position of its slider."""
        graph, levels, first = self.graph, self.levels_of(method), self.first_level(method)
        stops, parameter = method.stops(graph), method.slider
        with collected_warnings() as heard:
            warn_about_backbone(graph, method, self.first_rows(method))
        columns = {
            "level": levels.tolist(),
            "first": first,
            "symbol": parameter and (parameter.symbol or parameter.name),
            "stops": list(map(exact_text, stops)),
            "note": method.note(),
            "strokes": [
                [stroke._asdict() for stroke in self.map.edges.strokes(levels >= level)]
                for level in range(len(stops) or 1)
            ],
            "warnings": [message.worded(door) for message in heard],
        }
        if with_scores and isinstance(method, Scored):
            scores = method.published(graph).tolist()
            columns["scoreName"] = method.score_name
            columns[method.score_name] = [
                None if math.isnan(score) else _as_json(float(f"{score:.3g}")) for score in scores
            ]
        return columns

    def columns(self, names: list[str], door: Door) -> dict[str, Any]:
        """Everything that is drawn. `names` are those of the nodes."""
        shown, look, network = self.map, self.map.look, self.graph.network
        linked = parts.take_edges(network, np.flatnonzero(shown.edges.is_link))
        in_largest = parts.in_largest_component(linked, self.graph.options.threads)
        placement, slider = self.placement(shown.points), self.slider(self.pathfinder, door)
        nodes = {
            "name": names,
            "x": placement["x"],
            "y": placement["y"],
            "cluster": [None if each is None else str(each) for each in shown.clusters],
            "inLargest": in_largest.astype(int).tolist(),
        }
        most_labels = look.labels
        if isinstance(look.labels, str):
            texts = shown.measures.values(look.labels, "labels").column.to_pylist()
            nodes["text"], most_labels = ["" if t is None else str(t) for t in texts], None
        source, target = parts.ends(network)
        return {
            "level": slider["first"],
            "exponents": slider["stops"],
            "strokes": slider["strokes"],
            "warnings": slider["warnings"],
            "edgeCount": parts.count_edges(self.graph.edges),
            "nodes": nodes,
            "edges": {
                "source": source.tolist(),
                "target": target.tolist(),
                "weight": list(map(_as_json, self.graph.edges.weight.tolist())),
                "level": slider["level"],
                "width": shown.edges.widths.round(2).tolist(),
                "spokes": shown.edges.spokes.round(2).tolist(),
                "nearness": placement["nearness"],
                "branch": shown.edges.is_branch.astype(int).tolist(),
                "negativeRows": np.flatnonzero(shown.edges.is_negative).tolist(),
            },
            "inks": COLORS,
            **self._node_styles(),
            "look": {
                "color": _menu_name(look.color),
                "size": _menu_name(look.size),
                "layout": look.method,
                "labels": len(names) if most_labels is True else most_labels,
            },
        }

    def _node_styles(self) -> dict[str, Any]:
        """The nodes' sizes and colours by each name that the user can choose."""
        measures, look, table = self.map.measures, self.map.look, self.graph.network.nodes
        attributes = [name for name in table.column_names if name not in _NOT_OFFERED]
        attributes = attributes[:_MAX_ATTRIBUTES]
        numeric = [name for name in attributes if name != "cluster" and is_numeric(table[name])]
        sizes = {
            name: style.node_sizes(measures, name)
            for name in (*QUANTITIES, *numeric)
            if name in numeric or name not in table.column_names
        }
        colors = {name: node_colors(measures, name) for name in ("cluster", *COMPUTED, *attributes)}
        sizes[_menu_name(look.size)] = self.map.sizes
        colors[_menu_name(look.color)] = self.map.colors
        return {
            "sizes": {name: each.round(2).tolist() for name, each in sizes.items()},
            "colors": {name: each._asdict() for name, each in colors.items()},
        }

    def placement(self, points: Floats) -> dict[str, Any]:
        """Points as the columns x and y, which runs down, with the nearness of the edges."""
        span = float(np.ptp(points, axis=0).max()) if len(points) else 1
        digits = 5 - min(math.floor(math.log10(span or 1)), 0)
        down = -1 if parts.has_own_axes(self.graph.network) else 1
        return {
            "x": points[:, 0].round(digits).tolist(),
            "y": (down * points[:, 1]).round(digits).tolist(),
            "nearness": self.map.edges.nearness(points).round(2).tolist(),
        }

    def other_layouts(self) -> dict[str, Any]:
        """The points under each method, or under only the first if the graph is large."""
        layouts = {self.map.look.method: self.map.points}
        if len(self.map.points) <= MAX_NODES_WITH_LAYOUTS:
            for method in get_args(LayoutMethod):
                if method not in layouts:
                    layouts[method] = self.map.laid_out(method, self.map.placing)
        return {
            method: {**self.placement(points), "gephiSpacing": self.map.spacing_for_gephi(points)}
            for method, points in layouts.items()
        }

    def detours(self, exponents: Sequence[float], q: int | None) -> dict[int, list[int]] | None:
        """The rows along a detour of each dropped edge, or None if the graph is large.

        It is the best detour at the least r that drops the edge, and so beats it at any greater r.
        """
        if len(self.levels) > MAX_EDGES_WITH_DETOURS:
            return None
        found: dict[int, list[int]] = {}
        for level, r in enumerate(exponents):
            if rows := np.flatnonzero(self.levels == level - 1).tolist():
                params = PATHFINDER.with_values(r=r, q=q).params(self.graph.options)
                result = self.graph.in_order_for(r).run("detours", {**params, "rows": rows})
                steps = (result.column(name).tolist() for name in ("edge", "row"))
                for edge, row in zip(*steps, strict=True):
                    found.setdefault(edge, []).append(row)
        return found


def _as_json(number: float) -> float | str:
    return number if math.isfinite(number) else str(number)  # JSON has no infinity


def _menu_name(asked: Any) -> str:
    return "" if asked is None else asked if isinstance(asked, str) else _GIVEN
