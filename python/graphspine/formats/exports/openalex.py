"""OpenAlex's JSON: works, lists of them or pages of its API, one after another."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from ..source import Source
from .record import Record, surname_first

_BLANKS = re.compile(r"[\s\ufeff]*")


def read_json(source: Source) -> Iterator[Record]:
    """Read JSON or JSON Lines."""
    text, decoder = source.text, json.JSONDecoder()
    at = count = 0
    while (at := _BLANKS.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        try:
            value, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            raise InputError(
                f"the JSON is not valid: {error.msg}", place=f"line {error.lineno}"
            ) from None
        except (RecursionError, ValueError):
            raise InputError("the JSON is nested too deeply, or has too long a number") from None
        for work in _works(value):
            count += 1
            try:
                yield _record(work)
            except (AttributeError, TypeError, UnicodeError):
                raise InputError(f"work {count} is not laid out as OpenAlex does") from None


def _works(value: Any) -> Iterator[Any]:
    for item in value if isinstance(value, list) else [value]:
        is_page = isinstance(item, dict) and isinstance(item.get("results"), list)
        yield from item["results"] if is_page else [item]


def _record(work: dict[str, Any]) -> Record:
    def text(value: Any) -> str:
        """JSON can hold half of a character, which no table can."""
        return "" if value is None else str.encode(value, errors="replace").decode()

    def name(item: Any) -> str:
        return text((item or {}).get("display_name"))

    def listed(key: str) -> list[Any]:
        return list.copy(work.get(key) or [])

    location = work.get("primary_location") or {}
    authors = (
        name(a.get("author")) or text(a.get("raw_author_name")) for a in listed("authorships")
    )
    return Record.of(
        id=text(work.get("id")),
        title=text(work.get("title")) or name(work),
        year=str(work.get("publication_year")),
        source=name(location.get("source") or work.get("host_venue")),
        doi=text(work.get("doi")),
        authors=map(surname_first, authors),
        keywords=(
            name(k) or text(k.get("keyword")) for k in listed("keywords") or listed("topics")
        ),
        references=map(text, listed("referenced_works")),
    )
