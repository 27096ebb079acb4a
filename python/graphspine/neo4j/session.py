"""A session with Neo4j, and the queries on one type of relationship."""

from __future__ import annotations

import contextlib
import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..errors import GraphspineError, InputError, InputTypeError


def import_driver() -> Any:
    """Return Neo4j's own package, or say how to get it."""
    try:
        import neo4j
    except ImportError:
        raise GraphspineError("this needs Neo4j's driver: pip install neo4j") from None
    return neo4j


@contextlib.contextmanager
def session_with(driver: Any, database: str | None, outcome: str = "") -> Iterator[Any]:
    """Open a session, in which the driver's errors become `GraphspineError`, with the outcome."""
    neo4j = import_driver()
    if not isinstance(driver, neo4j.Driver):
        kind = type(driver).__name__
        raise InputTypeError(f"the driver must come from neo4j.GraphDatabase.driver; got a {kind}")
    try:
        # Without this, the server remarks on each type or property that does not exist yet.
        with driver.session(database=database, notifications_min_severity="OFF") as session:
            yield session
    except (neo4j.exceptions.Neo4jError, neo4j.exceptions.DriverError) as error:
        cause = getattr(error, "message", None) or error
        raise GraphspineError(f"Neo4j: {cause}{f'; {outcome}' if outcome else ''}") from error


def require_name(what: str, name: object) -> str:
    """Return the name of a type or a property, or refuse something else."""
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"{what} must be a name, not {name!r}")
    return name


def escaped(name: str) -> str:
    """Return a name as Cypher text. A type cannot be a parameter, as all values are."""
    # Cypher expands \\uXXXX even between backticks, so each backslash is written as one of those.
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"


class Node(NamedTuple):
    """A node, and for each relationship that leaves it: its id, its end's id and its weight."""

    element_id: str
    label: Any
    leaving: list[list[Any]]


class Scan:
    """The nodes that have a relationship of one type, as the server streams them.

    After one pass, `digest` stands for the relationships' ids, ends and weights, in any order.
    """

    def __init__(
        self, session: Any, relationship: str, weight: str | None, label: str | None = None
    ) -> None:
        kind = escaped(relationship)
        label_of_a, weight_of_r = "a[$label]" if label else "null", "r[$weight]" if weight else "1"
        # A record for each node is several times as quick to receive as one for each relationship.
        query = f"""
            MATCH (a) WHERE EXISTS {{ (a)-[:{kind}]-() }}
            RETURN elementId(a), {label_of_a},
                [(a)-[r:{kind}]->(b) | [elementId(r), elementId(b), {weight_of_r}]]
        """
        self._records = session.run(query, weight=weight, label=label)
        self._sum = 0

    def __iter__(self) -> Iterator[Node]:
        for record in self._records:
            node = Node(*record)
            text = repr((node.element_id, sorted(node.leaving, key=lambda each: each[0])))
            self._sum += int.from_bytes(hashlib.blake2b(text.encode(), digest_size=16).digest())
            yield node

    @property
    def digest(self) -> str:
        """The digest of what has been passed so far."""
        return f"sum {self._sum:x}"  # The word keeps a file's reader from taking it for a number.


def mark_name(relationship: str) -> str:
    """Return the property that marks a relationship of this type as ours.

    Its value is the number of relationships in the whole backbone, and then a random number that
    tells one write from another. It is named after the type, so that a user's copy of such a
    relationship into another type is not taken for ours.
    """
    return f"graphspine:{relationship}"


class Holdings(NamedTuple):
    """How many relationships of a type are the user's and ours, and whether ours are all there."""

    theirs: int
    ours: int
    is_whole: bool


def holdings(session: Any, relationship: str) -> Holdings:
    """Count the relationships of a type by their marks."""
    query = f"MATCH ()-[r:{escaped(relationship)}]->() RETURN r[$mark], count(*)"
    theirs, writes = 0, []
    for mark, count in session.run(query, mark=mark_name(relationship)).values():
        is_mark = isinstance(mark, list) and [type(each) for each in mark] == [int, int]
        written = min(count, mark[0]) if is_mark else 0  # Any more are the user's copies.
        theirs += count - written
        if written:
            writes.append((written, mark[0]))
    is_whole = len(writes) <= 1 and all(written == total for written, total in writes)
    return Holdings(theirs, sum(written for written, _ in writes), is_whole)
