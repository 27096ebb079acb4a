"""Parquet and Arrow files.

A file is an edge table with labels in `source` and `target`, so any tool can read it. What an
edge table cannot say is in the schema's metadata: `graphspine` holds JSON with the format's
version, the direction, the weights' transform and the graph's attributes, and `graphspine.nodes`
the node table as a base64 Arrow stream, whose first column is the key that the edges use.
`graphspine.note` is the note on the weights, as any Arrow table has it.
"""

from __future__ import annotations

import base64
import contextlib
import dataclasses
import json
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._core.messages import locate_row, quoted_list
from ..._core.options import SIMILARITIES
from ..._graph import parts
from ..._graph.headers import matrix_columns
from ..._graph.labels import unique_labels
from ..._graph.meaning import UNKNOWN, as_first_stored
from ..._graph.note_places import KEY, notes_in, with_notes
from ..._graph.notes import as_text
from ..._graph.rows import Rows
from ...adapters.own import NetworkAdapter
from ...errors import InputError
from ...network import Network, network_of_matrix
from ..edge_table import table_network
from ..losses import Losses, plain_weights
from ..output import Output
from ..source import Source
from .expansion import arrow_table, budget, parquet_table, unreadable
from .folders import folder_table

_GROUP_ROWS = 2**20  # in a row group of Parquet or a batch of Arrow

PARQUET_OPENING = b"PAR1"
ARROW_OPENING = b"ARROW1|\xff\xff\xff\xff"  # a file, or a stream

_VERSION = 1
# Parquet readers refuse metadata above 100 MB, and it is stored twice.
_MAX_METADATA = 32 * 2**20


def read_parquet(source: Source) -> Network:
    """Read a Parquet file, or a folder of them."""
    if source.is_folder and source.path is not None:
        return _network(folder_table(source.path, source), source)
    return _network(parquet_table(source.data, budget(source)), source)


def read_arrow(source: Source) -> Network:
    """Read an Arrow file or stream."""
    with unreadable("Arrow"):
        if source.data.startswith(b"ARROW1"):
            reader = pa.ipc.open_file(source.data)
            batches = map(reader.get_batch, range(reader.num_record_batches))
        else:
            batches = reader = pa.ipc.open_stream(source.data)
        table = arrow_table(batches, reader.schema, budget(source))
    return _network(table, source)


def _matrix(table: pa.Table, columns: list[str], source: Source) -> Network:
    """The network of a table in which these columns are a square. Any other has their labels."""
    cells = np.column_stack([table[name].to_numpy() for name in columns])
    labels = next(iter(table.drop_columns(columns).columns), columns)
    options = source.options.graph_options
    source.inferred["layout"] = f"matrix of {table.num_rows:,} rows"
    network = network_of_matrix(cells, labels, options, notes_in(table))
    return NetworkAdapter(network, options).network()


def _network(table: pa.Table, source: Source) -> Network:
    """The network of an edge table, with what its metadata adds; or of a matrix."""
    metadata, options = table.schema.metadata or {}, source.options
    if b"graphspine" not in metadata:
        columns = matrix_columns(table.column_names, len(table), lambda n: table[n].to_numpy())
        has_named_ends = options.source != "source" and options.source in table.column_names
        if columns and not has_named_ends:
            return _matrix(table, columns, source)
        return table_network(table, options, locate_row, source)
    try:
        facts = json.loads(metadata[b"graphspine"])
        version, directed, attributes = facts["version"], facts["directed"], facts["attributes"]
        stream = base64.b64decode(metadata.get(b"graphspine.nodes", b""))
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"its graphspine metadata is damaged: {error!r}") from None
    if version != _VERSION:
        raise InputError(f"it has format version {version}", "upgrade graphspine to read it")
    if options.directed is None:
        options = dataclasses.replace(options, directed=directed)
    if not facts.get("weighted", True) and options.weight == "weight":
        options = dataclasses.replace(options, weight=None)
    network = table_network(table, options, locate_row, source)
    network = parts.replace(network, attributes=attributes)
    # Without a note, these describe the column `weight`, and no other that was asked for.
    if not facts.get("noted") and network.weighted and parts.meaning(network) == UNKNOWN:
        similarity, name = facts.get("similarity"), facts.get("weight_name")
        meaning = as_first_stored(similarity if similarity in SIMILARITIES else None, name)
        network = parts.with_meaning(network, meaning)
    return _with_stored_nodes(network, stream, source) if stream else network


def _with_stored_nodes(network: Network, stream: bytes, source: Source) -> Network:
    """The network on the table of nodes from the metadata, if that still has all of its nodes."""
    with unreadable("a table of nodes"):
        reader = pa.ipc.open_stream(stream)
        nodes = arrow_table(reader, reader.schema, budget(source))
    keys = nodes.column(0).combine_chunks()
    try:
        position = pc.index_in(network.nodes["label"].cast(keys.type), keys)
    except pa.ArrowException:
        position = None
    if position is None or position.null_count:
        source.warn("its edges were changed after it was written, so node attributes are left out")
        return network
    new_numbers = np.asarray(position.to_numpy(), np.int32)
    return parts.onto_nodes(network, Rows(nodes.remove_column(0)), new_numbers)


def _with_arrow_types(rows: Rows, losses: Losses) -> Rows:
    """The rows with Arrow's own types for dates, lists and the like, where those hold them."""
    converted = {}
    for name, values in rows.objects.items():
        with contextlib.suppress(pa.ArrowException, ValueError, TypeError, OverflowError):
            column = pa.array(values.tolist())
            plain_label = name != "label" or not pa.types.is_nested(column.type)
            if plain_label and _storable(column.type) and column.to_pylist() == values.tolist():
                converted[name] = column
    rows = rows.replace(converted)
    losses.types(rows, rows.objects, lambda column: True)
    return rows


def _storable(kind: pa.DataType) -> bool:
    """Whether Parquet can hold a type, which it cannot if any struct in it has no fields."""
    children = [kind.field(i).type for i in range(kind.num_fields)]
    return all(map(_storable, children)) and (bool(children) or not pa.types.is_struct(kind))


def _survives_as_json(value: Any) -> bool:
    try:
        return bool(json.loads(json.dumps(value)) == value)
    except (TypeError, ValueError):
        return False


def _table_with_metadata(network: Network, format: str) -> pa.Table:
    """The edge table, with all else in its metadata."""
    losses = Losses(network, format)
    edges = parts.edge_rows(network)
    if "weight" in edges.objects:
        edges = edges.replace({"weight": plain_weights(network, losses)})
    network = parts.replace(
        network,
        nodes=_with_arrow_types(parts.node_rows(network), losses),
        edges=_with_arrow_types(edges, losses),
    )
    changed = [name for name, value in network.attributes.items() if not _survives_as_json(value)]
    if changed:
        losses.add(f"the types of the graph's attributes {quoted_list(changed)}")
    keys = _node_keys(network)
    source, target = (keys.take(end) for end in parts.ends(network))
    table = parts.edge_rows(network).replace({"source": source, "target": target}).table
    encoded_nodes = _as_base64_stream(network.nodes.add_column(0, "", keys))
    notes = parts.notes(network)
    facts = {
        "version": _VERSION,
        "directed": network.directed,
        "weighted": network.weighted,
        "similarity": network.similarity,
        "weight_name": parts.meaning(network).column,
        "noted": "weight" in notes,
        "attributes": {str(key): value for key, value in network.attributes.items()},
    }
    metadata = {"graphspine": json.dumps(facts, default=str, skipkeys=True).encode()}
    if len(encoded_nodes) <= _MAX_METADATA:
        metadata["graphspine.nodes"] = encoded_nodes
    else:
        losses.add("so large a table of nodes (save `network.nodes` beside the edges)")
    if notes:  # which pandas then puts in its frame's `attrs`
        metadata["PANDAS_ATTRS"] = json.dumps({KEY: as_text(notes)}).encode()
    losses.warn(parquet_is_better=False)
    table = table if network.weighted else table.drop_columns("weight")
    return with_notes(table.replace_schema_metadata(metadata), notes)


def _node_keys(network: Network) -> Any:
    """What the edge table calls each node: its label, or unique text if labels do not suffice."""
    column = network.nodes["label"]
    labels = column.to_pylist()
    unique = unique_labels(labels)
    if unique is labels and not column.null_count:
        return column
    return pa.array(unique_labels([str(label) for label in unique]))


def _as_base64_stream(table: pa.Table) -> bytes:
    stream = pa.BufferOutputStream()
    options = pa.ipc.IpcWriteOptions(compression="zstd")
    with pa.ipc.new_stream(stream, table.schema, options=options) as out:
        out.write_table(table)
    return base64.b64encode(stream.getvalue())


def write_parquet(network: Network, file: Output) -> None:
    """Write a Parquet file."""
    write_parquet_table(_table_with_metadata(network, "Parquet"), file)


def write_parquet_table(table: pa.Table, file: Output) -> None:
    """Write any table as Parquet."""
    import pyarrow.parquet as pq

    with pq.ParquetWriter(file.stream, table.schema) as out:
        for rows in file.blocks(len(table), _GROUP_ROWS):
            out.write_table(table[rows])


def write_arrow(network: Network, file: Output) -> None:
    """Write an Arrow file."""
    table = _table_with_metadata(network, "Arrow")
    with pa.ipc.new_file(file.stream, table.schema) as out:
        for rows in file.blocks(len(table), _GROUP_ROWS):
            out.write_table(table[rows])
