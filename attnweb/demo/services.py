import secrets

from django.db import transaction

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
from attnweb.demo.folder import CALIBRATION_S, write_demo_folder
from attnweb.demo.lesson import write_captions
from attnweb.study.questionnaires.services import create_questionnaire
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

USER_NAME = "demo"
STUDY_NAME = "Demo: a simulated audience"
DESCRIPTION = (
    "The simulated viewers attend more during “Watch the hands” and “Test flight”, and less "
    "during “The small print”. Open the video to see what their curve shows."
)
CONSENT = "This is a demo, and you need no headset. A real study's text would read like this:"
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
        with scratch_folder() as scratch:
            folder = scratch / "simulated-audience"  # The import is listed under this name.
            folder.mkdir()
            write_demo_folder(folder)
            import_folder(folder, owner=user, name=STUDY_NAME, description=DESCRIPTION)
            video = Video.objects.get(study__memberships__user=user, study__simulated=True)
            set_captions(video=video, files=[write_captions(folder / "lesson.vtt")])
        _invite_visitors(Study.objects.get(memberships__user=user, simulated=True))
    return password if generated else None


def _invite_visitors(study: Study) -> None:
    create_questionnaire(study=study, name="Before the lesson", stage="before", questions=BEFORE)
    create_questionnaire(study=study, name="After the lesson", stage="after", questions=AFTER)
    update_protocol(study, calibration_s=CALIBRATION_S, replay=True)
    set_consent(study=study, text=f"{CONSENT}\n\n{DEFAULT_CONSENT}")
    create_link(study=study, videos=list(study.videos.all()))


def demo_link() -> Link | None:
    """The link with which a visitor can take part, wearing the simulated headset."""
    links = Link.objects.filter(study__simulated=True, study__memberships__user__username=USER_NAME)
    return links.filter(participant=None, revoked_at=None).first()
