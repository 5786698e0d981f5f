from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.routers import BaseRouter

from attnweb.answers.comments import services
from attnweb.answers.comments.models import Comment
from attnweb.base.accounts.services import user_of
from attnweb.base.core.api import query_of
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet


class CommentSerializer(ScopedSerializer):
    fixed = ("video",)
    author = serializers.CharField(
        read_only=True, allow_null=True, help_text="Null once the account is deleted."
    )

    class Meta:
        model = Comment
        fields = [
            "id", "video", "start_s", "end_s", "text", "state", "author", "created_at", "edited_at",
        ]  # fmt: skip


class CommentsQuery(serializers.Serializer[Any]):
    state = serializers.ChoiceField(
        [*Comment.State.values, "none"], required=False, help_text="`none` is a plain comment."
    )
    author = serializers.CharField(required=False, help_text="An account's name.")


@extend_schema_view(list=extend_schema(parameters=[CommentsQuery]))
class CommentViewSet(
    ScopedViewSet,
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """The team's comments, in the video's order. Any member changes a comment's state. Only its
    author changes the rest, and only its author or an owner deletes it."""

    model = Comment
    serializer_class = CommentSerializer
    parents = ("video",)
    read_role = write_role = Role.DESIGNER

    def filter_queryset(self, queryset: Any) -> Any:
        rows = super().filter_queryset(queryset).select_related("author")
        query = query_of(CommentsQuery, self.request) if self.action == "list" else {}
        if state := query.get("state"):
            rows = rows.filter(state="" if state == "none" else state)
        return rows.filter(author__username=query["author"]) if "author" in query else rows

    def perform_create(self, serializer: Any) -> None:
        author = user_of(self.request)
        serializer.instance = services.add_comment(author=author, **serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        serializer.instance = services.change_comment(
            serializer.instance, by=user_of(self.request), **serializer.validated_data
        )

    def perform_destroy(self, instance: Comment) -> None:
        services.delete_comment(instance, by=user_of(self.request))


def register(router: BaseRouter) -> None:
    router.register("comments", CommentViewSet, basename="comment")
