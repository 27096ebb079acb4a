"""Build the explorer's front end."""

from __future__ import annotations

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from toolchain import ROOT, BuildError, run

FRONTEND = ROOT / "python" / "graphspine" / "explorer" / "frontend"
IN_PLACE = FRONTEND.with_name("static")
_PACKAGE = re.compile(r"node_modules/(@[^/]+/)?[^/]+")


def build(destination: Path) -> None:
    """Write the explorer's front end to `destination`. Without Node.js, say so and go on."""
    if shutil.which("npm") is None:
        print("graphspine: there is no `npm` on PATH, so the explorer is left out", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as folder:
        work = Path(
            shutil.copytree(
                FRONTEND, Path(folder, "frontend"), ignore=shutil.ignore_patterns("node_modules")
            )
        )
        run(work, "npm", "ci", "--no-audit", "--no-fund")
        run(work, "npm", "run", "build")
        destination.mkdir(parents=True, exist_ok=True)
        shutil.copy(work / "explorer.js", destination)
        bundled = json.loads((work / "bundled.json").read_text("utf-8"))["inputs"]
        packages = {match[0] for file in bundled if (match := _PACKAGE.match(file))}
        licences = sorted(path for name in packages for path in (work / name).glob("LICENSE*"))
        notices = [f"{path.parent.name}\n\n{path.read_text('utf-8')}\n\n" for path in licences]
        (destination / "LICENSES.txt").write_text("".join(notices), "utf-8")


if __name__ == "__main__":
    try:
        build(IN_PLACE)
    except BuildError as error:
        sys.exit(f"error: {error}")
