"""Still frames and scene cuts from a video file. No Django here."""

import logging
import math
import tempfile
from collections.abc import Iterable
from pathlib import Path

from analysis.errors import InputError
from attnweb.study.videos import ffmpeg
from attnweb.study.videos.header import Header, read_header
from attnweb.study.videos.measuring import measure
from attnweb.study.videos.tones import tone_mapping

FRAME_LIMIT_S = 30
SMALL = "scale=iw*sar:ih,scale=480:360:force_original_aspect_ratio=decrease:force_divisible_by=2"
AS_JPEG = "scale=out_color_matrix=bt601:out_range=pc"  # which is what every viewer assumes
ROUNDING_S = 0.001
# A seek can land after its target, if frames are reordered or the file has no index.
STEPS_BACK_S = (0, 15, 120, 1000)


def cut_frames(path: Path, seconds: Iterable[int]) -> dict[int, bytes]:
    """A small JPEG of what is on the screen at each of the seconds that the file has."""
    if not (wanted := list(seconds)):
        return {}
    try:
        header = read_header(path, path.name)
        looks = [SMALL, *tone_mapping(header, path.name), AS_JPEG]
        # Probing reads the whole file, so it is left for the seconds that the header leaves open.
        inside = header.starts_at_zero and max(wanted) < (header.stated_s or 0)
        end_s = math.inf if inside else ffmpeg.length_s(path)
    except InputError as error:
        logging.getLogger(__name__).warning("No pictures were cut. %s", error)
        return {}
    frames = {second: _cut(path, header, second, looks) for second in wanted if second < end_s}
    return {second: jpeg for second, jpeg in frames.items() if jpeg}


def _cut(path: Path, header: Header, second: int, looks: list[str]) -> bytes | None:
    """The last picture that starts no later than `second`, which may be minutes older."""
    time_s = max(header.zero_s + second, header.first_picture_s) + ROUNDING_S
    # With that time as 0, `fps` gives what stands at each whole second, and the last is kept.
    pacing = ["settb=AVTB", f"setpts=PTS-({time_s:.6f})/TB", "fps=1:round=up"]
    filters = ",".join([*ffmpeg.with_last_picture_held(pacing, 0.5), *looks])
    picture = ["-map", "0:V:0", "-vf", filters, "-fps_mode", "passthrough", "-q:v", "5"]
    # An MPEG file times only some of its pictures, so those just after a seek are guesses.
    steps_s = STEPS_BACK_S[1:] if header.container == "mpeg" else STEPS_BACK_S
    with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
        target = Path(folder) / "frame.jpg"
        for back_s in (*(each for each in steps_s if each < second), second):
            seek = ["-noaccurate_seek", "-ss", str(second - back_s)] if back_s < second else []
            source = ["-copyts", *seek, *ffmpeg.input_from(path)]
            arguments = [*source, *picture, "-update", "1", f"file:{target}"]
            if ffmpeg.run(arguments, limit_s=FRAME_LIMIT_S).ok and target.exists():
                return target.read_bytes()
    return None


def find_cuts_s(path: Path, *, name: str, duration_s: float) -> list[float]:
    """The times at which the picture changes far more than it does just before and after."""
    return [float(each) for each in measure(path, name=name, duration_s=duration_s).cuts_s]
