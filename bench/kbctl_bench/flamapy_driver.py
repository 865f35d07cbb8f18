"""python -P flamapy_driver.py FILE: the core and dead features of a model, by flamapy's SAT plugin.

Prints them as JSON, with the wall and CPU seconds without those of Python's start and imports.
It runs in an environment of its own, and so imports nothing from this package.
"""

import json
import sys
import time

from flamapy.metamodels.fm_metamodel.transformations import FeatureIDEReader, UVLReader
from flamapy.metamodels.pysat_metamodel.operations import PySATCoreFeatures, PySATDeadFeatures
from flamapy.metamodels.pysat_metamodel.transformations import FmToPysat

if __name__ == "__main__":
    file, wall, cpu = sys.argv[1], time.perf_counter(), time.thread_time()
    reader = UVLReader if file.endswith(".uvl") else FeatureIDEReader
    model = FmToPysat(reader(file).transform()).transform()
    core = PySATCoreFeatures().execute(model).get_result()
    dead = PySATDeadFeatures().execute(model).get_result()
    times = {"wall": time.perf_counter() - wall, "cpu": time.thread_time() - cpu}
    print(json.dumps({"always": core, "never": dead, **times}))
