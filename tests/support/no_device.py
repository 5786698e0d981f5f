"""Study folders of simulated viewers who wear nothing."""

import json
from dataclasses import astuple

import numpy as np

from analysis.folder import extras
from analysis.methods.presets import DEFAULT
from analysis.recordings.actions import LOST
from analysis.recordings.simulated_viewers import Planted, simulate_conduct
from analysis.recordings.timeline import Span
from tests.support import files

DURATION_S = 240
SKIPPING, WANDERING = Span(60, 90), Span(130, 180)
PLANTED = Planted(SKIPPING, WANDERING, lost=Span(55, 60), share=0.4, wandering_chance=0.9)
COMMENT = "As the only nurse here, <b>what</b>?"


def viewers(planted=PLANTED, n_viewers=30, seed=0, duration_s=DURATION_S):
    rng = np.random.default_rng(seed)
    return [simulate_conduct(duration_s, planted, rng) for _ in range(n_viewers)]


def write_study(folder, videos=None, *, with_video=False, duration_s=DURATION_S):
    """`videos` gives each video's viewers, who become v00, v01, ... in the teams a and b."""
    folder.mkdir()
    file = files.write_video(folder / "lesson.mp4", duration_s).name if with_video else ""
    videos = videos or {files.VIDEO: viewers()}
    rows, logs = ["participant,recording,video,team"], []
    for name, audience in videos.items():
        for number, (plays, actions) in enumerate(audience):
            rows.append(f"v{number:02},,{name},{'ab'[number % 2]}")
            said = [(a.video_s, a.kind, COMMENT * (a.kind == LOST)) for a in actions]
            log = {"plays": [astuple(play) for play in plays], "actions": said}
            rest = {"ratings": [], "inclusion": "automatic", "expects_recording": False}
            logs.append({"participant": f"v{number:02}", "video": name} | log | rest)
    lines = "".join(f"{name},{file},{duration_s}\n" for name in videos)
    (folder / "videos.csv").write_text(f"video,file,duration_s\n{lines}")
    (folder / "sessions.csv").write_text("\n".join(rows))
    settings = {"format": 1, "method": DEFAULT.to_dict(), "channels": [], "model": None}
    content = settings | {"sessions": {}, extras.UNRECORDED: logs}
    (folder / extras.FILE).write_text(json.dumps(content))
    return folder


def write_retention(path, drop_at=None):
    """As YouTube Studio writes it: a quick fall, a slow one, and an end screen."""
    places = np.arange(100)
    shares = 80 + 22 * np.exp(-places / 1.5) - 0.3 * places - 20 * (places > 97)
    shares += np.random.default_rng(0).normal(0, 0.25, 100) - 10 * (places > (drop_at or 100))
    rows = "".join(f"{place},{share:.2f}\n" for place, share in zip(places, shares, strict=True))
    path.write_text(f"Video position (%),Absolute audience retention (%)\n{rows}")
    return path
