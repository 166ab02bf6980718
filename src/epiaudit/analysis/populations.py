"""Which states are susceptible, and which belong to one population, read from the equations."""

from collections.abc import Iterable

import sympy as sp

from epiaudit.analysis.flows import flows
from epiaudit.analysis.terms import counters, terms
from epiaudit.model.core import Model

Link = tuple[sp.Symbol, sp.Symbol]


def susceptible_states(model: Model) -> list[sp.Symbol]:
    """The uninfected states whose meeting with the infected is a gain for another state."""
    gains = (t for t in terms(model.equations) if t.is_gain and t.varying.has(*model.infected))
    used = {x for t in gains for x in sp.fraction(t.varying)[0].free_symbols if x != t.state}
    return [x for x in model.states if x in used and x not in model.infected]


def reached(start: Iterable[sp.Symbol], links: Iterable[Link]) -> set[sp.Symbol]:
    """The starting states and all to which links lead from them."""
    found, links = set(start), list(links)
    while new := {b for a, b in links if a in found} - found:
        found |= new
    return found


def transfers(model: Model) -> list[Link]:
    """The pairs of states between which people move. A mere count of a flow takes nobody."""
    idle = counters(model.equations)
    order = sorted(model.states, key=lambda x: (x in idle, x not in model.infected, x.name))
    ordered = Model({x: model.equations[x] for x in order}, values=model.values)
    return [(f.source, f.target) for f in flows(ordered) if f.source and f.target]


def all_susceptible(model: Model) -> dict[sp.Symbol, sp.Expr]:
    """The uninfected states when each population starts with all its members susceptible.

    A population with no initial values has the size that divides its incidence, or else keeps
    the symbols of its susceptible states.
    """
    links = transfers(model)
    both_ways = links + [(b, a) for a, b in links]
    susceptible, recovered = susceptible_states(model), reached(model.infected, links)
    start = {x: sp.S.Zero for x in model.states if x not in model.infected}
    for x in start:
        members = reached([x], both_ways)
        entries = [y for y in susceptible if y in members]
        entries = [y for y in entries if y not in recovered] or entries
        sources = [y for y in entries if not any(a in entries and b == y for a, b in links)]
        if x in (entries := sources or entries):
            start[x] = _share(model, x, entries, members)
        elif not entries and x not in recovered and x not in counters(model.equations):
            start[x] = model.initial.get(x, x)
    return start


def _share(
    model: Model, state: sp.Symbol, entries: list[sp.Symbol], members: set[sp.Symbol]
) -> sp.Expr:
    """Several susceptible states share their population in their initial proportions."""
    if not members <= set(model.initial):
        alone = entries == [state] == susceptible_states(model)
        return (alone and size_parameter(model)) or state
    total = named_total(model, sp.Add(*(model.initial[x] for x in members)))
    present = sp.Add(*(model.initial[x] for x in entries))
    return total / len(entries) if present == 0 else total * model.initial[state] / present


def named_total(model: Model, total: sp.Expr) -> sp.Expr:
    """The parameter that has this value and divides a contact term, if just one does."""
    names = [p for p in _divisors(model) if model.values.get(p) == total]
    return names[0] if len(names) == 1 else total


def size_parameter(model: Model) -> sp.Symbol | None:
    """The parameter that divides the contact terms, as N does in beta*S*I/N, if just one does."""
    names = _divisors(model)
    return names.pop() if len(names) == 1 else None


def _divisors(model: Model) -> set[sp.Symbol]:
    contacts = (t for t in terms(model.equations) if len(t.varying.free_symbols) > 1)
    return {p for term in contacts if (p := sp.fraction(term.constant)[1]).is_Symbol}
