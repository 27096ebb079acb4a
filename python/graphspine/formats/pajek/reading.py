"""Reading Pajek's .net, .mat, .paj, .clu and .vec, which Go parses.

A parameter is a key and a value after a vertex or a link, such as `ic Red`. Partitions and vectors
are lists with a value for each vertex. All of them become attributes.
"""

from __future__ import annotations

import re
import sys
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
from ..._graph.note_places import KEY
from ..._graph.rows import Rows
from ...errors import InputError, LimitError
from ...network import Network
from ..numbers import numbers_if_lossless, with_exact_integers
from ..source import Source
from ..text import TEXT, numbered_labels, place_in_rows
from .writing import NO_SHAPE, NO_SHAPE_NOTE, NOTE_START

# A section that starts a network or a list of values, after any comments and unknown sections.
OPENING = (
    rb"(?i)(\s|([%#]|\*(?!vertices|network|partition|vector))[^\r\n]*[\r\n])*+"
    rb"\*(vertices|network|partition|vector)\s"
)

# Each kind of parameter costs a column, so a few bytes could ask for many.
_MAX_KINDS = 200
_EXACT_WEIGHT = "exact weight"  # the key under which Go passes a whole weight that floats round
_TEXT_PARAMETERS = ("relation", "l")  # these stay text even if they are numbers


def read_pajek(source: Source) -> Network:
    """Return the chosen network, with each partition and vector of its size as an attribute."""
    options = source.options
    values_only = options.format in ("clu", "vec") or source.suffixes[-1:] in (["clu"], ["vec"])
    params: dict[str, Any] = {
        "valuesOnly": values_only,
        "maxNodes": min(options.max_nodes, MAX_SIZE),
        "network": options.network or 0,
    }
    # Go chooses among Pajek's own relations. Those that a parameter names are chosen afterwards.
    relations_to_filter = None
    if options.relation is not None:
        asked = options.relation
        relations = [asked] if isinstance(asked, int | str) else list(asked)
        if b" relation " in source.utf8:
            relations_to_filter = relations
        else:
            params["relations"] = relations
    text = bridge.batch(text=np.frombuffer(source.utf8, np.uint8))
    result = bridge.run(
        "read_pajek", params, [text], threads=options.graph_options.threads, progress=source.parsing
    )
    report = result.report
    for fault in report["Warnings"] or []:
        source.warn(fault["Cause"], place=f"line {fault['Line']}")
    vectors = list(_vectors(report, result.column("value"), source))
    if report["Networks"]:
        network = _network(report, source, *result.batches[1:])
    else:  # a partition or a vector alone gives nodes without edges
        _, values = vectors[0]
        nodes = {"label": numbered_labels(len(values))}
        network = Network(pa.table(nodes), pa.table({"source": [], "target": []}))
    if note := re.search(rb"(?m)^%b(.*)" % re.escape(NOTE_START), source.opening[:4096]):
        network = parts.replace(network, attributes={**network.attributes, KEY: note[1]})
    if relations_to_filter is not None:
        network = _only_relations(network, relations_to_filter)
    size = network.number_of_nodes()
    if options.network is None:
        _warn_of_the_rest(report, [name for name, values in vectors if len(values) != size], source)
    return _with_vectors(network, [vector for vector in vectors if len(vector[1]) == size])


def _warn_of_the_rest(report: Any, unused_vectors: list[str], source: Source) -> None:
    """Warn of the networks after the first, and of all else in a project that was not read."""
    networks = enumerate(report["Networks"] or [])
    rest = [f"network {facts['Name'] or i!r}" for i, facts in networks if i > 0]
    rest += [repr(name) for name in unused_vectors]
    rest += report["Skipped"] or []
    if rest:
        source.warn(f"passed over {', '.join(rest)}", "choose a network with {network}")


def _with_vectors(network: Network, vectors: list[tuple[str, Any]]) -> Network:
    """The network with these node attributes, each with a suffix if its name is taken."""
    taken = network.nodes.column_names
    names = unique_labels([*taken, *(name for name, _ in vectors)])[len(taken) :]
    columns = {name: values for name, (_, values) in zip(names, vectors, strict=True)}
    nodes = parts.node_rows(network).replace(columns)
    return parts.replace(network, nodes=nodes)


def _vectors(report: Any, values: Any, source: Source) -> Iterator[tuple[str, Any]]:
    """The name and values of each partition and vector, which Go passes end to end."""
    end = 0
    for vector, length in zip(report["Vectors"] or [], report["Lengths"] or [], strict=True):
        column = values[end : end + length]
        end += length
        partition = vector["Partition"] or "clu" in (*source.suffixes, source.options.format)
        if partition and np.array_equal(column, np.rint(column.clip(-(2**53), 2**53))):
            column = column.astype(np.int64)
        yield vector["Name"] or PurePosixPath(source.name).name.split(".")[0], column


def _network(
    report: Any,
    source: Source,
    links: Any,
    link_parameters: Any,
    vertices: Any,
    vertex_parameters: Any,
) -> Network:
    """The chosen network, from the batches that Go returns."""
    facts = report["Networks"][report["Chosen"]]
    nodes = _node_columns(vertices, vertex_parameters, report["Nodes"], facts["FirstMode"], source)
    attributes = {key.lower(): facts[key] for key in ("Name", "Description") if facts[key]}
    edges = {"source": links["source"], "target": links["target"]}
    if facts["Weighted"]:
        edges["weight"] = links["weight"]
    if facts["Relations"]:
        numbers = sorted(map(int, facts["Relations"]))
        names = [facts["Relations"][str(number)] or str(number) for number in numbers]
        names = unique_labels(names)
        position = pc.index_in(links["relation"], pa.array(numbers, pa.int32()))
        edges["relation"] = pa.array(names, TEXT).take(position)
        attributes["relations"] = dict(zip(names, numbers, strict=True))
    edges.update(_parameter_columns(link_parameters, links.num_rows, {*edges, "weight"}, source))
    _restore_weights(edges)
    return Network(
        Rows.of(nodes), Rows.of(edges), directed=report["Directed"], attributes=attributes
    )


def _node_columns(
    vertices: Any, parameters: Any, size: int, first_mode_size: int, source: Source
) -> dict[str, Any]:
    """The labels and attributes of all the nodes, of which only some may have a line."""
    rows = vertices["row"].to_numpy()
    require_memory("this many nodes", 64 * size)
    labels = place_in_rows(vertices["label"], rows, size)
    nodes = {"label": pc.coalesce(labels, numbered_labels(size)) if labels.null_count else labels}
    for axis in "xyz":
        values = vertices[axis].to_numpy()
        if not np.isnan(values).all():
            nodes[axis] = place_in_rows(pa.array(values, mask=np.isnan(values)), rows, size)
    if first_mode_size:
        nodes["mode"] = pa.array(np.where(np.arange(size) < first_mode_size, 1, 2))
    if NO_SHAPE_NOTE in source.opening[:1000]:
        is_shape = pc.equal(parameters["key"], "shape")
        is_stand_in = pc.and_(is_shape, pc.equal(parameters["value"], NO_SHAPE))
        parameters = parameters.filter(pc.invert(is_stand_in))
    nodes.update(_parameter_columns(parameters, size, nodes, source))
    return nodes


def _restore_weights(edges: dict[str, Any]) -> None:
    """Move into `weight` the infinite and the very large weights that parameters stand for."""
    if "infinite" in edges and "weight" in edges:
        weight = edges["weight"].to_numpy()
        is_infinite = edges["infinite"].is_valid().to_numpy(zero_copy_only=False)
        if (abs(weight[is_infinite]) >= sys.float_info.max).all():  # else it is a plain attribute
            del edges["infinite"]
            edges["weight"] = pa.array(np.where(is_infinite, np.copysign(np.inf, weight), weight))
    if _EXACT_WEIGHT in edges:
        exact = edges.pop(_EXACT_WEIGHT)
        rows = np.flatnonzero(exact.is_valid()).tolist()
        texts = exact.drop_null().to_pylist()
        edges["weight"] = with_exact_integers(edges["weight"].to_numpy(), rows, texts)


def _parameter_columns(
    parameters: Any, size: int, taken: Collection[str], source: Source
) -> dict[str, Any]:
    """A column of `size` rows for each kind of parameter. A `taken` name gets an underscore."""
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
        is_text = key in _TEXT_PARAMETERS or pc.max(own["quoted"]).as_py()
        values = own["value"] if is_text else numbers_if_lossless(own["value"])
        name = f"{key}_" if key in taken else key
        # Backwards, so that the last counts where a line repeats a parameter.
        columns[name] = place_in_rows(values[::-1], own["row"].to_numpy()[::-1], size)
    return columns


def _only_relations(network: Network, asked: Any) -> Network:
    """The network with only the edges of these relations, given by name or by number."""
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
    return parts.take_edges(network, np.flatnonzero(chosen))
