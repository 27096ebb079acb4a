"""Loading the Go extension, and naming what it keeps between calls."""

from __future__ import annotations

import importlib
import itertools
import os
import weakref
from typing import Any

from ..errors import GraphspineError
from .address_space import require_address_space

_ids = itertools.count(1)
_native: Any = None
_forked_after_loading = False


def _note_fork() -> None:
    global _forked_after_loading
    _forked_after_loading = _native is not None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


def native() -> Any:
    """Return the extension. It loads on first use, so a process may fork until then."""
    global _native
    if _forked_after_loading:
        raise GraphspineError(
            "graphspine cannot run in a process that was forked after its first use, because Go's "
            "threads do not survive a fork. Start processes with "
            'multiprocessing.get_context("spawn"), or use threads: calls release the GIL.'
        )
    require_address_space(loading=_native is None)
    if _native is None:
        _native = importlib.import_module("graphspine._native.facade")
    return _native


def new_id() -> int:
    """Return a number that no other job or handle of this process has."""
    return next(_ids)


class Handle:
    """Names something that Go keeps between calls, for as long as this object lives."""

    def __init__(self) -> None:
        self.id = new_id()
        weakref.finalize(self, _release, self.id).atexit = False


def _release(handle: int) -> None:
    if _native is not None and not _forked_after_loading:
        _native.Release(handle)
