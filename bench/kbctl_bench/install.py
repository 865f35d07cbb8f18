"""Fetches and builds what the benchmarks run, below target/bench."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "bench"
NATIVE = Path(__file__).parent / "native"

FLAMAPY = "2.6.0"
# By the name of the program.
DEBIAN_PACKAGES = {
    "eprover": "eprover",
    "SPASS": "spass",
    "gringo": "gringo",
    "Konclude": "konclude",
    "valgrind": "valgrind",
}

CUDD_SOURCES = [
    "bdd/cudd/cudd*.c",
    "bdd/epd/*.c",
    "bdd/extrab/extraBddMisc.c",
    "bdd/mtr/*.c",
    "misc/extra/extraUtilUtil.c",
    "misc/st/st.c",
]
CUDD_FLAGS = [
    *("-O3", "-DNDEBUG", "-DABC_USE_STDINT_H", "-DSIZEOF_VOID_P=8", "-DSIZEOF_LONG=8"),
    *("-w", "-ffunction-sections", "-Wl,--gc-sections"),
]


class BenchError(Exception):
    """The benchmark cannot go on."""


def call(command: Sequence[str | Path], cwd: Path | None = None) -> str:
    """The output of a command that has to succeed."""
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    if done.returncode:
        raise BenchError(f"`{' '.join(map(str, command))}` failed:\n{done.stderr.strip()}")
    return done.stdout


def peers() -> list[str | Path]:
    """Installs them all. A section otherwise installs its own when it first needs them."""
    return [*map(debian_program, DEBIAN_PACKAGES), cudd(), flamapy()]


def debian_program(name: str) -> str:
    """A program from Debian, installed if it is missing and we are root."""
    if not shutil.which(name):
        package = DEBIAN_PACKAGES[name]
        if os.geteuid() != 0:
            raise BenchError(f"{name} is missing: run `sudo apt-get install {package}`")
        call(["apt-get", "update"])
        call(["apt-get", "install", "--yes", package])
    return name


def launcher() -> Path:
    """The program that times the others."""
    source, program = NATIVE / "measure.c", WORK / "measure"
    if _is_stale(program, source):
        call(["cc", "-O2", source, "-o", program])
    return program


def cudd() -> Path:
    """Our driver, linked with the CUDD in Debian's source of berkeley-abc."""
    driver, program, abc = NATIVE / "cudd_primes.c", WORK / "cudd_primes", WORK / "abc"
    if _is_stale(program, driver):
        print("building CUDD", file=sys.stderr)
        if not abc.exists():
            _unpack_debian_source("berkeley-abc", abc)
        sources = [file for pattern in CUDD_SOURCES for file in (abc / "src").glob(pattern)]
        call(["cc", *CUDD_FLAGS, "-I", abc / "src", driver, *sources, "-lm", "-o", program])
    return program


def flamapy() -> Path:
    """A Python that has flamapy, which needs another PySAT than the benchmarks do."""
    venv = WORK / "flamapy"
    python, done = venv / "bin" / "python", venv / f"installed-{FLAMAPY}"
    if not done.exists():
        print("installing flamapy", file=sys.stderr)
        call([sys.executable, "-m", "venv", venv])
        packages = [f"flamapy-{name}=={FLAMAPY}" for name in ("fm", "sat")]
        call([python, "-m", "pip", "install", *packages])
        done.touch()
    return python


def embedded(profile: str) -> Path:
    """A Python with clingo, and with the package as this checkout builds it."""
    print("building the Python package", file=sys.stderr)
    python = WORK / "embedded" / "bin" / "python"
    call([sys.executable, "-m", "venv", python.parents[1]])
    cargo = f"build-args=--profile {profile} --target-dir '{ROOT / 'target'}'"
    call([python, "-m", "pip", "install", "clingo>=5.8"])
    call([python, "-m", "pip", "install", "--config-settings", cargo, ROOT])
    return python


def cargo_build(profile: str, kind: str, name: str) -> Path:
    """The executable of the workspace's `bin` or `bench` target with this name."""
    print(f"building {name}", file=sys.stderr)
    command = ["cargo", "build", "--profile", profile, "--message-format=json-render-diagnostics"]
    messages = map(json.loads, call([*command, f"--{kind}", name], ROOT).splitlines())
    return next(
        Path(message["executable"])
        for message in messages
        if message.get("executable") and message["target"]["name"] == name
    )


def _is_stale(program: Path, source: Path) -> bool:
    WORK.mkdir(parents=True, exist_ok=True)
    return not program.exists() or program.stat().st_mtime < source.stat().st_mtime


def _unpack_debian_source(package: str, target: Path) -> None:
    """Uses the system's mirrors with package lists of our own, so the system is left as it is."""
    with tempfile.TemporaryDirectory(dir=WORK) as name:
        folder = Path(name)
        for part in ("lists/partial", "parts", "unpacked"):
            (folder / part).mkdir(parents=True)
        (folder / "sources.list").write_text(_source_mirrors())
        apt = [
            "apt-get",
            f"-oDir::Etc::SourceList={folder}/sources.list",
            f"-oDir::Etc::SourceParts={folder}/parts",
            f"-oDir::State::Lists={folder}/lists",
            f"-oDir::Cache={folder}",
        ]
        call([*apt, "update"])
        call([*apt, "source", "--download-only", package], folder)
        archive = next(folder.glob("*.orig.tar.*"))
        call(["tar", "-xf", archive, "--strip-components=1"], folder / "unpacked")
        (folder / "unpacked").rename(target)


def _source_mirrors() -> str:
    line = "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)"
    query = ["apt-get", "indextargets", "--format", line, "Label: Debian", "Identifier: Packages"]
    if not call(query).strip() and os.geteuid() == 0:
        call(["apt-get", "update"])
    if not (lines := sorted(set(call(query).splitlines()))):
        raise BenchError("apt knows no Debian mirror: run `sudo apt-get update`")
    return "\n".join(lines) + "\n"
