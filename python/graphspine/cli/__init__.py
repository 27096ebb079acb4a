"""The `graphspine` command."""

from __future__ import annotations

import argparse
import dataclasses
import itertools
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from .._core.options import SIMILARITIES
from ..cluster.serve import serve
from ..errors import GraphspineError
from ..formats import STANDARD_STREAM, ReadOptions
from . import pictures, pruning, queries
from .arguments import add_input

_FLAGS = {
    "directed=True": "--directed",
    "directed=False": "--undirected",
    "similarity=True": "--similarity",
    "similarity=False": "--distance",
    "header=True": "--header",
    "header=False": "--no-header",
    "weight=None": "--no-weight",
    "gs.weighting.jaccard": "--weighting jaccard",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"graphspine: error: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="graphspine", description="Find the links that matter in a network.")
    parser.add_argument("--version", action="version", version=f"graphspine {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Any, **input: bool) -> argparse.ArgumentParser:
        sub = commands.add_parser(run.__name__[1:], help=run.__doc__, description=run.__doc__)
        sub.set_defaults(run=run)
        add_input(sub, **input)
        return sub

    for group in (pruning, queries, pictures):
        group.register(command)
    commands.add_parser("worker", help="serve a cluster's jobs")
    return parser


def _say(kind: str, message: object) -> None:
    """Print one line, with Python's options spelled as flags."""
    text = " ".join(str(message).splitlines())
    for option, flag in _FLAGS.items():
        text = text.replace(option, flag)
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
    # A file or label after a bare --similarity is not its value.
    bare = [
        a == "--similarity" and b not in SIMILARITIES for a, b in itertools.pairwise([*argv, ""])
    ]
    argv = [f"{a}=inverse" if alone else a for a, alone in zip(argv, bare, strict=True)]
    args = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            # Where a file goes to standard output, the summary must not join it.
            piped = STANDARD_STREAM in (getattr(args, name, None) for name in ("output", "report"))
            print(args.run(args), file=sys.stderr if piped else sys.stdout)
    except KeyboardInterrupt:
        _say("error", "interrupted")
        return 130
    except Exception as error:
        known = isinstance(error, GraphspineError | OSError)
        _say("error", error if known else f"{type(error).__name__}: {error}")
        return 1
    return 0
