"""Waiting for something that another thread or process is certain to do."""

import time

_PATIENCE_SECONDS = 60


def wait_until(condition):
    """Return the condition's first true value. It fails only if that takes absurdly long."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "what was waited for never happened"
        time.sleep(0.01)
    return value
