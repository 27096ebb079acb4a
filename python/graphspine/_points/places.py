"""Places on the Earth: which columns say where they are, and where a map draws them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._core.messages import quoted_list
from .._graph.edges import Floats
from ..errors import InputError
from .tables import Table
from .vectors import Refuse

# Each is tried against the words of a name, such as `decimalLatitude` or `stop_lon`.
_AXES = (
    (r"lat|latitude", r"lon|lng|long|longitude"),
    (r"y", r"x"),
)


def named_axes(names: Sequence[Any]) -> list[int] | None:
    """Return the positions of the latitude and the longitude, if the columns' names show them."""
    words = [re.findall(r"[A-Z]?[a-z]+|[A-Z]+", str(name)) for name in names]
    for patterns in _AXES:
        found = [
            [i for i, own in enumerate(words) if any(re.fullmatch(p, w.lower()) for w in own)]
            for p in patterns
        ]
        if any(len(columns) > 1 for columns in found):
            rivals = quoted_list([names[i] for columns in found for i in columns])
            raise InputError(f"several columns may say where a place is: {rivals}", "keep two")
        if all(found) and found[0] != found[1]:
            return [found[0][0], found[1][0]]
    return None


def only_axes(rows: Any) -> Any:
    """Return a table's latitudes and longitudes, in that order, if their names show them."""
    if not isinstance(rows, Table) or (axes := named_axes(rows.names)) is None:
        return rows
    return Table([rows.names[i] for i in axes], [rows.columns[i] for i in axes], rows.rows)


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

    The date line is the edge of the page, unless most of the way round is empty elsewhere.
    """
    latitude, longitude = places.T
    if not len(places):
        return longitude, latitude
    from_date_line = np.where(abs(longitude) > 180, (longitude + 180) % 360 - 180, longitude)
    from_greenwich = from_date_line % 360
    is_pacific = np.ptp(from_greenwich) < min(np.ptp(from_date_line) - 1e-9, 180)
    middle = np.clip((latitude.min() + latitude.max()) / 2, -80, 80)
    return (from_greenwich if is_pacific else from_date_line) * np.cos(np.radians(middle)), latitude
