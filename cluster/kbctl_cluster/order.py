"""A file on its way to a worker, and what became of it."""

import os
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .worker import Compiled


@dataclass(frozen=True)
class Outcome:
    facts: dict[str, Any]
    """The JSON object that `kbctl compile` would print."""
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Order:
    facts: dict[str, Any]
    """The keys of the outcome that are known already."""
    warnings: tuple[str, ...]
    target: Path
    """Where the bundle goes."""
    parcel: bytes
    """What kbctl has read, for the kbctl of a worker."""

    def conclude(self, result: Compiled | Exception) -> Outcome:
        """Puts the bundle in its place."""
        if isinstance(result, Exception):
            return self._failed(str(result) or type(result).__name__)
        try:
            _write_atomically(self.target, result.bundle)
        except OSError as error:
            return self._failed(f"cannot write {self.facts['bundle']}: {error.strerror}")
        return Outcome(result.summary | self.facts | {"worker": result.worker}, self.warnings)

    def _failed(self, cause: str) -> Outcome:
        facts = {"status": "error", "file": self.facts["file"], "error": cause}
        return Outcome(facts, self.warnings)


def _write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
