"""The groups of shared options, as types for `**options`.

A function names the group that it takes, and so an editor offers exactly those options.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import TypedDict

from .._core.options import Similarity, Zeros
from .._core.progress import Progress
from ..cluster import Cluster


class RunOptions(TypedDict, total=False):
    """For a function that runs in Go."""

    threads: int | None
    progress: Progress


class _LinkOptions(TypedDict, total=False):
    weight: Hashable | None
    directed: bool | None
    zeros: Zeros


class GraphOptions(_LinkOptions, total=False):
    """For a function that takes a graph."""

    source: Hashable
    target: Hashable


class GraphRunOptions(GraphOptions, RunOptions, total=False):
    """For a function that takes a graph and runs in Go."""


class DistanceOptions(GraphRunOptions, total=False):
    """For a function that takes a graph's weights as distances."""

    similarity: Similarity


class RouteOptions(_LinkOptions, RunOptions, total=False):
    """`DistanceOptions` for a function whose own `source` and `target` are nodes."""

    similarity: Similarity


class DetourOptions(DistanceOptions, total=False):
    """For a function that compares edges with their detours, on one machine."""

    rtol: float


class PruneOptions(DetourOptions, total=False):
    """For a function that compares edges with their detours, and can run on a cluster."""

    cluster: Cluster | None


class ForestOptions(DistanceOptions, total=False):
    """For a function that finds a spanning forest, and can run on a cluster."""

    cluster: Cluster | None
