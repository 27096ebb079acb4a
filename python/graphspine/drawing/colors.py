"""The colours of the nodes, the same in a figure and in the explorer."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._graph.node_values import in_node_order
from .._graph.rows import Rows, is_numeric
from ..errors import warn
from .measures import QUANTITIES, Measures, Values
from .strokes import COLORS, ROLES
from .style import rescaled, shortened

# The first seven can be told apart with any common kind of colour blindness.
PALETTE = [
    *("#4477aa", "#ee6677", "#228833", "#e6b422", "#aa3377", "#44bbee", "#332288"),
    *("#ee7722", "#99cc44", "#8c564b", "#009988", "#cc2211", "#b48ee0", "#777711"),
    *("#ff9fd0", "#114455", "#88ddc4", "#7a3ff0", "#661122", "#d9bb91"),
]
OTHER = "#b9bec4"  # for a missing value, and for the categories beyond the palette
RAMP = ["#440154", "#3b528b", "#21918c", "#5ec962", "#f2d91c"]  # from low to high, after viridis

_HEX_COLOR = re.compile("#[0-9a-fA-F]{6}")
_LONGEST_NAME_OF_FEW, _LONGEST_NAME_OF_MANY = 58, 38  # of up to ten clusters, and of more
_LEADING_NODES = 3


class Category(NamedTuple):
    """An entry of the legend."""

    text: str
    color: str


class Scale(NamedTuple):
    """A colour bar: colours at equal steps from the lowest value to the highest."""

    low: float
    high: float
    colors: list[str]


class Colors(NamedTuple):
    """A colour for each node, and what the colours stand for."""

    each: list[str]
    name: str = ""
    legend: Sequence[Category] = ()
    entry: Sequence[int] = ()  # if there is a legend, each node's place in it
    scale: Scale | None = None


def node_colors(measures: Measures, asked: Any, palette: Any = None) -> Colors:
    """Colour the nodes: from a palette for categories, and along a ramp for quantities."""
    if asked is None:
        color = COLORS["node"] if palette is None else _listed(palette, 1)[0]
        return Colors([color] * measures.network.number_of_nodes())
    if isinstance(asked, np.ndarray) and asked.shape[1:] in ((3,), (4,)):
        asked = [tuple(row) for row in asked.tolist()]  # red, green and blue
    if palette is None and not isinstance(asked, str):
        from .palettes import as_colors

        given = Rows.of({"color": in_node_order(measures.network, "color", asked)}).values("color")
        if (literal := as_colors(given)) is not None:
            return Colors([color or OTHER for color in literal])
    values = measures.values(asked, "color")
    plain = [None if value != value else value for value in values.column.to_pylist()]
    if palette is None and _are_colors(plain):
        return Colors([value or OTHER for value in plain])
    if _is_quantity(values, plain, palette):
        return _along_ramp(values, RAMP if palette is None else _listed(palette, None))
    return _by_category(measures, values.name, [_hashable(value) for value in plain], palette)


def _are_colors(values: list[Any]) -> bool:
    return all(value is None or _HEX_COLOR.fullmatch(str(value)) for value in values)


def _hashable(value: Any) -> Any:
    """A value as a category. A column of integers with gaps may have come as floats."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return str(value) if isinstance(value, list | dict) else value


def _listed(palette: Any, categories: int | None) -> list[str]:
    """A palette's colours, for so many categories or else for a ramp."""
    from .palettes import listed

    return listed(palette, categories)


def _is_quantity(values: Values, plain: list[Any], palette: Any) -> bool:
    """Whether values are amounts. A few whole numbers are more likely the codes of classes."""
    if not is_numeric(values.column) or values.name == "cluster" or isinstance(palette, Mapping):
        return False
    if isinstance(palette, str):
        from .palettes import is_continuous

        return is_continuous(palette)
    distinct = set(plain) - {None}
    are_codes = len(distinct) <= len(PALETTE) and all(value % 1 == 0 for value in distinct)
    return values.name in (*QUANTITIES, "year") or not are_codes


def _along_ramp(values: Values, ramp: list[str]) -> Colors:
    numbers = values.column.to_numpy(zero_copy_only=False).astype(float)
    finite = numbers[np.isfinite(numbers)]
    if not finite.size:
        return Colors([OTHER] * len(numbers))
    position = rescaled(numbers, constant=0.5)
    stops = np.array([list(bytes.fromhex(color[1:])) for color in ramp])
    steps = np.linspace(0, 1, len(ramp))
    channels = [np.interp(np.nan_to_num(position), steps, channel) for channel in stops.T]
    triples = np.column_stack(channels).round().astype(int).tolist()
    each = [
        OTHER if is_missing else f"#{bytes(triple).hex()}"
        for is_missing, triple in zip(np.isnan(position).tolist(), triples, strict=True)
    ]
    return Colors(each, values.name, scale=Scale(float(finite.min()), float(finite.max()), ramp))


def _by_category(measures: Measures, name: str, values: list[Any], palette: Any) -> Colors:
    counts = Counter(value for value in values if value is not None)
    are_parts = name == "cluster" and measures.look.within is not None
    if are_parts:  # A node by itself is grey, so that the clusters stand out.
        counts = Counter({value: count for value, count in counts.items() if count > 1})
    is_role = name == "role" and palette is None and set(counts) <= set(ROLES)
    color_of: dict[Any, str]
    if is_role:
        color_of = {role: color for role, color in ROLES.items() if role in counts}
    elif isinstance(palette, Mapping):
        from .palettes import by_value

        color_of = by_value(palette, counts)
    else:
        colors = PALETTE if palette is None else _listed(palette, len(counts))
        common = [value for value, _ in counts.most_common(len(colors))]
        color_of = dict(zip(_in_order(common), colors, strict=False))
        if len(counts) > len(colors) and palette is not None and name != "cluster":
            warn(
                f"The palette has {len(colors)} colours for {len(counts):,} values, so the rarest "
                "are grey."
            )
    place_of = {value: place for place, value in enumerate(color_of)}
    entry = [place_of.get(value, len(place_of)) for value in values]
    if name == "cluster":
        texts = _cluster_names(measures, list(color_of), entry)
    else:
        texts = [str(value) if is_role else f"{name} {value}".strip() for value in color_of]
    legend = [Category(*pair) for pair in zip(texts, color_of.values(), strict=True)]
    unlisted = len(counts) - len(color_of)
    if name == "cluster" and unlisted and not isinstance(palette, Mapping):
        # A large network has many clusters of some size, which would merge in one grey.
        pale = itertools.cycle([_paler(category.color) for category in legend])
        color_of |= {
            value: next(pale) for value, _ in counts.most_common() if value not in place_of
        }
        legend.append(Category(f"{unlisted:,} smaller ones, in pale colours", _paler(OTHER)))
    elif len(legend) in entry:
        rest = "in no cluster" if are_parts else "no value"
        legend.append(Category(f"{unlisted:,} more" if unlisted else rest, OTHER))
    return Colors([color_of.get(value, OTHER) for value in values], name, legend, entry)


def _paler(color: str) -> str:
    return "#" + bytes(255 - (255 - channel) * 2 // 5 for channel in bytes.fromhex(color[1:])).hex()


def _in_order(values: list[Any]) -> list[Any]:
    try:
        return sorted(values)
    except TypeError:
        return sorted(values, key=str)


def _cluster_names(measures: Measures, clusters: list[Any], entry: list[int]) -> list[str]:
    """Name each cluster by the attribute `cluster_name`, or else by its strongest nodes."""
    labels, nodes = measures.names, measures.network.nodes
    are_named = "cluster_name" in nodes.column_names and measures.look.within is None
    given = nodes["cluster_name"].to_pylist() if are_named else None
    strongest_first = np.argsort(-measures.strength, kind="stable")
    entries = np.array(entry)[strongest_first]
    longest = _LONGEST_NAME_OF_FEW if len(clusters) <= 10 else _LONGEST_NAME_OF_MANY
    names = []
    for place, cluster in enumerate(clusters):
        members = strongest_first[entries == place]
        leading = [str(labels[node]) for node in members[:_LEADING_NODES]]
        if given and given[members[0]]:
            leading = str(given[members[0]]).split("; ")
        while len(leading) > 1 and len("; ".join(leading)) > longest:
            leading.pop()
        names.append(f"{cluster}: {shortened('; '.join(leading), longest)}")
    return names
