"""How many words the captions put in each second."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from analysis.audience.captions import Cue

# Thai, Lao, Tibetan, Burmese, Khmer, kana and Chinese characters, which take no spaces.
_UNSPACED = re.compile(
    "([\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uff66-\uff9f])"
)
_NOT_SPOKEN = re.compile(r"\[[^\[\]]*\]|\([^()]*\)|（[^（）]*）|【[^【】]*】|\*[^*]*\*")
_SPEAKER = re.compile(r"(?:^|>>|(?<=[.?!] ))[-– ]*((?:[^\s:：]{1,20} ?){1,3}?)(?::\s|：)")
CHARACTERS_A_WORD = 2
FLASH_S = 0.1
ROLLING_SHARE = 0.6
BREATHS_S = (2, 5)


@dataclass(frozen=True, eq=False)
class Speech:
    """For each second, its `words`, which are counted in `unit`, and the share of it `spoken`."""

    words: Floats
    spoken: Floats
    unit: str


def speech_of(cues: Sequence[Cue], duration_s: float) -> Speech:
    said = _without_repeats(cues, [_tokens(cue.text) for cue in cues])
    n_characters = np.array([sum(bool(_UNSPACED.match(t)) for t in each) for each in said])
    n_words = np.array([len(each) for each in said]) - n_characters
    counts, unit = n_words + n_characters / CHARACTERS_A_WORD, "words"
    if n_characters.sum() > CHARACTERS_A_WORD * n_words.sum():
        counts, unit = counts * CHARACTERS_A_WORD, "characters"
    words, spoken = np.zeros((2, math.ceil(duration_s)))
    spans_s = _spans_s([cue for cue, count in zip(cues, counts, strict=True) if count])
    for (start_s, end_s), count in zip(spans_s, counts[counts > 0], strict=True):
        seconds = np.arange(int(start_s), min(math.ceil(end_s), len(words)))
        shares = np.minimum(seconds + 1, end_s) - np.maximum(seconds, start_s)
        words[seconds] += count * shares / (end_s - start_s)
        spoken[seconds] += shares
    return Speech(words, np.minimum(spoken, 1), unit)


def _tokens(text: str) -> list[str]:
    """Words, or single characters, without sounds, speakers' names and punctuation."""
    text = _SPEAKER.sub(_unless_a_name, _NOT_SPOKEN.sub(" ", text).strip())
    parts = _UNSPACED.sub(r" \1 ", re.sub("—|--|…", " ", text)).casefold().split()
    return [part for part in parts if any(unicodedata.category(c)[0] in "LN" for c in part)]


def _unless_a_name(found: re.Match[str]) -> str:
    is_name = len(found[1]) <= 30 and not any(word[0].islower() for word in found[1].split())
    return " " if is_name else found[0]


def _without_repeats(cues: Sequence[Cue], said: list[list[str]]) -> list[list[str]]:
    """Rolling captions begin with what the last one ended on. In others, a repeat was spoken."""
    repeats = [0, *(_n_repeated(*pair) for pair in pairwise(said))][: len(said)]
    rolls = [
        0 < n < len(words) and len(set(words)) > 1
        for cue, words, n in zip(cues, said, repeats, strict=True)
        if words and cue.end_s - cue.start_s > FLASH_S
    ]
    if not rolls or np.mean(rolls) < ROLLING_SHARE:
        return said
    return [words[n:] for words, n in zip(said, repeats, strict=True)]


def _n_repeated(earlier: list[str], later: list[str]) -> int:
    sizes = range(min(len(earlier), len(later), 200), 0, -1)
    return next((n for n in sizes if earlier[-n:] == later[:n]), 0)


def _spans_s(cues: Sequence[Cue]) -> list[tuple[float, float]]:
    """A caption is spoken until the next begins, unless more than a breath lies between them."""
    gaps_s = [later.start_s - cue.end_s for cue, later in pairwise(cues)]
    breath_s = np.clip(1.5 * np.median(gaps_s or [0]), *BREATHS_S)
    starts_s = np.array([*(cue.start_s for cue in cues), np.inf])
    following_s = starts_s[np.searchsorted(starts_s, starts_s[:-1] + FLASH_S)]
    return [
        (cue.start_s, max(cue.start_s + FLASH_S, s if s - cue.end_s <= breath_s else cue.end_s))
        for cue, s in zip(cues, following_s.tolist(), strict=True)
    ]
