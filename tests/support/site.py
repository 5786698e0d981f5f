"""A real attnweb in processes of its own, on loopback, driven as a user would drive it."""

import os
import re
import subprocess
import sys
import time
from contextlib import ExitStack

import requests

PASSWORD = "a long enough passphrase"
OWN_VARIABLES = ("ATTNWEB_", "DJANGO_", "DATABASE_URL", "REDIS_URL")


def wait_until(condition, timeout_s=120, every_s=0.2):
    """The condition's first true value. The limit only guards against a hang."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "This did not happen in time."
        time.sleep(every_s)
    return value


class Site:
    """Use it as a context manager, which stops whatever it started."""

    def __init__(self, home, **variables):
        outside = {k: v for k, v in os.environ.items() if not k.startswith(OWN_VARIABLES)}
        self.home, self.processes, self.url, self.server = home, [], "", None
        self.environment = outside | {"ATTNWEB_HOME": str(home)} | variables

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.communicate(timeout=20)
            except subprocess.TimeoutExpired:
                process.kill()

    def run(self, *arguments, stdin=""):
        """Runs an attnweb command to its end, and returns what it printed."""
        return self._python("-m", "attnweb", *arguments, stdin=stdin)

    def shell(self, code):
        """Runs Python beside the site, with Django set up."""
        return self._python(
            "-m", "django", "shell", "--settings=attnweb.settings", "-v0", "-c", code
        )

    def start(self, *arguments):
        command = [sys.executable, "-m", "attnweb", *map(str, arguments)]
        process = subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE, text=True)
        self.processes.append(process)
        return process

    def serve(self, *arguments, command="serve"):
        """Starts the server, on its former port if it had one."""
        self.server = self.start(command, "--port", self.url.rpartition(":")[2] or 0, *arguments)
        line = self.server.stdout.readline()
        found = re.search(r"http://[\d.]+:\d+", line)
        assert found, f"The server did not start: {line}"
        self.url = found[0]
        return self

    def add_user(self, name):
        """An account that signs in with `PASSWORD`, and its API client."""
        token = self.shell(
            "from attnweb.base.accounts import services as s;"
            f"user = s.create_user(name={name!r}, password={PASSWORD!r});"
            "print(s.create_token(user=user, name='Tests'))"
        )
        return Api(self, name, token.strip())

    def signed_in(self, name, password=PASSWORD):
        """A `requests` session with the cookies of the sign-in page."""
        session = requests.Session()
        session.get(f"{self.url}/login/")
        form = {"username": name, "password": password}
        page = session.post(
            f"{self.url}/login/", form | {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
        )
        assert "Sign out" in page.text
        return session

    def _python(self, *arguments, stdin=""):
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(
            command, env=self.environment, input=stdin, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout


class Api:
    def __init__(self, site, name, token):
        self.site, self.name, self.token = site, name, token

    def request(self, method, path, **options):
        """The response, whatever its status. `path` is under /api/v1/."""
        headers = {"Authorization": f"Token {self.token}"} | options.pop("headers", {})
        url = f"{self.site.url}/api/v1/{path}"
        return requests.request(method, url, headers=headers, timeout=120, **options)

    def get(self, path, **query):
        return _checked(self.request("GET", path, params=query))

    def post(self, path, *files, **fields):
        if not files:
            return _checked(self.request("POST", path, json=fields))
        with ExitStack() as stack:
            parts = [("file", stack.enter_context(file.open("rb"))) for file in files]
            return _checked(self.request("POST", path, data=fields, files=parts))

    def jobs(self, study):
        return self.get("jobs/", study=study, page_size=1000)["results"]

    def wait_for_jobs(self, study):
        unfinished = {"queued", "running"}
        wait_until(lambda: not unfinished & {job["status"] for job in self.jobs(study)}, 300, 0.6)

    def import_study(self, archive, name="Imported", **settings):
        """The ids of the study and its first video, once the zip is analysed."""
        study = self.post("studies/", name=name, **settings)["id"]
        self.post("imports/", archive, study=study)
        self.wait_for_jobs(study)
        return study, self.get("videos/", study=study)["results"][0]["id"]


def _checked(response):
    assert response.ok, f"{response.status_code} {response.url}: {response.text[:500]}"
    return response.json() if "json" in response.headers["Content-Type"] else response.text
