"""The formats of the DIMACS challenges: shortest paths (`p sp`) and colouring (`p edge`)."""

from __future__ import annotations

import re

import numpy as np
import pyarrow.compute as pc

from .._core.limits import require_memory
from .._graph import parts
from .._graph.edges import Edges
from ..errors import InputError
from ..network import Network, network_of_edges
from .cells import BLANKS, Grid
from .encoding import line_at
from .numbers import node_numbers, parse_numbers, parse_weights, require_weights
from .source import Source

# The problem line, after any comments.
OPENING = (
    rb"(?i)(\s|c\b[^\r\n]*[\r\n])*+"
    rb"p[ \t]+(sp|edges?|col|clq|tw|max|min|asn)[ \t]+\d+[ \t]+\d"
)

_PROBLEM = re.compile(rb"(?<![^\r\n])[ \t]*p[ \t]+(\S+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})\b")


def read_dimacs(source: Source) -> Network:
    """Read `p KIND NODES LINKS`, and then arcs `a FROM TO LENGTH` or edges `e FROM TO`."""
    data = source.utf8.lower()
    if (problem := _PROBLEM.search(data)) is None:
        raise InputError("there is no problem line, such as `p sp 100 250`", place="line 1")
    where = f"line {line_at(data, problem.start())}"
    size, announced = int(problem[2]), int(problem[3])
    source.options.check_nodes(size, where)
    if node_line := re.search(rb"[\r\n]n[ \t]", data):
        line = line_at(data, node_line.end())
        source.warn("passed over the `n` lines, which give values to nodes", place=f"line {line}")
    grid = Grid(source, comment_marks="cpnCPN", separator=BLANKS, quote="")
    if (first := next(grid.rows(), None)) is None:
        kind, weighted = "a" if problem[1] == b"sp" else "e", True
    else:
        kind, weighted = first.cells[0].lower(), len(first.cells) > 3
    columns, locate, _ = grid.columns(1, ["text"] * (4 if weighted else 3))
    is_link = pc.and_(pc.equal(pc.ascii_lower(columns[0]), kind), pc.not_equal(columns[-1], ""))
    if (row := pc.index(is_link, False).as_py() if kind in ("a", "e") else 0) >= 0:
        raise InputError("expected a link such as `a 1 2 7` or `e 1 2`", place=locate(row))
    found = len(columns[0])
    # Colouring instances count their edges once or twice, and list them once or twice.
    off_by_two = 2 * found == announced or found == 2 * announced
    if found != announced and not (kind == "e" and off_by_two):
        raise InputError(f"it announces {announced:,} links, and there are {found:,}", place=where)
    ends = [node_numbers(parse_numbers(column, locate), size, locate) for column in columns[1:3]]
    weights = None
    if weighted:
        weights = parse_weights(columns[3], locate, source.options.decimal)
        require_weights(weights, locate)
    require_memory("this many nodes", 8 * size)
    edges = Edges(size, ends[0], ends[1], np.ones(found), directed=kind == "a")
    network = network_of_edges(edges, np.arange(1, size + 1), weights)
    return parts.replace(network, weighted=weighted)
