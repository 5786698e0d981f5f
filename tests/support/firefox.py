"""The system's Firefox, through its Marionette port. Playwright drives only its own builds."""

import base64
import json
import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

from tests.support.site import wait_until

FIREFOX = shutil.which(os.environ.get("ATTNWEB_FIREFOX", "firefox-esr")) or shutil.which("firefox")
# Any free port, and no look-ups, so that it cannot call home.
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True}


class Firefox:
    def __init__(self, stream):
        self.stream = stream
        self._read()
        self.send("NewSession")

    def _read(self):
        """A message is its length, a colon and JSON."""
        length = b""
        while not length.endswith(b":"):
            letter = self.stream.read(1)
            assert letter, "Firefox has closed."
            length += letter
        return json.loads(self.stream.read(int(length[:-1])))

    def send(self, command, **parameters):
        body = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(body), body))
        self.stream.flush()
        _, _, error, result = self._read()
        assert not error, error
        return result.get("value", result) if isinstance(result, dict) else result

    def evaluate(self, expression):
        return self.send("ExecuteScript", script=f"return {expression}", args=[])

    def until(self, expression):
        return wait_until(lambda: self.evaluate(expression), 60, 0.05)

    def shown(self, xpath):
        """The element's id, once it can be seen."""
        found = f"document.evaluate({json.dumps(xpath)}, document, null, 9).singleNodeValue"
        return next(iter(self.until(f"{found}?.checkVisibility() && {found}").values()))

    def press(self, words):
        """With a real click, which fails if anything covers the button."""
        xpath = f'(//button | //label)[contains(., "{words}")]'
        self.send("ElementClick", id=self.shown(xpath))

    def screenshot(self, name):
        if folder := os.environ.get("ATTNWEB_SCREENSHOTS"):
            picture = base64.b64decode(self.send("TakeScreenshot", full=False))
            (Path(folder) / f"{name}.png").write_bytes(picture)


@contextmanager
def firefox(profile):
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in PREFERENCES.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", str(profile)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    announced = profile / "MarionetteActivePort"
    with subprocess.Popen(command, env=os.environ | {"HOME": str(profile)}, **quiet) as process:
        try:
            port = int(wait_until(lambda: announced.exists() and announced.read_text().strip()))
            with socket.create_connection(("127.0.0.1", port), timeout=120) as connection:
                yield Firefox(connection.makefile("rwb"))
        finally:
            process.terminate()
