"""Sizes, widths and texts, the same in a figure and in the explorer."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from .._graph.rows import is_numeric
from ..adapters.own import NetworkAdapter
from ..errors import InputError
from ..network import Network
from .measures import Measures


def printable(text: object) -> str:
    """Text without the control characters that no font draws and that SVG cannot hold."""
    return re.sub("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", str(text))


def shortened(text: object, longest: int) -> str:
    """Printable text on one line, cut short if it is too long."""
    line = printable(" ".join(str(text).split()))
    return line if len(line) <= longest else f"{line[: longest - 1]}…"


def rescaled(numbers: Floats, constant: float) -> Floats:
    """Numbers on a scale from 0 to 1, or `constant` if all are equal. NaN stays."""
    halves = numbers / 2  # so that no difference overflows
    known = halves[np.isfinite(halves)]
    if not known.size or not np.ptp(known):
        return np.where(np.isfinite(halves), constant, np.nan)
    return np.asarray(np.clip((halves - known.min()) / np.ptp(known), 0, 1))


def node_sizes(measures: Measures, asked: Any) -> Floats:
    """Radii from 1 to 3.2, such that areas rise evenly from the least value to the greatest."""
    if asked is None:
        return np.full(measures.network.number_of_nodes(), 1.4)
    name, column = measures.values(asked, "size")
    if not is_numeric(column) and column.null_count < len(column):
        given = f"the attribute {name!r}" if isinstance(asked, str) else "size"
        raise InputError(f"sizes need numbers, and {given} holds {column.type}")
    numbers = column.to_numpy(zero_copy_only=False).astype(float)
    return np.sqrt(1 + 9 * np.nan_to_num(rescaled(numbers, constant=0.1)))


def importance(measures: Measures, sizes: Floats) -> Floats:
    """How much each node deserves a label, up to 1: by its size, and then by its strength."""
    if not len(sizes):
        return sizes
    _, rank = np.unique(measures.strength, return_inverse=True)
    standing = (rank + 1) / (rank.max() + 1)
    return np.asarray((sizes / sizes.max()) ** 2 * (0.8 + 0.2 * standing))


def edge_strengths(network: Network, options: Options) -> Floats:
    """Return each edge's strength from 0 to 1, by rank, with the closest link highest."""
    plain = Options(similarity=options.similarity, threads=options.threads, ordinal=True)
    distance = NetworkAdapter(network, plain).distances(ordinal=True)
    distinct, rank = np.unique(distance, return_inverse=True)
    return 1 - rank / (len(distinct) - 1) if len(distinct) > 1 else np.full(len(distance), 0.4)


def negative_correlations(network: Network, options: Options) -> Any:
    """Whether each edge is a correlation below 0."""
    are_correlations = options.transform in ("correlation", "abs_correlation")
    return (parts.kernel_edges(network).weight < 0) & are_correlations


def branches(network: Network, options: Options) -> Any:
    """Whether each edge is in the minimum spanning forest, taking arcs as edges."""
    marks = np.zeros(network.number_of_edges(), bool)
    marks[_kept_rows(network, options, {"forest": True})] = True
    return marks


def name_of_other_edges(network: Network, options: Options) -> str:
    """What a legend calls the edges that are no branches. Pathfinder edges tie with a branch."""
    tied = _kept_rows(network, options, {"r": math.inf})
    return "pathfinder edge" if len(tied) == network.number_of_edges() else "other edge"


def _kept_rows(network: Network, options: Options, params: dict[str, object]) -> Any:
    adapter = NetworkAdapter(
        network, Options(directed=False, threads=options.threads, progress=False, ordinal=True)
    )
    return adapter.run("prune", {**params, "similarity": options.transform}).column("row")
