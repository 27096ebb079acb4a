"""Rows of categories, such as alleles or bases, as the codes that Go takes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._core.limits import require_memory
from ..errors import InputError, InputTypeError
from .tables import Table, as_matrix, warn_of_labels

# A row for each point, with 0 for a missing value. It lies in memory column after column.
Codes = NDArray[np.uint8] | NDArray[np.uint32]

_ROWS_AT_A_TIME = 64  # are turned into columns, so that both sides stay in the cache
_DIRECT_CODES = 2**20  # Whole numbers in a narrower range are their own codes.


def as_marks(missing: Any) -> list[Any]:
    """Return the argument `missing` as a list of values."""
    if missing is None:
        return []
    if isinstance(missing, Collection) and not isinstance(missing, str | bytes):
        return list(missing)
    return [missing]


def as_codes(rows: Any, missing: list[Any]) -> Codes:
    """Return the codes of some rows. None, NaN and nulls are missing, beside the given values."""
    if isinstance(rows, Table) and len(rows.columns) == 1 and _holds_rows(rows.columns[0]):
        rows = rows.columns[0]
    if not isinstance(rows, Table):
        matrix, missing = _matrix_and_marks(rows, missing)
        of_matrix = _of_matrix(matrix, missing)
        if np.ma.is_masked(matrix):
            of_matrix[matrix.mask] = 0
        return of_matrix
    if not rows.columns:
        raise InputError("the table has no column of values")
    warn_of_labels(rows)
    require_memory("numbering the categories", 4 * rows.rows * len(rows.columns))
    codes = np.empty((len(rows.columns), rows.rows), np.uint32)
    for own, column in zip(codes, rows.columns, strict=True):
        own[:] = _of_values(column, missing)
    return codes.T


def _holds_rows(column: Any) -> bool:
    """Whether each value of a table's only column is a sequence or a list, and so a whole row."""
    first = column[:1].tolist() if isinstance(column, np.ndarray) else column[:1].to_pylist()
    return any(isinstance(value, Collection) for value in first)


def _matrix_and_marks(rows: Any, missing: list[Any]) -> tuple[Any, list[Any]]:
    """Rows as a matrix, and the missing values as it holds them. A string is a row of letters."""
    if hasattr(rows, "to_pylist") or (hasattr(rows, "to_list") and not hasattr(rows, "columns")):
        rows = rows.to_pylist() if hasattr(rows, "to_pylist") else rows.to_list()
    is_list = isinstance(rows, Sequence) or (isinstance(rows, np.ndarray) and rows.ndim == 1)
    if is_list and len(rows) and all(isinstance(row, str) for row in rows):
        characters = [np.frombuffer(row.encode("utf-32-le"), np.uint32) for row in rows]
        return as_matrix(characters), [ord(each) for mark in missing for each in str(mark)]
    matrix = as_matrix(rows)
    if is_list and matrix.dtype.kind in "US":  # NumPy has made text of any numbers and NaNs.
        matrix = np.array([list(row) for row in rows], object)
    return matrix, missing


def _of_matrix(matrix: Any, missing: list[Any]) -> Codes:
    require_memory("numbering the categories", 8 * matrix.size)
    values = np.asarray(matrix).view(np.uint8) if matrix.dtype == bool else np.asarray(matrix)
    if values.dtype.kind in "iu" and values.size:
        least, most = int(values.min()), int(values.max())
        if most - least < _DIRECT_CODES:
            table = _numbered(list(range(least, most + 1)), missing)
            return by_column(table, values, least)
    codes = _of_values(values.reshape(-1), missing).reshape(values.shape)
    return by_column(np.arange(codes.max(initial=0) + 1), codes)


def by_column(table: Any, values: Any, least: int = 0) -> Codes:
    """Return the entries of a table at the values less the least, in the order of the columns."""
    table = table.astype(np.uint8 if table.max() < 2**8 else np.uint32)
    codes = np.empty(values.shape, table.dtype, order="F")
    unsigned = f"u{values.itemsize}"  # The difference may overflow a type with a sign.
    for start in range(0, len(values), step := max(_ROWS_AT_A_TIME, 2**16 // values.shape[1])):
        codes[start : start + step] = table[(values[start : start + step] - least).view(unsigned)]
    return codes


def _of_values(values: Any, missing: list[Any]) -> NDArray[np.uint32]:
    """The code of each of some values, from NumPy or Arrow."""
    if isinstance(values, np.ndarray) and values.dtype.kind not in "biufUS":
        # Python says which of these are equal, as 1 and 1.0 are.
        place_of: dict[Any, int] = {}
        try:
            places = [place_of.setdefault(value, len(place_of)) for value in values.tolist()]
        except TypeError as error:
            raise InputTypeError(f"a category must be a number or a text: {error}") from None
        return _numbered(list(place_of), missing)[places]
    if isinstance(values, np.ndarray):
        values = pa.array(values.astype(float) if values.dtype.kind == "f" else values)
    return encoded(values, lambda distinct: _numbered(distinct, missing))


def encoded(column: Any, numbered: Callable[[list[Any]], Any]) -> NDArray[np.uint32]:
    """Return the codes of an Arrow column, given a function that numbers its distinct values."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_nested(column.type):
        raise InputTypeError(f"a category must be a number or a text, not {column.type}")
    column = pc.dictionary_encode(column, null_encoding="encode")
    column = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
    codes: NDArray[np.uint32] = numbered(column.dictionary.to_pylist())[column.indices.to_numpy()]
    return codes


def _numbered(values: list[Any], missing: list[Any]) -> NDArray[np.uint32]:
    """A code for each value: 0 if it is missing, and the same for two only if they are equal."""
    code_of = dict.fromkeys([None, *missing], 0)
    first = len(code_of) - 1
    return np.array(
        [0 if _is_gap(v) else code_of.setdefault(v, len(code_of) - first) for v in values],
        np.uint32,
    )


def _is_gap(value: Any) -> bool:
    """Whether a value is NaN, or pandas' NA or NaT, none of which equals itself."""
    is_itself = value == value
    return is_itself is not True and is_itself is not np.True_
