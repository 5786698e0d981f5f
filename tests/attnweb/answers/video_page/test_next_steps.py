"""Results that hold no finding say what comes next."""

from analysis.recordings.simulation import simulate_scores
from attnweb.study.videos.models import Video
from tests.support.audiences import DIP, plant


def page(user, video):
    return user.web.get(video.get_absolute_url()).text


def test_too_few_viewers_lead_on_to_inviting_those_who_may(video, owner, designer):
    Video.objects.filter(pk=video.pk).update(status=Video.Status.READY, original="lesson.mp4")
    plant(video, simulate_scores(DIP, 3, seed=0))
    assert "Invite more viewers" in page(owner, video)
    assert "Invite more viewers" not in page(designer, video)


def test_viewers_who_are_being_analysed_are_not_said_to_be_missing(video, owner):
    video.sessions.create(participant=video.study.participants.create(code="p1"))
    assert "No curve yet" in page(owner, video)
    video.study.jobs.create(kind="score", key="score", title="Score the audience")
    text = page(owner, video)
    assert "Working out the results" in text and "No curve yet" not in text
