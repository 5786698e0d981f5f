from typing import Any

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.base.accounts.services import user_of
from attnweb.base.core.api import query_of
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet
from attnweb.study.uploads import services
from attnweb.study.uploads.models import Upload


class UploadSerializer(ScopedSerializer):
    class Meta:
        model = Upload
        fields = ["id", "study", "name", "size", "received"]


class PartQuery(serializers.Serializer[Any]):
    offset = serializers.IntegerField(min_value=0, help_text="Where in the file this part starts.")


class PartParser(parsers.BaseParser):
    media_type = "*/*"

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        return {"bytes": stream.read(services.MAX_PART_BYTES + 1)}


class UploadViewSet(ScopedViewSet, mixins.CreateModelMixin, mixins.RetrieveModelMixin):
    """Announce a file, send its parts, then name the upload's id in place of a file."""

    model = Upload
    serializer_class = UploadSerializer
    read_role = write_role = Role.DESIGNER
    lookup_value_regex = "[0-9a-f-]{36}"

    def get_queryset(self) -> QuerySet[Upload]:
        return super().get_queryset().filter(user_id=self.request.user.pk)

    def perform_create(self, serializer: Any) -> None:
        user = user_of(self.request)
        serializer.instance = services.begin_upload(user=user, **serializer.validated_data)

    @extend_schema(
        parameters=[PartQuery], request={"application/octet-stream": OpenApiTypes.BINARY}
    )
    @action(detail=True, methods=["post"], parser_classes=[PartParser])
    def parts(self, request: Request, pk: str) -> Response:
        """Adds up to 16 MB. Go on from the `received` in the answer; resending is safe."""
        upload, offset = self.get_object(), query_of(PartQuery, request)["offset"]
        services.add_part(upload, offset=offset, data=dict(request.data).get("bytes", b""))
        return self.retrieve(request)


def register(router: BaseRouter) -> None:
    router.register("uploads", UploadViewSet, basename="upload")
