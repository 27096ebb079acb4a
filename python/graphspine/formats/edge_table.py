"""The network of a table of edges that came from a file, whether of text, Parquet or Arrow."""

from __future__ import annotations

import dataclasses

import pyarrow as pa

from .._core.limits import MAX_SIZE
from .._core.messages import Locator
from .._graph.numbering import Numbering
from .._prepared.carried import network_with_meaning
from .._prepared.input_warnings import warn_if_arcs
from ..adapters.tables import ArrowAdapter
from ..network import Network
from .options import ReadOptions
from .source import Source


def table_network(
    table: pa.Table,
    options: ReadOptions,
    locate: Locator,
    source: Source,
    numbering: Numbering | None = None,
) -> Network:
    """Return the network of a table, whose ends may be numbered already."""

    class FileAdapter(ArrowAdapter):
        """An adapter that owns its table, and names a row by its place in the file."""

        borrowed = False

        def row_name(self, row: int) -> str:
            return locate(row)

        def numbered_ends(self) -> Numbering:
            return numbering or super().numbered_ends()

    graph_options = dataclasses.replace(options.graph_options, directed=bool(options.directed))
    adapter = FileAdapter(table, graph_options)
    if options.directed is None:
        source.inferred["direction"] = "since the file does not say"
        if adapter.weighted:
            warn_if_arcs(adapter, MAX_SIZE)
    roles = dict(zip(adapter.end_names, ("source", "target"), strict=True))
    roles[adapter.weight_name] = "weight"
    source.inferred["columns"] = ", ".join(
        f"{name!r} ({roles.get(name, 'attribute')})" for name in table.column_names
    )
    return network_with_meaning(adapter)
