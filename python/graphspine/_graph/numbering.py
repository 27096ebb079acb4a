"""Giving node numbers to the labels in two columns of edge ends."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from .._core.limits import MAX_SIZE, check_size
from .._core.messages import Locator
from ..errors import InputError, warn
from .edges import Indices
from .rows import arrow_column


@dataclass(frozen=True)
class Numbering:
    """Edge ends as numbers below `count`."""

    source: Indices
    target: Indices
    count: int
    # None where the labels are small integers that serve as their own numbers,
    # some of which may be unused.
    labels: Any

    def compacted(self) -> Numbering:
        """Return the numbering without unused numbers, and with its labels in their final order.

        Integers are sorted, and other labels are in order of appearance.
        """
        if self.labels is None:
            used = np.zeros(self.count, bool)
            used[self.source] = used[self.target] = True
            order = np.flatnonzero(used)
            labels = pa.array(order)
        elif isinstance(self.labels, list):
            return self
        else:
            if pa.types.is_integer(self.labels.type):
                order = np.argsort(self.labels.to_numpy())
            else:
                first = np.full(self.count, 2 * len(self.source))
                for offset, ends in enumerate((self.source, self.target)):
                    np.minimum.at(first, ends, np.arange(offset, 2 * len(ends), 2))
                order = np.argsort(first)
            labels = self.labels.take(order)
        number = np.zeros(self.count, np.int32)
        number[order] = np.arange(len(order))
        return Numbering(number[self.source], number[self.target], len(order), labels)


def number_ends(source: Any, target: Any, locate: Locator) -> Numbering:
    """Number two equally long columns, each an Arrow array or a sequence."""
    if len(source) != len(target):
        raise InputError(f"there are {len(source)} sources and {len(target)} targets")
    check_size(0, len(source))
    if len(source) == 0:
        return Numbering(np.empty(0, np.int32), np.empty(0, np.int32), 0, None)
    ends = [_as_arrow(source), _as_arrow(target)]
    if ends[0] is not None and ends[1] is not None:
        for column, name in zip(ends, ("source", "target"), strict=True):
            _refuse_missing(column, name, locate)
        if (numbering := _own_numbers(ends) or _encoded(ends)) is not None:
            return numbering
    return _hashed(source, target, locate)


def _as_arrow(values: Any) -> Any:
    """Labels as a chunked Arrow array, or None if Arrow cannot hold them as they are."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf" and values.ndim == 1:
        values = pa.array(values)
    elif not isinstance(values, pa.Array | pa.ChunkedArray):
        values = arrow_column(list(values), exact=True)
    if values is None:
        return None
    if isinstance(values, pa.Array):
        values = pa.chunked_array([values])
    if pa.types.is_dictionary(values.type):
        decoded = [_plain_text(chunk.dictionary).take(chunk.indices) for chunk in values.chunks]
        values = pa.chunked_array(decoded)
    return _plain_text(values)


def _plain_text(values: Any) -> Any:
    text = pa.types.is_string(values.type) or pa.types.is_string_view(values.type)
    return values.cast(pa.large_string()) if text else values


def _refuse_missing(column: Any, name: str, locate: Locator) -> None:
    if column.null_count or pa.types.is_floating(column.type):
        missing = np.flatnonzero(column.is_null(nan_is_null=True).to_numpy())
        if missing.size:
            raise _missing_end(locate(int(missing[0])), name)


def _missing_end(where: str, name: str) -> InputError:
    return InputError(f"{where}: the {name} is missing; drop that row or fill it in")


def _own_numbers(ends: list[Any]) -> Numbering | None:
    """The fast path: integers that are small enough to index arrays as they are."""
    if not all(pa.types.is_integer(column.type) for column in ends):
        return None
    columns, greatest = [], 0
    limit = min(2 * len(ends[0]) + 1024, MAX_SIZE)
    for column in ends:
        chunks = [chunk.to_numpy() for chunk in column.chunks if len(chunk)]
        for chunk in chunks:
            # Seen as unsigned, a negative number is large, so one pass checks both bounds.
            top = int(chunk.view(f"u{chunk.itemsize}").max())
            if top >= limit or top > np.iinfo(chunk.dtype).max:
                return None
            greatest = max(greatest, top)
        if len(chunks) == 1:
            columns.append(chunks[0].astype(np.int32, copy=False))
        else:
            columns.append(np.concatenate(chunks, dtype=np.int32, casting="unsafe"))
    return Numbering(columns[0], columns[1], greatest + 1, None)


def _encoded(ends: list[Any]) -> Numbering | None:
    """The usual path: Arrow's dictionary encoding, where both columns can have one type."""
    kinds = [column.type for column in ends]
    try:
        if kinds[0] != kinds[1]:
            if not all(map(pa.types.is_integer, kinds)):
                return None
            wide = pa.uint64() if pa.uint64() in kinds else pa.int64()
            ends = [column.cast(wide) for column in ends]
        encoded = pa.chunked_array(ends[0].chunks + ends[1].chunks).dictionary_encode()
    except pa.ArrowException:
        return None
    indices = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    labels, edges = encoded.chunks[-1].dictionary, len(ends[0])
    return Numbering(indices[:edges], indices[edges:], len(labels), labels)


def _hashed(source: Any, target: Any, locate: Locator) -> Numbering:
    """The slow path, for any hashable labels."""
    number: dict[Any, int] = {}
    ends = np.empty((2, len(source)), np.int32)
    columns = [c.to_pylist() if hasattr(c, "to_pylist") else c for c in (source, target)]
    for row, pair in enumerate(zip(*columns, strict=True)):
        for end, label in enumerate(pair):
            try:
                ends[end, row] = number.setdefault(label, len(number))
            except TypeError:
                raise InputError(f"{locate(row)}: the label {label!r} is not hashable") from None
            if label is None or label != label:
                raise _missing_end(locate(row), ("source", "target")[end])
    mixed = any(len(set(map(type, column))) > 1 for column in columns)
    _warn_of_namesakes(number, ends if mixed else ends[:, :0])
    return Numbering(ends[0], ends[1], len(number), list(number))


def _warn_of_namesakes(number: Mapping[Any, int], deliberate: Indices) -> None:
    """Warn of labels such as 7 and "7", which print alike but are two nodes.

    A pair that one of the `deliberate` edges joins is meant to be two.
    """
    for label, node in number.items():
        if isinstance(label, bytes):
            spellings = [label.decode(errors="replace")]
        elif isinstance(label, numbers.Real):
            spellings = [str(label), str(label).removesuffix(".0")]
        else:
            continue
        for twin in (text for text in spellings if text in number):
            between = np.isin(deliberate, [node, number[twin]]).all(axis=0)
            if not (between & (deliberate[0] != deliberate[1])).any():
                warn(
                    f"The labels {label!r} and {twin!r} differ in type, so they are two nodes. If "
                    "they are one, convert both columns of ends to the same type, such as str."
                )
                return
