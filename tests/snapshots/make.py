"""Adds a snapshot of what this release stores and serves: `python -m tests.snapshots.make NUMBER`.

Every signal in it is simulated.
"""

import gzip
import sys
import tempfile
from pathlib import Path

import requests

from tests.snapshots import names
from tests.support.site import Api, Site

FILL = """
from pathlib import Path
from django.conf import settings
from attnweb.study.studies.services import create_study
from tests.attnweb.conftest import account
from tests.support.populated import populate
settings.ALLOWED_HOSTS.append("testserver")
owner = account("owner")
folder = settings.HOME / "sources"
folder.mkdir()
populate(create_study(owner=owner, name="SIMULATED snapshot"), owner, folder)
"""


def owners_client(site):
    return Api(site, "owner", site.run("adduser", "owner", "--token").strip())


def main(number):
    target = Path(__file__).with_name(f"format-{number}")
    target.mkdir()
    names.main(number)
    with tempfile.TemporaryDirectory() as home, Site(Path(home)) as site:
        site.run("migrate")
        site.shell(FILL)
        site.run("backup", target / "backup.zip")
        api = owners_client(site.serve(command="web"))
        (target / "traces.csv").write_text(api.get("videos/1/traces/", format="csv"))
        schema = requests.get(f"{site.url}/api/schema/?format=json", timeout=60).content
        (target / "schema.json.gz").write_bytes(gzip.compress(schema, mtime=0))


if __name__ == "__main__":
    main(int(sys.argv[1]))
