import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.recordings.read import read_recording
from analysis.recordings.recording import BadSpan, Reason
from analysis.recordings.thinkgear.packets import Decoder, Status
from benchmarks.reading_files import START_S, packet, raw_packet, status_packet
from tests.analysis.recordings.reading.files import write

SECOND = b"".join(map(raw_packet, range(-256, 256)))


def read_bytes(folder, data):
    (folder / "capture").write_bytes(data)
    return read_recording(folder / "capture")


def test_the_protocol_example():
    assert Decoder().feed(bytes.fromhex("AA AA 04 80 02 00 36 47")).raw.tolist() == [54]


def test_a_status_says_where_it_came():
    (status,) = Decoder().feed(raw_packet(-5) + status_packet(200) + raw_packet(7)).statuses
    assert status == Status(1, 200, 55, 66, None, status.powers)
    assert (len(status.powers), status.powers[1]) == (8, 0x030405)


def test_extra_sync_bytes_and_unknown_rows_are_skipped():
    mixed = packet(bytes([0x55, 0x80, 2, 9, 9, 0x90, 1, 7, 0x80, 2, 0xFF, 0xFE, 0x02, 26]))
    packets = Decoder().feed(b"\xaa" + raw_packet(1) + b"\xaa\xaa\xff" + mixed + raw_packet(3))
    assert packets.raw.tolist() == [1, -2, 3]
    assert packets.statuses == [Status(2, poor_signal=26)]


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(st.lists(st.integers(-(2**15), 2**15 - 1), min_size=1, max_size=60), st.integers(1, 200))
def test_pieces_of_any_size_give_the_same_samples(values, size):
    data = b"\x01" * 300 + status_packet() + b"".join(map(raw_packet, values))
    decoder = Decoder()
    pieces = [decoder.feed(data[at : at + size]) for at in range(0, len(data), size)]
    assert np.concatenate([piece.raw for piece in pieces]).tolist() == values
    assert sum(piece.damaged_bytes.sum() for piece in pieces) == 300
    assert pieces[-1].offsets[-1] == len(data) - 1


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.binary(max_size=9) | st.binary(max_size=40).map(packet) | st.just(b"\xaa\xaa")))
def test_the_decoder_finds_its_way_back_after_any_bytes(parts):
    raw = Decoder().feed(b"".join(parts) + b"".join(map(raw_packet, range(5)))).raw
    assert raw[-4:].tolist() == [1, 2, 3, 4]


def test_a_failed_checksum_leaves_its_own_sample_missing(tmp_path):
    data = bytearray((SECOND + status_packet()) * 3)
    data[len(SECOND + status_packet()) + 8 * 100 + 6] ^= 1
    samples = read_bytes(tmp_path, data).channels[0].samples
    assert (len(samples), np.flatnonzero(np.isnan(samples)).tolist()) == (1536, [612])


def test_a_damaged_status_loses_no_sample(tmp_path):
    damaged = status_packet()[:-1] + b"\0"
    data = SECOND + status_packet() + SECOND + damaged + SECOND + status_packet()
    assert len(read_bytes(tmp_path, data).channels[0].samples) == 1536


def test_the_second_before_a_report_of_200_is_off_the_head(tmp_path):
    recording = read_bytes(tmp_path, b"".join(SECOND + status_packet(n) for n in (0, 200, 26)))
    assert recording.flagged == (BadSpan(1.0, 2.0, Reason.OFF_HEAD),)


def test_a_capture_without_raw_output_says_what_to_turn_on(tmp_path):
    with pytest.raises(InputError, match=r"no waveform.*raw output"):
        read_bytes(tmp_path, status_packet() * 30)
    with pytest.raises(InputError, match="enableRawOutput"):
        read_bytes(tmp_path, b'{"eSense":{"attention":5},"poorSignalLevel":0}\r' * 30)


def test_connector_json_may_begin_in_binary_and_end_anywhere(tmp_path):
    data = SECOND[:200] + b'{"rawEeg":-12}\r{"blinkStrength":55}\r{"rawEeg": 2047}\r{"rawEeg":3'
    assert read_bytes(tmp_path, data).channels[0].samples == pytest.approx([-2.637, 449.78], 1e-3)


def test_times_that_a_logger_adds_to_connector_json_show_a_gap(tmp_path):
    numbers = np.delete(np.arange(3072), np.s_[1000:1256]).tolist()
    messages = [{"timestamp": round((START_S + n / 512) * 1000), "rawEeg": 1} for n in numbers]
    (channel,) = read_recording(write(tmp_path / "log", json.dumps(messages))).channels
    assert len(channel.samples) == pytest.approx(3072, abs=3)
