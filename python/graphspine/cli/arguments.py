"""The flags that several commands share, and reading the network that they describe."""

from __future__ import annotations

import argparse
import dataclasses
import math
from typing import Any, get_args

from .. import weighting
from .._core.checks import as_integer
from .._core.messages import counted
from .._core.options import SIMILARITIES, Options, Similarity
from .._graph import parts
from .._graph.headers import is_weight_name
from .._graph.rows import EDGE_COLUMNS
from ..adapters.doubts import warn_if_weights_overlooked
from ..adapters.own import NetworkAdapter
from ..conversion import as_network
from ..errors import InputError
from ..formats import ReadOptions, read_points, read_with_inferences
from ..network import Network
from ..points import Metric, Points
from ..pruning import pathfinder
from ..significance import MODELS

_WEIGHTINGS = {"jaccard": weighting.jaccard, "adamic_adar": weighting.adamic_adar}


def _name_or_position(text: str) -> int | str:
    """The value of a flag that chooses a part of a file."""
    return int(text) if text.isdecimal() else text


def _most_links(text: str) -> int | None:
    """The value of --q, which is None for no limit."""
    return None if text in ("n-1", "inf") else int(text)


# argparse names the function when it refuses a value: "invalid links value".
_most_links.__name__ = "links"


def add_input(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """Add the input file, and the flags that say how to read it."""
    parser.add_argument(
        "input",
        nargs="?" if optional else None,
        metavar="IN",
        help="a network, edge list or matrix file; - is standard input",
    )
    add = parser.add_argument_group("reading (all inferred unless given)").add_argument
    add("--directed", action="store_true", default=None, help="each link leads only one way")
    add("--undirected", action="store_false", dest="directed", help="ignore direction")
    add("--combine", metavar="HOW", help="merge each pair's links: min, max, sum, mean or first")
    add("--format", help="a suffix such as net or csv; or edgelist, matrix, twomode or adjlist")
    for role in ("source", "target", "weight"):
        add(f"--{role}", default=role, metavar="COLUMN", help=f"the column of the {role}s")
    add(
        "--no-weight",
        action="store_const",
        const=None,
        dest="weight",
        help="give every edge weight 1",
    )
    add(
        "--points",
        action="store_true",
        help="each row is a vector, after any label; also .npy or .parquet",
    )
    add("--metric", choices=get_args(Metric), help="between points (default: euclidean)")
    add("--zeros", choices=("link", "missing"), help="what a 0 in a matrix means")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add("--separator", type=lambda text: text.replace("\\t", "\t"), help="between cells")
    add("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", help="such as cp1250")
    add("--sheet", type=_name_or_position, help="of a workbook: a name, or a position from 0")
    add("--member", help="the file within a .zip")
    add(
        "--network",
        type=_name_or_position,
        help=(
            "of a file with several: a name, or a position from 0; of a VOSviewer map: its "
            "network file"
        ),
    )
    add(
        "--relation",
        type=_name_or_position,
        action="append",
        help="of a Pajek or DL network; may be repeated",
    )
    add(
        "--max-nodes",
        type=int,
        default=ReadOptions.max_nodes,
        metavar="N",
        help="the most to accept",
    )
    add("--max-bytes", type=int, metavar="N", help="the limit on an archive's expansion")


def add_similarity(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say whether the weights are similarities or distances."""
    meaning = parser.add_mutually_exclusive_group()
    meaning.add_argument(
        "--similarity",
        nargs="?",
        const="inverse",
        choices=SIMILARITIES,
        help="the weights are similarities; how to make distances of them (default: inverse)",
    )
    meaning.add_argument(
        "--distance",
        action="store_const",
        const=False,
        dest="similarity",
        help="the weights are distances, whatever they look like",
    )


def add_output(parser: argparse.ArgumentParser, help: str) -> None:
    """Add the flags that say where a network is written, and how."""
    parser.add_argument("-o", "--output", metavar="OUT", help=f"{help}; - is standard output")
    parser.add_argument(
        "--to",
        metavar="FORMAT",
        help="the format of OUT, where its suffix does not say: such as net, graphml or matrix",
    )


def describe_weights_and_direction(network: Network, similarity: Similarity) -> str:
    """Return the end of a summary line: how the weights were taken, and the direction."""
    name = parts.weight_name(network)
    has_rivals = network.edges.num_columns > len(EDGE_COLUMNS)
    is_guess = name is not None and name != "weight" and (has_rivals or not is_weight_name(name))
    taken = f"weights from {name!r} taken" if is_guess else "weights taken"
    if not network.weighted:
        weights = "no weights"
    elif similarity is True:
        weights = f"{taken} as similarities"
    elif similarity:
        weights = f"{taken} as similarities ({similarity})"
    else:
        weights = f"{taken} as distances"
    direction = "directed" if network.directed else "undirected"
    return f"{weights}, {direction}"


def count_loops(network: Network) -> int:
    """Count the edges from a node to itself, such as the diagonal of a matrix."""
    source, target = parts.ends(network)
    return int((source == target).sum())


def note_on_loops(network: Network) -> str:
    """Return a part of a summary line that says how many of the input's edges are loops."""
    loops = count_loops(network)
    what = " (its diagonal)" if 1 < loops == network.number_of_nodes() else ""
    return f"; the input has {counted(loops, 'loop')}{what}" if loops else ""


def add_r_and_q(parser: argparse.ArgumentParser, default_r: str = "inf") -> None:
    """Add the two parameters of a Pathfinder network. Each is None unless it is given."""
    add = parser.add_argument
    add(
        "--r",
        "-r",
        type=float,
        help=f"from 1 to inf; a lower r keeps more links (default: {default_r})",
    )
    add("--q", "-q", type=_most_links, help="most links in a detour (default: n-1, any number)")


def add_pruning_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say which Pathfinder network is meant, for `read_pruning_task`."""
    add = parser.add_argument
    add_r_and_q(parser)
    add("--order", type=int, help="the metric backbone of this order: r=1, q=order+1")
    add("--weighting", choices=_WEIGHTINGS, help="first weight the edges by shared neighbours")
    add_similarity(parser)
    add("--rtol", type=float, default=1e-12, help="relative tolerance of ties (default: 1e-12)")
    add("--threads", type=int, help="default: one per core")


def read_input(args: argparse.Namespace) -> Network:
    """The network that the flags describe."""
    return read_and_infer(args)[0]


def read_and_infer(args: argparse.Namespace) -> tuple[Network, dict[str, str]]:
    """The network that the flags describe, and what was inferred about its file."""
    if args.points:
        points = _read_points(args)
        return as_network(points), {"format": f"vectors, under the metric {points.metric}"}
    if args.metric:
        raise InputError("--metric is for --points")
    options = _read_options(args)
    network, inferred = read_with_inferences(args.input, options)
    if args.combine:
        if args.weight:  # The sums would be counts of rows, and pass for weights.
            warn_if_weights_overlooked(NetworkAdapter(network, Options()))
        network = network.to_undirected(args.combine)
    return network, inferred


def _read_options(args: argparse.Namespace) -> ReadOptions:
    names = {field.name for field in dataclasses.fields(ReadOptions)}
    given = {name: value for name, value in vars(args).items() if name in names}
    if args.combine and args.directed is None:
        given["directed"] = False
    similarities = getattr(args, "similarity", None)
    if similarities is None and getattr(args, "model", None) in MODELS:
        similarities = True
    return ReadOptions(**given, similarities=similarities)


def _read_points(args: argparse.Namespace) -> Points:
    if getattr(args, "similarity", None) or args.directed or args.weight != "weight":
        raise InputError(
            "--points links every two by their distance; leave out --similarity, --directed and "
            "--weight, and choose a --metric"
        )
    return read_points(args.input, _read_options(args), args.metric or "euclidean")


@dataclasses.dataclass(frozen=True)
class PruningTask:
    """A network, and the arguments with which to prune it."""

    network: Network
    r: float
    q: int | None
    options: dict[str, Any]  # the other keyword arguments of `pathfinder`
    edges: int  # how many the input has


def read_pruning_task(
    args: argparse.Namespace, *, all_pairs_up_to: float = math.inf
) -> PruningTask:
    """Read the input, and work out what the flags of `add_pruning_flags` ask for.

    The network of more points than `all_pairs_up_to` may already lack what pruning would drop.
    """
    r, q = args.r, args.q
    if args.order is not None:
        if q is not None or r not in (None, 1):
            raise InputError("--order sets both r and q; give either it, or --r and --q")
        q = as_integer("--order", args.order) + 1
    if r is None:
        r = math.inf if args.order is None else 1
    if args.points:
        points = _read_points(args)
        is_tree = r == math.inf and q is None and not args.weighting
        if is_tree and len(points) > all_pairs_up_to:
            network = pathfinder(points, threads=args.threads)
        else:
            network = as_network(points)
        edges = len(points) * (len(points) - 1) // 2
    else:
        network = read_input(args)
        edges = network.number_of_edges()
    similarity = args.similarity
    if args.weighting:
        network = _WEIGHTINGS[args.weighting](network, threads=args.threads)
        if similarity is None:
            similarity = network.similarity
    options = {"similarity": similarity, "rtol": args.rtol, "threads": args.threads}
    if not network.weighted and not args.weight:  # --no-weight holds for pruning too
        options["weight"] = None
    return PruningTask(network, r, q, options, edges)
