"""The demo's video: a few slides, and how engaging each is meant to be."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.audience.captions import Cue, write_vtt
from attnweb.study.videos import ffmpeg

SIZE = (640, 360)


@dataclass(frozen=True)
class Slide:
    title: str
    words: str
    length_s: int
    engagement: float
    colour: str


SLIDES = (
    Slide("Welcome", "Today we fold a paper plane.", 20, 0.5, "#27476e"),
    Slide("Watch the hands", "Fold the corners to the middle.", 15, 0.95, "#0b5d52"),
    Slide("Why it flies", "Air pushes the wings up.", 20, 0.5, "#5b3a72"),
    Slide("The small print", "Paper sizes are set by a standard.", 18, 0.05, "#55595f"),
    Slide("Trim the wings", "Bend the back edges up a little.", 17, 0.5, "#7a4a12"),
    Slide("Test flight", "Will it reach the far wall?", 15, 0.95, "#1f5fa8"),
    Slide("Summary", "Fold, trim and throw.", 15, 0.5, "#6b2737"),
)


def planted_engagement(slides: tuple[Slide, ...] = SLIDES) -> Floats:
    return np.repeat([slide.engagement for slide in slides], [slide.length_s for slide in slides])


def write_video(target: Path, slides: tuple[Slide, ...] = SLIDES) -> None:
    frames = target.parent / f"{target.stem}-frames"
    frames.mkdir()
    by_second = [slide for slide in slides for _ in range(slide.length_s)]
    for second, slide in enumerate(by_second):
        _draw(slide, second, frames / f"{second:04}.png")
    source = ["-framerate", "1", "-i", str(frames / "%04d.png")]
    encode = [
        "-r",
        "5",
        "-g",
        "10",
        "-c:v",
        "libx264",
        "-preset",
        "veryfast",
        "-pix_fmt",
        "yuv420p",
    ]
    outcome = ffmpeg.run([*source, *encode, "-movflags", "+faststart", str(target)], limit_s=120)
    if not outcome.ok:
        raise RuntimeError(f"FFmpeg could not write the demo video:\n{outcome.log}")


def write_captions(target: Path) -> Path:
    ends_s = np.cumsum([slide.length_s for slide in SLIDES]).tolist()
    timed = zip(SLIDES, ends_s, strict=True)
    cues = (Cue(end_s - slide.length_s + 3, end_s - 3, slide.words) for slide, end_s in timed)
    target.write_text(write_vtt(cues), encoding="utf-8")
    return target


def _draw(slide: Slide, second: int, target: Path) -> None:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", SIZE, slide.colour)
    pen = ImageDraw.Draw(image)
    pen.text((320, 150), slide.title, font_size=48, anchor="mm")
    pen.text((320, 210), slide.words, font_size=22, anchor="mm")
    pen.text((16, 14), "SIMULATED DEMO", font_size=16)
    pen.text((624, 14), f"{second // 60}:{second % 60:02}", font_size=16, anchor="ra")
    image.save(target, compress_level=1)
