"""Tools for proximity data: rating matrices, their raters, and the networks derived from them.

The measures follow Schvaneveldt (1990). Each function takes any kind of graph; a pair without a
link, or with an infinite weight, counts as not rated.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from ._bridge import require_memory
from ._inputs import open_distances, open_graph
from ._meaning import from_loops
from ._memory import require_room_for_scipy
from ._options import DistanceOptions, GraphOptions, Options, one_of, real, takes, whole
from ._rows import Rows
from ._weights import EXACT_INTEGERS, listing
from .adapters.base import Adapter
from .errors import InputError, InputTypeError, LimitError, warn
from .network import Network

__all__ = ["Comparison", "average", "coherence", "compare", "nearest_neighbors", "threshold"]

_MAX_DENSE_NODES = 10_000
_UNPRUNED_SHARE = 0.8  # of all pairs


def _open(graph: Any, options: Options) -> Adapter:
    adapter = open_distances(graph, options)
    adapter.warn_if_weights_overlooked()
    return adapter


def _rated(adapter: Adapter) -> Network:
    """The graph without its loops and infinite weights."""
    network, rows = adapter.described(), np.flatnonzero(adapter.distances(ordinal=True) < np.inf)
    return network._with(edges=network._edges.take(rows))


@takes(DistanceOptions)
def coherence(graph: Any, **options: Unpack[DistanceOptions]) -> float:
    """Measure how consistent one rater's proximities are, from −1 to 1.

    Two items that are close should stand in the same relation to all others. Coherence is minus
    the correlation, over pairs (i, j), between their distance and the correlation of columns i
    and j without rows i and j. Random ratings score near 0. It is NaN where it is undefined.

    Examples
    --------
    >>> points = np.arange(6.0)
    >>> round(coherence(abs(points[:, None] - points)), 2)
    0.83
    """
    adapter = _open(graph, Options(**options))
    edges, distance = adapter.edges, adapter.distances(ordinal=not options.get("similarity"))
    if edges.nodes > _MAX_DENSE_NODES:
        raise LimitError(f"coherence takes up to {_MAX_DENSE_NODES:,} nodes, not {edges.nodes:,}")
    require_memory("coherence", 100 * edges.nodes**2)
    # A correlation does not depend on the unit, and in this one no sum overflows.
    distance = distance / max(1.0, abs(distance[np.isfinite(distance)]).max(initial=0))
    direct = np.full((edges.nodes, edges.nodes), np.inf)
    np.minimum.at(direct, (edges.source, edges.target), distance)
    if not edges.directed:
        direct = np.minimum(direct, direct.T)
    rated = np.isfinite(direct)  # never on the diagonal, which leaves out rows i and j below
    if not rated.any() or np.ptp(direct[rated]) == 0:
        return math.nan
    values = np.where(rated, direct - direct[rated].mean(), 0) / np.ptp(direct[rated])
    present = rated.astype(float)
    count, sums, squares = present.T @ present, values.T @ present, (values**2).T @ present
    spread = count * squares - sums**2
    varies = spread > 1e-12 * count * squares
    usable = rated & varies & varies.T
    indirect = (count * (values.T @ values) - sums * sums.T)[usable]
    indirect /= np.sqrt((spread * spread.T)[usable])
    if indirect.size < 2 or np.ptp(indirect) < 1e-12 or np.ptp(values[usable]) == 0:
        return math.nan
    return -float(np.corrcoef(values[usable], indirect)[0, 1])


@takes(GraphOptions)
def average(
    graphs: Iterable[Any],
    *,
    method: Literal["mean", "median"] = "mean",
    **options: Unpack[GraphOptions],
) -> Network:
    """Combine several raters' proximities, matching items by label.

    Each pair gets the mean or median of those who rated it, and their number in the attribute
    `raters`. All must have the same labels, in any order.

    Examples
    --------
    >>> one = Network.from_edges(["cat"], ["dog"], [1])
    >>> two = Network.from_edges(["dog"], ["cat"], [4])
    >>> average([one, two]).to_arrow().to_pylist()
    [{'source': 'cat', 'target': 'dog', 'weight': 2.5, 'raters': 2}]
    """
    one_of("method", method, ("mean", "median"))
    if isinstance(graphs, str) or not isinstance(graphs, Iterable) or hasattr(graphs, "columns"):
        raise InputTypeError("average takes a list of graphs, one for each rater")
    raters = graphs.values() if isinstance(graphs, Mapping) else graphs
    networks = []
    for graph in raters:
        adapter = open_graph(graph, Options(**options))
        adapter.warn_if_weights_overlooked()
        networks.append(_rated(adapter))
        # The evidence of a diagonal would go with the loops.
        if networks[-1].similarity is None and adapter.weighted and from_loops(adapter.edges):
            networks[-1] = networks[-1]._with(weight_name="similarity")
    if not networks:
        raise InputError("there is nothing to average: the list of graphs is empty")
    directed, links = _matched_links(networks, "mean")
    pair, weight = (np.concatenate(column) for column in zip(*links, strict=True))
    order = np.lexsort((weight, pair))
    pairs, start, count = np.unique(pair[order], return_index=True, return_counts=True)
    # Huge weights are added in a larger unit, a power of two, so that no sum overflows.
    unit = 2.0**64 if abs(weight).max(initial=0) > 2.0**900 else 1.0
    weight = weight[order] / unit
    if method == "mean":
        combined = np.add.reduceat(weight, start) / count
    else:
        combined = (weight[start + (count - 1) // 2] + weight[start + count // 2]) / 2
    source, target = np.divmod(pairs, max(networks[0].number_of_nodes(), 1))
    edges = {"source": source, "target": target, "weight": combined * unit, "raters": count}
    group = Network(networks[0]._nodes, Rows.of(edges), directed=directed)
    return group._with(similarity=networks[0].similarity, weight_name=networks[0]._weight_name)


@dataclass(frozen=True)
class Comparison:
    """How far two networks on the same nodes share their links."""

    links: tuple[int, int]
    """The links in each."""
    possible: int
    """The pairs that could be linked."""
    common: int
    """The links in both."""
    similarity: float
    """Common links over the links in either."""
    corrected_similarity: float
    """The same, less the common links expected by chance."""
    p_value: float
    """The hypergeometric probability of at least this many common links."""


@takes(GraphOptions)
def compare(first: Any, second: Any, **options: Unpack[GraphOptions]) -> Comparison:
    """Compare the links of two networks with the same labels. Finite weights play no part.

    If only one is directed, each edge of the other counts as two arcs.

    Examples
    --------
    >>> path = Network.from_edges("abc", "bcd")
    >>> star = Network.from_edges("bbb", "acd")
    >>> result = compare(path, star)
    >>> result.common, result.similarity, result.corrected_similarity, round(result.p_value, 3)
    (2, 0.5, 0.125, 0.5)
    """
    require_room_for_scipy()
    from scipy.stats import hypergeom

    networks = [_rated(open_graph(graph, Options(**options))) for graph in (first, second)]
    directed, ((one, _), (two, _)) = _matched_links(networks, "first")
    nodes = networks[0].number_of_nodes()
    possible = nodes * (nodes - 1) // (1 if directed else 2)
    common = len(np.intersect1d(one, two, assume_unique=True))
    union = len(one) + len(two) - common
    _warn_if_unpruned(networks, (len(one), len(two)), possible)
    return Comparison(
        links=(len(one), len(two)),
        possible=possible,
        common=common,
        similarity=common / union if union else math.nan,
        corrected_similarity=(common - len(one) * len(two) / possible) / union
        if union
        else math.nan,
        p_value=float(hypergeom.sf(common - 1, possible, len(one), len(two))) if common else 1.0,
    )


def _warn_if_unpruned(networks: Sequence[Network], links: Sequence[int], possible: int) -> None:
    # Among very few items even a pruned network may link every pair.
    if possible < 10 and min(links) < possible:
        return
    least = _UNPRUNED_SHARE * possible
    full = [
        f"the {name} graph links {count:,} of {possible:,} pairs"
        for name, network, count in zip(("first", "second"), networks, links, strict=True)
        if possible > 1 and count >= least and len(network.edges["weight"].unique()) > 1
    ]
    if full:
        warn(
            f"compare counts shared links and ignores their weights, and {' and '.join(full)}, so "
            "the result says little. Prune each with gs.pathfinder first."
        )


def _matched_links(
    networks: Sequence[Network], combine: Literal["mean", "first"]
) -> tuple[bool, list[tuple[NDArray[np.int64], NDArray[np.float64]]]]:
    """Each network's distinct links, as codes over the first one's nodes, with their weights."""
    number = {label: i for i, label in enumerate(networks[0]._keys())}
    directed, links = any(network.directed for network in networks), []
    for position, network in enumerate(networks):
        keys = network._keys()
        if number.keys() != set(keys):
            raise InputError(
                f"graphs 0 and {position} must have the same labels; only in the first: "
                f"{listing(k for k in number if k not in set(keys))}; only in the other: "
                f"{listing(k for k in keys if k not in number)}. Mend the spelling, or add "
                "each skipped item as a node without links"
            )
        edges = network._merged(combine)._kernel_edges()
        moved = np.array([number[key] for key in keys], np.int64)
        u, v, weight = moved[edges.source], moved[edges.target], edges.weight
        if not directed:
            u, v = np.minimum(u, v), np.maximum(u, v)
        elif not network.directed:
            u, v, weight = np.concatenate([u, v]), np.concatenate([v, u]), np.tile(weight, 2)
        links.append((u * len(number) + v, weight))
    return directed, links


@takes(DistanceOptions)
def nearest_neighbors(graph: Any, k: int = 1, **options: Unpack[DistanceOptions]) -> Network:
    """Link each node to its `k` nearest, and to any that tie with the last of those.

    Being nearest is not mutual, so the result is a directed `Network`.

    Examples
    --------
    >>> net = nearest_neighbors(Network.from_edges("ab", "bc", [1, 2]))
    >>> list(net.to_networkx().edges)
    [('a', 'b'), ('b', 'a'), ('c', 'b')]
    """
    k = whole("k", k)
    adapter = _open(graph, Options(ordinal=True, **options))
    network, distance = adapter.described(), adapter.distances(ordinal=True)
    rows = np.flatnonzero(distance < np.inf)
    source, target = (ends[rows] for ends in network._ends())
    if not network.directed:
        source, target = np.concatenate([source, target]), np.concatenate([target, source])
        rows = np.tile(rows, 2)
    order = np.lexsort((rows, distance[rows], source))
    # Of parallel edges, only the lightest counts.
    pair = source[order].astype(np.int64) * network.number_of_nodes() + target[order]
    order = order[np.sort(np.unique(pair, return_index=True)[1])]
    source, target, rows = source[order], target[order], rows[order]
    start, end = (np.searchsorted(source, source, side) for side in ("left", "right"))
    near = distance[rows] <= distance[rows[np.minimum(start + min(k, len(rows)), end) - 1]]
    edges = network._edges.take(rows[near]).replace(
        {"source": source[near], "target": target[near]}
    )
    nearest: Network = adapter.remember(network._with(edges=edges), adapter.all_weights)
    return nearest._with(directed=True)


@takes(DistanceOptions)
def threshold(
    graph: Any,
    cutoff: float | None = None,
    *,
    links: int | None = None,
    **options: Unpack[DistanceOptions],
) -> Any:
    """Keep the links at least as close as `cutoff`, or the `links` closest and their ties.

    `cutoff` is in the units of the weights: an upper bound on distances, a lower bound on
    similarities. With neither given, it keeps as many links as there are nodes. The result is of
    the kind given.

    Examples
    --------
    >>> threshold(Network.from_edges("abc", "bcd", [1, 2, 3]), 2)
    <Network: 4 nodes, 2 edges, undirected>
    """
    if cutoff is not None and links is not None:
        raise InputError("give either cutoff or links, not both")
    adapter = _open(graph, Options(ordinal=cutoff is None, **options))
    distance = adapter.distances(ordinal=True)
    kept = distance < np.inf
    if cutoff is not None:
        if math.isnan(bound := real("cutoff", cutoff)):
            raise InputError("cutoff must be a number, not NaN")
        kept &= _within(adapter, cutoff if abs(bound) >= EXACT_INTEGERS else bound)
    else:
        count = adapter.network().number_of_nodes() if links is None else whole("links", links)
        if 0 < count < len(distance):
            kept &= distance <= np.partition(distance, count - 1)[count - 1]
    return adapter.kept(np.flatnonzero(kept).astype(np.int32))


def _within(adapter: Adapter, cutoff: float) -> NDArray[np.bool_]:
    """Whether each weight is at least as close as the cutoff."""
    weight, transform = adapter.edges.weight, adapter.options.transform
    if abs(cutoff) >= EXACT_INTEGERS and math.isfinite(cutoff):  # compare as Python does: exactly
        weight = np.array(adapter.network()._edges.values("weight"), dtype=object)
    if transform == "abs_correlation":
        weight = abs(weight)
    return np.asarray(weight >= cutoff if transform else weight <= cutoff, dtype=bool)
