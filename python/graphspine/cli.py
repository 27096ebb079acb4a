"""The `graphspine` command."""

from __future__ import annotations

import argparse
import contextlib
import dataclasses
import math
import re
import sys
import time
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from . import __version__, weighting
from ._options import SIMILARITIES, whole
from .cluster import Cluster
from .cluster.serve import serve
from .errors import GraphspineError, InputError
from .formats import ReadOptions, find_writer, read_file, table_writer, write_file
from .network import Network
from .pruning import pathfinder
from .reasons import edge_report, explain

_WEIGHTINGS = {
    "jaccard": (weighting.jaccard, "inverse_minus_one"),
    "adamic_adar": (weighting.adamic_adar, "inverse"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"graphspine: error: {message} (see {self.prog} --help)\n")


def _choice(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", help="a network, edge list or matrix file")
    add = parser.add_argument_group("reading (all inferred unless given)").add_argument
    add("--directed", action="store_true", default=None, help="take the links as arcs")
    add("--undirected", action="store_false", dest="directed", help="ignore direction")
    add("--combine", metavar="HOW", help="merge each pair's links: min, max, sum, mean or first")
    add("--format", help="a suffix such as net or csv; or edgelist or matrix")
    for role in ("source", "target", "weight"):
        add(f"--{role}", default=role, metavar="COLUMN", help=f"the column of the {role}s")
    add("--zeros", choices=("link", "missing"), help="what a 0 in a matrix means")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add("--separator", type=lambda text: text.replace("\\t", "\t"), help="between cells")
    add("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", help="such as cp1250")
    add("--sheet", type=_choice, help="of a workbook: a name, or a position from 0")
    add("--member", help="the file within a .zip")
    add("--network", type=_choice, help="of a Pajek project: a name, or a position from 0")
    add("--relation", type=_choice, action="append", help="of a Pajek network; may be repeated")
    add("--max-nodes", type=int, default=ReadOptions.max_nodes, metavar="N", help="a limit")
    add("--max-bytes", type=int, metavar="N", help="the limit on an archive's expansion")


def _add_definition(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--r", "-r", type=float, help="Minkowski exponent (default: inf)")
    add("--q", "-q", type=int, help="most links in a detour (default: any number)")
    add("--order", type=int, help="the metric backbone of this order: r=1, q=order+1")
    add("--weighting", choices=_WEIGHTINGS, help="first weight the edges by shared neighbours")
    add(
        "--similarity",
        nargs="?",
        const="inverse",
        choices=SIMILARITIES,
        help="the weights are similarities; how to make distances of them (default: inverse)",
    )
    add("--rtol", type=float, default=1e-12, help="relative tolerance of ties (default: 1e-12)")
    add("--threads", type=int, help="default: one per core")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="graphspine", description="Find the links that matter in a network.")
    parser.add_argument("--version", action="version", version=f"graphspine {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Any) -> argparse.ArgumentParser:
        sub = commands.add_parser(run.__name__[1:], help=run.__doc__, description=run.__doc__)
        sub.set_defaults(run=run)
        _add_input(sub)
        return sub

    prune = command(_prune)
    prune.add_argument(
        "-o", "--output", metavar="OUT", help="where to write; the suffix is the format"
    )
    _add_definition(prune)
    prune.add_argument(
        "--method", default="auto", help="auto, mst, sparse, three_phase, floyd or binary"
    )
    prune.add_argument("--report", metavar="FILE", help="write a row per edge: .csv or .parquet")
    prune.add_argument(
        "--cluster",
        metavar="WORKERS",
        help="HOST:PORT,… with the token in $GRAPHSPINE_TOKEN; or a number of local workers",
    )
    prune.add_argument("--tls-ca", metavar="FILE", help="the authority of the workers' certificates")
    commands.add_parser("worker", help="serve a cluster's jobs")
    why = command(_explain)
    why.add_argument("ends", nargs=2, metavar="NODE", help="the labels of the edge's two ends")
    _add_definition(why)
    command(_info)
    return parser


def _read(args: argparse.Namespace) -> Network:
    names = {field.name for field in dataclasses.fields(ReadOptions)}
    given = {name: value for name, value in vars(args).items() if name in names}
    similarities = bool(getattr(args, "similarity", None))
    if args.combine and args.directed is None:
        given["directed"] = False
    network = read_file(args.input, ReadOptions(**given, similarities=similarities))
    return network.to_undirected(args.combine) if args.combine else network


def _problem(args: argparse.Namespace) -> tuple[Network, dict[str, Any]]:
    """The network to prune, and the options. It settles `args.r` and `args.q`."""
    if args.order is not None:
        if args.q is not None:
            raise InputError("give either --order or --q, not both")
        args.q = whole("--order", args.order) + 1
    if args.r is None:
        args.r = math.inf if args.order is None else 1
    network, similarity = _read(args), args.similarity
    if args.weighting:
        weigh, usual = _WEIGHTINGS[args.weighting]
        network, similarity = weigh(network, threads=args.threads), similarity or usual
    return network, {"similarity": similarity, "rtol": args.rtol, "threads": args.threads}


def _explain(args: argparse.Namespace) -> str:
    """say why an edge is dropped or kept"""
    network, options = _problem(args)
    return str(explain(network, args.ends[0], args.ends[1], args.r, args.q, **options))


def _cluster(args: argparse.Namespace) -> contextlib.AbstractContextManager[Cluster | None]:
    if not args.cluster:
        return contextlib.nullcontext()
    if args.cluster.isdecimal():
        return Cluster.local(int(args.cluster), threads=args.threads)
    return Cluster(args.cluster.split(","), tls_ca=args.tls_ca)


def _prune(args: argparse.Namespace) -> str:
    """keep the Pathfinder network PFNET(r, q)"""
    if args.output:
        find_writer(args.output)  # before the work, not after it
    if args.report and args.cluster:
        raise InputError("a report is computed on one machine: give --report or --cluster")
    write_report = args.report and table_writer(args.report)
    network, options = _problem(args)
    start = time.perf_counter()
    if write_report:
        report = edge_report(network, args.r, args.q, columns="all", method=args.method, **options)
        pruned = network._with(edges=network._edges.take(np.flatnonzero(report["kept"])))
    else:
        with _cluster(args) as cluster:
            pruned = pathfinder(network, args.r, args.q, method=args.method, cluster=cluster, **options)
    seconds = time.perf_counter() - start
    if args.output:
        write_file(pruned, args.output, None)
    if write_report:
        write_report(report)
    kept, edges = pruned.number_of_edges(), network.number_of_edges()
    return (
        f"PFNET(r={args.r:g}, q={args.q or 'n-1'}) keeps {kept:,} of {edges:,} edges "
        f"({kept / max(edges, 1):.1%}) on {network.number_of_nodes():,} nodes, in {seconds:.2f} s"
        + (f"; wrote {args.output}" if args.output else "")
    )


def _info(args: argparse.Namespace) -> str:
    """describe a file in one line"""
    network = _read(args)
    edges = network._kernel_edges()
    facts = [
        f"{edges.nodes:,} nodes",
        f"{len(edges):,} edges",
        "directed" if edges.directed else "undirected",
        f"weights {edges.weight.min():g} to {edges.weight.max():g}"
        if network.weighted and len(edges)
        else "unweighted",
    ]
    sizes = np.bincount(network._components())
    facts.append("connected" if len(sizes) == 1 else f"{len(sizes):,} components")
    if len(sizes) > 1:
        facts[-1] += f" (largest {sizes.max():,} nodes)"
    if loops := int((edges.source == edges.target).sum()):
        facts.append(f"{loops:,} loop{'s' * (loops > 1)}")
    return f"{args.input}: {', '.join(facts)}"


def _say(kind: str, message: object) -> None:
    """Print one line, with Python's options spelled as flags."""
    text = " ".join(str(message).splitlines())
    text = text.replace("directed=True", "--directed").replace("directed=False", "--undirected")
    options = "|".join([*(f.name for f in dataclasses.fields(ReadOptions)), "similarity", "method"])
    text = re.sub(
        rf'(?<![\w-])({options})=(?:"([^"]*)"|(?!\w))',
        lambda match: f"--{match[1].replace('_', '-')} {match[2] or ''}".rstrip(),
        text,
    )
    print(f"graphspine: {kind}: {text}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    argv = sys.argv[1:] if argv is None else argv
    if list(argv[:1]) == ["worker"]:  # Go parses its flags, as it does for the static binary
        return serve(argv[1:])
    args = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            print(args.run(args))
    except KeyboardInterrupt:
        _say("error", "interrupted")
        return 130
    except Exception as error:
        known = isinstance(error, GraphspineError | OSError)
        _say("error", error if known else f"{type(error).__name__}: {error}")
        return 1
    return 0
