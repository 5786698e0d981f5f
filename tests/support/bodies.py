"""Simulated heart, skin and heat flux, and viewers who wear them beside a headset."""

import numpy as np

from analysis.recordings.recording import Channel, Kind, Recording
from analysis.recordings.timeline import Segment, Span, Timeline
from analysis.recordings.viewing import Viewing
from attnweb.demo.folder import RATE_HZ
from tests.support import files
from tests.support.rhythms import NORMAL

ECG_HZ, SLOW_HZ = 128, 4
ENGAGEMENT = np.concatenate([np.repeat([0.0, 1.0], 20), files.PLANTED])
SEGMENTS = (Segment(0, 10, "", "low"), Segment(10, 20, "", "high"), Segment(20, 30, "", "low"))
# The armband's clock starts this long before the headset's.
ARMBAND_LEAD_S = 7


def ecg_mv(beats_s, seconds, rate_hz=ECG_HZ, seed=0):
    times_s = np.arange(round(seconds * rate_hz)) / rate_hz
    ecg = 0.1 * np.sin(times_s) + np.random.default_rng(seed).normal(0, 0.01, len(times_s))
    for at_s in beats_s:
        near = slice(*np.searchsorted(times_s, [at_s - 0.5, at_s + 0.6]))
        for delay_s, mv, sd_s in NORMAL:
            ecg[near] += mv * np.exp(-0.5 * ((times_s[near] - at_s - delay_s) / sd_s) ** 2)
    return ecg


def heart_mv(engagement, seed):
    """The heart beats 15% faster while engaged."""
    rng, beats_s = np.random.default_rng(seed), [0.3]
    resting_s = rng.uniform(0.7, 1.0)
    while beats_s[-1] < len(engagement):
        beats_s.append(
            beats_s[-1] + resting_s * rng.normal(1 - 0.15 * engagement[int(beats_s[-1])], 0.02)
        )
    return ecg_mv(beats_s, len(engagement), seed=seed)


def skin_us(onsets_s, seconds, rate_hz=SLOW_HZ, level_us=2.0):
    """Each response rises by 0.3 µS in 2 s, and halves in 3 s. The level creeps up."""
    times_s = np.arange(seconds * rate_hz) / rate_hz
    since_s = times_s[:, None] - np.asarray(onsets_s)
    shapes = np.where(since_s < 2, np.clip(since_s / 2, 0, 1), 0.5 ** ((since_s - 2) / 3))
    return level_us + 0.001 * times_s + 0.3 * shapes.sum(axis=1)


def armband(seed, engagement=ENGAGEMENT):
    """Its skin responds once, 12 s into the video."""
    seconds, rng = len(engagement), np.random.default_rng(seed)
    skin = skin_us([seconds - 18], seconds, level_us=1 + seed)
    heat = 60 + np.cumsum(rng.normal(0, 0.2, seconds * SLOW_HZ))
    return (
        Channel("ECG", Kind.ECG, "mV", ECG_HZ, heart_mv(engagement, seed)),
        Channel("EDA", Kind.SKIN_CONDUCTANCE, "uS", SLOW_HZ, skin),
        Channel("Heat flux", Kind.HEAT_FLUX, "W/m2", SLOW_HZ, heat),
    )


def viewing(seed, kinds=tuple(Kind)):
    """Calibration and video as in `files.TIMES`, with the channels of these kinds."""
    eeg = Channel("Fp1", Kind.EEG, "uV", RATE_HZ, files.viewer_uv(seed))
    channels = tuple(channel for channel in (eeg, *armband(seed)) if channel.kind in kinds)
    timeline = Timeline.from_offset(40, files.VIDEO_S)
    return Viewing(Recording("simulated", channels), timeline, Span(0, 20), Span(20, 40))


def write_fused_study(folder, n_viewers=4, *, with_video=False, without_armband=()):
    """`files.write_study`, with labelled segments and a second file on a clock of its own."""
    from edfio import Edf, EdfSignal

    files.write_study(folder, n_viewers, with_video=with_video)
    rows, start_s = "", files.TIMES["video_start_s"] + ARMBAND_LEAD_S
    for number in sorted(set(range(1, n_viewers + 1)) - set(without_armband)):
        signals = [
            EdfSignal(c.samples, c.rate_hz, label=c.name, physical_dimension=c.unit)
            for c in armband(number, np.append(np.zeros(ARMBAND_LEAD_S), ENGAGEMENT))
        ]
        Edf(signals).write(folder / f"arm{number}.edf")
        rows += f"p{number},arm{number}.edf,{files.VIDEO},{start_s},,,,,\n"
    with (folder / "sessions.csv").open("a") as sessions:
        sessions.write(rows)
    rows = "".join(f"{files.VIDEO},{s.start_s},{s.end_s},,{s.label}\n" for s in SEGMENTS)
    (folder / "segments.csv").write_text("video,start_s,end_s,name,label\n" + rows)
    return folder
