"""The formats that graphspine knows, and how a file's format is recognised."""

from __future__ import annotations

import dataclasses
import functools
import re
from collections.abc import Callable
from typing import IO

from ..errors import InputError
from ..network import Network
from . import columnar, dimacs, dot, gdf, lists, market, pajek, pajek_writer, prx, ucinet, vosviewer
from .markup import gexf, gml, graphml
from .source import Source
from .tables import reading, writing

Reader = Callable[[Source], Network]
Writer = Callable[[Network, IO[bytes]], None]


@dataclasses.dataclass(frozen=True)
class Format:
    """A file format. It goes by any of its names, as a suffix or in `format=`."""

    title: str
    names: tuple[str, ...]
    read: Reader | None = None
    write: Writer | None = None
    opening: bytes | None = None  # a pattern that the content starts with
    options: tuple[str, ...] = ()  # those of network=, relation= and sheet= that apply
    fixed_weights: bool = False  # the reader leaves weight= and directed= to its caller

    def reader(self) -> Reader:
        """The reader, or an error if the format is only written."""
        if self.read is None:
            raise InputError(f"graphspine writes .{self.names[0]} files but does not read them")
        return self.read


_XML_ROOT = rb"(?s)(\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(\[.*?\])?\s*>)*+<(\w+:)?"
_PAJEK = Format(
    "Pajek",
    ("net", "pajek"),
    pajek.read_pajek,
    pajek_writer.write_net,
    rb"(?i)(\s|([%#]|\*(?!vertices|network|partition|vector))[^\r\n]*[\r\n])*+"
    rb"\*(vertices|network|partition|vector)\s",
    options=("network", "relation"),
    fixed_weights=True,
)
_TEXT_TABLE = Format("delimited text", ("csv",), reading.read_text, writing.write_csv)
_WORKBOOK = Format(
    "Excel workbook", ("xlsx",), reading.read_sheet, writing.write_matrix_sheet, options=("sheet",)
)
_NETWORKX_EDGES = Format(
    "NetworkX edge list", (), lists.read_networkx_edges, None, lists.NETWORKX_EDGES
)

# Openings are tried in this order.
FORMATS = (
    Format("Parquet", ("parquet", "pq"), columnar.read_parquet, columnar.write_parquet, b"PAR1"),
    Format(
        "Arrow",
        ("arrow", "feather", "ipc"),
        columnar.read_arrow,
        columnar.write_arrow,
        b"ARROW1|\xff\xff\xff\xff",
    ),
    Format(
        "Matrix Market",
        ("mtx", "mm"),
        market.read_market,
        opening=rb"(?i)\s*+%%? ?matrixmarket",
        fixed_weights=True,
    ),
    _PAJEK,
    dataclasses.replace(_PAJEK, names=("paj",), write=pajek_writer.write_project, opening=None),
    dataclasses.replace(_PAJEK, names=("mat", "clu", "vec"), write=None, opening=None),
    Format(
        "GraphML",
        ("graphml",),
        graphml.read_graphml,
        graphml.write_graphml,
        _XML_ROOT + b"graphml",
        options=("network",),
    ),
    Format("GEXF", ("gexf",), gexf.read_gexf, gexf.write_gexf, _XML_ROOT + b"gexf"),
    Format(
        "GML",
        ("gml",),
        gml.read_gml,
        opening=rb"(?i)(\s|#[^\r\n]*|(creator|version|comment)\s+(\"[^\"]*\"|\S+))*+graph\s*\[",
        options=("network",),
    ),
    Format(
        "DIMACS",
        ("gr", "dimacs", "col", "clq"),
        dimacs.read_dimacs,
        opening=(
            rb"(?i)(\s|c\b[^\r\n]*[\r\n])*+p[ \t]+(sp|edges?|col|clq|tw|max|min|"
            rb"asn)[ \t]+\d+[ \t]+\d"
        ),
        fixed_weights=True,
    ),
    Format(
        "Schvaneveldt's proximities",
        ("prx",),
        prx.read_prx,
        opening=rb"(?i)\s*+data[^\r\n,;\t]{0,200}\s++(dis|sim)[^\r\n]{0,200}\s++\d",
        fixed_weights=True,
    ),
    Format(
        "UCINET DL",
        ("dl", "ucinet"),
        ucinet.read_dl,
        opening=rb"(?i)\s*+dl[\s,]+(n[rcm]?[\s=]+\d+[\s,]+[a-z]+\s*[=:\s]\s*\S|n[rcm]?\s*=|format\s*=|labels\b)",
        options=("relation",),
        fixed_weights=True,
    ),
    Format("GDF", ("gdf",), gdf.read_gdf, opening=rb"(?i)(\s|#[^\r\n]*)*+(node|edge)def>"),
    Format(
        "VOSviewer JSON",
        ("json",),
        vosviewer.read_json,
        vosviewer.write_json,
        rb'\s*+\{\s*"[^"]*"\s*:',
    ),
    Format(
        "VOSviewer map",
        ("vosviewer",),
        vosviewer.read_either,
        vosviewer.write_json,
        vosviewer.MAP_HEADER,
        options=("network",),
    ),
    _NETWORKX_EDGES,
    Format(
        "adjacency list", ("adjlist", "adj"), lists.read_adjacency, None, lists.NETWORKX_ADJACENCY
    ),
    Format("SIF", ("sif",), lists.read_sif),
    _WORKBOOK,
    _TEXT_TABLE,
    dataclasses.replace(
        _TEXT_TABLE,
        names=("tsv", "txt", "tab", "edges", "edgelist", "snap"),
        write=writing.write_tsv,
    ),
    dataclasses.replace(_TEXT_TABLE, names=("matrix",), write=writing.write_matrix),
    dataclasses.replace(_TEXT_TABLE, names=("twomode",), write=None),
    Format("DOT", ("dot", "gv"), None, dot.write_dot),
)
BY_NAME = {name: format for format in FORMATS for name in format.names}
READABLE = tuple(name for name, format in BY_NAME.items() if format.read)

# Content that graphspine does not read, and that must not be mistaken for a table.
_CONVERT = "save the network as GraphML, Pajek or CSV"
_FOREIGN = (
    (rb"\xd0\xcf\x11\xe0", "an old .xls workbook; save it as .xlsx or CSV"),
    (
        rb"BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!",
        "an archive other than .gz or .zip; unpack it first",
    ),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive; unpack it first"),
    (rb"\x93NUMPY", "a NumPy file; pass the array from numpy.load"),
    (rb"MATLAB \d|\x89HDF", "a MATLAB or HDF5 file; load the matrix with SciPy, and pass that"),
    (rb"\x80[\x02-\x05]", "a pickle; load it yourself if you trust it, and pass the graph"),
    (rb"%PDF|\x89PNG|\xff\xd8\xff", "a picture or a PDF file, not a network"),
    (
        rb"(?i)\s*+<(\?xml|!doctype|html|svg|graph\s)",
        f"XML or HTML, but neither GraphML nor GEXF; {_CONVERT}",
    ),
    (rb'\s*+\[\s*[\[{]\s*["\d]', "a JSON array; load it with pandas, and pass the table"),
    (
        rb"(?is)(\s|//[^\n]*|/\*.*?\*/)*+(strict\s+)?(di)?graph\b[^{\n,;]*+\s*+\{(?![}'])",
        f"Graphviz DOT, which graphspine only writes; {_CONVERT}",
    ),
    (
        rb"(?i)\s*+(LEDA\.GRAPH|\(tlp |\*node data|\*tie data|>>(di)?(graph|sparse)6<<)",
        f"a LEDA, Tulip, VNA or graph6 file; {_CONVERT}",
    ),
    (
        rb"(?i)\s*+(33D32945|SECTION (Graph|Comment))",
        f"a Steiner problem in the STP format; {_CONVERT}",
    ),
    (
        rb"\s*+(FN (Clarivate|Thomson|ISI)|PT\tAU\t|TY  - |(Scopus\s+EXPORT "
        rb"DATE[^@]*)?@(?i:article|book|inproceedings|conference)\{)",
        "a bibliographic export, not a network; build one from its lists with gs.cooccurrence",
    ),
)


def recognise(source: Source) -> Format:
    """The format that `format=` names, else the content shows, else the suffix names.

    Only what is none of the named formats is taken for a table.
    """
    asked, suffixes = source.options.format, source.suffixes
    if source.is_folder:
        return BY_NAME["parquet"]
    if suffixes[-1:] == ["xlsx"] and asked in (None, "matrix", "edgelist", "twomode"):
        return _WORKBOOK
    if asked == "edgelist" and re.match(lists.NETWORKX_EDGES, source.opening):
        return _NETWORKX_EDGES
    if asked is not None:
        return BY_NAME[asked]
    for format in FORMATS:
        if format.opening and re.match(format.opening, source.opening):
            return format
    for opening, what in _FOREIGN:
        if re.match(opening, source.head) or re.match(opening, source.opening):
            raise InputError(f"this is {what}")
    if suffixes[-1:] == ["lgl"]:  # its content would pass for an edge list with comments
        raise InputError(f"this is an LGL file; {_CONVERT}")
    if suffixes[-2:] == ["prx", "txt"]:
        return BY_NAME["prx"]
    return BY_NAME.get(suffixes[-1] if suffixes else "", _TEXT_TABLE)


def find_writer(suffixes: list[str], asked: str | None) -> Writer:
    """The writer for a file with these suffixes, unless `asked` names another."""
    suffix = suffixes[-1]
    if asked is None and suffixes[-2:] == ["prx", "csv"]:
        asked = "matrix"
    # These two name the layout of a table, and leave its notation to the suffix.
    if asked == "matrix" and suffix == "xlsx":
        return writing.write_matrix_sheet
    if asked == "matrix" and suffix in ("tsv", "tab", "txt"):
        return functools.partial(writing.write_matrix, separator="\t")
    if asked == "edgelist" and suffix == "xlsx":
        return writing.write_edge_sheet
    name = asked or suffix
    writer = BY_NAME[name].write if name in BY_NAME else None
    if writer is None:
        known = [
            f.names[0] for f in FORMATS if f.write and f.names[0] not in ("matrix", "vosviewer")
        ]
        raise InputError(f"cannot write {name!r}; use a suffix among .{', .'.join(known)}")
    return writer
