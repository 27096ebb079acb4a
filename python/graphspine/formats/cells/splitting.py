"""Splitting lines of text into cells, when the separator is known."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator

from ...errors import InputError
from .rows import COMMENT, Row

BLANKS = " "  # as a separator: any run of spaces and tabs

_QUOTED = re.compile(r'"([^"]*(?:""[^"]*)*)"(?!")')


def split_rows(lines: Iterable[str], separator: str, labels: Container[str] = ()) -> Iterator[Row]:
    """Split lines into cells. Quotes follow RFC 4180; unquoted cells lose their padding.

    A line that starts with one of the `labels` is no comment.
    """
    numbered = enumerate(lines, 1)
    padding = " \t\r\n" if separator == BLANKS else " \t\r\n\u00a0".replace(separator, "")
    for number, line in numbered:
        if COMMENT.match(line) and line.partition(separator)[0].strip() not in labels:
            continue
        if '"' in line:
            cells = _split_quoted(line, number, numbered, separator, padding)
        elif separator == BLANKS:
            cells = re.findall(r"[^ \t\r\n]+", line)
        else:
            cells = [cell.strip(padding) for cell in line.split(separator)]
        row = Row.of(number, cells)
        if row.cells:
            yield row


def _split_quoted(
    line: str, number: int, later_lines: Iterator[tuple[int, str]], separator: str, padding: str
) -> list[str]:
    """Split a line that holds quotes. A quoted cell may go on into the later lines."""
    bare_cell = re.compile(r"[^ \t\r\n]*" if separator == BLANKS else f"[^{re.escape(separator)}]*")
    padding_run = re.compile(f"[{padding}]*")
    cells = []
    at = 0
    while (at := _skip(padding_run, line, at)) < len(line):
        if line[at] == '"':
            while (quoted := _QUOTED.match(line, at)) is None:
                line += _through_next_quote(later_lines, number)
            cells.append(quoted[1].replace('""', '"'))
            at = _skip(bare_cell, line, quoted.end())
            if line[quoted.end() : at].strip(padding):
                raise InputError(
                    f"text follows the closing quote of {quoted[0][:40]}; "
                    "a quote inside a quoted cell is written twice",
                    place=f"line {number}",
                )
        else:
            start = at
            at = _skip(bare_cell, line, start)
            cells.append(line[start:at].strip(padding))
        at += 1  # the separator
    ends_empty = separator != BLANKS and line.rstrip(padding).endswith(separator)
    return [*cells, ""] if ends_empty else cells


def _through_next_quote(lines: Iterator[tuple[int, str]], opening_line: int) -> str:
    """Take lines up to and including the first with a quote that could close a cell."""
    taken = []
    for _, line in lines:
        taken.append(line)
        if '"' in line.replace('""', ""):
            return "".join(taken)
    raise InputError("a quote is never closed", place=f"line {opening_line}")


def _skip(pattern: re.Pattern[str], line: str, at: int) -> int:
    """The position after whatever the pattern matches at this one."""
    match = pattern.match(line, at)
    return match.end() if match else at
