"""The flags that choose a backbone other than a Pathfinder network, and the command `compare`."""

from __future__ import annotations

import argparse
import dataclasses
from typing import Any, get_args

import pyarrow as pa

from .._arguments.graphs import open_strengths_or_distances
from .._core.options import Options
from ..comparison import compare_backbones
from ..errors import InputError
from ..formats import STANDARD_STREAM, table_writer
from ..network import Network
from ..salience import USUAL_THRESHOLD, salience_skeleton
from ..significance import MODELS, USUAL_ALPHA, Correction, rule_params, statistical_backbone
from .arguments import add_similarity, describe_weights_and_direction, read_input
from .command import Command

_STATISTICAL_FLAGS = ("alpha", "correction", "keep", "connected")
_SALIENCE_FLAGS = ("threshold", "samples")
_PATHFINDER_FLAGS = ("r", "q", "order", "cluster")


def _number_or_share(text: str) -> float:
    """The value of --keep: a whole number of edges, or a share such as 0.1 or 10%."""
    if text.endswith("%"):
        return float(text[:-1]) / 100
    return int(text) if text.isdecimal() else float(text)


# argparse names the function when it refuses a value.
_number_or_share.__name__ = "number or share"


def add_model_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `chosen_model` reads."""
    add = parser.add_argument_group("other backbones, in place of --r and --q").add_argument
    add("--model", choices=(*MODELS, "salience"), help="a statistical model, or the salience")
    add("--alpha", type=float, help=f"the level of significance (default: {USUAL_ALPHA})")
    add("--correction", choices=get_args(Correction), help="for testing every edge")
    add("--keep", type=_number_or_share, help="so many edges, or a share such as 10%%")
    add("--connected", action="store_true", default=None, help="add the maximum spanning forest")
    add("--threshold", type=float, help=f"the least salience (default: {USUAL_THRESHOLD})")
    add("--samples", type=int, metavar="N", help="estimate the salience from N random nodes")
    # Scripts may abbreviate --threads in these ways, which --threshold would make ambiguous.
    add("--th", "--thr", "--thre", dest="threads", type=int, help=argparse.SUPPRESS)


@dataclasses.dataclass(frozen=True)
class ChosenModel:
    """A statistical model or the salience, with the arguments that were given for it."""

    name: str
    arguments: dict[str, Any]

    @property
    def is_statistical(self) -> bool:
        """Whether it takes weights as strengths."""
        return self.name in MODELS

    def prune(self, network: Network, options: dict[str, Any]) -> Network:
        """Return the backbone. The options are those of a `PruningTask`."""
        if not self.is_statistical:
            return salience_skeleton(network, **self.arguments, **options)
        shared = {name: value for name, value in options.items() if name != "rtol"}
        arguments = {"model": self.name, **self.arguments, **shared}
        return statistical_backbone(network, **arguments)

    def __str__(self) -> str:
        usual = {"alpha": USUAL_ALPHA} if self.is_statistical else {"threshold": USUAL_THRESHOLD}
        shown = self.arguments if "keep" in self.arguments else {**usual, **self.arguments}
        parts = [name if value is True else f"{name}={value}" for name, value in shown.items()]
        return f"{self.name}({', '.join(parts)})"


def chosen_model(args: argparse.Namespace) -> ChosenModel | None:
    """Return what --model asks for, and refuse any flag that belongs to another method."""

    def given(flags: tuple[str, ...]) -> dict[str, Any]:
        return {flag: value for flag in flags if (value := getattr(args, flag, None)) is not None}

    if args.model is None:
        for flag in given(_STATISTICAL_FLAGS + _SALIENCE_FLAGS):
            example = "disparity" if flag in _STATISTICAL_FLAGS else "salience"
            raise InputError(f"--{flag} needs a model, such as --model {example}")
        return None
    arguments = given(_STATISTICAL_FLAGS if args.model in MODELS else _SALIENCE_FLAGS)
    others = given(_STATISTICAL_FLAGS + _SALIENCE_FLAGS + _PATHFINDER_FLAGS)
    if getattr(args, "method", "auto") != "auto":
        others["method"] = args.method
    if unused := [flag for flag in others if flag not in arguments]:
        raise InputError(f"--{unused[0]} does not apply to --model {args.model}")
    if args.model in MODELS:
        rule_params(args.model, **arguments)  # A mistake is reported before the file is read.
    return ChosenModel(args.model, arguments)


def _add_compare_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="OUT", help="write the table as .csv, .tsv, .xlsx or .parquet")
    add_similarity(parser)
    add(
        "--alpha", type=float, default=USUAL_ALPHA, help="of the statistical models (default: 0.05)"
    )
    add("--threads", type=int, help="default: one per core")


def _compare(args: argparse.Namespace) -> str:
    """Return a table of what each method keeps, and write it if asked."""
    write_table = table_writer(args.output) if args.output else None
    network = read_input(args)
    asked = Options(similarity=args.similarity, threads=args.threads)
    similarity = open_strengths_or_distances(network, asked).transform() or False
    options: dict[str, Any] = {"similarity": similarity, "threads": args.threads}
    table = compare_backbones(network, alpha=args.alpha, **options)
    summary = (
        f"{network.number_of_nodes():,} nodes and {network.number_of_edges():,} edges; "
        f"{describe_weights_and_direction(network, options['similarity'])}"
    )
    if write_table:
        write_table(table)
        if args.output == STANDARD_STREAM:
            return summary
        summary += f"; wrote {args.output}"
    if similarity and network.weighted:
        summary += f"\nTo prune by paths as these rows do, pass --similarity {similarity}."
    return "\n".join([*_lines_of(table), summary])


def _lines_of(table: pa.Table) -> list[str]:
    """The table in aligned columns, and then its notes."""
    columns = {
        "edges": ("edges", ","),
        "edge_share": ("of all", ".1%"),
        "weight_share": ("of weight", ".1%"),
        "isolated_nodes": ("nodes alone", ","),
        "components": ("components", ","),
        "cut_share": ("paths cut", ".1%"),
        "mean_distance_error": ("paths longer by", ".1%"),
    }
    rows = table.to_pylist()
    lines = [name.ljust(19) for name in ("method", *(row["method"] for row in rows))]
    for name, (heading, form) in columns.items():
        cells = [heading, *("-" if row[name] is None else format(row[name], form) for row in rows)]
        width = 2 + max(map(len, cells))
        lines = [line + cell.rjust(width) for line, cell in zip(lines, cells, strict=True)]
    return [*lines, "", *(f"{row['method']}: {row['note']}" for row in rows if row["note"])]


COMPARE = Command(
    name="compare",
    help="show what each kind of backbone keeps",
    examples=("counts.csv", "roads.csv --distance -o table.csv"),
    add_arguments=_add_compare_arguments,
    run=_compare,
)
