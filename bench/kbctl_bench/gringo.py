"""gringo as a Datalog engine: it derives every fact from scratch, and writes them to a file."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from . import install
from .install import BenchError
from .meter import CPU_LIMIT, Meter, Run
from .rule_bases import RuleBase

EXISTENTIAL = re.compile(r"(?P<body>.*)=>\s*exists\s+(?P<witness>\w+)\s*:(?P<heads>.*?)\.?")
VARIABLE = re.compile(r"\b[A-Z]\w*\b(?!\()")
STRING = re.compile(r'"(?:[^"\\]|\\.)*"')


def run(base: RuleBase, meter: Meter, program: Path) -> Run:
    """The fastest of several runs, or one if it is slow. Writing `program` is not timed."""
    with program.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in _statements(base))
    done = meter.fastest([install.debian_program("gringo"), "--text", program], CPU_LIMIT)
    if done.exit != 0:
        raise BenchError(f"gringo ended with {done.exit} on {base.name}: {done.errors[-200:]}")
    return done


def named_facts(output: str) -> int:
    """How many of the facts have no Skolem term."""
    return sum(STRING.sub("", line).count("(") == 1 for line in output.splitlines())


def translated(rule: str, number: int) -> list[str]:
    """A line of Prolog, or one like `A(X) => exists Y: r(X, Y) & B(Y)`, in gringo's language."""
    rule = re.sub(r"(\w+)\(", r"p_\1(", rule.strip())
    if not (parts := EXISTENTIAL.fullmatch(rule)):
        return [rule]
    shared = sorted(set(VARIABLE.findall(parts["heads"])) - {parts["witness"]})
    heads = re.sub(rf"\b{parts['witness']}\b", f"sk{number}({', '.join(shared)})", parts["heads"])
    body = parts["body"].strip().replace(" &", ",")
    return [f"{head.strip()} :- {body}." for head in heads.split("&")]


def _statements(base: RuleBase) -> Iterator[str]:
    for predicate, rows in base.tables().items():
        for row in rows:
            cells = ",".join(json.dumps(cell, ensure_ascii=False) for cell in row)
            yield f"p_{predicate}({cells})."
    for number, line in enumerate(base.rules.read_text("utf-8").splitlines()):
        if not line.startswith("%"):
            yield from translated(line, number)
