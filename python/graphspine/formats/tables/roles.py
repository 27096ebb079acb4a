"""Telling which columns of an edge list are the ends, and which holds the weights."""

from __future__ import annotations

import itertools
import re
from typing import Any

import pyarrow as pa

from ..._core.messages import quoted_list
from ..._graph.headers import find_ends, is_weight_name
from ..._graph.weights import choose_weight_column
from ...errors import InputError
from ..numbers import is_number
from ..options import ReadOptions
from ..text import as_text
from .labels import are_numbered_alike, are_serial_numbers

SAMPLE_ROWS = 1000
_WEIGHT_SAMPLE_ROWS = 20
_MAX_GUESSED_COLUMNS = 8  # in a wider table, the first two are the ends only if they share labels
# The name of a column that numbers the rows.
_ROW_ID = re.compile(
    r"(?i)(edge|link|row)?[ _]?(id|index|idx|suid|no\.?|nr\.?|number|key|row)|unnamed: 0|x|\.\.\.1"
)


def with_cytoscape_ends(columns: dict[str, Any], options: ReadOptions) -> dict[str, Any]:
    """Return the columns, with ends added if they are only in names such as `ash (pp) birch`.

    That is how Cytoscape exports its edge table.
    """
    name = "shared name" if "shared name" in columns else "name"
    if name not in columns or "interaction" not in columns:
        return columns
    if find_ends(list(columns), options.source, options.target):
        return columns
    rows = zip(columns[name].to_pylist(), columns["interaction"].to_pylist(), strict=True)
    pairs = [text.split(f" ({interaction}) ") for text, interaction in rows]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        return columns
    source, target = (pa.array(end, pa.large_string()) for end in zip(*pairs, strict=True))
    return {"source": source, "target": target, **columns}


def is_gephi_type(name: str, cells: Any) -> bool:
    """Whether a column is Gephi's `Type`, which calls each edge directed or undirected."""
    if name.lower() != "type":
        return False
    words = {word.lower() for word in as_text(cells).unique().to_pylist() if word}
    return bool(words) and words <= {"directed", "undirected"}


def ends_and_weight(columns: dict[str, Any], options: ReadOptions) -> tuple[list[str], str | None]:
    """Return the names of the columns of the two ends, and of the weights if there are any.

    The columns need only hold the first `SAMPLE_ROWS` rows.
    """
    names = list(columns)
    named_ends = find_ends(names, options.source, options.target)
    ends_were_given = (options.source, options.target) != ("source", "target")
    if len(names) < 2 or (named_ends is None and ends_were_given):
        raise InputError(
            f"there are no columns {options.source!r} and {options.target!r}; "
            f"it has {quoted_list(names)}"
        )
    unclear = InputError(
        f"the columns {quoted_list(names)} are neither a usual edge list nor a square matrix",
        "name them with {source}, {target} and {weight}",
    )
    if named_ends is None and not _starts_with_ends(columns):
        raise unclear
    ends = [str(name) for name in named_ends or names[:2]]
    others = [name for name in names if name not in ends]
    weight = choose_weight_column(options.weight, others)
    if weight is not None:
        return ends, str(weight)
    if options.weight is None or not any(_mostly_numbers(columns[name]) for name in others):
        return ends, None
    if len(others) == 1:
        (name,) = others
        counts_rows = _ROW_ID.fullmatch(name) and are_serial_numbers(columns[name].to_pylist())
        return ends, None if counts_rows else name
    # There are numbers, and no telling which are weights. Unless the ends are certain, the table
    # may be no edge list at all.
    ends_were_guessed = named_ends is None or are_numbered_alike(names)
    if ends_were_guessed and len(names) > 3 and options.source == "source":
        raise unclear
    return ends, None


def _mostly_numbers(cells: Any) -> bool:
    """Whether three in four cells are numbers. One typo must not make weights a mere attribute."""
    sample = cells[:_WEIGHT_SAMPLE_ROWS].to_pylist()
    return 4 * sum(map(is_number, sample)) >= 3 * len(sample)


def _starts_with_ends(columns: dict[str, Any]) -> bool:
    """Whether the first two columns can be the ends, though their names do not say so."""
    samples = {name: set(cells[:SAMPLE_ROWS].to_pylist()) - {""} for name, cells in columns.items()}
    if len(samples) == 2:
        return True
    first_name, _, third_name, *_ = samples
    first, second, third, *_ = samples.values()
    first_is_unique = len(first) == min(len(columns[first_name]), SAMPLE_ROWS)
    if _ROW_ID.fullmatch(first_name) and first_is_unique:
        # The first column numbers the rows, if the others can be an edge list without it.
        ends_follow = bool(second & third) and not is_weight_name(third_name)
        if len(samples) > 3 or ends_follow:
            return False
    if first & second:
        return True
    if len(samples) > _MAX_GUESSED_COLUMNS:
        return False
    # The ends share their labels, so another pair that does is the likelier.
    texts = [
        labels for labels in samples.values() if len(labels) > 1 and not all(map(is_number, labels))
    ]
    return not any(len(a | b) > 2 and a & b for a, b in itertools.combinations(texts, 2))
