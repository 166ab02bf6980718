"""The chapters' models, held against other software and other methods."""

import corpus
import numpy as np
import pytest
import roadrunner
import sympy as sp

from epiaudit import simulate
from epiaudit.model.sbml import sbml_text

MODELS = corpus.chapter_models()


def test_every_paper_offers_its_model():
    assert {finding["paper"] for finding in corpus.saved("finding")} <= set(MODELS)


@pytest.mark.parametrize("name", MODELS)
def test_libroadrunner_gives_the_same_curves(name):
    model = MODELS[name]
    runner = roadrunner.RoadRunner(sbml_text(model))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-11, 1e-16
    runner.integrator.maximum_num_steps = 10**6
    worst = 0
    for until in (0.5, 12, 100, 1000):  # from the shortest span that the book draws to the longest
        ours = simulate(model, until, points=401).y
        runner.resetAll()
        theirs = np.array(runner.simulate(0, until, 401, [str(x) for x in model.states]))
        worst = max(worst, (np.abs(ours - theirs) / np.abs(theirs).max(axis=0)).max())
    print(f"{name}: {worst:.1e} of the peak")
    assert worst < 1e-6


@pytest.mark.parametrize("name", [*MODELS, *corpus.EXAMPLES])
def test_the_jacobian_agrees_with_finite_differences(name):
    model = MODELS.get(name) or corpus.EXAMPLES[name].model
    point = simulate(model, 1).y[-1] + 1
    rates = sp.lambdify([model.states], list(model.at(model.rhs)))
    steps = np.diag(1e-4 * np.abs(point))
    columns = [np.subtract(rates(point + h), rates(point - h)) / (2 * h.sum()) for h in steps]
    jacobian = np.array(
        model.at(model.jacobian, dict(zip(model.states, point, strict=True))), float
    )
    assert np.transpose(columns) == pytest.approx(
        jacobian, rel=1e-5, abs=1e-7 * abs(jacobian).max()
    )
