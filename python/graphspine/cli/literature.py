"""The command `map`: from bibliographic exports to a map of the literature."""

from __future__ import annotations

import argparse
import html
import re
import textwrap
from pathlib import Path
from typing import get_args

import pyarrow as pa

from .._arguments.graphs import open_graph
from .._core.options import Options
from .._graph import parts
from .._methods import Method
from ..bibliography.naming import with_named_clusters
from ..bibliography.networks import USUAL_TOP, Cited, Kind, Recipe, build, linked_part
from ..bibliography.records import read_counting
from ..documents import Measure
from ..drawing.content import Map
from ..drawing.maps import PICTURES, draw_map
from ..errors import InputError
from ..explorer.downloads import on_unit_page
from ..explorer.page import write_page
from ..explorer.session import Session
from ..formats import find_writer, table_writer, write_file
from ..network import Network
from . import methods
from .arguments import add_output, add_r_and_q, pathfinder_of
from .command import Command
from .looks import add_look_arguments, look_of


def _years(text: str) -> tuple[int | None, int | None]:
    """The value of --years: 2010-2020, 2010-, -2020 or 2010."""
    if not (found := re.fullmatch(r"(\d{4})?([-–:])?(\d{4})?", text)) or not found[0].strip("-–:"):
        raise ValueError(text)
    first, last = (int(year) if year else None for year in (found[1], found[3]))
    return (first, last) if found[2] else (first, first)


def _top(text: str) -> int | None:
    return None if text == "all" else int(text)


# argparse names the function when it refuses a value.
_years.__name__, _top.__name__ = "years", "top"


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("exports", nargs="+", metavar="EXPORT", help="files or folders from a database")
    add_output(parser, "a .png, .svg, .pdf or .html map, or a network in any format")
    add("--table", metavar="FILE", help="write a row for each node: .csv, .xlsx or .parquet")
    add("--matches", metavar="FILE", help="write a row for each spelling of a cited reference")
    add("--encoding", help="of the exports, such as cp1250")
    add = parser.add_argument_group("the network").add_argument
    add("--kind", default="cocitation", choices=get_args(Kind))
    add("--of", default="works", choices=get_args(Cited), help="what is co-cited (default: works)")
    add("--top", type=_top, default=USUAL_TOP, metavar="N", help=f"or all (default: {USUAL_TOP})")
    add("--years", type=_years, metavar="FIRST-LAST", help="of the records to use")
    add("--measure", default="cosine", choices=get_args(Measure))
    add("--min-count", type=int, default=1, metavar="N", help="the least count of a link")
    add("--thesaurus", metavar="FILE", help="corrections, under `label` and `replace by`")
    add("--largest-component", action="store_true", help="keep only the largest connected part")
    add_r_and_q(parser)
    add_look_arguments(parser, size="count")


def _map(args: argparse.Namespace) -> str:
    """Write the map and any tables, and return a paragraph on the methods."""
    _check_outputs(args)
    write_table, write_matches = (
        path and table_writer(path) for path in (args.table, args.matches)
    )
    look, method = look_of(args), pathfinder_of(args)
    recipe = Recipe(
        args.kind, args.of, args.top, args.measure, args.years, args.min_count, args.thesaurus
    )
    records, repeats = read_counting(args.exports, args.encoding)
    built = build(records, recipe)
    literature = linked_part(built, only_largest=args.largest_component)
    whole = with_named_clusters(literature, look.resolution, look.seed)
    graph = open_graph(whole, Options())
    shown = Map.of(graph, look, method, method.rows(graph))
    pruned = shown.backbone.with_nodes(betweenness=shown.measures.betweenness)
    if args.output:
        _write_map(args, shown, pruned, method)
    if write_table:
        write_table(pruned.nodes.sort_by([("cluster", "ascending"), ("count", "descending")]))
    if write_matches and built.works:
        write_matches(built.works.table())
    sentences = [
        *methods.about_records(len(records), repeats, built, recipe),
        *methods.about_network(built, whole, recipe, only_largest=args.largest_component),
        *methods.about_map(whole, pruned, look, method["r"], method["q"]),
    ]
    paragraph = textwrap.fill(" ".join(sentences), 100, break_on_hyphens=False)
    written = ", ".join(path for path in (args.output, args.table, args.matches) if path)
    return f"{paragraph}\n\nwrote {written}" if written else paragraph


def _check_outputs(args: argparse.Namespace) -> None:
    """Refuse an output that cannot be made, before the work and not after it."""
    if args.output and (args.to or Path(args.output).suffix.lower() not in (*PICTURES, ".html")):
        find_writer(args.output, args.to)
    if args.matches and args.kind not in ("cocitation", "coupling"):
        raise InputError("--matches lists cited references, so it is for cocitation and coupling")


def _write_map(args: argparse.Namespace, shown: Map, pruned: Network, method: Method) -> None:
    suffix = "" if args.to else Path(args.output).suffix.lower()
    if suffix == ".html":
        r, q = method["r"], method["q"]
        session = Session(shown.graph.network, None, r, q, _title(args), shown.look)
        session.warnings = args.warnings
        write_page(session, args.output)
    elif suffix in PICTURES:
        draw_map(shown, args.output)
    else:
        x, y = on_unit_page(shown.points).T
        placed = pruned.with_nodes(x=x, y=y)
        writer = find_writer(args.output, args.to)
        if writer is find_writer("map.json"):
            placed = _for_vosviewer(placed)
        elif writer in (find_writer("map.gexf"), find_writer("map.graphml")):
            placed = pruned.with_nodes(**shown.for_gephi(shown.points))
        write_file(placed, args.output, args.to)


def _for_vosviewer(network: Network) -> Network:
    """The network as VOSviewer needs it, which counts clusters from 1 and sizes nodes by weight."""
    nodes = network.nodes
    columns = {
        name: nodes[name]
        for name in ("label", "description", "x", "y")
        if name in nodes.column_names
    }
    if "description" in columns:  # which VOSviewer takes for HTML
        texts = columns["description"].to_pylist()
        columns["description"] = [text and html.escape(text, quote=False) for text in texts]
    columns |= {
        "cluster": nodes["cluster"].to_numpy() + 1,
        "weight<count>": nodes["count"],
        "score<year>": nodes["year"],
        "score<betweenness>": nodes["betweenness"],
    }
    edges = network.edges.drop_columns("count")
    return parts.with_meaning(Network(pa.table(columns), edges), parts.meaning(network))


def _title(args: argparse.Namespace) -> str:
    return f"{args.kind.capitalize()}: {Path(args.exports[0]).name}"


MAP = Command(
    name="map",
    help="map a literature from Web of Science, Scopus or OpenAlex",
    examples=(
        "savedrecs.txt -o map.pdf",
        "savedrecs.txt --top 50 --color year --table works.csv -o map.png",
    ),
    add_arguments=_add_arguments,
    run=_map,
    reads_one_network=False,
)
