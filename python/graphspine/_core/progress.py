"""Progress of long work: a tqdm bar, or the caller's own function."""

from __future__ import annotations

import importlib.util
import sys
import time
from collections.abc import Callable
from typing import Any, Self

Progress = bool | Callable[[float], object] | None

# Unless it was asked for, a bar appears only once a job has taken this long.
_QUIET_SECONDS = 0.5


class SharedCallback:
    """The caller's function, for work that may have to read a file or number labels first.

    Such steps fill the start of its scale, and the work itself fills what they leave.
    """

    def __init__(self, function: Callable[[float], object]) -> None:
        self._function = function
        self._filled = 0.0

    def __call__(self, fraction: float) -> None:
        """Report that this much of the work itself is done."""
        self._function(1.0 if fraction == 1 else self._filled + (1 - self._filled) * fraction)

    def preliminary(self) -> Callable[[float], None]:
        """Return the callback of a first step, which may fill half of what is left."""
        start = self._filled

        def report(fraction: float) -> None:
            if 0 < fraction < 1:  # so a step that ends at once takes none of the scale
                self._filled = start + (1 - start) * fraction / 2
                self._function(self._filled)

        return report


def preliminary(progress: Progress) -> Progress:
    """Return the progress of a step before the work. It gets a bar only if it takes long."""
    if isinstance(progress, SharedCallback):
        return progress.preliminary()
    return False if progress is False else None


def _bar_class() -> Any:
    """tqdm's widget in a notebook that can show it, and otherwise its text."""
    has_widgets = "ipykernel" in sys.modules and importlib.util.find_spec("ipywidgets")
    return importlib.import_module("tqdm.auto" if has_widgets else "tqdm").tqdm


class Reporter:
    """Shows the finished fraction of one job as `progress=` asks.

    As a context, it reports the whole when its block succeeds, and closes in any case.
    """

    def __init__(self, progress: Progress, title: str) -> None:
        self._progress = progress
        self._title = title
        self._start = time.monotonic()
        self._bar: Any = None
        self._fraction = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        try:
            if error is None:
                self.update(1.0)
        finally:
            self.close()

    def between(self, start: float, end: float) -> Progress:
        """Return the progress of a part of the job, which covers this range of its scale."""
        if self._progress is False:
            return False
        return lambda fraction: self.update(start + (end - start) * fraction)

    def update(self, fraction: float) -> None:
        """Show that this much of the job, from 0 to 1, is done. What is shown never falls."""
        fraction = self._fraction = max(fraction, self._fraction)
        if callable(self._progress):
            self._progress(fraction)
            return
        if self._bar is None and self._wants_bar(fraction):
            self._bar = _bar_class()(
                total=1.0,
                desc=self._title,
                miniters=0,  # so that the clock runs on while the fraction stands still
                leave=self._progress is True,
                bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
            )
        if self._bar is not None:
            self._bar.update(fraction - self._bar.n)

    def close(self) -> None:
        """End the bar, if there is one."""
        if self._bar is not None:
            self._bar.close()

    def _wants_bar(self, fraction: float) -> bool:
        if self._progress is not None:
            return bool(self._progress)
        if fraction == 1 or time.monotonic() - self._start < _QUIET_SECONDS:
            return False
        return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
