"""The errors and the warning that graphspine raises."""

from __future__ import annotations

import functools
import os
import sys
import warnings
from typing import TypeVar

from ._messages import Message, Phrase, current_door


class _Worded(Exception):
    """Holds a `Message`. Its text is that message, as the door of the running call words it."""

    def __init__(
        self, cause: str | Phrase | Message = "", *remedies: str | Phrase, place: str = ""
    ) -> None:
        self.message = Message.of(cause, *remedies, place=place)
        door = current_door()
        self.place, self.cause, self.remedy = self.message.fields(door)
        super().__init__(self.message.worded(door))


class GraphspineError(_Worded):
    """The base of every error that graphspine raises.

    Its text is made of three attributes: the `place`, such as a file and a line; the `cause`; and
    the `remedy`. The first and the last may be empty.

    Examples
    --------
    >>> import graphspine as gs
    >>> try:
    ...     gs.read("absent.net")
    ... except gs.GraphspineError as error:
    ...     print(error)
    ...     print(error.place)
    absent.net: there is no such file
    absent.net
    """


class InputError(GraphspineError, ValueError):
    """A graph, file or option is not valid. The message gives cause, place and fix.

    Examples
    --------
    >>> import graphspine as gs
    >>> gs.pathfinder(gs.Network.from_edges("a", "b", [1]), r=0.5)
    Traceback (most recent call last):
    graphspine.errors.InputError: r must be at least 1 (or inf), not 0.5
    """


class InputTypeError(InputError, TypeError):
    """An argument is of a kind that graphspine does not take."""


class MissingFileError(InputError, FileNotFoundError):
    """A file or its folder does not exist."""


class LimitError(InputError, MemoryError):
    """The work was refused because it exceeds a size limit or the free memory.

    Examples
    --------
    >>> import graphspine as gs
    >>> gs.generate.watts_strogatz(2**40)
    Traceback (most recent call last):
    graphspine.errors.LimitError: ... the limit is 2,147,483,647 of each
    """


class ClusterError(GraphspineError):
    """A worker failed, refused a call, or was lost with its data. The message names it.

    Examples
    --------
    >>> import graphspine as gs
    >>> cluster = gs.Cluster.local(1)
    >>> cluster.close()
    >>> gs.pathfinder(gs.Network.from_edges("a", "b", [1]), cluster=cluster)
    Traceback (most recent call last):
    graphspine.errors.ClusterError: the cluster is closed
    """


class GraphspineWarning(_Worded, UserWarning):
    """The input was usable, but may not mean what its owner thinks.

    Like an error, it has a `place`, a `cause` and a `remedy`.

    Examples
    --------
    >>> import graphspine as gs
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=gs.GraphspineWarning):
    ...     gs.pathfinder(gs.Network.from_edges("ab", "bc"))
    Traceback (most recent call last):
    graphspine.errors.GraphspineWarning: The edges have no weights, ...
    """


Error = TypeVar("Error", bound=GraphspineError)


def amended(error: Error, *remedies: str | Phrase, place: str = "") -> Error:
    """Return the same error with further remedies, or within an outer place."""
    return type(error)(error.message, *remedies, place=place)


def warn(cause: str | Phrase | Message, *remedies: str | Phrase, place: str = "") -> None:
    """Give a warning to the door that hears it, or else at the first caller outside the package."""
    message = Message.of(cause, *remedies, place=place)
    if (hear := current_door().hear) is not None:
        hear(message)
        return
    inside = (os.path.dirname(__file__) + os.sep, functools.__file__)  # for cached properties
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(inside):
        frame, level = frame.f_back, level + 1
    warnings.warn(GraphspineWarning(message), stacklevel=level)
