"""The manual's curl examples, sent with the ids of a test study."""

import json
import re

from tests.shared_data import ROOT

CURL = re.compile(r"""^curl .*?"\$SITE(\S+)"[\s\\]+-d '(.*?)'""", re.M | re.S)


def test_each_request_is_accepted(scored, study, owner):
    pages = sorted((ROOT / "docs").glob("*.md"))
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    ids = {"study": study.pk, "video": scored.pk, "participant": study.participants.first().pk}
    scored.segments.create(start_s=10, end_s=20, label="high")
    scored.segments.create(start_s=20, end_s=30, label="low")
    assert len(CURL.findall(text)) == text.count("\ncurl ") > 0

    for route, body in CURL.findall(text):
        fields = {name: ids.get(name, value) for name, value in json.loads(body).items()}
        answer = owner.api.post(route, fields)

        assert answer.status_code == 201, (route, answer.text)
        ids[route.split("/")[-2].removesuffix("s")] = answer.json()["id"]
