"""The three steps of setting up, and what is done with one link."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from analysis.errors import InputError
from attnweb.base.core.addresses import full_address
from attnweb.base.core.api import csv_response
from attnweb.base.core.forms import errors_on, posted
from attnweb.collect.links import inviting, pages, services
from attnweb.collect.links.consents import set_consent
from attnweb.collect.links.forms import (
    ConsentForm,
    FullConsentForm,
    LinkForm,
    MeasureForm,
    ProtocolForm,
)
from attnweb.collect.links.handout import Handout
from attnweb.collect.links.models import CONSENT_DETAILS, Link
from attnweb.collect.links.wording import DEFAULT_CONSENT, collected_by
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study


def measure(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    form = MeasureForm(posted(request), initial=pages.measures(study))
    calibration = ProtocolForm(posted(request), instance=services.protocol_of(study))
    if form.is_valid() and calibration.is_valid():
        with errors_on(calibration):
            services.update_protocol(study, **form.cleaned_data, **calibration.cleaned_data)
            return redirect("links:protocol", pk)
    context = {"study": study, "form": form, "calibration": calibration}
    return render(request, "links/measure.html", context | pages.links_in_use(study))


def protocol(request: HttpRequest, pk: int) -> HttpResponse:
    """The consent."""
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    versions = list(study.consents.annotate(agreed=Count("visits")).order_by("-version"))
    initial = {name: getattr(versions[0], name) for name in FullConsentForm.base_fields if versions}
    # Earlier programs post the calibration here too, and know of no details.
    with_calibration = "calibration_s" in request.POST
    text_alone = with_calibration and not CONSENT_DETAILS.keys() & request.POST.keys()
    form_class = ConsentForm if text_alone else FullConsentForm
    form = form_class(posted(request), initial=initial or {"text": DEFAULT_CONSENT})
    if form.is_valid():
        with errors_on(form), transaction.atomic():
            set_consent(study=study, **form.cleaned_data)
            if with_calibration:
                _save_calibration(request, study)
            return redirect("links:list", pk)
    context = {
        "study": study,
        "form": form,
        "draft": {field.name: field.value() or "" for field in form},
        "collects": collected_by(inviting.next_link(study)),
        "versions": versions,
    }
    return render(request, "links/protocol.html", context)


def _save_calibration(request: HttpRequest, study: Study) -> None:
    form = ProtocolForm(request.POST, instance=services.protocol_of(study))
    if not form.is_valid():
        raise InputError(
            " ".join(f"{each.label}: {each.errors[0]}" for each in form if each.errors)
        )
    services.update_protocol(study, **form.cleaned_data)


def links(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    videos = pages.videos_to_offer(request, study)
    form = LinkForm(posted(request), study=study, videos=videos)
    if form.is_valid():
        with errors_on(form):
            return redirect(reverse("links:list", args=[pk]) + _make_links(study, form))
    context = {"study": study, "form": form, "videos": videos} | pages.invite(request, study)
    return render(request, "links/list.html", context)


def _make_links(study: Study, form: LinkForm) -> str:
    """Gives the query of the page that shows them."""
    fields: dict[str, Any] = {"study": study, **form.shared()}
    people = form.people() if form.cleaned_data["kind"] == "personal" else {}
    if form.data.keys() & set(services.NEWER_FIELDS):
        return f"?link={inviting.invite(**fields, **people)[0].pk}"
    # The page always sends newer fields, so this is an earlier program.
    if people:
        services.create_personal_links(**fields, **people)
    else:
        services.create_link(**fields)
    return ""


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponse:
    """For a mail merge."""
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    rows = [
        (str(link.participant or ""), full_address(request, link.get_absolute_url()), link.status)
        for link in study.links.select_related("participant")
    ]
    return csv_response(("participant", "url", "status"), rows, name="links.csv")


@require_safe
@never_cache
def qr(request: HttpRequest, pk: int) -> HttpResponse:
    link = access.fetch(request, Link, pk, Role.RESEARCHER)
    return HttpResponse(Handout.of(request, link).qr_png(), content_type="image/png")


def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    link = access.fetch(request, Link, pk, Role.RESEARCHER)
    if request.method == "POST":
        services.revoke_link(link)
        messages.success(request, "The invitation link is revoked.")
        return redirect("links:list", link.study_id)
    return render(request, "links/revoke.html", {"study": link.study, "link": link})
