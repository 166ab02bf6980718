"""What a check returns."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from epiaudit.model.notation import plain, tex

Verdict = Literal["agrees", "rounded", "equivalent", "differs", "undecided", "unreadable"]
#: How far a verdict reaches: for all values, at sampled values, to the printed digits, or for the
#: one case that was computed.
Method = Literal["proved", "sampled", "digits", "computed", "declared"]

_BY_WEIGHT: tuple[Verdict, ...] = (
    "differs",
    "undecided",
    "unreadable",
    "rounded",
    "equivalent",
    "agrees",
)


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a whole, from those on its parts. With no parts nothing is decided."""
    return min(verdicts, key=_BY_WEIGHT.index, default="undecided")


@dataclass(frozen=True)
class Text:
    """One passage twice: plain, for terminals and files, and with its maths in `$TeX$`."""

    plain: str = ""
    typeset: str = ""


def text(*parts: Any) -> Text:
    """Join words, formulas and numbers. Words may hold `$TeX$` of their own.

    >>> text("The rate is ", 0.25, " for $S_P$.")
    Text(plain='The rate is 0.25 for S_P.', typeset='The rate is $0.25$ for $S_P$.')
    """
    pieces = [_piece(part) for part in parts]
    return Text("".join(p.plain for p in pieces), "".join(p.typeset for p in pieces))


def joined(parts: Iterable[Any], separator: str = ", ") -> Text:
    """The parts with a separator between them."""
    return text(*[each for part in parts for each in (separator, part)][1:])


def assignments(values: Mapping[Any, Any], digits: int = 6) -> Text:
    """Names with their values, in a line that can wrap."""
    return joined(
        Text(f"{key} = {plain(value, digits)}", f"${tex(key)} = {tex(value, digits)}$")
        for key, value in values.items()
    )


def _piece(part: Any) -> Text:
    if isinstance(part, Text):
        return part
    if isinstance(part, str):
        return Text(re.sub(r"\$(.+?)\$", lambda maths: _untypeset(maths[1]), part), part)
    return Text(plain(part), f"${tex(part)}$")


_SIGNS = {"le": "<=", "ge": ">=", "ne": "!=", "to": "->", "times": "*", "pm": "+/-", "Re": "R"}
_LAYOUT = {"left", "right", "mathrm", "mathcal", "mathfrak", "text", "operatorname"}


def _untypeset(maths: str) -> str:
    """A line of simple TeX, as it would be typed without TeX."""
    maths = re.sub(r"\^\{([^{}]{2,})\}", r"^(\1)", maths).replace(r"\|", "|")
    maths = re.sub(r"\\hat ?(\w)", r"\1_hat", maths)
    maths = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", maths)
    maths = re.sub(r"\\([a-zA-Z]+)", lambda m: "" if m[1] in _LAYOUT else f" {m[0]} ", maths)
    maths = re.sub(r"\\([a-zA-Z]+)", lambda m: _SIGNS.get(m[1], m[1]), maths)
    maths = re.sub(r"\\[,;! ]", " ", maths).replace("{", "").replace("}", "")
    return re.sub(r" (?=[_^),])|(?<=[(_^]) ", "", " ".join(maths.split()))


@dataclass(frozen=True)
class Outcome:
    """A computed verdict, with what was compared and the evidence."""

    kind: str
    verdict: Verdict
    method: Method
    printed: Text
    derived: Text
    evidence: Text
