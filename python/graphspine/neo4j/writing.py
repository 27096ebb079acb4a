"""`write`: a pruned network as relationships of a type of its own."""

from __future__ import annotations

import collections
import secrets
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._core.messages import counted
from ..errors import GraphspineError, InputError, InputTypeError
from ..network import Network
from .session import Scan, escaped, holdings, mark_name, require_name, session_with

_BATCH = 10_000  # relationships in one transaction


def write(driver: Any, pruned: Network, relationship: str, *, database: str | None = None) -> None:
    """Store a pruned network in Neo4j, as copies of its relationships under another type.

    Each copy joins the same nodes in the same direction, and has the same properties, and one more
    that marks it as graphspine's. An earlier backbone under that type is replaced. No other
    relationship, and no node, is changed.

    Parameters
    ----------
    driver : neo4j.Driver
        The connection, from `neo4j.GraphDatabase.driver`.
    pruned : Network
        What is left of a network from `read`.
    relationship : str
        The type of the copies, such as "MAIN_ROAD".
    database : str, optional
        By default, the one that was read.

    Raises
    ------
    InputError
        If that type holds any relationship that graphspine did not write, or if the relationships
        that were read have changed since.
    GraphspineError
        If the server cannot be reached, or refuses. The next write mends an unfinished one.

    Notes
    -----
    Cost: a transaction for each 10,000 relationships, and two passes over those that were read.

    References
    ----------
    Kalavri, Simas and Logothetis (2016).

    Examples
    --------
    >>> import graphspine as gs
    >>> roads = gs.neo4j.read(driver, "ROAD", weight="km")  # doctest: +SKIP
    >>> gs.neo4j.write(driver, gs.metric_backbone(roads), "MAIN_ROAD")  # doctest: +SKIP
    """
    require_name("relationship", relationship)
    ids = _element_ids(pruned)
    origin = pruned.attributes
    source = str(origin["neo4j_relationship"])
    database = database or origin.get("neo4j_database")
    with session_with(driver, database, "nothing was written") as session:
        require_free(session, source, relationship)
        _require_unchanged(session, pruned, "nothing was written")

    unfinished = f"the backbone {relationship!r} is unfinished"
    with session_with(driver, database, f"{unfinished} until it is written again") as session:
        _delete_ours(session, relationship)
        mark = {mark_name(relationship): [len(ids), secrets.randbits(31)]}
        for start in range(0, len(ids), _BATCH):
            # Only the last batch makes the backbone whole, so this is the moment to look again.
            if start > 0 and start + _BATCH >= len(ids):
                _require_unchanged(session, pruned, unfinished)
            batch = ids[start : start + _BATCH].to_pylist()
            session.execute_write(_copy, source, relationship, batch, mark)
        if holdings(session, relationship) != (0, len(ids), True):
            raise GraphspineError(f"something else wrote to that type meanwhile, so {unfinished}")


def require_free(session: Any, source: str, relationship: str) -> None:
    """Refuse to write a backbone of the source under a type that is in the user's use."""
    if relationship == source:
        raise InputError(f"{source!r} is the type that was read; the backbone needs another")
    if theirs := holdings(session, relationship).theirs:
        raise InputError(
            f"the type {relationship!r} has {counted(theirs, 'relationship')} that graphspine did "
            "not write",
            "choose another name",
        )


def _element_ids(pruned: object) -> pa.Array:
    """The ids of the relationships that a network's edges were read from."""
    if not isinstance(pruned, Network):
        raise InputTypeError(
            f"only a Network from gs.neo4j.read can be written, not a {type(pruned).__name__}"
        )
    knows_origin = {"neo4j_relationship", "neo4j_digest"} <= set(pruned.attributes)
    if not knows_origin or "element_id" not in pruned.edges.column_names:
        raise InputError(
            "this network does not know its relationships", "prune one from gs.neo4j.read"
        )
    return pc.unique(pruned.edges["element_id"])


def _require_unchanged(session: Any, pruned: Network, outcome: str) -> None:
    """Neo4j reuses the ids of deleted elements, and any change may alter the backbone."""
    origin = pruned.attributes
    source, weight = str(origin["neo4j_relationship"]), origin.get("neo4j_weight")
    scan = Scan(session, source, None if weight is None else str(weight))
    collections.deque(scan, maxlen=0)  # Only the digest is wanted.
    if scan.digest != origin["neo4j_digest"]:
        raise InputError(
            f"the {source!r} relationships have changed since they were read, or this is another "
            f"database, so {outcome}; read and prune them again"
        )


def _delete_ours(session: Any, relationship: str) -> None:
    query = f"""
        MATCH ()-[r:{escaped(relationship)}]->() WHERE r[$mark] IS NOT NULL
        WITH r LIMIT $batch DELETE r RETURN count(*)
    """

    def delete_batch(transaction: Any) -> int:
        return int(transaction.run(query, mark=mark_name(relationship), batch=_BATCH).value()[0])

    while session.execute_write(delete_batch):
        continue


def _copy(
    transaction: Any, source: str, relationship: str, ids: list[str], mark: dict[str, list[int]]
) -> None:
    query = f"""
        UNWIND $ids AS id
        MATCH (a)-[r:{escaped(source)}]->(b) WHERE elementId(r) = id
        CREATE (a)-[copy:{escaped(relationship)}]->(b)
        SET copy = properties(r), copy += $mark
        RETURN count(*)
    """
    if transaction.run(query, ids=ids, mark=mark).value()[0] != len(ids):
        raise InputError(
            f"some of the network's edges are no {source!r} relationships now, so the backbone "
            f"{relationship!r} is unfinished; read and prune them again"
        )
