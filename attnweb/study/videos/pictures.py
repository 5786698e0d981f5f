"""Still frames and scene cuts from a video file. No Django here."""

import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from analysis.errors import InputError
from attnweb.study.videos import ffmpeg

FRAME_LIMIT_S = 30
SMALL = "scale=iw*sar:ih,scale=480:360:force_original_aspect_ratio=decrease:force_divisible_by=2"
# FFmpeg's scene score is from 0 to 1. It is set low, since a new slide changes few pixels.
LEAST_CHANGE = 0.02
SHORTEST_SCENE_S = 3


def cut_frames(path: Path, seconds: Iterable[int]) -> dict[int, bytes]:
    """A small JPEG from each of the seconds that the file has."""
    frames = {}
    with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
        for second in seconds:
            target = Path(folder) / f"{second}.jpg"
            picture = ["-map", "0:V:0", "-frames:v", "1", "-vf", SMALL, "-q:v", "5", "-update", "1"]
            arguments = ["-ss", str(second), *ffmpeg.input_from(path), *picture, f"file:{target}"]
            if ffmpeg.run(arguments, limit_s=FRAME_LIMIT_S).ok and target.exists():
                frames[second] = target.read_bytes()
    return frames


def find_cuts_s(path: Path, *, name: str, duration_s: float) -> list[float]:
    """The times at which the picture changes far more than it does just before and after."""
    changes = f"fps=5,scale=160:90,format=rgb24,select='gt(scene,{LEAST_CHANGE})',metadata=print"
    arguments = [*ffmpeg.input_from(path), "-map", "0:V:0", "-vf", changes, "-f", "null", "-"]
    outcome = ffmpeg.run(arguments, limit_s=120 + 2 * duration_s)
    if not outcome.ok:
        raise InputError(f"{name} could not be searched for scene cuts. Draw the segments instead.")
    found = re.findall(r"pts_time:([\d.]+)\s+\[.*scene_score=([\d.]+)", outcome.log)
    times_s, scores = np.array(found, dtype=float).reshape(-1, 2).T
    cuts_s = [0.0]
    for time_s, score in zip(times_s.tolist(), scores, strict=True):
        near = np.sort(scores[abs(times_s - time_s) < SHORTEST_SCENE_S / 2])
        # A cut may have one echo, but a moving camera has many.
        stands_out = score == near[-1] and (len(near) < 3 or score > 2 * near[-3])
        if stands_out and cuts_s[-1] + SHORTEST_SCENE_S <= time_s <= duration_s - 1:
            cuts_s.append(time_s)
    return cuts_s[1:]
