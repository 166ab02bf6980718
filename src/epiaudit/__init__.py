"""Recheck compartmental epidemic models.

Names are imported when first used, so that the command line starts without loading sympy.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "errors": "AnalysisError EpiauditError InputError",
    "model.core": "Model",
    "model.file": "parse_draft read_draft",
    "analysis.bifurcation": "bifurcation branches",
    "analysis.disease_free": "disease_free_state",
    "analysis.equilibria": "equilibria equilibrium_formulas",
    "analysis.flows": "flows",
    "analysis.reproduction": "next_generation",
    "analysis.sensitivity": "elasticities",
    "analysis.simulation": "simulate",
    "analysis.stability": "characteristic_coefficients eigenvalues hurwitz_minors routh_hurwitz",
    "checks.printed.review": "review",
    "display.audit": "Audit",
    "display.charts": "bifurcation_diagram phase_portrait threshold_map",
    "display.diagram": "flow_diagram",
    "display.explorer": "explorer",
    "display.markup": "show table",
    "display.overview": "equations equilibrium_table",
    "display.plots": "chart plot",
    "display.report": "card report",
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names.split()}

__all__ = ["check", *sorted(_MODULES)]


def __getattr__(name: str) -> Any:
    if name == "check":
        return import_module("epiaudit.check")
    if name not in _MODULES:
        raise AttributeError(f"module 'epiaudit' has no attribute {name!r}")
    return getattr(import_module(f"epiaudit.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
