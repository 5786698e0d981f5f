"""What a researcher does with an invitation link at their own computer."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from attnweb.collect.links.models import Link
from attnweb.study.studies import access
from attnweb.study.studies.models import Role


def rehearse(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("links:list", access.fetch(request, Link, pk, Role.RESEARCHER).study_id)


def next_viewer(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("links:list", access.fetch(request, Link, pk, Role.RESEARCHER).study_id)
