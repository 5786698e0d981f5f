"""Charts as PNG or SVG files. No global state is touched, so any thread may draw."""

import io
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from analysis.audience.comparison import Comparison
from analysis.audience.drawing import (
    BLUE,
    INK,
    KIND_COLOURS,
    KIND_SYMBOLS,
    axis_title,
    difference_limit,
    limits,
    time_ticks_s,
)
from analysis.audience.ensemble import Ensemble
from analysis.audience.evidence.words import tone
from analysis.audience.lane_kinds import RETENTION, LaneKind
from analysis.audience.moments import Moment
from analysis.audience.wording import clock, count, one_line
from analysis.errors import InputError
from analysis.methods.targets import ATTENTIVENESS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

IMAGE_FORMATS = ("png", "svg")


def ensemble_chart(
    curve: Ensemble,
    moments: Sequence[Moment] = (),
    *,
    title: str,
    image_format: str = "png",
    simulated: bool = False,
    measure: str = ATTENTIVENESS,
    kind: LaneKind | None = None,
) -> bytes:
    """The curve, of the score or of a `kind` of lane, above the number of viewers."""
    figure, axes, below = _figure(title, simulated, len(curve.n), lower_share=0.18)
    n_viewers = int(curve.n.max(initial=0))
    imported = kind is RETENTION
    _draw(
        axes, curve, BLUE, "-", "Imported" if imported else f"Mean of {count(n_viewers, 'viewer')}"
    )
    axes.axhline(100 * curve.level, color=INK, ls="--", lw=0.8, label="This video's average")
    for moment in moments:
        _mark(axes, moment)
    _set_axis(axes, [curve], measure, kind)
    below.stairs(curve.n, fill=True, color=BLUE, alpha=0.35)
    below.set(ylabel="Viewers", yticks=[0, max(1, curve.n.max(initial=0))])
    return _save(figure, axes, image_format)


def comparison_chart(
    comparison: Comparison,
    *,
    title: str,
    image_format: str = "png",
    simulated: bool = False,
    measure: str = ATTENTIVENESS,
    kind: LaneKind | None = None,
) -> bytes:
    """Two curves together, above their difference."""
    duration_s = max(len(comparison.first.n), len(comparison.second.n))
    figure, axes, below = _figure(title, simulated, duration_s, lower_share=0.6)
    old, new = ("Old", "New") if comparison.of_cuts else ("A", "B")
    _draw(axes, comparison.first, INK, "--", f"{old}: {one_line(comparison.first_name, 95)}")
    _draw(axes, comparison.second, BLUE, "-", f"{new}: {one_line(comparison.second_name, 95)}")
    _set_axis(axes, [comparison.first, comparison.second], measure, kind)
    _draw(below, comparison.curve, BLUE, "-", "")
    below.axhline(0, color=INK, lw=0.8)
    limit = 100 * difference_limit(comparison.curve)
    below.set(
        ylim=(-limit, limit), ylabel=f"{new} minus {old.lower() if comparison.of_cuts else old}"
    )
    return _save(figure, axes, image_format)


def _figure(
    title: str, simulated: bool, duration_s: int, *, lower_share: float
) -> tuple["Figure", "Axes", "Axes"]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 5), layout="constrained")
    panels: Any = figure.subplots(2, sharex=True, height_ratios=[1, lower_share])
    title = one_line(title, 70) + (" (simulated data)" if simulated else "")
    figure.suptitle(title, x=0.01, ha="left", color=INK, weight="bold", parse_math=False)
    ticks_s = time_ticks_s(duration_s, at_most=11)
    panels[1].set_xticks(ticks_s, [clock(tick) for tick in ticks_s])
    label = "Time in the video. The pale band around a curve is its 95% interval."
    panels[1].set(xlim=(0, max(1, duration_s)), xlabel=label)
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return figure, panels[0], panels[1]


def _set_axis(axes: "Axes", curves: list[Ensemble], measure: str, kind: LaneKind | None) -> None:
    low, high = limits(kind.style if kind else "scores", curves)
    label = axis_title(kind.line, kind.unit) if kind else f"{measure.capitalize()} (0–100)"
    axes.set(ylim=(100 * low, 100 * high), ylabel=label)


def _draw(axes: "Axes", curve: Ensemble, colour: str, dashes: str, label: str) -> None:
    times_s = np.arange(len(curve.n)) + 0.5
    axes.fill_between(times_s, 100 * curve.lower, 100 * curve.upper, color=colour, alpha=0.18, lw=0)
    axes.plot(times_s, 100 * curve.mean, color=colour, ls=dashes, lw=1.6, label=label)


def _mark(axes: "Axes", moment: Moment) -> None:
    colour = KIND_COLOURS[tone(moment)]
    axes.axvspan(moment.start_s, moment.end_s, color=colour, alpha=0.1, lw=0)
    has_room = moment.end_s - moment.start_s > axes.get_xlim()[1] / 14
    label = KIND_SYMBOLS[tone(moment)] + (f" {moment.kind.capitalize()}" if has_room else "")
    middle_s, above = (moment.start_s + moment.end_s) / 2, axes.get_xaxis_transform()
    axes.text(middle_s, 1.01, label, color=colour, ha="center", va="bottom", transform=above)


def _save(figure: "Figure", axes: "Axes", image_format: str) -> bytes:
    if image_format not in IMAGE_FORMATS:
        raise InputError(f"A chart can be png or svg, not '{image_format}'.")
    handles, labels = axes.get_legend_handles_labels()
    n_columns = 2 if max(map(len, labels)) <= 45 else 1
    legend = figure.legend(
        handles, labels, loc="outside lower center", ncols=n_columns, frameon=False
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    data = io.BytesIO()
    figure.savefig(data, format=image_format, dpi=160)
    return data.getvalue()
