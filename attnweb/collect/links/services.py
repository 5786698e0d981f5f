from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from analysis.errors import InputError
from attnweb.collect.links.consents import set_consent
from attnweb.collect.links.models import MOST_PROBES, SHORTEST_CLIP_S, Link, Protocol
from attnweb.collect.links.recruiting import set_recruiting
from attnweb.collect.links.wording import DEFAULT_CONSENT, HEADSET_CONSENT
from attnweb.study.studies.models import Participant, Study
from attnweb.study.studies.services import add_participant, participant_for
from attnweb.study.videos.models import Video

MOST_AT_ONCE = 500
AGREED_TO = ("sensor", "strap", "probes")
RECRUITING = ("id_parameter", "completion_url")
# A request with none of these may come from a program that knows of no consent details.
NEWER_FIELDS = (*AGREED_TO, *RECRUITING)


def protocol_of(study: Study) -> Protocol:
    stored = Protocol.objects.select_related("dull_clip", "engaging_clip").filter(study=study)
    return stored.first() or Protocol(study=study)


@transaction.atomic
def update_protocol(study: Study, **fields: Any) -> Protocol:
    protocol = protocol_of(study.lock())
    for name, value in fields.items():
        setattr(protocol, name, value)
    clips = [clip for clip in (protocol.dull_clip, protocol.engaging_clip) if clip]
    if clips and len(set(clips)) < 2:
        raise InputError("Choose two different clips, or neither for the generated ones.")
    _check_videos(study, clips)
    for clip in clips:
        if clip.duration_s is not None and clip.duration_s < SHORTEST_CLIP_S:
            raise InputError(f"{clip} lasts under {SHORTEST_CLIP_S} s, too short to calibrate.")
    protocol.save()
    return protocol


@transaction.atomic
def create_link(
    *,
    study: Study,
    videos: Sequence[Video],
    personal: bool = False,
    code: str = "",
    expires_at: datetime | None = None,
    id_parameter: str = "",
    completion_url: str = "",
    **collects: Any,
) -> Link:
    """A `code` makes the link personal. With `personal` alone, the viewer gets a new code.

    `collects` are `sensor`, `strap` and `probes`. Those left out are the protocol's, and until that
    has a sensor the link needs a headset. Earlier programs know of no consent details, so this
    asks for none: `inviting.invite` does.
    """
    study = study.lock()
    _check_link(study, videos, expires_at)
    given = {name: value for name, value in collects.items() if value is not None}
    link = _collecting(study, **_chosen(study) | given)
    _ensure_consent(link)
    link.participant = _viewer(study, code, videos) if personal or code else None
    link.expires_at = expires_at
    set_recruiting(link, id_parameter=id_parameter, completion_url=completion_url)
    link.save()
    link.videos.set(videos)
    return link


def _viewer(study: Study, code: str, videos: Sequence[Video]) -> Participant:
    if not code:
        return add_participant(study=study)
    participant = participant_for(study, code)
    if participant.sessions.filter(video__in=videos).count() == len(set(videos)):
        raise InputError(f"{participant} has already watched every video chosen.")
    return participant


def _chosen(study: Study) -> dict[str, Any]:
    protocol = protocol_of(study)
    return {name: getattr(protocol, name) for name in AGREED_TO} if protocol.sensor else {}


def _collecting(
    study: Study, sensor: str | None = None, strap: bool | None = None, probes: int = 0
) -> Link:
    if sensor not in (None, *Link.Sensor.values):
        raise InputError(f"A link's sensor must be one of {', '.join(Link.Sensor.values)}.")
    if not 0 <= probes <= MOST_PROBES:
        raise InputError(f"A link takes 0 to {MOST_PROBES} thought probes.")
    # A caller that names no sensor may know only of headsets, and so may its consent text.
    strap = sensor != Link.Sensor.NONE and (sensor is not None if strap is None else strap)
    return Link(study=study, sensor=sensor or Link.Sensor.REQUIRED, strap=strap, probes=probes)


def _ensure_consent(link: Link) -> None:
    """A starting text that nobody has edited must not claim a headset for a link without one."""
    latest = link.study.consents.last()
    needs_headset = link.sensor == Link.Sensor.REQUIRED and not link.strap
    if latest is None or (latest.text == HEADSET_CONSENT and not needs_headset):
        set_consent(study=link.study, text=DEFAULT_CONSENT)


@transaction.atomic
def create_personal_links(*, codes: Sequence[str], count: int, **fields: Any) -> list[Link]:
    """One for each of `codes`, and `count` more for new viewers."""
    codes = [*dict.fromkeys(codes), *[""] * count]
    if not 0 < len(codes) <= MOST_AT_ONCE:
        raise InputError(f"Give a number of links or some codes, for 1 to {MOST_AT_ONCE} people.")
    first = create_link(personal=True, code=codes[0], **fields)
    # The rest are copies, so that the study is not locked for 500 rounds of the same checks.
    same = {name: getattr(first, name) for name in ("study", "expires_at", *NEWER_FIELDS)}
    videos, pair = list(first.videos.all()), Link.videos.through
    rest = Link.objects.bulk_create(
        Link(participant=_viewer(first.study, code, videos), **same) for code in codes[1:]
    )
    pair.objects.bulk_create(pair(link=link, video=video) for link in rest for video in videos)
    return [first, *rest]


@transaction.atomic
def update_link(link: Link, **fields: Any) -> Link:
    """Takes `videos`, `expires_at`, `id_parameter` and `completion_url`."""
    link.study.lock()
    if any(fields[name] != getattr(link, name) for name in AGREED_TO if name in fields):
        raise InputError(
            "What a link collects cannot be changed, since people agree to it. "
            "Revoke it and make another."
        )
    videos = fields.get("videos", link.videos.all())
    _check_link(link.study, videos, fields.get("expires_at"))
    set_recruiting(link, **{name: fields.get(name, getattr(link, name)) for name in RECRUITING})
    link.videos.set(videos)
    link.expires_at = fields.get("expires_at", link.expires_at)
    link.save(update_fields=["expires_at", *RECRUITING])
    return link


def revoke_link(link: Link) -> None:
    """Closes the link and the viewings that it opened. Their data stays, and can be withdrawn."""
    link.revoked_at = link.revoked_at or timezone.now()
    link.save(update_fields=["revoked_at"])


def _check_link(study: Study, videos: Sequence[Video], expires_at: datetime | None) -> None:
    if not videos:
        raise InputError("Choose at least one video.")
    _check_videos(study, videos)
    if expires_at and expires_at <= timezone.now():
        raise InputError("That time has passed. To close a link now, revoke it.")


def _check_videos(study: Study, videos: Sequence[Video]) -> None:
    for video in videos:
        if video.study_id != study.pk:
            raise InputError(f"{video} belongs to another study.")
        if video.status not in (Video.Status.READY, Video.Status.PROCESSING):
            raise InputError(f"{video} has no file that can be played. Add one first.")
