from collections import Counter

from django.contrib import messages
from django.forms.boundfield import BoundWidget
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.research.events import services
from attnweb.research.events.forms import AnalysisForm
from attnweb.research.events.models import EventAnalysis, Source
from attnweb.research.events.page import page_of
from attnweb.research.events.stock import stock_of, suggested_sources
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.uploads.requests import form_files

MOST_LISTED = 8


def events(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    stock = stock_of(study)
    form = AnalysisForm(posted(request), study=study, initial={"sources": suggested_sources(stock)})
    if form.is_valid():
        with errors_on(form):
            return redirect(services.create_analysis(study=study, **form.arguments()))
    context = {
        "study": study,
        "form": form,
        "analyses": study.event_analyses.select_related("job"),
        "stock": [_offer(box, stock) for box in form["sources"]],
        "n_table_events": stock[Source.TABLE].total(),
    }
    return render(request, "events/list.html", context)


def _offer(box: BoundWidget, stock: dict[str, Counter[str]]) -> tuple[object, ...]:
    """A source's checkbox and name, its commonest classes, and whether it has more."""
    source = box.data["value"]
    counts = stock.get(source, Counter())
    return box, source, counts.most_common(MOST_LISTED), len(counts) > MOST_LISTED


@require_POST
def table(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    if "remove" in request.POST:
        services.remove_table(study=study)
        messages.success(request, "The table is removed.")
    else:
        with errors_as_messages(request), form_files(request, study) as files:
            services.replace_table(study=study, files=files)
            messages.success(request, "The table is saved.")
    return redirect("events:list", pk)


def analysis(request: HttpRequest, pk: int, analysis_pk: int) -> HttpResponse:
    found = _fetch(request, pk, analysis_pk)
    if request.method == "POST":
        return redirect(services.request_run(found))
    results = services.results_of(found)
    context = {"study": found.study, "analysis": found, "outdated": services.is_outdated(found)}
    return render(
        request,
        "events/analysis.html",
        context | (page_of(results, request.GET) if results else {}),
    )


@require_POST
def delete(request: HttpRequest, pk: int, analysis_pk: int) -> HttpResponse:
    services.delete_analysis(_fetch(request, pk, analysis_pk))
    messages.success(request, "The analysis is deleted.")
    return redirect("events:list", pk)


def _fetch(request: HttpRequest, pk: int, analysis_pk: int) -> EventAnalysis:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    return get_object_or_404(study.event_analyses, pk=analysis_pk)
