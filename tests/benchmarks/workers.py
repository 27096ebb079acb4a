"""The cluster, from Parquet files, with one thread for each worker."""

import contextlib
import math
import os
import signal
import tempfile
import time
import warnings

import numpy as np
import pyarrow.compute as pc
import pyarrow.parquet as pq

import graphspine as gs
from harness import RUN, check, timed
from inputs import columns
from rows import faster, larger, megabytes, slower

MODELS = {"R-MAT": gs.generate.rmat, "SSCA2": gs.generate.ssca2, "uniform": gs.generate.uniform}
GRAPHRAY_TARGETS = {"two": 0.6, "eight": 0.2, "memory": 0.25, "second worker": 1.5, "in process": 3}


@contextlib.contextmanager
def parquet(edges):
    with tempfile.TemporaryDirectory() as folder:
        pq.write_table(
            edges, f"{folder}/edges.parquet", row_group_size=min(2**20, len(edges) // 32)
        )
        del edges
        yield folder


def on_cluster(folder, workers, prune, expected, *, without=None, **options):
    with gs.Cluster.local(workers, threads=1) as cluster:
        cluster._without = without or {}
        took, kept = timed(
            lambda: prune(cluster.read_parquet(folder), progress=False, **options), 1
        )
        check(kept.collect().equals(expected), f"{options} on {workers} workers")
        return took, cluster.last_run


def runs_in_turns(folder, prune, turns, **options):
    """The least time without a cluster, and the runs on one, two and eight workers.

    They take turns, so that a slow spell of the machine falls on all alike.
    """
    alone, runs = math.inf, {1: [], 2: [], 8: []}
    for _ in range(turns):
        took, expected = timed(lambda: prune(pq.read_table(folder), directed=False, **RUN), 1)
        alone = min(alone, took)
        for workers, own in runs.items():
            own.append(on_cluster(folder, workers, prune, expected, **options)[1])
    return alone, runs


def scaling(job, edges, prune, targets=None, turns=2, **options):
    """Report on one, two and eight workers, and return a run of eight."""
    targets = targets or {}
    with parquet(edges) as folder:
        del edges
        alone, runs = runs_in_turns(folder, prune, turns, **options)
    took = {w: min(run.seconds for run in runs[w]) for w in runs}
    busiest = {w: min(run.processor_seconds for run in runs[w]) for w in runs}
    peak = {w: max(runs[w][0].peak_memory.values()) for w in runs}

    slower(job, took[2], "no cluster, with two threads", alone, targets.get("in process"))
    faster(job, took[2], "one worker", took[1], targets.get("second worker"))
    job = "The processor time of the busiest of {} workers"
    slower(job.format("two"), busiest[2], "one worker's", busiest[1], targets.get("two"))
    slower(job.format("eight"), busiest[8], "one worker's", busiest[1], targets.get("eight"))
    job = "The most memory of any of eight"
    larger(job, peak[8], "one worker's", peak[1], targets.get("memory"))
    return runs[8][0]


def graphray():
    job = "64 million edges (R-MAT 22) in Parquet, on two workers"
    scaling(job, gs.generate.rmat(22, 32, seed=1).edges, gs.pathfinder, GRAPHRAY_TARGETS, turns=3)


def more_graphray():
    for name in ("SSCA2", "uniform"):
        net = MODELS[name](22, 32, seed=1)
        nodes = len(np.union1d(*columns(net.edges)[:2]))
        job = f"GraphRay, {name} 22, two workers"
        run = scaling(job, net.edges, gs.pathfinder, GRAPHRAY_TARGETS, turns=3)
        model = 7 / 8 * nodes * (50 + 30 * np.log2(8))  # see docs/development.md
        larger(f"… traffic of eight, in {run.rounds} rounds", run.bytes, "the cost model", model)
    larger("… the same", run.bytes, "the most allowed", 800e6, 1)


def text_ids():
    edges = gs.generate.rmat(20, 32, seed=1).edges
    for i, end in enumerate(("source", "target")):
        labels = pc.binary_join_element_wise("https://example.org/", edges[end].cast("string"), "")
        edges = edges.set_column(i, end, labels)
    with parquet(edges) as folder:
        _, runs = runs_in_turns(folder, gs.pathfinder, 2)
    one, eight = (min(run.processor_seconds for run in runs[w]) for w in (1, 8))
    traffic = megabytes(runs[8][0].bytes)
    slower(f"GraphRay, R-MAT 20 with text ids: busiest of eight ({traffic})", eight, "one", one)


def ghs():
    forest = gs.minimum_spanning_forest
    for name, generate in MODELS.items():
        scaling(f"GHS, {name} 18", generate(18, 32, seed=1).edges, forest, method="ghs")
    edges = gs.generate.rmat(17, 32, seed=1).edges
    with parquet(edges) as folder:

        def run(**without):
            runs = [
                on_cluster(folder, 2, forest, forest(edges), without=without, method="ghs")[1]
                for _ in range(3)
            ]
            return min(runs, key=lambda run: run.phases["ghs"])

        base = run()
        for technique in ("aggregation", "compaction", "hashing", "testQueue"):
            other = run(**{technique: True})
            messages, size = other.messages / base.messages, other.bytes / base.bytes
            traffic = f"without {technique} ({messages:.3g}× messages, {size:.3g}× bytes)"
            faster(
                "GHS phase, R-MAT 17, two workers", base.phases["ghs"], traffic, other.phases["ghs"]
            )


def cluster_backbone():
    for name, generate in MODELS.items():
        edges = generate(16, 32, seed=1).edges
        scaling(
            f"backbone, partitioned, {name} 16", edges, gs.metric_backbone, method="partitioned"
        )
    edges = gs.generate.rmat(18, 32, seed=1).edges
    scaling("backbone, replicated, R-MAT 18", edges, gs.metric_backbone, method="replicated")


def scale24():
    with parquet(gs.generate.rmat(24, 32, seed=1, simple=False).edges) as folder:
        alone, expected = timed(
            lambda: gs.pathfinder(pq.read_table(folder), directed=False, progress=False), 1
        )
        took, run = on_cluster(folder, 2, gs.pathfinder, expected)
    peak = max(run.peak_memory.values()) / 1e9
    job = f"GraphRay, R-MAT 24 (268 M edges), two workers of {peak:.1f} GB"
    slower(job, took, "in process, with reading", alone)


def faults():
    net = gs.Network.from_edges([0], [1], np.ones(1))
    with gs.Cluster.local(2) as cluster, warnings.catch_warnings(action="ignore"):
        os.kill(cluster.workers[0].pid, signal.SIGSTOP)
        start = time.perf_counter()
        check(gs.pathfinder(net, cluster=cluster).number_of_edges() == 1, "the job after a freeze")
        took = time.perf_counter() - start
    slower("notice a frozen worker and run again", took, "the promise", 10, 1)
