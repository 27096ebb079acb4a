"""Where each kind of graph keeps its notes.

They are one string under one name, in the place that the library has for facts about a whole graph,
so its own copies, pickles and writers take them along. Arrays and Polars frames have no such place.
"""

from __future__ import annotations

import collections
import contextlib
import json
import weakref
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa

from .notes import Note, as_text, from_text

KEY = "graphspine"
ARROW_KEY = b"graphspine.note"

Graph = TypeVar("Graph")

# The notes of the objects that have no place for them, by identity, for as long as those live.
_by_identity: dict[int, Mapping[str, Note]] = {}
# The latest of those, with their objects' shapes. A copy can be known only by its content.
_latest: collections.deque[tuple[object, Mapping[str, Note]]] = collections.deque(maxlen=32)
_LEAST_TELLING_EDGES = 4  # fewer may well be equal by chance


def _facts(graph: Any) -> Any:
    """The mapping in which a graph holds facts about itself, or None."""
    if isinstance(graph, np.ndarray):
        return None
    if hasattr(graph, "iloc"):  # pandas
        return graph.attrs
    if hasattr(graph, "adjacency"):  # NetworkX
        return graph.graph
    if hasattr(graph, "ecount"):  # igraph, which is that mapping itself
        return graph
    return vars(graph) if hasattr(graph, "coordinates") else None  # Orange


def notes_in(graph: Any) -> Mapping[str, Note]:
    """Return a graph's notes, by the columns that they speak of."""
    if type(graph) is np.ndarray:  # decided first, since a small one is pruned in microseconds
        return _by_identity.get(id(graph), {})
    with contextlib.suppress(KeyError, ValueError, TypeError):
        if isinstance(graph, pa.Table | pa.RecordBatch):
            metadata = graph.schema.metadata or {}
            return from_text(metadata.get(ARROW_KEY) or _pandas_attrs(metadata)[KEY])
        if (facts := _facts(graph)) is not None:
            return from_text(facts[KEY])
    return _by_identity.get(id(graph), {})


def _pandas_attrs(metadata: Mapping[bytes, bytes]) -> Any:
    """The `attrs` of the frame that a table was made from, by pandas or by Arrow."""
    if b"PANDAS_ATTRS" in metadata:
        return json.loads(metadata[b"PANDAS_ATTRS"])
    return json.loads(metadata[b"pandas"])["attributes"]


def with_notes(graph: Graph, notes: Mapping[str, Note]) -> Graph:
    """Give a graph that has just been made these notes, in place of any that it took over."""
    if isinstance(graph, pa.Table | pa.RecordBatch):
        metadata = dict(graph.schema.metadata or {})
        if notes or notes_in(graph):
            metadata[ARROW_KEY] = as_text(notes).encode()
        noted: Graph = graph.replace_schema_metadata(metadata or None)
        return noted
    facts = _facts(graph)
    if facts is not None and notes:
        facts[KEY] = as_text(notes)
    elif facts is not None:
        with contextlib.suppress(KeyError):
            del facts[KEY]
    elif notes:
        weakref.finalize(graph, _by_identity.pop, id(graph), None).atexit = False
        _by_identity[id(graph)] = notes
    is_telling = notes and all(note.edges >= _LEAST_TELLING_EDGES for note in notes.values())
    if is_telling and _copies_lose_notes(graph):
        _latest.append((getattr(graph, "shape", None), notes))
    return graph


def _copies_lose_notes(graph: Any) -> bool:
    if hasattr(graph, "iloc"):  # Importing Orange replaces the method that copies `attrs`.
        return not graph.__finalize__.__module__.startswith("pandas.")
    return not isinstance(graph, pa.Table | pa.RecordBatch) and _facts(graph) is None


def notes_of_lookalikes(graph: Any, column: str) -> list[Note]:
    """Return the notes of the latest results of which this graph may be a copy, the last first."""
    if not _latest or not _copies_lose_notes(graph):
        return []
    shape = getattr(graph, "shape", None)
    return [notes[column] for own, notes in list(_latest)[::-1] if own == shape and column in notes]
