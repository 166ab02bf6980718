"""Reading a draft as its author meant it, before any claim in it is said to differ."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

import sympy as sp

from epiaudit.analysis.disease_free import disease_free_state, specialised
from epiaudit.analysis.populations import size_parameter
from epiaudit.checks.outcome import Outcome, assignments, text
from epiaudit.errors import AnalysisError
from epiaudit.model.core import Model, Point
from epiaudit.model.draft import Printed, Typed

Check = Callable[[Model, Printed], Outcome]

_LARGEST_MISMATCH = 0.1


def as_meant(check: Check, model: Model, printed: Printed) -> Outcome:
    """Run a check with the ties between values that the model needs, such as births = deaths.

    A population that starts as 1000 susceptible and 1 infected, with N = 1000, is tried as N too.
    """
    assumed: Point = {}
    with suppress(AnalysisError):
        assumed = disease_free_state(model).assumed
    values = {p: value for p, value in model.values.items() if p not in assumed}
    if assumed:
        varied = None if model.bifurcation_parameter in assumed else model.bifurcation_parameter
        model = replace(specialised(model, assumed), values=values, bifurcation_parameter=varied)
    printed = _each_formula(printed, lambda formula: formula.xreplace(assumed))
    outcome = check(model, printed)
    if assumed:
        outcome = _noted(outcome, " This is with ", assignments(assumed), ", as in your values.")
    if outcome.verdict == "differs" and (size := _mismatched_size(model)):
        name, total = size
        other = check(model.with_values({name: total}), printed)
        note = text(" The initial values add up to ", total, ", not to ", name, "; we took it so.")
        return outcome if other.verdict == "differs" else _noted(other, note)
    return outcome


def _mismatched_size(model: Model) -> tuple[sp.Symbol, sp.Expr] | None:
    name = size_parameter(model)
    if name not in model.values or set(model.initial) != set(model.states):
        return None
    total = model.at(sp.Add(*model.initial.values()))
    with suppress(AnalysisError):
        near = total.is_number and 0 < abs(total - model.at(name)) <= _LARGEST_MISMATCH * total
        if near and disease_free_state(model).continuum:
            return name, total
    return None


def _each_formula(printed: Printed, change: Callable[[Any], Any]) -> Printed:
    def changed(stated: Any) -> Any:
        if isinstance(stated, dict):
            return {state: changed(each) for state, each in stated.items()}
        if isinstance(stated, Typed):
            return replace(stated, value=change(stated.value))
        return None if stated is None else change(stated)

    return Printed(**{f.name: changed(getattr(printed, f.name)) for f in fields(printed)})


def _noted(outcome: Outcome, *note: Any) -> Outcome:
    return replace(outcome, evidence=text(outcome.evidence, *note))
