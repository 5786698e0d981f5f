import re

from django.test import Client
from rest_framework.test import APIClient

from attnweb.base.accounts.models import ApiToken

RIGHT = {"username": "owner", "password": "owner's passphrase"}
WRONG = RIGHT | {"password": "a guess"}


def new_token(user, **fields):
    page = user.web.post("/account/", {"name": "A script"} | fields).text
    secret = re.search(r"<code>([0-9a-f]{40})</code>", page)[1]
    return secret, APIClient(headers={"Authorization": f"Token {secret}"})


def test_a_token_is_shown_once_kept_as_a_hash_and_can_be_revoked(owner, outsider):
    secret, client = new_token(owner)
    revoke = f"/account/tokens/{ApiToken.objects.get(name='A script').pk}/revoke/"
    assert secret not in owner.web.get("/account/").text + str(list(ApiToken.objects.values()))
    assert outsider.web.post(revoke).status_code == 404
    assert client.get("/api/v1/studies/").status_code == 200

    owner.web.post(revoke)

    assert client.get("/api/v1/studies/").status_code == 401


def test_a_read_only_token_cannot_write(owner, study):
    _, client = new_token(owner, read_only="on")
    url = f"/api/v1/studies/{study.pk}/"

    answers = [client.get(url), client.delete(url), client.post("/api/v1/studies/", {"name": "x"})]

    assert [answer.status_code for answer in answers] == [200, 403, 403]


def test_guessing_is_stopped_without_locking_the_user_out_elsewhere(owner, client):
    statuses = [client.post("/login/", WRONG).status_code for _ in range(6)]

    assert statuses == [200] * 5 + [429]
    assert client.post("/login/", RIGHT | {"username": " ｏwner"}).status_code == 429
    assert Client(REMOTE_ADDR="192.0.2.7").post("/login/", RIGHT).status_code == 302


def test_guessing_from_many_addresses_is_stopped_too(owner):
    for number in range(50):
        Client(REMOTE_ADDR=f"192.0.2.{number}").post("/login/", WRONG)

    assert Client(REMOTE_ADDR="192.0.2.200").post("/login/", RIGHT).status_code == 429


def test_signing_in_often_is_not_guessing(owner):
    assert {Client().post("/login/", RIGHT).status_code for _ in range(7)} == {302}


def test_a_reset_link_works_once_and_tells_a_stranger_nothing(owner, client, mailoutbox, settings):
    settings.SITE_URL = "https://attention.example.edu"
    change = {"email": "owner@example.edu", "current_password": "a guess"}
    assert "not your password" in owner.web.post("/account/email/", change).text
    owner.web.post("/account/email/", change | {"current_password": RIGHT["password"]})

    known, unknown = (client.post("/reset/", {"email": f"{n}@example.edu"}) for n in ("owner", "x"))

    assert known["Location"] == unknown["Location"]
    (message,) = mailoutbox
    link = re.search(r"https://attention\.example\.edu(/\S+)", message.body)[1]
    chosen = dict.fromkeys(["new_password1", "new_password2"], "another long passphrase")
    client.post(client.get(link)["Location"], chosen)
    assert Client().login(username="owner", password="another long passphrase")
    assert "already used" in Client().get(link).text


def test_resets_cannot_flood_a_mailbox(client):
    statuses = [client.post("/reset/", {"email": "a@example.edu"}).status_code for _ in range(4)]

    assert statuses == [302, 302, 302, 429]
