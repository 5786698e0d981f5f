"""Schemathesis against the whole API. `ATTNWEB_FUZZ_EXAMPLES=100` searches deeper."""

import os
from collections import defaultdict

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, connection
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode

from attnweb.base.accounts.services import create_token
from attnweb.wsgi import application
from tests.support.populated import populate
from tests.support.routes import Addresses, all_routes, rolled_back

EXAMPLES = int(os.environ.get("ATTNWEB_FUZZ_EXAMPLES", "3"))
STAND_FOR = {
    "other_video": "video", "dull_clip": "video", "engaging_clip": "video", "videos": "video",
    "first": "evaluation", "second": "sweep",
}  # fmt: skip


@pytest.fixture
def addresses(study, owner, tmp_path):
    """Of the populated study. The connection stays open, so that a request can be rolled back."""
    populate(study, owner, tmp_path)
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield Addresses(study, owner)
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def with_real_ids(fields, ids):
    """Random ids would nearly all stop at a 404, or at "does not exist"."""
    if not isinstance(fields, dict):
        return fields
    real = dict(fields)
    for name, value in fields.items():
        pk = ids.get(STAND_FOR.get(name, name))
        if name == "second" and "first" not in fields:
            continue
        if isinstance(pk, int) and str(value).lstrip("-").isdigit():
            real[name] = type(value)(pk)
        elif name == "videos" and isinstance(value, list):
            real[name] = [pk]
    return real


def aim(case, addresses, routes):
    collection = case.path.split("/")[3]
    real = {}
    for route in routes[collection]:
        real |= addresses.arguments(route)
    real["id"] = str(real.get("pk"))
    case.path_parameters = {name: real[name] for name in case.path_parameters}
    case.query = with_real_ids(case.query, addresses.ids)
    case.body = with_real_ids(case.body, addresses.ids)


def fuzz(strategy, send):
    @seed(0)
    @settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def search(case):
        send(case)

    search()


@pytest.mark.slow
def test_no_request_causes_a_server_error(addresses, owner):
    routes = defaultdict(list)
    for route in all_routes():
        routes[route.collection] += [route] * route.is_api
    headers = {"Authorization": f"Token {create_token(user=owner, name='Fuzzing')}"}
    schema = schemathesis.openapi.from_wsgi(
        "/api/schema/?format=json", application, headers=headers
    )
    statuses, errors = defaultdict(set), {}

    def send(case):
        aim(case, addresses, routes)
        with rolled_back():
            status = case.call(headers=headers).status_code
            if status >= 500:
                errors[case.operation.label] = (case.query, case.media_type, case.body)
            elif case.method != "GET" and status < 400:
                connection.check_constraints()
        statuses[case.operation.label].add(status)

    for found in schema.get_all_operations():
        operation = found.ok()
        strategy = operation.as_strategy(GenerationMode.POSITIVE)
        fuzz(strategy, send)
        if operation.query or operation.body:
            fuzz(operation.as_strategy(GenerationMode.NEGATIVE), send)

    assert errors == {}
    succeeded = [label for label, seen in statuses.items() if min(seen) < 300]
    assert len(succeeded) > 0.7 * len(statuses), "Too few requests got past validation."


def test_an_error_can_quote_text_that_is_not_unicode(study, owner):
    body = f'{{"study": {study.pk}, "role": "é\\ud800"}}'
    refused = owner.api.post("/api/v1/invitations/", body, content_type="application/json")
    assert refused.json() == {"role": ['"é?" is not a valid choice.']}
