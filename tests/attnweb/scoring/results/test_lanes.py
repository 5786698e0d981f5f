import numpy as np

from attnweb.study.studies.services import update_study
from attnweb.study.viewings.models import Session

API = "/api/v1"
SLOW = ["skin_level", "skin_response", "heat_flux"]


def lanes(user, path, **query):
    answer = user.api.get(f"{API}/{path}/lanes/", query)
    return {lane["key"]: lane for lane in answer.json()["lanes"]}


def test_lanes_show_each_role_no_more_than_it_may_see(
    scored_with, study, owner, researcher, designer, outsider
):
    video = scored_with("fusion")
    audience, own = f"videos/{video.pk}", f"sessions/{video.sessions.first().pk}"
    routes = [f"{audience}/lanes/", f"{audience}/series/", f"{own}/lanes/"]
    for user, statuses in [
        (owner, [200] * 3), (researcher, [200] * 3), (designer, [200, 403, 403]),
        (outsider, [404] * 3),
    ]:  # fmt: skip
        assert [user.api.get(f"{API}/{route}").status_code for route in routes] == statuses
    assert list(lanes(designer, audience)) == ["signals", "agreement", "heart", "blinks", *SLOW]
    assert set(lanes(designer, audience)["skin_level"]["lines"][0]["n"]) == {3}
    assert set(lanes(owner, own)["signals"]["lines"][0]["n"]) == {1}
    table = designer.api.get(f"{API}/{audience}/lanes/?format=csv").text
    assert table.startswith("video,lane,line,second,mean,lower,upper,n\r\nLesson,signals,EEG,0,")
    assert "Lesson,p3,skin_level,29," in owner.api.get(f"{API}/{audience}/series/").text

    # The odd group holds two of the three armbands, so its lanes would give the third away.
    update_study(study, min_viewers=2)
    assert lanes(designer, audience, group="group=odd") == {}
    assert list(lanes(owner, audience, group="group=odd"))[-3:] == SLOW
    update_study(study, min_viewers=4)
    assert lanes(designer, audience) == {}
    assert "EEG and ECG agree" not in designer.api.get(f"{API}/{audience}/report/").text
    assert "EEG and ECG agree" in owner.api.get(f"{API}/{audience}/report/").text


def test_a_session_without_the_methods_channel_says_so(scored_with, owner):
    video = scored_with("ecg")
    lacking = video.sessions.get(participant__code="p4")
    assert (
        "no ECG channel, which the method ecg needs"
        in owner.web.get(lacking.get_absolute_url()).text
    )
    assert set(owner.api.get(f"{API}/videos/{video.pk}/ensemble/").json()["n"]) == {3}
    scored_with("default")
    assert set(video.sessions.values_list("status", flat=True)) == {Session.Status.READY}
    assert list(lanes(owner, f"videos/{video.pk}")) == ["heart", "blinks", *SLOW]


def test_states_are_shares_of_the_audience_under_any_labels(scored_with, designer):
    video = scored_with("default")
    for label, name in {"low": "listening", "high": "<b>sums</b>"}.items():
        video.segments.filter(label=label).update(label=name)
    scored_with("user-state")
    sums, listening = lanes(designer, f"videos/{video.pk}")["states"]["lines"]
    assert (sums["name"], listening["name"]) == ("<b>sums</b>", "listening")
    assert np.allclose(np.add(sums["mean"], listening["mean"]), 1)
    assert np.mean(sums["mean"][12:18]) > 0.7 > 0.3 > np.mean(sums["mean"][:7])
    page = designer.web.get(video.get_absolute_url()).text
    assert "This curve is not attention" in page
    assert "Viewers looked like “listening”" in page
    assert "<b>sums" not in page


def test_demand_learns_from_the_viewers_ratings_before_the_segments(scored_with, owner):
    video = scored_with("default")
    # With no calibration, only the ratings, which contradict the segments, can teach.
    spans = dict.fromkeys(["low_start_s", "low_end_s", "high_start_s", "high_end_s"])
    video.sessions.update(ratings=[[0, 10, "high"], [10, 20, "low"], [20, 30, "high"]], **spans)
    scored_with("task-demand")
    mean = owner.api.get(f"{API}/videos/{video.pk}/ensemble/").json()["mean"]
    assert np.mean(mean[12:18]) < 0.5 < np.mean(mean[:8])
    page = owner.web.get(video.get_absolute_url()).text
    assert "Task demand (95% interval)" in page
    assert "Attentiveness" not in page
