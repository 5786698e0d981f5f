from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from attnweb.base.core.forms import errors_as_messages
from attnweb.collect.imports import services
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.uploads.requests import form_files


def imports(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    if request.method == "POST":
        with errors_as_messages(request), form_files(request, study) as files:
            services.queue_import(study, files=files)
        return redirect("imports:list", pk)
    return render(request, "imports/list.html", {"study": study, "imports": study.imports.all()})
