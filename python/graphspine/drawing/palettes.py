"""The caller's `palette`, in any of Matplotlib's ways to name colours."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from .._core.messages import quoted_list
from ..errors import InputError, InputTypeError, warn
from .library import matplotlib

_MOST_DISTINCT = 20  # a colour map with more colours than this is a gradient
_RAMP_STOPS = 17


def is_continuous(name: str) -> bool:
    """Whether the colour map of this name is a gradient, and not a set of distinct colours."""
    return bool(_color_map(name).N > _MOST_DISTINCT)


def listed(palette: Any, categories: int | None) -> list[str]:
    """Return a palette as colours such as #4477aa, for so many categories or else for a ramp."""
    if isinstance(palette, str):
        colors = _color_map(palette)
        count = min(categories or _RAMP_STOPS, _MOST_DISTINCT)
        places = np.linspace(0, 1, count) if is_continuous(palette) else np.arange(colors.N)
        return [_as_hex(color) for color in colors(places)]
    if isinstance(palette, Mapping) or not isinstance(palette, Iterable):
        raise InputTypeError(
            "palette must be a list of colours or the name of a colour map, or with color= a "
            f"dict from values to colours; not {palette!r}"
        )
    if not (found := [_as_hex(color) for color in palette]):
        raise InputError("the palette has no colours")
    return found


def by_value(palette: Mapping[Any, Any], values: Collection[Any]) -> dict[Any, str]:
    """Return the colours that a palette gives to those of the values that it lists."""
    found = {value: _as_hex(color) for value, color in palette.items() if value in values}
    if values and not found:
        raise InputError(f"the palette has none of the values, which are {quoted_list(values)}")
    return found


def as_colors(values: list[Any]) -> list[str | None] | None:
    """Return values such as "red" or (1, 0, 0) as colours, if all are colours."""
    names = matplotlib.colors.CSS4_COLORS.keys() | matplotlib.colors.TABLEAU_COLORS.keys()

    def is_color(value: Any) -> bool:
        if isinstance(value, str) and not value.startswith("#"):
            return value in names  # Matplotlib would also take a class named "b" or "0"
        return isinstance(value, str | tuple | list) and matplotlib.colors.is_color_like(value)

    present = [value for value in values if value is not None]
    others = [value for value in present if not is_color(value)]
    if not others:
        return [value and _as_hex(value) for value in values]
    if 2 * len(others) < len(present):
        warn(f"{others[0]!r} is not a colour, so all the values of color are taken as categories.")
    return None


def _color_map(name: str) -> Any:
    if name not in matplotlib.colormaps:
        raise InputError(
            f"Matplotlib has no colour map {name!r}; it has 'viridis', 'coolwarm', 'tab10' and "
            "others. A palette can also be a list of colours"
        )
    return matplotlib.colormaps[name]


def _as_hex(color: Any) -> str:
    try:
        return str(matplotlib.colors.to_hex(color))
    except (ValueError, TypeError):
        raise InputError(f"{color!r} in the palette is not a colour") from None
