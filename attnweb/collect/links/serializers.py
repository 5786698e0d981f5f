from typing import Any

from rest_framework import serializers

from attnweb.collect.links import consents
from attnweb.collect.links.handout import Handout
from attnweb.collect.links.models import CONSENT_DETAILS, Consent, Link, Protocol
from attnweb.study.studies.scoped_api import ScopedSerializer


class ConsentSerializer(ScopedSerializer):
    missing = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="The details that it lacks."
    )

    class Meta:
        model = Consent
        fields = ["id", "study", "version", "text", "created_at", *CONSENT_DETAILS, "missing"]
        validators: list[Any] = []  # The service numbers the versions.


class LinkSerializer(ScopedSerializer):
    fixed = ("study",)

    url = serializers.SerializerMethodField(help_text="The address to give to viewers.")
    local = serializers.SerializerMethodField(
        help_text="Whether the address opens only on the computer that runs the site."
    )
    study_urls = serializers.SerializerMethodField(
        help_text="With an `id_parameter`: by service, the address to paste there."
    )
    consent_missing = serializers.SerializerMethodField(
        help_text="The details that the study's consent lacks. While it lacks any, a request "
        "that sets `sensor`, `strap`, `probes`, `id_parameter` or `completion_url` is refused."
    )
    status = serializers.ChoiceField(Link.Status.choices, read_only=True)
    personal = serializers.BooleanField(
        write_only=True, required=False, help_text="For one new viewer, and not for anyone."
    )
    code = serializers.CharField(
        write_only=True, required=False, max_length=64, help_text="For this viewer."
    )

    class Meta:
        model = Link
        fields = [
            "id", "study", "url", "status", "participant", "personal", "code", "videos",
            "expires_at", "revoked_at", "created_at", "sensor", "strap", "probes",
            "id_parameter", "completion_url", "study_urls", "local", "consent_missing",
        ]  # fmt: skip

    def get_url(self, link: Link) -> str:
        return self._handout(link).address

    def get_local(self, link: Link) -> bool:
        return self._handout(link).local

    def get_study_urls(self, link: Link) -> dict[str, str]:
        return self._handout(link).study_urls

    def get_consent_missing(self, link: Link) -> list[str]:
        known: dict[int, list[str]] = self.context.setdefault("missing_by_study", {})  # type: ignore[attr-defined]
        if link.study_id not in known:
            known[link.study_id] = consents.missing_from(link.study)
        return known[link.study_id]

    def _handout(self, link: Link) -> Handout:
        return Handout.of(self.context["request"], link)


class InvitationTextSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()


class ProtocolSerializer(ScopedSerializer):
    class Meta:
        model = Protocol
        fields = [
            "study", "calibration_s", "dull_clip", "engaging_clip", "replay",
            "sensor", "strap", "probes", "target_viewers",
        ]  # fmt: skip
        read_only_fields = ["study"]
