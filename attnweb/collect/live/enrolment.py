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
from attnweb.collect.links.wording import collected_by
from attnweb.collect.live.models import Visit
from attnweb.study.studies.services import participant_for
from attnweb.study.videos.models import Video

# Someone who agreed and then never reached the video stops holding a place after this.
HOLDS_PLACE = timedelta(hours=1)


@transaction.atomic
def enrol(link: Link, *, consent: Consent, attempt: str = "") -> Visit:
    """The same `attempt` sent twice, as by a double click, gives the same visit."""
    study = link.study.lock()
    token = salted_hmac(link.token, attempt or new_token(), algorithm="sha256").hexdigest()[:40]
    earlier = link.visits.all() if link.participant else link.visits.filter(token=token)
    if visit := earlier.first():
        return visit
    if consent != study.consents.last():
        raise InputError("The consent text has just changed. Please read it again.")
    video = _assign(link)
    # Those who see no clips must not upset the order in which the others take turns.
    may_calibrate = Visit.objects.exclude(link__sensor=Link.Sensor.NONE).exclude(device=NO_DEVICE)
    previous = (
        may_calibrate.filter(video=video).last() or may_calibrate.filter(video__study=study).last()
    )
    return link.visits.create(
        participant=link.participant or participant_for(study),
        video=video,
        consent=consent,
        collects=collected_by(link),
        probes_s=draw_probes(video.duration_s or 0, link.probes, secrets.SystemRandom()),
        token=token,
        dull_first=not (previous and previous.dull_first),
    )


def videos_on_offer(link: Link) -> list[Video]:
    videos = link.videos.filter(status=Video.Status.READY)
    if person := link.participant:
        videos = videos.exclude(sessions__participant=person).exclude(visits__participant=person)
    return list(videos)


def _assign(link: Link) -> Video:
    """One of the videos with the fewest viewers, counted over all of the study's links."""
    if not (videos := videos_on_offer(link)):
        raise InputError("This link has no video to show at present. Tell the researcher.")
    since = timezone.now() - HOLDS_PLACE
    counted = Q(session__isnull=False) | Q(consented_at__gt=since) | Q(heard_at__gt=since)
    counts = Counter(
        Visit.objects.filter(counted, video__in=videos).values_list("video", flat=True)
    )
    fewest = min(counts[video.pk] for video in videos)
    return secrets.choice([video for video in videos if counts[video.pk] == fewest])
