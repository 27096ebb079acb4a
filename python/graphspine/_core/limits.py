"""Refusing work that is too large for 32-bit numbers, or for the free memory."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from ..errors import GraphspineError, LimitError, amended
from .extension import native

# The most nodes, and the most edges, that a graph can have.
MAX_SIZE = 2**31 - 1

# Measuring the free memory takes longer than an allocation smaller than this.
_SMALL_BYTES = 2**22

# What Arrow, the loader and Python say when they cannot get memory.
_SIGNS_OF_EXHAUSTION = (
    "Failed to launch worker thread",
    "failed to map segment",
    "can't start new thread",
)


def check_size(nodes: int, edges: int) -> None:
    """Refuse a graph that 32-bit numbers cannot address."""
    if max(nodes, edges) > MAX_SIZE:
        raise LimitError(f"{nodes:,} nodes and {edges:,} edges: the limit is {MAX_SIZE:,} of each")


def require_memory(what: str, size: float) -> None:
    """Refuse work that is about to take `size` more bytes in Python, if they do not fit."""
    if size >= _SMALL_BYTES and (refusal := native().Reserve(what, float(size))):
        raise LimitError(refusal)


def require_room_for_edges(
    what: str, nodes: int, edges: int, bytes_each: int, *remedies: str
) -> None:
    """Refuse to make a graph that is too large in either way, and say what to do instead."""
    try:
        check_size(nodes, edges)
        require_memory(what, bytes_each * edges)
    except LimitError as error:
        raise amended(error, *remedies) from None


def is_exhaustion(error: Exception) -> bool:
    """Whether an error of Python, NumPy or Arrow means that the memory ran out."""
    message = str(error)
    return isinstance(error, MemoryError) or any(sign in message for sign in _SIGNS_OF_EXHAUSTION)


@contextlib.contextmanager
def memory_errors_as_limits() -> Iterator[None]:
    """Report a failed allocation outside Go as a `LimitError`."""
    try:
        yield
    except Exception as error:
        raise_if_exhaustion(error)
        raise


def raise_if_exhaustion(error: Exception) -> None:
    """Raise a `LimitError` in place of another library's report that the memory ran out."""
    if not isinstance(error, GraphspineError) and is_exhaustion(error):
        cause = f" ({error})" if str(error) else ""
        raise LimitError(
            f"the memory ran out{cause}", "free some, raise the limit on it, or ask for less"
        ) from None
