import re

import pytest
from django.test import Client
from django.utils import timezone

from attnweb.study.studies.access import role_in
from attnweb.study.teams.models import Invitation


@pytest.fixture
def invite(owner, study):
    def invite(role, by=owner):
        made = by.api.post("/api/v1/invitations/", {"study": study.pk, "role": role})
        return made.json()["link"]

    return invite


def member_url(study, user):
    return f"/api/v1/members/{study.memberships.get(user=user).pk}/"


def test_an_emailed_link_lets_one_newcomer_make_an_account_and_join(study, owner, mailoutbox):
    owner.web.post(f"/studies/{study.pk}/team/", {"email": "new@example.edu", "role": "designer"})
    link = re.search(r"http\S+", mailoutbox[0].body)[0]
    account = {"username": "newcomer", "password1": "a long phrase", "password2": "a long phrase"}

    page = Client().post(link, account, follow=True)

    assert page.request["PATH_INFO"] == study.get_absolute_url()
    assert study.memberships.get(user__username="newcomer").role == "designer"
    assert Client().post(link, account | {"username": "second"}).status_code == 404


@pytest.mark.parametrize("role", ["designer", "researcher", "owner"])
def test_someone_with_an_account_joins_only_by_saying_so(study, invite, outsider, role):
    link = invite(role)
    outsider.web.get(link)
    assert role_in(outsider, study) is None

    outsider.web.post(link)

    assert role_in(outsider, study) == role


def test_an_invitation_never_lowers_a_role(study, owner, invite):
    owner.web.post(invite("designer"))

    assert role_in(owner, study) == "owner"


def test_expired_and_revoked_links_do_not_work(owner, invite, outsider):
    expired, revoked = invite("owner"), invite("designer")
    Invitation.objects.filter(role="owner").update(expires_at=timezone.now())
    owner.web.post(f"/invitations/{Invitation.objects.get(role='designer').pk}/revoke/")

    assert [outsider.web.post(link).status_code for link in (expired, revoked)] == [404, 404]


def test_only_an_owner_invites_or_changes_roles(study, researcher):
    answers = [
        researcher.api.post("/api/v1/invitations/", {"study": study.pk, "role": "owner"}),
        researcher.api.patch(member_url(study, researcher), {"role": "owner"}),
        researcher.web.post(f"/studies/{study.pk}/team/", {"role": "owner"}),
    ]

    assert [answer.status_code for answer in answers] == [403] * 3


def test_a_study_keeps_an_owner(study, owner, researcher):
    url = member_url(study, owner)
    assert owner.api.delete(url).status_code == 400
    assert owner.api.patch(url, {"role": "designer"}).status_code == 400

    owner.api.patch(member_url(study, researcher), {"role": "owner"})

    assert owner.api.delete(url).status_code == 204


def test_a_removed_owner_cannot_return_through_their_own_link(study, owner, researcher, invite):
    owner.api.patch(member_url(study, researcher), {"role": "owner"})
    link = invite("owner", by=researcher)

    owner.api.delete(member_url(study, researcher))

    assert researcher.web.post(link).status_code == 404
    assert researcher.web.get(study.get_absolute_url()).status_code == 404


def test_a_member_can_leave(study, designer):
    designer.web.post(f"/members/{study.memberships.get(user=designer).pk}/remove/")

    assert role_in(designer, study) is None


@pytest.mark.parametrize(
    ("site", "warned"), [("http://127.0.0.1:8000", True), ("https://attn.example.edu", False)]
)
def test_a_link_that_opens_only_on_this_computer_says_so(study, owner, settings, site, warned):
    settings.SITE_URL = site

    page = owner.web.post(f"/studies/{study.pk}/team/", {"role": "designer"}).text

    assert f'value="{site}/invited/' in page
    assert ("opens only on this computer" in page) == warned
