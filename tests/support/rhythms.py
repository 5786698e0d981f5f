"""Simulated ECG with known beats. A beat is a list of waves: delay in s, height in mV, SD in s."""

import numpy as np

P_WAVE = [(-0.17, 0.12, 0.022)]
QRS = [(-0.025, -0.12, 0.008), (0, 1.0, 0.01), (0.028, -0.25, 0.009)]
NORMAL = [*P_WAVE, *QRS, (0.25, 0.28, 0.045)]
TALL_T = [*P_WAVE, *QRS, (0.27, 1.3, 0.04)]
TALL_P = [(-0.22, 0.4, 0.022), *((at, -0.6 * mv, sd) for at, mv, sd in QRS), (0.27, 0.2, 0.05)]
WIDE = [*P_WAVE, (-0.025, 0.8, 0.02), (0.025, 0.9, 0.022), (0.3, -0.5, 0.06)]
PACED = [(-0.05, 2.5, 0.002), (0, -1.1, 0.03), (0.06, -0.4, 0.025), (0.33, 0.7, 0.06)]
ECTOPIC = [(0, 1.0, 0.025), (0.07, -0.4, 0.03), (0.28, -0.45, 0.06)]
FAST = [(-0.1, 0.1, 0.018), *QRS, (0.16, 0.3, 0.03)]


def sized(beat, factor):
    return [(at_s, factor * mv, sd_s) for at_s, mv, sd_s in beat]


# Each rhythm repeats its beats, each of them so many seconds after the one before.
RHYTHMS = {
    "normal": [(0.8, NORMAL)],
    "32 a minute": [(1.9, NORMAL)],
    "190 a minute": [(0.315, FAST)],
    "tall T waves": [(0.9, TALL_T)],
    "tall P waves": [(1.0, TALL_P)],
    "wide complexes": [(0.8, WIDE)],
    "wide and fast": [(0.46, WIDE)],
    "paced": [(0.85, PACED)],
    "paced at times": [(0.85, PACED)] * 9 + [(0.75, sized(NORMAL, 0.6))] * 4,
    "large ectopic beats": [(1.1, NORMAL), (0.8, NORMAL), (0.8, NORMAL), (0.5, sized(ECTOPIC, 5))],
    "large bigeminy": [(1.1, NORMAL), (0.5, sized(ECTOPIC, 5))],
    "small ectopic beats": [(1.1, NORMAL), (0.8, NORMAL), (0.5, sized(ECTOPIC, -0.4))],
    "ectopic runs": [(0.8, NORMAL)] * 12 + [(0.42, sized(ECTOPIC, 2.5))] * 6,
    "pauses": [(0.8, NORMAL)] * 6 + [(4.0, NORMAL)],
    "blocked P waves": [(1.6, [*NORMAL, (0.63, 0.15, 0.022)])],
    "irregular": [(s, NORMAL[1:]) for s in (0.45, 0.9, 0.6, 0.38, 1.2, 0.5, 0.42, 0.75, 1.4)],
    "changing size": [(0.8, NORMAL)] * 25 + [(0.8, sized(NORMAL, 0.2))] * 25,
}


def simulate_ecg(rhythm="normal", *, rate_hz=360, seconds=60, noise_mv=0.02, seed=0):
    """The lead in mV, with breathing and white noise, and the time of each beat."""
    rng, pattern = np.random.default_rng(seed), RHYTHMS[rhythm]
    times_s = np.arange(round(seconds * rate_hz)) / rate_hz
    ecg = 0.2 * np.sin(1.6 * times_s) + rng.normal(0, noise_mv, len(times_s))
    beats_s, at_s = [], 0.0
    while True:
        after_s, beat = pattern[len(beats_s) % len(pattern)]
        at_s += after_s * rng.uniform(0.96, 1.04)
        if at_s > seconds - 0.1:
            return ecg, np.array(beats_s)
        beats_s.append(at_s)
        near = slice(*np.searchsorted(times_s, [at_s - 0.5, at_s + 0.8]))
        for delay_s, mv, sd_s in sized(beat, rng.uniform(0.9, 1.1)):
            ecg[near] += mv * np.exp(-0.5 * ((times_s[near] - at_s - delay_s) / sd_s) ** 2)
