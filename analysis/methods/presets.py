"""The named methods. Every published system is a preset of the same pipeline."""

from dataclasses import replace

from analysis.errors import InputError
from analysis.methods.method import Method

DEFAULT = Method(
    "default",
    "Band powers, weighted for each viewer by their own calibration. The most accurate EEG method.",
    remove_blinks=True,
    per_viewer="centre",
    classifier="personal",
    steady_s=6,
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

PRESETS: dict[str, Method] = {
    method.name: method
    for method in (
        DEFAULT,
        DFT,
        DWT,
        GF,
    )
}


def get_method(name: str) -> Method:
    if name not in PRESETS:
        raise InputError(f"There is no method named {name!r}. There are: {', '.join(PRESETS)}.")
    return PRESETS[name]
