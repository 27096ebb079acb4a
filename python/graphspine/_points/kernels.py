"""Asking Go about rows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core import bridge
from .._graph.rows import Rows
from ..errors import InputError


def run_on_rows(
    operation: str,
    params: Mapping[str, object],
    nodes: Rows,
    values: Any,
    metric: str,
    **running: Any,
) -> bridge.Result:
    """Run an operation of pybind/facade/points.go on the values of `Points`. See `bridge.run`."""
    if metric == "jaccard":
        starts, members = values.indptr.astype(np.int64), values.indices.astype(np.uint32)
        batches = [bridge.batch(starts=starts), bridge.batch(members=members)]
    else:
        batches = [
            bridge.batch(values=values.reshape(-1, order="F" if metric == "hamming" else "C"))
        ]

    def name_rows_apart(report: Any) -> None:
        if report:
            rows = np.array([report["First"], report["Second"]])
            first, second = nodes.take(rows).values("label")
            raise InputError(
                f"{first!r} and {second!r} have no column in which both have a value, and so no "
                "distance",
                "leave out the one that has more gaps",
            )

    shape = {"columns": values.shape[1], "metric": "cosine" if metric == "correlation" else metric}
    return bridge.run(
        operation, {**shape, **params}, batches, on_failure=name_rows_apart, **running
    )
