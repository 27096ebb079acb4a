"""The one way into Go: run an operation on Arrow batches and wait for its result."""

from __future__ import annotations

import ctypes
import importlib
import itertools
import json
import os
import weakref
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ._memory import require_address_space
from ._progress import Progress, Reporter
from .errors import ClusterError, GraphspineError, InputError, LimitError

MAX_SIZE = 2**31 - 1

Indices = NDArray[np.int32]
Floats = NDArray[np.float64]

_ARRAY_BYTES, _SLOT_BYTES, _SLOTS = 80, 152, 8  # struct ArrowArray; with struct ArrowSchema
_Block = ctypes.c_int64 * (_SLOT_BYTES * _SLOTS // 8)
_POLL_MILLISECONDS = 25
_SMALL_BYTES = 2**22  # not worth asking about

_ids = itertools.count(1)
_native: Any = None
_forked = False


def _note_fork() -> None:
    global _forked
    _forked = _native is not None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


def native() -> Any:
    """The extension. It loads on first use, so a process may fork until then."""
    global _native
    if _forked:
        raise GraphspineError(
            "graphspine cannot run in a process that was forked after its first use, because Go's "
            "threads do not survive a fork. Start processes with "
            'multiprocessing.get_context("spawn"), or use threads: calls release the GIL.'
        )
    require_address_space(loading=_native is None)
    if _native is None:
        _native = importlib.import_module("graphspine._native.facade")
    return _native


class Handle:
    """Names something that Go keeps between calls, for as long as this object lives."""

    def __init__(self) -> None:
        self.id = next(_ids)
        weakref.finalize(self, _release, self.id).atexit = False


def _release(handle: int) -> None:
    if _native is not None and not _forked:
        _native.Release(handle)


def check_size(nodes: int, edges: int) -> None:
    """Refuse a graph that 32-bit numbers cannot address."""
    if max(nodes, edges) > MAX_SIZE:
        raise LimitError(f"{nodes:,} nodes and {edges:,} edges: the limit is {MAX_SIZE:,} of each")


def require_memory(what: str, size: float) -> None:
    """Refuse work that is about to take this many more bytes in Python, if they do not fit."""
    if size >= _SMALL_BYTES and (refusal := native().Reserve(what, float(size))):
        raise LimitError(refusal)


def batch(**columns: NDArray[Any]) -> pa.RecordBatch:
    """Numeric arrays as one batch, without a copy where they are contiguous."""
    arrays = [
        pa.Array.from_buffers(
            pa.from_numpy_dtype(values.dtype),
            len(values),
            [None, pa.py_buffer(np.ascontiguousarray(values))],
        )
        for values in columns.values()
    ]
    return pa.RecordBatch.from_arrays(arrays, names=list(columns))


class Result(NamedTuple):
    """What an operation returns."""

    report: Any
    batches: list[pa.RecordBatch]

    def column(self, name: str) -> NDArray[Any]:
        """A numeric column of the first batch."""
        values: NDArray[Any] = self.batches[0].column(name).to_numpy()
        return values


def run(
    operation: str,
    params: Mapping[str, object],
    batches: Sequence[pa.RecordBatch] = (),
    *,
    threads: int | None = None,
    progress: Progress = False,
    place: Callable[[int], str] = "row {}".format,
    failed: Callable[[Any], object] = lambda report: None,
    brief: bool = False,
) -> Result:
    """Run an operation of the Go facade.

    `place` describes an edge that Go rejects, and `failed` sees the report of a failed job.
    A `brief` job runs on this thread, and cannot be interrupted.
    """
    go = native()
    # JSON has no infinity, so floats travel as text.
    text = json.dumps({k: str(v) if isinstance(v, float) else v for k, v in params.items()})
    block = _Block()
    address = ctypes.addressof(block)
    slots = range(address, address + _SLOTS * _SLOT_BYTES, _SLOT_BYTES)
    job, reporter = next(_ids), Reporter(progress, operation)
    try:
        for index, given in enumerate(batches):
            given._export_to_c(slots[index], slots[index] + _ARRAY_BYTES)
        go.Start(job, operation, text, threads or 0, address, len(batches), brief)
        while not brief and (fraction := go.Wait(job, _POLL_MILLISECONDS)) >= 0:
            reporter.update(fraction)
        outcome = json.loads(go.Finish(job, address, _SLOTS))
        results = [
            pa.RecordBatch._import_from_c(slot, slot + _ARRAY_BYTES)
            for slot in slots[: outcome["batches"]]
        ]
        if "error" not in outcome:
            reporter.update(1.0)
            return Result(outcome["report"], results)
    except BaseException:
        go.Cancel(job)
        raise
    finally:
        reporter.close()
    failed(outcome["report"])
    kinds = {"input": InputError, "limit": LimitError, "cluster": ClusterError}
    kind = kinds.get(outcome["kind"], GraphspineError)
    where = f"{place(outcome['edge'])}: " if outcome["edge"] >= 0 else ""
    raise kind(where + outcome["error"])


@dataclass(frozen=True)
class Edges:
    """A graph as the kernels see it: no labels and no attributes."""

    nodes: int
    source: Indices
    target: Indices
    weight: Floats
    directed: bool

    def __post_init__(self) -> None:
        check_size(self.nodes, len(self.source))

    def __len__(self) -> int:
        return len(self.source)

    @classmethod
    def from_result(cls, result: Result, nodes: int, directed: bool) -> Edges:
        source, target, weight = (result.column(name) for name in ("source", "target", "weight"))
        return cls(nodes, source, target, weight, directed)

    def run(
        self, operation: str, params: Mapping[str, object], *more: pa.RecordBatch, **how: Any
    ) -> Result:
        """Run an operation on this graph."""
        edges = batch(source=self.source, target=self.target, weight=self.weight)
        shape = {"nodes": self.nodes, "directed": self.directed}
        return run(operation, {**shape, **params}, [edges, *more], **how)
