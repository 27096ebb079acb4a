"""A backbone that follows changes to its graph."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, Unpack

import numpy as np

from ._arguments.graphs import open_graph
from ._arguments.options import DetourOptions
from ._arguments.signatures import described, takes
from ._core import bridge
from ._core.extension import Handle
from ._core.messages import Locator
from ._core.options import Options
from ._graph import parts
from ._graph.edges import Edges
from ._graph.weights import EXACT_INTEGERS, as_floats, floats_and_exact
from ._prepared.input_warnings import warn_if_weights_overlooked
from .errors import InputError
from .network import Network

Edge = tuple[Any, Any, float]


class Change(NamedTuple):
    """What an update of a `DynamicBackbone` did to the backbone.

    Parameters
    ----------
    entered, left : list of tuple
        The edges that joined it and those that went, each as (source, target, weight).

    Examples
    --------
    >>> backbone = DynamicBackbone(Network.from_edges("ab", "bc", [1, 1]))
    >>> backbone.add_edge("a", "c", 1.5).entered
    [('a', 'c', 1.5)]
    """

    entered: list[Edge]
    left: list[Edge]


@described
class DynamicBackbone:
    """PFNET(r, n−1) of a graph that changes; by default, the metric backbone.

    Each update returns a `Change`, and applies whole or not at all. Adding an edge between linked
    nodes makes a parallel edge. Among parallel edges, removing and reweighting take the newest.

    Parameters
    ----------
    {graph}
    r : float, default 1
        The Minkowski exponent, at least 1. At 1, a path's length is the sum of its distances.
    {options}

    Raises
    ------
    InputError
        Where `pathfinder` does, and for `similarity="reflect"` at a finite r.

    Notes
    -----
    Cost: that of `pathfinder` at the start. An update then explores only the nodes whose best
    paths it changes, and starts afresh if that would take longer.

    With ``rtol=0``, an edge whose detour differs from it only by rounding may be judged otherwise
    than by `pathfinder`, since the detour's distances are added in another order.

    References
    ----------
    Kalavri, Simas and Logothetis (2016) pose the problem. The affected nodes are found as in
    Ramalingam and Reps (1996).

    Examples
    --------
    >>> backbone = DynamicBackbone(Network.from_edges("aba", "bcc", [1, 1, 5]))
    >>> backbone.remove_edge("a", "b")
    Change(entered=[('a', 'c', 5.0)], left=[('a', 'b', 1.0)])
    >>> backbone.network()
    <Network: 3 nodes, 2 edges, undirected>
    """

    @takes(DetourOptions)
    def __init__(self, graph: Any, r: float = 1, **options: Unpack[DetourOptions]) -> None:
        self._r = r
        self._options = Options.for_pruning(options, r)
        params = self._options.pruning_params(r, None)
        prepared = open_graph(graph, self._options)
        adapter = prepared.adapter
        warn_if_weights_overlooked(adapter)
        params["similarity"] = prepared.meaning.transform
        # The graph as it was given, which supplies the attributes.
        self._original = prepared.as_result(prepared.network)
        self._rounded = _RoundedWeights()
        if self._options.ordinal:
            self._rounded.check(parts.edge_rows(self._original).column("weight"), adapter.locate)
        self._updates_applied = 0
        self._handle = Handle()
        self._lock = threading.Lock()
        self._run(parts.kernel_edges(self._original), "backbone", params, adapter.locate)
        # A number is never used again. So a removed node leaves `numbers`, but stays in `labels`.
        self._index = parts.node_index(self._original)

    def add_edge(self, source: Hashable, target: Hashable, weight: float) -> Change:
        """Add an edge, and its ends if they are new.

        Parameters
        ----------
        source, target : hashable
            The labels of the edge's ends.
        weight : float
            Its weight.

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If the weight is not valid.
        """
        return self.add_edges([(source, target, weight)])

    def add_edges(self, edges: Iterable[tuple[Hashable, Hashable, float]]) -> Change:
        """Add several edges, and their ends if they are new.

        Parameters
        ----------
        edges : iterable of tuple
            Each edge as (source, target, weight).

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If a weight is not valid.
        """
        return self._update("add", _tuples(edges, 3))

    def remove_edge(self, source: Hashable, target: Hashable) -> Change:
        """Remove an edge, but not its ends.

        Parameters
        ----------
        source, target : hashable
            The labels of the edge's ends.

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If there is no such edge.
        """
        return self.remove_edges([(source, target)])

    def remove_edges(self, edges: Iterable[tuple[Hashable, Hashable]]) -> Change:
        """Remove several edges, but not their ends.

        Parameters
        ----------
        edges : iterable of tuple
            Each edge as (source, target).

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If one of them is not there.
        """
        return self._update("remove", [(*pair, 0.0) for pair in _tuples(edges, 2)])

    def reweight_edge(self, source: Hashable, target: Hashable, weight: float) -> Change:
        """Change an edge's weight.

        Parameters
        ----------
        source, target : hashable
            The labels of the edge's ends.
        weight : float
            Its new weight.

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If there is no such edge, or the weight is not valid.
        """
        return self.reweight_edges([(source, target, weight)])

    def reweight_edges(self, edges: Iterable[tuple[Hashable, Hashable, float]]) -> Change:
        """Change the weights of several edges.

        Parameters
        ----------
        edges : iterable of tuple
            Each edge as (source, target, new weight).

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If one of them is not there, or a weight is not valid.
        """
        return self._update("reweight", _tuples(edges, 3))

    def add_node(self, node: Hashable) -> Change:
        """Add a node without edges, unless it is there already.

        Parameters
        ----------
        node : hashable
            Its label.

        Returns
        -------
        Change
            An empty change, since no edge is affected.
        """
        return self.add_nodes([node])

    def add_nodes(self, nodes: Iterable[Hashable]) -> Change:
        """Add those of several nodes that are not there yet.

        Parameters
        ----------
        nodes : iterable of labels
            Their labels.

        Returns
        -------
        Change
            An empty change, since no edge is affected.
        """
        with self._lock:
            _, new = self._numbered(list(nodes))
            self._index.labels.extend(new)
            self._index.numbers.update(new)
        return Change([], [])

    def remove_node(self, node: Hashable) -> Change:
        """Remove a node and its edges.

        Parameters
        ----------
        node : hashable
            Its label.

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If there is no such node.
        """
        return self.remove_nodes([node])

    def remove_nodes(self, nodes: Iterable[Hashable]) -> Change:
        """Remove several nodes and their edges.

        Parameters
        ----------
        nodes : iterable of labels
            Their labels.

        Returns
        -------
        Change
            The edges that entered and left the backbone.

        Raises
        ------
        InputError
            If one of them is not there.
        """
        return self._update("isolate", [(node, node, 0.0) for node in nodes])

    def network(self) -> Network:
        """Give the backbone as it now stands.

        Returns
        -------
        Network
            All nodes and the kept edges, with the attributes that they came with.
        """
        return self._snapshot(whole=False)

    def graph(self) -> Network:
        """Give the whole graph as it now stands.

        Returns
        -------
        Network
            All nodes and edges, with the attributes that they came with.
        """
        return self._snapshot(whole=True)

    def __repr__(self) -> str:
        return f"<DynamicBackbone: r={self._r:g}, {len(self._index.numbers):,} nodes>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or pickle holds the graph, and computes its backbone again."""
        graph = self.graph()
        return _restored, (graph, self._r, graph.similarity, self._options.rtol)

    def _run(
        self, edges: Edges, operation: str, params: Mapping[str, object], locate: Locator
    ) -> bridge.Result:
        params = {**params, "handle": self._handle.id}
        return edges.run(operation, params, locate=locate, **self._options.run_arguments)

    def _numbered(self, labels: list[Hashable]) -> tuple[list[int], dict[Hashable, int]]:
        """The number of each label, and the new labels with the numbers that they would get."""
        numbers: list[int] = []
        new: dict[Hashable, int] = {}
        for label in labels:
            if label is None or label != label:
                raise InputError(f"{label!r} cannot be a label")
            number = self._index.look_up(label)
            if number is None:
                number = new.setdefault(label, len(self._index.labels) + len(new))
            numbers.append(number)
        return numbers, new

    def _update(self, action: str, rows: list[tuple[Any, ...]]) -> Change:
        """Have Go apply an action to (source, target, weight) rows, and follow it here."""

        def locate(row: int) -> str:
            return f"edge {rows[row][:2]!r}"

        labels = [label for row in rows for label in row[:2]]
        given_weights = [row[2] for row in rows]
        weights = as_floats(given_weights, locate)
        with self._lock:
            if self._options.ordinal:
                self._rounded.check(given_weights, locate)
            if action == "add":
                numbers, new = self._numbered(labels)
            else:
                numbers, new = list(map(self._index.find, labels)), {}
            source, target = np.array(numbers, np.int32).reshape(-1, 2).T
            edges = Edges(len(self._index.labels) + len(new), source, target, weights, False)
            self._index.labels.extend(new)
            removed = numbers if action == "isolate" else []
            try:
                result = self._run(edges, "update", {"action": action}, locate)
            except BaseException:
                # Ctrl-C or a progress function can raise after Go has made the change.
                if (
                    bridge.run("updates", {"handle": self._handle.id}).report
                    > self._updates_applied
                ):
                    self._follow_update(new, removed)
                raise
            self._follow_update(new, removed)
        if not result.batches:
            return Change([], [])
        # The edges that entered come first, and the report counts them.
        columns = [result.column(name).tolist() for name in ("source", "target", "weight")]
        label_of = self._index.labels
        moved = [(label_of[u], label_of[v], weight) for u, v, weight in zip(*columns, strict=True)]
        return Change(entered=moved[: result.report], left=moved[result.report :])

    def _follow_update(self, new: dict[Hashable, int], removed: list[int]) -> None:
        """Bring the nodes in line with an update that Go has applied."""
        self._updates_applied += 1
        self._index.numbers.update(new)
        for node in removed:
            self._index.numbers.pop(self._index.labels[node], None)

    def _snapshot(self, *, whole: bool) -> Network:
        """The whole graph as it now stands, or only its backbone."""
        with self._lock:
            result = bridge.run("backbone_edges", {"handle": self._handle.id})
            present = np.zeros(len(self._index.labels), bool)
            present[list(self._index.numbers.values())] = True
        # An edge's serial number is its row in the original graph, or beyond those if it is new.
        source, target, weight, serial, kept = (c.to_numpy() for c in result.batches[0].columns)
        present[source] = present[target] = True
        nodes = np.flatnonzero(present)
        new_numbers = np.cumsum(present) - 1
        rows = slice(None) if whole else kept == 1
        original = self._original
        labels = original.labels + self._index.labels[original.number_of_nodes() :]
        node_rows = parts.node_rows(original).take_or_null(nodes)
        edge_rows = parts.edge_rows(original).take_or_null(serial[rows].astype(np.int64))
        columns = {
            "source": new_numbers[source[rows]],
            "target": new_numbers[target[rows]],
            "weight": weight[rows],
        }
        network = Network(
            node_rows.replace({"label": [labels[node] for node in nodes]}),
            edge_rows.replace(columns),
            directed=original.directed,
            attributes=original.attributes,
        )
        return parts.with_meaning(network, parts.meaning(original))


class _RoundedWeights:
    """Refuses different weights that round to one float, which r = ∞ has to tell apart.

    Pruning a whole graph moves such weights apart, but here each update could move them all.
    """

    def __init__(self) -> None:
        self._exact: dict[float, Any] = {}

    def check(self, weights: Any, locate: Locator) -> None:
        """Compare new weights with each other and with all earlier ones, and remember them."""
        floats, exact = floats_and_exact(weights, locate)
        exact = floats if exact is None else exact
        finer_than_floats = exact is not floats and exact.dtype.kind in "Of"
        suspect = (abs(floats) >= EXACT_INTEGERS) | finer_than_floats
        for row in np.flatnonzero(suspect & np.isfinite(floats)).tolist():
            weight = exact[row : row + 1].tolist()[0]
            if (other := self._exact.setdefault(float(floats[row]), weight)) != weight:
                raise InputError(
                    f"the weights {weight} and {other} are equal as floats, so a DynamicBackbone "
                    "cannot tell them apart",
                    "subtract a common offset first",
                    place=locate(row),
                )


def _restored(graph: Network, r: float, similarity: Any, rtol: float) -> DynamicBackbone:
    """Rebuild a pickled backbone. Pickles name this function, so it must stay as it is called."""
    # Any doubt about the weights was voiced when the backbone was first made.
    backbone = DynamicBackbone(graph, r, similarity=similarity or False, rtol=rtol)
    if similarity is None:
        backbone._original = graph
    return backbone


def _tuples(rows: Iterable[Any], size: int) -> list[tuple[Any, ...]]:
    checked = []
    for i, row in enumerate(rows):
        if not isinstance(row, Iterable) or len(values := tuple(row)) != size:
            shape = ", ".join(("source", "target", "weight")[:size])
            raise InputError(f"edge {i} must be ({shape}), not {row!r}")
        checked.append(values)
    return checked
