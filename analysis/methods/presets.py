"""The named methods. Every published system is a preset of the same pipeline."""

from dataclasses import replace

from analysis.errors import InputError
from analysis.methods.method import Method

# One channel's band powers and a discriminant for each viewer, on which other presets build.
BANDS = Method("", remove_blinks=True, per_viewer="centre", classifier="personal", steady_s=6)
# What `default` meant in storage format 1. Studies from then keep it until a researcher says.
FIRST_DEFAULT = replace(
    BANDS,
    name="default",
    summary="Band powers, weighted for each viewer by their own calibration. "
    "The most accurate EEG method.",
)
DEFAULT = replace(
    BANDS,
    name="default",
    summary="The whole headset, weighted for each viewer by their calibration. The best on EEG.",
    most_channels=8,
    paired_channels=4,
    classifier="consensus",
    least_weight=0.5,
)
# Nussbaum (2013), with the switches that did best on 56 people.
_NUSSBAUM = Method("", rate_hz=512, epochs_averaged=2, training_s=42)
DFT = replace(
    _NUSSBAUM,
    name="dft",
    summary="Power in 1 Hz bins, scored by the 25 nearest examples (Nussbaum, 2013).",
    families=("fourier",),
    band_pass=True,
    remove_spikes=True,
    normalise=True,
    hann=True,
)
DWT = replace(
    _NUSSBAUM,
    name="dwt",
    summary="Wavelet statistics of six bands, scored by the 25 nearest examples (Nussbaum, 2013).",
    families=("wavelet",),
    normalise=True,
)
GF = replace(
    _NUSSBAUM,
    name="gf",
    summary="Statistics of the slopes, scored by the 25 nearest examples (Nussbaum, 2013).",
    families=("gradient",),
    remove_spikes=True,
)
# Belle (2012). Windows overlap here, to give a score each second, and a spaced few of them train.
# Centring each viewer is not in the source; without it the forests mostly learn who is who.
_BELLE = Method("", window_s=10, per_viewer="centre", training_s=30, max_folds=8)
WAVELET_FOREST = replace(
    _BELLE,
    name="wavelet-forest",
    summary="210 wavelet statistics of five EEG bands, scored by a random forest (Belle, 2012).",
    families=("band-wavelets",),
    classifier="forest",
    n_trees=100,
)
ECG_FOREST = replace(
    _BELLE,
    name="ecg-forest",
    summary="The best 281 of 396 ECG features, scored by a forest of forests (Belle, 2012).",
    families=("beat-shape", "autonomic", "stockwell", "dual-tree"),
    reduction="information-gain",
    n_kept=281,
    classifier="forest-of-forests",
)
ECG = replace(
    BANDS,
    name="ecg",
    summary="Heart rate and beat shape, weighted by each viewer's calibration. Needs no headset.",
    families=("heart-rate", "beat-waves"),
)
FUSION = replace(
    BANDS,
    name="fusion",
    summary="EEG, ECG, skin conductance and heat flux together: whichever a session has.",
    families=(*BANDS.families, *ECG.families, "skin-conductance", "heat-flux"),
    any_signal=True,
    classifier="fusion",
)
# Honal (2005), with what did best on people whom the model had not seen.
_HONAL = Method(
    "",
    all_eeg=True,
    window_s=2,
    hann=True,
    families=("spectrum",),
    per_viewer="calibration-norm",
    training_s=120,
    max_folds=10,
)
USER_STATE = replace(
    _HONAL,
    name="user-state",
    summary="Which of the study's segment labels each viewer's EEG looks like (Honal, 2005).",
    epochs_averaged=7,
    reduction="frequency-average",
    target="states",
    classifier="crammer-singer",
)
TASK_DEMAND = replace(
    _HONAL,
    name="task-demand",
    summary="Low to high mental demand, from segment labels or viewers' ratings (Honal, 2005).",
    epochs_averaged=5,
    reduction="frequency-average",
    target="demand",
    classifier="svm-regression",
)
BAND_RATIO = Method(
    "band-ratio",
    "Band powers, their ratios and correlations, scored by L1 logistic regression (Tan, 2012).",
    remove_blinks=True,
    window_s=4,
    families=("band-ratios",),
    per_viewer="centre",
    classifier="sparse-logistic",
    max_folds=12,
)

PRESETS: dict[str, Method] = {
    method.name: method
    for method in (
        DEFAULT,
        DFT,
        DWT,
        GF,
        WAVELET_FOREST,
        ECG,
        ECG_FOREST,
        FUSION,
        USER_STATE,
        TASK_DEMAND,
        BAND_RATIO,
    )
}


def get_method(name: str) -> Method:
    if name not in PRESETS:
        raise InputError(f"There is no method named {name!r}. There are: {', '.join(PRESETS)}.")
    return PRESETS[name]
