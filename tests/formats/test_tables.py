"""Edge lists and matrices as people save them."""

import gzip
import io
import zipfile

import openpyxl
import pytest

import graphspine as gs
from definition import network, triples
from graphspine.formats import with_node_table

CLEAN = "source,target,weight\nZoë,007,1.5\n007,NA,1234.25\nNA,1e5,3\n"
EDGES = [("Zoë", "007", 1.5), ("007", "NA", 1234.25), ("NA", "1e5", 3)]
BODY = CLEAN.partition("\n")[2]
LONG = CLEAN + BODY * 3000


def zipped(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return data.getvalue()


def workbook(*sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for i, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{i}")
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        *(
            CLEAN.replace("\n", end)
            for end in ("\r\n", "\r", "\n\n", "\n,,\n", "\n# note\n", ",\n")
        ),
        *(CLEAN.replace(",", mark) for mark in ("\t", ";", "|", " ", "   ", " , ", " \t", ",,")),
        *(CLEAN.replace(",", mark).replace(".", ",") for mark in (";", "\t", " ")),
        CLEAN.replace("1.5", '"1,5"').replace("1234.25", '"1.234,25"'),
        CLEAN.replace("1234.25", '"1,234.25"'),
        "\n".join(",".join(f'"{c}"' for c in line.split(",")) for line in CLEAN.split()),
        CLEAN.replace("Zoë", "'Zoë'").replace("NA", "'NA'"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "My ratings, second wave\n\n" + CLEAN,
        "My ratings\n" + BODY,
        BODY,
        *(
            f"{header}\n{BODY}"
            for header in ("FROM,To,Value", "# u v w", "Node 1,Node 2,Distance", "who,whom,km")
        ),
        "weight,target,source\n" + "".join(f"{w},{v},{u}\n" for u, v, w in EDGES),
        ",source,target,weight\n" + "".join(f"{i},{line}\n" for i, line in enumerate(BODY.split())),
        '"from" "to" "weight"\n'
        + "".join(f'"{i + 1}" "{u}" "{v}" {w}\n' for i, (u, v, w) in enumerate(EDGES)),
        gzip.compress(CLEAN.encode()),
        zipped(edges_csv=CLEAN, README_txt="hello"),
        workbook(
            [["A title"], [], [None, "Source", "Target", "Weight"], *([None, *e] for e in EDGES)]
        ),
    ],
    # Archives hold the time, and parallel test processes must agree on the ids.
    ids=lambda content: ascii(content[:45]) if isinstance(content, str) else "bytes",
)
def test_twins_of_a_clean_edge_list(read, content):
    assert triples(read("a.csv", content)) == EDGES


def test_a_byte_that_spoils_utf_8(read):
    with pytest.warns(gs.GraphspineWarning, match="read as cp1252: 'ZoÃ«"):
        read("a.csv", CLEAN.encode() + b"x,\xff,1\n")
    with pytest.raises(gs.InputError, match="line 5: the text is not UTF-8; mend that line"):
        read("a.csv", CLEAN.encode() + b"x,\xff,1\n", encoding="utf-8")


def test_code_pages(read):
    with pytest.warns(gs.GraphspineWarning, match="line 2: the text is not UTF-8.*Zoë.*encoding="):
        assert triples(read("a.csv", CLEAN.encode("cp1252"))) == EDGES
    assert read("a.csv", "Kočar,Žan\n".encode("cp1250"), encoding="cp1250").labels == [
        "Kočar",
        "Žan",
    ]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("u v\nv w\n", [("u", "v", 1), ("v", "w", 1)]),
        ("#a,#b,2\n#b,c,3\n", [("#a", "#b", 2), ("#b", "c", 3)]),
        ("New York,Room 1\nRoom 1,Room 2\n", [("New York", "Room 1", 1), ("Room 1", "Room 2", 1)]),
        ("1 2\t0.5\n2 3\t4\n", [("1", "2", 0.5), ("2", "3", 4)]),
        ("1 2 3\n2 3 1\n3 1 2\n", [("1", "2", 3), ("2", "3", 1), ("3", "1", 2)]),
        ("1,2\n2,3\n", [("1", "2", 1), ("2", "3", 1)]),
        ("O'Neil,'t Hooft,1\n", [("O'Neil", "'t Hooft", 1)]),
        ("a;b;1,234\n", [("a", "b", 1.234)]),
        ("source,target,weight\n", []),
    ],
)
def test_edge_lists_that_could_mislead(read, text, edges):
    assert triples(read("a.txt", text)) == edges


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,2.5\nb,1,0,3\nc,2.5,3,0",
        "Ratings\nterm;A;B;C\na;0;1;2,5\nb;1;0;3\nc;2,5;3;0",
        "c a b\na 2.5 0 1\nb 3 1 0\nc 0 2.5 3",
        "a,b,c\n0,1,2.5\n1,0,3\n2.5,3,0",
        "a,0,1,2.5\nb,1,0,3\nc,2.5,3,0",
        "0 1 2.5\n1 0 3\n2.5 3 0",
        ",a,b,c\na,,,\nb,1,,\nc,2.5,3,",
        ",a,b,c\na,0,1,2.5\nb,,0,3\nc,,,0",
        ",a,b,c\na,NA,1,2.5\nb,NA,NA,3\nc,NA,NA,NA",
        "a b c\na 1 2.5\nb 3\nc",
        "a\nb 1\nc 2.5 3",
        "a 0\nb 1 0\nc 2.5 3 0",
        "0\n1 0\n2.5 3 0",
        "0 1 2.5\n0 3\n0",
        ",1,2,3\n1,0,1,2.5\n2,1,0,3\n3,2.5,3,0",
    ],
)
def test_twins_of_a_clean_matrix(read, text):
    net = read("a.csv", text)
    name = dict(zip("123", "abc", strict=True))
    found = {("".join(sorted(name.get(n, n) for n in (u, v))), w) for u, v, w in triples(net)}
    assert (found, net.number_of_edges(), net.directed) == (
        {("ab", 1), ("ac", 2.5), ("bc", 3)},
        3,
        False,
    )


def test_triangle_without_labels_or_diagonal(read):
    net = read("a.txt", "2\n3 4\n5 6 7\n")
    assert net.to_numpy().tolist() == [[0, 2, 3, 5], [2, 0, 4, 6], [3, 4, 0, 7], [5, 6, 7, 0]]


@pytest.mark.parametrize(
    ("content", "message", "option"),
    [
        ("a\tb\t1,234\n", "line 1.*decimal=", {"decimal": "."}),
        ("0 1 5\n2 0 5\n2 1 0\n", 'format="matrix"', {"format": "matrix"}),
        ("from,to,cost,count\na,b,1,2\n", "'cost', 'count'.*weight=", {"weight": "cost"}),
        (zipped(a_csv=CLEAN, b_csv=CLEAN), "member=", {"member": "b.csv"}),
        ("a:b\nb:c\n", "separator=", {"separator": ":"}),
    ],
    ids=["decimal", "layout", "weight", "member", "separator"],
)
def test_ambiguity_names_the_option_that_settles_it(read, content, message, option):
    with pytest.raises(gs.InputError, match=message):
        read("a.txt", content)
    assert read("a.txt", content, **option).number_of_edges() > 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "\nx,y,heavy\n", r"a\.csv, line 6: 'heavy' is not a number"),
        (CLEAN + "x,y\n", "line 5: the weight is missing"),
        ("a,b\nb,c,1\nc,a,2\n", "line 1: the weight is missing"),
        ("a,b,NA\nb,c,1\nc,a,2\n", "line 1: the weight is missing"),
        (CLEAN + "x,,1\n", "line 5: the target is missing"),
        (CLEAN + "x,y,1,2\n", "line 5: 4 cells"),
        (CLEAN + 'x,"y,1\nz,z,1\n', "line 5: a quote is never closed"),
        (LONG.encode() + b"x,\xff,1\n", "line 9005: the text is not UTF-8"),
        (LONG.encode("utf-16") + b"\0\xd8,\0", "line 9005: the text is not UTF-16"),
        (",a,b,c\na,0,1,2\nb,1,0\nc,2,3,0", "line 3: 2 values in a matrix of 3"),
        (",a,b,c\na,0,1,2\nb,1,0,x\nc,2,3,0", "line 3: 'x' is not a number"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nz,2,3,0", "line 4: the label 'z'"),
        (gzip.compress(CLEAN.encode())[:-9], "cannot be unpacked"),
        ("a\n#b c d e\n", "line 1: the target is missing"),
        (",a,b\na,0,1,2,3\nb,1,0,3", "line 2: 4 values in a matrix of 2"),
        ("\n", "no data"),
    ],
    ids=lambda value: ascii(value[-20:]) if isinstance(value, str) else "bytes",
)
def test_errors(read, content, message):
    with pytest.raises(gs.InputError, match=message):
        read("a.csv", content)


def test_direction(read):
    with pytest.warns(gs.GraphspineWarning, match="line 1.*line 3.*directed=True"):
        assert not read("a.txt", "a b 1\nb c 1\nb a 2\n").directed
    assert not read("a.txt", "a b 1\nb a 1\n").directed
    assert read("a.txt", "a b 1\nb a 2\n", directed=True).directed
    assert read("a.txt", "# Directed graph: x\n# FromNodeId\tToNodeId\n0\t1\n").directed
    assert read("a.csv", "Source,Target,Type,Weight\na,b,Directed,1\n").directed


def test_other_columns_become_attributes(read):
    net = read("a.csv", "source,target,weight,year,code\na,b,1,1999,007\nb,c,2,,12\n")
    assert net.edges.select([3, 4]).to_pydict() == {"year": [1999, None], "code": ["007", "12"]}


def test_sheets(read):
    content = workbook([["a", "b", 1]], [["c", "d", 2.0]])
    with pytest.warns(gs.GraphspineWarning, match="passed over 's1'"):
        assert read("a.xlsx", content).labels == ["a", "b"]
    assert triples(read("a.xlsx", content, sheet="s1")) == [("c", "d", 2)]


def test_archives_that_expand_too_far(read):
    bomb = gzip.compress(b"1 2\n" * 2**20) * 2**10  # 4 GiB
    with pytest.raises(gs.LimitError, match="max_bytes="):
        read("a.txt.gz", bomb)
    for content in (zipped(a_csv=CLEAN), workbook([["a", "b"]])):
        with pytest.raises(gs.LimitError, match="max_bytes="):
            read("a.zip", content, max_bytes=20)
    nested = CLEAN.encode()
    for _ in range(5):
        nested = gzip.compress(nested)
    with pytest.raises(gs.LimitError, match="nested"):
        read("a.gz", nested)


@pytest.mark.parametrize(
    "content",
    [
        "0,1,2,3\n0,1,5,2\n1,0,6,3\n5,6,0,4\n2,3,4,0\n",
        "0,1,2,3\n0.0,1.0,5.0,2.0\n1.0,0.0,6.0,3.0\n5.0,6.0,0.0,4.0\n2.0,3.0,4.0,0.0\n",
        ",0,1,2\n1,1,,\n2,5,6,\n3,2,3,4\n",
        ",1,2,3\n0,1,5,2\n1,,6,3\n2,,,4\n",
    ],
)
def test_matrices_with_numbered_or_staggered_labels(read, content):
    expected = [
        (*pair, w)
        for pair, w in zip(["01", "02", "03", "12", "13", "23"], [1, 5, 2, 6, 3, 4], strict=True)
    ]
    assert triples(read("m.csv", content)) == expected
    assert triples(read("m.csv", content, format="matrix")) == expected
    assert not read("m.csv", content, weight=None).weighted


def test_a_staggered_triangle_of_three(read):
    assert triples(read("m.csv", ",a,b\nb,1,\nc,5,6\n")) == [
        ("a", "b", 1),
        ("a", "c", 5),
        ("b", "c", 6),
    ]


def test_gephi_s_mixed_types_give_two_arcs_for_an_edge(read):
    net = read("g.csv", "Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,2\n")
    assert net.directed
    assert triples(net) == [("a", "b", 1), ("b", "c", 2), ("c", "b", 2)]


def test_a_header_of_authors(read):
    assert read("a.csv", "Author 1,Author 2\nA,B\nB,C\n").labels == ["A", "B", "C"]


@pytest.mark.parametrize("rows", [2, 3, 4, 9])
def test_edges_under_an_index_and_unusual_names(read, rows):
    edges = [(chr(65 + i), chr(66 + i), 12 + i) for i in range(rows)]
    body = "".join(f"{i},{u},{v},{w}\n" for i, (u, v, w) in enumerate(edges))
    assert triples(read("e.csv", ",a1,a2,n\n" + body)) == edges


def test_similarities_are_not_turned_round_twice_in_silence(tmp_path):
    (tmp_path / "s.prx").write_text("data\nsimilarity\n3\n\n1\n9\nlower\n9\n1 5\n")
    with pytest.warns(gs.GraphspineWarning, match="distances already"):
        gs.pathfinder(tmp_path / "s.prx", similarity=True)
    kept = gs.pathfinder(tmp_path / "s.prx", similarity=True, weight="similarity")
    assert kept.edges["weight"].to_pylist() == [9, 5]


def test_a_staggered_triangle_is_never_taken_for_one_with_a_diagonal(read):
    rows = "b,1,,\nc,5,6,\nd,2,3,4\n"
    assert triples(read("m.csv", ",A,B,C\n" + rows))[0] == ("A", "b", 1)
    for head in (",a,bb,c\n", ",a,b,c\n,km,km,km\n"):
        with pytest.raises(gs.InputError, match="line 2"):
            read("m.csv", head + rows)


def test_a_warning_points_at_the_caller(read):
    with pytest.warns(gs.GraphspineWarning, match="not UTF-8") as caught:
        read("e.csv", CLEAN.encode("cp1252"))
    assert caught[0].filename.endswith("conftest.py")


def test_long_ids_in_a_table_of_nodes_are_not_rounded(tmp_path):
    ids = [str(2**60), str(2**60 + 1)]
    (tmp_path / "nodes.csv").write_text(f"label;user;share\na;{ids[0]};0,5\nb;{ids[1]};NA\n")
    nodes = with_node_table(network("ab 1"), tmp_path / "nodes.csv").nodes
    assert nodes.to_pydict() == {"label": ["a", "b"], "user": ids, "share": [0.5, None]}


@pytest.mark.parametrize(
    "text",
    [
        ",age,% renting,# of kids\nage,0,1,2\n% renting,1,0,3\n# of kids,2,3,0\n",
        ";age;% renting;# of kids\nage;0;;\n% renting;1;0;\n# of kids;2;3;0\n",
        "from,to,count\nage,% renting,1\nage,# of kids,2\n# a note\n% renting,# of kids,3\n",
    ],
)
def test_a_label_that_starts_as_a_comment_does(read, text):
    net = read("a.csv", text)
    assert sorted(net.labels) == ["# of kids", "% renting", "age"]
    assert sorted(net.edges["weight"].to_pylist()) == [1, 2, 3]


@pytest.mark.parametrize("end", ["", "\n", "\r\nb,c,1\r\n"])
@pytest.mark.parametrize("rows", [1, 700_000])
def test_a_comment_that_looks_like_a_row_is_named(read, rows, end):
    text = "from,to,count\n" + "age,c,2\n" * rows + "# of kids,age,3" + end
    with pytest.warns(gs.GraphspineWarning, match="starts with '# of kids'") as caught:
        assert "# of kids" not in read("a.csv", text).labels
    assert len(caught) == 1
    assert "# of kids" in read("a.csv", text.replace("# of kids", '"# of kids"')).labels


@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
@pytest.mark.parametrize(
    "text",
    ["from;to;count\na;b;1_200\nb;c;950\n", ";a;b;c\na;0;1_200;0\nb;1_200;0;950\nc;0;950;0\n"],
)
def test_thousands_in_a_file_with_semicolons(read, text, mark, other):
    text = text.replace("_", mark)
    with pytest.warns(gs.GraphspineWarning, match=f'decimal="{other}" if it groups'):
        read("a.csv", text)
    assert read("a.csv", text, decimal=other).edges["weight"].to_pylist() == [1200, 950]
    assert read("a.csv", text, decimal=mark).edges["weight"].to_pylist() == [1.2, 950]


@pytest.mark.parametrize(("separator", "mark"), [(",", ";"), (",", "|"), ("\t", ";"), (";", ",")])
@pytest.mark.parametrize("header", ["source target weight years", "first second n years"])
@pytest.mark.parametrize("title", ["", "Joint papers\n"])
def test_a_column_of_lists_does_not_set_the_separator(read, separator, mark, header, title):
    text = f"{header}\na b 1 2019+2020\nb c 2 2018+2020\nc a 3 2018+2021\n"
    weight = header.split()[2]
    net = read("a.csv", title + text.replace(" ", separator).replace("+", mark), weight=weight)
    assert triples(net) == [("a", "b", 1), ("b", "c", 2), ("c", "a", 3)]


def test_commas_in_a_title_and_in_labels_do_not_set_the_separator(read):
    net = read("a.csv", "Authors, joint, all\nAsh, A;Elm, E;1\nElm, E;Oak, O;2\n")
    assert triples(net) == [("Ash, A", "Elm, E", 1), ("Elm, E", "Oak, O", 2)]


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.xlsx"])
@pytest.mark.parametrize("copies", [1, 700])  # many rows are read in Go
def test_a_hashtag_starts_a_row_that_ends_in_an_empty_cell(read, name, copies):
    rows = [["#ml", "#dl", 2, "x"], ["#ai", "#ml", 1, None]] * copies
    rows = [["source", "target", "weight", "note"], *rows, ["#end", None, None, None]]
    separator = "\t" if name == "a.tsv" else ","
    text = "".join(separator.join(str(cell or "") for cell in row) + "\n" for row in rows)
    net = read(name, workbook(rows) if name == "a.xlsx" else text)
    assert triples(net) == [("#ml", "#dl", 2), ("#ai", "#ml", 1)] * copies


@pytest.mark.parametrize("row", ["#ai,#ml,1", "#ai,#ml,1,one,two"])
@pytest.mark.parametrize("before", [1, 2000])
def test_a_hashtag_row_of_another_width_is_not_lost_in_silence(read, row, before):
    text = "source,target,weight,note\n" + "a,b,1,x\n" * before + row
    with pytest.warns(
        gs.GraphspineWarning, match=f"line {before + 2}: this row starts with '#ai'"
    ) as caught:
        assert read("a.csv", text).number_of_edges() == before
    assert len(caught) == 1


@pytest.mark.parametrize("separator", ",;\t")
def test_words_in_single_quotes_within_labels(read, separator):
    text = "from,to,weight\nGuns 'n' Roses,Queen,1\nQueen,Malus 'Gala',2\n"
    net = read("a.csv", text.replace(",", separator))
    assert net.labels == ["Guns 'n' Roses", "Queen", "Malus 'Gala'"]
    text = "# of 'apples'\n'from','to','weight'\n'Guns, Roses', 'Queen' ,1\n"
    net = read("a.csv", text.replace("',", f"'{separator}").replace(" ,", f" {separator}"))
    assert net.labels == ["Guns, Roses", "Queen"]


@pytest.mark.parametrize("ends", [["source", "target"], ["Person", "Friend"]])
def test_a_number_sign_heads_the_numbers_of_the_rows(read, ends):
    rows = [["#", *ends], [1, 10, 20], [2, 20, 30], [3, 30, 10], [4, 30, 40]]
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    for net in (read("a.tsv", text), read("a.xlsx", workbook(rows))):
        assert (net.labels, net.weighted) == (["10", "20", "30", "40"], False)


def test_a_formula_that_was_never_computed(read):
    rows = [[None, "a", "b", "c"], ["a", 0, "=1+1", 3], ["b", "=C2", 0, 4], ["c", 3, 4, 0]]
    with pytest.warns(gs.GraphspineWarning, match="the formula in C2 was never computed"):
        read("a.xlsx", workbook(rows))
    assert read("a.xlsx", workbook([["a", "b", 1]], rows), sheet="s0").number_of_edges() == 1


@pytest.mark.parametrize(
    ("second", "directed", "arcs"),
    [("Directed", False, 2), ("Undirected", None, 3), ("", None, 2), ("Undirected", False, 2)],
)
def test_gephis_type_is_written_as_the_network_now_is(read, tmp_path, second, directed, arcs):
    text = f"Source,Target,Type,Weight\na,b,Directed,1\nb,c,{second},2\n"
    net = read("a.csv", text, directed=directed)
    assert (net.directed, net.number_of_edges()) == (directed is None, arcs)
    gs.write(net, tmp_path / "b.csv")
    back = gs.read(tmp_path / "b.csv")
    assert (back.directed, triples(back)) == (net.directed, triples(net))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.edgelist", "# see #1\nai #ml {}\n#ml dl {}\n"),
        ("a.sif", "# note\nai pp #ml\n#ml pp dl\n"),
        ("a.adjlist", "#make.py\n# GMT Mon\n# \nai #ml\n#ml dl\n"),
    ],
)
def test_hashtags_in_lists(read, name, text):
    assert triples(read(name, text)) == [("ai", "#ml", 1), ("#ml", "dl", 1)]
    without_tags = text.replace(" #ml", " ml")
    assert triples(read(name, without_tags)) == [("ai", "ml", 1)]


def test_thousands_among_points(tmp_path):
    (tmp_path / "a.csv").write_text("name;a;b\nx;1.200;950\ny;800;2.400\n")
    with pytest.warns(gs.GraphspineWarning, match="if it groups thousands"):
        gs.read(tmp_path / "a.csv", metric="euclidean")


SPSS = """Correlations,,,,
,,fear,grief,joy
fear,Pearson Correlation,1,.523**,-.200
,Sig. (2-tailed),,.000,.100
,N,60,60,60
grief,Pearson Correlation,.523**,1,-.310*
,Sig. (2-tailed),.000,,.020
,N,60,60,60
joy,Pearson Correlation,-.200,-.310*,1
,Sig. (2-tailed),.100,.020,
,N,60,60,60
**. Correlation is significant at the 0.01 level (2-tailed).,,,,
"""


def test_the_advice_on_a_table_of_spss_leads_to_its_matrix(read):
    with pytest.raises(gs.InputError, match=r"line 3: .* rows marked 'Pearson Correlation'"):
        read("a.csv", SPSS)
    rows = [line.split(",") for line in SPSS.splitlines()]
    kept = [rows[1], *(row for row in rows if row[1] == "Pearson Correlation")]
    with pytest.raises(gs.InputError, match=r"line 2: .* delete the column"):
        read("a.csv", "\n".join(map(",".join, kept)))
    starred = "\n".join(",".join([row[0], *row[2:]]) for row in kept)
    with pytest.raises(gs.InputError, match=r"line 2: '\.523\*\*' .* delete the stars"):
        read("a.csv", starred)
    links = [edge for edge in triples(read("a.csv", starred.replace("*", ""))) if edge[2] != 1]
    assert links == [("fear", "grief", 0.523), ("fear", "joy", -0.2), ("grief", "joy", -0.31)]


def test_stars_beside_an_edge_list_are_not_blamed_for_its_fault(read):
    with pytest.raises(gs.InputError, match="line 3: 'x' is not a number"):
        read("a.csv", "source,target,weight,p\na,b,1,.01**\nb,c,x,.04*\n")


@pytest.mark.parametrize("dash", ["-", "\N{EN DASH}", "\N{EM DASH}"])
def test_dashes_on_a_diagonal_as_journals_print_it(read, dash):
    text = f"Variable,1,2,3\nfear,{dash},,\ngrief,.52,{dash},\njoy,-.20,-.31,{dash}\n"
    links = [("fear", "grief", 0.52), ("fear", "joy", -0.2), ("grief", "joy", -0.31)]
    assert triples(read("a.csv", text)) == links
