"""Findings in plain words, for the video's page and the API alike."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django.urls import reverse

from analysis.audience import trust_words, wording
from analysis.audience.captions import Cue, cues_between
from analysis.audience.conduct import REACHES_S
from analysis.audience.drawing import KIND_SYMBOLS
from analysis.audience.drift import Drift
from analysis.audience.evidence import words
from analysis.audience.evidence.answer import answer, leading
from analysis.audience.evidence.order import worst_first
from analysis.audience.evidence.testing import Reliability
from analysis.audience.evidence.weighing import Weighed
from analysis.audience.moments import Moment
from analysis.audience.summary import storyboard_times_s
from analysis.audience.trust import Trust
from analysis.methods.targets import STATE_SCORE
from analysis.recordings.actions import LOST, Action
from analysis.recordings.timeline import Segment
from attnweb.answers.moments.findings import weighed_of
from attnweb.answers.moments.observing import observe
from attnweb.answers.moments.services import cues_of
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.selection import Selection
from attnweb.study.videos.models import Video


def tell(selection: Selection) -> dict[str, Any]:
    """`moments` are the score's and `findings` the other lanes', each in time order.

    `listed` has each stretch of both once, worst first.
    """
    video, (weighed, trust) = selection.video, weighed_of(selection)
    cues, segments = cues_of(video), [segment.span for segment in video.segments.all()]
    lanes = audience_lanes(selection) if selection.audience.measure == STATE_SCORE else []
    lines = wording.states_answer(lanes) or answer(weighed, trust, segments)
    lines = lines if selection.has_answer else [*selection.notes()]
    lead = leading(weighed, trust)
    comments, check = comments_of(selection), weighed.check
    found = [*weighed.moments, *weighed.findings]
    told = {
        moment: _tell_moment(moment, video, cues, segments)
        | _comments_on(moment, comments)
        | {"observed": observed}
        for moment, observed in zip(found, observe(video, found), strict=True)
    }
    return {
        "headline": " ".join(lines),
        "answer": lines,
        "deepest": lead and told[lead],
        "moments": [told[moment] for moment in weighed.moments],
        "findings": [told[moment] for moment in weighed.findings],
        "listed": [told[moment] for moment in worst_first(weighed.listed)],
        "trust": _tell_trust(trust, weighed),
        "drifts": [_tell_drift(drift) for drift in trust.drifts],
        "slow_change": [wording.drifts_in_short(trust.drifts)] if trust.drifts else [],
        "lanes": [_tell_lane(lane, weighed) for lane in weighed.lanes],
        "other_lanes": [_tell_lane(lane, weighed) for lane in words.other_lanes(weighed)],
        "audience": trust_words.describe_audience(_n_shown(selection, weighed, trust), trust),
        "probe_check": check and asdict(check) | {"description": words.describe_check(check)},
        "check_notes": words.check_notes(check),
        "comments": comments,
        "levels": weighed.levels,
    }


def comments_of(selection: Selection) -> list[Action]:
    """For researchers only: no rule of numbers keeps a person's own words from naming them."""
    viewers = selection.viewers if selection.fewest == 1 else []
    actions = (action for session in viewers for action in session.logged_actions or ())
    return sorted((each for each in actions if each.comment), key=lambda each: each.video_s)


def _n_shown(selection: Selection, weighed: Weighed, trust: Trust) -> int:
    """Without another lane, whoever is not in the curve is in nothing."""
    if any(lane.n for lane in words.other_lanes(weighed)):
        return len(selection.viewers)
    return trust.n_viewers


def _comments_on(moment: Moment, comments: Sequence[Action]) -> dict[str, list[str]]:
    last_s = moment.end_s + REACHES_S[LOST][0]
    return {"comments": [c.comment for c in comments if moment.start_s <= c.video_s <= last_s]}


def _tell_lane(lane: Reliability, weighed: Weighed) -> dict[str, Any]:
    description = words.describe_reliability(lane, weighed)
    return asdict(lane) | {"figures": words.reliability_figures(lane), "description": description}


def _tell_drift(drift: Drift) -> dict[str, Any]:
    words = {"title": wording.drift_title(drift), "description": wording.describe_drift(drift)}
    return asdict(drift) | words


def _tell_moment(
    moment: Moment, video: Video, cues: Sequence[Cue], segments: Sequence[Segment]
) -> dict[str, Any]:
    url = reverse("api:video-moments-frame", args=[video.pk])
    seconds = storyboard_times_s(moment) if video.playable else []
    return asdict(moment) | {
        "title": words.title(moment),
        "heading": words.heading(moment),
        "size": "" if moment.lane else wording.moment_size(moment),
        "tone": words.tone(moment),
        "symbol": KIND_SYMBOLS[words.tone(moment)],
        "sentence": words.sentence(moment),
        "is_borne_out": words.is_borne_out(moment),
        "verdicts": words.evidence_groups(moment),
        "during": wording.during(moment, segments),
        "description": words.describe(moment),
        "spoken": " ".join(cue.text for cue in cues_between(cues, moment.start_s, moment.end_s)),
        "frames": [{"second": second, "url": f"{url}?second={second}"} for second in seconds],
    }


def _tell_trust(trust: Trust, weighed: Weighed) -> dict[str, Any]:
    return asdict(trust) | {
        "more_viewers": trust.more_viewers,
        "is_preview": trust.is_preview,
        "description": trust_words.describe_trust(trust, weighed.firm),
        "figure": trust_words.reliability_figure(trust),
        "explanation": trust_words.explain_reliability(trust),
        "is_reliable": trust.is_reliable,
        "calibration_figure": trust_words.calibration_figure(trust),
        "calibration_description": trust_words.describe_calibration(trust),
    }
