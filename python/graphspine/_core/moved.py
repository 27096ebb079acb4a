"""Names that released pickles refer to, in modules that are no longer there."""

from __future__ import annotations

import importlib
import sys
import types
from typing import Any

# For each former module, the module that has taken its place and the names that a pickle can hold.
_MOVED = {
    "_cooccurrence": ("documents", ["cooccurrence"]),
    "_drawing": ("drawing.maps", ["draw"]),
    "_fidelity": ("evaluation", ["Fidelity", "fidelity"]),
    "_figure": ("drawing.figure", ["Map"]),
    "_inputs": ("conversion", ["as_network"]),
    "_layout": ("drawing.layouts", ["layout"]),
    "_rows": ("_graph.rows", ["Rows"]),
}


class _FormerModule(types.ModuleType):
    """Stands in for a former module, and imports its successor only when a name is asked for."""

    def __getattr__(self, name: str) -> Any:
        successor, names = _MOVED[self.__name__.removeprefix("graphspine.")]
        if name not in names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"graphspine.{successor}"), name)


def register_former_modules() -> None:
    """Let `pickle` import the former modules."""
    for former in _MOVED:
        name = f"graphspine.{former}"
        sys.modules[name] = _FormerModule(name)
