"""Our JSON against the rules of VOSviewer Online 1.2, as its errors.js and helpers.js have them."""

import html.parser
import json
import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphspine as gs


def columns_as_parsed(items):
    """It flattens the weights and the scores, and takes a key that an item lacks for null."""
    flat = [
        {
            **{key: value for key, value in item.items() if key not in ("weights", "scores")},
            **{
                f"{g}<{k}>": v
                for g in ("weight", "score")
                for k, v in item.get(f"{g}s", {}).items()
            },
        }
        for item in items
    ]
    return {key: [item.get(key) for item in flat] for key in {key for item in flat for key in item}}


def complaints(document):
    columns = columns_as_parsed(document["network"]["items"])
    if {"x", "y"} <= set(columns):
        points = set(zip(columns["x"], columns["y"], strict=True))
        if any(None in point for point in points) or len(points) == 1:
            yield "the positions"
    for key, values in columns.items():
        if re.search("[wW]eight", key) and not all(v is not None and v >= 0 for v in values):
            yield f"{key} is no weight"
        if key == "cluster" and not all(v is None or v in range(1, 1001) for v in values):
            yield "the clusters"
        if re.search("[cC]luster", key) and key not in ("cluster", "score<cluster>"):
            yield f"{key} would colour the map"


def as_drawn(label):
    """It makes a number or null of a text if it can, and parses the rest as HTML."""
    if label.strip().lower() in ("null", "nan"):
        return None
    if re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)(e\d+)?\s*", label):
        return f"{float(label):.15g}"
    parser, texts = html.parser.HTMLParser(), []
    parser.handle_data = texts.append
    parser.feed(label)
    parser.close()
    return "".join(texts)


LABELS = [
    "<unk>",
    "x<y",
    "R&D",
    "&amp;",
    "a &lt b",
    "007",
    "7",
    "1.50",
    "1e5",
    "null",
    "NaN",
    "ash",
]
NAMES = [
    "x",
    "y",
    "cluster",
    "body_weight",
    "clustering",
    "weight<n>",
    "weight<Clusters>",
    "score<a>",
]


@given(
    labels=st.lists(st.sampled_from(LABELS), min_size=3, max_size=3, unique=True),
    nodes=st.dictionaries(
        st.sampled_from(NAMES), st.tuples(*[st.sampled_from([None, -1, 0, 1, 2])] * 3).map(list)
    ),
)
def test_it_opens_and_labels_stay_text(tmp_path_factory, labels, nodes):
    path = tmp_path_factory.getbasetemp() / "online.json"
    net = gs.Network.from_edges(labels[:2], labels[1:], [1, 2]).with_nodes(**nodes)
    with warnings.catch_warnings(action="ignore", category=gs.GraphspineWarning):
        gs.write(net, path)
    document = json.loads(path.read_text())
    assert not list(complaints(document))
    assert [as_drawn(item["label"]) for item in document["network"]["items"]] == labels
    back = gs.read(path)
    assert back.labels == labels
    kept = [back.nodes[name].to_pylist() for name in back.nodes.column_names]
    assert all(values in kept for values in nodes.values() if values != [None] * 3)


def test_what_has_to_change_is_named(tmp_path):
    net = gs.Network.from_edges("ab", "bc", [0, 2]).with_nodes(body_weight=[60, None, 70])
    with pytest.warns(gs.GraphspineWarning, match="strength 0.*score<body_WEIGHT>"):
        gs.write(net, tmp_path / "a.json")
