"""Rows of numbers: vectors, places, and the columns that a row has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

from .._core.limits import require_memory
from .._core.messages import quoted_list
from .._graph.edges import Floats
from .._graph.rows import is_numeric
from ..errors import InputError
from .tables import Table, as_matrix, warn_of_labels

# Takes whether each row has some fault, that fault and any remedies, and raises it for the first.
Refuse = Callable[..., None]

# Squares of numbers beyond these would leave the range of a float.
_GREATEST, _LEAST = 1e140, 1e-140
_NOT_FINITE = "has a missing or infinite value"


def as_numbers(rows: Any) -> Floats:
    """Return a new matrix of some rows, with NaN for a missing value."""
    if isinstance(rows, Table):
        others = [n for n, c in zip(rows.names, rows.columns, strict=True) if not _holds_numbers(c)]
        if others and len(rows.columns) == 1 and not _holds_text(rows.columns[0]):
            return as_numbers(rows.columns[0])  # a column of vectors
        if others:
            raise InputError(
                f"the columns must hold numbers, and these do not: {quoted_list(others)}.",
                "leave them out",
                "or name the one that holds the labels with {python=labels=}",
                "for categories, {pass} {metric=hamming}",
            )
        warn_of_labels(rows)
        floats = list(map(_as_floats, rows.columns))
        rows = np.array(floats).T if floats else np.empty((rows.rows, 0))
    given = as_matrix(rows)
    require_memory("copying the vectors", 8 * given.size)
    try:
        if given.dtype.kind in "biufO":
            return np.asarray(np.ma.filled(given.astype(np.float64, order="C"), np.nan))
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(
        f"vectors must hold real numbers, and these hold {given.dtype}",
        "for categories, {pass} {metric=hamming}",
    )


def _holds_numbers(column: Any) -> bool:
    if isinstance(column, np.ndarray):
        return column.dtype.kind in "biuf"
    return is_numeric(column) or column.type == pa.bool_()


def _holds_text(column: Any) -> bool:
    if isinstance(column, np.ndarray):
        return len(column) > 0 and isinstance(column[0], str)
    return not pa.types.is_nested(column.type)


def _as_floats(column: Any) -> Any:
    if isinstance(column, np.ndarray):
        return column.astype(float)
    return column.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)


def check_values(values: Floats, metric: str, refuse: Refuse) -> None:
    """Refuse the first row whose distances the metric cannot find."""
    size = max(-values.min(initial=0), values.max(initial=0))
    if not np.isfinite(size) or np.isnan(values.max(initial=0)):
        refuse(~np.isfinite(values).all(axis=1), _NOT_FINITE)
    if metric == "cosine":
        refuse(~values.any(axis=1), "is all zeros, so it has no angle with another")
    elif metric == "correlation":
        is_constant = values.min(axis=1) == values.max(axis=1)
        refuse(is_constant, "is constant, so it has no correlation with another")
    elif size > _GREATEST:
        is_large = (abs(values) > _GREATEST).any(axis=1)
        refuse(is_large, f"has a value beyond {_GREATEST:g}", "scale them down")
    elif 0 < size < _LEAST:
        raise InputError(f"every value is below {_LEAST:g}", "scale them up")


def make_directions(values: Floats, *, centred: bool) -> None:
    """Scale each vector in place to a size near 1. If it is centred, its cosines are correlations.

    Each step is exact for whole numbers, so that equal angles and correlations tie.
    """
    size = np.maximum(-values.min(axis=1), values.max(axis=1))
    np.ldexp(values, -np.frexp(size)[1][:, None], out=values)
    if centred:
        values -= values[:, :1].copy()
        total = values.sum(axis=1, keepdims=True)
        values *= values.shape[1]
        values -= total


def as_subsets(rows: Any) -> Any:
    """Return a new sparse matrix of some rows, with sorted columns and no zeros."""
    import scipy.sparse

    if not scipy.sparse.issparse(rows):
        is_plain = isinstance(rows, np.ndarray) and rows.dtype.kind in "biuf"
        rows = as_matrix(rows) if is_plain and not np.ma.is_masked(rows) else as_numbers(rows)
        rows = rows.astype(np.float32) if rows.dtype == np.float16 else rows  # which SciPy lacks
    elif rows.ndim != 2:
        raise InputError(f"vectors need a row for each point, and have shape {rows.shape}")
    subsets = scipy.sparse.csr_array(rows, copy=True)
    subsets.sum_duplicates()
    subsets.eliminate_zeros()
    return subsets


def check_subsets(subsets: Any, refuse: Refuse) -> None:
    """Refuse the first row that has no Jaccard distance."""
    sizes = np.diff(subsets.indptr)
    if (has_gap := ~np.isfinite(subsets.data)).any():
        rows = np.repeat(np.arange(len(sizes)), sizes)[has_gap]
        refuse(np.bincount(rows, minlength=len(sizes)), _NOT_FINITE)
    refuse(sizes == 0, "is all zeros, so it has no share in common with another")
