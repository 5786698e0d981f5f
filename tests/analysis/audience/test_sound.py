import io
import wave

import numpy as np
import pytest

from analysis.audience.sound import SHIFT_HZ, pseudo_audio_wav, tone_wav
from analysis.errors import InputError
from analysis.recordings.recording import Channel, Kind
from analysis.recordings.timeline import Play, Timeline


def listen(data, start_s=0, end_s=1e9):
    """The file's length, and the strongest pitch and the peak level in a part of it."""
    with wave.open(io.BytesIO(data)) as file:
        rate_hz, sound = file.getframerate(), np.frombuffer(file.readframes(-1), "<i2")
    part = sound[int(start_s * rate_hz) : int(end_s * rate_hz)] / 32768
    pitch_hz = abs(np.fft.rfft(part)).argmax() * rate_hz / len(part)
    return len(sound) / rate_hz, pitch_hz, abs(part).max()


def eeg():
    """Alpha for 50 s and then beta, over a weaker 6 Hz and a large offset, with a gap at 70 s."""
    times_s = np.arange(100 * 250) / 250
    samples = 900 + 20 * np.sin(2 * np.pi * np.where(times_s < 50, 10, 20) * times_s)
    samples += 5 * np.sin(2 * np.pi * 6 * times_s)
    samples[70 * 250 : 78 * 250] = np.nan
    return Channel("Fp1", Kind.EEG, "uV", 250, samples)


def test_the_tone_follows_the_curve_and_rests_in_gaps():
    data = tone_wav(np.repeat([0, np.nan, 1], 3))
    assert listen(data, 0, 2)[:2] == (9, 220)
    assert listen(data, 3, 6)[2] == 0
    assert listen(data, 7, 9)[1] == 880


def test_pseudo_audio_keeps_step_with_the_sped_up_video():
    data = pseudo_audio_wav(eeg(), Timeline.from_offset(18, 96))
    assert listen(data, 1.5, 2)[:2] == (6, SHIFT_HZ + 160)
    assert listen(data, 2, 2.5)[1] == SHIFT_HZ + 320
    assert 0.2 < listen(data)[2] < 0.95
    assert listen(data, 3.26, 3.74)[2] == listen(data, 5.2, 6)[2] == 0


def test_pseudo_audio_skips_a_pause():
    data = pseudo_audio_wav(eeg(), Timeline(16, (Play(0, 0, 8), Play(55, 8, 16))), speed=8)
    assert [listen(data, s, s + 1)[1] for s in (0, 1)] == [SHIFT_HZ + 80, SHIFT_HZ + 160]


def test_a_rebuilt_signal_holds_only_the_kept_bands():
    data = pseudo_audio_wav(eeg(), Timeline.from_offset(0, 48), kept_hz=[(4, 8)])
    assert listen(data)[1] == SHIFT_HZ + 96


def test_what_cannot_be_played_is_refused():
    with pytest.raises(InputError, match="speed"):
        pseudo_audio_wav(eeg(), Timeline.from_offset(0, 48), speed=17)
    with pytest.raises(InputError, match="Fp1 holds no signal"):
        pseudo_audio_wav(eeg(), Timeline.from_offset(500, 48))
    with pytest.raises(InputError, match="3 hours"):
        tone_wav(np.zeros(12 * 3600))
    with pytest.raises(InputError, match="no score"):
        tone_wav(np.full(4, np.nan))
