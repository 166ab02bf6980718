# %% [markdown]
# # Diabetes with a genetic factor
#
# *Chapter IV of a thesis from UIN Sultan Syarif Kasim Riau, with data for 2023. We have this
# chapter only, and have not found its author, title or year.*
#
# The thesis follows diabetes through six groups of people, finds a disease-free and an endemic
# point, and concludes that the disease persists.
#
# - **Diabetes does persist in the model**, and the endemic point is stable in the model as
#   simulated. The endemic formulas are right, and so are 35 of the 36 entries of the Jacobian.
# - **The disease-free point is [not an equilibrium](#diabetes-disease-free)**, so Theorem 4.1 has
#   nothing to apply to. People with the genetic factor keep falling ill.
# - **The simulation uses [θ = 23](#diabetes-theta) for a share**, and then
#   [drops a minus sign](#diabetes-sign). With the sign kept, groups of people go negative.
# - Five of the six [endemic numbers](#diabetes-endemic-numbers) are 1 to 3% off, probably through
#   two slips in arithmetic.
# - The chapter gives no $R_0$. We [derive one](#diabetes-r0), and prove what it decides.
#
# > **Ringkasan** (model-made; dibuat oleh model bahasa). Penyakit memang menetap dalam model yang
# > disimulasikan, dan rumus titik endemik benar. Namun "titik bebas penyakit" bukan titik
# > ekuilibrium, karena kelas $S_P$ terus mengisi $I$ dan $I_T$. Nilai θ = 23 bukan suatu proporsi,
# > dan tanda negatif pada λ(1 − θ) hilang dalam simulasi. Angka titik endemik meleset 1 sampai 3%,
# > kemungkinan karena kekeliruan hitung. Kami menurunkan $R_0$ dan membuktikan kestabilan
# > globalnya.

# %% tags=["nbval-ignore-output"]
import sympy as sp

import epiaudit as ea
from epiaudit import check, show

audit = ea.Audit("diabetes")
audit.tally()

# %% [markdown]
# Click a green line to see what was compared. The [method page](../book/method.md) explains the
# verdicts, and the [primer](primer.ipynb) the mathematics.
#
# ## The model
#
# People are susceptible ($S$), exposed ($E$), ill without treatment ($I$), ill with treatment
# ($I_T$), under control ($R$), or susceptible through a genetic factor ($S_P$). The pairs
# $\alpha\gamma$ and $\epsilon\phi$ only ever appear together, so each is one symbol here.

# %%
S, E, I, I_T, R, S_P = sp.symbols("S E I I_T R S_P")
mu, lam, theta, beta, omega = sp.symbols("mu lambda theta beta omega")
ag, ep, delta_1, delta_2 = sp.symbols("alphagamma epsilonphi delta_1 delta_2")

# %% [markdown]
# Table 4.1 gives the starting numbers, from a health centre in Bukittinggi, and Table 4.2 the
# parameters. Time is in years.

# %%
table_4_1 = {S: 6602, E: 53, I: 23, I_T: 32, R: 50, S_P: 55}
table_4_2 = [
    (mu, 0.01331, "natural death, a year"),
    (lam, 158, "recruitment, people a year"),
    (theta, 23, "recruitment due to the genetic factor"),
    (beta, 0.00025, "passage from $S$ to $E$, a year for each exposed person"),
    (ag, 0.125, "share of $E$ that goes untreated"),
    (ep, 0.05556, "share of $S_P$ that goes untreated"),
    (delta_1, 0.0167, "death from untreated diabetes, a year"),
    (delta_2, 0.0161, "death from treated diabetes, a year"),
    (omega, 0.5, "passage from $I$ to $R$, a year"),
]
ea.table(["Table 4.2", "Value", "Meaning"], table_4_2)

# %% [markdown]
# These are equations (4.1) to (4.6). Only $E$ passes anything on to others, so it is the one
# state that we mark as infected.

# %%
model = ea.Model(
    {S: lam*theta - mu*S - beta*S*E,
     E: beta*S*E - mu*E - E,
     I: ag*E + ep*S_P - omega*I - (mu + delta_1)*I,
     I_T: (1 - ag)*E + S_P*(1 - ep) - (mu + delta_2)*I_T,
     R: omega*I - mu*R,
     S_P: lam*(1 - theta) - S_P*(1 + mu)},
    name="Diabetes, as printed", time_unit="years", infected=[E],
    values={symbol: value for symbol, value, _ in table_4_2}, initial=table_4_1)
f = model.equations
ea.equations(model, ["4.1", "4.2", "4.3", "4.4", "4.5", "4.6"])

# %% [markdown]
# We have the thesis's words but not its pictures. So we draw Figure 4.1 from the equations, and
# check that it has the transfers that §4.1.1 describes. The text gives each one's coefficient; we
# read it as applying to the group that is left, and take the "susceptible" people who pass into $I$
# and $I_T$ to be those in $E$, as its paragraph on $E$ says.

# %%
drawn = {f"{flow.source} to {flow.target}": flow.rate for flow in ea.flows(model)}
described = {"S to E": beta*S*E, "E to I": ag*E, "E to I_T": (1 - ag)*E,
             "S_P to I": ep*S_P, "S_P to I_T": (1 - ep)*S_P, "I to R": omega*I}
audit.record("transfers", "§4.1.1", "The transfers between the groups",
             check.named(described, drawn))
audit.figure("4.1", "The six groups", ea.flow_diagram(model), findings=["transfers"],
             assumed={"layout": "drawn from the equations"})

# %% [markdown]
# Some things in the diagram are choices that no computation can settle, but that you should not
# copy without thought. Diabetes is "caught" from the exposed. Everyone leaves $E$ and $S_P$ at the
# fixed rate of once a year, so $\alpha\gamma$ and $\epsilon\phi$ act as shares, although §4.4
# computes them as rates. And $\theta$ is defined as genetic recruitment, yet $\lambda\theta$ feeds
# the group *without* the genetic factor. The text also has people leave $I_T$ through treatment,
# where (4.4) has deaths only.
#
# ## Equilibria
#
# At an [equilibrium](primer.ipynb#equilibria) all six derivatives are zero at once. There are two.
# Here is the one with nobody exposed; the endemic one comes below.

# %%
no_exposed, endemic = ea.equilibrium_formulas(model)
show(no_exposed.point, "It is non-negative when", no_exposed.condition)

# %% [markdown]
# ### The disease-free point
#
# Look at $I$ and $I_T$ above: even with nobody exposed, they are not zero. The thesis instead sets
# $E = I = I_T = 0$ and solves (4.1), (4.5) and (4.6) for the rest. That much is done correctly.

# %%
nobody_ill = {E: 0, I: 0, I_T: 0}
free = {S: lam*theta/mu, E: 0, I: 0, I_T: 0, R: 0, S_P: lam*(1 - theta)/(1 + mu)}
solved = sp.solve([f[x].subs(nobody_ill) for x in (S, R, S_P)], [S, R, S_P])
audit.record("disease-free-steps", "eqs (4.7) to (4.9)", r"$\hat S$, $\hat R$ and $\hat S_P$",
             check.named({x: free[x] for x in solved}, solved))

# %% [markdown]
# But equations (4.3) and (4.4) are never tested. We put the point into all six.

# %%
audit.record("disease-free", "§4.2.1", "The disease-free point is an equilibrium",
             check.equilibrium(model, free), cause="derivation", impact="conclusion")

# %% [markdown]
# People in $S_P$ fall ill without meeting anyone, so $I$ and $I_T$ cannot stay empty while $S_P$
# is not. The model has a disease-free state only if $\theta = 1$, when nobody has the genetic
# factor. (The two rates are negative at Table 4.2's values because $\theta > 1$ there. We come to
# that [below](#diabetes-theta).)
#
# ### The endemic point
#
# The thesis gives each coordinate in terms of earlier ones. We check each against the equation that
# it comes from, and then the whole point.

# %%
steps = {S: lam*theta/(mu + beta*E),
         I: (ag*E + ep*S_P)/(omega + mu + delta_1),
         I_T: ((1 - ag)*E + S_P*(1 - ep))/(mu + delta_2),
         R: omega*I/mu,
         S_P: lam*(1 - theta)/(1 + mu)}
audit.record("endemic-steps", "eqs (4.10), (4.12) to (4.15)", "Each coordinate from its equation",
             check.named(steps, {x: sp.solve(f[x], x)[0] for x in steps}))

# %%
quadratic = E*(beta*lam*theta - mu**2 - mu) - E**2*(mu*beta + beta)
E_printed = (beta*lam*theta - mu*(mu + 1))/(beta*(mu + 1))
audit.record("endemic-quadratic", "before eq. (4.11)", "The quadratic for $E^*$",
             check.formula(quadratic, sp.factor(f[E].subs(S, steps[S])*(mu + beta*E))))
audit.record("endemic-e", "eq. (4.11)", "$E^*$", check.formula(E_printed, endemic.point[E]))

# %%
point = {x: steps.get(x, x).subs(I, steps[I]).subs({E: E_printed, S_P: steps[S_P]})
         for x in model.states}
audit.record("endemic", "§4.2.2", "The endemic point is an equilibrium",
             check.equilibrium(model, point))

# %% [markdown]
# It has a meaning only where no coordinate is negative. As long as $\theta$, $\alpha\gamma$ and
# $\epsilon\phi$ are true shares, that comes down to $E^* > 0$.

# %%
true_shares = (theta < 1) & (ag < 1) & (ep < 1)
audit.ours("endemic-range", "Where the endemic point is non-negative", check.claim(
    true_shares & (E_printed > 0), endemic.condition,
    words=r"With shares below 1, it is enough that $\beta\lambda\theta > \mu(1+\mu)$."))

# %% [markdown]
# ## The Jacobian
#
# The [Jacobian](primer.ipynb#the-jacobian) holds the derivative of each equation by each state.

# %%
J = model.jacobian
show(J=J)

# %% [markdown]
# Before differentiating, the thesis writes the six right-hand sides out again as $f_1$ to $f_6$.

# %%
copied = {S: lam*theta - mu*S - beta*S*E,
          E: beta*S*E - mu*E - E,
          I: ag*E + ep*S_P - omega*I - (mu + delta_1)*I,
          I_T: (1 - ag)*E + S_P*(1 - ep) - (mu + delta_2)*I_T,
          R: omega*I - mu*R,
          S_P: lam*(1 - theta) - sp.Symbol("epsilon") - mu*S_P}
names = sp.symbols("f_1:7")
audit.record("f6", "§4.3", "$f_1$ to $f_6$ repeat (4.1) to (4.6)",
             check.named(dict(zip(names, copied.values(), strict=True)),
                         dict(zip(names, f.values(), strict=True))), cause="typo", impact="numbers")

# %% [markdown]
# In $f_6$ the outflow $S_P$ has become a lone $\epsilon$. The thesis differentiates what it copied,
# so the slip reaches the matrix (4.16).

# %%
printed_J = sp.Matrix([
    [-mu - beta*E, -beta*S, 0, 0, 0, 0],
    [beta*E, beta*S - 1 - mu, 0, 0, 0, 0],
    [0, ag, -mu - delta_1 - omega, 0, 0, ep],
    [0, 1 - ag, 0, -mu - delta_2, 0, 1 - ep],
    [0, 0, omega, 0, -mu, 0],
    [0, 0, 0, 0, 0, -mu]])
audit.record("jacobian", "eq. (4.16)", "The Jacobian", check.matrix(printed_J, J),
             cause="typo", impact="numbers")

# %% [markdown]
# One eigenvalue moves from $-(1+\mu)$ to $-\mu$. Both are negative, so no verdict on stability
# changes. From here on we hold each step against the thesis's *own* matrix, so that this one slip
# is not counted again at every line, and only its final results against ours.
#
# The partial derivatives are also listed one by one. Five of the six lists match the rows of (4.16)
# and the thesis's own $f_i$. That for $f_4$ has seven items: the value $-\mu - \delta_2$ is
# repeated for $R$, and the label $S_P$ is repeated after it. Without the two repeats it is right,
# as is row 4 of (4.16). They may be the author's or our copy's, so we do not count them against the
# thesis.

# %%
own = sp.Matrix(list(copied.values())).jacobian(model.states)
rows = [0, 1, 2, 4, 5]
audit.record("partials", "§4.3, items 1 to 3, 5 and 6", "The listed partial derivatives",
             check.matrix(printed_J[rows, :], own[rows, :]))
listed = [[0, 1 - ag, 0, -mu - delta_2, -mu - delta_2, 0, 1 - ep]]
audit.record("partials-f4", "§4.3, item 4", "$f_4$ by $S, E, I, I_T, R, S_P$ and $S_P$ again",
             check.matrix(listed, own[3, [0, 1, 2, 3, 4, 5, 5]]), cause="copy", impact="none")

# %% [markdown]
# ## Stability
#
# ### Theorem 4.1
#
# The proof starts from $J_1$, the Jacobian at the disease-free point. Its first two displays are
# scrambled in our copy, but §4.4 prints $J_1$ again, intact.

# %%
audit.unreadable("j1-first", "§4.3.1", "The first two displays of $J_1$",
                 "Entries have slid between rows, in a different way each time. The lettered "
                 "matrix that follows has them in place, so we take this for damage to our copy.")
S_hat = lam*theta/mu
J1 = sp.Matrix([
    [-mu, -beta*S_hat, 0, 0, 0, 0], [0, beta*S_hat - 1 - mu, 0, 0, 0, 0],
    [0, ag, -mu - delta_1 - omega, 0, 0, ep], [0, 1 - ag, 0, -mu - delta_2, 0, 1 - ep],
    [0, 0, omega, 0, -mu, 0], [0, 0, 0, 0, 0, -mu]])
audit.record("j1", "§4.4", "$J_1$ follows from (4.16)", check.matrix(J1, printed_J.subs(free)))

# %% [markdown]
# The proof abbreviates the entries with letters. Two of them, $K$ and $L$, are never defined, but
# the next display shows that both mean $A = -\mu$. We check that display.

# %%
A, B = -mu, -beta*S_hat
lettered = sp.Matrix([
    [A, B, 0, 0, 0, 0], [0, -B - 1 + A, 0, 0, 0, 0], [0, ag, A - delta_1 - omega, 0, 0, ep],
    [0, 1 - ag, 0, A - delta_2, 0, 1 - ep], [0, 0, omega, 0, A, 0], [0, 0, 0, 0, 0, A]])
audit.record("j1-letters", "§4.3.1", "$J_1$ in letters", check.matrix(lettered, J1))
printed = [-mu, beta*S_hat - 1 - mu, -mu - delta_1 - omega, -mu - delta_2, -mu, -mu]
audit.record("j1-eigenvalues", "§4.3.1", "The eigenvalues follow from $J_1$",
             check.roots(printed, J1.eigenvals(multiple=True)))

# %% [markdown]
# Theorem 4.1 says: if $\beta\lambda\theta/\mu - \mu < 1$, the disease-free point is asymptotically
# stable. The argument about the matrix is sound.

# %%
small = beta*S_hat - mu < 1
audit.record("theorem-4-1-matrix", "§4.3.1", "The condition makes every eigenvalue negative",
             check.stable_if(small, J.subs(free)))

# %% [markdown]
# But a stable point must first stay put, which needs $I' = 0$ there. We ask whether it does, trying
# Table 4.2 with $\theta = 0.23$ first, and confirm the answer by starting a simulation exactly
# there.


# %%
def drift(values):
    run = ea.simulate(model.with_values(values).replace(initial=free), until=20)
    return check.above("number in $I$, 20 years after starting at the point", run.at(I, 20), 1)


stays = check.claim(small & (theta < 1), sp.Eq(f[I].subs(free), 0), confirm=drift,
                    first=[model.with_values({theta: 0.23}).values],
                    words=r"If $\beta\lambda\theta/\mu - \mu < 1$, the disease-free point is "
                          "asymptotically stable.")
audit.record("theorem-4-1", "Theorem 4.1", "The disease-free point is stable under the condition",
             stays, cause="derivation", impact="conclusion")

# %% [markdown]
# The inequality is still useful. It is the right condition for the equilibrium with $E = 0$ that
# we found above, at which diabetes is present.
#
# ### Theorem 4.2
#
# At the endemic point the thesis again uses letters ($M$ is undefined, and means $L = -\mu$). In
# these formulas $S$ and $E$ stand for $S^*$ and $E^*$.

# %%
B, C, L = -beta*S, beta*E, -mu
lettered = sp.Matrix([
    [L - C, B, 0, 0, 0, 0], [C, -B - 1 + L, 0, 0, 0, 0], [0, ag, L - delta_1 - omega, 0, 0, ep],
    [0, 1 - ag, 0, L - delta_2, 0, 1 - ep], [0, 0, omega, 0, L, 0], [0, 0, 0, 0, 0, L]])
audit.record("j2-letters", "§4.3.2", "$J_2$, and its form in letters",
             check.matrix(lettered, printed_J))
audit.record("j2-eigenvalues", "§4.3.2", r"$\lambda_1$ to $\lambda_4$ follow from $J_2$",
             check.roots([L, L, L - delta_2, L - delta_1 - omega],
                         printed_J[2:, 2:].eigenvals(multiple=True)))

# %% [markdown]
# The other two eigenvalues belong to the block for $S$ and $E$. They are the roots of
# $x^2 + a_1 x + a_2$, and in letters the thesis has them right.

# %%
_, a_1, a_2 = ea.characteristic_coefficients(J[:2, :2])
root = sp.sqrt((B + C - 2*L + 1)**2 - 4*(L**2 - B*L - C*L - L + C))
audit.record("pair-letters", "§4.3.2", r"$\lambda_5$ and $\lambda_6$ in letters",
             check.roots([(-(B + C - 2*L + 1) + sign*root)/2 for sign in (-1, 1)],
                         J[:2, :2].eigenvals(multiple=True)))
audit.record("pair-sum", "§4.3.2", "$a_1$ with the letters put back",
             check.formula(-beta*S + beta*E + 2*mu + 1, a_1))

# %% [markdown]
# Putting the letters back into $a_2$ goes wrong. Our copy has $(2\mu)^2$ for the first term, while
# the theorem's $8\mu^2$ suggests $2\mu^2$. We try both, so that the verdict does not rest on our
# copy.

# %%
rest = 2*beta*S*mu - 2*beta*E*mu - 2*mu + beta*E
audit.record("pair-product", "§4.3.2", "$a_2$ with the letters put back", check.readings(
    {"as in our copy": check.formula((2*mu)**2 + rest, sp.expand(a_2)),
     "as the theorem suggests": check.formula(2*mu**2 + rest, sp.expand(a_2))}),
    cause="derivation", impact="numbers")

# %% [markdown]
# Theorem 4.2's inequality is that mistaken $a_2 > 0$, times four. The proof then ends on a slightly
# different inequality, with $4\beta E^*\mu$ for $4\beta E^*$.

# %%
left, right = 8*mu + 8*beta*E*mu, 8*mu**2 + 8*beta*S*mu + 4*beta*E
right_in_proof = 8*mu**2 + 8*beta*S*mu + 4*beta*E*mu
assert sp.expand(right - left - 4*(2*mu**2 + rest)) == 0
audit.record("theorem-4-2-wording", "§4.3.2", "The proof ends on the theorem's inequality",
             check.formula(right_in_proof, right), cause="typo", impact="none")

# %% [markdown]
# Is the theorem false, then? No. Section 4.2.2 defines the endemic point by $E^* > 0$, and every
# such point is stable, whether the inequality holds or not.

# %%
star = endemic.point
theorem = (r"If $8\mu + 8\beta E^*\mu < 8\mu^2 + 8\beta S^*\mu + 4\beta E^*$, "
           "the endemic point, at which $E^* > 0$, is stable.")
inequality, J_star = (left < right).subs(star), J.subs(star).applyfunc(sp.factor)
audit.record("theorem-4-2", "Theorem 4.2", "An endemic point that meets the inequality is stable",
             check.stable_if(inequality & (star[E] > 0), J_star,
                             words=theorem))
audit.ours("endemic-local", "$E^* > 0$ is enough, without the inequality",
           check.stable_if(star[E] > 0, J_star))

# %% [markdown]
# The proof has gaps, though. It never shows that $a_1 > 0$, and it compares what is under the root
# with $a_1$ where $a_1^2$ is needed. So do not borrow the inequality as a test. Without $E^* > 0$,
# which the thesis rightly assumes, both its versions pass a point that is unstable:

# %%
both_versions = inequality & (left < right_in_proof).subs(star)
alone = check.stable_if(both_versions, J_star[:2, :2],
                        first=[model.with_values({theta: 0.33}).values])
assert alone.verdict == "differs"
show(alone.derived, alone.evidence)

# %% [markdown]
# The version that ends the proof even fails at the thesis's own values, where the point is stable.

# %%
sides = [float(model.at(side, star)) for side in (left, right, right_in_proof)]
assert sides[2] < sides[0] < sides[1]
ea.table(["Left side", "Right, in the theorem", "Right, in the proof"], [sides], digits=4)

# %% [markdown]
# ## The numbers
#
# ### Tables 4.1 and 4.2
#
# The arithmetic behind the tables is right. The thesis pads $\delta_1$ and $\delta_2$ with a zero
# (0.01670 for 1/60), and we read them to the digits that were computed. Two rows of Table 4.2 have
# lost the 1 of $1 - \alpha\gamma$ and $1 - \epsilon\phi$ in our copy.

# %%
audit.record("table-4-1", "Table 4.1", "The six groups add up to the population",
             check.number("6815", sum(table_4_1.values())))
audit.record("table-4-2", "Table 4.2", "Each parameter from its source", check.named(
    {mu: "0.01331", lam: "158", theta: "23", ag: "0.12500", 1 - ag: "0.87500", ep: "0.05556",
     1 - ep: "0.94444", delta_1: "0.0167", delta_2: "0.0161", omega: "0.50000"},
    {mu: 1/75.13, lam: 1074/6815*1000, theta: 158/6815*1000, ag: 1/8, 1 - ag: 7/8, ep: 1/18,
     1 - ep: 17/18, delta_1: 1/60, delta_2: 1/62, omega: 1/2}))
audit.record("per-thousand", "§4.4", r"$\lambda$ and $\theta$ before rounding", check.named(
    {lam: "157.59354", theta: "23.18415"}, {lam: 1074/6815*1000, theta: 158/6815*1000}))
ea.table(["Table 4.1", *table_4_1], [["people", *table_4_1.values()]])

# %% [markdown]
# The trouble is in the factor 1000. Both $\lambda$ and $\theta$ are figures *per thousand people*:
# $\lambda$ from the 1074 births, and $\theta$ from $\lambda$ in turn, with no data on genetics. The
# equations use $\lambda$ as people a year, and split it into the shares $\theta$ and $1-\theta$.

# %%
audit.record("theta", "Table 4.2", r"$\theta$ can split the recruits between $S$ and $S_P$",
             check.feature(r"$\theta = 23$ in the inflows $\lambda\theta$ and $\lambda(1-\theta)$.",
                           check.between("share that enters $S$", model.at(theta), 0, 1),
                           check.above("inflow to $S_P$", model.at(lam*(1 - theta)), 0)),
             cause="modelling", impact="conclusion")

# %% [markdown]
# ### The dropped sign
#
# The thesis now writes the equations with the numbers in. Four are exact. That for $I_T$ lacks an
# $S_P$ in our copy, though the later numbers show that it was used. The last has changed sign.

# %%
in_numbers = model.at(f)
audit.record("numeric-equations", "§4.4", "The equations for $S$, $E$, $I$ and $R$ in numbers",
             check.named({S: 3634 - 0.01331*S - 0.00025*S*E, E: 0.00025*S*E - 1.01331*E,
                          I: 0.125*E + 0.05556*S_P - 0.53001*I, R: 0.5*I - 0.01331*R}, in_numbers))
audit.record("numeric-treated", "§4.4", "The equation for $I_T$ in numbers",
             check.formula(0.875*E + 0.94444 - 0.02941*I_T, in_numbers[I_T]),
             cause="copy", impact="none")
audit.record("sign", "§4.4", "The equation for $S_P$ in numbers",
             check.formula(3476 - 1.01331*S_P, in_numbers[S_P]),
             cause="arithmetic", impact="conclusion")

# %% [markdown]
# Our copy has not simply lost a minus: every later number uses the positive value. So there are two
# models, the one printed and the one simulated, whose inflow is $\lambda|1-\theta|$. We run both.

# %%
simulated = model.replace(equations={S_P: lam*sp.Abs(1 - theta) - S_P*(1 + mu)},
                          name="Diabetes, as simulated")
both = {"sign dropped": ea.simulate(simulated, 10), "sign kept": ea.simulate(model, 10)}
ea.plot(both, I_T, S_P, title="The two readings of (4.6)")

# %% [markdown]
# With the sign kept, $S_P$ is negative within a week, and stays so. $I_T$ first goes negative
# within ten weeks, and no equilibrium makes sense. With it dropped, 7110 people arrive each year in
# place of 158, and the 6815 grow forty-fold.

# %%
kept, (free_run, endemic_run) = ea.simulate(model, 1), ea.equilibria(simulated)
assert not ea.equilibria(model)
ea.table(["", "Value"], [
    ["Sign kept: days until $S_P = 0$", 365*kept.reaches(S_P, 0)],
    ["Sign kept: days until $I_T = 0$", 365*kept.reaches(I_T, 0)],
    ["Sign dropped: recruits a year", model.at(lam*theta + lam*abs(1 - theta))],
    ["Sign dropped: final population", sum(endemic_run.point.values())]], digits=3)

# %% [markdown]
# From here on we use the model that was simulated, since that is what the numbers describe.
#
# ### The two points

# %%
audit.record("disease-free-numbers", "§4.4", r"$\hat S$ and $\hat S_P$ in numbers",
             check.named({S: "273028", S_P: "3430"}, free_run.point))
digits = {S: "3994", E: "3442", I: "1171", I_T: "212553", R: "43989", S_P: "3430"}
audit.record("endemic-numbers", "§4.4", "The endemic point in numbers",
             check.equilibrium(simulated, digits), cause="arithmetic", impact="numbers")

# %% [markdown]
# The formulas were right, so what happened? Here is our reconstruction. The denominator of $E^*$ is
# $\beta(1+\mu) = 0.00025333$. Round it up to 0.00026 and you get the printed $E^*$; three more
# coordinates then follow from that. The printed $S^*$ needs a second slip. Leaving $-\mu/\beta$ out
# of $E^*$ gives it, although other slips could too. Keep all the digits until the last line.

# %%
audit.ours("endemic-digits", "Arithmetic that gives the printed digits", check.named(
    {x: digits[x] for x in (S, E, I, I_T, R)},
    {S: model.at(steps[S], {E: lam*theta/(1 + mu)}),
     E: model.at(beta*lam*theta - mu*(mu + 1))/0.00026,
     **{x: model.at(steps[x], {E: 3442, I: 1171, S_P: 3430}) for x in (I, I_T, R)}}))
assert round(float(model.at(beta*(1 + mu))), 8) == 0.00025333

# %% [markdown]
# ### The two matrices
#
# We put the thesis's own points into its own Jacobian. Both matrices are printed with $-\lambda$
# on the diagonal (there $\lambda$ means an eigenvalue), which we leave off.

# %%
lower = [[0, "0.125", "-0.53001", 0, 0, "0.05556"], [0, "0.875", 0, "-0.2941", 0, "0.94444"],
         [0, 0, "0.5", 0, "-0.01331", 0], [0, 0, 0, 0, 0, "-0.01331"]]
audit.record("j1-numbers", "§4.4", "$J_1$ in numbers", check.matrix(
    [["-0.01331", "-68.257", 0, 0, 0, 0], [0, "67.24369", 0, 0, 0, 0], *lower],
    model.at(printed_J, {S: 273028, E: 0})), cause="typo", impact="none")

# %%
J2 = model.at(printed_J, {S: 3994, E: 3442})
audit.record("j2-numbers", "§4.4", "$J_2$ in numbers", check.matrix(
    [["-0.87381", "-0.9985", 0, 0, 0, 0], ["0.8605", "-0.01481", 0, 0, 0, 0], *lower], J2),
    cause="typo", impact="none")
audit.record("endemic-repeated", "§4.4, last matrix", "$S^*$ as repeated, against its first value",
             check.number("3944", 3994), cause="copy", impact="none")

# %% [markdown]
# Neither 3944 nor $-0.2941$ was used in computing. $J_2$ has 3994 in it, and the single digit may
# be our copy's. The eigenvalue $-0.0294$ shows that the zero of $-0.02941$ was there; that one slip
# appears in both matrices. The eigenvalues follow from the thesis's matrices. Against the true ones
# they carry the earlier slips, in $f_6$ and in the endemic point.

# %%
at_free = ["-0.0133", "-0.0133", "-0.5300", "-0.0294", "67.2437", "-0.0133"]
at_endemic = ["-0.0294", "-0.0133", "-0.5300", "-0.4443+0.8214i", "-0.4443-0.8214i", "-0.0133"]
audit.record("eigenvalues-own", "§4.4", "The eigenvalues follow from the thesis's $J_2$",
             check.roots(at_endemic, ea.eigenvalues(J2)))
audit.record("eigenvalues-free", "§4.4", "The eigenvalues at the first point",
             check.roots(at_free, free_run.eigenvalues), cause="typo", impact="numbers")
audit.record("eigenvalues-endemic", "§4.4", "The eigenvalues at the endemic point",
             check.roots(at_endemic, endemic_run.eigenvalues), cause="arithmetic", impact="numbers")

# %% [markdown]
# Neither changes a sign, so both of the thesis's verdicts stand. It gives the first for its
# disease-free point; we apply it to the true equilibrium with $E = 0$, which has the same Jacobian.

# %%
largest = "largest real part of an eigenvalue"
audit.record("unstable", "§4.4", "The state without exposed people is unstable", check.feature(
    "One eigenvalue is positive.", check.above(largest, free_run.eigenvalues[0].real, 0)))
audit.record("stable", "§4.4", "The endemic point is stable", check.feature(
    "Every eigenvalue is negative.", check.below(largest, endemic_run.eigenvalues[0].real, 0)))

# %% [markdown]
# ## The figures
#
# Our copy has the captions and descriptions of Figures 4.2 to 4.7, but no pictures, and so no time
# axis. We draw 50 years and test the descriptions over 1000.

# %%
run, long_run, limit = ea.simulate(simulated, 50), ea.simulate(simulated, 1000), endemic_run.point
assumed = {"time window": "50 years", "sign in (4.6)": "positive, as in §4.4"}


def steady(state):
    return check.close(f"${state}$ after 1000 years", long_run.at(state, 1000), limit[state])


# %% [markdown]
# The susceptible group does fall sharply and settle lower, after a rise in the first two years that
# the text does not mention.

# %%
audit.record("susceptible-curve", "Figure 4.2", "$S$ falls and settles", check.feature(
    "High at first, it falls sharply and is stable at a lower level.",
    check.below("lowest $S$ over its start", run[S].min()/table_4_1[S], 0.5),
    check.below("final $S$ over its start", limit[S]/table_4_1[S], 1), steady(S)))
audit.figure("4.2", "Susceptible people", ea.plot(run, S),
             findings=["susceptible-curve"], assumed=assumed)

# %%
audit.record("exposed-curve", "Figure 4.3", "$E$ peaks early and settles", check.feature(
    "Many are exposed at first; then the number falls and is stable.",
    check.below("year of the peak", run.peak(E).time, 10),
    check.above("peak over final level", run.peak(E).value/limit[E], 1.5), steady(E)))
audit.figure("4.3", "Exposed people", ea.plot(run, E), findings=["exposed-curve"], assumed=assumed)

# %% [markdown]
# The untreated group rises and settles, as described. On the way it overshoots once.

# %%
audit.record("untreated-curve", "Figure 4.4", "$I$ rises and settles", check.feature(
    "It rises at first, and reaches a stable state.",
    check.above("final $I$ over its start", limit[I]/table_4_1[I], 2), steady(I)))
audit.figure("4.4", "Ill, without treatment", ea.plot(run, I),
             findings=["untreated-curve"], assumed=assumed)

# %% [markdown]
# The text makes two statements about Figure 4.5. The first is right. The second cannot be: nobody
# leaves $I_T$ alive, and it becomes the largest group of all.

# %%
audit.record("treated-curve", "Figure 4.5", "$I_T$ keeps rising",
             check.feature("It keeps increasing.", check.rises(long_run, I_T)))
audit.record("treated-free", "Figure 4.5", "$I_T$ approaches freedom from disease", check.feature(
    "This shows that the population $I_T$ will approach being disease-free.",
    check.below("final $I_T$", limit[I_T], table_4_1[I_T])), cause="derivation", impact="none")
audit.figure("4.5", "Ill, with treatment", ea.plot(run, I_T),
             findings=["treated-curve", "treated-free"], assumed=assumed)

# %%
audit.record("controlled-curve", "Figure 4.6", "$R$ keeps rising",
             check.feature("It rises gradually and continually.", check.rises(long_run, R)))
audit.figure("4.6", "Under control", ea.plot(run, R),
             findings=["controlled-curve"], assumed=assumed)

# %% [markdown]
# The last description is further evidence that the plus sign was simulated.

# %%
audit.record("genetic-curve", "Figure 4.7", "$S_P$ stays high", check.feature(
    "It stays high and stable.",
    check.above("final $S_P$ over its start", limit[S_P]/table_4_1[S_P], 1),
    check.below("years until within 1% of its limit", run.settles(S_P, limit[S_P]), 10)))
audit.figure("4.7", "Susceptible through the genetic factor", ea.plot(run, S_P),
             findings=["genetic-curve"], assumed=assumed)

# %% [markdown]
# ## What the model really says
#
# This section is ours. The equations for $S$ and $E$ involve no other group, so the
# [reproduction number](primer.ipynb#the-reproduction-number) comes from those two alone. Theorem
# 4.1's inequality is just $R_0 < 1$.

# %%
r0 = ea.next_generation(simulated).r0
audit.ours("r0", "Theorem 4.1's inequality says that $R_0 < 1$",
           check.formula((1 + mu)*(r0 - 1), beta*S_hat - mu - 1))
show(R_0=r0)

# %% [markdown]
# Two [Lyapunov functions](primer.ipynb#a-lyapunov-function) show that it decides the fate of $E$
# from *every* start, and not only near an equilibrium. Here $g(x) = x - 1 - \ln x$.

# %%
g, (S_0, R_0, S_s, E_s) = check.volterra, sp.symbols("S_0 R_0 S_star E_star")
shorthand = {S_0: S_hat, R_0: r0, S_s: star[S], E_s: star[E]}
audit.ours("global-free", r"If $R_0 \le 1$, the exposed group empties", check.lyapunov(
    model, S_0*g(S/S_0) + E, -mu*(S - S_0)**2/S + (1 + mu)*(R_0 - 1)*E,
    at={S: S_0, E: 0}, using=shorthand, given=R_0 <= 1))
audit.ours("global-endemic", "If $R_0 > 1$ and $E(0) > 0$, the endemic point is approached",
           check.lyapunov(model, S_s*g(S/S_s) + E_s*g(E/E_s), -(mu + beta*E_s)*(S - S_s)**2/S,
                          at={S: S_s, E: E_s}, using=shorthand))

# %% [markdown]
# In both cases $L' = 0$ needs $S$ to stay at its equilibrium value, and (4.1) then fixes $E$. By
# LaSalle's principle $(S, E)$ converges. The other four groups obey stable linear equations driven
# by $E$, so they converge too.
#
# But $R_0$ governs $E$ only. For any true share $\theta$, diabetes persists even when $R_0 < 1$:

# %%
audit.ours("persists", "Without any exposed people, some are still ill",
           check.claim(theta < 1, no_exposed.point[I] > 0))

# %% [markdown]
# **The smallest repair** is to give $\theta$ a value between 0 and 1, and to call the first point
# "exposure-free". Which value matters. If 23 per thousand had the genetic factor, the share that
# enters $S$ would be 0.977, and the exposed group persists. Read as 0.023, it empties. Read as 23%,
# it depends on whether $\lambda$ stays at 158 or becomes the 1074 births.

# %%
shares = [23, 0.977, sp.solve(r0 - 1, theta)[0].subs(model.values), 0.23, 0.023]
ea.table([theta, r"$R_0$ with $\lambda = 158$", r"$R_0$ with $\lambda = 1074$"],
         [[float(s), *(float(model.at(r0, {theta: s, lam: n})) for n in (158, 1074))]
          for s in shares], digits=4)

# %% [markdown]
# ## Your scenario
#
# The sliders and the cell below use the simulated model, which for $\theta \le 1$ is the printed
# one. Bring $\theta$ below 0.34 and watch $E$ vanish while $I_T$ does not.

# %%
ea.explorer(simulated, until=100, sliders={
    theta: (0.01, 30), beta: (1e-6, 1e-3), lam: (10, 1100), mu: (0.005, 0.05), omega: (0, 2)})

# %% [markdown]
# To keep a result, put your values in `changes`, such as `{"theta": 0.977}`, and run the notebook
# again. From a terminal: `epiaudit run diabetes --set theta=0.977 --output mine.ipynb`. The checks
# above always use the thesis's values.

# %% tags=["parameters"]
changes = {}

# %%
audit.scenario(simulated, changes, until=100, panels=[[S, E, I, S_P], [I_T, R]])

# %%
audit.offer(model)
audit.offer(simulated, "diabetes-simulated")

# %% [markdown]
# ## All findings
#
# Several of the differences share one cause: the miscopied $f_6$ accounts for three, and has a part
# in a fourth.

# %%
audit.summary()

# %% [markdown]
# ## Exercises
#
# **1.** Show that the thesis's disease-free point *is* an equilibrium when $\theta = 1$. What does
# that value mean?

# %% tags=["solution"]
# With theta = 1 nobody is born with the genetic factor, so nobody falls ill without exposure.
left_over = model.rhs.subs(free).subs(theta, 1).applyfunc(sp.simplify)
assert left_over.is_zero_matrix
show(left_over.T)

# %% [markdown]
# **2.** Take $\theta = 0.977$. By what factor must $\beta$ fall for the exposed group to empty, and
# how many people are then still ill in the long run?

# %% tags=["solution"]
# R0 is proportional to beta, so the factor is R0 itself. The genetic route is untouched.
repaired = model.with_values({theta: 0.977})
factor, still_ill = repaired.at(r0), repaired.at(no_exposed.point[I] + no_exposed.point[I_T])
assert repaired.with_values({beta: repaired.at(beta)/factor}).at(r0) == 1
ea.table(["Factor", "Still ill"], [[float(factor), float(still_ill)]], digits=3)

# %% [markdown]
# **3.** Theorem 4.2's inequality is not necessary either. Find values at which the endemic point
# exists, and so is stable, although the inequality fails.

# %% tags=["solution"]
# Since beta S* = 1 + mu, the inequality comes to beta E* (2 mu - 1) < 4 mu**2. It can fail only
# if mu > 1/2, a life of under two years. We ask for a counterexample to "it always holds".
assert sp.expand((right - left).subs(S, star[S])/4 - 4*mu**2 + beta*E*(2*mu - 1)) == 0
outcome = check.claim(star[E] > 0, inequality)
assert outcome.verdict == "differs"
show(outcome.derived)

# %% [markdown]
# ## References
#
# The thesis, as far as it is known, and the sources of our methods are in the
# [bibliography](../book/references.md): van den Driessche and Watmough (2002) for $R_0$, and Shuai
# and van den Driessche (2013) for the Lyapunov functions.
