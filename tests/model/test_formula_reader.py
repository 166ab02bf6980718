"""Formulas as people type them."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from epiaudit.errors import InputError
from epiaudit.model.formula import read_condition, read_formula, read_number

NAMES = sp.symbols("S E I N beta gamma lambda mu phi epsilon beta_1 mu_h k2 a b c")
S, E, I, N, beta, gamma, lam, mu, phi, epsilon, beta_1, mu_h, k2, a, b, c = NAMES
half = sp.Rational(1, 2)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("lambda*E + gamma*N - I", lam * E + gamma * N - I),
        ("beta S I", beta * S * I),
        ("βSI/N", beta * S * I / N),
        ("betaSI", beta * S * I),
        ("𝛽𝑆𝐼", beta * S * I),
        ("βS(t)I(t)^2", beta * S * I**2),
        ("βSI²", beta * S * I**2),
        ("SI^2", S * I**2),
        ("S^2I", S**2 * I),
        ("I^a S", I**a * S),
        ("N⁻¹S", S / N),
        ("β₁S + k₂ + µₕ", beta_1 * S + k2 + mu_h),
        ("mu_{h}I", mu_h * I),
        ("ϕ + φ + ϵ + ε + µ + μ", 2 * phi + 2 * epsilon + 2 * mu),
        ("Ι + Ν", I + N),  # Greek capitals
        ("a·b × c ÷ N", a * b * c / N),
        ("−a – b\u00a0+\u202fc\u200b", c - a - b),
        ("[a + b]{S + I}", (a + b) * (S + I)),
        ("beta(S+I)", beta * (S + I)),
        ("2E + 3I", 2 * E + 3 * I),
        ("1E-5*S", S / 100000),
        ("-a^2", -(a**2)),
        ("a^b^c", a ** (b**c)),
        ("a**-b*c", c / a**b),
        ("a/b*c", a * c / b),
        ("a/b/c", a / (b * c)),
        ("a - -b", a + b),
        ("exp(-a) + ln(b) + log(c)", sp.exp(-a) + sp.log(b) + sp.log(c)),
        ("βexp(-a)S", beta * sp.exp(-a) * S),
        ("e^(-a b)", sp.exp(-a * b)),
        ("sqrt[a] + √b + √(c + 1)", sp.sqrt(a) + sp.sqrt(b) + sp.sqrt(c + 1)),
        ("abs(a - b) + Min(a, b, c)", sp.Max(a - b, b - a) + sp.Min(a, b, c)),
        ("0,5*max(a,b)", sp.Max(a, b) / 2),
        ("max(0,1 - a)", sp.Max(0, 1 - a)),
        ("max(0,5, a)", sp.Max(half, a)),
        ("max(0,5;a)", sp.Max(half, a)),
        ("max(a*(0,5),b)", sp.Max(a / 2, b)),
    ],
)
def test_reads(text, expected):
    assert read_formula(text, NAMES) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/75.13", "100/7513"),
        ("0,00025", "1/4000"),
        ("2,5e-4", "1/4000"),
        ("2,5 × 10⁻⁴", "1/4000"),
        ("1e-5", "1/100000"),
        (".5", "1/2"),
        ("5.", "5"),
        ("½", "1/2"),
        ("6.602", "6602/1000"),
        ("0,5 * 1,250", "5/8"),
        ("1.234.567", "1234567"),
        ("1,234,567", "1234567"),
        ("1.234,5", "2469/2"),
        ("1,234.5", "2469/2"),
        ("273\u00a0028", "273028"),
        ("log10(1000)/3 * 0", "0"),
    ],
)
def test_numbers_are_exact(text, expected):
    assert read_number(text) == sp.Rational(expected)


def test_awkward_roots_are_right_to_many_digits():
    for text in ("12^0.123456789", "exp(0.123456789*log(12))"):
        assert float(read_number(text)) == pytest.approx(12**0.123456789, rel=1e-15)
    assert float(read_number("log10(1000)")) == pytest.approx(3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a/b c", "ambiguous"),
        ("a/bc", "ambiguous"),
        ("1/2S", "ambiguous"),
        ("a/b(S + I)", "ambiguous"),
        ("a/(b)(c)", "ambiguous"),
        ("S^ab", "ambiguous"),
        ("e^-a b", "ambiguous"),
        ("√ab", "ambiguous"),
        ("2E-3I", "ambiguous"),
        ("1,000", "ambiguous"),
        ("0,5 * 6.602", "ambiguous"),
        ("max(0,5,a)", "decimal comma"),
        ("1½", "sum or a product"),
        ("1.2.3", "not a number"),
        ("S 2", "missing"),
        ("S2", "Unknown name"),
        ("S(0)", "value of a function"),
        ("gama*I", "Did you mean gamma"),
        ("s*I", "Did you mean S"),
        ("sqr(a)", "Did you mean sqrt"),
        ("floor(a)", "Unknown function"),
        ("exp a", "needs brackets"),
        ("min(a)", "two or more"),
        ("exp(a, b)", "one argument"),
        ("a*cos(t)", "time t"),
        ("I(t - 1)", "delays"),
        ("(a + b]", "no matching"),
        ("(a", "never closed"),
        ("a +", "missing"),
        ("", "empty"),
        ("a < b", "comparison"),
        ("(a < b)*2", "comparison"),
        ("S = a", "right-hand side"),
        ("__import__('os').getcwd()", "cannot stand"),
        ("a/(b - b)", "divides by zero"),
        ("1/(log(4) - 2 log(2))", "divides by zero"),
        ("log(0)", "undefined"),
        ("sqrt(-4)", "negative"),
    ],
)
def test_refuses(text, cause):
    with pytest.raises(InputError, match=cause):
        read_formula(text, NAMES)


BEYOND_LIMITS = {
    "tower": "9**9**9**9",
    "brackets": "(" * 5000 + "S" + ")" * 5000,
    "powers": "S^" * 5000 + "S",
    "literal": "1e999999999",
    "digits": "1" * 5000,
    "product": "1e300*" * 2000 + "1",
    "nested powers": "((S+I)^99)^99",
    "terms": "(S+E+I+N+a+b)^99",
    "exponentials": "exp(exp(exp(9)))",
    "hidden power": "exp(1e300*log(9))",
    "functions": "tanh(1 + " * 20 + "S" + ")" * 20,
    "length": "S+" * 50_000 + "S",
}


@pytest.mark.parametrize("kind", BEYOND_LIMITS)
def test_limits(kind):
    with pytest.raises(InputError, match="limit|at most"):
        read_formula(BEYOND_LIMITS[kind], NAMES)


def test_abs_can_be_differentiated():
    slope = read_formula("abs(S - 3)", NAMES).diff(S)
    assert [slope.subs(S, 1), slope.subs(S, 5)] == [-1, 1]


def test_run_together_names_must_split_one_way():
    with pytest.raises(InputError, match=r"beta\*S\*I or beta\*SI"):
        read_formula("βSI", ["beta", "S", "I", "SI"])
    with pytest.raises(InputError, match="Unknown name 'beta'"):
        read_formula("beta", ["b", "eta"])


def test_names_may_be_greek_symbols_or_stand_for_formulas():
    assert read_formula("2 beta", [sp.Symbol("β")]) == 2 * sp.Symbol("β")
    assert read_formula("I/N", {"I": I, "N": S + I}) == I / (S + I)
    with pytest.raises(InputError, match="both read as beta"):
        read_formula("beta", [beta, sp.Symbol("β")])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("β < γ + μ", beta < gamma + mu),
        ("a ≥ 1", a >= 1),
        ("0 < a ≤ b", (sp.Lt(0, a)) & (a <= b)),
        ("a > 1 or b > 1 and c <= 1", (a > 1) | ((b > 1) & (c <= 1))),
        ("(a > 1 or b > 1) and (c + 1) >= 2", ((a > 1) | (b > 1)) & (c + 1 >= 2)),
    ],
)
def test_conditions(text, expected):
    assert read_condition(text, NAMES) == expected


@pytest.mark.parametrize("text", ["a", "a and b < 1", "a = 1", "a < (b < c)", "a <"])
def test_refuses_conditions(text):
    with pytest.raises(InputError):
        read_condition(text, NAMES)


PIECES = "S I β a e t (t) ( ) [ ] + - * / ^ ² ₁ √ , ; . 0 1 9 0,5 1e9 < and max( exp( log( abs("


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(st.text() | st.lists(st.sampled_from([*PIECES.split(), " "]), max_size=12).map("".join))
def test_any_text_gives_a_formula_or_our_error(text):
    for read in (read_formula, read_condition):
        try:
            result = read(text, NAMES)
        except InputError:
            continue
        assert isinstance(result, sp.Expr) == (read is read_formula)
        assert result.free_symbols <= set(NAMES)
        assert not result.has(sp.nan, sp.zoo, sp.I, sp.Float)
