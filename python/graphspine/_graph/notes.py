"""A note of what weights mean, for a graph that others may change.

A note must stop counting once the weights are others, yet survive a copy, a reordering or the loss
of some edges. So it holds the range of the weights, and a sample of witnesses: edges, each as a
digest of its ends' labels and of its weight. `note_places` keeps notes inside graphs.
"""

from __future__ import annotations

import base64
import dataclasses
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from .._core.checks import require_one_of
from .._core.options import SIMILARITIES, Zeros
from .edges import Edges, Floats, Indices
from .meaning import Evidence, Meaning

# Gives the labels of the nodes with these numbers.
Labels = Callable[[Indices], Sequence[Any]]
Digests = NDArray[np.uint64]

MOST_WITNESSES = 256
_WEIGHT_BITS = np.uint64(24)  # of a witness's 64; the others stand for its ends
_WEIGHT_MASK = np.uint64(2**24 - 1)
_SCRAMBLER = np.uint64(0x9E3779B97F4A7C15)
_GREATEST = float(np.finfo(np.float32).max)


@dataclasses.dataclass(frozen=True)
class Note:
    """A meaning, and what tells whether a graph still has the weights that it speaks of.

    Attributes
    ----------
    edges, directed, extremes
        The number of edges, whether they were arcs, and their least and greatest weight.
    witnesses
        Of evenly spaced edges.
    zeros, undirected
        For a matrix: what its zeros are, and that it was pruned as undirected though asymmetric.
    """

    meaning: Meaning
    edges: int
    directed: bool
    extremes: tuple[float, float]
    witnesses: Digests
    zeros: Zeros = None
    undirected: bool = False

    @classmethod
    def of(
        cls, meaning: Meaning, edges: Edges, labels: Labels, most: int = MOST_WITNESSES, **more: Any
    ) -> Note:
        """Write a note on these edges, with at `most` so many witnesses."""
        sample = edges.take(_evenly_spaced(len(edges), most))
        ends = _label_digests(labels, np.concatenate([sample.source, sample.target]))
        witnesses = _pair_digests(*np.split(ends, 2)) | _weight_digests(sample.weight)
        return cls(meaning, len(edges), edges.directed, _extremes(edges.weight), witnesses, **more)

    def describes_copy(self, edges: Edges, labels: Labels) -> bool:
        """Whether a graph equals the one that it was written for.

        A symmetric matrix may be listed with an arc for each cell, or an edge for each two.
        """
        has_size = self.edges in (len(edges), 2 * len(edges), len(edges) / 2)
        is_alike = has_size and _extremes(edges.weight) == self.extremes
        return is_alike and self.meaning_for(edges, labels) == self.meaning

    def _has_same_weights(self, weights: Floats) -> bool:
        """Whether these are the weights that it was written for, in the same order."""
        if len(weights) != self.edges:
            return False
        sample = _weight_digests(weights[_evenly_spaced(self.edges, len(self.witnesses))])
        is_same = np.array_equal(sample, self.witnesses & _WEIGHT_MASK)
        return is_same and _extremes(weights) == self.extremes

    def meaning_for(self, edges: Edges, labels: Labels) -> Meaning | None:
        """What it says of a graph: its meaning, a suggestion of that, or None if it is void."""
        if self._has_same_weights(edges.weight) or not len(edges):
            return self.meaning
        low, high = _extremes(edges.weight)
        is_in_range = self.extremes[0] <= low and high <= self.extremes[1]
        agree, differ = self._testimony(edges, labels)
        if is_in_range and agree.size and not differ.size:
            return self.meaning
        # Inverting or reversing leaves at most one value as it was. Where edges are gone too, a
        # witness may have gone and left a parallel edge, so only the range can tell for sure.
        most_differ = len(np.unique(differ)) >= len(np.unique(agree))
        if most_differ and (not is_in_range or (differ.size and len(edges) == self.edges)):
            return None
        return dataclasses.replace(self.meaning, evidence="changed")

    def _testimony(self, edges: Edges, labels: Labels) -> tuple[Digests, Digests]:
        """The weights of the witnesses that the graph still has, and of those that have others."""
        nodes, position = np.unique(np.append(edges.source, edges.target), return_inverse=True)
        source, target = np.split(_label_digests(labels, nodes)[position], 2)
        forward, backward = _pair_digests(source, target), _pair_digests(target, source)
        weights = _weight_digests(edges.weight)
        agrees = np.isin(self.witnesses, np.append(forward | weights, backward | weights))
        pairs = forward if self.directed else np.append(forward, backward)
        is_present = np.isin(self.witnesses & ~_WEIGHT_MASK, pairs)
        own = self.witnesses & _WEIGHT_MASK
        return own[agrees], own[is_present & ~agrees]


def _evenly_spaced(count: int, most: int) -> NDArray[np.int64]:
    taken = min(count, most)
    return np.arange(taken) * count // max(taken, 1)


def _as_single(weights: Any) -> NDArray[np.float32]:
    """Weights in single precision, which survives what tables and text files do to last digits."""
    return np.asarray(np.clip(weights, -_GREATEST, _GREATEST), np.float32) + np.float32(0)  # no -0


def _extremes(weights: Floats) -> tuple[float, float]:
    if not len(weights):
        return 0.0, 0.0
    low, high = _as_single([np.fmin.reduce(weights), np.fmax.reduce(weights)]).tolist()
    return low, high


def _weight_digests(weights: Floats) -> Digests:
    bits = _as_single(weights).view(np.uint32).astype(np.uint64)
    return bits * _SCRAMBLER >> (np.uint64(64) - _WEIGHT_BITS)


def _label_digests(labels: Labels, nodes: Indices) -> Digests:
    """Of the labels as text, since a file gives 7 back as "7"."""
    texts = (str(label).encode(errors="replace") for label in labels(nodes))
    return np.fromiter(map(zlib.crc32, texts), np.uint64, len(nodes))


def _pair_digests(source: Digests, target: Digests) -> Digests:
    return (source * _SCRAMBLER + target) * _SCRAMBLER & ~_WEIGHT_MASK


def as_text(notes: Mapping[str, Note]) -> str:
    """Return the notes on some columns as one line of JSON."""

    def fields(note: Note) -> dict[str, Any]:
        witnesses = base64.b64encode(note.witnesses.astype("<u8").tobytes()).decode()
        own = {**vars(note.meaning), **vars(note), "witnesses": witnesses}
        return {
            name: value for name, value in own.items() if name != "meaning" and value is not None
        }

    return json.dumps({column: fields(note) for column, note in notes.items()})


def from_text(text: object) -> dict[str, Note]:
    """Return the notes in the text of `as_text`, or none if it is damaged or something else."""

    def note(fields: dict[str, Any]) -> Note:
        similarity, column = fields.get("similarity"), fields.get("column")
        require_one_of("similarity", similarity, (None, False, *SIMILARITIES))
        require_one_of("evidence", fields["evidence"], get_args(Evidence))
        require_one_of("zeros", fields.get("zeros"), (None, "link", "missing"))
        meaning = Meaning(similarity, fields["evidence"], column and str(column)).handed_on()
        low, high = map(float, fields["extremes"])
        witnesses = np.frombuffer(base64.b64decode(fields["witnesses"]), "<u8").astype(np.uint64)
        shape = int(fields["edges"]), bool(fields["directed"]), (low, high)
        return Note(meaning, *shape, witnesses, fields.get("zeros"), bool(fields.get("undirected")))

    if not isinstance(text, str | bytes):
        return {}
    try:
        return {column: note(fields) for column, fields in json.loads(text).items()}
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        return {}
