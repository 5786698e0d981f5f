"""Records exports and deletions by their responses, so that a new route cannot forget to."""

from typing import Any

from django.utils.deprecation import MiddlewareMixin

from attnweb.study.audit import services
from attnweb.study.audit.models import Entry
from attnweb.study.studies import access
from attnweb.study.studies.models import Study

# Reading these with a token takes no participant's data out.
NO_DATA = {
    "study", "video", "segment", "job", "upload", "import", "member", "invitation", "audit",
    "comment",
}  # fmt: skip


class AuditLog(MiddlewareMixin):
    def process_response(self, request: Any, response: Any) -> Any:
        if response.status_code < 400 and request.resolver_match:
            action = _action(request, response)
            for study_id in _studies(request) if action else ():
                user = request.user.get_username()
                services.record(study_id=study_id, user=user, action=action, detail=request.path)
        return response


def _action(request: Any, response: Any) -> str:
    route = request.resolver_match.url_name or ""
    submitted = request.method == "POST" and response.status_code == 302
    if request.method == "DELETE" or (submitted and "delete" in route):
        return Entry.Action.DELETION
    if response.get("Content-Disposition", "").startswith("attachment"):
        return Entry.Action.EXPORT
    by_script = request.method == "GET" and "Authorization" in request.headers
    plain = route.removesuffix("-list").removesuffix("-detail")
    is_data = request.resolver_match.namespace == "api" and plain not in NO_DATA
    return Entry.Action.EXPORT if by_script and is_data else ""


def _studies(request: Any) -> list[int]:
    """The study that the access check named, or for a list all those that it drew on."""
    if hasattr(request, "study_id"):
        return [request.study_id]
    if request.resolver_match.namespace != "api":
        return []
    ids = list(access.visible(Study, request.user).values_list("pk", flat=True))
    return [pk for pk in ids if str(pk) == request.GET.get("study")] or ids
