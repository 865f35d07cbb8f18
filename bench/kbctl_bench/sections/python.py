"""A loop of add-and-query through the Python package, beside clingo's module."""

import json
import sys
from pathlib import Path
from statistics import median

from .. import embedded_driver, install, report
from ..context import Context
from ..report import Findings

SIZES = (100, 1_000, 10_000, 100_000)
METHODS = {
    "kbctl": "kbctl",
    "clingo_again": "clingo, grounding again",
    "clingo_externals": "clingo, with externals",
}


def measure(cx: Context) -> Findings:
    python, rows, faults = _environment(cx.profile), [], []
    for size in SIZES:
        runs = {}
        for method, name in METHODS.items():
            # Isolated, so that the driver's neighbour `kbctl.py` does not hide the package.
            command = [str(python), "-I", embedded_driver.__file__, method, str(size)]
            runs[method] = run = json.loads(install.call(command))
            faults += [f"{name} gave {run['wrong']} wrong answers at {size:,}"] * bool(run["wrong"])
        for method, run in runs.items():
            load = "" if method == "clingo_again" else report.seconds(run["load"])
            factor = report.times(median(run["steps"]) / median(runs["kbctl"]["steps"]))
            rows.append([f"{size:,}", METHODS[method], load, report.spread(run["steps"]), factor])
            print("  " + "  ".join(rows[-1]), file=sys.stderr)
    heads = ["Facts", "Method", "Loading", "A step: median (slowest)", "Relative"]
    return Findings([], [report.table(heads, rows, (1,))], faults)


def _environment(profile: str) -> Path:
    """A Python with clingo, and with the package as this checkout builds it."""
    print("building the Python package", file=sys.stderr)
    python = install.WORK / "embedded" / "bin" / "python"
    install.call([sys.executable, "-m", "venv", python.parents[1]])
    cargo = f"build-args=--profile {profile} --target-dir '{install.ROOT / 'target'}'"
    install.call([python, "-m", "pip", "install", "clingo>=5.8"])
    install.call([python, "-m", "pip", "install", "--config-settings", cargo, install.ROOT])
    return python
