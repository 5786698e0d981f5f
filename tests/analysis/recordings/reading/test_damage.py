"""Cut and corrupted bytes give a reading or an error that names the file."""

import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.recordings.formats import exported
from analysis.recordings.read import read_recording
from analysis.recordings.store import dump_recording, load_recording
from analysis.tables import read_table
from tests.analysis.recordings.reading import files
from tests.analysis.recordings.reading.files import STREAMED

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=25)
HANG_S = 10
# Half of all edits fall near the start, where the headers are.
PLACES = st.floats(0, 1) | st.floats(0, 0.05)
INSERTS = st.binary(max_size=6) | st.sampled_from([b'"', b"\n", b"-", b"e99", b"9" * 12, b"nan"])
DAMAGE = st.tuples(
    st.lists(st.tuples(PLACES, st.integers(0, 40), INSERTS), max_size=5), st.just(1.0) | PLACES
)


def damaged(data, damage):
    edits, kept = damage
    data = bytearray(data)
    for place, length, insert in edits:
        at = int(place * len(data))
        data[at : at + (length or len(insert))] = insert
    return bytes(data[: int(kept * len(data))])


def check(lead, target):
    original = target.read_bytes()

    @SEEDED
    @given(DAMAGE)
    def reads_or_refuses(damage):
        target.write_bytes(damaged(original, damage))
        began_s = time.process_time()
        try:
            recording = load_recording(dump_recording(read_recording(lead)))
        except InputError as error:
            assert str(error).startswith(lead.name)
        else:
            assert 0 < recording.duration_s < np.inf
            assert not any(np.isinf(channel.samples).any() for channel in recording.channels)
        assert time.process_time() - began_s < HANG_S

    reads_or_refuses()


@pytest.mark.parametrize("name", STREAMED)
@pytest.mark.slow
def test_streamed_formats(name, tmp_path):
    path = STREAMED[name].write(tmp_path / "recording", STREAMED[name].capture(3))
    check(path, path)


@pytest.mark.parametrize(
    ("writer", "name"),
    [
        *((files.edf, "a.edf"), (files.xdf, "a.xdf")),
        *((files.brainvision, "a.vhdr"), (files.brainvision, "a.vmrk")),
        *((files.wfdb, "a.hea"), (files.wfdb, "a.atr")),
        *((files.empatica, "EDA.csv"), (files.empatica, "tags.csv")),
    ],
)
@pytest.mark.slow
def test_lab_formats(writer, name, tmp_path):
    check(writer(tmp_path), tmp_path / name)


def test_a_matlab_file_that_crashes_its_library_is_refused(tmp_path):
    path = files.gtec(tmp_path)
    data = bytearray(path.read_bytes())
    data[data.index(b"y\0\0\0") + 4] = 0  # the type of the samples, which SciPy does not check
    path.write_bytes(data)
    with pytest.raises(InputError, match=r"a\.mat: it is damaged"):
        read_recording(path)


def test_exported_recordings(tmp_path):
    path = tmp_path / "a.attnweb"
    path.write_bytes(b"".join(exported.write(read_recording(files.edf(tmp_path)))))
    check(path, path)


def test_zips(tmp_path):
    path = files.zip_of(tmp_path / "a.zip", {"a.edf": files.edf(tmp_path).read_bytes()})
    check(path, path)


@SEEDED
@given(DAMAGE)
def test_study_tables(damage):
    data = damaged(b'video,name\nLesson,"One, two"\nQuiz,Three\n' * 3, damage)
    try:
        assert all("video" in row.cells for row in read_table(data, "videos.csv", ["video"]))
    except InputError as error:
        assert str(error).startswith("videos.csv")
