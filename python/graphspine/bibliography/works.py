"""The works that some records cite, each under one label."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._arguments.signatures import takes
from .._core.limits import require_memory
from ..errors import warn
from .records import as_records, is_openalex_id
from .thesaurus import Thesaurus

_OPENALEX_WORK = re.compile(r"(?:https://openalex\.org/)?(W\d+)")
_BYTES_PER_SPELLING = 1200
_LONGEST_NAME = 28


@takes()
def matches(records: Any, *, thesaurus: Any = None) -> pa.Table:
    """List every spelling of a cited reference, and the work that it is taken for.

    Spellings are matched by DOI; then by first author, year, volume and page; and then by first
    author, year and title. Two different DOIs are never matched, unless the thesaurus says so.

    Parameters
    ----------
    records : table, path or list of paths
        What `read` returns, or what it takes.
    thesaurus : path or dict, optional
        Corrections, as in `network`.

    Returns
    -------
    pyarrow.Table
        A row for each spelling, those of the most cited works first: the `work`, as it is labelled
        in a network; the `reference`; its `count`; its `doi`; and the step it was `matched_by`.
        A reference that names no work, such as a personal communication, has no `work`.

    Raises
    ------
    InputError
        If the records or the thesaurus cannot be read.

    Notes
    -----
    Cost: close to linear in the references.

    References
    ----------
    The thesaurus is that of VOSviewer (van Eck and Waltman 2010).

    Examples
    --------
    >>> cited = [["Darwin C, 1859, ORIGIN SPECIES"], ["DARWIN C., 1859, ON THE ORIGIN OF SPE"]]
    >>> matches(pa.table({"references": cited})).select(["work", "matched_by"]).to_pydict()
    {'work': ['Darwin 1859', 'Darwin 1859'], 'matched_by': ['title', 'title']}
    """
    corrections = Thesaurus(thesaurus)
    works = find_works(as_records(records), corrections)
    corrections.warn_of_unused()
    return works.table()


class Works(NamedTuple):
    """The distinct spellings of the cited references, the most common first, and their works."""

    spellings: list[str]
    counts: list[int]
    parts: list[Any]  # a `Reference` for each spelling
    labels: list[str | None]  # of each spelling's work
    reasons: list[str | None]

    def table(self) -> pa.Table:
        """The table of `matches`."""
        totals: Counter[str | None] = Counter()
        for label, count in zip(self.labels, self.counts, strict=True):
            totals[label] += count if label else 0
        columns = {
            "work": pa.array(self.labels, pa.string()),
            "reference": pa.array(self.spellings, pa.string()),
            "count": pa.array(self.counts, pa.int64()),
            "doi": pa.array([each.true_doi for each in self.parts], pa.string()),
            "matched_by": pa.array(self.reasons, pa.string()),
        }
        keys = [(-totals[label], label or "") for label in self.labels]
        return pa.table(columns).take(np.array(sorted(range(len(keys)), key=keys.__getitem__), int))


def distinct_texts(lists: Any) -> tuple[list[str], list[int]]:
    """Return the distinct texts in a column of lists with their counts, the most common first.

    Equally common ones are in alphabetical order, so that the order of the records plays no part.
    """
    counted = pc.value_counts(pc.list_flatten(lists).drop_null())
    table = pa.table([counted.field("values"), counted.field("counts")], ["text", "count"])
    table = table.sort_by([("count", "descending"), ("text", "ascending")])
    return table["text"].to_pylist(), table["count"].to_pylist()


def find_works(records: pa.Table, thesaurus: Thesaurus) -> Works:
    """Match the references of some records."""
    from .matching import Matching

    spellings, counts = distinct_texts(records["references"])
    require_memory("matching this many references", _BYTES_PER_SPELLING * len(spellings))
    if 0 < sum(map(is_openalex_id, spellings)) < len(spellings):
        warn(
            "Some references are OpenAlex's ids, and others are texts. An id can be matched to a "
            "text only if its work is among the records, so one work may count as two."
        )
    parts = _parsed(records, spellings)
    matching = Matching(parts)
    firsts = [matching.first_of(i) for i in range(len(parts))]
    totals: Counter[int] = Counter()
    for first, count in zip(firsts, counts, strict=True):
        totals[first] += count
    label_of = unique_short_labels(
        {first: _short_label(parts[first], spellings[first]) for first, _ in totals.most_common()}
    )
    works = Works(spellings, counts, parts, [label_of[first] for first in firsts], matching.reason)
    if thesaurus:
        _correct(works, thesaurus)
    return works


def _parsed(records: pa.Table, spellings: list[str]) -> list[Any]:
    """The parts of each spelling. OpenAlex gives only an id, which may be that of a record."""
    from .references import Reference, parse, split_name

    known = {}
    for record in records.drop_columns(["references", "keywords"]).to_pylist():
        if found := _OPENALEX_WORK.fullmatch(record["id"] or ""):
            known[found[1]] = Reference(
                *split_name(next(iter(record["authors"] or ()), None) or ""),
                year=str(record["year"] or ""),
                source=record["source"] or "",
                # An id tells works apart as a DOI does, where there is none.
                doi=record["doi"] or found[0],
            )
    return [
        known.get(found[1], Reference())
        if (found := _OPENALEX_WORK.fullmatch(text))
        else parse(text)
        for text in spellings
    ]


def _short_label(reference: Any, spelling: str) -> str | None:
    """A label such as "Kohler 2002", or None for a reference that names no particular work."""
    if found := _OPENALEX_WORK.fullmatch(spelling):
        return author_and_year(reference.surname, reference.year) if reference.surname else found[1]
    is_placed = reference.doi or (reference.volume and reference.page) or reference.title
    is_titled = reference.source and not spelling.startswith("[")
    if reference.source.upper() == "COMMUNICATION" or not (
        is_placed or is_titled or reference.surname
    ):
        return None
    name = reference.surname or reference.title or reference.source or reference.doi
    return author_and_year(name, reference.year)


def author_and_year(name: str, year: object) -> str:
    """Return a name, which is no longer in capitals nor very long, with any year."""
    name = name.title() if name.isupper() else name
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME - 1].rstrip()}…"
    return f"{name} {year or ''}".strip()


def unique_short_labels(labels: dict[int, str | None]) -> dict[int, str | None]:
    """Tell repeated labels apart, in any case: "Ash 1990", "Ash 1990b", and so on to z, then 27."""
    seen: Counter[str] = Counter()
    unique: dict[int, str | None] = {}
    for key, label in labels.items():
        unique[key] = label
        if label is not None:
            seen[label.casefold()] += 1
            if (count := seen[label.casefold()]) > 1:
                has_letter = count <= 26 and label[-1].isdecimal()
                unique[key] = label + (chr(ord("a") + count - 1) if has_letter else f" ({count})")
    return unique


def _correct(works: Works, thesaurus: Thesaurus) -> None:
    """Move each spelling that the thesaurus lists, or whose work it lists, to its replacement."""
    # A replacement may name a work by any of its spellings, or in another case.
    meant = {label.casefold(): label for label in works.labels if label}
    for spelling, label in zip(works.spellings, works.labels, strict=True):
        meant.setdefault(spelling.casefold(), label or spelling)
    for i, (spelling, label) in enumerate(zip(works.spellings, works.labels, strict=True)):
        replacement = thesaurus.replacement(spelling)
        if replacement is None and label is not None:
            replacement = thesaurus.replacement(label)
        if replacement is not None:
            work = meant.setdefault(replacement.casefold(), replacement)
            renamed = thesaurus.replacement(work)
            works.labels[i] = (work if renamed is None else renamed) or None
            works.reasons[i] = "thesaurus"
