"""How a map should look, as `draw`, `explore` and their commands are told."""

from __future__ import annotations

import dataclasses
from typing import Any, get_args

import numpy as np

from .._core.checks import as_integer, as_seed, require_one_of
from ..community import check_clustering
from .layouts import LayoutMethod


@dataclasses.dataclass(frozen=True, kw_only=True)
class Look:
    """The arguments that `draw` describes, and those of `communities` for the clusters."""

    size: Any = "degree"
    color: Any = None
    palette: Any = None
    labels: Any = None
    method: LayoutMethod = "auto"
    seed: int = 0
    title: str | None = None
    resolution: float = 1
    within: float | None = None

    def __post_init__(self) -> None:
        require_one_of("the layout", self.method, get_args(LayoutMethod))
        as_seed(self.seed)
        check_clustering(self.resolution, self.within)
        if np.isscalar(self.labels) and not isinstance(self.labels, str | bool | np.bool_):
            as_integer("labels", self.labels, least=0)
