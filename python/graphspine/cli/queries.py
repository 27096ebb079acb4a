"""The commands `paths` and `connect`."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable
from typing import Any

from ..connections import Connection, connect, k_shortest_paths, paths_in_words, totals_in_words
from ..formats import write_file
from .arguments import add_output, add_similarity, read_input


def register(command: Callable[..., argparse.ArgumentParser]) -> None:
    paths, tree = command(_paths), command(_connect)
    paths.add_argument("nodes", nargs=2, metavar="NODE", help="the labels of the source and target")
    paths.add_argument("--k", "-k", type=int, default=1, help="how many paths (default: 1)")
    tree.add_argument("nodes", nargs="+", metavar="NODE", help="the labels of the terminals")
    for parser, other in ((paths, "edge_removal"), (tree, "pairwise")):
        add = parser.add_argument
        add("--method", default="auto", help=f"auto or {other}")
        add(
            "--context",
            type=int,
            default=0,
            metavar="DEPTH",
            help="levels of key neighbours to add",
        )
        add("--reduce", action="store_true", help="search only among key neighbours")
        add("--avoid-node", action="append", default=[], metavar="NODE", help="may be repeated")
        add("--avoid-edge", action="append", default=[], nargs=2, metavar="NODE", help="likewise")
        add("--json", action="store_true", help="print JSON")
        add_output(parser, "also write the answer as a network")
        add_similarity(parser)


def _options(args: argparse.Namespace) -> dict[str, Any]:
    options = {name: getattr(args, name) for name in ("method", "context", "reduce", "similarity")}
    return {**options, "avoid_nodes": args.avoid_node, "avoid_edges": args.avoid_edge}


def _paths(args: argparse.Namespace) -> str:
    """find the k shortest paths between two nodes"""
    source, target = args.nodes
    return _present(
        k_shortest_paths(read_input(args), source, target, args.k, **_options(args)), args
    )


def _connect(args: argparse.Namespace) -> str:
    """find a light tree that joins some nodes"""
    return _present(connect(read_input(args), args.nodes, **_options(args)), args)


def _present(found: Connection, args: argparse.Namespace) -> str:
    if args.output:
        write_file(found.network, args.output, args.to)
    nodes = found.network.nodes.select(["label", "role", "hops"]).to_pylist()
    if args.json:
        facts = {
            name: getattr(found, name) for name in ("paths", "lengths", "total_weight", "exact")
        }
        return json.dumps({**facts, "nodes": nodes}, default=str)
    lines = [totals_in_words(found)]
    lines += [f"{length}: {path}" for length, path in paths_in_words(found)]
    context = [str(node["label"]) for node in nodes if node["role"] == "context"]
    return "\n".join(lines + [f"context: {'; '.join(context)}"] * bool(context))
