"""Columns of attributes from the keys, values and declared types in a file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._core.limits import require_memory
from .._graph.headers import is_weight_name
from .numbers import numbers_if_lossless
from .source import Source
from .text import TEXT, null_if_empty, one_array, place_in_rows

_INTEGERS = {"int", "integer", "long", "short", "byte", "bigint", "tinyint", "biginteger"}
_FLOATS = {"float", "double", "real", "bigdecimal", "decimal"}
_TRUTH = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


def grouped(keys: Any, count: int, source: Source) -> Iterator[tuple[Any, NDArray[np.intp]]]:
    """Each distinct key with its positions, for making a column of `count` rows of each."""
    encoded = one_array(keys).dictionary_encode(null_encoding="encode")
    # A few bytes in the file can ask for a whole column.
    size = 8 * count * len(encoded.dictionary)
    source.check_expansion(size)
    require_memory("these attributes", size)
    codes = encoded.indices.to_numpy()
    order = np.argsort(codes, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)
    yield from zip(encoded.dictionary.to_pylist(), parts, strict=False)


def first_value_per_row(
    texts: Any, rows: NDArray[Any], count: int, name: str, source: Source
) -> Any:
    """`spread`, with a warning if a row has several values."""
    if (np.diff(rows) == 0).any():
        source.warn(f"passed over all but the first value where {name!r} has several")
    return place_in_rows(texts, rows, count)


def as_declared(text: Any, kind: str | None, name: str, source: Source) -> Any:
    """A column of strings as the type that the file declares, or with None, as it seems.

    If some value is not of that type, the column stays text.
    """
    if kind is None:
        return numbers_if_lossless(text)
    kind = kind.lower()
    if kind not in (*_INTEGERS, *_FLOATS, "boolean", "bool"):
        return text
    cells = null_if_empty(pc.utf8_trim_whitespace(text))
    if kind.startswith("bool"):
        found = pc.index_in(pc.utf8_lower(cells), pa.array(list(_TRUTH), TEXT))
        if found.null_count == cells.null_count:
            return pa.array(list(_TRUTH.values())).take(found)
    else:
        whole = (pa.int64(), pa.uint64()) if kind in _INTEGERS else ()
        for number in (*whole, pa.float64()):
            try:
                numbers = cells.cast(number)
            except pa.ArrowInvalid:
                continue
            if (
                not whole
                or number != pa.float64()
                or not pc.any(pc.match_substring_regex(cells, r"\d{19}")).as_py()
            ):
                return numbers
    if not is_weight_name(name):  # whose faults are reported with their line
        source.warn(f"the attribute {name!r} is declared as {kind}, but is not; it is kept as text")
    return text


def merged(first: Any, second: Any) -> Any:
    """One column from two with the same name, of which each row fills one."""
    if isinstance(first, list) or first.type != second.type:
        pairs = zip(
            first if isinstance(first, list) else first.to_pylist(), second.to_pylist(), strict=True
        )
        return [b if a is None else a for a, b in pairs]
    return pc.coalesce(first, second)
