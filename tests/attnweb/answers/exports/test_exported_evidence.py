"""Exports of sessions without a recording, of heart data, and of retention."""

import gzip
import json
from datetime import UTC, datetime

import numpy as np
import pytest

from analysis.recordings.listed import listed_times_s
from attnweb.collect.imports.services import import_folder
from attnweb.study.studies.services import participant_for
from attnweb.study.videos.retention import retention_of, set_retention
from attnweb.study.viewings import intake, services
from attnweb.study.viewings.loading import load_viewing
from tests.attnweb.answers.exports.test_exports import bids_report, unpacked
from tests.support import files
from tests.support.jobs import drain

pytestmark = pytest.mark.slow

BEATS_S = np.round(np.cumsum(0.8 + 0.05 * np.sin(np.arange(60))), 3)
SAID = [[4.0, "lost", "=Why\tthis?"], [9.0, "elsewhere", ""]]
NO_SENSOR = {"expects_recording": False}
SESSIONS = {
    "skipper": NO_SENSOR | {"plays": [[7.0, 0.0, 10.0], [18.0, 25.0, 30.0]], "actions": SAID},
    "-idle": NO_SENSOR | {"plays": [], "actions": []},
    "quizzed": NO_SENSOR | {"inclusion": "exclude"},
    "awaited": {
        "plays": [[50.0, 0.0, 30.0]],
        "clock_origin": datetime(2025, 3, 1, 9, tzinfo=UTC),
        "low_spans": [[0.0, 20.0]],
    },
    "strap": {"plays": [[2.0, 0.0, 30.0]], "actions": SAID},
    "headset": {"plays": [[40.0, 0.0, 30.0]], "actions": SAID},
    "unplayed": {"plays": [], "actions": []},
}
FIELDS = ("plays", "actions", "expects_recording", "inclusion", "clock_origin", "low_spans")


@pytest.fixture
def mixed(study, video, tmp_path):
    made = {
        code: services.create_session(participant=participant_for(study, code), video=video, **each)
        for code, each in SESSIONS.items()
    }
    events = sorted([(t, "beat") for t in BEATS_S] + [(t, "blink") for t in range(1, 45, 4)])
    (tmp_path / "heart.csv").write_text("time_s,event\n" + "".join(f"{t},{e}\n" for t, e in events))
    intake.add_recordings(made["strap"], files=[tmp_path / "heart.csv"])
    for seed, code in enumerate(["headset", "unplayed"]):
        recording = files.write_recording(tmp_path / f"{code}.edf", seed)
        intake.add_recordings(made[code], files=[recording])
    (tmp_path / "studio").mkdir()
    (tmp_path / "studio" / "All.csv").write_text("position (%),share (%)\n0,100\n100,40\n")
    set_retention(video=video, files=[files.zipped(tmp_path / "studio")])
    drain()
    return video


def described(video):
    return [
        [each.recordings.count(), each.lanes, *(getattr(each, name) for name in FIELDS)]
        for each in video.sessions.all()
    ]


def test_every_session_and_the_retention_come_back(mixed, owner, tmp_path):
    loaded = import_folder(unpacked(owner, mixed.study, "export", tmp_path / "out"), owner=owner)
    drain()

    video = loaded.study.videos.get()
    assert loaded.problems == []
    assert described(video) == described(mixed)
    assert retention_of(video).shares.tolist() == [1, 0.4]
    strap = load_viewing(video.sessions.get(participant__code="strap")).recording
    np.testing.assert_allclose(listed_times_s(strap.of_kind("beats")[0]), BEATS_S, atol=1e-4)


def test_the_log_of_a_recording_that_cannot_be_placed_is_not_lost(study, video, owner, tmp_path):
    session = services.create_session(
        participant=participant_for(study, "p1"), video=video, plays=[[900, 0, 30]], actions=SAID
    )
    intake.add_recordings(session, files=[files.write_recording(tmp_path / "short.edf", 1)])
    drain()

    loaded = import_folder(unpacked(owner, study, "export", tmp_path / "out"), owner=owner)

    back = loaded.study.videos.get().sessions.get()
    assert (back.plays, back.actions) == ([[900, 0, 30]], SAID)
    assert "say where the video starts" in loaded.problems[0]


def test_bids_holds_what_viewers_did_and_said(mixed, owner, tmp_path):
    folder = unpacked(owner, mixed.study, "bids", tmp_path / "out")

    report = bids_report(folder, tmp_path)

    assert [each for each in report["issues"]["issues"] if each["severity"] == "error"] == []
    assert len(report["summary"]["subjects"]) == 5
    events = (folder / "sub-skipper/beh/sub-skipper_task-Lesson_events.tsv").read_text()
    assert "11.0\t5.0\tvideo\t25.0" in events
    for code in ("skipper", "strap", "headset"):
        said = (folder / f"sub-{code}/beh/sub-{code}_task-Lesson_beh.tsv").read_text()
        assert "4.0\tlost\t'=Why this?" in said
    counts = {}
    for table in (folder / "sub-strap/beh").glob("*_physio.tsv.gz"):
        names = json.loads(table.with_suffix("").with_suffix(".json").read_text())["Columns"]
        values = np.genfromtxt(gzip.decompress(table.read_bytes()).splitlines(), ndmin=2)
        counts |= dict(zip(names, (values >= 1).sum(axis=0), strict=True))
    assert counts == {"Beats": 60, "Blinks": 11}
