"""Finding the spellings of one cited work.

The steps go from the surest sign to the least sure. Each joins references that agree, unless that
would put two different DOIs together, or two different places in a journal.
"""

from __future__ import annotations

import difflib
import functools
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from .._core.words import ENGLISH_STOP_WORDS, folded
from ..formats.exports.record import PARTICLES
from .references import Reference

_SURNAME_LETTERS = 8  # old records of Web of Science have no more
_LEAST_TITLE_LETTERS = 8  # that two titles must share, unless they are the same
_LEAST_LIKENESS = 0.85  # of two spellings of a long word
_MOST_COMPARED = 30  # titles of one author and year that start alike
_SMALL_WORDS = ENGLISH_STOP_WORDS | {
    "de",
    "der",
    "des",
    "die",
    "das",
    "du",
    "et",
    "la",
    "le",
    "und",
}


class Matching:
    """Groups of references. The more common spellings must come first.

    Attributes
    ----------
    reason
        For each reference, the step that first joined it to another, or None.
    """

    def __init__(self, references: Sequence[Reference]) -> None:
        self._references = references
        self._parent = list(range(len(references)))
        # These two are kept up to date for the first reference of each group.
        self._doi = [reference.doi for reference in references]
        self._place = [(_number(each.volume), _number(each.page)) for each in references]
        self.reason: list[str | None] = [None] * len(references)
        self._authors = [author_key(reference.surname) for reference in references]
        self._journals = self._find_journals()
        self._join_by("doi", lambda i: references[i].doi)
        self._join_by("volume and page", self._place_key)
        self._join_by("spelling", self._spelling_key)
        self._join_by("title", self._title_key)
        self._join_books()

    def first_of(self, i: int) -> int:
        """Return the first reference of a reference's group."""
        parent = self._parent
        while parent[i] != i:
            parent[i] = parent[parent[i]]
            i = parent[i]
        return i

    def _join(self, i: int, j: int, reason: str) -> bool:
        """Join two groups if they can be one work, and return whether they now are."""
        a, b = sorted((self.first_of(i), self.first_of(j)))
        if a == b:
            return True
        doi, place = self._doi, self._place
        if doi[a] and doi[b] and doi[a] != doi[b]:
            return False
        places_differ = any(x and y and x != y for x, y in zip(place[a], place[b], strict=True))
        if reason == "title" and place[a][0] and place[b][0] and places_differ:
            return False  # the pages of a book, which has no volume, may differ
        self._parent[b], doi[a] = a, doi[a] or doi[b]
        place[a] = max(place[a], place[b], key=lambda each: (bool(each[0]), bool(each[1])))
        for each in (i, j):
            self.reason[each] = self.reason[each] or reason
        return True

    def _blocks(self, key: Callable[[int], Hashable]) -> Iterable[list[int]]:
        """The references that share a key, where there are several. An empty key is none."""
        first: dict[Hashable, int] = {}
        blocks: dict[int, list[int]] = {}
        for i in range(len(self._references)):
            if (found := key(i)) and (head := first.setdefault(found, i)) != i:
                blocks.setdefault(head, [head]).append(i)
        return blocks.values()

    def _join_by(self, reason: str, key: Callable[[int], Hashable]) -> None:
        for block in self._blocks(key):
            if len({self._doi[self.first_of(i)] for i in block} - {""}) > 1:
                # Those without a DOI could be any of the works, and so join none of them.
                block = [i for i in block if not self._doi[self.first_of(i)]]
            for i in block[1:]:
                self._join(block[0], i, reason)

    def _place_key(self, i: int) -> Hashable:
        """The author, year, volume and page, and the letter with which the source starts."""
        each = self._references[i]
        if not (self._authors[i] and each.year and each.volume and each.page):
            return None
        letter = "".join(title_words(each.source)[:1])[:1]
        place = _number(each.volume), _number(each.page)
        return self._authors[i], each.initial, each.year, place, letter

    def _spelling_key(self, i: int) -> Hashable:
        """Every part, apart from case, punctuation and later initials."""
        each = self._references[i]
        if not (self._authors[i] and (each.title or each.source)):
            return None
        words = title_words(each.title), title_words(each.source)
        return (
            self._authors[i],
            each.initial,
            each.year,
            words,
            _number(each.volume),
            _number(each.page),
        )

    def _title_key(self, i: int) -> Hashable:
        each = self._references[i]
        words = self._own_title(each)
        return (
            self._authors[i]
            and each.year
            and words
            and (self._authors[i], each.year, words, each.initial)
        )

    def _find_journals(self) -> set[tuple[str, ...]]:
        """The sources that have volumes and pages by several authors."""
        authors = defaultdict(set)
        for each, author in zip(self._references, self._authors, strict=True):
            if each.volume and each.page:
                authors[title_words(each.source)].add(author)
        return {source for source, names in authors.items() if len(names) > 1}

    def _own_title(self, each: Reference) -> tuple[str, ...]:
        """The words of a work's title. If it has only a source, that may be a book's title."""
        if each.title:
            return title_words(each.title)
        words = title_words(each.source)
        return () if each.volume or words in self._journals else words

    def _join_books(self) -> None:
        """Join the titles of books that are cut short, abbreviated or slightly misspelt."""

        def key(i: int) -> Hashable:
            each = self._references[i]
            words = () if each.volume else self._own_title(each)
            return (
                self._authors[i]
                and each.year
                and words
                and (self._authors[i], each.initial, each.year, words[0][:3])
            )

        for block in self._blocks(key):
            # A title is compared only with the first of each group, so that no chain drifts.
            firsts: list[tuple[int, tuple[str, ...]]] = []
            for i in block:
                words = self._own_title(self._references[i])
                alike = (j for j, other in firsts if _are_alike(words, other))
                if (
                    not any(self._join(j, i, "title") for j in alike)
                    and len(firsts) < _MOST_COMPARED
                ):
                    firsts.append((i, words))


def _number(text: str) -> str:
    return text.lower().lstrip("0")


@functools.lru_cache(2**16)
def author_key(surname: str) -> str:
    """Return what all spellings of a surname share: the start of its first word, with particles."""
    words = folded(surname).split()
    count = next((i for i, word in enumerate(words) if word not in PARTICLES), 0) + 1
    return re.sub(r"[\W_]", "", "".join(words[:count]))[:_SURNAME_LETTERS]


@functools.lru_cache(2**16)
def title_words(title: str) -> tuple[str, ...]:
    """Return the words of a title that Web of Science would keep."""
    words = re.findall(r"[^\W_]+", folded(title).replace("'", "").replace("’", ""))
    return tuple(word for word in words if word not in _SMALL_WORDS or word == "i")


def _are_alike(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether two titles agree as far as the shorter goes, and that is far enough to tell."""
    shared = 0
    for a, b in zip(first, second, strict=False):
        if a != b and (_is_numeral(a) or _is_numeral(b)):
            return False
        is_short_form = a.startswith(b) or b.startswith(a)
        if not is_short_form and difflib.SequenceMatcher(None, a, b).ratio() < _LEAST_LIKENESS:
            return False
        shared += min(len(a), len(b))
    return shared >= _LEAST_TITLE_LETTERS


def _is_numeral(word: str) -> bool:
    return re.fullmatch(r"\d+|[ivx]{2,4}", word) is not None
