"""Installs the project into .venv, unless that was done for the same dependencies."""

import fcntl
import hashlib
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
PINS = ROOT / "constraints.txt"
PIP = ["pip", "install", "--disable-pip-version-check"]


def fingerprint() -> str:
    """A moved checkout needs installing again, since the installation points at its path."""
    inputs = bytes(ROOT) + PINS.read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    return hashlib.sha256(inputs).hexdigest()


def install(extras: str) -> None:
    print("Installing attnweb into .venv. The first time takes about a minute.", flush=True)
    if not (PYTHON.exists() and (VENV / "bin" / "pip").exists()):
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    wanted = ["--quiet", "-c", PINS.name, "-e", f".[{extras}]" if extras else "."]
    # uv is several times faster, but it ignores a package mirror that pip was told to use.
    config = subprocess.check_output([PYTHON, "-m", "pip", "config", "list"], text=True)
    if ".index-url" not in config:
        uv = ["uv", "pip", "install", "--python", str(PYTHON), "--compile-bytecode"]
        if succeeds(*PIP, "--quiet", "-c", PINS.name, "uv") and succeeds(*uv, *wanted):
            return
    if not succeeds(*PIP, *wanted):
        sys.exit("The installation failed; the lines above say why.")


def succeeds(*module_and_arguments: str) -> bool:
    command = [str(PYTHON), "-m", *module_and_arguments]
    return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL) == 0


def main(extras: str = "") -> None:
    stamps = [VENV / f"installed-{part}" for part in ["base", *extras.split(",")] if part]
    with PINS.open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # Two commands may start at once.
        wanted = fingerprint()
        if PYTHON.exists() and all(each.exists() and each.read_text() == wanted for each in stamps):
            return
        install(extras)
        for stamp in stamps:
            stamp.write_text(wanted)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError:
        sys.exit("The installation failed; the lines above say why.")
