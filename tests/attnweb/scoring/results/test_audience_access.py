"""Who may read what about an audience, and that designers can single nobody out."""

import io
import zipfile

import numpy as np
import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from analysis.recordings.simulation import simulate_scores
from attnweb.study.videos.services import add_video
from tests.support.audiences import DIP, plant

pytestmark = pytest.mark.slow

TEAM = "aaaaaabbbbbb"
AVERAGES = [
    *(f"videos/{{video}}/{name}/" for name in ("ensemble", "groups", "moments", "segment-results")),
    *(
        f"videos/{{video}}/{name}/"
        for name in ("scene-cuts", "report", "chapters", "markers", "tone")
    ),
    "videos/{video}/comparison/?group=team=a",
    "videos/{video}/chart/?image=svg",
    *(f"studies/{{study}}/{name}/" for name in ("ranking", "report", "tables")),
]
PEOPLE = [
    *(f"videos/{{video}}/{name}/" for name in ("traces", "heat-map")),
    *(f"sessions/{{session}}/{name}/" for name in ("trace", "story", "tone")),
    "videos/{video}/ensemble/?result={result}",
]
PAGES = ["", "segments/", "compare/?group=team=a", "export/"]
PEOPLES_PAGES = ["viewers/", "viewers/{session}/"]


def test_each_route_and_page_by_role(study, video, researcher, designer, outsider):
    session = plant(video, team=TEAM, prefix="secret")[0]
    ids = {"study": study.pk, "video": video.pk, "session": session.pk}
    ids["result"] = study.results.get().pk
    for base, client, paths, private in [
        ("/api/v1/", "api", AVERAGES, PEOPLE),
        ("/videos/{video}/", "web", PAGES, PEOPLES_PAGES),
    ]:
        for path in paths + private:
            url = (base + path).format(**ids)
            answers = [getattr(user, client).get(url) for user in (researcher, designer, outsider)]
            assert [a.status_code for a in answers] == [
                200,
                403 if path in private else 200,
                404,
            ], url
            assert b"secret0" not in answers[1].content, url
            assert Client().get(url).status_code in (302, 401), url


def test_with_no_curve_routes_say_so_and_pages_open(study, video, researcher):
    for path in AVERAGES:
        response = researcher.api.get("/api/v1/" + path.format(video=video.pk, study=study.pk))
        needs_curve = path.startswith("videos") and "scene-cuts" not in path
        assert response.status_code == (404 if needs_curve else 200), path
    for path in [*PAGES, "viewers/"]:
        assert researcher.web.get(f"/videos/{video.pk}/{path}").status_code == 200


def test_a_designer_sees_no_figure_of_too_few_viewers(study, video, designer, owner):
    plant(video, np.full((2, 30), 0.37))
    video.segments.create(start_s=0, end_s=10, name="Opening")
    base = f"/api/v1/videos/{video.pk}/"
    assert set(designer.api.get(f"{base}ensemble/").json()["mean"]) == {None}
    assert designer.api.get(f"{base}moments/").json()["trust"]["calibration_auc"] is None
    assert designer.api.get(f"{base}segment-results/").json()["segments"][0]["estimate"]["n"] == 0
    assert designer.api.get(f"{base}tone/").status_code == 400
    assert designer.api.get(f"/api/v1/studies/{study.pk}/ranking/").json()["videos"] == []
    link = owner.api.post("/api/v1/shared-reports/", {"study": study.pk}).json()["url"]
    assert b"<svg" not in Client().get(link).content
    assert b"<svg" in owner.api.get(f"{base}report/").content
    for user, sees in [(designer, False), (owner, True)]:
        tables = zipfile.ZipFile(
            io.BytesIO(user.api.get(f"/api/v1/studies/{study.pk}/tables/").content)
        )
        assert any(b"0.37" in tables.read(name) for name in tables.namelist()) == sees


@pytest.mark.parametrize("route", ["ensemble", "moments", "comparison", "report", "chart", "tone"])
def test_a_filter_must_leave_enough_on_both_sides(video, designer, researcher, route):
    plant(video, team=TEAM, hand=["left"] * 2 + ["right"] * 10)
    url = f"/api/v1/videos/{video.pk}/{route}/"
    refusals = [designer.api.get(url, {"group": f"hand={h}"}) for h in ("left", "right", "none")]
    assert {(each.status_code, each.content) for each in refusals} == {(400, refusals[2].content)}
    assert researcher.api.get(url, {"group": "hand=left"}).status_code == 200


def test_a_second_is_hidden_when_the_rest_of_the_audience_is_thin(video, designer, researcher):
    scores = simulate_scores(DIP, 12, seed=0)
    scores[7:, 5] = np.nan
    plant(video, scores, team=TEAM)
    base = f"/api/v1/videos/{video.pk}/"
    assert [group["key"] for group in designer.api.get(f"{base}groups/").json()["groups"]] == [
        "team=a",
        "team=b",
    ]
    shown = researcher.api.get(f"{base}ensemble/?group=team=a").json()["mean"]
    assert shown == pytest.approx(scores[:6].mean(axis=0), abs=1e-4)
    hidden = designer.api.get(f"{base}ensemble/?group=team=a").json()["mean"]
    assert hidden == [*shown[:5], None, *shown[6:]]
    trusts = (
        u.api.get(f"{base}moments/?group=team=a").json()["trust"] for u in (researcher, designer)
    )
    assert [trust["calibration_auc"] for trust in trusts] == [0.8, None]
    curves = designer.api.get(f"{base}comparison/?group=team=a&smooth_s=3").json()["curves"]
    assert [curve["mean"][5] for curve in curves.values()] == [None] * 3


def test_queries_do_not_grow_with_the_viewers(study, video, researcher):
    larger = add_video(study=study, name="Larger", duration_s=30)
    plant(video, team=TEAM)
    plant(larger, simulate_scores(DIP, 60, seed=1), prefix="q", team=TEAM * 5)
    for path in ["/videos/{}/", "/videos/{}/viewers/", "/api/v1/videos/{}/heat-map/"]:
        counts = []
        for each in (video, larger):
            with CaptureQueriesContext(connection) as queries:
                assert researcher.web.get(path.format(each.pk)).status_code == 200
            counts.append(len(queries))
        assert counts[0] == counts[1], path


def test_the_heat_map_of_a_long_video_is_coarser(study, researcher):
    video = add_video(study=study, name="Long", duration_s=2401)
    plant(video, np.tile(np.arange(2401) % 2 * 0.5, (50, 1)))
    found = researcher.api.get(f"/api/v1/videos/{video.pk}/heat-map/").json()
    assert (found["step_s"], found["duration_s"]) == (3, 2401)
    assert found["traces"][0]["score"][:2] + found["traces"][0]["score"][800:] == [
        0.1667,
        0.3333,
        0,
    ]


def test_a_thin_version_gives_a_designer_nothing_to_compare(study, video, designer):
    thin = add_video(study=study, name="Thin", duration_s=30)
    plant(video)
    plant(thin, simulate_scores(DIP, 2, seed=1), prefix="q")
    base, sides = f"/api/v1/videos/{thin.pk}/", {"other_video": video.pk, "compare": True}
    found = designer.api.get(f"{base}comparison/", sides).json()
    assert found["overall"]["first"] == {"mean": None, "lower": None, "upper": None, "n": 0}
    assert {found["overall"]["mean"], *found["curves"]["difference"]["mean"]} == {None}
    for route, query in [("report", sides), ("chart", sides), ("chart", {})]:
        assert designer.api.get(f"{base}{route}/", query).status_code == 200
    page = designer.web.get(f"/videos/{video.pk}/compare/", {"other_video": thin.pk})
    assert b"too little to compare" in page.content
