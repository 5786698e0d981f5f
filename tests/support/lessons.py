"""Generated lessons, edits of them, and where each scene truly went."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy.ndimage import gaussian_filter

from analysis.audience.captions import Cue
from tests.support.films import ffmpeg

WIDTH, HEIGHT, RATE = 320, 180, 10
STYLES = ("slides", "presenter", "footage")
EDITS = ("shortened", "removed", "inserted", "moved", "remade")
COMMON = ["the", "of", "and", "to", "in", "you", "is", "this", "we", "a"]


@dataclass(frozen=True)
class Scene:
    """`look` and `script` seed its pictures and its words. Only `seconds` of it are shown."""

    name: str
    style: str
    look: int
    script: int
    seconds: float
    from_s: float = 0


def scene(name, style, rng, seconds=None):
    style = rng.choice(STYLES) if style == "mixed" else style
    seconds = seconds or round(rng.uniform(10, 25), 1)
    return Scene(name, style, *rng.integers(1 << 30, size=2).tolist(), seconds)


def lesson(style, rng, n_scenes=6):
    return [scene(f"Scene {number + 1}", style, rng) for number in range(n_scenes)]


def edited(scenes, edit, rng):
    scenes, place = list(scenes), int(rng.integers(len(scenes)))
    old = scenes[place]
    if edit == "shortened":
        seconds = round(old.seconds * rng.uniform(0.35, 0.6), 1)
        from_s = round(rng.uniform(0, old.seconds - seconds), 1)
        scenes[place] = replace(old, seconds=seconds, from_s=old.from_s + from_s)
    elif edit == "removed":
        del scenes[place]
    elif edit == "inserted":
        scenes.insert(place, scene("", old.style, rng))
    elif edit == "moved":
        scenes.insert((place + 3) % len(scenes), scenes.pop(place))
    elif edit == "remade":
        scenes[place] = replace(old, look=old.look + 1)
    return scenes


def spans(scenes):
    ends_s = np.cumsum([each.seconds for each in scenes]).tolist()
    return {e.name: (end_s - e.seconds, end_s) for e, end_s in zip(scenes, ends_s, strict=True)}


def cues(scenes):
    found, clock_s = [], 0.0
    for each in scenes:
        for start_s in range(0, int(each.from_s + each.seconds) - 2, 3):
            if (at_s := start_s - each.from_s) >= 0:
                text = _words(np.random.default_rng([each.script, start_s]), 7)
                found.append(Cue(clock_s + at_s, clock_s + at_s + 2.8, text))
        clock_s += each.seconds
    return found


def film(path, scenes, *coding):
    """Every lesson has the same slide template, and the same presenter in the same room."""
    frames = [
        _frame(each.style, each.look, each.from_s + number / RATE)
        for each in scenes
        for number in range(round(each.seconds * RATE))
    ]
    raw = ["-f", "rawvideo", "-pix_fmt", "gray", "-s", f"{WIDTH}x{HEIGHT}", "-framerate", RATE]
    h264 = ["-c:v", "libx264", "-preset", "ultrafast", "-pix_fmt", "yuv420p"]
    ffmpeg(*raw, "-i", "-", *h264, *coding, path, data=np.array(frames).tobytes())
    return path


def _words(rng, n):
    rare = ["".join(rng.choice(list("aeioubcdklmnprst"), rng.integers(3, 9))) for _ in range(n)]
    return " ".join(rng.choice(COMMON) if rng.random() < 0.45 else word for word in rare)


def _frame(style, look, time_s):
    if style == "slides":
        return _slide(look)
    if style == "footage":
        left = round(14 * time_s)
        return _texture(look)[:, left : left + WIDTH]
    x, y, arm = _gestures(look)[:, round(time_s * RATE)]
    picture = Image.fromarray(_texture(0)[:, :WIDTH])
    draw = ImageDraw.Draw(picture)
    draw.ellipse((105 + x / 2, 100, 215 + x / 2, 260), fill=40)
    draw.ellipse((135 + x, 40 + y, 185 + x, 105 + y), fill=215)
    draw.ellipse((205 + arm, 135 + 2 * arm, 223 + arm, 153 + 2 * arm), fill=215)
    return np.asarray(picture)


@lru_cache(16)
def _slide(look):
    rng, picture = np.random.default_rng(look), Image.new("L", (WIDTH, HEIGHT), 245)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, WIDTH, 34), fill=60)
    draw.ellipse((285, 148, 310, 173), fill=90)
    draw.text((14, 7), _words(rng, 3).title(), fill=250, font=ImageFont.load_default(17))
    for line in range(rng.integers(3, 6)):
        text = f"- {_words(rng, rng.integers(4, 8))}"
        draw.text((20, 48 + 22 * line), text, fill=30, font=ImageFont.load_default(12))
    return np.asarray(picture)


@lru_cache(16)
def _texture(look):
    noise = gaussian_filter(np.random.default_rng(look).normal(size=(HEIGHT, 4 * WIDTH)), 9)
    return np.clip(128 + 40 * noise / noise.std(), 0, 255).astype(np.uint8)


@lru_cache(16)
def _gestures(look):
    noise = gaussian_filter(np.random.default_rng(look).normal(size=(3, 70 * RATE)), (0, 6))
    return 5 * noise / noise.std()
