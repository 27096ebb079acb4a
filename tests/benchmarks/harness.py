"""Measuring time and memory, and checking answers."""

import gc
import multiprocessing
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import psutil
import scipy.sparse

import graphspine as gs

THREADS = 2
RUN = {"threads": THREADS, "progress": False}
# Another round starts only if those before it took no longer than this.
SECONDS_FOR_TWO_ROUNDS, SECONDS_FOR_MORE = 60, 20


def timed(work, repeats=3):
    """The least time of some runs, and the last result. A run over 3 s is not repeated."""
    best = float("inf")
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
        if best > 3:
            break
    return best, result


class SelfTimed(NamedTuple):
    """Work for `in_turns` that returns its own seconds, and its result or None if it gave up."""

    run: Callable[[], tuple[float, object]]


def in_turns(*works, rounds=9):
    """The least time of each work, and its last result.

    They take turns, so that a slow spell of the machine falls on all alike. Long work gets fewer
    rounds, and work that gave up is not tried again.
    """
    outcomes, given_up, spent = [(float("inf"), None)] * len(works), set(), 0.0
    for turn in range(rounds):
        if spent > (SECONDS_FOR_TWO_ROUNDS if turn == 1 else SECONDS_FOR_MORE):
            break
        for i, work in enumerate(works):
            if i in given_up:
                continue
            start = time.perf_counter()
            took, result = work.run() if isinstance(work, SelfTimed) else timed(work, 1)
            if isinstance(work, SelfTimed) and result is None:
                given_up.add(i)
                if turn:  # It did finish in an earlier round.
                    continue
            else:
                spent += time.perf_counter() - start
            outcomes[i] = min(took, outcomes[i][0]), result
    return outcomes


def within(limit, work, summary=lambda result: result):
    """A peer's work for `in_turns`, which runs in a fork and gives up after `limit` seconds."""

    def child(sender):
        took, result = timed(work, 1)
        sender.send(took)
        sender.send(summary(result))

    def run():
        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=child, args=[sender])
        process.start()
        sender.close()
        outcome = (receiver.recv(), receiver.recv()) if receiver.poll(limit) else (limit, None)
        process.kill()
        process.join()
        return outcome

    return SelfTimed(run)


def extra_memory(prepare, *arguments):
    """The bytes that some work adds at its peak, in a fresh process.

    `prepare(*arguments)` runs there first, and returns the work as a function.
    """
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_peak, (prepare, arguments))


def _peak(prepare, arguments):
    gs.pathfinder(gs.generate.uniform(4).edges)  # loads the libraries
    work, process, done = prepare(*arguments), psutil.Process(), threading.Event()
    readings = [process.memory_info().rss]

    def watch():
        while not done.wait(0.001):
            readings.append(process.memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    result = work()
    readings.append(process.memory_info().rss)
    done.set()
    watcher.join()
    del result
    return max(readings) - readings[0]


def check(condition, message):
    """A wrong answer ends the benchmark."""
    if not condition:
        raise SystemExit(f"WRONG ANSWER: {message}")


def symmetric_csr(nodes, source, target, weight):
    ends = (np.concatenate([source, target]), np.concatenate([target, source]))
    return scipy.sparse.csr_array((np.tile(weight, 2), ends), shape=(nodes, nodes))
