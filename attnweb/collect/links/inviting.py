"""What a study's next invitation link would be, and making it."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from attnweb.collect.links import services
from attnweb.collect.links.consents import require_details
from attnweb.collect.links.models import Link, Sensor
from attnweb.study.studies.models import Study
from attnweb.study.videos.cuts import families
from attnweb.study.videos.models import Video

HAS_FILE = (Video.Status.READY, Video.Status.PROCESSING)


def active_links(study: Study) -> QuerySet[Link]:
    in_time = Q(expires_at=None) | Q(expires_at__gt=timezone.now())
    return study.links.filter(in_time, revoked_at=None)


def next_link(study: Study) -> Link:
    """Unsaved. Until a sensor is chosen it follows the study's last link, and else has none."""
    protocol = services.protocol_of(study)
    source = protocol if protocol.sensor else study.links.last() or protocol
    sensor = source.sensor or Sensor.NONE
    strap = source.strap and sensor != Sensor.NONE
    return Link(study=study, sensor=sensor, strap=strap, probes=source.probes)


def collects_of(link: Link) -> dict[str, Any]:
    return {name: getattr(link, name) for name in services.AGREED_TO}


def newest_cuts(study: Study) -> dict[Video, Video]:
    """For each video with a file, the newest of its cuts that has one."""
    cuts = [[v for v in each if v.status in HAS_FILE] for each in families(study.videos.all())]
    return {video: family[-1] for family in cuts for video in family}


def usual_videos(study: Study) -> list[Video]:
    """The newest cut of each video that is no calibration clip."""
    protocol, newest = services.protocol_of(study), list(dict.fromkeys(newest_cuts(study).values()))
    clips = (protocol.dull_clip, protocol.engaging_clip)
    return [video for video in newest if video not in clips] or newest


@transaction.atomic
def invite(
    *, study: Study, codes: Sequence[str] | None = None, count: int = 0, **fields: Any
) -> list[Link]:
    """One open link, or personal ones if `codes` is given, once the consent is complete.

    An open link that is asked for twice, as by a double click, is made once.
    """
    require_details(study.lock())
    if codes is not None:
        return services.create_personal_links(study=study, codes=codes, count=count, **fields)
    link = services.create_link(study=study, **fields)
    if twin := _twin_of(link):
        link.delete()
    return [twin or link]


def _twin_of(link: Link) -> Link | None:
    names = (*services.AGREED_TO, *services.RECRUITING, "participant", "expires_at")
    alike = active_links(link.study).filter(**{name: getattr(link, name) for name in names})
    videos = set(link.videos.all())
    return next((e for e in alike.exclude(pk=link.pk) if set(e.videos.all()) == videos), None)
