"""Where a writer puts a file, and how it shows its progress."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO, Any

from .._core.progress import Reporter

# Between two blocks of rows, a writer shows its progress and Python can answer Ctrl-C.
BLOCK_ROWS = 2**16


class Output:
    """What a writer is given: a binary `stream`, and a count of the nodes and edges written."""

    def __init__(self, stream: IO[bytes], reporter: Reporter, rows: int) -> None:
        self.stream = stream
        self._reporter = reporter
        self._rows = max(rows, 1)
        self._written = 0.0

    def write(self, data: Any) -> None:
        """Write bytes."""
        self.stream.write(data)

    def advance(self, rows: float) -> None:
        """Note that so many more nodes or edges are written."""
        self._written += rows
        if self._written < self._rows:
            self._reporter.update(self._written / self._rows)

    def blocks(self, count: int, size: int = BLOCK_ROWS) -> Iterator[slice]:
        """Cut `count` nodes or edges into blocks, and note each once the caller has written it."""
        for start in range(0, count, size):
            yield slice(start, start + size)
            self.advance(min(size, count - start))
