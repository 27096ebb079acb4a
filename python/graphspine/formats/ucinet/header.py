"""The header of a DL file: sizes, layout and labels."""

from __future__ import annotations

import dataclasses
import re

from ..._core.limits import require_memory
from ..._core.messages import quoted_list
from ...errors import InputError
from ..cells import Row
from ..source import Source

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_DIRECTIVE = re.compile(
    r"""(?ix) "[^"]*" | (?<![^\s,]) (?:
        (?P<size>n[rcm]?) (?:\s*=\s*|[ ]+) (?P<count>\d{1,18}) \b
      | format [\s=]+ (?P<format>\w+)
      | diagonal [\s=]+ (?P<diagonal>present|absent)
      | (?: (?P<side>row|col|column|matrix|level) \s+ )? labels
        (?: [\s:=]* (?P<embedded>embedded) \s*:? | \s* (?P<listed>:) )
      | (?P<data>data) \s*: )"""
)
_LAYOUTS = {
    **dict.fromkeys(("fullmatrix", "fm", "matrix"), "fullmatrix"),
    **dict.fromkeys(("upperhalf", "uh"), "upperhalf"),
    **dict.fromkeys(("lowerhalf", "lh"), "lowerhalf"),
    **dict.fromkeys(("edgelist1", "edgelist", "el1"), "edgelist1"),
    **dict.fromkeys(("edgelist2", "el2"), "edgelist2"),
    **dict.fromkeys(("nodelist1", "nodelist", "nl1"), "nodelist1"),
    **dict.fromkeys(("nodelist2", "nl2"), "nodelist2"),
    "nodelist1b": "nodelist1b",
}


class Axis:
    """The nodes of the rows, or of the columns."""

    def __init__(self, size: int, labels: list[str], embedded: bool) -> None:
        self.size, self.labels, self.embedded = size, list(labels), embedded
        self._number = {label: i for i, label in reversed(list(enumerate(labels)))}
        self._numbered = False
        # Whether a matrix of one mode has its labels beside the rows, and above the columns.
        self.sides = (embedded, embedded)

    def find(self, word: str, line: int) -> int:
        """The node that a word in the data stands for: a label if embedded, or else a number."""
        if not self.embedded and re.fullmatch(r"[0-9]{1,18}", word):
            self._numbered = True
            if not 1 <= int(word) <= self.size:
                raise InputError(f"line {line}: there is no node {word}; they are 1 to {self.size}")
            return int(word) - 1
        if word not in self._number:
            if self._numbered or len(self.labels) >= self.size:
                raise InputError(f"line {line}: {word[:40]!r} is not among the {self.size} nodes")
            self._number[word], self.embedded = len(self.labels), True
            self.labels.append(word)
        return self._number[word]

    def all_labels(self) -> list[str]:
        """A label for each node: its number where the file gives none."""
        require_memory("this many nodes", 80 * self.size)
        return self.labels + [str(i + 1) for i in range(len(self.labels), self.size)]


@dataclasses.dataclass
class Header:
    """What a file says before `data:`, and the rows after it."""

    layout: str
    diagonal: bool
    rows: Axis
    columns: Axis  # the same object, if there is one mode
    matrices: int
    relations: list[str]
    data: list[Row]


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def read_header(source: Source) -> Header:
    """Read the keywords, which may stand in any order and on any lines."""
    text = re.sub(r"\r\n?", "\n", source.text)
    if (start := re.match(r"(?i)\s*dl\b", text)) is None:
        raise InputError("line 1: a DL file starts with the word DL")
    sizes, labels, embedded = dict[str, int](), dict[str, list[str]](), set[str]()
    layout, diagonal, listing_side, at = "fullmatrix", True, None, start.end()
    for found in _DIRECTIVE.finditer(text, at):
        if found[0].startswith('"') or (
            listing_side is not None and found["size"] and "=" not in found[0]
        ):
            continue  # a label
        between, line = _words(text[at : found.start()]), text.count("\n", 0, found.start()) + 1
        if listing_side is not None:
            labels[listing_side] = between
        elif between:
            raise InputError(
                f"line {line}: the header has the unknown word {between[0][:40]!r} before this"
            )
        side = (found["side"] or "").lower()[:3].replace("lev", "mat")
        listing_side, at = side if found["listed"] else None, found.end()
        if found["size"]:
            source.options.check_nodes(int(found["count"]), f"line {line}")
            sizes[found["size"].lower()] = int(found["count"])
        elif found["format"]:
            if (layout := _LAYOUTS.get(found["format"].lower(), "")) == "":
                known = quoted_list(dict.fromkeys(_LAYOUTS.values()))
                raise InputError(
                    f"line {line}: the format must be one of {known}, not {found['format'][:40]!r}"
                )
        elif found["diagonal"]:
            diagonal = found["diagonal"].lower() == "present"
        elif found["embedded"]:
            embedded.add(side)
        elif found["data"]:
            lines = enumerate(text[at:].split("\n"), line + found[0].count("\n"))
            data = [row for number, each in lines if (row := Row.of(number, _words(each))).cells]
            rows, columns = _axes(sizes, labels, embedded, layout, line)
            return Header(
                layout,
                diagonal,
                rows,
                columns,
                max(sizes.get("nm", 1), 1),
                labels.get("mat", []),
                data,
            )
    raise InputError(f"line {len(text.splitlines())}: the file ends without `data:`")


def _axes(
    sizes: dict[str, int], labels: dict[str, list[str]], embedded: set[str], layout: str, line: int
) -> tuple[Axis, Axis]:
    axes = []
    for side, key in (("row", "nr"), ("col", "nc")):
        size, given = sizes.get(key, sizes.get("n")), labels.get(side, labels.get("", []))
        if size is None:
            raise InputError(f"line {line}: the header gives no size, such as n=5")
        if given and len(given) != size:
            raise InputError(
                f"line {line}: {len(given)} labels for {size} nodes; quote labels that hold spaces"
            )
        axes.append(Axis(size, given, bool(embedded & {side, ""})))
    rows, columns = axes
    differ = bool(rows.labels and columns.labels and rows.labels != columns.labels)
    # Labels in the data are not known yet, so there nr= and nc= are taken to mean two modes.
    apart = "n" not in sizes and rows.embedded and columns.embedded
    if rows.size != columns.size or layout.endswith("2") or differ or apart:
        if layout not in ("fullmatrix", "edgelist2", "nodelist2"):
            raise InputError(f"line {line}: {layout} needs the same nodes on rows and columns")
        return rows, columns
    only = rows if rows.labels or not columns.labels else columns
    only.sides = (rows.embedded, columns.embedded)
    only.embedded = rows.embedded or columns.embedded
    return only, only
