import numpy as np
import pytest

from attnweb.study.viewings.models import Recording
from tests.support.jobs import drain


def test_the_signal_view_draws_beats_as_a_rate_and_blinks_as_ticks(owner, video, tmp_path):
    beats = [(time_s, "beat") for time_s in np.arange(0, 40, 0.75) if not 15 < time_s < 24]
    rows = (f"{time_s},{event}" for time_s, event in sorted([*beats, (3.33, "blink")]))
    (tmp_path / "p1.csv").write_text("\n".join(["time_s,event", *rows]))
    with (tmp_path / "p1.csv").open("rb") as file:
        owner.web.post(f"/videos/{video.pk}/recordings/add/", {"files": [file]})
    drain()
    url = f"/api/v1/recordings/{Recording.objects.get().pk}/signal/"

    rate, blinks = owner.api.get(url).json(), owner.api.get(url, {"channel": "Blinks"}).json()

    assert (rate["unit"], set(rate["raw"]["value"])) == ("bpm", {80, None})
    (gap,) = rate["bad_spans"]
    assert gap["reason"] == "no reading"
    assert (gap["start_s"], gap["end_s"]) == pytest.approx((15, 24), abs=0.05)
    assert blinks["raw"]["time_s"][blinks["raw"]["value"].index(1)] == pytest.approx(3.32)
