"""Why each edge is kept or dropped."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, Unpack

import numpy as np
import pyarrow as pa

from ._arguments.graphs import open_distances, open_distances_or_hops
from ._arguments.options import DetourOptions, PruneOptions
from ._arguments.signatures import takes
from ._core.bridge import batch
from ._core.checks import as_number, require_one_of
from ._core.options import Options
from ._graph import parts
from ._graph.edges import Floats
from .adapters.base import Adapter
from .adapters.doubts import warn_if_unweighted
from .cluster import Cluster
from .cluster.jobs import checked_cluster, prune_graph
from .errors import InputError, InputTypeError
from .network import Network
from .pruning import LocalMethod, PruningMethod

_COLUMNS = ("kept", "role", "detour", "distortion", "order")
_ROLES = ("dropped", "pathfinder", "branch")


@takes(PruneOptions)
def edge_report(
    graph: Any,
    r: float = math.inf,
    q: int | None = None,
    *,
    columns: Literal["all", "kept", "role", "detour", "distortion", "order"] | Iterable[str] = (),
    method: PruningMethod = "auto",
    **options: Unpack[PruneOptions],
) -> pa.Table:
    """Report what PFNET(r, q) does with each edge.

    Parameters
    ----------
    {graph}
    {r}
    {q}
    columns : str or iterable of str, optional
        The costly columns to add: any of "detour", "distortion" and "order", or "all".
    {pruning method}
    {options}

    Returns
    -------
    pyarrow.Table
        A row per input edge, in order. The last three columns are null for a loop or an infinite
        distance.

        - `source`, `target`, `weight`, and `distance` if the weights are similarities.
        - `kept`: whether the edge is in the network.
        - `role`: "branch" in the minimum spanning forest, "pathfinder" if otherwise kept, or
          "dropped". A directed graph has no branches.
        - `detour`: the length of the best path of at most `q` links between the ends. For a kept
          edge that is its own distance.
        - `distortion`: distance over detour, so 1 for a kept edge.
        - `order`: for a dropped edge, the fewest inner nodes of a path that beats it.

    Raises
    ------
    InputError
        Where `pathfinder` does, and if a costly column is asked of a cluster.

    Notes
    -----
    Cost: that of `pathfinder`, and for the costly columns a search for each dropped edge.

    References
    ----------
    The roles are those of Arleo, Kwon and Ma (2017), and the order is that of Kalavri, Simas and
    Logothetis (2016).

    Examples
    --------
    >>> net = Network.from_edges("aba", "bcc", [1, 1, 5])
    >>> edge_report(net, r=1, columns="all").to_pandas()
      source target  weight   kept     role  detour  distortion  order
    0      a      b     1.0   True   branch     1.0         1.0    NaN
    1      b      c     1.0   True   branch     1.0         1.0    NaN
    2      a      c     5.0  False  dropped     2.0         2.5    1.0
    """
    asked = _asked_columns(columns)
    cluster = checked_cluster(options.pop("cluster", None))
    checked = Options.for_pruning(options, r, method)
    params = checked.pruning_params(r, q)
    needs_detours = "detour" in asked or "distortion" in asked
    adapter = open_distances(graph, checked)
    if cluster is None:
        wanted = {"branches": True, "detours": needs_detours, "orders": "order" in asked}
        kept, branches, found = adapter.run("report", {**params, **wanted}).batches
    elif needs_detours or "order" in asked:
        raise InputError("detour, distortion and order are computed on one machine: omit cluster=")
    else:
        kept, branches = _kept_and_branches(adapter, cluster, params)
        found = {"distance": pa.array(adapter.distances())} if checked.transform else {}
    warn_if_unweighted(adapter)

    role = np.full(len(adapter.edges), _ROLES.index("dropped"), np.int8)
    role[kept["row"].to_numpy()] = _ROLES.index("pathfinder")
    role[branches["row"].to_numpy()] = _ROLES.index("branch")
    is_kept = role != _ROLES.index("dropped")
    table = edge_table(adapter.network())
    if checked.transform:
        table = table.append_column("distance", found["distance"])
    table = table.append_column("kept", pa.array(is_kept))
    table = table.append_column("role", pa.array(_ROLES).take(role))
    if "detour" in asked:
        table = table.append_column("detour", null_for_nan(found["detour"].to_numpy()))
    if "distortion" in asked:
        distance, detour = found["distance"].to_numpy(), found["detour"].to_numpy()
        with np.errstate(all="ignore"):  # a ratio of negative distances would mean nothing
            ratio = np.where(detour >= 0, distance / detour, np.nan)
        table = table.append_column("distortion", null_for_nan(np.where(is_kept, 1, ratio)))
    if "order" in asked:
        order = null_for_nan(found["order"].to_numpy())
        table = table.append_column("order", order.cast(pa.int32()))
    return table


def _asked_columns(columns: str | Iterable[str]) -> list[str]:
    if isinstance(columns, str):
        columns = _COLUMNS if columns == "all" else [columns]
    asked = list(columns)
    for name in asked:
        require_one_of("a column", name, _COLUMNS)
    return asked


def _kept_and_branches(
    adapter: Adapter, cluster: Cluster, params: Mapping[str, object]
) -> tuple[pa.RecordBatch, pa.RecordBatch]:
    kept, branches = prune_graph(adapter, cluster, params).batches
    if not branches.num_rows and not adapter.edges.directed:  # only GraphRay finds them on its way
        forest = {**params, "forest": True, "method": "auto"}
        branches = prune_graph(adapter, cluster, forest).batches[0]
    return kept, branches


def edge_table(network: Network) -> pa.Table:
    """Return the columns that every table with a row per edge starts with."""
    return network.to_arrow().select(["source", "target", "weight"])


def null_for_nan(values: Floats) -> pa.Array:
    """Return a kernel's numbers as a column."""
    return pa.array(values, mask=np.isnan(values))


@takes(DetourOptions)
def sweep(
    graph: Any,
    rs: Iterable[float],
    q: int | None = None,
    *,
    method: LocalMethod = "auto",
    **options: Unpack[DetourOptions],
) -> pa.Table:
    """Find, for each edge, the largest of several values of r at which it is kept.

    The networks are nested, so PFNET(r, q) is the rows whose `r` is at least that.

    Parameters
    ----------
    {graph}
    rs : iterable of float
        The values of r, each at least 1, in any order.
    {q}
    method : {"auto", "mst", "sparse", "three_phase", "topological", "floyd", "binary"}
        The algorithm, by default "auto". All give the same answer.
    {options}

    Returns
    -------
    pyarrow.Table
        A row per input edge: `source`, `target`, `weight`, and `r`, which is null if even the
        least of `rs` drops the edge.

    Raises
    ------
    InputError
        Where `pathfinder` does, and if `rs` is empty.

    Notes
    -----
    Cost: at most that of `pathfinder` for each r. It is usually somewhat less, since each network
    is sought only between two that are already known.

    References
    ----------
    Schvaneveldt, Durso and Dearholt (1989) show that the networks are nested.

    Examples
    --------
    >>> sweep(Network.from_edges("aba", "bcc", [3, 4, 5]), [1, 2, 3])["r"].to_pylist()
    [3.0, 3.0, 2.0]
    """
    if not isinstance(rs, Iterable):
        raise InputTypeError(f"rs must be a list of values of r, not {rs!r}")
    exponents = np.array([as_number("each of rs", r) for r in rs])
    if not len(exponents):
        raise InputError("rs must hold at least one value of r")
    checked = Options.for_pruning(options, 1, method)
    adapter = open_distances(graph, checked)
    network = adapter.network()
    params = checked.pruning_params(1, q)  # the operation takes its values of r from a batch
    finite = exponents[exponents != math.inf]
    exactly_ordered = parts.kernel_edges(network, ordinal=True)
    floats_suffice = len(finite) == len(exponents) or np.array_equal(
        exactly_ordered.weight, adapter.edges.weight, equal_nan=True
    )
    if floats_suffice:
        largest = adapter.run("sweep", params, batch(r=exponents)).column("r")
    else:  # floats merge some of the weights, which only r = ∞ tells apart
        largest = adapter.run("sweep", params, batch(r=finite)).column("r").copy()
        kept_at_infinity = exactly_ordered.run(
            "prune", {**params, "r": math.inf}, locate=adapter.locate, **checked.running
        )
        largest[kept_at_infinity.column("row")] = math.inf
    warn_if_unweighted(adapter)
    return edge_table(network).append_column("r", null_for_nan(largest))


@dataclasses.dataclass(frozen=True, repr=False)
class Explanation:
    """Why an edge is kept or dropped, as `explain` finds it. It prints as a sentence.

    Parameters
    ----------
    kept : bool
        Whether the edge is in the Pathfinder network.
    path : list or None
        The labels along the best path that beats the edge, or None if none does.
    length : float or None
        The length of that path.
    weights : list of float or None
        The weights along that path.
    distance : float
        The edge's own distance.
    sentence : str
        All of this in words.

    Examples
    --------
    >>> why = explain(Network.from_edges("aba", "bcc", [1, 2, 5]), "a", "c", r=1)
    >>> why.kept, why.path, why.length
    (False, ['a', 'b', 'c'], 3.0)
    """

    kept: bool
    path: list[Any] | None
    length: float | None
    weights: list[float] | None
    distance: float
    sentence: str

    def __repr__(self) -> str:
        return self.sentence


@takes(DetourOptions)
def explain(
    graph: Any,
    u: Hashable,
    v: Hashable,
    r: float = math.inf,
    q: int | None = None,
    **options: Unpack[DetourOptions],
) -> Explanation:
    """Find the path that beats an edge, or show that none does.

    Parameters
    ----------
    {graph}
    u, v : hashable
        The labels of the edge's ends. Of parallel edges, the closest is explained.
    {r}
    {q}
    {options}

    Returns
    -------
    Explanation
        Whether PFNET(r, q) keeps the edge, and if not, the best path between its ends.

    Raises
    ------
    InputError
        Where `pathfinder` does, and if there is no such node or edge.

    Notes
    -----
    Cost: one pass over the graph to index it, and one search.

    References
    ----------
    Schvaneveldt, Durso and Dearholt (1989).

    Examples
    --------
    >>> explain(Network.from_edges("aba", "bcc", [1, 2, 5]), "a", "c", r=1)
    a – c (weight 5) is dropped at r=1: the path a – b – c (weights 1, 2) has length 3.
    """
    checked = Options.for_pruning(options, r)
    params = checked.pruning_params(r, q)
    adapter = open_distances_or_hops(graph, checked)
    network = adapter.network()
    index = parts.node_index(network)
    start, end = index.find(u), index.find(v)
    rows = _rows_between(network, start, end, index.labels)

    # The answer's first row is the edge, and the others are the steps of its detour.
    result = adapter.run("explain", {**params, "rows": rows})
    edge, *steps = result.column("row").tolist()
    distance, *distances = result.column("distance").tolist()
    is_link = result.report
    source, target = parts.ends(network)
    if source[edge] != start:
        steps, distances = steps[::-1], distances[::-1]
    nodes = [start]
    for step in steps:
        nodes.append(target[step] if source[step] == nodes[-1] else source[step])
    path = [index.labels[node] for node in nodes]
    weights = adapter.edges.weight[steps].tolist()
    length = result.batches[1]["length"][0].as_py() if steps else None

    digits = _digits_to_tell_apart(distance, length or 0)
    sign = parts.link_sign(network)
    own = _named_numbers("weight", [adapter.edges.weight[edge]], digits)
    if checked.transform and start != end:
        own += "; " + _named_numbers("distance", [distance], digits)
    if len(rows) > 1:
        own += f", the best of {len(rows)} parallel edges"
    subject = f"{index.labels[start]}{sign}{index.labels[end]} ({own})"
    setting = f"r={params['r']:g}" + (f", q={params['q']}" if params["q"] else "")
    if not is_link:
        why = "it is a loop" if start == end else "its distance is infinite, so it is no link"
        return Explanation(False, None, None, None, distance, f"{subject} is dropped: {why}.")
    if not steps:
        no_path = f"no path of at most {params['q']} links" if params["q"] else "no path"
        sentence = f"{subject} is kept at {setting}: {no_path} between them is shorter."
        return Explanation(True, None, None, None, distance, sentence)
    along = _named_numbers("weight", weights, digits)
    if checked.transform:
        along += "; " + _named_numbers("distance", distances, digits)
    sentence = (
        f"{subject} is dropped at {setting}: the path {sign.join(map(str, path))} "
        f"({along}) has length {length:.{digits}g}."
    )
    return Explanation(False, path, length, weights, distance, sentence)


def _rows_between(network: Network, start: int, end: int, labels: Sequence[Any]) -> list[int]:
    """The rows of the edges that lead from one node to another. There must be one."""
    source, target = parts.ends(network)
    forward = (source == start) & (target == end)
    backward = (source == end) & (target == start)
    rows: list[int] = np.flatnonzero(forward if network.directed else forward | backward).tolist()
    if not rows:
        hint = ", only one the other way" if backward.any() else ""
        raise InputError(f"there is no edge from {labels[start]!r} to {labels[end]!r}{hint}")
    return rows


def _digits_to_tell_apart(first: float, second: float) -> int:
    for digits in (6, 12):
        if f"{first:.{digits}g}" != f"{second:.{digits}g}":
            return digits
    return 17


def _named_numbers(noun: str, numbers: Sequence[float], digits: int) -> str:
    """Numbers after their noun, as in "weights 1, 2"."""
    plural = "s" if len(numbers) > 1 else ""
    return f"{noun}{plural} " + ", ".join(f"{number:.{digits}g}" for number in numbers)
