"""What holds on every page: few tabs, and one word for one thing."""

import re

import pytest
from django.utils.html import strip_tags

from attnweb.study.studies.tags import FEW_TABS
from tests.support.populated import populate
from tests.support.routes import Addresses, all_routes, ask

OTHER_WORDS = re.compile(r".{0,30}\b(participants?|sessions?|bench|jobs?)\b.{0,30}", re.IGNORECASE)
TAB_ROW = r'<nav class="(?:tabs|subtabs|segmented)".*?</nav>'
# Names of columns, files and addresses keep their words, since programs rely on them.
NAMES = re.compile(r"<(code|script|style|textarea)\b.*?</\1>|[\w/]+\.csv|/api/\S+", re.DOTALL)


def pages_of(study, user):
    addresses = Addresses(study, user)
    for route in all_routes():
        if not route.is_api and not route.name.startswith("core:"):
            response = ask(user.web, "GET", addresses.of(route))
            if response.status_code == 200 and "text/html" in response["Content-Type"]:
                yield route.name, response.body.decode()


@pytest.mark.slow
def test_every_page_has_few_tabs_and_speaks_of_viewers(study, owner, tmp_path):
    populate(study, owner, tmp_path)
    pages = dict(pages_of(study, owner))

    rows = [row for page in pages.values() for row in re.findall(TAB_ROW, page, re.DOTALL)]
    texts = {name: strip_tags(NAMES.sub("", page)) for name, page in pages.items()}
    found = {name: OTHER_WORDS.search(text) for name, text in texts.items()}

    assert len(pages) > 50
    assert max(row.count("<a ") for row in rows) == FEW_TABS == 5
    assert {name: match[0] for name, match in found.items() if match} == {}
