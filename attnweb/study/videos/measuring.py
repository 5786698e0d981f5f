"""Measures a video's picture and sound, in one pass over its file. No Django here."""

import logging
import math
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.audience.content import picture
from analysis.audience.content.measured import SOUND_RATE_HZ, Measured
from analysis.errors import InputError
from attnweb.study.videos import ffmpeg
from attnweb.study.videos.process import input_from, started

FRAME_SHAPE = (3, picture.HEIGHT, picture.WIDTH)
REPORT_EVERY_S = 30  # of video
NO_SOUND_DB = -120
# The high-pass takes out hum and rumble. A late start or a gap is filled with silence.
SOUND = (
    "aresample=16000:async=1:first_pts=0,highpass=120,"
    f"asetnsamples={16000 // SOUND_RATE_HZ},"
    "astats=metadata=1:reset=1:measure_perchannel=none:measure_overall=RMS_level,"
    "ametadata=print:file=sound.txt"
)
# FFmpeg's scene score is from 0 to 1. It is set low, since a new slide changes few pixels.
LEAST_CHANGE = 0.02
SHORTEST_SCENE_S = 3


def measure(
    path: Path,
    *,
    name: str,
    duration_s: float,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Measured:
    """Up to `duration_s`, or to the end of the file if that comes first."""
    info = ffmpeg.probe(path, name=name)
    end_s, has_sound = min(duration_s or math.inf, info.duration_s), bool(info.audio_codec)
    arguments = _arguments(path, end_s, has_sound)
    with tempfile.TemporaryDirectory(prefix="attnweb-") as scratch, tempfile.TemporaryFile() as log:
        folder = Path(scratch)
        with started(arguments, limit_s=120 + 2 * end_s, log=log, folder=folder) as process:
            assert process.stdout
            changes = picture.picture_changes(_frames(process.stdout, end_s, on_progress))
            ok = process.wait() == 0
        if not (ok and len(changes[0])):
            log.seek(max(0, log.seek(0, 2) - 500))
            logging.getLogger(__name__).warning("FFmpeg failed: %r", log.read())
            raise InputError(f"The picture and sound of {name} could not be measured.")
        level_db = _level_db(folder / "sound.txt", end_s) if has_sound else np.empty(0)
        return Measured(*changes, level_db, _cuts_s(folder / "scenes.txt", end_s))


def _arguments(path: Path, end_s: float, has_sound: bool) -> list[str]:
    pacing = [f"fps={picture.RATE_HZ}:start_time=0", f"scale={picture.WIDTH}:{picture.HEIGHT}"]
    scenes = "select='gte(scene,0)',metadata=print:file=scenes.txt:key=lavfi.scene_score"
    filters = [*ffmpeg.with_last_picture_held(pacing, end_s), "format=rgb24", scenes]
    sound = ["-map", "0:a:0", "-af", SOUND, "-t", str(end_s), "-f", "null", "-"]
    return [
        # A recorded window may be resized, which would otherwise start the filters' clock again.
        *["-reinit_filter:v", "0", *input_from(path)],
        *["-map", "0:V:0", "-vf", ",".join(filters), "-pix_fmt", "yuv444p", "-f", "rawvideo", "-"],
        *(sound if has_sound else []),
    ]


def _frames(pipe: IO[bytes], end_s: float, on_progress: Callable[[float], None]) -> Iterator[Ints]:
    size, n_frames = math.prod(FRAME_SHAPE), 0
    while len(data := pipe.read(size)) == size:
        yield np.frombuffer(data, dtype=np.uint8).reshape(FRAME_SHAPE)
        n_frames += 1
        if n_frames % (REPORT_EVERY_S * picture.RATE_HZ) == 0:
            on_progress(min(1, n_frames / picture.RATE_HZ / end_s))


def _level_db(printed: Path, end_s: float) -> Floats:
    """A track that ends early is silent from there on."""
    level_db = np.full(round(end_s * SOUND_RATE_HZ), NO_SOUND_DB, dtype=np.float32)
    found = np.array(re.findall(r"RMS_level=(\S+)", printed.read_text()), dtype=float)
    level_db[: len(found)] = np.fmax(found[: len(level_db)].round(1), NO_SOUND_DB)
    return level_db


def _cuts_s(printed: Path, end_s: float) -> Floats:
    """The times at which the picture changes far more than it does just before and after."""
    found = re.findall(r"pts_time:([\d.]+)\s+lavfi.scene_score=([\d.]+)", printed.read_text())
    scored = np.array(found, dtype=float).reshape(-1, 2)
    times_s, scores = scored[scored[:, 1] > LEAST_CHANGE].T
    cuts_s = [0.0]
    for time_s, score in zip(times_s.tolist(), scores, strict=True):
        near = np.sort(scores[abs(times_s - time_s) < SHORTEST_SCENE_S / 2])
        # A cut may have one echo, but a moving camera has many.
        stands_out = score == near[-1] and (len(near) < 3 or score > 2 * near[-3])
        if stands_out and cuts_s[-1] + SHORTEST_SCENE_S <= time_s <= end_s - 1:
            cuts_s.append(time_s)
    return np.array(cuts_s[1:])
