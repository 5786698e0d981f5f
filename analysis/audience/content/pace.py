"""Words a minute of speech, and the stretches in which there are far more than elsewhere."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.content.speech import Speech
from analysis.audience.content.stretches import Stretch

BLOCK_S = 5
LEAST_SPOKEN_S, LEAST_FAST_S, LEAST_REST_S = 3, 10, 15
SEARCHED, FAST, SLOW = 1.25, 1.3, 0.6
STANDARD_ERRORS = 4.75
MOST_SHARE, HABIT_COUNT, HABIT_SHARE = 0.6, 4, 0.25
MOST_STRETCHES = 40


def per_minute(speech: Speech, seconds: Bools) -> float | None:
    """Pauses of more than a breath are left out. None if next to nothing is said."""
    words, spoken_s = float(speech.words[seconds].sum()), float(speech.spoken[seconds].sum())
    return 60 * words / spoken_s if spoken_s >= LEAST_SPOKEN_S else None


def seconds_in(speech: Speech, *stretches: Stretch) -> Bools:
    seconds = np.zeros(len(speech.words), dtype=bool)
    for each in stretches:
        seconds[int(each.start_s) : int(each.end_s)] = True
    return seconds


def fast_stretches(speech: Speech) -> list[Stretch]:
    rates = _block_rates(speech, ~seconds_in(speech))
    if len(rates) * BLOCK_S < LEAST_FAST_S + LEAST_REST_S:
        return []
    # Below the median, so that a stretch may be half of the video.
    found = _candidates(speech, float(np.percentile(rates, 40)))
    plain = [each for each in found if differs(speech, each, ~seconds_in(speech, each)) > 0]
    found = [each for each in found if differs(speech, each, ~seconds_in(speech, each, *plain)) > 0]
    share = speech.spoken[seconds_in(speech, *found)].sum() / speech.spoken.sum()
    return [] if share > (HABIT_SHARE if len(found) >= HABIT_COUNT else MOST_SHARE) else found


def differs(speech: Speech, stretch: Stretch, rest: Bools) -> int:
    """1 if it is clearly faster than the `rest`, -1 if clearly slower, and otherwise 0."""
    seconds, rates = seconds_in(speech, stretch), _block_rates(speech, rest)
    spoken_s = speech.spoken[seconds].sum()
    if spoken_s < LEAST_FAST_S - 1 or len(rates) * BLOCK_S < LEAST_REST_S:
        return 0
    rate, usual = per_minute(speech, seconds) or 0, (rates.mean(), np.median(rates))
    # As a ratio, since a rate strays further up than down.
    spread = np.ptp(np.percentile(np.log(rates), [25, 75])) / 1.35
    chance = np.exp(STANDARD_ERRORS * spread * np.sqrt(BLOCK_S / spoken_s + 1 / len(rates)))
    if rate >= max(FAST, chance) * max(usual):
        return 1
    return -int(rate <= min(SLOW, 1 / chance) * min(usual))


def _block_rates(speech: Speech, seconds: Bools) -> Floats:
    """Words a minute in each `BLOCK_S` of speech."""
    kept = seconds & (speech.spoken > 0)
    spoken_s, words = (np.r_[0, each[kept].cumsum()] for each in (speech.spoken, speech.words))
    edges_s = np.arange(0, spoken_s[-1] + 1e-6, BLOCK_S)
    return np.diff(np.interp(edges_s, spoken_s, words)) * 60 / BLOCK_S


def _candidates(speech: Speech, usual: float) -> list[Stretch]:
    found: list[Stretch] = []
    for _ in range(MOST_STRETCHES):
        free = ~seconds_in(speech, *found)
        rough = _most_above(speech, SEARCHED * usual, free)
        if not (rate := per_minute(speech, seconds_in(speech, rough))):
            break
        # An edge lies where the rate is half way between the two.
        halfway = _most_above(speech, (usual + rate) / 2, free & seconds_in(speech, rough))
        found.append(halfway if halfway.length_s >= LEAST_FAST_S else rough)
    return found


def _most_above(speech: Speech, rate: float, free: Bools) -> Stretch:
    """The stretch of `free` seconds with the most words beyond `rate`. A pause counts a little."""
    excess = speech.words - rate / 60 * np.maximum(speech.spoken, 0.5)
    totals = np.r_[0, np.where(free, excess, -speech.words.sum()).cumsum()]
    end = int(np.argmax(totals - np.minimum.accumulate(totals)))
    return Stretch(int(np.argmin(totals[: end + 1])), end)
