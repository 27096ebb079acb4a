"""The inside of a `Network`, for the rest of the package.

A `Network` shows its users only Arrow tables and conversions. The package needs more: the rows
with their Python objects, the edges as a kernel takes them, and cheap copies with some parts
replaced. It gets those from the functions below, and no other module touches the private fields.
"""

from __future__ import annotations

import dataclasses
from typing import Any, Literal, TypedDict, TypeVar, Unpack, get_args

import numpy as np
from numpy.typing import NDArray

from .._core.checks import require_one_of
from .._core.messages import Locator
from . import labels
from .edges import Edges, Floats, Indices
from .rows import Rows
from .weights import as_floats

# How the weights of parallel edges become one.
Combine = Literal["min", "max", "sum", "mean", "first"]


class NetworkParts:
    """The fields of a `Network`. Pickles hold them under these names."""

    _nodes: Rows  # `label`, then the attributes
    _edges: Rows  # `source`, `target` and `weight`, then the attributes
    _directed: bool
    _weighted: bool
    _attributes: dict[Any, Any]
    # These have a default, since older pickles lack them.
    _similarity: str | None = None
    _weight_name: str | None = None


class PointsParts:
    """The fields of `Points`."""

    _nodes: Rows
    _values: Floats  # a row for each point; for the correlation, centred so that it is a cosine


def nodes_and_values(points: PointsParts) -> tuple[Rows, Floats]:
    """Return the nodes of some points, and their vectors as Go takes them."""
    return points._nodes, points._values


AnyNetwork = TypeVar("AnyNetwork", bound=NetworkParts)


class _Changes(TypedDict, total=False):
    nodes: Rows
    edges: Rows
    directed: bool
    weighted: bool
    attributes: dict[Any, Any]
    similarity: str | None
    weight_name: str | None


def replace(network: AnyNetwork, **changes: Unpack[_Changes]) -> AnyNetwork:
    """Return a copy of a network with some parts replaced. They are not checked."""
    copy = object.__new__(type(network))
    vars(copy).update(vars(network), _attributes=dict(network._attributes))
    vars(copy).update({f"_{name}": value for name, value in changes.items()})
    return copy


def node_rows(network: NetworkParts) -> Rows:
    """Return the nodes, with any Python objects among their labels and attributes."""
    return network._nodes


def edge_rows(network: NetworkParts) -> Rows:
    """Return the edges, with any Python objects among their weights and attributes."""
    return network._edges


def weight_name(network: NetworkParts) -> str | None:
    """Return what the weights were called where they came from, if that is known."""
    return network._weight_name


def ends(network: NetworkParts) -> tuple[Indices, Indices]:
    """Return the numbers of the source and of the target of each edge."""
    table = network._edges.table
    return table["source"].to_numpy(), table["target"].to_numpy()


def kernel_edges(network: NetworkParts, *, ordinal: bool = False) -> Edges:
    """Return the edges as a kernel takes them. `ordinal` is as in `as_floats`."""
    weight = as_floats(network._edges.column("weight"), edge_locator(network), ordinal=ordinal)
    return Edges(len(network._nodes), *ends(network), weight, network._directed)


def edge_locator(network: NetworkParts) -> Locator:
    """Return a function that names an edge by its row and the labels of its ends."""

    def locate(row: int) -> str:
        nodes = np.array([end[row] for end in ends(network)])
        source, target = network._nodes.take(nodes).values("label")
        return f"row {row} ({source!r}{link_sign(network)}{target!r})"

    return locate


def link_sign(network: NetworkParts) -> str:
    """Return the arrow or dash that a message puts between the two ends of an edge."""
    return " → " if network._directed else " – "


def unique_labels(network: NetworkParts) -> list[Any]:
    """Return the labels with a suffix on each repeat, for wherever a label must name one node."""
    return labels.unique_labels(network._nodes.values("label"))


def node_index(network: NetworkParts) -> labels.NodeIndex:
    """Return the index from `unique_labels` to the numbers of the nodes."""
    return labels.NodeIndex(unique_labels(network))


def has_edge(network: NetworkParts) -> NDArray[np.bool_]:
    """Return, for each node, whether some edge ends there."""
    found = np.zeros(len(network._nodes), bool)
    for end in ends(network):
        found[end] = True
    return found


def components(network: NetworkParts, threads: int | None = None) -> Indices:
    """Return the number of each node's connected component, ignoring direction."""
    edges = dataclasses.replace(kernel_edges(network), directed=False)
    return edges.run("components", {}, threads=threads).column("component")


def with_meaning_of(network: AnyNetwork, model: NetworkParts) -> AnyNetwork:
    """Return the network with the transform and the name that another's weights have."""
    return replace(network, similarity=model._similarity, weight_name=model._weight_name)


def take_edges(network: AnyNetwork, rows: NDArray[Any]) -> AnyNetwork:
    """Return the network with all its nodes, and only the edges in these rows."""
    return replace(network, edges=network._edges.take(rows))


def onto_nodes(network: AnyNetwork, nodes: Rows, new_numbers: NDArray[Any]) -> AnyNetwork:
    """Return the network's edges on other nodes, among which its node i is `new_numbers[i]`."""
    source, target = ends(network)
    moved = {"source": new_numbers[source], "target": new_numbers[target]}
    return replace(network, nodes=nodes, edges=network._edges.replace(moved))


def take_nodes(network: AnyNetwork, inside: NDArray[np.bool_]) -> AnyNetwork:
    """Return the network with only the marked nodes, and the edges between them."""
    source, target = ends(network)
    kept = take_edges(network, np.flatnonzero(inside[source] & inside[target]))
    new_numbers = np.cumsum(inside, dtype=np.int32) - 1
    return onto_nodes(kept, network._nodes.take(np.flatnonzero(inside)), new_numbers)


def in_largest_component(network: NetworkParts, threads: int | None = None) -> NDArray[np.bool_]:
    """Return, for each node, whether it is in the component with the most nodes."""
    component = components(network, threads)
    return np.asarray(component == np.bincount(component, minlength=1).argmax())


def merged(network: AnyNetwork, combine: Combine, threads: int | None = None) -> AnyNetwork:
    """Return the network with one edge in place of each set of parallel edges."""
    require_one_of("combine", combine, get_args(Combine))
    edges = kernel_edges(network, ordinal=combine in ("min", "max"))
    result = edges.run("merge", {"combine": combine}, threads=threads, locate=edge_locator(network))
    rows = network._edges.take(result.column("row"))
    if combine in ("sum", "mean"):
        rows = rows.replace({"weight": result.column("weight")})
    return replace(network, edges=rows, weighted=network._weighted or combine == "sum")


def with_reverse_arcs(network: AnyNetwork, two_way: NDArray[np.bool_]) -> AnyNetwork:
    """Return a directed network in which each edge marked as `two_way` also leads back."""
    source, target = ends(network)
    doubled = np.flatnonzero(two_way & (source != target))
    rows = network._edges.take(np.append(np.arange(len(source)), doubled))
    new_ends = {
        "source": np.append(source, target[doubled]),
        "target": np.append(target, source[doubled]),
    }
    return replace(network, edges=rows.replace(new_ends), directed=True)
