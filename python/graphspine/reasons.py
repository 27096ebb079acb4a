"""Why each edge is kept or dropped."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal, Unpack

import numpy as np
import pyarrow as pa

from ._arguments.graphs import open_graph
from ._arguments.options import DetourOptions, PruneOptions
from ._arguments.signatures import takes
from ._core.checks import as_number, require_one_of
from ._core.options import Options
from ._graph import parts
from ._graph.rows import null_for_nan
from ._methods.pathfinder import COSTLY_COLUMNS, PATHFINDER, Pathfinder
from ._prepared import Prepared
from ._prepared.input_warnings import warn_if_unweighted, warn_if_weights_overlooked
from .cluster.jobs import checked_cluster
from .errors import InputError, InputTypeError
from .network import Network
from .pruning import LocalMethod, PruningMethod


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
    costly = _costly_columns(columns)
    cluster = checked_cluster(options.pop("cluster", None))
    chosen = dataclasses.replace(PATHFINDER.with_values(r=r, q=q), cluster=cluster)
    prepared = open_graph(graph, Options.for_pruning(options, r, method))
    table = chosen.report(prepared, costly)
    warn_if_unweighted(prepared.adapter)
    return table


def _costly_columns(columns: str | Iterable[str]) -> list[str]:
    if isinstance(columns, str):
        columns = COSTLY_COLUMNS if columns == "all" else [columns]
    asked = list(columns)
    for name in asked:
        require_one_of("a column", name, ("kept", "role", *COSTLY_COLUMNS))
    return [name for name in asked if name in COSTLY_COLUMNS]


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
    chosen = PATHFINDER.with_values(q=q)
    prepared = open_graph(graph, Options.for_pruning(options, 1, method))
    largest = chosen.largest_r(prepared, exponents)
    warn_if_unweighted(prepared.adapter)
    return prepared.edge_table().append_column("r", null_for_nan(largest))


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
    method = PATHFINDER.with_values(r=r, q=q)
    prepared = open_graph(graph, Options.for_pruning(options, r))
    warn_if_weights_overlooked(prepared.adapter)
    return explanation(prepared, method, u, v)


def explanation(graph: Prepared, method: Pathfinder, u: Hashable, v: Hashable) -> Explanation:
    """`explain` for a graph that is prepared."""
    graph, params = graph.in_order_for(method["r"]), method.params(graph.options)
    network = graph.adapter.network()
    index = parts.node_index(network)
    start, end = index.find(u), index.find(v)
    rows = _rows_between(network, start, end, index.labels)

    # The answer's first row is the edge, and the others are the steps of its detour.
    result = graph.run("explain", {**params, "rows": rows})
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
    weights = graph.edges.weight[steps].tolist()
    length = result.batches[1]["length"][0].as_py() if steps else None

    digits = _digits_to_tell_apart(distance, length or 0)
    sign = parts.link_sign(network)
    own = _named_numbers("weight", [graph.edges.weight[edge]], digits)
    if graph.meaning.similarity and start != end:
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
    if graph.meaning.similarity:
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
