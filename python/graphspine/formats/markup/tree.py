"""A document as columns: a row for each XML element and attribute, or each GML key."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..._core import bridge
from ..._core.extension import Handle
from ..._core.limits import require_memory
from ..._core.messages import Locator, counted, quoted_list
from ...errors import InputError
from ..source import Source
from ..text import TEXT, place_in_rows
from .escapes import unescaped

# Row numbers in a `Tree`, always in rising order.
Items = NDArray[np.intp]

# A pattern for all that may stand before the name of an XML document's root element.
BEFORE_XML_ROOT = rb"(?s)(\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(\[.*?\])?\s*>)*+<(\w+:)?"

_DECLARATION = re.compile(rb"\s*<\?xml[^>]*?(?:encoding=.([-\w]+)[^>]*)?\?>")


class Tree:
    """A parsed document. Its methods work on many items at once.

    An item is a row, and rows are in the order of the document. An XML attribute is a child of
    its element, with @ before its name.

    Attributes
    ----------
    names
        The distinct names in the document.
    name, parent, line, quoted, text
        For each item: its position in `names`, its parent's row or -1, its line in the file,
        whether its GML value was in quotes, and its text.
    """

    def __init__(self, names: list[str], batches: list[pa.RecordBatch]) -> None:
        """Take over the parser's batches. The list is emptied, so that columns can be freed."""
        table = pa.Table.from_batches(batches)
        require_memory("reading this file", table.nbytes + 16 * table.num_rows)
        columns = dict(zip(table.column_names, table.columns, strict=True))
        del table, batches[:]
        self.names = names
        self.name, self.parent, self.line, self.quoted = (
            columns.pop(column).to_numpy() for column in ("name", "parent", "line", "quoted")
        )
        self.name = self.name.astype(np.min_scalar_type(len(names)))
        self.text = columns.pop("text").combine_chunks()

    def named(self, *names: str) -> Items:
        """The items with any of these names."""
        wanted = {*names}
        numbers = [number for number, name in enumerate(self.names) if name in wanted]
        return np.flatnonzero(self._has_name(numbers)) if numbers else np.empty(0, np.intp)

    def _has_name(self, numbers: list[int]) -> NDArray[np.bool_]:
        if len(numbers) == 1:
            return np.asarray(self.name == numbers[0])
        return np.asarray(np.isin(np.arange(len(self.names)), numbers)[self.name])

    def below(self, items: Items, parents: Items) -> tuple[Items, Items]:
        """Those of the items that are children of these parents, and their parents' positions."""
        above = self.parent[items]
        if np.array_equal(above, parents):  # as with an attribute that each parent has
            return items, np.arange(len(items))
        if not len(parents):
            return items[:0], items[:0]
        position = np.minimum(np.searchsorted(parents, above), len(parents) - 1)
        inside = parents[position] == above
        return items[inside], position[inside]

    def children(self, parents: Items, *names: str) -> tuple[Items, Items]:
        """The parents' children with these names, or all; and their parents' positions."""
        if names:
            return self.below(self.named(*names), parents)
        marked = np.zeros(len(self.parent) + 1, bool)  # the last is the parent of the root
        marked[parents] = True
        return self.below(np.flatnonzero(marked[self.parent]), parents)

    def within(self, owners: Items, name: str, depth: int) -> tuple[Items, Items]:
        """The items of this name up to `depth` levels below the owners, and which owns each."""
        items = self.named(name)
        owner = np.full(len(items), -1)
        if not len(owners):
            return items[:0], owner[:0]
        above = items
        for _ in range(depth):
            above = np.where(above >= 0, self.parent[above], -1)
            position = np.minimum(np.searchsorted(owners, above), len(owners) - 1)
            owner = np.where((owner < 0) & (owners[position] == above), position, owner)
        return items[owner >= 0], owner[owner >= 0]

    def value(self, parents: Items, name: str) -> Any:
        """For each parent, the text of its first child of this name, or null."""
        items, position = self.children(parents, name)
        return place_in_rows(self.text.take(items), position, len(parents))

    def fields(self, item: int) -> dict[str, str]:
        """One element's XML attributes, without their @. They follow it directly."""
        found = {}
        for row in range(item + 1, len(self.name)):
            name = self.names[self.name[row]]
            if self.parent[row] != item or not name.startswith("@"):
                break
            found[name[1:]] = self.text[row].as_py()
        return found

    def locate(self, items: Items) -> Locator:
        """A function that names the line of each of these items, by its position among them."""
        return lambda position: f"line {self.line[items[position]]}"

    def warn_of_others(self, parents: Items, known: Collection[str], source: Source) -> None:
        """Warn of the parents' child elements that the reader has no use for."""
        others = [name for name in self.names if name not in known and not name.startswith("@")]
        items = self.below(self.named(*others), parents)[0]
        if len(items):
            names = [f"<{self.names[name]}>" for name in np.unique(self.name[items])]
            source.warn(
                f"passed over {counted(len(items), 'element')} of the kind {quoted_list(names)}",
                place=f"line {self.line[items[0]]}",
            )

    def choose_graph(self, graphs: Items, names: Any, source: Source) -> tuple[int, int]:
        """The graph that `network=` asks for, or the first; and the row where the next starts."""
        asked, names = source.options.network, names.to_pylist()
        if not len(graphs):
            raise InputError("it holds no graph")
        chosen = [i for i, name in enumerate(names) if asked is None or asked in (i, name)]
        if not chosen:
            raise InputError(
                f"there is no graph {asked!r}; the file has {len(graphs)}: {quoted_list(names)}"
            )
        if asked is None and len(graphs) > 1:
            more = f", and {len(graphs) - 2} more" if len(graphs) > 2 else ""
            source.warn(
                f"the second graph was passed over{more}",
                "choose one with {network}, by name or by position from 0",
                place=f"line {self.line[graphs[1]]}",
            )
        bounds = [*graphs.tolist(), len(self.name)]
        return bounds[chosen[0]], bounds[chosen[0] + 1]


def parse_gml(source: Source) -> Tree:
    """The tree of a GML file."""
    text = bridge.batch(text=np.frombuffer(source.utf8, np.uint8))
    result = bridge.run("gml", {}, [text], **source.options.graph_options.run_arguments)
    return Tree(result.report or [], result.batches)


def parse_xml(source: Source, root: str) -> Tree:
    """The tree of an XML file, which Go parses a block at a time."""
    declaration = _DECLARATION.match(source.opening)
    # A file that says Unicode shows that by itself, if it is true.
    if declaration and declaration[1] and not re.match(rb"(?i)utf|(us-)?ascii", declaration[1]):
        source.decoder.declared = declaration[1].decode()
    parser = Handle()
    batches = []
    blocks = itertools.chain(filter(None, source.utf8_blocks()), [b""])  # The empty one is the end.
    for number, block in enumerate(blocks):
        params = {"handle": parser.id, "last": not block}
        text = np.frombuffer(_without_declaration(block) if number == 0 else block, np.uint8)
        result = bridge.run(
            "xml", params, [bridge.batch(text=text)], threads=source.options.threads
        )
        batches += result.batches
    tree = Tree(result.report, batches)
    if (found := tree.names[tree.name[0]]) != root:
        raise InputError(f"expected <{root}>, found <{found[:40]}>", place=f"line {tree.line[0]}")
    tree.text = unescaped(tree.text)
    return tree


def _without_declaration(block: bytes) -> bytes:
    """The first block without a declaration, whose version Go may refuse. Its lines stay."""
    declared = _DECLARATION.match(block)
    return b"\n" * declared[0].count(b"\n") + block[declared.end() :] if declared else block


def hex_colors(red: Any, green: Any, blue: Any) -> Any:
    """Colours such as "#ff8800" from three columns of numbers, with null where one is wrong."""
    channels = zip(*(column.to_pylist() for column in (red, green, blue)), strict=True)
    return pa.array(
        [
            "#{:02x}{:02x}{:02x}".format(*map(round, rgb))
            if all(isinstance(value, int | float) and 0 <= value <= 255 for value in rgb)
            else None
            for rgb in channels
        ],
        TEXT,
    )
