"""The columns that folders such as `year=2001/kind=a` stand for, as Hive and Spark write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from urllib.parse import unquote

import numpy as np
import pyarrow as pa

_MISSING = "__HIVE_DEFAULT_PARTITION__"


def with_partition_columns(
    tables: Sequence[pa.Table], partitions: Sequence[str], *, categorical: bool
) -> list[pa.Table]:
    """Give each table the columns that its folders name, unless it has them already.

    As in pyarrow, they hold int32 if every value fits, and otherwise text.
    """
    cells = [_cells(partition) for partition in partitions]
    result = list(tables)
    for name in dict.fromkeys(name for each in cells for name in each):
        column = _typed([each.get(name) for each in cells])
        column = column.dictionary_encode() if categorical else column
        for i, table in enumerate(result):
            if name not in table.column_names:
                result[i] = table.append_column(name, column.take(np.full(len(table), i)))
    return result


def _cells(partition: str) -> dict[str, str | None]:
    """The value of each column in one path of folders."""
    pairs = (folder.split("=", 1) for folder in partition.split("/") if "=" in folder)
    return {unquote(name): None if value == _MISSING else unquote(value) for name, value in pairs}


def _typed(values: list[str | None]) -> pa.Array:
    texts = pa.array(values, pa.string())
    present = [value for value in values if value is not None]
    fits = all(re.fullmatch("-?[0-9]+", v) and -(2**31) <= int(v) < 2**31 for v in present)
    return texts.cast(pa.int32()) if present and fits else texts
