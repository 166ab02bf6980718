"""Time R0 and all equilibria of the example models beside sympy.solve, each in a new process."""

import multiprocessing
import time
from pathlib import Path

import sympy as sp

from epiaudit import equilibria, next_generation, read_draft

LIMIT = 30
MODELS = sorted((Path(__file__).parents[1] / "tests" / "models").glob("*.toml"))


def ours(path):
    model, start = read_draft(path).model, time.perf_counter()
    next_generation(model)
    r0 = time.perf_counter() - start
    equilibria(model)
    return r0, time.perf_counter() - start


def solve(path):
    model, start = read_draft(path).model, time.perf_counter()
    sp.solve(list(model.rhs), model.states, dict=True)
    return time.perf_counter() - start


def alone(work, path):
    """The result from a process with nothing cached, or None if it passes the limit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(int)  # wait until it has started
        try:
            return pool.apply_async(work, [path]).get(LIMIT)
        except multiprocessing.TimeoutError:
            return None


def main():
    print("| Model | R0 (s) | R0 and equilibria (s) | sympy.solve (s) |\n|---|---|---|---|")
    total = beside = 0
    for path in MODELS:
        (r0, both), theirs = alone(ours, path), alone(solve, path)
        shown = f"over {LIMIT}" if theirs is None else f"{theirs:.2f}"
        print(f"| {path.stem} | {r0:.2f} | {both:.2f} | {shown} |", flush=True)
        total, beside = total + both, beside + (theirs or LIMIT)
    print(f"In all {total:.2f} s beside {beside:.1f} s; {beside / total:.0f} times faster")


if __name__ == "__main__":
    main()
