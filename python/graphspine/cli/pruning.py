"""The commands `prune`, `explain` and `info`."""

from __future__ import annotations

import argparse
import contextlib
import math
import time
import warnings
from pathlib import Path
from typing import get_args

import numpy as np
import pyarrow as pa

from .._core.messages import counted
from .._core.options import Options
from .._graph import parts
from ..adapters.own import NetworkAdapter
from ..cluster import Cluster
from ..errors import GraphspineWarning, InputError
from ..formats import find_writer, table_writer, write_file
from ..network import Network
from ..pruning import LocalMethod, pathfinder
from ..reasons import edge_report, explain
from ..scores import edge_scores
from .arguments import (
    PruningTask,
    add_output,
    add_pruning_flags,
    count_loops,
    describe_weights_and_direction,
    note_on_loops,
    read_and_infer,
    read_pruning_task,
)
from .command import Command
from .models import ChosenModel, add_model_flags, chosen_model


def _add_prune_arguments(parser: argparse.ArgumentParser) -> None:
    add_output(parser, "where to write the pruned network")
    add_pruning_flags(parser)
    add = parser.add_argument
    add("--method", default="auto", help=", ".join(get_args(LocalMethod)))
    add("--report", metavar="FILE", help="write a row per edge: .csv or .parquet")
    add(
        "--cluster",
        metavar="WORKERS",
        help="HOST:PORT,… with the token in $GRAPHSPINE_TOKEN; or a number of local workers",
    )
    add("--tls-ca", metavar="FILE", help="the authority of the workers' certificates")
    add_model_flags(parser)
    add("--co", dest="combine", help=argparse.SUPPRESS)  # Scripts may abbreviate --combine so.


def _prune(args: argparse.Namespace) -> str:
    """Prune the input, write any output and report, and return a summary line."""
    _check_outputs(args)
    write_report = table_writer(args.report) if args.report else None
    model = chosen_model(args)
    task = read_pruning_task(args, all_pairs_up_to=math.inf if args.report or model else 0)
    network, r, q, options = task.network, task.r, task.q, task.options
    similarity = options["similarity"]
    start = time.perf_counter()
    if model:
        pruned, report = _prune_by_model(task, model, with_report=bool(write_report))
        similarity = model.is_statistical or similarity
    elif write_report:
        report = edge_report(network, r, q, columns="all", method=args.method, **options)
        rows = np.flatnonzero(report["kept"]).astype(np.int32)
        pruned = NetworkAdapter(network, Options(**options)).kept(rows)
    else:
        with _cluster(args) as cluster:
            pruned = pathfinder(network, r, q, method=args.method, cluster=cluster, **options)
    seconds = time.perf_counter() - start
    if args.output:
        write_file(pruned, args.output, args.to)
    if write_report:
        write_report(report)
    kept, edges = pruned.number_of_edges(), task.edges
    method = model or f"PFNET(r={r:g}, q={q or 'n-1'})"
    summary = (
        f"{method} keeps {kept:,} of {edges:,} edges "
        f"({kept / max(edges, 1):.1%}) on {network.number_of_nodes():,} nodes, in {seconds:.2f} s"
    )
    summary += note_on_loops(network)
    if args.output:
        summary += f"; wrote {args.output}"
    return f"{summary}; {describe_weights_and_direction(network, similarity)}"


def _prune_by_model(
    task: PruningTask, model: ChosenModel, *, with_report: bool
) -> tuple[Network, pa.Table | None]:
    """The backbone, and if wanted a table of each edge's score and of whether it is kept."""
    network, options = task.network, task.options
    if not with_report:
        return model.prune(network, options), None
    rows = np.arange(network.number_of_edges())
    numbered = parts.replace(network, edges=parts.edge_rows(network).replace({"row": rows}))
    backbone = model.prune(numbered, options)
    kept = backbone.edges["row"].to_numpy()
    with warnings.catch_warnings(action="ignore", category=GraphspineWarning):  # given already
        samples = model.arguments.get("samples")
        scores = edge_scores(network, [model.name], samples=samples, **options)
    pruned = parts.with_meaning_of(parts.take_edges(network, kept), backbone)
    return pruned, scores.append_column("kept", pa.array(np.isin(rows, kept)))


def _check_outputs(args: argparse.Namespace) -> None:
    """Refuse an output or a report that cannot be made, before the work and not after it."""
    if args.output:
        find_writer(args.output, args.to)
    if args.report and args.cluster:
        raise InputError("a report is computed on one machine: give --report or --cluster")
    if args.report and args.output and Path(args.report).resolve() == Path(args.output).resolve():
        raise InputError(f"--report and --output both name {args.output}; give each its own file")


def _cluster(args: argparse.Namespace) -> contextlib.AbstractContextManager[Cluster | None]:
    """The cluster that --cluster names or starts, or a context that gives None."""
    if not args.cluster:
        return contextlib.nullcontext()
    if args.cluster.isdecimal():
        return Cluster.local(int(args.cluster), threads=args.threads)
    return Cluster(args.cluster.split(","), tls_ca=args.tls_ca)


PRUNE = Command(
    name="prune",
    help="keep the links that matter: a Pathfinder network, or another backbone",
    examples=(
        "roads.csv --r 1 -o backbone.csv",
        "counts.csv --similarity -o pruned.net",
        "counts.csv --model disparity --alpha 0.01 -o backbone.csv",
    ),
    add_arguments=_add_prune_arguments,
    run=_prune,
)


def _add_explain_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ends", nargs=2, metavar="NODE", help="the labels of the edge's two ends")
    add_pruning_flags(parser)


def _explain(args: argparse.Namespace) -> str:
    task = read_pruning_task(args)
    source, target = args.ends
    return str(explain(task.network, source, target, task.r, task.q, **task.options))


EXPLAIN = Command(
    name="explain",
    help="say why an edge is dropped or kept",
    examples=("counts.csv basil garlic --similarity",),
    add_arguments=_add_explain_arguments,
    run=_explain,
)


def _add_info_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--verbose", "-v", action="store_true", help="also say what was inferred about the file"
    )


def _info(args: argparse.Namespace) -> str:
    """Return a line about the input, and with --verbose a line for each thing inferred."""
    network, inferred = read_and_infer(args)
    edges = parts.kernel_edges(network)
    facts = [
        counted(edges.nodes, "node"),
        counted(len(edges), "edge"),
        "directed" if edges.directed else "undirected",
    ]
    if network.weighted and len(edges):
        facts.append(f"weights {edges.weight.min():g} to {edges.weight.max():g}")
    else:
        facts.append("unweighted")
    sizes = np.bincount(parts.components(network))
    facts.append("connected" if len(sizes) == 1 else f"{len(sizes):,} components")
    if len(sizes) > 1:
        facts[-1] += f" (largest {sizes.max():,} nodes)"
    if loops := count_loops(network):
        facts.append(counted(loops, "loop"))
    if repeats := len(edges) - parts.merged(network, "first").number_of_edges():
        facts.append(f"{counted(repeats, 'repeat')} of a pair (see --combine)")
    lines = [f"{args.input}: {', '.join(facts)}"]
    if args.verbose:
        details = {**inferred, **_contents(network)}
        lines += [f"  {topic}: {text}" for topic, text in details.items()]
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


INFO = Command(
    name="info",
    help="describe a file in one line",
    examples=("counts.csv --verbose",),
    add_arguments=_add_info_arguments,
    run=_info,
)
