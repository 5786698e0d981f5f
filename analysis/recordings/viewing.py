"""One person watching one video: the input of every method."""

from dataclasses import dataclass, replace

from analysis.recordings.actions import PROBES, Action
from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Play, Span, Timeline

# Being asked brings a mind back, as tests in a lecture do (Szpunar et al., 2013, PNAS 110:6313).
AFTER_PROBE_S = 5.0
RESUMES_WITHIN_S = 1.0


@dataclass(frozen=True, eq=False)
class Viewing:
    """`low` and `high` are the calibration, on the recording's clock. See `blocks_of`."""

    recording: Recording
    timeline: Timeline
    low: Span | None = None
    high: Span | None = None
    actions: tuple[Action, ...] = ()

    def undisturbed(self) -> "Viewing":
        """Without the first seconds after each thought probe, whatever the answer was."""
        probes_s = [action.video_s for action in self.actions if action.kind in PROBES]
        plays = tuple(filter(None, (_after(probes_s, play) for play in self.timeline.plays)))
        return replace(self, timeline=replace(self.timeline, plays=plays), actions=())


def _after(probes_s: list[float], play: Play) -> Play | None:
    start_s = play.video_start_s
    for probe_s in probes_s:
        if probe_s - RESUMES_WITHIN_S <= play.video_start_s < probe_s + AFTER_PROBE_S:
            start_s = max(start_s, probe_s + AFTER_PROBE_S)
    if start_s == play.video_start_s:
        return play
    kept = Play(play.offset_s + start_s, start_s, play.video_end_s)
    return kept if start_s < play.video_end_s else None
