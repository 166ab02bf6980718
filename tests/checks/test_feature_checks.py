import math

import pytest
import sympy as sp

from epiaudit import InputError, Model, check, simulate

x, y, b, d = sp.symbols("x y b d")
CHAIN = Model({x: -x, y: x - y}, initial={x: 1, y: 0})  # x = exp(-t), y = t exp(-t)
POOL = Model({x: b - d * x, y: x - y}, values={b: 1, d: 3})


def test_directions():
    run = simulate(CHAIN, 10)
    assert check.falls(run, x).holds
    assert not check.rises(run, x).holds
    assert not check.falls(run, y).holds
    assert check.falls(run, y, since=1).holds


def test_a_flat_curve_neither_rises_nor_falls():
    run = simulate(POOL.replace(initial={x: b / d, y: b / d}), 10)
    assert not check.rises(run, x).holds
    assert not check.falls(run, x).holds


def test_one_failed_measure_fails_the_feature_and_is_named():
    outcome = check.feature("Words.", check.above("height", 2, 1), check.below("delay", 3, 2))
    assert outcome.verdict == "differs"
    assert "delay below 2" in outcome.evidence.plain
    assert "height" not in outcome.evidence.plain


def test_a_value_that_is_not_a_number_gives_no_verdict():
    with pytest.raises(InputError, match="delay"):
        check.below("delay", math.nan, 2)


@pytest.mark.parametrize(
    ("values", "verdict"), [((1, 1.5), "agrees"), ((1, 3), "undecided"), ((3, 4), "differs")]
)
def test_a_claim_differs_only_under_every_reading(values, verdict):
    cases = {str(v): check.feature("Small.", check.below("size", v, 2)) for v in values}
    assert check.readings(cases).verdict == verdict


@pytest.mark.parametrize(
    ("point", "verdict"),
    [
        ({x: b / d, y: b / d}, "agrees"),
        ({x: b / d, y: 0}, "differs"),
        ({x: "0.333", y: "0.33"}, "agrees"),
        ({x: "0.334", y: "0.33"}, "rounded"),
        ({x: "0.333", y: "0.30"}, "differs"),
    ],
)
def test_equilibrium(point, verdict):
    assert check.equilibrium(POOL, point).verdict == verdict


def test_the_equation_that_is_not_zero_is_shown():
    assert check.equilibrium(POOL, {x: b / d, y: 0}).derived.plain == "x' = 0\ny' = b/d"
