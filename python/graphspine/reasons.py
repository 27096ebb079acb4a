"""Why each edge is kept or dropped."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Iterable
from typing import Any, Unpack

import numpy as np
import pyarrow as pa

from ._bridge import batch
from ._inputs import open_distances
from ._labels import find_node
from ._options import MethodOptions, Options, PathOptions, PruneOptions, one_of, real, takes
from .errors import InputError, InputTypeError
from .network import Network

_COLUMNS = ("kept", "role", "detour", "distortion", "order")


def _edge_table(network: Network) -> pa.Table:
    return network.to_arrow().select(["source", "target", "weight"])


@takes(PruneOptions)
def edge_report(
    graph: Any,
    r: float = math.inf,
    q: int | None = None,
    *,
    columns: str | Iterable[str] = (),
    **options: Unpack[PruneOptions],
) -> pa.Table:
    """Report what PFNET(r, q) does with each edge.

    Parameters
    ----------
    columns
        The costly columns to add: any of "detour", "distortion" and "order", or "all". The other
        parameters are `pathfinder`'s.

    Returns
    -------
    An Arrow table with a row per input edge, in order:

    - `source`, `target`, `weight`, and `distance` if the weights are similarities.
    - `kept`.
    - `role`: "branch" in the minimum spanning forest, "pathfinder" if otherwise kept, or
      "dropped". A directed graph has no branches.
    - `detour`: the length of the best path of at most `q` links between the ends. For a kept
      edge that is its own distance.
    - `distortion`: distance over detour, so 1 for a kept edge.
    - `order`: for a dropped edge, the fewest inner nodes of a path that beats it.

    The last three are null for a loop or an infinite distance.

    Examples
    --------
    >>> net = Network.from_edges("aba", "bcc", [1, 1, 5])
    >>> edge_report(net, r=1, columns="all").to_pandas()
      source target  weight   kept     role  detour  distortion  order
    0      a      b     1.0   True   branch     1.0         1.0    NaN
    1      b      c     1.0   True   branch     1.0         1.0    NaN
    2      a      c     5.0  False  dropped     2.0         2.5    1.0
    """
    asked = _COLUMNS if columns == "all" else [columns] if isinstance(columns, str) else columns
    asked = list(asked)
    for name in asked:
        one_of("a column", name, _COLUMNS)
    checked = Options(**options).for_exponent(r)
    params = checked.pruning(r, q)
    detours = "detour" in asked or "distortion" in asked
    adapter = open_distances(graph, checked)
    wanted = {"branches": True, "detours": detours, "orders": "order" in asked}
    if checked.cluster is None:
        kept, branches, found = adapter.run("report", {**params, **wanted}).batches
    elif detours or wanted["orders"]:
        raise InputError("detour, distortion and order are computed on one machine: omit cluster=")
    else:
        kept, branches = checked.cluster._prune_graph(adapter, params).batches
        if not branches.num_rows and not adapter.edges.directed:
            branches = checked.cluster._prune_graph(
                adapter, {**params, "forest": True, "method": "auto"}
            ).batches[0]
        found = {"distance": pa.array(adapter.distances())} if checked.transform else {}
    adapter.warn_if_unweighted()

    role = np.zeros(len(adapter.edges), np.int8)
    role[kept["row"].to_numpy()] = 1
    role[branches["row"].to_numpy()] = 2
    added = {"distance": found["distance"]} if checked.transform else {}
    added.update(kept=role > 0, role=pa.array(["dropped", "pathfinder", "branch"]).take(role))
    if detours:
        distance, detour = found["distance"].to_numpy(), found["detour"].to_numpy()
        with np.errstate(all="ignore"):  # a ratio of negative distances would mean nothing
            ratio = np.where(role > 0, 1, np.where(detour >= 0, distance / detour, np.nan))
        added.update(
            {n: _nullable(v) for n, v in (("detour", detour), ("distortion", ratio)) if n in asked}
        )
    if "order" in asked:
        added["order"] = _nullable(found["order"].to_numpy()).cast(pa.int32())
    table = _edge_table(adapter.network())
    for name, values in added.items():
        table = table.append_column(name, pa.array(values) if name == "kept" else values)
    return table


def _nullable(values: Any) -> pa.Array:
    return pa.array(values, mask=np.isnan(values))


@takes(MethodOptions)
def sweep(
    graph: Any, rs: Iterable[float], q: int | None = None, **options: Unpack[MethodOptions]
) -> pa.Table:
    """Find, for each edge, the largest of `rs` at which it is kept.

    The networks are nested, so PFNET(r, q) is the rows whose `r` is at least that. The other
    parameters are `pathfinder`'s.

    Returns
    -------
    An Arrow table with a row per input edge: `source`, `target`, `weight`, and `r`, which is null
    if even the least of `rs` drops the edge.

    Examples
    --------
    >>> sweep(Network.from_edges("aba", "bcc", [3, 4, 5]), [1, 2, 3])["r"].to_pylist()
    [3.0, 3.0, 2.0]
    """
    if not isinstance(rs, Iterable):
        raise InputTypeError(f"rs must be a list of values of r, not {rs!r}")
    exponents = np.array([real("each of rs", r) for r in rs])
    if not len(exponents):
        raise InputError("rs must hold at least one value of r")
    checked = Options(**options)
    adapter = open_distances(graph, checked)
    params, network = checked.pruning(1, q), adapter.network()
    finite = exponents[exponents != math.inf]
    ordered = network._kernel_edges(ordinal=True)
    if len(finite) == len(exponents) or np.array_equal(ordered.weight, adapter.edges.weight, True):
        largest = adapter.run("sweep", params, batch(r=exponents)).column("r")
    else:  # floats merge some of the weights, which only r = ∞ tells apart
        largest = adapter.run("sweep", params, batch(r=finite)).column("r").copy()
        how: Any = {"place": adapter.place, **checked.running}
        largest[ordered.run("prune", {**params, "r": math.inf}, **how).column("row")] = math.inf
    adapter.warn_if_unweighted()
    return _edge_table(network).append_column("r", _nullable(largest))


@dataclasses.dataclass(frozen=True, repr=False)
class Explanation:
    """Why an edge is kept or dropped. It prints as a sentence."""

    kept: bool
    path: list[Any] | None
    """The labels along the best path that beats the edge, or None if none does."""
    length: float | None
    """The length of that path."""
    weights: list[float] | None
    """The weights along it."""
    distance: float
    """The edge's own distance."""
    sentence: str

    def __repr__(self) -> str:
        return self.sentence


@takes(PathOptions)
def explain(
    graph: Any,
    u: Hashable,
    v: Hashable,
    r: float = math.inf,
    q: int | None = None,
    **options: Unpack[PathOptions],
) -> Explanation:
    """Find the path that beats the edge from `u` to `v`, or show that none does.

    Of parallel edges it takes the lightest. The other parameters are `pathfinder`'s.

    Examples
    --------
    >>> explain(Network.from_edges("aba", "bcc", [1, 2, 5]), "a", "c", r=1)
    a – c (weight 5) is dropped at r=1: the path a – b – c (weights 1, 2) has length 3.
    """
    checked = Options(**options).for_exponent(r)
    params = checked.pruning(r, q)
    adapter = open_distances(graph, checked)
    adapter.warn_if_weights_overlooked()
    network = adapter.network()
    keys, (source, target) = network._keys(), network._ends()
    number = {key: i for i, key in enumerate(keys)}
    start, end = find_node(number, u), find_node(number, v)
    forward, backward = (source == start) & (target == end), (source == end) & (target == start)
    rows = np.flatnonzero(forward if network.directed else forward | backward)
    if not rows.size:
        hint = ", only one the other way" if backward.any() else ""
        raise InputError(f"there is no edge from {keys[start]!r} to {keys[end]!r}{hint}")
    result = adapter.run("explain", {**params, "rows": rows.tolist()})
    (edge, *steps), (distance, *distances) = (
        result.column(c).tolist() for c in ("row", "distance")
    )
    if source[edge] != start:
        steps, distances = steps[::-1], distances[::-1]
    nodes = [start]
    for step in steps:
        nodes.append(nodes[-1] ^ int(source[step] ^ target[step]))
    path, weights = [keys[node] for node in nodes], adapter.edges.weight[steps].tolist()
    length = result.batches[1]["length"][0].as_py() if steps else None

    # Enough digits to show the difference between the edge and its detour.
    digits = next((d for d in (6, 12) if f"{distance:.{d}g}" != f"{length or 0:.{d}g}"), 17)

    def listed(kind: str, own: list[float], converted: list[float]) -> str:
        plural = "s" * (len(own) > 1)
        text = f"{kind}{plural} {', '.join(f'{w:.{digits}g}' for w in own)}"
        return (
            f"{text}; {listed('distance', converted, [])}"
            if checked.transform and converted
            else text
        )

    joint = " → " if network.directed else " – "
    own = listed("weight", [adapter.edges.weight[edge]], [] if start == end else [distance])
    twins = f", the best of {len(rows)} parallel edges" if len(rows) > 1 else ""
    subject = f"{keys[start]}{joint}{keys[end]} ({own}{twins})"
    setting = f"r={params['r']:g}" + (f", q={params['q']}" if params["q"] else "")
    if not result.report:
        why = "it is a loop" if start == end else "its distance is infinite, so it is no link"
        return Explanation(False, None, None, None, distance, f"{subject} is dropped: {why}.")
    if not steps:
        paths = f"no path of at most {params['q']} links" if params["q"] else "no path"
        sentence = f"{subject} is kept at {setting}: {paths} between them is shorter."
        return Explanation(True, None, None, None, distance, sentence)
    sentence = (
        f"{subject} is dropped at {setting}: the path {joint.join(map(str, path))} "
        f"({listed('weight', weights, distances)}) has length {length:.{digits}g}."
    )
    return Explanation(False, path, length, weights, distance, sentence)
