"""An array whose length is not known beforehand."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .limits import check_size, require_memory


class GrowingArray:
    """A column of edges that grows in place, so that it is seldom in memory twice.

    It lies in Arrow's pool, which has often used its pages before. New ones are slow to touch.
    """

    def __init__(self, kind: type) -> None:
        self._buffer = pa.allocate_buffer(0, resizable=True)
        self._kind: np.dtype[Any] = np.dtype(kind)
        self._length = 0

    def extend(self, more: NDArray[Any], share: float) -> None:
        """Add values at the end, after which the column should have that share of them all."""
        start, end = self._length, self._length + len(more)
        if end * self._kind.itemsize > self._buffer.size:
            check_size(0, end)
            # Room that is never written takes no memory, so the guess can be generous.
            size = int(end / share * 1.2) * self._kind.itemsize
            require_memory("reading this file", size)
            self._buffer.resize(size)
        self._length = end
        self.values()[start:] = more

    def values(self) -> NDArray[Any]:
        """Return a view of the column, which must not be used after it is extended."""
        return np.frombuffer(self._buffer, self._kind, self._length)
