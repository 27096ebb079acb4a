"""The labels of a figure: which nodes get one, and where it stands. Lengths are in pixels."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple, cast

import numpy as np

from .._graph import parts
from .._graph.edges import Floats
from .._graph.node_values import chosen_nodes, in_node_order, is_mask, items_by_label
from .._graph.rows import Rows
from ..errors import warn
from .library import matplotlib
from .measures import Measures
from .strokes import COLORS
from .style import printable, shortened

_LONGEST_LABEL = 36
# For a map of up to so many nodes, the size of the least label. Larger nodes get larger ones.
_FONT_SIZES = ((40, 8.3), (100, 7.3), (300, 6.3), (np.inf, 5.8))
_SMALLEST_FONT = 5
_CLEAR_GAP = 5  # in points, between a label and the other nodes
# By default every node of a small map is labelled, and so many of a larger one.
_ALL_LABELLED_UP_TO, _USUAL_LABELS = 100, 70
_TRIES_PER_LABEL = 10  # so many nodes are tried for each label that is wanted
_MOST_REMOTE = 12.0  # a node far from every label counts for this many times as much, at most
_MOST_TRIES = 4000  # more labels than this never fit on a page
# The directions from a node in which its label may stand. The earlier wins a tie.
_SIDES = np.array(
    [(0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7)]
)


class Wanted(NamedTuple):
    """The labels that the caller asked for."""

    texts: dict[int, str]  # by node, for those that may get one
    most: int
    are_chosen: bool = False  # then each is drawn, even if it overlaps another
    are_all_expected: bool = False  # then a warning counts those that do not fit


def wanted_labels(measures: Measures, asked: Any) -> Wanted:
    """Interpret the argument `labels` of `draw`."""
    network = measures.network
    count = network.number_of_nodes()
    if isinstance(asked, str) and asked == "all" and asked not in network.nodes.column_names:
        asked = True
    if asked is None or np.isscalar(asked):
        is_attribute = isinstance(asked, str)
        names = measures.values(asked, "labels").column.to_pylist() if is_attribute else None
        texts = {
            node: shortened(name, _LONGEST_LABEL)
            for node, name in enumerate(names or network.labels)
            if name is not None
        }
        if asked is None or is_attribute:
            return Wanted(texts, count if count <= _ALL_LABELLED_UP_TO else _USUAL_LABELS)
        if isinstance(asked, bool | np.bool_):
            return Wanted(texts, count if asked else 0, are_all_expected=bool(asked))
        return Wanted(texts, int(cast(int, asked)))
    if items_by_label(asked) is not None:
        given = Rows.of({"text": in_node_order(network, "labels", asked)}).values("text")
        if not is_mask(given):
            texts = {node: printable(text) for node, text in enumerate(given) if text is not None}
            return Wanted(texts, len(texts), are_chosen=True)
    labels = network.labels
    nodes = chosen_nodes(network, "labels", asked).tolist()
    texts = {node: shortened(labels[node], _LONGEST_LABEL) for node in nodes}
    return Wanted(texts, len(texts), are_chosen=True)


class Label(matplotlib.text.Annotation):  # type: ignore[misc]
    """Text with a white rim. An effect would turn the text itself into outlines in PDF and SVG."""

    def draw(self, renderer: Any) -> None:
        """Draw the rim alone, and then the plain text."""
        rim = matplotlib.patheffects.Stroke(linewidth=2.2, foreground="white", alpha=0.85)
        for effects in ([rim], []):
            self.set_path_effects(effects)
            super().draw(renderer)


class Lettering:
    """Puts labels beside the nodes of a map whose axes have their final limits."""

    def __init__(self, axes: Any, measures: Measures, points: Floats, radii: Floats) -> None:
        self._axes = axes
        self._points = points
        self._ends = parts.ends(measures.network)
        self._pixels_per_point = axes.figure.dpi / 72
        self._centres = axes.transData.transform(points)
        self._radii = radii * self._pixels_per_point
        self._frame = axes.get_window_extent().get_points()
        self._taken = np.empty((0, 2, 2))  # the middle and the half size of each label

    def add(self, wanted: Wanted, importance: Floats) -> None:
        """Label the most important nodes of every part of the map."""
        count = len(self._points)
        least_font = next(size for most, size in _FONT_SIZES if count <= most)
        # Where only some nodes are labelled, the labels keep a little apart.
        gap = 2.5 * self._pixels_per_point if wanted.most < len(wanted.texts) else 0
        for node in self._candidates(wanted, importance):
            font_size = least_font + 2.5 * np.sqrt(importance[node])
            text, half_points = wanted.texts[node], round(2 * font_size) / 2
            # Where every node is to be labelled, small print is better than none.
            if not self._place(node, text, half_points, gap, insist=False) and not gap:
                self._place(node, text, _SMALLEST_FONT, gap, insist=wanted.are_chosen)
        if wanted.are_all_expected and len(self._taken) < len(wanted.texts):
            warn(
                f"Only {len(self._taken):,} of the {len(wanted.texts):,} labels fit without "
                "overlap.",
                "draw fewer nodes, or on larger axes",
                "labels that you list are all drawn",
            )

    def _place(self, node: int, text: str, font_size: float, gap: float, *, insist: bool) -> bool:
        """Add a label if there is room for it, or in any case if `insist` is set."""
        label = self._new_label(node, text, font_size)
        half_size = np.array(label.get_window_extent().size) / 2 + self._pixels_per_point / 2
        offset = self._best_offset(node, half_size, insist=insist)
        if offset is None:
            label.remove()
            return False
        label.xyann = tuple(offset / self._pixels_per_point)
        box = [self._centres[node] + offset, half_size + gap]
        self._taken = np.append(self._taken, [box], axis=0)
        return True

    def _candidates(self, wanted: Wanted, importance: Floats) -> Iterator[int]:
        """The nodes to try, best first. A node counts for less while a label is near it."""
        merit = np.full(len(importance), -1.0)
        merit[list(wanted.texts)] = importance[list(wanted.texts)] ** 0.8
        # Labels that were spread evenly would be about this far apart.
        spacing = np.sqrt(np.prod(np.ptp(self._frame, axis=0)) / max(wanted.most, 1))
        remoteness = np.full(len(merit), _MOST_REMOTE)
        tries = (
            wanted.most if wanted.are_chosen else min(_TRIES_PER_LABEL * wanted.most, _MOST_TRIES)
        )
        for _ in range(min(tries, len(wanted.texts))):
            placed = len(self._taken)
            if placed == wanted.most:
                return
            node = int(np.argmax(merit * remoteness))
            merit[node] = -1
            yield node
            if len(self._taken) > placed and wanted.most < len(wanted.texts):
                distance = np.linalg.norm(self._centres - self._centres[node], axis=1)
                remoteness = np.minimum(remoteness, 0.2 + (distance / spacing) ** 2)

    def _new_label(self, node: int, text: str, font_size: float) -> Label:
        """Put a label on top of its node, where it can be measured."""
        label = Label(
            text,
            self._points[node],
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            parse_math=False,
            zorder=3,
            fontsize=font_size,
            color=COLORS["text"],
            clip_on=False,
        )
        self._axes.add_artist(label)
        return label

    def _best_offset(self, node: int, half_size: Floats, *, insist: bool) -> Floats | None:
        """Where a label should stand, from its node; or None if no side is free.

        A side is free if the label stays in the frame and meets no other. The best hides the least
        of other nodes and of the node's own edges.
        """
        offsets = _SIDES * self._radii[node] + np.sign(_SIDES) * half_size
        middles = self._centres[node] + offsets
        apart = abs(middles[:, None] - self._taken[:, 0]) >= half_size + self._taken[:, 1]
        overlaps = (~apart.any(axis=2)).sum(axis=1)
        low, high = self._frame
        is_outside = ((middles - half_size < low) | (middles + half_size > high)).any(axis=1)
        faults = overlaps + 2 * is_outside
        if faults.min() and not insist:
            return None
        away = self._centres - self._centres[node]
        is_near = (abs(away) < 2.5 * (half_size + self._radii.max())).all(axis=1)
        is_near[node] = False
        radii = self._radii[is_near]
        # A label that hides a node, or even stands close to one, may be taken for that node's.
        outside = np.maximum(abs(away[is_near] - offsets[:, None]) - half_size, 0)
        gaps = (np.linalg.norm(outside, axis=2) - radii) / self._pixels_per_point
        confusion = (np.clip(1 - gaps / _CLEAR_GAP, 0, 2) ** 2).sum(axis=1)
        costs = confusion + 0.7 * self._edges_leaving(node) + 0.3 * _SIDES.all(axis=1)
        return np.asarray(offsets[np.lexsort((costs, faults))[0]])

    def _edges_leaving(self, node: int) -> Floats:
        """How much of the node's own edges leave on each side."""
        source, target = self._ends
        neighbours = np.concatenate([target[source == node], source[target == node]])
        along = self._centres[neighbours] - self._centres[node]
        cosines = _SIDES @ along.T / (np.linalg.norm(along, axis=1) + 1e-12)
        return np.asarray(np.clip(cosines - 0.3, 0, 1).sum(axis=1))
