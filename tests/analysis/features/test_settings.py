from types import SimpleNamespace
from typing import get_type_hints

import numpy as np
import pytest

from analysis.features.epochs import Epochs
from analysis.features.families import FAMILIES
from analysis.methods.presets import DWT
from analysis.recordings.recording import Kind
from tests.support.viewers import recording_of, signal_uv


@pytest.mark.parametrize("name", [name for name in FAMILIES if FAMILIES[name].kind == Kind.EEG])
def test_a_family_needs_only_the_settings_that_it_names(name):
    compute, starts_s = FAMILIES[name].compute, np.arange(20.0, 24)
    channel = recording_of(signal_uv(1, 256), rate_hz=256).channels[0]
    epochs = Epochs(channel, starts_s, 1.0, np.zeros(4), np.full(4, 100.0), top_hz=128)
    named = [each for each in dir(get_type_hints(compute)["method"]) if each[0] != "_"]
    few = SimpleNamespace(**{each: getattr(DWT, each) for each in named})

    values = compute(epochs, few)[1]

    assert len(named) <= 4
    assert np.isfinite(values).any()
    np.testing.assert_array_equal(values, compute(epochs, DWT)[1])
