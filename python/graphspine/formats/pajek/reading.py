"""Reading Pajek's .net, .mat, .paj, .clu and .vec, which Go parses."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._core import bridge
from ..._core.limits import MAX_SIZE, require_memory
from ..._core.messages import quoted_list
from ..._graph import parts
from ..._graph.labels import unique_labels
from ..._graph.rows import EDGE_COLUMNS, Rows
from ...errors import InputError, LimitError
from ...network import Network
from ..numbers import numbers_if_lossless, with_exact_integers
from ..source import Source
from ..text import TEXT, numbered_labels, place_in_rows
from .writing import NO_SHAPE, NO_SHAPE_NOTE

# A section that starts a network or a list of values, after any comments and unknown sections.
OPENING = (
    rb"(?i)(\s|([%#]|\*(?!vertices|network|partition|vector))[^\r\n]*[\r\n])*+"
    rb"\*(vertices|network|partition|vector)\s"
)

# Each kind of parameter costs a column, so a few bytes could ask for many.
_MAX_KINDS = 200
_EXACT_WEIGHT = "exact weight"  # the key under which Go passes a whole weight that floats round
_TEXTUAL = ("relation", "l")


def read_pajek(source: Source) -> Network:
    options = source.options
    relation = options.relation
    values_only = options.format in ("clu", "vec") or source.suffixes[-1:] in (["clu"], ["vec"])
    params = {
        "valuesOnly": values_only,
        "maxNodes": min(options.max_nodes, MAX_SIZE),
        "network": options.network or 0,
    }
    if relation is not None:
        params["relations"] = [relation] if isinstance(relation, int | str) else list(relation)  # type: ignore[assignment]
    # A .net file may name relations in a parameter, and those are chosen below.
    named = (
        params.pop("relations", None)
        if relation is not None and b" relation " in source.utf8
        else None
    )
    text = bridge.batch(text=np.frombuffer(source.utf8, np.uint8))
    result = bridge.run("read", params, [text], **options.graph_options.running)
    report = result.report
    for message in report["Warnings"] or []:
        source.warn(message)
    vectors = list(_vectors(report, result.column("value"), source))
    if not report["Networks"]:
        size = len(vectors[0][1])
        nodes = {"label": numbered_labels(size)}
        network = Network(pa.table(nodes), pa.table({"source": [], "target": []}))
    else:
        network = _network(report, source, *result.batches[1:])
    if named is not None:
        network = _only_relations(network, named)
    fitting = [(name, v) for name, v in vectors if len(v) == network.number_of_nodes()]
    names = unique_labels([*network.nodes.column_names, *(name for name, _ in fitting)])
    columns = zip(names[network.nodes.num_columns :], (v for _, v in fitting), strict=True)
    if options.network is None:
        others = [f"network {n['Name'] or i!r}" for i, n in enumerate(report["Networks"] or [])][1:]
        others += [repr(name) for name, v in vectors if len(v) != network.number_of_nodes()]
        if others := others + (report["Skipped"] or []):
            source.warn(f"passed over {', '.join(others)}; choose a network with network=")
    return parts.replace(network, nodes=parts.node_rows(network).replace(dict(columns)))


def _vectors(report: Any, values: Any, source: Source) -> Iterator[tuple[str, Any]]:
    end = 0
    for vector, length in zip(report["Vectors"] or [], report["Lengths"] or [], strict=True):
        column, end = values[end : end + length], end + length
        partition = vector["Partition"] or "clu" in (*source.suffixes, source.options.format)
        if partition and np.array_equal(column, np.rint(column.clip(-(2**53), 2**53))):
            column = column.astype(np.int64)
        yield vector["Name"] or PurePosixPath(source.name).name.split(".")[0], column


def _network(
    report: Any, source: Source, links: Any, link_parameters: Any, vertices: Any, parameters: Any
) -> Network:
    facts, size = report["Networks"][report["Chosen"]], report["Nodes"]
    described = vertices["row"].to_numpy()
    require_memory("this many nodes", 64 * size)
    labels = place_in_rows(vertices["label"], described, size)
    nodes = {"label": pc.coalesce(labels, numbered_labels(size)) if labels.null_count else labels}
    for axis in "xyz":
        if not np.isnan(values := vertices[axis].to_numpy()).all():
            nodes[axis] = place_in_rows(pa.array(values, mask=np.isnan(values)), described, size)
    if facts["FirstMode"]:
        nodes["mode"] = pa.array(1 + (np.arange(size) >= facts["FirstMode"]))
    if NO_SHAPE_NOTE in source.opening[:1000]:
        shapes = pc.equal(parameters["key"], "shape")
        parameters = parameters.filter(
            pc.invert(pc.and_(shapes, pc.equal(parameters["value"], NO_SHAPE)))
        )
    nodes.update(_pivot(parameters, size, nodes, source))

    attributes = {key.lower(): facts[key] for key in ("Name", "Description") if facts[key]}
    edges = {name: links[name] for name in EDGE_COLUMNS[: 3 if facts["Weighted"] else 2]}
    if facts["Relations"]:
        numbers = sorted(map(int, facts["Relations"]))
        names = unique_labels(
            [facts["Relations"][str(number)] or str(number) for number in numbers]
        )
        position = pc.index_in(links["relation"], pa.array(numbers, pa.int32()))
        edges["relation"] = pa.array(names, TEXT).take(position)
        attributes["relations"] = dict(zip(names, numbers, strict=True))
    edges.update(_pivot(link_parameters, links.num_rows, {*edges, "weight"}, source))
    if "infinite" in edges and "weight" in edges:
        weight = edges["weight"].to_numpy()
        marked = edges.pop("infinite").is_valid().to_numpy(zero_copy_only=False)
        edges["weight"] = pa.array(np.where(marked, np.copysign(np.inf, weight), weight))
    if (written := edges.pop(_EXACT_WEIGHT, None)) is not None:
        rows = np.flatnonzero(written.is_valid()).tolist()
        edges["weight"] = with_exact_integers(
            edges["weight"].to_numpy(), rows, written.drop_null().to_pylist()
        )
    return Network(
        Rows.of(nodes), Rows.of(edges), directed=report["Directed"], attributes=attributes
    )


def _pivot(parameters: Any, size: int, taken: Collection[str], source: Source) -> dict[str, Any]:
    """A column for each kind of parameter."""
    keys = pc.unique(parameters["key"]).to_pylist()
    if len(keys) > _MAX_KINDS:
        raise LimitError(
            f"there are {len(keys):,} kinds of parameter ({quoted_list(keys)}), above the limit of "
            f"{_MAX_KINDS}; quote labels that hold spaces"
        )
    source.check_expansion(4 * size * (len(keys) - 1))
    require_memory("these parameters", 16 * size * len(keys))
    columns = {}
    for key in keys:
        own = parameters.filter(pc.equal(parameters["key"], key))
        is_text = key in _TEXTUAL or pc.max(own["quoted"]).as_py()
        values = own["value"] if is_text else numbers_if_lossless(own["value"])
        columns[f"{key}_" if key in taken else key] = place_in_rows(
            values[::-1], own["row"].to_numpy()[::-1], size
        )
    return columns


def _only_relations(network: Network, asked: Any) -> Network:
    numbers = network.attributes.get("relations", {})
    column = network.edges["relation"] if "relation" in network.edges.column_names else None
    present = [] if column is None else column.drop_null().unique().to_pylist()
    wanted = []
    for choice in asked:
        found = [
            name for name in present if choice in (name, numbers.get(name)) or name == str(choice)
        ]
        if not found:
            raise InputError(
                f"there is no relation {choice!r}; the file has {quoted_list(present)}"
            )
        wanted += found
    chosen = pc.is_in(column, pa.array(wanted, TEXT)).to_numpy()
    return parts.replace(network, edges=parts.edge_rows(network).take(np.flatnonzero(chosen)))
