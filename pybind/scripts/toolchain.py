"""Running the build's tools."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# gopy compiles the facade before it binds it. As position-independent code, those packages serve
# the extension too, and are not compiled again. The Makefile repeats these flags.
_GO_FLAGS = "-trimpath -buildvcs=false -gcflags=all=-dwarf=false -buildmode=pie"


class BuildError(Exception):
    """The package cannot be built; the message says what to do."""


def run(folder: Path, *command: str, environment: Mapping[str, str] | None = None) -> str:
    """Run a tool with some further environment variables, and return its output."""
    flags = f"{os.environ.get('GOFLAGS', '')} {_GO_FLAGS}"
    ours = {"CGO_ENABLED": "1", "GOFLAGS": flags, "GOWORK": "off", "PYTHONUTF8": "1"}
    program = shutil.which(command[0]) or command[0]  # On Windows, npm is npm.cmd.
    done = subprocess.run(
        [program, *command[1:]],
        cwd=folder,
        env={**os.environ, **ours, **(environment or {})},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode != 0:
        raise BuildError(f"`{shlex.join(command)}` failed:\n{done.stdout}{done.stderr}")
    return done.stdout
