from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from attnweb.base.core.api import csv_response
from attnweb.base.core.forms import errors_on, posted
from attnweb.collect.links import services
from attnweb.collect.links.addresses import full_address
from attnweb.collect.links.forms import ConsentForm, LinkForm, ProtocolForm, videos_with_files
from attnweb.collect.links.models import Link
from attnweb.collect.links.wording import speaks_of_headset
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study


def links(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    form = LinkForm(posted(request), study=study)
    if form.is_valid():
        with errors_on(form):
            if request.POST.get("kind") == "personal":
                services.create_personal_links(study=study, **form.shared(), **form.people())
            else:
                services.create_link(study=study, **form.shared())
            return redirect("links:list", pk)
    page = Paginator(_links_of(study), 100).get_page(request.GET.get("page"))
    consent = study.consents.last()
    context = {
        "study": study,
        "form": form,
        "page": page,
        "rows": [(link, full_address(request, link.get_absolute_url())) for link in page],
        "has_videos": videos_with_files(study).exists(),
        "consent": consent,
        "consent_misleads": consent and speaks_of_headset(consent.text) and _any_without(study),
        "protocol": services.protocol_of(study),
    }
    return render(request, "links/list.html", context)


def _any_without(study: Study) -> bool:
    links = study.links.filter(sensor=Link.Sensor.NONE)
    return any(link.status == Link.Status.ACTIVE for link in links)


def _links_of(study: Study) -> Any:
    links = study.links.select_related("participant").prefetch_related("videos")
    return links.annotate(started=Count("visits")).order_by("-id")


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponse:
    """For a mail merge."""
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    rows = [
        (str(link.participant or ""), full_address(request, link.get_absolute_url()), link.status)
        for link in _links_of(study).reverse()
    ]
    return csv_response(("participant", "url", "status"), rows, name="links.csv")


def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    link = access.fetch(request, Link, pk, Role.RESEARCHER)
    if request.method == "POST":
        services.revoke_link(link)
        messages.success(request, "The link is revoked.")
        return redirect("links:list", link.study_id)
    return render(request, "links/revoke.html", {"study": link.study, "link": link})


def protocol(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    versions = list(study.consents.annotate(agreed=Count("visits")).order_by("-version"))
    text = versions[0].text if versions else services.DEFAULT_CONSENT
    consent_form = ConsentForm(posted(request), initial={"text": text})
    form = ProtocolForm(posted(request), instance=services.protocol_of(study))
    if consent_form.is_valid() and form.is_valid():
        with errors_on(form), transaction.atomic():
            services.set_consent(study=study, **consent_form.cleaned_data)
            services.update_protocol(study, **form.cleaned_data)
            messages.success(request, "The consent text and the calibration are saved.")
            return redirect("links:list", pk)
    context = {"study": study, "form": form, "consent_form": consent_form, "versions": versions}
    return render(request, "links/protocol.html", context)
