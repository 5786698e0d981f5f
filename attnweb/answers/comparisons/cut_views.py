"""Uploading a new cut, and confirming its segments."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.audience.phrases import count
from analysis.errors import InputError
from attnweb.answers.comparisons import matching
from attnweb.answers.comparisons.forms import MatchForms, NewCutForm, initial_of
from attnweb.answers.comparisons.new_cuts import add_cut
from attnweb.answers.comparisons.sides import players
from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.study.studies import access
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos.cuts import cuts_of, name_after
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import update_video

CHANGES = {
    "same": ("Found", "ready"),
    "shorter": ("Found, shorter", "ready"),
    "longer": ("Found, longer", "ready"),
    "changed": ("Changed: check it", "needs_input"),
    matching.NO_MATCH: ("No clear match", ""),
}


def new_cut(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    if request.method == "POST" and "separate" in request.POST:
        update_video(video, previous_cut=None)
        messages.success(request, f"{video} now stands apart from its earlier cuts.")
        return redirect("comparisons:compare", pk)
    form = NewCutForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            return redirect("comparisons:match", _added(request, video, **form.cleaned_data).pk)
    family = [each.pk for each in cuts_of(video)]
    others = video.study.videos.filter(previous_cut=None).exclude(pk__in=family)
    context = {"form": form, "others": others, "name": name_after(video)}
    return render(request, "comparisons/new_cut.html", context | _about(video))


def match(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    if video.previous_cut is None:
        return redirect("comparisons:compare", pk)
    proposal = matching.propose(video, user=request.user)
    forms = MatchForms(posted(request), initial=[initial_of(each) for each in proposal.matches])
    if forms.is_valid():
        with errors_as_messages(request):
            chosen = [found for form in forms if form.cleaned_data and (found := form.match())]
            saved = matching.accept(video, chosen)
            messages.success(request, f"{count(len(saved), 'segment')} matched.")
            return redirect("comparisons:compare", pk)
    context = {
        "proposal": proposal,
        "forms": forms,
        "rows": [_row(*pair) for pair in zip(forms, proposal.matches, strict=False)],
        "sides": players(proposal.previous_cut, video),
        "any_found": any(each.end_s or each.saved for each in proposal.matches),
        "has_labels": proposal.previous_cut.segments.exclude(label="").exclude(name="").exists(),
    }
    return render(request, "comparisons/match.html", context | _about(video))


def _about(video: Video) -> dict[str, Any]:
    return {"study": video.study, "video": video}


def _added(request: HttpRequest, video: Video, name: str, existing: int | None) -> Video:
    if existing:
        if (cut := video.study.videos.filter(pk=existing).first()) is None:
            raise InputError(f"{video.study} has no such video.")
        return update_video(cut, previous_cut=video)
    with form_files(request, video.study) as files:
        cut, problems = add_cut(previous_cut=video, files=files, name=name)
    for problem in problems:
        messages.warning(request, problem)
    return cut


def _row(form: Any, found: matching.Match) -> dict[str, Any]:
    new = found.saved or found
    spans = [(found.old_start_s, found.old_end_s), (new.start_s, new.end_s)]
    middles = [None if a is None or b is None else int((a + b) / 2) for a, b in spans]
    label, tone = ("Saved", "ready") if found.saved else CHANGES[found.change]
    is_elsewhere = found.start_s is not None and abs((new.start_s or 0) - found.start_s) > 2
    row = {"form": form, "match": found, "new": new, "label": label, "tone": tone}
    return row | {"old_frame": middles[0], "new_frame": middles[1], "is_elsewhere": is_elsewhere}
