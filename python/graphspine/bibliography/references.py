"""Taking a cited reference apart."""

from __future__ import annotations

import re
from typing import NamedTuple

from .._core.words import folded
from ..formats.exports.record import PARTICLES, find_doi
from ..formats.exports.scopus import NEW_AUTHOR, OLD_AUTHOR, with_comma


class Reference(NamedTuple):
    """The parts of a reference. One that it lacks is empty."""

    surname: str = ""  # of the first author, as it is spelt
    initial: str = ""
    year: str = ""
    title: str = ""  # Web of Science gives none, and has that of a book as its source
    source: str = ""
    volume: str = ""
    page: str = ""
    doi: str = ""  # or for want of one, OpenAlex's id

    @property
    def true_doi(self) -> str | None:
        """The DOI, or None if there is none or an id stands in for it."""
        return self.doi if self.doi.startswith("10.") else None


_SCOPUS_YEAR = re.compile(r"(?<!\S)\((\d{4})\)")  # not as within a DOI
_OLD_AUTHORS = re.compile(rf"(?:{OLD_AUTHOR}, )++")
_NEW_AUTHORS = re.compile(rf"(?:{NEW_AUTHOR}[,;] )++(?:Et al\., )?")
_OLD_PLACE = re.compile(r"(?P<source>.*?), (?:(?P<volume>\d+)(?![\d-])|pp?\. |, |$)")
_PAGE = re.compile(r"\bpp?\. ?(\w+)")
_NUMBERS = re.compile(r"[A-Z]?\d[\w-]*(?: .{1,12})?|pp?\. ?\w.*|SUPPL.*")
_SCIENCE_PART = re.compile(r"V(?P<volume>\d\w*)|(?:[Pp](?=\w*\d)|ARTN )(?P<page>\S+)")


def parse(text: str) -> Reference:
    """Return the parts of a reference in the style of Web of Science or of Scopus."""
    *_, year = [None, *_SCOPUS_YEAR.finditer(text)]
    if re.match(r"([^,]+, ){0,2}\d{4}(, |$)", text):
        return _parse_science(text)
    doi = find_doi(text) or ""
    if year is None:
        if not _OLD_AUTHORS.match(text):
            return _parse_science(text)
        return _parse_old_scopus(text.partition(", , ")[0], "", "")._replace(doi=doi)
    if year.end() == len(text) and not _OLD_AUTHORS.match(text):
        return _parse_new_scopus(text[: year.start()], year[1])._replace(doi=doi)
    return _parse_old_scopus(text[: year.start()], year[1], text[year.end() :])._replace(doi=doi)


def _parse_science(text: str) -> Reference:
    """`Author, year, source, V volume, P page, DOI …`, of which any part may be absent."""
    main, _, doi = text.partition("DOI ")
    parts = main.rstrip(", ").split(", ")
    author = "" if _is_year(parts[0]) else parts.pop(0)
    if len(parts) > 1 and _is_year(parts[1]) and not _is_year(parts[0]):  # as in "Ash, A, 1990"
        author += f", {parts.pop(0)}"
    year = parts.pop(0) if parts and _is_year(parts[0]) else ""
    source = volume = page = ""
    for part in parts:
        if found := _SCIENCE_PART.fullmatch(part):
            volume, page = volume or found["volume"] or "", page or found["page"] or ""
        else:
            source = source or part
    surname, initial = split_name(author)
    return Reference(surname, initial, year, "", source, volume, page, find_doi(doi or text) or "")


def _is_year(text: str) -> bool:
    return len(text) == 4 and text.isdecimal()


def _parse_old_scopus(before: str, year: str, after: str) -> Reference:
    """`Authors, title (year) source, volume (issue), pp. pages`."""
    authors = _OLD_AUTHORS.match(before)
    author = ", ".join(before.split(", ")[:2]) if authors else before.partition(", ")[0]
    title = before[authors.end() :] if authors else before.partition(", ")[2]
    if not authors and not title:
        author, title = "", before
    place = _OLD_PLACE.match(f"{after}, ")
    source, volume = (place["source"], place["volume"]) if place else (after, "")
    page = _PAGE.search(after)
    return Reference(
        *split_name(author),
        year,
        title.strip(" ,"),
        source.strip(" ,"),
        volume or "",
        page[1] if page else "",
    )


def _parse_new_scopus(before: str, year: str) -> Reference:
    """`Authors, title, source, volume, issue, pp. pages, (year)`."""
    authors = _NEW_AUTHORS.match(before)
    author = with_comma(re.split("[,;]", before, maxsplit=1)[0]) if authors else ""
    parts = before[authors.end() if authors else 0 :].rstrip(", ").split(", ")
    numbers = []
    while len(parts) > 1 and _NUMBERS.fullmatch(parts[-1]):
        numbers.append(parts.pop())
    page = _PAGE.match(numbers[0]) if numbers else None
    volume = numbers[-1] if numbers and numbers[-1].isdecimal() else ""
    *title, source = parts
    return Reference(
        *split_name(author), year, ", ".join(title), source, volume, page[1] if page else ""
    )


def split_name(name: str) -> tuple[str, str]:
    """Return the surname and first initial in `van Eck NJ`, `Mayr Ernst` or `Roy, B.`."""
    if name.startswith(("[", "Anonymous")):
        return "", ""
    if name.startswith("*"):  # an organisation
        return name[1:], ""
    surname, comma, given = name.partition(",")
    if not comma:
        words = name.split()
        end = 1
        while end < len(words) - 1 and words[end - 1].lower() in PARTICLES:
            end += 1
        surname, given = " ".join(words[:end]), " ".join(words[end:])
    return surname.strip(), folded(given.strip()[:1]).upper()
