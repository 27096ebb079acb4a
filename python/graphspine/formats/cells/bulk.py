"""Reading the body of a table of text into columns, a block at a time, in Go."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..._core import bridge
from ..._core.extension import Handle
from ..._core.limits import check_size, require_memory
from .rows import Role

# What did not fit: a row's width or quotes, or a weight that is no plain number.
Misfit = Literal["row", "weight"]

_NUMERIC_ROLES = {"source": np.int32, "target": np.int32, "weight": np.float64}


def read_columns(
    blocks: Iterable[bytes],
    separator: str,
    roles: Sequence[Role],
    *,
    size: int,
    ragged: bool,
    decimal_comma: bool,
    threads: int | None,
) -> list[Any] | Misfit:
    """Return a column for each role, or else what did not fit.

    `size` is about how many bytes the blocks have. With `ragged`, rows are taken as `Grid.table`
    takes them.
    """
    reader = Handle()
    layout = {
        "handle": reader.id,
        "separator": ord(separator),
        "roles": roles,
        "ragged": ragged,
        "decimalComma": decimal_comma,
    }
    numbers = {i: _Numbers(_NUMERIC_ROLES[r]) for i, r in enumerate(roles) if r in _NUMERIC_ROLES}
    texts: dict[int, list[Any]] = {i: [] for i, role in enumerate(roles) if role == "text"}
    done = 0
    for block in itertools.chain(filter(None, blocks), [b""]):  # the empty one marks the end
        text = bridge.batch(text=np.frombuffer(block, np.uint8))
        result = bridge.run("read_table", {**layout, "last": not block}, [text], threads=threads)
        if misfit := result.report:
            return "weight" if misfit == "weight" else "row"
        done += len(block)
        for i, column in numbers.items():
            column.extend(result.column(str(i)), done / max(size, done, 1))
        for i, chunks in texts.items():
            chunks.append(result.batches[0].column(str(i)))
    labels = result.batches[1].column("label")
    columns: list[Any] = [None] * len(roles)
    for i, chunks in texts.items():
        columns[i] = pa.chunked_array(chunks)
    for i, column in numbers.items():
        columns[i] = pa.array(column.values())
        if roles[i] != "weight":
            columns[i] = pa.DictionaryArray.from_arrays(columns[i], labels, safe=False)
    return columns


class _Numbers:
    """A numeric column that grows in place, so that it is never in memory twice."""

    def __init__(self, kind: type) -> None:
        self._room: NDArray[Any] = np.empty(0, kind)
        self._length = 0

    def extend(self, more: NDArray[Any], share: float) -> None:
        """Add values at the end, after which the column should have that share of them all."""
        start, end = self._length, self._length + len(more)
        if end > len(self._room):
            check_size(0, end)
            # Room that is never written takes no memory, so the first guess can be generous.
            length = int(end / share * (1.02 if start else 1.2))
            require_memory("reading this file", (length - start) * self._room.itemsize)
            if start:
                self._room.resize(length, refcheck=False)
            else:
                self._room = np.empty(length, self._room.dtype)
        self._room[start:end] = more
        self._length = end

    def values(self) -> NDArray[Any]:
        """Return the column, after which it must not be extended."""
        self._room.resize(self._length, refcheck=False)
        return self._room
