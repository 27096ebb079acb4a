"""Warnings about a graph that can be used, but may not mean what its owner thinks."""

from __future__ import annotations

from .._core.messages import quoted_list
from ..errors import warn
from .base import MANY_TIES, Adapter

_REPEATS_SAMPLE, _MANY_REPEATS = 2000, 0.1


def warn_if_similarities(adapter: Adapter) -> None:
    """Warn if weights that are about to be taken as distances look like similarities.

    It also warns if a matrix that was pruned as undirected is now being read as directed.
    """
    unsaid = adapter.options.similarity is None
    if unsaid and adapter.weighted and (evidence := adapter.evidence()):
        warn(evidence.warning())
    if adapter.regained_direction():
        warn(
            "This matrix was pruned with directed=False, but is now read as directed, since "
            "it is not symmetric. Pass directed=False again, or directed=True to confirm."
        )


def warn_if_unweighted(adapter: Adapter) -> None:
    """Warn if pruning is futile, because there are no weights or all are the same."""
    if not adapter.weighted and len(adapter.edges):
        warn(
            "The edges have no weights, so each counts as 1 and nothing can be pruned."
            f"{_suggest_attributes(adapter)} To weight edges by shared neighbours, use "
            "gs.weighting.jaccard."
        )
    elif adapter.weighted and (weight := adapter.constant_weight()) is not None:
        warn(
            f"Every edge has the weight {weight:g}, so nothing can be pruned. Give the edges "
            'their distances (in scikit-learn, mode="distance"), or weight them by shared '
            "neighbours with gs.weighting.jaccard."
        )


def warn_if_weights_overlooked(adapter: Adapter) -> None:
    """Warn if there are no weights, but other attributes that may have been meant as such."""
    if not adapter.weighted and (suggestion := _suggest_attributes(adapter)):
        warn(
            f"The edges have no weights, so each counts as 1.{suggestion} "
            "To confirm, pass weight=None."
        )


def warn_if_arcs(adapter: Adapter, sample: int) -> None:
    """Warn if an edge list that was taken as undirected looks directed.

    `sample` limits how many of its edges are looked at.
    """
    threads = adapter.options.threads
    if rows := adapter.edges.run("unequal_reverse", {"sample": sample}, threads=threads).report:
        warn(
            f"{adapter.locate(rows[0])} and {adapter.locate(rows[1])} join the same nodes in "
            "opposite directions with different weights, and are taken as parallel undirected "
            "edges. Pass directed=True if they are arcs, or directed=False to confirm."
        )


def warn_if_repeated(adapter: Adapter) -> None:
    """Warn if many pairs are listed more than once, which a statistical model takes literally."""
    if len(adapter.edges) <= MANY_TIES:
        return
    params, threads = {"sample": _REPEATS_SAMPLE}, adapter.options.threads
    repeats = adapter.edges.run("repeats", params, threads=threads).report
    if repeats["share"] >= _MANY_REPEATS:
        first, second = map(adapter.locate, repeats["rows"])
        warn(
            f"About {repeats['share']:.0%} of the edges repeat a pair, as {first} and {second} "
            "do. Each is tested alone, and counts towards its ends' degrees. To test pairs, first "
            'merge them with to_undirected("sum"), or with to_undirected("max") if each is only '
            "listed both ways; for arcs, pass directed=True."
        )


def _suggest_attributes(adapter: Adapter) -> str:
    if adapter.options.weight is None or not adapter.attribute_names:
        return ""
    return f" Name an attribute with weight= ({quoted_list(adapter.attribute_names)})."
