import io
from html import unescape

import pytest
import segno
from django.db import connection
from django.test.utils import CaptureQueriesContext

from attnweb.base.core.addresses import is_local
from attnweb.collect.links.services import create_link, revoke_link, update_protocol

LINKS = "/api/v1/links/"
PROLIFIC = "https://app.prolific.com/submissions/complete?cc=C1ABCDEF"
SONA = (
    "https://uni.sona-systems.com/webstudy_credit.aspx?experiment_id=1&credit_token=a&survey_code="
)

pytestmark = pytest.mark.usefixtures("consent")


@pytest.fixture(autouse=True)
def online(settings):
    settings.SITE_URL = "https://attn.example.org"


def test_one_click_links_the_newest_cut_once(study, film, add_film, invite):
    second = add_film("Cut 2", previous_cut=film)
    add_film("Cut 3", previous_cut=second, status="failed")
    update_protocol(study, dull_clip=add_film("Dull"), engaging_clip=add_film("Lively"))

    invite()
    invite()

    link = study.links.get()
    assert (link.videos.get(), link.sensor, link.probes) == (second, "none", 5)


def test_a_new_cut_and_a_new_video_are_offered_links(owner, study, film, add_film, invite):
    invite(completion_url=PROLIFIC)
    cut, other = add_film("Cut 2", previous_cut=film), add_film("Hoses")

    page = owner.web.get(f"/studies/{study.pk}/links/")
    owner.web.post(f"/studies/{study.pk}/links/", dict(page.context["renewal"]))
    invite(f"?video={other.pk}")

    assert "newer cut than this link shows: Cut 2" in page.text
    assert page.context["unlinked"] == [other]
    assert [(link.videos.get(), link.completion_url) for link in study.links.all()] == [
        (film, PROLIFIC), (cut, PROLIFIC), (other, "")
    ]  # fmt: skip


def test_the_invitation_and_the_qr_code_carry_the_address(owner, study, film, invite):
    update_protocol(study, sensor="offered", probes=0)
    page = unescape(invite().text)
    link = study.links.get()
    address, expected = f"https://attn.example.org/take-part/{link.token}/", io.BytesIO()
    segno.make_qr(address, error="m").save(expected, kind="png", scale=16, border=4)

    text = owner.api.get(f"{LINKS}{link.pk}/invitation/").json()["text"]

    said = ["Safety team", "6 minutes, or 12", "heart-rate strap", "safety@example.org", address]
    assert [words for words in said if words in text] == said
    assert text in page
    assert f"/links/{link.pk}/rehearse/" in page
    assert "only on this computer" not in page
    assert owner.web.get(f"/links/{link.pk}/qr.png").content == expected.getvalue()
    assert owner.api.get(f"{LINKS}{link.pk}/qr/").content == expected.getvalue()


def test_which_addresses_are_local():
    local = ["127.0.0.1:8000", "127.1.2.3", "LOCALHOST", "a.localhost.", "[::1]:80", "0.0.0.0"]
    others = ["192.168.1.4:8000", "localhost.example.org", "127.0.0.1.example.org"]

    assert [host for host in local + others if is_local(f"http://{host}/x/")] == local


def test_a_local_link_says_so_and_offers_both_ways_on(owner, study, film, invite, settings):
    settings.SITE_URL = "http://127.0.0.1:8000"

    page = invite().text

    said = ["opens only on this computer", "Next viewer at this", "Put the site online", "Rehearse"]
    assert [words for words in said if words in page] == said
    assert "for when the site is online" in page and "do not send them yet" in page
    assert owner.api.get(LINKS).json()["results"][0]["local"] is True


def test_a_sensor_without_https_is_warned_of(study, film, invite, settings):
    settings.SITE_URL = "http://192.168.1.4:8000"

    assert ["Set up HTTPS" in invite(sensor=s).text for s in ("none", "required")] == [False, True]


def test_a_video_that_is_being_prepared_gets_a_link_that_says_so(add_film, invite):
    add_film("Ladders", status="processing", duration_s=None)

    page = invite().text

    assert "Ladders is still being prepared" in page
    assert "It takes about" not in page


@pytest.mark.parametrize(
    ("typed", "pasted", "final"),
    [
        ({"completion_url": PROLIFIC}, "?PROLIFIC_PID={{%PROLIFIC_PID%}}", PROLIFIC),
        ({"completion_url": f"{SONA}XXXX"}, "?survey_code=%SURVEY_CODE%", f"{SONA}7%26a%2Fb"),
        (
            {"completion_url": "https://example.org/done/{id}", "id_parameter": "pid"},
            "?pid=%SURVEY_CODE%",
            "https://example.org/done/7%26a%2Fb",
        ),
    ],
)
def test_a_service_gets_its_address_and_its_viewer_back(study, film, invite, typed, pasted, final):
    page = invite(**typed).text

    link = study.links.get()
    assert f'{link.token}/{pasted}"' in page
    assert link.completion_address("7&a/b") == final
    assert link.completion_address("") == (PROLIFIC if final == PROLIFIC else "")


def test_wrong_recruiting_is_refused_with_its_cause(owner, study, film, invite):
    def post(**fields):
        return owner.api.post(LINKS, {"study": study.pk, "videos": [film.pk]} | fields).text

    for url, cause in [
        ("javascript:alert(1)", "starts with https://"),
        ("ftp://example.org/", "starts with https://"),
        ("https://[", "starts with https://"),
        ("https://{id}.example.org/", "starts with https://"),
        ("https://{id}@example.org/", "user name"),
        ("https://example.org/?p={{%PROLIFIC_PID%}}", "write {id} where"),
        (f"{SONA}1234", "whom to credit"),
    ]:
        assert cause in post(completion_url=url, id_parameter="pid")
        assert cause in invite(completion_url=url).context["form"].non_field_errors()[0]
    assert "Name the id parameter" in post(completion_url="https://example.org/{id}")
    assert "letters, digits" in post(id_parameter="a=b")
    assert "already has its viewer" in post(id_parameter="pid", personal=True)
    assert (study.links.count(), study.participants.count()) == (0, 0)


def test_a_completion_address_can_be_corrected(owner, study, film):
    link = create_link(study=study, videos=[film], id_parameter="survey_code")

    answer = owner.api.patch(f"{LINKS}{link.pk}/", {"completion_url": f"{SONA}XXXX"}).json()

    assert study.links.get().completion_url == SONA + "{id}"
    assert answer["study_urls"] == {"SONA": f"{answer['url']}?survey_code=%SURVEY_CODE%"}


def test_many_links_cost_no_more_queries_and_can_be_found(owner, study, film, invite):
    def get(query=""):
        with CaptureQueriesContext(connection) as queries:
            return owner.web.get(f"/studies/{study.pk}/links/{query}"), len(queries)

    invite()
    invite(kind="personal", count=2)
    few = get()[1]
    invite(kind="personal", count=60, days=3)

    page, many = get()

    assert (many, len(page.context["rows"])) == (few, 20)
    assert page.context["hero"].link.participant is None
    (found,) = get("?code=p057")[0].context["rows"]
    assert (found.videos, found.measures) == ([film], "no sensor, 5 thought probes")
    assert study.links.exclude(expires_at=None).count() == 60
    assert "Invitation link for P057" in get(f"?link={found.link.pk}")[0].text


def test_a_revoked_link_is_not_handed_out(owner, study, film):
    link = create_link(study=study, videos=[film])
    revoke_link(link)

    page = owner.web.get(f"/studies/{study.pk}/links/?link={link.pk}&video=x").text

    assert link.token not in page
    assert "revoked" in page
    assert "Make the invitation link" in page
