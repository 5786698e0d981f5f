"""The steps from a video to its results, and how far a study has come."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize
from django.urls import reverse

from attnweb.answers.moments.models import Captions
from attnweb.collect.links.inviting import active_links
from attnweb.collect.links.models import Link
from attnweb.collect.links.services import protocol_of
from attnweb.study.studies.models import Role, Study
from attnweb.study.videos.models import Video

SENSORS = {
    Link.Sensor.NONE: "What viewers do and say, with no sensor",
    Link.Sensor.OFFERED: "What viewers do and say, and a sensor if they have one",
    Link.Sensor.REQUIRED: "Every viewer wears a sensor",
}


@dataclass(frozen=True)
class Step:
    """`action` names the link to `url`, which a member needs `role` to open."""

    title: str
    is_done: bool
    detail: str
    action: str
    url: str
    role: str = Role.RESEARCHER


def set_up_steps(study: Study, video: Video | None) -> list[Step]:
    """The steps before the results, for the `video` that is being worked on."""
    links = active_links(study)
    return [
        _video(study, video),
        _measure(study, links),
        _consent(study),
        _invite(study, video, links),
    ]


def _video(study: Study, video: Video | None) -> Step:
    title, role = "Video and captions", Role.DESIGNER
    if video is None:
        url = reverse("videos:add", args=[study.pk])
        return Step(title, False, "The video that people will watch", "Add the video", url, role)
    url = reverse("videos:edit", args=[video.pk])
    if video.status == Video.Status.FAILED:
        return Step(title, False, video.error, "Upload another file", url, role)
    if video.status == Video.Status.NO_FILE:
        detail = "Without its file, the curves have no player, and nobody can be invited"
        return Step(title, video.sessions.exists(), detail, "Add the file", url, role)
    if Captions.objects.filter(video=video).exists():
        return Step(title, True, "The video has captions", "Change", url, role)
    detail = "Captions are optional, and show what was said at each dip"
    return Step(title, True, detail, "Add captions", f"{url}#captions", role)


def _measure(study: Study, links: QuerySet[Link]) -> Step:
    title, url = "What to measure", reverse("links:measure", args=[study.pk])
    if sensor := protocol_of(study).sensor or links.values_list("sensor", flat=True).last():
        return Step(title, True, SENSORS[Link.Sensor(sensor)], "Change", url)
    detail = "No equipment is needed. A heart strap or a headset shows more"
    return Step(title, False, detail, "Choose what to measure", url)


def _consent(study: Study) -> Step:
    consent, url = study.consents.last(), reverse("links:protocol", args=[study.pk])
    if consent and not consent.missing:
        return Step("Consent", True, f"Organiser: {consent.organiser}", "Change", url)
    detail = "Who runs the study, how to reach them, and how long data is kept"
    return Step("Consent", False, detail, "Fill in the consent", url)


def _invite(study: Study, video: Video | None, links: QuerySet[Link]) -> Step:
    url = reverse("links:list", args=[study.pk])
    if video and (n_open := links.filter(videos=video).count()):
        detail = f"{n_open} invitation link{pluralize(n_open, ' is,s are')} open"
        return Step("Invite", True, detail, "Get the link", url)
    detail = "One link takes viewers through it all"
    if links.exists():
        detail = "No open link shows this video"
    return Step("Invite", False, detail, "Invite viewers", url)
