from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.html import format_html

from attnweb.collect.links import inviting
from attnweb.collect.links.consents import LONGEST_DETAIL, problem_with
from attnweb.collect.links.models import CONSENT_DETAILS, MOST_PROBES, Protocol, Sensor
from attnweb.collect.links.recruiting import parameter_for
from attnweb.collect.links.services import AGREED_TO, MOST_AT_ONCE, RECRUITING
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

SENSOR_OPTIONS = [
    (Sensor.NONE, "No sensor", "Any phone or computer will do. No body signal is recorded."),
    (Sensor.OFFERED, "Sensor optional", "Those who have one wear it. The others watch without."),
    (Sensor.REQUIRED, "Sensor required", "Nobody can watch without one."),
]


def videos_with_files(study: Study) -> QuerySet[Video]:
    return study.videos.filter(status__in=inviting.HAS_FILE)


class ProtocolForm(forms.ModelForm):
    """Calibration and replay."""

    class Meta:
        model = Protocol
        fields = ["calibration_s", "dull_clip", "engaging_clip", "replay"]

    def __init__(self, data: Any, *, instance: Protocol) -> None:
        super().__init__(data, instance=instance)
        for name in ("dull_clip", "engaging_clip"):
            field: Any = self.fields[name]
            field.empty_label, field.queryset = "Generated", videos_with_files(instance.study)


class MeasureForm(forms.Form):
    sensor = forms.ChoiceField(
        label="Will viewers wear a sensor?",
        choices=[
            (value, format_html('<strong>{}</strong> <span class="help">{}</span>', name, means))
            for value, name, means in SENSOR_OPTIONS
        ],
        widget=forms.RadioSelect({"class": "options"}),
    )
    strap = forms.BooleanField(label="Accept heart straps as well as headsets", required=False)
    probes = forms.IntegerField(
        label="Thought probes for each viewer",
        min_value=0,
        max_value=MOST_PROBES,
        help_text="Each pauses the video to ask where their mind was. 0 never interrupts.",
    )
    target_viewers = forms.IntegerField(
        label="Target of usable viewers",
        min_value=1,
        max_value=100_000,
        help_text="For each video. Invite more, since not everyone finishes.",
    )


class ConsentForm(forms.Form):
    """The text alone, which is all that earlier programs post."""

    text = forms.CharField(
        label="Consent text",
        max_length=50_000,
        widget=forms.Textarea({"rows": 9}),
        help_text="The starting text has had no ethics review. Adapt it to your study.",
    )


class FullConsentForm(ConsentForm):
    organiser = forms.CharField(
        max_length=LONGEST_DETAIL, help_text="The person or organisation that runs the study."
    )
    contact = forms.CharField(
        max_length=LONGEST_DETAIL, help_text="An e-mail address or phone number for questions."
    )
    retention = forms.CharField(
        label="Retention period",
        max_length=LONGEST_DETAIL,
        help_text="Such as “12 months”. Deleting the data by then is up to you.",
    )
    field_order = list(CONSENT_DETAILS)

    def clean(self) -> None:
        for name in CONSENT_DETAILS.keys() & self.cleaned_data.keys():
            if problem := problem_with(name, self.cleaned_data[name]):
                self.add_error(name, problem)


class LinkForm(forms.Form):
    videos = forms.ModelMultipleChoiceField(
        Video.objects.none(),
        widget=forms.CheckboxSelectMultiple,
        help_text="Each viewer sees one. Several are assigned at random, in balanced numbers.",
        error_messages={"required": "Choose at least one video."},
    )
    days = forms.IntegerField(
        label="Expires after this many days",
        required=False,
        min_value=1,
        max_value=3650,
        help_text="Left empty, it works until you revoke it.",
    )
    kind = forms.ChoiceField(
        label="Who is it for?",
        choices=[("open", "Anyone who has it"), ("personal", "One link for each viewer")],
        widget=forms.RadioSelect,
        initial="open",
        required=False,
    )
    count = forms.IntegerField(
        label="Number of new viewers", required=False, min_value=0, max_value=MOST_AT_ONCE
    )
    codes = forms.CharField(
        label="Or these viewer codes",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="One a line, or with commas between. Codes such as P007, never names.",
    )
    completion_url = forms.CharField(
        label="Completion address",
        required=False,
        widget=forms.TextInput({"inputmode": "url"}),
        help_text="Paste Prolific's completion URL, or SONA's client-side one, as it is. "
        "For another service, write {id} where the viewer's id goes.",
    )
    id_parameter = forms.CharField(
        required=False,
        help_text="Left empty, it is PROLIFIC_PID for Prolific and survey_code for SONA.",
    )
    # The page sends back what it said that the link would collect.
    sensor = forms.ChoiceField(choices=Sensor.choices, required=False, widget=forms.HiddenInput)
    strap = forms.BooleanField(required=False, widget=forms.HiddenInput)
    probes = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, *, study: Study, videos: Sequence[Video] = ()) -> None:
        collects = inviting.collects_of(inviting.next_link(study))
        videos = videos or inviting.usual_videos(study)
        super().__init__(data, initial={"videos": videos, **collects})
        self.fields["videos"].queryset = videos_with_files(study)  # type: ignore[attr-defined]

    def shared(self) -> dict[str, Any]:
        given = self.cleaned_data
        fields: dict[str, Any] = {
            "videos": list(given["videos"]),
            "expires_at": timezone.now() + timedelta(days=given["days"]) if given["days"] else None,
        }
        if given["sensor"]:
            fields |= {name: given[name] for name in AGREED_TO}
        if given["kind"] != "personal" and any(given[name] for name in RECRUITING):
            fields["completion_url"] = url = given["completion_url"]
            fields["id_parameter"] = given["id_parameter"] or parameter_for(url)
        return fields

    def people(self) -> dict[str, Any]:
        codes = (code.strip() for code in self.cleaned_data["codes"].replace(",", "\n").split("\n"))
        return {"codes": list(filter(None, codes)), "count": self.cleaned_data["count"] or 0}
