"""Progress of long work: a tqdm bar, or the caller's own function."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

Progress = bool | Callable[[float], object] | None

# Unless it was asked for, a bar appears only once a job has taken this long.
_QUIET_SECONDS = 0.5


class Reporter:
    """Shows the finished fraction of one job as `progress=` asks."""

    def __init__(self, progress: Progress, title: str) -> None:
        self._progress = progress
        self._title = title
        self._start = time.monotonic()
        self._bar: Any = None

    def update(self, fraction: float) -> None:
        """Show that this much of the job, from 0 to 1, is done."""
        if callable(self._progress):
            self._progress(fraction)
            return
        if self._bar is None and self._wants_bar(fraction):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # without ipywidgets, tqdm falls back to text
                from tqdm.auto import tqdm
            self._bar = tqdm(
                total=1.0,
                desc=self._title,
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
