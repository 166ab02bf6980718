# %% [markdown]
# # Hepatitis A, sanitation and vaccination
#
# *Vivi Aendari, undergraduate thesis, Universitas Hasanuddin, 2007. Its models come from Guimaraens
# and Codeço (2005).*
#
# The thesis studies two SIR models, the second with sanitation and vaccination. It concludes that
# hepatitis A disappears if contact is rare enough or vaccination high enough.
#
# - **That conclusion holds.** All four equilibria are right with $N$ constant, and so is the Maple
#   appendix.
# - **The stability test $P_2 \le P_1^2/4$ is [false at the disease-free
#   points](#hepatitis-a-criterion-free-1)**, as the thesis's own appendix shows. At the endemic
#   points, where they exist ($I^* > 0$, which the thesis does not state), it is true but not
#   needed.
# - The second model's equation for the recovered [loses people](#hepatitis-a-recovered). This
#   changes $R$, but neither $S$ nor $I$.
# - In our copy, one of the two sanitation bounds has [the wrong
#   sign](#hepatitis-a-sanitation-exponential).
# - The thesis gives no $R_0$ for its models. We [derive it](#hepatitis-a-r0), with the contact rate
#   and the vaccination level that end the disease.
#
# > **Ringkasan** (model-made; dibuat oleh model bahasa). Kesimpulan bahwa hepatitis A hilang jika
# > laju kontak cukup kecil atau vaksinasi cukup tinggi adalah benar, demikian pula keempat titik
# > kesetimbangan (dengan $N$ konstan) dan lampiran Maple. Namun syarat $P_2 \le P_1^2/4$ hanya
# > menjamin bahwa nilai eigennya real, tetapi tidak menjamin bahwa nilainya negatif, sehingga titik
# > bebas penyakit belum tentu stabil. Persamaan (3.6) menghilangkan sebagian individu, dan dalam
# > salinan kami tanda pada batas sanitasi (3.31) terbalik. Kami menurunkan $R_0$, laju kontak
# > kritis dan proporsi vaksinasi kritis, serta membuktikan kestabilan global.

# %% tags=["nbval-ignore-output"]
import numpy as np
import sympy as sp

import epiaudit as ea
from epiaudit import check, show

audit = ea.Audit("hepatitis-a")
audit.tally()

# %% [markdown]
# Click a green line to see what was compared. The [method page](../book/method.md) explains the
# verdicts, and the [primer](primer.ipynb) the mathematics.
#
# ## The two models
#
# People are susceptible ($S$), infected ($I$) or recovered and immune ($R$). Section 3.6 gives the
# same table of values for both models. Time is in years.

# %%
S, I, R = sp.symbols("S I R")
mu, m, N, c, gamma, beta, v = sp.symbols("mu m N c gamma beta v")
table = [(mu, 0.053, "births, a year for each person"),
         (m, 0.008, "death, a year"),
         (N, 100, "people at the start"),
         (c, 0.6, "contacts, a year for each pair of people"),
         (gamma, 0.01, "recovery, a year"),
         (beta, 0.8, "chance that a contact infects")]
ea.table(["§3.6", "Value", "Meaning"], table)

# %% [markdown]
# ### Model 1
#
# These are equations (3.1) to (3.3), with the start that most of the figures use.

# %%
model_1 = ea.Model(
    {S: mu*N - m*S - c*beta*I*S, I: c*beta*S*I - (m + gamma)*I, R: gamma*I - m*R},
    name="Hepatitis A, model 1", time_unit="years", infected=[I],
    values={symbol: value for symbol, value, _ in table}, initial={S: 98, I: 1, R: 1})
f1 = model_1.equations
ea.equations(model_1, ["3.1", "3.2", "3.3"])

# %% [markdown]
# The thesis has three unnumbered diagrams. Our copy has its words but not its pictures, so we draw
# each from the equations. This one stands for the first diagram of §1.2.

# %%
ea.flow_diagram(model_1)

# %% [markdown]
# The text puts each value into words. "60 contacts a person a year" for $c = 0.6$ looks like a
# slip, but is not: $c$ counts contacts with each other person, and there are 100 people.

# %%
audit.record("values-in-words", "§3.6", "The values, as the text explains them", check.named(
    {"births per 1000": "53", "deaths per 1000": "8", "recoveries per 1000": "10",
     "contacts a person": "60", "per cent infected by a contact": "80"},
    model_1.at({"births per 1000": 1000*mu, "deaths per 1000": 1000*m,
                "recoveries per 1000": 1000*gamma, "contacts a person": c*N,
                "per cent infected by a contact": 100*beta})))

# %% [markdown]
# The thesis gives $N$ two meanings. As the *starting* population (§3.6, and `N:=100` in the
# appendix) it makes $\mu N$ a fixed inflow. The equations are then consistent, though "53 per 1000"
# describes the start only. As the *living* population (§3.2, and $N(t)$ in §4.1) it makes model 1
# grow like $e^{0.045t}$, with no equilibrium but zero. The thesis computes with a constant $N$, and
# so do we.

# %%
total, long_run = S + I + R, ea.simulate(model_1, 1000)
per_head = sum(f1.values())/total
late_growth = {"$N$ at the start": round(long_run.at(per_head, 1000), 4),
               "$N$ living": model_1.at(sp.cancel(per_head.subs(N, total)))}
audit.record("births", "§3.2.1, §3.6, §4.1", r"With births $\mu N$, the population settles",
             check.readings({name: check.feature(
                 "$N$ is the population, and model 1 tends to an equilibrium.",
                 check.below("growth rate in year 1000", rate, 0.001))
                 for name, rate in late_growth.items()}),
             note="With $N$ as the starting population (§3.6, appendix) the equations are "
                  "consistent. With $N$ as the living population (§3.2, §4.1) model 1 grows like "
                  "$e^{0.045t}$ and has no equilibrium but zero.")

# %% [markdown]
# Do not borrow these values for a real outbreak: with $\gamma = 0.01$ a year, recovery takes a
# century on average. A few words are also out of step with the equations. The list of symbols gives
# $c$ "per day", and §3.6b calls $\beta$ the chance of recovery.
#
# ### Model 2
#
# In (3.4) to (3.6) a share $v$ of the newborn is vaccinated, and the contact rate $c(H)$ depends on
# the level of sanitation $H$. Since $H$ is a constant, so is $c(H)$, and we write it $c$, as the
# thesis itself does in parts of §3.4.2b. We take $v = 0.1$ from Figure 3.14.

# %%
model_2 = model_1.replace(
    equations={S: (1 - v)*mu*N - m*S - c*beta*I*S, R: v*gamma*I - m*R},
    name="Hepatitis A, model 2", values={**model_1.values, v: 0.1})
f2 = model_2.equations
ea.equations(model_2, ["3.4", "3.5", "3.6"])

# %% [markdown]
# This stands for the second diagram of §1.2. Follow the people who leave $I$, and look for the
# vaccinated babies.

# %%
ea.flow_diagram(model_2)

# %% [markdown]
# Section 1.3 assumes a closed population, so the three equations should add up to births minus
# deaths. Those of model 1 do. Those of model 2 do not.

# %%
balance = mu*N - m*total
audit.record("closed", "§1.3, eqs (3.1) to (3.3)", "Model 1 sums to births minus deaths",
             check.formula(sum(f1.values()), balance))
audit.record("recovered", "§1.3, eq. (3.6)", "Model 2 sums to births minus deaths",
             check.formula(sp.expand(sum(f2.values())), balance),
             cause="modelling", impact="numbers",
             note="The sum shown as printed is ours, of the printed (3.4) to (3.6). The thesis "
                  "defines $R$ as those once infected and fully immunised, which explains its "
                  r"term $v\gamma I$ but leaves the other immune people in no group.")

# %% [markdown]
# The thesis defines $R$ as those who were once infected and have been fully immunised, and §1.1 has
# the vaccine cure. That explains the term $v\gamma I$, but two groups then vanish: the $v\mu N$
# vaccinated babies, and the $(1 - v)\gamma I$ who recover without the vaccine. With $v = 0$ nobody
# reaches $R$ at all, so we do not get model 1 back. The equation is printed this way throughout; we
# have not seen whether the source article has it too.
#
# The repair is whatever makes the sum right. Since $R$ appears in no other equation, nothing about
# $S$ and $I$ changes. We audit the model as printed, and [return to the repair](#the-repair) later.

# %%
repaired = model_2.replace(equations={R: sp.expand(balance - f2[S] - f2[I])},
                           name="Hepatitis A, model 2 repaired")
audit.ours("repair", "Without vaccination, the repaired model is model 1",
           check.matrix(repaired.rhs.subs(v, 0), model_1.rhs))
ea.equations(repaired)

# %% [markdown]
# ## The theory of Chapter II
#
# Chapter II collects textbook results. They matter here, because they include the right test of
# stability, which Chapter III then does not use.
#
# ### Linear systems
#
# Equation (2.4) writes the solution of $\dot x = Ax$ as a sum of eigenvectors times exponentials.
# To test it, we build a general $A$ from its eigenvectors (the columns of $C$) and its eigenvalues.

# %%
t, rates = sp.Symbol("t", real=True), sp.symbols("lambda_1:4")
C, weights = sp.Matrix(3, 3, sp.symbols("c_1:4(1:4)")), sp.symbols("a_1:4")
A = C*sp.diag(*rates)*C.adjugate()/C.det()
modes = sp.Matrix([a*sp.exp(rate*t) for a, rate in zip(weights, rates, strict=True)])
audit.record("linear-solution", "§2.3, eq. (2.4)", "The sum of exponentials solves $x' = Ax$",
             check.matrix((C*modes).diff(t), (A*C).applyfunc(sp.factor)*modes))

# %% [markdown]
# Lemma 2.3.1 says that every solution tends to zero exactly when each eigenvalue has a negative
# real part. By (2.4) it is enough to look at one term, with the eigenvalue $p + qi$, and ask when
# its size decays. Many of these results say "if and only if", so we give that a name.


# %%
def iff(left, right):
    return (left & right) | (~left & ~right)


p, q, x, y = sp.symbols("p q x y", real=True)
size = sp.Abs(sp.exp(sp.expand((p + sp.I*q)*t)))
audit.record("lemma-2-3-1", "Lemma 2.3.1", "A term of (2.4) decays if its real part is negative",
             check.claim(True, iff(size.diff(t)/size < 0, p < 0), signed=[p, q],
                         words="Solutions decay if and only if the real parts are negative."))

# %% [markdown]
# Section 2.3 names four kinds of equilibrium. For a *node* and a *saddle* the eigenvalues are real,
# so each term of (2.4) slides along a straight line, inwards or outwards by its sign. The other two
# names promise more, and we test them in the plane. A *spiral* must keep turning. A *centre* must
# keep some ellipse fixed.

# %%
A = sp.Matrix(2, 2, sp.symbols("a_1:3(1:3)"))
dx, dy = A*sp.Matrix([x, y])
turning, complex_pair = sp.expand(x*dy - y*dx), A.trace()**2 < 4*A.det()
audit.record("spiral", "§2.3, kind 3", "With complex eigenvalues, solutions turn round the point",
             check.claim(complex_pair & (x**2 + y**2 > 0), sp.Ne(turning, 0), signed=[*A, x, y],
                         words="Complex eigenvalues give a spiral."))

# %% [markdown]
# So the quadratic form `turning` is zero only at the origin, and its level curves are ellipses.
# With purely imaginary eigenvalues it also stays constant along each solution.

# %%
drift = sp.factor(turning.diff(x)*dx + turning.diff(y)*dy)
audit.record("centre", "§2.3, kind 4", "With imaginary eigenvalues, solutions stay on ellipses",
             check.claim(complex_pair & sp.Eq(A.trace(), 0), sp.Eq(drift, 0), signed=[*A, x, y],
                         words="Purely imaginary eigenvalues give a centre."))

# %% [markdown]
# Lemma 2.3.2 makes three statements about a $2 \times 2$ matrix. Its eigenvalues are two real
# numbers $x$ and $y$, or a pair $p \pm qi$. The trace is their sum and the determinant their
# product, so we can try both cases.

# %%
det_pair = sp.expand((p + sp.I*q)*(p - sp.I*q))
decay = iff((x < 0) & (y < 0), (x*y > 0) & (x + y < 0)) & iff(p < 0, (det_pair > 0) & (2*p < 0))
saddle = iff(((x < 0) & (y > 0)) | ((y < 0) & (x > 0)), x*y < 0) & (det_pair >= 0)
audit.record("lemma-2-3-2-stable", "Lemma 2.3.2", "The test by trace and determinant",
             check.claim(True, decay, signed=[x, y, p], words="Both real parts are negative "
                         "if and only if the determinant is positive and the trace negative."))
audit.record("lemma-2-3-2-saddle", "Lemma 2.3.2", "The test for a saddle",
             check.claim(True, saddle, signed=[x, y, p], words="The eigenvalues have "
                         "opposite signs if and only if the determinant is negative."))

# %% [markdown]
# The remaining statement leaves out a condition. A zero trace gives imaginary eigenvalues only if
# the determinant is positive too. The lemma is quoted from a textbook that we have not seen, and
# the thesis never uses this part.


# %%
def real_part(entries):
    return check.above("largest real part of an eigenvalue",
                       ea.eigenvalues(A.subs(entries))[0].real, 0)


audit.record("lemma-2-3-2-imaginary", "Lemma 2.3.2", "The test for imaginary eigenvalues",
             check.claim(sp.Eq(A.trace(), 0), complex_pair, signed=list(A), confirm=real_part,
                         first=[dict(zip(A, [1, 0, 0, -1], strict=True))],
                         words="The eigenvalues are purely imaginary if and only if the trace "
                               "is 0."), cause="derivation", impact="none")

# %% [markdown]
# Section 2.4.2 explains why the [Jacobian](primer.ipynb#the-jacobian) decides local stability: a
# step $u$ away from a point leaves a remainder $g(u)$ that shrinks faster than $u$. We try that on
# model 1, with a step of length proportional to $h$. (One line there reads $\bar x = 0$ where
# $f_i(\bar x) = 0$ is meant, and §2.4.1 writes the origin of three dimensions as $(0, 0)$.)

# %%
h, u = sp.Symbol("h"), sp.Matrix(sp.symbols("u_1:4"))
moved = model_1.rhs.subs(dict(zip(f1, sp.Matrix([S, I, R]) + h*u, strict=True)), simultaneous=True)
remainder = (moved - model_1.rhs - model_1.jacobian*h*u).expand()
audit.record("linearisation", "eqs (2.7), (2.8)", "The remainder is negligible, in model 1",
             check.matrix(sp.zeros(3, 1), (remainder/h).expand().subs(h, 0)))

# %% [markdown]
# ### The textbook SIR model
#
# In (2.9) the letters $S$, $I$ and $R$ are shares of a constant population $N$, and $\lambda$ is
# the contact rate. We divide by $N$, as the thesis does, and draw the diagram of §2.5.

# %%
lam = sp.Symbol("lambda")
eq_2_9 = {S: -lam*S*N*I + mu*N - mu*N*S, I: lam*S*N*I - gamma*N*I - mu*N*I, R: gamma*N*I - mu*N*R}
sir = ea.Model({state: sp.expand(rate/N) for state, rate in eq_2_9.items()}, infected=[I])
audit.record("sir-shares", "eq. (2.9)", "The equations divided by $N$, and their constant total",
             check.named({S: -lam*S*I + mu - mu*S, I: lam*S*I - gamma*I - mu*I, "sum": 0},
                         {**sir.equations, "sum": sum(sir.rhs).subs(R, 1 - S - I).expand()}))
ea.flow_diagram(sir)

# %% [markdown]
# The "contact number" $\sigma$ is this model's
# [reproduction number](primer.ipynb#the-reproduction-number). The thesis gives two ways to estimate
# it from data. In the second, $L = 1/\mu$ is the mean lifetime and $A$ the mean age at infection,
# which we take as the mean wait $1/(\lambda I_e)$ at the endemic point. All three are right.

# %%
sigma, (_, sir_endemic) = ea.next_generation(sir).r0, ea.equilibrium_formulas(sir)
S_e, lifetime, age = sir_endemic.point[S], 1/mu, 1/(lam*sir_endemic.point[I])
audit.record("sigma", "§2.5", r"$\sigma = \lambda/(\mu + \gamma)$ is the reproduction number",
             check.formula(lam/(mu + gamma), sigma))
audit.record("sigma-survey", "§2.5", r"$\sigma = 1/S_e$", check.formula(1/S_e, sigma))
audit.record("sigma-age", "§2.5", r"$\sigma = 1 + L/A$", check.formula(1 + lifetime/age, sigma))

# %% [markdown]
# ## Equilibria
#
# With $N$ constant, each model has a disease-free [equilibrium](primer.ipynb#equilibria), and an
# endemic one where its $I^*$ is positive. The thesis counts two without stating that condition.
# Here are those of model 2; for model 1, leave out the factors $1 - v$ and $v$.

# %%
free_1, endemic_1 = (each.point for each in ea.equilibrium_formulas(model_1))
free_2, endemic_2 = (each.point for each in ea.equilibrium_formulas(model_2))
ea.table(["", "Disease-free", "Endemic"], [[k, free_2[k], endemic_2[k]] for k in (S, I, R)])

# %% [markdown]
# The thesis finds the disease-free points by adding equations, so that the infection term cancels,
# and then setting $R = 0$.

# %%
audit.record("sums", "eqs (3.13), (3.14), (3.16)", "The sums of the equations", check.named(
    {"(3.13)": mu*N - m*S - (m + gamma)*I, "(3.14)": mu*N - m*S - m*I - m*R,
     "(3.16)": (1 - v)*mu*N - m*S - (m + gamma)*I},
    {"(3.13)": f1[S] + f1[I], "(3.14)": sum(f1.values()), "(3.16)": f2[S] + f2[I]}))
audit.record("disease-free-1", "eq. (3.15), §4.1", "The disease-free point of model 1",
             check.equilibrium(model_1, {S: mu*N/m, I: 0, R: 0}))
audit.record("disease-free-2", "eq. (3.17), §4.1", "The disease-free point of model 2",
             check.equilibrium(model_2, {S: (1 - v)*mu*N/m, I: 0, R: 0}))

# %% [markdown]
# It remarks that with equal rates of birth and death these points are the starting population, and
# its unvaccinated part. That is so, although the values of §3.6 are not such a case.

# %%
audit.record("equal-rates", "§3.3.1, §3.4.1", r"The disease-free $S$ when $\mu = m$", check.named(
    {"model 1": N, "model 2": (1 - v)*N},
    {"model 1": free_1[S].subs(mu, m), "model 2": free_2[S].subs(mu, m)}))

# %% [markdown]
# For the endemic points it takes $S$ from the second equation, $I$ from the first and $R$ from the
# third. Every step is right.

# %%
audit.record("endemic-steps", "before eq. (3.19), eq. (3.23)", "$I$ in terms of $S$", check.named(
    {"model 1": (mu*N/S)/(c*beta) - m/(c*beta), "model 2": (1 - v)*mu*N/(S*c*beta) - m/(c*beta)},
    {"model 1": sp.solve(f1[S], I)[0], "model 2": sp.solve(f2[S], I)[0]}))
S_end = (m + gamma)/(c*beta)
I_1, I_2 = mu*N/(m + gamma) - m/(c*beta), (1 - v)*mu*N/(m + gamma) - m/(c*beta)
audit.record("endemic-1", "eqs (3.18) to (3.21), §4.1", "The endemic point of model 1",
             check.equilibrium(model_1, {S: S_end, I: I_1, R: gamma/m*I_1}))
audit.record("endemic-2", "eqs (3.22) to (3.25), §4.1", "The endemic point of model 2",
             check.equilibrium(model_2, {S: S_end, I: I_2, R: v*gamma/m*I_2}))

# %% [markdown]
# The thesis reads advice from these formulas. Each piece is a claim about the sign of a derivative,
# so it can be proved for all values at once.

# %%
slope_1, slope_2 = endemic_1[I].diff, endemic_2[I].diff
audit.record("levers-1", "after eq. (3.21)", "What lowers the endemic $I$ in model 1", check.claim(
    True, (slope_1(mu) > 0) & (slope_1(c) > 0) & (slope_1(m) < 0),
    words="Fewer births, less contact or a higher death rate would mean fewer infected."))
audit.record("levers-2", "after eq. (3.25), §4.1", "What lowers the endemic $I$ in model 2",
             check.claim(v < 1, (slope_2(v) < 0) & (slope_2(gamma) < 0) & (slope_2(c) > 0),
                         words="More vaccination, faster recovery or less contact means fewer "
                               "infected."))

# %% [markdown]
# Two more such remarks close §3.4. The first makes the infected proportional to the unvaccinated
# births. That leaves out the last term of (3.24), which is tiny at the thesis's values.

# %%
per_birth = [model_2.at(endemic_2[I]/((1 - v)*mu*N), {v: share}) for share in (0.1, 0.99)]
audit.record("proportional", "§3.4.2b, last lines", "The endemic $I$ follows the births",
             check.feature("The infected are proportional to those born without the vaccine.",
                           check.close("their ratio at $v = 0.99$, over that at $v = 0.1$",
                                       per_birth[1]/per_birth[0], 1, 0.05)))

# %% [markdown]
# The second says that more vaccine gives more recovered people. It is what anyone would expect, and
# it is true of the repaired model. In the printed one, the people lost by (3.6) spoil it once about
# half are vaccinated.


# %%
def fewer_recovered(values):
    now, more = (ea.simulate(model_2.with_values({**values, v: share}), 1000).at(R, 1000)
                 for share in (values[v], (1 + values[v])/2))
    return check.below("change in the final $R$ when $1 - v$ is halved", more - now, 0)


audit.record("recovered-rises", "§3.4.2b, last line", "The endemic $R$ grows with $v$", check.claim(
    (v < 1) & (endemic_2[I] > 0), sp.factor(endemic_2[R].diff(v)) > 0, confirm=fewer_recovered,
    first=[model_2.with_values({v: 0.9}).values],
    words="The recovered grow in number if vaccination is increased."),
    cause="modelling", impact="numbers")

# %% [markdown]
# ## The Jacobians
#
# The Jacobians of the two models differ in one entry, which is $\gamma$ in model 1.

# %%
J1, J2 = model_1.jacobian, model_2.jacobian
show(J=J2)

# %% [markdown]
# The thesis prints the matrix four times, once for each point, and puts that point into it. The
# displays share one pattern, so we type it once.


# %%
def printed_J(s, i, recovery):
    return sp.Matrix([[-m - c*beta*i, -c*beta*s, 0],
                      [c*beta*i, c*beta*s - (m + gamma), 0],
                      [0, recovery, -m]])


audit.record("jacobian-1", "§3.4.1a, §3.4.2a", "The Jacobian of model 1",
             check.matrix(printed_J(S, I, gamma), J1))
audit.record("jacobian-2", "§3.4.2b", "The Jacobian of model 2, for the endemic point",
             check.matrix(printed_J(S, I, v*gamma), J2))
audit.record("jacobian-2-free", "§3.4.1b", "The Jacobian of model 2, for the disease-free point",
             check.matrix(printed_J(S, I, gamma), J2), cause="typo", impact="none")

# %% [markdown]
# In §3.4.1b the last row is still that of model 1. No eigenvalue depends on that entry, so no harm
# is done. The next display there repeats that row, so we check only its other two.

# %%
audit.record("at-free-1", "§3.4.1a", "Model 1's matrix at its disease-free point",
             check.matrix(printed_J(mu*N/m, 0, gamma), J1.subs(free_1)))
audit.record("at-free-2", "§3.4.1b", "Model 2's matrix at its disease-free point, rows 1 and 2",
             check.matrix(printed_J((1 - v)*mu*N/m, 0, gamma)[:2, :], J2.subs(free_2)[:2, :]))
audit.record("at-endemic-1", "§3.4.2a", "Model 1's matrix at its endemic point",
             check.matrix(printed_J(S_end, I_1, gamma), J1.subs(endemic_1)))
audit.record("at-endemic-2", "§3.4.2b", "Model 2's matrix at its endemic point",
             check.matrix(printed_J(S_end, I_2, v*gamma), J2.subs(endemic_2)))

# %% [markdown]
# Once, in small type beside the matrix, our copy has the endemic $R$ with a bracket out of place.
# It is right everywhere else, so we do not put this down to the author.

# %%
audit.record("endemic-subscript", "§3.4.2a", "The endemic $R$, as repeated beside the matrix",
             check.formula(gamma*(mu*N)/(m*(m + gamma)) - m/(c*beta), endemic_1[R]),
             cause="copy", impact="none")

# %% [markdown]
# ## Stability
#
# ### The characteristic polynomials
#
# The last column of $J$ gives the eigenvalue $-m$ at once. The other two belong to the block for
# $S$ and $I$, and solve $\lambda^2 + P_1\lambda + P_2 = 0$. (From here on $\lambda$ is an
# eigenvalue.) We derive $P_1$ and $P_2$ at all four points.

# %%
P_1, P_2 = sp.symbols("P_1 P_2")
J = {"free 1": J1.subs(free_1), "free 2": J2.subs(free_2),
     "endemic 1": J1.subs(endemic_1).applyfunc(sp.factor),
     "endemic 2": J2.subs(endemic_2).applyfunc(sp.factor)}
determinant = {k: sp.factor((J[k] - lam*sp.eye(3)).det(method="berkowitz")) for k in J}
P = {k: {P_1: sp.expand(-J[k][:2, :2].trace().cancel()), P_2: sp.expand(J[k][:2, :2].det())}
     for k in J}
show("At the disease-free point of model 2:", P["free 2"])

# %% [markdown]
# At a disease-free point the thesis writes the determinant as three factors, multiplies two of them
# out, and collects the powers of $\lambda$. For model 1 all is well.

# %%
a = c*beta*(mu*N/m)
printed_P = {"free 1": {P_1: 2*m + gamma - a, P_2: m*(m + gamma) - c*beta*mu*N}}
lines = {"factors": (-m - lam)*(a - (m + gamma) - lam)*(-m - lam),
         "multiplied out": (-m - lam)*(-c*beta*mu*N + m*(m + gamma) + m*lam - lam*a
                                       + lam*(m + gamma) + lam**2)}
audit.record("polynomial-free-1", "§3.4.1a", "Model 1's disease-free polynomial",
             check.named(lines, dict.fromkeys(lines, determinant["free 1"])))
audit.record("p-free-1", "§3.4.1a", "$P_1$ and $P_2$ at model 1's disease-free point",
             check.named(printed_P["free 1"], P["free 1"]))

# %% [markdown]
# For model 2 the factors are right, but in multiplying out, the constant term loses its $1 - v$.
# The slip is carried faithfully into $P_2$.

# %%
a = c*beta*((1 - v)*mu*N/m)
printed_P["free 2"] = {P_1: 2*m + gamma - a, P_2: m*(m + gamma) - c*beta*mu*N}
multiplied = -c*beta*mu*N + m*(m + gamma) + m*lam - lam*a + lam*(m + gamma) + lam**2
quadratic = lam**2 + P_1*lam + P_2
audit.record("polynomial-free-2", "§3.4.1b", "Model 2's disease-free polynomial, in factors",
             check.formula((-m - lam)*(a - (m + gamma) - lam)*(-m - lam), determinant["free 2"]))
audit.record("collected-free-2", "§3.4.1b", "$P_1$ and $P_2$ follow from the line before",
             check.formula(quadratic.subs(printed_P["free 2"]), multiplied))
audit.record("p-free-2", "§3.4.1b", "$P_1$ and $P_2$ at model 2's disease-free point",
             check.named(printed_P["free 2"], P["free 2"]), cause="derivation", impact="numbers")

# %% [markdown]
# That factor is how vaccination moves the threshold. With nearly everyone vaccinated, as
# in Figure 3.15(d), the printed $P_2$ would still give a positive root.

# %%
nearly_all = model_2.with_values({v: "0.9999999999"})
ea.table(["", "Roots at $v = 0.9999999999$"], [
    [name, sp.Poly(nearly_all.at(quadratic.subs(source["free 2"]))).nroots()]
    for name, source in (("printed", printed_P), ("derived", P))], digits=4)

# %% [markdown]
# At the endemic points the thesis prints the same long lines for both models, with $S^*$ and $I^*$
# written out in full. (For model 2 it skips the middle steps.) We type them with $s$ and $i$.


# %%
def endemic_lines(s, i):
    k, g, first = c*beta, m + gamma, -m - lam
    return {
        "by cofactors": (-m - k*i - lam)*(k*s - g - lam)*first - first*(k*i)*(-k*s),
        "factored": first*((-m - k*i - lam)*(k*s - g - lam) - (k*i)*(-k*s)),
        "regrouped": first*((first - k*i)*(k*s - g - lam) + k**2*i*s),
        "multiplied out": first*(-m*k*s + m*g + m*lam - lam*k*s + lam*g + lam**2 - k**2*i*s
                                 + g*k*i + lam*k*i + k**2*i*s),
    }, {P_1: 2*m - k*s + gamma + k*i, P_2: m*g - m*k*s - k**2*i*s + g*k*i + k**2*i*s}


# %%
for n, i, where in ((1, I_1, "§3.4.2a"), (2, I_2, "§3.4.2b")):
    key = f"endemic {n}"
    lines, printed_P[key] = endemic_lines(S_end, i)
    lines = lines if n == 1 else {"by cofactors": lines["by cofactors"]}
    audit.record(f"polynomial-endemic-{n}", where, f"Model {n}'s endemic polynomial",
                 check.named(lines, dict.fromkeys(lines, determinant[key])))
    audit.record(f"p-endemic-{n}", where, f"$P_1$ and $P_2$ at model {n}'s endemic point",
                 check.named(printed_P[key], P[key]))

# %% [markdown]
# All four times, the roots are then written with the quadratic formula.

# %%
root = sp.sqrt(P_1**2 - 4*P_2)
audit.record("roots", "§3.4", r"$\lambda_1$, $\lambda_2$ and $\lambda_3$ from $P_1$ and $P_2$",
             check.roots([-m, (-P_1 + root)/2, (-P_1 - root)/2],
                         sp.roots((-m - lam)*quadratic, lam, multiple=True)))

# %% [markdown]
# ### The criterion
#
# Now comes the step that matters. At each point, and again in its conclusions, the thesis says that
# the point is stable if $P_2 \le P_1^2/4$. That inequality keeps the square root real. It says
# nothing about the *sign* of the roots, for which Lemma 2.3.2 asks $P_1 > 0$ and $P_2 > 0$.
#
# A faulty argument can still reach a true statement, so we test the four statements one by one,
# trying the thesis's own values first.

# %%
criterion = P_2 <= P_1**2/4
words = r"If $P_2 \le P_1^2/4$, the eigenvalues are negative and the point is stable."
audit.record("criterion-free-1", "§3.4.1a, §4.1",
             "The criterion makes model 1's disease-free point stable",
             check.stable_if(criterion.subs(printed_P["free 1"]), J["free 1"], words=words,
                             first=[model_1.values]), cause="derivation", impact="conclusion")

# %% [markdown]
# The same positive eigenvalue is printed in the thesis's [appendix](#the-maple-appendix). For model
# 2 we require the criterion with both the printed $P_2$ and the right one, so that the verdict does
# not rest on the lost $1 - v$.

# %%
both = criterion.subs(printed_P["free 2"]) & criterion.subs(P["free 2"])
audit.record("criterion-free-2", "§3.4.1b, §4.1",
             "The criterion makes model 2's disease-free point stable",
             check.stable_if(both & (v < 1), J["free 2"], words=words, first=[model_2.values]),
             cause="derivation", impact="conclusion")

# %% [markdown]
# This is no unlucky choice of values. At a disease-free point $P_1^2 - 4P_2$ is a perfect square,
# so the criterion *always* holds there. It would call the point stable in the worst of epidemics.

# %%
audit.ours("criterion-always", "At a disease-free point the criterion cannot fail",
           check.claim(True, criterion.subs(P["free 1"]) & criterion.subs(P["free 2"]),
                       words=r"$P_2 \le P_1^2/4$ at both disease-free points."))
show("In model 1, $P_1^2 - 4P_2$ is", sp.factor((P_1**2 - 4*P_2).subs(P["free 1"])))

# %% [markdown]
# At the endemic points the outcome is different. The thesis is speaking of a state with infected
# people in it, so we may assume $I^* > 0$, and then its statement is true.

# %%
for n, point, where in ((1, endemic_1, "§3.4.2a, §4.1"), (2, endemic_2, "§3.4.2b, §4.1")):
    tidy = {k: sp.factor(form) for k, form in printed_P[f"endemic {n}"].items()}
    given = criterion.subs(tidy) & (point[I] > 0)
    audit.record(f"criterion-endemic-{n}", where,
                 f"The criterion makes model {n}'s endemic point stable, given $I^* > 0$",
                 check.stable_if(given, J[f"endemic {n}"], words=words))

# %% [markdown]
# But it is $I^* > 0$ that does the work, since it makes both $P_1$ and $P_2$ positive.

# %%
audit.ours("endemic-local", "$I^* > 0$ is enough, without the criterion",
           check.stable_if(endemic_2[I] > 0, J["endemic 2"]))

# %% [markdown]
# All that the criterion tells us there is whether solutions come straight in (a node) or swing
# round the point (a spiral). In the table, the middle column fails it and is stable. The last
# passes it and is unstable, though with $I^* < 0$ it is no population at all.

# %%
cases = [model_1.with_values({c: rate}) for rate in (0.6, 1e-4, 1e-5)]
ea.table([c, *(float(case.at(c)) for case in cases)], [
    ["$I^*$", *(float(case.at(I_1)) for case in cases)],
    ["criterion holds", *(bool(case.at(criterion.subs(P["endemic 1"]))) for case in cases)],
    ["stable", *(ea.eigenvalues(case.at(J["endemic 1"]))[0].real < 0 for case in cases)]], digits=4)

# %% [markdown]
# ## Reducing infection
#
# Section 3.5 asks when the number of infected people falls. Dividing $dI/dt < 0$ by $I$ gives a
# bound on the contact rate. (The thesis also assumes $dS/dt < 0$, which this step does not need.)

# %%
bound = (m + gamma)/(beta*S)
audit.record("contact-bound", "eqs (3.26), (3.27)", "The contact rate below which $I$ falls",
             check.claim(True, iff(c < bound, f1[I] < 0),
                         words=r"$dI/dt < 0$ when $c < (m + \gamma)/(\beta S)$."))

# %% [markdown]
# Sanitation lowers the contact rate from $c_{max}$, along a line (3.28) or an exponential (3.29).
# We read $\alpha_1(H)$ in (3.28) as a product. The text announces three such laws and gives two.

# %%
H, c_max, alpha_1, alpha_2 = sp.symbols("H c_max alpha_1 alpha_2")
linear, exponential = c_max - alpha_1*H, c_max*sp.exp(-alpha_2*H)
audit.unreadable("exponent", "eq. (3.29)", "The exponent of the exponential law",
                 r"Our copy has the exponent $-\alpha_2$, with no $H$. The bound (3.31) is "
                 r"solved for $H$, so we read $-\alpha_2 H$.")

# %% [markdown]
# Both laws fall as $H$ grows. So $I$ falls when $H$ is above the level at which $dI/dt = 0$, and we
# solve for that level.

# %%
H_linear, H_exponential = (sp.solve(f2[I].subs(c, law), H)[0] for law in (linear, exponential))
printed_H = sp.log((m + gamma)/(c_max*beta*S))/alpha_2
audit.record("sanitation-linear", "eq. (3.30)", "The least sanitation, under the linear law",
             check.formula((c_max - (m + gamma)/(beta*S))/alpha_1, H_linear))
audit.record("sanitation-exponential", "eq. (3.31)",
             "The least sanitation, under the exponential law",
             check.formula(printed_H, H_exponential), cause="typo", impact="numbers",
             note="One lost minus sign would explain it, and our copy has lost the $H$ of (3.29) "
                  "in the same passage.")

# %% [markdown]
# The fraction in the logarithm is upside down; a minus sign in front would mend it. Whenever
# sanitation is needed, the printed bound is negative, so doing nothing would meet it. Here is an
# example, with values of ours for $c_{max}$ and $\alpha_2$.

# %%
example = {S: 98, c_max: 0.6, alpha_2: 1}
ea.table(["With $S = 98$, $c_{max} = 0.6$, $\\alpha_2 = 1$", "Value"], [
    ["printed bound on $H$", float(model_2.at(printed_H, example))],
    ["derived bound on $H$", float(model_2.at(H_exponential, example))],
    ["$I'/I$ at $H = 0$, a year", float(model_2.at(sp.cancel(f2[I]/I), example))]], digits=3)

# %% [markdown]
# We found no minus sign lost anywhere else in our copy of Chapter III, so we take this for a slip
# in the thesis. But our copy has lost the $H$ of (3.29) just above; if you hold the original, look.
# Nothing is computed from (3.31), and the next sentence describes the right bounds.

# %%
audit.record("sanitation-trend", "§3.5, last line", "A higher $c_{max}$ needs more sanitation",
             check.claim(True, (H_linear.diff(c_max) > 0) & (H_exponential.diff(c_max) > 0),
                         words="The higher the largest contact rate, the higher the sanitation "
                               "that is needed."))

# %% [markdown]
# ## The Maple appendix
#
# The appendix works through model 1 in numbers. It writes $K$ for $I$, which Maple keeps for
# $\sqrt{-1}$. First come the equations (twice, as `sys` and `J1`), the Jacobian and the equilibria.

# %%
audit.record("maple-system", "Appendix, sys and J1", "The equations in numbers", check.named(
    {S: 5.300 - 0.008*S - 0.48*I*S, I: 0.48*I*S - 0.018*I, R: 0.01*I - 0.008*R}, model_1.at(f1)))
audit.record("maple-jacobian", "Appendix, J2", "The Jacobian in numbers", check.matrix(
    [[-0.008 - 0.48*I, -0.48*S, 0], [0.48*I, 0.48*S - 0.018, 0], [0, 0.01, -0.008]],
    model_1.at(J1)))
limit = model_1.at(endemic_1)
audit.record("maple-free", "Appendix, solve", "The disease-free point in numbers",
             check.named({S: "662.5000000", I: 0, R: 0}, model_1.at(free_1)))
audit.record("maple-endemic", "Appendix, solve", "The endemic point in numbers",
             check.named({S: "0.03750000000", I: "294.4277778", R: "368.0347222"}, limit))

# %% [markdown]
# Then each point goes into the Jacobian. Among the eigenvalues at the first is $+317.982$: this is
# the point that §3.4.1a calls stable.

# %%
at_free, at_endemic = model_1.at(J["free 1"]), model_1.at(J["endemic 1"])
audit.record("maple-matrix-free", "Appendix, first J3", "The matrix at the disease-free point",
             check.matrix([["-0.008", "-318.000", 0], [0, "317.982", 0], [0, "0.01", "-0.008"]],
                          at_free))
audit.record("maple-eigenvalues-free", "Appendix, first J3", "The disease-free eigenvalues",
             check.roots(["-0.008000000000", "-0.008000000000", "317.9820000"],
                         at_free.eigenvals(multiple=True)))

# %% [markdown]
# At the endemic point Maple rounds the matrix first, so we hold its eigenvalues against that
# matrix.

# %%
J3 = [["-141.3333333", "-0.01800000000", 0], ["141.3253333", 0, 0], [0, "0.01", "-0.008"]]
rounded = sp.Matrix([[sp.Rational(entry) for entry in row] for row in J3])
audit.record("maple-matrix-endemic", "Appendix, second J3", "The matrix at the endemic point",
             check.matrix(J3, at_endemic))
audit.record("maple-eigenvalues-endemic", "Appendix, second J3", "The endemic eigenvalues",
             check.roots(["-0.008000000000", "-0.01800127391", "-141.3153320"],
                         rounded.eigenvals(multiple=True)))

# %% [markdown]
# These last three rates tell us what to expect of the curves. The fastest acts within days and the
# slowest over more than a century. A system with such a spread is called *stiff*.

# %%
ea.table(["Eigenvalue", "Time scale, years"],
         [[z.real, -1/z.real] for z in ea.eigenvalues(at_endemic)], digits=3)

# %% [markdown]
# ## The figures of model 1
#
# We redraw each figure from its caption and test what the text says of it. The appendix's plotting
# commands confirm the inputs of Figures 3.1 to 3.3, 3.5 and 3.12.
#
# On a run of 1000 years the first outbreak falls between two stored points, so we measure it on
# short runs of its own. A curve never quite reaches its limit; we read "reached" as "stays within
# 1%".

# %%
first_weeks, half_year = ea.simulate(model_1, 0.3), ea.simulate(model_1, 0.5)


def reached(state, after):
    return check.between(f"years until ${state}$ stays within 1% of its limit",
                         long_run.settles(state, limit[state]), after, 1000)


# %% [markdown]
# ### One infected person
#
# The susceptible are used up within three months.

# %%
audit.record("susceptible-falls", "Figure 3.1", "$S$ falls", check.feature(
    "The susceptible decrease.", check.falls(first_weeks, S),
    check.below("$S$ after three months", first_weeks.at(S, 0.25), 1)))
audit.figure("3.1", "Susceptible people, first 0.3 years", ea.plot(first_weeks, S),
             findings=["susceptible-falls"])

# %% [markdown]
# After that, each baby is infected almost at birth. Note the scale: far less than one person.

# %%
audit.record("susceptible-limit", "Figure 3.2", "$S$ approaches its endemic value", check.feature(
    "It falls towards 0.0375, which is reached after more than 200 years.",
    check.falls(long_run, S, since=10),
    check.close("$S$ after 1000 years", long_run.at(S, 1000), 0.0375), reached(S, 200)))
audit.figure("3.2", "Susceptible people, years 10 to 1000", ea.plot(long_run, S, since=10),
             findings=["susceptible-limit"])

# %% [markdown]
# The infected mirror this: a sudden outbreak, then a slow climb that is fed by births.

# %%
audit.record("outbreak", "Figure 3.3", "The size of the first outbreak", check.feature(
    "One infected person passes the disease to about 100 others within half a year.",
    check.close("others infected at half a year", half_year.at(I, 0.5) - 1, 100, 0.05)))
audit.figure("3.3", "Infected people, first half year", ea.plot(half_year, I),
             findings=["outbreak"])

# %% [markdown]
# The text also calls $I$ "inversely proportional" to $S$. It probably means only that one rises as
# the other falls, but after the outbreak it is true to the letter: $c\beta SI$ must match the
# births, so $SI$ hardly changes.

# %%
product = long_run[S*I][long_run.t >= 10]
audit.record("infected-limit", "Figure 3.4", "$I$ approaches its endemic value", check.feature(
    "It tends to 294.4277778, which is reached after more than 200 years.",
    check.close("$I$ after 1000 years", long_run.at(I, 1000), 294.4277778), reached(I, 200)))
audit.record("inverse", "Figures 3.1 to 3.4", "$I$ moves against $S$", check.feature(
    "The infected are inversely proportional to the susceptible.", check.rises(first_weeks, I),
    check.below("largest $SI$ over smallest, from year 10", product.max()/product.min(), 1.01)))
audit.figure("3.4", "Infected people, years 10 to 1000", ea.plot(long_run, I, since=10),
             findings=["infected-limit", "inverse"])

# %% [markdown]
# The same paragraph takes deaths to have little effect on the growth of the population. We switch
# them off to see. Over the outbreak the remark is fair; over centuries, deaths are what stops the
# growth. The text does not say which span it means.

# %%
no_deaths = model_1.with_values({m: 0})
audit.record("deaths", "after Figure 3.4", "Deaths matter little to the population", check.readings(
    {span: check.feature("The death rate has little effect on the growth of the population.",
                         check.below("population without deaths over that with them",
                                     ea.simulate(no_deaths, end).at(total, end)/run.at(total, end),
                                     1.25))
     for span, run, end in (("half a year", half_year, 0.5), ("1000 years", long_run, 1000))}))

# %% [markdown]
# Recovery is so slow that it hardly starts in the first half year.

# %%
audit.record("few-recover", "Figure 3.5", "Few recover at first", check.feature(
    "In half a year there are fewer than 2 recovered, and their number tends to rise.",
    check.between("$R$ at half a year", half_year.at(R, 0.5), 1, 2)))
audit.figure("3.5", "Recovered people, first half year", ea.plot(half_year, R),
             findings=["few-recover"])

# %% [markdown]
# The caption of Figure 3.6 says 10 to 100 years, but the text reads more than 400 years from it,
# and its companions run to 1000. We draw both windows.

# %%
audit.record("recovered-limit", "Figure 3.6", "$R$ is the last to settle", check.feature(
    "It rises, and reaches equilibrium only after more than 400 years, later than $S$ and $I$.",
    check.rises(long_run, R), reached(R, 400),
    check.above("years by which it is later", long_run.settles(R, limit[R])
                - max(long_run.settles(k, limit[k]) for k in (S, I)), 0)))
audit.figure("3.6", "Recovered people, from year 10",
             ea.plot(ea.simulate(model_1, 100), R, since=10, title="As in the caption"),
             ea.plot(long_run, R, since=10, title="As the text suggests"),
             findings=["recovered-limit"], assumed={"second window": "10 to 1000 years"})

# %% [markdown]
# ### Fifty infected people
#
# The thesis starts again with half the people infected, and finds the change "twice as fast". It
# names no measure, so we time both runs to several levels. The outbreak is faster, but the factor
# depends on the level. It even drops below 1 for $I = 100$, which is reached only through births.

# %%
fifty = model_1.with_values({S: 49, I: 50})
fifty_weeks, fifty_half = ea.simulate(fifty, 0.3), ea.simulate(fifty, 0.5)
speed_up = {f"to ${k} = {n}$": half_year.reaches(k, n)/fifty_half.reaches(k, n)
            for k, n in ((S, 25), (S, 1), (I, 90), (I, 99), (I, 100))}
audit.record("faster", "Figures 3.7, 3.8", "The outbreak is faster", check.feature(
    "With more infected at the start, the outbreak is faster.",
    *(check.above(f"speed-up {k}", ratio, 1) for k, ratio in list(speed_up.items())[:-1])))
audit.record("twice-as-fast", "Figures 3.7, 3.8", "The change is twice as fast", check.readings(
    {k: check.feature("From 49, 50 and 1 the change is twice as fast as from the first start.",
                      check.close("speed-up", ratio, 2, 0.25)) for k, ratio in speed_up.items()}))

# %%
audit.figure("3.7", "Susceptible people, from $S(0) = 49$", ea.plot(fifty_weeks, S),
             findings=["faster", "twice-as-fast"])

# %%
audit.figure("3.8", "Infected people, from $I(0) = 50$", ea.plot(fifty_half, I),
             findings=["faster", "twice-as-fast"])

# %% [markdown]
# The recovered also get a head start, though a smaller one.

# %%
audit.record("recovered-sooner", "Figure 3.9", "$R$ also changes sooner", check.feature(
    "With more infected at the start, every class changes faster.",
    check.above("gain in $R$ in half a year, over that from the first start",
                (fifty_half.at(R, 0.5) - 1)/(half_year.at(R, 0.5) - 1), 1)))
audit.figure("3.9", "Recovered people, from $I(0) = 50$", ea.plot(fifty_half, R),
             findings=["recovered-sooner"])

# %% [markdown]
# In making this comparison the text recalls the first start with $R(0) = 0$. The earlier text, the
# captions and the appendix all have 1. One digit may be our copy's.

# %%
audit.record("start-repeated", "after Figure 3.9", "The first start, as repeated",
             check.named({S: 98, I: 1, R: 0}, model_1.initial), cause="copy", impact="none")

# %% [markdown]
# ### A low contact rate
#
# Next the thesis keeps $c$ below the bound (3.27), starts from $(49, 1, 0)$, and says that $I$ then
# tends to zero. But the bound moves with $S(t)$, and without the disease $S$ grows to 662.5.

# %%
c_start, c_always = (float(model_1.at(bound, {S: s})) for s in (49, free_1[S]))
ea.table(["", "Bound on $c$"], [["at $S = 49$", c_start], ["at $S = 662.5$", c_always]], digits=4)

# %% [markdown]
# So it matters which $S$ goes in. The thesis does not give its $c$, so we try three readings.
#
# - Below the bound **at $S = 662.5$**, the disease dies out. This is [$R_0 < 1$](#the-threshold).
# - Met **at every time**, (3.27) makes $I$ fall, but not always to zero. With $c = 0.000033975$ it
#   falls for ever, towards an endemic level of 0.11.
# - Met **at the start** only, it lets the disease come back.
#
# The thesis describes its own run, and names the point with $S = 662.5$, so it may well mean the
# first. As a general rule, (3.27) alone gives only a fall.

# %%
low, edge, too_high = (model_1.with_values({c: rate, S: 49, R: 0})
                       for rate in (3.3e-5, 3.3975e-5, 4e-4))
assert low.at(c) < c_always < edge.at(c) < too_high.at(c) < c_start
tried = {name: ea.simulate(each, 100_000) for name, each in
         (("at $S = 662.5$", low), ("at every time", edge), ("at the start", too_high))}
assert (tried["at every time"][bound - c] > 0).all() and round(float(edge.at(I_1)), 2) == 0.11
audit.record("contact-rule", "before Figure 3.10", "The bound (3.27) ends the disease",
             check.readings({name: check.feature(
                 r"If $c$ is kept below $(m + \gamma)/(\beta S(t))$, the infected tend to zero.",
                 check.below("$I$ after 100000 years", round(run.at(I, 100_000), 2), 0.01))
                 for name, run in tried.items()}),
             note="The first reading is $R_0 < 1$. By itself (3.27) only makes $I$ fall.")

# %%
low_run, return_run = ea.simulate(low, 1000), ea.simulate(too_high, 1000)
ea.plot({"$c = 0.000033$": low_run, "$c = 0.0004$": return_run}, I, log=True,
        title="Ours: both meet (3.27) at the start")

# %% [markdown]
# The curves that the text describes are those of the first reading, and not of the table's
# $c = 0.6$. Our guess at $c$ matters little to the first figure: from no contact at all up to the
# smaller bound, $I$ falls to one half within the 60 years that the text gives.

# %%
century, guess = ea.simulate(low, 100), {"c": "0.000033, a guess just under the smaller bound"}
audit.record("dies-out", "Figure 3.10", "$I$ falls below one half", check.feature(
    "Counting less than 0.5 as nobody, the disease is gone in under 60 years.",
    *(check.below(f"years until $I = 0.5$ {name}",
                  ea.simulate(low.with_values({c: rate}), 100).reaches(I, 0.5), 60)
      for name, rate in (("with no contact", 0), ("at the smaller bound", c_always)))))
audit.figure("3.10", "Infected people at a low contact rate, 100 years", ea.plot(century, I),
             findings=["dies-out"], assumed=guess)

# %% [markdown]
# Without that rounding, says the text, it takes more than 10 000 years. That is true for any $c$
# below the threshold, since an exponential decay never reaches zero. The text points to the
# appendix for this stable point. Its coordinates are there, but the eigenvalues there are those for
# $c = 0.6$.

# %%
ages = ea.simulate(low, 10_000)
audit.record("dies-slowly", "Figure 3.11", "$I$ tends to zero, slowly", check.feature(
    "It tends to the stable point (662.5, 0, 0), and needs more than 10000 years to vanish.",
    check.falls(ages, I), check.between("$I$ after 10000 years", ages.at(I, 10_000), 0, 0.01),
    check.close("$S$ after 10000 years", ages.at(S, 10_000), 662.5),
    check.below("largest eigenvalue there", ea.eigenvalues(low.at(J["free 1"]))[0].real, 0)))
audit.figure("3.11", "Infected people at a low contact rate, 1000 years", ea.plot(low_run, I),
             findings=["dies-slowly"], assumed=guess)

# %% [markdown]
# ### All three groups
#
# The next two figures put the three curves together, for each start. The heading of the second
# table counts them under model 2, but they stand under model 1, and the appendix draws Figure 3.12
# with it. The text adds nothing new about them, so they carry the earlier checks.

# %%
audit.figure("3.12", "All groups for two years, from 98, 1 and 1", ea.plot(ea.simulate(model_1, 2)),
             findings=["susceptible-falls", "outbreak", "few-recover"])

# %%
audit.figure("3.13", "All groups for two years, from 49, 50 and 1", ea.plot(ea.simulate(fifty, 2)),
             findings=["faster", "recovered-sooner"],
             assumed={"model": "model 1, as for Figure 3.12"})

# %% [markdown]
# The thesis concludes that the starting values affect how soon equilibrium is reached. That is
# true, but these two starts do not show it. After a few months both have about 100 infected people,
# and they settle together. It takes a start of another size, such as that of Figure 3.10, which we
# run here with the table's $c$.

# %%
starts = {"98, 1, 1": model_1, "49, 50, 1": fifty, "49, 1, 0": model_1.with_values({S: 49, R: 0})}
years = {name: ea.simulate(each, 1000).settles(I, limit[I]) for name, each in starts.items()}
audit.record("starting-values", "§4.1", "The start affects the time to equilibrium", check.feature(
    "The initial values affect how quickly the population reaches its equilibrium.",
    check.above("years between the first and last of its three starts to settle",
                max(years.values()) - min(years.values()), 1)))
ea.table(["Start", "Years until $I$ stays within 1%"], years.items(), digits=3)

# %% [markdown]
# ## The figures of model 2
#
# We draw these with (3.6) as printed, so their $R$ curves are too low. All start from $(98, 1, 1)$.
# On this time scale a fast outbreak is an upright line at the left.


# %%
def panels(*settings):
    """A run of 1000 years for each pair (c, v), and its picture."""
    runs = [ea.simulate(model_2.with_values({c: rate, v: share}), 1000) for rate, share in settings]
    return runs, [ea.plot(run, title=f"({letter}) c(H) = {rate}, v = {share}")
                  for letter, run, (rate, share) in zip("abcd", runs, settings, strict=True)]


# %% [markdown]
# Vaccinating a tenth of the newborn lowers the endemic level by a tenth.

# %%
audit.record("vaccinated-level", "Figure 3.14", "The endemic $I$ without and with vaccination",
             check.named({"before": "294.4277778", "at $v = 0.1$": "264.9833333"},
                         {"before": limit[I], "at $v = 0.1$": model_2.at(endemic_2[I])}))
audit.figure("3.14", "All groups, with 10% vaccinated", ea.plot(ea.simulate(model_2, 1000)),
             findings=["vaccinated-level"], assumed={"time window": "1000 years"})

# %% [markdown]
# More vaccine lowers it further. The text again says "inversely proportional", which we read as
# "the more, the fewer": by (3.24) the level falls along a straight line in $v$.

# %%
runs, pictures = panels(*(("0.6", share) for share in ("0.1", "0.9", "0.99", "0.9999999999")))
ends = [run.at(I, 1000) for run in runs]
audit.record("vaccination", "Figure 3.15", "More vaccination leaves fewer infected", check.feature(
    "The final number infected falls as $v$ grows, and in (d) it reaches zero.",
    *(check.below(f"final $I$ in ({k})", ends[n + 1], ends[n]) for n, k in enumerate("bc")),
    check.below("final $I$ in (d), to three decimals", round(ends[3], 3), 0.001),
    check.below("largest eigenvalue at the disease-free point in (d)",
                ea.eigenvalues(nearly_all.at(J["free 2"]))[0].real, 0)))
audit.figure("3.15", "All groups, at four levels of vaccination", *pictures,
             findings=["vaccination"])

# %% [markdown]
# The last two captions look damaged in our copy: each gives the same values to several panels. We
# draw them as they stand, and do not guess at what was lost.

# %%
audit.unreadable("caption-3-16", "Figure 3.16", "The contact rates of panels (c) and (d)",
                 "Our copy has $c(H) = 0$ for both. Their decimals were probably cut off.")
audit.unreadable("caption-3-17", "Figure 3.17", "The values of panels (b) to (d)",
                 "Our copy has $c(H) = 0.00001$ and $v = 0.9$ for all three, so two settings seem "
                 "to be lost.")

# %% [markdown]
# Sanitation acts in the direction that the text says. Its "large part" we cannot judge from this
# figure: in the readable panels, a tenfold cut in $c$ moves $I^*$ only from 147.1 to 146.2. We
# [see below](#the-threshold) that sanitation does little until $c$ is near its critical value, and
# then does everything.

# %%
runs, pictures = panels(*((rate, "0.5") for rate in ("0.1", "0.01", "0", "0")))
ends = [run.at(I, 1000) for run in runs]
assert [round(end, 1) for end in ends[:2]] == [147.1, 146.2]
audit.record("sanitation", "Figure 3.16", "Less contact leaves fewer infected", check.feature(
    "The lower the contact rate, the lower the level of infection.",
    check.below("final $I$ in (b), against (a)", ends[1], ends[0])))
audit.figure("3.16", "All groups, at lower contact rates", *pictures,
             findings=["sanitation", "caption-3-16"],
             assumed={"c in (c) and (d)": "0, as in our copy"})

# %% [markdown]
# The text does not describe Figure 3.17, which combines the two measures. It illustrates the claim
# of the abstract. Here we check it near the disease-free point; the proof
# [from every start](#from-every-start) comes below. An outbreak grows at the rate in the middle of
# the disease-free matrix, and we solve for the $c$, or the $v$, that makes this rate zero.

# %%
c_critical, v_critical = (sp.solve(J["free 2"][1, 1], k)[0] for k in (c, v))
audit.ours("attainable", "Either measure can be enough", check.claim(
    v < 1, (c_critical > 0) & (v_critical < 1),
    words="The critical $c$ is above 0, and the critical $v$ is below 1."))
audit.record("abstract", "Abstract", "Little contact or much vaccination ends the disease",
             check.stable_if((v < 1) & ((c < c_critical) | (v > v_critical)), J["free 2"],
                             words="The disease disappears if the contact rate is low or "
                                   "vaccination is very high."),
             note="This is local stability. The chapter's Lyapunov function covers every start.")

# %% [markdown]
# Panel (a) is still above the threshold, and the others are below it.

# %%
runs, pictures = panels(("0.001", "0.5"), *[("0.00001", "0.9")]*3)
audit.figure("3.17", "All groups, with sanitation and vaccination together", *pictures,
             findings=["abstract", "caption-3-17"],
             assumed={"c and v in (b) to (d)": "the same in all three, as in our copy"})

# %% [markdown]
# ## What the model really says
#
# ### The threshold
#
# This section is ours. The thesis introduces $\sigma$ in Chapter II, but never computes it for its
# own models. Here it is for model 2, printed or repaired; $v = 0$ gives model 1.

# %%
r0 = ea.next_generation(model_2).r0
assert sp.cancel(r0.subs(v, 0) - ea.next_generation(model_1).r0) == 0
assert sp.cancel(r0 - ea.next_generation(repaired).r0) == 0
show(R_0=r0)

# %% [markdown]
# It was in the thesis's algebra all along. $P_2$ changes sign exactly at $R_0 = 1$, in opposite
# directions at the two points, so stability passes from one to the other there.

# %%
R_0 = sp.Symbol("R_0")
in_r0 = {"disease-free $P_2$": m*(m + gamma)*(1 - R_0),
         "endemic $P_2$": m*(m + gamma)*(R_0 - 1), "endemic $P_1$": m*R_0}
audit.ours("r0", "$R_0$ decides the signs of the coefficients", check.named(
    {name: form.subs(R_0, r0) for name, form in in_r0.items()},
    dict(zip(in_r0, [P["free 2"][P_2], P["endemic 2"][P_2], P["endemic 2"][P_1]], strict=True))))
show(in_r0)

# %% [markdown]
# Setting $R_0 = 1$ gives the critical contact rate and vaccination level, the same two that we used
# for the abstract. Put the critical $c$ in place of $(m + \gamma)/(\beta S)$ in §3.5, and, with
# the sign of (3.31) mended, its sanitation bounds hold for good and not for one moment.

# %%
audit.ours("critical", "The critical contact rate and vaccination level", check.named(
    {c: m*(m + gamma)/((1 - v)*beta*mu*N), v: 1 - m*(m + gamma)/(c*beta*mu*N)},
    {k: sp.solve(r0 - 1, k)[0] for k in (c, v)}))
unvaccinated = model_2.with_values({v: 0})
ea.table(["At the values of §3.6", "Value"], [
    ["$R_0$ without vaccination", float(unvaccinated.at(r0))],
    ["critical $c$ without vaccination", float(unvaccinated.at(c_critical))],
    ["critical $v$ at $c = 0.6$", float(model_2.at(v_critical))]], digits=6)

# %% [markdown]
# So huge an $R_0$ comes from an infection that lasts for decades. It explains why even $v = 0.99$
# fails in Figure 3.15(c). On the map, the disease dies out below the black line. The two measures
# multiply, so a tenfold cut in either is worth the same.

# %%
ea.threshold_map(model_2, r0, c, 1 - v, across=(1e-6, 1), up=(1e-6, 1),
                 title="Ours: $R_0$ by contact rate and unvaccinated share")

# %% [markdown]
# The two do not lower the endemic *level* equally, though. That level is proportional to
# $(1 - v)(1 - 1/R_0)$. Vaccination lowers the first factor at once, while $c$ enters only the
# second, which stays near 1 as long as $R_0$ is large.

# %%
assert sp.cancel(endemic_2[I] - mu*N/(m + gamma)*(1 - v)*(1 - 1/r0)) == 0
others = {k: value for k, value in model_2.values.items() if k not in (c, v)}
level = sp.lambdify([c, v], endemic_2[I].subs(others))
powers = np.linspace(-5, 0, 300)
ea.chart(powers, {f"$v = {k}$": level(10**powers, k).clip(min=0) for k in (0, 0.5, 0.9)},
         xlabel=r"$\log_{10} c$", ylabel="final $I$ (people)",
         title="Ours: the endemic level against the contact rate",
         alt="The final I against the logarithm of c, for three values of v. Each curve is zero "
             "below the critical c, then rises steeply and levels off, lower for a larger v.")

# %% [markdown]
# ### From every start
#
# Two [Lyapunov functions](primer.ipynb#a-lyapunov-function) show that $R_0$ decides the outcome
# from every start, and not only near an equilibrium. Here $g(x) = x - 1 - \ln x$, $S_0$ is the
# disease-free $S$, and $v < 1$.

# %%
g, (S_0, S_s, I_s) = check.volterra, sp.symbols("S_0 S_star I_star")
shorthand = {S_0: free_2[S], R_0: r0, S_s: endemic_2[S], I_s: endemic_2[I]}
audit.ours("global-free", r"If $R_0 \le 1$, the disease dies out", check.lyapunov(
    model_2, S_0*g(S/S_0) + I, -m*(S - S_0)**2/S + (m + gamma)*(R_0 - 1)*I,
    at={S: S_0, I: 0}, using=shorthand, given=R_0 <= 1))
audit.ours("global-endemic", "If $R_0 > 1$ and $I(0) > 0$, the endemic point is reached",
           check.lyapunov(model_2, S_s*g(S/S_s) + I_s*g(I/I_s), -(m + c*beta*I_s)*(S - S_s)**2/S,
                          at={S: S_s, I: I_s}, using=shorthand))

# %% [markdown]
# Solutions are bounded, since $(S + I)' \le \mu N - m(S + I)$, and $L$ keeps them away from where
# it is infinite. In both cases $L' = 0$ needs $S$ to stay at its equilibrium value, and (3.4) then
# fixes $I$. By LaSalle's principle $(S, I)$ converges. $R$ obeys a stable linear equation driven by
# $I$, so it converges too. The argument covers model 1 and the repaired model, whose equations for
# $S$ and $I$ are the same.
#
# ### The repair
#
# Three changes mend the thesis's main results.
#
# 1. Replace $P_2 \le P_1^2/4$ by "$P_1 > 0$ and $P_2 > 0$".
# 2. Put [the lost $1 - v$](#hepatitis-a-p-free-2) back into $P_2$ in §3.4.1b. Without it, the new
#    test calls the disease-free point of Figure 3.15(d) unstable.
# 3. Replace (3.6) by $dR/dt = v\mu N + \gamma I - mR$. This brings back the missing people, and
#    more vaccine then does mean more immune people.

# %%
repaired_free, repaired_endemic = (each.point for each in ea.equilibrium_formulas(repaired))
audit.ours("repaired-rises", "In the repaired model, $R$ grows with $v$ at both points",
           check.claim(True, (repaired_free[R].diff(v) > 0) & (repaired_endemic[R].diff(v) > 0),
                       words="The more are vaccinated, the more are immune."))
ea.table([v, "Endemic $R$, printed", "Repaired"], [
    [k, *(float(model_2.at(point[R], {v: k})) for point in (endemic_2, repaired_endemic))]
    for k in (0, 0.1, 0.5, 0.9, 0.99)], digits=4)

# %%
ea.plot({name: ea.simulate(each.with_values({v: 0.9}), 1000)
         for name, each in (("repaired", repaired), ("as printed", model_2))}, R,
        title="Ours: $R$ in Figure 3.15(b), with and without the repair")

# %% [markdown]
# ## Your scenario
#
# The sliders and the cell below use model 2 as printed, so trust $S$ and $I$ more than $R$. The
# sliders' time axis is logarithmic, to show the outbreak and the centuries together. Lower $c$ and
# watch how long the final $I$ refuses to move.

# %%
ea.explorer(model_2, until=1000, log_time=True,
            sliders={c: (1e-5, 0.6), v: (0, 1), gamma: (0.001, 10)})

# %% [markdown]
# To keep a result, put your values in `changes`, such as `{"c": 0.0001, "v": 0.7}`, and run the
# notebook again. From a terminal: `epiaudit run hepatitis-a --set v=0.99 --output mine.ipynb`. The
# checks above always use the thesis's values.

# %% tags=["parameters"]
changes = {}

# %%
audit.scenario(model_2, changes, until=1000)

# %%
audit.offer(model_1)
audit.offer(model_2, "hepatitis-a-model-2")
audit.offer(repaired, "hepatitis-a-repaired")

# %% [markdown]
# ## All findings

# %%
audit.summary()

# %% [markdown]
# ## Exercises
#
# **1.** Suppose that the infection lasts one month, so $\gamma = 12$. Find $R_0$ without
# vaccination, and the share of the newborn that must then be vaccinated.

# %% tags=["solution"]
# R0 is proportional to 1 - v, so the critical share is 1 - 1/R0.
one_month = model_2.with_values({gamma: 12, v: 0})
share = 1 - 1/one_month.at(r0)
assert one_month.at(r0, {v: share}) == 1
ea.table([R_0, "Critical $v$"], [[float(one_month.at(r0)), float(share)]], digits=3)

# %% [markdown]
# **2.** With the thesis's $m$ and $\gamma$, for which values of $R_0$ does the endemic point fail
# the criterion $P_2 \le P_1^2/4$? What do solutions look like there?

# %% tags=["solution"]
# Between the two roots the eigenvalues are complex, so solutions spiral in to the point.
gap = model_1.at(in_r0["endemic $P_1$"]**2 - 4*in_r0["endemic $P_2$"])
lowest, highest = sorted(float(each) for each in sp.solve(gap, R_0))
inside = model_1.with_values({c: c_always*(lowest + highest)/2})
spectrum = ea.eigenvalues(inside.at(J["endemic 1"]))
assert any(z.imag for z in spectrum) and all(z.real < 0 for z in spectrum)
ea.table(["From $R_0$", "To $R_0$"], [[lowest, highest]], digits=4)

# %% [markdown]
# **3.** Euler's method with step $h$ multiplies a small error by $1 + h\lambda$ at each step. What
# is the longest step that is stable at model 1's endemic point, and how many such steps do 1000
# years take?

# %% tags=["solution"]
# We need |1 + h*lambda| < 1 for the fastest eigenvalue, long after its own motion has died away.
# That is the cost of stiffness, and the reason for solvers that are made for it.
step = -2/ea.eigenvalues(at_endemic)[-1].real
growth = [max(abs(1 + k*step*z) for z in ea.eigenvalues(at_endemic)) for k in (0.99, 1.01)]
assert growth[0] < 1 < growth[1]
ea.table(["Step, days", "Steps"], [[365*step, round(1000/step)]], digits=3)

# %% [markdown]
# **4.** In the repaired model, which group holds the vaccinated when the disease is gone? Show that
# the population then has the same size as in model 1.

# %% tags=["solution"]
# They are in R. The total obeys the same equation in both models, so it has the same limit.
assert sp.cancel(sum(repaired_free.values()) - sum(free_1.values())) == 0
show(repaired_free)

# %% [markdown]
# ## References
#
# The thesis, the article by Guimaraens and Codeço (2005) from which it takes its models, and the
# sources of our methods are in the [bibliography](../book/references.md): van den Driessche and
# Watmough (2002) for $R_0$, and Shuai and van den Driessche (2013) for the Lyapunov functions.
