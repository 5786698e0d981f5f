"""What the set-up pages show."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, F
from django.http import HttpRequest

from attnweb.collect.links import inviting
from attnweb.collect.links.consents import in_words, missing_from
from attnweb.collect.links.handout import Handout
from attnweb.collect.links.models import Link, Sensor
from attnweb.collect.links.services import AGREED_TO, RECRUITING, protocol_of
from attnweb.collect.links.wording import measures_of, speaks_of_headset
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

ROWS = 20


def measures(study: Study) -> dict[str, Any]:
    """The first step's starting values."""
    protocol, link = protocol_of(study), inviting.next_link(study)
    strap = protocol.strap if link.sensor == Sensor.NONE else link.strap
    return inviting.collects_of(link) | {"strap": strap, "target_viewers": protocol.target_viewers}


def links_in_use(study: Study) -> dict[str, Any]:
    """Whether any link is open, and what those collect that differ from the next one."""
    kinds = inviting.active_links(study).order_by(*AGREED_TO).values(*AGREED_TO).distinct()
    planned = inviting.collects_of(inviting.next_link(study))
    others = [measures_of(Link(**kind)) for kind in kinds if kind != planned]
    return {"has_links": bool(kinds), "other_measures": others}


def invite(request: HttpRequest, study: Study) -> dict[str, Any]:
    active, planned = inviting.active_links(study), inviting.next_link(study)
    link = _featured(request, study)
    consent = study.consents.last()
    misleads = consent and speaks_of_headset(consent.text) and active.filter(sensor=Sensor.NONE)[:1]
    return {
        **(_hero(request, link, planned) if link else {}),
        **_listed(request, study),
        "n_personal": active.exclude(participant=None).count(),
        "planned": measures_of(planned),
        "consent_lacks": in_words(missing_from(study)),
        "consent_misleads": bool(misleads),
    }


def videos_to_offer(request: HttpRequest, study: Study) -> list[Video]:
    asked = _asked_video(request, study)
    return [asked] if asked else inviting.usual_videos(study)


def _asked_video(request: HttpRequest, study: Study) -> Video | None:
    return study.videos.filter(pk=_id(request, "video"), status__in=inviting.HAS_FILE).first()


def _id(request: HttpRequest, name: str) -> int:
    asked = request.GET.get(name, "")
    return int(asked) if asked.isdecimal() and len(asked) < 19 else 0


def _featured(request: HttpRequest, study: Study) -> Link | None:
    """The one asked for, or the newest open link, or else the next personal one to be used."""
    active = inviting.active_links(study).select_related("participant", "study")
    if video := _asked_video(request, study):
        active = active.filter(videos=video)
    return (
        active.filter(pk=_id(request, "link")).first()
        or active.filter(participant=None).last()
        or active.filter(visits=None).first()
        or active.last()
    )


def _unlinked(study: Study, featured: Link) -> list[Video]:
    """Videos that nobody can be shown, but for the new cuts that the featured link speaks of."""
    newest = inviting.newest_cuts(study)
    linked = set(study.videos.filter(links__in=inviting.active_links(study)).distinct())
    linked |= {newest.get(video, video) for video in featured.videos.all()}
    return [video for video in inviting.usual_videos(study) if video not in linked]


def _hero(request: HttpRequest, link: Link, planned: Link) -> dict[str, Any]:
    """With what has changed since it was made, and the form's fields for a link that follows."""
    hero, newest = Handout.of(request, link), inviting.newest_cuts(link.study)
    cuts = list(dict.fromkeys(newest[video] for video in hero.videos if video in newest))
    fields = inviting.collects_of(planned) | {name: getattr(link, name) for name in RECRUITING}
    renewal = [*fields.items(), *(("videos", video.pk) for video in cuts)]
    return {
        "hero": hero,
        "unlinked": _unlinked(link.study, link),
        "newer_cuts": [video for video in cuts if video not in hero.videos],
        "outdated": inviting.collects_of(link) != inviting.collects_of(planned),
        "renewal": renewal if cuts and not link.participant else [],
    }


def _listed(request: HttpRequest, study: Study) -> dict[str, Any]:
    """Open links first, so that hundreds of personal ones cannot bury them."""
    links = study.links.select_related("participant").prefetch_related("videos")
    if code := request.GET.get("code", "").replace("\0", "").strip():
        links = links.filter(participant__code__icontains=code)
    ordered = links.annotate(started=Count("visits")).order_by(
        F("revoked_at").desc(nulls_first=True), F("participant").asc(nulls_first=True), "-id"
    )
    page = Paginator(ordered, ROWS).get_page(request.GET.get("page"))
    rows = [Handout.of(request, link) for link in page]
    return {"page": page, "rows": rows, "code": code, "n_links": study.links.count()}
