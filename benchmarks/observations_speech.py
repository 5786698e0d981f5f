"""Kinds of generated sound and captions, each even or with one silence or fast stretch."""

import io
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.io import wavfile
from scipy.signal import lfilter

from analysis.arrays import Floats
from analysis.audience.captions import Cue

Span = tuple[float, float]
Rng = np.random.Generator
RATE_HZ = 22050
TEXT = (
    "check the valve before you open any line and then write down what each gauge shows so that "
    "your next shift can see how pressure changed during night work with old pumps running"
)
WORDS = TEXT.split()


def sentence(rng: Rng, n_words: int) -> str:
    return " ".join(rng.choice(WORDS, n_words))


def _tone(rng: Rng, n: int) -> Floats:
    return 0.1 * np.sin(2 * np.pi * rng.uniform(200, 900) * np.arange(n) / RATE_HZ)


def _speech(rng: Rng, n: int, longest_pause_s: float = 1.5) -> Floats:
    parts: list[Floats] = []
    while sum(map(len, parts)) < n:
        command = ["espeak-ng", "--stdout", sentence(rng, rng.integers(5, 25))]
        wav = subprocess.run(command, capture_output=True, check=True).stdout
        pause = np.zeros(int(rng.uniform(0.2, longest_pause_s) * RATE_HZ))
        parts += [np.frombuffer(wav[44:], dtype="<i2") / 65536, pause]
    return np.concatenate(parts)[:n]


def _softer_for_a_while(rng: Rng, n: int) -> Floats:
    return _speech(rng, n) * np.where(np.arange(n) < n / 4, 0.1, 1)


# What is heard, its gain, and the level of the room's noise in dB.
SOUNDS: dict[str, tuple[Callable[[Rng, int], Floats], float, float]] = {
    "a tone": (_tone, 1, -200),
    "a tone over room noise": (_tone, 1, -45),
    "noise": (lambda rng, n: rng.normal(0, 0.1, n), 1, -200),
}
if shutil.which("espeak-ng"):
    SOUNDS |= {
        "speech": (_speech, 1, -200),
        "speech with pauses of up to 4 s": (lambda rng, n: _speech(rng, n, 4), 1, -60),
        "speech in a noisy room": (_speech, 1, -42),
        "speech recorded 30 dB too low": (_speech, 0.03, -78),
        "speech that is 20 dB softer for a while": (_softer_for_a_while, 1, -70),
    }


def sound_wav(kind: str, duration_s: int, silence: Span | None, rng: Rng) -> bytes:
    make, gain, room_db = SOUNDS[kind]
    sound = gain * make(rng, duration_s * RATE_HZ)
    if silence:  # A tone at each end keeps a pause in the speech from lengthening it.
        start, end = (int(each * RATE_HZ) for each in silence)
        around = slice(start - RATE_HZ // 2, end + RATE_HZ // 2)
        sound[around] = 14 * sound.std() * _tone(rng, len(sound[around]))
        sound[start:end] = 0
    room = lfilter([1], [1, -0.9], rng.normal(size=len(sound)))
    file = io.BytesIO()
    wavfile.write(file, RATE_HZ, np.float32(sound + room / room.std() * 10 ** (room_db / 20)))
    return file.getvalue()


def lines(duration_s: int, fast: Span | None, rng: Rng, scatter: float) -> list[Cue]:
    """Captions at 110 to 170 words a minute, and 1.5 to 2.2 times that in the fast stretch.

    `scatter` is the standard deviation of each caption's own rate, as a share.
    """
    usual, times = rng.uniform(110, 170), rng.uniform(1.5, 2.2)
    cues, time_s = [], 0.0
    while time_s < duration_s:
        is_fast = fast is not None and fast[0] <= time_s < fast[1]
        edge_s = min([each for each in (*(fast or ()), np.inf) if each > time_s])
        rate = usual * (times if is_fast else 1) * rng.lognormal(0, scatter) / 60
        end_s = min(time_s + rng.integers(5, 13) / rate, edge_s)
        if n_words := round((end_s - time_s) * rate):
            cues.append(Cue(time_s, end_s, sentence(rng, n_words)))
        time_s = end_s
    return cues


def _rolling(cues: list[Cue]) -> list[Cue]:
    """As in YouTube's WebVTT: each line is shown under the last, and then alone for 10 ms."""
    rolled = []
    for last, cue in zip(["", *(cue.text for cue in cues)], cues, strict=False):
        rolled.append(Cue(cue.start_s, cue.end_s - 0.01, f"{last} {cue.text}"))
        rolled.append(replace(cue, start_s=cue.end_s - 0.01))
    return rolled


def _overlapping(cues: list[Cue]) -> list[Cue]:
    return [replace(a, end_s=b.end_s) for a, b in zip(cues, [*cues[1:], cues[-1]], strict=True)]


def _tagged(cues: list[Cue]) -> list[Cue]:
    tags = "[Upbeat music plays softly] >> DR. ANA RUIZ: (laughs) "
    return [replace(c, text=tags + c.text) if n < len(cues) / 4 else c for n, c in enumerate(cues)]


def _with_gaps(cues: list[Cue]) -> list[Cue]:
    cues = [replace(cue, end_s=cue.end_s - (cue.end_s - cue.start_s) / 5) for cue in cues]
    return [replace(c, text="[Music]") if c.start_s < 12 else c for c in cues[:-3]]


def _retyped(word: str, space: str) -> Callable[[list[Cue]], list[Cue]]:
    return lambda cues: [replace(c, text=space.join(word for _ in c.text.split())) for c in cues]


CAPTIONS: dict[str, Callable[[list[Cue]], list[Cue]]] = {
    "plain": lambda cues: cues,
    "rolling": _rolling,
    "overlapping": _overlapping,
    "sounds and speakers' names": _tagged,
    "gaps and music": _with_gaps,
    "one word over and over": _retyped("word", " "),
    "Chinese": _retyped("阀门", ""),
    "Thai": _retyped("น้ำมัน", ""),
}
