import pytest
from django.apps import apps

from attnweb.study.jobs.models import Job
from attnweb.study.viewings.models import Session
from tests.support.populated import populate


def project_models():
    return [model for model in apps.get_models() if model.__module__.startswith("attnweb.")]


@pytest.mark.slow
def test_the_populated_study_has_a_row_of_every_model(study, owner, tmp_path, media):
    populate(study, owner, tmp_path)

    assert [model.__name__ for model in project_models() if not model.objects.exists()] == []
    [refused] = Job.objects.exclude(status="done")  # Before its file was placed by an offset.
    assert "own.edf: The recording holds no date" in refused.error
    assert set(Session.objects.values_list("status", flat=True)) == {"ready"}
    assert sum(path.stat().st_size for path in media.rglob("*")) < 1_500_000
