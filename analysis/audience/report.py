"""One self-contained HTML report: no script, no request but for a link's clips, fit to print."""

import base64
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from analysis.arrays import Floats
from analysis.audience import comparison_words, drawing, trust_words, wording
from analysis.audience.captions import cues_between
from analysis.audience.comparison import Comparison, Ranked
from analysis.audience.ensemble import Ensemble, coarsen
from analysis.audience.evidence import words as lane_words
from analysis.audience.moments import Moment
from analysis.audience.remarks import LABELS
from analysis.audience.summary import VideoSummary, clip_span_s, quiz_between
from analysis.methods.targets import ATTENTIVENESS, STATE_SCORE

if TYPE_CHECKING:
    from jinja2 import Environment

MAX_POINTS = 400


def render_report(
    title: str,
    videos: Sequence[VideoSummary],
    *,
    simulated: bool = False,
    ranking: Sequence[Ranked] = (),
    comparisons: Sequence[Comparison] = (),
    problems: Sequence[str] = (),
    provenance: Mapping[str, str] | None = None,
) -> str:
    """The report as HTML. `provenance` lists how it was made, such as the method and version.

    `problems` are printed as given. They usually name files or participants, so leave them out of
    a report for outsiders.
    """
    template = _environment().get_template("report.html")
    return template.render(
        title=title,
        videos=videos,
        simulated=simulated,
        ranking=ranking,
        comparisons=comparisons,
        problems=problems,
        provenance=provenance or {},
        policy=content_policy(plays=any(video.clips for video in videos)),
    )


def content_policy(*, plays: bool) -> str:
    """The report's styles and pictures are inside it. Only clips come from the site."""
    return "default-src 'none'; style-src 'unsafe-inline'; img-src data:" + (
        "; media-src 'self'" if plays else ""
    )


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader("analysis.audience"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(clock=wording.clock, points=wording.points, counted=wording.count)
    environment.globals.update(
        words=wording,
        lane_words=lane_words,
        drawing=drawing,
        comparison_words=comparison_words,
        trust_words=trust_words,
        STATES=tuple(LABELS),
        clip_span_s=clip_span_s,
        ATTENTIVENESS=ATTENTIVENESS,
        STATE_SCORE=STATE_SCORE,
        cues_between=cues_between,
        quiz_between=quiz_between,
        storyboard=_storyboard,
        line_path=_line_path,
        band_path=_band_path,
        count_path=_count_path,
    )
    return environment


def _storyboard(frames: Mapping[int, bytes], moment: Moment) -> list[tuple[int, str]]:
    return [
        (time_s, "data:image/jpeg;base64," + base64.b64encode(frames[time_s]).decode())
        for time_s in sorted(frames)
        if moment.start_s <= time_s < moment.end_s
    ]


def _line_path(curve: Ensemble) -> str:
    """SVG path data in seconds and points, with y negated. `h0` makes a lone second a dot."""
    return "".join(f"M{' '.join(run)}h0" for run in _runs(curve.mean))


def _band_path(curve: Ensemble) -> str:
    edges = zip(_runs(curve.upper), _runs(curve.lower), strict=True)
    return "".join(f"M{' '.join(upper + lower[::-1])}Z" for upper, lower in edges)


def _count_path(curve: Ensemble) -> str:
    shares = curve.n / max(1, curve.n.max())
    first, last = -100 * shares[[0, -1]]
    return f"M0,0V{first:.1f}L{' '.join(_runs(shares)[0])} {len(shares)},{last:.1f}V0Z"


def _runs(values: Floats) -> list[list[str]]:
    """Unbroken runs of points. A long video's seconds are averaged in equal groups."""
    width = -(-len(values) // MAX_POINTS)
    runs: list[list[str]] = [[]]
    for index, value in enumerate(coarsen(values, width)):
        if np.isnan(value):
            runs.append([])
        else:
            runs[-1].append(f"{min((index + 0.5) * width, len(values)):g},{-100 * value:.1f}")
    return [run for run in runs if run]
