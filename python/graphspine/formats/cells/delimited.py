"""The rows of delimited text, such as CSV."""

from __future__ import annotations

import functools
import io
import itertools
import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ..._core.limits import require_memory
from ...errors import LimitError
from .rows import Row
from .separators import infer_separator
from .splitting import BLANKS, split_rows

_SINGLY_QUOTED = re.compile(rb"(?<![^\s,;|])'[^'\r\n]*'(?![^\s,;|])")
_QUOTE_SAMPLE_BYTES = 4096
_MAX_COMMENTS = 1000
_MAX_LINE = 2**24  # a row of the largest matrix is far shorter


class TextGrid:
    """A `Grid` of delimited text in UTF-8, with the separator given or inferred."""

    unit = "line"

    def __init__(self, data: bytes, separator: str | None = None) -> None:
        # Excel may state the separator in a first line of its own.
        if stated := re.match(rb'"?sep=([^\r\n])"?(?=[\r\n])', data):
            separator = separator or stated[1].decode("latin-1")
            data = data[stated.end() :]
        if _uses_single_quotes(data):
            data = data.replace(b"'", b'"')
        self.data = data
        # A blank line passes this test too, and so does not end the comments.
        head = itertools.takewhile(lambda line: line.lstrip()[:1] in "#%", self._lines())
        self.comments = list(itertools.islice(head, _MAX_COMMENTS))
        self.separator = separator or infer_separator(self._lines())
        self.prefer_comma = self.separator == ";"

    def _lines(self) -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(self.data), encoding="utf-8", newline="")
        for number, line in enumerate(iter(functools.partial(text.readline, _MAX_LINE), ""), 1):
            if len(line) == _MAX_LINE:
                raise LimitError(
                    f"line {number} has over {_MAX_LINE:,} characters, as no table has"
                )
            yield line

    def rows(self) -> Iterator[Row]:
        """Return the rows from the start, without blank ones and comments."""
        return split_rows(self._lines(), self.separator)

    def columns(self, first_line: int, width: int) -> list[Any] | None:
        """Read regular text with Arrow's parser. Anything irregular is left to `rows`."""
        start = sum(len(line.encode()) for line in itertools.islice(self._lines(), first_line - 1))
        data, separator = self.data, self.separator
        if separator == BLANKS:  # Arrow splits at one character, so spaces and tabs must not mix
            separator = "\t" if data.find(b" ", start) < 0 else " "
            if separator == " " and data.find(b"\t", start) >= 0:
                return None
        if not separator.isascii() or data.startswith(b"\xef\xbb\xbf", start):
            return None
        names = [str(i) for i in range(width)]
        # The text, an offset for each cell, and a working copy of both.
        require_memory("reading this file", 2 * len(data) + 16 * width * data.count(b"\n"))
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(pa.py_buffer(data).slice(start)),
                pyarrow.csv.ReadOptions(column_names=names),
                # Arrow forgives broken quotes, so they are taken off below instead.
                pyarrow.csv.ParseOptions(delimiter=separator, quote_char=False),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
            )
        except pa.ArrowInvalid:
            return None
        has_quotes = data.find(b'"', start) >= 0
        columns = [_unquoted(column, has_quotes) for column in table.columns]
        if any(column is None for column in columns):
            return None
        comment = pc.or_(*(pc.starts_with(table[0], mark) for mark in "#%"))
        return None if pc.any(comment).as_py() else columns


def _uses_single_quotes(data: bytes) -> bool:
    """Whether there are no double quotes, and single ones that all stand around whole cells."""
    if b'"' in data or b"'" not in data[:_QUOTE_SAMPLE_BYTES]:
        return False
    return b"'" not in _SINGLY_QUOTED.sub(b"", data)


def _unquoted(column: Any, has_quotes: bool) -> Any:
    """A column without quotes, or None if any cell is empty, padded or oddly quoted."""
    if pc.any(pc.not_equal(pc.utf8_trim(column, " \t\u00a0"), column)).as_py():
        return None
    if has_quotes:
        if not pc.all(pc.match_substring_regex(column, r'^("[^"]*"|[^"]*)$')).as_py():
            return None
        column = pc.ascii_trim(column, '"')
    return column if pc.min(pc.binary_length(column)).as_py() else None
