"""What runs on a worker: kbctl, which takes a parcel and leaves a bundle in a temporary folder."""

import json
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import __version__


class KbctlError(Exception):
    """kbctl is missing, or gave no result."""


class ClusterError(Exception):
    """No more files can be compiled."""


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
    worker: str


def versions() -> str:
    """What must be the same here as on the client."""
    done = subprocess.run([_kbctl(), "--version"], capture_output=True, timeout=60, check=True)
    return f"{done.stdout.decode(errors='replace').strip()} with kbctl-cluster {__version__}"


def command(half: str, output: str) -> list[str]:
    """The start of the command line for the client's or a worker's half of `kbctl compile`."""
    return [_kbctl(), "compile", f"--cluster-half={half}", f"--output={output}"]


def compile_parcel(
    parcel: bytes, options: Options, worker: str, scratch: str | None
) -> Compiled | KbctlError:
    """A bad file's error is returned, since Dask logs a raised one as a crash, with its input."""
    with tempfile.TemporaryDirectory(dir=scratch) as output:
        try:
            summary = _run([*command("worker", output), *options.flags, "-"], parcel, options)
        except KbctlError as error:
            return error
        [bundle] = Path(output).iterdir()
        return Compiled(json.loads(summary), bundle.read_bytes(), worker)


def cause(code: int, errors: str) -> str:
    """Why a kbctl that ended with `code` and wrote `errors` gave no result."""
    if code < 0:
        return f"kbctl was ended by signal {-code}; the machine may be out of memory"
    return errors.strip().removeprefix("error: ") or f"kbctl exited with {code}"


def _kbctl() -> str:
    name = os.environ.get("KBCTL", "kbctl")
    if not (found := shutil.which(name)):
        raise KbctlError(f"`{name}` is not found; put it on the PATH or name it in $KBCTL")
    return found


def _run(arguments: list[str], parcel: bytes, options: Options) -> bytes:
    """kbctl ends when its standard input closes, so it cannot outlive this process."""
    pipe = subprocess.PIPE
    with subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        assert process.stdin
        held_open = os.dup(process.stdin.fileno())
        try:
            output, errors = process.communicate(parcel, timeout=options.deadline)
        except subprocess.TimeoutExpired:
            process.kill()
            raise KbctlError(f"kbctl was still running after {options.deadline:g} s") from None
        finally:
            os.close(held_open)
    if process.returncode:
        raise KbctlError(cause(process.returncode, errors.decode(errors="replace")))
    return output
