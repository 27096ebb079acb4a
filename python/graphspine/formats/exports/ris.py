"""RIS, which most databases and reference managers write."""

from __future__ import annotations

import re
from collections.abc import Iterator

import rispy

from ...errors import InputError
from ..source import Source
from .record import Record
from .scopus import split_references, with_comma

# The tags that are read. Each is read as a list of its lines.
_TAGS = ["TY", "ER", "AN", "UR", "TI", "T1", "PY", "Y1", "DA", "T2", "JO", "JF", "JA", "DO"]
_TAGS += ["AU", "A1", "KW", "N1", "CR"]


def read_ris(source: Source) -> Iterator[Record]:
    """Read the records of a file."""
    lines = [line.decode().lstrip("\ufeff") for line in source.utf8.splitlines()]
    _check_records(lines)
    parser = rispy.RisParser(
        mapping={tag: tag for tag in _TAGS},
        list_tags=_TAGS[1:],
        delimiter_tags_mapping={},
        skip_unknown_tags=True,
    )
    for fields in parser.parse_lines(iter(filter(str.strip, lines))):
        yield _record(fields)


def _check_records(lines: list[str]) -> None:
    """Refuse a record that lacks its first or its last line, which the parser would drop."""
    start = None
    for number, line in enumerate(lines, 1):
        if start is not None and start == number - 1 and line[2:5] != "  -":
            raise InputError(
                f"expected a tag such as TI, not {line[:40]!r}", place=f"line {number}"
            )
        if line.startswith("TY  -"):
            if start is not None:
                raise InputError(
                    f"this record has no ER before line {number}", place=f"line {start}"
                )
            start = number
        elif start is None and (line.startswith("TY") or re.match(r"[A-Z][A-Z0-9]  -", line)):
            raise InputError("a record must start with `TY  - `", place=f"line {number}")
        elif line.startswith("ER  -"):
            start = None
    if start is not None:
        raise InputError(
            "the file ends inside this record, so it was cut short", place=f"line {start}"
        )


def _record(fields: dict[str, list[str]]) -> Record:
    def text(*tags: str) -> str:
        return next((" ".join(fields[tag]) for tag in tags if any(fields.get(tag, []))), "")

    # Scopus gives the references as the last of the notes.
    _, _, references = text("N1").partition("References: ")
    known_id = re.search(r"WOS:\w+|2-s2\.0-\d+", f"{text('AN')} {text('UR')}")
    return Record.of(
        id=known_id and known_id[0],
        title=text("TI", "T1"),
        year=text("PY", "Y1", "DA"),
        source=text("T2", "JO", "JF", "JA"),
        doi=text("DO"),
        authors=map(with_comma, fields.get("AU") or fields.get("A1", [])),
        keywords=(keyword for line in fields.get("KW", ()) for keyword in line.split(";")),
        references=[*fields.get("CR", ()), *split_references(references)],
    )
