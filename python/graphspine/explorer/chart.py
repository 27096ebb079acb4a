"""What the explorer draws of a network, as the columns that the front end takes."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Sequence
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from .._graph.rows import is_numeric
from ..adapters.own import NetworkAdapter
from ..drawing import style
from ..drawing.colors import node_colors
from ..drawing.layouts import LayoutMethod, layout
from ..drawing.look import Look
from ..drawing.measures import COMPUTED, QUANTITIES, Measures
from ..network import Network

_MAX_ATTRIBUTES = 12  # that are offered for colour and size
_NOT_OFFERED = ("label", "x", "y", "z", "cluster_name", "doi", "description")
_GIVEN = "as given"  # what the menus call values that the caller gave
# A page without a server stores the detours and the other layouts of a graph up to these sizes.
MAX_EDGES_WITH_DETOURS, MAX_NODES_WITH_LAYOUTS = 20_000, 2000


class Chart:
    """A network whose edges each have a level: the last position of the slider that keeps them.

    Positions, sizes and colours follow the backbone at the first level, and stay as the slider
    moves. With `lays_out_whole`, positions follow all the edges.
    """

    def __init__(
        self,
        network: Network,
        levels: NDArray[np.intp],
        first_level: int,
        look: Look,
        options: Options,
        *,
        lays_out_whole: bool = False,
    ) -> None:
        self.network = network
        self.levels = levels
        self.first_level = first_level
        self.look = look
        self.options = options
        self.backbone = self.kept_at(first_level)
        self.measures = Measures(self.backbone, network, look, options)
        self.points = self.layout(look.method, -1 if lays_out_whole else first_level)

    def kept_at(self, level: int) -> Network:
        """The backbone at a position of the slider; at -1, every edge."""
        return parts.take_edges(self.network, np.flatnonzero(self.levels >= level))

    def layout(self, method: LayoutMethod, level: int) -> Floats:
        """The points of the backbone at a position of the slider."""
        how = {"similarity": self.options.similarity, **self.options.running}
        return layout(self.kept_at(level), method=method, seed=self.look.seed, **how)

    @functools.cached_property
    def clusters(self) -> list[Any]:
        """The cluster of each node."""
        return list(self.measures.values("cluster", "color").column.to_pylist())

    @functools.cached_property
    def is_branch(self) -> Any:
        """Whether each edge is a branch."""
        return style.branches(self.network, self.options)

    def columns(self, names: list[str]) -> dict[str, Any]:
        """Everything that is drawn. `names` are those of the nodes."""
        look = self.look
        in_largest = parts.in_largest_component(self.backbone, self.options.threads)
        nodes = {
            "name": names,
            **coordinates(self.points),
            "cluster": [None if each is None else str(each) for each in self.clusters],
            "inLargest": in_largest.astype(int).tolist(),
        }
        most_labels = look.labels
        if isinstance(look.labels, str):
            texts = self.measures.values(look.labels, "labels").column.to_pylist()
            nodes["text"], most_labels = ["" if t is None else str(t) for t in texts], None
        return {
            "level": self.first_level,
            "nodes": nodes,
            "edges": self._edges(),
            **self._styles(),
            "look": {
                "color": _menu_name(look.color),
                "size": _menu_name(look.size),
                "layout": look.method,
                "labels": len(names) if most_labels is True else most_labels,
            },
        }

    def _styles(self) -> dict[str, Any]:
        """The nodes' sizes and colours by each name that the user can choose."""
        measures, look, table = self.measures, self.look, self.network.nodes
        attributes = [name for name in table.column_names if name not in _NOT_OFFERED]
        attributes = attributes[:_MAX_ATTRIBUTES]
        numeric = [name for name in attributes if name != "cluster" and is_numeric(table[name])]
        sizes = {
            name: style.node_sizes(measures, name)
            for name in (*QUANTITIES, *numeric)
            if name in numeric or name not in table.column_names
        }
        colors = {name: node_colors(measures, name) for name in ("cluster", *COMPUTED, *attributes)}
        if look.size is not None:
            sizes[_menu_name(look.size)] = style.node_sizes(measures, look.size)
        colors[_menu_name(look.color)] = node_colors(measures, look.color, look.palette)
        return {
            "sizes": {name: each.round(2).tolist() for name, each in sizes.items()},
            "colors": {name: each._asdict() for name, each in colors.items()},
        }

    def _edges(self) -> dict[str, Any]:
        source, target = parts.ends(self.network)
        weights = parts.kernel_edges(self.network).weight.tolist()
        is_negative = style.negative_correlations(self.network, self.options)
        return {
            "source": source.tolist(),
            "target": target.tolist(),
            "weight": [w if math.isfinite(w) else str(w) for w in weights],  # JSON has no infinity
            "level": self.levels.tolist(),
            "strength": style.edge_strengths(self.network, self.options).round(2).tolist(),
            "branch": self.is_branch.astype(int).tolist(),
            "negativeRows": np.flatnonzero(is_negative).tolist(),
        }

    def other_layouts(self) -> dict[str, Any]:
        """The points under each method, or under only the first if the graph is large."""
        layouts: dict[str, Any] = {self.look.method: coordinates(self.points)}
        if self.network.number_of_nodes() <= MAX_NODES_WITH_LAYOUTS:
            for method in get_args(LayoutMethod):
                if method not in layouts:
                    layouts[method] = coordinates(self.layout(method, self.first_level))
        return layouts

    def detours(self, exponents: Sequence[float], q: int | None) -> dict[int, list[int]] | None:
        """The rows along a detour of each dropped edge, or None if the graph is large.

        It is the best detour at the least r that drops the edge, and so beats it at any greater r.
        """
        if self.network.number_of_edges() > MAX_EDGES_WITH_DETOURS:
            return None
        found: dict[int, list[int]] = {}
        for level, r in enumerate(exponents):
            if rows := np.flatnonzero(self.levels == level - 1).tolist():
                options = dataclasses.replace(self.options, ordinal=r == math.inf)
                params = {**options.pruning_params(r, q), "rows": rows}
                result = NetworkAdapter(self.network, options).run("detours", params)
                steps = (result.column(name).tolist() for name in ("edge", "row"))
                for edge, row in zip(*steps, strict=True):
                    found.setdefault(edge, []).append(row)
        return found


def coordinates(points: Floats) -> dict[str, Any]:
    """Points as the columns x and y."""
    return {"x": points[:, 0].round(5).tolist(), "y": points[:, 1].round(5).tolist()}


def _menu_name(asked: Any) -> str:
    return "" if asked is None else asked if isinstance(asked, str) else _GIVEN
