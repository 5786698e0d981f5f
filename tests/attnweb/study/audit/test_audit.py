from attnweb.cli import main
from attnweb.study.audit.models import Entry


def log():
    return list(Entry.objects.order_by("id").values_list("user", "action", "detail"))


def test_downloads_and_scripts_are_exports_and_looking_is_not(scored, researcher, outsider):
    curve = f"/api/v1/videos/{scored.pk}/ensemble/"
    trace = f"/api/v1/sessions/{scored.sessions.first().pk}/trace/"
    researcher.web.get(curve)
    researcher.api.get("/api/v1/jobs/")
    outsider.api.get(trace)
    assert log() == []

    researcher.web.get(curve, {"format": "csv"})
    for url in (trace, trace, "/api/v1/participants/"):
        researcher.api.get(url)

    assert log() == [("researcher", "export", u) for u in (curve, trace, "/api/v1/participants/")]


def test_deletions_and_role_changes_are_listed_without_a_participants_code(
    scored, study, owner, designer
):
    first, second = study.participants.all()[:2]

    owner.web.post(f"/participants/{first.pk}/delete/")
    owner.api.delete(f"/api/v1/participants/{second.pk}/")
    owner.web.post(f"/members/{designer.memberships.get().pk}/role/", {"role": "researcher"})

    assert log() == [
        ("owner", "deletion", f"/participants/{first.pk}/delete/"),
        ("owner", "deletion", f"/api/v1/participants/{second.pk}/"),
        ("owner", "role", "designer: from designer to researcher"),
    ]
    assert "from designer to researcher" in owner.web.get(f"/studies/{study.pk}/team/audit/").text
    assert owner.api.get("/api/v1/audit/").json()["count"] == 3
    assert designer.api.get("/api/v1/audit/").json()["count"] == 0


def test_the_log_outlives_its_study(study, owner, capsys):
    owner.api.delete(f"/api/v1/studies/{study.pk}/")

    assert main(["audit"]) == 0
    assert f",{study.pk},owner,deletion,/api/v1/studies/{study.pk}/" in capsys.readouterr().out
