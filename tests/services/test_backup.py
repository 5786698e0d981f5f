import json
import subprocess
import sys
import zipfile

import pytest

from tests.shared_data import ROOT
from tests.snapshots.make import owners_client
from tests.support.site import Site

# It holds a row of every model.
FULL = max((ROOT / "tests/snapshots").glob("format-*/backup.zip"))


def contents(path):
    with zipfile.ZipFile(path) as backup:
        return {
            name: list(map(json.loads, backup.open(name)))
            if ".jsonl" in name
            else backup.read(name)
            for name in backup.namelist()
        }


def refusal(site, *arguments):
    command = [sys.executable, "-m", "attnweb", *arguments]
    done = subprocess.run(command, env=site.environment, capture_output=True, text=True)
    assert done.returncode == 2, done.stderr
    return done.stderr


@pytest.fixture(scope="module")
def on_sqlite(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("sqlite"))
    site.run("restore", FULL)
    site.run("backup", site.home / "backup.zip")
    return site


def test_everything_moves_from_sqlite_into_postgresql(on_sqlite, addresses, tmp_path):
    with Site(tmp_path / "home", **addresses) as site:
        site.run("migrate")
        site.run("restore", on_sqlite.home / "backup.zip")
        site.run("backup", tmp_path / "again.zip")
        api = owners_client(site.serve(command="web"))

        assert contents(tmp_path / "again.zip") == contents(on_sqlite.home / "backup.zip")
        assert contents(tmp_path / "again.zip")["tables/viewings_session.jsonl"]
        assert api.post("studies/", name="After the move")["id"] > 1


def test_nothing_is_overwritten(on_sqlite):
    assert "holds data already" in refusal(on_sqlite, "restore", FULL)
    assert "exists already" in refusal(on_sqlite, "backup", on_sqlite.home / "backup.zip")


def test_a_damaged_backup_is_refused_and_a_whole_one_can_follow(tmp_path):
    damaged, site = bytearray(FULL.read_bytes()), Site(tmp_path / "home")
    damaged[len(damaged) // 3] ^= 1
    (tmp_path / "damaged.zip").write_bytes(damaged)

    assert "damaged" in refusal(site, "restore", tmp_path / "damaged.zip")
    assert "is restored" in site.run("restore", FULL)
