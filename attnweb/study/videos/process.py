"""FFmpeg, under a time limit and able to open only the file that it is given. No Django here."""

import re
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

# Playlists (HLS, concat, DASH) name other files and addresses, so they are not on this list.
CONTAINERS = "mov,matroska,avi,mpegts,mpeg,flv,ogg,asf,mxf"
PROBE_LIMIT_S = 300


@dataclass(frozen=True)
class Outcome:
    ok: bool
    log: str
    reached_s: float


def input_from(path: Path) -> list[str]:
    guards = ["-protocol_whitelist", "file", "-format_whitelist", CONTAINERS]
    # By default, a slide that stands for 10 s in a transport stream is taken for a broken clock.
    return [*guards, "-dts_delta_threshold", "600", "-i", f"file:{path.resolve()}"]


@contextmanager
def started(
    arguments: Sequence[str], *, limit_s: float, log: IO[bytes], folder: Path | None = None
) -> Iterator["subprocess.Popen[bytes]"]:
    """FFmpeg with its output in a pipe. It is stopped at the limit, and when the block is left."""
    from imageio_ffmpeg import get_ffmpeg_exe

    command = [get_ffmpeg_exe(), "-hide_banner", "-nostdin", "-nostats", "-y", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, cwd=folder) as process:
        timer = threading.Timer(limit_s, process.kill)
        timer.start()
        try:
            yield process
        finally:
            timer.cancel()
            process.kill()


def run(
    arguments: Sequence[str], *, limit_s: float, on_time: Callable[[float], None] | None = None
) -> Outcome:
    """Runs FFmpeg, telling `on_time` how many seconds of video it has written."""
    reached_s = 0.0
    with tempfile.TemporaryFile() as log:
        with started(["-progress", "pipe:1", *arguments], limit_s=limit_s, log=log) as process:
            for line in process.stdout or ():
                if found := re.match(rb"out_time_us=(\d+)", line):
                    reached_s = int(found[1]) / 1e6
                    if on_time:
                        on_time(reached_s)
            ok = process.wait() == 0
        log.seek(0)
        return Outcome(ok, log.read(1 << 22).decode(errors="replace"), reached_s)
