"""VOSviewer's files (van Eck and Waltman 2010): a map with its network, and JSON.

The strength of a link is a similarity. An item's weights and scores are the node attributes
`weight<…>` and `score<…>`, as a map file heads them.
"""

from __future__ import annotations

import itertools
import json
import math
import re
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np
import pyarrow as pa

from .._bridge import require_memory
from .._meaning import names_distances
from .._rows import columns_of, is_numeric, records_of
from .._weights import listing
from ..errors import InputError, MissingFileError
from ..network import Network
from .cells import Row, TextGrid, columns_from_rows, line_finder
from .listed import Listing, build, counts_rows
from .losses import Losses, is_text, plain_weights
from .numbers import is_number, parse_numbers, typed
from .source import Source
from .tables.reading import text_grid
from .text import TEXT, as_text, null_if_empty, numbered_labels

_COLUMN = (
    rb'"?(id|label|sublabel|description|url|x|y|cluster|red|green|blue|(normalized )?(weight|'
    rb'score)(<[^\r\n]*?>)?)"?'
)
# A header of a map's columns alone, with one that an edge list or a matrix would not have.
MAP_HEADER = (
    rb'(?i)\s*+(?=[^\r\n]*(<|cluster|description|\bx"?[\t,;]"?y\b|id\tlabel[\r\n]))"?(id|label)"?([\t,;]'
    + _COLUMN
    + rb")+[\t,; ]*[\r\n]"
)
_GROUPED = re.compile(r"(weight|score)<(.*)>", re.DOTALL)
_TEXTS = ("label", "description", "url")


def read_either(source: Source) -> Network:
    """A map file or a JSON file, whichever this is."""
    return (read_json if source.opening.lstrip().startswith(b"{") else read_map)(source)


def read_map(source: Source) -> Network:
    """The items of a map file, with the links of the network file beside it."""
    header, *rows = list(text_grid(source).rows()) or [Row(1, [], 0)]
    names = [name if "<" in name else name.lower() for name in header.cells]
    if not {"id", "label"} & set(names) or len(set(names)) < len(names):
        raise InputError(
            f"line {header.line}: a map file has columns such as id and label, each once"
        )
    cells = dict(zip(names, map(null_if_empty, columns_from_rows(rows, len(names))), strict=True))
    ids = cells.pop("id") if "id" in cells else numbered_labels(len(rows))

    def place(row: int) -> str:
        return f"line {rows[row].line}"

    nodes = {name: c if name in _TEXTS else _numbers(c, place, source) for name, c in cells.items()}
    links = _network_file(source)
    source.inferred["network file"] = links.name
    try:
        listed = _links(links, ids)
    except InputError as error:
        raise type(error)(f"in {links.name}, {error}") from None
    listed.nodes, listed.node_place = nodes, place
    return _network(listed, source)


def _numbers(cells: Any, place: Any, source: Source) -> Any:
    if is_numeric(column := typed(cells)) or not all(
        map(is_number, cells.drop_null()[:1].to_pylist())
    ):
        return column
    values = parse_numbers(cells, place, source.options.decimal, prefer_comma=True)
    return pa.array(values, mask=np.isnan(values))


def _network_file(source: Source) -> Source:
    """The file that `network=` names, or the one named like the map."""
    if (asked := source.options.network) is not None:
        found = source.sibling([str(asked)])
        if found is None and not Path(str(asked)).exists():
            raise MissingFileError(f"there is no network file {asked}")
        return found or Source(Path(str(asked)), source.options)
    name = re.sub(r"(?i)\.gz$", "", PurePosixPath(source.name).name)
    stem, dot, suffix = name.rpartition(".") if "." in name else (name, "", "")
    before, word, after = stem.lower().rpartition("map")
    stems = [before + other + after for other in ("network", "net") if word]
    stems += [stem + joint + other for joint in "_- ." for other in ("network", "net")]
    found = source.sibling([each + dot + suffix for each in stems])
    if found is None:
        raise InputError(
            "this is a table of nodes, as a VOSviewer map is, and its links are in another file. "
            f"Put that beside it as {stems[0] + dot + suffix!r}, or name it with network=. "
            'If its rows are edges, pass format="edgelist"'
        )
    return found


def _links(file: Source, ids: Any) -> Listing:
    """A network file: rows of two ids and a strength, or in older files a full matrix."""
    grid, size = TextGrid(file.utf8, file.options.separator), len(ids)
    head = list(itertools.islice(grid.rows(), 200))
    width = max(2, *(len(row.cells) for row in head), 2)
    if width > 3 and width - size not in (0, 1):
        raise InputError(
            f"line {head[0].line}: a link has two ids and a strength, not {width} cells"
        )
    columns = (head and grid.columns(head[0].line, width)) or columns_from_rows(grid.rows(), width)
    line = line_finder(grid.rows)

    def place(row: int) -> str:
        return f"in {file.name}, {line(row)}"

    if width <= 3:
        strengths = {"weight": columns[2]} if width == 3 else {}
        return Listing(
            ids, columns[0], columns[1], False, place, edges=strengths, default_weight=1.0
        )
    if len(columns[0]) != size:
        raise InputError(
            f"line {head[0].line}: a matrix of {len(columns[0])} rows for {size} items"
        )
    order = (
        columns[0].combine_chunks()
        if width > size and hasattr(columns[0], "chunks")
        else columns[0]
        if width > size
        else ids
    )
    matrix = np.column_stack([parse_numbers(c, line, prefer_comma=True) for c in columns[-size:]])
    matrix = np.nan_to_num(matrix)
    if not np.array_equal(matrix, matrix.T):
        raise InputError(
            f"line {head[0].line}: the matrix is not symmetric, as VOSviewer's links are"
        )
    rows, others = np.triu(matrix).nonzero()
    strengths = {"weight": pa.array(matrix[rows, others])}
    return Listing(
        ids, order.take(rows), order.take(others), False, lambda i: place(rows[i]), edges=strengths
    )


def _network(listed: Listing, source: Source) -> Network:
    listed.keep_ids = not counts_rows(listed.ids)
    source.inferred["direction"] = "as VOSviewer's networks are"
    network = build(listed, source)
    if network._weight_name != "weight":
        return network
    single = network._merged("sum")
    if repeats := network.number_of_edges() - single.number_of_edges():
        source.warn(
            f"{repeats:,} links repeat a pair; their strengths were added up, as VOSviewer does"
        )
    return (single if repeats else network)._with(similarity="inverse")


def read_json(source: Source) -> Network:
    """`network.items` and `network.links`."""
    require_memory("reading this file", 12 * len(source.utf8))
    try:
        document = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: this is not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this JSON cannot be read: {error}") from None
    network = document.get("network") if isinstance(document, dict) else None
    if not isinstance(network, dict) or not {"items", "links"} & set(network):
        raise InputError(
            "this is JSON, but not VOSviewer's, which has network.items and network.links; load "
            "other kinds yourself, as with networkx.node_link_graph, and pass the graph"
        )
    nodes, edges = (_columns(network, kind, source) for kind in ("items", "links"))
    items, links = (len(network.get(kind, [])) for kind in ("items", "links"))
    ids = _ids(nodes.pop("id")) if "id" in nodes else numbered_labels(items)
    ends = [_ids(edges.pop(name, [None] * links)) for name in ("source_id", "target_id")]
    if "strength" in edges:
        edges["weight"] = edges.pop("strength")
    info = document.get("info") if isinstance(document.get("info"), dict) else {}
    facts = {"name": info.get("title"), "description": info.get("description")}
    listed = Listing(ids, ends[0], ends[1], False, "link {}".format, "item {}".format, nodes, edges)
    listed.attributes = {name: value for name, value in facts.items() if value}
    listed.default_weight = 1.0
    if network.get("clusters"):
        listed.attributes["clusters"] = network["clusters"]
    return _network(listed, source)


def _columns(network: dict[str, Any], kind: str, source: Source) -> dict[str, Any]:
    records = network.get(kind, [])
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(f"network.{kind} must be a list of objects")
    for record, group in itertools.product(records, ("weight", "score")):
        if isinstance(record.get(f"{group}s"), dict):
            record.update(
                {f"{group}<{name}>": value for name, value in record.pop(f"{group}s").items()}
            )
    source.check_expansion(8 * len(records) * len({name for record in records for name in record}))
    return {_valid(name): values for name, values in columns_of(records).items()}


def _valid(text: str) -> str:
    """JSON can spell half of a character, which Arrow cannot hold."""
    return text.encode(errors="backslashreplace").decode()


def _ids(values: list[Any]) -> Any:
    return pa.array([None if value is None else _valid(str(value)) for value in values], TEXT)


def write_json(network: Network, file: IO[bytes]) -> None:
    """Write JSON for VOSviewer. Other numeric node attributes become scores."""
    losses = Losses(network, "VOSviewer's JSON")
    losses.direction()
    losses.labels()
    links = {"source_id": network.edges["source"], "target_id": network.edges["target"]}
    links = {name: (column.to_numpy() + 1).tolist() for name, column in links.items()}
    if network.weighted:
        strengths = plain_weights(network, losses).to_numpy()
        if (wrong := np.flatnonzero((strengths < 0) | np.isinf(strengths))).size:
            raise InputError(
                f"{network._place(int(wrong[0]))}: VOSviewer needs strengths that are finite and "
                f"not negative, and this one is {strengths[wrong[0]]}"
            )
        links["strength"] = strengths.tolist()
        if names_distances(network._weight_name):
            losses.add("distances: it takes every weight for a strength")
    if (
        parallel := network.number_of_edges()
        - network._with(directed=False)._merged("first").number_of_edges()
    ):
        losses.add(f"{parallel:,} parallel edges, whose strengths are added up on reading")
    losses.attributes("edge", network.edges.column_names[3:])
    facts = network.attributes
    losses.graph_attributes(but=("clusters",))
    content = {
        "items": _items(network, losses),
        "links": list(records_of(links, network.number_of_edges())),
    }
    if "clusters" in facts:
        content["clusters"] = facts["clusters"]
    info = {
        key: str(facts[name])
        for key, name in (("title", "name"), ("description", "description"))
        if facts.get(name)
    }
    losses.warn()
    document = {"network": content, **({"info": info} if info else {})}
    file.write(json.dumps(document, default=str, separators=(",", ":")).encode() + b"\n")


def _items(network: Network, losses: Losses) -> list[dict[str, Any]]:
    labels = as_text(network.nodes["label"]).to_pylist()
    if "" in labels:
        losses.add("an empty label, which comes back as the item's number")
    items: list[dict[str, Any]] = [{"id": i, "label": label} for i, label in enumerate(labels, 1)]
    left_out, scores = [], []
    for name in network.nodes.column_names[1:]:
        column, grouped = network.nodes[name], _GROUPED.fullmatch(name)
        values = column.to_pylist()
        fits = is_text(column) if name in _TEXTS else is_numeric(column)
        if (
            not fits
            or name == "id"
            or any(isinstance(v, float) and not math.isfinite(v) for v in values)
        ):
            left_out.append(name)
            continue
        clusters = name == "cluster" and all(v is None or v in range(1, 1001) for v in values)
        plain = clusters or name in (*_TEXTS, "x", "y")
        if not plain and not grouped:
            scores.append(name)
        group, key = (f"{grouped[1]}s", grouped[2]) if grouped else ("scores", name)
        for item, value in zip(items, values, strict=True):
            if value is not None:
                (item if plain else item.setdefault(group, {}))[key] = value
    losses.attributes("node", left_out)
    if scores:
        losses.add(f"{listing(scores)} but as scores, such as 'score<{scores[0]}>'")
    return items
