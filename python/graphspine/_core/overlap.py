"""Keeping Go busy while Python fetches its next input, and stores its last result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

Made = TypeVar("Made")


def one_ahead(work: Callable[..., Made], inputs: Iterable[tuple[Any, ...]]) -> Iterator[Made]:
    """As `itertools.starmap`, but the work is done on another thread, one input ahead."""
    with ThreadPoolExecutor(1) as thread:
        before: Future[Made] | None = None
        for each in inputs:
            started = thread.submit(work, *each)
            if before is not None:
                yield before.result()
            before = started
        if before is not None:
            yield before.result()
