import io
import json
import os
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import edfio
import mne
import numpy as np
import pytest

from attnweb.answers.exports import content
from attnweb.cli import main
from attnweb.collect.imports.services import import_folder
from attnweb.demo.folder import RATE_HZ
from attnweb.study.studies.services import update_participant, update_study
from attnweb.study.studies.settings import settings_of
from attnweb.study.videos import services as videos
from attnweb.study.videos.models import Segment
from attnweb.study.viewings import intake, services
from tests.support import files
from tests.support.jobs import drain

pytestmark = pytest.mark.slow


@pytest.fixture
def varied(scored, study, owner, tmp_path):
    """A study with all that the tables of a study folder cannot say."""
    videos.update_video(scored, files=[files.write_video(tmp_path / "lesson.mp4")])
    videos.save_segment(Segment(video=scored, start_s=10, end_s=20, name="=1+1", label="high"))
    p1, p2, p3, _ = scored.sessions.all()
    services.update_times(p1, plays=[[40.0, 0.0, 10.0], [55.0, 10.0, 25.0]])
    services.decide_inclusion(p2, user=owner, inclusion="exclude")
    update_participant(p3.participant, attributes={"sex": "not\tsaid", "video": "x"})
    skin = edfio.EdfSignal(np.linspace(2, 3, 280), 4, label="EDA", physical_dimension="uS")
    patient = edfio.Patient(name="Surname_Given", birthdate=date(1971, 2, 3))
    edfio.Edf([skin], patient=patient).write(tmp_path / "Surname.edf")
    intake.add_recordings(p3, files=[tmp_path / "Surname.edf"], video_start_s=38.5)
    intake.add_sessions(video=scored, files=[_skin(tmp_path)], code="p_4", video_start_s=1)
    intake.add_sessions(video=scored, files=[files.write_recording(tmp_path / "p9.edf", 9)])
    tuned = settings_of(study).method.changed({"window_s": 2}).to_dict()
    update_study(study, method_settings=tuned, channels="Fp1")
    drain()
    return study


def _skin(folder):
    skin = edfio.EdfSignal(np.linspace(4, 3, 280), 4, label="EDA", physical_dimension="uS")
    edfio.Edf([skin]).write(folder / "skin.edf")
    return folder / "skin.edf"


def unpacked(user, study, route, folder):
    response = user.api.get(f"/api/v1/studies/{study.pk}/{route}/")
    zipfile.ZipFile(io.BytesIO(response.getvalue())).extractall(folder)
    for path in folder.rglob("*.*"):
        assert b"Surname" not in path.read_bytes()
    return folder


def bids_report(folder, tmp_path):
    validator = Path(sys.executable).with_name("bids-validator-deno")
    offline = os.environ | {"DENO_NO_UPDATE_CHECK": "1", "DENO_DIR": str(tmp_path / "deno")}
    done = subprocess.run([validator, folder, "--json"], capture_output=True, env=offline)
    return json.loads(done.stdout)


def traces_csv(user, study):
    return user.api.get(f"/api/v1/videos/{study.videos.get().pk}/traces/?format=csv").text


def test_an_exported_folder_imports_to_the_same_curves(varied, owner, tmp_path):
    folder = unpacked(owner, varied, "export", tmp_path / "out")

    loaded = import_folder(folder, owner=owner)
    drain()

    assert traces_csv(owner, loaded.study) == traces_csv(owner, varied)
    assert {line.split(",")[1] for line in traces_csv(owner, varied).split()[1:]} == {
        "p1",
        "p3",
        "p4",
    }
    assert loaded.study.videos.get().status == "ready"
    assert "p9 watching Lesson is not placed" in (folder / "problems.txt").read_text()


def test_analyze_honours_an_exports_playback_logs_and_exclusions(varied, owner, tmp_path):
    update_study(varied, method_settings={})
    drain()
    folder = unpacked(owner, varied, "export", tmp_path / "out")

    assert main(["analyze", str(folder), "--out", str(tmp_path / "curves")]) == 0

    written = (tmp_path / "curves" / "traces.csv").read_text()
    assert written.splitlines() == traces_csv(owner, varied).splitlines()


def test_the_bids_validator_accepts_the_export_and_mne_reads_it(varied, owner, tmp_path):
    folder = unpacked(owner, varied, "bids", tmp_path / "out")

    report = bids_report(folder, tmp_path)

    assert [each for each in report["issues"]["issues"] if each["severity"] == "error"] == []
    assert len(report["summary"]["subjects"]) == 6
    raw = mne.io.read_raw(folder / "sub-p1/eeg/sub-p1_task-Lesson_eeg.vhdr", verbose="error")
    assert raw.info["sfreq"] == RATE_HZ
    np.testing.assert_allclose(raw.get_data(units="uV")[0], files.viewer_uv(1), atol=0.05)
    events = (folder / "sub-p1/eeg/sub-p1_task-Lesson_events.tsv").read_text()
    assert "55.0\t10.0\tsegment\t10.0\t'=1+1: high" in events


@pytest.mark.parametrize("route", ["export", "bids"])
def test_an_export_starts_before_all_sessions_are_read(scored, owner, monkeypatch, route):
    read, load = [], content.load_viewing
    monkeypatch.setattr(content, "load_viewing", lambda each: read.append(each) or load(each))

    response = owner.api.get(f"/api/v1/studies/{scored.study_id}/{route}/")
    pieces = iter(response.streaming_content)

    assert next(pieces).startswith(b"PK")
    assert len(read) <= 1
    assert list(pieces)
    assert len(read) == 4


@pytest.mark.parametrize("text", ["", "[]", '{"format": 2}', '{"format": 1, "sessions": 3}'])
def test_damaged_extras_are_named(tmp_path, capsys, text):
    folder = files.write_study(tmp_path / "study", 1)
    (folder / "attnweb.json").write_text(text)

    assert main(["analyze", str(folder), "--out", str(tmp_path / "out")]) == 2
    assert "attnweb.json" in capsys.readouterr().err
