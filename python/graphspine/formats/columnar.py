"""Parquet and Arrow files.

A file is an edge table with labels in `source` and `target`, so any tool can read it. What an
edge table cannot say is in the schema's metadata: `graphspine` holds JSON with the format's
version, the direction, the weights' transform and the graph's attributes, and `graphspine.nodes`
the node table as a base64 Arrow stream, whose first column is the key that the edges use.
"""

from __future__ import annotations

import base64
import contextlib
import dataclasses
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._labels import unique_keys
from .._memory import is_exhaustion
from .._options import SIMILARITIES
from .._rows import Rows
from .._weights import listing
from ..adapters.own import NetworkAdapter
from ..errors import InputError
from ..network import Network
from .expansion import Spend, arrow_table, parquet_table
from .losses import Losses, plain_weights
from .source import Source
from .tables.edges import table_network

_VERSION = 1
# Parquet readers refuse metadata above 100 MB, and it is stored twice.
_MAX_METADATA = 32 * 2**20


def read_parquet(source: Source) -> Network:
    """Read a Parquet file, or a folder of them."""
    if source.is_folder and source.path is not None:
        return _network(_folder_table(source.path, source), source)
    return _network(_parquet(source.data, _budget(source)), source)


def _budget(source: Source) -> Spend:
    """A function that adds up what a file expands to, and refuses more than its limit."""
    total = 0

    def spend(size: int) -> None:
        nonlocal total
        total += size
        source.check_expansion(total)

    return spend


def _parquet(data: bytes, spend: Spend) -> pa.Table:
    with _unreadable("Parquet"):
        return parquet_table(data, spend)


@contextlib.contextmanager
def _unreadable(format: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, UnicodeError) as error:
        if is_exhaustion(error):
            raise
        raise InputError(f"it is not readable as {format}: {error}") from None


def _folder_table(folder: Path, source: Source) -> pa.Table:
    """The rows of all the files, in order of their names. A folder `key=value` gives a column."""
    import pyarrow.dataset

    # Names that start with . or _ hold checksums and marks of success, not rows.
    files = [
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part[0] in "._" for part in path.relative_to(folder).parts)
    ]
    files.sort(key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), str(path)))
    parts = [path for path in files if _starts_as_parquet(path)]
    if not parts:
        raise InputError("this directory holds no Parquet files; name a file in it")
    others = [path for path in files if path not in set(parts)]
    if damaged := [path for path in others if path.suffix.lower() in (".parquet", ".pq")]:
        raise InputError(f"{damaged[0].relative_to(folder)} is not readable as Parquet")
    if others:
        source.warn(f"passed over {listing(path.name for path in others[:13])}, not being Parquet")
    source.allow_for(sum(path.stat().st_size for path in parts))
    source.inferred["files"] = f"{len(parts):,}"
    spend, tables = _budget(source), []
    for path in parts:
        try:
            tables.append(_parquet(path.read_bytes(), spend))
        except InputError as error:
            raise type(error)(f"in {path.relative_to(folder)}, {error}") from None
    with _unreadable("one table"):
        names = [str(path) for path in parts]
        dataset = pyarrow.dataset.dataset(
            names, partitioning="hive", partition_base_dir=str(folder)
        )
        for i, fragment in enumerate(dataset.get_fragments()):
            for name, value in pyarrow.dataset.get_partition_keys(
                fragment.partition_expression
            ).items():
                if name not in tables[i].column_names:
                    column = pa.repeat(
                        pa.scalar(value, dataset.schema.field(name).type), len(tables[i])
                    )
                    tables[i] = tables[i].append_column(name, column)
        whole = pa.concat_tables(tables, promote_options="permissive")
    return whole.replace_schema_metadata(_common_metadata(tables, source))


def _starts_as_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


def _common_metadata(tables: list[pa.Table], source: Source) -> dict[bytes, bytes]:
    """The metadata of graphspine's that all the files of a folder share."""
    common = {}
    for key, what in (
        (b"graphspine", "direction and attributes"),
        (b"graphspine.nodes", "node tables"),
    ):
        values = {(table.schema.metadata or {}).get(key) for table in tables}
        if len(values) > 1:
            source.warn(f"its files differ in their {what}, which were passed over")
        elif (value := values.pop()) is not None:
            common[key] = value
    return common


def read_arrow(source: Source) -> Network:
    """Read an Arrow file or stream."""
    with _unreadable("Arrow"):
        if source.data.startswith(b"ARROW1"):
            reader = pa.ipc.open_file(source.data)
            batches = map(reader.get_batch, range(reader.num_record_batches))
        else:
            batches = reader = pa.ipc.open_stream(source.data)
        table = arrow_table(batches, reader.schema, _budget(source))
    return _network(table, source)


def _matrix_labels(table: pa.Table) -> str | None:
    """The column whose values head all the others, as in a square DataFrame with its index."""
    names = table.column_names
    for name in {names[0], names[-1]} if len(names) == table.num_rows + 1 > 2 else ():
        labels = table.column(names.index(name)).to_pylist()
        if list(map(str, labels)) == [other for other in names if other != name]:
            return str(name)
    return None


def _matrix(table: pa.Table, labels: str, source: Source) -> Network:
    cells = np.column_stack([column.to_numpy() for column in table.drop_columns(labels).columns])
    options = source.options.graph_options
    source.inferred["layout"] = f"matrix of {table.num_rows:,} rows"
    return NetworkAdapter(Network._of_matrix(cells, table[labels], options), options).network()


def _network(table: pa.Table, source: Source) -> Network:
    metadata, options = table.schema.metadata or {}, source.options
    if b"graphspine" not in metadata:
        if (labels := _matrix_labels(table)) is not None:
            return _matrix(table, labels, source)
        return table_network(table, options, "row {}".format, source)
    try:
        facts = json.loads(metadata[b"graphspine"])
        version, directed, attributes = facts["version"], facts["directed"], facts["attributes"]
        stream = base64.b64decode(metadata.get(b"graphspine.nodes", b""))
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"its graphspine metadata is damaged: {error!r}") from None
    if version != _VERSION:
        raise InputError(f"it has format version {version}; upgrade graphspine to read it")
    if options.directed is None:
        options = dataclasses.replace(options, directed=directed)
    if not facts.get("weighted", True) and options.weight == "weight":
        options = dataclasses.replace(options, weight=None)
    network = table_network(table, options, "row {}".format, source)._with(attributes=attributes)
    if network._weight_name is None and network.weighted:  # these describe the column `weight`
        similarity, name = facts.get("similarity"), facts.get("weight_name")
        known = similarity if similarity in SIMILARITIES else None
        network = network._with(similarity=known, weight_name=name)
    if not stream:
        return network
    with _unreadable("a table of nodes"):
        reader = pa.ipc.open_stream(stream)
        nodes = arrow_table(reader, reader.schema, _budget(source))
    keys = nodes.column(0).combine_chunks()
    try:
        position = pc.index_in(network.nodes["label"].cast(keys.type), keys)
    except pa.ArrowException:
        position = None
    if position is None or position.null_count:
        source.warn("its edges were changed after it was written, so node attributes are left out")
        return network
    moved = np.asarray(position.to_numpy(), np.int32)
    ends = dict(zip(("source", "target"), (moved[end] for end in network._ends()), strict=True))
    return network._with(nodes=Rows(nodes.remove_column(0)), edges=network._edges.replace(ends))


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
    """Parquet has no struct without fields."""
    children = [kind.field(i).type for i in range(kind.num_fields)]
    return all(map(_storable, children)) and (bool(children) or not pa.types.is_struct(kind))


def _survives_as_json(value: Any) -> bool:
    try:
        return bool(json.loads(json.dumps(value)) == value)
    except (TypeError, ValueError):
        return False


def _annotated(network: Network, format: str) -> pa.Table:
    """The edge table, with all else in its metadata."""
    losses = Losses(network, format)
    edges = network._edges
    if "weight" in edges.objects:
        edges = edges.replace({"weight": plain_weights(network, losses)})
    network = network._with(
        nodes=_with_arrow_types(network._nodes, losses), edges=_with_arrow_types(edges, losses)
    )
    if changed := [
        name for name, value in network.attributes.items() if not _survives_as_json(value)
    ]:
        losses.add(f"the types of the graph's attributes {listing(changed)}")
    labels = network.nodes["label"].to_pylist()
    keys = network.nodes["label"]
    if (unique := unique_keys(labels)) is not labels or keys.null_count:
        keys = pa.array(unique_keys([str(key) for key in unique]))
    ends = dict(zip(("source", "target"), map(keys.take, network._ends()), strict=True))
    table = network._edges.replace(ends).table
    nodes, stream = network.nodes.add_column(0, "", keys), pa.BufferOutputStream()
    with pa.ipc.new_stream(
        stream, nodes.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")
    ) as out:
        out.write_table(nodes)
    facts = {
        "version": _VERSION,
        "directed": network.directed,
        "weighted": network.weighted,
        "similarity": network.similarity,
        "weight_name": network._weight_name,
        "attributes": {str(key): value for key, value in network.attributes.items()},
    }
    metadata = {"graphspine": json.dumps(facts, default=str, skipkeys=True).encode()}
    if len(encoded := base64.b64encode(stream.getvalue())) <= _MAX_METADATA:
        metadata["graphspine.nodes"] = encoded
    else:
        losses.add("so large a table of nodes (save `network.nodes` beside the edges)")
    losses.warn(advice="")
    table = table if network.weighted else table.drop_columns("weight")
    return table.replace_schema_metadata(metadata)


def write_parquet(network: Network, file: IO[bytes]) -> None:
    import pyarrow.parquet as pq

    pq.write_table(_annotated(network, "Parquet"), file)


def write_arrow(network: Network, file: IO[bytes]) -> None:
    table = _annotated(network, "Arrow")
    with pa.ipc.new_file(file, table.schema) as out:
        out.write_table(table)
