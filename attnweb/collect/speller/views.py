from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.errors import InputError
from attnweb.base.core.forms import posted
from attnweb.base.core.throttle import Limit
from attnweb.collect.live.models import Visit
from attnweb.collect.live.public import rehearsable_view
from attnweb.collect.speller import services
from attnweb.collect.speller.models import SpellerSetting
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study

# Scoring decodes the whole viewing, and anyone with a link can ask for it.
SCORINGS = Limit("speller", most=10, window_s=600)


class SettingForm(forms.ModelForm):
    class Meta:
        model = SpellerSetting
        fields = ["enabled", "rounds"]


class CountForm(forms.Form):
    count = forms.IntegerField(min_value=0, max_value=9999, required=False)


def checks(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    form = SettingForm(posted(request), instance=services.setting_of(study))
    if form.is_valid():
        services.save_setting(study=study, **form.cleaned_data)
        messages.success(request, "The speller's settings are saved.")
        return redirect("speller:checks", pk)
    context = {"study": study, "form": form, "checks": services.checks_of(study)}
    return render(request, "speller/checks.html", context)


@rehearsable_view
@require_POST
def score(request: HttpRequest, visit: Visit) -> HttpResponse:
    """Takes the participant's `count`; with none, the check is skipped."""
    if visit.is_rehearsal:
        return JsonResponse({"detail": "A rehearsal keeps no signal to score."}, status=400)
    form = CountForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"detail": "The count must be a whole number up to 9999."}, status=400)
    if not SCORINGS.spend(visit.pk):
        return SCORINGS.refusal(request)
    try:
        check = services.record_check(visit=visit, reported_count=form.cleaned_data["count"])
    except InputError as error:
        return JsonResponse({"detail": str(error)}, status=400)
    return JsonResponse({name: getattr(check, name) for name in services.RESULT})
