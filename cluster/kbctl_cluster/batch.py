"""Hands jobs to Dask and takes their results.

Only a few jobs for each thread are out at a time, so memory does not grow with the batch. Dask
picks the worker among the fit ones, and runs a job again if that worker dies.
"""

import contextlib
import logging
import queue
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

import dask.config
from distributed import Client, Future, get_worker

from . import worker
from .console import warn
from .order import Order, Outcome
from .roster import REFRESH_SECONDS, Roster
from .worker import ClusterError, Compiled, KbctlError, Options

JOBS_PER_THREAD = 2


def connect(address: str, patience: float) -> Client:
    # Parcels travel inside tasks, so that Dask can run a task again after any worker's death.
    dask.config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize})
    # What Dask would log with a traceback, we report in a line.
    logging.disable(logging.ERROR)
    try:
        return Client(address, timeout=patience)
    except (OSError, ValueError) as error:
        raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from error


def run(
    steps: Iterable[Order | Outcome], options: Options, client: Client, patience: float
) -> Iterator[Outcome]:
    """One outcome for each step, in the order in which they end."""
    return Batch(client, Roster(client, worker.versions(), patience, warn), options).run(steps)


def compile_on_worker(parcel: bytes, options: Options) -> Compiled | KbctlError:
    here = get_worker()
    return worker.compile_parcel(parcel, options, here.address, here.local_directory)


class Batch:
    def __init__(self, client: Client, roster: Roster, options: Options) -> None:
        self._client, self._roster, self._options = client, roster, options
        self._out: dict[Future[Any], tuple[Order, set[str]]] = {}
        self._done = queue.SimpleQueue[Future[Any]]()

    def run(self, steps: Iterable[Order | Outcome]) -> Iterator[Outcome]:
        for step in steps:
            if isinstance(step, Outcome):
                yield step
                continue
            while len(self._out) >= JOBS_PER_THREAD * sum(self._roster.fit().values()):
                yield from self._collect()
            self._send(step)
        while self._out:
            yield from self._collect()

    def _send(self, order: Order) -> None:
        addresses = list(self._roster.fit())
        arguments = (order.parcel, self._options)
        future = self._client.submit(compile_on_worker, *arguments, workers=addresses, pure=False)
        self._out[future] = (order, set(addresses))
        future.add_done_callback(self._done.put)

    def _collect(self) -> Iterator[Outcome]:
        with contextlib.suppress(queue.Empty):
            future = self._done.get(timeout=REFRESH_SECONDS)
            if future in self._out and (result := self._result(future)):
                order, _ = self._out.pop(future)
                future.release()
                yield order.conclude(result)
        if self._out:
            self._resend_stranded()

    def _result(self, future: "Future[Any]") -> Compiled | Exception | None:
        """None if the worker died with the result, which is then computed again."""
        try:
            result: Compiled | Exception = future.result(timeout=REFRESH_SECONDS)
        except TimeoutError:
            future.add_done_callback(self._done.put)
            return None
        except CancelledError as error:
            raise ClusterError("the connection to the scheduler is lost") from error
        except Exception as error:  # Whatever a task raises concerns its file alone.
            return error
        return result

    def _resend_stranded(self) -> None:
        """Dask would wait for ever on a job whose permitted workers are all gone."""
        present = self._roster.fit()
        for future, (order, permitted) in list(self._out.items()):
            if permitted.isdisjoint(present):
                del self._out[future]
                future.cancel()
                self._send(order)
