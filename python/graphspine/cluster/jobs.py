"""Pruning on a cluster: a graph in memory, or an `EdgeTable`.

`params` are always those that the operation "prune" takes on one machine.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from .._core.bridge import Result
from .._core.options import Options
from .._graph.meaning import from_name, from_transform
from ..adapters.base import Adapter
from ..errors import InputError, InputTypeError, warn
from .client import Cluster
from .tables import EdgeTable


def checked_cluster(cluster: object) -> Cluster | None:
    """Return the option `cluster`, or refuse it if it is something else."""
    if cluster is not None and not isinstance(cluster, Cluster):
        raise InputTypeError(f"cluster must be a gs.Cluster, not {cluster!r}")
    return cluster


def prune_graph(adapter: Adapter, cluster: Cluster, params: Mapping[str, Any]) -> Result:
    """Send a graph in memory to the workers. The batches are its kept rows, and its branches."""
    cluster._refresh()
    return cluster._prune(
        "prune_graph",
        params,
        {},
        run=adapter.edges.run,
        locate=adapter.locate,
        progress=adapter.options.progress,
    )


def prune_table(
    table: EdgeTable, cluster: Cluster | None, options: Options, params: Mapping[str, object]
) -> EdgeTable:
    """Prune edges that are in the workers' files. `cluster` may be left to the table."""
    if cluster not in (None, table._cluster):
        raise InputError("this table belongs to another cluster")
    # An option that is not at its default overrides the column that the table was read with.
    columns = {
        role.capitalize(): name or ""
        for role in ("source", "target", "weight")
        if (name := getattr(options, role)) != role
    }
    files = {**table._current(), "Format": {**table._table["Format"], **columns}}
    weight = files["Format"]["Weight"]
    stored = (piece["Stored"]["Similarity"] for piece in files["Pieces"] if weight == "weight")
    warn_if_similarities(weight, next(filter(None, stored), None), options, params)
    directed = table.directed if options.directed is None else options.directed
    report = table._cluster._prune(
        "prune_table", {**params, "directed": directed}, {"table": files}, progress=options.progress
    ).report
    has_roles = report["Replies"][0]["Algorithm"] == "graphray"
    return EdgeTable(table._cluster, report["Table"], directed, has_roles)


def warn_if_similarities(
    column: Hashable | None, transform: str | None, options: Options, params: Mapping[str, object]
) -> None:
    """Warn of weights on the workers that look like similarities, but are taken as distances.

    The only signs at hand are the name of their column, and any transform stored with them.
    """
    taken_as_distances = options.similarity is None and not params.get("maximum")
    evidence = from_transform(transform) or from_name(column, np.empty(0))
    if taken_as_distances and evidence:
        warn(evidence.warning())
