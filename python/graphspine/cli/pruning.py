"""The commands `prune`, `explain` and `info`."""

from __future__ import annotations

import argparse
import contextlib
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .._core.options import Options
from .._graph import parts
from ..adapters.own import NetworkAdapter
from ..cluster import Cluster
from ..errors import InputError
from ..formats import find_writer, table_writer, write_file
from ..network import Network
from ..pruning import pathfinder
from ..reasons import edge_report, explain
from .arguments import add_definition, add_output, problem, read_and_infer, taken_as


def register(command: Callable[..., argparse.ArgumentParser]) -> None:
    prune = command(_prune)
    add_output(prune, "where to write the pruned network")
    add_definition(prune)
    prune.add_argument(
        "--method", default="auto", help="auto, mst, sparse, three_phase, floyd or binary"
    )
    prune.add_argument("--report", metavar="FILE", help="write a row per edge: .csv or .parquet")
    prune.add_argument(
        "--cluster",
        metavar="WORKERS",
        help="HOST:PORT,… with the token in $GRAPHSPINE_TOKEN; or a number of local workers",
    )
    prune.add_argument(
        "--tls-ca", metavar="FILE", help="the authority of the workers' certificates"
    )
    why = command(_explain)
    why.add_argument("ends", nargs=2, metavar="NODE", help="the labels of the edge's two ends")
    add_definition(why)
    command(_info).add_argument(
        "--verbose", "-v", action="store_true", help="also say what was inferred about the file"
    )


def _explain(args: argparse.Namespace) -> str:
    """say why an edge is dropped or kept"""
    network, options = problem(args)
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
        find_writer(args.output, args.to)  # before the work, not after it
    if args.report and args.cluster:
        raise InputError("a report is computed on one machine: give --report or --cluster")
    if args.report and args.output and Path(args.report).resolve() == Path(args.output).resolve():
        raise InputError(f"--report and --output both name {args.output}; give each its own file")
    write_report = args.report and table_writer(args.report)
    network, options = problem(args)
    start = time.perf_counter()
    if write_report:
        report = edge_report(network, args.r, args.q, columns="all", method=args.method, **options)
        rows = np.flatnonzero(report["kept"]).astype(np.int32)
        pruned = NetworkAdapter(network, Options(**options)).kept(rows)
    else:
        with _cluster(args) as cluster:
            pruned = pathfinder(
                network, args.r, args.q, method=args.method, cluster=cluster, **options
            )
    seconds = time.perf_counter() - start
    if args.output:
        write_file(pruned, args.output, args.to)
    if write_report:
        write_report(report)
    kept, edges = pruned.number_of_edges(), network.number_of_edges()
    return (
        f"PFNET(r={args.r:g}, q={args.q or 'n-1'}) keeps {kept:,} of {edges:,} edges "
        f"({kept / max(edges, 1):.1%}) on {network.number_of_nodes():,} nodes, in {seconds:.2f} s"
        + (f"; wrote {args.output}" if args.output else "")
        + f"; {taken_as(network, options['similarity'])}"
    )


def _info(args: argparse.Namespace) -> str:
    """describe a file in one line"""
    network, inferred = read_and_infer(args)
    edges = parts.kernel_edges(network)
    facts = [
        f"{edges.nodes:,} nodes",
        f"{len(edges):,} edges",
        "directed" if edges.directed else "undirected",
        f"weights {edges.weight.min():g} to {edges.weight.max():g}"
        if network.weighted and len(edges)
        else "unweighted",
    ]
    sizes = np.bincount(parts.components(network))
    facts.append("connected" if len(sizes) == 1 else f"{len(sizes):,} components")
    if len(sizes) > 1:
        facts[-1] += f" (largest {sizes.max():,} nodes)"
    if loops := int((edges.source == edges.target).sum()):
        facts.append(f"{loops:,} loop{'s' * (loops > 1)}")
    lines = [f"{args.input}: {', '.join(facts)}"]
    if args.verbose:
        lines += [
            f"  {topic}: {text}" for topic, text in {**inferred, **_contents(network)}.items()
        ]
    return "\n".join(lines)


def _contents(network: Network) -> dict[str, str]:
    """The attributes of a network, and any sign that its weights are similarities."""
    evidence = NetworkAdapter(network, Options()).evidence() if network.weighted else None
    found = {
        "node attributes": ", ".join(network.nodes.column_names[1:]),
        "edge attributes": ", ".join(network.edges.column_names[3:]),
        "meaning": f"{evidence.reason} (--similarity {evidence.transform})" if evidence else "",
    }
    return {topic: text for topic, text in found.items() if text}
