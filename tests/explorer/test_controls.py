"""The controls that shape the map, on a page with a server and on one without."""

import re
import zlib
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from driving import APP, click, control, download, pick, place
from playwright.sync_api import expect
from scipy.spatial import KDTree

import graphspine as gs
from definition import triples
from graphspine.explorer import chart
from graphspine.explorer.session import Session

pytestmark = pytest.mark.longer

GRAPH = nx.les_miserables_graph()
GRAPH.add_edge("北京", "Zürich", weight=1)
NET = gs.as_network(GRAPH)
PRUNED = gs.pathfinder(NET, similarity=True)
CLUSTERS = gs.communities(NET)


@pytest.fixture(params=["file", "server"])
def explorer(request, page, serve, tmp_path):
    errors = []
    page.on("pageerror", errors.append)
    if request.param == "file":
        gs.explore(NET, tmp_path / "map.html", similarity=True)
        page.goto((tmp_path / "map.html").as_uri())
    else:
        page.goto(serve(Session(NET, "inverse")))
    expect(control(page, "kept")).to_contain_text("119 of 255")
    control(page, "downloads").locator("summary").click()
    yield page
    assert errors == []
    expect(control(page, "message")).to_be_hidden()


def on_show(page):
    """The names of the nodes that sigma draws, and how many edges it draws."""
    return page.evaluate(
        f"""() => {{
          const {{ sigma, view }} = {APP}.picture;
          return [view.nodes.name.filter((_, i) => !sigma.getNodeDisplayData(i).hidden),
                  view.edges.level.filter((_, e) => !sigma.getEdgeDisplayData(e).hidden).length];
        }}"""
    )


def positions(page):
    return np.array(page.evaluate(f"[{APP}.view.nodes.x, {APP}.view.nodes.y]")).T


def saved_network(page, folder, format="graphml"):
    control(page, "format").select_option(format)
    return gs.read(download(page, "saveBackbone", folder))


def test_branches_only_and_largest_component(explorer, tmp_path):
    assert on_show(explorer) == [NET.labels, 119]
    control(explorer, "branches").check()
    assert on_show(explorer) == [NET.labels, 77]
    control(explorer, "largest").check()
    assert on_show(explorer) == [NET.labels[:77], 76]
    forest = gs.minimum_spanning_forest(NET, similarity=True).largest_component()
    assert triples(saved_network(explorer, tmp_path)) == triples(forest)
    pick(explorer, "Zürich")
    expect(control(explorer, "largest")).not_to_be_checked()


def test_a_click_on_a_cluster_isolates_it(explorer):
    cluster = CLUSTERS[NET.labels.index("Myriel")]
    entry = control(explorer, "legend").get_by_text(f"{cluster}: Myriel")
    entry.click()
    part = PRUNED.subgraph(cluster == CLUSTERS)
    assert on_show(explorer) == [part.labels, part.number_of_edges()]
    entry.click()
    assert on_show(explorer) == [NET.labels, 119]


def test_the_choice_of_layout(explorer):
    assert positions(explorer) == pytest.approx(gs.layout(PRUNED, method="tree"), abs=1e-4)
    control(explorer, "appearance").locator("summary").click()
    for method in ("stress", "forceatlas2", "tree"):
        control(explorer, "layout").select_option(method)
        expect(control(explorer, "busy")).to_be_hidden()
        assert positions(explorer) == pytest.approx(gs.layout(PRUNED, method=method), abs=1e-4)


def test_hovering_or_picking_lights_up_the_links(explorer):
    lit, degree = f"{APP}.picture.overlay.litLinks.length", PRUNED.to_networkx().degree
    explorer.mouse.move(*place(explorer, "Myriel"))
    explorer.wait_for_function(f"() => {lit} == {degree['Myriel']}")
    explorer.mouse.move(5, 5)
    explorer.wait_for_function(f"() => {lit} == 0")
    pick(explorer, "Valjean")
    explorer.wait_for_function(f"() => {lit} == {degree['Valjean']}")


def test_a_dragged_node_is_saved_where_it_is(explorer, tmp_path):
    before, still = positions(explorer), place(explorer, "Valjean")
    x, y = place(explorer, "Myriel")
    explorer.mouse.move(x, y)
    explorer.mouse.down()
    explorer.mouse.move(x + 30, y - 20, steps=4)
    explorer.mouse.up()
    assert place(explorer, "Myriel") == pytest.approx([x + 30, y - 20], abs=1.5)
    assert place(explorer, "Valjean") == pytest.approx(still)
    expect(control(explorer, "picked")).to_be_empty()
    after = positions(explorer)
    assert np.flatnonzero((before != after).any(axis=1)).tolist() == [NET.labels.index("Myriel")]
    saved = saved_network(explorer, tmp_path)
    assert (saved.labels, triples(saved)) == (NET.labels, triples(PRUNED))
    # Every position is multiplied by one factor, so that Gephi draws the nodes apart.
    points = gs.layout(saved)
    assert points == pytest.approx(after * points.max() / after.max())
    assert np.median(KDTree(points).query(points, k=[2])[0]) > 2 * min(
        saved.nodes["size"].to_pylist()
    )
    assert len(set(saved.nodes["color"].to_pylist())) == CLUSTERS.max() + 1
    assert saved.nodes["cluster"].to_pylist() == CLUSTERS.tolist()


@pytest.mark.parametrize("explorer", ["server"], indirect=True)
@pytest.mark.parametrize("format", ["net", "paj", "gexf", "parquet"])
def test_other_formats_carry_the_map(explorer, tmp_path, format):
    saved = saved_network(explorer, tmp_path, format)
    assert saved.nodes["cluster"].to_pylist() == CLUSTERS.tolist()
    for ours, theirs in zip(gs.layout(saved).T, positions(explorer).T, strict=True):
        assert np.corrcoef(ours, theirs)[0, 1] == pytest.approx(1)


def test_vector_pictures(explorer, tmp_path):
    svg = ElementTree.parse(download(explorer, "saveSvg", tmp_path))
    circles, lines = svg.findall("{*}circle"), svg.findall("{*}line")
    assert (len(circles), len(lines)) == (79 + CLUSTERS.max() + 1, 119)
    assert {"Valjean", "北京", "branch"} <= {text.text for text in svg.findall("{*}text")}
    pdf = download(explorer, "savePdf", tmp_path).read_bytes()
    page = zlib.decompress(re.search(rb"stream\n(.*?)\nendstream", pdf, re.DOTALL)[1])
    assert b"(Valjean) Tj" in page
    assert "(Zürich) Tj".encode("cp1252") in page
    assert len(re.findall(rb" l\nS", page)) == 119
    assert b"/Subtype /Image" in pdf  # the label that PDF's own fonts cannot show


def test_negative_correlations_are_dashed(page, tmp_path):
    net = gs.Network.from_edges("abca", "bcdd", [0.9, -0.8, 0.7, -0.1])
    gs.explore(net, tmp_path / "map.html", similarity="abs_correlation")
    page.goto((tmp_path / "map.html").as_uri())
    expect(control(page, "kept")).to_contain_text("3 of 4")
    expect(control(page, "legend")).to_contain_text("negative")
    has_ink = """canvas => canvas.getContext("2d")
        .getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"""
    assert page.locator(".sigma-dashes").evaluate(has_ink)
    control(page, "downloads").locator("summary").click()
    svg = ElementTree.parse(download(page, "saveSvg", tmp_path))
    are_dashed = ["stroke-dasharray" in line.attrib for line in svg.findall("{*}line")]
    assert (len(are_dashed), sum(are_dashed)) == (3 + 1, 1 + 1)  # with the legend's


@pytest.mark.parametrize("explorer", ["file"], indirect=True)
def test_the_panel_folds_and_the_map_fills_the_screen(explorer):
    width = f"{APP}.picture.sigma.getDimensions().width"
    control(explorer, "fold").click()
    expect(control(explorer, "search")).to_be_hidden()
    explorer.wait_for_function(f"() => {width} == 1366")
    control(explorer, "fold").click()
    expect(control(explorer, "search")).to_be_visible()
    for is_full in ("true", "false"):
        control(explorer, "fullScreen").click()
        explorer.wait_for_function(f"() => Boolean(document.fullscreenElement) == {is_full}")
    for button, ratio in (("zoomIn", "< 0.7"), ("fit", "== 1"), ("zoomOut", "> 1.4")):
        control(explorer, button).click()
        camera = f"{APP}.picture.sigma.getCamera()"
        explorer.wait_for_function(f"() => {camera}.ratio {ratio} && !{camera}.isAnimated()")


@pytest.mark.parametrize("is_small", [True, False])
def test_a_page_shows_the_detours_of_a_small_graph(page, tmp_path, monkeypatch, is_small):
    monkeypatch.setattr(chart, "MAX_EDGES_WITH_DETOURS", 3 if is_small else 2)
    gs.explore(gs.Network.from_edges("abc", "bca", [2, 2, 3]), tmp_path / "a.html", method="tree")
    page.goto((tmp_path / "a.html").as_uri())
    control(page, "original").check()
    page.evaluate(f"{APP}.picture.move({APP}.number.get('b'), {{x: 1, y: 0}})")  # off the edge
    page.evaluate(f"void {APP}.picture.sigma.refresh()")
    click(page, "a", "c")
    detour = " Beyond that, the path c – b – a (weights 2, 2) is shorter."
    sentence = "c – a (weight 3) is kept up to r = 1.5." + detour * is_small
    expect(control(page, "answer")).to_have_text(sentence)
    assert page.evaluate(f"{APP}.queries.litEdges.size") == (3 if is_small else 1)


@pytest.mark.parametrize("q", [None, 2])
def test_every_stored_detour_is_the_one_that_explain_finds(q):
    session = Session(NET, "inverse", q=q)
    detours = session.chart.detours(session.exponents, q)
    edges = NET.to_arrow().to_pylist()
    for row, level in enumerate(session.chart.levels):
        if level == len(session.exponents) - 1:
            assert row not in detours
            continue
        r, edge = session.exponents[level + 1], edges[row]
        reason = gs.explain(NET, edge["source"], edge["target"], r, q, similarity=True)
        distances = [1 / edges[step]["weight"] for step in detours[row]]
        assert np.linalg.norm(distances, r) == pytest.approx(reason.length)


def test_a_statistical_model_and_its_slider(explorer, tmp_path):
    control(explorer, "model").select_option("disparity")
    expect(control(explorer, "kept")).to_contain_text("9 of 255")
    expect(control(explorer, "r")).to_be_hidden()
    control(explorer, "alpha").fill("2")
    expect(control(explorer, "significance")).to_have_text("0.2")
    assert on_show(explorer) == [NET.labels, 47]
    expected = gs.statistical_backbone(NET, alpha=0.2)
    assert triples(saved_network(explorer, tmp_path)) == triples(expected)
    explorer.evaluate(f"{APP}.clickEdge({APP}.edgesBetween('Valjean', 'Cosette')[0])")
    expect(control(explorer, "answer")).to_contain_text("p = 0.000479, and is kept at α = 0.2")

    control(explorer, "model").select_option("lans")
    lans = gs.statistical_backbone(NET, "lans", 0.2).number_of_edges()
    expect(control(explorer, "kept")).to_contain_text(f"{lans} of 255")
    control(explorer, "model").select_option("")
    expect(control(explorer, "kept")).to_contain_text("119 of 255")


def test_a_page_starts_with_its_model(page, tmp_path):
    gs.explore(NET, tmp_path / "map.html", model="marginal_likelihood", alpha=0.03)
    page.goto((tmp_path / "map.html").as_uri())
    count = gs.statistical_backbone(NET, "marginal_likelihood", 0.03).number_of_edges()
    expect(control(page, "kept")).to_contain_text(f"{count} of 255")
    expect(control(page, "significance")).to_have_text("0.03")


def test_a_model_refuses_distances(page, serve):
    page.goto(serve(Session(NET)))
    control(page, "model").select_option("disparity")
    expect(control(page, "message")).to_contain_text("these are taken as distances")
    expect(control(page, "model")).to_have_value("")
    control(page, "similarity").select_option("inverse")
    expect(control(page, "kept")).to_contain_text("119 of 255")
    control(page, "model").select_option("disparity")
    expect(control(page, "kept")).to_contain_text(re.compile("^9 of 255"))


def test_the_slider_keeps_every_digit_of_r():
    stops = Session(NET, "inverse", r=4 / 3).view()["exponents"]
    assert {4 / 3, 1.5} <= set(map(float, stops))


def test_a_search_within_the_last_answer_ends_with_that_answer(page, serve):
    page.goto(serve(Session(NET, "inverse")))
    expect(control(page, "kept")).to_contain_text("119 of 255")
    pick(page, "Valjean")
    control(page, "around").click()
    page.locator('details:has([data-name="within"]) > summary').click()
    control(page, "within").check()
    control(page, "similarity").select_option("reflect")
    expect(control(page, "within")).to_be_disabled()
    expect(control(page, "within")).not_to_be_checked()


def test_a_page_is_not_answered_from_the_network_of_another(page, serve):
    page.goto(serve(Session(NET, "inverse")))
    expect(control(page, "kept")).to_contain_text("119 of 255")
    pick(page, "Valjean")
    with page.context.browser.new_page() as other:
        other.goto(page.url)
        expect(control(other, "kept")).to_contain_text("119 of 255")
        with other.expect_response("**/call?*"):
            control(other, "similarity").select_option("")
    control(page, "around").click()
    expect(control(page, "message")).to_contain_text("Another tab has changed the network")
    page.reload()
    expect(control(page, "kept")).to_contain_text("of 255")
    pick(page, "Valjean")
    control(page, "around").click()
    expect(control(page, "answer")).to_contain_text("key neighbours")


@pytest.mark.parametrize("choice", ["correlation", ""])
def test_following_the_warning_about_the_weights(page, serve, choice):
    cells = np.corrcoef(np.random.default_rng(0).normal(size=(4, 9)))
    with pytest.warns(gs.GraphspineWarning):
        page.goto(serve(Session(cells)))
    expect(control(page, "message")).to_contain_text("set “Weights: correlations”")
    control(page, "similarity").select_option(choice)
    expect(control(page, "busy")).to_be_hidden()
    expect(control(page, "similarity")).to_have_value(choice)
    expect(control(page, "message")).to_be_hidden()
    expect(control(page, "exponent")).to_have_text("∞")
    expect(control(page, "kept")).to_contain_text("3 of 6")
