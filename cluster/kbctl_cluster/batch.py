"""Hands jobs to Dask and takes their results.

Only a few jobs for each thread are out at a time, so memory does not grow with the batch. Dask
picks the worker among the fit ones, and runs a job again if that worker dies.
"""

import contextlib
import queue
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

from distributed import Client, Future

from . import worker
from .parcel import Parcel, ParcelError
from .plan import Job
from .roster import REFRESH_SECONDS, ClusterError, Roster
from .shelf import Shelf
from .worker import Compiled, Options

JOBS_PER_THREAD = 2


@dataclass(frozen=True)
class Outcome:
    job: Job
    facts: dict[str, Any]
    """The JSON object that `kbctl compile` would print."""
    warnings: str = ""

    @staticmethod
    def failed(job: Job, error: BaseException) -> "Outcome":
        message = str(error) or type(error).__name__
        return Outcome(job, {"status": "error", "file": str(job.file), "error": message})


@dataclass(frozen=True)
class Order:
    """A job that is ready to be sent."""

    job: Job
    parcel: Parcel
    source: str
    """All that its bundle depends on."""


@dataclass(frozen=True)
class Recipe:
    """What is the same for every job."""

    shelf: Shelf
    options: Options
    versions: str
    force: bool

    def prepare(self, job: Job) -> Order | Outcome:
        """An order, unless the file cannot be read or its bundle is up to date."""
        try:
            parcel = Parcel.pack(job.file)
        except (OSError, ParcelError) as error:
            return Outcome.failed(job, error)
        source = " ".join([parcel.digest(), self.versions, *self.options.flags])
        if not self.force and (summary := self.shelf.summary(job, source)):
            return Outcome(job, summary | self._place(job) | {"skipped": True})
        return Order(job, parcel, source)

    def conclude(self, order: Order, result: Compiled | BaseException) -> Outcome:
        if isinstance(result, BaseException):
            return Outcome.failed(order.job, result)
        try:
            self.shelf.put(order.job, order.source, result)
        except OSError as error:
            return Outcome.failed(order.job, error)
        facts = result.summary | self._place(order.job) | {"worker": result.worker}
        return Outcome(order.job, facts, result.warnings)

    def _place(self, job: Job) -> dict[str, Any]:
        return {"file": str(job.file), "bundle": str(self.shelf.bundle(job))}


class Batch:
    def __init__(self, client: Client, roster: Roster, recipe: Recipe) -> None:
        self._client, self._roster, self._recipe = client, roster, recipe
        self._out: dict[Future[Any], tuple[Order, set[str]]] = {}
        self._done = queue.SimpleQueue[Future[Any]]()

    def run(self, jobs: Iterable[Job]) -> Iterator[Outcome]:
        """One outcome for each job, in the order in which they end."""
        for job in jobs:
            prepared = self._recipe.prepare(job)
            if isinstance(prepared, Outcome):
                yield prepared
                continue
            while len(self._out) >= JOBS_PER_THREAD * sum(self._roster.fit().values()):
                yield from self._collect()
            self._send(prepared)
        while self._out:
            yield from self._collect()

    def _send(self, order: Order) -> None:
        addresses = list(self._roster.fit())
        arguments = (order.parcel, self._recipe.options)
        future = self._client.submit(
            worker.compile_parcel, *arguments, workers=addresses, pure=False
        )
        self._out[future] = (order, set(addresses))
        future.add_done_callback(self._done.put)

    def _collect(self) -> Iterator[Outcome]:
        with contextlib.suppress(queue.Empty):
            future = self._done.get(timeout=REFRESH_SECONDS)
            if future in self._out and (result := self._result(future)):
                order, _ = self._out.pop(future)
                future.release()
                yield self._recipe.conclude(order, result)
        if self._out:
            self._resend_stranded()

    def _result(self, future: "Future[Any]") -> Compiled | BaseException | None:
        """None if the worker died with the result, which is then computed again."""
        try:
            result: Compiled | BaseException = future.result(timeout=REFRESH_SECONDS)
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
