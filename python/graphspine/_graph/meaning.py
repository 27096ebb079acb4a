"""Signs that weights are similarities, though nobody has said so."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from .edges import Edges, Floats

_SIMILAR = re.compile(
    r"similar|correl|strength|affinit|freq|occurr|citation|coauthor|cosine|jaccard|pearson"
    r"|spearman|kendall|tanimoto|overlap|covarian|combined ?score|closeness|relatedness"
    r"|\b(counts?|sims?|corr?|rho|cooc|dice|n?pmi|shared)\b"
)
_DISTANT = re.compile(r"dist|dissim|diverg|length|cost|\b(hops?|steps?|inverse|inv|minus)\b")
_CORRELATED = re.compile(r"correl|pearson|spearman|kendall|\b(corr?|rho)\b")

# np.corrcoef leaves some of its diagonal just below 1, and some other cells just above.
_SLACK = 1 + 1e-6


class Evidence(NamedTuple):
    """Why the weights look like similarities, and the transform that would suit them."""

    reason: str
    transform: str

    def warning(self) -> str:
        """The warning for taking these weights as distances."""
        value = "True" if self.transform == "inverse" else f'"{self.transform}"'
        return (
            f"{self.reason}, but they are taken as distances, so the weakest links count as the "
            f"closest. If larger means closer, pass similarity={value}; if they are distances, "
            "pass similarity=False."
        )


def from_transform(transform: str | None) -> Evidence | None:
    """The evidence in a graph that graphspine built or pruned as similarities."""
    if transform is None:
        return None
    return Evidence("This graph's weights are known to be similarities", transform)


def from_name(name: Hashable | None, weights: Floats) -> Evidence | None:
    """The evidence in the name of a column or attribute, such as `count` or `cosineSim`."""
    if name is None or name == "weight":
        return None
    words = _words(name)
    if not _SIMILAR.search(words) or _DISTANT.search(words):
        return None
    reason = f"The weights are named {name!r}, which suggests similarities"
    return Evidence(
        reason, _suitable_transform(weights, correlations=bool(_CORRELATED.search(words)))
    )


def names_distances(name: str | None) -> bool:
    """Whether weights of this name are distances, such as `length` or `cost`."""
    return name is not None and _DISTANT.search(_words(name)) is not None


def _words(name: Hashable) -> str:
    """A name as lower-case words: `cosineSim_2` is "cosine sim"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_\d]+", " ", str(name)).casefold()


def from_diagonal(cells: Floats) -> Evidence | None:
    """The evidence in a dense matrix: each item is closest to itself, at a positive value."""
    diagonal = cells.diagonal()
    # In nearly every matrix of distances the diagonal is 0, or the first row has a greater cell.
    if not np.count_nonzero(diagonal) or max(cells[0].tolist()) > max(diagonal.tolist()) * _SLACK:
        return None
    return _from_own_weights(cells, diagonal[:, None], diagonal)


def from_loops(edges: Edges) -> Evidence | None:
    """The evidence in edges that were made from a matrix, whose diagonal became loops."""
    # If every node has a loop, the edges of the first row of the matrix already hold one.
    first_rows = slice(edges.nodes + 1)
    if not (edges.source[first_rows] == edges.target[first_rows]).any():
        return None
    loops = edges.source == edges.target
    own = np.zeros(edges.nodes)
    own[edges.source[loops]] = edges.weight[loops]
    if not (own[edges.source[first_rows]].all() and own[edges.target[first_rows]].all()):
        return None
    # A matrix gives each node one loop. A few loops among fewer links prove nothing.
    if np.count_nonzero(own) != loops.sum() or min(loops.sum(), (~loops).sum()) < 3:
        return None
    return _from_own_weights(edges.weight, own[edges.source], own[edges.target])


def _from_own_weights(weights: Floats, own: Floats, others: Floats) -> Evidence | None:
    """Compare each weight with those that its two ends have with themselves."""
    linked = np.nan_to_num(weights) != 0
    # Distances are sometimes given an infinite diagonal, to keep it out of a minimum.
    if np.isinf(own).any() or (linked & ~(own > 0)).any() or not (linked & (weights < own)).any():
        return None
    with np.errstate(all="ignore"):
        tops_its_row = not (weights > own * _SLACK).any()
        like_covariance = not (weights > np.sqrt(own) * np.sqrt(others) * _SLACK).any()
    if not tops_its_row and not like_covariance:
        return None
    unit_diagonal = bool(np.nanmax(abs(own[own > 0] - 1)) <= _SLACK - 1)
    return Evidence(
        "The weights are greatest on the diagonal, as similarities are",
        _suitable_transform(weights, correlations=unit_diagonal),
    )


def _suitable_transform(weights: Any, *, correlations: bool) -> str:
    """The transform to suggest for these similarities, which may be known to be correlations."""
    if correlations and not (abs(weights) > _SLACK).any():
        return "correlation"
    return "reflect" if (weights < 0).any() else "inverse"
