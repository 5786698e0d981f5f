"""The current score of a viewing that is going on. It is shown to observers and never stored."""

from dataclasses import replace
from typing import Any

from analysis.errors import InputError
from analysis.recordings.browser.chunk import BLOCKS, CLIPS
from analysis.recordings.browser.playback import find_calibration
from attnweb.collect.live import chunks
from attnweb.collect.live.models import Visit
from attnweb.collect.live.steps import scores_heart
from attnweb.scoring.states.services import live_model
from attnweb.study.studies.settings import settings_of

RECENT_CHUNKS = 20
UNKNOWN = {"score": None, "state": None}


def current(visit: Visit) -> dict[str, Any]:
    """The score and state, from the viewer's calibration and last seconds; None without either."""
    from analysis.methods.live import live_score
    from analysis.methods.live_state import live_state
    from analysis.recordings.browser.samples import join_samples, origin_of

    calibrated = set(CLIPS) <= set(map(BLOCKS.get, visit.state.get("done", ())))
    if not (calibrated and visit.streaming) or visit.state.get("silent"):
        return UNKNOWN
    sealed = [e for e in chunks.sealed_entries(visit) if e["state"].get("stage") in CLIPS]
    runs = chunks.runs_in(sealed + chunks.unpacked(visit.chunks.filter(stage__in=CLIPS)))
    recent, settings = chunks.latest_run(visit, RECENT_CHUNKS), settings_of(visit.video.study)
    if recent and not scores_heart(visit.video.study):
        # The strap's channels end at other times, and must not set which second is the last.
        recent = replace(recent, packets=tuple(recent.headset_packets))
    try:
        calibration, latest = join_samples(runs), join_samples([recent] if recent else [])
        if not (calibration and latest):
            return UNKNOWN
        spans = find_calibration(runs, origin_of(calibration, runs))
        past = (calibration, spans.get("low"), spans.get("high"))
        now: dict[str, Any] = {"channels": settings.channels, "latest": latest}
        model = live_model(visit.video.study)
        return {
            "score": live_score(*past, method=settings.method, frozen=model, **now),
            "state": model and live_state(model, *past, **now),
        }
    except InputError:
        return UNKNOWN
