"""Reading a draft as its author meant it, before any claim in it is said to differ."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

import sympy as sp

from epiaudit.analysis.disease_free import disease_free_state, specialised
from epiaudit.checks.outcome import Outcome, assignments, text
from epiaudit.checks.printed.domain import R0
from epiaudit.checks.printed.sizes import other_sizes, settled_sizes
from epiaudit.errors import AnalysisError
from epiaudit.model.core import Model, Point
from epiaudit.model.draft import Printed, Typed

Check = Callable[[Model, Printed], Outcome]


def as_meant(check: Check, model: Model, printed: Printed) -> Outcome:
    """Run a check with the ties between values that the model needs, such as births = deaths.

    A claim that differs, or cannot be checked, is tried with other sizes of the population.
    """
    assumed: Point = {}
    with suppress(AnalysisError):
        assumed = disease_free_state(model).assumed
    model, printed = _tied(model, printed, assumed)
    try:
        outcome = check(model, printed)
    except AnalysisError:
        if (other := _at_another_size(check, model, printed)) is None:
            raise
        outcome = other
    if outcome.verdict == "differs":
        outcome = _at_another_size(check, model, printed) or outcome
    if assumed:
        outcome = _noted(outcome, " This is with ", assignments(assumed), ", as in your values.")
    return outcome


def _at_another_size(check: Check, model: Model, printed: Printed) -> Outcome | None:
    for size, resized, restated in _other_readings(model, printed):
        with suppress(AnalysisError):
            if (outcome := check(resized, restated)).verdict != "differs":
                return _noted(outcome, " We took the size of the population to be ", size, ".")
    return None


def _other_readings(model: Model, printed: Printed) -> Iterator[tuple[Any, Model, Printed]]:
    with suppress(AnalysisError):
        for tie in settled_sizes(model):
            yield assignments(tie), *_tied(model, printed, tie)
    for size, resized in other_sizes(model, _symbols(printed) - {R0}):
        yield size, resized, printed


def _tied(model: Model, printed: Printed, ties: Point) -> tuple[Model, Printed]:
    """The draft with some parameters written in terms of others."""
    if not ties:
        return model, printed
    values = {p: value for p, value in model.values.items() if p not in ties}
    varied = None if model.bifurcation_parameter in ties else model.bifurcation_parameter
    model = replace(model, bifurcation_parameter=varied)
    model = replace(specialised(model, ties), values=values)
    return model, _each_formula(printed, lambda formula: formula.xreplace(ties))


def _symbols(printed: Printed) -> set[sp.Symbol]:
    found: set[sp.Symbol] = set()
    _each_formula(printed, lambda formula: found.update(formula.free_symbols))
    return found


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
