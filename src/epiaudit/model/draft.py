"""A model together with what its author printed about it."""

from dataclasses import dataclass, field

import sympy as sp
from sympy.logic.boolalg import Boolean

from epiaudit.model.core import Model


@dataclass(frozen=True)
class Typed:
    """One printed quantity: its exact value, and its digits if it was typed as a plain number.

    `digits` uses a decimal point and keeps trailing zeros, which state the precision.
    """

    value: sp.Expr
    digits: str | None = None


@dataclass(frozen=True)
class Printed:
    """The `[printed]` table of a model file. Definitions are already written out."""

    r0: sp.Expr | None = None
    r0_value: Typed | None = None
    disease_free: dict[sp.Symbol, Typed] | None = None
    endemic: dict[sp.Symbol, Typed] | None = None
    disease_free_stable_if: Boolean | None = None
    endemic_stable_if: Boolean | None = None
    jacobian: sp.ImmutableMatrix | None = None


@dataclass(frozen=True)
class Draft:
    """All that a model file holds."""

    model: Model
    printed: Printed = field(default_factory=Printed)
    #: Definitions that a simulation reports beside the states: SBML may count them as species.
    reported: tuple[sp.Symbol, ...] = ()
