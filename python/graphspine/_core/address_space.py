"""Checks of the address space, which have to be made before Go is called.

Go measures the free memory for everything else. But its runtime ends the process when it
cannot get address space, so under `ulimit -v` or `ulimit -d` Python has to look first.
"""

from __future__ import annotations

import contextlib
import ctypes
import gc
import os
import re
import sys
from pathlib import Path

from ..errors import LimitError

if sys.platform == "linux":
    import resource

_MEGABYTE = 2**20
_THREAD_STACK = 8 * _MEGABYTE
# One more block of Go's heap, and a few threads.
_BYTES_TO_RUN = 96 * _MEGABYTE
# What loading the extension takes, by the line of /proc/self/status that counts it. Go
# reserves most of it for its tables, and never touches it.
_BYTES_TO_LOAD = {"VmSize": 1400 * _MEGABYTE, "VmData": 160 * _MEGABYTE}
_COMMANDS = {"VmSize": "ulimit -v", "VmData": "ulimit -d"}
_M_ARENA_MAX = -8  # from glibc's malloc.h


def _limits() -> dict[str, int]:
    """The limits on address space that are set, in bytes."""
    if sys.platform != "linux":
        return {}
    limits = {}
    for kind, which in (("VmSize", resource.RLIMIT_AS), ("VmData", resource.RLIMIT_DATA)):
        if (limit := resource.getrlimit(which)[0]) != resource.RLIM_INFINITY:
            limits[kind] = limit
    return limits


def require_address_space(*, loading: bool) -> None:
    """Refuse to load Go, or to call it, if it could run out of address space at once."""
    for kind, limit in _limits().items():
        if not loading:
            _require(kind, limit, _BYTES_TO_RUN, "run")
            continue
        stacks = _THREAD_STACK * (os.cpu_count() or 1)
        _require(kind, limit, _BYTES_TO_RUN + _BYTES_TO_LOAD[kind] + stacks, "start")
        # Otherwise glibc reserves 64 MB for each new thread, at moments that no check sees.
        with contextlib.suppress(AttributeError):
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def require_room_for_scipy() -> None:
    """Refuse to load SciPy's linear algebra, which interrupts the process if it lacks room."""
    if "scipy.linalg" not in sys.modules:
        for kind, limit in _limits().items():
            threads = len(os.sched_getaffinity(0))
            _require(kind, limit, _BYTES_TO_RUN + (120 + 40 * threads) * _MEGABYTE, "load SciPy")


def _used(kind: str) -> int:
    kilobytes = re.search(rf"{kind}:\s*(\d+)", Path("/proc/self/status").read_text())
    return 1024 * int(kilobytes[1] if kilobytes else 0)


def _require(kind: str, limit: int, needed: int, purpose: str) -> None:
    if limit - _used(kind) < needed:
        gc.collect()  # a figure or a graph that is no longer in use may hold what is missing
    if (left := limit - _used(kind)) < needed:
        raise LimitError(
            f"graphspine needs {needed // _MEGABYTE:,} MB of address space to {purpose}, and "
            f"`{_COMMANDS[kind]}` leaves {max(left, 0) // _MEGABYTE:,} MB",
            "raise that limit, or free some memory",
        )
