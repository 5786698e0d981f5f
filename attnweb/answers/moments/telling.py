"""Findings in plain words, for the video's page and the API alike."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django.urls import reverse

from analysis.audience import wording
from analysis.audience.captions import Cue, cues_between
from analysis.audience.drift import Drift
from analysis.audience.moments import Moment
from analysis.audience.summary import storyboard_times_s
from analysis.audience.trust import Trust
from analysis.methods.targets import STATE_SCORE
from analysis.recordings.timeline import Segment
from attnweb.answers.moments.findings import findings_of
from attnweb.answers.moments.services import cues_of
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.selection import Selection
from attnweb.study.videos.models import Video


def tell(selection: Selection) -> dict[str, Any]:
    video, (moments, trust) = selection.video, findings_of(selection)
    cues, segments = cues_of(video), [segment.span for segment in video.segments.all()]
    lanes = audience_lanes(selection) if selection.audience.measure == STATE_SCORE else []
    answer = wording.states_answer(lanes) or wording.answer(moments, trust, segments)
    return {
        "headline": " ".join(answer),
        "answer": answer,
        "moments": [_tell_moment(moment, video, cues, segments) for moment in moments],
        "trust": _tell_trust(trust),
        "drifts": [_tell_drift(drift) for drift in trust.drifts],
    }


def _tell_drift(drift: Drift) -> dict[str, Any]:
    words = {"title": wording.drift_title(drift), "description": wording.describe_drift(drift)}
    return asdict(drift) | words


def _tell_moment(
    moment: Moment, video: Video, cues: Sequence[Cue], segments: Sequence[Segment]
) -> dict[str, Any]:
    url = reverse("api:video-moments-frame", args=[video.pk])
    seconds = storyboard_times_s(moment) if video.playable else []
    return asdict(moment) | {
        "title": wording.moment_title(moment),
        "during": wording.during(moment, segments),
        "description": wording.describe_moment(moment),
        "spoken": " ".join(cue.text for cue in cues_between(cues, moment.start_s, moment.end_s)),
        "frames": [{"second": second, "url": f"{url}?second={second}"} for second in seconds],
    }


def _tell_trust(trust: Trust) -> dict[str, Any]:
    return asdict(trust) | {
        "more_viewers": trust.more_viewers,
        "is_preview": trust.is_preview,
        "description": wording.describe_trust(trust),
        "calibration_description": wording.describe_calibration(trust),
    }
