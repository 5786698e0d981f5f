from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from attnweb.answers.reports import services
from attnweb.answers.reports.models import SharedReport
from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import posted
from attnweb.scoring.results.selection import select
from attnweb.study.studies import access
from attnweb.study.videos.models import Video

SHARED_HEADERS = {
    # The report's styles and pictures are inside it, and it has no script.
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex",
}


class ShareForm(forms.Form):
    note = forms.CharField(
        label="Who is it for?",
        max_length=200,
        required=False,
        help_text="Only your team sees this. It helps you revoke the right link.",
    )
    whole_study = forms.BooleanField(label="Include every video of the study", required=False)


def export(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    form, study = ShareForm(posted(request)), video.study
    if form.is_valid():
        covers, note = (
            None if form.cleaned_data["whole_study"] else video,
            form.cleaned_data["note"],
        )
        services.share(user=user_of(request), study=study, video=covers, note=note)
        messages.success(request, "The link is ready. Copy it from the list below.")
        return redirect("reports:export", pk)
    links = study.shared_reports.filter(Q(video=video) | Q(video=None)).select_related("created_by")
    context = {
        "study": study,
        "video": video,
        "form": form,
        "selection": select(video, user=request.user),
        "links": [(link, request.build_absolute_uri(link.get_absolute_url())) for link in links],
    }
    return render(request, "reports/export.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int, link_pk: int) -> HttpResponse:
    access.fetch(request, SharedReport, link_pk).delete()
    messages.success(request, "The link is revoked. It no longer opens.")
    return redirect("reports:export", pk)


@login_not_required
@require_safe
@never_cache
def shared(request: HttpRequest, token: str) -> HttpResponse:
    link = SharedReport.objects.filter(token=token).first()
    if link is None:
        return render(request, "reports/gone.html", status=404)
    return HttpResponse(services.shared_report(link), headers=SHARED_HEADERS)
