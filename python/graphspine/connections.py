"""How are these nodes related? Shortest paths, connecting trees and their context."""

from __future__ import annotations

import dataclasses
import weakref
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, Unpack

import numpy as np
import pyarrow as pa

from . import _bridge
from ._inputs import Answer, open_distances
from ._labels import find_node
from ._options import DistanceOptions, Options, RouteOptions, one_of, takes, whole
from ._summary import summary
from ._weights import listing
from .errors import InputError, InputTypeError, warn
from .network import Network

# True for the usual controls, a depth, or any of `key_neighbors`' controls by name.
Reach = bool | int | Mapping[str, int]
Pairs = Iterable[tuple[Hashable, Hashable]]

_CONTEXT = {"depth": 2, "neighbors": 3, "expand": 1}
_REDUCTION = {"depth": 3, "neighbors": 20, "expand": 4}


@dataclasses.dataclass(frozen=True, repr=False)
class Connection(Answer):
    """The answer to a query."""

    paths: list[list[Any]]
    """The labels along each path. For a tree, its paths between terminals and branch points."""
    lengths: list[float]
    """The sum of the distances along each."""
    total_weight: float
    """The sum of the distances of their edges, each counted once."""
    exact: bool
    """False if a heuristic may have missed something shorter."""
    network: Network
    """The answer and its context. Nodes have a `role` ("query", "path" or "context") and `hops`
    from the answer; edges have a `role` too. It can be queried in turn."""

    def __repr__(self) -> str:
        lines = [
            f"<Connection: {len(self.paths)} path{'s' * (len(self.paths) != 1)}, "
            f"{self.network.number_of_nodes()} nodes, total weight {self.total_weight:g}, "
            f"{'exact' if self.exact else 'not proven exact'}>"
        ]
        lines += self._lines()[:10]
        return "\n".join(lines + ["…"] * (len(self.paths) > 10))

    def _repr_html_(self) -> str:
        rows = [line.split(": ", 1) for line in self._lines()]
        return summary(repr(self).split("\n")[0][1:-1], [], ["length", "path"], rows, len(rows))

    def _lines(self) -> list[str]:
        joint = " → " if self.network.directed else " – "
        pairs = zip(self.paths, self.lengths, strict=True)
        return [f"{length:g}: {joint.join(map(str, path))}" for path, length in pairs]


@takes(RouteOptions)
def k_shortest_paths(
    graph: Any,
    source: Hashable,
    target: Hashable,
    k: int = 1,
    *,
    method: Literal["auto", "yen", "edge_removal"] = "auto",
    context: Reach = False,
    reduce: Reach = False,
    avoid_nodes: Iterable[Hashable] = (),
    avoid_edges: Pairs = (),
    **options: Unpack[RouteOptions],
) -> Connection:
    """Find the `k` shortest simple paths from `source` to `target`, or all if there are fewer.

    A `Network` keeps what it prepares for its first query, so later ones cost only what they
    explore. Convert any other graph once with `as_network`.

    Parameters
    ----------
    method
        "auto" and "yen" are exact. "edge_removal" deletes an edge for good after each path, which
        gives more varied routes (Freitas, Cao, Tong and Xia 2017).
    context
        Add the answer's key neighbours: True, a depth, or a dict of `key_neighbors`' controls.
    reduce
        Search only among the key neighbours of the ends, given in the same way. If no path is
        there, search the whole graph.
    avoid_nodes, avoid_edges
        Labels, and pairs of labels, that the paths must not use. The other parameters are
        `pathfinder`'s. To name an edge table's end columns, convert it with `as_network`.

    Examples
    --------
    >>> k_shortest_paths(Network.from_edges("aba", "bcc", [1, 1, 5]), "a", "c", 3)
    <Connection: 2 paths, 3 nodes, total weight 7, exact>
    2: a – b – c
    5: a – c
    """
    one_of("method", method, ("auto", "yen", "edge_removal"))
    question = {
        "kind": "yen" if method == "auto" else method,
        "k": min(whole("k", k), _bridge.MAX_SIZE),
    }
    return _ask(
        graph,
        Options(**options),
        question,
        [source, target],
        context,
        reduce,
        avoid_nodes,
        avoid_edges,
    )


@takes(DistanceOptions)
def connect(
    graph: Any,
    terminals: Iterable[Hashable],
    *,
    method: Literal["auto", "mehlhorn", "pairwise"] = "auto",
    context: Reach = False,
    reduce: Reach = False,
    avoid_nodes: Iterable[Hashable] = (),
    avoid_edges: Pairs = (),
    **options: Unpack[DistanceOptions],
) -> Connection:
    """Find a light tree that joins the terminals of an undirected graph.

    It weighs at most twice the least possible, and only terminals are leaves.

    Parameters
    ----------
    method
        "auto" and "mehlhorn" use one search, then improve the tree locally. "pairwise" spans the
        shortest paths between all terminals. The other parameters are `k_shortest_paths`'.

    Examples
    --------
    >>> connect(Network.from_edges("aacd", "bcdb", [9, 1, 1, 1]), ["a", "b"]).total_weight
    3.0
    """
    one_of("method", method, ("auto", "mehlhorn", "pairwise"))
    question = {"kind": "mehlhorn" if method == "auto" else method}
    nodes = _labels("terminals", terminals)
    return _ask(
        graph, Options(**options), question, nodes, context, reduce, avoid_nodes, avoid_edges
    )


@takes(DistanceOptions)
def key_neighbors(
    graph: Any,
    nodes: Iterable[Hashable],
    *,
    depth: int = 2,
    neighbors: int = 3,
    expand: int = 1,
    avoid_nodes: Iterable[Hashable] = (),
    avoid_edges: Pairs = (),
    **options: Unpack[DistanceOptions],
) -> Connection:
    """Find the hubs around some nodes: Key Neighboring Vertices (Freitas et al. 2017).

    A node's key neighbours are those of highest degree, among those above the graph's mean.

    Parameters
    ----------
    depth
        How many levels to go out.
    neighbors
        How many to take for each node.
    expand
        How many of those go on to the next level. The other parameters are `k_shortest_paths`'.

    Examples
    --------
    >>> import networkx as nx
    >>> key_neighbors(nx.les_miserables_graph(), ["Napoleon"]).network.labels
    ['Napoleon', 'Myriel', 'Valjean']
    """
    reach = {"depth": depth, "neighbors": neighbors, "expand": expand}
    labels = _labels("nodes", nodes)
    return _ask(
        graph,
        Options(**options),
        {"kind": "around"},
        labels,
        reach,
        False,
        avoid_nodes,
        avoid_edges,
    )


class _Prepared:
    """A graph's adjacency in Go, and its labels."""

    def __init__(self, graph: Any, options: Options) -> None:
        adapter = open_distances(graph, options)
        adapter.warn_if_weights_overlooked()
        # A twin, since holding the caller's network would keep it in the cache for ever.
        self.network = adapter.remember(adapter.described()._with(), adapter.all_weights)
        self.edges = graph._edges if isinstance(graph, Network) else None
        self.keys, self.handle = self.network._keys(), _bridge.Handle()
        self.number = {key: i for i, key in enumerate(self.keys)}
        params = {"handle": self.handle.id, "similarity": options.transform}
        prepared = self.network._kernel_edges().run(
            "prepare", params, threads=options.threads, place=adapter.place
        )
        self.unit: float = prepared.report  # in which Go measures lengths


_cache: weakref.WeakKeyDictionary[Network, dict[object, _Prepared]] = weakref.WeakKeyDictionary()


def _prepared(graph: Any, options: Options) -> _Prepared:
    if not isinstance(graph, Network):
        return _Prepared(graph, options)
    ways, way = _cache.setdefault(graph, {}), (options.weight, options.similarity, options.directed)
    # The Orange interface replaces a network's edges in place.
    if way not in ways or ways[way].edges is not graph._edges:
        ways[way] = _Prepared(graph, options)
    return ways[way]


def _labels(name: str, labels: Any) -> list[Any]:
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise InputTypeError(f"{name} must be a list, such as [{labels!r}]")
    return list(labels)


def _reach(name: str, given: Reach, usual: dict[str, int]) -> dict[str, int] | None:
    if not given:
        return None
    controls = {} if given is True else given if isinstance(given, Mapping) else {"depth": given}
    for control in controls:
        one_of(f"a control of {name}", control, tuple(usual))
    return {
        key: min(whole(key, value, 0), _bridge.MAX_SIZE)
        for key, value in {**usual, **controls}.items()
    }


def _ask(
    graph: Any,
    options: Options,
    question: Mapping[str, object],
    labels: list[Hashable],
    context: Reach,
    reduce: Reach,
    avoid_nodes: Iterable[Hashable],
    avoid_edges: Pairs,
) -> Connection:
    prepared = _prepared(graph, options)

    def numbers(some: Iterable[Hashable]) -> list[int]:
        return [find_node(prepared.number, label) for label in some]

    nodes = numbers(labels) if "k" in question else list(dict.fromkeys(numbers(labels)))
    avoided = numbers(_labels("avoid_nodes", avoid_nodes))
    pairs = [
        numbers(_labels("each of avoid_edges", e)) for e in _labels("avoid_edges", avoid_edges)
    ]
    if not nodes:
        raise InputError("the query needs at least one node")
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("avoid_edges must be a list of (source, target) pairs")
    if both := set(nodes) & set(avoided):
        raise InputError(
            f"{listing(prepared.keys[n] for n in both)} cannot be both asked about and avoided"
        )
    params = {
        **question,
        "handle": prepared.handle.id,
        "nodes": nodes,
        "avoid": {"nodes": avoided, "pairs": pairs},
        "context": _reach("context", context, _CONTEXT),
        "reduce": _reach("reduce", reduce, _REDUCTION),
    }
    result = _bridge.run("ask", params, **options.running)
    if groups := result.report["groups"]:
        main = Counter(groups).most_common(1)[0][0]
        joined, apart = (
            listing(
                prepared.keys[n]
                for n, group in zip(nodes, groups, strict=True)
                if (group == main) == inside
            )
            for inside in (True, False)
        )
        raise InputError(f"no path joins {apart} to {joined}")
    return _connection(prepared, nodes, result)


def _connection(prepared: _Prepared, asked: list[int], result: _bridge.Result) -> Connection:
    (starts, counts, lengths), (nodes, edges, distances), (near, links, hops) = (
        [column.to_numpy() for column in batch.columns] for batch in result.batches
    )
    _bridge.require_memory("this many paths", 150 * len(starts) + 80 * len(nodes))
    keys, whole_network = prepared.keys, prepared.network
    labels, ends = [keys[node] for node in nodes.tolist()], np.cumsum(counts).tolist()
    paths = [
        [keys[start], *labels[end - count : end]]
        for start, count, end in zip(starts.tolist(), counts.tolist(), ends, strict=True)
    ]
    # A node or edge takes the first role that it is listed under.
    members, first = np.unique(np.concatenate([asked, nodes, near]), return_index=True)
    role = np.repeat([0, 1, 2], [len(asked), len(nodes), len(near)])[first]
    level = np.concatenate([np.zeros(len(asked) + len(nodes), np.int32), hops])[first]
    rows, first = np.unique(np.concatenate([edges, links]), return_index=True)
    on_path, roles = first < len(edges), pa.array(["query", "path", "context"])
    chosen = whole_network._edges.take(rows)
    columns = {
        end: np.searchsorted(members, chosen.table[end].to_numpy()).astype(np.int32)
        for end in ("source", "target")
    }
    node_columns = {"role": roles.take(role), "hops": level}
    network = whole_network._with(
        nodes=whole_network._nodes.take(members).replace(node_columns),
        edges=chosen.replace({**columns, "role": roles.take(2 - on_path)}),
    )
    with np.errstate(over="ignore"):
        lengths = lengths * prepared.unit
        total = float(distances[first[on_path]].sum() * prepared.unit)
    if np.isinf(lengths).any() or np.isinf(total):
        warn("A length is too large for a float, and is given as inf; scale the weights down.")
    return Connection(paths, lengths.tolist(), total, result.report["exact"], network)
