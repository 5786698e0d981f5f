from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analysis.audience.comparison_words import describe_comparison
from analysis.audience.drawing import axis_title
from attnweb.answers.comparisons import services
from attnweb.base.core.forms import errors_on
from attnweb.scoring.results.selection import Selection, select
from attnweb.study.studies import access
from attnweb.study.videos.models import Video


class SidesForm(forms.Form):
    other_video = forms.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    group = forms.CharField(required=False)
    other_group = forms.CharField(required=False)
    lane = forms.CharField(required=False)


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    everyone, form = select(video, user=request.user), SidesForm(request.GET)
    context = {"study": video.study, "video": video, "form": form}
    if everyone and everyone.has_answer:
        others = video.study.videos.filter(curves__result=everyone.audience.curves.result)
        context |= {"everyone": everyone, "versions": others.exclude(pk=pk)}
        if form.is_valid() and any(form.cleaned_data.values()):
            with errors_on(form):
                context |= _compared(request, everyone, **form.cleaned_data)
    return render(request, "comparisons/compare.html", context)


def _compared(
    request: HttpRequest, everyone: Selection, group: str, lane: str, **other: Any
) -> dict[str, Any]:
    first = everyone.only(group)
    second = services.other_side(first, user=request.user, **other)
    found = services.compare_selections(first, second, lane=lane)
    asked = {name: value for name, value in (other | {"group": group}).items() if value}
    return {
        "comparison": found,
        "description": describe_comparison(found),
        "asked": asked,
        "sides": urlencode(asked),
        "query": urlencode(asked | ({"lane": lane} if lane else {})),
        "lanes": services.shared_lanes(first, second),
        "axis": axis_title(found.kind.line, found.kind.unit) if found.kind else "",
        "notes": {} if found.kind else dict.fromkeys(first.notes() + second.notes()),
        "versions_differ": first.video != second.video,
    }
