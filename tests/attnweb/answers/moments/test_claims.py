"""What the site says of drifts, calibration checks and previews."""

import numpy as np
import pytest

from analysis.methods import starter
from analysis.recordings.simulation import simulate_scores
from attnweb.scoring.results.models import Trace
from attnweb.study.videos.services import add_video
from tests.support.audiences import plant


def told(user, video):
    return user.api.get(f"/api/v1/videos/{video.pk}/moments/").json()


def page(user, video, more=""):
    return user.web.get(f"{video.get_absolute_url()}{more}").text


def test_a_trend_is_told_apart_from_the_moments(video, designer):
    plant(video, simulate_scores(np.linspace(0.75, 0.25, 90), 12, seed=0))
    found, base = told(designer, video), f"/api/v1/videos/{video.pk}/"
    [drift] = found["drifts"]
    assert (drift["kind"], drift["n_agree"], found["moments"]) == ("trend", 12, [])
    assert drift["change"] == pytest.approx(-0.5, abs=0.08) and told(designer, video) == found
    for text in (page(designer, video), designer.api.get(f"{base}report/").getvalue().decode()):
        assert drift["description"] in text and "Without the slow change it is" in text
        assert "Nothing stands out" not in text and "memory task" in text
    assert len(designer.api.get(f"{base}moments/?format=csv").text.splitlines()) == 1


@pytest.mark.parametrize(
    ("n_checked", "auc", "check", "said"),
    [
        (0, 0.8, None, "No check is possible with one usable span"),
        (2, 0.8, None, "could single someone out"),
        (6, 0.8, 0.7, "for 6 viewers"),
        (11, None, 0.7, "for 11 viewers"),
    ],
)
def test_a_designer_sees_only_a_check_on_blocks_of_enough_viewers(
    video, designer, n_checked, auc, check, said
):
    plant(video)
    Trace.objects.filter(row__lt=n_checked).update(calibration_check=0.7)
    trust, text = told(designer, video)["trust"], page(designer, video)
    assert (trust["calibration_auc"], trust["calibration_check"]) == (auc, check)
    assert said in text and ">0.80<" not in text and (">0.70<" in text) == bool(check)


def test_a_reduced_weight_is_shown(video, owner):
    first, second, *_ = plant(video)
    first.traces.update(weight=0.4, calibration_check=0.52)
    table = page(owner, video, "viewers/")
    assert ">40%<" in table and ">0.52<" in table and ">0.80<" not in table
    assert "a weight of 40%" in page(owner, video, f"viewers/{first.pk}/")
    assert "a weight of" not in page(owner, video, f"viewers/{second.pk}/")
    trace = owner.api.get(f"/api/v1/sessions/{first.pk}/trace/").json()
    assert (trace["weight"], trace["calibration_check"]) == (0.4, 0.52)


def test_an_unproven_starter_model_gives_a_curve_and_no_claim(study, video, designer, monkeypatch):
    other = add_video(study=study, name="Other", duration_s=30)
    plant(video)
    plant(other, simulate_scores(np.full(30, 0.9), 12, seed=1), prefix="q")
    Trace.objects.update(starter=True, calibrated=False, calibration_auc=None)
    base = f"/api/v1/videos/{video.pk}/"

    def claims():
        ranking = designer.api.get(f"/api/v1/studies/{study.pk}/ranking/").json()["videos"]
        compared = designer.api.get(f"{base}comparison/?other_video={other.pk}").json()
        return [
            bool(told(designer, video)["moments"]),
            "Attention was lowest" in page(designer, video),
            b"Attention was lowest" in designer.api.get(f"{base}report/").getvalue(),
            b"Dip" in designer.api.get(f"{base}markers/").getvalue(),
            ranking[0]["clearly_above_next"],
            compared["overall"]["clear"],
        ]

    monkeypatch.setattr(starter, "is_proven", lambda: False)
    assert not any(claims()) and "No answer yet" in page(designer, video)
    assert designer.api.get(f"{base}ensemble/").json()["n"] == [12] * 30
    monkeypatch.setattr(starter, "is_proven", lambda: True)
    assert all(claims())
