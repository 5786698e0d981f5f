"""Other tables, and the ways in which spreadsheets and people change any table."""

import re

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.recordings.options import NeedsConfirmation, ReadOptions
from analysis.recordings.read import read_recording
from analysis.tables import decode_text, parse_seconds, read_table
from tests.analysis.recordings.reading.files import NAME, SIGNAL, STREAMED, write


def european(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";")).encode()


RESAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "title in a code page": lambda text: f"Séance du matin\n\n{text}".encode("cp1252"),
    "semicolons": european,
    "blank rows": lambda text: text.replace("\n", "\n\n", 9).encode() + b"\n\n",
    "upper case": lambda text: text.upper().encode(),
    "CR LF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
}


def table(folder, header, row):
    rows = (row(n, value) for n, value in enumerate(SIGNAL.tolist()))
    return write(folder / "table.csv", "\n".join([header, *rows]))


@pytest.mark.parametrize("change", RESAVED)
@pytest.mark.parametrize("name", [name for name in STREAMED if STREAMED[name].delimiter])
def test_a_recording_reads_the_same_however_it_was_saved(name, change, tmp_path):
    path = STREAMED[name].write(tmp_path / "recording", STREAMED[name].capture(3, loss=0.05))
    before = read_recording(path)
    path.write_bytes(RESAVED[change](path.read_text()))
    after = read_recording(path)
    assert (after.format, after.started_at) == (name, before.started_at)
    assert [marker.time_s for marker in after.markers] == [m.time_s for m in before.markers]
    for first, second in zip(before.channels, after.channels, strict=True):
        assert (second.kind, second.unit, second.rate_hz) == (first.kind, first.unit, first.rate_hz)
        np.testing.assert_array_equal(second.samples, first.samples)


@pytest.mark.parametrize("change", RESAVED)
def test_a_study_table_reads_the_same_however_it_was_saved(change):
    data = RESAVED[change]("Video,Start (s),End_s\n1,83.5,1:23.5\n")
    (row,) = read_table(data, "segments.csv", ["video", "start_s"])
    assert [parse_seconds(row.cells[key]) for key in ("start_s", "end_s")] == [83.5, 83.5]


@pytest.mark.parametrize(
    ("text", "encoding"), [("Leçon à Zürich", "cp1252"), ("Первый урок", "cp1251")]
)
def test_code_pages(text, encoding):
    assert decode_text(f"video\n{text}\n".encode(encoding), "videos.csv") == f"video\n{text}\n"


@pytest.mark.parametrize("text", ["", "soon", "1:75", "nan", "1e999"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="is not a time"):
        parse_seconds(text)


def test_an_unknown_table_is_proposed_and_read_once_confirmed(tmp_path):
    path = table(tmp_path, "name,time,level", lambda n, v: f"{NAME},{n / 128},{v + 0.5}")
    with pytest.raises(NeedsConfirmation, match="--columns level --rate 128 --unit uV") as asked:
        read_recording(path)
    assert asked.value.preview.header == ["name", "time", "level"]
    assert NAME not in str(asked.value.preview)
    (channel,) = read_recording(path, asked.value.proposal).channels
    np.testing.assert_array_equal(channel.samples, SIGNAL + 0.5)


def test_a_correction_overrules_the_proposal(tmp_path):
    path = table(tmp_path, "a,b", lambda n, v: f"{v},{v / 1000}")
    (channel,) = read_recording(path, ReadOptions(("2",), 200, "mV")).channels
    assert (channel.name, channel.kind, channel.unit, channel.rate_hz) == ("b", "eeg", "uV", 200)
    np.testing.assert_allclose(channel.samples, SIGNAL, rtol=1e-6)


def test_a_table_that_describes_itself_needs_no_confirmation(tmp_path):
    header = "Time,Fp1,ECG,GSR,Heat flux,Event\ns,mV,uV,µS,W/m2,-"
    path = table(tmp_path, header, lambda n, v: f"0:{n / 128:07.4f},1,{v},2,3,{'go' * (n == 128)}")
    recording = read_recording(path)
    assert [(c.kind, c.unit, c.rate_hz) for c in recording.channels] == [
        ("eeg", "uV", 128),
        ("ecg", "mV", 128),
        ("skin_conductance", "uS", 128),
        ("heat_flux", "W/m2", 128),
    ]
    assert recording.channels[0].samples[0] == 1000
    assert [(marker.time_s, marker.label) for marker in recording.markers] == [(1.0, "go")]


def test_an_unusual_rate_is_reported(tmp_path):
    recording = read_recording(table(tmp_path, "time_s,Fp1_uV", lambda n, v: f"{n / 243},{v}"))
    assert "unusual rate, 243 Hz" in recording.problems[0]


def test_an_assumed_unit_is_reported(tmp_path):
    recording = read_recording(table(tmp_path, "time_s,Fp1", lambda n, v: f"{n / 128},{v / 1e6}"))
    assert "V was assumed" in recording.problems[0]
    np.testing.assert_allclose(recording.channels[0].samples, SIGNAL, rtol=1e-6)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('"4,200.5"', 4200.5),
        ('"4,200"', 4200),
        ("−1.250", -1.25),
        ("(2.5)", -2.5),
        ("#N/A", np.nan),
    ],
)
def test_numbers_as_spreadsheets_format_them(cell, value, tmp_path):
    path = table(tmp_path, "time_s,Fp1_uV", lambda n, v: f"{n / 128},{cell if n == 5 else v}")
    np.testing.assert_equal(read_recording(path).channels[0].samples[5], value)


def test_a_column_of_words_is_refused(tmp_path):
    path = table(tmp_path, "a,b", lambda n, v: f"{v},word")
    with pytest.raises(InputError, match="“b” holds cells that are not numbers"):
        read_recording(path, ReadOptions(("b",), 128, "uV"))
