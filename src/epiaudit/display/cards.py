"""Findings as cards, lists and tallies. Styles are inline, since JupyterLab drops any others."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from epiaudit.display.markup import html_table, scrolling, to_html

Saved = Mapping[str, Any]

_COLOURS = {
    "agrees": "#1b7042",
    "rounded": "#56681a",
    "equivalent": "#1d6391",
    "differs": "#b23a0e",
    "undecided": "#6a54a3",
    "unreadable": "#5f666d",
    "ours": "#005a8e",
}
_CAUSES = {
    "typo": "probably a slip in typing",
    "arithmetic": "the numbers used, or the arithmetic",
    "derivation": "a step in the derivation",
    "modelling": "a modelling choice",
    "copy": "it may be damage to our copy, so we do not count it as the authors' error",
}
_OWN_TITLES = {"lyapunov": ("Function", "Its derivative")}
_IMPACTS = {
    "none": "changes nothing else",
    "numbers": "changes numbers, not conclusions",
    "conclusion": "changes a conclusion",
}


def badge(verdict: str, cause: str | None = None) -> str:
    """The verdict as a coloured label. Damage to our copy is grey, and says so."""
    colour = _colour(verdict, cause)
    words = "differs in our copy" if cause == "copy" else verdict
    return (
        f'<span class="ea-badge" style="background-color:{colour};color:#fff;border-radius:.3em;'
        f'padding:.1em .5em;font-size:.8em;font-weight:600;white-space:nowrap">{words}</span>'
    )


def anchor_link(address: str) -> str:
    """The link that a reader copies to cite something."""
    return f'<a class="ea-link" href="{escape(address)}" title="Link to this">link</a>'


def card(finding: Saved, link: str | None = None) -> str:
    """A finding in full; one that agrees is folded to a line."""
    verdict, cause = finding["verdict"], finding.get("cause")
    where = f' <span style="opacity:.8">({escape(finding["where"])})</span>' * bool(
        finding["where"]
    )
    claim = to_html(finding["typeset"]["claim"])
    address = anchor_link(link or "#" + finding["id"])
    identity = f'id="{escape(finding["id"])}" class="ea-finding ea-{verdict}"'
    edge = f"border-left:4px solid {_colour(verdict, cause)}"
    if verdict in ("agrees", "rounded"):
        return (
            f'<div {identity} style="{edge};padding:.15em .7em;margin:.15em 0"><details>'
            f'<summary style="cursor:pointer">{badge(verdict)} {claim}{where} {address}</summary>'
            f"{_body(finding)}</details></div>"
        )
    grave = finding.get("impact") == "conclusion"
    tint = "rgba(213,94,0,.13)" if grave else "rgba(128,128,128,.08)"
    return (
        f'<div {identity} style="{edge};background-color:{tint};padding:.6em .8em;margin:.5em 0">'
        f"<div>{badge(verdict, cause)} <strong>{claim}</strong>{where} {address}</div>"
        f"{_body(finding)}{_labels(finding)}</div>"
    )


def own_card(result: Saved) -> str:
    """A result that is ours, not a paper's."""
    claim, address = to_html(result["typeset"]["claim"]), anchor_link("#" + result["id"])
    titles = _OWN_TITLES.get(result["kind"], ("Stated", "Computed"))
    return (
        f'<div id="{escape(result["id"])}" class="ea-ours" style="border-left:4px solid '
        f'{_COLOURS["ours"]};background-color:rgba(0,114,178,.08);padding:.6em .8em;margin:.5em 0">'
        f"<div>{badge('ours')} <strong>{claim}</strong> {address}</div>"
        f"{_body(result, titles)}</div>"
    )


def _side_by_side(sides: Mapping[str, str]) -> str:
    """Titled passages in columns, which fall under one another when the page is narrow."""
    columns = "".join(
        '<div style="flex:1 1 auto;width:min-content;min-width:min(14em,100%);max-width:100%">'
        f'<div style="font-size:.8em;font-weight:600;opacity:.8">{title}</div>'
        + scrolling("".join(map(_line, typeset.split("\n"))))
        + "</div>"
        for title, typeset in sides.items()
        if typeset
    )
    return f'<div style="display:flex;flex-wrap:wrap;gap:.3em 1.5em;margin:.4em 0">{columns}</div>'


def _line(typeset: str) -> str:
    if "bmatrix" not in typeset:
        typeset = re.sub(r"\$([^$]*\\frac[^$]*)\$|(\$[^$]*\$)", _full_size, typeset)
    return f'<div style="margin:.25em 0">{to_html(typeset)}</div>'


def _full_size(maths: re.Match[str]) -> str:
    return maths[2] or rf"$\displaystyle {maths[1]}$"


def _body(finding: Saved, titles: tuple[str, str] = ("Printed", "Derived")) -> str:
    typeset = finding["typeset"]
    sides = dict(zip(titles, (typeset["printed"], typeset["derived"]), strict=True))
    return _side_by_side(sides) + scrolling(to_html(typeset["evidence"]))


def _labels(finding: Saved) -> str:
    cause, impact = finding.get("cause"), finding.get("impact")
    labels = [f"Cause: {_CAUSES[cause]}." if cause else ""]
    if impact:
        words = _IMPACTS[impact]
        labels.append(
            f"Impact: {f'<strong>{words}</strong>' if impact == 'conclusion' else words}."
        )
    words = " ".join(labels).strip()
    return f'<div style="font-size:.85em;margin-top:.3em">{words}</div>' if words else ""


def _colour(verdict: str, cause: str | None) -> str:
    return _COLOURS["unreadable" if cause == "copy" else verdict]


def as_text(finding: Saved) -> str:
    """A finding in plain text."""
    where = f" ({finding['where']})" if finding["where"] else ""
    lines = [f"{finding['verdict']}: {finding['claim']}{where}"]
    for side in ("printed", "derived"):
        if finding[side]:
            lines.append(f"  {side}: " + finding[side].replace("\n", "; "))
    return "\n".join([*lines, "  " + finding["evidence"].replace("\n", " ")])


def tally(findings: Iterable[Saved]) -> str:
    """How many findings have each verdict, as a sentence.

    >>> tally([{"verdict": "agrees"}, {"verdict": "differs", "impact": "conclusion"}])
    '2 printed claims checked: 1 agrees, 1 differs (1 changes a conclusion).'
    """
    findings = list(findings)
    counts = Counter("copy" if f.get("cause") == "copy" else f["verdict"] for f in findings)
    grave = sum(f.get("impact") == "conclusion" for f in findings)
    gravity = f" ({grave} change{'s' * (grave == 1)} a conclusion)" if grave else ""
    phrases = {
        "agrees": ("agrees", "agree"),
        "rounded": ("is rounded", "are rounded"),
        "equivalent": ("is equivalent", "are equivalent"),
        "differs": ("differs" + gravity, "differ" + gravity),
        "undecided": ("is undecided", "are undecided"),
        "copy": ("may be damage to our copy",) * 2,
        "unreadable": ("is unreadable in our copy", "are unreadable in our copy"),
    }
    parts = [f"{counts[k]} {words[counts[k] > 1]}" for k, words in phrases.items() if counts[k]]
    total = f"{len(findings)} printed claim{'s' * (len(findings) != 1)} checked"
    return f"{total}: {', '.join(parts)}." if parts else f"{total}."


def listing(findings: Iterable[Saved]) -> str:
    """A compact table that links to the cards, the gravest findings first."""

    def weight(finding: Saved) -> int:
        if finding["verdict"] == "differs" and finding["cause"] != "copy":
            return {"conclusion": 0, "numbers": 1}.get(finding["impact"], 2)
        return {"undecided": 3, "differs": 4, "unreadable": 4, "agrees": 6}.get(
            finding["verdict"], 5
        )

    def row(finding: Saved) -> list[str]:
        claim = to_html(finding["typeset"]["claim"])
        grave = "<br><strong>Changes a conclusion.</strong>" * (weight(finding) == 0)
        return [
            badge(finding["verdict"], finding["cause"]),
            f'<a href="#{escape(finding["id"])}">{claim}</a> ({escape(finding["where"])}){grave}',
        ]

    return html_table(["Verdict", "Claim"], map(row, sorted(findings, key=weight)))
