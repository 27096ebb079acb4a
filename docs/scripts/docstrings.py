"""An extension of Griffe, which reads the docstrings for the site."""

from typing import Any

import griffe


class TrueToSignatures(griffe.Extension):
    """Corrects what Griffe makes of parameters."""

    def on_class_members(self, *, cls: griffe.Class, **_: Any) -> None:
        """Hide the `__new__` of a named tuple, which names a module that does not exist."""
        if "__new__" in cls.members and cls.members["__new__"].is_alias:
            del cls.members["__new__"]

    def on_object(self, *, obj: griffe.Object, **_: Any) -> None:
        """Take each default from the signature.

        Griffe would take the first of a parameter's choices, and one default for all the
        parameters that share a description.
        """
        if not isinstance(obj, griffe.Function | griffe.Class) or obj.docstring is None:
            return
        for section in obj.docstring.parsed:
            if isinstance(section, griffe.DocstringSectionParameters):
                for described in section.value:
                    is_known = described.name in obj.parameters
                    described.value = obj.parameters[described.name].default if is_known else None
