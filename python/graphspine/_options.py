"""The keyword options that the public functions share, checked in one place."""

from __future__ import annotations

import dataclasses
import functools
import inspect
import math
import numbers
from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar, cast, get_args

import numpy as np

from ._bridge import MAX_SIZE
from ._memory import memory_errors_as_limits
from ._progress import Progress
from .errors import InputError, InputTypeError

if TYPE_CHECKING:
    from .cluster import Cluster

Transform = Literal[
    "inverse", "inverse_minus_one", "reflect", "neglog", "correlation", "abs_correlation"
]
Similarity = bool | Transform | None
Zeros = Literal["link", "missing"] | None

SIMILARITIES: tuple[str, ...] = get_args(Transform)


class GraphOptions(TypedDict, total=False):
    """How to see an object as a graph."""

    weight: Hashable | None
    source: Hashable
    target: Hashable
    directed: bool | None
    zeros: Zeros


class RunOptions(TypedDict, total=False):
    """How to run."""

    threads: int | None
    progress: Progress


class WorkOptions(GraphOptions, RunOptions, total=False):
    """Both."""


class DistanceOptions(WorkOptions, total=False):
    """Those, and what the weights mean."""

    similarity: Similarity


class RouteOptions(RunOptions, total=False):
    """`DistanceOptions` for a function whose own `source` and `target` are nodes."""

    weight: Hashable | None
    directed: bool | None
    zeros: Zeros
    similarity: Similarity


class PathOptions(DistanceOptions, total=False):
    """`DistanceOptions`, and what counts as shorter."""

    rtol: float


class MethodOptions(PathOptions, total=False):
    """Those, and the algorithm."""

    method: str


class PruneOptions(MethodOptions, total=False):
    """Those, and where to run."""

    cluster: Cluster | None


class ForestOptions(DistanceOptions, total=False):
    """The same without the tolerance."""

    method: str
    cluster: Cluster | None


@dataclasses.dataclass
class Options:
    """The shared options with their defaults. `graphspine.pathfinder` describes them."""

    weight: Hashable | None = "weight"
    similarity: Similarity = None
    directed: bool | None = None
    method: str = "auto"
    rtol: float = 1e-12
    threads: int | None = None
    progress: Progress = None
    cluster: Cluster | None = None
    source: Hashable = "source"
    target: Hashable = "target"
    zeros: Zeros = None
    # Not an option: set where only the order of the weights matters.
    ordinal: bool = False

    def __post_init__(self) -> None:
        if self.similarity is not None and not isinstance(self.similarity, bool | np.bool_):
            one_of("similarity", self.similarity, (None, True, False, *SIMILARITIES))
        one_of("directed", self.directed, (None, True, False))
        one_of("zeros", self.zeros, (None, "link", "missing"))
        if self.directed is not None:
            self.directed = bool(self.directed)
        if self.threads is not None:
            self.threads = min(whole("threads", self.threads), MAX_SIZE)
        if self.cluster is not None and not hasattr(self.cluster, "last_run"):
            raise InputTypeError(f"cluster must be a gs.Cluster, not {self.cluster!r}")
        self.rtol = real("rtol", self.rtol)
        if not isinstance(self.method, str):
            raise InputTypeError(f"method must be a name such as 'auto', not {self.method!r}")
        if not (isinstance(self.progress, bool | None) or callable(self.progress)):
            raise InputTypeError(
                f"progress must be None, True, False or a function, not {self.progress!r}"
            )

    @property
    def transform(self) -> str:
        """The similarity transform by the name that Go knows."""
        if isinstance(self.similarity, str):
            return self.similarity
        return "inverse" if self.similarity else ""

    @property
    def running(self) -> RunOptions:
        """The options that say how to run, to pass on."""
        return {"threads": self.threads, "progress": self.progress}

    def pruning(self, r: float, q: int | None) -> dict[str, object]:
        """The parameters of PFNET(r, q) as Go takes them."""
        unlimited = q is None or (isinstance(q, float) and q == math.inf)
        return {
            "r": real("r", r),
            "q": 0 if unlimited else min(whole("q", q), MAX_SIZE),
            "rtol": self.rtol,
            "similarity": self.transform,
            "method": self.method,
        }

    def for_exponent(self, r: float) -> Options:
        """Set these options for judging edges at this r. At infinity, weights compare exactly."""
        self.ordinal = real("r", r) == math.inf
        return self


def one_of(name: str, value: object, choices: tuple[object, ...]) -> None:
    """Refuse an option that is none of the choices."""
    if not isinstance(value, Hashable) or value not in choices:
        listed = ", ".join(map(repr, choices[:-1]))
        raise InputError(f"{name} must be {listed} or {choices[-1]!r}, not {value!r}")


def real(name: str, value: Any) -> float:
    """An option as a float."""
    if type(value) is float:  # the usual case, for which the test below is slow
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputTypeError(f"{name} must be a number, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        return math.inf if cast(Any, value) > 0 else -math.inf


def whole(name: str, value: Any, least: int = 1) -> int:
    """An option as an integer."""
    number = real(name, value)
    if not (number >= least and (isinstance(value, int) or number.is_integer())):
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


Function = TypeVar("Function", bound=Callable[..., Any])


def takes(group: Any) -> Callable[[Function], Function]:
    """Spell out `**options` in a function's signature, and refuse any others.

    The function also reports a failed allocation as a `LimitError`.
    """
    names: Mapping[str, object] = group.__annotations__

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
        shared = [
            inspect.Parameter(field.name, inspect.Parameter.KEYWORD_ONLY, default=field.default)
            for field in dataclasses.fields(Options)
            if field.name in names
        ]
        known = [parameter.name for parameter in own + shared if parameter.name != "self"]
        called = function.__qualname__.removesuffix(".__init__")

        @functools.wraps(function)
        def checked(*args: Any, **kwargs: Any) -> Any:
            for name in kwargs:
                if name not in known:
                    raise InputTypeError(
                        f"{called}() has no option {name!r}; it takes {', '.join(known)}"
                    )
            with memory_errors_as_limits():
                return function(*args, **kwargs)

        cast(Any, checked).__signature__ = signature.replace(parameters=own + shared)
        return cast(Function, checked)

    return decorate
