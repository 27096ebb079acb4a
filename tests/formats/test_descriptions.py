"""What is found out about a table, how each finding is overruled, and all kinds of table alike."""

from pathlib import Path

import pytest

import graphspine as gs
from definition import network, triples
from exports import EXPORTS
from graphspine.cli import main
from graphspine.formats import numbers, with_node_table

CASES = Path(__file__).parent / "cases"
SAMPLE = "".join(f"a{i}\tb{i}\t1\n" for i in range(1500))


def test_each_field_has_its_option(read):
    text = 'x,y,1\n"a,b,2\nb,c",3\n'
    assert triples(read("a.csv", text, skip=1, quote="none")) == [('"a', "b", 2), ("b", 'c"', 3)]
    assert triples(read("a.csv", "'a,b',c\nO'Neil,c\n", quote="'"))[0] == ("a,b", "c", 1)
    assert read("a.csv", "a§b§1\nb£§c§2\n", separator="§").labels == ["a", "b", "b£", "c"]
    assert read("a.csv", "Trips\na,b,1\nb,c,2\n").number_of_edges() == 2
    with pytest.raises(gs.InputError, match="line 1: the target is missing"):
        read("a.csv", "Trips\na,b,1\nb,c,2\n", skip=0)


@pytest.mark.parametrize(
    ("sample", "late", "result"),
    [
        (SAMPLE, "p\tq\t1,5", 1.5),
        (SAMPLE, "p\tq\t1,234.5", 1234.5),
        (SAMPLE.replace("\t", ";"), "p;q;1,234", 1.234),
        (SAMPLE.replace("\t1", "\t0.5"), "p\tq\t1,234", 1234),
        (SAMPLE, f"p\tq\t{2**53 + 1}", 2**53 + 1),
        (SAMPLE, "p\tq\t1,234", "the comma in '1,234' may mark"),
        (
            SAMPLE.replace("\t1", "\t\t1").replace("\t", ","),
            "p,q,x,1",
            "'x' stands in a column that is empty",
        ),
        (SAMPLE.replace("a", "'a'\t").replace("\tb", ""), '"p"\tq\t1', "the first rows .* quotes"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_row_that_the_sample_does_not_foresee(read, sample, late, result):
    if isinstance(result, str):
        with pytest.raises(gs.InputError, match=f"line 1501: {result}"):
            read("a.txt", sample + late)
    else:
        assert triples(read("a.txt", sample + late))[-1] == ("p", "q", result)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("label", ["1", "BMI", "MZ-ë", "Тверь", "中国", "字", "20°C", "é\0"])
def test_unicode_needs_no_guess(read, encoding, label):
    text = f"{label},2,0.5\n2,3,1.25\n3,40,7\n"
    if "\0" in label:
        text = f'"source","target","weight"\n{text}'
    assert read("a.csv", text.encode(encoding)).labels == [label, "2", "3", "40"]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["a,b", "a,b\n", "1 2", "中,国\n"])
def test_the_shortest_files_in_utf16(read, encoding, text):
    assert read("a.csv", text.encode(encoding)).labels == [text[0], text[2]]


@pytest.mark.parametrize("label", ["BMÖ", "ÖÄÜ", "5€", "Ibáñez", "Strauß"])
def test_any_other_text_is_western_and_says_so(read, label):
    with pytest.warns(gs.GraphspineWarning, match=f"line 1: .* read as cp1252: .*{label}"):
        assert read("a.csv", f"{label},{label}".encode("cp1252")).labels == [label]


def test_go_and_python_agree_on_what_a_value_is():
    assert all(value != value for value in numbers.parse_numbers(numbers.MISSING, str))
    cells = ["1 234,5", "−∞", "1d+2", "1'000", ".5", "5,", "1e5", "0x1", "1_0", "e5", "--1", "1 2"]
    for cell in cells:
        try:
            numbers.parse_numbers([cell], str, prefer_comma=True)
        except gs.InputError:
            assert not numbers.is_number(cell)
        else:
            assert numbers.is_number(cell)


def dressed(text, separator):
    """A table under a title or a stated separator, and with its header padded or in capitals."""
    header, body = text.lstrip("\ufeff").split("\n", 1)
    yield f"Saved in May\n\n{header}\n{body}"
    yield f"sep={separator}\n{header}\n{body}"
    yield f"{header.replace(separator, f' {separator} ')}\n{body}"
    yield f"{header.upper()}\n{body}"


def nodes_of(path):
    return [column.to_pylist() for column in with_node_table(network("ab 1"), path).nodes]


def forest_of(path):
    return triples(gs.minimum_spanning_forest(gs.read(path, metric="euclidean")))


def matches_of(path):
    records = gs.bibliography.read(path.with_name("export.csv"))
    return gs.bibliography.network(records, "keywords", thesaurus=path, min_count=1).labels


@pytest.mark.parametrize(
    ("text", "separator", "use"),
    [
        ("from;to;cost\na;b;1,5\nb;c;2\n", ";", lambda path: triples(gs.read(path))),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", ",", lambda path: triples(gs.read(path))),
        ("word;x;y\nash;0;1,5\nelm;2;0\nfir;5;5\n", ";", forest_of),
        ("label,age\nb,7\na,9\n", ",", nodes_of),
        ("label\treplace by\nmaps\tcharts, old\n", "\t", matches_of),
        (EXPORTS["new.csv"][0], ",", lambda path: gs.bibliography.read(path).to_pylist()),
        (EXPORTS["openalex.csv"][0], ",", lambda path: gs.bibliography.read(path).to_pylist()),
        (EXPORTS["science.tsv"][0], "\t", lambda path: gs.bibliography.read(path).to_pylist()),
    ],
    ids=["edges", "matrix", "points", "nodes", "thesaurus", "scopus", "openalex", "science"],
)
def test_every_kind_of_table_takes_the_same_dress(tmp_path, text, separator, use):
    (tmp_path / "export.csv").write_text(EXPORTS["new.csv"][0], encoding="utf-8")
    (path := tmp_path / "a.csv").write_text(text, encoding="utf-8")
    expected = use(path)
    assert expected
    for variant in dressed(text, separator):
        path.write_text(variant, encoding="utf-8")
        assert use(path) == expected, variant


@pytest.mark.parametrize(
    "text",
    [
        (CASES / "phylip.dist").read_text(),
        "    4\nalpha\nbeta 2\ngamma 8 6\ndelta 9 11 4\n",
        "4\nalpha 0 2 8\n 9\nbeta 2 0 6\n 11\ngamma 8 6 0\n 4\ndelta 9 11 4\n 0\n",
        "\t4\nalpha\t0\nbeta\t2\t0\ngamma\t8\t6\t0\ndelta\t9\t11\t4\t0\n",
        "4\nalpha one 0 2 8 9\nbeta 2 0 6 11\ngamma 8 6 0 4\ndelta 9 11 4 0\n",
        "4\nalphaalpha0.0 2 8 9\nbeta 2 0 6 11\ngamma 8 6 0 4\ndelta 9 11 4 0\n",
        "4\n11 0 2 8 9\n12 2 0 6 11\n13 8 6 0 4\n14 9 11 4 0\n",
    ],
)
def test_phylip(read, text):
    net = read("a.dist", text)
    assert net.to_numpy().tolist() == [[0, 2, 8, 9], [2, 0, 6, 11], [8, 6, 0, 4], [9, 11, 4, 0]]


def test_edges_below_their_number_are_not_phylip(read):
    net = read("a.txt", "3\n1 2 5\n2 3 1\n4 1 2\n")
    assert triples(net) == [("1", "2", 5), ("2", "3", 1), ("4", "1", 2)]


@pytest.mark.parametrize(
    ("name", "size"),
    [("words-in-the-plane.csv", "6 nodes"), ("vectors-in-one-cell.csv", "4 nodes")],
)
def test_points_that_pass_for_edges(capsys, name, size):
    assert main(["info", str(CASES / name)]) == 0
    assert "use --points" in capsys.readouterr().err
    assert main(["info", "--points", str(CASES / name)]) == 0
    assert (size in (printed := capsys.readouterr()).out, printed.err) == (True, "")


@pytest.mark.parametrize("vector", ['"[{}, {}]"', "[ {}  {}]", '"({},{})"', "{}.0 {}.0"])
@pytest.mark.parametrize("header", ["", "id,text,vector\n"])
def test_a_vector_in_each_cell(tmp_path, vector, header):
    rows = [f"{name},words,{vector.format(x, y)}\n" for name, x, y in ("a00", "b34", "c39")]
    (tmp_path / "a.csv").write_text(header + "".join(rows))
    assert forest_of(tmp_path / "a.csv") == [("a", "b", 5), ("b", "c", 5)]


def test_a_vector_that_numpy_has_shortened(tmp_path):
    (tmp_path / "a.csv").write_text("id,vector\na,[0.1 0.2 ... 0.3]\nb,[0.4 0.5 ... 0.6]\n")
    with pytest.raises(gs.InputError, match="line 2, column 'vector': NumPy has left out"):
        forest_of(tmp_path / "a.csv")


def test_pairs_of_two_modes(tmp_path):
    def pairs(path, mode):
        return [(u, v) for u, v, _ in triples(gs.cooccurrence(path, mode=mode))]

    assert pairs(CASES / "two-mode-shared-ids.csv", 1) == [("1", "2"), ("2", "3"), ("3", "4")]
    (path := tmp_path / "a.csv").write_text("senator,bill\nAsh,S1\nElm,S1\nElm,S2\nFir,S2\n")
    assert gs.cooccurrence(path, mode=1).labels == ["Ash", "Elm", "Fir"]
    assert pairs(path, 2) == [("S1", "S2")]
    net = gs.read(CASES / "two-mode-shared-ids.csv", format="twomode")
    assert (net.number_of_edges(), sum(net.nodes["mode"].to_pylist())) == (6, 4 + 3 * 2)
    path.write_text("source,target\n1,2\n2,3\n")
    with pytest.raises(gs.InputError, match="does not join a document to an item"):
        gs.cooccurrence(path)


@pytest.mark.parametrize("header", ["", "who,whom,km,note\n"])
def test_a_last_column_that_is_mostly_empty(read, header):
    text = header + "a,b,1,x\nb,c,2,\nc,d,3,\nd,a,4,\n"
    net = read("a.csv", text, weight="km" if header else "weight")
    assert (triples(net)[0], net.edges[3].to_pylist()) == (("a", "b", 1), ["x", None, None, None])


def test_columns_without_a_header_go_by_their_numbers(read):
    net = read("a.csv", "a;SP;b;4,5\nb;SP;c;2\n", target="column3", weight="column4")
    assert triples(net) == [("a", "b", 4.5), ("b", "c", 2)]


@pytest.mark.parametrize(
    "text", ["Id,Label\na,a\nb,b\nc,c\n", "name,Freq\na,1\nb,1\nc,2\nd,1\ne,1\n"]
)
def test_first_columns_that_are_hardly_the_ends(read, text):
    with pytest.warns(gs.GraphspineWarning, match="were taken as the two ends"):
        read("a.csv", text, header=True)


def test_a_square_of_words_is_no_edge_list(read):
    rows = [f"{name},{','.join(['0:08'] * 5)}\n" for name in "abcde"]
    with pytest.raises(gs.InputError, match="line 2: '0:08' is not a number"):
        read("a.csv", ",a,b,c,d,e\n" + "".join(rows))


@pytest.mark.parametrize("header", ["", "x,y,kind\n"])
def test_labels_of_points_in_the_last_column(tmp_path, header):
    (tmp_path / "a.csv").write_text(f"{header}0,0,ash\n3,4,elm\n")
    assert forest_of(tmp_path / "a.csv") == [("ash", "elm", 5)]


def test_a_cell_of_two_numbers_among_others_is_no_whole_vector(tmp_path):
    (tmp_path / "a.csv").write_text("0;0.3|0.1|0.2\n1;0.5|0.7|0.1\n")
    points = gs.read(tmp_path / "a.csv", separator="|", metric="euclidean")
    assert (points.labels, "2 dimensions" in repr(points)) == (["0;0.3", "1;0.5"], True)


@pytest.mark.parametrize("below", ["0.5", "(0.5)"])
def test_a_negative_number_in_brackets_is_no_vector(tmp_path, below):
    (path := tmp_path / "points.csv").write_text(f"word,x,y\nash,(1.25),2\nelm,{below},3\n")
    with pytest.raises(gs.InputError, match=r"line 2.*'\(1.25\)' is not a number"):
        gs.read(path, metric="euclidean")
