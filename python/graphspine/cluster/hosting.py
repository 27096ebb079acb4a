"""A Go worker inside each Dask worker."""

from __future__ import annotations

import contextlib
import functools
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import ClusterError, GraphspineError, InputTypeError
from .processes import Process

try:
    import distributed
except ImportError:
    raise GraphspineError(
        "from_dask needs Dask: install graphspine with the extra [dask]"
    ) from None

ANSWER_SECONDS = 8


class Host(distributed.WorkerPlugin):  # type: ignore[misc]
    """Dask sets this up in every worker, also in one that joins or restarts later."""

    def __init__(self, token: str, flags: Mapping[str, object]) -> None:
        self.token, self.flags = token, flags

    def setup(self, worker: Any) -> None:
        self.scratch = tempfile.mkdtemp(prefix="graphspine-", dir=worker.local_directory)
        memory = worker.memory_manager.memory_limit
        host = worker.ip if worker.address.startswith(("tcp", "tls")) else "127.0.0.1"
        own = {"threads": worker.state.nthreads, "memory": memory // 2 if memory else None}
        self._start = functools.partial(
            Process, host, self.token, scratch=self.scratch, **own, **self.flags
        )
        self._process = self._start()

    def address(self, lost: list[str]) -> str:
        """Return the Go worker's address. One that has died or frozen is replaced first."""
        if not self._process.running or self._process.address() in lost:
            self._process.stop()
            self._process = self._start()
        return self._process.address()

    def teardown(self, worker: Any) -> None:
        if hasattr(self, "_process"):  # Dask also tears down a plugin whose setup failed.
            self._process.stop()
        shutil.rmtree(self.scratch, ignore_errors=True)


def _address(name: str, lost: list[str], dask_worker: Any) -> str:
    return str(dask_worker.plugins[name].address(lost))


class Hosted:
    """The client's handle on the Go workers that `Host` runs inside Dask's workers."""

    def __init__(self, client: Any, flags: Mapping[str, object]) -> None:
        if not isinstance(client, distributed.Client):
            raise InputTypeError(f"from_dask takes a distributed.Client, not {client!r}")
        self.client, self.token = client, secrets.token_urlsafe(32)
        self.name = f"graphspine-{secrets.token_hex(8)}"
        self.failures: dict[str, BaseException] = {}  # of the last call, by Dask worker
        try:
            client.register_plugin(Host(self.token, flags), name=self.name)
        except BaseException:
            # The scheduler keeps a plugin that failed, and would set it up in every later worker.
            with contextlib.suppress(Exception):
                self.stop()
            raise

    def everywhere(self, function: Any, *arguments: object) -> dict[str, Any]:
        """Call a function in each Dask worker, passing over those that do not answer in time."""
        import asyncio

        async def call_one(worker: str) -> Any:
            call = self.client.run(
                function, self.name, *arguments, workers=[worker], asynchronous=True
            )
            return (await asyncio.wait_for(call, ANSWER_SECONDS))[worker]

        async def call_all(workers: list[str]) -> list[Any]:
            return await asyncio.gather(*map(call_one, workers), return_exceptions=True)

        workers = sorted(self.client.nthreads())  # scheduler_info() would list only five
        answers = dict(zip(workers, self.client.sync(call_all, workers), strict=True))
        self.failures = {w: a for w, a in answers.items() if isinstance(a, BaseException)}
        return {w: answer for w, answer in answers.items() if w not in self.failures}

    def addresses(self, lost: Iterable[str] = ()) -> list[str]:
        """Return the addresses of the Go workers that are there now."""
        addresses = list(self.everywhere(_address, list(lost)).values())
        if not addresses:
            causes = "; ".join(f"{worker}: {error!r}" for worker, error in self.failures.items())
            raise ClusterError(
                f"no Dask worker runs a graphspine worker ({causes or 'there are no workers yet'})"
            )
        return addresses

    def stop(self) -> None:
        """End the Go workers, unless Dask has gone already."""
        if self.client.status != "running":
            return
        # Only the private form can be given a time limit, for the case of a frozen Dask worker.
        if unregister := getattr(self.client, "_unregister_worker_plugin", None):
            self.client.sync(unregister, self.name, callback_timeout=4 * ANSWER_SECONDS)
        else:
            self.client.unregister_worker_plugin(self.name)
