"""Telling a bibliographic export by its start."""

from __future__ import annotations

import re
from typing import Literal

from ..source import Source

Kind = Literal["science", "science table", "scopus", "openalex table", "openalex", "bibtex", "ris"]

_ENTRY = (
    rb"@(?i:article|book|booklet|conference|in[a-z]+|manual|misc|[a-z]+thesis|proceedings|"
    rb"techreport|unpublished)\s*+\{"
)
_OPENINGS: dict[Kind, bytes] = {
    "science": rb"\s*+(FN ?(Clarivate|Thomson|ISI|Web of)|PT [A-Z][\r\n]+(AU|TI|BA|BE|CA|GP) )",
    "science table": rb'\s*+"?PT"?\t"?(AU|TI)"?\t',
    "ris": rb"(?:[^\r\n]*+(?:\r\n?+|\n)){0,12}?\s*+TY  - ",
    "bibtex": rb"(?:[^\r\n]*+(?:\r\n?+|\n)){0,40}?\s*+" + _ENTRY,
    "openalex": rb'(?s)\s*+[\[{](?!.*"network"\s*+:\s*+\{)'
    rb'.*?"id"\s*+:\s*+"https:\\?/\\?/openalex\.org\\?/W',
}


def header_cells(source: Source) -> tuple[list[str], str]:
    """Return the names in the first line, and the separator between them."""
    line = re.split(rb"[\r\n]", source.opening.lstrip(), maxsplit=1)[0].decode(errors="replace")
    separator = max(",;\t", key=line.count)
    return [cell.strip('" ') for cell in line.split(separator)], separator


def export_kind(source: Source) -> Kind | None:
    """Return the kind of export that a file is, or None if it is none."""
    for kind, pattern in _OPENINGS.items():
        if re.match(pattern, source.opening):
            return kind
    names = set(header_cells(source)[0])
    if {"source", "target"} <= {name.lower() for name in names}:  # an edge list
        return None
    if {"Title", "Year"} <= names and names & {"EID", "Source title", "References"}:
        return "scopus"
    if {"id", "publication_year"} <= names and b"openalex.org/W" in source.opening:
        return "openalex table"
    return None
