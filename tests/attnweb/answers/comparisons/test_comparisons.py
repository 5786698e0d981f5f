import html
import re

import numpy as np
import pytest

from analysis.recordings.simulation import simulate_scores
from attnweb.study.studies.services import create_study
from attnweb.study.videos.services import add_video
from tests.support.audiences import plant

pytestmark = pytest.mark.slow


@pytest.fixture
def recut(study, video):
    """A shorter version, in which the small print comes first and holds attention."""
    recut = add_video(study=study, name="New cut", duration_s=20)
    plant(video, team="aaaabbbbcccc")
    plant(recut, simulate_scores(np.full(20, 0.7), 12, seed=1), prefix="q")
    for each, spans in [(video, [(10, 20), (0, 10)]), (recut, [(0, 10), (10, 20)])]:
        for name, (start_s, end_s) in zip(["Small print", "Welcome"], spans, strict=True):
            each.segments.create(start_s=start_s, end_s=end_s, name=name)
    return recut


def compare(user, video, **query):
    return user.api.get(f"/api/v1/videos/{video.pk}/comparison/", query)


def test_versions_are_compared_overall_and_by_name(video, recut, designer):
    found = compare(designer, video, other_video=recut.pk).json()
    assert found["description"].startswith("“New cut” scored higher than “Lesson”")
    small_print, welcome = (found["segments"][name] for name in ("Small print", "Welcome"))
    assert small_print["lower"] < 0.5 < small_print["upper"]
    assert (small_print["clear"], welcome["clear"]) == (True, False)
    assert [len(curve["mean"]) for curve in found["curves"].values()] == [30, 20, 20]
    table = compare(designer, video, other_video=recut.pk, format="csv").content.decode()
    assert [row.split(",")[2] for row in table.splitlines()] == [
        "segment",
        "",
        "Welcome",
        "Small print",
    ]


def test_a_group_is_compared_with_another_or_with_everyone_else(video, recut, designer):
    for other, name, n in [("team=b", "team: b", 4), ("", "team: not a", 8)]:
        found = compare(designer, video, group="team=a", other_group=other).json()
        assert (found["second_name"], found["overall"]["second"]["n"]) == (name, n)
        query = {"group": "team=a", "other_group": other}
        page = designer.web.get(f"/videos/{video.pk}/compare/", query).text
        assert f"Differences are “{name}” minus “team: a”." in page
        table = re.search(r'href="([^"]+format=csv[^"]+)"', html.unescape(page))[1]
        assert designer.api.get(table).text.splitlines()[1].startswith(f"team: a,{name},")


def test_what_cannot_be_compared_is_refused(study, video, recut, owner):
    empty = add_video(study=study, name="Empty", duration_s=9)
    foreign = add_video(study=create_study(owner=owner, name="Other"), name="X", duration_s=30)
    plant(foreign)
    for query, cause in [
        ({"other_video": video.pk}, "Choose another"),
        ({"group": "team=a", "other_group": "team=a"}, "Choose another"),
        ({"other_video": empty.pk}, "no curve yet"),
        ({"other_video": foreign.pk}, "no such video"),
    ]:
        assert cause in compare(owner, video, **query).json()["detail"]
        page = owner.web.get(f"/videos/{video.pk}/compare/", query).text
        assert cause.replace("no curve yet", "has no viewers yet") in page


def test_the_study_ranks_its_videos(study, video, recut, designer):
    ranked = designer.api.get(f"/api/v1/studies/{study.pk}/ranking/").json()["videos"]
    assert [(v["video"], v["clearly_above_next"]) for v in ranked] == [
        (recut.pk, True),
        (video.pk, False),
    ]
    assert b"1. New cut" in designer.web.get(study.get_absolute_url()).content


def test_the_study_page_lists_each_video_once(study, video, recut, designer):
    empty = add_video(study=study, name="Empty", duration_s=9)
    page = designer.web.get(study.get_absolute_url()).text.partition('id="videos"')[2]
    links = [f'href="{each.get_absolute_url()}"' for each in (recut, video, empty)]
    assert [page.count(link) for link in links] == [1, 1, 1]
    assert f"1. {recut}<" in page and f"2. {video}<" in page
    assert "No usable viewers" in page
