"""An array whose length is not known beforehand."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .limits import check_size, require_memory


class GrowingArray:
    """A column of edges that grows in place, so that it is never in memory twice."""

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
