"""The sections of docs/benchmarks.md, each measured and published on its own."""

from typing import Any

from ..section import Section
from . import (
    changes,
    first_order,
    ground,
    growth,
    incremental,
    models,
    ontologies,
    python,
    queries,
    reach,
    regression,
    rules,
    store,
)

SECTIONS: dict[str, Section[Any]] = {
    "ground": ground.SECTION,
    "first-order": first_order.SECTION,
    "rules": rules.SECTION,
    "ontologies": ontologies.SECTION,
    "models": models.SECTION,
    "incremental": incremental.SECTION,
    "queries": queries.SECTION,
    "python": python.SECTION,
    "changes": changes.SECTION,
    "store": store.SECTION,
    "growth": growth.SECTION,
    "regression": regression.SECTION,
    "reach": reach.SECTION,
}

# Other names that `--only` takes.
ALIASES = {"scale": "growth", "reading": "growth", "instructions": "growth", "peer-reach": "reach"}

# One for each engine: its file, its title, and the sections that give its points.
PLOTS = {
    "ground.svg": ("Ground compilation", ["ground", "reach"]),
    "first-order.svg": ("First-order compilation", ["first-order"]),
    "horn.svg": ("Rule bases and ontologies", ["rules", "ontologies"]),
}
