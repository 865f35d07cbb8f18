"""The exceptions. Their attributes are keywords with defaults, so that they can be pickled."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._kbctl import Axiom


class Error(Exception):
    """The base of kbctl's exceptions. The operation that raises one has changed nothing."""

    __module__ = "kbctl"


class InputError(Error, ValueError):
    """A text, file, row or name cannot be read, or makes no sense. Lines count from 1."""

    __module__ = "kbctl"

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file, self.line, self.column = file, line, column


class InconsistentError(Error):
    """A change is refused, because `axioms` contradict each other."""

    __module__ = "kbctl"

    def __init__(self, message: str, axioms: Sequence["Axiom"] = ()) -> None:
        super().__init__(message)
        self.axioms = list(axioms)

    def __reduce__(self) -> tuple[type["InconsistentError"], tuple[str]]:
        """Axioms cannot be pickled, and the message names them."""
        return type(self), (str(self),)


class IncompleteError(Error):
    """A limit was reached before the answer was known, or all of a list."""

    __module__ = "kbctl"

    def __init__(self, message: str, stopped_by: str | None = None) -> None:
        super().__init__(message)
        self.stopped_by = stopped_by


class StoreError(Error):
    """A store or bundle is missing, damaged, busy or too new, or its head has moved."""

    __module__ = "kbctl"


class InputWarning(UserWarning):
    """Something was read, but looks like a slip or had to be guessed."""

    __module__ = "kbctl"
