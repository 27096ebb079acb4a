"""The commands `draw` and `explore`."""

from __future__ import annotations

import argparse
import math
import threading
import webbrowser
from pathlib import Path
from typing import Any

import numpy as np

from .._arguments.graphs import open_as_remembered, open_as_strengths
from .._core.checks import as_integer, require_one_of
from .._core.options import Options
from .._graph import parts
from .._graph.rows import EDGE_COLUMNS
from ..adapters.doubts import warn_if_unweighted
from ..adapters.own import NetworkAdapter
from ..drawing.layouts import layout
from ..drawing.maps import PICTURES, draw_map, save
from ..drawing.measures import node_strengths
from ..drawing.style import branches
from ..errors import InputError
from ..explorer.models import Testing
from ..explorer.page import write_page
from ..explorer.session import Session
from ..formats import with_node_table
from ..network import Network
from ..pruning import pathfinder
from .arguments import (
    add_pruning_flags,
    add_similarity,
    describe_weights_and_direction,
    note_on_loops,
    read_input,
    read_pruning_task,
)
from .command import Command
from .looks import add_look_arguments, look_of
from .models import ChosenModel, add_model_flags, chosen_model

# Up to so many points, clusters are found among all pairs. For more, they are found in the map.
_CLUSTERED_POINTS = 1000


def _add_map_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags that choose the nodes of a map, and its look."""
    add = parser.add_argument_group("the nodes").add_argument
    add("--nodes", metavar="FILE", help="a table with a column of labels, and node attributes")
    add("--top", type=int, metavar="N", help="keep only the N nodes with the strongest links")
    add("--largest-component", action="store_true", help="keep only the largest connected part")
    add_look_arguments(parser)


def _chosen_part(network: Network, args: argparse.Namespace, options: Options) -> Network:
    """The network with the attributes and the nodes that the flags ask for."""
    if args.nodes:
        network = with_node_table(network, args.nodes)
    if args.top is not None:
        strongest_first = np.argsort(-node_strengths(network, options), kind="stable")
        network = network.subgraph(np.argsort(strongest_first) < as_integer("--top", args.top))
    return network.largest_component() if args.largest_component else network


def _add_draw_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="OUT", required=True, help="a .png, .svg, .pdf or .html file")
    add_pruning_flags(parser)
    add("--whole", action="store_true", help="draw the network as it is, without pruning")
    add("--before", action="store_true", help="also draw it before pruning")
    add_model_flags(parser)
    _add_map_arguments(parser)


def _draw(args: argparse.Namespace) -> str:
    """Write a picture of the pruned input, or a page with the explorer, and return a summary."""
    suffix = Path(args.output).suffix.lower()
    require_one_of("the suffix of a map", suffix, (*PICTURES, ".html"))
    look = look_of(args)
    model = chosen_model(args)
    if model and args.whole:
        raise InputError("--whole draws the network without pruning; leave out --model")
    testing = _testing(model) if suffix == ".html" else None
    needs_all = args.before or args.whole or args.top is not None or testing or model
    task = read_pruning_task(args, all_pairs_up_to=math.inf if needs_all else _CLUSTERED_POINTS)
    asked = Options(similarity=task.options["similarity"], threads=args.threads)
    opened = open_as_strengths if model and model.is_statistical else open_as_remembered
    given, resolved = opened(task.network, asked)
    network = _chosen_part(given, args, resolved)
    expects_weights = args.similarity or network.edges.num_columns > len(EDGE_COLUMNS)
    if expects_weights and args.weight and not (network.weighted or model or args.whole):
        warn_if_unweighted(NetworkAdapter(network, Options()))
    description = describe_weights_and_direction(network, resolved.similarity)
    if (nodes := network.number_of_nodes()) < given.number_of_nodes():
        description = f"{nodes:,} of {given.number_of_nodes():,} nodes; {description}"
    if testing:
        how: dict[str, Any] = {"rtol": args.rtol, "threads": args.threads, "look": look}
        session = Session(network, resolved.transform, task.r, task.q, Path(args.input).name, **how)
        session.testing = testing
        session.shows_dropped = args.before or args.whole
        session.lays_out_whole = args.whole
        write_page(session, args.output)
        return f"wrote {args.output}; {description}"
    options: dict[str, Any] = {**task.options, "similarity": resolved.similarity}
    points = None
    if model:
        shown = model.prune(network, options)
        # Such a backbone is often in pieces, which the spanning forest holds in their places.
        placed = parts.take_edges(network, np.flatnonzero(branches(network, resolved)))
        how = {"method": look.method, "seed": look.seed, "similarity": resolved.similarity}
        points = layout(placed, threads=args.threads, **how)
    elif args.whole or not network.weighted:
        shown = network
    else:
        shown = pathfinder(network, task.r, task.q, **options)
    save(draw_map(shown, network, look, resolved, before=args.before, points=points), args.output)
    kept = shown.number_of_edges()
    edges = task.edges if nodes == given.number_of_nodes() else network.number_of_edges()
    counts = f"{kept:,} of {edges:,} edges{note_on_loops(network)}"
    return f"wrote {args.output}, with {counts}; {description}"


def _testing(model: ChosenModel | None) -> Testing:
    """How a page tests edges."""
    if model is None:
        return Testing()
    if not model.is_statistical or "keep" in model.arguments:
        flag = "--keep" if model.is_statistical else "--model salience"
        raise InputError(f"a page has sliders over r and α, but no {flag}; draw a picture instead")
    return Testing(model.name, **model.arguments)


DRAW = Command(
    name="draw",
    help="draw a map of the links that matter",
    examples=(
        "counts.csv --similarity -o map.pdf",
        "correlations.csv --similarity correlation -o map.png",
        "embeddings.npy --points --metric cosine -o map.png",
    ),
    add_arguments=_add_draw_arguments,
    run=_draw,
)


def _add_explore_arguments(parser: argparse.ArgumentParser) -> None:
    add_similarity(parser)
    parser.add_argument("--port", type=int, default=0, help="default: any free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    _add_map_arguments(parser)


def _explore(args: argparse.Namespace) -> str:
    """Serve the explorer on this machine until the user interrupts it."""
    from ..explorer.server import create

    session = None
    if args.input:
        network = read_input(args)
        network, resolved = open_as_remembered(network, Options(similarity=args.similarity))
        network = _chosen_part(network, args, resolved)
        name = Path(args.input).name
        session = Session(network, resolved.transform, math.inf, name=name, look=look_of(args))
    elif args.nodes or args.top is not None or args.largest_component:
        raise InputError("--nodes, --top and --largest-component need an input file")
    server, url = create(session, args.port, look=look_of(args))
    print(f"The explorer is at {url} (Ctrl-C stops it)", flush=True)
    if not args.no_browser:
        # A browser that runs in the foreground does not return until it is closed.
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    server.serve_forever()
    return "stopped"


EXPLORE = Command(
    name="explore",
    help="open the explorer in a browser",
    examples=("counts.csv --similarity",),
    add_arguments=_add_explore_arguments,
    run=_explore,
    input_is_optional=True,
)
