import logging
import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from analysis.errors import InputError
from attnweb.base.accounts.models import User
from attnweb.base.accounts.services import digest_of
from attnweb.base.core.throttle import Limit
from attnweb.study.audit import services as audit
from attnweb.study.audit.models import Entry
from attnweb.study.studies.models import Membership, Role, Study
from attnweb.study.teams.models import Invitation

logger = logging.getLogger(__name__)

VALID_FOR = timedelta(days=7)
EMAILS = Limit("invitation-emails", most=50, window_s=24 * 3600)


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    link: str
    emailed: bool


def invite(*, study: Study, by: User, role: str, site_url: str, email: str = "") -> Invited:
    secret = secrets.token_urlsafe(24)
    invitation = Invitation.objects.create(
        study=study,
        role=role,
        email=email,
        digest=digest_of(secret),
        invited_by=by,
        expires_at=timezone.now() + VALID_FOR,
    )
    _record(study, by, f"Invited {invitation}")
    link = site_url + reverse("teams:accept", args=[secret])
    return Invited(invitation, link, emailed=bool(email) and _send(invitation, link))


def _send(invitation: Invitation, link: str) -> bool:
    if settings.EMAIL_BACKEND.endswith("console.EmailBackend"):
        return False
    if not EMAILS.spend(invitation.invited_by_id):
        return False
    body = render_to_string("teams/invitation.txt", {"invitation": invitation, "link": link})
    try:
        return bool(send_mail("You are invited to a study", body, None, [invitation.email]))
    except (OSError, ValueError) as error:
        logger.warning("An invitation could not be e-mailed: %s", error)
        return False


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now())


def find_invitation(secret: str) -> Invitation | None:
    return open_invitations().filter(digest=digest_of(secret)).first()


@transaction.atomic
def accept(invitation: Invitation, *, user: User) -> None:
    """A member keeps their role if it is higher than the one offered."""
    study = invitation.study.lock()
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise InputError("This invitation was already used.")
    member = study.memberships.filter(user=user).first() or Membership(study=study, user=user)
    member.role = max(invitation.role, member.role or invitation.role, key=Role.values.index)
    member.save()
    _record(study, user, f"{user} joined as {member.role}, invited by {invitation.invited_by}")


def revoke(invitation: Invitation, *, by: User) -> None:
    _record(invitation.study, by, f"Revoked the invitation of {invitation}")
    invitation.delete()


@transaction.atomic
def change_role(member: Membership, *, role: str, by: User) -> None:
    if role != Role.OWNER:
        _step_down(member)
    if role != member.role:
        _record(member.study, by, f"{member.user}: from {member.role} to {role}")
        member.role = role
        member.save(update_fields=["role"])


@transaction.atomic
def remove(member: Membership, *, by: User) -> None:
    _step_down(member)
    _record(member.study, by, f"Removed {member.user} as {member.role}")
    member.delete()


def _step_down(member: Membership) -> None:
    study = member.study.lock()
    if not study.memberships.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
        raise InputError("A study needs an owner. Make someone else an owner first.")
    # Otherwise a former owner could come back through a link of their own making.
    study.invitations.filter(invited_by=member.user).delete()


def _record(study: Study, by: User, detail: str) -> None:
    audit.record(study_id=study.pk, user=by.username, action=Entry.Action.ROLE, detail=detail)
