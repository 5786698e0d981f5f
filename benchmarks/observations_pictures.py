"""Kinds of generated picture, each even or with one still stretch."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from analysis.audience.captions import Cue, write_vtt
from benchmarks.observations_speech import Span, sentence

SIZE = "320x180"
NOISE = "noise=alls=25:allf=t"
CLOCK = "drawtext=text='%{pts\\:hms}':x=w-56:y=4:fontsize=8:fontcolor=gray"
CURSOR = "drawtext=text=A:x=w/2+w/3*sin(t*.9):y=h/2+h/3*sin(t*.53):fontsize=8:fontcolor=red"
HEAD = (
    "null[a];testsrc2=s=128x96:r=5,scale=74:56[b];"
    "[a][b]overlay=W-w-6:H-h-6:shortest=1"
)  # fmt: skip
BOX = "null[a];color=red:s=16x16:r=5[b];[a][b]overlay=150+100*sin(2*PI*t):80:shortest=1"
PULSING = ("-crf", "44", "-g", "10")


@dataclass(frozen=True)
class Picture:
    """A moving `source`, or slides that last `slide_s`. `over` goes on during the still stretch."""

    source: str = f"color=white:s={SIZE}:r=5"
    slide_s: tuple[float, float] | None = None
    over: str = "null"
    options: tuple[str, ...] = ()
    n_words: int = 12
    can_be_planted: bool = True


def _source(name: str, more: str = "") -> str:
    return f"{name}=s={SIZE}:r=5{more}"


PICTURES = {
    "testsrc": Picture(_source("testsrc")),
    "testsrc2": Picture(_source("testsrc2")),
    "life": Picture("life=s=64x36:r=5:rule=B34/S34:seed={seed},scale=320:180"),
    "slow gradients": Picture(_source("gradients", ":seed={seed}:speed=0.02")),
    "a small box that swings once a second": Picture(_source("color", f",{BOX}")),
    "portrait": Picture("testsrc2=s=180x320:r=5"),
    "noisy": Picture(_source("testsrc2"), over=NOISE),
    "key-frame pulses": Picture(_source("testsrc2"), options=PULSING),
    "noisy, with pulses": Picture(_source("testsrc2"), over=NOISE, options=PULSING),
    "moving, with a clock": Picture(_source("testsrc"), over=CLOCK),
    "moving, with an inset": Picture(_source("testsrc2"), over=HEAD),
    "slides of 3 to 8 s": Picture(slide_s=(3, 8)),
    "slides of 2 s": Picture(slide_s=(2, 2)),
    "slides of 15 to 20 s": Picture(slide_s=(15, 20)),
    "slides on which one word changes": Picture(slide_s=(4, 6), n_words=1),
    "noisy slides": Picture(slide_s=(3, 8), over=NOISE),
    "slides with pulses": Picture(slide_s=(3, 8), options=PULSING),
    "slides with a cursor": Picture(slide_s=(3, 8), over=CURSOR),
    "slides with a clock": Picture(slide_s=(3, 8), over=CLOCK),
    "slides with an inset": Picture(slide_s=(3, 8), over=HEAD),
    "variable frame rate": Picture(
        slide_s=(3, 8), over="mpdecimate", options=("-fps_mode", "vfr", "-bf", "0")
    ),
    "slides of 40 to 60 s": Picture(slide_s=(40, 60), can_be_planted=False),
    "wholly still": Picture(_source("smptebars"), can_be_planted=False),
    "wholly still and noisy": Picture(
        _source("smptebars"), over=NOISE, options=PULSING, can_be_planted=False
    ),
}


def graph(
    picture: Picture, duration_s: int, still: Span | None, rng: np.random.Generator, folder: Path
) -> str:
    """An FFmpeg filter graph. Slides are drawn as subtitles, from a file in `folder`."""
    filters = [picture.source.replace("{seed}", str(rng.integers(1 << 30)))]
    if picture.slide_s:
        edges_s = _edges_s(picture.slide_s, duration_s, still, rng)
        slides = [Cue(*span, sentence(rng, picture.n_words)) for span in pairwise(edges_s)]
        (folder / "slides.vtt").write_text(write_vtt(slides))
        style = "Alignment=9,FontSize=22,PrimaryColour=&H303030,Outline=0"
        filters.append(f"subtitles={folder}/slides.vtt:force_style='{style}'")
    elif still:
        filters.append(f"select='not(between(t,{still[0]},{still[1]}))',fps=5")
    return ",".join([*filters, f"trim=end={duration_s}", picture.over])


def _edges_s(
    slide_s: tuple[float, float], duration_s: int, still: Span | None, rng: np.random.Generator
) -> list[float]:
    start_s, end_s = still or (0, 0)
    before, after = rng.uniform(*slide_s, size=(2, duration_s)).cumsum(axis=1)
    edges_s = np.r_[0, start_s - before, start_s, end_s, end_s + after, duration_s]
    return np.unique(edges_s.clip(0, duration_s)).tolist()
