"""The team's comments, through the pages' forms and the API."""

from datetime import timedelta

import pytest
from django.template import Context, Template
from django.test import RequestFactory
from django.utils import timezone

from attnweb.answers.comments.models import Comment
from attnweb.answers.comments.services import add_comment, to_fix_count
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import add_video, delete_video

API = "/api/v1/comments/"


@pytest.fixture
def comment(video, designer):
    return add_comment(video=video, author=designer, start_s=10, end_s=20, text="Too slow")


def page_of(video):
    return f"/videos/{video.pk}/comments/"


def on_moment(user, video, start_s, end_s):
    request = RequestFactory().get("/")
    request.user = user
    context = {"request": request, "video": video, "moment": {"start_s": start_s, "end_s": end_s}}
    return Template("{% load comments %}{% comment_on video moment %}").render(Context(context))


def test_a_designer_comments_without_javascript_and_is_sent_back(video, designer):
    sent = {"start_s": "0:12.5", "text": " <b>Two</b>\r\nlines ", "next": "/videos/1/?group=a#x"}

    assert designer.web.post(page_of(video), sent).url == "/videos/1/?group=a#x"

    made = Comment.objects.get()
    assert (made.start_s, made.end_s, made.text) == (12.5, None, "<b>Two</b>\nlines")
    page = designer.web.get(page_of(video)).text
    assert "&lt;b&gt;Two" in page and "<b>Two" not in page
    assert ">0:12<" in page and ">designer<" in page and ">now</time>" in page


@pytest.mark.parametrize("address", ["https://example.org/", "//example.org/", "studies:list"])
def test_it_sends_no_one_to_another_site(video, designer, address):
    sent = {"start_s": 1, "text": "Hm", "next": address}
    assert designer.web.post(page_of(video), sent).url == f"/videos/{video.pk}/#comments"


def test_one_click_marks_a_moment_and_a_teammate_ticks_it_done(video, designer, researcher):
    mark = {"start_s": 10, "end_s": 20, "text": "", "state": "to_fix"}
    for user in (designer, designer, researcher):
        user.web.post(page_of(video), mark)
    assert to_fix_count(video) == 1

    researcher.web.post(f"/comments/{Comment.objects.get().pk}/", {"state": "done"})

    assert to_fix_count(video) == 0
    assert (Comment.objects.get().state, Comment.objects.get().edited_at) == ("done", None)


def test_marking_what_is_already_to_fix_adds_nothing(video, designer, owner):
    first = add_comment(video=video, author=owner, start_s=1, end_s=9, text="Cut", state="to_fix")
    assert add_comment(video=video, author=designer, start_s=1, end_s=9, state="to_fix") == first


def test_a_double_click_makes_one_comment_but_it_can_be_said_again(video, designer, owner):
    for user in (designer, designer, owner):
        user.web.post(page_of(video), {"start_s": 3, "text": "Why?"})
    assert Comment.objects.count() == 2

    Comment.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    designer.web.post(page_of(video), {"start_s": 3, "text": "Why?"})
    assert Comment.objects.count() == 3


@pytest.mark.parametrize(
    ("sent", "said"),
    [
        ({"start_s": "9:00"}, "after the end of"),
        ({"start_s": "soon"}, "soon"),
        ({"start_s": ""}, "such as 1:20"),
        ({"start_s": 9, "end_s": 9}, "ends after it starts"),
        ({"start_s": 1, "text": "Keep these words" + "!" * 2000}, "at most 2000"),
    ],
)
def test_a_refusal_says_why_and_keeps_what_was_typed(video, designer, sent, said):
    response = designer.web.post(page_of(video), {"text": "Keep these words"} | sent)

    assert response.status_code == 400 and not Comment.objects.exists()
    assert said in response.text.partition("notice error")[2].partition("</p>")[0]
    assert "Keep these words" in response.text


def test_an_empty_comment_is_refused_when_made_and_when_edited(comment, video, designer):
    assert designer.api.post(API, {"video": video.pk, "start_s": 1, "text": " "}).status_code == 400
    assert designer.web.post(f"/comments/{comment.pk}/", {"text": ""}).status_code == 400
    assert Comment.objects.get().text == "Too slow"


def test_only_the_author_edits_and_an_owner_also_deletes(comment, designer, researcher, owner):
    change, delete = f"/comments/{comment.pk}/", f"/comments/{comment.pk}/delete/"
    assert owner.web.post(change, {"text": "Fine"}).status_code == 403
    assert researcher.web.post(delete).status_code == 403

    designer.web.post(change, {"text": "Far too slow"})
    comment.refresh_from_db()
    assert comment.text == "Far too slow" and comment.edited_at

    owner.web.post(delete)
    assert not Comment.objects.exists()


def test_the_api_as_author_teammate_owner_and_outsider(
    video, designer, researcher, owner, outsider
):
    sent = {"video": video.pk, "start_s": 4, "end_s": 9, "text": "Blurry"}
    made = designer.api.post(API, sent).json()
    one = f"{API}{made['id']}/"
    assert made.items() >= (sent | {"author": "designer", "state": "", "edited_at": None}).items()

    assert outsider.api.post(API, sent).status_code == 400
    assert outsider.api.get(API).json()["count"] == 0
    for ask in (outsider.api.get, outsider.api.patch, outsider.api.delete):
        assert ask(one).status_code == 404
    assert researcher.api.patch(one, made | {"state": "to_fix"}).json()["state"] == "to_fix"
    for user in (researcher, owner):
        assert user.api.patch(one, {"end_s": 12}).status_code == 403
    assert researcher.api.delete(one).status_code == 403
    assert designer.api.patch(one, {"end_s": 2}).status_code == 400
    assert designer.api.patch(one, {"end_s": None}).json()["edited_at"]
    assert owner.api.delete(one).status_code == 204


def test_the_api_filters(comment, study, video, owner):
    other = add_video(study=study, name="Other", duration_s=30)
    add_comment(video=other, author=owner, start_s=1, text="Cut", state="to_fix")
    add_comment(video=video, author=owner, start_s=2, text="Crop", state="done")

    def texts(query):
        return [each["text"] for each in owner.api.get(f"{API}?{query}").json()["results"]]

    assert texts(f"study={study.pk}") == ["Cut", "Crop", "Too slow"]
    assert texts(f"video={video.pk}") == ["Crop", "Too slow"]
    assert texts("state=to_fix") == ["Cut"]
    assert texts("state=none") == texts("author=designer") == ["Too slow"]
    assert owner.api.get(f"{API}?state=open").status_code == 400


def test_a_comment_stays_with_a_moment_that_shifts_and_outlives_one(comment, video, owner):
    assert "Too slow" in on_moment(owner, video, 13, 24)
    assert "Too slow" not in on_moment(owner, video, 19, 29)
    assert "Too slow" in owner.web.get(page_of(video)).text


def test_a_comment_outlives_its_author_and_goes_with_its_video(comment, video, designer, owner):
    designer.delete()

    assert "Former member" in owner.web.get(page_of(video)).text
    assert owner.api.get(API).json()["results"][0]["author"] is None
    delete_video(video)
    assert not Comment.objects.exists()


def test_a_newer_cut_lists_what_was_to_fix_in_the_cut_before(comment, study, video, owner):
    add_comment(video=video, author=owner, start_s=5, text="Shorten the logo", state="to_fix")
    newer = add_video(study=study, name="Second cut", duration_s=30)
    Video.objects.filter(pk=newer.pk).update(previous_cut=video)

    page = owner.web.get(page_of(newer)).text

    assert "Cut before: 1 to fix" in page and "Shorten the logo" in page
    assert f'href="{page_of(video)}#t=5"' in page and "Too slow" not in page
