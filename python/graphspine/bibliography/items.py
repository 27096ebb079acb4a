"""What each record has of the things that become nodes: works, authors, sources or keywords."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._core.words import folded
from .thesaurus import Thesaurus
from .works import Works, author_and_year, distinct_texts


class Items(NamedTuple):
    """Some items in the order of their labels, and which records have each."""

    labels: list[str]
    incidence: Any  # a CSR matrix of ones, records by items


def _items(lists: Any, texts: Sequence[str], labels: Sequence[str | None]) -> Items:
    """The items of a column of lists, given the label of each distinct text or None to drop it."""
    import scipy.sparse

    distinct = sorted({label for label in labels if label})
    item_of_text = pc.index_in(pa.array(labels, pa.string()), pa.array(distinct, pa.string()))
    lists = lists.combine_chunks()
    item = item_of_text.take(pc.index_in(pc.list_flatten(lists), pa.array(texts, pa.string())))
    record = pc.list_parent_indices(lists).filter(item.is_valid()).to_numpy()
    cells = np.ones(len(record), np.int64), (record, item.drop_null().to_numpy())
    incidence = scipy.sparse.csr_array(cells, (len(lists), len(distinct)))
    incidence.data[:] = 1  # however often a record has an item
    return Items(distinct, incidence)


def _letters(text: str) -> str:
    """A text without case, accents, blanks and punctuation, other than that of C++ or C#."""
    return re.sub(r"[^\w+#]|_", "", folded(text))


def _letters_of_name(name: str) -> str:
    """The letters of a person's name, with its comma, so that "Wan, G" is not "Wang"."""
    return ",".join(map(_letters, name.split(",")))


def _commonest_spellings(
    names: Sequence[str],
    counts: Sequence[int],
    thesaurus: Thesaurus,
    key: Callable[[str], str] = _letters,
) -> list[str | None]:
    """For each name, the most common one that has the same key, after the thesaurus."""
    totals: Counter[str] = Counter()
    for name, count in zip(names, counts, strict=True):
        totals[name] += count
    commonest: dict[str, str] = {}
    for name, _ in totals.most_common():
        commonest.setdefault(key(name), name)
    label_of: dict[str, str | None] = {}
    for name in totals:
        label = commonest[key(name)]
        replacement = thesaurus.replacement(name)
        replacement = thesaurus.replacement(label) if replacement is None else replacement
        if replacement is not None:
            label = commonest.setdefault(key(replacement), replacement) if replacement else ""
        label_of[name] = label or None
    return [label_of[name] for name in names]


def keywords(records: pa.Table, thesaurus: Thesaurus) -> Items:
    """The keywords, in lower case. Blanks and hyphens make no difference."""
    texts, counts = distinct_texts(records["keywords"])
    lower = [text.strip().lower() for text in texts]
    return _items(records["keywords"], texts, _commonest_spellings(lower, counts, thesaurus))


def authors(records: pa.Table, thesaurus: Thesaurus) -> Items:
    """The authors of the records."""
    texts, counts = distinct_texts(records["authors"])
    labels = _commonest_spellings(texts, counts, thesaurus, _letters_of_name)
    return _items(records["authors"], texts, labels)


def cited_works(records: pa.Table, works: Works) -> Items:
    """The works that the records cite."""
    return _items(records["references"], works.spellings, works.labels)


def cited_authors(records: pa.Table, works: Works, thesaurus: Thesaurus) -> Items:
    """The first authors of the cited works, by surname and first initial."""
    names = [
        f"{author_and_year(each.surname, None)}, {each.initial}".removesuffix(", ")
        if each.surname and label
        else ""
        for each, label in zip(works.parts, works.labels, strict=True)
    ]
    labels = _commonest_spellings(names, works.counts, thesaurus, _letters_of_name)
    return _items(records["references"], works.spellings, labels)


def cited_sources(records: pa.Table, works: Works, thesaurus: Thesaurus) -> Items:
    """The journals and books of the cited works. A work has that of its commonest spelling."""
    source_of: dict[str | None, str] = {None: ""}
    for each, label in zip(works.parts, works.labels, strict=True):
        if each.source and label not in source_of:
            source_of[label] = each.source
    names = [source_of.get(label, "") for label in works.labels]
    labels = _commonest_spellings(names, works.counts, thesaurus)
    return _items(records["references"], works.spellings, labels)
