"""An extension of Griffe, which reads the docstrings for the site."""

from typing import Any

import griffe


class WithoutGeneratedConstructors(griffe.Extension):
    """Hides the `__new__` of a named tuple, which names a module that does not exist."""

    def on_class_members(self, *, cls: griffe.Class, **_: Any) -> None:
        if "__new__" in cls.members and cls.members["__new__"].is_alias:
            del cls.members["__new__"]
