"""`read` and `write`. The formats load on first use, to keep the import quick."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from typing import Any, Unpack, overload

from ._arguments.graphs import open_graph
from ._arguments.options import GraphRunOptions
from ._arguments.signatures import described, takes
from ._core.options import Options, Zeros
from ._core.progress import Progress
from ._prepared.carried import network_with_meaning
from .network import Network
from .points import Metric, Points


@overload
def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = ...,
    directed: bool | None = ...,
    weight: Hashable | None = ...,
    source: Hashable = ...,
    target: Hashable = ...,
    zeros: Zeros = ...,
    header: bool | None = ...,
    skip: int | None = ...,
    separator: str | None = ...,
    quote: str | None = ...,
    decimal: str | None = ...,
    encoding: str | None = ...,
    sheet: int | str | None = ...,
    member: str | None = ...,
    network: int | str | None = ...,
    relation: int | str | Sequence[int | str] | None = ...,
    metric: None = ...,
    missing: Any = ...,
    merge: bool = ...,
    max_nodes: int = ...,
    max_bytes: int | None = ...,
    threads: int | None = ...,
    progress: Progress = ...,
) -> Network: ...
@overload
def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = ...,
    directed: bool | None = ...,
    weight: Hashable | None = ...,
    source: Hashable = ...,
    target: Hashable = ...,
    zeros: Zeros = ...,
    header: bool | None = ...,
    skip: int | None = ...,
    separator: str | None = ...,
    quote: str | None = ...,
    decimal: str | None = ...,
    encoding: str | None = ...,
    sheet: int | str | None = ...,
    member: str | None = ...,
    network: int | str | None = ...,
    relation: int | str | Sequence[int | str] | None = ...,
    metric: Metric,
    missing: Any = ...,
    merge: bool = ...,
    max_nodes: int = ...,
    max_bytes: int | None = ...,
    threads: int | None = ...,
    progress: Progress = ...,
) -> Points: ...
@described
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
    skip: int | None = None,
    separator: str | None = None,
    quote: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: int | str | None = None,
    member: str | None = None,
    network: int | str | None = None,
    relation: int | str | Sequence[int | str] | None = None,
    metric: Metric | None = None,
    missing: Any = None,
    merge: bool = False,
    max_nodes: int = 50_000_000,
    max_bytes: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Network | Points:
    """Read a network, or points, from a file.

    It takes Pajek (.net, .mat, .paj, .clu, .vec); edge lists, matrices and two-mode tables in
    CSV, TSV, whitespace text and .xlsx; GraphML, GEXF and GML; VOSviewer's maps and JSON; UCINET
    DL, SIF, GDF and adjacency lists; SNAP, KONECT, DIMACS, Matrix Market and NetworkX's edge
    lists; Parquet (also a folder of files) and Arrow; Schvaneveldt's .prx; and .gz or .zip
    around any of them. The options are inferred, and a message names the one to give where a file
    is ambiguous.

    With a `metric`, each row of a table, or of a .npy or Parquet file, is a point. So is each
    sequence of an alignment in FASTA, whose metric is "hamming".

    Parameters
    ----------
    path : str or path-like
        The file. "-" is standard input.
    format : str, optional
        A suffix such as "net" or "csv"; or for the layout of a table, "edgelist", "matrix",
        "twomode" or "adjlist". By default the content shows it, or else the suffix.
    {directed}
    {weight}
    {source}
    {target}
    {zeros}
    header : bool, optional
        Whether an edge list's first row names its columns.
    skip : int, optional
        How many lines stand above a table and its header. No further line is then taken for a
        title.
    separator : str, optional
        The character between cells. A space stands for any run of blanks.
    quote : {'"', "'", "none"}, optional
        The character around a cell that holds the separator.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of a text file, such as "cp1250".
    sheet : int or str, optional
        The sheet of a workbook, by name or by position from 0.
    member : str, optional
        The file within a .zip archive.
    network : int or str, optional
        Which network of a Pajek, GraphML or GML file, by name or by position from 0. For a
        VOSviewer map, its network file.
    relation : int, str or sequence of them, optional
        The relations to take from a Pajek or DL file, by name or number. By default, all.
    metric : str, optional
        Read the rows as `Points` under this metric, such as "cosine" or "hamming".
    missing : value or list of values, optional
        For "hamming", what stands for a missing value besides an empty cell. By default, in a
        table that is 0, "-", a negative number or a mark such as "LNF" or "NA"; and in an
        alignment, a gap or an ambiguous letter.
    merge : bool, default False
        Make one point of identical rows.
    max_nodes : int, default 50_000_000
        The most nodes that a header may announce.
    max_bytes : int, optional
        The most that an archive or a Parquet file may expand to. By default, 256 MiB or 100
        times its size.
    {threads}
    {progress}

    Returns
    -------
    Network or Points
        The nodes and edges with their attributes, or the points. Labels in a text file stay text.

    Raises
    ------
    InputError
        If the file is missing, damaged or ambiguous. The message names the line.
    LimitError
        If the file exceeds `max_nodes` or `max_bytes`, or does not fit in memory.

    Notes
    -----
    Cost: time and memory in proportion to the size of the unpacked file.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("ratings.csv").write_text("from;to;rating\\ncat;dog;2,5\\ndog;wolf;1,5\\n")
    >>> read("ratings.csv").edges["weight"].to_pylist()
    [2.5, 1.5]
    """
    options = dict(locals())
    from .formats import ReadOptions, read_file

    return read_file(options.pop("path"), ReadOptions(**options))


@takes(GraphRunOptions)
def write(
    graph: Any,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    **options: Unpack[GraphRunOptions],
) -> None:
    """Write any graph to a file, whole or not at all.

    A warning names whatever the format cannot hold. Parquet holds the most.

    Parameters
    ----------
    {graph}
    path : str or path-like
        The file. Its suffix chooses among .net, .paj, .csv, .tsv, .xlsx, .parquet, .arrow,
        .graphml, .gexf, .json (VOSviewer's) and .dot, and a further .gz or .zip compresses.
        "-" is standard output, as CSV by default.
    format : str, optional
        A suffix to go by in place of the path's; or for a table, "edgelist" or "matrix". By
        default, text is an edge list and a workbook is a labelled matrix.
    {options}

    Raises
    ------
    InputError
        If the format is unknown, or the file cannot be written.

    Notes
    -----
    Cost: linear in the nodes and edges, but quadratic in the nodes for a matrix.

    Examples
    --------
    >>> write(Network.from_edges("ab", "bc", [1, 2]), "chain.graphml")
    >>> read("chain.graphml")
    <Network: 3 nodes, 2 edges, undirected>
    """
    from .formats import write_file

    checked = Options.of(options)
    network = network_with_meaning(open_graph(graph, checked, "nothing").adapter)
    write_file(network, path, format, checked.progress)
