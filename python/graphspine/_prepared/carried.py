"""The meaning that a graph brings along: in itself, in a note, or in signs."""

from __future__ import annotations

import dataclasses

from .._graph import parts, signs
from .._graph.meaning import UNKNOWN, Meaning, Needs
from .._graph.note_places import notes_in, notes_of_lookalikes
from ..adapters.base import Adapter
from ..adapters.matrices import ArrayAdapter
from ..adapters.tables import TableAdapter
from ..network import Network
from ..points import Points


def carried_meaning(adapter: Adapter) -> Meaning:
    """Return what a graph itself says of the weights that were chosen."""
    own = adapter.own_meaning()
    if not adapter.weighted or isinstance(adapter.given, Network | Points):
        return own
    column = str(adapter.weight_name)
    notes = notes_in(adapter.given)
    if note := notes.get(column):
        noted = note.meaning_for(adapter.edges, adapter.labels_of)
        return own if noted is None or noted.similarity is None else noted
    for name, note in notes.items():  # A table's column may have been renamed.
        if isinstance(adapter, TableAdapter) and name not in map(str, adapter.attribute_names):
            noted = note.meaning_for(adapter.edges, adapter.labels_of)
            if noted is not None and noted.is_settled:
                return dataclasses.replace(noted, column=own.column)
    for note in notes_of_lookalikes(adapter.given, column):
        if note.meaning.is_settled and note.describes_copy(adapter.edges, adapter.labels_of):
            return dataclasses.replace(note.meaning, evidence="copy")
    return own


def with_signs(meaning: Meaning, adapter: Adapter, needs: Needs) -> Meaning:
    """Return a meaning that is unknown with any sign that goes against the default of some work."""
    if meaning.similarity is not None or needs == "nothing" or not adapter.weighted:
        return meaning
    if isinstance(adapter, ArrayAdapter):
        look = signs.from_diagonal if needs == "distances" else signs.from_empty_diagonal
        return look(adapter.matrix.floats)
    named = signs.from_name(meaning, adapter.edges.weight)
    if named.similarity or needs != "distances":
        return named
    by_loops = signs.from_loops(adapter.edges)
    return named if by_loops == UNKNOWN else dataclasses.replace(by_loops, column=meaning.column)


def network_with_meaning(adapter: Adapter) -> Network:
    """Return a graph as a `Network` that means the same."""
    network, meaning = adapter.network(), carried_meaning(adapter)
    return network if meaning == UNKNOWN else parts.with_meaning(network, meaning)
