"""Small generated recordings, videos and study folders. All signals here are simulated."""

import shutil

import numpy as np

from analysis.recordings.simulation import simulate_eeg
from attnweb.demo import folder as demo
from attnweb.study.videos import ffmpeg

VIDEO = "Lesson"
VIDEO_S = 30
# Attention is high in the middle third of the video and low around it.
PLANTED = np.repeat([0.0, 1.0, 0.0], 10)
TIMES = {
    "video_start_s": 40,
    "low_start_s": 0,
    "low_end_s": 20,
    "high_start_s": 20,
    "high_end_s": 40,
}


def viewer_uv(seed, planted=PLANTED):
    """Calibration as in `TIMES`, then the video."""
    engagement = np.concatenate([np.repeat([0.0, 1.0], 20), planted])
    return simulate_eeg(engagement, rate_hz=demo.RATE_HZ, seed=seed)


def write_recording(path, seed=1, planted=PLANTED):
    demo.write_edf(path, viewer_uv(seed, planted))
    return path


def write_video(path, seconds=VIDEO_S, codec="libx264"):
    source = ["-f", "lavfi", "-i", f"testsrc2=size=160x90:rate=5:duration={seconds}"]
    outcome = ffmpeg.run([*source, "-c:v", codec, "-pix_fmt", "yuv420p", str(path)], limit_s=60)
    assert outcome.ok, outcome.log
    return path


def write_study(folder, n_viewers=4, *, with_video=False, planted=PLANTED):
    """Participants p1, p2, ... in the groups odd and even."""
    folder.mkdir(exist_ok=True)
    file = write_video(folder / "lesson.mp4", len(planted)).name if with_video else ""
    (folder / "videos.csv").write_text(f"video,file,duration_s\n{VIDEO},{file},{len(planted)}\n")
    rows = [["participant", "recording", "video", *TIMES, "group"]]
    for number in range(1, n_viewers + 1):
        name = write_recording(folder / f"p{number}.edf", number, planted).name
        rows.append([f"p{number}", name, VIDEO, *TIMES.values(), "odd" if number % 2 else "even"])
    (folder / "sessions.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return folder


def zipped(folder):
    shutil.make_archive(str(folder), "zip", folder.parent, folder.name)
    return folder.with_name(f"{folder.name}.zip")
