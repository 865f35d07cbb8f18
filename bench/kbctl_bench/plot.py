"""kbctl's time against the best peer's, a point for each file."""

import io
from dataclasses import dataclass
from itertools import cycle

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

COLOURS = ("#0072b2", "#d55e00", "#009e73")
PEERS_CUT_OFF, KBCTL_CUT_OFF = "no peer finished", "kbctl did not finish"
# Each points to where the true time lies.
BOUNDS = {PEERS_CUT_OFF: ">", KBCTL_CUT_OFF: "^"}


@dataclass(frozen=True)
class Point:
    """The label is the peer's name, or says which of the times is only a lower bound."""

    label: str
    theirs: float
    ours: float


def scatter(title: str, points: list[Point]) -> str:
    """As SVG."""
    figure = Figure(figsize=(6.4, 4.8), layout="constrained")
    axes = figure.add_subplot(title=title, xscale="log", yscale="log")
    axes.set(xlabel="Time of the best peer", ylabel="Time of kbctl")
    colours = cycle(COLOURS)
    for label in sorted({point.label for point in points}, key=lambda one: (one in BOUNDS, one)):
        colour = "black" if label in BOUNDS else next(colours)
        _points(axes, label, colour, [point for point in points if point.label == label])
    times = [time for point in points for time in (point.theirs, point.ours)]
    _guides(axes, min(times) / 2, max(times) * 2)
    axes.legend(loc="upper left", frameon=False)
    svg = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": title}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def _points(axes: Axes, label: str, colour: str, points: list[Point]) -> None:
    axes.scatter(
        [point.theirs for point in points],
        [point.ours for point in points],
        s=28,
        alpha=0.75,
        linewidths=0,
        color=colour,
        marker=BOUNDS.get(label, "o"),
        label=label,
    )


def _guides(axes: Axes, low: float, high: float) -> None:
    axes.set(xlim=(low, high), ylim=(low, high))
    for factor, text in ((1, "as fast"), (10, "10× faster"), (100, "100×"), (1000, "1000×")):
        if high / factor > 2 * low:
            style = "-" if factor == 1 else ":"
            axes.plot([low * factor, high], [low, high / factor], style, color="grey", lw=0.8)
            axes.text(high * 1.1, high / factor, text, va="center", color="dimgrey", size=9)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(_tick))
        axis.set_minor_locator(NullLocator())
    axes.spines[["top", "right"]].set_visible(False)


def _tick(seconds: float, _position: int) -> str:
    return f"{seconds:g} s" if seconds >= 1 else f"{seconds * 1000:g} ms"
