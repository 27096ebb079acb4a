"""The values of the keyword options that the public functions share, checked in one place."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Mapping
from typing import Any, Literal, get_args

import numpy as np

from ..errors import InputTypeError
from .checks import as_integer, as_number, require_one_of
from .limits import MAX_SIZE
from .progress import Progress, SharedCallback

Transform = Literal[
    "inverse", "inverse_minus_one", "reflect", "neglog", "correlation", "abs_correlation"
]
Similarity = bool | Transform | None
Zeros = Literal["link", "missing"] | None

SIMILARITIES: tuple[str, ...] = get_args(Transform)


@dataclasses.dataclass
class Options:
    """The shared options with their defaults. `_arguments.descriptions` says what they mean."""

    weight: Hashable | None = "weight"
    similarity: Similarity = None
    directed: bool | None = None
    method: str = "auto"
    rtol: float = 1e-12
    threads: int | None = None
    progress: Progress = None
    source: Hashable = "source"
    target: Hashable = "target"
    zeros: Zeros = None
    # These two are not the caller's. A function sets the first if only the order of the weights
    # matters to its answer. That order is then kept exactly, even where floats would merge two.
    ordinal: bool = False
    expects_strengths: bool = False  # if `similarity` is not given

    @classmethod
    def of(cls, given: Mapping[str, Any], *, ordinal: bool = False) -> Options:
        """Check the `**options` of a public function.

        They are passed as one mapping. Given `Options(**options)`, an editor would follow the call
        and offer every field above as an option of that function.
        """
        return cls(**given, ordinal=ordinal)

    @classmethod
    def for_pruning(cls, given: Mapping[str, Any], r: float, method: str = "auto") -> Options:
        """`of` for judging edges at this r. At infinity, only the order of the weights matters."""
        return cls(**given, method=method, ordinal=as_number("r", r) == math.inf)

    def __post_init__(self) -> None:
        if self.similarity is not None and not isinstance(self.similarity, bool | np.bool_):
            require_one_of("similarity", self.similarity, (None, True, False, *SIMILARITIES))
        if self.directed is not None:
            require_one_of("directed", self.directed, (None, True, False))
            self.directed = bool(self.directed)
        if self.zeros is not None:
            require_one_of("zeros", self.zeros, (None, "link", "missing"))
        if self.threads is not None:
            self.threads = min(as_integer("threads", self.threads), MAX_SIZE)
        self.rtol = as_number("rtol", self.rtol)
        if not isinstance(self.method, str) or not self.method:
            raise InputTypeError(f"method must be a name such as 'auto', not {self.method!r}")
        if not (isinstance(self.progress, bool | None) or callable(self.progress)):
            raise InputTypeError(
                f"progress must be None, True, False or a function, not {self.progress!r}"
            )
        if callable(self.progress) and not isinstance(self.progress, SharedCallback):
            self.progress = SharedCallback(self.progress)

    @property
    def expected_transform(self) -> str:
        """How cells are judged as they are read, before the meaning can be settled."""
        if isinstance(self.similarity, str):
            return self.similarity
        is_strength = self.expects_strengths if self.similarity is None else self.similarity
        return "inverse" if is_strength else ""

    @property
    def run_arguments(self) -> dict[str, Any]:
        """`threads` and `progress`, to pass on as keyword arguments."""
        return {"threads": self.threads, "progress": self.progress}

    def pruning_params(self, r: float, q: int | None) -> dict[str, object]:
        """Return the parameters of PFNET(r, q) as Go takes them."""
        return {
            "r": as_number("r", r),
            "q": most_links(q),
            "rtol": self.rtol,
            "method": self.method,
        }


def most_links(q: float | None) -> int:
    """Return the argument `q` as Go takes it, with 0 for any number of links."""
    is_unlimited = q is None or (isinstance(q, float) and q == math.inf)
    return 0 if is_unlimited else min(as_integer("q", q), MAX_SIZE)
