"""The report on several raters."""

import csv

import numpy as np
import openpyxl
import pytest
from scipy.spatial.distance import squareform

import graphspine as gs
from graphspine.cli import main
from graphspine.proximity import average, coherence, compare, report

TERMS = list("abcdefg")
MATRICES = {
    name: squareform(np.random.default_rng(seed).integers(1, 9, 21))
    for seed, name in enumerate(["Ann", "Bo", "Cy", "expert"])
}
NETWORKS = {name: gs.Network.from_matrix(matrix, TERMS) for name, matrix in MATRICES.items()}
CLASS = {name: NETWORKS[name] for name in ("Ann", "Bo", "Cy")}


def rows(name, terms=TERMS):
    return [
        [None, *terms],
        *([t, *row] for t, row in zip(terms, MATRICES[name].tolist(), strict=True)),
    ]


@pytest.fixture
def workbook(tmp_path):
    """It has an empty sheet too."""

    def write(**sheets):
        book = openpyxl.Workbook()
        for name, cells in ({name: rows(name) for name in MATRICES} | sheets).items():
            sheet = book.create_sheet(name)
            for row in cells:
                sheet.append(row)
        book.save(tmp_path / "class.xlsx")
        return tmp_path / "class.xlsx"

    return write


@pytest.mark.parametrize(("r", "q", "similarity"), [(np.inf, None, None), (2, 2, "reflect")])
def test_each_figure_is_that_of_its_own_function(r, q, similarity):
    def prune(net):
        return gs.pathfinder(net, r, q, similarity=similarity)

    table = report(CLASS, NETWORKS["expert"], r, q, similarity=similarity)
    for row, (name, net) in zip(table.to_pylist(), CLASS.items(), strict=True):
        with_expert = compare(prune(net), prune(NETWORKS["expert"]))
        with_group = compare(prune(net), prune(average(CLASS)))
        assert row == {
            "rater": name,
            "rated": 21,
            "coherence": coherence(net, similarity=similarity),
            "links": prune(net).number_of_edges(),
            "reference_common": with_expert.common,
            "reference_similarity": with_expert.similarity,
            "reference_corrected": with_expert.corrected_similarity,
            "reference_p_value": with_expert.p_value,
            "group_similarity": with_group.similarity,
            "group_corrected": with_group.corrected_similarity,
            "error": None,
        }


def test_sheets_files_and_folders_agree(workbook, tmp_path):
    expected = report(CLASS, NETWORKS["expert"])
    assert report(workbook(), "expert").equals(expected)
    (folder := tmp_path / "files").mkdir()
    for name, net in NETWORKS.items():
        gs.write(net, folder / f"{name}.csv", format="matrix")
    assert report(folder, folder / "expert.csv").equals(expected)
    assert report(sorted(folder.iterdir()), "expert").equals(expected)
    without_reference = report(list(CLASS.values()))
    assert without_reference["group_similarity"] == expected["group_similarity"]
    assert "reference_common" not in without_reference.column_names


def test_a_bad_sheet_is_named_and_does_not_lose_the_rest(workbook):
    typo = rows("Ann")
    typo[2][4] = "three"
    path = workbook(Di=typo, Ed=rows("Ann", list("abcdefG")), Notes=[["Collected in May"]])
    with pytest.warns(gs.GraphspineWarning, match="is left out") as caught:
        table = report(path, "expert")
    assert [str(each.message).split("'")[1] for each in caught] == ["Di", "Notes", "Ed"]
    assert table[:3].equals(report(CLASS, NETWORKS["expert"]))
    di, ed, _ = table[3:].to_pylist()
    assert "row 3" in di["error"]
    assert (ed["error"], ed["links"]) == ("unlike the reference, it lacks 'g' and has 'G'", None)


def test_a_stray_cell_does_not_make_the_group_directed():
    triangle = np.tril(MATRICES["expert"])
    triangle[0, 3] = 9
    stray = gs.Network.from_matrix(triangle, TERMS, directed=True)
    with pytest.warns(gs.GraphspineWarning, match="'Di' is left out.*stray"):
        assert report(CLASS | {"Di": stray})[:3].equals(report(CLASS))


@pytest.mark.parametrize("stray", [77, 12, -9])
def test_a_rating_far_off_the_scale_is_named(stray):
    matrix = MATRICES["expert"].copy()
    matrix[1, 4] = matrix[4, 1] = stray
    mistyped = gs.Network.from_matrix(matrix, TERMS)
    with pytest.warns(
        gs.GraphspineWarning, match=f"rater 'Di' rates 'b' and 'e' {stray}, .*1 to 8"
    ):
        assert report(CLASS | {"Di": mistyped}, similarity=False)["error"].null_count == 4
    with pytest.warns(gs.GraphspineWarning, match="reference rates 'b' and 'e'"):
        report(CLASS, mistyped, similarity=False)


def test_a_rater_who_reversed_the_scale_is_named():
    line = abs(np.arange(7)[:, None] - np.arange(7))
    raters = {"Ann": line, "Bo": line, "Cy": (7 - line) * (line > 0)}
    with pytest.warns(gs.GraphspineWarning, match="'Cy' has a coherence of -"):
        report(raters)


def test_a_link_that_is_given_both_ways_counts_once():
    mistyped = MATRICES["expert"].copy()
    mistyped[np.unravel_index(mistyped.argmax(), mistyped.shape)] += 1
    arcs = gs.Network.from_matrix(mistyped, TERMS, directed=True)
    table = report({"Di": arcs}, directed=False, similarity=False)
    assert table["links"].to_pylist() == [gs.pathfinder(NETWORKS["expert"]).number_of_edges()]


def test_similarities_are_not_averaged_with_distances():
    similar = gs.pathfinder(NETWORKS["expert"], similarity=True)
    with pytest.warns(gs.GraphspineWarning, match="'Di' is left out: it holds similarities"):
        assert report(CLASS | {"Di": similar})[:3].equals(report(CLASS))


def test_errors(workbook, tmp_path):
    (tmp_path / "empty").mkdir()
    for arguments, message in (
        ((workbook(), "Expert"), "'Expert' is no file, and none of the raters"),
        ((["absent.csv"],), "none of the raters can be used.*no such file"),
        ((CLASS, None, 0.5), "r must be at least 1"),
        (([],), "no raters$"),
        ((tmp_path / "empty",), "no raters in .*empty$"),
        (({"expert": NETWORKS["expert"]}, "expert"), "no raters besides the reference"),
        ((NETWORKS["Ann"],), "a list or dict of graphs"),
    ):
        with pytest.raises(gs.InputError, match=message):
            report(*arguments)


def test_the_command(workbook, tmp_path, capsys):
    path, out = str(workbook(Notes=[["Collected in May"]])), str(tmp_path / "table.xlsx")
    maps = tmp_path / "maps"
    assert main(["raters", path, "--reference", "expert", "-o", out, "--maps", str(maps)]) == 0
    printed = capsys.readouterr()
    assert "3 raters, with 1 left out" in printed.out
    assert "'Notes' is left out" in printed.err
    header, *body = openpyxl.load_workbook(out).active.values
    expected = report(CLASS, NETWORKS["expert"]).to_pylist()
    assert [dict(zip(header, row, strict=True)) for row in body[:3]] == expected
    assert {file.stem for file in maps.iterdir()} == {"ann", "bo", "cy", "group", "reference"}
    assert main(["raters", path]) == 0
    assert len(list(csv.DictReader(capsys.readouterr().out.splitlines()))) == 5
    assert main(["raters", path, "-o", path]) == 1
