"""Lists a release's Python interface: `python -m tests.snapshots.names NUMBER [CHECKOUT]`."""

import ast
import gzip
import json
import sys
from pathlib import Path

from tests.shared_data import ROOT

FOLDER = Path(__file__).with_name("interfaces")


def interface(checkout):
    """By module, its public functions, classes and methods, each with its arguments."""
    found = {}
    for path in sorted(checkout.glob("analysis/**/*.py")) + sorted(
        checkout.glob("attnweb/**/*.py")
    ):
        module = ".".join(path.relative_to(checkout).with_suffix("").parts)
        if not module.endswith("__main__"):
            body = ast.parse(path.read_text(encoding="utf-8")).body
            found[module.removesuffix(".__init__")] = dict(_exported(body)) | dict(_defined(body))
    return found


def _exported(body):
    for node in body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            yield from ((name, None) for name in ast.literal_eval(node.value))


def _defined(body, prefix=""):
    for node in body:
        if isinstance(node, ast.ClassDef) and not (prefix or node.name.startswith("_")):
            yield node.name, None
            yield from _defined(node.body, f"{node.name}.")
        elif isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            yield prefix + node.name, _arguments(node.args)


def _arguments(found):
    positional = [
        each.arg for each in [*found.posonlyargs, *found.args] if each.arg not in ("self", "cls")
    ]
    keywords = [each.arg for each in found.kwonlyargs]
    required = positional[: len(positional) - len(found.defaults)]
    required += [name for name, has in zip(keywords, found.kw_defaults, strict=True) if not has]
    return {"positional": positional, "keywords": keywords, "required": required}


def main(number, checkout=ROOT):
    listed = json.dumps(interface(Path(checkout))).encode()
    with (FOLDER / f"{number}.json.gz").open("xb") as file:
        file.write(gzip.compress(listed, mtime=0))


if __name__ == "__main__":
    main(*sys.argv[1:])
