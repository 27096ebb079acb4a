"""The hook through which `pip install` builds the Go extension."""

from __future__ import annotations

import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Hatch loads this file by its path, so its neighbours are not yet importable.
sys.path.insert(0, str(Path(__file__).parent))

import extension
import frontend
from toolchain import BuildError


class ExtensionHook(BuildHookInterface):  # type: ignore[type-arg]
    """Builds the extension into the wheel, or in place for an editable install."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.staging = Path(tempfile.mkdtemp())
        native, static = extension.IN_PLACE, frontend.IN_PLACE
        if version != "editable":
            native, static = self.staging / "_native", self.staging / "explorer" / "static"
        try:
            extension.build(native)
            frontend.build(static)
        except BuildError as error:
            shutil.rmtree(self.staging)
            raise SystemExit(f"error: {error}") from None
        build_data.update(pure_python=False, infer_tag=True)
        if version != "editable":
            build_data["force_include"][str(self.staging)] = "graphspine"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.staging)
