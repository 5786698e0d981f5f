import io
import zipfile

import numpy as np
from django.test import Client

from analysis.recordings.simulation import simulate_scores
from attnweb.study.studies.services import create_study
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import add_video
from tests.support.audiences import plant

LINKS = "/api/v1/shared-reports/"


def test_a_link_shows_one_videos_averages_until_it_is_revoked(study, video, designer, outsider):
    add_video(study=study, name="Unreleased", duration_s=30)
    plant(video, prefix="secret", team="aaaaaabbbbbb")
    plant(study.videos.get(name="Unreleased"))
    link = designer.api.post(LINKS, {"study": study.pk, "video": video.pk, "note": "Boss"}).json()
    page = Client().get(link["url"] + "?group=team=a")
    html = page.content.decode()
    assert "lowest from 0:10 to 0:20" in html and "Based on 12 viewers" in html
    assert not any(word in html for word in ("secret", "Unreleased", "Boss", "<script"))
    assert "no-store" in page["Cache-Control"] and page["Referrer-Policy"] == "no-referrer"
    assert Client().post(link["url"]).status_code == 405
    assert outsider.api.get(LINKS).json()["results"] == []
    assert outsider.web.post(f"/videos/{video.pk}/export/{link['id']}/revoke/").status_code == 404
    revoked = [user.api.delete(f"{LINKS}{link['id']}/") for user in (outsider, designer)]
    assert [each.status_code for each in revoked] == [404, 204]
    assert Client().get(link["url"]).status_code == 404


def test_a_link_cannot_reach_into_another_study(study, video, owner, outsider):
    theirs = create_study(owner=outsider, name="Theirs")
    assert outsider.api.post(LINKS, {"study": study.pk}).status_code == 400
    assert outsider.api.post(LINKS, {"study": theirs.pk, "video": video.pk}).status_code == 400
    mine = create_study(owner=owner, name="Mine")
    assert owner.api.post(LINKS, {"study": mine.pk, "video": video.pk}).status_code == 400


def test_exports_keep_names_as_text_and_mark_simulated_data(study, video, designer):
    Video.objects.update(name='=A1 "<script>\r\n../ü')
    type(study).objects.update(simulated=True)
    plant(video, team="aaaaaabbbbbb")
    for route, expected in {
        "report/": b"Simulated data",
        "report/?compare=true&group=team=a": "“team: not a” compared with “team: a”".encode(),
        "chart/?image=svg": b"simulated data",
        "chart/?compare=true&group=team=a": b"PNG",
        "chapters/": b"00:00:10.000 --> 00:00:20.000\nDip",
        "markers/?fps=50": b"|D:500",
        "markers/?editor=premiere": b"<in>250</in>",
        "moments/?format=csv": b"\"'=A1",
    }.items():
        response = designer.api.get(f"/api/v1/videos/{video.pk}/{route}")
        assert expected in response.content, route
        assert "SIMULATED" in response["Content-Disposition"]
        assert route.startswith(("markers/?fps", "moments")) or b"<script>" not in response.content


def test_markers_suit_the_timeline_and_not_a_stored_average_rate(video, designer):
    Video.objects.update(frame_rate_hz=7.43)
    plant(video, team="aaaaaabbbbbb")
    route = f"/api/v1/videos/{video.pk}/markers/"

    assert b"01:00:10:00 01:00:10:01" in designer.api.get(route).content
    assert b"<in>300</in>" in designer.api.get(route, {"editor": "premiere", "start": ""}).content
    assert b"10:00:10;00" in designer.api.get(route, {"fps": 29.97, "start": "10:00:00;00"}).content
    assert designer.api.get(route, {"start": "10:00:00;00"}).status_code == 400


def test_tables_hold_every_video_and_people_only_for_researchers(study, video, owner, designer):
    plant(video, team="aaaaaabbbbbb")
    plant(add_video(study=study, name="Zwölf", duration_s=30), prefix="q")
    ours, theirs = (
        zipfile.ZipFile(io.BytesIO(user.api.get(f"/api/v1/studies/{study.pk}/tables/").content))
        for user in (owner, designer)
    )
    of_people = {"traces.csv", "viewers.csv", "series.csv", "actions.csv"}
    assert set(ours.namelist()) - set(theirs.namelist()) == of_people
    lines = {name: ours.read(name).decode("utf-8-sig").splitlines() for name in ours.namelist()}
    assert [len(lines[f"{name}.csv"]) for name in ("ensemble", "traces", "trust")] == [61, 721, 3]
    assert lines["viewers.csv"][1] == "Lesson,p000,team,a"
    assert lines["ensemble.csv"][-1].startswith("Zwölf,29,")


def test_the_share_page_says_when_its_links_open_only_here(video, designer, settings):
    settings.ALLOWED_HOSTS, page = ["127.0.0.1"], f"/videos/{video.pk}/export/"
    here = {"Host": "127.0.0.1:8000"}
    html = designer.web.post(page, headers=here, follow=True).text
    assert "opens only on this computer" in html and 'value="http://127.0.0.1:8000/shared/' in html

    settings.SITE_URL = "https://attention.example"
    html = designer.web.get(page, headers=here).text
    assert "only on this computer" not in html and 'value="https://attention.example/shared' in html
    url = designer.api.get(LINKS, headers=here).json()["results"][0]["url"]
    assert url.startswith("https://attention.example/shared/")


def test_a_report_on_two_cuts_reads_new_minus_old_from_either(study, video, designer):
    newer = add_video(study=study, name="Recut", duration_s=30, previous_cut=video)
    plant(video)
    plant(newer, simulate_scores(np.full(30, 0.8), 12, seed=1), prefix="q")
    for asked in (video, newer):
        html = designer.api.get(f"/api/v1/videos/{asked.pk}/report/?compare=true").text
        assert html.index("The new cut held attention better") < html.index("<svg")
        assert "Recut minus Lesson" in html and "(+" in html
