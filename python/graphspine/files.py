"""`read` and `write`. The formats load on first use, to keep the import quick."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from typing import Any, Unpack

from ._inputs import as_network
from ._options import GraphOptions, Zeros, takes
from ._progress import Progress
from .network import Network


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    directed: bool | None = None,
    weight: Hashable | None = "weight",
    source: Hashable = "source",
    target: Hashable = "target",
    zeros: Zeros = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: int | str | None = None,
    member: str | None = None,
    network: int | str | None = None,
    relation: int | str | Sequence[int | str] | None = None,
    max_nodes: int = 50_000_000,
    max_bytes: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Network:
    """Read a network from a file.

    It takes Pajek (.net, .mat, .paj, .clu, .vec); edge lists, matrices and two-mode tables in
    CSV, TSV, whitespace text and .xlsx; GraphML, GEXF and GML; VOSviewer's maps and JSON; UCINET
    DL, SIF, GDF and adjacency lists; SNAP, KONECT, DIMACS, Matrix Market and NetworkX's edge
    lists; Parquet (also a folder of files) and Arrow; Schvaneveldt's .prx; and .gz or .zip
    around any of them. The path "-" is standard input. The options are inferred, and a message
    names the one to give where a file is ambiguous.

    Parameters
    ----------
    format
        A suffix such as "net" or "csv"; or for the layout of a table, "edgelist", "matrix",
        "twomode" or "adjlist".
    directed
        Overrides what the file says. An edge list is undirected by default.
    weight, source, target
        The columns to use. With `weight=None` every edge has weight 1.
    zeros
        Whether a 0 in a matrix is a "link" or "missing".
    header
        Whether an edge list's first row names its columns.
    separator, decimal, encoding
        The character between cells (" " for any run of blanks), the decimal mark, the encoding.
    sheet, member
        The sheet of a workbook, by name or position from 0; the file within a .zip.
    network
        Which network of a Pajek, GraphML or GML file, by name or position from 0. For a VOSviewer
        map, its network file.
    relation
        One or more relations of a Pajek or DL file, by name or number.
    max_nodes
        The most nodes that a header may announce.
    max_bytes
        The most that an archive or a Parquet file may expand to. By default, 256 MiB or 100
        times its size.
    threads, progress
        As in `pathfinder`.
    """
    options = dict(locals())
    from .formats import ReadOptions, read_file

    return read_file(options.pop("path"), ReadOptions(**options))


@takes(GraphOptions)
def write(
    graph: Any,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    **options: Unpack[GraphOptions],
) -> None:
    """Write any graph to a file, whole or not at all.

    The suffix, or `format`, chooses among .net, .paj, .csv, .tsv, .xlsx, .parquet, .arrow,
    .graphml, .gexf, .json (VOSviewer's) and .dot. A further .gz or .zip compresses. Text is an edge
    list and a workbook a labelled matrix, unless `format` is "matrix" or "edgelist". The path "-"
    is standard output, as CSV by default. A warning names whatever the format cannot hold. The
    other parameters are `pathfinder`'s.
    """
    from .formats import write_file

    write_file(as_network(graph, **options), path, format)
