"""Networks whose edges all join a node of one kind to a node of another."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._graph import parts
from .._graph.rows import Rows
from ..network import Network
from .text import one_array, values_as_text


def two_mode_network(
    row_labels: Any, column_labels: Any, rows: Any, columns: Any, weights: Any = None
) -> Network:
    """Return a network that links the rows of a table to its columns.

    Edge i joins row `rows[i]` to column `columns[i]`. The node attribute `mode` is 1 for a row
    and 2 for a column.
    """
    first = one_array(values_as_text(row_labels))
    second = one_array(values_as_text(column_labels))
    nodes = {
        "label": pa.concat_arrays([first, second]),
        "mode": np.repeat([1, 2], [len(first), len(second)]),
    }
    edges = {"source": rows, "target": columns + len(first)}
    if weights is not None:
        edges["weight"] = weights
    return Network(Rows.of(nodes), Rows.of(edges))


def with_prefix_as_mode(network: Network) -> Network:
    """Return the network with the first character of each label moved to the attribute `mode`."""
    prefixed = values_as_text(network.nodes["label"])
    modes = pc.utf8_slice_codeunits(prefixed, 0, 1).cast(pa.int64())
    labels = pc.utf8_slice_codeunits(prefixed, 1)
    nodes = parts.node_rows(network).replace({"label": labels, "mode": modes})
    return parts.replace(network, nodes=nodes)
