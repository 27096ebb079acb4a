"""The rows of delimited text, such as CSV."""

from __future__ import annotations

import contextlib
import functools
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ...errors import InputError, LimitError
from ..source import Source
from .bulk import read_columns
from .comments import HEAD_ROWS, CommentWatch, marked_labels
from .rows import Role, Row
from .separators import infer_separator
from .splitting import BLANKS, split_rows

_STATED_SEPARATOR = re.compile(rb'"?sep=([^\r\n])"?(?=[\r\n])')
_ANY_SEPARATOR = " \t,;|"
_QUOTE_SAMPLE_BYTES = 4096
_MAX_COMMENTS = 1000
_MAX_LINE = 2**24  # a row of the largest matrix is far shorter


class TextGrid:
    """A `Grid` of delimited text in UTF-8, with the separator given or inferred.

    The text is given as bytes, or as a source, which is read in blocks as often as needed.
    """

    unit = "line"

    def __init__(
        self, text: bytes | Source, separator: str | None = None, threads: int | None = None
    ) -> None:
        self._text = text
        self._threads = threads
        self._start = 0  # of the table in the text
        self._single_quotes = False
        self._marked_labels: set[str] = set()
        self._watch: CommentWatch | None = None
        # Excel may state the separator in a first line of its own.
        if stated := _STATED_SEPARATOR.match(next(self._given(), b"")):
            separator = separator or stated[1].decode("latin-1")
            self._start = stated.end()
        self._single_quotes = _uses_single_quotes(self._blocks(), _ANY_SEPARATOR)
        self.separator = separator or infer_separator(self._lines())
        if self._single_quotes and self.separator != BLANKS:
            # The quotes may stand around words within cells, as in `Malus 'Gala'`.
            self._single_quotes = False  # so that the blocks come as they are written
            self._single_quotes = _uses_single_quotes(self._blocks(), self.separator)
            self.separator = separator or infer_separator(self._lines())
        # A blank line passes this test too, and so does not end the comments.
        head = itertools.takewhile(lambda line: line.lstrip()[:1] in "#%", self._lines())
        self.comments = list(itertools.islice(head, _MAX_COMMENTS))
        self.prefer_comma = self.separator == ";"

    def warn_on_rowlike_comments(self, warn: Callable[..., None]) -> None:
        """From now on, take a comment for a row if its first cell is known to be a label.

        Warn of any other comment that looks like a row.
        """
        head: list[Row] = []
        with contextlib.suppress(InputError):  # `rows()` raises this later
            head.extend(itertools.islice(self.rows(), HEAD_ROWS))
        if self.separator != BLANKS:
            self._marked_labels = marked_labels(head)
        if head:
            self._watch = CommentWatch(head, self.separator, self._marked_labels, warn)

    def _given(self) -> Iterator[bytes]:
        blocks = iter([self._text]) if isinstance(self._text, bytes) else self._text.utf8_blocks()
        return self._watch.watching(blocks) if self._watch else blocks

    def _blocks(self, skip: int = 0) -> Iterator[bytes]:
        """The table after so many of its bytes, with double quotes in place of single ones."""
        skip += self._start
        for block in self._given():
            if skip < len(block):
                yield block[skip:].replace(b"'", b'"') if self._single_quotes else block[skip:]
            skip = max(skip - len(block), 0)

    def _lines(self) -> Iterator[str]:
        stream = io.BufferedReader(_BlockStream(self._blocks()))
        text = io.TextIOWrapper(stream, encoding="utf-8", newline="")
        for number, line in enumerate(iter(functools.partial(text.readline, _MAX_LINE), ""), 1):
            if len(line) == _MAX_LINE:
                raise LimitError(
                    f"this line has over {_MAX_LINE:,} characters, as no table has",
                    place=f"line {number}",
                )
            yield line

    def rows(self) -> Iterator[Row]:
        """Return the rows from the start, without blank ones and comments."""
        return split_rows(self._lines(), self.separator, self._marked_labels)

    @functools.cached_property
    def last_line(self) -> int:
        """The number of the last line that is not blank."""
        line = last = 1
        before = b""  # the last byte of the block before
        for block in self._blocks():
            line -= before == b"\r" and block.startswith(b"\n")
            filled = block.rstrip(b" \t\r\n")
            line += _count_line_ends(filled)
            last = line if filled else last
            line += _count_line_ends(block[len(filled) :])
            before = block[-1:]
        return last

    def columns(self, first_line: int, width: int) -> list[Any] | None:
        """Return the rows from that line on as columns of text, if each has that many cells."""
        return self._read(first_line, ["text"] * width, ragged=False, decimal_comma=False)

    def table(
        self, first_line: int, roles: Sequence[Role], *, decimal_comma: bool = False
    ) -> list[Any] | None:
        """Return the rows from that line on as columns. What is at fault is left to `rows`."""
        return self._read(first_line, roles, ragged=True, decimal_comma=decimal_comma)

    def _read(
        self, first_line: int, roles: Sequence[Role], *, ragged: bool, decimal_comma: bool
    ) -> list[Any] | None:
        if not self.separator.isascii() or self._marked_labels:
            return None
        start = sum(len(line.encode()) for line in itertools.islice(self._lines(), first_line - 1))
        size = len(self._text) if isinstance(self._text, bytes) else self._text.utf8_size
        read = functools.partial(
            read_columns,
            size=size,
            ragged=ragged,
            decimal_comma=decimal_comma,
            threads=self._threads,
        )
        columns = read(self._blocks(start), self.separator, roles)
        if columns == "weight":
            roles = ["text" if role == "weight" else role for role in roles]
            columns = read(self._blocks(start), self.separator, roles)
        return columns if isinstance(columns, list) else None


class _BlockStream(io.RawIOBase):
    """Blocks that are not empty, as a binary file."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._unread = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._unread:
            self._unread = memoryview(next(self._blocks, b""))
        count = min(len(buffer), len(self._unread))
        buffer[:count] = self._unread[:count]
        self._unread = self._unread[count:]
        return count


def _count_line_ends(text: bytes) -> int:
    lone_returns = text.count(b"\r") - text.count(b"\r\n") if b"\r" in text else 0
    return text.count(b"\n") + lone_returns


def _uses_single_quotes(blocks: Iterable[bytes], separators: str) -> bool:
    """Whether there are no double quotes, and single ones that all stand around whole cells.

    A cell ends at any of the separators. Words in a comment may be in quotes too.
    """
    within_cell = f"[^{re.escape(separators)}\r\n]"
    padding = r"[ \t]{0,32}"
    quoted_cell = rf"(?<!{within_cell}){padding}'[^'\r\n]*'{padding}(?!{within_cell})"
    quoted_comment = r"(?<![^\r\n])[#%] (?:[^'\r\n]|'[^'\r\n]*')*+"
    quoted = re.compile(f"{quoted_comment}|{quoted_cell}".encode())
    unfinished = b""  # the last line of the block before
    for number, block in enumerate(blocks):
        if b'"' in block or (number == 0 and b"'" not in block[:_QUOTE_SAMPLE_BYTES]):
            return False
        text = unfinished + block
        end = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
        lines, unfinished = text[:end], text[end:]
        if b"'" in quoted.sub(b"", lines):
            return False
    return b"'" not in quoted.sub(b"", unfinished)
