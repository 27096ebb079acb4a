"""One publication in an export."""

from __future__ import annotations

import dataclasses
import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import unquote

_DOI = re.compile(r"10\.[0-9]{4,9}/[^\s,]+")
_YEAR = re.compile(r"(?<![0-9])(1[0-9]|20)[0-9]{2}(?![0-9])")
_GROUPING = re.compile(r"(?<=^[12])[,. ]")  # a spreadsheet may write a year as 2,020
# Words that belong to the surname after them.
PARTICLES = {
    *("al", "da", "de", "del", "della", "den", "der", "di", "dos", "du", "el", "la", "le"),
    *("mac", "mc", "st", "ten", "ter", "van", "von"),
}


@dataclasses.dataclass(slots=True)
class Record:
    """What a database says of a publication. What it does not say is None or empty."""

    id: str | None
    title: str | None
    year: int | None
    source: str | None
    doi: str | None
    authors: list[str]  # each as "Surname, given names or initials", where those can be told apart
    keywords: list[str]
    references: list[str]  # as the database spells them

    @classmethod
    def of(
        cls,
        *,
        id: str | None,
        title: str | None,
        year: str | None,
        source: str | None,
        doi: str | None,
        authors: Iterable[str],
        keywords: Iterable[str],
        references: Iterable[str],
    ) -> Record:
        """Make a record from texts as they stand in an export."""
        found_year = _YEAR.search(_GROUPING.sub("", unicodedata.normalize("NFKC", year or "")))
        return cls(
            _one_line(id),
            _one_line(title),
            int(found_year[0]) if found_year else None,
            _one_line(source),
            find_doi(doi or ""),
            [name for name in _lines(authors) if not name.startswith(("[Anon", "[No author"))],
            _lines(keywords),
            _lines(references),
        )


def _one_line(text: str | None) -> str | None:
    return " ".join((text or "").split()) or None


def _lines(texts: Iterable[str]) -> list[str]:
    return [line for text in texts if (line := " ".join(text.split()))]


def find_doi(text: str) -> str | None:
    """Return the first DOI in a text, in lower case and without the punctuation after it."""
    if "10." not in text or not (found := _DOI.search(unquote(text))):
        return None
    doi = found[0].lower().rstrip(".;")
    for opening, closing in ("[]", "()"):
        if doi.endswith(closing) and doi.count(closing) > doi.count(opening):
            doi = doi[:-1]
    return doi.rstrip(".")


def surname_first(name: str) -> str:
    """Turn "Nees Jan van Eck" or "van Eck N.J." into a surname, a comma and the rest."""
    words = name.split()
    if len(words) > 2 and words[-1] in ("Jr.", "Jr", "Sr.", "II", "III") and "," not in name:
        return f"{surname_first(' '.join(words[:-1]))}, {words[-1]}"
    if "," in name or len(words) < 2:
        return name
    if words[-1].endswith(".") and words[-1][0].isupper() and not words[0].endswith("."):
        end = len(words) - 1
        while end > 1 and words[end - 1].endswith("."):
            end -= 1
        return f"{' '.join(words[:end])}, {' '.join(words[end:])}"
    start = len(words) - 1
    while start > 1 and words[start - 1].lower() in PARTICLES:
        start -= 1
    return f"{' '.join(words[start:])}, {' '.join(words[:start])}"
