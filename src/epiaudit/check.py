"""The checks. Each takes what was printed and what was derived, and computes an `Outcome`."""

from epiaudit.checks.claims import claim, stable_if
from epiaudit.checks.features import above, below, between, close, falls, feature, readings, rises
from epiaudit.checks.formulas import formula, matrix, named, number, roots
from epiaudit.checks.lyapunov import lyapunov, volterra
from epiaudit.checks.points import equilibrium

__all__ = [
    "above",
    "below",
    "between",
    "claim",
    "close",
    "equilibrium",
    "falls",
    "feature",
    "formula",
    "lyapunov",
    "matrix",
    "named",
    "number",
    "readings",
    "rises",
    "roots",
    "stable_if",
    "volterra",
]
