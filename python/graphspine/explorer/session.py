"""What the front end can ask. Requests and answers are plain JSON values."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.checks import as_integer, as_number, require_one_of
from .._core.messages import exact_text
from .._core.options import SIMILARITIES, Options
from .._graph import parts
from .._graph.labels import NodeIndex, unique_labels
from .._graph.node_values import in_node_order
from .._graph.rows import Rows
from ..connections import Connection, connect, k_shortest_paths, key_neighbors
from ..drawing.layouts import LayoutMethod
from ..drawing.look import Look
from ..errors import GraphspineError, InputError
from ..network import Network
from ..pruning import pathfinder
from ..reasons import explain, sweep
from . import downloads
from .chart import Chart, coordinates
from .models import Testing

# Beyond these a browser tab stalls.
MAX_NODES, MAX_EDGES = 100_000, 300_000
MAX_PATHS = 1000
EXPONENTS = (1, 1.25, 1.5, 2, 3, 5, 10, math.inf)  # the values of r on the slider
USUAL_LOOK = Look(color="cluster")


def _is_drawable(network: Network) -> bool:
    return network.number_of_nodes() <= MAX_NODES and network.number_of_edges() <= MAX_EDGES


def _is_not_loop(network: Network) -> NDArray[np.bool_]:
    return np.asarray(np.not_equal(*parts.ends(network)))


class Session:
    """A network, the part of it that is on show, and the last query's answer.

    The front end knows a node by its name: its label as text, made unique.

    Attributes
    ----------
    whole
        The network as it was given.
    shown
        What is drawn: all of the network, or if that is too large, its backbone, the last
        answer, or None.
    note
        A sentence that tells the user when only a part is shown.
    similarity
        The transform from weights to distances, or "" if they are distances.
    label_of
        The unique label of each name.
    shows_dropped, lays_out_whole
        Whether the first picture has the dropped edges too, and whether they shape its layout.
    testing
        How the statistical models test edges, and which is on show first.
    """

    def __init__(
        self,
        network: Network,
        similarity: str = "",
        r: float = math.inf,
        q: int | None = None,
        name: str = "",
        rtol: float = Options.rtol,
        threads: int | None = None,
        look: Look = USUAL_LOOK,
    ) -> None:
        self.look = look
        self.shows_dropped = self.lays_out_whole = False
        self.testing = Testing()
        self._chart: tuple[object, Chart] | None = None  # with what it depends on
        self.rtol = rtol
        self.threads = threads
        self.name = look.title or name or str(network.attributes.get("name", ""))
        self.similarity = similarity
        self.r = as_number("r", r)
        self.q = q
        self.exponents = sorted({*EXPONENTS, self.r})
        self.whole = network
        self.note = ""
        self.connection: Connection | None = None
        labels = parts.unique_labels(network)
        names = unique_labels([str(label) for label in labels])
        self.label_of = dict(zip(names, labels, strict=True))
        self._name_of = dict(zip(labels, names, strict=True))
        # Suffixes go on repeated labels once, so that a node has the same name in every answer.
        self._relabelled = network
        if len(set(network.labels)) < len(labels):
            nodes = parts.node_rows(network).replace({"label": labels})
            self._relabelled = parts.replace(network, nodes=nodes)
        self.shown = self._relabelled if _is_drawable(network) else None

    def handle(self, request: Mapping[str, Any]) -> dict[str, Any]:
        """Answer a request with {"result": …} or {"error": …}."""
        actions: dict[str, Callable[..., Any]] = {
            "view": self.view,
            "backbone": self.backbone,
            "model": self.model,
            "layout": self.layout,
            "explain": self.explain,
            "query": self.query,
            "download": self.download,
        }
        try:
            require_one_of("the action", request.get("action"), tuple(actions))
            return {"result": actions[request["action"]](**request.get("arguments", {}))}
        except GraphspineError as error:
            return {"error": str(error)}
        except Exception as error:  # the page must say something, whatever went wrong
            return {"error": f"graphspine could not do that ({type(error).__name__}: {error})"}

    @property
    def _query_options(self) -> dict[str, Any]:
        return {"similarity": self.similarity or False, "threads": self.threads, "progress": False}

    @property
    def _pruning_options(self) -> dict[str, Any]:
        return {**self._query_options, "rtol": self.rtol}

    def _on_show(self) -> Network:
        if self.shown is None:
            raise InputError("nothing is on show yet")
        return self.shown

    def pruned(self, r: float) -> Network:
        """The backbone on show at this r."""
        return self._prune(self._on_show(), r, self.q)

    def significant(self, model: str, alpha: float) -> Network:
        """The backbone of a statistical model at this α."""
        network, options = self._tested()
        kept = parts.take_edges(network, self.testing.rows(network, options, model, alpha))
        return parts.replace(kept, similarity=self.similarity or None)

    def model(self, name: str, *, with_p: bool = True) -> dict[str, Any]:
        """Return what the front end needs to show a statistical model."""
        return self.testing.columns(*self._tested(), name, with_p=with_p)

    def _tested(self) -> tuple[Network, Options]:
        if self.shown is not self._relabelled:
            raise InputError(
                "A statistical model needs the whole network, and only a part is loaded. "
                "Prune it first, with graphspine prune --model."
            )
        return self._relabelled, Options(**self._query_options)

    def _prune(self, network: Network, r: float, q: int | None) -> Network:
        if not network.weighted:  # only its loops go, and the page itself says so
            return parts.take_edges(network, np.flatnonzero(_is_not_loop(network)))
        kept: Network = pathfinder(network, r, q, **self._pruning_options)
        return kept

    def view(self, **changes: Any) -> dict[str, Any]:
        """Return everything that is drawn, after any change to `q` or `similarity`.

        A change that leads to an error is undone.
        """
        before = self.q, self.similarity
        try:
            q = changes.get("q", self.q)
            similarity = changes.get("similarity", self.similarity)
            require_one_of("similarity", similarity, ("", *SIMILARITIES))
            self.q = None if q is None else as_integer("q", q)
            self.similarity = similarity
            facts = {
                "name": self.name,
                "note": self.note,
                "size": [self.whole.number_of_nodes(), self.whole.number_of_edges()],
                "directed": self.whole.directed,
                "weighted": self.whole.weighted,
                "similarity": self.similarity,
                "q": self.q,
            }
            if self.shown is None:
                return {**facts, "tooLarge": True}
            return {
                **facts,
                **self.chart.columns(self._names(self.shown.labels)),
                "exponents": list(map(exact_text, self.exponents)),
                **self.testing.settings(),
                "showsDropped": self.shows_dropped,
            }
        except GraphspineError:
            self.q, self.similarity = before
            raise

    @property
    def chart(self) -> Chart:
        """What is drawn. It is made again only after a change."""
        network = self._on_show()
        state = (network, self.q, self.similarity)
        if self._chart is None or self._chart[0] != state:
            self._update_exponents(network)
            first_level = min(int(np.searchsorted(self.exponents, self.r)), len(self.exponents) - 1)
            chart = Chart(
                network,
                self._edge_levels(network),
                first_level,
                self._look_for(network),
                Options(**self._pruning_options),
                lays_out_whole=self.lays_out_whole,
            )
            self._chart = state, chart
        return self._chart[1]

    def _look_for(self, network: Network) -> Look:
        """The look, with any values that the caller gave taken to the nodes that are on show."""
        changes = {}
        for argument in ("color", "size"):
            asked = getattr(self.look, argument)
            if asked is not None and not isinstance(asked, str):
                rows = Rows.of({argument: in_node_order(self.whole, argument, asked)})
                nodes = parts.node_index(self._relabelled).find_all(network.labels)
                changes[argument] = rows.take(nodes).column(argument)
        return dataclasses.replace(self.look, **changes)

    def layout(self, method: LayoutMethod, level: int) -> dict[str, Any]:
        """Lay out the backbone at a position of the slider, by a method that then stays."""
        points = self.chart.layout(method, as_integer("level", level, least=0))
        self.look = dataclasses.replace(self.look, method=method)
        self.chart.look = dataclasses.replace(self.chart.look, method=method)
        self.chart.points = points
        return coordinates(points)

    def _update_exponents(self, network: Network) -> None:
        """Leave only r = ∞ on the slider while there are negative distances, as no other works."""
        if not self.similarity and (parts.kernel_edges(network).weight < 0).any():
            self.exponents = [math.inf]
        elif len(self.exponents) == 1:
            self.exponents = sorted({*EXPONENTS, self.r})

    def _edge_levels(self, network: Network) -> NDArray[np.intp]:
        """For each edge, the last position of the slider at which it is kept, or -1 for none."""
        if network.weighted:
            table = sweep(network, self.exponents, self.q, **self._pruning_options)
            largest_r = table["r"].to_numpy()
        else:
            largest_r = np.where(_is_not_loop(network), self.exponents[-1], np.nan)
        return np.where(np.isnan(largest_r), -1, np.searchsorted(self.exponents, largest_r))

    def backbone(self) -> dict[str, Any]:
        """Show only PFNET(∞, n−1) of a network that is too large."""
        kept = self._prune(self._relabelled, math.inf, None)
        if not _is_drawable(kept):
            raise InputError(
                f"Even the backbone has {kept.number_of_nodes():,} nodes and "
                f"{kept.number_of_edges():,} edges. Ask about some nodes to see around them."
            )
        self.shown = kept
        self.note = "Only its backbone at r = ∞ is loaded."
        return self.view()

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
        answer = explain(self._on_show(), source, target, float(r), self.q, **self._pruning_options)
        return {
            "sentence": str(answer),
            "kept": answer.kept,
            "path": self._names(answer.path or []),
        }

    def query(
        self, kind: str, nodes: list[str], settings: dict[str, Any], within: bool = False
    ) -> dict[str, Any]:
        """Find paths, a tree or a neighbourhood; with `within`, inside the last answer."""
        require_one_of("the query", kind, ("paths", "tree", "around"))
        graph = self.connection.network if within and self.connection else self._relabelled
        present = set(graph.labels) if within else self._name_of
        labels = self._labels(nodes)
        options = {**self._query_options, **self._avoided(settings, present)}
        found = _run_query(kind, graph, labels, settings, options)
        self.connection = found
        answer = self._describe(found)
        if not _is_drawable(self.whole) and _is_drawable(found.network):
            self.shown = found.network
            self.note = "Only the last answer is loaded."
            answer["view"] = self.view()
        return answer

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
        `visible`, whether there are `branchesOnly`, and any statistical `model`.
        """
        require_one_of("the format", format, downloads.FORMATS)
        if what == "answer":
            if self.connection is None:
                raise InputError("There is no answer to download yet.")
            network = self.connection.network
        elif screen is None:
            network = self.pruned(float(r))
        else:
            chart = self.chart
            model = screen.get("model")
            levels = np.array(self.model(model, with_p=False)["level"]) if model else chart.levels
            is_kept = levels >= screen["level"]
            rows = np.flatnonzero(is_kept & chart.is_branch if screen["branchesOnly"] else is_kept)
            network = parts.take_edges(chart.network, rows)
            network = parts.replace(network, similarity=self.similarity or None)
            network = parts.take_nodes(network, np.array(screen["visible"], bool))
        if screen is not None:
            network = downloads.as_on_screen(network, self.chart, screen, format)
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
