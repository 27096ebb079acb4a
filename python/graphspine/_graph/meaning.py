"""What weights mean: the one value that says so, and the one function that settles it."""

from __future__ import annotations

import dataclasses
from typing import Literal

from .._core.options import Similarity
from .._messages import Message, Phrase
from ..errors import warn

# How some work takes weights whose meaning is not known. "strengths" refuses distances, while
# "either" turns them into strengths. "nothing" is for work that the meaning hardly bears on.
Needs = Literal["distances", "strengths", "either", "nothing"]

Evidence = Literal[
    "",
    # These settle the meaning.
    "said",  # in this call
    "noted",  # graphspine made the weights, or an earlier call was told
    "assumed",  # the default of this call
    # These only suggest it.
    "name",
    "diagonal",
    "changed",  # a note that the present weights neither bear out nor refute
    "copy",  # the note of another object with the same weights
    "stored",  # a note in files that only a cluster's workers read
]


@dataclasses.dataclass(frozen=True)
class Meaning:
    """What some weights are, and how that is known. Pickles of a `Network` name this class.

    Attributes
    ----------
    similarity
        The transform of similarities, False for distances, or None if it is unknown.
    evidence
        What that rests on.
    column
        What the weights were called where they came from, if not just "weight".
    """

    similarity: str | Literal[False] | None = None
    evidence: Evidence = ""
    column: str | None = None

    @property
    def transform(self) -> str:
        """The transform by the name that Go knows; empty for distances."""
        return self.similarity or ""

    @property
    def is_settled(self) -> bool:
        """Whether it is more than a suggestion."""
        return self.evidence in ("said", "noted", "assumed")

    @property
    def are_distances(self) -> bool:
        """Whether the weights count as distances even where strengths are the default."""
        return self.similarity is False and (self.is_settled or self.evidence == "name")

    def handed_on(self) -> Meaning:
        """What a result keeps of it. That distances were assumed is no knowledge of them."""
        if self.evidence == "assumed" and not self.similarity:
            return Meaning(column=self.column)
        return Meaning(self.similarity, "noted", self.column) if self.is_settled else self

    def reason(self) -> str:
        """The evidence, as the start of a sentence."""
        kind = "similarities" if self.similarity else "distances"
        extreme = "greatest" if self.similarity else "0"
        return {
            "name": f"The weights are named {self.column!r}, which suggests {kind}",
            "diagonal": f"The weights are {extreme} on the diagonal, as {kind} are",
            "changed": f"The weights were {kind} before this graph was changed",
            "copy": f"The weights equal those of a result that held {kind}",
            "stored": f"The weights were known to be {kind} when the files were written",
        }.get(self.evidence, f"The weights are known to be {kind}")


UNKNOWN = Meaning()
DISTANCES = Meaning(False, "noted")
STRENGTHS = Meaning("inverse", "noted")


def settle(said: Similarity, found: Meaning, needs: Needs) -> Meaning:
    """Decide how a call takes a graph's weights, from what it was told and what the graph shows.

    What is said comes first, then what is known. Otherwise the default of the work holds, with a
    warning if the evidence is against it.
    """
    if said is not None:
        similarity = said if isinstance(said, str) else "inverse" if said else False
        return Meaning(similarity, "said", found.column)
    if found.is_settled or found.are_distances:
        return found
    as_strengths = needs in ("strengths", "either")
    if (
        needs != "nothing"
        and found.similarity is not None
        and bool(found.similarity) != as_strengths
    ):
        warn(_warning_against_default(found))
    return Meaning("inverse" if as_strengths else False, "assumed", found.column)


def _warning_against_default(found: Meaning) -> Message:
    if found.similarity:
        wrong = "distances, so the weakest links count as the closest"
    else:
        wrong = "strengths, so the longest links bind the most"
    transform = True if found.similarity in ("inverse", False) else found.similarity
    return Message.of(
        f"{found.reason()}, but they are taken as {wrong}.",
        Phrase("if larger means closer, {pass} {similarity}", similarity=transform),
        "if they are distances, {pass} {similarity=False}",
    )


def called(name: object) -> Meaning:
    """The meaning of weights of which only the name is known."""
    return UNKNOWN if name in (None, "weight") else Meaning(column=str(name))


def as_first_stored(transform: str | None, name: str | None) -> Meaning:
    """The meaning in a pickle or a Parquet file that has a transform and a name, but no note."""
    return Meaning(transform, "noted", called(name).column) if transform else called(name)
