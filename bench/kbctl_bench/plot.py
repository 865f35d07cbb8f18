"""kbctl's time against the best peer's, a point for each file."""

import io

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from .comparison import Comparison

COLOURS = {"CUDD": "#0072b2", "Primer": "#d55e00", "E": "#0072b2", "SPASS": "#d55e00"}
NOBODY = "no peer finished"


def scatter(title: str, comparisons: list[Comparison]) -> str:
    """As SVG."""
    figure = Figure(figsize=(6.4, 4.8), layout="constrained")
    axes = figure.add_subplot(title=title, xscale="log", yscale="log")
    axes.set(xlabel="Time of the best peer", ylabel="Time of kbctl")
    for label in dict.fromkeys(map(_label, comparisons)):
        _points(axes, label, [one for one in comparisons if _label(one) == label])
    times = [time for one in comparisons for time in (one.peer_seconds, one.ours.run.seconds)]
    _guides(axes, min(times) / 2, max(times) * 2)
    axes.legend(loc="upper left", frameon=False)
    svg = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": title}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def _label(one: Comparison) -> str:
    if one.ours.count is None:
        return "kbctl did not finish"
    return one.best.variant.peer if one.best else NOBODY


def _points(axes: Axes, label: str, comparisons: list[Comparison]) -> None:
    axes.scatter(
        [one.peer_seconds for one in comparisons],
        [one.ours.run.seconds for one in comparisons],
        s=28,
        alpha=0.75,
        linewidths=0,
        color=COLOURS.get(label, "black"),
        marker="o" if label in COLOURS else ">" if label == NOBODY else "X",
        label=f"{label} is the best peer" if label in COLOURS else label,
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
