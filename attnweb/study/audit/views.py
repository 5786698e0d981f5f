from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from attnweb.base.core.api import csv_response
from attnweb.study.audit import services
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study


@require_safe
def log(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.OWNER)
    entries = study.audit_entries.all()
    if request.GET.get("format") == "csv":
        return csv_response(services.COLUMNS, services.rows(entries), name=f"{study} audit.csv")
    page = Paginator(entries, 100).get_page(request.GET.get("page"))
    return render(request, "audit/log.html", {"study": study, "page": page})
