import socket
import subprocess
import sys

import requests

from tests.support.site import PASSWORD


def refusal(site, *arguments, stdin="", **variables):
    command = [sys.executable, "-m", "attnweb", *map(str, arguments)]
    done = subprocess.run(
        command, env=site.environment | variables, input=stdin, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1), done.stderr
    return done.stderr


def test_adduser_prints_only_a_token_that_works(site):
    (token,) = site.run("adduser", "edith", "--token").splitlines()

    headers = {"Authorization": f"Token {token}"}
    answer = requests.get(f"{site.url}/api/v1/studies/", headers=headers, timeout=60)

    assert answer.json()["results"] == []


def test_adduser_takes_a_piped_password_unless_it_is_weak_or_the_name_is_taken(site):
    assert "too short" in refusal(site, "adduser", "grace", stdin="abc\n")
    assert "can sign in" in site.run("adduser", "grace", stdin=f"{PASSWORD}\n")
    assert "exists already" in refusal(site, "adduser", "grace", stdin=f"{PASSWORD}\n")


def test_import_names_an_unknown_owner(site, tmp_path):
    assert "no account named 'nobody'" in refusal(site, "import", tmp_path, "--owner", "nobody")


def test_a_port_in_use_is_named(site):
    assert "Choose another" in refusal(site, "serve", "--port", site.url.rpartition(":")[2])


def test_a_database_that_does_not_answer_is_named(site):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"postgres://127.0.0.1:{closed.getsockname()[1]}/attnweb"

        assert "database does not answer" in refusal(site, "migrate", DATABASE_URL=url)
