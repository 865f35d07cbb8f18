"""Finds the fastest of the peers' variants on one file without waiting for the slow ones."""

from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

from .meter import Meter
from .peers import Finish, Variant

# Every variant first gets this many seconds, so that a hopeless one does not hold up a quick one.
FIRST_HEAT = 0.3
# A variant is stopped once it takes this many times as long as the best, but never this early.
BEHIND, GRACE_SECONDS = 1.2, 0.06
LANES = 2


class Race:
    """Runs the variants. Heats are judged by CPU time, and the winner is then timed alone."""

    def __init__(self, variants: list[Variant], meter: Meter, timeout: float) -> None:
        self.meter, self.timeout = meter, timeout
        self.finishes: list[Finish] = []
        self.failures: list[str] = []
        for limit in sorted({min(FIRST_HEAT, timeout), timeout}):
            if not self.finishes:
                with ThreadPoolExecutor(LANES) as pool:
                    list(pool.map(self._try, variants, repeat(limit)))
        first = min(self.finishes, key=lambda finish: finish.run.cpu, default=None)
        self.winner = first and self._alone(first)

    def _try(self, variant: Variant, limit: float) -> None:
        behind = (max(finish.run.cpu * BEHIND, GRACE_SECONDS) for finish in self.finishes[:])
        run = self.meter.run(variant.command, variant.allowance(min([limit, *behind])))
        if finish := variant.finish(run, self.meter):
            self.finishes.append(finish)
        elif run.exit is not None:
            self.failures.append(f"{variant.name} failed: {run.errors.strip()[-200:]}")

    def _alone(self, winner: Finish) -> Finish:
        variant = winner.variant
        runs = self.meter.repeated(variant.command, variant.allowance(self.timeout))
        finishes = filter(None, (variant.finish(run, self.meter) for run in runs))
        return min([winner, *finishes], key=lambda finish: finish.run.seconds)
