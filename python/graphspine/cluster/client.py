"""`Cluster`: the workers, and the jobs that run on them."""

from __future__ import annotations

import dataclasses
import math
import os
import re
import secrets
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Self

from .._core import bridge
from .._core.checks import as_integer
from .._core.messages import quoted_list
from ..errors import ClusterError, InputError, warn
from .tables import EdgeTable

FilePath = str | os.PathLike[str]


class Worker(NamedTuple):
    """A worker's `HOST:PORT`, and its process id on that host."""

    address: str
    pid: int


@dataclasses.dataclass(frozen=True)
class Run:
    """What a job took. Rounds, messages and bytes are those of the attempt that succeeded.

    Parameters
    ----------
    algorithm : str
        "graphray", "ghs", "partitioned" or "replicated".
    rounds : int
        The rounds of the algorithm.
    messages, bytes : int
        The traffic between workers.
    retries : int
        How often the job ran again after a worker was lost.
    seconds : float
        The time of the whole job.
    phases : dict
        The seconds of each phase, on the worker that was slowest in it.
    peak_memory : dict
        The most bytes that each worker held, by its address.
    processor_seconds : float
        The processor time of the busiest worker, over all its threads. With a machine for each
        worker and one thread each, the job could not take less.
    """

    algorithm: str
    rounds: int
    messages: int
    bytes: int
    retries: int
    seconds: float
    phases: dict[str, float]
    peak_memory: dict[str, int]
    processor_seconds: float = 0.0


class Cluster:
    """Workers that prune a graph together. Pass it to a pruning or forest function as `cluster=`.

    Parameters
    ----------
    addresses : iterable of str
        The `HOST:PORT` of each running `graphspine worker`, as the others can reach it too.
    token : str, optional
        The workers' token. By default, `GRAPHSPINE_TOKEN` from the environment.
    tls_ca : str or path-like, optional
        A PEM file of the authority that signed the workers' certificates. It turns TLS on.
    memory : int, optional
        The bytes that a job may use on each worker, in place of the worker's own budget.

    Attributes
    ----------
    last_run : Run or None
        What the last job took: its algorithm, rounds, messages, bytes, seconds and memory.

    Raises
    ------
    ClusterError
        If a worker does not answer, or refuses the token.

    Notes
    -----
    Cost: PFNET(∞, n−1) and forests take the edges in a few bands of rising weight, each with at
    most ⌈log₂ n⌉ rounds of messages. For a graph that fits on one machine, that machine is quicker.

    References
    ----------
    Arleo, Kwon and Ma (2017); Kalavri, Simas and Logothetis (2016); Gallager, Humblet and Spira
    (1983).

    Examples
    --------
    >>> import graphspine as gs
    >>> with Cluster.local(2) as cluster:
    ...     gs.pathfinder(gs.Network.from_edges("aba", "bcc", [1, 1, 5]), cluster=cluster)
    <Network: 3 nodes, 2 edges, undirected>
    >>> cluster.last_run.algorithm, cluster.last_run.rounds
    ('graphray', 1)
    """

    def __init__(
        self,
        addresses: Iterable[str],
        *,
        token: str | None = None,
        tls_ca: FilePath | None = None,
        memory: int | None = None,
    ) -> None:
        self.last_run: Run | None = None
        self._access = {
            "token": os.environ.get("GRAPHSPINE_TOKEN", "") if token is None else token,
            "tlsca": os.fspath(tls_ca or ""),
            "memory": 0 if memory is None else as_integer("memory", memory),
        }
        if not re.fullmatch("[ -~]*", str(self._access["token"])):
            raise InputError("a token must be printable ASCII")
        self._stop: Callable[[], object] = lambda: None
        self._hosted: Any = None  # the Dask side, if any
        self._is_local = False  # whether the workers share this machine's files
        self._closed = False
        self._without: Mapping[str, bool] = {}  # GHS techniques that a benchmark turns off
        self._connect([addresses] if isinstance(addresses, str) else list(addresses))

    @classmethod
    def local(
        cls, workers: int = 2, *, threads: int | None = None, memory: int | None = None
    ) -> Self:
        """Start worker processes on this machine.

        They may touch the same files as their caller, and end with it at the latest.

        Parameters
        ----------
        workers : int, default 2
            How many to start.
        threads : int, optional
            The threads of each. By default they share the cores.
        memory : int, optional
            The bytes that a job may use on each. By default they share half of the free memory.

        Returns
        -------
        Cluster
            A cluster whose workers end when it is closed.

        Raises
        ------
        ClusterError
            If the workers do not start.
        """
        from .processes import Process

        count, token = as_integer("workers", workers), secrets.token_urlsafe(32)
        each = (
            max(1, (os.cpu_count() or 1) // count)
            if threads is None
            else as_integer("threads", threads)
        )
        processes = [
            Process("127.0.0.1", token, threads=each, data_root=os.sep, sharing=count)
            for _ in range(count)
        ]
        cluster = cls([process.address() for process in processes], token=token, memory=memory)
        cluster._stop = lambda: [process.stop() for process in processes]
        cluster._is_local = True
        return cluster

    @classmethod
    def from_dask(
        cls,
        client: Any,
        *,
        data_root: FilePath | None = None,
        memory: int | None = None,
        tls_cert: FilePath | None = None,
        tls_key: FilePath | None = None,
        tls_ca: FilePath | None = None,
    ) -> Self:
        """Start a worker inside each Dask worker, and in any that joins later.

        Parameters
        ----------
        client : distributed.Client
            The client of the Dask cluster.
        data_root : str or path-like, optional
            The folder whose files the workers may touch. Dask DataFrames need none.
        memory : int, optional
            The bytes that a job may use on each. By default, half of the Dask worker's limit.
        tls_cert, tls_key, tls_ca : str or path-like, optional
            The PEM files for TLS, which must have the same paths on every host.

        Returns
        -------
        Cluster
            A cluster whose workers end when it is closed.

        Raises
        ------
        ClusterError
            If the workers do not start.
        """
        from .hosting import Hosted

        flags = {"data_root": data_root, "tls_cert": tls_cert, "tls_key": tls_key, "tls_ca": tls_ca}
        hosted = Hosted(client, flags)
        try:
            cluster = cls(hosted.addresses(), token=hosted.token, tls_ca=tls_ca, memory=memory)
        except BaseException:
            hosted.stop()
            raise
        cluster._stop, cluster._hosted = hosted.stop, hosted
        return cluster

    @property
    def workers(self) -> list[Worker]:
        """The workers that have not been lost."""
        return [worker for worker in self._workers if worker.address not in self._lost]

    def read_parquet(
        self,
        pattern: FilePath,
        *,
        source: str = "source",
        target: str = "target",
        weight: str | None = "weight",
        directed: bool | None = None,
    ) -> EdgeTable:
        """Refer to Parquet files of edges on the workers.

        Parameters
        ----------
        pattern : str or path-like
            A file, a folder or a glob. Workers may share the files, or each have some.
        source, target : str
            The columns of the ends, which hold integers, text or bytes, or categories of those.
        weight : str or None, default "weight"
            The column of the weights. None gives every edge weight 1.
        directed : bool, optional
            Whether an edge leads only from its source to its target. By default it does not,
            unless `graphspine.write` stored a directed network in the files.

        Returns
        -------
        EdgeTable
            The edges, which stay on the workers.

        Raises
        ------
        InputError
            If no file matches, or a column is missing.
        """
        return self._edge_table(
            pattern, directed, {"source": source, "target": target, "weight": weight}
        )

    def read_csv(
        self,
        pattern: FilePath,
        *,
        source: str = "source",
        target: str = "target",
        weight: str | None = "weight",
        directed: bool = False,
        separator: str = ",",
        unsigned: bool = False,
        text_ids: bool = False,
    ) -> EdgeTable:
        """Refer to CSV files on the workers, with a header and a line for each edge.

        Columns other than the ends and the weight are kept as text.

        Parameters
        ----------
        pattern : str or path-like
            A file, a folder or a glob. Workers may share the files, or each have some.
        source, target : str
            The columns of the ends. They are integers if those in the first lines of every file
            are, and otherwise text. An id such as 007 is text.
        weight : str or None, default "weight"
            The column of the weights. None gives every edge weight 1.
        directed : bool, default False
            Whether an edge leads only from its source to its target.
        separator : str, default ","
            The character between cells.
        unsigned : bool, default False
            Allow ids of 2**63 and above, and none below 0.
        text_ids : bool, default False
            Take the ends as text, even if the first lines hold only integers.

        Returns
        -------
        EdgeTable
            The edges, which stay on the workers.

        Raises
        ------
        InputError
            If no file matches, or a column is missing.
        """
        if len(separator.encode()) != 1:
            raise InputError(f"separator must be one ASCII character, not {separator!r}")
        columns = {"source": source, "target": target, "weight": weight}
        dialect = {"csv": True, "separator": separator}
        ids = {"unsigned": bool(unsigned), "textids": bool(text_ids)}
        return self._edge_table(pattern, directed, {**columns, **dialect, **ids})

    def close(self) -> None:
        """Stop the workers that this cluster started."""
        if not self._closed:
            self._closed = True
            self._stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return "<Cluster: closed>" if self._closed else f"<Cluster: {len(self.workers)} workers>"

    def _connect(self, addresses: list[str]) -> None:
        """Greet the workers at these addresses, and make them the cluster."""
        for address in addresses:
            if not re.fullmatch(r"\S+:\d{1,5}", str(address)) or addresses.count(address) > 1:
                raise InputError(f"each worker needs its own HOST:PORT, and {address!r} is not one")
        if not addresses:
            raise InputError("a cluster needs at least one worker")
        self._workers = [Worker(address, 0) for address in addresses]
        self._lost: dict[str, str] = {}
        report = self._call("hello", {}, progress=False).report
        if self._lost and self._hosted is None:
            raise ClusterError("; ".join(f"worker {a}: {why}" for a, why in self._lost.items()))
        self._workers = [Worker(reply["Address"], reply["Pid"]) for reply in report["Replies"]]

    def _refresh(self) -> None:
        """Follow Dask's workers as they come and go."""
        if self._hosted is not None and not self._closed:
            addresses = self._hosted.addresses(self._lost)
            if addresses != [worker.address for worker in self.workers]:
                self._connect(addresses)

    def _call(
        self, operation: str, params: Mapping[str, object], run: Any = bridge.run, **running: Any
    ) -> bridge.Result:
        """Run an operation that involves the workers, and keep track of those that it loses."""
        if self._closed:
            raise ClusterError("the cluster is closed")

        def note_losses(report: Any) -> None:
            self._lost = {**self._lost, **((report or {}).get("Lost") or {})}

        known = dict(self._lost)
        addresses = [worker.address for worker in self._workers]
        cluster = {**self._access, "addresses": addresses, "lost": known}
        cluster["shareddisk"] = self._is_local
        result: bridge.Result = run(
            operation, {**params, "cluster": cluster}, on_failure=note_losses, **running
        )
        note_losses(result.report)
        sequel = "so the job ran again on the others."
        if operation == "list_table" and not self._is_local:
            sequel += " They all have the same files; any that only it had are missing."
        for address, cause in self._lost.items():
            if address not in known and operation != "hello":
                warn(f"Worker {address} was lost ({cause}), {sequel}")
        return result

    def _path(self, path: FilePath) -> str:
        """A path as the workers take it. Local ones share their caller's working folder."""
        return os.path.abspath(os.path.expanduser(path)) if self._is_local else os.fspath(path)

    def _edge_table(
        self, pattern: FilePath, directed: bool | None, format: Mapping[str, object]
    ) -> EdgeTable:
        if format["source"] == format["target"]:
            raise InputError("source and target must be different columns")
        self._refresh()
        if self._hosted is not None and self._hosted.failures:
            warn(
                f"There is no answer from the Dask workers {quoted_list(self._hosted.failures)}, "
                "so any files that only they have are missing from this table."
            )
        table = self._list(self._path(pattern), format)
        if directed is None:
            directed = any(piece["Stored"]["Directed"] for piece in table["Pieces"])
        return EdgeTable(self, table, bool(directed))

    def _list(self, pattern: str, format: Mapping[str, object]) -> Any:
        """The workers' description of the files that match a pattern."""
        params = {"path": pattern, "table": {"format": format}}
        return self._call("list_table", params).report["Table"]

    def _prune(
        self, operation: str, params: Mapping[str, Any], more: Mapping[str, object], **running: Any
    ) -> bridge.Result:
        """Run a pruning job, given the parameters of one machine, and record what it took."""
        problem = {**params, "tolerance": params["rtol"], "without": self._without}
        bridge.run("check_pruning", params)  # in particular, that JSON can hold r and rtol
        # The workers take these as JSON numbers, with 0 for an infinite r.
        problem.update(r=0 if params["r"] == math.inf else params["r"], rtol=None)
        start = time.perf_counter()
        result = self._call(operation, {**more, "problem": problem}, **running)
        replies = result.report["Replies"]
        stats = [reply["Stats"] for reply in replies]
        phases = dict.fromkeys(name for each in stats for name in each["Seconds"])
        self.last_run = Run(
            algorithm=replies[0]["Algorithm"],
            rounds=max(each["Rounds"] for each in stats),
            messages=sum(each["Messages"] for each in stats),
            bytes=sum(each["Bytes"] for each in stats),
            retries=result.report["Retries"],
            seconds=time.perf_counter() - start,
            phases={name: max(each["Seconds"].get(name, 0) for each in stats) for name in phases},
            peak_memory={reply["Address"]: reply["Peak"] for reply in replies},
            processor_seconds=max(reply["ProcessorSeconds"] for reply in replies),
        )
        return result
