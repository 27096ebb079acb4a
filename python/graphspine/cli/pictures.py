"""The commands `draw` and `explore`."""

from __future__ import annotations

import argparse
import math
import webbrowser
from collections.abc import Callable
from pathlib import Path

from .._arguments.graphs import open_as_remembered
from .._core.checks import require_one_of
from .._core.options import Options
from ..drawing.maps import PICTURES, draw
from ..explorer import explore
from ..explorer.session import Session
from ..pruning import pathfinder
from .arguments import add_definition, add_similarity, problem, read_input, taken_as


def register(command: Callable[..., argparse.ArgumentParser]) -> None:
    picture = command(_draw)
    add = picture.add_argument
    add("-o", "--output", metavar="OUT", required=True, help="a .png, .svg, .pdf or .html file")
    add_definition(picture)
    add("--whole", action="store_true", help="draw the network as it is, without pruning")
    add("--before", action="store_true", help="also draw it before pruning")
    add("--color", metavar="ATTRIBUTE")
    add("--size", metavar="ATTRIBUTE", default="degree")
    add("--labels", type=int, default=40, metavar="N", help="how many nodes to label")
    add("--layout", default="auto", help="auto, stress or forceatlas2")
    add("--seed", type=int, default=0)
    add("--title")
    server = command(_explore, optional=True)
    add_similarity(server)
    server.add_argument("--port", type=int, default=0, help="default: any free one")
    server.add_argument("--no-browser", action="store_true", help="only print the address")


def _draw(args: argparse.Namespace) -> str:
    """draw the map of PFNET(r, q)"""
    suffix = Path(args.output).suffix.lower()
    require_one_of("the suffix of a map", suffix, (*PICTURES, ".html"))
    network, options = problem(args)
    network, said = open_as_remembered(network, Options(similarity=options["similarity"]))
    options["similarity"], taken = said.similarity, taken_as(network, said.similarity)
    if suffix == ".html":
        explore(network, args.output, r=args.r, q=args.q, **options)
        return f"wrote {args.output}; {taken}"
    shown = (
        network
        if args.whole or not network.weighted
        else pathfinder(network, args.r, args.q, **options)
    )
    look = {name: getattr(args, name) for name in ("color", "size", "labels", "seed", "title")}
    look.update(similarity=options["similarity"], method=args.layout, threads=args.threads)
    draw(shown, args.output, original=network if args.before else None, **look)
    kept, edges = shown.number_of_edges(), network.number_of_edges()
    return f"wrote {args.output}, with {kept:,} of {edges:,} edges; {taken}"


def _explore(args: argparse.Namespace) -> str:
    """open the explorer in a browser"""
    from ..explorer.server import create

    session = None
    if args.input:
        network, said = open_as_remembered(read_input(args), Options(similarity=args.similarity))
        session = Session(network, said.transform, math.inf, name=Path(args.input).name)
    server, url = create(session, args.port)
    print(f"The explorer is at {url} (Ctrl-C stops it)", flush=True)
    if not args.no_browser:
        webbrowser.open(url)
    server.serve_forever()
    return "stopped"
