import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.recordings.browser.heart import Reading, decode_heart, decode_packet
from analysis.recordings.listed import listed_times_s, unbroken
from analysis.recordings.merging import merge_recordings
from analysis.recordings.quality import assess_channel
from analysis.recordings.recording import Kind, Reason

ZERO_S = 1e9


def packet(rate, intervals_s=(), *, wide=False, contact=True, energy=None):
    flags = wide | {None: 0, False: 4, True: 6}[contact]
    flags |= 8 * (energy is not None) | 16 * bool(len(intervals_s))
    words = [*([] if energy is None else [energy]), *(round(s * 1024) for s in intervals_s)]
    return struct.pack(f"<B{'H' if wide else 'B'}{len(words)}H", flags, rate, *words)


def strap(bpm, length_s=600, drift=0.0, seed=0):
    """True beat times, and a notification each second from a clock that runs `drift` fast."""
    rng = np.random.default_rng(seed)
    count = np.arange(int(length_s * bpm / 55))
    beats_s = np.cumsum(60 / bpm * (1 + 0.06 * np.sin(count) + rng.normal(0, 0.02, len(count))))
    beats_s = beats_s[beats_s < length_s - 1]
    intervals_s, seconds = np.diff(beats_s) * (1 + drift), np.ceil(beats_s[1:])
    return beats_s, [
        (second + rng.uniform(0.01, 0.06), packet(bpm, intervals_s[seconds == second]))
        for second in range(1, length_s)
    ]


def beats_of(recording):
    (channel,) = recording.of_kind(Kind.BEATS)
    return listed_times_s(channel) + recording.started_at.timestamp() - ZERO_S, unbroken(channel)


def errors_s(found_s, true_s):
    return np.abs(found_s[:, None] - true_s).min(axis=1)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("00 48", Reading(72, None, ())),
        ("01 2c01", Reading(300, None, ())),
        ("04 00", Reading(0, False, ())),
        ("16 48 0004 0003", Reading(72, True, (1.0, 0.75))),
        ("1f 4800 1027 0002", Reading(72, True, (0.5,))),
        ("0a 48 1027", Reading(72, None, ())),
        ("10 48 0004 00", Reading(72, None, (1.0,))),
        ("18 48 10", Reading(72, None, ())),
        ("01 48", None),
        ("", None),
    ],
)
def test_a_packet_is_read_by_its_flags(data, expected):
    assert decode_packet(bytes.fromhex(data)) == expected


@pytest.mark.parametrize("bpm", [45, 57, 75, 130])
def test_every_beat_is_recovered(bpm):
    true_s, packets = strap(bpm)
    found_s, followed = beats_of(decode_heart(packets, ZERO_S))
    assert followed.all()
    assert found_s == pytest.approx(true_s, abs=0.25)
    assert np.diff(found_s) == pytest.approx(np.diff(true_s), abs=0.004)


def test_a_heart_in_step_with_the_packets_keeps_every_interval():
    true_s, packets = strap(60)
    found_s, followed = beats_of(decode_heart(packets, ZERO_S))
    assert np.diff(found_s)[followed] == pytest.approx(np.diff(true_s), abs=0.01)
    assert found_s[1:][followed] == pytest.approx(true_s[1:], abs=1)


@pytest.mark.parametrize("bpm", [50, 75, 110])
def test_lost_packets_leave_a_gap_and_shift_nothing(bpm):
    true_s, packets = strap(bpm)
    lost = {100, 101, 250, 251, *range(400, 420)}
    kept = [each for at, each in enumerate(packets) if at not in lost]
    found_s, followed = beats_of(decode_heart(kept, ZERO_S))
    assert errors_s(found_s, true_s).max() < 0.15
    assert found_s[:-1][~followed] == pytest.approx([100, 250, 400], abs=1.5)


def test_one_lost_packet_is_noticed_wherever_it_falls():
    true_s, packets = strap(72, 200)
    for lost in range(80, 100):
        found_s, followed = beats_of(decode_heart(packets[:lost] + packets[lost + 1 :], ZERO_S))
        assert (~followed).sum() == 1
        assert errors_s(found_s, true_s).max() < 0.15


def test_packets_that_were_only_held_up_leave_no_gap():
    true_s, packets = strap(75)
    held = [(206.5 if 200 < time_s < 206 else time_s, data) for time_s, data in packets]
    held = [(max(t, 206.5) if t > 200 else t, data) for t, data in held]
    found_s, followed = beats_of(decode_heart(held, ZERO_S))
    assert followed.all()
    assert found_s == pytest.approx(true_s, abs=0.15)


@pytest.mark.parametrize("drift", [-1e-3, 1e-3])
def test_an_hour_of_clock_drift_shifts_nothing(drift):
    true_s, packets = strap(70, 3600, drift)
    assert beats_of(decode_heart(packets, ZERO_S))[0] == pytest.approx(true_s, abs=0.2)


def test_lost_contact_is_flagged_and_its_values_are_not_believed():
    _, packets = strap(75, 100)
    packets[40:60] = [(t, packet(180, [0.33] * 3, contact=False)) for t, _ in packets[40:60]]
    recording = decode_heart(packets, ZERO_S)
    (span,) = recording.flagged
    assert (span.reason, round(span.end_s - span.start_s)) == (Reason.NO_CONTACT, 20)
    beats, rate = recording.channels
    assert np.nanmax(rate.samples) == 75
    assert not np.any(np.abs(beats_of(recording)[0] - 50) < 8)
    assert assess_channel(beats, recording.flagged).usable_share == pytest.approx(0.8, abs=0.03)


def test_a_watch_gives_a_rate_and_no_beats():
    packets = [(5.0 + t, packet(60 + t, wide=True, contact=None, energy=t)) for t in range(20)]
    recording = decode_heart(packets, ZERO_S)
    assert [channel.kind for channel in recording.channels] == [Kind.HEART_RATE]
    assert recording.channels[0].samples.tolist() == list(range(60, 80))
    assert recording.started_at.timestamp() == ZERO_S + 5


def test_no_pulse_is_no_recording():
    assert decode_heart([(0, b""), (1, packet(0)), (2, packet(70, contact=False))], ZERO_S) is None


def test_a_reconnection_joins_with_its_break_missing():
    true_s, packets = strap(75, 300)
    first, second = decode_heart(packets[:120], ZERO_S), decode_heart(packets[150:], ZERO_S)
    shift_s = (second.started_at - first.started_at).total_seconds()
    joined = merge_recordings(first, second, shift_s)
    found_s, followed = beats_of(joined)
    assert [channel.name for channel in joined.channels] == ["Beats", "Heart rate"]
    assert found_s == pytest.approx(np.append(beats_of(first)[0], beats_of(second)[0]), abs=1e-4)
    assert (~followed).sum() == 1
    assert errors_s(found_s, true_s).max() < 0.15


@given(st.lists(st.tuples(st.floats(0, 100), st.binary(max_size=20)), max_size=30))
def test_any_bytes_give_a_recording_or_none(packets):
    recording = decode_heart(packets, ZERO_S)
    for channel in recording.channels if recording else ():
        assert 0 <= assess_channel(channel, recording.flagged).usable_share <= 1
