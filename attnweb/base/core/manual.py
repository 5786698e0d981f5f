"""The manual in `docs/` as pages of the site, and the part of it that each page links to."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from django.urls import reverse

import frontend

if TYPE_CHECKING:
    from markdown_it.token import Token

# A wheel carries a copy inside the package.
_PACKAGED = Path(frontend.__file__).parent / "manual"
FOLDER = _PACKAGED if _PACKAGED.is_dir() else _PACKAGED.parent.parent / "docs"
FIRST_PAGE = "designer"
CONTENTS = {
    "For designers": "designer running-a-study questionnaires lanes observations privacy",
    "Recordings": "formats study-folders time signal-quality browser-recording",
    "Research": "statistics methods signals bench events benchmarks",
    "Scripts and servers": "api python deployment architecture",
}
# By a route's name, or else by its app's.
PARTS = {
    "accounts": "privacy#identity",
    "accounts:account": "api",
    "audit": "privacy#the-audit-log",
    "bench": "bench",
    "comments": "designer#comments-and-the-fix-list",
    "comparisons": "designer#is-the-new-cut-better",
    "core:api-reference": "api",
    "events": "events",
    "explore": "signals#signal-features",
    "frozen": "bench#saved-models",
    "imports": "study-folders",
    "jobs": "deployment#monitoring-and-faults",
    "links": "running-a-study#invite",
    "links:measure": "running-a-study#what-to-measure",
    "links:protocol": "running-a-study#consent",
    "observer": "running-a-study#observe",
    "questionnaires": "questionnaires",
    "reports": "designer#taking-it-away",
    "results": "designer#the-answer",
    "segments": "designer#segments",
    "speller": "events",
    "studies": "designer#from-a-video-to-a-link",
    "studies:participants": "running-a-study#progress",
    "teams": "privacy#roles",
    "videos": "designer#video-files",
    "viewings": "formats",
}


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    html: str


def part_for(route: str) -> str:
    return PARTS.get(route) or PARTS.get(route.partition(":")[0], FIRST_PAGE)


def address_of(part: str) -> str:
    name, sign, anchor = part.partition("#")
    return reverse("core:manual-page", args=[name]) + sign + anchor


def pages() -> list[str]:
    return [path.stem for path in FOLDER.glob("*.md")]


def contents() -> dict[str, list[Page]]:
    return {heading: list(map(read, names.split())) for heading, names in CONTENTS.items()}


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that the same links work in both places."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


@cache
def read(name: str) -> Page:
    from markdown_it import MarkdownIt

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse((FOLDER / f"{name}.md").read_text(encoding="utf-8"))
    for token, following in pairwise(tokens):
        _adapt(token, following)
    html = markdown.renderer.render(tokens, markdown.options, {})
    # A wide table scrolls by itself, and the keyboard must reach it.
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>')
    return Page(name, tokens[1].content, html.replace("</table>", "</table></div>"))


def _adapt(token: "Token", following: "Token") -> None:
    if token.type == "heading_open":
        token.attrSet("id", anchor_of(following.content))
    # The content security policy forbids the inline style that aligns a column.
    if token.attrs.pop("style", "") == "text-align:right":
        token.attrSet("class", "number")
    for span in token.children or ():
        if found := re.fullmatch(r"([\w-]+)\.md(#.*)?", str(span.attrGet("href"))):
            span.attrSet("href", address_of(found[1] + (found[2] or "")))
        elif span.type == "image":
            name = Path(str(span.attrGet("src"))).stem
            span.attrSet("src", reverse("core:manual-picture", args=[name]))
