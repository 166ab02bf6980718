import pytest
import sympy as sp

from epiaudit.analysis.stability import eigenvalues, hurwitz_minors, routh_hurwitz
from epiaudit.errors import AnalysisError

a1, a2, a3, a4 = sp.symbols("a1:5")


def test_the_textbook_minors_of_a_quartic():
    third = a1 * a2 * a3 - a3**2 - a1**2 * a4
    expected = [a1, a1 * a2 - a3, third, a4 * third]
    minors = hurwitz_minors([1, a1, a2, a3, a4])
    assert [sp.expand(m - e) for m, e in zip(minors, expected, strict=True)] == [0] * 4


@pytest.mark.parametrize(
    ("roots", "stable"),
    [
        ([-1, -2, -3, -1 + sp.I, -1 - sp.I], True),
        ([-5, -6, -7, sp.Rational(1, 9) + 3 * sp.I, sp.Rational(1, 9) - 3 * sp.I], False),
        ([-1, sp.I, -sp.I], False),
        ([-1, 0], False),
    ],
)
def test_routh_hurwitz_on_polynomials_with_known_roots(roots, stable):
    x = sp.Symbol("x")
    coefficients = sp.Poly(-2 * sp.prod(x - root for root in roots), x).all_coeffs()
    assert bool(routh_hurwitz(coefficients)) is stable


def test_eigenvalues_name_what_has_no_value():
    with pytest.raises(AnalysisError, match="a1"):
        eigenvalues(sp.Matrix([[a1]]))
