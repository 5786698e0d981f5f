from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from attnweb.base.core import health


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    report = health.report()
    return JsonResponse(report, status=200 if report["ok"] else 503)


@login_not_required
@require_safe
def api_reference(request: HttpRequest) -> HttpResponse:
    return render(request, "core/api_reference.html")
