"""Sizes, colours and widths, the same in a figure and in the explorer."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._core.messages import quoted_list
from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from .._graph.rows import is_numeric
from ..adapters.own import NetworkAdapter
from ..errors import InputError
from ..network import Network

# Paul Tol's muted scheme, which readers with colour blindness can tell apart.
PALETTE = ["#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377", "#ee7733", "#332288"]
OTHER = "#bbbbbb"  # for a missing value, and for the categories beyond the palette
ROLES = {"query": "#cc3311", "path": "#ee9933", "context": "#4477aa"}
# The red, green and blue of the lowest, the middle and the highest value of a measurement.
_RAMP = np.array([[0xB8, 0xD8, 0xE8], [0x44, 0x77, 0xAA], [0x22, 0x11, 0x55]])


class Colors(NamedTuple):
    """A colour for each node, and what the colours stand for."""

    each: list[str]
    legend: dict[str, str]


def node_values(network: Network, name: str) -> Any:
    """A node attribute as an Arrow array; "degree" is there unless an attribute has that name."""
    names = network.nodes.column_names
    if name in names:
        return network.nodes[name]
    if name == "degree":
        ends = np.concatenate(parts.ends(network))
        return pa.array(np.bincount(ends, minlength=network.number_of_nodes()))
    raise InputError(
        f"there is no node attribute {name!r}; there are {quoted_list(['degree', *names])}"
    )


def _rescaled(values: Any) -> Floats:
    """Numbers on a scale from 0 to 1, with NaN for those that are missing."""
    numbers = values.to_numpy(zero_copy_only=False).astype(float)
    known = numbers[np.isfinite(numbers)]
    if not known.size or not np.ptp(known):
        return np.where(np.isfinite(numbers), 0.1, np.nan)
    return np.asarray(np.clip((numbers - known.min()) / np.ptp(known), 0, 1))


def node_sizes(network: Network, name: str | None) -> Floats:
    """Radii from 1 to 3.2, such that areas follow the attribute."""
    if name is None:
        return np.full(network.number_of_nodes(), 1.4)
    values = node_values(network, name)
    if not is_numeric(values):
        raise InputError(f"sizes need numbers, and the attribute {name!r} holds {values.type}")
    return np.sqrt(1 + 9 * np.nan_to_num(_rescaled(values)))


def node_colors(network: Network, name: str | None) -> Colors:
    """Colour the nodes by an attribute: a ramp for measurements, and a palette for categories."""
    if name is None:
        return Colors([PALETTE[0]] * network.number_of_nodes(), {})
    values = node_values(network, name)
    plain = values.to_pylist()
    counts = Counter(str(value) for value in plain if value is not None)
    is_measurement = is_numeric(values) and (name == "degree" or len(counts) > len(PALETTE))
    if counts and is_measurement:
        return _ramp_colors(values, plain)
    if name == "role" and set(counts) <= set(ROLES):
        legend = {role: color for role, color in ROLES.items() if role in counts}
    else:
        common = sorted(value for value, _ in counts.most_common(len(PALETTE)))
        legend = dict(zip(common, PALETTE, strict=False))
    each = [legend.get(str(value), OTHER) for value in plain]
    return Colors(each, {**legend, "other": OTHER} if OTHER in each else legend)


def _ramp_colors(values: Any, numbers: list[Any]) -> Colors:
    """Colours along the ramp, with the least and the greatest value as the legend.

    `numbers` holds the same values as Python objects.
    """
    scaled = _rescaled(values)
    channels = [np.interp(np.nan_to_num(scaled), [0, 0.5, 1], stops) for stops in _RAMP.T]
    triples = np.column_stack(channels).astype(int).tolist()
    each = [
        OTHER if np.isnan(position) else "#{:02x}{:02x}{:02x}".format(*rgb)
        for position, rgb in zip(scaled, triples, strict=True)
    ]
    if not np.isfinite(scaled).any():
        return Colors(each, {})
    extremes = (int(np.nanargmin(scaled)), int(np.nanargmax(scaled)))
    return Colors(each, {f"{numbers[node]:g}": each[node] for node in extremes})


def edge_strengths(network: Network, options: Options) -> Floats:
    """Return each edge's strength from 0 to 1, by rank, with the closest link highest."""
    plain = Options(similarity=options.similarity, threads=options.threads, ordinal=True)
    distance = NetworkAdapter(network, plain).distances(ordinal=True)
    distinct, rank = np.unique(distance, return_inverse=True)
    return 1 - rank / (len(distinct) - 1) if len(distinct) > 1 else np.full(len(distance), 0.4)


def branches(network: Network, options: Options) -> Any:
    """Whether each edge is in the minimum spanning forest, taking arcs as edges."""
    adapter = NetworkAdapter(
        network, Options(directed=False, threads=options.threads, progress=False, ordinal=True)
    )
    marks = np.zeros(network.number_of_edges(), bool)
    forest = adapter.run("prune", {"forest": True, "similarity": options.transform})
    marks[forest.column("row")] = True
    return marks
