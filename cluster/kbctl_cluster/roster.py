"""Which of the cluster's workers have the same kbctl as we do. Workers may come and go."""

import time
from collections.abc import Callable

from distributed import Client

from . import worker
from .worker import ClusterError

REFRESH_SECONDS = 0.5


class Roster:
    def __init__(
        self, client: Client, versions: str, patience: float, warn: Callable[[str], None]
    ) -> None:
        self._client, self._versions, self._patience, self._warn = client, versions, patience, warn
        self._verdicts: dict[str, bool] = {}
        self._refreshed = -REFRESH_SECONDS
        self._threads: dict[str, int] = {}

    def fit(self) -> dict[str, int]:
        """The threads of each fit worker, by its address. Waits for there to be one."""
        deadline = time.monotonic() + self._patience
        while True:
            if time.monotonic() - self._refreshed >= REFRESH_SECONDS:
                self._refresh()
            if self._threads:
                return self._threads
            if time.monotonic() > deadline:
                raise ClusterError(f"no worker with {self._versions} for {self._patience:g} s")
            time.sleep(REFRESH_SECONDS)

    def _refresh(self) -> None:
        if self._client.status != "running":
            raise ClusterError("the connection to the scheduler is lost")
        try:
            threads: dict[str, int] = self._client.nthreads()
            if new := [address for address in threads if address not in self._verdicts]:
                self._examine(new)
        except (OSError, RuntimeError) as error:
            raise ClusterError(f"the connection to the scheduler is lost: {error}") from error
        self._verdicts = {address: self._verdicts[address] for address in threads}
        self._threads = {address: n for address, n in threads.items() if self._verdicts[address]}
        self._refreshed = time.monotonic()

    def _examine(self, addresses: list[str]) -> None:
        answers = self._client.run(worker.versions, workers=addresses, on_error="return")
        for address in addresses:
            answer = answers.get(address)
            self._verdicts[address] = answer == self._versions
            if isinstance(answer, Exception):
                self._warn(f"not using {address}: {answer}")
            elif answer != self._versions:
                self._warn(f"not using {address}: it has {answer}, not {self._versions}")
