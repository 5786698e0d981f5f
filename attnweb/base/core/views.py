from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from attnweb.base.core import health
from attnweb.base.core import manual as book


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    report = health.report()
    return JsonResponse(report, status=200 if report["ok"] else 503)


@login_not_required
@require_safe
def api_reference(request: HttpRequest) -> HttpResponse:
    return render(request, "core/api_reference.html")


@login_not_required
@require_safe
def manual(request: HttpRequest, page: str = "") -> HttpResponse:
    if page and page not in book.pages():
        raise Http404("The manual has no such page.")
    context = {"page": book.read(page or book.FIRST_PAGE), "contents": book.contents()}
    return render(request, "core/manual.html", context)


@login_not_required
@require_safe
def manual_picture(request: HttpRequest, name: str) -> HttpResponse:
    if not (picture := book.FOLDER / f"{name}.png").is_file():
        raise Http404("The manual has no such picture.")
    return HttpResponse(picture.read_bytes(), content_type="image/png")
