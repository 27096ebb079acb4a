"""The legend and the colour bar below a map. Lengths are in inches."""

from __future__ import annotations

import math
from typing import Any

from .colors import Colors, Scale
from .library import matplotlib
from .style import printable, shortened

_FONT_SIZE = 8
_ROW_HEIGHT = 0.17
_LETTER_WIDTH = 0.062  # on average
_MARK_WIDTH = 0.42  # of an entry's mark, with the gaps around it
_LONGEST_ENTRY = 62
_BAR_WIDTH, _BAR_HEIGHT, _BAR_ROOM = 2.4, 0.1, 0.42
_KINDS_OF_EDGE = 3  # at most


def _columns(colors: Colors, width: float) -> int:
    """How many entries fit side by side."""
    longest = max([len("pathfinder edge"), *(len(entry.text) for entry in colors.legend)])
    return max(1, int(width / (_MARK_WIDTH + _LETTER_WIDTH * min(longest, _LONGEST_ENTRY))))


def height_needed(colors: Colors, width: float) -> float:
    """Return how much room to leave below a map of this width."""
    rows = math.ceil((len(colors.legend) + _KINDS_OF_EDGE) / _columns(colors, width))
    return 0.2 + _ROW_HEIGHT * rows + (_BAR_ROOM if colors.scale else 0)


def add_legend(axes: Any, colors: Colors, edge_kinds: dict[str, dict[str, Any]]) -> None:
    """Say below the axes what the colours stand for. `edge_kinds` has the style of each line."""
    width, height = axes.get_window_extent().size / axes.figure.dpi
    top = 0.0
    if colors.scale:
        bar_width = min(_BAR_WIDTH / width, 0.6)
        box = (0.5 - bar_width / 2, -2 * _BAR_HEIGHT / height, bar_width, _BAR_HEIGHT / height)
        _add_color_bar(axes.inset_axes(box), colors.scale, colors.name)
        top = -_BAR_ROOM / height
    line = matplotlib.lines.Line2D
    handles = [line([], [], label=name, **style) for name, style in edge_kinds.items()]
    handles += [
        line([], [], color=color, marker="o", linestyle="", label=shortened(text, _LONGEST_ENTRY))
        for text, color in colors.legend
    ]
    if handles:
        legend = axes.legend(
            handles,
            [" "] * len(handles),  # Matplotlib would leave out a text that starts with _
            loc="upper center",
            bbox_to_anchor=(0.5, top),
            frameon=False,
            ncols=min(len(handles), _columns(colors, width)),
            fontsize=_FONT_SIZE,
            handlelength=1.4,
            handletextpad=0.5,
            columnspacing=1.5,
        )
        for text, handle in zip(legend.get_texts(), handles, strict=True):
            text.set(text=handle.get_label(), parse_math=False)


def _add_color_bar(axes: Any, scale: Scale, name: str) -> None:
    stops = scale.colors if len(scale.colors) > 1 else scale.colors * 2
    gradient = matplotlib.colors.LinearSegmentedColormap.from_list("", stops)
    values = matplotlib.cm.ScalarMappable(
        matplotlib.colors.Normalize(scale.low, scale.high), gradient
    )
    bar = axes.figure.colorbar(values, cax=axes, orientation="horizontal")
    bar.outline.set_visible(False)
    bar.locator = matplotlib.ticker.MaxNLocator(5, steps=[1, 2, 5], integer=True)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.tick_params(labelsize=_FONT_SIZE, length=2)
    axes.set_ylabel(
        printable(name), rotation=0, ha="right", va="center", size=_FONT_SIZE, parse_math=False
    )
