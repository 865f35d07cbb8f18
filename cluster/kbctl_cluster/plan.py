"""What there is to do, as kbctl tells it: it finds the files, reads them, and checks their bundles.

It reads only a little ahead of whoever takes its orders, so memory does not grow with the batch.
"""

import contextlib
import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from . import worker
from .order import Order, Outcome
from .worker import KbctlError


@dataclass(frozen=True)
class Plan:
    files: int
    notes: str
    steps: Iterator[Order | Outcome]
    """One for each file: an outcome if it cannot be read or its bundle is up to date."""


@contextlib.contextmanager
def plan(paths: list[str], output: str, flags: list[str]) -> Iterator[Plan]:
    command = [*worker.command("client", output), *flags, "--", *paths]
    with (
        tempfile.TemporaryFile("a+", encoding="utf-8", errors="replace") as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as process,
    ):
        try:
            lines = _lines(process, errors)
            files = json.loads(next(lines))["files"]
            yield Plan(files, _text(errors), (_step(lines) for _ in range(files)))
        finally:
            process.kill()


def _step(lines: Iterator[bytes]) -> Order | Outcome:
    report = json.loads(next(lines))
    facts, warnings = report["facts"], tuple(report.get("warnings", ()))
    if "status" in facts:
        return Outcome(facts, warnings)
    return Order(facts, warnings, Path(os.fsdecode(bytes(report["target"]))), next(lines))


def _lines(process: subprocess.Popen[bytes], errors: IO[str]) -> Iterator[bytes]:
    """To run out of them is an error."""
    assert process.stdout
    yield from (line for line in process.stdout if line.endswith(b"\n"))
    code = process.wait()
    raise KbctlError(worker.cause(code, _text(errors).partition("\n\n")[0]))


def _text(file: IO[str]) -> str:
    file.seek(0)
    return file.read().strip()
