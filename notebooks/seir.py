# %% [markdown]
# # An SEIR model with three infectious stages
#
# *A paper in Indonesian. Our copy is badly damaged, and does not give its authors, title or year.*
#
# The paper studies a disease that the latent, the ill and the recovered can all pass on. It
# concludes that when $R_0 > 1$ the disease settles at one endemic level, however it starts.
#
# - **Most of this paper is right, and so are its conclusions.** As far as we can read them, the
#   equilibria, $R_0$, both characteristic polynomials and Theorem 1 all hold.
# - **Theorem 3 is [false](#seir-theorem-3):** the model is not cooperative. Its proof, as we
#   rebuild it, describes a slightly different system.
# - **Global stability is claimed, but our copy contains no proof.** It is true all the same: we
#   [prove it](#seir-global-endemic) for all death rates, and
#   [add the case $R_0 \le 1$](#seir-global-free).
# - The endemic point is given in terms of a total $N^*$ that is left open. The paper does find
#   the whole point when $\alpha_1 = \alpha_2 = 0$; we [find $N^*$](#seir-total) in general.
# - We had to rebuild parts of the model, and we say what we filled in. The paper has no numbers and
#   no figures, so every value and picture here is ours.
#
# > **Ringkasan** (model-made; dibuat oleh model bahasa). Sebagian besar makalah ini benar, demikian
# > pula simpulannya: titik ekuilibrium, $R_0$, kedua polinomial karakteristik dan Teorema 1 sesuai
# > dengan perhitungan kami, sejauh dapat dibaca. Teorema 3 tidak berlaku, karena sistem (5) s.d.
# > (8) tidak kooperatif. Kestabilan global dinyatakan, tetapi salinan kami tidak memuat buktinya;
# > kami membuktikannya untuk semua $\alpha_1, \alpha_2 \ge 0$, menambahkan kasus $R_0 \le 1$, dan
# > menentukan $N^*$. Salinan kami rusak berat, dan itu bukan kesalahan penulis. Bagian yang kami
# > lengkapi ditandai; semua nilai parameter dan gambar berasal dari kami.

# %% tags=["nbval-ignore-output"]
import sympy as sp

import epiaudit as ea
from epiaudit import check, show

audit = ea.Audit("seir")
audit.tally()

# %% [markdown]
# The tally is stronger than its evidence: 21 of the 26 agreements are only partly legible, so we
# had to supply some of what we compared.
#
# Click a green line to see what was compared. The [method page](../book/method.md) explains the
# verdicts, and the [primer](primer.ipynb) the mathematics.
#
# ## Reading a damaged copy
#
# Our copy was read from the page by a machine, which did badly with formulas. None of this is the
# authors' doing. Three kinds of damage run through it.
#
# - **Letters are swapped.** A `5` may be $S$ or $\delta$, a `B` is often $\beta$, and a `p` often
#   $\mu$. The place in the formula tells which.
# - **Most subscripts are blurred.** We restore them by one rule, taken from the list of parameters:
#   1 goes with $E$, 2 with $I$ and 3 with $R$. So *no finding here vouches for a subscript*.
# - **Inequality signs have become `=`**, nearly everywhere. We [come to that](#seir-signs) below.
#
# Some formulas have larger holes. If we fill a hole with the right answer, it will of course agree.
# So such a finding is marked "partly legible", and its card lists what we supplied. Its verdict
# speaks for the rest only.


# %%
def partly(name, where, claim, outcome, filled, note=""):
    note = f"{note} Filled in by us, and so not confirmed: {filled}.".strip()
    audit.record(name, f"{where}; partly legible", claim, outcome, note=note)


# %% [markdown]
# ## The model
#
# People are susceptible ($S$), latent ($E$), ill ($I$) or recovered ($R$), and $N$ is their total.
# The meanings below are the paper's. The values are **ours**, made up for the pictures: they
# describe no real disease, and the paper's formulas are checked without them.

# %%
S, E, I, R, N, A, mu = sp.symbols("S E I R N A mu")
b10, b20, b30, alpha10, alpha20 = sp.symbols("beta_10 beta_20 beta_30 alpha_10 alpha_20")
gamma_0, k_0 = sp.symbols("gamma_0 k_0")
parameters = [
    (A, 20, "recruitment, people a year"), (mu, 0.02, "natural death, a year"),
    (b10, 0.0002, "effective contact, a year for each latent person"),
    (b20, 0.0008, "the same for each ill person"),
    (b30, 0.00002, "the same for each recovered person"),
    (alpha10, 0.02, "death from the disease in $E$, a year"), (alpha20, 0.08, "the same in $I$"),
    (gamma_0, 0.5, "passage from $E$ to $I$, a year"), (k_0, 0.2, "recovery, a year")]
ea.table(["Parameter", "Our value", "Meaning"], parameters)

# %% [markdown]
# Equations (1) and (3) can be read. Equation (2) is garbled, but the conclusion prints it again.
# The right side of (4) is lost in both places, so **the last equation below is our
# reconstruction**.

# %%
infections = b10*S*E + b20*S*I + b30*S*R
model = ea.Model(
    {S: A - infections - mu*S,
     E: infections - gamma_0*E - (mu + alpha10)*E,
     I: gamma_0*E - k_0*I - (mu + alpha20)*I,
     R: k_0*I - mu*R},
    name="SEIR with three infectious stages, rebuilt", time_unit="years", infected=[E, I, R],
    values={symbol: value for symbol, value, _ in parameters},
    initial={S: 990, E: 10, I: 0, R: 0})
ea.equations(model, ["1", "2", "3", "4"])

# %%
audit.unreadable("lost-equations", "eqs (4), (7), (10), (11) and (33)", "Five right-hand sides",
                 "They are missing or illegible in our copy. We rebuild (4) from (8), and the "
                 "others from (3), (8) and (12).")
ea.flow_diagram(model)

# %% [markdown]
# Note that $R$ is infectious and is left only by death. The "recovered" are carriers for life,
# which is why we count them among the infected states.
#
# ### The rescaling
#
# To be rid of a parameter, the paper measures time in lifetimes, $\tau = \mu t$. That divides every
# equation by $\mu$. The line that defines the new rates is illegible, and we take each to be the
# old one over $\mu$. The abbreviations $\delta = 1 + \gamma + \alpha_1$ and
# $\omega = 1 + k + \alpha_2$ are the paper's: they are the rates of leaving $E$ and $I$.

# %%
b1, b2, b3, alpha1, alpha2 = sp.symbols("beta_1 beta_2 beta_3 alpha_1 alpha_2")
gamma, k, delta, omega = sp.symbols("gamma k delta omega")
old = {b10: mu*b1, b20: mu*b2, b30: mu*b3, alpha10: mu*alpha1, alpha20: mu*alpha2,
       gamma_0: mu*gamma, k_0: mu*k}
alphas = {alpha1: delta - 1 - gamma, alpha2: omega - 1 - k}


def rescale(equations):
    return {x: sp.expand((rate/mu).subs(old).subs(alphas)) for x, rate in equations.items()}


scaled = ea.Model(rescale(model.equations), infected=[E, I, R])
f = scaled.equations
show("With a prime for $d/d\\tau$:", {f"${x}'$": rate for x, rate in f.items()})

# %% [markdown]
# We compare with (5) and (6), and with (29) to (31), which repeat the system later. We leave out
# (8) and (32): we built (4) from them, so their agreement would prove nothing.

# %%
audit.unreadable("new-rates", "after eq. (8)", "The definitions of the rescaled rates",
                 r"Only fragments remain. We take each rate to be the old one over $\mu$.")
eq_5 = A/mu - b1*S*E - b2*S*I - b3*S*R - S
eq_6 = b1*S*E + b2*S*I + b3*S*R - (1 + gamma + alpha1)*E
partly("rescaling", "eqs (5), (6)", "The rescaled equations for $S$ and $E$",
       check.named({"(5)": eq_5, "(6)": eq_6}, {"(5)": f[S], "(6)": f[E].subs(
           delta, 1 + gamma + alpha1)}),
       r"the definitions of the new rates, and the $\mu$ under $A$")
partly("repeated", "eqs (29) to (31), (35) to (37)", "The system as repeated", check.named(
    {S: eq_5, E: b1*S*E + b2*S*I + b3*S*R - delta*E, I: gamma*E - omega*I}, f),
    r"the term $A/\mu$")

# %% [markdown]
# ### Why this reading
#
# A reconstruction needs a second witness. Equation (12) gives the change in the total, and the four
# equations must add up to it. So (12), less the three equations that we can read, is the lost one.
# It comes out the same as from (8).

# %%
eq_8, eq_12 = k*I - R, A/mu - N - alpha1*E - alpha2*I
total = eq_12.subs(alphas).subs(N, S + E + I + R)
audit.ours("rebuilt", "Equations (8) and (12) give the same equation (4)", check.formula(
    sp.expand(mu*eq_8), sp.expand(mu*(total - f[S] - f[E] - f[I]))))

# %% [markdown]
# Could the damaged places be read in another way? We try four rivals against four lines that
# survive. The last is the endemic level $S^* = \delta\omega/W$, printed after (41). Here $W$ is our
# name for a sum that the paper writes out many times.

# %%
W = b1*omega + b2*gamma + b3*k*gamma
ours = model.equations
rivals = {"ours": {},
          "(4) has no deaths": {R: k_0*I},
          "(4) has deaths from the disease": {R: k_0*I - (mu + alpha20)*R},
          "(2) has no infection by $R$": {E: ours[E].subs(b30, 0)},
          "(3) has no deaths from the disease": {I: ours[I].subs(alpha20, 0)}}
show(W=W)


# %%
def fits(change):
    rate = rescale({**ours, **change})
    level = {S: delta*omega/W, E: omega*I/gamma, R: k*I}
    gaps = [rate[R] - eq_8, sum(rate.values()) - total, rate[I] - (gamma*E - omega*I),
            rate[E].subs(level)]
    return [sp.cancel(gap) == 0 for gap in gaps]


fit = {name: fits(change) for name, change in rivals.items()}
assert [name for name in fit if all(fit[name])] == ["ours"]
assert all(row.count(False) >= 2 for name, row in fit.items() if name != "ours")
ea.table(["Reading", "(8)", "(12)", "(37)", "$S^*$"], [[name, *fit[name]] for name in fit])

# %% [markdown]
# Each rival contradicts at least two of the lines, and ours none. A stronger test is still to
# come: the long polynomial (23), which we did not use in rebuilding, follows from this model.
#
# ### The total in place of $S$
#
# For local stability the paper puts $S = N - E - I - R$ and works with $(E, I, R, N)$. In our copy
# (9) breaks off before its last term, which we fill in from (6).

# %%
swap = {S: N - E - I - R}
reduced = ea.Model({**{x: f[x].subs(swap) for x in (E, I, R)},
                    N: sp.expand(sum(ours.values()).subs(swap).subs(old)/mu)})
force = b1*E + b2*I + b3*R
partly("reduced", "eqs (9), (12)", "The equations for $E$ and $N$", check.named(
    {E: force*(N - E - I - R) - delta*E, N: eq_12}, reduced.equations),
    r"the last term of (9), $\delta E$, and the letters of $A/\mu$ in (12)")

# %% [markdown]
# ## Equilibria
#
# The paper says that when $R_0 > 1$ there are two [equilibria](primer.ipynb#equilibria). At the
# disease-free one, $P_0$, our copy shows three zeros and a blur, which the equations make $A/\mu$.

# %%
free = {S: A/mu, E: 0, I: 0, R: 0}
partly("disease-free", "Theorem 1 and conclusion 2", "$P_0$ is an equilibrium",
       check.equilibrium(scaled, free), r"the coordinate $A/\mu$")

# %% [markdown]
# The endemic point $P^*$ is given in terms of $N$. The idea is that the disease's deaths,
# $\alpha_1 E + \alpha_2 I$, account for the gap between $N$ and $A/\mu$. We solve the same way. The
# denominator of (13) is legible only where the conclusion repeats it.

# %%
deaths, gap = alpha1*omega + alpha2*gamma, A - mu*N
printed = {S: A*deaths/(W*gap + mu*deaths), E: omega*gap/(mu*deaths),
           I: gamma*gap/(mu*deaths), R: k*gamma*gap/(mu*deaths)}
by_total = sp.solve([reduced.equations[x] for x in (I, R, N)], [E, I, R])
by_total[S] = sp.factor(sp.solve(f[S], S)[0].subs(by_total))
partly("endemic", "eqs (13) to (16), conclusion 2", "$P^*$ in terms of $N$",
       check.named(printed, by_total),
       r"the $\omega$ and $\gamma$ beside the three $\beta$ in (13), and the blurred letters of "
       r"$\alpha_1\omega + \alpha_2\gamma$, which we piece together from its repeats")

# %% [markdown]
# ### The total that is left open
#
# These formulas are right, but $N$ is itself an unknown, so they do not yet locate the point. They
# are also $0/0$ if nobody dies of the disease. One equation is still unused, that for $E$. With
# $I = \gamma E/\omega$ and $R = kI$ it factors.

# %%
chain = sp.solve([f[I], f[R]], [I, R])
show({"$E'$": sp.factor(f[E].subs(chain))})

# %% [markdown]
# So either $E = 0$, which is $P_0$, or $S = \delta\omega/W$. Then $S' = 0$ is linear in $E$ and has
# one solution. That proves the uniqueness which the paper asserts. We see
# [below](#seir-existence) that this solution is positive when $R_0 > 1$.

# %%
found = sp.solve([f[S].subs(chain), f[E].subs(chain)], [S, E], dict=True)
endemic = [point for point in found if point[E] != 0]
partly("unique", "abstract and conclusion 2", "If $R_0 > 1$, there are two equilibria, one endemic",
       check.named({"equilibria": 2, "endemic ones": 1},
                   {"equilibria": len(found), "endemic ones": len(endemic)}), "the sign $>$")
star = {x: sp.factor(x.subs(chain).subs(endemic[0])) for x in f}

# %% [markdown]
# The result is shortest in terms of the
# [reproduction number](primer.ipynb#the-reproduction-number). The paper states $R_0$ inside a
# proof, without deriving it. It is exactly the next-generation value.

# %%
r0, R_0 = ea.next_generation(scaled).r0, sp.Symbol("R_0")
partly("r0", "after eq. (21)", "$R_0$", check.formula(A*W/(delta*omega*mu), r0),
       "the fraction's denominator, which we take from the next line, where it is multiplied out")
show(R_0=r0)

# %% [markdown]
# Its three terms count the people whom one case infects while latent, while ill and after recovery.
# Now we can finish the endemic point, and add up its coordinates to get $N^*$.

# %%
reach = A/mu*(R_0 - 1)/R_0
short = {S: A/(mu*R_0), E: reach/delta, I: gamma*reach/(delta*omega),
         R: k*gamma*reach/(delta*omega), N: A/mu - deaths*reach/(delta*omega)}
show({f"${x}^*$": value for x, value in short.items()})

# %%
in_full = {x: value.subs(R_0, r0).subs(alphas) for x, value in short.items()}
assert check.named(in_full, {**star, N: sum(star.values())}).verdict == "agrees"
(closing,) = sp.solve(printed[S] - short[S].subs(R_0, r0), N)
audit.ours("total", "$N^*$, the total at which (13) gives $S^*$",
           check.formula(short[N], sp.factor(closing.subs(b1, sp.solve(r0 - R_0, b1)[0]))))

# %% [markdown]
# ### Equals, or greater than?
#
# In our copy the abstract and Theorems 1 and 3 all say "if $R_0 = 1$". Taken literally, that leaves
# nobody infected at $P^*$. The same copy ends positive sums with "$= 0$" in (26) to (28), so the
# sign must have been "$>$". We read it so from here on.

# %%
audit.record("signs", "abstract, Theorems 1 and 3", "The condition, read literally",
             check.claim(sp.Eq(R_0, 1), short[E] > 0, first=[{R_0: 1, A: 10, mu: 1, delta: 2}],
                         words="If $R_0 = 1$, there is an endemic point."),
             cause="copy", impact="none")
partly("existence", "abstract and conclusion 2", "The endemic point exists when $R_0 > 1$",
       check.claim(R_0 > 1, sp.And(*(short[x] > 0 for x in f)),
                   words="If $R_0 > 1$, there is an endemic point."), "the sign $>$")

# %% [markdown]
# ### With no deaths from the disease
#
# Later the paper takes $\alpha_1 = \alpha_2 = 0$, so that $N^* = A/\mu$, and finds the point in
# full. We check the steps on the way, then the formulas, and then put the point into the equations.

# %%
no_deaths = {delta: 1 + gamma, omega: 1 + k}
plain = ea.Model({x: f[x].subs(no_deaths) for x in f}, time_unit="lifetimes")
ratios = {E: omega*I/gamma, R: k*I}
partly("special-steps", "eqs (39) to (41) and after", "The steps towards $S^*$ and $I^*$",
       check.named(
    {"(39)": A/mu - N, **ratios, "(36)": (b1*S*omega/gamma + b2*S + b3*S*k - delta*omega/gamma)*I,
     "$E + I + R$": (omega + gamma + k*gamma)/gamma*I, "$N - S$": (A*W - delta*omega*mu)/(mu*W)},
    {"(39)": reduced.equations[N].subs({alpha1: 0, alpha2: 0}), **sp.solve([f[I], f[R]], [E, R]),
     "(36)": f[E].subs(ratios), "$E + I + R$": (E + I + R).subs(ratios),
     "$N - S$": A/mu - star[S]}), r"$A/\mu$ in (39), and the $\gamma$ under the fractions")

# %%
below = mu*(omega + gamma + k*gamma)*W
special = {S: delta*omega/W, E: (omega*A*gamma*W - delta*gamma*mu*omega**2)/(gamma*below),
           I: (A*gamma*W - delta*gamma*omega*mu)/below,
           R: (k*A*gamma*W - k*delta*gamma*omega*mu)/below}
solved = sp.solve([f[I], f[R], star[S] + E + I + R - A/mu], [E, I, R]) | {S: star[S]}
partly("special", "before Theorem 3", r"The endemic point for $\alpha_1 = \alpha_2 = 0$",
       check.named(special, {x: sp.factor(value) for x, value in solved.items()}),
       r"the blurred $\mu\omega^2$ in $E$")
assert check.equilibrium(plain, {x: special[x].subs(no_deaths) for x in f}).verdict == "agrees"

# %% [markdown]
# Where $I^*$ first appears, our copy has $\omega + \gamma + k$ below the line. The same line has
# lost other letters too, and the factor is right each time that it is repeated.

# %%
audit.record("special-factor", "after eq. (41)", "A factor of $I^*$, where it first appears",
             check.formula(omega + gamma + k, sp.expand(gamma*(E + I + R).subs(ratios)/I)),
             cause="copy", impact="none")

# %% [markdown]
# ## Theorem 1: local stability
#
# The theorem says that for $R_0 > 1$, (a) $P_0$ is unstable and (b) $P^*$ is locally asymptotically
# stable. The paper uses $A$, $B$ and $C$ for the coefficients of both its polynomials. Since $A$ is
# also the recruitment, we write $a_1$, $a_2$ and $a_3$, as the paper does in its Hurwitz matrix.
#
# ### At the disease-free point
#
# We take the [Jacobian](primer.ipynb#the-jacobian) of the system in $(E, I, R, N)$. The first row
# of the printed matrix is mostly a blur, so we compare the other three.

# %%
J0 = reduced.jacobian.subs({E: 0, I: 0, R: 0, N: A/mu})
partly("jacobian-free", "before eq. (20)", "Rows 2 to 4 of the Jacobian at $P_0$",
       check.matrix([[gamma, -omega, 0, 0], [0, k, -1, 0], [-alpha1, -alpha2, 0, -1]], J0[1:, :]),
       r"the blurred $\omega$ and $\alpha_2$")
show({"$J(P_0)$": J0})

# %% [markdown]
# The last column gives the eigenvalue $-1$, and a cubic
# $\lambda^3 + a_1\lambda^2 + a_2\lambda + a_3$ remains. Our copy prints its coefficients twice, in
# (20) and after (21), and we piece them together from both. The number of terms and their signs are
# clear, but the fractions are blurred.

# %%
lam = sp.Symbol("lambda")
names = a1, a2, a3 = sp.symbols("a_1:4")


def cubic(matrix):
    quotient, remainder = sp.div(matrix.charpoly(lam).as_expr(), lam + 1, lam)
    assert remainder == 0
    return dict(zip(names, sp.Poly(quotient, lam).all_coeffs()[1:], strict=True))


# %%
at_free = {a1: delta + omega + 1 - b1*A/mu,
           a2: delta + delta*omega + omega - b1*A/mu - b1*A*omega/mu - gamma*b2*A/mu,
           a3: delta*omega - b1*A*omega/mu - b2*A*gamma/mu - b3*A*k*gamma/mu}
partly("polynomial-free", "eqs (20), (21)", "The characteristic polynomial at $P_0$",
       check.named(at_free, cubic(J0)),
       r"the $\mu$ under each fraction, and the numerators $\beta_1 A$ in $a_1$ and $a_2$")
show(at_free)

# %% [markdown]
# The constant term is $\delta\omega(1 - R_0)$. When $R_0 > 1$ the cubic is negative at
# $\lambda = 0$ and positive for large $\lambda$, so it has a positive root. Part (a) is right.

# %%
assert sp.cancel(at_free[a3] - delta*omega*(1 - r0)) == 0
partly("theorem-1a", "Theorem 1(a)", "$P_0$ is unstable when $R_0 > 1$",
       check.claim(r0 > 1, cubic(J0)[a3] < 0,
                   words="If $R_0 > 1$, then $a_3 < 0$, and so $P_0$ is unstable."),
       "the signs $>$ and $<$")

# %% [markdown]
# ### At the endemic point
#
# Two abbreviations keep the algebra short: $n = \beta_1 E^* + \beta_2 I^* + \beta_3 R^*$, and $m$.
# The definition of $m$ is illegible, but (27) replaces it by $\delta\omega/W$, which is $S^*$.
# Equation (17) computes $\beta_1$ times that.

# %%
m, n = sp.symbols("m n")
partly("susceptible", "eq. (17)", r"$\beta_1(N^* - E^* - I^* - R^*)$, at the first and last step",
       check.named({"first": b1*delta*E/force, "last": b1*delta*omega/W},
                   {"first": b1*sp.solve(f[E], S)[0], "last": b1*star[S]}),
       r"the factor $\beta_1$ in the first step")
audit.unreadable("jacobian-endemic", "eqs (18), (19) and before (22)",
                 "The Jacobian at $P^*$, the definition of $m$, and two steps towards them",
                 "The matrix is missing from our copy, and the rest is in fragments. The "
                 "polynomial that they lead to can be read.")

# %% [markdown]
# So the matrix below is ours. We differentiate, and then bring in $m$ and $n$.

# %%
in_letters = reduced.jacobian.subs(N, m + E + I + R).subs(E, (n - b2*I - b3*R)/b1)
J_star = in_letters.applyfunc(sp.expand)
show({"$J(P^*)$": J_star})

# %% [markdown]
# The first lines of the paper's expansion are destroyed, but its last two can be read, and the
# coefficients are repeated after (23). They match our matrix term for term. This is the best
# evidence that we have rebuilt the model that the authors wrote.

# %%
at_star = {a1: 1 + omega + n - m*b1 + delta,
           a2: omega + n*alpha1 + (n - m*b1 + delta)*(1 + omega) + gamma*(n - m*b2),
           a3: n*(alpha2*gamma + alpha1*omega) + gamma*(n - m*b2) + k*gamma*(n - m*b3)
               + omega*(n - m*b1 + delta)}
derived = cubic(J_star)
audit.record("polynomial-endemic", "eqs (22) to (24)", "The characteristic polynomial at $P^*$",
             check.named(at_star, derived))
show(at_star)

# %%
line_before = {
    a1: -m*b1 + n + delta + 1 + omega,
    a2: alpha1*n - gamma*m*b2 + gamma*n - m*b1 + n + delta - m*b1*omega + n*omega + delta*omega
        + omega,
    a3: gamma*n*alpha2 + alpha1*n*omega - gamma*m*b2 + gamma*n - m*b1*omega + n*omega + delta*omega
        + k*gamma*(n - m*b3)}
audit.record("polynomial-expanded", "the line before eq. (22)", "The same polynomial, expanded",
             check.named(line_before, derived))
audit.unreadable("working", "eqs (17), (20), (22), (25) and (26)", "Most of the lines of working",
                 "The expansions of both determinants, and the long fractions of (17), (25) and "
                 "(26), are too garbled to type. We check the results that they lead to.")

# %% [markdown]
# ### The Hurwitz coefficients
#
# Those coefficients contain minus signs. The paper's neat step is to put in the value of $m$, after
# which every negative term cancels. The fraction in (25) is hard to read, but (28) repeats it.

# %%
def written_out(formula):
    return sp.factor(formula.subs(alphas).subs(m, star[S]))


positive = {a1: 1 + omega + n + delta*(gamma*b2 + k*gamma*b3)/W,
            a2: omega + n*(delta + omega) + delta*gamma*(b2 + k*(1 + omega)*b3)/W,
            a3: delta*n*omega}
true = {name: written_out(value) for name, value in derived.items()}
partly("coefficients", "eqs (25) to (27)", "The coefficients as sums of positive terms",
       check.named(positive, true), "the value of $m$, and the denominator $W$ in (25) and (26)")
show(positive)

# %% [markdown]
# Two lines on the way to (26) can mostly be read, and so can nearly all the way to (27). Each
# should still equal the coefficient that it started from.

# %%
to_26 = [omega + n*alpha1 + n - m*b1 + delta + n*omega - m*b1*omega + delta*omega + gamma*n
         - gamma*m*b2,
         omega + n*(alpha1 + 1 + omega + gamma) + delta + delta*omega
         - m*(b1 + b1*omega + gamma*b2)]
partly("steps-26", "eq. (26), lines 2 and 3", "The first steps for $a_2$",
       check.matrix([[line] for line in to_26], [[at_star[a2]]]*2),
       r"the blurred $\delta + \delta\omega$ and $\beta_1\omega$ in line 3")

# %%
to_27 = [n*alpha2*gamma + n*alpha1*omega + gamma*n - gamma*m*b2 + k*gamma*n - k*gamma*m*b3 + omega*n
         - omega*m*b1 + omega*delta,
         (n*alpha2 + n - m*b2 + k*n - k*m*b3)*gamma + (n*alpha1 + n - m*b1 + delta)*omega,
         ((1 + alpha2 + k)*n - m*b2 - k*m*b3)*gamma + ((1 + alpha1)*n - m*b1 + delta)*omega,
         (omega*n - m*b2 - k*m*b3)*gamma + ((delta - gamma)*n - m*b1 + delta)*omega,
         omega*n*gamma - m*b2*gamma - k*m*b3*gamma + (delta*n - gamma*n - m*b1 + delta)*omega,
         omega*n*gamma - m*b2*gamma - k*m*b3*gamma + delta*n*omega - gamma*n*omega - m*b1*omega
         + delta*omega,
         (-gamma*b2 - k*gamma*b3 - omega*b1)*m + delta*n*omega + delta*omega]
audit.record("steps-27", "eq. (27), lines 2 to 8", r"The steps for $a_3$, in $\delta$ and $\omega$",
             check.matrix([[line.subs(alphas)] for line in to_27], [[at_star[a3].subs(alphas)]]*7))

# %% [markdown]
# For a cubic, the [Routh-Hurwitz test](primer.ipynb#the-routh-hurwitz-test) needs more than
# positive coefficients: it needs $a_1a_2 > a_3$. The paper does not forget this. It drops the two
# fractions, which can only lower the product, and expands what is left.

# %%
bound = (1 + omega + n)*(omega + n*delta + n*omega) - delta*n*omega
audit.record("bound", "eq. (28)", "The lower bound for $a_1a_2 - a_3$",
             check.claim(True, sp.factor(true[a1]*true[a2] - true[a3] - bound) > 0,
                         words=f"$a_1a_2 - a_3 > {sp.latex(bound)}$"))
expanded = (omega + n*delta + n*omega + omega**2 + n*delta*omega + n*omega**2 + omega*n
            + n**2*delta + n**2*omega - delta*n*omega)
collected = (1 + n)*omega**2 + (n**2 + 2*n + 1)*omega + n*delta*(1 + n)
partly("bound-expanded", "eq. (28)", "The bound, expanded and collected",
       check.matrix([[expanded], [collected]], [[bound]]*2),
       "the blurred exponents, and the last $n$, where the line breaks off")

# %% [markdown]
# The collected form has no minus sign, so $a_1a_2 > a_3$. The paper's three Hurwitz determinants
# are $a_1$, $a_1a_2 - a_3$ and $(a_1a_2 - a_3)a_3$, and all are now positive.

# %%
minors = sp.symbols("Delta_1:4")
audit.record("minors", "after eq. (28)", "The three Hurwitz determinants", check.named(
    dict(zip(minors, [a1, a1*a2 - a3, a1*a2*a3 - a3**2], strict=True)),
    dict(zip(minors, ea.hurwitz_minors([1, *names]), strict=True))))

# %% [markdown]
# All of this needs $n > 0$, and that is where the hypothesis enters: $n = R_0 - 1$. We test part
# (b) afresh, with our own coefficients.

# %%
assert sp.cancel(force.subs(star) - (r0 - 1)) == 0
partly("theorem-1b", "Theorem 1(b)", "$P^*$ is locally stable when $R_0 > 1$",
       check.claim(n > 0, ea.routh_hurwitz([1, *true.values()]),
                   words="If $R_0 > 1$, then $P^*$ is locally asymptotically stable."),
       "the sign $>$, here and in the conditions on the coefficients and determinants")

# %% [markdown]
# ## Theorem 2: a route to global stability
#
# Theorem 2 is about any system $x' = f(x)$ on a region $T$. It says that an equilibrium attracts
# all of $T$ if four conditions hold:
#
# 1. Solutions enter a compact set inside $T$, and $T$ has only this equilibrium.
# 2. The equilibrium is locally asymptotically stable.
# 3. The system has the Poincaré-Bendixson property: a compact limit set with no equilibrium in it
#    is a closed orbit.
# 4. Every closed orbit attracts the solutions near it.
#
# In outline, the proof supposes otherwise, and looks at the edge of the set of starts that do reach
# the equilibrium. By conditions 1 to 3 that edge holds a closed orbit. By condition 4 the orbit
# attracts its neighbours, yet some of them go to the equilibrium: a contradiction. We see no fault
# in this, if $T$ is open and connected. But no computation of ours decides a theorem about all
# systems, so it has no card and is not in the tally.
#
# What matters here is whether *this* model meets the conditions. The paper has proved the second,
# as Theorem 1(b). Theorem 3 seems meant for the third. In our copy the fourth is not discussed, and
# no compact set is given for the first.
#
# Half of the first is easy: the total falls whenever it is above $A/\mu$, so solutions are bounded.
# The harder half is to show that they keep away from $P_0$, which $T$ must leave out.

# %%
audit.ours("bounded", r"The total falls when it is above $A/\mu$",
           check.claim(A/mu < N, reduced.equations[N] < 0))

# %% [markdown]
# So our copy contains no proof of global stability. This part also takes
# $\alpha_1 = \alpha_2 = 0$, while the abstract and the conclusion speak of the whole model. The
# methods section announces a Lyapunov function and the invariant-set theorem. No such function
# appears in our copy, and we [supply one](#seir-global-endemic).
#
# ## Theorem 3: is the model cooperative?
#
# A system is **cooperative** if more of one state never slows the growth of another: off its
# diagonal, the Jacobian has no negative entry. Such a system keeps order. If one start is at least
# as large as another in every state, it stays so. In three dimensions that leads to the
# Poincaré-Bendixson property, which is presumably why the paper wants it. But (5) to (8) are four
# equations, so even a true Theorem 3 would not give that property directly.
#
# Theorem 3 says that (5) to (8) are cooperative when $R_0 > 1$ and $\alpha_1 = \alpha_2 = 0$. But
# look at the first row of their Jacobian: more infected people make $S$ fall faster.

# %%
show(J=plain.jacobian)

# %% [markdown]
# To confirm it we choose simple values that meet the hypothesis. We simulate two starts that differ
# only by one extra person, and see whether the order is kept.

# %%
simple = {A: 10, mu: 1, gamma: 1, k: 1, b1: 0.2, b2: 0.2, b3: 0.2, S: 3, E: 2, I: 2, R: 2}


def two_runs(system, point, extra):
    start = system.with_values({x: point[x] for x in (*system.parameters, *system.states)})
    larger = start.with_values({extra: point[extra] + 1})
    return {"first start": ea.simulate(start, 3), f"one more in ${extra}$": ea.simulate(larger, 3)}


# %%
def cooperative(system, extra, watched, given=True):
    def order_lost(point):
        low, high = (run.at(watched, 0.1) for run in two_runs(system, point, extra).values())
        return check.above(f"simulated drop in ${watched}$ at $\\tau = 0.1$ from one more person "
                           f"in ${extra}$", low - high, 0)

    entry = sp.expand(system.equations[watched].diff(extra))
    return check.claim((r0.subs(no_deaths) > 1) & given, entry >= 0, first=[simple],
                       confirm=lambda point: order_lost(simple | point),
                       words=r"If $R_0 > 1$ and $\alpha_1 = \alpha_2 = 0$, it is cooperative.")


# %% [markdown]
# The proof appears to take the total to be $A/\mu$, so the authors may have had in mind the three
# equations for $E$, $I$ and $R$ at that total. In fairness we test that reading too. It fails as
# well, because one more ill person is then one less susceptible.

# %%
fixed_total = ea.Model({x: plain.equations[x].subs(S, A/mu - E - I - R) for x in (E, I, R)})
audit.record("theorem-3", "Theorem 3", "The system is cooperative", check.readings(
    {"as stated": cooperative(plain, E, S),
     "with the total fixed": cooperative(fixed_total, I, E, given=A/mu > E + I + R)}),
    cause="derivation", impact="none",
    note="Beyond $P^*$ and its local stability, this is the only step in our copy that ties "
         "conclusion 3 to this model. The conclusion loses this support, but is true by "
         "our proof.")

# %% [markdown]
# Here is the counterexample to the theorem as stated, at which $R_0 = 2$. The start
# $(3, 3, 2, 2)$ is nowhere below $(3, 2, 2, 2)$, so its curve should never be the lower one.

# %%
assert plain.with_values(simple).at(r0.subs(no_deaths)) == 2
ea.plot(two_runs(plain, simple, E), S, title="Our counterexample: the larger start falls below")

# %% [markdown]
# Reversing the order for some states does not help. That changes the signs of
# $\partial S'/\partial E$ and $\partial E'/\partial S$ together, and they are opposite.

# %%
audit.ours("no-orthant", "No choice of signs makes the system cooperative",
           check.claim(True, plain.jacobian[0, 1]*plain.jacobian[1, 0] < 0,
                       words="Entries (1, 2) and (2, 1) of the Jacobian have opposite signs."))

# %% [markdown]
# ### The matrix form in the proof
#
# Where does the proof go astray? It writes the system as $x' = (A(t) - \mathbb{1})x + C(t)$, with
# $x = (S, E, I, R)$, and notes that $A(t)$ has no negative entry off its diagonal. We call that
# matrix $M$. Its first row shows sums of three, two, two and two $\beta$, but not which: **those
# subscripts are ours**. The vector $C(t)$ is lost.

# %%
M = sp.Matrix([[(b1 + b2 + b3)*S, (b2 + b3)*S, (b1 + b3)*S, (b1 + b2)*S],
               [0, b1*S - gamma, b2*S, b3*S],
               [0, gamma, -k, 0],
               [0, 0, k, 0]])
linear = (M - sp.eye(4))*sp.Matrix([S, E, I, R])
show(M=M)

# %% [markdown]
# Rows 2 to 4 give the equations exactly, and the remark about the signs is true whatever the
# subscripts are.

# %%
partly("matrix-form", "proof of Theorem 3", "Rows 2 to 4 of the matrix form give (6) to (8)",
       check.matrix(linear[1:, :], plain.rhs[1:, :]),
       "zeros for these rows of $C(t)$, and the blurred $k$ in row 4")
off_diagonal = [(i, j) for i in range(4) for j in range(4) if i != j]
partly("matrix-signs", "proof of Theorem 3", "The matrix is non-negative off its diagonal",
       check.claim(True, sp.And(*(M[place] >= 0 for place in off_diagonal)),
                   words="The entries of $A(t)$ off the diagonal are non-negative."),
       "the subscripts in row 1 and the $k$ in row 4, neither of which affects a sign")
audit.unreadable("matrix-first-row", "proof of Theorem 3", "The first row of the matrix form",
                 "The equation for $x_1$ breaks off after one term, the subscripts in the row are "
                 "blurred, and $C(t)$ is missing. We rebuild them, and claim no agreement.")

# %% [markdown]
# The minus signs vanish in row 1. Its surviving term shows how: in $-\beta_1 SE$, the proof
# replaces $E$ by $A/\mu - S - I - R$. We do likewise for $I$ and $R$. That gives the row above,
# and tells us what $C(t)$ must hold.

# %%
others = {x: A/mu - (S + E + I + R - x) for x in (E, I, R)}
first_row = plain.equations[S].xreplace(others)
C_1 = sp.collect(sp.expand(first_row - linear[0]), A/mu)
assert not C_1.has(E, I, R)
show(C_1=C_1)

# %% [markdown]
# Both $M$ and $C$ contain $S$, so $M - \mathbb{1}$ is not the Jacobian, and its signs alone prove
# nothing. That gap can be closed: the rewritten system really is cooperative. But it is not the
# model. With $S > 0$, the two agree only where the total is exactly $A/\mu$.

# %%
rewritten = plain.replace(equations={S: first_row})
audit.ours("rewritten", "The rewritten system is cooperative", check.claim(
    True, sp.And(*(rewritten.jacobian[place] >= 0 for place in off_diagonal)),
    words="Its Jacobian has no negative entry off the diagonal."))
audit.ours("rewritten-gap", "The rewritten $S'$, less the model's", check.formula(
    (b1 + b2 + b3)*S*(S + E + I + R - A/mu), sp.factor(first_row - plain.equations[S])))

# %% [markdown]
# Two different states with the same total are never in order: if one has more of something, it has
# less of something else. So order in all four states can only be tested by leaving that total, and
# there the rewriting fails. (Our earlier test with the total fixed orders only $E$, $I$ and $R$.)
# The lesson is to test a sign condition on the Jacobian of the equations themselves, before any
# substitution.
#
# This account of the slip rests on our rebuilt first row. The counterexample does not: it uses only
# (5) to (8).
#
# ## Slips of the pen
#
# A few small things may puzzle a reader of the original, and change nothing. In our copy the proof
# of Theorem 2 cites system (18) for (34), and calls its equilibrium $x$ in place of $P$; and (41)
# is said to come from (40), where it comes from (38). The introduction glosses *cacar air*,
# chickenpox, as measles.
#
# ## What the model really says
#
# This section is ours. The paper's main claim is true, with or without deaths from the disease, and
# one [Lyapunov function](primer.ipynb#a-lyapunov-function) proves it.
#
# ### Above the threshold
#
# Measure each state against its endemic value: $s = S/S^*$, $e = E/E^*$, $i = I/I^*$ and
# $r = R/R^*$. We add up $g(x) = x - 1 - \ln x$ over the four. The weights of $I$ and $R$ are the
# numbers of infections that a person in each will still cause, when $S = S^*$.

# %%
g, (S_s, E_s, I_s, R_s) = check.volterra, sp.symbols("S_star E_star I_star R_star")
at = {S: S_s, E: E_s, I: I_s, R: R_s}
s, e, i, r = (x/at[x] for x in at)
L = S_s*g(s) + E_s*g(e) + S_s*(b2 + k*b3)/omega*I_s*g(i) + b3*S_s*R_s*g(r)

# %% [markdown]
# The four equilibrium equations let us trade four parameters for the four coordinates, which keeps
# the algebra small. Nothing is assumed of $\delta$ and $\omega$ except that they are positive, so
# the proof covers **all** $\alpha_1, \alpha_2 \ge 0$.

# %%
(traded,) = sp.solve([rate.subs(at) for rate in f.values()], [A, delta, omega, k], dict=True)
decline = (S_s*(1 + b1*E_s)*(2 - s - 1/s) + b2*S_s*I_s*(3 - 1/s - s*i/e - e/i)
           + b3*S_s*R_s*(4 - 1/s - s*r/e - e/i - i/r))
audit.ours("global-endemic", "If $R_0 > 1$, every start with some infection reaches $P^*$",
           check.lyapunov(scaled, L, decline, at=at, using=traded))

# %% [markdown]
# In each bracket the terms subtracted have the product 1, so by the inequality of the means the
# bracket is never positive. Now for LaSalle's step. A start with some infection has all four states
# positive a moment later. As $L$ cannot grow, the solution stays bounded and away from zero.
# $L' = 0$ needs $s = 1$ and $e = i = r$. If $S$ is to stay at $S^*$, equation (5) makes that common
# value 1. So the solution tends to $P^*$.
#
# The paper's conclusion therefore stands. A start with no infection at all must be left out, as is
# usual: it goes to $P_0$.

# %%
claimed = "If $R_0 > 1$, $P^*$ is globally asymptotically stable."
partly("global", "abstract and conclusion 3", "$P^*$ is globally stable, by a proof of ours",
       check.lyapunov(scaled, L, decline, at=at, using=traded, words=claimed), "the sign $>$",
       note="Our copy contains no proof. Ours covers every start with some infection.")

# %% [markdown]
# ### At or below the threshold
#
# The paper does not treat $R_0 \le 1$. The same weights serve, taken at $S_0 = A/\mu$, with the
# infected states themselves in place of $g$.

# %%
S_0 = sp.Symbol("S_0")
L_free = S_0*g(S/S_0) + E + S_0*(b2 + k*b3)/omega*I + b3*S_0*R
audit.ours("global-free", r"If $R_0 \le 1$, the disease dies out", check.lyapunov(
    scaled, L_free, -(S - S_0)**2/S + delta*(R_0 - 1)*E,
    at={S: S_0, E: 0, I: 0, R: 0}, using={S_0: A/mu, R_0: r0}, given=R_0 <= 1))

# %% [markdown]
# Here $L' = 0$ needs $S$ to stay at $S_0$, even when $R_0 = 1$. By (5) there are then no
# infections, so $E = I = R = 0$, and by LaSalle's principle every solution tends to $P_0$. So $R_0$
# alone decides the outcome. **The smallest repair** of the paper is to put these two functions in
# place of Theorems 2 and 3.
#
# ### A simulation at our values
#
# We go back to years, and to the values that we made up. Ten latent people start an outbreak. As a
# test of the algebra, we hold the end of a long simulation of (1) to (4) against our formulas.

# %%
new = {**sp.solve([x - value for x, value in old.items()], [b1, b2, b3, alpha1, alpha2, gamma, k]),
       delta: (mu + gamma_0 + alpha10)/mu, omega: (mu + k_0 + alpha20)/mu}
r0_years = r0.subs(new)
limit = {x: float(model.at(value.subs(R_0, r0).subs(new))) for x, value in short.items()}
long_run = ea.simulate(model, 2000)
end = {x: long_run.at(x.subs(N, S + E + I + R), 2000) for x in limit}
assert all(abs(end[x]/limit[x] - 1) < 1e-6 for x in limit)
ea.table(["", "Formula", "After 2000 years"], [[x, limit[x], end[x]] for x in limit], digits=4)

# %%
assert model.at(A/mu) == 1000 and round(limit[N], -1) == 800
title = f"Our simulation, at our values: $R_0 = {float(model.at(r0_years)):.2f}$"
ea.plot(ea.simulate(model, 150), title=title)

# %% [markdown]
# Deaths from the disease keep the total a fifth below the $A/\mu = 1000$ of a healthy population. A
# phase portrait shows what "global" means: very different starts end at one point. The curves may
# cross, because we see only two of the four states.

# %%
starts = [(990, 10, 0, 0), (100, 10, 5, 0), (500, 0, 250, 0), (50, 100, 150, 600),
          (700, 0, 0, 250)]
runs = [ea.simulate(model.with_values(dict(zip(model.states, start, strict=True))), 600, 6001)
        for start in starts]
assert all(abs(run.at(x, 600)/limit[x] - 1) < 1e-3 for run in runs for x in model.states)
ea.phase_portrait(runs, S, I, title="Our phase portrait, at our values")

# %% [markdown]
# With all three contact rates cut to a fifth, $R_0$ is below 1 and the infection fades. It fades
# slowly, because the carriers in $R$ leave only by death.

# %%
mild = model.with_values({b: model.at(b)/5 for b in (b10, b20, b30)})
assert mild.at(r0_years) < 1
title = f"Our simulation with less contact: $R_0 = {float(mild.at(r0_years)):.2f}$"
ea.plot(ea.simulate(mild, 150), E, I, R, title=title)

# %% [markdown]
# ## Your scenario
#
# The sliders start from our values, since the paper has none. Set $\beta_{20}$ to zero, as if every
# ill person were isolated, and watch $R_0$ drop just below 1. Then try $\beta_{30} = 0.00006$: the
# carriers bring the disease back, slowly.

# %%
isolated = model.with_values({b20: 0})
assert 0.95 < isolated.at(r0_years) < 1 < isolated.with_values({b30: 0.00006}).at(r0_years)
ea.explorer(model, until=150, sliders={
    b10: (0, 0.002), b20: (0, 0.002), b30: (0, 0.0002), alpha20: (0, 0.5), A: (5, 50)})

# %% [markdown]
# To keep a result, put your values in `changes`, such as `{"beta_20": 0.0004}`, and run the
# notebook again. From a terminal: `epiaudit run seir --set beta_20=0.0004 --output mine.ipynb`. The
# checks above do not change.

# %% tags=["parameters"]
changes = {}

# %%
audit.scenario(model, changes, until=150)

# %%
audit.offer(model)

# %% [markdown]
# ## All findings

# %%
agreed = [each.where for each in audit.findings.values() if each.outcome.verdict == "agrees"]
in_part = sum("partly legible" in where for where in agreed)
assert (in_part, len(agreed)) == (21, 26)
show(f"Of the {len(agreed)} agreements, {in_part} are only partly legible.")

# %%
audit.summary()

# %% [markdown]
# ## Exercises
#
# **1.** Split $R_0$ at our values into the infections caused while latent, while ill and after
# recovery. Would isolating every ill person end the disease?

# %% tags=["solution"]
# R0 is linear in the three contact rates. Without the ill it is below 1, but only just.
parts = {x: model.at(b*r0_years.diff(b)) for x, b in {E: b10, I: b20, R: b30}.items()}
assert sum(parts.values()) == model.at(r0_years) and 0.95 < parts[E] + parts[R] < 1
ea.table(["Stage", "Infections"], [[x, float(part)] for x, part in parts.items()], digits=3)

# %% [markdown]
# **2.** In the usual SEIR model, faster recovery always lowers $R_0$. Show that here it can raise
# it, and find when.

# %% tags=["solution"]
# Recovery makes a carrier for life. R0 rises with k when beta_3 (1 + alpha_2) > beta_2.
slope = sp.factor(r0.subs(omega, 1 + k + alpha2).diff(k))
assert check.claim(b3*(1 + alpha2) > b2, slope > 0).verdict == "agrees"
assert check.claim(b3*(1 + alpha2) < b2, slope < 0).verdict == "agrees"
show({"$dR_0/dk$": slope})

# %% [markdown]
# **3.** The rewritten system from the proof of Theorem 3 has the same endemic point as the model.
# At the values of our counterexample, is that point stable in both?

# %% tags=["solution"]
# No. The rewritten system has a positive eigenvalue, which carries the total away from A/mu.
point = {x: value.subs(no_deaths) for x, value in star.items()}
largest = {name: ea.eigenvalues(system.with_values(simple).at(system.jacobian, point))[0].real
           for name, system in {"model": plain, "rewritten": rewritten}.items()}
assert largest["model"] < 0 < largest["rewritten"]
ea.table(["System", "Largest real part"], list(largest.items()), digits=3)

# %% [markdown]
# ## References
#
# The paper, as far as it is known, and the sources of our methods are in the
# [bibliography](../book/references.md): van den Driessche and Watmough (2002) for $R_0$, and Shuai
# and van den Driessche (2013) for the Lyapunov functions.
