"""Statistical backbones: the edges that are stronger than chance would make them."""

from __future__ import annotations

import numbers
from typing import Any, Literal, Unpack, get_args, overload

import numpy as np

from ._arguments.graphs import Graph, StandsForGraph, open_strengths
from ._arguments.options import DistanceOptions
from ._arguments.signatures import takes
from ._core.checks import as_alpha, require_one_of
from ._core.limits import MAX_SIZE
from ._core.options import Options
from ._graph.edges import Floats, Indices
from .adapters.base import Adapter
from .adapters.strengths import edges_to_test
from .errors import InputError, warn
from .network import Network

__all__ = ["statistical_backbone"]

Model = Literal["disparity", "noise_corrected", "marginal_likelihood", "lans"]
Correction = Literal["bonferroni", "holm", "fdr"]
MODELS: tuple[str, ...] = get_args(Model)
USUAL_ALPHA = 0.05


@overload
def statistical_backbone(
    graph: StandsForGraph,
    model: Model = ...,
    alpha: float = ...,
    *,
    correction: Correction | None = ...,
    keep: float | None = ...,
    connected: bool = ...,
    **options: Unpack[DistanceOptions],
) -> Network: ...
@overload
def statistical_backbone(
    graph: Graph,
    model: Model = ...,
    alpha: float = ...,
    *,
    correction: Correction | None = ...,
    keep: float | None = ...,
    connected: bool = ...,
    **options: Unpack[DistanceOptions],
) -> Graph: ...
@takes(DistanceOptions)
def statistical_backbone(
    graph: Any,
    model: Model = "disparity",
    alpha: float = USUAL_ALPHA,
    *,
    correction: Correction | None = None,
    keep: float | None = None,
    connected: bool = False,
    **options: Unpack[DistanceOptions],
) -> Any:
    """Keep the edges that are stronger than a null model expects, as the disparity filter does.

    Here, unlike in Pathfinder pruning, weights are always strengths, such as counts: a greater one
    binds more. An edge stays if its p-value is below `alpha`. Loops and edges of weight 0 go, and
    count for nothing. In a directed graph, an edge is compared with its source's out-edges and its
    target's in-edges.

    Parameters
    ----------
    {graph}
    model : {"disparity", "noise_corrected", "marginal_likelihood", "lans"}, default "disparity"
        "disparity" keeps an edge that holds a surprising share of the strength of either end, and
        "lans" one that is among the heaviest of either end. The other two are for counts: they keep
        an edge that is heavier than the strengths of both ends predict.
    alpha : float, default 0.05
        The level of significance. A lower one keeps fewer edges.
    correction : {"bonferroni", "holm", "fdr"}, optional
        Allow for testing every edge. "fdr" is the method of Benjamini and Hochberg.
    keep : int or float, optional
        In place of `alpha`, keep this number of edges (an int), or this share of them (a float up
        to 1.0): those of least p. Of equal ones, the heavier comes first, and then the earlier.
    connected : bool, default False
        Also keep the maximum spanning forest, so that no component falls apart. It ignores
        direction.
    {options}

    Returns
    -------
    graph
        A graph of the kind given, or a `Network` for a path. It has all the nodes, the kept edges
        in their input order, the original weights and every attribute.

    Raises
    ------
    InputError
        If a weight is negative or infinite, if the weights are known to be distances, or if
        "marginal_likelihood" meets one that is not whole.

    Notes
    -----
    Cost: linear in the edges.

    Weights are tested as they are under any `similarity`, except that "abs_correlation" tests
    their sizes. `edge_scores` gives the p-values.

    References
    ----------
    Serrano, Boguñá and Vespignani (2009) for "disparity", Coscia and Neffke (2017) for
    "noise_corrected", Dianati (2016) for "marginal_likelihood", and Foti, Hughes and Rockmore
    (2011) for "lans".

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.les_miserables_graph()
    >>> statistical_backbone(graph).number_of_edges()
    9
    >>> statistical_backbone(graph, "noise_corrected", keep=100).number_of_edges()
    100
    """
    params = rule_params(model, alpha, correction, keep, connected)
    adapter = open_strengths(graph, Options.of(options))
    rows = significant_rows(adapter, params)
    if model == "noise_corrected" and (doubt := doubt_about_counts(adapter)):
        warn(doubt)
    if not len(rows) and len(adapter.edges):
        warn(_why_empty(adapter, model, alpha, correction, keep))
    return adapter.kept(rows)


def rule_params(
    model: str,
    alpha: float = USUAL_ALPHA,
    correction: str | None = None,
    keep: float | None = None,
    connected: bool = False,
) -> dict[str, object]:
    """Check the arguments of `statistical_backbone`, and return them as Go takes them."""
    require_one_of("model", model, MODELS)
    require_one_of("correction", correction, (None, *get_args(Correction)))
    require_one_of("connected", connected, (True, False))
    params: dict[str, object] = {"model": model, "connected": bool(connected)}
    if keep is None:
        return {**params, "alpha": as_alpha(alpha), "correction": correction or ""}
    if alpha != USUAL_ALPHA or correction:
        raise InputError("keep= takes the place of alpha= and correction=; give one or the other")
    if isinstance(keep, numbers.Integral) and not isinstance(keep, bool) and int(keep) >= 1:
        return {**params, "count": min(int(keep), MAX_SIZE)}
    if isinstance(keep, float | np.floating) and 0 < keep <= 1:
        return {**params, "share": float(keep)}
    raise InputError(
        f"keep= must be a number of edges, such as 100, or a share, such as 0.1; not {keep!r}"
    )


def significant_rows(adapter: Adapter, params: dict[str, object]) -> Indices:
    """Return the rows that stay under the rule of `rule_params`."""
    return adapter.run("significant", params, edges=edges_to_test(adapter)).column("row")


def p_values(adapter: Adapter, model: str) -> Floats:
    """Return each edge's p-value, or NaN for one that is no link."""
    return adapter.run("test_edges", {"model": model}, edges=edges_to_test(adapter)).column("p")


def doubt_about_counts(adapter: Adapter) -> str | None:
    """Return a sentence for the user, if the weights are too small to be counts."""
    weights = edges_to_test(adapter).weight
    total, links = weights.sum(), np.count_nonzero(weights)
    if not total < links:
        return None
    return (
        "The noise-corrected model takes weights as counts, and finds little evidence in these, "
        f'whose mean is {total / links:.2g}. Give it the counts, as in weight="count".'
    )


def _why_empty(
    adapter: Adapter, model: str, alpha: float, correction: str | None, keep: float | None
) -> str:
    """The warning for a result without edges."""
    least = np.fmin.reduce(p_values(adapter, model))
    if np.isnan(least):
        return "No edge is kept, since all are loops or have the weight 0."
    if keep is not None:
        return f"No edge is kept, since the share {keep:g} is less than one edge."
    corrected = f" with the correction {correction!r}" if correction else ""
    advice = "a higher alpha=" + (", no correction" if correction else "")
    if not adapter.weighted or adapter.constant_weight() is not None:
        advice = "weights that differ, such as those of gs.weighting.jaccard"
    return (
        f"No edge is significant at {alpha:g} under the model {model!r}{corrected}; the least "
        f"p-value is {least:.2g}. Try {advice}, another model, or keep= with the share or number "
        "of edges that you want."
    )
