"""Places on the Earth: which columns say where they are, and where a map draws them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._core.messages import quoted_list
from .._graph.edges import Floats
from ..errors import InputError, warn
from .tables import Table
from .vectors import Refuse

# The names of a latitude and of a longitude, from the surest on. Each pattern is sought in the
# words of a name, such as `decimal latitude` or `stop lon`.
_AXES = (
    (r"\b(lat|latitude)\b", r"\b(lon|lng|long|longitude)\b"),
    (r"\blat(?!e)|lat\b|latit|breite|\bnorth", r"\blon|long?\b|lng|longit|l(ä|ae)nge|\beast"),
    (r"\by(coord\w*)?\b", r"\bx(coord\w*)?\b"),
)
_WIDE_GAP = 60  # degrees of longitude


def named_axes(names: Sequence[Any]) -> list[int] | None:
    """Return the positions of the latitude and the longitude, if the columns' names show them."""
    words = [re.sub(r"[\W\d_]|(?<=[a-z])(?=[A-Z])", " ", str(name)).lower() for name in names]
    for patterns in _AXES:
        found = [[i for i, own in enumerate(words) if re.search(each, own)] for each in patterns]
        if len(names) == 2 and sorted(map(len, found)) == [0, 1]:  # One name settles both.
            found = [own or [1 - other[0]] for own, other in (found, found[::-1])]
        if not all(found) or found[0] == found[1]:
            continue
        if max(map(len, found)) > 1:
            rivals = quoted_list([names[i] for columns in found for i in columns])
            raise InputError(f"several columns may say where a place is: {rivals}", "keep two")
        return [found[0][0], found[1][0]]
    return None


def only_axes(rows: Any) -> Any:
    """Return a table's latitudes and longitudes, in that order, if their names show them."""
    if not isinstance(rows, Table):
        return rows
    if (axes := named_axes(rows.names)) is not None:
        return Table([rows.names[i] for i in axes], [rows.columns[i] for i in axes], rows.rows)
    if len(rows.names) == 2 and all(re.search(r"[^\W\d]", str(name)) for name in rows.names):
        warn(
            f"The column {rows.names[0]!r} is taken as the latitude, since it comes first.",
            "name the columns `latitude` and `longitude` to say which is which",
        )
    return rows


def check_places(values: Floats, refuse: Refuse) -> None:
    """Refuse the first row that is no latitude and longitude."""
    if values.shape[1] != 2:
        raise InputError(
            f"a place is a latitude and a longitude, and these rows have {values.shape[1]} values",
            "keep those two, or name their columns `latitude` and `longitude`",
        )
    refuse(
        abs(values[:, 0]) > 90,
        "has a latitude beyond 90°",
        "give the latitude first and then the longitude, both in degrees",
    )
    refuse(abs(values[:, 1]) > 360, "has a longitude beyond 360°")


def on_page(places: Floats) -> tuple[Floats, Floats]:
    """Return x and y in degrees of latitude, true to scale along the middle parallel.

    The date line is the edge of the page, unless there is a wide empty stretch elsewhere.
    """
    latitude, longitude = places.T
    if not len(places):
        return longitude, latitude
    east = np.where(abs(longitude) > 180, (longitude + 180) % 360 - 180, longitude)
    in_order = np.sort(east)
    gaps = np.diff(in_order, append=in_order[0] + 360)
    if gaps.max() > max(gaps[-1], _WIDE_GAP):
        east = np.where(east <= in_order[gaps.argmax()], east + 360, east)
    middle = np.clip((latitude.min() + latitude.max()) / 2, -80, 80)
    return east * np.cos(np.radians(middle)), latitude
