"""Who has opened an invitation link: somebody new, or somebody who has begun."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from analysis.errors import InputError
from attnweb.collect.links.models import Link
from attnweb.collect.live import browsers, enrolment, recruiting
from attnweb.collect.live.models import Visit

SOMEONE_ELSE = "someone_else"


@dataclass(frozen=True)
class Arrival:
    """`problem` is what is wrong with the id in the address. `shared` is said of the computer."""

    link: Link
    tokens: list[str]
    shared: bool
    recruiter_id: str = ""
    problem: str = ""
    disowned: str = ""

    @cached_property
    def known_from(self) -> Visit | None:
        """An id is no secret, so only the browser that first came with it can prove it."""
        return self._with_id.filter(token__in=self.tokens).last()

    @property
    def id_is_taken(self) -> bool:
        return self.known_from is None and self._with_id.exists()

    @cached_property
    def begun(self) -> Visit | None:
        """The viewing to offer in place of a new one."""
        here = self.link.visits.filter(token__in=self.tokens)
        if not self.recruiter_id:
            visit = here.last()
            return None if visit and mark_of(visit) == self.disowned else visit
        visit, known = here.filter(recruiter_id=self.recruiter_id).last(), self.known_from
        has_seen_all = known and not enrolment.videos_on_offer(self.link, known.participant)
        return visit or (known if has_seen_all else None)

    @property
    def _with_id(self) -> QuerySet[Visit]:
        return recruiting.visits_with(self.link, self.recruiter_id)


def arrival_at(link: Link, request: HttpRequest) -> Arrival:
    shared, recruiter_id, problem = browsers.is_shared(request, link), "", ""
    if link.id_parameter:
        try:
            recruiter_id = recruiting.id_among(request.GET.getlist(link.id_parameter))
        except InputError as error:
            problem = "" if shared else str(error)  # No service sent those who sit down here.
    disowned = request.GET.get(SOMEONE_ELSE, "")
    return Arrival(link, browsers.tokens_in(request), shared, recruiter_id, problem, disowned)


def mark_of(visit: Visit) -> str:
    """Says whom the person is not, so that an address from the history cannot say it again."""
    return salted_hmac(SOMEONE_ELSE, visit.token, algorithm="sha256").hexdigest()[:8]
