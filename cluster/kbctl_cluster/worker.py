"""What runs on a worker: kbctl, in a temporary folder that holds one parcel."""

import json
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from distributed import get_worker

from . import __version__
from .parcel import Parcel

PARTIAL = 3


class KbctlError(Exception):
    """kbctl is missing, or gave no result."""


@dataclass(frozen=True)
class Options:
    flags: tuple[str, ...]
    """For `kbctl compile`."""
    deadline: float | None
    """Seconds after which a kbctl that ignores its own timeout is killed."""


@dataclass(frozen=True)
class Compiled:
    summary: dict[str, Any]
    bundle: bytes
    warnings: str
    worker: str


def versions() -> str:
    """What must be the same here as on the client."""
    done = subprocess.run([_kbctl(), "--version"], capture_output=True, timeout=60, check=True)
    return f"{done.stdout.decode(errors='replace').strip()} with kbctl-cluster {__version__}"


def check_flags(flags: tuple[str, ...]) -> None:
    """Has kbctl compile nothing with them, so that a wrong one fails once and not for each file."""
    command: list[str | Path] = [_kbctl(), "compile", "-", *flags]
    done = subprocess.run(command, input="", capture_output=True, text=True, check=False)
    if done.returncode not in (0, PARTIAL):
        raise KbctlError(_cause(done).splitlines()[0])


def compile_parcel(parcel: Parcel, options: Options) -> Compiled | KbctlError:
    """A bad file's error is returned, since Dask logs a raised one as a crash, with its input."""
    worker = get_worker()
    with tempfile.TemporaryDirectory(dir=worker.local_directory) as scratch:
        root, output = Path(scratch, "root"), Path(scratch, "output")
        parcel.unpack(root)
        try:
            done = _run(parcel, options, root, output)
        except subprocess.TimeoutExpired:
            return KbctlError(f"kbctl was still running after {options.deadline:g} s")
        if done.returncode not in (0, PARTIAL):
            return KbctlError(_cause(done))
        summary = json.loads(done.stdout)
        [bundle] = output.iterdir()
        return Compiled(summary, bundle.read_bytes(), done.stderr.strip(), worker.address)


def _kbctl() -> Path:
    name = os.environ.get("KBCTL", "kbctl")
    if not (found := shutil.which(name)):
        raise KbctlError(f"`{name}` is not found; put it on the PATH or name it in $KBCTL")
    return Path(found).absolute()


def _run(
    parcel: Parcel, options: Options, root: Path, output: Path
) -> subprocess.CompletedProcess[str]:
    """Paths are relative, so that neither bundles nor messages name the temporary folder."""
    folder, name = root / parcel.main.parent, parcel.main.name
    environment = {key: value for key, value in os.environ.items() if key != "TPTP"}
    if parcel.library:
        environment["TPTP"] = os.path.relpath(root / parcel.library, folder)
    file = f"./{name}" if name.startswith("-") else name
    return subprocess.run(
        [_kbctl(), "compile", file, "--json", "--output", output, *options.flags],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=options.deadline,
        check=False,
    )


def _cause(done: subprocess.CompletedProcess[str]) -> str:
    if done.returncode < 0:
        return f"kbctl was ended by signal {-done.returncode}; the worker may be out of memory"
    return done.stderr.strip().removeprefix("error: ") or f"kbctl exited with {done.returncode}"
