import pytest
import sympy as sp

import epiaudit as ea
from epiaudit import check
from epiaudit.display import audit as audit_module

S, I, b, d, beta = sp.symbols("S I b d beta")
MODEL = ea.Model(
    {S: b - d * S - beta * S * I, I: beta * S * I - I},
    infected=[I],
    values={b: 10, d: 0.1, beta: 0.02},
    initial={S: 99, I: 1},
)


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(audit_module, "display", lambda *parts, **_: outputs.extend(parts))
    return outputs


def test_labels_stand_only_on_a_finding_that_differs(shown):
    audit = ea.Audit("paper")
    for printed in (b, d):
        audit.record("x", "(1)", "X", check.formula(printed, b), cause="typo", impact="none")
    labels = [[each.data["finding"][k] for k in ("verdict", "cause", "impact")] for each in shown]
    assert labels == [["agrees", None, None], ["differs", "typo", "none"]]
    assert 'id="paper-x"' in shown[0].html


def test_an_unknown_label_is_refused():
    with pytest.raises(ea.InputError, match="Did you mean typo"):
        ea.Audit("paper").record("x", "(1)", "X", check.formula(b, d), cause="typos")


def test_words_stay_text(shown):
    ea.Audit("paper").record("x", "<i>", "<script> $a<b$", check.formula(sp.Symbol("<img>"), b))
    assert not any(tag in shown[0].html for tag in ("<script", "<img", "<i>"))
    assert r"\(a&lt;b\)" in shown[0].html


@pytest.mark.parametrize(
    ("findings", "verdict"),
    [
        (["right"], "agrees"),
        (["right", "wrong"], "differs"),
        (["right", "damaged"], "unreadable"),
        ([], "undecided"),
    ],
)
def test_a_figure_takes_the_verdict_of_its_findings(shown, findings, verdict):
    audit = ea.Audit("paper")
    audit.record("right", "", "", check.formula(b, b))
    audit.record("wrong", "", "", check.formula(b, d), cause="typo")
    audit.record("damaged", "", "", check.formula(b, d), cause="copy")
    audit.figure("3.10", "Title", findings=findings, assumed={"c": "0.1"})
    figure = shown[-1].data["figure"]
    assert (figure["id"], figure["verdict"]) == ("paper-figure-3-10", verdict)
    assert figure["assumed"] == ["c"]


def test_damage_to_our_copy_is_not_counted_against_the_paper(shown):
    audit = ea.Audit("paper")
    audit.record("x", "", "", check.formula(b, d), cause="copy", impact="none")
    audit.summary()
    assert shown[-1].plain == "1 printed claim checked: 1 may be damage to our copy."


def test_a_false_result_of_our_own_stops_the_notebook():
    with pytest.raises(ea.AnalysisError, match="does not hold"):
        ea.Audit("paper").ours("x", "X", check.formula(b, d))


def test_a_scenario_shows_the_new_r0_to_four_digits(shown):
    ea.Audit("paper").scenario(MODEL, {"beta": 0.03}, until=50)
    heading, equilibria, picture = shown
    assert "R_0 = 3.000" in heading.plain  # beta b / d
    assert "33.333" in equilibria.plain  # S* = 1 / beta
    assert picture.png().startswith(b"\x89PNG")
    assert "S starts at 99" in picture.alt


def test_a_scenario_lists_the_names_that_it_knows():
    with pytest.raises(ea.InputError, match="Known: b, d, beta, S, I"):
        ea.Audit("paper").scenario(MODEL, {"gamma": 1}, until=50)
