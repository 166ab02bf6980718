# %% [markdown]
# # Tuberculosis with vaccination and quarantine
#
# *Else As Syavira, Embay Rohaeti and Ani Andriyati, Universitas Pakuan: "Analisis Kestabilan Model
# SVIQR pada Penyebaran Penyakit Tuberkulosis". Our copy does not give the journal or the year.*
#
# The paper finds two fixed points, and concludes that the disease-free one is stable when
# $\Re_0 < 1$ and the endemic one when $\Re_0 > 1$.
#
# - **The hardest algebra is right:** all four coefficients of [the cubic](#tuberculosis-cubic) for
#   the endemic point. And that point is [stable when $\Re_0 > 1$](#tuberculosis-second-above).
# - **The first point is [not a fixed point](#tuberculosis-first-point).** Vaccinated people pass
#   into $R$, and from $R$ into $I$, without meeting anyone who is ill.
# - **So the model has [no threshold](#tuberculosis-dies-out).** The endemic point is [stable when
#   $\Re_0 < 1$ too](#tuberculosis-second-below), and we prove that it is always reached.
# - The Routh-Hurwitz test that is used is [incomplete](#tuberculosis-routh-hurwitz): it passes
#   matrices that are unstable.
# - Our copy has no formula for $\Re_0$. We [recover it](#tuberculosis-r0-recovered), and find the
#   [true threshold](#tuberculosis-r0-true) in the special cases that have one.
#
# > **Ringkasan** (model-made; dibuat oleh model bahasa). Keempat koefisien persamaan kubik untuk
# > titik tetap kedua benar, dan titik itu memang stabil saat $\Re_0 > 1$. Namun $T_1$ bukan titik
# > tetap, karena individu yang divaksin berpindah ke $R$ lalu ke $I$ tanpa penularan. Akibatnya
# > model tidak memiliki ambang: $T_2$ stabil global, juga saat $\Re_0 < 1$. Kriteria Routh-Hurwitz
# > yang dipakai untuk $n = 5$ tidak lengkap. Kami memperoleh rumus $\Re_0$ dari $A_5$, dan ambang
# > yang benar jika $\rho$, $\alpha$ atau $\mu$ bernilai nol. Semua nilai parameter adalah pilihan
# > kami, bukan dari makalah.

# %% tags=["nbval-ignore-output"]
import numpy as np
import sympy as sp

import epiaudit as ea
from epiaudit import check, show

audit = ea.Audit("tuberculosis")
audit.tally()

# %% [markdown]
# Click a green line to see what was compared. The [method page](../book/method.md) explains the
# verdicts, and the [primer](primer.ipynb) the mathematics.
#
# ## The model
#
# People are susceptible ($S$), vaccinated ($V$), infected ($I$), quarantined in hospital ($Q$) or
# recovered ($R$).

# %%
S, V, I, Q, R = sp.symbols("S V I Q R")
b, d, tau, delta, mu, omega = sp.symbols("b d tau delta mu omega")
alpha, rho, beta, gamma, eta, phi = sp.symbols("alpha rho beta gamma eta phi")

# %% [markdown]
# The paper gives no values, and the text of our copy does not say what the parameters mean. We read
# the meanings from the equations. **The values are ours:** round numbers for drawing pictures, with
# time in years, and not estimates for real tuberculosis. The paper's claims are about all values,
# so we test them as algebra. Our values serve only as examples and counterexamples.

# %%
illustrative = [
    (b, 10, "births, people a year"), (d, 0.1, "natural death"),
    (tau, 0.001, "infection of $S$, for each infected person"),
    (delta, 0.0002, "infection of $V$, for each infected person"),
    (mu, 0.3, "vaccination"), (omega, 0.05, "loss of the vaccine's protection"),
    (alpha, 0.1, "passage from $V$ to $R$"), (rho, 0.2, "relapse, from $R$ to $I$"),
    (beta, 0.2, "entry to quarantine"), (gamma, 0.3, "recovery outside quarantine"),
    (eta, 0.4, "recovery in quarantine"), (phi, 0.05, "death from tuberculosis")]
ea.table(["", "Our value", "Our reading"], illustrative)

# %% [markdown]
# These are the five equations as printed. The infected groups are $I$ and $Q$. Our runs start with
# one case among 100 people.

# %%
model = ea.Model(
    {S: b + omega*V - tau*S*I - d*S - mu*S,
     V: mu*S - delta*V*I - d*V - alpha*V - omega*V,
     I: tau*S*I + delta*V*I + rho*R - beta*I - gamma*I - d*I - phi*I,
     Q: beta*I - eta*Q - d*Q - phi*Q,
     R: gamma*I + eta*Q + alpha*V - rho*R - d*R},
    name="Tuberculosis, with illustrative values", time_unit="years", infected=[I, Q],
    values={symbol: value for symbol, value, _ in illustrative},
    initial={S: 99, V: 0, I: 1, Q: 0, R: 0})
ea.equations(model)

# %% [markdown]
# ### Figures 1 and 2
#
# We have the paper's words but not its pictures. Figure 1 shows a general SVIQR model, for which
# the paper gives no equations. So **this is a reconstruction**: the five groups that the text
# names, with the fewest arrows that make sense of them. There is nothing to test it against, and
# its verdict is "undecided".

# %%
k_1, k_2, k_3, k_4 = sp.symbols("k_1:5")
sketch = ea.Model({S: -k_1*S - k_2*S*I, V: k_1*S, I: k_2*S*I - k_3*I, Q: k_3*I - k_4*Q, R: k_4*Q},
                  infected=[I, Q])
audit.figure("1", "A general SVIQR model (a reconstruction)", ea.flow_diagram(sketch),
             assumed={"arrows": "our guess from the names of the groups",
                      "rates": "placeholders", "layout": "ours"})

# %% [markdown]
# Figure 2 is on firmer ground, since the paper reads its equations from it. We go the other way.
# The text describes just two of its arrows, and we check that the equations have both.

# %%
arrows = {(flow.source, flow.target): flow.rate for flow in ea.flows(model)}
audit.record("transfers", "Introduction and Figure 2", "Vaccination and quarantine, as described",
             check.claim(True, (arrows[S, V] > 0) & (arrows[I, Q] > 0),
                         words="The susceptible are vaccinated and the infected are quarantined."),
             note="Only these two described arrows were tested. We have not seen the picture.")
audit.figure("2", "The SVIQR model for tuberculosis", ea.flow_diagram(model),
             findings=["transfers"],
             assumed={"arrows": "drawn from the equations, as we have not seen the picture (only "
                                "the two that the text describes were tested)", "layout": "ours"})

# %% [markdown]
# Follow the arrows $S \to V \to R \to I$. None of the three needs an infected person. The group $R$
# holds both former patients and people protected by the vaccine, and the relapse $\rho R$ treats
# them alike. Most of this chapter follows from that one path.
#
# The paper shortens its formulas with five letters, each the total rate of leaving a group other
# than by infection: $C = d + \mu$, $D = d + \alpha + \omega$, $E = d + \rho$, $F = d + \eta + \phi$
# and $G = d + \beta + \gamma + \phi$. (It writes both $\phi$ and $\varphi$, which we take as one.)
# We use them too.

# %%
C, D, E, F, G = sp.symbols("C D E F G")
letters = {C: d + mu, D: d + alpha + omega, E: rho + d, F: eta + d + phi, G: beta + gamma + d + phi}
short = ea.Model({S: b + omega*V - tau*S*I - C*S, V: mu*S - delta*V*I - D*V,
                  I: tau*S*I + delta*V*I + rho*R - G*I, Q: beta*I - F*Q,
                  R: gamma*I + eta*Q + alpha*V - E*R})
f = short.equations
audit.record("letters", "Results, fixed points", "$C$ to $G$ collect the model's outflows",
             check.matrix(short.rhs.subs(letters), model.rhs))

# %% [markdown]
# ## The paper's tools
#
# A theory section comes before the results. Equations (1) to (8) and (11) are standard definitions,
# with nothing to compute. (In our copy the left sides of (2) lack their primes.) The rest can be
# checked, and a student may well copy from it.
#
# ### Equations (9) and (10)
#
# For a matrix with rows $(a, b)$ and $(c, d)$, equation (9) gives the characteristic equation as
# $a\lambda^2 - b\lambda + c = 0$. That is wrong if the letters are still the entries, and right if
# they are new names for 1, the trace and the determinant. The paper does not say which. (In this
# section $b$ and $d$ are plain letters, not births and deaths.)

# %%
a, c, lam = sp.symbols("a c lambda")
A, equation_9 = sp.Matrix([[a, b], [c, d]]), a*lam**2 - b*lam + c
characteristic = (A - lam*sp.eye(2)).det()
renamed = equation_9.xreplace({a: 1, b: A.trace(), c: A.det()})
audit.record("equation-9", "eq. (9)", "The characteristic equation of a 2 by 2 matrix",
             check.readings({"letters as entries": check.formula(equation_9, characteristic),
                             "letters as new names": check.formula(renamed, characteristic)}))

# %% [markdown]
# Equation (10) should solve (9), whatever the letters mean. It has 2 for $2a$, which is harmless
# if $a = 1$. But it also has $-b$, which belongs to a quadratic with $+b\lambda$. One of the two
# signs is a slip. Neither equation is used again.

# %%
equation_10 = [(-b + sign*sp.sqrt(b**2 - 4*a*c))/2 for sign in (-1, 1)]
roots = sp.solve(equation_9, lam)
audit.record("equation-10", "eq. (10)", "The roots of equation (9)", check.readings(
    {"any a": check.roots(equation_10, roots),
     "a = 1": check.roots(*([x.subs(a, 1) for x in side] for side in (equation_10, roots)))}),
    cause="typo", impact="none")
audit.record("discriminant", "after eq. (10)", "The discriminant of equation (9)",
             check.formula(b**2 - 4*a*c, sp.discriminant(equation_9, lam)))

# %% [markdown]
# ### The kinds of fixed point
#
# The paper then sorts the fixed points of $\dot x = Ax$ into eight kinds by their eigenvalues. A
# change of coordinates turns any such $A$ into one of a few simple forms, so it is enough to solve
# those. With positive $p$ and $q$, we ask what becomes of a solution's squared distance from the
# point. It starts at 1, and should tend to 0 if the point is attracting and to $\infty$ if it
# repels.

# %%
p, q, t = sp.symbols("p q t", positive=True)


def fate(rows, start=(3, 4)):
    x, y = (sp.Matrix(rows)*t).exp()*sp.Matrix(start).normalized()
    return sp.limit(sp.expand((x**2 + y**2).rewrite(sp.exp)), t, sp.oo)


# %% [markdown]
# Each row below has the paper's name for a kind, the limit which that name promises, and the limit
# that we find. We try the saddle from two directions. For equal eigenvalues we take the harder
# form, with a 1 off the diagonal.

# %%
kinds = [("stable node", 0, fate([[-p, 0], [0, -p - q]])),
         ("unstable node", sp.oo, fate([[p, 0], [0, p + q]])),
         ("saddle, one way", 0, fate([[p, 0], [0, -q]], (0, 1))),
         ("saddle, the other", sp.oo, fate([[p, 0], [0, -q]], (1, 0))),
         ("equal and negative", 0, fate([[-p, 1], [0, -p]])),
         ("equal and positive", sp.oo, fate([[p, 1], [0, p]])),
         ("unstable spiral", sp.oo, fate([[p, -q], [q, p]])),
         ("stable spiral", 0, fate([[-p, -q], [q, -p]])),
         ("purely imaginary", 1, fate([[0, -q], [q, 0]]))]
audit.record("classification", "Theory, cases 1 to 3", "The eight kinds of fixed point",
             check.named({name: said for name, said, _ in kinds},
                         {name: found for name, _, found in kinds}))

# %% [markdown]
# All are right. The last, which the paper calls "always stable", needs care: solutions circle the
# point and never approach it, and in a nonlinear model such eigenvalues decide nothing. The list
# leaves out a zero eigenvalue.
#
# ### The Routh-Hurwitz test
#
# The paper's $a_1$ to $a_5$ are the coefficients of a characteristic polynomial of degree five. It
# says that a point is stable *if and only if* three expressions are positive.

# %%
coefficients = sp.symbols("a_1:6")


def three_tests(a_1, a_2, a_3, a_4, a_5):
    return [a_1, a_1*a_2 - a_3, a_1*a_2*a_3 - a_1**2*a_4]


minors = ea.hurwitz_minors([1, *coefficients])
ea.table(["The paper's tests", "The full test"],
         zip([*three_tests(*coefficients), "", ""], [*minors[:4], coefficients[-1]], strict=True))

# %% [markdown]
# The [full test](primer.ipynb#the-routh-hurwitz-test) has five conditions, and its third has two
# more terms. Notice that the paper's tests never look at $a_5$. "Only if" is still true: every
# stable polynomial passes them.

# %%
passes = sp.And(*(test > 0 for test in three_tests(*coefficients)))
stable = ea.routh_hurwitz([1, *coefficients])
audit.record("routh-hurwitz-necessary", "after eq. (11)", "A stable point passes the three tests",
             check.claim(stable, passes, signed=coefficients,
                         words="A point is stable only if the three tests are positive."))

# %% [markdown]
# But "if" is the half that the paper needs, and it fails, even when every coefficient is positive.
# We confirm the counterexample by finding its roots.


# %%
def largest_root(values):
    roots = sp.Poly([1, *(values[x] for x in coefficients)], lam).nroots()
    return check.above("largest real part of a root", max(map(sp.re, roots)), 0)


audit.record("routh-hurwitz", "after eq. (11), and both stability sections",
             "The three tests are enough for stability",
             check.claim(passes, stable, confirm=largest_root,
                         words=r"If $a_1 > 0$, $a_1a_2 - a_3 > 0$ and $a_1a_2a_3 - a_1^2a_4 > 0$, "
                               "the point is stable."), cause="derivation", impact="conclusion")

# %% [markdown]
# ## Fixed points
#
# ### The first point
#
# A fixed point, or [equilibrium](primer.ipynb#equilibria), makes all five derivatives zero. For its
# first point $T_1$ the paper has $I = Q = 0$. Its other three coordinates are the correct solution
# of the equations for $S$, $V$ and $R$.

# %%
below = omega*mu - (d + mu)*(d + alpha + omega)
T1 = {S: -b*(d + alpha + omega)/below, V: -mu*b/below, I: 0, Q: 0,
      R: -alpha*mu*b/(below*(rho + d))}
nobody_ill = {I: 0, Q: 0}
first = sp.solve([f[x].subs(nobody_ill) for x in (S, V, R)], [S, V, R]) | nobody_ill
audit.record("first-steps", "Results, fixed points", "$S$, $V$ and $R$ at the first point",
             check.named({x: T1[x] for x in (S, V, R)},
                         {x: first[x].subs(letters) for x in (S, V, R)}))

# %% [markdown]
# That leaves the equation for $I$. In most models it holds by itself once $I = 0$, so it is easy to
# pass over. We put the point into all five.

# %%
audit.record("first-point", "Results, fixed points", "$T_1$ is a fixed point",
             check.equilibrium(ea.Model(model.equations), T1),
             cause="derivation", impact="conclusion")

# %% [markdown]
# At $T_1$ the group $R$ is not empty, so $\rho R$ people a year fall ill: $I'$ is positive. No
# other choice would do better, since $I = 0$ forces these coordinates. **The model has no
# disease-free fixed point** unless $\rho\alpha\mu = 0$, which cuts one link of the path
# $S \to V \to R \to I$.
#
# ### The second point
#
# Now let $I$ be positive. The plan is to write the other four coordinates in terms of $I$, using
# four of the equations, and to leave the fifth to determine $I$.

# %%
second = sp.solve([f[S], f[V], f[Q]], [S, V, Q])
second[R] = sp.solve(f[I], R)[0].subs(second)
show({x: second[x] for x in (S, V, Q)})

# %% [markdown]
# The paper's $V^*$ and $Q^*$ are right. (We write $I$ for its $I^*$.) In $S^*$ our copy has
# $\rho\mu$ where $\omega\mu$ belongs. The paper has $\omega\mu$ when it uses $S^*$ in the Jacobian,
# and our copy misreads other letters, so we do not count this against the authors.

# %%
with_omega, with_rho = ((delta*I + D)*(tau*I + C) - x*mu for x in (omega, rho))
audit.record("second-v-q", "Results, fixed points", "$V^*$ and $Q^*$",
             check.named({V: mu*b/with_omega, Q: beta*I/F}, second))
audit.record("second-s", "Results, fixed points", "$S^*$",
             check.formula(b*(delta*I + D)/with_rho, second[S]), cause="copy", impact="none")

# %% [markdown]
# The formula for $R^*$ has the same $\rho$, and seems to have lost a pair of brackets. With both
# repaired it still lacks $\delta\mu b$ in the numerator, for infections among the vaccinated. In so
# damaged a fraction we cannot tell whether that term was lost in the writing up or in our copy.

# %%
R_copy = -I/rho*((tau*b*delta*I + D)/with_rho - G)
R_repaired = -I/rho*(tau*b*(delta*I + D)/with_omega - G)
R_true = -I/rho*(sp.factor(tau*second[S] + delta*second[V]) - G)
assert sp.cancel(R_true - second[R]) == 0
audit.record("second-r", "Results, fixed points", "$R^*$", check.readings(
    {"as in our copy": check.formula(R_copy, R_true),
     "with brackets and omega": check.formula(R_repaired, R_true)}),
    cause="copy", impact="none",
    note=r"The term $\delta\mu b$ was lost in the writing up or in our copy.")

# %% [markdown]
# The printed $R^*$ is never used again, and the next step is right. We put the four coordinates
# into the equation for $R$ and clear the denominator. What remains is a cubic,
# $g(I) = A_1I^3 + A_2I^2 + A_3I + A_4$, and the paper has every coefficient of it exactly.

# %%
cubic = sp.Poly(sp.cancel(f[R].subs(second)*with_omega), I)
bracket = (gamma*F + eta*beta)/F - E*G/rho
A_1, A_2, A_3, A_4 = printed = [
    bracket*delta*tau,
    bracket*(delta*C + tau*D) + E*tau*b*delta/rho,
    bracket*(D*C - mu*omega) + E*(tau*b*D + mu*b*delta)/rho,
    alpha*mu*b]
names = sp.symbols("A_1:5")
audit.record("cubic", "Results, fixed points", "The cubic $g(I)$ for $I^*$", check.named(
    dict(zip(names, printed, strict=True)), dict(zip(names, cubic.all_coeffs(), strict=True))))

# %% [markdown]
# Does the cubic have a positive root? It starts at $g(0) = A_4$, and for large $I$ it takes the
# sign of $A_1$. If those signs are opposite, it must cross zero. They always are.

# %%
audit.record("second-exists", "Results, fixed points", "The cubic has a positive root",
             check.claim(True, (A_1.subs(letters) < 0) & (A_4 > 0),
                         words="$I^*$ is a positive root of $g$. We test $A_1 < 0 < A_4$."))

# %% [markdown]
# Then $S^*$, $V^*$ and $Q^*$ are positive, and so is $R^*$ by its own equation. So $T_2$ exists for
# *all* positive values. At ours it is the only fixed point without a negative coordinate.

# %%
(endemic,) = ea.equilibria(model)
ea.table(["", "$T_1$ (not fixed)", "$T_2$"],
         [[x, float(model.at(T1[x])), endemic.point[x]] for x in model.states], digits=4)

# %% [markdown]
# ## The Jacobian
#
# The [Jacobian](primer.ipynb#the-jacobian) holds the derivative of each equation by each state.

# %%
J = short.jacobian
show(J=J)

# %% [markdown]
# Our copy has $d$ in the two places where $\tau I$ belongs. Set close together, those two letters
# look like a $d$, and both vanish in the paper's next matrix, where $I = 0$, as only $\tau I$
# would. So this is **damage to our copy**. With that mended, the whole matrix is right.


# %%
def printed_J(tau_I):
    return sp.Matrix([[-tau_I - C, omega, -tau*S, 0, 0], [mu, -delta*I - D, -delta*V, 0, 0],
                      [tau_I, delta*I, tau*S + delta*V - G, 0, rho],
                      [0, 0, beta, -F, 0], [0, alpha, gamma, eta, -E]])


audit.record("jacobian-copy", "Results, Jacobian", "$J_T$ as it stands in our copy",
             check.matrix(printed_J(d), J), cause="copy", impact="none")
audit.record("jacobian", "Results, Jacobian", r"$J_T$, reading that $d$ as $\tau I$",
             check.matrix(printed_J(tau*I), J))

# %% [markdown]
# The paper puts each point into this matrix. The first result is intact in our copy, and right.

# %%
below = omega*mu - C*D
last_rows = [[0, 0, beta, -F, 0], [0, alpha, gamma, eta, -E]]
J1 = J.subs(first)
audit.record("jacobian-first", "before eq. (12)", "$J_{T1}$", check.matrix(
    [[-C, omega, tau*b*D/below, 0, 0], [mu, -D, delta*mu*b/below, 0, 0],
     [0, 0, (-tau*b*D - delta*mu*b)/below - G, 0, rho], *last_rows], J1))

# %% [markdown]
# The second is damaged as before, with $d^*$ or $d$ for $\tau I^*$ and $\delta^*$ for $\delta I^*$.
# Read so, it is right too.

# %%
d_star, delta_star = tau*I, delta*I
below = (delta_star + D)*(d_star + C) - omega*mu
audit.record("jacobian-second", "before eq. (13)", "$J_{T2}$, with the lost letters restored",
             check.matrix(
    [[-d_star - C, omega, -tau*b*(delta_star + D)/below, 0, 0],
     [mu, -delta_star - D, -delta*mu*b/below, 0, 0],
     [d_star, delta_star, (tau*b*(delta_star + D) + delta*mu*b)/below - G, 0, rho], *last_rows],
    J.subs(second)))
audit.unreadable("determinant-second", "before eq. (13)", "$J_{T2}$, repeated in a determinant",
                 r"Our copy also has $t$ for $\tau$ here, and one $\delta^*$ where the matrix "
                 "above has $d^*$. We take both for more of the same damage.")

# %% [markdown]
# The paper names $\det(\lambda I - J)$ and displays $\det(J - \lambda I)$, which has the same
# roots. Equations (12) and (13) only give names to the coefficients, which are never written out.
#
# ## The missing reproduction number
#
# Every conclusion depends on $\Re_0$, yet our copy has no formula for it. (The paper's plain $R_0$
# is the last coordinate of $T_1$.) There is one clue. The paper rewrites the cubic's constant term
# $A_4$ as $A_5(1 - \Re_0)$, and it does print $A_5$. Only one $\Re_0$ makes that true.

# %%
A_5 = alpha*mu*b*G*(C*D - mu*omega)/(G*(C*D - mu*omega) - (b*delta*mu + b*D*tau))
recovered = sp.factor(1 - A_4/A_5)
r0 = recovered.subs(letters)
ea.table([r"The paper's $\Re_0$", "At our values"], [[recovered, float(model.at(r0))]], digits=2)

# %% [markdown]
# This formula has a natural meaning, which bears out the recovery. A case infects
# $\tau S + \delta V$ people a year at $T_1$, and stays in $I$ for $1/G$ years. It counts one spell
# of illness, and leaves relapse out. From here on $\Re_0$ means this formula.

# %%
audit.ours("r0-recovered", r"The paper's $\Re_0$ counts the infections in one spell of illness",
           check.formula(recovered, (tau*first[S] + delta*first[V])/G))

# %% [markdown]
# The theory section says that cases fall, stay constant or rise as $\Re_0$ is below, at or above 1.
# To be fair to that rule we test it where it applies: with no relapse, so that $T_1$ is a true
# disease-free state. While cases are few, $I$ then grows at the rate $J_{33}$. (Proofs are quicker
# in the short letters, given that $CD > \mu\omega$, which is always so.)

# %%
growth, always = J1[2, 2], mu*omega < C*D
assert check.claim(True, always.subs(letters)).verdict == "agrees"
rule = (~(recovered < 1) | (growth < 0)) & (~(recovered > 1) | (growth > 0))
audit.record("r0-rule", "Theory, reproduction number", r"The rule for $\Re_0 < 1$ and $\Re_0 > 1$",
             check.claim(always, rule,
                         words=r"Cases fall if $\Re_0 < 1$ and rise if $\Re_0 > 1$. We test a few "
                               "cases at $T_1$, without relapse."))

# %% [markdown]
# At $\Re_0 = 1$ exactly, the paper says that the disease stays. That holds to first order. In the
# full equations each case uses up susceptible people, and the disease fades very slowly.

# %%
(tau_1,) = sp.solve(model.at(r0, {tau: t}) - 1, t)
edge = ea.simulate(model.with_values({rho: 0, tau: tau_1}).replace(initial={**T1, I: 1}), 1000)
audit.record("r0-one", "Theory, reproduction number", r"The rule for $\Re_0 = 1$", check.readings(
    {"to first order": check.claim(always & sp.Eq(recovered, 1), sp.Eq(growth, 0),
                                   words="The number infected is constant."),
     "in the long run": check.feature("The disease stays.", check.above(
         "cases left from one after 1000 years, at our values without relapse",
         edge.at(I, 1000), 0.5))}))

# %% [markdown]
# ## Stability
#
# The paper treats each point in each of two regimes, and reports the signs of its three tests "from
# calculation". It shows no calculation and no values, and its conclusions are for the whole regime,
# so we test the signs for the whole regime. A sign that fails may still have held at values that
# the authors tried.
#
# ### The signs at the first point
#
# To keep the algebra small we find the coefficients first, and put the point in afterwards.

# %%
a_first = J.subs(nobody_ill).charpoly(lam).all_coeffs()[1:]
tests = [test.xreplace(letters | T1) for test in three_tests(*a_first)]
audit.ours("first-trace", "$a_1$ at the first point",
           check.formula(C + D + E + F + G*(1 - recovered), a_first[0].subs(first)))

# %% [markdown]
# The table follows the tests as $\tau$ grows, beside the largest real part of an eigenvalue. Look
# at $\tau = 0.02$ and $0.03$: all three tests pass, on both sides of $\Re_0 = 1$, and yet the
# matrix is unstable. The warning is in $a_5$, which the three tests leave out.


# %%
def row(changes, point):
    case = model.with_values(changes)
    matrix = case.at(model.jacobian, point)
    a_k = matrix.charpoly().all_coeffs()[1:]
    return [", ".join(f"${sp.latex(x)} = {value}$" for x, value in changes.items()),
            *map(float, [case.at(r0), *three_tests(*a_k), a_k[4]]),
            ea.eigenvalues(matrix)[0].real]


header = ["Our values, with", r"$\Re_0$", "Test 1", "Test 2", "Test 3", "$a_5$",
          "Largest real part"]
taus = [{tau: value} for value in (0.001, 0.02, 0.03, 0.05, 0.1)]
ea.table(header, [row(change, T1) for change in taus], digits=3)

# %% [markdown]
# For $\Re_0 < 1$ the paper has all three positive. The formula for $a_1$ shows that the first
# always is, and the other two are positive for most values. We draw each parameter at random, from
# a tenth of our value to ten times it, and count.

# %%
factors = 10**np.random.default_rng(0).uniform(-1, 1, (len(model.values), 2000))
draws = [float(value)*factor for value, factor in zip(model.values.values(), factors, strict=True)]
drawn_r0, *signs = sp.lambdify(list(model.values), [r0, *tests], cse=True)(*draws)
positive = np.all(np.array(signs) > 0, axis=0)[drawn_r0 < 1]
ea.table([r"Draws with $\Re_0 < 1$", "All three positive"], [[len(positive), int(positive.sum())]])

# %% [markdown]
# But they can fail at other values, as the first two rows below show.
#
# For $\Re_0 > 1$ the paper has $a_1$ negative and the other two positive. But $a_1$ turns negative
# only when $G(\Re_0 - 1)$ outweighs $C + D + E + F$. In the last row the argument from the matrix
# fails altogether: $\Re_0 > 1$, yet every eigenvalue has a negative real part.

# %%
second_fails, stable_above = {rho: 5, gamma: 5, tau: 0.1}, {delta: 0.1, alpha: 1, rho: 1}
third_fails = {rho: 2, gamma: 2, tau: 0.05, alpha: 1, omega: 1}
ea.table(header, [row(x, T1) for x in (second_fails, third_fails, stable_above)], digits=4)

# %% [markdown]
# We record one finding for each regime, and confirm it from the numerical eigenvalues. Both
# verdicts rest on our recovered $\Re_0$.


# %%
def spectrum(values):
    return ea.eigenvalues(model.with_values(values).at(model.jacobian, T1))


def a_test_fails(values):
    rebuilt = three_tests(*np.poly(spectrum(values)).real[1:])
    return check.below("smallest test, rebuilt from the eigenvalues", min(rebuilt), 0)


def matrix_is_stable(values):
    return check.below("largest real part of an eigenvalue", spectrum(values)[0].real, 0)


# %%
others, words = (tests[1] > 0) & (tests[2] > 0), "$a_1a_2 - a_3 > 0$ and $a_1a_2a_3 - a_1^2a_4 > 0$"
caveat = r"This rests on the $\Re_0$ that we recovered: our copy has no formula for it."
audit.record("first-below-signs", "Stability for R0 < 1, item 1",
             r"The signs of the three tests at $T_1$ when $\Re_0 < 1$",
             check.claim(r0 < 1, (tests[0] > 0) & others, confirm=a_test_fails,
                         first=[model.with_values(second_fails).values],
                         words=rf"If $\Re_0 < 1$, then $a_1 > 0$, {words}."),
             cause="derivation", impact="none", note=f"The signs hold for most values. {caveat}")

# %%
audit.record("first-above-signs", "Stability for R0 > 1, item 1",
             r"The signs of the three tests at $T_1$ when $\Re_0 > 1$",
             check.claim(r0 > 1, (tests[0] < 0) & others, confirm=matrix_is_stable,
                         first=[model.with_values(stable_above).values],
                         words=rf"If $\Re_0 > 1$, then $a_1 < 0$, {words}."),
             cause="derivation", impact="none", note=caveat)

# %% [markdown]
# ### The verdicts on the first point
#
# A stable point must first stay put, whatever its matrix says. So the next finding is no new slip:
# it follows from [$T_1$ not being fixed](#tuberculosis-first-point). We confirm it by starting a
# simulation exactly there.


# %%
def drift(values):
    run = ea.simulate(model.with_values(values).replace(initial=T1), until=20)
    return check.above("number in $I$, 20 years after starting at $T_1$", run.at(I, 20), 1)


new_cases = sp.factor(model.equations[I].subs(T1))
audit.record("first-below", "Stability for R0 < 1, item 1, and Conclusion",
             r"$T_1$ is stable when $\Re_0 < 1$",
             check.claim(r0 < 1, sp.Eq(new_cases, 0), confirm=drift, first=[model.values],
                         words=r"If $\Re_0 < 1$, the first fixed point is stable."),
             cause="derivation", impact="conclusion",
             note="This follows from $T_1$ not being a fixed point, and is no separate slip.")

# %% [markdown]
# The verdict for $\Re_0 > 1$, that $T_1$ is not stable, is true. The reason is not the matrix, but
# again that a solution which starts there leaves at once.

# %%
audit.record("first-above", "Stability for R0 > 1, item 1, and Conclusion",
             r"$T_1$ is not stable when $\Re_0 > 1$",
             check.claim(r0 > 1, new_cases > 0,
                         words=r"If $\Re_0 > 1$, $T_1$ is not stable. We test $I' > 0$ there."))

# %% [markdown]
# ### The second point, and the sign of $A_5$
#
# At $T_2$ the paper finds all three tests positive in both regimes. At our values they are, and
# this time the eigenvalues agree. We [prove it for all values](#tuberculosis-second-tests) below.

# %%
ea.table(header, [row(change, ea.equilibria(model.with_values(change))[0].point)
                  for change in taus], digits=3)

# %% [markdown]
# So the paper's own tests point to the right answer: $T_2$ is stable on both sides. It then adds an
# argument to separate the two, which rests on $A_5 > 0$ in both regimes. But $A_5(1 - \Re_0)$ is
# the positive number $\alpha\mu b$, so $A_5$ changes sign together with $1 - \Re_0$.

# %%
audit.record("a5-below", "Stability for R0 < 1, item 2", r"$A_5 > 0$ when $\Re_0 < 1$",
             check.claim(always & (recovered < 1), A_5 > 0,
                         words=r"If $\Re_0 < 1$, then $A_5 > 0$."))
audit.record("a5-above", "Stability for R0 > 1, item 2", r"$A_5 > 0$ when $\Re_0 > 1$",
             check.claim(r0 > 1, A_5.subs(letters) > 0, words=r"If $\Re_0 > 1$, then $A_5 > 0$.",
                         first=[model.with_values({tau: 0.03}).values]),
             cause="derivation", impact="none")

# %% [markdown]
# For $\Re_0 > 1$ the paper says that a positive root exists if $A_5$ is positive, but that would
# make $g(0)$ negative; a root is guaranteed when $A_5(1 - \Re_0) > 0$, as it always is.
#
# For $\Re_0 < 1$ it argues that a positive root would need $A_5 < 0$, and concludes that $T_2$ is
# not stable. With no positive root, $g$ would stay positive for every $I > 0$. We look for a place
# where it does not, and then at the eigenvalues of the point that this reveals.


# %%
def attracts(values):
    (point,) = ea.equilibria(model.with_values(values))
    return check.below("largest real part of an eigenvalue at $T_2$", point.eigenvalues[0].real, 0)


cubic_in_full = cubic.as_expr().subs(letters)
audit.record("second-below", "Stability for R0 < 1, item 2, and Conclusion",
             r"$T_2$ is not stable when $\Re_0 < 1$",
             check.claim(r0 < 1, cubic_in_full > 0, confirm=attracts,
                         first=[model.values | {I: 10}],
                         words=r"If $\Re_0 < 1$, $g$ has no positive root, so $T_2$ is unstable."),
             cause="derivation", impact="conclusion",
             note="The number with which the conclusion fails is $g(10)$. As $g(0) > 0$, there is "
                  "a root between 0 and 10.")

# %% [markdown]
# Neither verdict on stability for $\Re_0 < 1$ hangs on our recovery of $\Re_0$. Whatever its
# formula, $T_1$ is never fixed and $T_2$ always exists and, as we now prove, attracts. Of the
# paper's two fixed points, one remains.
#
# ## What the model really says
#
# This section is ours, and so are its pictures and their values: the paper has no simulation.
#
# ### No threshold
#
# The paper's theory section gives the usual rule, that a disease disappears if $\Re_0 < 1$. Of
# their own model the authors say only that it "will not become an epidemic". Can it disappear here?
# For that, $I = 0$ would have to be a level at which the model can rest, a root of the cubic.

# %%
audit.ours("dies-out", r"The model has no threshold: the disease stays, whatever $\Re_0$ is",
           check.claim(True, (cubic.eval(0) > 0) & (new_cases > 0),
                       words="$I$ cannot rest at 0: $g(0) > 0$, and $I' > 0$ at $T_1$."))

# %% [markdown]
# We start exactly at $T_1$, with nobody ill and $\Re_0$ far below 1. Cases appear at once, and the
# solution settles at the $T_2$ of our earlier table.

# %%
ea.plot(ea.simulate(model.replace(initial=T1), until=40),
        title=r"Ours: starting at $T_1$, with illustrative values")

# %% [markdown]
# Now we vary $\tau$ and mark every fixed point. In the [usual
# picture](primer.ipynb#the-reproduction-number), $I$ is zero until $\Re_0 = 1$ and only then lifts
# off. Here there is one stable branch, it never touches zero, and nothing happens at the line.

# %%
grid = [sp.Rational(k, 600) for k in range(25)]
ea.bifurcation_diagram(ea.branches(model, tau, grid), tau, I, marks={r"$\Re_0 = 1$": tau_1},
                       title="Ours: no threshold, with illustrative values")

# %% [markdown]
# ### The second point is always reached
#
# A picture covers one set of values. To cover all, we need a [Lyapunov
# function](primer.ipynb#a-lyapunov-function), and it is easiest to work backwards: name the
# coordinates of $T_2$, and let its five equations fix five of the parameters.

# %%
star = dict(zip(model.states, sp.symbols("S_star V_star I_star Q_star R_star"), strict=True))
S_s, V_s, I_s, Q_s, R_s = star.values()
balance = {parameter: sp.solve(model.equations[x].subs(star), parameter)[0]
           for x, parameter in {S: b, V: mu, I: tau, Q: beta, R: gamma}.items()}

# %% [markdown]
# Each group gets a weight. That of $R$ is $\rho/E$, the chance of relapsing before dying. That of
# $Q$ is the chance of recovering and then relapsing. From here on $g$ is the primer's
# $g(x) = x - 1 - \ln x$, and no longer the cubic.

# %%
g, relapse = check.volterra, rho/(rho + d)
weight = {S: 1, V: 1, I: 1, Q: relapse*eta/(eta + d + phi), R: relapse}
L = sum(weight[x]*star[x]*g(x/star[x]) for x in model.states)

# %% [markdown]
# The derivative turns out to be a sum of terms $-k\,g(m)$. Each $k$ is a flow at $T_2$, and each
# $m$ compares groups with their sizes there: $s$ is $S/S^*$, and so on. No such term is positive.

# %%
s, v, i, q, r = (x/star[x] for x in model.states)
terms = [(b, 1/s), ((d + tau*I_s)*S_s, s), (omega*V_s, v/s), (mu*S_s, s/v),
         ((d + alpha*d/(rho + d) + delta*I_s)*V_s, v), (rho*R_s, r/i),
         (relapse*alpha*V_s, i), (relapse*alpha*V_s, v/r), (relapse*gamma*I_s, i/r),
         (relapse*eta*Q_s, i/q), (relapse*eta*Q_s, q/r)]
audit.ours("global-endemic", "Whenever $T_2$ exists, every positive solution tends to it",
           check.lyapunov(model, L, -sum(k*g(m) for k, m in terms), at=star, using=balance))

# %% [markdown]
# $L' = 0$ needs every $m$ to be 1, which happens at $T_2$ alone. And $L$ grows without bound
# towards the edges of the positive region, so solutions stay away from them. By LaSalle's principle
# every positive solution tends to $T_2$. There can therefore be no second positive fixed point.
#
# The paper's tests are about the matrix $J_{T2}$, so we also check the linear system. Let $u_S$ be
# the small relative gap between $S$ and $S^*$, and so on. Near $T_2$ each $g(m)$ is half a square,
# which tells us what to try.

# %%
u = dict(zip(model.states, sp.symbols("u_S u_V u_I u_Q u_R"), strict=True))
rates = model.jacobian.subs(star)*sp.Matrix([star[x]*u[x] for x in u])
linear = ea.Model({u[x]: rate/star[x] for x, rate in zip(u, rates, strict=True)})
squares = sum(k*sum(sp.cancel(x*m.diff(x)/m)*u[x] for x in u)**2 for k, m in terms)
size = sum(weight[x]*star[x]*u[x]**2 for x in u)

# %% [markdown]
# The derivative of `size` is minus these squares. They vanish together only when every gap is zero,
# so every eigenvalue of $J_{T2}$ has a negative real part. And a stable matrix [passes the three
# tests](#tuberculosis-routh-hurwitz-necessary). That proves the paper's last two claims.

# %%
for name, where, words in [
        ("second-tests", "both stability sections, item 2",
         "At $T_2$ the three tests are positive in both regimes"),
        ("second-above", "Stability for R0 > 1, item 2, and Conclusion",
         r"$T_2$ is stable when $\Re_0 > 1$")]:
    proof = check.lyapunov(linear, size, -squares, at=dict.fromkeys(u.values(), 0), using=balance,
                           words=f"{words}.")
    audit.record(name, where, words, proof, note="The proof is for the linear system at $T_2$.")

# %% [markdown]
# ### Where there is a threshold
#
# Cut one link of $S \to V \to R \to I$, and $T_1$ becomes a true disease-free state with a true
# [reproduction number](primer.ipynb#the-reproduction-number). From here on plain $R_0$ means that
# number, and no longer the paper's coordinate. A patient who leaves $I$ comes back with some chance
# $P$, by recovering (at home or in hospital) and then relapsing. That makes $1/(1 - P)$ spells of
# illness in all, so we expect $R_0 = \Re_0/(1 - P)$.

# %%
P = (gamma + beta*eta/F)/G*rho/E
true_r0 = (recovered/(1 - P)).subs(letters)
show(P=P)

# %% [markdown]
# The next-generation method agrees in all three cases. It counts $R$ as infected where infection
# returns through it. With $\rho = 0$ nobody relapses, and **the paper's $\Re_0$ is exactly right**.

# %%
cut = {x: model.replace(equations={y: rate.subs(x, 0) for y, rate in model.equations.items()},
                        values={y: value for y, value in model.values.items() if y != x})
       for x in (rho, alpha, mu)}
audit.ours("r0-true", "With one link cut, the true $R_0$ is the paper's divided by $1 - P$",
           check.named({f"If ${sp.latex(x)} = 0$, $R_0$": true_r0.subs(x, 0) for x in cut},
                       {f"If ${sp.latex(x)} = 0$, $R_0$": ea.next_generation(cut[x]).r0
                        for x in cut}))

# %% [markdown]
# With relapse, $\Re_0$ is too small, and so too hopeful. At $\alpha = 0$ and $\tau = 0.015$ it says
# that the disease dies out, when in fact it invades.

# %%
cases = {x: model.with_values({x: 0, tau: 0.015}) for x in cut}
assert cases[alpha].at(r0) < 1 < cases[alpha].at(true_r0)
ea.table(["Set to zero", r"The paper's $\Re_0$", "True $R_0$", "Largest real part at $T_1$"],
         [[x, float(case.at(r0)), float(case.at(true_r0)),
           ea.eigenvalues(case.at(model.jacobian, T1))[0].real] for x, case in cases.items()],
         digits=3)

# %% [markdown]
# Here is the bifurcation diagram again with $\alpha = 0$. The threshold is back, at $R_0 = 1$.
# Between the two lines the disease persists although $\Re_0 < 1$.

# %%
marks = {label: sp.solve(cut[alpha].at(x.subs({alpha: 0, tau: t})) - 1, t)[0]
         for label, x in {r"paper's $\Re_0 = 1$": r0, "true $R_0 = 1$": true_r0}.items()}
ea.bifurcation_diagram(ea.branches(cut[alpha], tau, grid), tau, I, marks=marks,
                       title=r"Ours: a threshold when $\alpha = 0$, with illustrative values")

# %% [markdown]
# The threshold is global. We keep the same weights, but a group that is empty at $T_1$ now counts
# as it stands, without $g$. As before we name the coordinates, $S_0$ and $V_0$, and let them fix
# $b$ and $\mu$. With $K = G(1 - P)$, which is positive since the chance $P$ is below 1, we let
# $R_0 = (\tau S_0 + \delta V_0)/K$ fix $\tau$. The one term in $I$ is $K(R_0 - 1)I$.

# %%
S_0, V_0, R_0, K = sp.symbols("S_0 V_0 R_0 K")
s, v = S/S_0, V/V_0
using = {b: (d + mu)*S_0 - omega*V_0, mu: (d + alpha + omega)*V_0/S_0,
         tau: (K*R_0 - delta*V_0)/S_0, K: sp.expand(G*(1 - P)).subs(letters)}
L_free = S_0*g(s) + I + weight[Q]*Q + weight[R]*R
falls = -b*g(1/s) - d*S_0*g(s) + K*(R_0 - 1)*I

# %% [markdown]
# Only the part for $V$ differs between the three cases, so one function serves to check them all.


# %%
def dies_out(zero, V_part, V_terms, at):
    form = (falls + V_terms).subs(zero)
    return check.lyapunov(cut[next(iter(zero))], (L_free + V_part).subs(zero), form, at=at,
                          using={x: y.subs(zero) for x, y in using.items()}, given=R_0 <= 1)


# %% [markdown]
# With $\rho = 0$, the equations for $S$, $V$ and $I$ stand by themselves. With $\mu = 0$ nobody is
# vaccinated, so $V_0 = 0$.

# %%
free = {S: S_0, V: V_0, I: 0}
V_terms = -omega*V_0*g(v/s) - mu*S_0*g(s/v) - (d + alpha)*V_0*g(v)
audit.ours("global-free-rho", r"If $\rho = 0$ and $R_0 \le 1$, the disease dies out",
           dies_out({rho: 0}, V_0*g(v), V_terms, free))
audit.ours("global-free-alpha", r"If $\alpha = 0$ and $R_0 \le 1$, the disease dies out",
           dies_out({alpha: 0}, V_0*g(v), V_terms, free | {Q: 0, R: 0}))
audit.ours("global-free-mu", r"If $\mu = 0$ and $R_0 \le 1$, the disease dies out",
           dies_out({mu: 0, V_0: 0}, V, -omega*V/s - d*V - alpha*d*V/(rho + d),
                    free | {V: 0, Q: 0, R: 0}))

# %% [markdown]
# In each case $L' = 0$ needs $S = S_0$ and $V = V_0$. The equation for $S$ then forces $I = 0$, and
# $Q$ and $R$ settle in turn, so by LaSalle's principle the solution tends to $T_1$.
#
# If $R_0 > 1$ there is an endemic point: it needs $\tau S + \delta V = G(1 - P)$, and as $I$ grows
# the left side falls from above that level to zero. For $\alpha = 0$ or $\rho = 0$ our earlier
# function shows that every positive solution reaches it. Some terms drop out, but $L' = 0$ still
# fixes $S$ and $V$, and with them $I$; $Q$ and $R$ then settle in turn. The case $\mu = 0$ needs a
# small change, which is exercise 4.
#
# **The smallest repair** is $\alpha = 0$, so that only former patients relapse. With
# $\Re_0/(1 - P)$ in place of $\Re_0$, the paper then has its threshold: the disease dies out below
# 1 and settles at $T_2$ above it.
#
# ## Your scenario
#
# The values here are our illustrative ones. Bring $\tau$ as low as it goes, and the disease stays.
# Then set $\alpha$, $\rho$ or $\mu$ to zero, and an $R_0$ appears.

# %%
ea.explorer(model, until=60,
            sliders={tau: (1e-4, 0.05), alpha: (0, 0.5), rho: (0, 0.5), mu: (0, 1)})

# %% [markdown]
# To keep a result, put your values in `changes`, such as `{"alpha": 0, "tau": 0.015}`, and run the
# notebook again. From a terminal: `epiaudit run tuberculosis --set alpha=0 --output mine.ipynb`.
# The checks above do not change.

# %% tags=["parameters"]
changes = {}

# %%
audit.scenario(model, changes, until=60)

# %%
audit.offer(model)

# %% [markdown]
# ## All findings

# %%
audit.summary()

# %% [markdown]
# ## Exercises
#
# **1.** Switch off all transmission, with $\tau = \delta = 0$. What is $\Re_0$, and how many people
# are in $I$ in the long run? Answer with the cubic, and check by simulation.

# %% tags=["solution"]
# The paper's number is 0. The cubic becomes linear, and its root is still positive.
no_contact = model.with_values({tau: 0, delta: 0})
(level,) = sp.solve(no_contact.at(cubic_in_full), I)
assert no_contact.at(r0) == 0 and abs(ea.simulate(no_contact, 300).at(I, 300) - level) < 1e-6
show(I=float(level), digits=3)

# %% [markdown]
# **2.** At our values, does faster vaccination lower $\Re_0$? Does it lower the number of cases?
# Explain the difference.

# %% tags=["solution"]
# It lowers the paper's number and raises the cases: here vaccination is the main road into I.
trials = [model.with_values({mu: value}) for value in (0.1, 0.3, 0.9)]
rows = [[float(m.at(mu)), float(m.at(r0)), ea.equilibria(m)[0].point[I]] for m in trials]
assert rows[0][1] > rows[1][1] > rows[2][1] and rows[0][2] < rows[1][2] < rows[2][2]
ea.table([mu, r"$\Re_0$", "$I^*$"], rows, digits=3)

# %% [markdown]
# **3.** Add "all five coefficients are positive" to the paper's three tests, and replace the third
# by the true third minor. Is that enough for stability?

# %% tags=["solution"]
# No: the fourth minor is needed too. (Symbols are taken as positive unless we say otherwise.)
outcome = check.claim(sp.And(*(minor > 0 for minor in minors[:3])), stable, confirm=largest_root)
assert outcome.verdict == "differs"
show(outcome.derived)

# %% [markdown]
# **4.** With $\mu = 0$ the endemic point has $V^* = 0$. Replace the term for $V$ in our Lyapunov
# function by $V$ itself, and show that the function still never grows.

# %% tags=["solution"]
# The terms with V* go, and what V adds is a negative multiple of V.
s, empty = S/S_s, {V_s: 0, mu: 0}
kept = -sum(k*g(m) for k, m in terms if k.subs(empty) != 0)
added = -V*(d + alpha*d/(rho + d) + delta*I_s + omega/s + relapse*alpha/r)
proof = check.lyapunov(cut[mu], L - V_s*g(V/V_s) + V, kept + added, at=star | {V: 0},
                       using={x: balance[x].subs(empty) for x in (b, tau, beta, gamma)})
assert proof.verdict == "agrees"
show(proof.evidence)

# %% [markdown]
# ## References
#
# The paper and the sources of our methods are in the [bibliography](../book/references.md): van den
# Driessche and Watmough (2002) for $R_0$, and Shuai and van den Driessche (2013) for the Lyapunov
# functions.
