from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import errors_on, posted
from attnweb.study.studies import access, services
from attnweb.study.studies.forms import ParticipantForm, SettingsForm, StudyForm
from attnweb.study.studies.models import Participant, Role, Study


def studies(request: HttpRequest) -> HttpResponse:
    form = StudyForm(posted(request))
    if form.is_valid():
        return redirect(services.create_study(owner=user_of(request), **form.cleaned_data))
    mine = access.visible(Study, request.user).prefetch_related("videos__retention").order_by("-id")
    page = Paginator(mine, 24).get_page(request.GET.get("page"))
    return render(request, "studies/list.html", {"page": page, "form": form})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "studies/detail.html", {"study": access.fetch(request, Study, pk)})


def settings(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    is_owner = access.has_role(request.user, study, Role.OWNER)
    form = SettingsForm(posted(request), instance=study, is_owner=is_owner)
    if form.is_valid():
        with errors_on(form):
            services.update_study(study, **form.cleaned_data)
            messages.success(request, "The settings are saved.")
            return redirect("studies:settings", pk)
    return render(request, "studies/settings.html", {"study": study, "form": form})


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.OWNER)
    if request.method == "POST":
        services.delete_study(study)
        messages.success(request, f"{study} is deleted, with all of its files.")
        return redirect("studies:list")
    loses = "every video, recording, answer and result in it, and every model that it trained"
    return render(request, "core/delete.html", {"study": study, "target": study, "loses": loses})


@require_safe
def participants(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    return render(request, "studies/participants.html", {"study": study})


def participant(request: HttpRequest, pk: int) -> HttpResponse:
    person = access.fetch(request, Participant, pk, Role.RESEARCHER)
    form = ParticipantForm(posted(request), instance=person)
    if form.is_valid():
        with errors_on(form):
            services.update_participant(person, **form.cleaned_data)
            return redirect("studies:participants", person.study_id)
    context = {"study": person.study, "participant": person, "form": form}
    return render(request, "studies/participant.html", context)


def delete_participant(request: HttpRequest, pk: int) -> HttpResponse:
    person = access.fetch(request, Participant, pk, Role.RESEARCHER)
    if request.method == "POST":
        services.delete_participant(person, withdrew="withdrew" in request.GET)
        messages.success(request, f"{person} is deleted. The curves are being recomputed.")
        return redirect("studies:participants", person.study_id)
    context = {"study": person.study, "target": person, "loses": "their recordings and answers"}
    return render(request, "core/delete.html", context)
