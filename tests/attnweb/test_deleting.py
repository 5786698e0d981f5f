"""Deleting leaves nothing behind, in a study that has a row of every model."""

import pytest
from django.apps import apps
from django.db.models import FileField
from django.test import Client

from attnweb.collect.live.models import Chunk
from attnweb.scoring.frozen.models import Origin
from tests.support.bench import holders_of
from tests.support.jobs import drain
from tests.support.populated import CODES, populate


def stored(media):
    return {str(path.relative_to(media)) for path in media.rglob("*") if path.is_file()}


def named_files(rows):
    fields = [(row, f.name) for row in rows for f in row._meta.fields if isinstance(f, FileField)]
    return {getattr(row, name).name for row, name in fields} - {""}


def all_rows():
    models = [m for m in apps.get_models(True) if m._meta.app_config.name.startswith("attnweb.")]
    return [row for model in models for row in model.objects.all()]


def traces_of(person):
    """Words that only this person's rows and files hold."""
    words = [person.code, f"Says {person.pk}'", f"Baffled {person.pk}."]
    for session in person.sessions.all():
        words += [w for each in session.recordings.all() for w in (each.sha256, each.signal.name)]
    for visit in person.visits.all():
        words += [visit.token, visit.withdrawal_token]
    return words


@pytest.mark.slow
def test_nothing_remains_of_a_participant_and_then_of_the_study(study, owner, tmp_path, media):
    video = populate(study, owner, tmp_path)
    imported, finished, watching = (study.participants.get(code=CODES[n]) for n in (0, 4, 5))
    words = [*traces_of(imported), *traces_of(finished), *traces_of(watching), "p1.edf", "Yawns"]
    assert holders_of(CODES[0], media) and holders_of("p1.edf", media)
    # Of today's files, only the video's own and the other three viewers' own may stay.
    kept = [video, video.captions, *video.frames.all(), *study.uploads.get().parts.all()]
    kept += [video.retention, video.scene_cuts]
    for session in video.sessions.exclude(participant__in=[imported, finished]):
        recording = session.recordings.get()
        kept += [recording, *recording.originals.all(), *session.feature_sets.all()]
    kept_files = named_files(kept)

    assert owner.api.delete(f"/api/v1/participants/{imported.pk}/").status_code == 204
    for person in (finished, watching):
        Client().post(f"/take-part/withdraw/{person.visits.get().withdrawal_token}/")

    assert stored(media) == kept_files
    assert not Chunk.objects.exists()
    assert {word: found for word in words if (found := holders_of(word, media))} == {}
    drain()
    assert {word: found for word in words if (found := holders_of(word, media))} == {}
    assert stored(media) == named_files(all_rows())
    assert max(owner.api.get(f"/api/v1/videos/{video.pk}/ensemble/").json()["n"]) == 3

    assert owner.api.delete(f"/api/v1/studies/{study.pk}/").status_code == 204

    assert stored(media) == set()
    # An origin is a random id, kept to refuse a model's file that was downloaded earlier.
    assert {type(row).__name__ for row in all_rows()} == {"User", "ApiToken", "Entry", "Origin"}
    assert not Origin.objects.filter(withdrawn=False).exists()
    assert [holders_of(word, media) for word in (*CODES, study.name)] == [[]] * 7
