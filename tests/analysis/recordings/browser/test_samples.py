import base64
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.recordings.browser.chunk import parse_chunk
from analysis.recordings.browser.fit import judge_fit
from analysis.recordings.browser.logfile import dump_log
from analysis.recordings.browser.playback import find_plays
from analysis.recordings.browser.runs import join_runs
from analysis.recordings.browser.samples import join_samples, origin_of
from analysis.recordings.read import read_recording
from tests.support.live import STARTED_MS, chunks_of, mindwave, muse

HEADSETS = pytest.mark.parametrize("headset", [mindwave, muse])


def steady(seconds):
    return np.full(seconds, 0.5)


def joined(entries):
    runs = join_runs(map(parse_chunk, entries))
    recording = join_samples(runs)
    signals_uv = np.array([channel.samples for channel in recording.channels])
    first = recording.channels[0]
    times_s = origin_of(recording, runs) + np.arange(len(first.samples)) / first.rate_hz
    received = ~np.isnan(signals_uv).all(axis=0)
    return recording, signals_uv[:, received], times_s[received]


@HEADSETS
@pytest.mark.parametrize("speed", [0.996, 1.004])
def test_samples_keep_their_values_and_times_though_the_headsets_clock_drifts(headset, speed):
    long, short = headset(steady(120)), headset(steady(20))
    later = {"run": "secondrun", "started_ms": STARTED_MS + 130_000}
    entries = chunks_of(long, speed=speed) + chunks_of(short, speed=speed, **later)

    recording, signals_uv, times_s = joined(entries[::-1] + entries[:5])

    assert np.array_equal(signals_uv, np.hstack([long.signals_uv, short.signals_uv]))
    taken_s = [np.arange(1, s.signals_uv.shape[1] + 1) / (s.rate_hz * speed) for s in (long, short)]
    assert np.abs(times_s - np.concatenate([taken_s[0], 130 + taken_s[1]])).max() < 0.03
    assert "connected 2 times" in recording.problems[-1]


@HEADSETS
def test_a_chunk_that_never_came_leaves_a_gap_and_moves_nothing(headset):
    stream = headset(steady(20))
    entries = chunks_of(stream)

    recording, signals_uv, times_s = joined(entries[:8] + entries[11:])

    assert np.array_equal(signals_uv[:, -1000:], stream.signals_uv[:, -1000:])
    assert times_s[-1] == pytest.approx(20, abs=0.06)
    assert "About 3 s never arrived" in recording.problems[-1]


def test_one_electrodes_lost_packet_is_missing_in_that_electrode_alone():
    entries = chunks_of(muse(steady(5)))
    entries[2]["packets"][6][2] = base64.b64encode(b"cut short").decode()

    assert np.isnan(joined(entries)[1]).sum(axis=1).tolist() == [0, 0, 12, 0]


def test_going_on_days_later_with_another_headset_keeps_both():
    later = {"run": "secondrun", "started_ms": STARTED_MS + 3 * 86_400_000}
    entries = chunks_of(mindwave(steady(5))) + chunks_of(muse(steady(5)), **later)

    recording = join_samples(join_runs(map(parse_chunk, entries)))

    assert [channel.name for channel in recording.channels] == ["raw", "TP9", "AF7", "AF8", "TP10"]
    assert recording.duration_s == pytest.approx(3610, abs=1)


def test_the_log_reads_as_a_recording_even_when_cut_short(tmp_path):
    stream, path = mindwave(steady(8)), tmp_path / "viewing.jsonl"
    path.write_bytes(dump_log(chunks_of(stream, [[2500, "marker", "flash"]]))[:-40])

    recording = read_recording(path)

    samples = recording.channels[0].samples
    assert len(samples) > 7 * 512
    assert np.array_equal(samples, stream.signals_uv[0, : len(samples)])
    assert [(m.label, round(m.time_s, 1)) for m in recording.markers] == [("flash", 2.5)]
    assert recording.started_at.timestamp() == pytest.approx(STARTED_MS / 1000, abs=0.03)
    assert "1 damaged line" in recording.problems[-1]


def test_a_newer_log_is_refused_by_name(tmp_path):
    (tmp_path / "new.jsonl").write_text('{"format": "attnweb-live", "version": 2}\n')

    with pytest.raises(InputError, match=r"new\.jsonl: a newer attnweb"):
        read_recording(tmp_path / "new.jsonl")


def fit_of(entries):
    return judge_fit(join_runs(map(parse_chunk, entries))[0])


def test_the_fit_is_good_even_if_a_chunk_ends_between_electrodes():
    entries = chunks_of(muse(steady(8)))[1:7]
    del entries[-1]["packets"][-3:], entries[0]["packets"][:3]

    assert {contact.verdict for contact in fit_of(entries).sensors.values()} == {"good"}


def test_a_mindwave_that_says_it_is_off_the_head_is_believed():
    entries = chunks_of(mindwave(steady(6)))
    assert fit_of(entries).contact.verdict == "good"

    off_head = base64.b64encode(bytes([0xAA, 0xAA, 2, 0x02, 200, 0x35])).decode()
    entries[-1]["packets"].append([6100, 0, off_head])

    assert fit_of(entries).contact.reason == "off the head"


VALUES = st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=4)
TIMES = st.floats(0, 20_000) | st.sampled_from([0, 86_000_000])
BYTES = st.binary(min_size=20, max_size=20) | st.just(b"\xaa\xaa\x04\x80\x02\x00\x36\x47" * 3)
PACKETS = st.tuples(TIMES, st.integers(0, 3), BYTES.map(lambda b: base64.b64encode(b).decode()))
EVENTS = st.tuples(TIMES, st.sampled_from(["play", "tick", "seek", "pause"]), st.floats(0, 30))


@settings(max_examples=150, deadline=None)
@given(
    st.sampled_from(["mindwave", "muse"]),
    st.lists(PACKETS.map(list), max_size=6),
    st.lists(EVENTS.map(list), max_size=6),
    st.dictionaries(
        st.sampled_from(["device", "started_ms", "packets", "events", "number"]),
        VALUES | st.lists(st.lists(VALUES, min_size=3, max_size=3), max_size=1),
        max_size=1,
    ),
)
def test_any_chunk_is_refused_or_gives_a_sound_timeline(device, packets, events, damage):
    entry = chunks_of(None, length_s=1)[0] | {"device": device, "packets": packets}
    with suppress(InputError):
        runs = join_runs([parse_chunk(entry | {"events": events} | damage)])
        assert all(0 <= play.video_start_s < play.video_end_s for play in find_plays(runs))
        join_samples(runs)
        judge_fit(runs[0])
