"""The errors and the warning that graphspine raises."""

from __future__ import annotations

import functools
import os
import sys
import warnings


class GraphspineError(Exception):
    """The base of every error that graphspine raises.

    Examples
    --------
    >>> import graphspine as gs
    >>> try:
    ...     gs.read("absent.net")
    ... except gs.GraphspineError as error:
    ...     print(error)
    absent.net: there is no such file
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


class GraphspineWarning(UserWarning):
    """The input was usable, but may not mean what its owner thinks.

    Examples
    --------
    >>> import graphspine as gs
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=gs.GraphspineWarning):
    ...     gs.pathfinder(gs.Network.from_edges("ab", "bc"))
    Traceback (most recent call last):
    graphspine.errors.GraphspineWarning: The edges have no weights, ...
    """


def warn(message: str) -> None:
    """Warn at the first caller outside this package."""
    inside = (os.path.dirname(__file__) + os.sep, functools.__file__)  # for cached properties
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(inside):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GraphspineWarning, stacklevel=level)
