"""The flags that say how a map should look."""

from __future__ import annotations

import argparse
from typing import get_args

from ..drawing.layouts import LayoutMethod
from ..drawing.look import Look


def _label_count(text: str) -> int | bool | str:
    """The value of --labels."""
    return int(text) if text.lstrip("-").isdecimal() else text == "all" or text


def add_look_arguments(parser: argparse.ArgumentParser, size: str = "degree") -> None:
    """Add the flags for `look_of`, with a default for --size."""
    add = parser.add_argument_group("the look").add_argument
    measures = "degree, strength, betweenness, a node attribute, or none"
    add("--color", metavar="NAME", default="cluster", help=f"cluster (the default), {measures}")
    add("--size", metavar="NAME", default=size, help=f"{measures} (default: {size})")
    add("--palette", help="a Matplotlib colour map, or colours with commas between them")
    add("--resolution", type=float, default=1, help="higher gives smaller clusters (default: 1)")
    add("--labels", type=_label_count, metavar="N", help="a number, all, or the attribute of texts")
    add("--layout", default="auto", help=", ".join(get_args(LayoutMethod)))
    add("--seed", type=int, default=0, help="another seed gives another picture")
    add("--title")


def look_of(args: argparse.Namespace) -> Look:
    """Return the look that the flags ask for."""
    is_list = args.palette and ("," in args.palette or args.palette.startswith("#"))
    return Look(
        size=None if args.size == "none" else args.size,
        color=None if args.color == "none" else args.color,
        palette=[color.strip() for color in args.palette.split(",")] if is_list else args.palette,
        labels=args.labels,
        method=args.layout,
        seed=args.seed,
        title=args.title,
        resolution=args.resolution,
        within=getattr(args, "within", None),
    )
