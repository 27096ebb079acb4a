"""A thesaurus: the user's own word on which labels mean the same, in VOSviewer's format."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from .._core.messages import quoted_list
from ..errors import InputError, InputTypeError, warn


def _key(text: str) -> str:
    return " ".join(text.casefold().split())


class Thesaurus:
    """For some labels, in any case, what replaces each. An empty replacement drops the label."""

    def __init__(self, given: Any) -> None:
        if isinstance(given, str | os.PathLike):
            given = _read(given)
        elif given is not None and not isinstance(given, Mapping):
            raise InputTypeError(f"thesaurus must be a path or a dict, not {type(given).__name__}")
        self._replacements = {_key(str(k)): str(v or "").strip() for k, v in (given or {}).items()}
        self._unused = {_key(str(label)): label for label in given or {}}

    def __len__(self) -> int:
        return len(self._replacements)

    def replacement(self, label: str) -> str | None:
        """Return what a label finally becomes, or None if it is not listed."""
        if not self._replacements:
            return None
        found = None
        passed: list[str] = []
        while (key := _key(label)) in self._replacements and key not in passed[-1:]:
            if key in passed:
                raise InputError(f"the thesaurus goes in a circle: {quoted_list(passed)}")
            passed.append(key)
            self._unused.pop(key, None)
            label = found = self._replacements[key]
        return found

    def warn_of_unused(self) -> None:
        """Warn of the labels that matched nothing, which may be misspelt."""
        if self._unused:
            warn(
                f"These labels of the thesaurus match nothing: {quoted_list(self._unused.values())}"
            )


def _read(path: str | os.PathLike[str]) -> dict[str, str]:
    from ..formats.options import ReadOptions
    from ..formats.paths import named_in_errors
    from ..formats.source import Source
    from ..formats.tables.records import rows_from_header

    with named_in_errors(path, "standard input") as file:
        source = Source(file, ReadOptions())
        rows = rows_from_header(source, lambda names: names == ["label", "replace by"])
        if rows is None:
            raise InputError(
                "a thesaurus has two columns, under the names `label` and `replace by`"
            )
        found: dict[str, str] = {}
        replacements: dict[str, str] = {}
        for row in list(rows)[1:]:
            label, replacement, *others = [*row.cells, ""]
            if any(others):
                raise InputError(
                    "there are over two cells",
                    "put quotes around a label that holds the separator",
                    place=row.place,
                )
            if replacements.setdefault(_key(label), replacement) != replacement:
                raise InputError(f"{label!r} already has a replacement", place=row.place)
            found[label] = replacement
        return found
