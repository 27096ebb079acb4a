"""Checks of single arguments. Each takes the argument's name, for its message."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable
from typing import Any, cast

from ..errors import InputError, InputTypeError


def require_one_of(name: str, value: object, choices: tuple[object, ...]) -> None:
    """Refuse an argument that is none of the choices."""
    if not isinstance(value, Hashable) or value not in choices:
        listed = ", ".join(map(repr, choices[:-1]))
        raise InputError(f"{name} must be {listed} or {choices[-1]!r}, not {value!r}")


def as_number(name: str, value: Any) -> float:
    """Return an argument as a float, or refuse it if it is no real number."""
    if type(value) is float:  # the usual case, for which the test below is slow
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputTypeError(f"{name} must be a number, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        return math.inf if cast(Any, value) > 0 else -math.inf


def as_integer(name: str, value: Any, least: int = 1) -> int:
    """Return an argument as an integer, or refuse it if it has a fraction or is below `least`."""
    number = as_number(name, value)
    if not (number >= least and (isinstance(value, int) or number.is_integer())):
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def as_limit(name: str, value: Any) -> float:
    """Return an argument with which weights or distances are compared."""
    if math.isnan(number := as_number(name, value)):
        raise InputError(f"{name} must be a number, not NaN")
    return number


def as_alpha(alpha: Any) -> float:
    """Return the argument `alpha`, a level of significance."""
    if not 0 < (level := as_number("alpha", alpha)) <= 1:
        raise InputError(f"alpha must be above 0 and at most 1, such as 0.05, not {alpha!r}")
    return level


def as_seed(seed: Any) -> int:
    """Return the argument `seed` as the 64-bit number that Go takes."""
    return as_integer("seed", seed, least=0) % 2**64
