"""Tells a real answer from something typed to get past a required field."""

import re

_STAND_INS = re.compile(
    r"(.)\1*|n ?a|nil|no|none|null|unknown|later|test|asdf|placeholder|not (applicable|known|yet)"
    r"|((your|insert|enter) )?(name|organi[sz](er|ation)|contact( details)?|e ?mail( address)?"
    r"|retention( period)?)( here)?"
)
_UNFINISHED = re.compile(
    r"\b(tb[acd]|todo|x{3,}|lorem ipsum|to be (added|announced|confirmed|decided|determined))\b"
)
# As in "[name]" or "<your name>", but not "Ann Lee <ann@example.org>".
_BLANK = re.compile(r"[\[<{][^\]>}@\d/]*[\]>}]|_{3,}|\?{2,}")
_ADDRESS = re.compile(r"\S+@\S+\.\w+|https?://\S+")


def is_real(text: str) -> bool:
    words = " ".join(re.findall(r"[^\W_]+", text.casefold()))
    if not words or _STAND_INS.fullmatch(words):
        return False
    prose = _ADDRESS.sub("@", text.casefold())
    return not (_UNFINISHED.search(prose) or _BLANK.search(prose))
