from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from attnweb.base.accounts.forms import NewAccountForm
from attnweb.base.accounts.services import user_of
from attnweb.base.accounts.signing_in import site_url
from attnweb.base.core.addresses import is_local
from attnweb.base.core.forms import errors_as_messages, posted
from attnweb.study.studies import access
from attnweb.study.studies.models import Membership, Role, Study
from attnweb.study.teams import services
from attnweb.study.teams.forms import InvitationForm, RoleForm
from attnweb.study.teams.models import Invitation


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def team(request: HttpRequest, pk: int) -> HttpResponse:
    role = Role.OWNER if request.method == "POST" else Role.DESIGNER
    study, by = access.fetch(request, Study, pk, role), user_of(request)
    form, invited = InvitationForm(posted(request)), None
    if form.is_valid():
        invited = services.invite(
            study=study, by=by, site_url=site_url(request), **form.cleaned_data
        )
        form = InvitationForm()
    context = {
        "study": study,
        "members": study.memberships.select_related("user"),
        "invitations": services.open_invitations().filter(study=study),
        "roles": Role.values,
        "form": form,
        "invited": invited,
        "opens_only_here": is_local(site_url(request)),
    }
    return render(request, "teams/team.html", context)


@require_POST
def change_role(request: HttpRequest, pk: int) -> HttpResponse:
    member, form = access.fetch(request, Membership, pk, Role.OWNER), RoleForm(request.POST)
    if form.is_valid():
        with errors_as_messages(request):
            services.change_role(member, by=user_of(request), **form.cleaned_data)
            messages.success(request, f"The role of {member.user} is now {member.role}.")
    return redirect("teams:team", member.study_id)


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    member, user = access.fetch(request, Membership, pk), user_of(request)
    if member.user != user:
        access.require(user, member, Role.OWNER)
    with errors_as_messages(request):
        services.remove(member, by=user)
        if member.user == user:
            return redirect("studies:list")
    return redirect("teams:team", member.study_id)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    invitation = access.fetch(request, Invitation, pk, Role.OWNER)
    services.revoke(invitation, by=user_of(request))
    return redirect("teams:team", invitation.study_id)


@login_not_required
@never_cache
def accept(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = services.find_invitation(secret)
    if invitation is None:
        return render(request, "teams/accept.html", status=404)
    form = None
    if not request.user.is_authenticated:
        form = NewAccountForm(posted(request), initial={"email": invitation.email})
    if form.is_valid() if form else request.method == "POST":
        with errors_as_messages(request), transaction.atomic():
            user = form.save() if form else user_of(request)
            services.accept(invitation, user=user)
            login(request, user)
            return redirect(invitation.study)
    return render(request, "teams/accept.html", {"invitation": invitation, "form": form})
