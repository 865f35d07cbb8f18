"""The sections of docs/benchmarks.md, each measured on its own."""

from collections.abc import Callable

from ..context import Context
from ..report import Findings
from . import (
    changes,
    first_order,
    ground,
    incremental,
    instructions,
    models,
    ontologies,
    python,
    queries,
    reach,
    reading,
    rules,
    scale,
    store,
)

# A section gives None if there is no file of its kind.
SECTIONS: dict[str, Callable[[Context], Findings | None]] = {
    "first-order": first_order.measure,
    "ground": ground.measure,
    "incremental": incremental.measure,
    "rules": rules.measure,
    "ontologies": ontologies.measure,
    "models": models.measure,
    "changes": changes.measure,
    "store": store.measure,
    "queries": queries.measure,
    "python": python.measure,
    "scale": scale.measure,
    "reading": reading.measure,
    "instructions": instructions.measure,
    "reach": reach.measure,
    "peer-reach": reach.measure_peers,
}
