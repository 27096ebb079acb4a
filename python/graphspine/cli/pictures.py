"""The commands `draw` and `explore`."""

from __future__ import annotations

import argparse
import math
import webbrowser
from pathlib import Path
from typing import Any

from .._arguments.graphs import open_as_remembered
from .._core.checks import require_one_of
from .._core.options import Options
from ..drawing.maps import PICTURES, draw
from ..explorer import explore
from ..explorer.session import Session
from ..pruning import pathfinder
from .arguments import (
    add_pruning_flags,
    add_similarity,
    describe_weights_and_direction,
    read_input,
    read_pruning_task,
)
from .command import Command


def _add_draw_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="OUT", required=True, help="a .png, .svg, .pdf or .html file")
    add_pruning_flags(parser)
    add("--whole", action="store_true", help="draw the network as it is, without pruning")
    add("--before", action="store_true", help="also draw it before pruning")
    add("--color", metavar="ATTRIBUTE")
    add("--size", metavar="ATTRIBUTE", default="degree")
    add("--labels", type=int, default=40, metavar="N", help="how many nodes to label")
    add("--layout", default="auto", help="auto, stress or forceatlas2")
    add("--seed", type=int, default=0)
    add("--title")


def _draw(args: argparse.Namespace) -> str:
    """Write a picture of the pruned input, or a page with the explorer, and return a summary."""
    suffix = Path(args.output).suffix.lower()
    require_one_of("the suffix of a map", suffix, (*PICTURES, ".html"))
    task = read_pruning_task(args)
    asked = Options(similarity=task.options["similarity"])
    network, resolved = open_as_remembered(task.network, asked)
    options: dict[str, Any] = {**task.options, "similarity": resolved.similarity}
    description = describe_weights_and_direction(network, resolved.similarity)
    if suffix == ".html":
        explore(network, args.output, r=task.r, q=task.q, **options)
        return f"wrote {args.output}; {description}"
    if args.whole or not network.weighted:
        shown = network
    else:
        shown = pathfinder(network, task.r, task.q, **options)
    draw(
        shown,
        args.output,
        original=network if args.before else None,
        color=args.color,
        size=args.size,
        labels=args.labels,
        seed=args.seed,
        title=args.title,
        similarity=resolved.similarity,
        method=args.layout,
        threads=args.threads,
    )
    kept, edges = shown.number_of_edges(), network.number_of_edges()
    return f"wrote {args.output}, with {kept:,} of {edges:,} edges; {description}"


DRAW = Command(
    name="draw",
    help="draw the map of PFNET(r, q)",
    add_arguments=_add_draw_arguments,
    run=_draw,
)


def _add_explore_arguments(parser: argparse.ArgumentParser) -> None:
    add_similarity(parser)
    parser.add_argument("--port", type=int, default=0, help="default: any free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def _explore(args: argparse.Namespace) -> str:
    """Serve the explorer on this machine until the user interrupts it."""
    from ..explorer.server import create

    session = None
    if args.input:
        network = read_input(args)
        network, resolved = open_as_remembered(network, Options(similarity=args.similarity))
        session = Session(network, resolved.transform, math.inf, name=Path(args.input).name)
    server, url = create(session, args.port)
    print(f"The explorer is at {url} (Ctrl-C stops it)", flush=True)
    if not args.no_browser:
        webbrowser.open(url)
    server.serve_forever()
    return "stopped"


EXPLORE = Command(
    name="explore",
    help="open the explorer in a browser",
    add_arguments=_add_explore_arguments,
    run=_explore,
    input_is_optional=True,
)
