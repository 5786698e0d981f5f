"""Pages for writing questionnaires."""

from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from attnweb.base.core.forms import errors_on, posted
from attnweb.study.questionnaires import published, services
from attnweb.study.questionnaires.asking import AnswerForm
from attnweb.study.questionnaires.definitions import build_questions
from attnweb.study.questionnaires.forms import QuestionFormSet, QuestionnaireForm, question_initial
from attnweb.study.questionnaires.history import history
from attnweb.study.questionnaires.models import Kind, Questionnaire, Version
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.videos.models import Segment


def fetch(request: HttpRequest, pk: int) -> Questionnaire:
    return access.fetch(request, Questionnaire, pk, Role.RESEARCHER)


def page(
    request: HttpRequest, name: str, questionnaire: Questionnaire, /, **context: Any
) -> HttpResponse:
    context |= {"study": questionnaire.study, "questionnaire": questionnaire}
    return render(request, f"questionnaires/{name}.html", context)


@require_safe
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    counted = study.questionnaires.annotate(answered=Count("submissions")).order_by("-stage", "id")
    rows = counted.select_related("video").prefetch_related("versions__questions")
    return render(request, "questionnaires/list.html", {"study": study, "questionnaires": rows})


@require_POST
def add_published(request: HttpRequest, pk: int) -> HttpResponse:
    before, after = published.add_published(access.fetch(request, Study, pk, Role.RESEARCHER))
    messages.success(request, f"“{before}” and “{after}” are ready. Edit them as you like.")
    return redirect("questionnaires:list", pk)


def add(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    return _editor(request, Questionnaire(study=study), {}, [{"kind": Kind.TEXT}])


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    questionnaire = fetch(request, pk)
    version = questionnaire.current
    initial = {name: getattr(questionnaire, name) for name in ("name", "stage", "video", "active")}
    questions = [question_initial(question) for question in version.questions.all()]
    return _editor(
        request, questionnaire, initial | {"introduction": version.introduction}, questions
    )


def _editor(
    request: HttpRequest,
    questionnaire: Questionnaire,
    initial: dict[str, Any],
    questions: list[dict[str, Any]],
) -> HttpResponse:
    data, study, preview = posted(request), questionnaire.study, None
    form = QuestionnaireForm(data, study=study, initial=initial)
    formset = QuestionFormSet(
        data, initial=None if data else questions, form_kwargs={"empty_permitted": False}
    )
    if form.is_valid() and formset.is_valid():
        fields: dict[str, Any] = form.cleaned_data | {"questions": formset.cleaned_data}
        with errors_on(form):
            if "preview" not in request.POST:
                return _save(request, questionnaire, fields)
            draft = build_questions(fields["questions"], earlier=[], video=fields["video"])
            preview = AnswerForm(Version(introduction=fields["introduction"]), draft=draft)
    segments = Segment.objects.filter(video__study=study).exclude(name="").select_related("video")
    context = {"form": form, "formset": formset, "preview": preview, "segments": segments}
    return page(request, "edit", questionnaire, kinds=Kind.choices, **context)


def _save(
    request: HttpRequest, questionnaire: Questionnaire, fields: dict[str, Any]
) -> HttpResponse:
    if questionnaire.pk:
        questionnaire = services.update_questionnaire(questionnaire, **fields)
    else:
        questionnaire = services.create_questionnaire(study=questionnaire.study, **fields)
    messages.success(request, f"Saved. This is version {questionnaire.current.number}.")
    return redirect("questionnaires:edit", questionnaire.pk)


@require_safe
def versions(request: HttpRequest, pk: int) -> HttpResponse:
    questionnaire = fetch(request, pk)
    return page(request, "versions", questionnaire, history=history(questionnaire))


@require_safe
def paper(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    questionnaire = fetch(request, pk)
    version = services.hand_out(get_object_or_404(questionnaire.versions, number=number))
    return page(request, "paper", questionnaire, form=AnswerForm(version))


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    questionnaire = fetch(request, pk)
    if request.method == "POST":
        services.delete_questionnaire(questionnaire)
        messages.success(request, f"{questionnaire} is deleted.")
        return redirect("questionnaires:list", questionnaire.study_id)
    loses = f"every version, and all its answers (sets so far: {questionnaire.submissions.count()})"
    context = {"study": questionnaire.study, "target": questionnaire, "loses": loses}
    return render(request, "core/delete.html", context)
