"""Awkward files give one machine and three workers the same rows, or the same error."""

import decimal
import gzip
import random
import warnings

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import graphspine as gs
from definition import triples

LABELS = [
    ["1", "2", "30", "-4"],
    ["1", "2", "007", "+7", "7.0"],
    ["ash", "Zoë", "Smith, J.", "a;b", "New York", "NA", "O'Neil", 'say "x"'],
    ["ash", "'@ann", "'-x", "#tag", "% renting", "oak\u00a0", " padded "],
    ["ash", "two\nlines", "a,b,1\r\nc,d,2\nelm", '"\n"', "fir"],
]
WEIGHTS = [
    ["1", "2", "12"],
    ["0.5", "2.75", "1e-3", "3"],
    ["0,5", "2,75", "3", "1.234,5"],
    ["1,234", "950"],
    ["1 234", "inf", " 2 "],
]
HEADERS = [None, "source target weight", "From To Count", "who whom km", "weight target source"]
ODD_ROWS = [
    *([], [""], ["# a note"], ["#end"], ["# of kids", "ash", "3"], ["#tag", "ash"], ["ash"]),
    *(["ash", "", "1"], ["ash", "oak", "heavy"], ["ash", "oak", "1", "2", "3"], ["a", "b", "1,5"]),
    *(["Smith, J.", "b", "1"], ["ash", "oak", "1", "", ""], ["Müller", "oak", "2"]),
]
ODD_LINES = ['"never closed,b,1', '"a"b,c,1', "Smith, J.,b,1", '# "']


def awkward_csv(seed):
    """A file's bytes. Most are faultless, and a third are longer than the sample."""
    chance = random.Random(seed)
    labels, weights, header = map(chance.choice, (LABELS, WEIGHTS, HEADERS))
    separator, quotes_all = chance.choice(",,,;\t |"), chance.random() < 0.3

    def line(cells):
        def quoted(cell):
            needs_quotes = quotes_all or any(mark in cell for mark in f'{separator}"\n')
            return '"{}"'.format(cell.replace('"', '""')) if cell and needs_quotes else cell

        return separator.join(map(quoted, cells))

    count = chance.choice([6, 40, 3000])
    rows = [[*chance.choices(labels, k=2), chance.choice(weights)] for _ in range(count)]
    if count > 1000 and chance.random() < 0.5:  # so that the sample shows little
        rows[:2600] = [[str(i), str(i // 2), "1"] for i in range(2600)]
    if header and header.startswith("weight"):
        rows = [row[::-1] for row in rows]
    lines = list(map(line, rows))
    for _ in range(chance.choice([0, 0, 1, 2])):
        odd = chance.choice([*map(line, ODD_ROWS), *ODD_LINES])
        lines.insert(chance.choice([0, len(lines), chance.randrange(len(lines))]), odd)
    above = chance.choice([[], [], [], ["My trips", ""], [f"sep={separator}"], ["# by bus"]])
    lines = [*above, *([line(header.split())] if header else []), *lines]
    ends = chance.choice([["\n"], ["\n"], ["\r\n"], ["\r"], ["\n", "\r", "\r\n"]])
    text = "".join(line + chance.choice(ends) for line in lines)
    encoding = chance.choice(["utf-8"] * 5 + ["utf-8-sig", "cp1252", "utf-16"])
    content = text[: chance.choice([None, -1])].encode(encoding)
    return gzip.compress(content) if chance.random() < 0.1 else content


def outcome(read):
    """The rows or the error, and the warnings that both can give."""
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        try:
            rows = [(str(u), str(v), weight) for u, v, weight in read()]
        except gs.InputError as error:
            return str(error), None
    causes = (str(each.message.cause) for each in heard)
    return rows, {cause for cause in causes if "opposite" not in cause and "header" not in cause}


def collected(table):
    rows, names = table.collect(), table._table["Format"]
    weights = rows[names["Weight"]].to_pylist() if names["Weight"] else [1] * len(rows)
    return zip(
        rows[names["Source"]].to_pylist(), rows[names["Target"]].to_pylist(), weights, strict=True
    )


@pytest.mark.parametrize(
    "seeds", [range(60), pytest.param(range(60, 600), marks=pytest.mark.longer)], ids=str
)
def test_csv(clusters, tmp_path, monkeypatch, seeds):
    cluster, path, kinds = clusters(3), tmp_path / "a.csv", set()
    for seed in seeds:
        path.write_bytes(content := awkward_csv(seed))
        monkeypatch.setattr(cluster, "_piece_bytes", 1 + len(content) // (1 + seed % 12))
        here = outcome(lambda: triples(gs.read(path)))
        there = outcome(lambda: collected(cluster.read_csv(path)))
        assert there == here, f"seed {seed}"
        kinds.add(type(here[0]))
    assert kinds == {list, str}


def test_what_one_machine_writes(clusters, tmp_path):
    labels = ["@ann", "'@ann", "=1+1", " padded ", "oak\u00a0", "a\nb", "# x", "007", "7"]
    net = gs.Network.from_edges(labels[:-1], labels[1:], range(1, 9))
    gs.write(net, tmp_path / "a.csv")
    assert list(collected(clusters(3).read_csv(tmp_path / "a.csv"))) == triples(net)


def test_options_and_directions(clusters, tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes('a:b\nИз:В:n\n"Тверь:Омск:1,234\n'.encode("cp1251"))
    options = {"skip": 1, "separator": ":", "quote": "none", "decimal": ",", "encoding": "cp1251"}
    expected = [('"Тверь', "Омск", 1.234)]
    assert triples(gs.read(path, header=True, **options)) == expected
    assert list(collected(clusters(3).read_csv(path, header=True, **options))) == expected

    for text in ("# Directed graph\n1 2\n2 1\n", "Source,Target,Type\na,b,Directed\n"):
        path.write_text(text)
        assert clusters(3).read_csv(path).directed
        assert not clusters(3).read_csv(path, directed=False).directed
    path.write_text("Source,Target,Type\na,b,Directed\nb,c,Undirected\n")
    with pytest.warns(gs.GraphspineWarning, match="mixes arcs and edges"):
        assert not clusters(3).read_csv(path).directed


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("from,to,weight\n1,2,3\n", "b.csv: its edges are in the columns 'from'"),
        (",a,b\na,0,1\nb,1,0\n", "b.csv: workers read only an edge list"),
        ("*Vertices 2\n*Edges\n1 2 3\n", "b.csv: this is no CSV file, but Pajek"),
        (f"source,target,weight\n1,2,{2**53 + 1}\n", "b.csv, line 2: .* not exact"),
    ],
)
def test_what_only_one_machine_reads(clusters, tmp_path, second, message):
    (tmp_path / "a.csv").write_text("source,target,weight\n1,2,3\n")
    (tmp_path / "b.csv").write_text(second)
    with pytest.raises(gs.InputError, match=message):
        gs.pathfinder(clusters(3).read_csv(tmp_path))


ID_TYPES = [
    *((kind, kind) for kind in (pa.int8(), pa.uint64(), pa.float64(), pa.float32(), pa.string())),
    (pa.int32(), pa.float64()),
    (pa.large_string(), pa.dictionary(pa.int8(), pa.string())),
]
WEIGHT_TYPES = [
    *(pa.bool_(), pa.duration("s"), pa.duration("ns"), pa.uint8(), pa.float16()),
    *(pa.decimal128(20, 2), pa.float64(), pa.string(), pa.date32()),
]


def as_type(numbers, kind):
    if pa.types.is_decimal(kind):
        return pa.array([n if n is None else decimal.Decimal(n) for n in numbers], kind)
    step = {"date32[day]": pa.int32(), "halffloat": pa.float32()}.get(str(kind), pa.int64())
    return (
        pa.array(numbers, step)
        .cast(pa.string() if pa.types.is_dictionary(kind) else kind)
        .cast(kind)
    )


@pytest.mark.parametrize("weight_type", WEIGHT_TYPES, ids=str)
def test_parquet(clusters, tmp_path, weight_type):
    path = tmp_path / "a.parquet"
    for seed, id_types in enumerate(ID_TYPES * 2):
        columns = np.random.default_rng(seed).integers(0, 9, (3, 60)).tolist()
        if seed >= len(ID_TYPES):
            columns[seed % 3][41] = None
        typed = map(as_type, columns, (*id_types, weight_type))
        pq.write_table(pa.table([*typed], ["source", "target", "weight"]), path, row_group_size=25)
        pq.write_table(
            pq.read_table(path).append_column("row", [range(60)]), path, row_group_size=25
        )

        def kept(graph, take):
            try:
                return take(gs.pathfinder(graph(), similarity=False))["row"].to_pylist()
            except gs.InputError as error:
                return "missing" if "missing" in error.cause else "refused"

        here = kept(lambda: gs.read(path, directed=False), lambda net: net.edges)
        there = kept(lambda: clusters(3).read_parquet(path), gs.cluster.EdgeTable.collect)
        is_number = weight_type not in (pa.string(), pa.date32())
        assert isinstance(here, list) == (is_number and seed < len(ID_TYPES))
        assert here == there or (not is_number and isinstance(there, str))


def test_a_delta_lake_folder_is_refused(clusters, tmp_path):
    pq.write_table(pa.table({"source": [1], "target": [2], "weight": [1]}), tmp_path / "a.parquet")
    (tmp_path / "_delta_log").mkdir()
    for read in (gs.read, clusters(3).read_parquet):
        with pytest.raises(gs.InputError, match=r"a Delta Lake table.*deltalake\.DeltaTable"):
            read(tmp_path)


def test_parquet_columns_are_found_by_their_usual_names(clusters, tmp_path):
    edges = pa.table({"From": [0, 1, 0], "To": [1, 2, 2], "Distance": [1, 1, 5]})
    pq.write_table(edges, path := tmp_path / "a.parquet")
    assert gs.pathfinder(clusters(3).read_parquet(path)).collect() == edges[:2]
    pq.write_table(edges.drop_columns("Distance"), path)
    with pytest.warns(gs.GraphspineWarning, match="have no weights"):
        assert gs.pathfinder(clusters(3).read_parquet(path)).count() == 3
    with pytest.raises(gs.InputError, match="needs columns 0 and 1"):
        clusters(3).read_parquet(path, source=0, target=1)
