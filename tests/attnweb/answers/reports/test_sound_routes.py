import io
import wave

import numpy as np
import pytest

from tests.support.audiences import plant


def listen(response):
    with wave.open(io.BytesIO(response.content)) as file:
        return np.frombuffer(file.readframes(-1), "<i2") / 32768, file.getframerate()


def test_tones_follow_the_audience_or_one_viewer(video, owner):
    sessions = plant(video, np.array([[0.0] * 30, [1.0] * 30]))
    for path, pitch_hz in [(f"videos/{video.pk}", 440), (f"sessions/{sessions[1].pk}", 880)]:
        sound, rate_hz = listen(owner.api.get(f"/api/v1/{path}/tone/"))
        assert (len(sound) / rate_hz, abs(np.fft.rfft(sound)).argmax() / 30) == (30, pitch_hz)


def test_pseudo_audio_is_the_eeg_whole_or_as_scored(scored, researcher, designer, outsider):
    url = f"/api/v1/sessions/{scored.sessions.first().pk}/pseudo-audio/"
    (raw, rate_hz), (rebuilt, _) = (
        listen(researcher.api.get(url, {"speed": 8, "rebuilt": asked})) for asked in (False, True)
    )
    assert len(raw) / rate_hz == pytest.approx(30 / 8)
    hz = (np.fft.rfftfreq(len(raw), 1 / rate_hz) - 250) / 8
    above = [np.sum(abs(np.fft.rfft(s))[(hz > 70) & (hz < 120)] ** 2) for s in (raw, rebuilt)]
    assert above[1] < above[0] / 5
    assert researcher.api.get(url, {"speed": 17}).status_code == 400
    assert [user.api.get(url).status_code for user in (designer, outsider)] == [403, 404]
