"""Textbook drafts that are right, though not in the terms in which we derive them."""

import pytest

import epiaudit as ea

CLOSED = """infected = ["I"]
equations = { S = "-b*S*I/N + w*R", I = "b*S*I/N - g*I", R = "g*I - w*R" }
"""
VALUES = "parameters = { b = 0.5, g = 0.1, w = 0.05, N = 1000 }\n"
BALANCED = """infected = ["I"]
definitions = { N = "S + I + R" }
equations = { S = "a*N - b*S*I/N - m*S", I = "b*S*I/N - (g + m)*I", R = "g*I - m*R" }
parameters = { a = 0.02, m = 0.02, b = 0.5, g = 0.1 }
"""


def start(susceptible, infected):
    return f"initial = {{ S = {susceptible}, I = {infected}, R = 0 }}\n"


@pytest.mark.parametrize(
    ("model", "printed", "verdict"),
    [
        (CLOSED, 'r0 = "b/g"', "agrees"),
        (CLOSED, 'r0 = "b/(g + w)"', "differs"),
        (CLOSED + VALUES, 'r0_value = "5.00"', "agrees"),
        (CLOSED + VALUES, 'r0 = "5"', "agrees"),
        (CLOSED + VALUES, 'disease_free_stable_if = "b < g"', "agrees"),
        (CLOSED + VALUES, 'endemic = { S = "N/R0" }', "agrees"),
        (CLOSED + VALUES, 'endemic = { S = "N*R0" }', "differs"),
        (CLOSED + VALUES + start(1000, 1), 'r0 = "b/g"', "agrees"),
        (CLOSED + VALUES + start(1000, 1), 'r0 = "b/w"', "differs"),
        (CLOSED + VALUES + start(99, 1), 'r0 = "b/g"', "differs"),
        (CLOSED + VALUES + start(990, 10), 'r0_value = "4.95"', "undecided"),
        (BALANCED + start(990, 10), 'r0 = "b/(g + a)"', "agrees"),
        (BALANCED + start(990, 10), 'endemic_stable_if = "R0 > 1"', "agrees"),
        (BALANCED + start(990, 10), 'endemic_stable_if = "b > g"', "differs"),
    ],
)
def test_verdict(model, printed, verdict):
    (finding,) = ea.review(ea.parse_draft(f"{model}[printed]\n{printed}"), limit=None).findings
    assert finding.outcome.verdict == verdict
