"""Real embeddings, of passages from the code and documentation of the installed libraries."""

import functools
import re
import sysconfig
from pathlib import Path

import numpy as np

from inputs import Unavailable

LIBRARIES = ("numpy", "scipy", "pandas", "sklearn", "networkx", "matplotlib", "numba", "polars")
WORDS_IN_PASSAGE = 10


@functools.cache
def _passages():
    """In a random order. No two have the same words, which would give them the same vector."""
    site, standard = (Path(sysconfig.get_path(name)) for name in ("purelib", "stdlib"))
    files = [file for name in LIBRARIES for file in (site / name).rglob("*.py")]
    files += [file for file in standard.rglob("*.py") if "site-packages" not in file.parts]
    passages = {}
    for file in sorted(files):
        words = re.findall(r"[A-Za-z]{2,}", file.read_text(errors="ignore"))
        for start in range(0, len(words) - WORDS_IN_PASSAGE, WORDS_IN_PASSAGE):
            passage = words[start : start + WORDS_IN_PASSAGE]
            passages[" ".join(sorted(passage))] = " ".join(passage)
    return np.random.default_rng(1).permutation(np.array(list(passages.values()), object))


def embeddings(count, dimensions):
    """Vectors of length 1, from wordllama's own model, whose first dimensions hold the most."""
    import wordllama

    if len(passages := _passages()) < count:
        raise Unavailable(f"the libraries hold only {len(passages):,} passages")
    folder = Path(wordllama.__file__).parent
    model = wordllama.WordLlama.load(cache_dir=folder, disable_download=True)
    vectors = model.embed(list(passages[:count]))[:, :dimensions].astype(float)
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
