from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.errors import InputError
from attnweb.research.explore import services, wording
from attnweb.research.explore.models import Exploration
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study

LARGEST_RADIUS = 0.55


def page(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    if request.method == "POST":
        try:
            services.request_exploration(study=study, kind=request.POST.get("kind", ""))
        except InputError as error:
            messages.error(request, str(error))
        return redirect("explore:page", pk)
    context: dict[str, Any] = {"study": study}
    for kind in Exploration.Kind.values:
        context[kind] = services.found_in(study, kind)
        context[f"{kind}_job"] = services.last_job(study, kind)
    if found := context["ranking"]:
        context["leader"] = max(found["bands"], key=lambda band: band["share"])
        context["answer"] = wording.ranking_answer(found)
        context["gamma"] = found["accuracy"] and wording.gamma_answer(found["accuracy"])
    if found := context["map"]:
        context |= _drawn(found)
    return render(request, "explore/page.html", context)


def _drawn(found: dict[str, Any]) -> dict[str, Any]:
    """A dot's area follows its hits. It is `own` where its label is that unit's commonest."""
    hits = np.array(found["hits"])
    radii = LARGEST_RADIUS * np.sqrt(np.minimum(hits / np.quantile(hits[hits > 0], 0.97), 1))
    own = hits == hits.max(axis=0)
    panels = [
        (name, [(x, y, f"{radii[c, y, x]:.2f}", own[c, y, x]) for y, x in np.argwhere(hits[c])])
        for c, name in enumerate(found["classes"])
    ]
    overlaps = list(zip(found["classes"], found["taken_for"] or (), strict=False))
    return {
        "panels": panels,
        "overlaps": overlaps,
        "box": f"{hits.shape[2] + 1} {hits.shape[1] + 1}",
    }
