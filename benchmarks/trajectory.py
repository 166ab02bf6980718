"""Time one trajectory beside odeint on a right-hand side that is written out in Python."""

import time
import timeit

import numpy as np
import sympy as sp
from scipy.integrate import odeint

from epiaudit import Model, simulate
from epiaudit.analysis.simulation import ABSOLUTE_TOLERANCES, RELATIVE_TOLERANCE


def hepatitis(y, t):
    S, I, R = y
    new = 0.48 * S * I
    return [5.3 - 0.008 * S - new, new - 0.018 * I, 0.01 * I - 0.008 * R]


def dengue(y, t):
    S_h, I_h, R_h, S_v, I_v = y
    people, mosquitoes = 11.25 * I_v * S_h / 1686469, 22.5 * I_h * S_v / 1686469
    return [
        2057.49218 - 0.75122 * S_h - people,
        people - 7.52122 * I_h,
        0.75 * S_h + 7.52 * I_h - 0.00122 * R_h,
        16286.4 - 0.78 * S_v - mosquitoes,
        mosquitoes - 0.78 * I_v,
    ]


def compare(rates, start, until):
    states = sp.symbols(f"x:{len(start)}")
    equations = dict(zip(states, rates(states, 0), strict=True))
    model = Model(equations, initial=dict(zip(states, start, strict=True)))
    times = np.linspace(0, until, 2001)
    settings = {"rtol": RELATIVE_TOLERANCE, "atol": ABSOLUTE_TOLERANCES[0], "mxstep": 10**5}
    runs = [lambda: simulate(model, until).y, lambda: odeint(rates, start, times, **settings)]
    begun = time.perf_counter()
    first = runs[0]()
    cold = time.perf_counter() - begun
    np.testing.assert_allclose(first, runs[1](), rtol=1e-6)
    ours, theirs = np.min([[timeit.timeit(run, number=1) for run in runs] for _ in range(100)], 0)
    print(
        f"{rates.__name__}: {1e3 * ours:.2f} ms beside {1e3 * theirs:.2f} ms;"
        f" ratio {ours / theirs:.2f}; first call, which compiles: {1e3 * cold:.0f} ms"
    )


if __name__ == "__main__":
    compare(hepatitis, [98, 1, 1], 1000)
    compare(dengue, [1686308, 83, 78, 19140, 1740], 12)
