from django.http import HttpResponseBase, StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import BaseRouter

from analysis.audience.wording import marked
from attnweb.answers.exports import services
from attnweb.base.core.api import AnyFile, attachment
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import ScopedViewSet

zip_schema = extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})


class StudyExports(ScopedViewSet):
    model = Study
    content_negotiation_class = AnyFile

    @zip_schema
    @action(detail=True, url_path="export")
    def folder(self, request: Request, pk: str) -> HttpResponseBase:
        """The zip of a study folder that imports to the same curves."""
        return self._streamed("folder")

    @zip_schema
    @action(detail=True)
    def bids(self, request: Request, pk: str) -> HttpResponseBase:
        """The zip of a BIDS dataset."""
        return self._streamed("bids")

    def _streamed(self, layout: str) -> HttpResponseBase:
        study = self.get_object()
        name = marked(f"{study.name} {layout}.zip", simulated=study.simulated)
        pieces = services.export_study(study, layout=layout)
        return StreamingHttpResponse(pieces, "application/zip", headers=attachment(name))


def register(router: BaseRouter) -> None:
    router.register("studies", StudyExports, basename="study-export")
