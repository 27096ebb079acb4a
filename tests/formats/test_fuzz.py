"""Any bytes give a usable network or an InputError.

`make fuzz` runs each test for GRAPHSPINE_FUZZ (such as 10m) on fresh random inputs.
"""

import os
import time
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphspine as gs
from graphspine.formats.cells import TextGrid

SECONDS = 60 * float(os.environ.get("GRAPHSPINE_FUZZ", "0m").removesuffix("m"))

# Pajek's parser has a Go fuzz target; its seeds here exercise the Python half.
SEEDS = {
    "csv": [
        'source,target,weight,note\na,"b, c",1.5,x\n007,a,2,\n',
        "title\n;a;b;c\na;0;1,5;2\nb;1,5;0;3\nc;2;3;0\n",
        "# Directed graph\n# From To\n1 2\n2 3\n3 1\n1 4\n",
        "a\nb 1\nc 2 3\nd 4 5 6\n",
        "0\t1\t2\n1\t0\t3\n2\t3\t0\n",
    ],
    "prx": [
        "data\nsimilarity\n3\nnote\n1\n9\nlower\n2\n3 4\n",
        "data\ndistance\n3\n\n0\n9\nlist\n1\nsymmetric\n1 2 3\n",
        "data\ndistance\n2\n\n0\n9\ncoordinates\n2\neuclidean\n1 2\n3 4\n",
    ],
    "gr": ["c x\np sp 3 2\na 1 2 7\na 2 3 1\n"],
    "paj": [
        '*Vertices 3 1\n1 "a" 0 1 box ic Red [1]\n'
        '*Arcs :1 "r"\n1 2 3 c x infinite 1\n*Vector v\n*Vertices 3\n1 2 3\n'
    ],
}
BITS = [
    *'\n\r\t ,;"#%*-.:=019ae\0é',
    "",
    "nan",
    "inf",
    "1e999",
    "99999999999999999999",
    "weight",
    "label",
]


@st.composite
def mutations(draw, seeds):
    text = draw(st.sampled_from(seeds))
    for _ in range(draw(st.integers(0, 6))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.sampled_from(BITS)) + text[at + draw(st.integers(0, 6)) :]
    return text.encode() + draw(st.just(b"") | st.binary(max_size=3))


def fuzz(strategy, check):
    deadline = time.monotonic() + SECONDS
    settings(max_examples=300)(given(strategy)(check))()
    while time.monotonic() < deadline:
        settings(max_examples=2000, derandomize=False)(given(strategy)(check))()


@pytest.mark.parametrize("suffix", SEEDS)
def test_readers(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"

    def check(content):
        path.write_bytes(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gs.GraphspineWarning)
            try:
                net = gs.read(path, max_nodes=10_000)
            except gs.InputError as error:
                assert str(error).startswith(str(path))
                return
            net.nodes.validate(full=True)
            assert gs.pathfinder(net).number_of_edges() <= net.number_of_edges()

    fuzz(mutations(SEEDS[suffix]), check)


def test_quick_columns_equal_the_rows():
    def check(content):
        grid = TextGrid(content.decode(errors="ignore").encode())
        for width in (2, 3):
            if columns := grid.columns(1, width):
                quick = [
                    list(cells) for cells in zip(*(c.to_pylist() for c in columns), strict=True)
                ]
                assert quick == [row.cells for row in grid.rows()]

    fuzz(mutations(['a,"b c",1\nd,e,2\n', "1 2\r\n3 4\r\n", '"a"\t"b"\n"c"\t"d"\n']), check)
