"""Reading points: from a NumPy file, from Parquet, or from a table in text or a workbook."""

from __future__ import annotations

import io
from typing import Any

import numpy as np
import pyarrow as pa

from .._core.progress import Reporter
from .._graph.rows import is_text_type
from ..errors import InputError
from ..points import LABEL_NAMES, Metric, Points
from .columnar import PARQUET_OPENING
from .columnar.expansion import budget, parquet_table
from .options import ReadOptions
from .paths import FilePath, named_in_errors
from .source import Source
from .tables.vectors import vectors_and_labels

_PANDAS_INDEX = "__index_level_0__"


def read_points(path: FilePath, options: ReadOptions, metric: Metric) -> Points:
    """Return the points in a file."""
    return points_with_inferences(path, options, metric)[0]


def points_with_inferences(
    path: FilePath, options: ReadOptions, metric: Metric
) -> tuple[Points, dict[str, str]]:
    """Return the points in a file, and what was inferred about it, by topic."""
    with named_in_errors(path, "standard input") as file, Reporter(None, "read") as reporter:
        source = Source(file, options, reporter)
        source.inferred["format"] = f"vectors, under the metric {metric}"
        if source.head.startswith(b"\x93NUMPY"):
            points = Points(_numpy_array(source), metric=metric)
        elif source.head.startswith(PARQUET_OPENING):
            points = _of_columns(parquet_table(source.data, budget(source)), metric)
        else:
            points = Points(*vectors_and_labels(source), metric=metric)
    return points, source.inferred


def _numpy_array(source: Source) -> Any:
    try:
        return np.load(io.BytesIO(source.data), allow_pickle=False)
    except Exception as error:  # NumPy raises whatever it trips over
        raise InputError(f"the NumPy file cannot be read: {error}") from None


def _of_columns(table: pa.Table, metric: Metric) -> Points:
    """The points in a table's one column of lists, or else in all its columns but the labels."""
    names = table.column_names
    candidates = [
        *(name for name in names if name.lower() in LABEL_NAMES),
        *(field.name for field in table.schema if is_text_type(field.type)),
        *(name for name in names if name == _PANDAS_INDEX),
    ]
    lists = [field.name for field in table.schema if pa.types.is_nested(field.type)]
    others = [name for name in names if name not in (*candidates[:1], _PANDAS_INDEX)]
    labels = table[candidates[0]] if candidates else None
    return Points(table.select(lists if len(lists) == 1 else others), labels, metric=metric)
