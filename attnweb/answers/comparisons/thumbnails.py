"""A video as a strip of tiny pictures, by which two cuts are aligned. No Django here."""

import math
import tempfile
from pathlib import Path

import numpy as np

from analysis.audience.cuts.pictures import PER_STEP, SIZE, Pictures
from analysis.errors import InputError
from attnweb.study.videos import ffmpeg


def thumbnails(path: Path, *, name: str, duration_s: float, step_s: int) -> Pictures:
    """`PER_STEP` pictures for each step that has begun by `duration_s`."""
    n_steps, (width, height) = math.ceil(duration_s / step_s), SIZE
    pacing = [f"fps={PER_STEP}/{step_s}:start_time=0", f"scale={width}:{height}:flags=area"]
    filters = ",".join(ffmpeg.with_last_picture_held(pacing, n_steps * step_s))
    with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
        target = Path(folder) / "pictures"
        raw = ["-map", "0:V:0", "-vf", filters, "-pix_fmt", "yuvj420p", "-f", "rawvideo"]
        arguments = [*ffmpeg.input_from(path), *raw, f"file:{target}"]
        if not (ffmpeg.run(arguments, limit_s=120 + 2 * duration_s).ok and target.stat().st_size):
            raise InputError(f"The pictures of {name} could not be read.")
        frames = np.fromfile(target, dtype=np.uint8).reshape(-1, height * width * 3 // 2)
    frames = frames[np.minimum(np.arange(n_steps * PER_STEP), len(frames) - 1)]
    greys = frames[:, : height * width].reshape(-1, height, width)
    hues = frames[:, height * width :].reshape(-1, 2, height // 2, width // 2)
    middles = [greys[:, height // 2, width // 2], hues[:, :, height // 4, width // 4]]
    return Pictures(greys, np.column_stack(middles))
