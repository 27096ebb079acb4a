"""How are these nodes related? Shortest paths, connecting trees and their context."""

from __future__ import annotations

import dataclasses
import weakref
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, Unpack, get_args

import numpy as np
import pyarrow as pa

from ._arguments.graphs import Answer, open_graph
from ._arguments.options import DistanceOptions, RouteOptions
from ._arguments.signatures import takes
from ._core import bridge
from ._core.checks import as_integer, require_one_of
from ._core.extension import Handle
from ._core.limits import MAX_SIZE, require_memory
from ._core.messages import counted, quoted_list
from ._core.options import Options
from ._graph import parts
from ._graph.summary import html_summary
from ._prepared.input_warnings import warn_if_weights_overlooked
from .errors import InputError, InputTypeError, warn
from .network import Network

PathMethod = Literal["auto", "yen", "edge_removal"]
TreeMethod = Literal["auto", "mehlhorn", "pairwise"]
# How far to go among key neighbours: True for the usual controls, a depth, or controls by name.
Reach = bool | int | Mapping[str, int]
Pairs = Iterable[tuple[Hashable, Hashable]]

_USUAL_CONTEXT = {"depth": 2, "neighbors": 3, "expand": 1}
_USUAL_REDUCTION = {"depth": 3, "neighbors": 20, "expand": 4}
_ROLES = ("query", "path", "context")
_SHOWN_PATHS = 10


@dataclasses.dataclass(frozen=True, repr=False)
class Connection(Answer):
    """The answer to `k_shortest_paths`, `connect` or `key_neighbors`.

    It can be given wherever a graph is wanted, and so be queried in turn, or drawn.

    Parameters
    ----------
    paths : list of list
        The labels along each path. For a tree, its paths between terminals and branch points.
    lengths : list of float
        The sum of the distances along each path.
    total_weight : float
        The sum of the distances of the paths' edges, each counted once.
    exact : bool
        False if a heuristic may have missed something shorter.
    network : Network
        The answer and its context. Nodes have a `role` ("query", "path" or "context") and `hops`
        from the answer. Edges have a `role` too.

    Examples
    --------
    >>> found = k_shortest_paths(Network.from_edges("ab", "bc"), "a", "c")
    >>> found.paths, found.network.nodes["role"].to_pylist()
    ([['a', 'b', 'c']], ['query', 'path', 'query'])
    """

    paths: list[list[Any]]
    lengths: list[float]
    total_weight: float
    exact: bool
    network: Network

    def __repr__(self) -> str:
        lines = [f"{length}: {path}" for length, path in paths_in_words(self)]
        if len(lines) > _SHOWN_PATHS:
            lines[_SHOWN_PATHS:] = ["…"]
        return "\n".join([f"<Connection: {totals_in_words(self)}>", *lines])

    def _repr_html_(self) -> str:
        heading, rows = f"Connection: {totals_in_words(self)}", paths_in_words(self)
        return html_summary(heading, [], ["length", "path"], rows, len(rows))


def totals_in_words(found: Connection) -> str:
    """Return the size and weight of an answer, for a heading."""
    return (
        f"{counted(len(found.paths), 'path')}, {found.network.number_of_nodes()} nodes, "
        f"total weight {found.total_weight:g}, {'exact' if found.exact else 'not proven exact'}"
    )


def paths_in_words(found: Connection) -> list[tuple[str, str]]:
    """Return the length and the nodes of each path, as text."""
    sign = parts.link_sign(found.network)
    pairs = zip(found.lengths, found.paths, strict=True)
    return [(f"{length:g}", sign.join(map(str, path))) for length, path in pairs]


@takes(RouteOptions)
def k_shortest_paths(
    graph: Any,
    source: Hashable,
    target: Hashable,
    k: int = 1,
    *,
    method: PathMethod = "auto",
    context: Reach = False,
    reduce: Reach = False,
    avoid_nodes: Iterable[Hashable] = (),
    avoid_edges: Pairs = (),
    **options: Unpack[RouteOptions],
) -> Connection:
    """Find the `k` shortest simple paths between two nodes, or all if there are fewer.

    A path's length is the sum of its distances. To name an edge table's end columns, convert it
    first with `as_network`.

    Parameters
    ----------
    {graph}
    source, target : hashable
        The labels of the paths' first and last node.
    k : int, default 1
        How many paths to find.
    method : {"auto", "yen", "edge_removal"}, default "auto"
        "auto" and "yen" are exact. "edge_removal" deletes an edge for good after each path, which
        gives more varied routes, but not the shortest.
    {reach}
    {avoid}
    {options}

    Returns
    -------
    Connection
        The paths, shortest first. There are none if the nodes are not joined.

    Raises
    ------
    InputError
        If there is no such node, or a distance is negative.

    Notes
    -----
    Cost: at most one search for each node of each path. A `Network` keeps the index that its first
    query builds, so later ones cost only what they explore. Other graphs are indexed on each call.

    References
    ----------
    Yen (1971), with the postponed searches of Al Zoobi, Coudert and Nisse (2020). The method
    "edge_removal" is that of Freitas, Cao, Tong and Xia (2017).

    Examples
    --------
    >>> k_shortest_paths(Network.from_edges("aba", "bcc", [1, 1, 5]), "a", "c", 3)
    <Connection: 2 paths, 3 nodes, total weight 7, exact>
    2: a – b – c
    5: a – c
    """
    require_one_of("method", method, get_args(PathMethod))
    query = {
        "kind": "yen" if method == "auto" else method,
        "k": min(as_integer("k", k), MAX_SIZE),
        **_reach_params(context, reduce),
    }
    return _ask(graph, Options.of(options), query, [source, target], avoid_nodes, avoid_edges)


@takes(DistanceOptions)
def connect(
    graph: Any,
    terminals: Iterable[Hashable],
    *,
    method: TreeMethod = "auto",
    restarts: int | None = None,
    context: Reach = False,
    reduce: Reach = False,
    avoid_nodes: Iterable[Hashable] = (),
    avoid_edges: Pairs = (),
    **options: Unpack[DistanceOptions],
) -> Connection:
    """Find a light tree that joins some nodes of an undirected graph.

    It weighs at most twice the least possible, and only terminals are leaves.

    Parameters
    ----------
    {graph}
    terminals : iterable of labels
        The nodes to join.
    method : {"auto", "mehlhorn", "pairwise"}, default "auto"
        "auto" and "mehlhorn" use one search, then improve the tree locally. "pairwise" spans the
        shortest paths between all terminals.
    restarts : int, optional
        How many more trees to grow from other starts and improve, to keep the lightest. More are
        never worse, and the same number gives the same tree. By default a small problem gets up
        to 8, and a large one none.
    {reach}
    {avoid}
    {options}

    Returns
    -------
    Connection
        The tree, as its paths between terminals and branch points.

    Raises
    ------
    InputError
        If there is no such node, no path joins the terminals, the graph is directed, or a distance
        is negative.

    Notes
    -----
    Cost: about ten searches of the part of the graph around the terminals, and as many for each
    restart. "pairwise" takes a search for each terminal.

    References
    ----------
    Mehlhorn (1988), with the local search of Uchoa and Werneck (2010) and restarts after Takahashi
    and Matsuyama (1980). The method "pairwise" is that of Freitas, Cao, Tong and Xia (2017).

    Examples
    --------
    >>> connect(Network.from_edges("aacd", "bcdb", [9, 1, 1, 1]), ["a", "b"]).total_weight
    3.0
    """
    require_one_of("method", method, get_args(TreeMethod))
    query = {"kind": "mehlhorn" if method == "auto" else method, **_reach_params(context, reduce)}
    if restarts is not None:
        if method == "pairwise":
            raise InputError('the method "pairwise" makes no restarts', "leave one of the two out")
        query["restarts"] = min(as_integer("restarts", restarts, least=0), MAX_SIZE)
    labels = _as_list("terminals", terminals)
    return _ask(graph, Options.of(options), query, labels, avoid_nodes, avoid_edges)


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
    """Find the hubs around some nodes.

    A node's key neighbours are those of highest degree, among those above the graph's mean.

    Parameters
    ----------
    {graph}
    nodes : iterable of labels
        The nodes to start from.
    depth : int, default 2
        How many levels to go out.
    neighbors : int, default 3
        How many key neighbours to take for each node.
    expand : int, default 1
        How many of those go on to the next level.
    {avoid}
    {options}

    Returns
    -------
    Connection
        An answer without paths, whose `network` holds the nodes and their key neighbours.

    Raises
    ------
    InputError
        If there is no such node, or a distance is negative.

    Notes
    -----
    Cost: once the graph is indexed, a look at the neighbours of each node that is expanded.

    References
    ----------
    The Key Neighboring Vertices of Freitas, Cao, Tong and Xia (2017).

    Examples
    --------
    >>> import networkx as nx
    >>> key_neighbors(nx.les_miserables_graph(), ["Napoleon"]).network.labels
    ['Napoleon', 'Myriel', 'Valjean']
    """
    controls = {"depth": depth, "neighbors": neighbors, "expand": expand}
    query = {"kind": "around", **_reach_params(context=controls, reduce=False)}
    labels = _as_list("nodes", nodes)
    return _ask(graph, Options.of(options), query, labels, avoid_nodes, avoid_edges)


class _Indexed:
    """A graph made ready for queries: its adjacency in Go, and the index of its labels."""

    def __init__(self, graph: Any, options: Options) -> None:
        prepared = open_graph(graph, options)
        warn_if_weights_overlooked(prepared.adapter)
        # A copy, since holding the caller's own network would keep it in the cache for ever.
        self.network = parts.replace(prepared.as_result(prepared.network))
        self.index = parts.node_index(self.network)
        self.handle = Handle()
        params = {"handle": self.handle.id, "similarity": prepared.meaning.transform}
        result = parts.kernel_edges(self.network).run(
            "prepare", params, threads=options.threads, locate=prepared.adapter.locate
        )
        # Go measures lengths in this unit, in which no sum overflows.
        self.unit: float = result.report


# For each network that is still in use, and each way of taking its weights, what was made ready.
_cache: weakref.WeakKeyDictionary[Network, dict[object, _Indexed]] = weakref.WeakKeyDictionary()


def _indexed(graph: Any, options: Options) -> _Indexed:
    if not isinstance(graph, Network):
        return _Indexed(graph, options)
    by_options = _cache.setdefault(parts.unwrapped(graph), {})
    key = (options.weight, options.similarity, options.directed)
    if key not in by_options:
        by_options[key] = _Indexed(graph, options)
    return by_options[key]


def _as_list(name: str, labels: Any) -> list[Any]:
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise InputTypeError(f"{name} must be a list, such as [{labels!r}]")
    return list(labels)


def _reach_params(context: Reach, reduce: Reach) -> dict[str, object]:
    return {
        "context": _controls("context", context, _USUAL_CONTEXT),
        "reduce": _controls("reduce", reduce, _USUAL_REDUCTION),
    }


def _controls(name: str, reach: Reach, usual: dict[str, int]) -> dict[str, int] | None:
    """All three controls of key neighbours, or None if the option is off."""
    if not reach:
        return None
    given: Mapping[str, int] = {}
    if isinstance(reach, Mapping):
        given = reach
    elif reach is not True:
        given = {"depth": reach}
    for control in given:
        require_one_of(f"a control of {name}", control, tuple(usual))
    return {
        control: min(as_integer(control, value, least=0), MAX_SIZE)
        for control, value in {**usual, **given}.items()
    }


def _ask(
    graph: Any,
    options: Options,
    query: Mapping[str, object],
    labels: list[Hashable],
    avoid_nodes: Iterable[Hashable],
    avoid_edges: Pairs,
) -> Connection:
    """Put a query about the nodes with these labels to Go."""
    indexed = _indexed(graph, options)
    index = indexed.index
    nodes = list(map(index.find, labels))
    if "k" not in query:  # only a path may name a node twice, as its source and its target
        nodes = list(dict.fromkeys(nodes))
    avoided = list(map(index.find, _as_list("avoid_nodes", avoid_nodes)))
    avoided_pairs = [
        list(map(index.find, _as_list("each of avoid_edges", pair)))
        for pair in _as_list("avoid_edges", avoid_edges)
    ]
    if not nodes:
        raise InputError("the query needs at least one node")
    if any(len(pair) != 2 for pair in avoided_pairs):
        raise InputError("avoid_edges must be a list of (source, target) pairs")
    if both := [index.labels[node] for node in set(nodes) & set(avoided)]:
        raise InputError(f"{quoted_list(both)} cannot be both asked about and avoided")
    params = {
        **query,
        "handle": indexed.handle.id,
        "nodes": nodes,
        "avoid": {"nodes": avoided, "pairs": avoided_pairs},
    }
    result = bridge.run("ask", params, **options.run_arguments)
    if groups := result.report["groups"]:
        raise _not_joined([index.labels[node] for node in nodes], groups)
    return _connection(indexed, nodes, result)


def _not_joined(terminals: list[Any], groups: list[int]) -> InputError:
    """The error for terminals that fall into several groups, with no path between them."""
    largest = Counter(groups).most_common(1)[0][0]
    pairs = list(zip(terminals, groups, strict=True))
    joined = [label for label, group in pairs if group == largest]
    apart = [label for label, group in pairs if group != largest]
    return InputError(f"no path joins {quoted_list(apart)} to {quoted_list(joined)}")


def _connection(indexed: _Indexed, asked: list[int], result: bridge.Result) -> Connection:
    """Turn Go's answer into labels and a network."""
    # A row for each path; for each step of those paths, end to end; and for each key neighbour.
    (starts, step_counts, lengths), steps, context = (
        [column.to_numpy() for column in batch.columns] for batch in result.batches
    )
    step_nodes, step_edges, step_distances = steps
    context_nodes, context_edges, context_hops = context
    require_memory("this many paths", 150 * len(starts) + 80 * len(step_nodes))

    labels = indexed.index.labels
    step_labels = [labels[node] for node in step_nodes.tolist()]
    ends = np.cumsum(step_counts).tolist()
    paths = [
        [labels[start], *step_labels[end - count : end]]
        for start, count, end in zip(starts.tolist(), step_counts.tolist(), ends, strict=True)
    ]

    # A node or edge takes the first role that it is listed under.
    nodes, first = np.unique(np.concatenate([asked, step_nodes, context_nodes]), return_index=True)
    node_role = np.repeat([0, 1, 2], [len(asked), len(step_nodes), len(context_nodes)])[first]
    hops = np.concatenate([np.zeros(len(asked) + len(step_nodes), np.int32), context_hops])[first]
    rows, first = np.unique(np.concatenate([step_edges, context_edges]), return_index=True)
    on_path = first < len(step_edges)

    roles = pa.array(_ROLES)
    node_rows = parts.node_rows(indexed.network).take(nodes)
    edge_rows = parts.edge_rows(indexed.network).take(rows)
    new_ends = {
        end: np.searchsorted(nodes, edge_rows.table[end].to_numpy()).astype(np.int32)
        for end in ("source", "target")
    }
    network = parts.replace(
        indexed.network,
        nodes=node_rows.replace({"role": roles.take(node_role), "hops": hops}),
        edges=edge_rows.replace({**new_ends, "role": roles.take(np.where(on_path, 1, 2))}),
    )

    with np.errstate(over="ignore"):
        lengths = lengths * indexed.unit
        total = float(step_distances[first[on_path]].sum() * indexed.unit)
    if np.isinf(lengths).any() or np.isinf(total):
        warn("A length is too large for a float, and is given as inf.", "scale the weights down")
    return Connection(paths, lengths.tolist(), total, result.report["exact"], network)
