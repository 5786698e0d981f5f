import secrets
from dataclasses import asdict
from typing import Any

from django.db import transaction

from attnweb.answers.comments.services import add_comment
from attnweb.answers.moments.services import set_captions
from attnweb.base.accounts.models import User
from attnweb.base.accounts.services import create_user
from attnweb.base.core.files import scratch_folder
from attnweb.collect.imports.services import import_folder
from attnweb.collect.links.models import Link
from attnweb.collect.links.services import (
    DEFAULT_CONSENT,
    create_link,
    set_consent,
    update_protocol,
)
from attnweb.demo import audience, lesson
from attnweb.demo.folder import CALIBRATION_S, CUTS, write_demo_folder
from attnweb.research.bench.services import start_evaluation
from attnweb.study.questionnaires.services import create_questionnaire
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import update_video

USER_NAME = "demo"
STUDY_NAME = "Demo: a simulated audience"
DESCRIPTION = (
    "The first cut loses its simulated viewers in “The small print” and “Why it flies”. The second "
    "cut mends one of the two. Open either, or compare them."
)
CONSENT = "This is a demo, and you need no headset. A real study's text would read like this:"
CONSENT_DETAILS = {
    "organiser": "The attnweb demo",
    "contact": "Whoever started this demo",
    "retention": "Until the demo study is deleted",
}
COLLECTS: dict[str, Any] = {"sensor": Link.Sensor.OFFERED, "strap": False, "probes": 2}
# For each cut: the slide, the words and the state.
COMMENTS = (
    [("The small print", "Halve this slide.", "done"), ("Why it flies", "Too fast.", "to_fix")],
    [("Why it flies", "Still too fast. Split it in two.", "to_fix")],
)
BEFORE = [{"kind": "choice", "text": "Have you folded a plane before?", "choices": ["Yes", "No"]}]
AFTER = [{"kind": "text", "text": "What do you remember best?"}]


@transaction.atomic
def load_demo() -> str | None:
    """Makes the demo account and study if they are missing.

    Returns a new password, since only its hash is stored; or None if someone chose their own.
    """
    password = secrets.token_urlsafe(9)
    user = User.objects.filter(username=USER_NAME).first()
    if user is None:
        user = create_user(name=USER_NAME, password=None)
    generated = not user.has_usable_password() or user.password == user.generated_password
    if generated:
        user.set_password(password)
        user.generated_password = user.password
        user.save()
    if not user.memberships.filter(study__simulated=True).exists():
        _make_study(user)
    return password if generated else None


def _make_study(owner: User) -> None:
    with scratch_folder() as scratch:
        folder = scratch / "simulated-audience"  # The import is listed under this name.
        folder.mkdir()
        write_demo_folder(folder)
        study = import_folder(folder, owner=owner, name=STUDY_NAME, description=DESCRIPTION).study
        first, second = cuts = list(study.videos.all())
        for video, comments in zip(cuts, COMMENTS, strict=True):
            slides = CUTS[video.name]
            set_captions(video=video, files=[lesson.write_captions(folder / "lesson.vtt", slides)])
            audience.add_viewers_without_sensors(video, slides)
            audience.add_quiz(video, slides)
            for title, text, state in comments:
                times = asdict(lesson.spans_of(slides)[title])
                add_comment(video=video, author=owner, text=text, state=state, **times)
    _invite_visitors(study, update_video(second, previous_cut=first))
    start_evaluation(study=study)


def _invite_visitors(study: Study, video: Video) -> None:
    create_questionnaire(study=study, name="Before the lesson", stage="before", questions=BEFORE)
    create_questionnaire(study=study, name="After the lesson", stage="after", questions=AFTER)
    update_protocol(study, calibration_s=CALIBRATION_S, replay=True, target_viewers=40, **COLLECTS)
    set_consent(study=study, text=f"{CONSENT}\n\n{DEFAULT_CONSENT}", **CONSENT_DETAILS)
    create_link(study=study, videos=[video], **COLLECTS)


def demo_link() -> Link | None:
    """The link with which a visitor can take part, wearing the simulated headset."""
    links = Link.objects.filter(study__simulated=True, study__memberships__user__username=USER_NAME)
    return links.filter(participant=None, revoked_at=None).first()
