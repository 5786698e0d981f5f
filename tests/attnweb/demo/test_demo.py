import numpy as np
import pytest
from django.test import Client

from attnweb.demo import lesson
from attnweb.demo.services import USER_NAME, load_demo
from attnweb.study.studies.models import Study
from tests.support.jobs import drain


@pytest.mark.slow
def test_the_demo_finds_what_was_planted_and_is_marked_as_simulated():
    first, second = load_demo(), load_demo()
    drain()

    client, video = Client(), Study.objects.get().videos.first()
    assert not client.login(username=USER_NAME, password=first)
    assert client.login(username=USER_NAME, password=second)
    url = f"/api/v1/videos/{video.pk}/ensemble/"
    ensemble = client.get(url).json()
    assert np.corrcoef(ensemble["mean"], lesson.planted_engagement())[0, 1] > 0.8
    assert ensemble["simulated"]
    outer, inner = [[0, 10], [30, 40]], [[10, 20], [20, 30]]
    calibrations = [(each.low_spans, each.high_spans) for each in video.sessions.all()[:2]]
    assert calibrations == [(outer, inner), (inner, outer)]
    assert "SIMULATED" in client.get(f"{url}?format=csv")["Content-Disposition"]
    for page in (video, video.study, video.sessions.first()):
        assert "Simulated data" in client.get(page.get_absolute_url()).text
    check_it_shows_everything(client, video.study)


def check_it_shows_everything(client, study):
    first, second = study.videos.all()
    worn = [session.expects_recording for session in second.sessions.all()]
    results = client.get(first.get_absolute_url()).text
    compared = client.get(f"/videos/{first.pk}/compare/").text
    labels = {segment.label for segment in first.segments.all()}

    assert (second.previous_cut, worn.count(True), worn.count(False)) == (first, 16, 20)
    for words in ("Where do the corners go?", "Halve this slide.", "Suggestion", "words a minute"):
        assert words in results
    assert "The new cut held attention better" in compared
    for part in ("", "links/", "participants/"):
        assert "36 of 40 usable viewers" in client.get(study.get_absolute_url() + part).text
    assert "better than chance" in client.get(study.bench_runs.get().get_absolute_url()).text
    assert labels == {"", "low", "high"}
