from analysis.recordings import simulation
from attnweb.base.core.files import store
from attnweb.collect.links.services import create_link
from attnweb.scoring.states.models import LiveModel
from attnweb.study.studies.services import delete_participant
from tests.support.jobs import drain
from tests.support.visits import VIDEO_AT_S, Person, whole_viewing


def test_the_observer_sees_the_state_by_a_model_that_forgets(
    scored_with, study, owner, media, monkeypatch
):
    video = scored_with("default")
    study.videos.update(original=store(b"film", study_id=study.pk), status=video.Status.READY)
    video.refresh_from_db()
    # The usual simulated viewer is too noisy for single seconds to be right.
    monkeypatch.setitem(simulation.RHYTHMS, "alpha", (10.0, 2.0, 7.0, -4.0))
    monkeypatch.setitem(simulation.RHYTHMS, "beta", (19.0, 4.0, 3.0, 3.0))
    person, entries = Person(create_link(study=study, videos=[video])), whole_viewing(7)[1]

    def state_at(second):
        person.send(entries[person.visit.chunks.count() : VIDEO_AT_S + second])
        return owner.api.get(f"/api/v1/visits/{person.visit.pk}/score/").json()["state"]

    assert state_at(7) is None
    scored_with("task-demand")
    assert state_at(8) == "low demand"
    video.segments.filter(label="low").update(label="drifting")
    scored_with("user-state")
    assert [state_at(9), state_at(19)] == ["drifting", "high"]

    file = media / LiveModel.objects.get().file.name
    delete_participant(study.participants.get(code="p1"))
    assert not file.exists()
    drain()
    assert '"participants": 3' in (media / LiveModel.objects.get().file.name).read_text()
