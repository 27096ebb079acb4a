"""Lines that start as comments do, but may be rows of a node such as "% renting"."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Callable, Iterable, Iterator

from ..._graph.headers import find_ends
from ...errors import InputError
from ..numbers import is_number
from .rows import COMMENT, Row
from .splitting import BLANKS, split_rows

HEAD_ROWS = 20  # so many rows are searched for labels that start as comments do
_MOST_INSPECTED = 1000
_WIDEST_EDGE = 4  # KONECT heads rows of up to four numbers with a comment that counts them
_MARKS = (b"#", b"%")
_LINE_END = re.compile(rb"[\r\n]")


def marked_labels(rows: Iterable[Row]) -> set[str]:
    """Return the cells that start as comments do, though they stand later in their rows.

    A matrix's header has such a cell for each such label. A line that starts with one is a row.
    """
    later_cells = (cell for row in rows for cell in row.cells[1:])
    return {cell for cell in later_cells if cell[:1] in "#%" and COMMENT.match(cell)}


def passed_over(first_cell: str, subject: str = "this row") -> str:
    """Return the end of a warning about a comment that may be a row."""
    return f"{subject} starts with {first_cell[:40]!r}, and such rows are passed over as comments"


class CommentWatch:
    """Warns once if a text has a comment with as many cells as its rows, and with their look."""

    def __init__(
        self, head: list[Row], separator: str, labels: set[str], warn: Callable[..., None]
    ) -> None:
        self._width = head[-1].width
        self._has_numbers = any(map(is_number, head[-1].cells[1:]))
        self._separator = separator
        self._labels = labels
        self._warn = warn
        self._is_done = False

    def watching(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Pass blocks on, and look at the comments in them. They must start with a line."""
        unfinished, inspected = b"", 0
        for block in itertools.chain(blocks, [b""]):
            if not self._is_done and inspected < _MOST_INSPECTED:
                end = max(block.rfind(b"\n"), block.rfind(b"\r")) + 1
                if end or not block:
                    # Nearly all blocks have neither mark, which is very quick to find out.
                    if any(mark in part for mark in _MARKS for part in (unfinished, block)):
                        lines = _marked_lines(unfinished + block[:end])
                        for line in itertools.islice(lines, _MOST_INSPECTED):
                            self._inspect(line.decode(errors="replace"))
                            inspected += 1
                    unfinished = block[end:]
                else:
                    unfinished += block
            if block:
                yield block

    def _inspect(self, line: str) -> None:
        with contextlib.suppress(InputError):
            (row,) = split_rows([f"_{line}"], self._separator)  # so that it is no comment
            first, *others = row.cells
            if row.width != self._width or first[1:] in self._labels or self._is_done:
                return
            if self._separator == BLANKS:  # Any sentence splits at blanks.
                is_like_a_row = self._width > _WIDEST_EDGE and all(map(is_number, others))
            else:
                is_like_a_row = any(map(is_number, others)) == self._has_numbers
                is_like_a_row &= self._has_numbers or find_ends([first[1:], *others]) is None
            if is_like_a_row and others:
                self._is_done = True
                self._warn(
                    passed_over(first[1:], "a line"), "if they are data, put that cell in quotes"
                )


def _marked_lines(text: bytes) -> Iterator[bytes]:
    """The lines that start with a mark and a blank."""
    for mark in _MARKS:
        at = -1
        while (at := text.find(mark + b" ", at + 1)) >= 0:
            if at == 0 or text[at - 1] in b"\r\n":
                end = _LINE_END.search(text, at)
                yield text[at : end.start() if end else None]
