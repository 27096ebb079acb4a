"""The sizes of nodes and their texts, the same in a figure and in the explorer."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .._graph.edges import Floats
from .._graph.rows import is_numeric
from ..errors import InputError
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
