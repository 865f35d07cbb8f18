"""Konclude as a classifier, on files that py-horned-owl has turned into functional syntax."""

import gzip
import re
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

import pyhornedowl

from . import install
from .install import BenchError
from .kbctl import backstop
from .meter import Command, Meter, Run

# Konclude can hang without using the CPU, so its limit is on the wall clock and it is retried.
TRIES = 2

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = f"{OWL}Thing", f"{OWL}Nothing"


def unpacked(file: Path, folder: Path) -> Path:
    """A copy of `file` that is not compressed."""
    content, copy = file.read_bytes(), folder / file.name.removesuffix(".gz")
    copy.write_bytes(gzip.decompress(content) if file.suffix == ".gz" else content)
    return copy


def converted(file: Path) -> Path:
    """`file` in functional syntax, without its imports, which Konclude would fetch."""
    text, copy = file.read_text("utf-8"), file.with_name(f"{file.name}.ofn")
    if not re.search(r"(?m)^\s*Ontology\(", text):
        try:
            text = pyhornedowl.open_ontology_from_file(str(file)).save_to_string("ofn")
        except ValueError as error:
            raise BenchError(f"cannot convert {file.name} for Konclude: {error}") from error
    copy.write_text(re.sub(r"\bImport\s*\([^)]*\)", "", text), "utf-8")
    return copy


def classify(file: Path, meter: Meter, taxonomy: Path, limit: float) -> Run | None:
    """The fastest of several runs, which write `taxonomy`, unless none finishes."""
    program = install.debian_program("Konclude")
    command: Command = [
        *("timeout", "--foreground", "--signal=KILL", str(limit), program),
        *("classification", "-w", "AUTO", "-i", file, "-o", taxonomy),
    ]
    for _ in range(TRIES):
        if runs := [run for run in meter.repeated(command, backstop(limit)) if run.exit == 0]:
            return min(runs, key=lambda run: run.seconds)
    return None


def inclusions(taxonomy: str) -> int:
    """One for each empty class, and for each other one as many as it has proper named superclasses.

    As in an outline, the classes that hold of everything count as no superclass.
    """
    parents: dict[str, set[str]] = defaultdict(set)
    for axiom in ElementTree.fromstring(taxonomy):
        classes = [part.attrib["IRI"] for part in axiom]
        if axiom.tag.endswith("}SubClassOf"):
            parents[classes[0]].add(classes[1])
        elif axiom.tag.endswith("}EquivalentClasses"):
            for one in classes:
                parents[one].update(classes)
    universal = _reached(THING, parents)
    above = ((one, _reached(one, parents)) for one in set(parents) - {NOTHING})
    return sum(1 if NOTHING in found else len(found - universal - {one}) for one, found in above)


def _reached(start: str, parents: dict[str, set[str]]) -> set[str]:
    found, pending = {start}, [start]
    while pending:
        new = parents.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found
