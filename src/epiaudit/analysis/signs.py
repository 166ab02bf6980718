"""Whether a rate can be negative while the states are not."""

import random

import sympy as sp

from epiaudit.analysis.algebra import Ring, TooLong, evident_sign, variables
from epiaudit.analysis.balls import Evaluator, sign
from epiaudit.analysis.terms import terms
from epiaudit.model.core import Model

Verdict = tuple[bool | None, str]
_SAMPLES = 40


def never_negative(model: Model, rate: sp.Expr, title: str) -> Verdict:
    """True if proved from the coefficients; False if a plausible state gives a negative rate."""
    if evident_sign(rate) in (0, 1) or _has_positive_coefficients(model, rate):
        return True, ""
    if evident_sign(rate) == -1 and not model.has_values:
        return False, f"{title[0].upper()}{title[1:]} is {rate}, which is negative."
    if model.has_values and (point := _negative_at(model, rate)) is not None:
        where = ", ".join(f"{x} = {value:.4g}" for x, value in point.items())
        value = float(Evaluator({**model.values, **point})(rate))
        return False, f"We find that {title} is {value:.4g}{f' where {where}' if where else ''}."
    return None, f"We could not prove that {title} is never negative."


def _has_positive_coefficients(model: Model, rate: sp.Expr) -> bool:
    if rate.has(sp.nan, sp.zoo):
        return False
    try:
        ring = Ring([rate], values={p: v for p, v in model.values.items() if v.is_Rational})
        top, bottom = ring.fraction(rate)
    except TooLong:
        return False
    signs = {c > 0 for c in (*top.coeffs(), *bottom.coeffs())}
    return top == 0 or len(signs) == 1 and all(evident_sign(v) == 1 for v in variables(rate))


def _negative_at(model: Model, rate: sp.Expr) -> dict[sp.Symbol, float] | None:
    """Search among the states that are no larger than the model can evidently reach.

    A factor such as N - I or 1 - S/K is negative only beyond the population that it describes,
    so a loss that merely crowds a gain is not tried.
    """
    states = [x for x in model.states if rate.has(x)]
    others = dict.fromkeys(states, sp.S.Zero)
    parts = [t for t in terms({**others, sp.Dummy(): rate})]
    at = Evaluator(model.values)
    gains = [t.varying for t in parts if sign(at(t.constant)) == 1]
    kept = [t for t in parts if not any(_crowds(t.varying, gain) for gain in gains)]
    bare = sp.Add(*(t.rate for t in kept))
    draw = random.Random(0)
    for k in range(_SAMPLES if states else 1):
        point = {x: 1.0 if k == 0 else 10.0 ** draw.randint(-6, 3) for x in states}
        here = Evaluator({**model.values, **point})
        if sign(here(bare)) == -1 and sign(here(rate)) == -1:
            return point
    return None


def _crowds(varying: sp.Expr, gain: sp.Expr) -> bool:
    above, below = sp.fraction(varying / gain)
    return below == 1 and above != 1
