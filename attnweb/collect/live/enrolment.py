"""Consent, which makes a participant and gives them a video and an order of clips."""

import secrets
from collections import Counter
from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.crypto import salted_hmac

from analysis.errors import InputError
from analysis.recordings.browser.chunk import NO_DEVICE
from analysis.recordings.browser.probes import draw_probes
from attnweb.collect.links.models import Consent, Link, new_token
from attnweb.collect.live.models import Visit
from attnweb.collect.live.recruiting import told_of, visits_with
from attnweb.study.studies.models import Participant
from attnweb.study.studies.services import participant_for
from attnweb.study.videos.models import Video

# Someone who agreed and then never reached the video stops holding a place after this.
HOLDS_PLACE = timedelta(hours=1)


@transaction.atomic
def enrol(
    link: Link,
    *,
    consent: Consent,
    attempt: str = "",
    recruiter_id: str = "",
    known_from: Visit | None = None,
) -> Visit:
    """The same `attempt` sent twice, as by a double click, gives the same visit.

    Someone whose `recruiter_id` the study knows must be `known_from` a visit with that id.
    """
    study, attempt = link.study.lock(), attempt or new_token()
    if visit := link.visits.first() if link.participant else made_by(link, attempt):
        return visit
    person = link.participant or _known(link, recruiter_id, known_from)
    if consent != study.consents.last():
        raise InputError("The consent text has just changed. Please read it again.")
    video = _assign(link, person)
    # Those who see no clips must not upset the order in which the others take turns.
    may_calibrate = Visit.objects.exclude(link__sensor=Link.Sensor.NONE).exclude(device=NO_DEVICE)
    previous = (
        may_calibrate.filter(video=video).last() or may_calibrate.filter(video__study=study).last()
    )
    return link.visits.create(
        participant=person or participant_for(study),
        video=video,
        consent=consent,
        collects=told_of(link, recruiter_id),
        recruiter_id=recruiter_id,
        probes_s=draw_probes(video.duration_s or 0, link.probes, secrets.SystemRandom()),
        token=_token_of(link, attempt),
        dull_first=not (previous and previous.dull_first),
    )


def made_by(link: Link, attempt: str) -> Visit | None:
    return link.visits.filter(token=_token_of(link, attempt)).first()


def _token_of(link: Link, attempt: str) -> str:
    return salted_hmac(link.token, attempt, algorithm="sha256").hexdigest()[:40]


def _known(link: Link, recruiter_id: str, known_from: Visit | None) -> Participant | None:
    earlier = list(visits_with(link, recruiter_id))
    if earlier and (known_from not in earlier or any(e.link_id == link.pk for e in earlier)):
        raise InputError("Someone has already begun with this id.")
    return earlier[0].participant if earlier else None


def videos_on_offer(link: Link, person: Participant | None = None) -> list[Video]:
    videos = link.videos.filter(status=Video.Status.READY)
    if person := person or link.participant:
        videos = videos.exclude(sessions__participant=person).exclude(visits__participant=person)
    return list(videos)


def _assign(link: Link, person: Participant | None) -> Video:
    """One of the videos with the fewest viewers, counted over all of the study's links."""
    if not (videos := videos_on_offer(link, person)):
        raise InputError("This link has no video to show at present. Tell the researcher.")
    since = timezone.now() - HOLDS_PLACE
    counted = Q(session__isnull=False) | Q(consented_at__gt=since) | Q(heard_at__gt=since)
    counts = Counter(
        Visit.objects.filter(counted, video__in=videos).values_list("video", flat=True)
    )
    fewest = min(counts[video.pk] for video in videos)
    return secrets.choice([video for video in videos if counts[video.pk] == fewest])
