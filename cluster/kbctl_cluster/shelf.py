"""The folder of bundles, with a receipt for each that says what it was compiled from."""

import hashlib
import json
import os
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .plan import Job
from .worker import Compiled

RECEIPTS = ".receipts"


@dataclass(frozen=True)
class Shelf:
    folder: Path

    def bundle(self, job: Job) -> Path:
        return self.folder / f"{job.name}.kbb"

    def summary(self, job: Job, source: str) -> dict[str, Any] | None:
        """The summary of the job's bundle, if that is intact and was compiled from `source`."""
        try:
            receipt = json.loads(self._receipt(job).read_bytes())
            bundle = hashlib.sha256(self.bundle(job).read_bytes()).hexdigest()
            current = (receipt["source"], receipt["bundle"]) == (source, bundle)
            return dict(receipt["summary"]) if current else None
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def put(self, job: Job, source: str, compiled: Compiled) -> None:
        bundle = hashlib.sha256(compiled.bundle).hexdigest()
        receipt = {"source": source, "bundle": bundle, "summary": compiled.summary}
        _write_atomically(self.bundle(job), compiled.bundle)
        _write_atomically(self._receipt(job), json.dumps(receipt).encode())

    def _receipt(self, job: Job) -> Path:
        return self.folder / RECEIPTS / f"{job.name}.json"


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
