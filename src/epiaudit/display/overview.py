"""A model's equations and equilibria, and what it does with a reader's own values."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from epiaudit.analysis.equilibria import Equilibrium, equilibria
from epiaudit.analysis.reproduction import next_generation
from epiaudit.analysis.simulation import simulate
from epiaudit.checks.outcome import Text, assignments, text
from epiaudit.display.markup import Output, show, table
from epiaudit.display.picture import Picture
from epiaudit.display.plots import plot
from epiaudit.errors import AnalysisError
from epiaudit.model.core import Model
from epiaudit.model.notation import number, plain, tex

STABILITY = {True: "stable", False: "unstable", None: "on the edge"}


def equations(model: Model) -> Output:
    """The model's equations, typeset."""
    return show(
        *(
            Text(f"d{x}/dt = {plain(f)}", rf"$\displaystyle \frac{{d{tex(x)}}}{{dt}} = {tex(f)}$")
            for x, f in model.equations.items()
        )
    )


def equilibrium_table(found: Sequence[Equilibrium]) -> Output:
    """Equilibria in columns, with their stability."""
    if not found:
        return show("There is no equilibrium at which every state is non-negative.")
    rows: list[list[Any]] = [[x, *(each.point[x] for each in found)] for x in found[0].point]
    rows.append(["stability", *(STABILITY[each.stable] for each in found)])
    return table(["", *(f"equilibrium {k + 1}" for k in range(len(found)))], rows)


def four_digits(value: float) -> Text:
    """A number to four significant digits, with its trailing zeros."""
    digits = f"{value:#.4g}".rstrip(".") if 1e-4 <= abs(value) < 9999 else number(value, 4)
    return Text(digits, f"${tex(value, 4) if 'e' in digits else digits}$")


def scenario(
    model: Model,
    changes: Mapping[Any, Any],
    until: float,
    panels: Sequence[Sequence[sp.Symbol]] = (),
    unit: str = "people",
) -> list[Output | Picture]:
    """R0, the equilibria and the curves after the changes; or, for each, why there are none."""
    changed = model.with_values(changes)
    numbers = {**changed.values, **changed.initial}
    names = {str(name) for name in changes}
    made = {symbol: value for symbol, value in numbers.items() if str(symbol) in names}
    lead = text("Changed: ", assignments(made), ".") if made else "Nothing is changed."
    try:
        threshold = text("$R_0 =$ ", four_digits(next_generation(changed).value or 0.0))
    except AnalysisError as reason:
        threshold = text(f"There is no $R_0$. {reason}")
    known = [str(symbol) for symbol in (*model.parameters, *model.states)]
    parts: list[Output | Picture] = [
        replace(show(lead, threshold), data={"scenario": {"names": known}})
    ]
    try:
        parts.append(equilibrium_table(equilibria(changed)))
    except AnalysisError as reason:
        parts.append(show(str(reason)))
    try:
        run = simulate(changed, until)
        parts += [plot(run, *states, unit=unit) for states in panels or [model.states]]
    except AnalysisError as reason:
        parts.append(show(str(reason)))
    return parts
