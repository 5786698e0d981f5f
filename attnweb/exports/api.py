from django.http import HttpResponseBase, StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import BaseRouter

from attnweb.core.api import AnyFile, attachment
from attnweb.exports import services
from attnweb.studies.models import Study
from attnweb.studies.scoped_api import ScopedViewSet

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
        name = f"{'SIMULATED ' if study.simulated else ''}{study.name} {layout}.zip"
        pieces = services.export_study(study, layout=layout)
        return StreamingHttpResponse(pieces, "application/zip", headers=attachment(name))


def register(router: BaseRouter) -> None:
    router.register("studies", StudyExports, basename="study-export")
