import re

import numpy as np
import pytest

from analysis.recordings.simulation import simulate_scores
from attnweb.collect.links.services import set_consent
from attnweb.scoring.results.models import Trace
from attnweb.study.videos.retention import set_retention
from tests.support.audiences import plant
from tests.support.no_device import write_retention

DOUBT = "timing is in doubt"


def page(user, video, more=""):
    return user.web.get(f"{video.get_absolute_url()}{more}").text


def test_the_worst_dip_is_number_one_while_the_api_keeps_time_order(video, designer):
    truth = np.repeat([0.6, 0.9, 0.6, 0.4, 0.6, 0.15, 0.6], [20, 10, 20, 10, 20, 10, 20])
    plant(video, simulate_scores(truth, 30, seed=0))
    text = page(designer, video)
    cards = re.findall(r'moment (\w+)" id="moment-(\d)" data-lane="" data-start="(\d+)"', text)
    marks = re.findall(r'class="(\w+)" href="#moment-(\d)" data-start="(\d+)"', text)
    told = designer.api.get(f"/api/v1/videos/{video.pk}/moments/").json()["moments"]

    assert marks == cards and [kind for kind, *_ in cards][:3] == ["dip", "dip", "peak"]
    assert [int(start) for *_, start in cards[:3]] == pytest.approx([80, 50, 20], abs=2)
    assert [each["start_s"] for each in told] == sorted(int(start) for *_, start in cards)


def test_a_slow_change_gives_one_reliability_figure(video, designer):
    plant(video, simulate_scores(np.linspace(0.75, 0.25, 90), 12, seed=0))
    trust = designer.api.get(f"/api/v1/videos/{video.pk}/moments/").json()["trust"]
    text = page(designer, video)
    assert trust["reliability"] > 0.8 > trust["reliability_beyond_drift"]
    assert f"Reliability {trust['reliability_beyond_drift']:.2f}<" in text
    assert not re.search(rf"[ >]{trust['reliability']:.2f}\b", text)


def test_previews_are_counted_as_their_note_counts_them(video, designer):
    plant(video)
    Trace.objects.filter(row__lt=3).update(starter=True, calibrated=False)
    text = page(designer, video)
    assert 'id="answer">12 viewers<' in text and "scored 3 of 12 viewers" in text


@pytest.mark.parametrize("where", ["recording", "visit"])
def test_a_designer_is_told_of_doubtful_timing_but_not_whose(study, video, designer, where):
    first, second, *_ = plant(video, team="ab" * 6)
    second.recordings.create(summary={"doubts": []})
    assert DOUBT not in page(designer, video)

    doubts = ["The clock jumped by 3 s."]
    if where == "recording":
        first.recordings.create(summary={"doubts": doubts})
    else:
        link, consent = study.links.create(), set_consent(study=study, text="Yes.")
        who = {"participant": first.participant, "video": video, "session": first}
        link.visits.create(consent=consent, dull_first=True, doubts=doubts, **who)

    # Were it said only of the group that has them, the groups would point to the viewer.
    for text in (page(designer, video, more) for more in ("", "?group=team=a", "?group=team=b")):
        assert DOUBT in text and first.participant.code not in text and doubts[0] not in text


def test_a_retention_curve_does_not_bring_out_a_doubt_about_one_viewer(
    video, owner, designer, tmp_path
):
    [alone] = plant(video, np.full((1, 30), 0.5))
    alone.recordings.create(summary={"doubts": ["The clock jumped by 3 s."]})
    set_retention(video=video, files=[write_retention(tmp_path / "All.csv")])
    assert (DOUBT in page(owner, video), DOUBT in page(designer, video)) == (True, False)


def test_with_no_viewers_the_page_leads_on(study, video, designer):
    text = page(designer, video)
    assert f'<a class="button" href="{study.get_absolute_url()}">' in text
    assert f"/videos/{video.pk}/edit/#captions" in text and 'id="comments"' in text
