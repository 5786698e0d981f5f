from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.research.bench import services, tuning
from attnweb.research.bench.catalogue import catalogue
from attnweb.research.bench.forms import ChoiceForm, EvaluationForm, MethodForm, SweepForm
from attnweb.research.bench.models import MEASURING, SELECTING, Kind, Run
from attnweb.research.bench.pages import page_of, tiles
from attnweb.research.bench.tables import TABLES
from attnweb.research.bench.values import in_order
from attnweb.research.bench.wording import settings_text, sweep_warnings, verdict
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.settings import settings_of

RUNS_A_PAGE = 25


def overview(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    form = EvaluationForm(posted(request), study=study)
    if form.is_valid():
        with errors_on(form):
            return redirect(services.start_evaluation(study=study, **form.cleaned_data))
    context = {
        "form": form,
        "own": settings_text(settings_of(study)),
        "labelled": study.videos.filter(segments__label__gt="").exists(),
        **catalogue(),
        **_answer(study),
    }
    return _listing(request, "bench/overview.html", study, MEASURING, context)


def _answer(study: Study) -> dict[str, Any]:
    """The sweep that chose the study's settings, or their latest evaluation on new people."""
    done = study.bench_runs.filter(kind=Kind.EVALUATION, report__isnull=False)
    own = [run for run in done if tuning.is_adopted(run)]
    evaluation = min(own, key=lambda run: run.options["scheme"] != "participants", default=None)
    run = tuning.sweep_behind(study, settings_of(study)) or evaluation
    if not (run and run.figures):
        return {}
    found = {"latest": run, "tiles": tiles(run.figures), "outdated": services.is_outdated(run)}
    if run is evaluation:
        return found | {"verdict": verdict(run.figures)}
    return found | {"warnings": sweep_warnings(run.report or {})}


def sweeps(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    form = SweepForm(posted(request), study=study)
    if form.is_valid():
        with errors_on(form):
            return redirect(services.start_sweep(study=study, **form.cleaned_data))
    return _listing(request, "bench/sweeps.html", study, [Kind.SWEEP], {"form": form} | catalogue())


def tools(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    uses_wavelets = "wavelet" in settings_of(study).method.families
    forms, kind = {}, request.POST.get("kind", "")
    for name in SELECTING:
        first = {"method": "dwt"} if name == Kind.WAVELETS and not uses_wavelets else {}
        sent = request.POST if name == kind else None
        form = forms[name.value] = ChoiceForm(sent, study=study, prefix=name.value, initial=first)
        if form.is_valid():
            with errors_on(form):
                return redirect(
                    services.start_selection(study=study, kind=kind, **form.cleaned_data)
                )
    return _listing(request, "bench/tools.html", study, SELECTING, {"forms": forms})


def _listing(
    request: HttpRequest, template: str, study: Study, kinds: Any, context: dict[str, Any]
) -> HttpResponse:
    runs = services.with_jobs(study.bench_runs.filter(kind__in=kinds))
    page = Paginator(runs, RUNS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, template, context | {"study": study, "page": page})


def settings(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    if "reset" in request.POST:
        study = tuning.reset_method(study)
        messages.success(request, f"The study uses the preset {study.method} again.")
        return redirect("bench:settings", pk)
    own = settings_of(study)
    form = MethodForm(posted(request), method=own.method)
    if form.is_valid():
        with errors_on(form):
            tuning.edit_method(study, changes=form.cleaned_data)
            messages.success(request, "The settings are saved. Earlier results stay.")
            return redirect("bench:settings", pk)
    context = {"study": study, "form": form, "own": settings_text(own), "method": own.method}
    # A preset's summary quotes its own values, which a change may have made untrue.
    context["changed"] = bool(tuning.differences(own.method))
    return render(request, "bench/settings.html", context)


@require_safe
def run(request: HttpRequest, pk: int, run_pk: int) -> HttpResponse:
    found = _fetch(request, pk, run_pk)
    proposal = tuning.proposal_of(found)
    context = {
        "study": found.study,
        "run": found,
        "outdated": services.is_outdated(found),
        "adopted": tuning.is_adopted(found),
        "proposal": proposal and settings_text(proposal),
        "tuned_by": tuning.sweep_behind(found.study, found.settings),
        "route": "selection" if found.kind in SELECTING else found.kind,
        "table_names": list(TABLES[found.kind]),
        "all_settings": in_order(found.method_settings),
    }
    return render(request, "bench/run.html", context | page_of(found))


ACTIONS: dict[str, tuple[Callable[[Run], Any], str]] = {
    "cancel": (services.cancel, "It is cancelled."),
    "retry": (services.retry, "It carries on."),
    "repeat": (services.repeat, "It is running again. The earlier figures stay."),
    "adopt": (tuning.adopt, "The study now uses these settings. Earlier results stay."),
    "score": (tuning.score_aside, "The curves are being made. The study's own stay as they are."),
}


@require_POST
def act(request: HttpRequest, pk: int, run_pk: int) -> HttpResponse:
    found, name = _fetch(request, pk, run_pk), request.POST.get("action", "")
    if name not in ACTIONS:
        raise Http404
    perform, done = ACTIONS[name]
    with errors_as_messages(request):
        made = perform(found)
        messages.success(request, done)
        if name == "score":
            return redirect("bench:compare", pk)
        found = made if isinstance(made, Run) else found
    return redirect(found)


def delete(request: HttpRequest, pk: int, run_pk: int) -> HttpResponse:
    found = _fetch(request, pk, run_pk)
    if request.method == "POST":
        services.delete_run(found)
        messages.success(request, f"{found} is deleted.")
        return redirect("bench:overview", pk)
    loses = "its figures, but not the study's settings or curves"
    context = {"study": found.study, "target": found, "loses": loses}
    return render(request, "core/delete.html", context)


def _fetch(request: HttpRequest, pk: int, run_pk: int) -> Run:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    return get_object_or_404(services.with_jobs(study.bench_runs.all()), pk=run_pk)
