"""Compiles on this machine, without Dask and so without a socket that others could reach."""

import queue
import threading
from collections.abc import Iterable, Iterator

from . import worker
from .order import Order, Outcome
from .worker import Compiled, Options


def run(steps: Iterable[Order | Outcome], options: Options, jobs: int) -> Iterator[Outcome]:
    """One outcome for each step, in the order in which they end."""
    done, running = queue.SimpleQueue[tuple[Order, Compiled | Exception]](), 0

    def carry_out(order: Order) -> None:
        try:
            done.put((order, worker.compile_parcel(order.parcel, options, "local", None)))
        except Exception as error:  # It concerns this file alone.
            done.put((order, error))

    for step in steps:
        if isinstance(step, Outcome):
            yield step
            continue
        # As a daemon, it does not hold up Ctrl-C.
        threading.Thread(target=carry_out, args=[step], daemon=True).start()
        running += 1
        while running == jobs or not done.empty():
            yield Order.conclude(*done.get())
            running -= 1
    for _ in range(running):
        yield Order.conclude(*done.get())
