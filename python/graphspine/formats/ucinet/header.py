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
# A keyword with its value. Quoted text matches too, so that no keyword is found inside it.
_DIRECTIVE = re.compile(
    r"""(?ix) "[^"]*" | (?<![^\s,]) (?:
        (?P<size>n[rcm]?) (?:\s*=\s*|[ ]+) (?P<count>\d{1,18}) \b
      | format [\s=]+ (?P<format>\w+)
      | diagonal [\s=]+ (?P<diagonal>present|absent)
      | (?: (?P<side>row|col|column|matrix|level) \s+ )? labels
        (?: [\s:=]* (?P<embedded>embedded) \s*:? | \s* (?P<listed>:) )
      | (?P<data>data) \s*: )"""
)
# What a list of labels is for, by the first three letters of any word before `labels`.
_SIDES = {"": "both", "row": "row", "col": "col", "lev": "matrix", "mat": "matrix"}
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
        self.size = size
        self.labels = list(labels)
        self.embedded = embedded  # whether the data names nodes by their labels
        self._number = {label: i for i, label in reversed(list(enumerate(labels)))}
        self._numbered = False  # whether the data has named a node by its number
        # Whether a matrix of one mode has its labels beside the rows, and above the columns.
        self.sides = (embedded, embedded)

    def find(self, word: str, line: int) -> int:
        """The node that a word in the data stands for: a label if embedded, or else a number."""
        if not self.embedded and re.fullmatch(r"[0-9]{1,18}", word):
            self._numbered = True
            if not 1 <= int(word) <= self.size:
                raise InputError(
                    f"there is no node {word}; they are 1 to {self.size}", place=f"line {line}"
                )
            return int(word) - 1
        if word not in self._number:
            if self._numbered or len(self.labels) >= self.size:
                raise InputError(
                    f"{word[:40]!r} is not among the {self.size} nodes", place=f"line {line}"
                )
            self.embedded = True  # some files embed their labels without saying so
            self._number[word] = len(self.labels)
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
    diagonal: bool  # whether the matrices include it
    rows: Axis
    columns: Axis  # the same object, if there is one mode
    matrices: int  # how many there are
    relations: list[str]  # their names
    data: list[Row]

    @property
    def is_one_mode(self) -> bool:
        """Whether the rows and the columns are the same nodes."""
        return self.rows is self.columns


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def read_header(source: Source) -> Header:
    """Read the keywords, which may stand in any order and on any lines."""
    text = re.sub(r"\r\n?", "\n", source.text)
    if (start := re.match(r"(?i)\s*dl\b", text)) is None:
        raise InputError("a DL file starts with the word DL", place="line 1")
    sizes: dict[str, int] = {}
    labels: dict[str, list[str]] = {}  # by side
    embedded: set[str] = set()  # the sides whose labels are in the data
    layout = "fullmatrix"
    diagonal = True
    open_side = None  # the side whose list of labels runs up to the next keyword
    at = start.end()
    for found in _DIRECTIVE.finditer(text, at):
        # Among labels, `n 5` is two of them, and only `n=5` is a size.
        size_without_sign = found["size"] and "=" not in found[0]
        if found[0].startswith('"') or (open_side is not None and size_without_sign):
            continue
        between = _words(text[at : found.start()])
        line = text.count("\n", 0, found.start()) + 1
        if open_side is not None:
            labels[open_side] = between
        elif between:
            raise InputError(
                f"the header has the unknown word {between[0][:40]!r} before this",
                place=f"line {line}",
            )
        side = _SIDES[(found["side"] or "").lower()[:3]]
        open_side = side if found["listed"] else None
        at = found.end()
        if found["size"]:
            source.options.check_nodes(int(found["count"]), f"line {line}")
            sizes[found["size"].lower()] = int(found["count"])
        elif found["format"]:
            if (layout := _LAYOUTS.get(found["format"].lower(), "")) == "":
                known = quoted_list(dict.fromkeys(_LAYOUTS.values()))
                raise InputError(
                    f"the format must be one of {known}, not {found['format'][:40]!r}",
                    place=f"line {line}",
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
                layout=layout,
                diagonal=diagonal,
                rows=rows,
                columns=columns,
                matrices=max(sizes.get("nm", 1), 1),
                relations=labels.get("matrix", []),
                data=data,
            )
    raise InputError("the file ends without `data:`", place=f"line {len(text.splitlines())}")


def _axes(
    sizes: dict[str, int], labels: dict[str, list[str]], embedded: set[str], layout: str, line: int
) -> tuple[Axis, Axis]:
    """The axes of the rows and of the columns, which are one object if there is one mode."""
    axes = []
    for side, key in (("row", "nr"), ("col", "nc")):
        size = sizes.get(key, sizes.get("n"))
        given = labels.get(side, labels.get("both", []))
        if size is None:
            raise InputError("the header gives no size, such as n=5", place=f"line {line}")
        if given and len(given) != size:
            raise InputError(
                f"{len(given)} labels for {size} nodes; quote labels that hold spaces",
                place=f"line {line}",
            )
        axes.append(Axis(size, given, bool(embedded & {side, "both"})))
    rows, columns = axes
    labels_differ = bool(rows.labels and columns.labels and rows.labels != columns.labels)
    # Labels in the data are not known yet, so there nr= and nc= are taken to mean two modes.
    sized_apart = "n" not in sizes and rows.embedded and columns.embedded
    declared_two_mode = rows.size != columns.size or layout.endswith("2")
    if declared_two_mode or labels_differ or sized_apart:
        if layout not in ("fullmatrix", "edgelist2", "nodelist2"):
            raise InputError(
                f"{layout} needs the same nodes on rows and columns", place=f"line {line}"
            )
        return rows, columns
    shared = rows if rows.labels or not columns.labels else columns
    shared.sides = (rows.embedded, columns.embedded)
    shared.embedded = rows.embedded or columns.embedded
    return shared, shared
