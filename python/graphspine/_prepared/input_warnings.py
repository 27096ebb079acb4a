"""Warnings about a graph that can be used, but may not mean what its owner thinks."""

from __future__ import annotations

import math

import numpy as np

from .._core.messages import quoted_list
from .._graph.meaning import Needs
from .._graph.note_places import notes_in
from .._messages import Phrase
from ..adapters.base import Adapter
from ..adapters.matrices import ArrayAdapter, MatrixAdapter
from ..adapters.points import PointsAdapter
from ..adapters.tables import TableAdapter
from ..errors import warn

# A small example may have only ties. More edges than this with one weight have no real weights.
_MANY_TIES = 25
_CELLS_SAMPLE = 32  # so many cells nearly always show that not all are equal
_REPEATS_SAMPLE, _MANY_REPEATS = 2000, 0.1
_DIRECTION_SAMPLE = 20_000  # looking at every pair of a large table takes longer than pruning it

NO_WEIGHTS = "The edges have no weights, so each counts as 1 and nothing can be pruned."


def warn_about_direction(adapter: Adapter, needs: Needs) -> None:
    """Warn of a table or a matrix whose direction, which is not said, may be taken wrongly."""
    if adapter.options.directed is not None:
        return
    if isinstance(adapter, TableAdapter) and adapter.weighted:
        warn_if_arcs(adapter, _DIRECTION_SAMPLE)
    elif (
        isinstance(adapter, MatrixAdapter)
        and needs != "nothing"
        and _was_pruned_as_undirected(adapter)
    ):
        warn(
            Phrase(
                "This matrix was pruned with {directed=False}, but is now read as directed, since "
                "it is not symmetric."
            ),
            "{pass} {directed=False} again, or {directed=True} to confirm",
        )


def _was_pruned_as_undirected(matrix: MatrixAdapter) -> bool:
    note = notes_in(matrix.given).get("weight")
    if note is None or not note.undirected or matrix.is_mirrored():
        return False
    return note.meaning_for(matrix.edges, matrix.labels_of) is not None


def loses_direction(matrix: MatrixAdapter) -> bool:
    """Whether an undirected result would be read as directed. It warns, unless it is a triangle."""
    if matrix.options.directed is not False or matrix.is_mirrored():
        return False
    source, target = matrix.edges.source, matrix.edges.target
    # In a triangle, one cell stands for both directions, and so it does in the result.
    if (source < target).any() and (source > target).any():
        warn(
            "This matrix is not symmetric, and so neither is the result: passed on, it would be "
            "read as directed.",
            "{pass} {directed=False} again",
            "or convert first with {python=gs.as_network}(matrix, directed=False), which gives an "
            "undirected result",
        )
    return True


def warn_if_arcs(adapter: Adapter, sample: int) -> None:
    """Warn if an edge list that was taken as undirected looks directed.

    `sample` limits how many of its edges are looked at.
    """
    threads = adapter.options.threads
    if rows := adapter.edges.run("unequal_reverse", {"sample": sample}, threads=threads).report:
        warn(
            f"{adapter.locate(rows[0])} and {adapter.locate(rows[1])} join the same nodes in "
            "opposite directions with different weights, and are taken as parallel undirected "
            "edges.",
            "{pass} {directed=True} if they are arcs, or {directed=False} to confirm",
        )


def warn_if_unweighted(adapter: Adapter) -> None:
    """Warn if pruning is futile, because there are no weights or all are the same."""
    if not adapter.weighted and len(adapter.edges):
        warn(
            NO_WEIGHTS,
            *suggest_attributes(adapter),
            "to weight edges by shared neighbours, use {weighting=jaccard}",
        )
    elif adapter.weighted and (weight := constant_weight(adapter)) is not None:
        warn(
            f"Every edge has the weight {weight:g}, so nothing can be pruned.",
            'give the edges their distances (in scikit-learn, mode="distance")',
            "or weight them by shared neighbours with {weighting=jaccard}",
        )


def warn_if_weights_overlooked(adapter: Adapter) -> None:
    """Warn if there are no weights, but other attributes that may have been meant as such."""
    if suggestions := suggest_attributes(adapter):
        warn(
            "The edges have no weights, so each counts as 1.",
            *suggestions,
            "to confirm, {pass} {weight=None}",
        )


def suggest_attributes(adapter: Adapter) -> list[Phrase]:
    """The remedy for a graph without weights, if it has attributes that could be them."""
    if adapter.weighted or adapter.options.weight is None or not adapter.attribute_names:
        return []
    return [Phrase("name an attribute with {weight} ({})", quoted_list(adapter.attribute_names))]


def warn_if_repeated(adapter: Adapter) -> None:
    """Warn if many pairs are listed more than once, which a statistical model takes literally."""
    if len(adapter.edges) <= _MANY_TIES:
        return
    params, threads = {"sample": _REPEATS_SAMPLE}, adapter.options.threads
    repeats = adapter.edges.run("repeats", params, threads=threads).report
    if repeats["share"] >= _MANY_REPEATS:
        first, second = map(adapter.locate, repeats["rows"])
        warn(
            f"About {repeats['share']:.0%} of the edges repeat a pair, as {first} and {second} "
            "do. Each is tested alone, and counts towards its ends' degrees.",
            "to test pairs, first merge them with {combine=sum}, or with {combine=max} if each is "
            "only listed both ways",
            "for arcs, {pass} {directed=True}",
        )


def constant_weight(adapter: Adapter) -> float | None:
    """The one weight that all edges have, so that pruning would drop nothing; or None.

    It is also None for a graph so small that its weights may be equal by chance, and for points.
    """
    if isinstance(adapter, PointsAdapter):
        return None
    if isinstance(adapter, MatrixAdapter):
        return _constant_cell(adapter)
    edges, weights = adapter.edges, adapter.edges.weight
    if len(weights) <= _MANY_TIES or (weights[:_MANY_TIES] != weights[0]).any():
        return None
    # Pruning does drop stray loops. A loop on every node is only a matrix's diagonal.
    stray_loops = 0 < (edges.source == edges.target).sum() < edges.nodes
    return float(weights[0]) if (weights == weights[0]).all() and not stray_loops else None


def _constant_cell(matrix: MatrixAdapter) -> float | None:
    """A matrix of zeros and ones is an adjacency matrix, however small it is."""
    cells = matrix.matrix.floats if isinstance(matrix, ArrayAdapter) else matrix.edges.weight
    seen = set()
    for cell in map(cells.item, range(min(cells.size, _CELLS_SAMPLE))):
        if cell and math.isfinite(cell):
            seen.add(cell)
        if len(seen) > 1:
            return None
    if isinstance(matrix, ArrayAdapter):  # its edges need not be listed
        is_link = np.isfinite(cells) & ((cells != 0) | (matrix.options.zeros == "link"))
        np.fill_diagonal(is_link, False)
        weights = cells[is_link]
    else:
        weights = np.tile(cells[matrix.edges.source != matrix.edges.target], 1 + matrix.mirrored)
    if not len(weights) or not (weights == weights[0]).all():
        return None
    ties_by_chance = 2 if weights[0] == 1 else _MANY_TIES
    return float(weights[0]) if len(weights) // 2 > ties_by_chance else None
