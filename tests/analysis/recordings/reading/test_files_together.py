"""Zips, files selected together, and limits."""

import stat
import zipfile

import pytest

from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.archive import unpack_zip
from analysis.recordings.read import group_files, read_recording
from tests.analysis.recordings.reading import files
from tests.analysis.recordings.reading.files import write, zip_of


@pytest.mark.parametrize("writer", [*files.LAB_WRITERS, files.empatica])
def test_a_zip_reads_like_its_files(writer, tmp_path):
    plain = read_recording(writer(tmp_path))
    members = {f"session/{path.name}": path.read_bytes() for path in tmp_path.iterdir()}
    clutter = {"__MACOSX/session/._a": b"\0\5\26\7", "session/notes.txt": "Went well."}
    zipped = read_recording(zip_of(tmp_path / "upload", members | clutter))
    assert (zipped.format, zipped.markers) == (plain.format, plain.markers)
    assert [c.n_received for c in zipped.channels] == [c.n_received for c in plain.channels]


def test_files_are_grouped_behind_their_headers(tmp_path):
    for writer in (files.edf, files.brainvision, files.wfdb):
        writer(tmp_path)
    files.eeglab(tmp_path, data_file="a.fdt")
    paths = sorted(tmp_path.iterdir())
    assert [[path.suffix for path in group] for group in group_files(paths)] == [
        [".edf"],
        [".hea", ".dat", ".atr"],
        [".set", ".fdt"],
        [".vhdr", ".eeg", ".vmrk"],
    ]
    with pytest.raises(InputError, match="separate recordings"):
        read_recording(paths)


def test_a_zip_of_several_recordings_says_what_to_do(tmp_path):
    data = files.edf(tmp_path).read_bytes()
    with pytest.raises(InputError, match=r"holds 2 recordings. Unpack it"):
        read_recording(zip_of(tmp_path / "both.zip", {"a.edf": data, "b.edf": data}))


@pytest.mark.parametrize("name", ["../out.txt", "a/../../out.txt", "..\\out.txt", "{}/out.txt"])
def test_a_zip_cannot_write_outside_its_folder(name, tmp_path):
    archive = zip_of(tmp_path / "a.zip", {name.format(tmp_path): "x"})
    with pytest.raises(InputError, match="outside"):
        unpack_zip(archive, tmp_path / "into")
    assert not (tmp_path / "out.txt").exists()


def test_a_link_in_a_zip_becomes_an_ordinary_file(tmp_path):
    link = zipfile.ZipInfo("a.eeg")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    (path,) = unpack_zip(zip_of(tmp_path / "a.zip", {link: "../other"}), tmp_path / "into")
    assert not path.is_symlink()


def test_a_zip_beyond_the_limit_is_refused_before_anything_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to"):
        unpack_zip(zip_of(tmp_path / "a.zip", {"a": "0" * 600, "b": "0" * 600}), tmp_path / "into")
    assert not (tmp_path / "into").exists()


@pytest.mark.parametrize("writer", files.LAB_WRITERS)
@pytest.mark.parametrize(
    "limit", ["MAX_FILE_BYTES", "MAX_CHANNELS", "MAX_DURATION_S", "MAX_SAMPLES"]
)
def test_each_limit_holds_in_each_format(writer, limit, tmp_path, monkeypatch):
    path = writer(tmp_path)
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=f"{path.name}: .*the limit is"):
        read_recording(path)


def test_three_hours_of_64_channels_are_within_the_limits():
    length = 3 * 3600 * 2048
    assert 64 * length <= limits.MAX_SAMPLES
    assert 64 * length * 4 <= limits.MAX_FILE_BYTES <= limits.MAX_UNPACKED_BYTES


@pytest.mark.parametrize(
    ("text", "cause"), [("", "is empty"), ("Dear colleague,\nhello.\n", "not a recording")]
)
def test_what_is_no_recording_is_named(text, cause, tmp_path):
    with pytest.raises(InputError, match=f"notes.csv: it .*{cause}"):
        read_recording(write(tmp_path / "notes.csv", text))
