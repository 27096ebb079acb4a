import subprocess
import sys

import pytest

import graphspine as gs


@pytest.fixture(scope="session")
def clusters():
    """Local clusters by their number of workers, started on first use."""
    started = {}
    yield lambda size: started.get(size) or started.setdefault(size, gs.Cluster.local(size))
    for cluster in started.values():
        cluster.close()


@pytest.fixture
def start_worker():
    """Start `graphspine worker` with the given flags, and return its address."""
    processes = []

    def start(*flags, prefix=(), listen="127.0.0.1:0"):
        command = [*prefix, sys.executable, "-m", "graphspine", "worker", "--attached"]
        command += ["--listen", listen, *map(str, flags)]
        processes.append(
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        )
        return processes[-1].stdout.readline().split()[-1]

    yield start
    for process in processes:
        with process:
            process.kill()
