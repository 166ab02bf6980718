import math

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

from epiaudit import InputError, Model, simulate
from epiaudit.errors import IntegrationError

x, y, k, S, I = sp.symbols("x y k S I")


def test_measurements_against_the_closed_form():
    run = simulate(Model({x: -x, y: x - y}, initial={x: 1, y: 0}), 10)  # y = t exp(-t)
    assert run[y] == pytest.approx(run.t * np.exp(-run.t), abs=1e-9)
    assert run.peak(y) == pytest.approx((1, 1 / math.e), rel=1e-6)
    assert run.peak("x") == (0, 1)
    assert run.at(x + y, 2.345) == pytest.approx(3.345 * math.exp(-2.345))
    assert run.reaches(x, 2) == math.inf
    assert run.settles(1 - x, 1, within=0.01) == pytest.approx(math.log(100), rel=1e-6)


def test_a_stiff_system_reaches_its_equilibrium():
    model = Model(
        {S: 5.3 - 0.008 * S - 0.48 * S * I, I: 0.48 * S * I - 0.018 * I}, initial={S: 98, I: 1}
    )
    assert simulate(model, 2000).y[-1] == pytest.approx([0.0375, 294.4277778])


def test_an_infection_returns_from_a_deep_trough_on_time():
    model = Model({S: 0.02 * (1 - S) - 4 * S * I, I: 4 * S * I - 2 * I}, initial={S: 0.05, I: 1e-6})

    def in_logs(_, u):
        return [0.02 * (1 - u[0]) - 4 * u[0] * math.exp(u[1]), 4 * u[0] - 2]

    run = simulate(model, 90)
    exact = solve_ivp(
        in_logs, (0, 90), [0.05, math.log(1e-6)], t_eval=run.t, rtol=1e-11, atol=1e-12
    )
    assert run[I].min() < 1e-16
    assert run[I] == pytest.approx(np.exp(exact.y[1]), abs=1e-4 * run[I].max())


@pytest.mark.parametrize(
    ("rate", "cause"),
    [(x**2, "without bound"), (1 / (x - 1), "divides by zero"), (-1 - sp.sqrt(x), "negative")],
)
def test_a_failed_integration_says_why(rate, cause):
    with pytest.raises(IntegrationError, match=cause):
        simulate(Model({x: rate}, initial={x: 1}), 5)


def test_what_is_missing_is_named():
    with pytest.raises(InputError, match="a value for k"):
        simulate(Model({x: -k * x}, initial={x: 1}), 1)
    with pytest.raises(InputError, match="initial value for x"):
        simulate(Model({x: -x}), 1)


def test_a_name_never_becomes_code():
    name = sp.Symbol("__import__('os').exit()")
    run = simulate(Model({x: -name * x}, values={name: 1}, initial={x: 1}), 1)
    assert run.at(x, 1) == pytest.approx(1 / math.e)
