"""The options of reading a file."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Sequence
from typing import get_args

from .._core.checks import as_integer, require_one_of
from .._core.options import Options, Similarity, Zeros
from .._core.progress import Progress
from .._graph.parts import Combine
from ..errors import InputError, LimitError
from ..points import Metric

MAX_NODES = 50_000_000


@dataclasses.dataclass(frozen=True)
class ReadOptions:
    """The options of `graphspine.read`, which describes them."""

    format: str | None = None
    directed: bool | None = None
    weight: Hashable | None = "weight"
    source: Hashable = "source"
    target: Hashable = "target"
    zeros: Zeros = None
    header: bool | None = None
    skip: int | None = None
    separator: str | None = None
    quote: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: int | str | None = None
    member: str | None = None
    network: int | str | None = None
    relation: int | str | Sequence[int | str] | None = None
    metric: Metric | None = None
    missing: object = None
    merge: bool = False
    max_nodes: int = MAX_NODES
    max_bytes: int | None = None
    threads: int | None = None
    progress: Progress = None
    # These are not options of `read`, but what the caller is known to want: how to take the
    # weights, as in `Options`, and to get a two-mode network from a table that could be one.
    similarity: Similarity = None
    expects_strengths: bool = False
    two_mode: bool = False
    points: bool = False  # under the usual metric, if none is given
    combine: Combine | None = None  # how each pair's links are merged, ignoring direction

    def __post_init__(self) -> None:
        require_one_of("decimal", self.decimal, (None, ".", ","))
        require_one_of("metric", self.metric, (None, *get_args(Metric)))
        require_one_of("header", self.header, (None, True, False))
        require_one_of("quote", self.quote, (None, '"', "'", "none"))
        if self.skip is not None:
            as_integer("skip", self.skip, least=0)
        as_integer("max_nodes", self.max_nodes)
        if self.max_bytes is not None:
            as_integer("max_bytes", self.max_bytes)
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError(f"separator must be one character, not {self.separator!r}")

    @property
    def has_pairs(self) -> bool:
        """Whether an edge list is known to pair things of one kind with those of another."""
        return self.two_mode or self.format == "twomode"

    @property
    def dialect(self) -> dict[str, object]:
        """What the options say of how text is cut into cells, as Go's delimited.Given."""
        quote = "" if self.quote == "none" else self.quote
        given = {"separator": self.separator, "quote": quote, "skip": self.skip and int(self.skip)}
        return {name: value for name, value in given.items() if value is not None}

    @property
    def graph_options(self) -> Options:
        """Those of the options that any graph takes, whether or not it comes from a file."""
        return Options(
            directed=self.directed,
            weight=self.weight,
            source=self.source,
            target=self.target,
            zeros=self.zeros,
            similarity=self.similarity,
            expects_strengths=self.expects_strengths,
            threads=self.threads,
            progress=self.progress,
        )

    def check_nodes(self, count: int, where: str) -> None:
        """Refuse a number of nodes, announced at `where`, that is above `max_nodes`."""
        if count > self.max_nodes:
            raise LimitError(
                f"{count:,} nodes exceed the limit of {self.max_nodes:,}",
                "raise it with {max_nodes}",
                place=where,
            )
