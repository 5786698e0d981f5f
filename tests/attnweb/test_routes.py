"""Every route, with every method, as everyone, against routes.txt."""

from pathlib import Path

import pytest
from django.test import Client

from attnweb.base.accounts.services import create_user
from attnweb.study.studies.models import Study
from tests.support.populated import populate
from tests.support.routes import Addresses, all_routes, ask, files_in

RANKS = ["anonymous", "outsider", "designer", "researcher", "owner"]
LEAST = {"anyone": "anonymous", "link": "anonymous", "account": "outsider"}
PARENTS = ("study", "video", "session", "participant", "questionnaire", "visit")
METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")


def read_table():
    """By route name, the role that each method needs."""
    table = {}
    for line in Path(__file__).with_name("routes.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            name, read, write, *exceptions = line.split()
            table[name] = {method: read if method in METHODS[:2] else write for method in METHODS}
            table[name] |= dict(each.split("=") for each in exceptions)
    return table


def test_the_table_knows_every_route_and_no_other():
    assert {route.name for route in all_routes()} == set(read_table())


def may(who, role):
    return role != "-" and RANKS.index(who) >= RANKS.index(LEAST.get(role, role))


def methods_of(route):
    """Those that it is meant for. The rest must still keep out whoever may not use these."""
    if route.is_api:
        taken = set(route.view.actions) & set(route.view.cls.http_method_names) - {"head"}
        return {method.upper() for method in taken}
    return {"GET", "PUT" if route.name == "live:chunk" else "POST"}


def sent_to_login(response):
    return response.status_code == 302 and response.url.startswith("/login/?next=")


def got_through(route, method, response):
    if route.name.endswith("-list") and route.is_api and method == "GET":
        return response.status_code == 200 and response.json()["count"] > 0
    if method == "GET":
        return response.status_code in (200, 302) and not sent_to_login(response)
    return response.status_code in (200, 201, 202, 204, 302, 400) and not sent_to_login(response)


def kept_out(route, method, who, response):
    if who == "anonymous":
        return response.status_code == 401 if route.is_api else sent_to_login(response)
    if route.is_api and not route.arguments:
        if method in METHODS[:2]:
            return response.status_code == 200 and (method == "HEAD" or not response.data["count"])
        if who == "outsider":
            # The study is named in the body, and is refused in the same way as one that is absent.
            return response.status_code == 400 and b"does not exist" in response.body
    return response.status_code == (404 if who == "outsider" else 403)


def is_right(route, method, who, role, response):
    if may(who, role):
        return got_through(route, method, response)
    if role == "-" or method not in methods_of(route):
        unused = response.status_code == 405 or (who == "anonymous" and response.status_code == 401)
        return (
            unused
            or sent_to_login(response)
            or (role != "-" and kept_out(route, method, who, response))
        )
    return kept_out(route, method, who, response)


def secrets_from(who, study):
    """What no response to this person may hold."""
    if may(who, "researcher"):
        return []
    visits = study.videos.first().visits
    words = [*study.participants.values_list("code", flat=True), "p1.edf", "Yawns", "Thoughts?"]
    words += ["Baffled"]  # A viewer's comment.
    words += [*study.links.values_list("token", flat=True), *visits.values_list("token", flat=True)]
    if not may(who, "designer"):
        words += [study.name, study.shared_reports.get().token]
    return words


def leaked(secrets, route, response):
    if route.name.startswith(("live:", "speller:score")):
        return []  # Whoever holds these links is the participant.
    if route.name in ("reports:shared", "teams:accept"):
        secrets = [word for word in secrets if word != "Onboarding"]
    found = files_in(response)
    text = b"".join(found.values()) + repr([*found, *response.items()]).encode()
    return [
        word
        for word in secrets
        if word.encode() in text.replace(response.wsgi_request.path.encode(), b"")
    ]


def walk(who, study, user, api, web):
    """Yields whatever differs from the table."""
    table, addresses, secrets = read_table(), Addresses(study, user), secrets_from(who, study)
    form = {name: addresses.ids[name] for name in PARENTS} | {"action": "cancel"}
    for route in all_routes():
        for method, role in table[route.name].items():
            usual = method in methods_of(route)
            if not usual and (may(who, role) or (role == "-" and method != "GET")):
                continue
            client, body = api if route.is_api else web, form if method == "POST" else {}
            response = ask(client, method, addresses.of(route), body)
            if not is_right(route, method, who, role, response):
                yield f"{who}: {method} {route.name} gave {response.status_code}"
            if words := leaked(secrets, route, response):
                yield f"{who}: {method} {route.name} shows {words}"


@pytest.mark.slow
def test_each_role_gets_what_the_table_says(study, owner, researcher, designer, outsider, tmp_path):
    populate(study, owner, tmp_path)
    Study.objects.update(simulated=True, min_viewers=2)
    study.memberships.create(user=create_user(name="colleague", password=None), role="designer")
    people = {"owner": owner, "researcher": researcher, "designer": designer, "outsider": outsider}

    for user in people.values():
        user.api.get("/api/v1/studies/")  # A token's first use of the day is written down.

    wrong = list(walk("anonymous", study, outsider, Client(), Client()))
    for who, user in people.items():
        wrong += walk(who, study, user, user.api, user.web)

    assert not wrong, "\n".join(wrong)
