"""Schvaneveldt's proximity files, .prx and .prx.txt, with their lists of terms."""

from __future__ import annotations

import re
from pathlib import PurePosixPath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.address_space import require_room_for_scipy
from .._core.limits import require_memory
from .._core.messages import Locator
from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from .._graph.matrices import DenseMatrix
from .._graph.meaning import DISTANCES
from .._graph.rows import Rows
from .._messages import Phrase
from ..errors import InputError
from ..network import Network
from .numbers import node_numbers, parse_numbers
from .source import Source

# The first three lines: `data`, `distance` or `similarity`, and the number of terms.
OPENING = rb"(?i)\s*+data[^\r\n,;\t]{0,200}\s++(dis|sim)[^\r\n]{0,200}\s++\d"

_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:e[-+]?\d+)?|[-+]?\binf\b"
_METRICS = {
    "eucl": "euclidean",
    "city": "cityblock",
    "manh": "cityblock",
    "dom": "chebyshev",
    "cos": "cosine",
    "ham": "hamming",
}


class _Lines:
    """The lines of a file, handed out in order. `what` names the expected line in errors."""

    def __init__(self, source: Source) -> None:
        require_memory("reading this file", 40 * len(source.utf8))
        self.lines = re.split(r"\r\n?|\n", source.text.lower())
        self.decimal = source.options.decimal
        self.at = 0  # the number of the last line that was handed out

    def text(self, what: str) -> str:
        """Return the next line that is not blank."""
        while self.at < len(self.lines):
            self.at += 1
            if line := self.lines[self.at - 1].strip():
                return line
        raise InputError(f"the file ends before {what}", place=f"line {self.at}")

    def number(self, what: str) -> float:
        """Return the first number on the next line, which may hold words too."""
        line = self.text(what)
        if (found := re.search(_NUMBER, line, re.ASCII)) is None:
            raise InputError(f"expected {what}, found {line[:40]!r}", place=f"line {self.at}")
        return float(found[0].replace(",", "."))

    def count(self, what: str, least: int = 1) -> int:
        """Return the number on the next line, which must be whole and at least `least`."""
        number = self.number(what)
        if not (number >= least and number.is_integer()):
            raise InputError(f"{what} cannot be {number:g}", place=f"line {self.at}")
        return int(number)

    def values(self, count: int) -> tuple[Floats, Locator]:
        """Return all the remaining numbers, which must be so many, and the place of each."""
        words, line_numbers = [], []
        for line_number, line in enumerate(self.lines[self.at :], self.at + 1):
            found = [word.strip(",") for word in re.findall(r"[^\s;]*[^\s;,]", line)]
            words += found
            line_numbers += [line_number] * len(found)
        if len(words) < count:  # then commas separate the values
            pairs = zip(words, line_numbers, strict=True)
            line_numbers = [number for word, number in pairs for _ in word.split(",")]
            words = [piece for word in words for piece in word.split(",")]
        if len(words) != count:
            line_number = line_numbers[min(count, len(words) - 1)] if words else self.at
            raise InputError(
                f"expected {count:,} values, found {len(words):,}", place=f"line {line_number}"
            )

        def locate(index: int) -> str:
            return f"line {line_numbers[index]}"

        return parse_numbers(words, locate, self.decimal, prefer_comma=True), locate


def read_prx(source: Source) -> Network:
    """Read a proximity file. A value outside its stated minimum and maximum is no link.

    The weights are distances. A file of similarities keeps its values in `similarity`.
    """
    lines = _Lines(source)
    if "data" not in lines.text("the word `data`"):
        raise InputError("a proximity file starts with the word `data`", place=f"line {lines.at}")
    holds_similarities = "dis" not in lines.text("`distance` or `similarity`")
    size = lines.count("the number of terms")
    source.options.check_nodes(size, f"line {lines.at}")
    lines.at += 1  # the comment, which may be empty
    low, high = lines.number("the minimum"), lines.number("the maximum")
    shape = lines.text("the shape of the data")
    if "list" in shape:
        ends, values, directed = _pairs(lines, size)
        terms = _terms(source, size)
    else:
        matrix = _matrix(lines, shape, size, source)
        terms = _terms(source, size)
        options = Options(zeros="link", directed=source.options.directed or None)
        edges = DenseMatrix(matrix, options, terms).edges()[0]
        ends = (edges.source, edges.target)
        values = edges.weight
        directed = edges.directed
        holds_similarities = holds_similarities and "coord" not in shape
    is_link = (values >= low) & (values <= high) & (ends[0] != ends[1])
    columns = {"source": ends[0][is_link], "target": ends[1][is_link], "weight": values[is_link]}
    if holds_similarities:
        if not np.isfinite(low + high):
            raise InputError("similarities need a finite minimum and maximum", place="line 6")
        if source.options.similarity and source.options.weight == "weight":
            source.warn(
                Phrase(
                    "its similarities are read as distances already, so {similarity} turns "
                    "them round again"
                ),
                "leave it out, or {pass} {weight=similarity}",
            )
        columns.update(weight=low + high - values[is_link], similarity=values[is_link])
    network = Network(Rows.of({"label": terms}), Rows.of(columns), directed=directed)
    return parts.with_meaning(network, DISTANCES)


def _pairs(lines: _Lines, size: int) -> tuple[Any, Floats, bool]:
    """The ends and the values of a list of pairs, and whether they are directed."""
    count = lines.count("the number of pairs", 0)
    directed = bool(re.search(r"non|asym|not|^dir", lines.text("`symmetric` or `nonsymmetric`")))
    values, locate = lines.values(3 * count)
    ends = [node_numbers(values[i::3], size, lambda row: locate(3 * row)) for i in (0, 1)]
    return ends, values[2::3], directed


def _matrix(lines: _Lines, shape: str, size: int, source: Source) -> NDArray[np.float64]:
    """The full matrix, from coordinates, from a triangle, or as it is written."""
    if "coord" in shape:
        require_room_for_scipy()
        from scipy.spatial.distance import cdist

        dimensions = lines.count("the number of dimensions")
        metric = lines.text("the metric")
        names = [name for word, name in _METRICS.items() if word in metric]
        if not names:
            known = ", ".join(sorted(set(_METRICS.values())))
            raise InputError(f"the metric must be one of {known}", place=f"line {lines.at}")
        points = lines.values(size * dimensions)[0].reshape(size, dimensions)
        source.check_expansion(8 * size * size)
        require_memory("the distances between these points", 24 * size * size)
        return np.asarray(cdist(points, points, names[0]))
    if "lower" in shape or "upper" in shape:
        values, _ = lines.values(size * (size - 1) // 2)
        matrix = np.zeros((size, size))
        cells = np.tril_indices(size, -1) if "lower" in shape else np.triu_indices(size, 1)
        matrix[cells] = matrix[cells[::-1]] = values
        return matrix
    if "matrix" in shape:
        return lines.values(size * size)[0].reshape(size, size)
    raise InputError(
        f"the shape must be lower, upper, matrix, list or coordinates, not {shape[:40]!r}",
        place=f"line {lines.at}",
    )


def _terms(source: Source, size: int) -> list[str]:
    """The labels from the file of terms beside this one, or else the numbers from 1."""
    stem = re.sub(r"(?i)(\.prx)?(\.txt)?(\.gz)?$", "", PurePosixPath(source.name).name)
    found = source.sibling([f"{stem}.trm.txt", f"{stem}.trm", "terms.txt"])
    if found is None:
        require_memory("this many terms", 80 * size)
        return [str(number) for number in range(1, size + 1)]
    terms = [term.strip() for term in re.split(r"[\r\n]+", found.text) if term.strip()]
    if len(terms) != size:
        raise InputError(f"it has {size} terms, and {found.name} lists {len(terms)}")
    return terms
