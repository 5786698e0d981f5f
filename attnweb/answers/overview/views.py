from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST, require_safe

from attnweb.answers.overview import services
from attnweb.answers.overview.small_curve import HEIGHT, WIDTH, small_curve_of
from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import errors_as_messages
from attnweb.scoring.results.selection import select
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos.models import Video


@require_POST
def start(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """With a `pk`, the page's script has made the study, to send the files to it in parts."""
    study = access.fetch(request, Study, pk, Role.OWNER) if pk else None
    with errors_as_messages(request), form_files(request, study) as files:
        study, problems = services.start_study(owner=user_of(request), files=files, study=study)
        for problem in problems:
            messages.warning(request, problem)
    return redirect(study or "studies:list")


@require_safe
@cache_control(private=True, no_cache=True)
def small_curve(request: HttpRequest, pk: int) -> HttpResponse:
    """A picture of its own, so that a list need not wait for every video's curves."""
    selection = select(access.fetch(request, Video, pk), user=request.user)
    context = {"curve": selection and small_curve_of(selection), "width": WIDTH, "height": HEIGHT}
    return render(request, "overview/small_curve.svg", context, content_type="image/svg+xml")
