from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from attnweb.base.core.addresses import full_address
from attnweb.base.core.forms import SecondsField, errors_on, posted
from attnweb.collect.live.models import Visit
from attnweb.collect.live.services import place_by_offset, takes_file
from attnweb.collect.observer.progress import stage_of
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study


class OffsetForm(forms.Form):
    video_start_s = SecondsField(
        label="The video first played at this time in the file",
        help_text="Only if the file has no clock times, or wrong ones. Such as 95.5 or 1:35.5.",
    )


@require_safe
def visits(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    rows = Visit.objects.filter(video__study=study).order_by("-id")
    rows = rows.select_related("participant", "video", "link")
    page = Paginator(rows, 100).get_page(request.GET.get("page"))
    context = {"study": study, "page": page, "rows": [(each, stage_of(each)) for each in page]}
    return render(request, "observer/list.html", context)


def observe(request: HttpRequest, pk: int) -> HttpResponse:
    visit = access.fetch(request, Visit, pk, Role.RESEARCHER)
    form = OffsetForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            place_by_offset(visit, **form.cleaned_data)
            messages.success(request, "The viewing is placed in the file, and is scored again.")
            return redirect("observer:observe", pk)
    context = {
        "study": visit.video.study,
        "visit": visit,
        "stage": stage_of(visit),
        "address": full_address(request, visit.get_absolute_url()),
        "form": form if takes_file(visit) else None,
    }
    return render(request, "observer/observe.html", context)
