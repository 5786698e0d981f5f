from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from analysis.audience.report import content_policy
from attnweb.answers.comments.services import to_fix_count
from attnweb.answers.reports import clips, services
from attnweb.answers.reports.forms import ShareForm
from attnweb.answers.reports.models import SharedReport
from attnweb.base.accounts.services import user_of
from attnweb.base.core.addresses import full_address, is_local
from attnweb.base.core.forms import posted
from attnweb.base.core.ranges import serve_file
from attnweb.scoring.results.selection import select
from attnweb.study.studies import access
from attnweb.study.videos.models import Video

SHARED_HEADERS = {
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex",
}


def export(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    form, study = ShareForm(posted(request)), video.study
    if form.is_valid():
        covers = None if form.cleaned_data.pop("whole_study") else video
        services.share(user=user_of(request), study=study, video=covers, **form.cleaned_data)
        messages.success(request, "The shared link is ready to copy.")
        return redirect("reports:export", pk)
    links = study.shared_reports.filter(Q(video=video) | Q(video=None)).select_related("created_by")
    context = {
        "study": study,
        "video": video,
        "form": form,
        "selection": select(video, user=request.user),
        "n_comments": video.comments.count(),
        "n_to_fix": to_fix_count(video),
        "links": [(link, full_address(request, link.get_absolute_url())) for link in links],
        "is_local": is_local(full_address(request, "/")),
    }
    return render(request, "reports/export.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int, link_pk: int) -> HttpResponse:
    services.revoke(access.fetch(request, SharedReport, link_pk))
    messages.success(request, "The shared link is revoked. It no longer opens.")
    return redirect("reports:export", pk)


@login_not_required
@require_safe
@never_cache
def shared(request: HttpRequest, token: str) -> HttpResponse:
    link = SharedReport.objects.filter(token=token).first()
    if link is None:
        return render(request, "reports/gone.html", status=404)
    return HttpResponse(services.shared_report(link), headers=_headers(link))


@login_not_required
@require_safe
@never_cache
def clip(
    request: HttpRequest, token: str, video_pk: int, start_s: int, end_s: int
) -> HttpResponseBase:
    link = SharedReport.objects.filter(token=token, plays_moments=True).first()
    video = link.videos.filter(pk=video_pk).first() if link else None
    try:
        found = clips.clip_of(video, (start_s, end_s)) if video else None
    except clips.NotCutError:
        return HttpResponse("This clip is not ready.", status=503, headers={"Retry-After": "10"})
    if link is None or found is None:
        return render(request, "reports/gone.html", status=404)
    response = serve_file(request, found.file, "video/mp4")
    for name, value in _headers(link).items():
        response[name] = value
    return response


def _headers(link: SharedReport) -> dict[str, str]:
    policy = content_policy(plays=link.plays_moments)
    policy += "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    return SHARED_HEADERS | {"Content-Security-Policy": policy}
