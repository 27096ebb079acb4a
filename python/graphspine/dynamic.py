"""A backbone that follows changes to its graph."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _bridge
from ._inputs import open_distances
from ._labels import find_node, look_up
from ._options import Options, PathOptions, takes
from ._weights import EXACT_INTEGERS, as_floats, floats_and_exact
from .errors import InputError
from .network import Network

Edge = tuple[Any, Any, float]


class Change(NamedTuple):
    """The edges, as (source, target, weight), that an update moved into or out of the backbone."""

    entered: list[Edge]
    left: list[Edge]


class DynamicBackbone:
    """PFNET(r, n−1) of a graph that changes; by default, the metric backbone.

    Each update does work near the change, and returns a `Change`. It applies whole or not at
    all. The options are `pathfinder`'s, but `similarity="reflect"` needs r = ∞.

    Examples
    --------
    >>> backbone = DynamicBackbone(Network.from_edges("aba", "bcc", [1, 1, 5]))
    >>> backbone.remove_edge("a", "b")
    Change(entered=[('a', 'c', 5.0)], left=[('a', 'b', 1.0)])
    >>> backbone.network()
    <Network: 3 nodes, 2 edges, undirected>

    Notes
    -----
    Adding an edge between linked nodes makes a parallel edge. Among parallel edges, removing and
    reweighting take the newest.
    """

    @takes(PathOptions)
    def __init__(self, graph: Any, r: float = 1, **options: Unpack[PathOptions]) -> None:
        self._options = Options(**options).for_exponent(r)
        params = self._options.pruning(r, None)
        adapter = open_distances(graph, self._options)
        adapter.warn_if_weights_overlooked()
        self._first = adapter.remember(adapter.described(), adapter.all_weights)
        self._rounded = _RoundedWeights()
        if self._options.ordinal:
            self._rounded.admit(self._first._edges.column("weight"), adapter.place)
        self._updates = 0
        self._r, self._handle, self._lock = r, _bridge.Handle(), threading.Lock()
        self._run(self._first._kernel_edges(), "backbone", params, adapter.place)
        self._keys = list(self._first._keys())  # of every number ever given out
        self._number: dict[Hashable, int] = {key: i for i, key in enumerate(self._keys)}

    def add_edge(self, source: Hashable, target: Hashable, weight: float) -> Change:
        """Add an edge, and its ends if they are new."""
        return self.add_edges([(source, target, weight)])

    def add_edges(self, edges: Iterable[tuple[Hashable, Hashable, float]]) -> Change:
        """Add (source, target, weight) triples."""
        return self._update("add", _tuples(edges, 3))

    def remove_edge(self, source: Hashable, target: Hashable) -> Change:
        """Remove an edge. Its ends stay."""
        return self.remove_edges([(source, target)])

    def remove_edges(self, edges: Iterable[tuple[Hashable, Hashable]]) -> Change:
        """Remove (source, target) pairs."""
        return self._update("remove", [(*pair, 0.0) for pair in _tuples(edges, 2)])

    def reweight_edge(self, source: Hashable, target: Hashable, weight: float) -> Change:
        """Change an edge's weight."""
        return self.reweight_edges([(source, target, weight)])

    def reweight_edges(self, edges: Iterable[tuple[Hashable, Hashable, float]]) -> Change:
        """Give new weights as (source, target, weight) triples."""
        return self._update("reweight", _tuples(edges, 3))

    def add_node(self, node: Hashable) -> Change:
        """Add a node without edges, unless it is there already."""
        return self.add_nodes([node])

    def add_nodes(self, nodes: Iterable[Hashable]) -> Change:
        """Add several nodes."""
        with self._lock:
            self._admit(self._numbered(list(nodes))[1])
        return Change([], [])

    def remove_node(self, node: Hashable) -> Change:
        """Remove a node and its edges."""
        return self.remove_nodes([node])

    def remove_nodes(self, nodes: Iterable[Hashable]) -> Change:
        """Remove several nodes."""
        return self._update("isolate", [(node, node, 0.0) for node in nodes])

    def network(self) -> Network:
        """Return the backbone, with the attributes that its nodes and edges came with."""
        return self._snapshot(whole=False)

    def graph(self) -> Network:
        """Return the whole graph as it now stands."""
        return self._snapshot(whole=True)

    def __repr__(self) -> str:
        return f"<DynamicBackbone: r={self._r:g}, {len(self._number):,} nodes>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or pickle holds the graph, and computes its backbone again."""
        return _restored, (self.graph(), self._r, self._options.similarity, self._options.rtol)

    def _run(self, edges: _bridge.Edges, operation: str, params: Any, place: Any) -> _bridge.Result:
        how = self._options.running
        return edges.run(operation, {**params, "handle": self._handle.id}, place=place, **how)

    def _numbered(self, labels: list[Hashable]) -> tuple[list[int], dict[Hashable, int]]:
        """Numbers for labels, and those among them that are new."""
        numbers, new = [], dict[Hashable, int]()
        for label in labels:
            if label is None or label != label:
                raise InputError(f"{label!r} cannot be a label")
            known = look_up(self._number, label)
            numbers.append(
                new.setdefault(label, len(self._keys) + len(new)) if known is None else known
            )
        return numbers, new

    def _admit(self, new: dict[Hashable, int]) -> None:
        self._keys += new
        self._number.update(new)

    def _update(self, action: str, rows: list[tuple[Any, ...]]) -> Change:
        def place(row: int) -> str:
            return f"edge {rows[row][:2]!r}"

        labels = [label for row in rows for label in row[:2]]
        weights = as_floats([row[2] for row in rows], place)
        with self._lock:
            if self._options.ordinal:
                self._rounded.admit([row[2] for row in rows], place)
            if action == "add":
                numbers, new = self._numbered(labels)
            else:
                numbers, new = [find_node(self._number, label) for label in labels], {}
            source, target = np.array(numbers, np.int32).reshape(-1, 2).T
            batch = _bridge.Edges(len(self._keys) + len(new), source, target, weights, False)
            self._keys += new
            gone = numbers if action == "isolate" else []
            try:
                result = self._run(batch, "update", {"action": action}, place)
            except BaseException:
                # Ctrl-C or a progress function can raise after Go has made the change.
                if _bridge.run("updates", {"handle": self._handle.id}).report > self._updates:
                    self._follow_update(new, gone)
                raise
            self._follow_update(new, gone)
        if not result.batches:
            return Change([], [])
        columns = [result.column(name).tolist() for name in ("source", "target", "weight")]
        moved = [(self._keys[u], self._keys[v], w) for u, v, w in zip(*columns, strict=True)]
        return Change(moved[: result.report], moved[result.report :])

    def _follow_update(self, new: dict[Hashable, int], gone: list[int]) -> None:
        """Bring the nodes in line with an update that Go has applied."""
        self._updates += 1
        self._number.update(new)
        for node in gone:
            self._number.pop(self._keys[node], None)

    def _snapshot(self, *, whole: bool) -> Network:
        with self._lock:
            result = _bridge.run("edges", {"handle": self._handle.id})
            present = np.zeros(len(self._keys), bool)
            present[list(self._number.values())] = True
        source, target, weight, serial, kept = (c.to_numpy() for c in result.batches[0].columns)
        present[source] = present[target] = True
        nodes, number, first = np.flatnonzero(present), np.cumsum(present) - 1, self._first
        rows = slice(None) if whole else kept == 1
        labels = first.labels + self._keys[first.number_of_nodes() :]
        edges = {
            "source": number[source[rows]],
            "target": number[target[rows]],
            "weight": weight[rows],
        }
        return Network(
            first._nodes.padded(nodes).replace({"label": [labels[node] for node in nodes]}),
            first._edges.padded(serial[rows].astype(np.int64)).replace(edges),
            directed=first.directed,
            attributes=first.attributes,
        )._with(similarity=first.similarity, weight_name=first._weight_name)


class _RoundedWeights:
    """Refuses different weights that round to one float, which r = ∞ has to tell apart.

    Pruning a whole graph moves such weights apart, but here each update could move them all.
    """

    def __init__(self) -> None:
        self._exact: dict[float, Any] = {}

    def admit(self, weights: Any, place: Callable[[int], str]) -> None:
        floats, exact = floats_and_exact(weights, place)
        exact = floats if exact is None else exact
        suspect = (abs(floats) >= EXACT_INTEGERS) | (
            exact.dtype.kind in "Of" and exact is not floats
        )
        for row in np.flatnonzero(suspect & np.isfinite(floats)).tolist():
            weight = exact[row : row + 1].tolist()[0]
            if (other := self._exact.setdefault(float(floats[row]), weight)) != weight:
                raise InputError(
                    f"{place(row)}: the weights {weight} and {other} are equal as floats, so a "
                    "DynamicBackbone cannot tell them apart; subtract a common offset first"
                )


def _restored(graph: Network, r: float, similarity: Any, rtol: float) -> DynamicBackbone:
    # Any doubt about the weights was voiced when the backbone was first made.
    backbone = DynamicBackbone(graph, r, similarity=similarity or False, rtol=rtol)
    if similarity is None:
        backbone._first, backbone._options.similarity = graph, None
    return backbone


def _tuples(rows: Iterable[Any], size: int) -> list[tuple[Any, ...]]:
    checked = []
    for i, row in enumerate(rows):
        if not isinstance(row, Iterable) or len(values := tuple(row)) != size:
            shape = ", ".join(("source", "target", "weight")[:size])
            raise InputError(f"edge {i} must be ({shape}), not {row!r}")
        checked.append(values)
    return checked
