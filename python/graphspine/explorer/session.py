"""What the front end can ask. Requests and answers are plain JSON values."""

from __future__ import annotations

import base64
import math
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.checks import as_integer, as_number, require_one_of
from .._core.options import SIMILARITIES, Options
from .._graph import parts
from .._graph.labels import NodeIndex, unique_labels
from .._graph.rows import is_numeric
from ..connections import Connection, connect, k_shortest_paths, key_neighbors
from ..drawing import style
from ..drawing.layouts import layout
from ..errors import GraphspineError, InputError
from ..files import write
from ..network import Network
from ..pruning import pathfinder
from ..reasons import explain, sweep

# Beyond these a browser tab stalls.
MAX_NODES, MAX_EDGES = 100_000, 300_000
MAX_PATHS = 1000
EXPONENTS = (1, 1.25, 1.5, 2, 3, 5, 10, math.inf)
DOWNLOADS = ("net", "csv", "graphml", "gexf", "parquet")


def _drawable(network: Network) -> bool:
    return network.number_of_nodes() <= MAX_NODES and network.number_of_edges() <= MAX_EDGES


def _is_link(network: Network) -> NDArray[np.bool_]:
    return np.asarray(np.not_equal(*parts.ends(network)))


class Session:
    """A network, the part of it that is on show, and the last query's answer.

    The front end knows a node by its name: its label as text, made unique.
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
    ) -> None:
        self.rtol, self.threads = rtol, threads
        self.name = name or str(network.attributes.get("name", ""))
        self.similarity, self.r, self.q = similarity, as_number("r", r), q
        self.exponents = sorted({*EXPONENTS, self.r})
        self.whole = network
        self.note = ""
        self.connection: Connection | None = None
        keys = parts.unique_labels(network)
        self.key = dict(zip(unique_labels([str(key) for key in keys]), keys, strict=True))
        self._name = {key: name for name, key in self.key.items()}
        if len(set(network.labels)) < len(keys):  # so that answers keep the same names
            self._queried = parts.replace(
                network, nodes=parts.node_rows(network).replace({"label": keys})
            )
        else:
            self._queried = network
        self.shown = self._queried if _drawable(network) else None

    def handle(self, request: Mapping[str, Any]) -> dict[str, Any]:
        """Answer a request with {"result": …} or {"error": …}."""
        actions: dict[str, Callable[..., Any]] = {
            "view": self.view,
            "backbone": self.backbone,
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
    def _how(self) -> dict[str, Any]:
        return {"similarity": self.similarity or False, "threads": self.threads, "progress": False}

    @property
    def _pruning(self) -> dict[str, Any]:
        return {**self._how, "rtol": self.rtol}

    def _on_show(self) -> Network:
        if self.shown is None:
            raise InputError("nothing is on show yet")
        return self.shown

    def pruned(self, r: float) -> Network:
        """The backbone on show at this r."""
        return self._prune(self._on_show(), r, self.q)

    def _prune(self, network: Network, r: float, q: int | None) -> Network:
        if not network.weighted:  # only its loops go, and the page itself says so
            return parts.replace(
                network, edges=parts.edge_rows(network).take(np.flatnonzero(_is_link(network)))
            )
        kept: Network = pathfinder(network, r, q, **self._pruning)
        return kept

    def view(self, **changes: Any) -> dict[str, Any]:
        """Everything that is drawn, after any change to `q` or `similarity`."""
        before = self.q, self.similarity
        try:
            q, similarity = changes.get("q", self.q), changes.get("similarity", self.similarity)
            require_one_of("similarity", similarity, ("", *SIMILARITIES))
            self.q, self.similarity = None if q is None else as_integer("q", q), similarity
            facts = {
                "name": self.name,
                "note": self.note,
                "size": [self.whole.number_of_nodes(), self.whole.number_of_edges()],
                "directed": self.whole.directed,
                "weighted": self.whole.weighted,
                "similarity": self.similarity,
                "q": self.q,
            }
            return (
                {**facts, "tooLarge": True}
                if self.shown is None
                else {**facts, **self._drawing(self.shown)}
            )
        except GraphspineError:
            self.q, self.similarity = before
            raise

    def _drawing(self, network: Network) -> dict[str, Any]:
        options = Options(**self._how)
        if not self.similarity and (parts.kernel_edges(network).weight < 0).any():
            self.exponents = [math.inf]  # the only r that allows negative distances
        elif len(self.exponents) == 1:
            self.exponents = sorted({*EXPONENTS, self.r})
        if network.weighted:
            largest = sweep(network, self.exponents, self.q, **self._pruning)["r"].to_numpy()
        else:
            largest = np.where(_is_link(network), self.exponents[-1], np.nan)
        level = np.where(np.isnan(largest), -1, np.searchsorted(self.exponents, largest))
        first = min(int(np.searchsorted(self.exponents, self.r)), len(self.exponents) - 1)
        backbone = parts.replace(
            network, edges=parts.edge_rows(network).take(np.flatnonzero(level >= first))
        )
        points, (source, target) = layout(backbone, **options.running), parts.ends(network)
        names = [
            "degree",
            *(n for n in network.nodes.column_names if n not in ("label", "x", "y", "z")),
        ][:12]
        numeric = [n for n in names if is_numeric(style.node_values(backbone, n))]
        return {
            "exponents": [f"{r:g}" for r in self.exponents],
            "level": first,
            "nodes": {
                "name": [self._name[key] for key in network.labels],
                "x": points[:, 0].round(5).tolist(),
                "y": points[:, 1].round(5).tolist(),
            },
            "sizes": {name: style.node_sizes(backbone, name).round(2).tolist() for name in numeric},
            "colors": {name: style.node_colors(backbone, name)._asdict() for name in names},
            "edges": {
                "source": source.tolist(),
                "target": target.tolist(),
                "weight": [
                    w if math.isfinite(w) else str(w)
                    for w in parts.kernel_edges(network).weight.tolist()
                ],
                "level": level.tolist(),
                "strength": style.edge_strengths(network, options).round(2).tolist(),
                "branch": style.branches(network, options).astype(int).tolist(),
            },
        }

    def backbone(self) -> dict[str, Any]:
        """Show only PFNET(∞, n−1) of a network that is too large."""
        kept = self._prune(self._queried, math.inf, None)
        if not _drawable(kept):
            raise InputError(
                f"Even the backbone has {kept.number_of_nodes():,} nodes and "
                f"{kept.number_of_edges():,} edges. Ask about some nodes to see around them."
            )
        self.shown, self.note = kept, "Only its backbone at r = ∞ is loaded."
        return self.view()

    def _keys(self, names: list[str]) -> list[Any]:
        if unknown := [name for name in names if name not in self.key]:
            NodeIndex(self.key).find(str(unknown[0]))  # raises, with near matches
        return [self.key[name] for name in names]

    def explain(self, ends: list[str], r: str) -> dict[str, Any]:
        source, target = self._keys(ends)
        answer = explain(self._on_show(), source, target, float(r), self.q, **self._pruning)
        return {
            "sentence": str(answer),
            "kept": answer.kept,
            "path": [self._name[k] for k in answer.path or []],
        }

    def query(
        self, kind: str, nodes: list[str], settings: dict[str, Any], within: bool = False
    ) -> dict[str, Any]:
        """Find paths, a tree or a neighbourhood; with `within`, inside the last answer."""
        require_one_of("the query", kind, ("paths", "tree", "around"))
        graph = self.connection.network if within and self.connection else self._queried
        present, keys = set(graph.labels) if within else self._name, self._keys(nodes)
        how = {
            **self._how,
            "avoid_nodes": [k for k in self._keys(settings.get("avoidNodes", [])) if k in present],
            "avoid_edges": [
                e
                for e in map(self._keys, settings.get("avoidEdges", []))
                if all(k in present for k in e)
            ],
        }
        context = {
            name: settings[name] for name in ("depth", "neighbors", "expand") if name in settings
        }
        if kind == "around":
            found = key_neighbors(
                graph, keys, **{**context, "depth": max(context.get("depth", 2), 1)}, **how
            )
        else:
            how.update(context=context, reduce=bool(settings.get("reduce")))
            if kind == "tree":
                found = connect(
                    graph, keys, method="pairwise" if settings.get("pairwise") else "auto", **how
                )
            elif len(keys) != 2:
                raise InputError("Paths need exactly two nodes.")
            else:
                k, varied = as_integer("k", settings.get("k", 1)), settings.get("varied")
                if k > MAX_PATHS:
                    raise InputError(f"The explorer shows up to {MAX_PATHS:,} paths.")
                found = k_shortest_paths(
                    graph, keys[0], keys[1], k, method="edge_removal" if varied else "auto", **how
                )
        self.connection, network = found, found.network
        names = [self._name[key] for key in network.labels]
        source, target = (ends.tolist() for ends in parts.ends(network))
        answer = {
            "paths": [[self._name[key] for key in path] for path in found.paths],
            "lengths": found.lengths,
            "total": found.total_weight,
            "exact": found.exact,
            "nodes": list(
                zip(
                    names,
                    network.nodes["role"].to_pylist(),
                    network.nodes["hops"].to_pylist(),
                    strict=True,
                )
            ),
            "edges": [
                (names[u], names[v], role)
                for u, v, role in zip(
                    source, target, network.edges["role"].to_pylist(), strict=True
                )
            ],
        }
        if not _drawable(self.whole) and _drawable(network):
            self.shown, self.note = network, "Only the last answer is loaded."
            return {**answer, "view": self.view()}
        return answer

    def download(self, what: str, format: str, r: str) -> dict[str, Any]:
        require_one_of("the format", format, DOWNLOADS)
        if what == "answer" and self.connection is None:
            raise InputError("There is no answer to download yet.")
        network = (
            self.connection.network
            if what == "answer" and self.connection
            else self.pruned(float(r))
        )
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"{'answer' if what == 'answer' else 'backbone'}.{format}")
            write(network, path)
            return {"name": path.name, "data": base64.b64encode(path.read_bytes()).decode()}
