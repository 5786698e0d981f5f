from django.templatetags.static import static

from attnweb.collect.live.models import Visit
from attnweb.collect.live.steps import ExtraStep
from attnweb.collect.speller.services import is_due, setting_of


def steps(visit: Visit) -> list[ExtraStep]:
    from analysis.events.speller import GRID

    if not is_due(visit):
        return []
    rounds = setting_of(visit.video.study).rounds
    settings = {"grid": GRID, "rounds": rounds, "stylesheet": static("css/speller.css")}
    return [ExtraStep("speller", "A check of the headset", "js/speller/step.js", settings)]
