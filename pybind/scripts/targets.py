"""The platform that a wheel is for.

By default that is this machine, with its own C compiler. If GRAPHSPINE_TARGET names a manylinux
tag, such as manylinux_2_28_aarch64, zig compiles and links for that processor and that glibc.
"""

from __future__ import annotations

import os
import re
import sys
from typing import NamedTuple

from toolchain import BuildError

# The oldest Python whose stable interface the extension uses. It runs on all later ones too.
OLDEST_PYTHON = (3, 11)
_GO_ARCHITECTURES = {"x86_64": "amd64", "aarch64": "arm64"}


class Target(NamedTuple):
    """A platform's tag in the name of a wheel, and the environment that builds for it."""

    tag: str
    environment: dict[str, str]


def chosen_target() -> Target | None:
    """Return the target that the environment names, or None for this machine."""
    if not (tag := os.environ.get("GRAPHSPINE_TARGET")):
        return None
    match = re.fullmatch(r"manylinux_2_(\d+)_(x86_64|aarch64)", tag)
    if match is None or sys.platform != "linux":
        raise BuildError(
            f"GRAPHSPINE_TARGET is {tag!r}. It must be a tag such as manylinux_2_28_x86_64 or "
            "manylinux_2_28_aarch64, and the build must run on Linux."
        )
    glibc, processor = match.groups()
    compiler = f'"{sys.executable}" -m ziglang cc -target {processor}-linux-gnu.2.{glibc}'
    return Target(tag, {"GOARCH": _GO_ARCHITECTURES[processor], "CC": compiler})
