from django.core.management import call_command


def test_the_schema_is_valid_and_gives_no_warning(tmp_path):
    call_command("spectacular", "--fail-on-warn", "--validate", file=str(tmp_path / "schema.yml"))

    schema = (tmp_path / "schema.yml").read_text()
    for route in ("studies/", "questionnaires/", "sessions/{id}/trace/", "videos/{id}/ensemble/"):
        assert f"/api/v1/{route}:" in schema


def test_no_migration_is_missing(capsys):
    call_command("makemigrations", "--check", "--dry-run")

    assert "No changes detected" in capsys.readouterr().out
