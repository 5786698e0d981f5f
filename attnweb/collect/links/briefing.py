"""How long taking part will last, for the page before consent."""

import math
from collections.abc import Sequence
from random import Random

from analysis.recordings.browser.probes import draw_probes
from attnweb.collect.links.models import Link
from attnweb.collect.links.services import protocol_of
from attnweb.study.questionnaires.asking import questionnaires_to_ask
from attnweb.study.videos.models import Video

# Allowances, not measurements.
CONSENT_S, QUESTION_S, PROBE_S, FITTING_S = 60, 15, 5, 240


def minutes_for(link: Link, videos: Sequence[Video]) -> dict[str, int]:
    """`without` a sensor and `wearing` one, for the longest of the videos."""
    protocol = protocol_of(link.study)
    plain_s = CONSENT_S + max(_video_s(link, video) for video in videos)
    replay_s = max(video.duration_s or 0 for video in videos) if protocol.replay else 0
    wearing_s = plain_s + FITTING_S + 2 * protocol.clip_s + replay_s
    return {"without": math.ceil(plain_s / 60), "wearing": math.ceil(wearing_s / 60)}


def _video_s(link: Link, video: Video) -> float:
    duration_s = video.duration_s or 0
    n_probes = len(draw_probes(duration_s, link.probes, Random()))
    n_questions = sum(
        questionnaire.current.questions.count()
        for stage in ("before", "after")
        for questionnaire in questionnaires_to_ask(video=video, stage=stage)
    )
    return duration_s + PROBE_S * n_probes + QUESTION_S * n_questions
