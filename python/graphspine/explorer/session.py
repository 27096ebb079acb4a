"""What the front end can ask. Requests and answers are plain JSON values."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any

import numpy as np

from .._arguments.graphs import open_graph
from .._core.checks import as_integer, require_one_of
from .._core.options import SIMILARITIES, Options, Similarity
from .._graph import parts
from .._graph.labels import NodeIndex, unique_labels
from .._graph.node_values import in_node_order
from .._graph.rows import Rows
from .._messages import Door, collected_warnings, current_door, entering
from .._methods import METHODS, PATHFINDER, Method, method_named
from .._methods.statistical import Statistical
from .._prepared import Prepared
from ..connections import Connection, connect, k_shortest_paths, key_neighbors
from ..drawing.layouts import LayoutMethod
from ..drawing.look import Look
from ..drawing.points import NEAREST, as_mapped
from ..errors import GraphspineError, InputError, warn
from ..network import Network
from ..reasons import explanation
from . import doors, downloads
from .chart import Chart

# Beyond these a browser tab stalls.
MAX_NODES, MAX_EDGES = 100_000, 300_000
MAX_PATHS = 1000
USUAL_LOOK = Look(color="cluster")
_ONLY_NEAREST = (
    "Only the links from each point to its {} nearest are loaded, with the backbone of all pairs "
    "at r = ∞. At a finite r you see the backbone of these links, not that of all pairs. Other "
    "methods and paths use only these links too."
)


def _is_drawable(network: Network) -> bool:
    return network.number_of_nodes() <= MAX_NODES and network.number_of_edges() <= MAX_EDGES


def answer(action: Callable[[], Any], door: Door) -> dict[str, Any]:
    """Do something for the front end. Return {"result": …}, with any warnings, or {"error": …}."""
    with entering(door), collected_warnings() as heard:
        try:
            result = action()
        except GraphspineError as error:
            return {"error": str(error)}
        except Exception as error:  # the page must say something, whatever went wrong
            return {"error": f"graphspine could not do that ({type(error).__name__}: {error})"}
    if heard:
        texts = [*(message.worded(door) for message in heard), *result.get("warnings", [])]
        result = {**result, "warnings": list(dict.fromkeys(texts))}
    return {"result": result}


class Session:
    """A graph, the part of it that is on show, and the last query's answer.

    The front end knows a node by its name: its label as text, made unique.

    Attributes
    ----------
    graph
        All of the graph. Repeated labels have suffixes, so a node has one name in every answer.
    shown
        What is drawn: the graph, or if that is too large, its backbone, the last answer, or None.
    note
        A sentence that tells the user when only a part is shown.
    pathfinder, first
        The Pathfinder network with its r and q, and the method that is on show first.
    label_of
        The unique label of each name.
    warnings
        Those of opening the graph, which every view repeats.
    reading
        How its file was read, by topic, as `graphspine info --verbose` prints it.
    shows_dropped, lays_out_whole
        Whether the first picture has the dropped edges too, and whether they shape its layout.
    """

    def __init__(
        self,
        graph: Any,
        similarity: Similarity = None,
        r: float = math.inf,
        q: int | None = None,
        name: str = "",
        look: Look = USUAL_LOOK,
        first: Method = PATHFINDER,
        **options: Any,
    ) -> None:
        self.pathfinder = PATHFINDER.with_values(r=r, q=q)
        self.first = self.pathfinder if first.name == PATHFINDER.name else first
        with collected_warnings() as self.warnings:
            opened = open_graph(graph, Options(similarity=similarity, **options), first.needs)
            opened = as_mapped(opened, look, most_edges=MAX_EDGES)
        attributes = dict(opened.network.attributes)
        nearest = attributes.pop(NEAREST, None)
        self.whole = network = parts.replace(opened.network, attributes=attributes)
        for message in self.warnings:
            warn(message)
        self.look = look
        self.shows_dropped = self.lays_out_whole = False
        self.name = look.title or name or str(network.attributes.get("name", ""))
        self.note = _ONLY_NEAREST.format(nearest) if nearest else ""
        self.reading: dict[str, str] = {}
        self.connection: Connection | None = None
        labels = parts.unique_labels(network)
        names = unique_labels([str(label) for label in labels])
        self.label_of = dict(zip(names, labels, strict=True))
        self._name_of = dict(zip(labels, names, strict=True))
        if len(set(network.labels)) < len(labels):
            nodes = parts.node_rows(network).replace({"label": labels})
            network = parts.replace(network, nodes=nodes)
        self.graph = opened.on(network)
        self.graph.options.progress = False
        self.shown = self.graph if _is_drawable(network) else None
        self._chart: Chart | None = None

    @property
    def similarity(self) -> str:
        """The transform from weights to distances, or "" if they are distances."""
        return self.graph.meaning.transform

    @property
    def _is_in_doubt(self) -> bool:
        """Whether a warning asks the user to confirm that the weights are distances."""
        return not self.similarity and any(each.names("similarity") for each in self.warnings)

    @property
    def exponents(self) -> list[float]:
        """The values of r on the slider."""
        return self.pathfinder.stops(self._on_show())

    def handle(self, request: Mapping[str, Any], door: Door = doors.WIDGET) -> dict[str, Any]:
        """Answer a request, as `answer` does."""
        actions = ("view", "backbone", "model", "layout", "explain", "query", "download")

        def act() -> Any:
            require_one_of("the action", request.get("action"), actions)
            return getattr(self, request["action"])(**request.get("arguments", {}))

        return answer(act, door)

    def _on_show(self) -> Prepared:
        if self.shown is None:
            raise InputError("nothing is on show yet")
        return self.shown

    def method(self, name: str) -> Method:
        """Return the method of the menu that has this name, with the values that hold here."""
        entry = method_named(name or PATHFINDER.name)
        if entry is PATHFINDER:
            return self.pathfinder
        if self.shown is not self.graph:
            raise InputError(
                f"The {entry.title} needs the whole network, and only a part is loaded.",
                "prune it first",
            )
        if entry.parameters == self.first.parameters:
            return entry.with_values(**self.first.given)
        return entry.affordable(self.graph)

    def pruned(self, name: str, value: float) -> Network:
        """Return the backbone of a method of the menu, at a value of any slider."""
        method, graph = self.method(name), self._on_show()
        if method.slider:
            method = method.with_values(**{method.slider.name: value})
        return graph.as_result(parts.take_edges(graph.network, method.rows(graph)))

    def model(self, name: str, *, with_p: bool = True) -> dict[str, Any]:
        """Return what the front end needs to show a method other than the Pathfinder network."""
        return self.chart.slider(self.method(name), current_door(), with_scores=with_p)

    def view(self, door: Door | None = None, /, **changes: Any) -> dict[str, Any]:
        """Return everything that is drawn, after any change to `q` or `similarity`.

        A change that leads to an error is undone. Its warnings are worded for `door`.
        """
        before = dict(vars(self))
        try:
            self._change(**changes)
            return self._view(door or current_door())
        except GraphspineError:
            vars(self).update(before)
            raise

    def _change(self, similarity: Any = None, **values: Any) -> None:
        if (pathfinder := self.pathfinder.with_values(**values)) != self.pathfinder:
            self.first = pathfinder if self.first is self.pathfinder else self.first
            self.pathfinder, self._chart = pathfinder, None
        if similarity is not None and (similarity != self.similarity or self._is_in_doubt):
            require_one_of("similarity", similarity, ("", *SIMILARITIES))
            options = dataclasses.replace(self.graph.options, similarity=similarity or False)
            graph = open_graph(self.graph.network, options)
            part = self.shown and graph.on(self.shown.network)
            self.graph, self.shown = graph, graph if self.shown is self.graph else part
            self.warnings = [each for each in self.warnings if not each.names("similarity")]
            self._chart = None

    def _view(self, door: Door) -> dict[str, Any]:
        warnings = [message.worded(door) for message in self.warnings]
        facts = {
            "name": self.name,
            "note": self.note,
            "reading": list(self.reading.items()),
            "size": [self.whole.number_of_nodes(), parts.count_edges(self.graph.edges)],
            "directed": self.whole.directed,
            "weighted": self.whole.weighted,
            "similarity": self.similarity,
            "isInDoubt": self._is_in_doubt,
            "q": self.pathfinder["q"],
            "warnings": warnings,
        }
        if self.shown is None:
            return {**facts, "tooLarge": True}
        columns = self.chart.columns(self._names(self.shown.network.labels), door)
        model = "" if self.first is self.pathfinder else self.first.name
        test = self.first if isinstance(self.first, Statistical) else method_named("disparity")
        return {
            **facts,
            **columns,
            "warnings": warnings if model else warnings + columns["warnings"],
            "methods": [["" if each is PATHFINDER else each.name, each.title] for each in METHODS],
            "model": model,
            "alphas": list(map(repr, test.stops(self.graph))),
            "alphaLevel": self.chart.first_level(test),
            "testNote": test.note(),
            "showsDropped": self.shows_dropped,
        }

    @property
    def chart(self) -> Chart:
        """What is drawn. It is made again only after a change."""
        if self._chart is None:
            graph = self._on_show()
            look = self._look_for(graph.network)
            try:
                chart = Chart(graph, look, self.pathfinder, self.method(self.first.name))
            except InputError:  # The front end hears why when it asks for that method.
                chart = Chart(graph, look, self.pathfinder, self.pathfinder)
            if self.lays_out_whole:
                chart.map.placing = chart.map.edges.is_link
            self._chart = chart
        return self._chart

    def _look_for(self, network: Network) -> Look:
        """The look, with any values that the caller gave taken to the nodes that are on show."""
        changes = {}
        for argument in ("color", "size"):
            asked = getattr(self.look, argument)
            if asked is not None and not isinstance(asked, str):
                rows = Rows.of({argument: in_node_order(self.whole, argument, asked)})
                nodes = parts.node_index(self.graph.network).find_all(network.labels)
                changes[argument] = rows.take(nodes).column(argument)
        return dataclasses.replace(self.look, **changes)

    def layout(self, method: LayoutMethod, level: int) -> dict[str, Any]:
        """Lay out the backbone at a position of the slider, by a method that then stays."""
        chart, look = self.chart, dataclasses.replace(self.look, method=method)
        kept = chart.levels >= as_integer("level", level, least=0)
        chart.map.points = chart.map.laid_out(method, kept)
        chart.map.look, self.look = dataclasses.replace(chart.map.look, method=method), look
        return chart.placement(chart.map.points)

    def _show_part(self, network: Network, note: str) -> dict[str, Any]:
        self.shown, self.note, self._chart = self.graph.on(network), note, None
        return self.view()

    def backbone(self) -> dict[str, Any]:
        """Show only PFNET(∞, n−1) of a network that is too large."""
        kept = parts.take_edges(self.graph.network, PATHFINDER.rows(self.graph))
        if not _is_drawable(kept):
            raise InputError(
                f"Even the backbone has {kept.number_of_nodes():,} nodes and "
                f"{kept.number_of_edges():,} edges.",
                "ask about some nodes to see around them",
            )
        return self._show_part(kept, "Only its backbone at r = ∞ is loaded.")

    def _labels(self, names: list[str]) -> list[Any]:
        """The labels of the nodes with these names, all of which must exist."""
        if unknown := [name for name in names if name not in self.label_of]:
            NodeIndex(self.label_of).find(str(unknown[0]))  # raises, with near matches
        return [self.label_of[name] for name in names]

    def _names(self, labels: Iterable[Any]) -> list[str]:
        return [self._name_of[label] for label in labels]

    def explain(self, ends: list[str], r: str) -> dict[str, Any]:
        """Say why the edge between two nodes is kept or dropped at this r."""
        source, target = self._labels(ends)
        found = explanation(
            self._on_show(), self.pathfinder.with_values(r=float(r)), source, target
        )
        return {"sentence": str(found), "kept": found.kept, "path": self._names(found.path or [])}

    def query(
        self, kind: str, nodes: list[str], settings: dict[str, Any], within: bool = False
    ) -> dict[str, Any]:
        """Find paths, a tree or a neighbourhood; with `within`, inside the last answer."""
        require_one_of("the query", kind, ("paths", "tree", "around"))
        graph = self.connection.network if within and self.connection else self.graph.network
        present = set(graph.labels) if within else self._name_of
        labels = self._labels(nodes)
        options = {"similarity": self.similarity or False, **self.graph.options.run_arguments}
        found = _run_query(
            kind, graph, labels, settings, options | self._avoided(settings, present)
        )
        self.connection = found
        described = self._describe(found)
        if not _is_drawable(self.whole) and _is_drawable(found.network):
            described["view"] = self._show_part(found.network, "Only the last answer is loaded.")
        return described

    def _avoided(self, settings: dict[str, Any], present: Container[Any]) -> dict[str, Any]:
        """The options that avoid nodes and edges, without those that the graph does not have."""
        nodes = self._labels(settings.get("avoidNodes", []))
        edges = [self._labels(ends) for ends in settings.get("avoidEdges", [])]
        return {
            "avoid_nodes": [node for node in nodes if node in present],
            "avoid_edges": [ends for ends in edges if all(end in present for end in ends)],
        }

    def _describe(self, found: Connection) -> dict[str, Any]:
        """The answer to a query as the front end takes it, with names for labels."""
        network = found.network
        names = self._names(network.labels)
        roles, hops = (network.nodes[name].to_pylist() for name in ("role", "hops"))
        source, target = (ends.tolist() for ends in parts.ends(network))
        edges = zip(source, target, network.edges["role"].to_pylist(), strict=True)
        return {
            "paths": [self._names(path) for path in found.paths],
            "lengths": found.lengths,
            "total": found.total_weight,
            "exact": found.exact,
            "nodes": list(zip(names, roles, hops, strict=True)),
            "edges": [(names[u], names[v], role) for u, v, role in edges],
        }

    def download(
        self, what: str, format: str, r: str, screen: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        """Return the name and base64 content of a file: the last "answer", or the backbone at r.

        `screen` has the positions `x` and `y`, the slider's `level`, whether each node is
        `visible`, whether there are `branchesOnly`, and any other `model`.
        """
        require_one_of("the format", format, downloads.FORMATS)
        if what == "answer":
            if self.connection is None:
                raise InputError("There is no answer to download yet.")
            network = self.connection.network
        elif screen is None:
            network = self.pruned("", float(r))
        else:
            chart = self.chart
            is_kept = chart.levels_of(self.method(screen.get("model", ""))) >= screen["level"]
            if screen["branchesOnly"]:
                is_kept &= chart.map.edges.is_branch
            network = parts.take_edges(chart.graph.network, np.flatnonzero(is_kept))
            network = parts.take_nodes(network, np.array(screen["visible"], bool))
        if screen is not None:
            network = downloads.as_on_screen(network, self.chart.map, screen, format)
        return downloads.as_file(
            network, f"{'answer' if what == 'answer' else 'backbone'}.{format}"
        )


def _run_query(
    kind: str, graph: Network, nodes: list[Any], settings: dict[str, Any], options: dict[str, Any]
) -> Connection:
    """Call the function for this kind of query, with the front end's settings as its arguments."""
    context = {
        name: settings[name] for name in ("depth", "neighbors", "expand") if name in settings
    }
    if kind == "around":
        context["depth"] = max(context.get("depth", 2), 1)
        return key_neighbors(graph, nodes, **context, **options)
    options = {**options, "context": context, "reduce": bool(settings.get("reduce"))}
    if kind == "tree":
        options["method"] = "pairwise" if settings.get("pairwise") else "auto"
        return connect(graph, nodes, **options)
    if len(nodes) != 2:
        raise InputError("Paths need exactly two nodes.")
    k = as_integer("k", settings.get("k", 1))
    if k > MAX_PATHS:
        raise InputError(f"The explorer shows up to {MAX_PATHS:,} paths.")
    options["method"] = "edge_removal" if settings.get("varied") else "auto"
    return k_shortest_paths(graph, nodes[0], nodes[1], k, **options)
