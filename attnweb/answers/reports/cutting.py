"""Copies one stretch of a video into a small file of its own. No Django here."""

import math
from pathlib import Path

from attnweb.study.videos import ffmpeg

UP_TO_720P = (
    "scale='min(iw,if(gt(iw,ih),1280,720))':'min(ih,if(gt(iw,ih),720,1280))'"
    ":force_original_aspect_ratio=decrease:force_divisible_by=2"
)
FASTEST_HZ = 30
# A reader is waiting, so speed counts for more than size.
QUICK = ("-preset", "superfast", "-crf", "26", "-maxrate", "2M", "-bufsize", "4M")
# A seek can land just after its target, if frames are reordered.
STEP_BACK_S = 2


def cut_clip(source: Path, target: Path, *, start_s: int, end_s: int, rate_hz: float) -> bool:
    """Whether it worked. It is coded anew, since a copy would start at an earlier key frame."""
    length_s = end_s - start_s
    pace = f"fps={rate_hz / math.ceil(rate_hz / FASTEST_HZ):.9f}:start_time=0"
    # A screen recording's slide may have been stored minutes earlier, so no picture is skipped.
    seek = ["-noaccurate_seek", "-ss", str(start_s - STEP_BACK_S)] if start_s > STEP_BACK_S else []
    pictures = ffmpeg.with_last_picture_held([f"setpts=PTS-{start_s}/TB", pace], length_s)
    sound = [f"atrim={start_s}:{end_s}", f"asetpts=PTS-{start_s}/TB", "aresample=first_pts=0"]
    arguments = [
        *["-copyts", *seek, *ffmpeg.input_from(source), "-map", "0:V:0", "-map", "0:a:0?"],
        *["-vf", ",".join([*pictures, UP_TO_720P]), "-af", ",".join(sound)],
        *["-c:v", "libx264", *QUICK, "-pix_fmt", "yuv420p", "-c:a", "aac", "-ac", "2"],
        *["-map_metadata", "-1", "-map_chapters", "-1", "-movflags", "+faststart"],
        *["-f", "mp4", f"file:{target}"],
    ]
    return ffmpeg.run(arguments, limit_s=60 + 2 * length_s).ok
