"""A researcher's trial of their own link. Its visit is never saved: the address is all of it."""

import re
import secrets
from typing import Any

from django.utils import timezone

from analysis.recordings.browser.chunk import NO_DEVICE, SIMULATED
from analysis.recordings.browser.probes import draw_probes
from attnweb.collect.links.models import Link
from attnweb.collect.live.models import REHEARSAL, Visit
from attnweb.collect.live.recruiting import told_of
from attnweb.collect.live.services import step_after, unanswered
from attnweb.study.studies import access
from attnweb.study.studies.models import Participant, Role
from attnweb.study.videos.models import Video

Step = Visit.Step
# Two places that a stored visit has no step for: before it begins, and past sensor and clips.
CONSENT, VIDEO = "consent", "video"
PLACES = "|".join([CONSENT, VIDEO, *Step.values])
ID = "([0-9]{1,18})"
TOKEN = re.compile(f"{REHEARSAL}{ID}-{ID}-({PLACES})-({SIMULATED}|{NO_DEVICE})")
EXAMPLE_ID = "example-id"


def videos_of(link: Link) -> list[Video]:
    return list(link.videos.filter(status=Video.Status.READY))


def begin(link: Link, video: Video) -> Visit:
    wearing = link.sensor != Link.Sensor.NONE
    return _stand_in(link, video, CONSENT, SIMULATED if wearing else NO_DEVICE)


def visit_at(token: str, user: Any) -> Visit:
    """Raises `Visit.DoesNotExist` for anyone but a researcher of the link's study."""
    if found := TOKEN.fullmatch(token):
        link = access.visible(Link, user, Role.RESEARCHER).filter(pk=found[1]).first()
        if link and (video := link.videos.filter(pk=found[2], status=Video.Status.READY).first()):
            return _stand_in(link, video, found[3], found[4])
    raise Visit.DoesNotExist


def onward(visit: Visit, device: str = "") -> Visit:
    """At the next step that has something to show."""
    step = Step.BEFORE if visit.step == CONSENT else step_after(visit)
    later = _stand_in(visit.link, visit.video, step, device or visit.device)
    is_empty = step in (Step.BEFORE, Step.AFTER) and not unanswered(later)
    return onward(later) if is_empty else later


def skipping(visit: Visit) -> Visit | None:
    """Where "Skip ahead" leads."""
    if visit.step == Step.VIEWING and not (visit.sensorless or at_video(visit)):
        return _stand_in(visit.link, visit.video, VIDEO, visit.device)
    return None if visit.step == Step.DONE else onward(visit)


def at_video(visit: Visit) -> bool:
    return visit.state.get("stage") == VIDEO


def plan_changes(visit: Visit) -> dict[str, Any]:
    """For the page's script. `rehearsal` has the addresses that follow the video."""
    wearing = onward(visit).get_absolute_url()
    if at_video(visit):
        return {"sensor": Link.Sensor.NONE, "rehearsal": {"wearing": wearing, "without": wearing}}
    without = onward(visit, NO_DEVICE).get_absolute_url()
    return {"rehearsal": {"wearing": wearing, "without": without}}


def _stand_in(link: Link, video: Video, place: str, device: str) -> Visit:
    token = f"{REHEARSAL}{link.pk}-{video.pk}-{place}-{device}"
    recruiter_id = EXAMPLE_ID if link.id_parameter else ""
    return Visit(
        link=link,
        video=video,
        participant=Participant(study=link.study, code="REHEARSAL"),
        consent=link.study.consents.latest("id"),
        consented_at=timezone.now(),
        collects=told_of(link, recruiter_id),
        probes_s=draw_probes(video.duration_s or 0, link.probes, secrets.SystemRandom()),
        recruiter_id=recruiter_id,
        token=token,
        withdrawal_token=token,
        dull_first=True,
        step=Step.VIEWING if place == VIDEO else place,
        state={"stage": VIDEO} if place == VIDEO else {},
        device=device,
    )
