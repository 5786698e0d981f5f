"""What the viewing page's script asks for."""

from django.http import (
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    HttpResponseNotAllowed,
    JsonResponse,
)
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from analysis.audience.captions import read_captions, write_vtt
from analysis.errors import InputError
from attnweb.base.core.files import read_bytes
from attnweb.base.core.ranges import serve_file
from attnweb.collect.links.services import protocol_of
from attnweb.collect.live import chunks, services
from attnweb.collect.live.contact import N_CHUNKS, contact_in, contact_of
from attnweb.collect.live.models import Visit
from attnweb.collect.live.public import closed, rehearsable_view, visit_view


@visit_view
@require_http_methods(["PUT"])
def chunk(request: HttpRequest, visit: Visit, run: str, number: int) -> HttpResponse:
    body = request.read(chunks.MAX_CHUNK_BYTES + 1)
    try:
        chunks.add_chunk(visit, run=run, number=number, body=body, now_ms=_now_ms(request))
    except InputError as error:
        return _refusal(error)
    return HttpResponse(status=204)


def _now_ms(request: HttpRequest) -> float | None:
    try:
        return float(request.GET["now_ms"])
    except (KeyError, ValueError):
        return None


def _refusal(error: InputError) -> JsonResponse:
    return JsonResponse({"invalid": True, "detail": str(error)}, status=400)


@visit_view
@require_POST
def finish(request: HttpRequest, visit: Visit) -> HttpResponse:
    try:
        services.finish_viewing(visit)
    except InputError as error:
        return _refusal(error)
    return HttpResponse(status=204)


@rehearsable_view
def fit(request: HttpRequest, visit: Visit) -> HttpResponse:
    """Contact and blinks only: a viewer is never sent a score. A rehearsal posts its chunks."""
    methods = ["POST"] if visit.is_rehearsal else ["GET", "HEAD"]
    if request.method not in methods:
        return HttpResponseNotAllowed(methods)
    try:
        if visit.is_rehearsal:
            contact = contact_in(chunks.unstored_run(request.body, N_CHUNKS))
        else:
            contact = contact_of(visit)
    except InputError as error:
        return _refusal(error)
    return JsonResponse({key: contact[key] for key in ("verdict", "advice", "sensors", "blinks_s")})


@rehearsable_view
@require_safe
def media(request: HttpRequest, visit: Visit, name: str) -> HttpResponseBase:
    if visit.step not in (Visit.Step.VIEWING, Visit.Step.REPLAY):
        return closed(request)
    if name == "captions" and (captions := getattr(visit.video, "captions", None)):
        cues = read_captions(read_bytes(captions.file), captions.name)
        return HttpResponse(write_vtt(cues), content_type="text/vtt; charset=utf-8")
    video = visit.video if name == "video" else protocol_of(visit.video.study).own_clips.get(name)
    if not (video and video.playable):
        return closed(request)
    return serve_file(request, video.playable, video.content_type)


@rehearsable_view
@require_safe
def simulated(request: HttpRequest, visit: Visit) -> HttpResponse:
    from analysis.recordings.browser.simulated import simulated_packets

    if not (visit.video.study.simulated or visit.is_rehearsal):
        return closed(request)
    return HttpResponse(simulated_packets(), content_type="application/octet-stream")
