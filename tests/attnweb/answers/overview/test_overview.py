import re
from xml.etree import ElementTree

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.folder.study import open_study
from attnweb.answers.comments.services import add_comment
from attnweb.collect.imports.folder import load_folder
from attnweb.collect.links import services as links
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import update_study
from attnweb.study.videos.services import add_video
from tests.support import files, no_device
from tests.support.jobs import drain

SRT = b"1\n00:00:01,000 --> 00:00:03,000\nHello\n"
DETAILS = {"organiser": "Training team", "contact": "team@example.org", "retention": "One year"}


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    return files.write_video(tmp_path_factory.mktemp("film") / "Fire drill.mp4", 6)


def dropped(user, *sent, to="/start/"):
    uploads = [SimpleUploadedFile(name, content) for name, content in sent]
    return user.web.post(to, {"files": uploads}, follow=True)


def states(user, study):
    """Each step's class on the checklist."""
    return re.findall(r'<li class="(done|next|)">', user.web.get(study.get_absolute_url()).text)


def test_a_dropped_video_and_its_captions_become_a_study(owner, film):
    page = dropped(owner, ("words.SRT", SRT), (film.name, film.read_bytes()))

    study = Study.objects.get(memberships__user=owner, memberships__role="owner")
    assert page.redirect_chain == [(study.get_absolute_url(), 302)]
    assert (study.name, study.videos.get().captions.name) == ("Fire drill", "words.SRT")
    assert "0 of 30 usable viewers" in page.text


def test_bad_captions_do_not_cost_the_video(owner, film):
    page = dropped(owner, ("words.vtt", b"no cues"), (film.name, film.read_bytes()))

    assert "The captions were not added" in page.text
    assert Study.objects.get().videos.count() == 1


@pytest.mark.parametrize(
    ("sent", "said"),
    [
        ([], "Drop one video"),
        ([("words.srt", SRT)], "Drop one video"),
        ([("a.mp4", b"a"), ("b.mp4", b"b")], "Drop one video"),
        ([("a.mp4", b"")], "a.mp4 is empty"),
    ],
)
def test_a_wrong_drop_makes_no_study(owner, sent, said):
    assert said in dropped(owner, *sent).text
    assert not Study.objects.exists()


def test_a_study_that_has_begun_is_not_renamed_by_a_drop(owner, study, video, film):
    page = dropped(owner, (film.name, film.read_bytes()), to=f"/studies/{study.pk}/start/")

    assert "started already" in page.text
    assert (Study.objects.get().name, study.videos.count()) == ("Onboarding", 1)


def test_a_file_that_is_no_video_is_the_next_thing_to_mend(owner):
    dropped(owner, ("slides.pdf", b"%PDF-1.4"))
    drain()

    study = Study.objects.get()
    assert states(owner, study) == ["next", "", "", "", ""]
    assert "Upload another file" in owner.web.get(study.get_absolute_url()).text


def test_a_dropped_zip_is_imported_and_leads_to_its_results(owner, tmp_path):
    archive = files.zipped(files.write_study(tmp_path / "lesson", 3))
    dropped(owner, (archive.name, archive.read_bytes()))
    drain()

    study = Study.objects.get()
    assert states(owner, study) == ["done", "", "", "", "next"]
    assert "3 of 30 usable viewers" in owner.web.get(study.get_absolute_url()).text


def test_the_checklist_follows_the_set_up_and_starts_again_at_a_new_cut(owner, study, film):
    seen = [states(owner, study)]
    for step in (
        lambda: add_video(study=study, files=[film]),
        lambda: links.update_protocol(study, sensor="none"),
        lambda: links.set_consent(study=study, text="I agree.", **DETAILS),
        lambda: links.create_link(study=study, videos=[study.videos.get()]),
        lambda: add_video(study=study, files=[film], previous_cut=study.videos.get()),
    ):
        step()
        seen.append(states(owner, study))

    assert [each.index("next") for each in seen] == [0, 1, 2, 3, 4, 3]
    assert seen[4] == ["done"] * 4 + ["next"]


def test_a_designer_is_offered_no_page_that_would_refuse_them(designer, owner, study, film):
    video = add_video(study=study, files=[film])
    add_comment(video=video, author=owner, start_s=1, state="to_fix")
    drain()

    page = designer.web.get(study.get_absolute_url()).text
    addresses = set(re.findall(r'<a[^>]* href="(/[^"#]*)', page))

    assert "1 to fix" in page
    assert len(addresses) > 5
    assert {designer.web.get(address).status_code for address in addresses} == {200}


def heights(user, video):
    """Of the small curve's points, where more is higher; and its title."""
    picture = ElementTree.fromstring(user.web.get(f"/videos/{video.pk}/curve.svg").content)
    if not len(picture):
        return [], ""
    return [-float(y) for y in re.findall(r",([\d.]+)", picture[2].get("d"))], picture[0].text


def test_the_small_curve_is_the_score_and_keeps_a_small_audience_hidden(scored, owner, designer):
    drawn, title = heights(designer, scored)
    update_study(scored.study, min_viewers=5)

    assert (title, len(drawn)) == ("Attentiveness", files.VIDEO_S)
    assert drawn[files.PLANTED.argmax() + 3] > drawn[files.PLANTED.argmin() + 3]
    assert heights(designer, scored) == ([], "")
    assert heights(owner, scored)[0] == drawn


def test_without_sensors_the_small_curve_is_who_still_watches(owner, study, tmp_path):
    with open_study(no_device.write_study(tmp_path / "plain")) as folder:
        load_folder(study, folder)
    drain()

    drawn, title = heights(owner, study.videos.get())

    assert title == "Still watching"
    assert drawn == sorted(drawn, reverse=True) and drawn[0] > drawn[-1]
    assert "30 usable viewers" in owner.web.get("/").text
