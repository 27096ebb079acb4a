"""The texts in which Scopus lists authors and references.

Before 2023 a reference reads `Roy, B., Vincke, P., title (1981) source, 8 (3), pp. 207-218`, and
since then `Roy B.; Vincke P., title, source, 8, 3, pp. 207-218, (1981)`. Semicolons stand between
the references, but also between their authors and within titles.
"""

from __future__ import annotations

import re

from .record import surname_first

_INITIALS = r"(?:[^\W\d_][a-z]?\.[- ]?){1,6}+"
_BARE_INITIALS = r"[A-Z](?:-?[A-Z]){0,2}"
OLD_AUTHOR = rf"[^,;()]{{1,60}}, {_INITIALS}(?:,? ?Jr\.?)?"
NEW_AUTHOR = rf"[^,;()]{{1,60}}? (?:{_INITIALS}|{_BARE_INITIALS})"
_ONLY_AUTHOR = re.compile(rf"(?:{NEW_AUTHOR}|[^\s,;()]+(?: [^\s,;()]+)?)\s*")
_STARTS_REFERENCE = re.compile(rf"(?:{OLD_AUTHOR}|{NEW_AUTHOR})(?:,|$)|\(\d{{4}}\)")
_YEAR = re.compile(r"\(\d{4}\)")


def split_references(text: str) -> list[str]:
    """Return each reference in a text."""
    pieces = [piece.strip() for piece in re.split(r";\s", text.strip().removesuffix(";"))]
    has_year_last = 2 * sum(map(_ends_with_year, pieces)) > sum(map(_has_year, pieces))
    references: list[list[str]] = []
    is_complete, wants_more = True, False
    for piece in filter(None, pieces):
        starts = _STARTS_REFERENCE.match(piece) is not None
        if has_year_last:  # a reference goes on to its year, unless it has none
            is_new = is_complete or (starts and not wants_more)
        else:  # words without an author or a year of their own are the end of the one before
            is_new = not references or starts or (is_complete and _has_year(piece))
        if is_new:
            references.append([])
        references[-1].append(piece)
        is_complete = (
            _ends_with_year(piece)
            if has_year_last
            else _has_year(piece) or (is_complete and not is_new)
        )
        wants_more = _ONLY_AUTHOR.fullmatch(piece) is not None
    return ["; ".join(pieces) for pieces in references]


def _has_year(piece: str) -> bool:
    return _YEAR.search(piece) is not None


def _ends_with_year(piece: str) -> bool:
    return _YEAR.fullmatch(piece[-6:]) is not None


def with_comma(name: str) -> str:
    """Turn "van Eck N.J." or "van Eck NJ" into "van Eck, N.J." or "van Eck, NJ"."""
    found = re.fullmatch(rf"([^,.]+) ({_BARE_INITIALS})", name)
    return f"{found[1]}, {found[2]}" if found else surname_first(name)


def split_authors(text: str) -> list[str]:
    """Return each author in `Liu F.; Li C.`, `Liu F., Li C.` or `Liu, F., Li, C.`."""
    if ";" in text:
        return [with_comma(name.strip()) for name in text.split(";")]
    names: list[str] = []
    for part in map(str.strip, text.split(",")):
        if names and re.fullmatch(rf"{_INITIALS}|Jr\.?|I{{2,3}}", part):
            names[-1] += f", {part}"
        else:
            names.append(with_comma(part))
    return names
