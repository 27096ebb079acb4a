"""Saving a figure with text that can be searched and edited.

Matplotlib does that only under settings that hold for the whole process, and so for other threads
too. A copy of its backend for each format sees those settings, and nothing else does.
"""

from __future__ import annotations

import collections
import importlib.util
import os
import sys
import threading
from pathlib import Path
from typing import Any

from .library import matplotlib

_REAL_TEXT = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}
_BACKENDS = {"svg": "svg", "svgz": "svg", "pdf": "pdf", "ps": "ps", "eps": "ps"}
_loading = threading.Lock()


class _MatplotlibWithRealText:
    def __init__(self) -> None:
        self.rcParams = collections.ChainMap(_REAL_TEXT, matplotlib.rcParams)

    def __getattr__(self, name: str) -> Any:
        return getattr(matplotlib, name)


def _backend(kind: str) -> str:
    """Load a backend again under another name, and return what `savefig` calls it."""
    original = importlib.import_module(f"matplotlib.backends.backend_{kind}")
    # Matplotlib passes other options to a backend that is not in its own package.
    name = f"{original.__name__}_with_real_text"
    with _loading:
        if name not in sys.modules:
            spec: Any = importlib.util.spec_from_file_location(name, original.__file__)
            copy: Any = importlib.util.module_from_spec(spec)
            sys.modules[name] = copy
            spec.loader.exec_module(copy)
            copy.mpl = _MatplotlibWithRealText()
    return f"module://{name}"


def with_real_text(file: Any, options: dict[str, Any]) -> dict[str, Any]:
    """Return the options of `Figure.savefig` for a file, with the backend for its format."""
    suffix = Path(file).suffix[1:] if isinstance(file, str | os.PathLike) else ""
    format = options.get("format") or suffix or matplotlib.rcParams["savefig.format"]
    kind = _BACKENDS.get(format.lower())
    return options if kind is None else {"backend": _backend(kind), **options}
