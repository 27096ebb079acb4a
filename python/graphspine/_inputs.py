"""The `graph` argument: an object in memory or a file."""

from __future__ import annotations

import os
from typing import Any, Unpack

from ._options import GraphOptions, Options, takes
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


@takes(GraphOptions)
def as_network(graph: Any, **options: Unpack[GraphOptions]) -> Network:
    """Convert any graph that graphspine takes to a `Network`, with its attributes.

    Examples
    --------
    >>> import networkx as nx
    >>> as_network(nx.les_miserables_graph())
    <Network: 77 nodes, 254 edges, undirected>
    """
    return open_graph(graph, Options(**options)).network()
