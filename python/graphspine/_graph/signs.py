"""Signs of what weights mean, where nobody has said so: their name, and a matrix's diagonal."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .edges import Edges, Floats
from .meaning import UNKNOWN, Meaning

_SIMILAR = re.compile(
    r"similar|correl|strength|affinit|freq|occurr|citation|coauthor|cosine|jaccard|pearson"
    r"|spearman|kendall|tanimoto|overlap|covarian|combined ?score|closeness|relatedness"
    r"|\b(counts?|sims?|corr?|rho|cooc|dice|n?pmi|shared)\b"
)
_DISTANT = re.compile(r"dist|dissim|diverg|length|cost|\b(hops?|steps?|inverse|inv|minus)\b")
_CORRELATED = re.compile(r"correl|pearson|spearman|kendall|\b(corr?|rho)\b")

# np.corrcoef leaves some of its diagonal just below 1, and some other cells just above.
_SLACK = 1 + 1e-6

_COMPARED_ROWS = 32
_ALIKE = 0.1  # rows are alike if they differ by at most this share of their greatest cell


def from_name(meaning: Meaning, weights: Floats) -> Meaning:
    """An unknown meaning with what its name suggests, as `count` and `travelCost` do."""
    if meaning.similarity is not None or meaning.column is None:
        return meaning
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_\d]+", " ", meaning.column).casefold()
    if _DISTANT.search(words):
        return Meaning(False, "name", meaning.column)
    if _SIMILAR.search(words):
        transform = _suitable_transform(weights, correlations=bool(_CORRELATED.search(words)))
        return Meaning(transform, "name", meaning.column)
    return meaning


def from_empty_diagonal(cells: Floats) -> Meaning:
    """The sign of distances in a dense matrix: 0 from each item to itself, and seldom elsewhere."""
    size = len(cells)
    if size < 3 or np.count_nonzero(cells.diagonal()):
        return UNKNOWN
    zeros = size * (size - 1) - np.count_nonzero(cells)
    if 4 * zeros >= size * (size - 1) and not zeros_join_like_rows(cells):
        return UNKNOWN
    return Meaning(False, "diagonal") if cells.max(initial=0, where=cells == cells) > 0 else UNKNOWN


def zeros_join_like_rows(cells: Floats) -> bool:
    """Whether the zeros off the diagonal join nodes whose rows are alike, as distances of 0 do."""
    rows = np.arange(0, len(cells), len(cells) // _COMPARED_ROWS + 1)
    is_zero = cells[rows] == 0
    is_zero[np.arange(len(rows)), rows] = False
    # Each row has several partners, since one may be alike by chance, as two leaves of a hub are.
    positions, others = np.nonzero(is_zero)
    step = len(others) // (4 * _COMPARED_ROWS) + 1
    pairs = cells[np.array([rows[positions[::step]], others[::step]])] / 2  # halves cannot overflow
    first, second = np.where(np.isfinite(pairs).all(axis=0), pairs, 0)
    gaps, greatest = abs(first - second).max(axis=1, initial=0), abs(first).max(axis=1, initial=0)
    return bool(4 * (gaps < _ALIKE * greatest).sum() > 3 * len(gaps))


def from_diagonal(cells: Floats) -> Meaning:
    """The sign of similarities in a dense matrix: each item's greatest cell is its own."""
    diagonal = cells.diagonal()
    # In nearly every matrix of distances the diagonal is 0, or the first row has a greater cell.
    if not np.count_nonzero(diagonal) or max(cells[0].tolist()) > max(diagonal.tolist()) * _SLACK:
        return UNKNOWN
    return _from_own_weights(cells, diagonal[:, None], diagonal)


def from_loops(edges: Edges) -> Meaning:
    """The sign of similarities in the edges of a matrix, whose diagonal became loops."""
    # If every node has a loop, the edges of the first row of the matrix already hold one.
    first_rows = slice(edges.nodes + 1)
    if not (edges.source[first_rows] == edges.target[first_rows]).any():
        return UNKNOWN
    loops = edges.source == edges.target
    own = np.zeros(edges.nodes)
    own[edges.source[loops]] = edges.weight[loops]
    if not (own[edges.source[first_rows]].all() and own[edges.target[first_rows]].all()):
        return UNKNOWN
    # A matrix gives each node one loop. A few loops among fewer links prove nothing.
    if np.count_nonzero(own) != loops.sum() or min(loops.sum(), (~loops).sum()) < 3:
        return UNKNOWN
    return _from_own_weights(edges.weight, own[edges.source], own[edges.target])


def _from_own_weights(weights: Floats, own: Floats, others: Floats) -> Meaning:
    """Compare each weight with those that its two ends have with themselves."""
    linked = np.nan_to_num(weights) != 0
    # Distances are sometimes given an infinite diagonal, to keep it out of a minimum.
    if np.isinf(own).any() or (linked & ~(own > 0)).any() or not (linked & (weights < own)).any():
        return UNKNOWN
    with np.errstate(all="ignore"):
        tops_its_row = not (weights > own * _SLACK).any()
        like_covariance = not (weights > np.sqrt(own) * np.sqrt(others) * _SLACK).any()
    if not tops_its_row and not like_covariance:
        return UNKNOWN
    unit_diagonal = bool(np.nanmax(abs(own[own > 0] - 1)) <= _SLACK - 1)
    return Meaning(_suitable_transform(weights, correlations=unit_diagonal), "diagonal")


def _suitable_transform(weights: Any, *, correlations: bool) -> str:
    """The transform to suggest for these similarities, which may be known to be correlations."""
    if correlations and not (abs(weights) > _SLACK).any():
        return "correlation"
    return "reflect" if (weights < 0).any() else "inverse"
