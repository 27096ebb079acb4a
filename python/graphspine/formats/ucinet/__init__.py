"""UCINET's DL: matrices, edge lists and node lists, of one mode or two (Borgatti et al. 2002)."""

from __future__ import annotations

import numpy as np
import pyarrow as pa

from ..._core.limits import require_memory
from ..._core.messages import quoted_list
from ..._graph import parts
from ..._graph.labels import unique_labels
from ..._graph.rows import Rows
from ...errors import InputError
from ...network import Network
from ..source import Source
from ..text import TEXT
from ..two_mode import two_mode_network
from .data import read_lists, read_matrices
from .header import read_header

# The word DL, and enough of a header to tell it from an edge list with a node of that name.
OPENING = (
    rb"(?i)\s*+dl[\s,]+"
    rb"(n[rcm]?[\s=]+\d+[\s,]+[a-z]+\s*[=:\s]\s*\S|n[rcm]?\s*=|format\s*=|labels\b)"
)


def read_dl(source: Source) -> Network:
    """The network. Several matrices become the edge attribute `relation`."""
    require_memory("reading this file", 60 * len(source.utf8))
    header = read_header(source)
    source.inferred["layout"] = header.layout
    found = list((read_lists if "list" in header.layout else read_matrices)(header, source))
    names = unique_labels(
        [*header.relations, *map(str, range(len(header.relations) + 1, len(found) + 1))]
    )
    chosen = _chosen(names[: len(found)], source)
    relations = [found[i] for i in chosen]
    counts = [len(part.source) for part in relations]
    edges = {
        end: np.concatenate([getattr(p, end) for p in relations]) for end in ("source", "target")
    }
    if any(part.weight is not None for part in relations):
        weights = [np.ones(len(p.source), int) if p.weight is None else p.weight for p in relations]
        edges["weight"] = np.concatenate(weights)
    if header.rows is header.columns:
        network = Network(Rows.of({"label": header.rows.all_labels()}), Rows.of(edges))
    else:
        network = two_mode_network(
            header.rows.all_labels(), header.columns.all_labels(), *edges.values()
        )
    if len(found) > 1:
        relation = pa.array(names, TEXT).take(np.repeat(chosen, counts))
        network = parts.replace(
            network, edges=parts.edge_rows(network).replace({"relation": relation})
        )
    if header.rows is header.columns and any(part.directed for part in relations):
        return parts.with_reverse_arcs(
            network, np.repeat([not part.directed for part in relations], counts)
        )
    return network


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
        raise InputError("relation= names no relation")
    return sorted(set(chosen))
