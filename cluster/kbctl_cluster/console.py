"""Results on standard output; progress, warnings and the summary on standard error."""

import json
import sys
from collections import Counter
from typing import TextIO

from tqdm import tqdm

from .batch import Outcome

BAD_INPUT, LIMIT = 2, 3


class Console:
    def __init__(self, total: int, as_json: bool) -> None:
        self._total, self._as_json = total, as_json
        self._score = Counter[str]()
        self._skipped = 0
        # `disable=None` draws the bar on a terminal only.
        self._bar = tqdm(total=total, unit="file", leave=False, disable=None, mininterval=0)

    def warn(self, text: str) -> None:
        _write(f"warning: {text}", sys.stderr)

    def show(self, outcome: Outcome) -> None:
        facts = outcome.facts
        self._score[facts["status"]] += 1
        self._skipped += bool(facts.get("skipped"))
        if outcome.warnings:
            _write(f"in {facts['file']}:\n{outcome.warnings}", sys.stderr)
        if "error" in facts:
            _write(f"error: {facts['file']}: {facts['error']}", sys.stderr)
        if self._as_json:
            _write(json.dumps(facts), sys.stdout)
        elif "error" not in facts:
            _write(_line(outcome), sys.stdout)
        self._bar.update()

    def finish(self) -> int:
        """Writes the summary, and gives the exit code of the worst that happened."""
        self._bar.close()
        score, left = self._score, self._total - self._score.total()
        parts = [f"{score[status]} {status}" for status in ("complete", "inconsistent", "partial")]
        parts += [f"{score['error']} failed"] + [f"{left} not compiled"] * bool(left)
        skipped = f"; {self._skipped} up to date" if self._skipped else ""
        _write(f"{_count(str(self._total), 'file')}: {', '.join(parts)}{skipped}", sys.stderr)
        return BAD_INPUT if score["error"] or left else LIMIT if score["partial"] else 0


def _line(outcome: Outcome) -> str:
    facts = outcome.facts
    detail = {
        "complete": f", {_count(facts['primes'], 'prime')}",
        "partial": f" ({facts.get('stopped_by')}), {_count(facts['primes'], 'consequence')} found",
    }.get(facts["status"], "")
    remark = " (up to date)" if facts["skipped"] else ""
    return f"{facts['file']}: {facts['status']}{detail} -> {facts['bundle']}{remark}"


def _count(digits: str, noun: str) -> str:
    groups = [digits[max(end - 3, 0) : end] for end in range(len(digits), 0, -3)]
    return f"{','.join(reversed(groups))} {noun}{'s' * (digits != '1')}"


def _write(text: str, stream: TextIO) -> None:
    """Control characters in a file's name are shown, not obeyed."""
    plain = (c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
    tqdm.write("".join(plain), file=stream)
    stream.flush()
