"""`EdgeTable`: edges in files that only the workers read."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from .._options import Options
from .._progress import Progress
from ..errors import InputError

if TYPE_CHECKING:
    from .client import Cluster


class EdgeTable:
    """Edges in files on a cluster, from `Cluster.read_parquet` or `Cluster.read_csv`.

    Pruning one gives another, on the same cluster. The caller holds only the files' names and a
    compressed set of the kept rows, so the files must stay as they are while it is in use.
    """

    def __init__(
        self, cluster: Cluster, table: Any, directed: bool, labelled: bool = False
    ) -> None:
        self._cluster, self._table, self._labelled = cluster, table, labelled
        self.directed = directed

    def count(self) -> int:
        """Count the rows."""
        return int(
            self._cluster._call("count", {"table": self._table}, progress=None).report["Rows"]
        )

    def collect(self, *, roles: bool = False, progress: Progress = None) -> pa.Table:
        """Bring the rows here, in input order and with all their columns, as an Arrow table.

        `roles` adds GraphRay's column `role`: "branch" or "pathfinder".
        """
        result = self._cluster._call("collect", self._params(roles), progress=progress)
        streams = result.batches[0]["stream"]
        tables = [pa.ipc.open_stream(stream.as_buffer()).read_all() for stream in streams]
        try:
            return pa.concat_tables(tables or [pa.table({})], promote_options="permissive")
        except pa.ArrowException as error:
            raise InputError(f"the files' columns do not agree: {error}") from None

    def write_parquet(
        self, folder: str | os.PathLike[str], *, roles: bool = False, progress: Progress = None
    ) -> None:
        """Have the workers write the rows to a new folder, which appears only once it is whole."""
        params = {**self._params(roles), "path": self._cluster._path(folder)}
        self._cluster._call("write", params, progress=progress)

    def __repr__(self) -> str:
        files = len({piece["Path"] for piece in self._table["Pieces"]})
        return f"<EdgeTable: {files:,} file{'s' * (files > 1)} on {self._cluster!r}>"

    def _params(self, roles: bool) -> dict[str, object]:
        if roles and not self._labelled:
            raise InputError("only GraphRay gives roles: prune an undirected table at r=inf")
        return {"table": self._table, "roles": bool(roles)}

    def _prune(self, options: Options, params: Mapping[str, object]) -> EdgeTable:
        if options.cluster not in (None, self._cluster):
            raise InputError("this table belongs to another cluster")
        columns = {
            role.capitalize(): value or ""
            for role in ("source", "target", "weight")
            if (value := getattr(options, role)) != role
        }
        table = {**self._table, "Format": {**self._table["Format"], **columns}}
        directed = self.directed if options.directed is None else options.directed
        report = self._cluster._prune(
            "prune table",
            {**params, "directed": directed},
            {"table": table},
            progress=options.progress,
        ).report
        labelled = report["Replies"][0]["Algorithm"] == "graphray"
        return EdgeTable(self._cluster, report["Table"], directed, labelled)
