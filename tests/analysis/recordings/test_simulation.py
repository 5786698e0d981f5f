import numpy as np
import pytest
from scipy.signal import welch

from analysis.errors import InputError
from analysis.recordings.simulation import simulate_eeg

ENGAGEMENT = np.tile(np.repeat([0.15, 0.85], 20), 3)


def beta_over_alpha(seed):
    signal_uv = simulate_eeg(ENGAGEMENT, rate_hz=128, seed=seed)
    _, power = welch(signal_uv.reshape(-1, 128), 128, nperseg=128)
    return np.log(power[:, 14:28].sum(axis=1) / power[:, 8:13].sum(axis=1))


def test_one_viewer_is_noisy_and_twelve_are_clear():
    traces = [beta_over_alpha(seed) for seed in range(12)]
    alone = np.mean([np.corrcoef(trace, ENGAGEMENT)[0, 1] for trace in traces])
    assert 0.2 < alone < 0.6
    assert np.corrcoef(np.mean(traces, axis=0), ENGAGEMENT)[0, 1] > 0.8


def test_the_seed_fixes_a_signal_of_the_right_length_and_size():
    first, again, other = (simulate_eeg(ENGAGEMENT, rate_hz=250, seed=s) for s in (1, 1, 2))
    assert len(first) == 120 * 250
    assert 10 < first.std() < 60
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)


@pytest.mark.parametrize("engagement", [[], [1.2], [np.nan], [[0.5]]])
def test_bad_engagement_is_refused(engagement):
    with pytest.raises(InputError, match="from 0 to 1"):
        simulate_eeg(engagement, rate_hz=256, seed=0)
