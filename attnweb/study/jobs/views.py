from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from attnweb.base.core.forms import errors_as_messages
from attnweb.study.jobs import services
from attnweb.study.jobs.models import Job
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study


@require_safe
def jobs(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    page = Paginator(study.jobs.all(), 50).get_page(request.GET.get("page"))
    return render(request, "jobs/list.html", {"study": study, "page": page})


@require_safe
def activity(request: HttpRequest, pk: int) -> HttpResponse:
    """What the progress bar on a study's pages polls. Titles name files, so designers get none."""
    study = access.fetch(request, Study, pk)
    unfinished = study.jobs.filter(status__in=Job.UNFINISHED)
    running = unfinished.filter(status=Job.Status.RUNNING).last()
    named = access.has_role(request.user, study, Role.RESEARCHER)
    return JsonResponse(
        {
            "unfinished": unfinished.count(),
            "title": running.title if running and named else "",
            "progress": running.progress if running else 0,
        }
    )


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    job = access.fetch(request, Job, pk, Role.RESEARCHER)
    with errors_as_messages(request):
        services.retry(job)
    return redirect("jobs:list", job.study_id)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    job = access.fetch(request, Job, pk, Role.RESEARCHER)
    services.cancel_job(job)
    return redirect("jobs:list", job.study_id)
