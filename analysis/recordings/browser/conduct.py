"""From the page's log to what the viewer did and said."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from analysis.recordings.actions import ENDED, HIDDEN, LOST, PAUSED, UNANSWERED, Action
from analysis.recordings.browser.chunk import ANSWER, COMMENT, PLAYING, PROBE, STOPS, Event
from analysis.recordings.browser.runs import Run

# A player's slider pauses before it seeks, a phone pauses as it hides the page, and a page is
# hidden as it closes. So a stop is not the viewer's own if one of these follows at once.
SIDE_EFFECT_OF = {"pause": ("seek", "hidden", "left"), "hidden": ("left",), "ended": ()}
AT_ONCE_S = 1.5
ACTION_OF = {"pause": PAUSED, "hidden": HIDDEN, "ended": ENDED}


def find_actions(runs: Sequence[Run]) -> list[Action]:
    """In the order in which they happened."""
    actions = []
    for run in runs:
        timed = sorted([*_done(run.events), *_said(run.events)], key=lambda each: each[0])
        actions += [action for _, action in timed]
    return actions


def _done(events: Sequence[Event]) -> Iterator[tuple[float, Action]]:
    playback = [event for event in events if event.kind in PLAYING + STOPS]
    for event, after in pairwise([*playback, Event(float("inf"), "")]):
        at_once = after.time_s - event.time_s < AT_ONCE_S
        if event.kind in ACTION_OF and not (at_once and after.kind in SIDE_EFFECT_OF[event.kind]):
            yield event.time_s, Action(event.value_s, ACTION_OF[event.kind])


def _said(events: Sequence[Event]) -> Iterator[tuple[float, Action]]:
    said = [event for event in events if event.kind in (PROBE, ANSWER, LOST, COMMENT)]
    for event, after in pairwise([*said, Event(float("inf"), "")]):
        if event.kind == PROBE:
            answer = after.label if after.kind == ANSWER else UNANSWERED
            yield event.time_s, Action(event.value_s, answer)
        elif event.kind == LOST:
            comment = after.label if after.kind == COMMENT else ""
            yield event.time_s, Action(event.value_s, LOST, comment)
