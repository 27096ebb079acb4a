"""`read`: one type of relationship as a `Network`."""

from __future__ import annotations

import array
from typing import Any

import numpy as np
import pyarrow as pa

from .._core.limits import memory_errors_as_limits
from .._core.messages import quoted_list
from .._graph import parts
from .._graph.meaning import called
from .._graph.rows import Rows
from .._graph.weights import as_stored
from ..errors import InputError
from ..network import Network
from .session import Node, Scan, holdings, require_name, session_with

_IDS_PER_CHUNK = 1 << 16


@memory_errors_as_limits()
def read(
    driver: Any,
    relationship: str,
    *,
    weight: str | None = "weight",
    directed: bool = False,
    database: str | None = None,
    label: str | None = None,
) -> Network:
    """Read the relationships of one type from Neo4j, with the nodes at their ends.

    Parameters
    ----------
    driver : neo4j.Driver
        The connection, from `neo4j.GraphDatabase.driver`.
    relationship : str
        The type, such as "ROAD".
    weight : str or None, default "weight"
        The property that holds the weights. None gives every edge weight 1.
    directed : bool, default False
        Whether an edge leads only along its arrow. Set it if your queries follow the arrows.
    database : str, optional
        By default, the user's home database.
    label : str, optional
        The property that names the nodes. A node without it is named by its element id.

    Returns
    -------
    Network
        An edge for each relationship. Nodes and edges have the attribute `element_id`, and the
        network's `attributes` say what was read. Pruning keeps these, and `write` needs them.

    Raises
    ------
    InputError
        If there is no such relationship, one has no number for its weight, or they are a backbone
        that was not written to its end.
    GraphspineError
        If the server cannot be reached, or refuses.

    Notes
    -----
    Cost: one pass over the database's nodes and these relationships, and about 100 bytes for each.

    References
    ----------
    Kalavri, Simas and Logothetis (2016).

    Examples
    --------
    >>> import graphspine as gs
    >>> roads = gs.neo4j.read(driver, "ROAD", weight="km")  # doctest: +SKIP
    """
    require_name("relationship", relationship)
    for what, name in (("weight", weight), ("label", label)):
        if name is not None:
            require_name(what, name)
    columns = _Columns()
    with session_with(driver, database) as session:
        _require_whole(session, relationship)
        scan = Scan(session, relationship, weight, label)
        for node in scan:
            for element_id, _, value in node.leaving:
                if type(value) not in (int, float):
                    raise _bad_weight(session, element_id, weight, value)
            columns.add(node)
    if label and not columns.labels:
        raise InputError(f"no node with a {relationship!r} relationship has the property {label!r}")

    origin = {"relationship": relationship, "weight": weight, "database": database}
    attributes = {
        f"neo4j_{name}": value for name, value in {**origin, "digest": scan.digest}.items() if value
    }
    edges = columns.edges(weighted=weight is not None)
    network = Network(columns.nodes(), edges, directed=directed, attributes=attributes)
    return parts.with_meaning(network, called(weight))


class _Columns:
    """The tables of a network while it is being read."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}  # of the nodes, by element id
        self.labels: dict[str, Any] = {}  # by element id
        self.source, self.target = array.array("i"), array.array("i")
        self.weights: list[float] = []
        self.id_chunks: list[pa.Array] = []
        self.ids: list[str] = []  # those that are in no chunk yet

    def add(self, node: Node) -> None:
        numbers = self.numbers
        source = numbers.setdefault(node.element_id, len(numbers))
        if node.label is not None:
            is_plain = isinstance(node.label, str | int | float)
            self.labels[node.element_id] = node.label if is_plain else str(node.label)
        for element_id, end, weight in node.leaving:
            self.source.append(source)
            self.target.append(numbers.setdefault(end, len(numbers)))
            self.weights.append(weight)
            self.ids.append(element_id)
        if len(self.ids) >= _IDS_PER_CHUNK:
            self.id_chunks.append(pa.array(self.ids, pa.string()))
            self.ids = []

    def nodes(self) -> Rows:
        labels = [self.labels.get(element_id, element_id) for element_id in self.numbers]
        return Rows.of({"label": labels, "element_id": list(self.numbers)})

    def edges(self, *, weighted: bool) -> Rows:
        ids = pa.chunked_array([*self.id_chunks, pa.array(self.ids, pa.string())])
        columns = {"source": np.array(self.source), "target": np.array(self.target)}
        if weighted:
            columns["weight"] = as_stored(self.weights, lambda row: f"relationship {ids[row]}")
        return Rows.of({**columns, "element_id": ids})


def _require_whole(session: Any, relationship: str) -> None:
    """Refuse a type that has no relationships, or only part of a backbone."""
    held = holdings(session, relationship)
    if not held.is_whole:
        raise InputError(
            f"the backbone {relationship!r} is unfinished: its write was interrupted or is still "
            "going on, or some of it was deleted",
            "write it again",
        )
    if not held.theirs + held.ours:
        types = session.run("CALL db.relationshipTypes()").value()
        others = f"; the types are {quoted_list(types)}" if types else ""
        raise InputError(f"the database has no relationship of type {relationship!r}{others}")


def _bad_weight(session: Any, element_id: str, weight: str | None, value: object) -> InputError:
    where = f"the relationship with element id {element_id}"
    if value is not None:
        return InputError(f"{where} has {value!r} as its {weight!r}, which is not a number")
    query = "MATCH ()-[r]->() WHERE elementId(r) = $id UNWIND keys(r) AS name RETURN name"
    names = session.run(query, id=element_id).value()
    others = f", only {quoted_list(names)}" if names else ""
    return InputError(
        f"{where} has no property {weight!r}{others}",
        "name the weights with {weight}, or count each as 1 with {weight=None}",
    )
