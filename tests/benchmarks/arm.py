"""Count the instructions of each NEON kernel and of its portable twin, under qemu.

An emulator says nothing about time. Each job is run once and then three times, one instruction at
a time, and half the difference is its count.
"""

import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
QEMU = "qemu-aarch64-static"
# For each job: its package, and its name among that package's BenchmarkInstructions.
JOBS = {
    "points, cells of 256 dimensions": ("points/internal/tiles", "tiles"),
    "points, a k-d tree in 3 dimensions": ("points/internal/kdtree", "tree"),
    "points, profiles of 3,000 loci": ("points/internal/planes", "profiles"),
    "dense matrices, r = 1": ("dense", "sums"),
    "dense matrices, r = ∞": ("dense", "maxima"),
    "sweeps, r = 1": ("topological", "sums"),
    "sweeps, r = ∞": ("topological", "codes"),
    "closure and salience": ("allpairs", "searches"),
}


def instructions(program, pattern, times):
    steps = (
        "-one-insn-per-tb"
        if b"-one-insn" in subprocess.check_output([QEMU, "-h"])
        else "-singlestep"
    )
    flags = ["-test.run=^$", f"-test.bench=Instructions/{pattern}", f"-test.benchtime={times}x"]
    with subprocess.Popen(
        [QEMU, steps, "-d", "exec,nochain", program, *flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "GOMAXPROCS": "1", "GOGC": "off", "GODEBUG": "asyncpreemptoff=1"},
    ) as run:
        count = sum(block.count(b"\n") for block in iter(lambda: run.stderr.read(2**20), b""))
        if not re.search(rb"ns/op[^$]*PASS", run.stdout.read()):
            raise SystemExit(f"{pattern} did not run")
    return count


def main():
    print("| kernel | NEON | portable | ratio |\n|---|--:|--:|--:|")
    for job, (package, name) in JOBS.items():
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "test")
            build = ["go", "test", "-c", "-o", program, f"./gopkg/{package}"]
            subprocess.run(build, cwd=ROOT, env={**os.environ, "GOARCH": "arm64"}, check=True)
            neon, portable = (
                (instructions(program, pattern, 3) - instructions(program, pattern, 1)) / 2e6
                for pattern in (f"{name}/(neon|own)", f"{name}/portable")
            )
        print(f"| {job} | {neon:.1f} M | {portable:.1f} M | {portable / neon:.1f}× |", flush=True)


if __name__ == "__main__":
    main()
