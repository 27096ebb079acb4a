"""The `graph` argument: an object in memory or a file."""

from __future__ import annotations

import dataclasses
import os
from typing import Any, TypeVar, cast

import numpy as np

from .._core.options import Options, Similarity
from .._graph import parts
from .._graph.meaning import names_distances
from ..adapters import adapt
from ..adapters.base import Adapter
from ..adapters.doubts import warn_if_repeated, warn_if_similarities, warn_if_weights_overlooked
from ..errors import InputError
from ..network import Network
from ..points import Points


class Answer:
    """A result that stands for its `network` wherever a graph is wanted."""

    network: Network


# A function that returns the kind of graph that it was given has two overloads. It returns a
# `Network` for a path, an `Answer` or `Points`, which stand for graphs, and otherwise the same
# `Graph`.
StandsForGraph = str | os.PathLike[str] | Answer | Points
Graph = TypeVar("Graph")


def open_graph(graph: Any, options: Options) -> Adapter:
    """The adapter for anything that the public functions take as a graph."""
    if isinstance(graph, str | os.PathLike):
        from ..formats import read_for  # on first use, to keep the package's import quick

        graph, options = read_for(graph, options)
    if isinstance(graph, Answer):
        graph = graph.network
    return adapt(graph, options)


def open_distances(graph: Any, options: Options) -> Adapter:
    """`open_graph` for work on distances. It warns if the weights seem to be similarities."""
    adapter = open_graph(graph, options)
    warn_if_similarities(adapter)
    return adapter


def open_distances_or_hops(graph: Any, options: Options) -> Adapter:
    """`open_distances` for work that makes sense without weights too.

    It warns if the edges have no weights, but have attributes that may have been meant as such.
    """
    adapter = open_distances(graph, options)
    warn_if_weights_overlooked(adapter)
    return adapter


def open_strengths_or_distances(graph: Any, options: Options) -> Adapter:
    """`open_graph` for work in which weights are strengths, unless known to be distances.

    The adapter's option `similarity` says which they are.
    """
    if options.similarity is not None or isinstance(graph, Points):
        return open_graph(graph, options)
    adapter = open_graph(graph, dataclasses.replace(options, similarity=True))
    by_name = False if names_distances(adapter.weight_title()) else "inverse"
    similarity = adapter.remembered_transform() or by_name
    adapter.options = dataclasses.replace(adapter.options, similarity=cast(Similarity, similarity))
    return adapter


def open_strengths(graph: Any, options: Options) -> Adapter:
    """`open_graph` for a statistical model. It refuses weights that are known to be distances."""
    adapter = open_strengths_or_distances(graph, options)
    if not adapter.options.transform:
        name = adapter.weight_title()
        is_inferred = options.similarity is None and not isinstance(graph, Points)
        doubt = f" (they are known as {name!r}; if they are strengths, pass similarity=True)"
        raise InputError(
            "a statistical model takes weights as strengths, but these are distances"
            f"{doubt if is_inferred else ''}. Give it counts or other strengths; for distances, "
            "use a Pathfinder network or the salience"
        )
    warn_if_weights_overlooked(adapter)
    warn_if_repeated(adapter)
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
        return parts.with_reverse_arcs(network, np.ones(network.number_of_edges(), bool))
    return network


def open_as_remembered(graph: Any, options: Options) -> tuple[Network, Options]:
    """A graph as a `Network`, and options that follow its transform unless they name one."""
    adapter = open_graph(graph, options)
    if (transform := adapter.transform()) is None:
        warn_if_similarities(adapter)
    similarity = cast(Similarity, transform or False)
    return adapter.described(), dataclasses.replace(options, similarity=similarity)


def open_as_strengths(graph: Any, options: Options) -> tuple[Network, Options]:
    """`open_as_remembered` for a graph that a statistical model is to test."""
    adapter = open_strengths(graph, options)
    return adapter.described(), adapter.options
