"""The `graphspine` command. docs/development.md shows how to add to it."""

from __future__ import annotations

import argparse
import codecs
import dataclasses
import io
import itertools
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .. import __version__
from .._core.options import SIMILARITIES
from ..cluster.serve import serve
from ..errors import GraphspineError
from ..formats import STANDARD_STREAM, ReadOptions
from . import literature, models, neo4j, pictures, pruning, queries, raters
from .arguments import add_input
from .parsing import Parser, did_you_mean

# In the order of the help.
COMMANDS = (
    pruning.PRUNE,
    models.COMPARE,
    pruning.EXPLAIN,
    pruning.INFO,
    queries.PATHS,
    queries.CONNECT,
    pictures.DRAW,
    pictures.EXPLORE,
    literature.MAP,
    raters.RATERS,
    neo4j.NEO4J,
)

_PLAIN_SIGNS = {"→": "->", "–": "-", "−": "-", "∞": "inf", "√": "sqrt", "α": "alpha"}
_INTERRUPTED = 130  # the exit status that shells give for Ctrl-C

# Messages name Python's options. These have flags of their own; any other `a_b=` becomes `--a-b`.
_FLAGS = {
    "directed=True": "--directed",
    "directed=False": "--undirected",
    "similarity=True": "--similarity",
    "similarity=False": "--distance",
    "header=True": "--header",
    "header=False": "--no-header",
    "weight=None": "--no-weight",
    'to_undirected("sum")': "--combine sum",
    'to_undirected("max")': "--combine max",
    "gs.Points": "--points",
    'kind="keywords"': "--kind keywords",
    '"coauthorship"': "coauthorship",
    "gs.weighting.jaccard": "--weighting jaccard",
}
_OTHER_OPTIONS = (
    *("similarity", "method", "top", "years", "of", "min_count"),
    *("model", "alpha", "correction", "keep", "threshold"),
)


_EXAMPLES = (
    "info links.csv --verbose",
    "draw links.csv --similarity -o map.pdf",
    "map savedrecs.txt -o map.pdf",
    "draw --help",
)


def _help_with(description: str, examples: Sequence[str]) -> dict[str, Any]:
    """The arguments for a parser whose help starts with a description and ends with examples."""
    return {
        "description": description,
        "epilog": "\n".join(["examples:", *(f"  graphspine {each}" for each in examples)]),
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    """Parse the arguments of any command."""
    about = _help_with("Find the links that matter in a network.", _EXAMPLES)
    parser = Parser(prog="graphspine", **about)
    parser.add_argument("--version", action="version", version=f"graphspine {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in COMMANDS:
        about = _help_with(command.help, [f"{command.name} {each}" for each in command.examples])
        subparser = subparsers.add_parser(command.name, help=command.help, **about)
        subparser.set_defaults(run=command.run)
        if command.reads_one_network:
            add_input(subparser, optional=command.input_is_optional)
        command.add_arguments(subparser)
        if command.name in argv[:1]:
            subparser.shorten_usage()
            subparser.refuse_unknown_flags(argv)
    subparsers.add_parser("worker", help="serve a cluster's jobs")  # only listed; see `main`
    if argv and argv[0].startswith("--"):
        parser.refuse_unknown_flags(argv[:1])
    args, surplus = parser.parse_known_args(argv)
    if surplus:  # A mistyped transform is left over, since --similarity may also stand alone.
        hint = did_you_mean(surplus[0], SIMILARITIES) if "--similarity=inverse" in argv else ""
        if not hint and not surplus[0].startswith("-"):
            hint = "; a name with spaces needs quotes around it"
        parser.error(f"unrecognized arguments: {' '.join(surplus)}{hint}")
    return args


def _with_similarity_spelt_out(argv: Sequence[str]) -> list[str]:
    """Give a bare --similarity its default, so that a file or label after it is not its value."""
    spelt_out = []
    for argument, following in itertools.pairwise([*argv, ""]):
        is_bare = argument == "--similarity" and following not in SIMILARITIES
        spelt_out.append("--similarity=inverse" if is_bare else argument)
    return spelt_out


def _report(kind: str, message: object) -> None:
    """Print an error or a warning in one line, with Python's options spelled as flags."""
    text = " ".join(str(message).splitlines())
    for option, flag in _FLAGS.items():
        text = text.replace(option, flag)
    reading_options = [field.name for field in dataclasses.fields(ReadOptions)]
    options = "|".join([*reading_options, *_OTHER_OPTIONS])
    text = re.sub(
        rf'(?<![\w-])({options})=(?:"([^"]*)"|(?!\w))',
        lambda match: f"--{match[1].replace('_', '-')} {match[2] or ''}".rstrip(),
        text,
    )
    print(f"graphspine: {kind}: {text}", file=sys.stderr)


def _spelt_plainly(error: UnicodeError) -> tuple[str, int]:
    """Stand in for a character that the encoding of the output lacks."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    return _PLAIN_SIGNS.get(character) or ascii(character)[1:-1], error.start + 1


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):  # On Windows, a pipe's encoding may lack → or ∞.
        codecs.register_error("graphspine", _spelt_plainly)
        sys.stdout.reconfigure(errors="graphspine")
    if list(argv[:1]) == ["worker"]:  # Go parses its flags, as it does for the static binary
        return serve(argv[1:])
    args = _parse(_with_similarity_spelt_out(argv))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: _report("warning", message)
            # Where a file goes to standard output, the summary must not join it.
            piped = STANDARD_STREAM in (
                getattr(args, name, None) for name in ("output", "report", "table", "matches")
            )
            print(args.run(args), file=sys.stderr if piped else sys.stdout)
    except KeyboardInterrupt:
        _report("error", "interrupted")
        return _INTERRUPTED
    except Exception as error:
        known = isinstance(error, GraphspineError | OSError)
        _report("error", error if known else f"{type(error).__name__}: {error}")
        return 1
    return 0
