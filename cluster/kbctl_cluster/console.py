"""Results on standard output; progress, warnings and the summary on standard error."""

import json
import os
import sys
from collections import Counter
from typing import TextIO

from tqdm import tqdm

from .order import Outcome

BAD_INPUT, LIMIT = 2, 3


class Console:
    def __init__(self, total: int, as_json: bool) -> None:
        self._total, self._as_json = total, as_json
        self._score = Counter[str]()
        self._skipped = 0
        # `disable=None` draws the bar on a terminal only.
        self._bar = tqdm(total=total, unit="file", leave=False, disable=None, mininterval=0)

    def show(self, outcome: Outcome) -> None:
        facts = outcome.facts
        self._score[facts["status"]] += 1
        self._skipped += bool(facts.get("skipped"))
        file = _plain(facts["file"])
        if outcome.warnings:
            warnings = "".join(f"\nwarning: {text}" for text in outcome.warnings)
            write(f"in {file}:{_indented(warnings)}", sys.stderr)
        if "error" in facts:
            write(f"error: {file}: {_indented(facts['error'])}", sys.stderr)
        if self._as_json:
            write(json.dumps(facts), sys.stdout)
        elif "error" not in facts:
            write(_line(outcome), sys.stdout)
        self._bar.update()

    def finish(self) -> int:
        """Writes the summary, and gives the exit code of the worst that happened."""
        self._bar.close()
        score, left = self._score, self._total - self._score.total()
        parts = [f"{score[status]} {status}" for status in ("complete", "inconsistent", "partial")]
        parts += [f"{score['error']} failed"] + [f"{left} not compiled"] * bool(left)
        skipped = f"; {self._skipped} up to date" if self._skipped else ""
        write(f"{_count(str(self._total), 'file')}: {', '.join(parts)}{skipped}", sys.stderr)
        return BAD_INPUT if score["error"] or left else LIMIT if score["partial"] else 0


def warn(text: str) -> None:
    write(f"warning: {text}", sys.stderr)


def _line(outcome: Outcome) -> str:
    facts = outcome.facts
    detail = {
        "complete": f", {_count(facts['primes'], 'prime')}",
        "partial": f" ({facts.get('stopped_by')}), {_count(facts['primes'], 'consequence')} found",
    }.get(facts["status"], "")
    remark = " (up to date)" if facts["skipped"] else ""
    return _plain(f"{facts['file']}: {facts['status']}{detail} -> {facts['bundle']}{remark}")


def _count(digits: str, noun: str) -> str:
    groups = [digits[max(end - 3, 0) : end] for end in range(len(digits), 0, -3)]
    return f"{','.join(reversed(groups))} {noun}{'s' * (digits != '1')}"


def _plain(text: str) -> str:
    """Control characters are shown, not obeyed."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _indented(message: str) -> str:
    """A name within a message may hold a line end, and what follows must not pass for a report."""
    return message.replace("\n", "\n  ")


def write(text: str, stream: TextIO) -> None:
    """A closed pipe ends the listing, but not the work."""
    try:
        tqdm.write("\n".join(map(_plain, text.split("\n"))), file=stream)
        stream.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
