"""The team's comments in the markers, the report and the tables."""

import csv
import io
import zipfile
from xml.etree import ElementTree

import opentimelineio as otio
import pytest
from django.test import Client

from attnweb.answers.comments.services import add_comment
from attnweb.answers.reports.services import share
from tests.support.audiences import plant

AWKWARD = "=1+1 |C:ResolveColorPink |D:9\r\n002  001 V C <b>größer</b> & 短く\x0b\u2028\x07!"


@pytest.fixture
def commented(video, designer):
    add_comment(video=video, author=designer, start_s=25, end_s=28, text="Logo", state="done")
    add_comment(video=video, author=designer, start_s=10, end_s=20, state="to_fix")
    add_comment(video=video, author=designer, start_s=2.4, text=AWKWARD)
    return video


def markers(user, video, **query):
    return user.api.get(f"/api/v1/videos/{video.pk}/markers/", query)


def xml_markers(user, video, **query):
    text = markers(user, video, editor="premiere", **query).text
    return otio.adapters.read_from_string(text, "fcp_xml").tracks.markers


def test_the_edl_holds_the_list_with_its_colours_though_no_one_has_watched(commented, owner):
    text = markers(owner, commented).text

    (track,) = otio.adapters.read_from_string(text, "cmx_3600", rate=25).tracks
    starts_s = [clip.source_range.start_time.to_seconds() - 3600 for clip in track.find_clips()]
    assert starts_s == pytest.approx([2.4, 10, 25])
    tags = [line.split(" |")[1:] for line in text.splitlines() if "|" in line]
    assert tags[1:] == [
        ["C:ResolveColorRed", "M:To fix", "D:250"],
        ["C:ResolveColorGreen", "M:Done: Logo", "D:75"],
    ]
    assert tags[0][::2] == ["C:ResolveColorBlue", "D:1"] and "größer</b> & 短く" in tags[0][1]


def test_the_xml_holds_the_list_with_its_colours(commented, owner):
    plant(commented)

    found = xml_markers(owner, commented)

    assert [each.marked_range.start_time.to_seconds() for each in found] == [2.4, 10, 25]
    assert found[1].name.startswith("To fix: Dip: ") and found[2].name == "Done: Logo"
    written = ElementTree.fromstring(markers(owner, commented, editor="premiere").text)
    first = next(written.iter("marker")).findtext("comment")
    assert "from designer: =1+1 |C:" in first and "|D:9\n002 001 V C <b>größer</b> & 短く" in first
    colours = [each.findtext("pproColor") for each in written.iter("marker")]
    assert colours == ["4294741314", "4281740498", None]


def test_the_caller_chooses_what_goes_in(video, owner):
    assert markers(owner, video).status_code == 404
    plant(video)
    before, n_moments = markers(owner, video).text, len(xml_markers(owner, video))
    add_comment(video=video, author=owner, start_s=1, text="Hm")
    add_comment(video=video, author=owner, start_s=10, end_s=20, state="to_fix")

    assert markers(owner, video, include="moments").text == before
    counts = [len(xml_markers(owner, video, include=e)) for e in ("", "to_fix", "comments", "all")]
    assert n_moments and counts == [2, 1, 2, n_moments + 2]
    assert markers(owner, video, include="some").status_code == 400


@pytest.mark.parametrize("watched", [True, False])
def test_the_report_lists_what_is_to_fix_first(study, commented, owner, watched):
    if watched:
        plant(commented)
    for route in (f"videos/{commented.pk}", f"studies/{study.pk}"):
        html = owner.api.get(f"/api/v1/{route}/report/").text

        places = [html.index(each) for each in ("1 to fix", "0:10–0:20", "größer", "Logo")]
        assert places == sorted(places) and "designer, " in html and "<b>größer" not in html
        assert not watched or places[-1] < html.index('id="moment-1-1"')


@pytest.mark.parametrize("whole_study", [True, False])
def test_a_shared_link_shows_comments_only_if_its_maker_chose_so(
    study, commented, owner, whole_study
):
    plant(commented)
    covers = None if whole_study else commented
    plain = Client().get(share(user=owner, study=study, video=covers).get_absolute_url()).text
    ticked = {"shows_comments": "on"} | ({"whole_study": "on"} if whole_study else {})
    owner.web.post(f"/videos/{commented.pk}/export/", ticked)
    chosen = Client().get(study.shared_reports.first().get_absolute_url()).text

    assert not any(word in plain for word in ("Logo", "To fix", "<video"))
    assert "Logo" in chosen and "1 to fix" in chosen
    assert not any(word in chosen for word in ("designer", "owner", "<video"))


def test_the_tables_hold_the_comments_as_text(study, commented, designer):
    data = designer.api.get(f"/api/v1/studies/{study.pk}/tables/").content
    text = zipfile.ZipFile(io.BytesIO(data)).read("comments.csv").decode("utf-8-sig")

    rows = list(csv.DictReader(io.StringIO(text, newline="")))
    assert rows[0]["text"] == "'" + AWKWARD.replace("\r\n", "\n")
    assert [(row["end_s"], row["state"], row["author"]) for row in rows] == [
        ("", "", "designer"),
        ("20.0", "to_fix", "designer"),
        ("28.0", "done", "designer"),
    ]
