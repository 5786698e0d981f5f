"""The demo's video in two cuts: a few slides, and how engaging each is meant to be."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.audience.captions import Cue, write_vtt
from analysis.recordings.timeline import Span
from attnweb.study.videos import ffmpeg

SIZE = (640, 360)
CUE_S = 5


@dataclass(frozen=True)
class Slide:
    """`words` are on the slide, and `spoken` in the captions. A plane glides if it is `moving`."""

    title: str
    words: str
    length_s: int
    engagement: float
    colour: str
    spoken: str = ""
    moving: bool = False


def _slide(title: str, words: str, length_s: int, engagement: float, colour: str) -> Slide:
    return Slide(title, words, length_s, engagement, colour, SPOKEN[title], moving=True)


SPOKEN = {
    "Welcome": "Today we fold a paper plane from one sheet. You need no glue and no scissors. "
    "Clear a little space on your desk, and fold along with me.",
    "Watch the hands": "Fold the sheet in half, and open it again. Bring both top corners to the "
    "middle, and press each crease flat with a nail.",
    "Why it flies": "A wing that meets the air at a slight angle turns that air downwards, and the "
    "air pushes back with a force that we split into lift and drag, so the plane glides at "
    "whichever speed lets the two together balance its weight, provided that its centre of mass "
    "lies a little ahead of the centre of pressure, which itself moves as the angle changes, and "
    "that the wing tips stand higher than the roots.",
    "Trim the wings": "Bend the back edges up a little. If the plane dives, bend them more. If it "
    "stalls, flatten them again.",
    "The small print": "Paper sizes are set by a standard. Each size is half of the one before it. "
    "Weights are given in grams for a square metre. Office paper weighs about eighty. Other "
    "countries use other sizes.",
    "Test flight": "Hold it just behind the nose, and throw it level. Will it reach the far wall? "
    "Watch where it turns, and trim again.",
    "Summary": "Fold, trim and throw. Change one thing at a time, and see what it does.",
}
SLIDES = (
    _slide("Welcome", "Today we fold a paper plane.", 18, 0.7, "#27476e"),
    _slide("Watch the hands", "Fold the corners to the middle.", 16, 0.95, "#0b5d52"),
    _slide("Why it flies", "Air pushes the wings up.", 20, 0.12, "#5b3a72"),
    _slide("Trim the wings", "Bend the back edges up a little.", 16, 0.7, "#7a4a12"),
    replace(
        _slide("The small print", "Paper sizes are set by a standard.", 24, 0.05, "#55595f"),
        moving=False,
    ),
    _slide("Test flight", "Will it reach the far wall?", 16, 0.75, "#1f5fa8"),
    _slide("Summary", "Fold, trim and throw.", 10, 0.7, "#6b2737"),
)
_SHORTER = Slide(
    "The small print", "Any office paper will do.", 12, 0.7, "#55595f",
    "Any office paper will do. A heavier sheet flies faster, and keeps its shape longer.", True,
)  # fmt: skip
SECOND_CUT = tuple(_SHORTER if each.title == _SHORTER.title else each for each in SLIDES)


def planted_engagement(slides: tuple[Slide, ...] = SLIDES) -> Floats:
    return np.repeat([slide.engagement for slide in slides], [slide.length_s for slide in slides])


def spans_of(slides: tuple[Slide, ...]) -> dict[str, Span]:
    """By the slides' titles."""
    ends_s = accumulate(slide.length_s for slide in slides)
    return {
        s.title: Span(end_s - s.length_s, end_s) for s, end_s in zip(slides, ends_s, strict=True)
    }


def write_video(target: Path, slides: tuple[Slide, ...] = SLIDES) -> None:
    frames = target.parent / f"{target.stem}-frames"
    frames.mkdir()
    by_second = (png for slide in slides for png in [_drawn(slide)] * slide.length_s)
    for second, png in enumerate(by_second):
        (frames / f"{second:04}.png").write_bytes(png)
    _draw_plane(frames / "plane.png")
    sources = ["-framerate", "1", "-i", str(frames / "%04d.png"), "-i", str(frames / "plane.png")]
    encode = ["-g", "20", "-c:v", "libx264", "-preset", "veryfast", "-pix_fmt", "yuv420p"]
    arguments = [*sources, "-filter_complex", _flight(slides), *encode, "-movflags", "+faststart"]
    outcome = ffmpeg.run([*arguments, str(target)], limit_s=120)
    if not outcome.ok:
        raise RuntimeError(f"FFmpeg could not write the demo video:\n{outcome.log}")


def _flight(slides: tuple[Slide, ...]) -> str:
    """FFmpeg's filter that lays the plane over the moving slides."""
    spans = [spans_of(slides)[slide.title] for slide in slides if slide.moving]
    times = "+".join(f"gte(t,{span.start_s})*lt(t,{span.end_s})" for span in spans) or "0"
    place = "x='250+220*sin(t/1.5)':y='235+20*sin(t)'"
    return f"[0]fps=10[slides];[slides][1]overlay={place}:enable='{times}'"


def write_captions(target: Path, slides: tuple[Slide, ...] = SLIDES) -> Path:
    spans = spans_of(slides)
    cues = (cue for slide in slides for cue in _cues(slide, spans[slide.title]))
    target.write_text(write_vtt(cues), encoding="utf-8")
    return target


def _cues(slide: Slide, span: Span) -> Iterator[Cue]:
    n_cues = max(1, slide.length_s // CUE_S)
    edges_s = np.linspace(span.start_s, span.end_s, n_cues + 1).tolist()
    for at, words in enumerate(np.array_split((slide.spoken or slide.words).split(), n_cues)):
        yield Cue(edges_s[at], edges_s[at + 1], " ".join(words))


def _drawn(slide: Slide) -> bytes:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", SIZE, slide.colour)
    pen = ImageDraw.Draw(image)
    pen.text((320, 120), slide.title, font_size=48, anchor="mm")
    pen.text((320, 180), slide.words, font_size=22, anchor="mm")
    pen.text((16, 14), "SIMULATED DEMO", font_size=16)
    image.save(png := io.BytesIO(), "PNG")
    return png.getvalue()


def _draw_plane(target: Path) -> None:
    from PIL import Image, ImageDraw

    image = Image.new("RGBA", (560, 320))
    pen = ImageDraw.Draw(image)
    pen.polygon([(550, 20), (180, 200), (200, 310)], fill="#aab4c0")
    pen.polygon([(550, 20), (10, 130), (170, 200)], fill="white")
    pen.polygon([(550, 20), (230, 225), (390, 290)], fill="#e9edf3")
    image.reduce(4).save(target)
