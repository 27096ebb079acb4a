"""Finding nodes by their labels, and telling repeated labels apart."""

from __future__ import annotations

import difflib
import itertools
import numbers
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._core.messages import quoted_list
from ..errors import InputError
from .edges import Indices

# Among more labels than this, only those that start alike are compared in full, which is slow.
_MOST_COMPARED = 50_000


class NodeIndex:
    """Finds a node's number from its label. Nodes are numbered in the order of their labels.

    Attributes
    ----------
    labels
        The label of each number. They must be distinct; see `unique_labels`.
    numbers
        The number of each label.
    """

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.labels: list[Any] = list(labels)
        self.numbers: dict[Any, int] = {label: i for i, label in enumerate(self.labels)}

    def add_all(self, labels: Iterable[Hashable]) -> list[int]:
        """Return the numbers of exactly these labels. New ones get the next numbers."""
        numbers, known = self.numbers, len(self.numbers)
        found = [numbers.setdefault(label, len(numbers)) for label in labels]
        newest_first = list(itertools.islice(reversed(numbers), len(numbers) - known))
        self.labels += reversed(newest_first)
        return found

    def look_up(self, label: Hashable) -> int | None:
        """Return a node's number, or None if there is no such node.

        Files give labels as text, so 7 also finds "7", and the reverse.
        """
        try:
            number = self.numbers.get(label)
        except TypeError:
            raise InputError(f"the label {label!r} is not hashable") from None
        if number is not None:
            return number
        if isinstance(label, numbers.Integral):
            return self.numbers.get(str(label))
        if isinstance(label, str) and label.isdecimal() and str(int(label)) == label:
            return self.numbers.get(int(label))
        return None

    def find(self, label: Hashable) -> int:
        """Return a node's number, or raise an error that suggests similar labels."""
        number = self.look_up(label)
        if number is None:
            similar = self._similar(label)
            hint = f"; did you mean {quoted_list(similar)}?" if similar else ""
            raise InputError(f"there is no node {label!r}{hint}")
        return number

    def find_all(self, labels: Iterable[Hashable]) -> Indices:
        """Return the numbers of several nodes, as `find` does."""
        return np.array([self.find(label) for label in labels], np.int32)

    def _similar(self, label: Hashable) -> list[Any]:
        """Up to four labels that are spelt nearly like this one, or that contain it."""
        wanted = str(label).casefold()
        by_text = {str(known).casefold(): known for known in self.numbers}
        containing = itertools.islice((text for text in by_text if wanted in text), 3)
        compared = list(by_text)
        if len(compared) >= _MOST_COMPARED:
            compared = [text for text in compared if text[:2] == wanted[:2]]
        texts = dict.fromkeys([*difflib.get_close_matches(wanted, compared, 3), *containing])
        return [by_text[text] for text in list(texts)[:4]]


def unique_labels(labels: list[Any]) -> list[Any]:
    """Return the labels with a suffix on each repeat: `Li`, `Li (2)`.

    If there is no repeat, the result is the very list that was given.
    """
    taken = set(labels)
    if len(taken) == len(labels):
        return labels
    unique = []
    times_seen = dict.fromkeys(labels, 0)
    for label in labels:
        times_seen[label] += 1
        if times_seen[label] == 1:
            unique.append(label)
            continue
        while (suffixed := f"{label} ({times_seen[label]})") in taken:
            times_seen[label] += 1
        taken.add(suffixed)
        unique.append(suffixed)
    return unique
