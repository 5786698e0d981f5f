"""The current score of a viewing that is going on. It is shown to observers and never stored."""

from analysis.errors import InputError
from analysis.live.chunk import CLIPS
from analysis.live.playback import find_calibration
from attnweb.live import chunks
from attnweb.live.models import Visit
from attnweb.results.settings import settings_of

RECENT_CHUNKS = 20


def current_score(visit: Visit) -> float | None:
    """From the viewer's own calibration and the last seconds; None before it, or without signal."""
    from analysis.live.samples import join_samples, origin_of
    from analysis.methods.live import live_score

    calibrated = set(CLIPS) <= set(visit.state.get("done", ()))
    if not (calibrated and visit.streaming) or visit.state.get("silent"):
        return None
    sealed = [e for e in chunks.sealed_entries(visit) if e["state"].get("stage") in CLIPS]
    runs = chunks.runs_in(sealed + chunks.unpacked(visit.chunks.filter(stage__in=CLIPS)))
    recent, settings = chunks.latest_run(visit, RECENT_CHUNKS), settings_of(visit.video.study)
    try:
        calibration, latest = join_samples(runs), join_samples([recent] if recent else [])
        if not (calibration and latest):
            return None
        spans = find_calibration(runs, origin_of(calibration, runs))
        return live_score(
            calibration,
            spans.get("low"),
            spans.get("high"),
            method=settings.method,
            channels=settings.channels,
            latest=latest,
        )
    except InputError:
        return None
