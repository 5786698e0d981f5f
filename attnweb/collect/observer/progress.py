"""Where a viewer is, in an observer's words."""

from django.utils import timezone
from django.utils.timesince import timesince

from analysis.recordings.browser.chunk import OWN, STRAP
from attnweb.collect.live.models import Visit

STAGES = {
    "connect": "connecting a sensor",
    "fit": "fit check",
    "low": "dull clip",
    "high": "engaging clip",
    "video": "video",
    "sending": "sending the recording",
}


def stage_of(visit: Visit) -> str:
    if visit.step != Visit.Step.VIEWING:
        return visit.get_step_display()
    stage = visit.state.get("stage", "video" if visit.sensorless else "connect")
    paused = stage == "video" and not visit.state.get("playing")
    return "video, paused" if paused else STAGES.get(stage, stage)


def warning_for(visit: Visit) -> str:
    if visit.step != Visit.Step.VIEWING or visit.heard_at is None:
        return ""
    if not visit.streaming:
        quiet_s = (timezone.now() - visit.heard_at).total_seconds()
        quiet = f"{quiet_s:.0f} s" if quiet_s < 120 else timesince(visit.heard_at)
        otherwise = "paused" if visit.sensorless or visit.device == OWN else "without a sensor"
        return f"Nothing has arrived for {quiet}. The page is offline, closed or {otherwise}."
    if visit.state.get("silent"):
        worn = "strap" if visit.device == STRAP else "headset"
        return f"The {worn} is silent, so the viewing is paused."
    return "They record with the headset's own software, so no signal shows." * (
        visit.device == OWN
    )
