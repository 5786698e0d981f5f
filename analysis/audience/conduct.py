"""What one viewer did and said, as a value for each second: 1 for yes, 0 for no, NaN if unknown."""

from collections.abc import Iterable, Sequence

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.recordings import actions as acts
from analysis.recordings.actions import Action, times_shown
from analysis.recordings.timeline import Play
from analysis.statistics import divide

# The seconds before and after an act that it speaks of. People press some time after they are lost.
REACHES_S = {acts.PAUSED: (2, 2), acts.HIDDEN: (2, 2), acts.LOST: (7, 0)}


def conduct_series(
    plays: Sequence[Play] | None, actions: Sequence[Action] | None, duration_s: float
) -> dict[str, Floats]:
    """By lane, an array of shape (seconds,). None stands for what was not logged."""
    if plays is None and not actions:
        return {}
    shown = times_shown(plays or (), duration_s)
    watching = np.arange(len(shown)) < _reach_s(shown, actions or ())
    series = {
        "watching": watching * 1.0,
        "skipped": np.where(watching, shown == 0, np.nan),
        "replayed": np.where(shown > 0, shown > 1, np.nan),
    }
    if actions is not None:
        series |= {
            kind: np.where(shown > 0, _near(actions, kind, len(shown)), np.nan)
            for kind in REACHES_S
        }
        series["wandering"] = _answers(actions, len(shown))
    return {name: values for name, values in series.items() if np.isfinite(values).any()}


def quiz_series(questions: Iterable[tuple[float, float, Floats]], shape: tuple[int, int]) -> Floats:
    """Each viewer's share of right answers about each second, of `shape` (viewers, seconds).

    A question is its start, its end, and for each viewer 1, 0 or NaN. One about the whole video
    points to no part of it, and is left out.
    """
    right, asked, centres_s = np.zeros(shape), np.zeros(shape), np.arange(shape[1]) + 0.5
    for start_s, end_s, answers in questions:
        inside = (centres_s >= start_s) & (centres_s <= end_s)
        if not inside.all():
            right[:, inside] += np.nan_to_num(answers)[:, None]
            asked[:, inside] += np.isfinite(answers)[:, None]
    return divide(right, asked)


def _reach_s(shown: Ints, actions: Sequence[Action]) -> int:
    reach_s = int(np.flatnonzero(shown).max(initial=-1)) + 1
    return len(shown) if any(action.kind == acts.ENDED for action in actions) else reach_s


def _near(actions: Sequence[Action], kind: str, n_seconds: int) -> Bools:
    (before_s, after_s), near = REACHES_S[kind], np.zeros(n_seconds, dtype=bool)
    for second in (_second(each, n_seconds) for each in actions if each.kind == kind):
        near[max(0, second - before_s) : second + after_s + 1] = True
    return near


def _answers(actions: Sequence[Action], n_seconds: int) -> Floats:
    answers = np.full(n_seconds, np.nan)
    for action in actions:
        if action.kind in (acts.ON_VIDEO, acts.ELSEWHERE):
            answers[_second(action, n_seconds)] = action.kind == acts.ELSEWHERE
    return answers


def _second(action: Action, n_seconds: int) -> int:
    """The last second that was seen before it."""
    return min(max(int(action.video_s - 0.5), 0), n_seconds - 1)
