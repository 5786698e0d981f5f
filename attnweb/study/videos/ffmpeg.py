"""FFmpeg, under a time limit and able to open only the file that it is given. No Django here."""

import re
import subprocess
import tempfile
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from analysis.errors import InputError

# Playlists (HLS, concat, DASH) name other files and addresses, so they are not on this list.
CONTAINERS = "mov,matroska,avi,mpegts,mpeg,flv,ogg,asf,mxf"
PROBE_LIMIT_S = 300
EVEN_SIZE_UP_TO_1080P = "scale=-2:'trunc(min(1080,ih)/2)*2'"


@dataclass(frozen=True)
class VideoInfo:
    """`content_type` is set when browsers can play and seek the file as it is."""

    duration_s: float
    video_codec: str
    pixel_format: str
    audio_codec: str
    frame_rate_hz: float
    content_type: str

    @property
    def plain_h264(self) -> bool:
        return self.video_codec == "h264" and self.pixel_format in ("yuv420p", "yuvj420p")


@dataclass(frozen=True)
class Outcome:
    ok: bool
    log: str
    reached_s: float


def input_from(path: Path) -> list[str]:
    guards = ["-protocol_whitelist", "file", "-format_whitelist", CONTAINERS]
    return [*guards, "-i", f"file:{path.resolve()}"]


def run(
    arguments: Sequence[str], *, limit_s: float, on_time: Callable[[float], None] | None = None
) -> Outcome:
    """Runs FFmpeg, telling `on_time` how many seconds of video it has written."""
    from imageio_ffmpeg import get_ffmpeg_exe

    options = ["-hide_banner", "-nostdin", "-nostats", "-y", "-progress", "pipe:1"]
    command, reached_s = [get_ffmpeg_exe(), *options, *arguments], 0.0
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True) as process,
    ):
        timer = threading.Timer(limit_s, process.kill)
        timer.start()
        try:
            for line in process.stdout or ():
                if found := re.match(r"out_time_us=(\d+)", line):
                    reached_s = int(found[1]) / 1e6
                    if on_time:
                        on_time(reached_s)
            process.wait()
        finally:
            timer.cancel()
            process.kill()
        log.seek(0)
        return Outcome(
            process.returncode == 0, log.read(1 << 22).decode(errors="replace"), reached_s
        )


def probe(path: Path, *, name: str = "") -> VideoInfo:
    """Reads every packet without decoding it, since a header can promise more than is there."""
    name = name or path.name
    copy = ["-map", "0:V:0", "-map", "0:a:0?", "-c", "copy", "-f", "null", "-"]
    outcome = run([*input_from(path), *copy], limit_s=PROBE_LIMIT_S)
    header = outcome.log.partition("\nOutput #0")[0]
    picture = re.search(
        r"^  Stream #0:\S+ Video: (\w+)[^,]*, (\w+)(?!.*attached pic)(.*)", header, re.M
    )
    if not (outcome.ok and picture):
        raise InputError(f"{name} is not a video that can be read: {_cause(outcome.log)}")
    stated_s = _stated_duration_s(header)
    if stated_s and outcome.reached_s < 0.9 * stated_s - 2:
        raise InputError(
            f"{name} is cut short: it should last {stated_s:.0f} s but ends after "
            f"{outcome.reached_s:.0f} s. Copy or export it again."
        )
    duration_s = stated_s or outcome.reached_s
    if duration_s < 1:
        raise InputError(f"{name} lasts less than a second.")
    sound = re.search(r"^  Stream #0:\S+ Audio: (\w+)", header, re.M)
    audio_codec = sound[1] if sound else ""
    rate = re.search(r"([\d.]+) (?:fps|tbr)", picture[3])
    content_type = _browser_type(path, picture[1], picture[2], audio_codec) if stated_s else ""
    frame_rate_hz = float(rate[1]) if rate else 25.0
    return VideoInfo(duration_s, picture[1], picture[2], audio_codec, frame_rate_hz, content_type)


def convert(
    source: Path, target: Path, *, name: str, on_progress: Callable[[float], None] | None = None
) -> None:
    """Writes H.264 and AAC in MP4. Pictures that are H.264 already are copied unchanged."""
    info = probe(source, name=name)
    encode = ["libx264", "-preset", "veryfast", "-pix_fmt", "yuv420p", "-vf", EVEN_SIZE_UP_TO_1080P]
    outcome = run(
        [
            *input_from(source),
            *["-map", "0:V:0", "-map", "0:a:0?", "-map_metadata", "-1"],
            *["-c:v", *(["copy"] if info.plain_h264 else encode), "-c:a", "aac", "-ac", "2"],
            *["-movflags", "+faststart", "-f", "mp4", f"file:{target}"],
        ],
        limit_s=120 + 10 * info.duration_s,
        on_time=lambda time_s: (
            on_progress(min(1, time_s / info.duration_s)) if on_progress else None
        ),
    )
    if not outcome.ok:
        raise InputError(f"{name} could not be converted. Export it as MP4 with H.264 and AAC.")


def _stated_duration_s(header: str) -> float | None:
    found = re.search(r"^  Duration: (\d+):(\d+):([\d.]+)", header, re.M)
    return int(found[1]) * 3600 + int(found[2]) * 60 + float(found[3]) if found else None


def _cause(log: str) -> str:
    if "moov atom not found" in log:
        return "its index is missing, so it was probably cut short. Copy or export it again."
    if re.search(r"^  Stream #0:\S+ Audio:", log, re.M) and " Video: " not in log:
        return "it holds sound but no pictures."
    return "use MP4, MOV, MKV, WebM, AVI, WMV, MPEG or FLV."


def _browser_type(path: Path, video_codec: str, pixel_format: str, audio_codec: str) -> str:
    with path.open("rb") as file:
        head = file.read(64)
    if pixel_format not in ("yuv420p", "yuvj420p"):
        return ""
    is_mp4 = head[4:8] == b"ftyp" and head[8:12] != b"qt  "
    if is_mp4 and video_codec == "h264" and audio_codec in ("", "aac", "mp3"):
        return "video/mp4"
    if b"webm" in head and video_codec in ("vp8", "vp9") and audio_codec in ("", "opus", "vorbis"):
        return "video/webm"
    return ""
