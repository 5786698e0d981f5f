"""What the participant's page is to do between the fit check and the end of the video."""

from dataclasses import dataclass, field
from typing import Any

from django.templatetags.static import static
from django.urls import reverse

from attnweb.base.core.discovery import modules_named
from attnweb.collect.links.services import protocol_of
from attnweb.collect.live.admission import takes_strap
from attnweb.collect.live.models import Visit
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import settings_of


@dataclass(frozen=True)
class ExtraStep:
    """A step after the fit check. An app adds some with `viewing_steps.steps(visit)`.

    `module` is a static ES module that exports
    `async run({element, settings, now, mark, flush, signal, base})`. It draws in `element`, and
    `mark(label, performanceNowMs)` puts a marker into the recording. `await flush()` waits until
    the server has every sample. If `signal` fires, the step was interrupted and is run again.
    """

    name: str
    title: str
    module: str
    settings: dict[str, Any] = field(default_factory=dict)


def extra_steps(visit: Visit) -> list[ExtraStep]:
    return [step for module in modules_named("viewing_steps") for step in module.steps(visit)]


def plan_for(visit: Visit) -> dict[str, Any]:
    return {
        "base": visit.get_absolute_url(),
        "state": visit.state,
        "extras": [
            {"name": s.name, "title": s.title, "url": static(s.module), "settings": s.settings}
            for s in extra_steps(visit)
        ],
        "clips": _blocks(visit),
        "sensor": visit.link.sensor,
        "takes_strap": takes_strap(visit),
        "calibrates_strap": takes_strap(visit) and scores_heart(visit.video.study),
        "probes_s": visit.probes_s,
    }


def scores_heart(study: Study) -> bool:
    """Whether the study's method can score a strap, which then needs calibrating too."""
    return "heart-rate" in settings_of(study).method_settings.get("families", ())


def _blocks(visit: Visit) -> list[dict[str, Any]]:
    """Each clip in two halves, ordered ABBA, so that a steady drift favours neither state."""
    protocol = protocol_of(visit.video.study)
    outer, inner = ("low", "high") if visit.dull_first else ("high", "low")
    return [
        {
            "name": name,
            "block": f"{name}-{half + 1}",
            "start_s": half * protocol.clip_s / 2,
            "length_s": protocol.clip_s / 2,
            "url": reverse("live:media", args=[visit.token, name]) if protocol.own_clips else None,
        }
        for name, half in ((outer, 0), (inner, 0), (inner, 1), (outer, 1))
    ]
