from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.recordings.channels import site_of
from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.research.bench.forms import ChoiceForm
from attnweb.scoring.frozen import services
from attnweb.scoring.frozen.models import SavedModel
from attnweb.scoring.results.audience import current_result
from attnweb.scoring.results.models import Trace
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.uploads.requests import form_files


class FreezeForm(ChoiceForm):
    name = forms.CharField(required=False, max_length=120, help_text="Optional.")


class TargetForm(forms.Form):
    study = forms.IntegerField(min_value=1, max_value=2**63 - 1)


def models(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    form = FreezeForm(posted(request), study=study)
    if form.is_valid():
        with errors_on(form):
            return redirect(services.request_freeze(study=study, **form.cleaned_data))
    context: dict[str, Any] = {
        "study": study,
        "form": form,
        "models": study.saved_models.select_related("job"),
        "others": access.visible(Study, request.user, Role.RESEARCHER).exclude(pk=pk),
    }
    if used := services.model_in_use(study):
        context |= {"used": used} | _fit(used)
    return render(request, "frozen/list.html", context)


def _fit(used: SavedModel) -> dict[str, Any]:
    """The channels that it scores but was not trained on, and why any sessions go unscored."""
    result = current_result(used.study)
    if result is None:
        return {}
    lists = Trace.objects.filter(curves__result=result).values_list("channels", flat=True)
    known = set(map(site_of, used.about["channels"]))
    return {
        "new_channels": sorted({n for names in lists for n in names if site_of(n) not in known}),
        "unscored": Counter(result.problems.values()).most_common(),
    }


@require_POST
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    with errors_as_messages(request), form_files(request, study) as files:
        saved = services.upload_model(study=study, files=files)
        messages.success(request, f"{saved} is added. It scores nothing until you apply it.")
    return redirect("frozen:list", pk)


@require_POST
def apply(request: HttpRequest, pk: int) -> HttpResponse:
    saved, form = access.fetch(request, SavedModel, pk, Role.RESEARCHER), TargetForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Choose the study that the model is to score.")
        return redirect(saved)
    study = access.fetch(request, Study, form.cleaned_data["study"], Role.RESEARCHER)
    with errors_as_messages(request):
        saved = services.apply_model(saved, study=study)
        messages.success(request, f"{saved} now scores {study}. Earlier results stay.")
    return redirect(saved)


@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    saved = access.fetch(request, SavedModel, pk, Role.RESEARCHER)
    services.stop_using(saved)
    messages.success(request, "The study trains itself again.")
    return redirect(saved)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    saved = access.fetch(request, SavedModel, pk, Role.RESEARCHER)
    if request.method == "POST":
        services.delete_model(saved)
        messages.success(request, f"{saved} is deleted.")
        return redirect(saved)
    loses = "the curves that it scored in this study, but not other studies' copies of it"
    context = {"study": saved.study, "target": saved, "loses": loses}
    return render(request, "core/delete.html", context)
