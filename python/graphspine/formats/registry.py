"""The list of the formats that graphspine reads and writes."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable

from ..errors import InputError
from ..network import Network
from . import columnar, dimacs, dot, gdf, lists, market, pajek, prx, ucinet, vosviewer
from .markup import gexf, gml, graphml
from .output import Output
from .source import Source
from .tables.reading import read_table
from .tables.writing import write_csv, write_matrix, write_matrix_sheet

Reader = Callable[[Source], Network]
Writer = Callable[[Network, Output], None]

# The options that choose a part of a file. Only some formats have such parts.
SELECTORS = ("network", "relation", "sheet")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Format:
    """A file format.

    Attributes
    ----------
    title
        What `graphspine info --verbose` calls it.
    names
        What it is called as a suffix and in `format=`. Messages use the first.
    read, write
        Its reader and its writer, where it has them.
    opening_pattern
        A regular expression for the start of its files, which counts for more than a suffix.
    is_text
        Whether its files have an encoding.
    selectors
        Those of the `SELECTORS` that its reader follows. The others are refused.
    graph_options_come_later
        Whether its reader leaves `weight=` and `directed=` to be applied to the finished network.
    """

    title: str
    names: tuple[str, ...]
    read: Reader | None = None
    write: Writer | None = None
    opening_pattern: bytes | None = None
    is_text: bool = True
    selectors: tuple[str, ...] = ()
    graph_options_come_later: bool = False

    def reader(self) -> Reader:
        """Return the reader, or raise an error if the format is only written."""
        if self.read is None:
            raise InputError(f"graphspine writes .{self.names[0]} files but does not read them")
        return self.read


# These have names because they have variants below, or because `recognition` singles them out.
_PAJEK = Format(
    title="Pajek",
    names=("net", "pajek"),
    read=pajek.read_pajek,
    write=pajek.write_net,
    opening_pattern=pajek.OPENING,
    selectors=("network", "relation"),
    graph_options_come_later=True,
)
DELIMITED_TEXT = Format(title="delimited text", names=("csv",), read=read_table, write=write_csv)
WORKBOOK = Format(
    title="Excel workbook",
    names=("xlsx",),
    read=read_table,
    is_text=False,
    write=write_matrix_sheet,
    selectors=("sheet",),
)
NETWORKX_EDGES = Format(
    title="NetworkX edge list",
    names=(),
    read=lists.read_networkx_edges,
    opening_pattern=lists.NETWORKX_EDGES_OPENING,
)

# Openings are tried in this order, and messages list the names in this order.
FORMATS = (
    Format(
        title="Parquet",
        names=("parquet", "pq"),
        read=columnar.read_parquet,
        write=columnar.write_parquet,
        opening_pattern=columnar.PARQUET_OPENING,
        is_text=False,
    ),
    Format(
        title="Arrow",
        names=("arrow", "feather", "ipc"),
        read=columnar.read_arrow,
        write=columnar.write_arrow,
        opening_pattern=columnar.ARROW_OPENING,
        is_text=False,
    ),
    Format(
        title="Matrix Market",
        names=("mtx", "mm"),
        read=market.read_market,
        opening_pattern=market.OPENING,
        graph_options_come_later=True,
    ),
    _PAJEK,
    dataclasses.replace(_PAJEK, names=("paj",), write=pajek.write_project, opening_pattern=None),
    dataclasses.replace(_PAJEK, names=("mat", "clu", "vec"), write=None, opening_pattern=None),
    Format(
        title="GraphML",
        names=("graphml",),
        read=graphml.read_graphml,
        write=graphml.write_graphml,
        opening_pattern=graphml.OPENING,
        selectors=("network",),
    ),
    Format(
        title="GEXF",
        names=("gexf",),
        read=gexf.read_gexf,
        write=gexf.write_gexf,
        opening_pattern=gexf.OPENING,
    ),
    Format(
        title="GML",
        names=("gml",),
        read=gml.read_gml,
        opening_pattern=gml.OPENING,
        selectors=("network",),
    ),
    Format(
        title="DIMACS",
        names=("gr", "dimacs", "col", "clq"),
        read=dimacs.read_dimacs,
        opening_pattern=dimacs.OPENING,
        graph_options_come_later=True,
    ),
    Format(
        title="Schvaneveldt's proximities",
        names=("prx",),
        read=prx.read_prx,
        opening_pattern=prx.OPENING,
        graph_options_come_later=True,
    ),
    Format(
        title="UCINET DL",
        names=("dl", "ucinet"),
        read=ucinet.read_dl,
        opening_pattern=ucinet.OPENING,
        selectors=("relation",),
        graph_options_come_later=True,
    ),
    Format(title="GDF", names=("gdf",), read=gdf.read_gdf, opening_pattern=gdf.OPENING),
    Format(
        title="VOSviewer JSON",
        names=("json",),
        read=vosviewer.read_json,
        write=vosviewer.write_json,
        opening_pattern=vosviewer.JSON_OPENING,
    ),
    Format(
        title="VOSviewer map",
        names=("vosviewer",),
        read=vosviewer.read_map_or_json,
        write=vosviewer.write_json,
        opening_pattern=vosviewer.MAP_OPENING,
        selectors=("network",),
    ),
    NETWORKX_EDGES,
    Format(
        title="adjacency list",
        names=("adjlist", "adj"),
        read=lists.read_adjacency,
        opening_pattern=lists.NETWORKX_ADJACENCY_OPENING,
    ),
    Format(title="SIF", names=("sif",), read=lists.read_sif),
    WORKBOOK,
    DELIMITED_TEXT,
    dataclasses.replace(
        DELIMITED_TEXT,
        names=("tsv", "txt", "tab", "edges", "edgelist", "snap"),
        write=functools.partial(write_csv, separator="\t"),
    ),
    dataclasses.replace(DELIMITED_TEXT, names=("matrix",), write=write_matrix),
    dataclasses.replace(DELIMITED_TEXT, names=("twomode",), write=None),
    Format(title="DOT", names=("dot", "gv"), write=dot.write_dot),
)
BY_NAME = {name: format for format in FORMATS for name in format.names}

READABLE = tuple(name for name, format in BY_NAME.items() if format.read)
