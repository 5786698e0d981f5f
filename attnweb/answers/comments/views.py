from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from attnweb.answers.comments import services
from attnweb.answers.comments.forms import ChangeForm, CommentForm
from attnweb.answers.comments.models import Comment
from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import errors_on
from attnweb.study.studies import access
from attnweb.study.videos.models import Video


def comments(request: HttpRequest, pk: int) -> HttpResponse:
    """The list on a page of its own, from which the script also renews it on other pages."""
    video = access.fetch(request, Video, pk)
    if request.method != "POST":
        return _page(request, video, moments=_asked_spans(request))
    form = CommentForm(request.POST)
    if form.is_valid():
        with errors_on(form):
            services.add_comment(video=video, author=user_of(request), **form.cleaned_data)
            return _back(request, video)
    return _page(request, video, refused=form, typed=request.POST)


@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    comment, form = access.fetch(request, Comment, pk), ChangeForm(request.POST)
    if form.is_valid():
        sent = {name: value for name, value in form.cleaned_data.items() if name in request.POST}
        with errors_on(form):
            services.change_comment(comment, by=user_of(request), **sent)
            return _back(request, comment.video)
    editing = {"pk": comment.pk, "text": request.POST.get("text", comment.text)}
    return _page(request, comment.video, refused=form, editing=editing)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    comment = access.fetch(request, Comment, pk)
    services.delete_comment(comment, by=user_of(request))
    return _back(request, comment.video)


def _page(request: HttpRequest, video: Video, **more: Any) -> HttpResponse:
    context = {"study": video.study, "video": video, "tab_url": video.get_absolute_url(), **more}
    return render(request, "comments/page.html", context, status=400 if "refused" in more else 200)


def _back(request: HttpRequest, video: Video) -> HttpResponse:
    address = request.POST.get("next", "")
    is_ours = address.startswith("/") and url_has_allowed_host_and_scheme(address, None)
    return redirect(address if is_ours else f"{video.get_absolute_url()}#comments")


def _asked_spans(request: HttpRequest) -> list[dict[str, float]]:
    """From `?span=80-95`, for the moments that the asking page lists."""
    pairs = (span.partition("-")[::2] for span in request.GET.getlist("span"))
    return [
        {"start_s": float(start), "end_s": float(end)}
        for start, end in pairs
        if start.isdecimal() and end.isdecimal() and len(start + end) < 20
    ]
