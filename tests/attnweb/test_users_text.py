"""Markup, formulas and line breaks in users' text stay text, wherever the text shows."""

import csv
import io
import re
from html.parser import HTMLParser
from urllib.parse import quote
from xml.etree import ElementTree

import pytest
from django.urls import reverse

from tests.support.populated import populate
from tests.support.routes import Addresses, all_routes, ask, files_in

MARK = "planted"


def hostile(text):
    line_break = "\n" if text.endswith(".edf") else "\r\n"  # As sessions.csv is read.
    return f"=1+1\"' {MARK}><i {MARK}>&{line_break}=2+2 {text}"


class Attributes(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.names = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.names += [name for name, _ in attrs]


def html_is_inert(text):
    return f"<i {MARK}" not in text and MARK not in Attributes(text).names


def xml_is_inert(text):
    elements = ElementTree.fromstring(text).iter()
    return not any(MARK in each.attrib or re.search(r"\bi$", each.tag) for each in elements)


def table_is_inert(text, delimiter=","):
    rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
    formulas = [cell for row in rows for cell in row if cell.lstrip().startswith("=")]
    return not formulas and len({len(row) for row in rows}) == 1


INERT = {
    "html": html_is_inert,
    "svg": xml_is_inert,
    "xml": xml_is_inert,
    "csv": table_is_inert,
    "tsv": lambda text: table_is_inert(text, "\t"),
    "vtt": lambda text: "<i" not in text,
    "plain": lambda text: not re.search(r"[\r\n]=2\+2", text),
}


def addresses_to_read(study, owner):
    addresses = Addresses(study, owner)
    for route in all_routes():
        address = addresses.of(route)
        yield address
        if route.is_api:
            yield f"{address}{'&' if '?' in address else '?'}format=csv"
    ids, group = addresses.ids, quote(f"{hostile('team')}={hostile('blue')}")
    video, analysis = f"/videos/{ids['video']}/", f"/studies/{study.pk}/events/{ids['analysis']}/"
    for part in ("chart/?image=svg", "markers/?editor=premiere", f"report/?group={group}"):
        yield f"/api/v1{video}{part}"
    yield f"/api/v1{video}chart/?image=svg&compare=true&group=group=odd"
    yield f"/api/v1{video}report/?compare=true&group=group=odd"
    yield from (f"{video}?group={group}", f"{video}compare/?group={group}")
    yield from (f"{analysis}?part={part}" for part in ("evoked", "classifiers"))
    for name in owner.api.get(f"/api/v1/event-analyses/{ids['analysis']}/summary/").json()[
        "tables"
    ]:
        yield f"/api/v1/event-analyses/{ids['analysis']}/tables/{name}/?format=csv"
    for run in study.bench_runs.all():
        yield run.get_absolute_url()
    for visit in study.videos.first().visits.all():
        yield from (visit.get_absolute_url(), reverse("observer:observe", args=[visit.pk]))


@pytest.mark.slow
def test_hostile_text_is_inert_everywhere(study, owner, tmp_path):
    populate(study, owner, tmp_path, named=hostile)
    wrong, shown_in = [], set()

    for address in addresses_to_read(study, owner):
        response = ask(owner.web, "GET", address)
        assert response.status_code < 500, address
        disposition = response.get("Content-Disposition", "")
        if not re.fullmatch(r"""(\w+; filename(="([^"\\]|\\.)*"|\*=utf-8''\S+))?""", disposition):
            wrong.append(f"{address} is sent as {disposition}")
        shown_in |= {"header"} if MARK in disposition else set()
        for name, content in files_in(response).items():
            kind = (
                name.rpartition(".")[2] or re.split("[/+;]", response.get("Content-Type", "/"))[1]
            )
            if not name.isprintable() or ".." in name.split("/"):
                wrong.append(f"{address} holds the file {name!r}")
            if kind in INERT and MARK.encode() in content:
                shown_in.add(kind)
                if not INERT[kind](content.decode("utf-8-sig")):
                    wrong.append(f"{address} {name}")

    assert not wrong, "\n".join(wrong)
    assert shown_in == {*INERT, "header"}
