"""Figures as Markdown, and their place in the docs."""

import re
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

from .install import BenchError


def splice(page: str, section: str, text: str) -> str:
    """The page with `text` between the section's two markers."""
    begin, end = f"<!-- begin {section} -->", f"<!-- end {section} -->"
    found = re.search(f"{re.escape(begin)}.*?{re.escape(end)}", page, re.DOTALL)
    if not found:
        raise BenchError(f"the page lacks the markers {begin} and {end}")
    return (
        page[: found.start()] + "\n\n".join(filter(None, (begin, text, end))) + page[found.end() :]
    )


def table(
    heads: Sequence[str], rows: Iterable[Sequence[str]], text_columns: Collection[int] = (0,)
) -> str:
    rule = ["---" if column in text_columns else "--:" for column in range(len(heads))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, rule, *rows))


def seconds(value: float) -> str:
    scale, unit = next((u for u in ((1, "s"), (1e-3, "ms")) if value >= u[0]), (1e-6, "µs"))
    return f"{_rounded(value / scale)} {unit}"


def size(value: float) -> str:
    return f"{_rounded(value / 1e6)} MB"


def small_size(value: float) -> str:
    return f"{value / 1000:.0f} KB"


def times(value: float) -> str:
    return f"{_rounded(value)}×"


def count(value: int) -> str:
    return f"{value:,}" if value < 10**12 else f"{Decimal(value):.2e}".replace("+", "")


def _rounded(value: float) -> str:
    """Two significant digits, or all those before the point."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"
