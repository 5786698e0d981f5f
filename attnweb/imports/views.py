from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from attnweb.core.forms import errors_as_messages
from attnweb.imports import services
from attnweb.studies import access
from attnweb.studies.models import Role, Study
from attnweb.uploads.requests import form_files


def imports(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    if request.method == "POST":
        with errors_as_messages(request), form_files(request, study) as files:
            services.queue_import(study, files=files)
        return redirect("imports:list", pk)
    return render(request, "imports/list.html", {"study": study, "imports": study.imports.all()})
