"""UCINET's DL: matrices, edge lists and node lists, of one mode or two (Borgatti et al. 2002)."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

from ..._core.limits import require_memory
from ..._core.messages import quoted_list
from ..._graph import parts
from ..._graph.labels import unique_labels
from ..._graph.rows import Rows
from ..._messages import Phrase
from ...errors import InputError
from ...network import Network
from ..source import Source
from ..text import TEXT
from ..two_mode import two_mode_network
from .data import Relation, read_lists, read_matrices
from .header import read_header

# The word DL, and enough of a header to tell it from an edge list with a node of that name.
OPENING = (
    rb"(?i)\s*+dl[\s,]+"
    rb"(n[rcm]?[\s=]+\d+[\s,]+[a-z]+\s*[=:\s]\s*\S|n[rcm]?\s*=|format\s*=|labels\b)"
)


def read_dl(source: Source) -> Network:
    """Return the network. Several matrices or lists become the edge attribute `relation`."""
    require_memory("reading this file", 60 * len(source.utf8))
    header = read_header(source)
    source.inferred["layout"] = header.layout
    read_data = read_lists if "list" in header.layout else read_matrices
    found = list(read_data(header, source))
    numbers_of_unnamed = range(len(header.relations) + 1, len(found) + 1)
    names = unique_labels([*header.relations, *map(str, numbers_of_unnamed)])
    chosen = _chosen(names[: len(found)], source)
    relations = [found[i] for i in chosen]
    counts = [len(relation.source) for relation in relations]
    edges = _concatenated(relations)
    if header.is_one_mode:
        network = Network(Rows.of({"label": header.rows.all_labels()}), Rows.of(edges))
    else:
        network = two_mode_network(
            header.rows.all_labels(), header.columns.all_labels(), *edges.values()
        )
    if len(found) > 1:
        column = pa.array(names, TEXT).take(np.repeat(chosen, counts))
        edge_rows = parts.edge_rows(network).replace({"relation": column})
        network = parts.replace(network, edges=edge_rows)
    if header.is_one_mode and any(relation.directed for relation in relations):
        two_way = np.repeat([not relation.directed for relation in relations], counts)
        return parts.with_reverse_arcs(network, two_way)
    return network


def _concatenated(relations: list[Relation]) -> dict[str, Any]:
    """The edges of all the relations. Beside one with weights, one without has weight 1."""
    edges = {
        "source": np.concatenate([relation.source for relation in relations]),
        "target": np.concatenate([relation.target for relation in relations]),
    }
    if any(relation.weight is not None for relation in relations):
        weights = [
            np.ones(len(relation.source), int) if relation.weight is None else relation.weight
            for relation in relations
        ]
        edges["weight"] = np.concatenate(weights)
    return edges


def _chosen(names: list[str], source: Source) -> list[int]:
    """The matrices that `relation=` asks for, by name or by number from 1."""
    asked = source.options.relation
    if asked is None:
        return list(range(len(names)))
    chosen = []
    for choice in [asked] if isinstance(asked, int | str) else asked:
        found = [i for i, name in enumerate(names) if choice in (name, i + 1)]
        if not found:
            raise InputError(f"there is no relation {choice!r}; the file has {quoted_list(names)}")
        chosen += found
    if not chosen:
        raise InputError(Phrase("{relation} names no relation"))
    return sorted(set(chosen))
