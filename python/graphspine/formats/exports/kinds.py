"""Telling a bibliographic export by its start."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Literal

from ..options import ReadOptions
from ..source import Source
from ..tables.records import plain_names, rows_from_header

Kind = Literal["science", "science table", "scopus", "openalex table", "openalex", "bibtex", "ris"]

_ENTRY = (
    rb"@(?i:article|book|booklet|conference|in[a-z]+|manual|misc|[a-z]+thesis|proceedings|"
    rb"techreport|unpublished)\s*+\{"
)
_OPENINGS: dict[Kind, bytes] = {
    "science": rb"\s*+(FN ?(Clarivate|Thomson|ISI|Web of)|PT [A-Z][\r\n]+(AU|TI|BA|BE|CA|GP) )",
    "ris": rb"(?:[^\r\n]*+(?:\r\n?+|\n)){0,12}?\s*+TY  - ",
    "bibtex": rb"(?:[^\r\n]*+(?:\r\n?+|\n)){0,40}?\s*+" + _ENTRY,
    "openalex": rb'(?s)\s*+[\[{](?!.*"network"\s*+:\s*+\{)'
    rb'.*?"id"\s*+:\s*+"https:\\?/\\?/openalex\.org\\?/W',
}


def _is_scopus(names: list[str]) -> bool:
    return {"title", "year"} <= {*names} and bool({*names} & {"eid", "source title", "references"})


# For each kind that is a table, a test of the names in its header.
HEADERS: dict[Kind, Callable[[list[str]], bool]] = {
    "science table": lambda names: names[:2] in (["pt", "au"], ["pt", "ti"]),
    "scopus": _is_scopus,
    "openalex table": lambda names: {"id", "publication_year"} <= {*names},
}
# Each of those headers has one of these words, which few other files have.
_SIGNS = rb"(?i)year|\bPT\W++(AU|TI)\b"


def export_kind(source: Source) -> Kind | None:
    """Return the kind of export that a file is, or None if it is none."""
    for kind, pattern in _OPENINGS.items():
        if re.match(pattern, source.opening):
            return kind
    if source.suffixes[-1:] == ["xlsx"] or not re.search(_SIGNS, source.opening):
        return None
    # A line end makes a row of a header that is all there is.
    start = Source(None, ReadOptions(encoding="utf-8"), content=source.opening + b"\n", is_cut=True)
    rows = rows_from_header(start, lambda names: any(test(names) for test in HEADERS.values()))
    names = plain_names(next(rows)) if rows else []
    if {"source", "target"} <= {*names}:  # an edge list
        return None
    found = next((kind for kind, is_header in HEADERS.items() if is_header(names)), None)
    return None if found == "openalex table" and b"openalex.org/W" not in source.opening else found
