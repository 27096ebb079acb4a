"""Draw the tutorial's pictures, by the commands that the tutorial itself gives."""

import contextlib
import re
import shlex
import shutil
import tempfile
from pathlib import Path

from PIL import Image

from graphspine.cli import main as graphspine

DOCS = Path(__file__).parents[1]
WIDTH = 1500  # pixels


def main() -> None:
    tutorial = (DOCS / "index.md").read_text("utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copy(DOCS / "examples/ingredients.csv", folder)
        for command, name in re.findall(r"^\$ graphspine (draw .* -o (\S+\.png))$", tutorial, re.M):
            graphspine(shlex.split(command))
            picture = Image.open(name).convert("RGB")
            picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
            picture.save(DOCS / "examples" / name, optimize=True)


if __name__ == "__main__":
    main()
