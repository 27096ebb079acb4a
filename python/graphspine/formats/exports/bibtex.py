"""BibTeX, as Web of Science and Scopus write it."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from typing import Any

import bibtexparser
from bibtexparser.model import Entry, ParsingFailedBlock
from pylatexenc.latex2text import LatexNodes2Text

from ...errors import InputError
from ..source import Source
from .record import Record, surname_first
from .scopus import split_references

# It would log every repeated key, and real exports are full of them.
logging.getLogger("bibtexparser").addHandler(logging.NullHandler())

_ACCENTED = re.compile(
    r"""\\(?:["'`^~=.]\{?\\?\w\}?|[cvuHk]\{\w\}|(?:ss|aa|ae|[oOlL])(?![a-zA-Z]))"""
)
_BRACED = re.compile(r"\{(?:[^{}]|\{[^{}]*\})*\}")


def read_bibtex(source: Source) -> Iterator[Record]:
    """Read the entries of a file. Two may have the same key, and one a field twice."""
    text = source.text.replace("\r\n", "\n").replace("\r", "\n")
    for block in bibtexparser.parse_string(text, parse_stack=[]).blocks:
        entry = block
        while isinstance(entry, ParsingFailedBlock):
            if entry.ignore_error_block is None:
                raise InputError(
                    "this entry is cut short, or its braces do not pair up",
                    place=f"line {block.start_line + 1}",
                )
            entry = entry.ignore_error_block
        if isinstance(entry, Entry):
            yield _record(entry)


def _plain(value: str) -> str:
    """A field without its quotes, braces and escapes."""
    if value[:1] == value[-1:] == '"':
        value = value[1:-1]
    if "\\" in value:
        value = _ACCENTED.sub(lambda match: LatexNodes2Text().latex_to_text(match[0]), value)
        value = re.sub(r"\\([&_%#$*])", r"\1", value)
    return value.replace("{", "").replace("}", "")


def _authors(field: str) -> list[str]:
    """The names in a field. One that stands in braces, as an organisation's does, is kept whole."""
    inside = field[1:-1] if field[:1] in '{"' else field
    names: list[str] = []
    for part in re.split(r"\s+and\s+", inside.strip()):
        if names and names[-1].count("{") > names[-1].count("}"):
            names[-1] += f" and {part}"
        else:
            names.append(part)
    return [
        _plain(name) if _BRACED.fullmatch(name) else surname_first(_plain(name))
        for name in names
        if name != "others"  # BibTeX's "et al."
    ]


def _record(entry: Any) -> Record:
    fields = {field.key.lower(): field.value for field in entry.fields}

    def text(*names: str) -> str:
        return next((_plain(fields[name]) for name in names if name in fields), "")

    # Web of Science ends each reference with a full stop and a new line.
    cited = re.split(r"\.\n|\.\s*$", text("cited-references"))
    scopus_id = re.search(r"2-s2\.0-\d+|(?<=scopus.com/pages/publications/)\d+", text("url"))
    keywords = text("author_keywords", "keywords", "keywords-plus")
    return Record.of(
        id=text("unique-id") or (scopus_id and f"2-s2.0-{scopus_id[0].removeprefix('2-s2.0-')}"),
        title=text("title"),
        year=text("year", "date", "earlyaccessdate"),
        source=text("journal", "journaltitle", "booktitle"),
        doi=text("doi"),
        authors=_authors(fields.get("author", "")),
        keywords=keywords.split(";" if ";" in keywords else ","),
        references=[*cited, *split_references(text("references"))],
    )
