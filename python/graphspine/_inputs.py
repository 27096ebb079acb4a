"""The `graph` argument: an object in memory or a file."""

from __future__ import annotations

import dataclasses
import os
from typing import Any, Unpack, cast

import numpy as np

from ._options import GraphOptions, Options, Similarity, takes
from .adapters import adapt
from .adapters.base import Adapter
from .network import Network


class Answer:
    """A result that stands for its `network` wherever a graph is wanted."""

    network: Network


def open_graph(graph: Any, options: Options) -> Adapter:
    """The adapter for anything that the public functions take as a graph."""
    if isinstance(graph, str | os.PathLike):
        from .formats import read_for

        graph, options = read_for(graph, options)
    if isinstance(graph, Answer):
        graph = graph.network
    return adapt(graph, options)


def open_distances(graph: Any, options: Options) -> Adapter:
    """`open_graph` for work on distances. It warns if the weights seem to be similarities."""
    adapter = open_graph(graph, options)
    adapter.warn_if_similarities()
    return adapter


def open_like(graph: Any, model: Network, options: Options) -> Network:
    """A part of `model`, such as its backbone, as a `Network` with the same direction.

    Pruning can leave a directed matrix symmetric, so that by itself it reads as undirected.
    """
    if options.directed is None and hasattr(graph, "shape"):
        # A matrix or a table has no direction of its own.
        options = dataclasses.replace(options, directed=model.directed)
    network = open_graph(graph, options).network()
    if model.directed and not network.directed:
        return network._both_ways(np.ones(network.number_of_edges(), bool))
    return network


def open_as_remembered(graph: Any, options: Options) -> tuple[Network, Options]:
    """A graph as a `Network`, and options that follow its transform unless they name one."""
    adapter = open_graph(graph, options)
    if (transform := adapter.meaning()) is None:
        adapter.warn_if_similarities()
    similarity = cast(Similarity, transform or False)
    return adapter.described(), dataclasses.replace(options, similarity=similarity)


@takes(GraphOptions)
def as_network(graph: Any, **options: Unpack[GraphOptions]) -> Network:
    """Convert any graph that graphspine takes to a `Network`, with its attributes.

    Examples
    --------
    >>> import networkx as nx
    >>> as_network(nx.les_miserables_graph())
    <Network: 77 nodes, 254 edges, undirected>
    """
    return open_graph(graph, Options(**options)).described()
