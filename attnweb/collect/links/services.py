from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from analysis.errors import InputError
from attnweb.collect.links.models import SHORTEST_CLIP_S, Consent, Link, Protocol
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import participant_for
from attnweb.study.videos.models import Video

MOST_AT_ONCE = 500
DEFAULT_CONSENT = """\
You are invited to watch a video while wearing an EEG headset, which measures the small voltages \
on your skin. It sends nothing into your body, and it cannot read your thoughts.

We record the headset's signal, how the video was played, your answers to any questions, and an \
observer's notes if one is present. They are stored under a code, not under your name. We use them \
to find the parts of the video that hold or lose an audience's attention, and not to judge you.

Taking part is voluntary, and you may stop at any time without giving a reason. Every page has a \
link to withdraw, and so has your receipt. Withdrawing deletes your recordings and answers."""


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
def set_consent(*, study: Study, text: str) -> Consent:
    """A changed text is a new version, so that what someone agreed to stays as it was."""
    text, latest = text.replace("\r\n", "\n").strip(), study.lock().consents.last()
    if not text:
        raise InputError("The consent text cannot be empty.")
    if latest and latest.text == text:
        return latest
    return study.consents.create(version=latest.version + 1 if latest else 1, text=text)


@transaction.atomic
def create_link(
    *,
    study: Study,
    videos: Sequence[Video],
    personal: bool = False,
    code: str = "",
    expires_at: datetime | None = None,
) -> Link:
    """A `code` makes the link personal. With `personal` alone, the participant gets a new code."""
    study = study.lock()
    _check_link(study, videos, expires_at)
    if not study.consents.exists():
        set_consent(study=study, text=DEFAULT_CONSENT)
    participant = participant_for(study, code) if personal or code else None
    if participant and participant.sessions.filter(video__in=videos).count() == len(set(videos)):
        raise InputError(f"{participant} has already watched every video chosen.")
    link = study.links.create(participant=participant, expires_at=expires_at)
    link.videos.set(videos)
    return link


@transaction.atomic
def create_personal_links(*, codes: Sequence[str], count: int, **fields: Any) -> list[Link]:
    """One for each of `codes`, and `count` more for new participants."""
    codes = [*dict.fromkeys(codes), *[""] * count]
    if not 0 < len(codes) <= MOST_AT_ONCE:
        raise InputError(f"Give a number of links or some codes, for 1 to {MOST_AT_ONCE} people.")
    return [create_link(personal=True, code=code, **fields) for code in codes]


@transaction.atomic
def update_link(link: Link, **fields: Any) -> Link:
    """Takes `videos` and `expires_at`."""
    link.study.lock()
    videos = fields.get("videos", link.videos.all())
    _check_link(link.study, videos, fields.get("expires_at"))
    link.videos.set(videos)
    link.expires_at = fields.get("expires_at", link.expires_at)
    link.save(update_fields=["expires_at"])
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
