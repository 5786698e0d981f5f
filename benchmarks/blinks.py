"""What blinks cost the default method, when 15 a minute are added to rest-and-sums.

Run `python -m benchmarks.blinks`. It needs the recordings (ATTNWEB_DATA), and exits with status 1
if a simulated blink costs more than 0.03 of viewer AUC. It also times cleaning and quality checks.
"""

import sys
import time
import timeit
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.methods.extract import extract_features
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.channels import pick_channels
from analysis.recordings.cleaning import clean_eeg
from analysis.recordings.detectors.blinks import detect_blinks
from analysis.recordings.quality import assess_channel
from analysis.recordings.read import read_recording
from analysis.recordings.recording import Channel, Kind
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc
from benchmarks.beats import f1
from benchmarks.recut import REST_S, SUMS_S, load_viewings
from tests.shared_data import DATA
from tests.support import blinks as shapes

MAX_LOSS = 0.03
SEEDS = (0, 1, 2)
DONORS = {
    "BCI2000": ("edf/bci2000_S001R01.edf", "Fp1", [9.65, 14.2, 17.3]),
    "a MindWave": ("thinkgear_binary/Mindwave-dump.bin", "raw", [5, 69.25]),
}
Draw = Callable[[np.random.Generator, float], Floats]


def recorded(path: str, name: str, peaks_s: list[float], later_s: float = 0) -> Draw:
    """Blinks cut from a real recording. They bring that person's own EEG with them.

    As a control, `later_s` takes the EEG that follows each blink instead, enlarged just as much.
    """
    from scipy.signal import butter, sosfiltfilt
    from scipy.signal.windows import tukey

    (channel,) = pick_channels(read_recording(DATA / "devices" / path), [name])
    smooth = sosfiltfilt(butter(2, 15, fs=channel.rate_hz, output="sos"), channel.samples)
    times_s = np.arange(len(smooth)) / channel.rate_hz

    def cut(at_s: float, rate_hz: float) -> Floats:
        wave = np.interp(at_s + np.arange(-0.3, 0.8, 1 / rate_hz), times_s, smooth)
        return (wave - np.linspace(wave[0], wave[-1], len(wave))) * tukey(len(wave), 0.3)

    def draw(rng: np.random.Generator, rate_hz: float) -> Floats:
        peak_s = rng.choice(peaks_s)
        gain = rng.uniform(100, 200) / np.abs(cut(peak_s, rate_hz)).max()
        return gain * cut(peak_s + later_s, rate_hz)

    return draw


def kinds() -> dict[str, Draw]:
    made = [
        (shapes.bell, (40, 80), (0.2, 0.4)),
        (shapes.bell, (100, 200), (0.2, 0.4)),
        (shapes.bell, (300, 500), (0.3, 0.6)),
        (shapes.bell, (80, 200), (0.1, 0.2)),
        (shapes.bell, (80, 200), (0.5, 0.8)),
        (shapes.arch, (100, 300), (0.2, 0.4)),
        (shapes.skewed, (100, 250), (0.3, 0.5)),
        (shapes.pointed, (100, 250), (0.2, 0.4)),
        (shapes.undershooting, (100, 300), (0.2, 0.4)),
        (shapes.undershooting, (-300, -100), (0.3, 0.5)),
    ]
    return {
        f"{shape.__name__}, {uv[0]} to {uv[1]} uV, {s[0]} to {s[1]} s": partial(
            shapes.draw, shape=shape, sizes_uv=uv, lengths_s=s
        )
        for shape, uv, s in made
    } | {
        f"{what} {device}": recorded(*source, later_s)
        for device, source in DONORS.items()
        for what, later_s in (("recorded by", 0), ("control: only the EEG from", 1.6))
    }


def with_blinks(viewing: Viewing, draw: Draw, rng: np.random.Generator) -> tuple[Viewing, float]:
    """The viewing with blinks on Fp1, and the detector's F1 on them."""
    (fp1,) = pick_channels(viewing.recording, ["Fp1"])
    added, peaks_s = shapes.train(rng, len(fp1.samples), fp1.rate_hz, draw)
    fp1 = replace(fp1, samples=fp1.samples + added)
    found_s = np.array([blink.time_s for blink in detect_blinks(fp1.samples, fp1.rate_hz)])
    recording = replace(viewing.recording, channels=(fp1,))
    return replace(viewing, recording=recording), f1(found_s, peaks_s)


def viewer_auc(viewings: list[Viewing], method: Method) -> float:
    """Trained on calibration alone, and scored against the seconds of rest and sums."""
    viewers = [
        Viewer(str(i), str(i), "", extract_features(viewing, method, ["Fp1"]), ())
        for i, viewing in enumerate(viewings)
    ]
    scores = [trace.score for trace in score_study(viewers, method).traces.values()]
    sides = [[side[np.isfinite(side)] for side in (s[REST_S], s[SUMS_S])] for s in scores]
    return float(np.mean([auc(rest, sums) for rest, sums in sides]))


def report_speed(rate_hz: int = 512) -> None:
    rng, n_samples = np.random.default_rng(0), 3600 * rate_hz
    plain = shapes.background(n_samples, rate_hz) + shapes.train(rng, n_samples, rate_hz)[0]
    humming = plain + 100 * np.sin(2 * np.pi * 50 * np.arange(n_samples) / rate_hz)
    lossy = np.where(np.repeat(rng.random(n_samples // 12) < 0.05, 12), np.nan, humming)
    print("| One simulated hour | Quality, CPU ms | Cleaning, CPU ms |")
    for name, samples in {"Blinks": plain, "And hum": humming, "And 5% loss": lossy}.items():
        channel = Channel("Fp1", Kind.EEG, "uV", rate_hz, samples)
        costs_s = (
            min(timeit.repeat(partial(step, channel), timer=time.process_time, number=1))
            for step in (assess_channel, clean_eeg)
        )
        print(f"| {name} | {' | '.join(f'{1000 * cost_s:.0f}' for cost_s in costs_s)} |")


def main() -> int:
    report_speed()
    viewings, untreated = list(load_viewings().values()), replace(DEFAULT, remove_blinks=False)
    clean, clean_untreated = viewer_auc(viewings, DEFAULT), viewer_auc(viewings, untreated)
    print(f"No added blinks: viewer AUC {clean:.3f} ({clean_untreated:.3f} with removal off)\n")
    print("| Blinks | Detection F1 | Mean AUC lost | Most lost | Mean lost, removal off |")
    worst = 0.0
    for name, draw in kinds().items():
        found, lost, lost_untreated = [], [], []
        for rng in map(np.random.default_rng, SEEDS):
            pairs = [with_blinks(viewing, draw, rng) for viewing in viewings]
            blinking = [viewing for viewing, _ in pairs]
            found += [score for _, score in pairs]
            lost.append(clean - viewer_auc(blinking, DEFAULT))
            lost_untreated.append(clean_untreated - viewer_auc(blinking, untreated))
        figures = (np.mean(found), np.mean(lost), max(lost), np.mean(lost_untreated))
        print(f"| {name} | {' | '.join(f'{figure:.3f}' for figure in figures)} |", flush=True)
        # The controls show that a cut blink's cost is mostly that of the stranger's EEG around it.
        if not name.endswith(tuple(DONORS)):
            worst = max(worst, *lost)
    return 0 if worst <= MAX_LOSS else 1


if __name__ == "__main__":
    sys.exit(main())
