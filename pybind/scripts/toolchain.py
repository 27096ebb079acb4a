"""Running the build's tools."""

from __future__ import annotations

import os
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class BuildError(Exception):
    """The package cannot be built; the message says what to do."""


def run(folder: Path, *command: str) -> str:
    """Run a tool, and return its output."""
    flags = f"{os.environ.get('GOFLAGS', '')} -trimpath -buildvcs=false -gcflags=all=-dwarf=false"
    environment = {**os.environ, "CGO_ENABLED": "1", "GOFLAGS": flags, "GOWORK": "off"}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise BuildError(f"`{shlex.join(command)}` failed:\n{done.stdout}{done.stderr}")
    return done.stdout
