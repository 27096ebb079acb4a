"""Rows of cells from delimited text and from spreadsheets."""

from __future__ import annotations

import contextlib
import functools
import io
import itertools
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from .._core.limits import require_memory
from .._core.messages import Locator, quoted_list
from ..errors import GraphspineError, InputError, LimitError
from .numbers import is_number
from .source import Source

SPACE = " "  # as a separator: any run of spaces and tabs

_COMMENT = re.compile(r"[ \t]*([#%]+(\s|$)|%%)")
_QUOTED = re.compile(r'"([^"]*(?:""[^"]*)*)"(?!")')
_SINGLY_QUOTED = re.compile(rb"(?<![^\s,;|])'[^'\r\n]*'(?![^\s,;|])")
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"((?:[^"]|"")*+)"(?![^\s,;|])')
_SAMPLE_ROWS, _SAMPLE_BYTES = 200, 2**20
_MAX_COMMENTS = 1000
_MAX_LINE = 2**24  # a row of the largest matrix is far shorter
_BLOCK_CELLS = 2**18
_SHEET_WIDTH = 2**14


class Row(NamedTuple):
    """A row that is not blank, without its empty cells at the end."""

    line: int
    cells: list[str]
    width: int  # counting those

    @classmethod
    def of(cls, line: int, cells: list[str], width: int | None = None) -> Row:
        width = width or len(cells)
        while cells and not cells[-1]:
            cells.pop()
        return cls(line, cells, width)

    def after(self, count: int) -> Row:
        """The row without its first cells."""
        return Row(self.line, self.cells[count:], self.width - count)


class Grid(Protocol):
    """A source of rows."""

    unit: str  # what a message calls a row
    comments: list[str]  # those above the first row
    prefer_comma: bool

    def rows(self) -> Iterator[Row]:
        """The rows from the start."""

    def columns(self, first_line: int, width: int) -> list[Any] | None:
        """The rows from that line on as Arrow columns, if there is a quick way."""


def split_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Split lines into cells. Quotes follow RFC 4180; unquoted cells lose their padding."""
    numbered = enumerate(lines, 1)
    padding = " \t\r\n\u00a0".replace(separator, "") if separator != SPACE else " \t\r\n"
    for number, line in numbered:
        if _COMMENT.match(line):
            continue
        if '"' in line:
            cells = _split_quoted(line, number, numbered, separator, padding)
        elif separator == SPACE:
            cells = re.findall(r"[^ \t\r\n]+", line)
        else:
            cells = [cell.strip(padding) for cell in line.split(separator)]
        if (row := Row.of(number, cells)).cells:
            yield row


def _split_quoted(
    line: str, number: int, more: Iterator[tuple[int, str]], separator: str, padding: str
) -> list[str]:
    cells, at = [], 0
    bare = re.compile(r"[^ \t\r\n]*" if separator == SPACE else f"[^{re.escape(separator)}]*")
    pad = re.compile(f"[{padding}]*")
    while (at := _end(pad, line, at)) < len(line):
        if line[at] == '"':
            while (quoted := _QUOTED.match(line, at)) is None:
                # Only a line with a quote can close the cell.
                run = []
                for _, following in more:
                    run.append(following)
                    if '"' in following.replace('""', ""):
                        break
                else:
                    raise InputError(f"line {number}: a quote is never closed")
                line += "".join(run)
            cells.append(quoted[1].replace('""', '"'))
            at = _end(bare, line, quoted.end())
            if line[quoted.end() : at].strip(padding):
                raise InputError(
                    f"line {number}: text follows the closing quote of {quoted[0][:40]}; "
                    "a quote inside a quoted cell is written twice"
                )
        else:
            start, at = at, _end(bare, line, at)
            cells.append(line[start:at].strip(padding))
        at += 1
    ends_empty = separator != SPACE and line.rstrip(padding).endswith(separator)
    return [*cells, ""] if ends_empty else cells


def _end(pattern: re.Pattern[str], line: str, at: int) -> int:
    match = pattern.match(line, at)
    return match.end() if match else at


class TextGrid:
    """Delimited text, with the separator given or inferred."""

    unit = "line"

    def __init__(self, data: bytes, separator: str | None = None) -> None:
        # Excel may state the separator in a first line of its own.
        if stated := re.match(rb'"?sep=([^\r\n])"?(?=[\r\n])', data):
            separator, data = separator or stated[1].decode("latin-1"), data[stated.end() :]
        # Single quotes count only where they all stand around whole cells.
        if b'"' not in data and b"'" in data[:4096] and b"'" not in _SINGLY_QUOTED.sub(b"", data):
            data = data.replace(b"'", b'"')
        self.data = data
        head = itertools.takewhile(lambda line: line.lstrip()[:1] in "#%", self._lines())
        self.comments = list(itertools.islice(head, _MAX_COMMENTS))
        self.separator = separator or self._infer_separator()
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
        return split_rows(self._lines(), self.separator)

    def _first_lines(self) -> list[str]:
        """The first lines of data, with a stand-in for each quoted cell.

        A separator inside quotes is no sign of anything.
        """
        lines, size = [], 0
        for line in self._lines():
            if line.strip() and not _COMMENT.match(line):
                lines.append(line)
                size += len(line)
                if len(lines) >= _SAMPLE_ROWS or (size > _SAMPLE_BYTES and len(lines) > 2):
                    break
        plain = _QUOTED_CELL.sub(lambda m: '"0"' if is_number(m[1]) else '"x"', "".join(lines))
        return re.split(r"[\r\n]+", plain)

    def _infer_separator(self) -> str:
        lines = self._first_lines()
        samples = {mark: _sample(lines, mark) for mark in ("\t", ";", ",", "|", SPACE)}
        total = max(map(len, samples.values()))
        splits = {mark: sum(len(row) > 1 for row in rows) for mark, rows in samples.items()}
        spaced = samples.pop(SPACE)
        # Under the right separator most rows split, and they tend to end in a number.
        marks = [mark for mark in samples if splits[mark] and 2 * splits[mark] >= total]
        if not marks:
            return (
                SPACE
                if splits[SPACE] or not any(splits.values())
                else max(splits, key=splits.__getitem__)
            )
        ending = {m: sum(len(row) > 1 and is_number(row[-1]) for row in samples[m]) for m in marks}
        best = max(marks, key=lambda m: round(2 * (splits[m] + ending[m]) / total))
        return SPACE if _only_seems_separated(best, samples[best], spaced[1:] or spaced) else best

    def columns(self, first_line: int, width: int) -> list[Any] | None:
        """Read regular text with Arrow's parser. Anything irregular is left to `rows`."""
        start = sum(len(line.encode()) for line in itertools.islice(self._lines(), first_line - 1))
        data, separator = self.data, self.separator
        if separator == SPACE:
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
        columns = [_unquoted(column, data.find(b'"', start) >= 0) for column in table.columns]
        if any(column is None for column in columns):
            return None
        comment = pc.or_(*(pc.starts_with(table[0], mark) for mark in "#%"))
        return None if pc.any(comment).as_py() else columns


def _sample(lines: list[str], separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with contextlib.suppress(InputError):  # the rows before the fault still count
        rows.extend(row.cells for row in split_rows(lines, separator))
    return rows


def columns_from_rows(rows: Iterable[Row], width: int, unit: str = "line") -> list[Any]:
    """Rows as Arrow columns. A short row is filled with empty cells; a long one is an error."""
    blocks: list[list[Any]] = [[] for _ in range(width)]
    cells: list[str] = []

    def store() -> None:
        require_memory("reading this file", 128 * len(cells))
        for i, block in enumerate(blocks):
            block.append(pa.array(cells[i::width], pa.large_string()))
        cells.clear()

    for row in rows:
        if len(row.cells) > width:
            raise InputError(
                f"{unit} {row.line}: {len(row.cells)} cells where other rows have {width}; "
                "quote any cell that holds the separator"
            )
        cells += row.cells
        cells += [""] * (width - len(row.cells))
        if len(cells) >= _BLOCK_CELLS:
            store()
    store()
    return [pa.chunked_array(block) for block in blocks]


def line_finder(rows: Callable[[], Iterator[Row]], unit: str = "line") -> Locator:
    """A function that names the line of the n-th row. It reads the rows again, to save memory."""
    return lambda row: f"{unit} {next(itertools.islice(rows(), row, None)).line}"


def _only_seems_separated(mark: str, marked: list[list[str]], spaced: list[list[str]]) -> bool:
    """Whether rows such as `1 2<tab>0.5` or `a b 0,5` are in fact separated by spaces."""

    def tidy(row: list[str]) -> bool:
        labels = row[:2] if len(row) > 2 else []
        return len(row) > 1 and all(
            (is_number(cell) and cell[0] != "," != cell[-1])
            or (i < len(labels) and mark not in cell)
            for i, cell in enumerate(row)
        )

    if not spaced or not all(map(tidy, spaced)):
        return False
    if mark == ",":
        return max(map(len, spaced)) > 2
    if marked[0][:1] == [""] and all(all(row) and len(row) == len(marked[0]) for row in marked[1:]):
        return False  # a header with an empty corner, above full rows
    widths = Counter(sum(map(bool, row)) for row in marked)
    gaps = any("" in row[1:] for row in marked) and set(map(len, spaced)) == {3} == set(widths)
    return mark == "\t" and (gaps or min(widths) < 3 == min(map(len, spaced)))


def _unquoted(column: Any, quotes: bool) -> Any:
    """A column without quotes, or None if any cell is empty, padded or oddly quoted."""
    if pc.any(pc.not_equal(pc.utf8_trim(column, " \t\u00a0"), column)).as_py():
        return None
    if quotes:
        if not pc.all(pc.match_substring_regex(column, r'^("[^"]*"|[^"]*)$')).as_py():
            return None
        column = pc.ascii_trim(column, '"')
    return column if pc.min(pc.binary_length(column)).as_py() else None


class SheetGrid:
    """One sheet of an .xlsx workbook."""

    unit = "row"
    prefer_comma = False

    def __init__(self, source: Source) -> None:
        self.comments: list[str] = []
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", module="openpyxl")  # about styles
                self._rows = self._load(source)
        except (GraphspineError, MemoryError):
            raise
        except Exception as error:  # openpyxl raises whatever it trips over
            raise InputError(f"the workbook cannot be read: {error!r}") from None

    def _load(self, source: Source) -> list[Row]:
        import openpyxl

        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        sheets, asked = book.worksheets, source.options.sheet
        titles = [sheet.title for sheet in sheets]
        for sheet in sheets:
            sheet.reset_dimensions()  # the stated ones are often wrong
        if asked is None:
            filled = [sheet for sheet in sheets if next(self._cells(sheet, source), None)]
            if len(filled) > 1:
                source.warn(
                    f"read sheet {filled[0].title!r} and passed over "
                    f"{quoted_list(sheet.title for sheet in filled[1:])}; choose with sheet="
                )
        else:
            filled = [s for i, s in enumerate(sheets) if asked in (i, s.title)]
            if not filled:
                raise InputError(f"there is no sheet {asked!r}; it has {quoted_list(titles)}")
        if not filled:
            return []
        source.inferred["sheet"] = filled[0].title
        return list(self._cells(filled[0], source))

    def _cells(self, sheet: Any, source: Source) -> Iterator[Row]:
        size = 0
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            size += 64 + 8 * len(values)  # a few bytes can place a cell very far away
            source.check_expansion(size)
            row = Row.of(number, [_cell_text(value) for value in values], _SHEET_WIDTH)
            if row.cells and not _COMMENT.match(row.cells[0]):
                yield row

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)

    def columns(self, first_line: int, width: int) -> None:
        return None


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()
