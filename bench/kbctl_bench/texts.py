"""Generated files in every format, for measuring how reading grows.

Names have a fixed width, so ten times the size is ten times the text, except in DIMACS.
"""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from . import families
from .dimacs import Cnf
from .families import BRANCHING

BASE = "http://example.org/"
OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"


def _random_cnf(clauses: int) -> Cnf:
    atoms = clauses // 4
    literals = random.Random(1).choices([*range(-atoms, 0), *range(1, atoms + 1)], k=3 * clauses)
    return Cnf(atoms, [literals[start : start + 3] for start in range(0, 3 * clauses, 3)])


def _first_order(clauses: int) -> Iterator[str]:
    """Random clauses of three literals, with variables and function symbols."""
    cnf = _random_cnf(clauses)
    texts = {
        x: f"{'~' * (x < 0)}p{abs(x) % 100:02}(X,f(c{abs(x):07}))"
        for x in range(-cnf.atoms, cnf.atoms + 1)
    }
    return (f"{texts[x]} | {texts[y]} | {texts[z]}" for x, y, z in cnf.clauses)


def _dimacs(clauses: int) -> str:
    return _random_cnf(clauses).text()


def _tptp(clauses: int) -> str:
    return families.tptp(_first_order(clauses))


def _kb(clauses: int) -> str:
    return "".join(f"{clause}\n" for clause in _first_order(clauses))


def _csv(rows: int) -> str:
    return "user,group\n" + "".join(f"u{row:07},g{row // 10:07}\n" for row in range(rows))


@dataclass(frozen=True)
class Syntax:
    """Of an EL ontology: a tree of classes, each also part of some class that comes before it."""

    head: str
    entry: str
    tail: str = ""

    def text(self, classes: int) -> str:
        entries = (
            self.entry.format(c=f"C{i:07}", p=f"C{(i - 1) // BRANCHING:07}", w=f"C{i // 7:07}")
            for i in range(1, classes + 1)
        )
        return self.head + "".join(entries) + self.tail


OBO = Syntax(
    "format-version: 1.4\nontology: x\n\n[Typedef]\nid: part_of\n",
    "\n[Term]\nid: X:{c}\nis_a: X:{p}\nrelationship: part_of X:{w}\n",
)
FUNCTIONAL = Syntax(
    f"Prefix(:=<{BASE}>)\nOntology(\n",
    "SubClassOf(:{c} :{p})\nSubClassOf(:{c} ObjectSomeValuesFrom(:partOf :{w}))\n",
    ")\n",
)
OWL_XML = Syntax(
    f'<?xml version="1.0"?>\n<Ontology xmlns="{OWL}" xml:base="{BASE}">\n',
    '<SubClassOf><Class IRI="{c}"/><Class IRI="{p}"/></SubClassOf>\n'
    '<SubClassOf><Class IRI="{c}"/><ObjectSomeValuesFrom><ObjectProperty IRI="partOf"/>'
    '<Class IRI="{w}"/></ObjectSomeValuesFrom></SubClassOf>\n',
    "</Ontology>\n",
)
RDF_XML = Syntax(
    f'<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:owl="{OWL}"'
    f' xml:base="{BASE}">\n<owl:ObjectProperty rdf:about="partOf"/>\n',
    '<owl:Class rdf:about="{c}"><rdfs:subClassOf rdf:resource="{p}"/><rdfs:subClassOf>'
    '<owl:Restriction><owl:onProperty rdf:resource="partOf"/>'
    '<owl:someValuesFrom rdf:resource="{w}"/></owl:Restriction></rdfs:subClassOf></owl:Class>\n',
    "</rdf:RDF>\n",
)
TURTLE = Syntax(
    f"@prefix : <{BASE}> .\n@prefix owl: <{OWL}> .\n@prefix rdfs: <{RDFS}> .\n"
    ":partOf a owl:ObjectProperty .\n",
    ":{c} a owl:Class ; rdfs:subClassOf :{p} ,\n"
    "  [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :{w} ] .\n",
)
TRIPLES = Syntax(
    f"<{BASE}partOf> <{RDF}type> <{OWL}ObjectProperty> .\n",
    f"<{BASE}{{c}}> <{RDF}type> <{OWL}Class> .\n"
    f"<{BASE}{{c}}> <{RDFS}subClassOf> <{BASE}{{p}}> .\n"
    f"<{BASE}{{c}}> <{RDFS}subClassOf> _:{{c}} .\n"
    f"_:{{c}} <{RDF}type> <{OWL}Restriction> .\n"
    f"_:{{c}} <{OWL}onProperty> <{BASE}partOf> .\n"
    f"_:{{c}} <{OWL}someValuesFrom> <{BASE}{{w}}> .\n",
)


def _groups(features: int) -> Iterator[tuple[str, list[str]]]:
    """The optional children of a model's root, each with its alternatives."""
    for first in range(0, features, BRANCHING):
        parent, *children = (f"F{i:07}" for i in range(first, first + BRANCHING))
        yield parent, children


def _uvl(features: int) -> str:
    lines = ["features", "\tRoot", "\t\toptional"]
    for parent, children in _groups(features):
        lines += [f"\t\t\t{parent}", "\t\t\t\talternative", *(f"\t\t\t\t\t{c}" for c in children)]
    rules = (f"\t{children[0]} => F0000000" for _, children in _groups(features))
    return "\n".join([*lines, "constraints", *rules, ""])


def _featureide(features: int) -> str:
    lines = ['<featureModel><struct><and mandatory="true" name="Root">']
    for parent, children in _groups(features):
        lines += [f'<alt name="{parent}">', *(f'<feature name="{c}"/>' for c in children), "</alt>"]
    lines.append("</and></struct><constraints>")
    for _, children in _groups(features):
        lines.append(f"<rule><imp><var>{children[0]}</var><var>F0000000</var></imp></rule>")
    return "\n".join([*lines, "</constraints></featureModel>", ""])


def rule_base(people: int) -> str:
    """Facts under a join, an existential and a recursive rule. Teams have a bounded depth."""
    rules = (
        "above(X, Y) :- reports(X, Y).\nabove(X, Z) :- reports(X, Y), above(Y, Z).\n"
        "cleared(X) :- above(X, Y), head(Y).\ncleared(X) => exists B: badge(X, B)\n"
    )
    facts = (
        f"reports(p{i:07}, p{i - i % 20 + (i % 20 - 1) // 2:07}).\n"
        if i % 20
        else f"head(p{i:07}).\n"
        for i in range(people)
    )
    return rules + "".join(facts)


def el_ontology(classes: int) -> str:
    """Trees of twenty wholes, each with a part. A definition gathers the parts of each tree."""
    axioms = [FUNCTIONAL.head]
    for i in range(classes):
        root, place = i - i % 20, i % 20
        this, whole = f":C{i:07}", f"ObjectSomeValuesFrom(:partOf :W{i:07})"
        if place:
            parent = f"{root + (place - 1) // 2:07}"
            axioms.append(f"SubClassOf(:W{i:07} :W{parent})\nSubClassOf({this} {whole})\n")
        else:
            axioms.append(f"EquivalentClasses({this} {whole})\n")
    return "".join([*axioms, FUNCTIONAL.tail])


@dataclass(frozen=True)
class Format:
    name: str
    suffix: str
    text: Callable[[int], str]
    growth_size: int
    """The size that is compared with ten times itself."""


FORMATS = [
    Format("kb", ".kb", _kb, 100_000),
    Format("TPTP", ".p", _tptp, 100_000),
    Format("DIMACS", ".cnf", _dimacs, 100_000),
    Format("CSV", ".csv", _csv, 50_000),
    Format("OBO", ".obo", OBO.text, 5_000),
    Format("OWL functional", ".ofn", FUNCTIONAL.text, 5_000),
    Format("OWL/XML", ".owx", OWL_XML.text, 5_000),
    Format("RDF/XML", ".owl", RDF_XML.text, 5_000),
    Format("Turtle", ".ttl", TURTLE.text, 5_000),
    Format("N-Triples", ".nt", TRIPLES.text, 5_000),
    Format("UVL", ".uvl", _uvl, 10_000),
    Format("model.xml", ".xml", _featureide, 10_000),
]
HORN = [
    Format("rule base", ".kb", rule_base, 20_000),
    Format("EL ontology", ".ofn", el_ontology, 4_000),
]
