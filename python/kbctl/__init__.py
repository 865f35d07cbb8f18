"""Compiles rules, ontologies and feature models, answers from them, and keeps their versions.

>>> kb = KnowledgeBase()
>>> kb.add("man(X) => mortal(X)", "man(socrates)")
2
>>> list(kb.ask("mortal(Who)"))
[{'Who': 'socrates'}]
"""

from ._errors import Error, IncompleteError, InconsistentError, InputError, InputWarning, StoreError
from ._kbctl import VERSION as _VERSION
from ._kbctl import (
    Answer,
    Answers,
    Axiom,
    Clause,
    Clauses,
    Diff,
    Explanation,
    KnowledgeBase,
    Limits,
    Literal,
    Member,
    Snapshot,
    Step,
    Store,
    Summary,
    Term,
    read,
)

__version__ = _VERSION

__all__ = [
    "Answer",
    "Answers",
    "Axiom",
    "Clause",
    "Clauses",
    "Diff",
    "Error",
    "Explanation",
    "IncompleteError",
    "InconsistentError",
    "InputError",
    "InputWarning",
    "KnowledgeBase",
    "Limits",
    "Literal",
    "Member",
    "Snapshot",
    "Step",
    "Store",
    "StoreError",
    "Summary",
    "Term",
    "read",
]
