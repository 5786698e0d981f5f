"""Where two cuts' captions say the same."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.captions import Cue

# Scripts that have no spaces count each character as a word.
WORD = re.compile(
    r"[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]|[^\W\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]+"
)
PHRASE_WORDS = 4
MOST_REPEATS = 3
NEARBY = 0.8


def same_words(
    old: Sequence[Cue], new: Sequence[Cue], shape: tuple[int, int], step_s: float
) -> Floats:
    """Shape (new steps, old steps): up to 1 where both say a phrase that is rare in the old."""
    said: dict[tuple[str, ...], list[float]] = {}
    for phrase, time_s in _phrases(old):
        said.setdefault(phrase, []).append(time_s)
    same = np.zeros(shape)
    for phrase, time_s in _phrases(new):
        if len(times_s := said.get(phrase, [])) <= MOST_REPEATS and time_s < shape[0] * step_s:
            # A word's time within its cue is a guess, so the steps on either side count too.
            for old_step in (int(each / step_s) for each in times_s):
                row = same[int(time_s / step_s)]
                near = slice(max(0, old_step - 1), old_step + 2)
                row[near] = np.maximum(row[near], NEARBY)
                row[old_step : old_step + 1] = 1
    return same


def spoken(cues: Sequence[Cue], n_steps: int, step_s: float) -> Bools:
    found = np.zeros(n_steps, dtype=bool)
    for cue in cues:
        found[int(cue.start_s / step_s) : int(np.ceil(cue.end_s / step_s))] = True
    return found


def _phrases(cues: Sequence[Cue]) -> Iterator[tuple[tuple[str, ...], float]]:
    """Each run of words, whichever cues it spans, with the time of its middle."""
    words: list[str] = []
    times_s: list[float] = []
    for cue in cues:
        found = WORD.findall(cue.text.casefold())
        words += found
        times_s += np.linspace(cue.start_s, cue.end_s, 2 * len(found) + 1)[1::2].tolist()
    for first in range(len(words) - PHRASE_WORDS + 1):
        last = first + PHRASE_WORDS
        yield tuple(words[first:last]), (times_s[first + 1] + times_s[last - 2]) / 2
