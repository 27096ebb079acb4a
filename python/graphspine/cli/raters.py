"""The command `raters`."""

from __future__ import annotations

import argparse
import math
import re
from pathlib import Path
from typing import cast

from .._core.messages import counted
from .._core.options import Options, Similarity
from .._graph import parts
from .._graph.labels import unique_labels
from ..drawing.look import Look
from ..drawing.maps import PICTURES, draw_map, save
from ..errors import InputError
from ..formats import STANDARD_STREAM, matching, table_writer
from ..network import Network
from ..proximity.raters import Study, study
from .arguments import add_r_and_q, add_similarity, describe_weights_and_direction
from .command import Command


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILES", help="files, folders, or a workbook with a sheet each")
    add("--reference", metavar="EXPERT", help="a file, or the name of a rater or a sheet")
    add(
        "-o",
        "--output",
        metavar="OUT",
        default=STANDARD_STREAM,
        help="the table: .xlsx, .csv, .tsv or .parquet (default: CSV on standard output)",
    )
    add("--maps", metavar="FOLDER", help="draw each rater's network there, and the group's")
    add("--map-format", default="png", choices=[suffix[1:] for suffix in PICTURES])
    add_r_and_q(parser)
    add_similarity(parser)
    add("--zeros", choices=("link", "missing"), help="what a 0 in a matrix means")
    add("--directed", action="store_true", default=None, help="a pair has a rating each way")
    add("--undirected", action="store_false", dest="directed", help="ignore direction")


def _raters(args: argparse.Namespace) -> str:
    """Write the table of the raters and any maps, and return a summary."""
    write_table = table_writer(args.output)
    output = Path(args.output).resolve()
    inputs = [file for name in args.files for file in matching(name)]
    if any(Path(file).resolve() == output for file in [*inputs, args.reference or ""]):
        raise InputError(f"{args.output} is one of the inputs; give the table a file of its own")
    r = math.inf if args.r is None else args.r
    options = Options(similarity=args.similarity, zeros=args.zeros, directed=args.directed)
    found = study(args.files, args.reference, r, args.q, options)
    write_table(found.table)
    summary = f"PFNET(r={r:g}, q={args.q or 'n-1'}) of {counted(len(found.networks), 'rater')}"
    if left_out := len(found.table) - len(found.networks):
        summary += f", with {left_out:,} left out"
    if args.output != STANDARD_STREAM:
        summary += f"; wrote {args.output}"
    if args.maps:
        summary += f"; drew {_draw_maps(found, Path(args.maps), args.map_format)} in {args.maps}"
    group = parts.replace(found.group, weight_name=None)  # The mean comes from no one column.
    return f"{summary}; {describe_weights_and_direction(group, _similarity(group))}"


def _similarity(network: Network) -> Similarity:
    return cast(Similarity, network.similarity or False)


def _draw_maps(found: Study, folder: Path, format: str) -> str:
    """Draw every network, and say how many there were."""
    standards = [("group", found.group), ("reference", found.reference)]
    titled = [
        (title, net) for title, net in [*standards, *found.networks.items()] if net is not None
    ]
    # Some systems take names that differ only in case for the same file.
    stems = unique_labels([re.sub(r"[^\w ()-]", "_", title).lower() for title, _ in titled])
    folder.mkdir(parents=True, exist_ok=True)
    for stem, (title, network) in zip(stems, titled, strict=True):
        options = Options(similarity=_similarity(network))
        save(draw_map(network, network, Look(title=title), options), folder / f"{stem}.{format}")
    return counted(len(titled), "map")


RATERS = Command(
    name="raters",
    help="compare raters' networks with a reference and with the group's",
    examples=(
        "ratings --similarity reflect -o table.xlsx --maps maps",
        "ratings --reference expert --distance -o table.csv",
    ),
    add_arguments=_add_arguments,
    run=_raters,
    reads_one_network=False,
)
