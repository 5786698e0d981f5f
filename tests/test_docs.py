"""The manual's links lead somewhere, its commands parse, and its Python examples have a test."""

import re
import shlex
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from attnweb.base.core.manual import anchor_of
from attnweb.cli import build_parser
from tests.shared_data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMAND = re.compile(r"(?:\$ |docker compose exec \w+ )?(?:attnweb|scripts/run) +([a-z-].*)")
EXAMPLES_RUN_BY = {
    "api.md": "tests/services/test_manual.py",
    "python.md": "tests/analysis/methods/test_documented_examples.py",
}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def spans(page):
    return [span for block in blocks(page) for span in block.children or ()]


def anchors(page):
    """The headings' ids, as GitHub makes them."""
    found = blocks(page)
    headings = [found[i + 1].content for i, each in enumerate(found) if each.type == "heading_open"]
    return set(map(anchor_of, headings))


def commands(page):
    """The arguments of each command in a code block or span."""
    code = [each.content for each in blocks(page) if each.type == "fence"]
    code += [each.content for each in spans(page) if each.type == "code_inline"]
    lines = "\n".join(code).replace("\\\n", " ").splitlines()
    for found in filter(None, (COMMAND.fullmatch(line.strip()) for line in lines)):
        yield shlex.split(re.sub(r" [>|] .*", "", found[1]), comments=True)


@each_page
def test_links_and_anchors_resolve(page):
    addresses = [span.attrGet("href") or span.attrGet("src") for span in spans(page)]
    for address in map(urlsplit, filter(None, addresses)):
        if not address.scheme:
            target = page.parent / unquote(address.path) if address.path else page
            assert target.exists(), address.geturl()
            assert not address.fragment or address.fragment in anchors(target), address.geturl()


def test_commands_parse():
    parser, shown = build_parser(), [words for page in PAGES for words in commands(page)]
    assert {"analyze", "inspect", "backup", "serve"} <= {words[0] for words in shown}
    for words in shown:
        # A sentence may name a command without its arguments, and then it only has to exist.
        named_only = len(words) == 1 or words in (["detect", "beats"], ["detect", "blinks"])
        try:
            parser.parse_args([*words, "--help"] if named_only else words)
        except SystemExit as stop:
            assert stop.code == 0, f"attnweb {shlex.join(words)}"


def test_each_page_with_python_examples_is_run_by_a_test():
    with_examples = {page.name for page in PAGES for each in blocks(page) if each.info == "python"}
    assert with_examples == set(EXAMPLES_RUN_BY)
    for name, test in EXAMPLES_RUN_BY.items():
        assert name in (ROOT / test).read_text(encoding="utf-8")


def test_the_plan_names_every_app_and_its_way_leads_through_real_files():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    plan = page.split("```")[1]
    apps = [path.parent.name for path in ROOT.glob("attnweb/*/*/__init__.py")]
    files = re.findall(r"`(\w+/[\w/]+\.py)`", page)

    assert set(apps) - set(re.findall(r"\w+", plan)) == {"commands"}
    assert len(files) > 15
    for file in files:
        assert any((ROOT / top / file).exists() for top in (".", "attnweb", "analysis")), file
