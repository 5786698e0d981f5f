"""How well event times are known. Evoked responses need a few tens of milliseconds (Tan, 2012)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.events.event import Event
from analysis.recordings.recording import Kind, Recording

MAX_ERROR_S = 0.05
MAX_LOST_SHARE = 0.05
FEWEST_TO_TELL = 4


@dataclass(frozen=True, order=True)
class Slack:
    """One cause of error in event times, and about how large it is."""

    error_s: float
    cause: str


TYPED_START = Slack(0.25, "the video's start in the recording was given as a number, not logged")
CLOCK_START = Slack(0.5, "the video was placed by clock time, and two clocks never quite agree")
SCENE_CUTS = Slack(0.1, "scene cuts are found to a fifth of a second")
CAPTIONS = Slack(0.2, "captions do not start exactly with the speech")


def rounding_slack(events: Sequence[Event]) -> Iterator[Slack]:
    """For times as they were given, before any change of clock."""
    times_s = np.array([event.time_s for event in events])
    if len(times_s) >= FEWEST_TO_TELL and np.allclose(times_s, np.rint(times_s), 0, 1e-6):
        yield Slack(0.5, "every event time is a whole second, so they were probably rounded")


def recording_slack(recording: Recording) -> Iterator[Slack]:
    if any("set back" in problem for problem in recording.problems):
        yield Slack(1.0, "the recording's clock was set back")
    for channel in recording.of_kind(Kind.EEG)[:1]:
        # A long gap is placed by its timestamps; many short ones blur the clock between them.
        n_gaps = np.count_nonzero(np.diff(np.isnan(channel.samples))) / 2
        lost_share = 1 - channel.n_received / max(len(channel.samples), 1)
        if lost_share > MAX_LOST_SHARE and n_gaps > recording.duration_s / 10:
            yield Slack(0.1, "so many packets were lost that the samples' times are uncertain")


def timing_warning(slacks: Iterable[Slack]) -> str:
    """Empty if the timing is good enough."""
    loose = sorted({slack for slack in slacks if slack.error_s > MAX_ERROR_S}, reverse=True)
    if not loose:
        return ""
    return (
        f"The timing is too loose for evoked responses: it may be off by about "
        f"{1000 * loose[0].error_s:.0f} ms, and they need {1000 * MAX_ERROR_S:.0f} ms or better. "
        f"The cause: {'; '.join(slack.cause for slack in loose)}. "
        "Go by band power, or record markers with the signal."
    )
