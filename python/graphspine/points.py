"""`Points`: vectors, as the complete graph of the distances between them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, Literal, get_args

import numpy as np
import pyarrow as pa

from ._core.checks import require_one_of
from ._core.limits import check_size, memory_errors_as_limits, require_memory
from ._core.messages import quoted_list
from ._graph.edges import Floats
from ._graph.parts import PointsParts
from ._graph.rows import Rows, is_numeric
from ._messages import Phrase
from .errors import InputError, InputTypeError, warn

__all__ = ["Points"]

Metric = Literal["euclidean", "cosine", "correlation"]

# The usual names of a column of labels.
LABEL_NAMES = ("label", "id", "name", "node", "index")

# Squares of numbers beyond these would leave the range of a float.
_GREATEST, _LEAST = 1e140, 1e-140


class Points(PointsParts):
    """Vectors as a kind of graph, in which every two are linked by their distance.

    Every function that takes a graph takes this, and pruning gives a `Network`. PFNET(∞, n−1) and
    the spanning forests never hold the distances of all pairs. Everything else does.

    Parameters
    ----------
    vectors : array_like, DataFrame or Series
        A row for each point, from NumPy, pandas, Polars or Arrow; or a column of vectors.
    labels : iterable of labels, or str, optional
        A label for each point, or the name of the column that holds them. By default, a pandas
        index, or else numbers from 0.
    metric : {"euclidean", "cosine", "correlation"}, default "euclidean"
        "cosine" is 1 less the cosine of the angle between two vectors, and "correlation" is 1 less
        their Pearson correlation.

    Raises
    ------
    InputError
        If a value is missing or no number, or the metric is undefined for some vector.

    Notes
    -----
    Cost: the vectors are copied, as float64. For n points of d dimensions, PFNET(∞, n−1) and the
    forests take n²·d/2 multiplications in float32, and memory in proportion to n·d.

    References
    ----------
    Pairs are ruled out by a random sample of the others, after Karger, Klein and Tarjan (1995).

    Examples
    --------
    >>> import graphspine as gs
    >>> towns = Points([[0, 0], [3, 4], [3, 5]], ["Ash", "Birch", "Cedar"])
    >>> gs.pathfinder(towns).to_arrow().to_pydict()
    {'source': ['Ash', 'Birch'], 'target': ['Birch', 'Cedar'], 'weight': [5.0, 1.0]}
    """

    @memory_errors_as_limits()
    def __init__(
        self,
        vectors: Any,
        labels: Iterable[Hashable] | str | None = None,
        *,
        metric: Metric = "euclidean",
    ) -> None:
        require_one_of("metric", metric, get_args(Metric))
        values, names = _values_and_labels(vectors, labels)
        check_size(len(values), 0)
        self._nodes = Rows.of({"label": np.arange(len(values)) if names is None else names})
        if len(self._nodes) != len(values):
            raise InputError(f"there are {len(values):,} vectors and {len(self._nodes):,} labels")
        self._nodes = self._nodes.detached()
        self._metric = metric
        self._values = self._prepared(values)

    @property
    def labels(self) -> list[Any]:
        """The points' labels."""
        return self._nodes.values("label")

    @property
    def metric(self) -> Metric:
        """How the distance between two points is found."""
        return self._metric

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        count, dimensions = self._values.shape
        return f"<Points: {count:,} of {dimensions:,} dimensions, {self._metric}>"

    def _prepared(self, values: Floats) -> Floats:
        """Check the values, and change them in place into those whose distances Go finds."""
        low, high = values.min(axis=1), values.max(axis=1)
        self._refuse(~np.isfinite(low) | ~np.isfinite(high), "has a missing or infinite value")
        size = np.maximum(-low, high)
        if self._metric == "euclidean":
            self._refuse(size > _GREATEST, f"has a value beyond {_GREATEST:g}; scale them down")
            if 0 < size.max(initial=0) < _LEAST:
                raise InputError(f"every value is below {_LEAST:g}", "scale them up")
            return values
        if self._metric == "cosine":
            self._refuse(size == 0, "is all zeros, so it has no angle with another")
        else:
            self._refuse(low == high, "is constant, so it has no correlation with another")
        # Each step is exact for whole numbers, so that equal angles and correlations tie.
        np.ldexp(values, -np.frexp(size)[1][:, None], out=values)
        if self._metric == "correlation":
            values -= values[:, :1].copy()
            total = values.sum(axis=1, keepdims=True)
            values *= values.shape[1]
            values -= total
        return values

    def _refuse(self, is_wrong: Any, fault: str) -> None:
        if (rows := np.flatnonzero(is_wrong)).size:
            (label,) = self._nodes.take(rows[:1]).values("label")
            others = f" ({len(rows):,} rows are like that)" if len(rows) > 1 else ""
            raise InputError(f"row {rows[0]} ({label!r}) {fault}{others}")


def _values_and_labels(vectors: Any, labels: Any) -> tuple[Floats, Any]:
    """A new matrix of the vectors, and their labels or None."""
    column = labels if isinstance(labels, str) else None
    if hasattr(vectors, "iloc"):  # pandas
        if column is not None:
            _require_column(column, list(getattr(vectors, "columns", [])))
            vectors, labels = vectors.drop(columns=column), vectors[column]
        labels = vectors.index if labels is None else labels
        if vectors.ndim == 2:
            kinds = zip(vectors.columns, vectors.dtypes, strict=True)
            others = [name for name, kind in kinds if kind.kind not in "biuf"]
            if others and vectors.shape[1] == 1:
                vectors = vectors.iloc[:, 0]
            else:
                _check_columns(list(vectors.columns), others)
                vectors = vectors.to_numpy(float, na_value=np.nan)
    elif hasattr(vectors, "schema") and hasattr(vectors, "columns"):  # Polars or Arrow
        table = pa.table(vectors)
        if column is not None:
            _require_column(column, table.column_names)
            table, labels = table.drop_columns(column), table[column]
        vectors = _matrix_of_table(table)
    elif column is not None:
        raise InputTypeError(f"labels={column!r} names a column, but the vectors are no table")
    if labels is not None and not isinstance(labels, np.ndarray):
        labels = labels.to_pylist() if hasattr(labels, "to_pylist") else list(labels)
    return _as_matrix(vectors), labels


def _require_column(name: str, names: list[Any]) -> None:
    if name not in names:
        raise InputError(f"there is no column {name!r} of labels; there are {quoted_list(names)}")


def _check_columns(names: list[Any], without_numbers: list[Any]) -> None:
    if without_numbers:
        raise InputError(
            f"the columns must hold numbers, and these do not: {quoted_list(without_numbers)}.",
            "leave them out",
            "or name the one that holds the labels with {python=labels=}",
        )
    for name in names:
        if str(name).lower() in LABEL_NAMES:
            warn(
                f"The column {name!r} is taken as a value of each vector.",
                "if it is none, leave it out",
                Phrase("or pass {python=labels=}{}", repr(name)),
            )


def _matrix_of_table(table: pa.Table) -> Any:
    """The columns side by side, or the rows of a single column of vectors."""
    if table.num_columns == 1 and pa.types.is_nested(table.schema[0].type):
        return table.column(0)
    columns = zip(table.column_names, table.columns, strict=True)
    _check_columns(
        table.column_names,
        [name for name, c in columns if not is_numeric(c) and c.type != pa.bool_()],
    )
    floats = [column.cast(pa.float64(), safe=False).to_numpy() for column in table.columns]
    return np.column_stack(floats) if floats else np.empty((len(table), 0))


def _as_matrix(vectors: Any) -> Floats:
    if hasattr(vectors, "toarray"):  # a sparse matrix
        require_memory("these vectors, with their zeros", 8 * np.prod(vectors.shape, dtype=float))
        vectors = vectors.toarray()
    elif isinstance(vectors, pa.Array | pa.ChunkedArray):
        vectors = vectors.to_numpy(zero_copy_only=False)
    elif hasattr(vectors, "to_numpy"):
        vectors = vectors.to_numpy()
    if isinstance(vectors, np.ma.MaskedArray):
        vectors = np.ma.filled(vectors.astype(float), np.nan)
    if isinstance(vectors, np.ndarray) and vectors.dtype == object and vectors.ndim == 1:
        vectors = list(vectors)  # a column of vectors
    try:
        given = np.asarray(vectors)
    except ValueError:
        lengths = [len(row) if hasattr(row, "__len__") else 0 for row in vectors]
        row = next((i for i, length in enumerate(lengths) if length != lengths[0]), 0)
        raise InputError(
            f"row {row} has {lengths[row]} values, and row 0 has {lengths[0]}"
        ) from None
    if given.ndim != 2 or not given.shape[1]:
        hint = "; for one value each, use .reshape(-1, 1)" if given.ndim == 1 else ""
        raise InputError(f"vectors need a row for each point, and have shape {given.shape}{hint}")
    require_memory("copying the vectors", 8 * given.size)
    try:
        if given.dtype.kind in "biufO":
            return np.array(given, np.float64, order="C")
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(f"vectors must hold real numbers, and these hold {given.dtype}")
