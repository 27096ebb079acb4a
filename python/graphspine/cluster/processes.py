"""Worker processes that belong to this one."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import weakref
from pathlib import Path

from ..errors import ClusterError

_START_SECONDS = 60
# Ctrl-C is for the job, so a worker must be outside the group of processes that gets it.
_OWN_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)  # only Windows has the flag


class Process:
    """A worker that ends with this object, or with this process."""

    def __init__(self, host: str, token: str, **flags: object) -> None:
        # The worker binds port 0 itself: reserving a port first would be a race.
        command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("serve.py"))]
        command += ["--attached", "--listen", f"[{host}]:0" if ":" in host else f"{host}:0"]
        command += [f"--{k.replace('_', '-')}={v}" for k, v in flags.items() if v is not None]
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "GRAPHSPINE_TOKEN": token},
            start_new_session=not _OWN_GROUP,
            creationflags=_OWN_GROUP,
            text=True,
        )
        self.stop = weakref.finalize(self, _stop, self._process, os.getpid())
        self._address = ""

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def address(self) -> str:
        """Wait until the worker listens."""
        output = self._process.stdout
        if not self._address and output and not output.closed:
            # Windows cannot wait on a pipe for a limited time. Ending the worker ends the read.
            watchdog = threading.Timer(_START_SECONDS, self._process.kill)
            watchdog.daemon = True
            watchdog.start()
            try:
                self._address = output.readline().rpartition(" ")[2].strip()
            finally:
                watchdog.cancel()
        if not self._address:
            self.stop()
            raise ClusterError(f"the worker with pid {self._process.pid} did not start")
        return self._address


def _stop(process: subprocess.Popen[str], owner: int) -> None:
    if os.getpid() == owner:  # not in a fork
        with process:
            process.kill()
