"""The manual inside the site."""

import re
from urllib.parse import unquote

from django.test import Client

from attnweb.base.core import manual
from tests.shared_data import ROOT
from tests.support.routes import all_routes


def ids_in(page):
    return set(re.findall(r' id="([^"]+)"', page))


def test_every_page_is_listed_and_its_links_lead_somewhere_in_the_site():
    client = Client()
    pages = {manual.address_of(name): "" for name in manual.pages()}
    pages = {address: client.get(address).text for address in pages}

    assert sorted(" ".join(manual.CONTENTS.values()).split()) == sorted(manual.pages())
    for address, page in pages.items():
        assert " style=" not in page
        for target in re.findall(r'<(?:a href|img src)="(?!http)([^"]+)"', page):
            path, _, anchor = unquote(target).partition("#")
            assert (path or address) in pages or client.get(path).status_code == 200, target
            assert not anchor or anchor in ids_in(pages[path or address]), target


def test_each_page_of_the_site_links_to_a_part_that_exists():
    templates = "".join(path.read_text() for path in ROOT.glob("frontend/templates/**/*.html"))
    names = {route.name for route in all_routes()}
    apps = {name.partition(":")[0] for name in names}

    assert set(manual.PARTS) <= names | apps
    for part in (*manual.PARTS.values(), *re.findall(r"{% manual [\"']([^\"']+)", templates)):
        name, _, anchor = part.partition("#")
        assert not anchor or anchor in ids_in(manual.read(name).html), part


def test_help_leads_to_the_pages_own_part(owner, study):
    assert 'href="/manual/privacy/#roles">Help' in owner.web.get(f"/studies/{study.pk}/team/").text


def test_a_page_that_the_manual_lacks_is_not_found():
    assert Client().get("/manual/nothing/").status_code == 404
    assert Client().get("/manual/nothing.png").status_code == 404
