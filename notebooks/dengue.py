# %% [markdown]
# # Dengue in Maluku
#
# *Z. A. Leleury, Y. A. Lesnussa, J. B. Bension and Y. S. Kakisina, Jurnal Matematika 7(2), 2017,
# pages 144 to 158.*
#
# The paper follows dengue between people and mosquitoes in the province of Maluku. It finds
# $R_0 = 3.44$, and concludes that the disease is endemic and peaks every three years.
#
# - **The model is sound**, and so are its disease-free point and the arithmetic of its parameters.
# - **3.44 is [not a reproduction number](#dengue-r0).** The paper takes the constant term of a
#   polynomial for $R_0$. (The polynomial has also [lost its transmission term](#dengue-polynomial),
#   but with it the constant is still 3.43.) The model's $R_0$ is 0.029, so
#   [in this model dengue dies out](#dengue-persists).
# - **The endemic point is [not an equilibrium](#dengue-endemic).** Three of its four numbers come
#   from the starting values, and the remaining one from the disease-free point.
# - With the values in the text we [could not reproduce the mosquito
#   curves](#dengue-mosquito-curves) that it describes. We do not know why, and our copy has no
#   pictures.
# - The two peaks in the data are [46 months apart](#dengue-peak-gap), and six years
#   [cannot settle](#dengue-cycle) whether there is a cycle.
#
# > **Ringkasan** (model-made; dibuat oleh model bahasa). Model, titik bebas penyakit, dan
# > perhitungan parameternya benar. Namun 3,44 bukan bilangan reproduksi dasar: makalah
# > menganggap suku konstan polinom karakteristik sebagai $R_0$. (Polinom itu juga kehilangan suku
# > penularan, tetapi dengan suku itu pun nilainya masih 3,43.) Dengan parameter dalam makalah,
# > $R_0$ = 0,029, sehingga dalam model ini DBD hilang. "Titik endemik" bukan titik kesetimbangan:
# > tiga dari empat angkanya berasal dari nilai awal, dan sisanya dari titik bebas penyakit. Kurva
# > nyamuk yang diuraikan tidak dapat kami peroleh dengan nilai dalam teks; sebabnya tidak kami
# > ketahui. Dua puncak pada Tabel 1 berjarak 46 bulan; data enam tahun belum cukup untuk memastikan
# > siklus tiga tahunan. Banyak rumus dalam salinan kami rusak, dan kerusakan itu bukan kesalahan
# > penulis.

# %% tags=["nbval-ignore-output"]
import numpy as np
import sympy as sp

import epiaudit as ea
from epiaudit import check, show

audit = ea.Audit("dengue")
audit.tally()

# %% [markdown]
# Click a green line to see what was compared. The [method page](../book/method.md) explains the
# verdicts, and the [primer](primer.ipynb) the mathematics.
#
# ## The model
#
# People are susceptible ($S_h$), infected ($I_h$) or immune ($R_h$), and there are $N_h$ in all.
# The $N_v$ mosquitoes, the *vectors*, are susceptible ($S_v$) or infected ($I_v$), and never
# recover. The virus passes only from one species to the other. Time is in months. The paper calls
# $C_{hv}$ and $C_{vh}$ probabilities, $\gamma_h$ a proportion and $p$ a fraction, but uses all four
# as rates, and so do we.

# %%
S_h, I_h, R_h, S_v, I_v, N_h, N_v = sp.symbols("S_h I_h R_h S_v I_v N_h N_v")
mu_h, mu_v, gamma_h, p, C_hv, C_vh = sp.symbols("mu_h mu_v gamma_h p C_hv C_vh")
parameters = [
    (N_h, 1686469, "people"),
    (N_v, 20880, "mosquitoes"),
    (mu_h, 0.00122, "birth and death of people, a month"),
    (mu_v, 0.78, "birth and death of mosquitoes, a month"),
    (gamma_h, 7.52, "recovery, a month"),
    (p, 0.75, "immunisation of susceptible people, a month"),
    (C_hv, 22.5, "contact that infects a mosquito, a month (Table 2)"),
    (C_vh, 11.25, "contact that infects a person, a month (Table 2)")]
ea.table(["", "Value", "Meaning"], parameters, digits=7)

# %% [markdown]
# ### Rebuilding the equations
#
# Our copy was read from the page by a machine, which coped with the words and wrecked the formulas.
# Equation (2), for example, has become `^ = ⅜⅛-ta + y,Λ`. The letter μ often turns into `P`,
# fraction bars and minus signs vanish, and the subscripts $h$ and $v$ are not always to be trusted.
# None of that is the authors' doing. Where a verdict would hang on one such mark, we try each
# reading, or put the difference down to our copy.

# %%
audit.unreadable("equations", "eqs (1), (2), (4) and (5)", "The model as first printed",
                 "Only fragments survive. We rebuild the equations from their later repetitions.")

# %% [markdown]
# Luckily the paper writes its model several times: with numbers as (6) to (10), set to zero to find
# the equilibria, as (11) to (14), and differentiated in the Jacobian. The damage is different each
# time, so each term can be read somewhere.
#
# - **(1), for $S_h$.** Equation (13) keeps $\mu_h N_h - (\mu_h + p + \ldots)S_h$. Row 3 of the
#   Jacobian has $C_{vh}S_h/N_h$ in the column of $I_v$, so the gap is $C_{vh}I_v/N_h$.
# - **(2), for $I_h$.** Equation (14) keeps $\ldots S_h - (\mu_h + \gamma_h)I_h$. The paper solves
#   it as $I_h = C_{vh}I_vS_h/(N_h(\mu_h + \gamma_h))$, which supplies the first term.
# - **(3), for $R_h$,** is nearly whole, and (8) confirms it: $0.75S_h + 7.52I_h - 0.00122R_h$.
# - **(4), for $S_v$.** Equation (11) keeps $\mu_v N_v - (\mu_v + \ldots)S_v$. Row 1 of the Jacobian
#   has $C_{hv}I_h$ in the gap, and (9) divides it by the number of people.
# - **(5), for $I_v$.** Equation (12) keeps $\ldots S_v - \mu_v I_v$, and row 2 of the Jacobian has
#   $C_{hv}I_h/N_h$ in the column of $S_v$.
#
# So both infection terms divide by $N_h$. That makes sense: a mosquito bites at a fixed rate, and
# $I_h/N_h$ or $S_h/N_h$ is the chance that the person it picks is infected or susceptible.

# %%
start = {S_h: 1686308, I_h: 83, R_h: 78, S_v: 19140, I_v: 1740}
model = ea.Model(
    {S_h: mu_h*N_h - (mu_h + p + C_vh*I_v/N_h)*S_h,
     I_h: C_vh*I_v*S_h/N_h - (mu_h + gamma_h)*I_h,
     R_h: p*S_h + gamma_h*I_h - mu_h*R_h,
     S_v: mu_v*N_v - (mu_v + C_hv*I_h/N_h)*S_v,
     I_v: C_hv*I_h*S_v/N_h - mu_v*I_v},
    name="Dengue in Maluku", time_unit="months", infected=[I_h, I_v],
    values={symbol: value for symbol, value, _ in parameters},
    initial={**start, S_h: N_h - 83 - 78, S_v: N_v - 1740})
f = model.equations
ea.equations(model, ["1", "2", "3", "4", "5"])

# %% [markdown]
# We wrote two starting values as "all the rest", so that they follow if you change a population
# later. At the paper's values they are the printed ones.
#
# A rebuilt model needs tests that played no part in rebuilding it. The paper says that the groups
# add up to $N_h$ (our copy has $I_h$ there) and $N_v$. Then each total must stand still, which a
# misread term would spoil. The strongest test comes [later](#dengue-endemic-digits): these
# equations give all four of the paper's endemic numbers, to within one in the last digit.

# %%
totals = {"people": f[S_h] + f[I_h] + f[R_h], "mosquitoes": f[S_v] + f[I_v]}
full = {R_h: N_h - S_h - I_h, S_v: N_v - I_v}
audit.record("totals", "after eq. (5)", "Neither total changes", check.named(
    {"people": 0, "mosquitoes": 0}, {k: sp.expand(rate.subs(full)) for k, rate in totals.items()}))
audit.record("start", "after eq. (10)", "The starting values add up to the totals", check.named(
    {S_h: "1686308", S_v: "19140"}, model.at(model.initial)))

# %% [markdown]
# Of Figure 1 our copy keeps three labels, each $\mu_h$. We draw it from the equations, and check
# the arrows that those labels and the list of symbols describe.

# %%
drawn = {f"{flow.source} to {flow.target or 'death'}": flow.rate for flow in ea.flows(model)}
described = {"S_h to R_h": p*S_h, "I_h to R_h": gamma_h*I_h,
             **{f"{x} to death": mu_h*x for x in (S_h, I_h, R_h)}}
audit.record("transfers", "Figure 1", "Immunisation, recovery and the three deaths",
             check.named(described, drawn),
             note=r"The arrows for $p$ and $\gamma_h$ repeat equation (3), from which we built the "
                  "model, so they are no independent test.")
places = {S_h: (0, 0), I_h: (1, 0), R_h: (0.5, -1), S_v: (0, -2.3), I_v: (1, -2.3)}
audit.figure("1", "People and mosquitoes", ea.flow_diagram(model, places), findings=["transfers"],
             assumed={"layout": "drawn from the equations"})

# %% [markdown]
# ### Where the values come from
#
# A rate is one over a mean duration: a life of 68 years, an illness of 4 days, a mosquito's life of
# 5.5 weeks. With no count of mosquitoes to hand, the paper assumes 30 larvae a month in each of 58
# subdistricts, for 12 months. We redo each step from the one before it, with 30 days to the month.

# %%
steps = {"life, months": ("816", 68*12), "illness, months": ("0.133", 4/30),
         gamma_h: ("7.52", 1/0.133), "mosquito's life, days": ("38.5", 5.5*7),
         "the same, months": ("1.28", 38.5/30), mu_v: ("0.78", 1/1.28),
         "larvae a month": ("1740", 30*58), N_v: ("20880", 30*58*12),
         r"$\beta_{hv}$": ("0.000097", 142/(1686469*0.866))}
audit.record("parameters", "§3, the two populations", "Each value from its source", check.named(
    {k: pair[0] for k, pair in steps.items()}, {k: pair[1] for k, pair in steps.items()}))
audit.record("mosquito-life", "§3, the mosquitoes", "The mean life of a mosquito", check.feature(
    "It lives 2 weeks, and some live 2 to 3 months, so the mean is 5.5 weeks.",
    check.between("weeks of life that average with 2 to give 5.5", 2*5.5 - 2, 60/7, 90/7)))

# %% [markdown]
# Four more numbers are cut short where they could have been rounded, which does no harm.

# %%
steps = {"births a month": ("3282", 39393/12), mu_h: ("0.00122", 1/816),
         r"$\beta_{vh}$": ("0.02808", 78/(20880*0.133)), "26 days, months": ("0.866", 26/30)}
audit.record("parameters-cut", "§3, the two populations", "Four more values", check.named(
    {k: pair[0] for k, pair in steps.items()}, {k: pair[1] for k, pair in steps.items()}))

# %% [markdown]
# The births, the two $\beta$ values and the second lifespan of 26 days are never used again. Two
# values that *are* used matter a great deal. $N_v$ is an assumption, as the paper says, and allows
# about one mosquito for every 80 people. It counts twelve months of larvae as alive at once, though
# a mosquito lives 1.28 months, so the model's births are not those of the text. And $p = 0.75$
# first appears in equation (6), with no source that we can find: the only earlier 0.75 is the
# chance of passing the virus on. It immunises half of the susceptible people in under a month.

# %%
implied = {"People for each mosquito": N_h/N_v,
           "Mosquitoes born a month (the text has 1740 larvae)": mu_v*N_v,
           "People born a month (the text has 3282)": mu_h*N_h,
           "Days to immunise half": 30*sp.log(2)/p}
ea.table(["In the model", "Value"], [[k, round(float(model.at(x)))] for k, x in implied.items()])

# %% [markdown]
# Two remarks in the English abstract are loose. It calls all 1 686 469 people vulnerable, which is
# $N_h$ and not $S_h(0)$. And it lists *Anopheles*, the malaria mosquito, among the causes of
# dengue; the introduction rightly names *Aedes aegypti*.

# %% [markdown]
# ### Table 2 and the two contact rates
#
# Each contact rate is the chance of passing the virus on, 0.75, times the bites in a month. Going
# by its words, Table 2 is consistent.

# %%
b_i, b_s = sp.symbols("b_i b_s")
table_2 = {b_i: 1, b_s: 0.5}
audit.record("table-2", "Table 2", "The contact rates follow from the bites", check.named(
    {C_hv: "22.5", C_vh: "11.25"}, {C_hv: 0.75*30*table_2[b_i], C_vh: 0.75*30*table_2[b_s]}))
ea.table(["Table 2", "Symbol", "Value"], [
    ["Bites of a susceptible mosquito, a day", b_i, table_2[b_i]],
    ["Bites of an infected mosquito, a day", b_s, table_2[b_s]],
    ["Contact of a susceptible mosquito with an infected person", C_hv, model.at(C_hv)],
    ["Contact of an infected mosquito with a susceptible person", C_vh, model.at(C_vh)]])

# %% [markdown]
# The paragraph above the table has the symbols the other way round. There $b_i$ is the bites of an
# *infected* mosquito, and the contact that infects a person is called $C_{hv}$. So whether people
# are infected at 11.25 or at 22.5 depends on whether you follow the words or the symbols.

# %%
audit.record("contacts-swapped", "Table 2 and the text above it",
             "The text and the table give the same rate of infecting people", check.readings(
    {"by the words": check.number("11.25", 0.75*30*table_2[b_s]),
     "by the symbols": check.number("11.25", 0.75*30*table_2[b_i])}))

# %% [markdown]
# Equations (6) to (10) would settle it, but their contact terms are damaged. All their other terms
# can be read, and are right.

# %%
audit.unreadable("contacts-used", "eqs (6), (7), (9) and (10)", "The contact rates in numbers",
                 "(6) has '21 , SIv' and (9) has 'H , 251 h', which may be 22.5 $I_v$ and "
                 "11.25 $I_h$, the reverse of Table 2. In (7) and (10) only a comma is left.")
n = sp.Rational
legible = {S_h: n("0.00122")*1686469 - (n("0.00122") + n("0.75"))*S_h,
           I_h: -(n("0.00122") + n("7.52"))*I_h, R_h: 0.75*S_h + 7.52*I_h - 0.00122*R_h,
           S_v: n("0.78")*20880 - 0.78*S_v, I_v: -0.78*I_v}
audit.record("numeric-equations", "eqs (6) to (10)", "The equations in numbers, contacts apart",
             check.named(legible, model.at(f, {C_hv: 0, C_vh: 0})))

# %% [markdown]
# We follow Table 2, as the paper's endemic numbers do. But whenever a verdict could depend on the
# choice, we test it both ways round.

# %%
swapped = model.with_values({C_hv: 11.25, C_vh: 22.5})
both_ways = {"as in Table 2": model, "contacts swapped": swapped}

# %% [markdown]
# ## Equilibria
#
# At an [equilibrium](primer.ipynb#equilibria) every derivative is zero. No other equation uses
# $R_h$, so the paper rightly leaves it out and works with $(S_v, I_v, S_h, I_h)$, in that order.

# %%
order = [S_v, I_v, S_h, I_h]
free, endemic = ea.equilibrium_formulas(model)
show(free.point)

# %% [markdown]
# That is the disease-free point. Notice that $S_h$ is only the small share $\mu_h/(\mu_h + p)$ of
# the people: the rest have been immunised. The paper has the same point. Its final display is
# garbled in our copy, so we take the coordinates from the lines that lead to it.

# %%
E_0 = {S_v: N_v, I_v: 0, S_h: mu_h*N_h/(mu_h + p), I_h: 0}
audit.record("disease-free", "§3, equilibria (a)", "The disease-free point is an equilibrium",
             check.equilibrium(model, E_0))

# %% [markdown]
# For the endemic point the paper solves each equation for its own state. All four lines are right.

# %%
relations = {S_v: mu_v*N_v/(mu_v + C_hv*I_h/N_h), I_v: C_hv*I_h*S_v/(N_h*mu_v),
             S_h: mu_h*N_h/(mu_h + p + C_vh*I_v/N_h), I_h: C_vh*I_v*S_h/(N_h*(mu_h + gamma_h))}
audit.record("endemic-relations", "§3, equilibria (b)", "Each coordinate from its equation",
             check.named(relations, {x: sp.solve(f[x], x)[0] for x in order}),
             note="We used the line for $I_h$ to rebuild (2), so it is no independent test.")
show(relations)

# %% [markdown]
# But they are not yet a solution: $I_v$ is given in terms of $I_h$, and $I_h$ in terms of $I_v$.
# They are four equations that must still be solved *together*. Here is $I_h$ when they are.
# Notice the minus sign: it is positive only when there is enough transmission.

# %%
show({I_h: endemic.point[I_h]})

# %% [markdown]
# ## The Jacobian
#
# We take the [Jacobian](primer.ipynb#the-jacobian) in the paper's order of states.

# %%
J = sp.Matrix([f[x] for x in order]).jacobian(order)
show(J=J)

# %% [markdown]
# In our copy the paper's matrix is spread over a broken table, with some denominators and minus
# signs adrift. Put back in the nearest places, they give the matrix below. Since it helped us to
# rebuild the model, its agreement shows that the paper is consistent, and no more than that.

# %%
printed_J = sp.Matrix([
    [-(mu_v + C_hv*I_h/N_h), 0, 0, -C_hv*S_v/N_h],
    [C_hv*I_h/N_h, -mu_v, 0, C_hv*S_v/N_h],
    [0, -C_vh*S_h/N_h, -(mu_h + p + C_vh*I_v/N_h), 0],
    [0, C_vh*S_h/N_h, C_vh*I_v/N_h, -(mu_h + gamma_h)]])
audit.record("jacobian", "after eq. (14)", "The Jacobian, as we piece it together",
             check.matrix(printed_J, J))

# %% [markdown]
# One mark is left over: an $S_h$ after entry (3, 3). It may be printed there, or have slid in from
# a neighbouring entry. It is gone by the time the matrix is used.

# %%
audit.record("jacobian-stray", "after eq. (14)", "Entry (3, 3) of the Jacobian", check.readings(
    {"with the mark": check.formula(printed_J[2, 2]*S_h, J[2, 2]),
     "without it": check.formula(printed_J[2, 2], J[2, 2])}))

# %% [markdown]
# Next the paper puts in the disease-free point and forms $\lambda I - J$. It keeps the letter $S_h$
# for the disease-free value, and so do we. We can read the size of each entry, but not the signs
# off the diagonal. Two of the denominators are lost as well, and we restore them from $J$.

# %%
lam = sp.Symbol("lambda")
J_0 = J.subs({S_v: N_v, I_v: 0, I_h: 0})
sizes = sp.Matrix([
    [lam + mu_v, 0, 0, C_hv*N_v/N_h], [0, lam + mu_v, 0, C_hv*N_v/N_h],
    [0, C_vh*S_h/N_h, lam + mu_h + p, 0], [0, C_vh*S_h/N_h, 0, lam + mu_h + gamma_h]])
unsigned = J_0.applyfunc(lambda entry: -entry if entry.could_extract_minus_sign() else entry)
audit.record("jacobian-free", "after eq. (16)", r"$\lambda I - J$ at the disease-free point, "
             "signs apart", check.matrix(sizes, lam*sp.eye(4) + unsigned))
audit.unreadable("jacobian-signs", "after eq. (16)", "The signs off the diagonal",
                 "A dash in our copy may be a minus sign or a fraction bar, and some are lost.")

# %% [markdown]
# ## Stability
#
# ### The characteristic polynomial
#
# Columns 1 and 3 of that matrix each have one entry, so its determinant splits into two simple
# factors and a $2 \times 2$ block for $I_v$ and $I_h$. The block's off-diagonal entries multiply to
#
# $$K = \frac{C_{hv}N_v}{N_h}\cdot\frac{C_{vh}S_h}{N_h},$$
#
# which is the loop of transmission: person to mosquito, and mosquito to person.

# %%
K = sp.Symbol("K")
loop = J_0[1, 3]*J_0[3, 1]
true = (lam + mu_v)*(lam + mu_h + p)*((lam + mu_v)*(lam + mu_h + gamma_h) - K)
audit.ours("determinant", r"The factors of $\det(\lambda I - J)$",
           check.formula(true.subs(K, loop), (lam*sp.eye(4) - J_0).det(method="berkowitz")))
show(true)

# %% [markdown]
# The paper prints $\lambda^4 + a\lambda^3 + b\lambda^2 + c\lambda + d$. Our copy has lost the
# square on $\lambda^2$ and the line that defines $d$, but the four coefficients can be read, and
# the first three are printed twice.

# %%
a = 2*mu_h + gamma_h + 2*mu_v + p
b = (mu_v**2 + mu_h**2 + 4*mu_v*mu_h + 2*mu_v*gamma_h + mu_h*gamma_h + p*mu_h + p*gamma_h
     + 2*p*mu_h)
c = (2*mu_h*mu_v*gamma_h + 2*p*mu_v*mu_h + 2*p*mu_v*gamma_h + 2*mu_h**2*mu_v + 2*mu_h*mu_v**2
     + mu_v**2*gamma_h + mu_v**2*p)
d = mu_v**2*mu_h**2 + mu_v**2*mu_h*gamma_h + mu_v**2*p*mu_h + mu_v**2*p*gamma_h

# %% [markdown]
# No contact rate appears in any of them. A damaged copy cannot explain that: the terms are missing
# from every repetition, and from the arithmetic that gives 3.44. Nor can the unreadable signs,
# which could turn $K$ into $-K$ but not into 0. We compare $a$, $c$ and $d$ here, and come to $b$
# in a moment.

# %%
_, true_a, true_b, true_c, true_d = sp.Poly(true, lam).all_coeffs()
printed = {"$a$": a, "$c$": c, "$d$": d}
audit.record("polynomial", "after eq. (16)",
             "The characteristic polynomial, where $K = C_{hv}C_{vh}N_vS_h/N_h^2$",
             check.named(printed, {"$a$": true_a, "$c$": true_c, "$d$": true_d}),
             cause="derivation", impact="numbers")

# %% [markdown]
# The differences are all multiples of $K$. What is printed is the product of the diagonal entries,
# which is the determinant of a triangular matrix but not of this one. That product is expanded
# correctly, except perhaps for the last term of $b$. It reads $2p\mu_h$ where $2p\mu_v$ belongs,
# in both printings. But our copy confuses these two subscripts elsewhere, so we cannot decide.

# %%
_, own_a, own_b, own_c, own_d = sp.Poly(sp.prod(sizes.diagonal()), lam).all_coeffs()
audit.record("diagonal", "after eq. (16)", "$a$, $c$ and $d$ follow from the diagonal alone",
             check.named(printed, {"$a$": own_a, "$c$": own_c, "$d$": own_d}))
b_read = {"as in our copy": b, "with v for h": b - 2*p*mu_h + 2*p*mu_v}
audit.record("coefficient-b", "after eq. (16)", "$b$ follows from the diagonal alone",
             check.readings({name: check.formula(each, own_b) for name, each in b_read.items()}))

# %% [markdown]
# The true $b$ also has a $-K$. At the paper's values $K$ is tiny, so losing it hardly moves the
# numbers. But it is the one term that could ever make the disease grow.

# %%
at_free = {K: loop.subs(E_0)}
pairs = {"$a$": (a, true_a), **{f"$b$, {name}": (each, true_b) for name, each in b_read.items()},
         "$c$": (c, true_c), "$d$": (d, true_d)}
ea.table(["", "Printed", "With $K$"],
         [[name, *(float(model.at(x, at_free)) for x in pair)] for name, pair in pairs.items()])

# %% [markdown]
# ### Table 3
#
# Routh's table is another form of the [Routh-Hurwitz test](primer.ipynb#the-routh-hurwitz-test).
# Its first column holds each Hurwitz minor divided by the one before, and all roots have negative
# real parts exactly when that column is positive. Here it is for any quartic.

# %%
A, B, C, D = sp.symbols("a b c d")
minors = [1, *ea.hurwitz_minors([1, A, B, C, D])]
column = [1, *(sp.cancel(minors[k + 1]/minors[k]) for k in range(4))]
ea.table(["Table 3", "", "", ""], [
    [lam**4, column[0], B, D], [lam**3, column[1], C, 0], [lam**2, column[2], D, ""],
    [r"$\lambda^1$", column[3], "", ""], [r"$\lambda^0$", column[4], "", ""]])

# %% [markdown]
# What survives of the paper's table agrees.

# %%
audit.record("table-3", "Table 3", r"The first column, row $\lambda^1$ apart",
             check.matrix([[1, A, (A*B - C)/A, D]], [[column[k] for k in (0, 1, 2, 4)]]))
audit.unreadable("table-3-row", "Table 3", r"Row $\lambda^1$",
                 "Only 'ab - c', twice, and an 'a' are left. They fit the correct entry.")

# %% [markdown]
# The paper concludes that, as all the terms are positive, the system is stable. This is about the
# *disease-free* point. At the paper's values the terms are positive, however we read $b$, and the
# point is stable.

# %%
J_free = J.subs(E_0)
rates = ea.eigenvalues(model.at(J_free))
terms = [model.at(x, {A: a, B: each, C: c, D: d}) for x in column[1:] for each in b_read.values()]
audit.record("stable-here", "after Table 3", "At the paper's values the point is stable",
             check.feature("All the terms are positive, and the system is stable.",
                           check.above("least term under the leading 1", min(terms), 0),
                           check.below("largest real part of an eigenvalue", rates[0].real, 0)))
show("The eigenvalues, a month:", [z.real for z in rates], digits=4)

# %% [markdown]
# As a general argument it fails, because a test that never sees the number of mosquitoes passes
# however many there are. We try a hundred million, with everything else as printed.

# %%
many = model.with_values({N_v: 10**8})
positive = sp.And(*(ea.routh_hurwitz([1, a, each, c, d]) for each in b_read.values()))
audit.record("stable-always", "after Table 3", "Positive terms in Table 3 make the point stable",
             check.stable_if(positive, J_free, first=[many.values],
                             words="Because all the terms are positive, the system is stable."),
             cause="derivation", impact="none")

# %% [markdown]
# ## The reproduction number
#
# ### Where 3.44 comes from
#
# In the same sentence the paper takes the constant term $d$ as $R_0$. The formula is garbled where
# it is evaluated, but whole under Table 3, and it factorises.

# %%
audit.record("r0-arithmetic", "§3, simulation", "The paper's formula gives its number",
             check.number("3.44", model.at(d)))
show(d=sp.factor(d))

# %% [markdown]
# Just before the 3.44, our copy lists $\mu_v = 0.00122$ and $\mu_h = 0.78$: the two death rates
# have changed places. It is either a slip of the pen or two misread subscripts. We cannot tell
# which, and so do not count it against the paper.
#
# Taken as listed, they would make the true $R_0$, derived below, 12.6. That is the only reading we
# have found in which dengue is endemic, but it is not what the paper used. Its derivations of the
# two rates, equations (6) to (10) and its endemic numbers all have the other order. So does the
# 3.44, which would be 0.000019.

# %%
listed = {mu_v: "0.00122", mu_h: "0.78", gamma_h: "7.52", p: "0.75"}
audit.record("deaths-swapped", "§3, simulation", "The values listed for $R_0$ are the model's",
             check.named(listed, model.values), cause="copy", impact="none")
as_listed = model.with_values(listed)
assert round(float(as_listed.at(d)), 6) == 0.000019
assert round(ea.next_generation(as_listed).value, 1) == 12.6

# %% [markdown]
# ### The true one
#
# A [reproduction number](primer.ipynb#the-reproduction-number) counts new cases for each case, so
# follow the loop. An infected person stays so for $1/(\mu_h + \gamma_h)$ months, and infects
# $C_{hv}N_v/N_h$ mosquitoes a month. Each of those lives $1/\mu_v$ months, and infects
# $C_{vh}S_h/N_h$ people a month. The next-generation matrix holds those two counts.

# %%
generation = ea.next_generation(model)
r0 = generation.r0
show("The next-generation matrix:", generation.K, R_0=r0)

# %% [markdown]
# The square root is there because the loop has two steps. Many authors call the whole loop,
# $R_0^2$, the reproduction number. Both cross 1 together, so we accept either.

# %%
conventions = {"one step": r0, "the whole loop": r0**2}
audit.record("r0", "after Table 3", "The formula for $R_0$", check.readings(
    {name: check.formula(sp.factor(d), each) for name, each in conventions.items()}),
    cause="derivation", impact="conclusion")
audit.record("r0-value", "Abstract and §3", "$R_0$ for Maluku", check.readings(
    {name: check.number("3.44", model.at(each)) for name, each in conventions.items()}),
    cause="derivation", impact="conclusion")

# %% [markdown]
# Could $d$ be yet another convention? There is a quick test that needs no theory. A count of cases
# cannot depend on whether you measure time in days or years. But $d$ is a product of four rates,
# so it changes with the fourth power of the unit: the same disease would be "endemic" in months and
# harmless in days.

# %%
rows = []
for unit, months in {"days": n(1, 30), "weeks": n(7, 30), "months": 1, "years": 12}.items():
    rescaled = model.with_values(
        {x: model.at(x)*months for x in (mu_h, mu_v, gamma_h, p, C_hv, C_vh)})
    rows.append([unit, float(rescaled.at(d)), float(rescaled.at(r0))])
ea.table(["Time in", "The paper's $d$", "$R_0$"], rows, digits=4)

# %% [markdown]
# The constant term was the right place to look, though. The true one is $d\,(1 - R_0^2)$, so the
# threshold is where it passes through *zero*, and its size says nothing.

# %%
audit.ours("constant-term", "The true constant term is $d(1 - R_0^2)$",
           check.formula(d*(1 - r0**2), true_d.subs(at_free)))

# %% [markdown]
# ### The endemic point
#
# Since 3.44 exceeds 1, the paper goes on to give an endemic point in numbers. With commas for both
# decimals and separators it reads (20.850,40,27,17,2.738,87,2602,38), which is four numbers of two
# decimals each. We look for an equilibrium with those digits.

# %%
digits = {S_v: "20850.40", I_v: "27.17", S_h: "2738.87", I_h: "2602.38"}
audit.record("endemic", "§3, simulation, and §4", "The endemic point is an equilibrium",
             check.equilibrium(model, digits), cause="derivation", impact="conclusion")

# %% [markdown]
# There is none, whichever way round the contact rates go. Besides the disease-free point the model
# has one other equilibrium, and it needs negative numbers of infected people and mosquitoes.

# %%
assert check.equilibrium(swapped, digits).verdict == "differs"
ea.equilibrium_table(ea.equilibria(model, negative=True))

# %% [markdown]
# So where do the digits come from? Remember that the four relations still had unknowns on their
# right-hand sides. Put the *starting values* there, and three of the four numbers appear. The
# remaining one, $S_h$, appears with $I_v = 0$: it is the disease-free value.

# %%
from_start = model.at(relations, start)
inputs = {S_v: "$I_h(0)$", I_v: "$I_h(0)$, $S_v(0)$", S_h: "$I_v = 0$", I_h: "$I_v(0)$, $S_h(0)$"}
rebuilt = {**from_start, S_h: model.at(relations[S_h], {I_v: 0})}
audit.ours("endemic-digits", "Arithmetic that gives the printed digits",
           check.named(digits, rebuilt))
ea.table(["", "Printed", "Its relation gives", "From"],
         [[x, digits[x], f"{float(rebuilt[x]):.3f}", inputs[x]] for x in order])

# %% [markdown]
# The paper says that this point is asymptotically stable and that the disease does not disappear.
# It analyses only the disease-free point, so we test the claim directly: we start at the printed
# point, and ask that at least one person or mosquito stay infected for ten years.

# %%
there = {**digits, R_h: model.at(N_h - S_h - I_h, digits)}
lasts = {name: ea.simulate(each.with_values(there), 120).reaches(I_h + I_v, 1)
         for name, each in both_ways.items()}
audit.record("persists", "§3, simulation, and §4", "In the model, dengue stays endemic",
             check.readings({name: check.feature(
                 "The endemic point is asymptotically stable, and the disease does not disappear.",
                 check.above("months until $I_h + I_v < 1$", months, 120))
                 for name, months in lasts.items()}), cause="derivation", impact="conclusion")

# %% [markdown]
# The conclusion reverses. There was a warning sign: the paper had just found the disease-free point
# to be stable, which cannot happen when $R_0 > 1$.
#
# This is a statement about the model and its values, not about Maluku, where
# [Table 1](#dengue-peaks) records cases in every year. Dengue may well be endemic there; these
# values do not show it.
#
# ## The simulated figures
#
# Our copy has the captions and descriptions of Figures 2 to 4, but no pictures. (The text speaks of
# Figures 2 to 8 and equations (5) to (11); it must mean 2 to 4 and (6) to (10).) It describes
# twelve months, in which infected people peak "in the first 1.5 months" and infected mosquitoes
# towards month 2.
#
# The printed values do not do that: the mosquitoes' highest point is the start. We tried some other
# inputs that might have been typed into the computer.

# %%
candidates = {"As printed": {}, "Contact rates swapped": {C_hv: 11.25, C_vh: 22.5},
              "Death rates swapped": {mu_h: 0.78, mu_v: 0.00122}, "No immunisation": {p: 0},
              "$C_{hv}$ ten times larger": {C_hv: 225}, "$N_v$ ten times larger": {N_v: 208800},
              "Both contact rates 2.5 times larger": {C_hv: 2.5*22.5, C_vh: 2.5*11.25},
              "$N_v$ = 500 000, fitted": {N_v: 500000}}
tried = {name: ea.simulate(model.with_values(each), 12) for name, each in candidates.items()}
ea.table(["Inputs", "Month of most $I_h$", "Month of most $I_v$", "$I_h(3)$ over its peak"],
         [[name, round(r.peak(I_h).time, 2), round(r.peak(I_v).time, 2),
           round(r.at(I_h, 3)/r.peak(I_h).value, 2)] for name, r in tried.items()])

# %% [markdown]
# The described shapes need more transmission: 2.5 times each contact rate is enough to give the
# mosquitoes an outbreak. Half a million mosquitoes, still with 1740 of them infected at the start,
# comes nearest to both peak times. **It is a guess**: we fitted it to the words, it appears nowhere
# in the paper, and no verdict rests on it.
#
# Below we draw what the printed values give, and the guess beside it. The paper says that it
# simulated the model with the values above, so we test each description against those, with the
# contact rates both ways round.

# %%
run, run_swapped, *_, guess = tried.values()
with_guess = {"printed values": run, "our guess": guess}
assumed = {"time window": "12 months", "contact rates": "as in Table 2",
           "$N_v$ in the curves marked as a guess": "500000"}


def either_way(words, measures):
    return check.readings({"as in Table 2": check.feature(words, *measures(run)),
                           "contacts swapped": check.feature(words, *measures(run_swapped))})


# %% [markdown]
# Where the two runs are too different in size to share an axis, each gets its own picture.


# %%
def pair(state, panel="", unit="people"):
    return (ea.plot(run, state, unit=unit, title=f"{panel}With the printed values"),
            ea.plot(guess, state, unit=unit, title=f"{panel}Our guess: 500 000 mosquitoes"))


# %% [markdown]
# ### Susceptible and infected people
#
# The susceptible group does fall to almost nothing.

# %%
audit.record("susceptible-curve", "Figure 2(a)", "$S_h$ falls to near zero", either_way(
    "It is highest at first, and falls until it is near zero.", lambda r: [
        check.falls(r, S_h), check.below("$S_h(12)/S_h(0)$", r.at(S_h, 12)/start[S_h], 0.05)]))

# %% [markdown]
# The text puts that fall down to infection. How true that is depends on the inputs really used, so
# we give no verdict. With the printed values, nearly all who leave $S_h$ are immunised instead.

# %%
infection, leaving = C_vh*I_v*S_h/N_h, mu_h*N_h - f[S_h]
ea.table(["", "Of those who leave $S_h$, % infected"], [
    [name, 100*np.trapezoid(r[infection])/np.trapezoid(r[leaving])]
    for name, r in with_guess.items()], digits=2)

# %% [markdown]
# Infected people peak "in the first 1.5 months". If that means *at* about 1.5 months, the printed
# values are far too quick. If it means *within* that time, they agree.

# %%
words = "It reaches its peak in the first 1.5 months."
months = {"month of the peak": run.peak(I_h).time, "the same, swapped": run_swapped.peak(I_h).time}
audit.record("infected-peak", "Figure 2(b)", "When $I_h$ peaks", check.readings({
    sense: check.feature(words, *(check.between(*each, *window) for each in months.items()))
    for sense, window in {"at": (1, 2), "within": (0, 1.5)}.items()}))

# %%
audit.record("infected-curve", "Figure 2(b)", "$I_h$ is near zero after month 3", either_way(
    "It then falls, and is near zero after month 3.", lambda r: [
        check.falls(r, I_h, since=3),
        check.below("$I_h(3)$ over its peak", r.at(I_h, 3)/r.peak(I_h).value, 0.15)]))
audit.figure("2", "(a) Susceptible and (b) infected people",
             ea.plot(with_guess, S_h, title="(a) Susceptible people"), *pair(I_h, "(b) "),
             findings=["susceptible-curve", "infected-peak", "infected-curve"], assumed=assumed)

# %% [markdown]
# ### Immune people and susceptible mosquitoes
#
# The immune group is said to be steady from month 2. Most of the rise is over by then, but it still
# grows by another 28%, so the verdict depends on how strictly we read "steady".

# %%
words = "It rises in the first month, and is high and steady from the second to the last."
shares = {"$R_h(2)/R_h(12)$": run.at(R_h, 2)/run.at(R_h, 12),
          "the same, swapped": run_swapped.at(R_h, 2)/run_swapped.at(R_h, 12)}
audit.record("recovered-curve", "Figure 3(a)", "$R_h$ rises and levels off", check.readings({
    sense: check.feature(words, check.rises(run, R_h),
                         *(check.above(*each, least) for each in shares.items()))
    for sense, least in {"loose": 2/3, "strict": 0.95}.items()}))
assert round(run.at(R_h, 12)/run.at(R_h, 2), 2) == 1.28

# %% [markdown]
# The susceptible mosquitoes are said to rise a little, fall, and recover after month 2. Since
# $S_v + I_v$ is constant, Figure 4 is the same curve upside down, so we test the two together. With
# the printed values $S_v$ never falls and $I_v$ never rises: infected mosquitoes die faster than
# they are replaced from the first day. If the words describe the pictures, the computation had
# other inputs, and we cannot say which.


# %%
def outbreak(r):
    fall = np.maximum.accumulate(r[S_v]) - r[S_v]
    return [check.above("deepest fall of $S_v$", round(fall.max()), 1),
            check.between("month of most $I_v$", r.peak(I_v).time, 1, 3)]


audit.record(
    "mosquito-curves", "Figures 3(b) and 4",
    "The values printed in the text give the mosquito curves described", either_way(
        "$S_v$ rises a little, falls, and after month 2 rises again. $I_v$ rises at first, to a "
        "maximum towards month 2.", outbreak), cause="arithmetic", impact="numbers",
    note="The cause is unknown, and 'arithmetic' is only our nearest label. Our copy has no "
         "pictures, and its contact terms in (6) to (10) are damaged.")

# %%
audit.figure("3", "(a) Immune people and (b) susceptible mosquitoes",
             ea.plot(with_guess, R_h, title="(a) Immune people"), *pair(S_v, "(b) ", "mosquitoes"),
             findings=["recovered-curve", "mosquito-curves"], assumed=assumed)

# %% [markdown]
# ### Infected mosquitoes
#
# Apart from the peak that we have just looked for, the description of Figure 4 holds.

# %%
audit.record("mosquito-end", "Figure 4", "$I_v$ is near zero by month 10", either_way(
    "After month 2 it falls, and it is near zero from month 10.", lambda r: [
        check.falls(r, I_v, since=2),
        check.below("$I_v(10)$ over its peak", r.at(I_v, 10)/r.peak(I_v).value, 0.05)]))
audit.figure("4", "Infected mosquitoes", *pair(I_v, unit="mosquitoes"),
             findings=["mosquito-curves", "mosquito-end"], assumed=assumed)

# %% [markdown]
# The guess passes the tests that the printed values fail, but its first rise in $S_v$ is under 3
# mosquitoes, which no picture would show. Here is a second guess. In our copy the denominators of
# (6) and (9) read `.686.469`, and the leading dot suggests that our copy lost the 1. Dividing both
# contact terms by 686 469 makes them about 2.5 times larger, and that passes too.

# %%
short = model.with_values({x: model.at(x*N_h/686469) for x in (C_hv, C_vh)})
guesses = {"500 000 mosquitoes": guess, "Dividing by 686 469": ea.simulate(short, 12)}
audit.ours("guess", "Both guesses give a mosquito outbreak, and neither is endemic", check.readings(
    {name: check.feature("The mosquito tests above.", *outbreak(r),
                         check.below("$R_0$", r.model.at(r0), 1)) for name, r in guesses.items()}))
ea.table(["Guess", "First rise of $S_v$", "Month of most $I_h$"],
         [[name, round(r[S_v][r.t < 1].max() - r[S_v][0], 1), round(r.peak(I_h).time, 2)]
          for name, r in guesses.items()])

# %% [markdown]
# This proves nothing about what the authors typed: very different inputs fit the same words. But in
# both guesses $R_0$ is below 1, and the paper's own descriptions point the same way, since both
# infected groups end near zero.

# %% [markdown]
# ## The data
#
# The last part of the paper leaves the model and looks at Table 1, the monthly cases reported by
# the provincial health office.

# %%
table_1 = {2010: [1, 3, 2, 2, 2, 1, 0, 1, 0, 0, 0, 0],
           2011: [10, 6, 13, 5, 4, 1, 3, 3, 0, 0, 0, 0],
           2012: [24, 54, 44, 16, 16, 5, 4, 11, 4, 0, 0, 0],
           2013: [1, 3, 12, 7, 3, 2, 2, 2, 0, 1, 1, 0],
           2014: [4, 0, 2, 1, 1, 0, 0, 2, 0, 0, 0, 1],
           2015: [4, 9, 6, 0, 2, 3, 0, 2, 1, 5, 17, 34]}
names = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
cases = np.array(list(table_1.values()))
series, yearly = cases.ravel(), {year: sum(row) for year, row in table_1.items()}
ea.table(["Table 1", *map(str, table_1)],
         [*([name, *row] for name, row in zip(names, cases.T.tolist(), strict=True)),
          ["Total (ours)", *yearly.values()]])

# %% [markdown]
# The total for 2015 is 83, which is the model's $I_h(0)$: a whole year's cases are taken to be ill
# at once. The two peaks that the text names are in the table. The first year is once given as 2009.

# %%
first, second = int(series.argmax()), 36 + int(series[36:].argmax())
audit.record("peaks", "Table 1 and Figure 5(a)", "The highest month of each half", check.named(
    {"Feb 2012": "54", "Dec 2015": "34"},
    {f"{names[k % 12]} {2010 + k//12}": int(series[k]) for k in (first, second)}))
audit.record("first-year", "§3, interpolation", "The first year of the data",
             check.feature(
                 "The data run from 2009 to 2015: 72 months, or 6 years.",
                 check.below("months from 2009 to 2015", 12*(2015 - 2009 + 1), series.size + 1)),
             cause="typo", impact="none")

# %% [markdown]
# The paper's account of the seasons is right. The six-year mean climbs in each month from November
# to March, and falls in five of the other seven. The early climb rests on one year, though: 51 of
# the 53 cases in November and December are from 2015.

# %%
mean = cases.mean(axis=0)
change = dict(zip(names, mean - np.roll(mean, 1), strict=True))
audit.record("seasons", "Figure 5(b)", "The seasonal pattern", check.feature(
    "On average cases tend to rise from November to March, and to fall from April to October.",
    check.above("least monthly change, November to March",
                min(change[name] for name in names[10:] + names[:3]), 0),
    check.above("months that fall, of the seven from April to October",
                sum(change[name] < 0 for name in names[3:10]), 7/2)))
assert (cases[-1, 10:].sum(), cases[:, 10:].sum()) == (51, 53)

# %% [markdown]
# It also says that cases peaked in 2011 and 2012. As single years the highest are 2012 and 2015,
# but 2011 and 2012 are the highest two in a row.

# %%
words, totals = "Cases peaked in 2011 and 2012.", cases.sum(axis=1)
in_a_row = totals[:-1] + totals[1:]
audit.record("peak-years", "Figure 5(b) and §4", "The peak years", check.readings({
    "the two highest years": check.feature(words, check.above(
        "cases in 2011", yearly[2011], max(v for y, v in yearly.items() if y not in (2011, 2012)))),
    "the highest two in a row": check.feature(words, check.above(
        "cases in 2011 and 2012", in_a_row[1], np.delete(in_a_row, 1).max()))}))

# %% [markdown]
# ### A three-year cycle?
#
# From the two peaks the paper infers that dengue peaks every three years. The years 2012 and 2015
# do differ by three, but February 2012 to December 2015 is nearer four. A period of three years
# would put the second peak in February 2015, which had 9 cases. We allow six months either way.

# %%
audit.record("peak-gap", "Figure 5(a)", "The two peaks give a period of three years", check.feature(
    "The peak of February 2012 is followed three years later by that of December 2015, so the "
    "disease peaks every three years.",
    check.between("months between the two peaks", second - first, 30, 42)),
    cause="derivation", impact="numbers",
    note=f"February 2015, 36 months after the first peak, had {series[first + 36]} cases. The "
         "calendar years do differ by three. Whether there is a cycle at all is a separate "
         "finding, and is undecided.")

# %% [markdown]
# A fairer test of a cycle uses all the data. If it repeats every three years, the second half of
# the table should rise and fall with the first. A correlation measures that: 1 is a perfect match
# and 0 is none. Month by month there is no match. By calendar year there is one, since 2012 and
# 2015 are each the highest of their three.

# %%
halves = {"month by month": series.reshape(2, 36), "by calendar year": totals.reshape(2, 3)}
audit.record("cycle", "§4, conclusion (b)", "Dengue in Maluku has a three-year cycle",
             check.readings({name: check.feature("Cases rise once every three years.", check.above(
                 "correlation of 2010-12 with 2013-15", np.corrcoef(each)[0, 1], 0.5))
                 for name, each in halves.items()}))

# %% [markdown]
# So Table 1 neither establishes the cycle nor rules it out. Two outbreaks make one interval, and a
# cycle needs the interval to repeat. The second outbreak is also still growing when the table ends,
# so its peak may have come later still.
#
# The paper does not say how it interpolated for Figure 5. We join the points with straight lines,
# which cannot invent a peak or a negative count.

# %%
audit.figure(
    "5", "Reported cases, (a) over 72 months and (b) year by year",
    ea.chart(np.arange(1, 73), {"cases": series}, marker="o", title="(a) All 72 months",
             xlabel="month (1 is January 2010)", ylabel="reported cases"),
    ea.chart(np.arange(1, 13), {str(year): row for year, row in table_1.items()}, marker="o",
             title="(b) Each year", xlabel="month of the year", ylabel="reported cases",
             alt="Table 1 by month, one line a year. February 2012 and December 2015 stand out."),
    findings=["peaks", "seasons", "peak-years", "peak-gap"],
    assumed={"interpolation": "straight lines"})

# %% [markdown]
# ## What the model really says
#
# This section is ours. Two [Lyapunov functions](primer.ipynb#a-lyapunov-function) show that $R_0$
# decides the outcome from every start, and not only near an equilibrium. Each adds a part for the
# people to a part for the mosquitoes, with $g(x) = x - 1 - \ln x$.
#
# ### Below the threshold
#
# The weight $k$ is the number of people whom one infected mosquito infects when $S_h$ has its
# disease-free value $S_0$. With that weight the terms in $I_v$ cancel.

# %%
g, (S_0, R_0, k) = check.volterra, sp.symbols("S_0 R_0 k")
L = S_0*g(S_h/S_0) + I_h + k*N_v*g(S_v/N_v) + k*I_v
dL = (-(mu_h + p)*(S_h - S_0)**2/S_h - k*mu_v*(S_v - N_v)**2/S_v
      + (mu_h + gamma_h)*(R_0**2 - 1)*I_h)
audit.ours("global-free", r"If $R_0 \le 1$, dengue dies out", check.lyapunov(
    model, L, dL, at=E_0, using={k: C_vh*S_0/(N_h*mu_v), S_0: E_0[S_h], R_0: r0}, given=R_0 <= 1))

# %% [markdown]
# $L' = 0$ needs $S_h = S_0$ and $S_v = N_v$. For those to stay put, (1) needs $I_v = 0$ and (4)
# needs $I_h = 0$. By LaSalle's principle every solution tends to the disease-free point, even when
# $R_0$ is exactly 1.
#
# ### Above the threshold
#
# The endemic point exists exactly when $R_0 > 1$, as this way of writing it shows.

# %%
I_star = N_h*mu_v*(mu_h + p)*(R_0**2 - 1)/(C_hv*(mu_h + p + C_vh*N_v/N_h))
audit.ours("endemic-formula", "$I_h^*$ in terms of $R_0$",
           check.formula(I_star.subs(R_0, r0), endemic.point[I_h]))
show({sp.Symbol("I_h_star"): I_star})

# %% [markdown]
# Now all four states get a $g$ term. Let $T$ be the rate at which people are infected at the
# endemic point, and choose $k$ so that $T$ is also $k$ times the rate for mosquitoes. What is left
# over is four ratios whose product is 1. Their mean is then at least 1, so their sum is at least 4.

# %%
star, T = {x: sp.Symbol(f"{x}_star") for x in order}, sp.Symbol("T")
s_v, i_v, s_h, i_h = (x/star[x] for x in order)
weight = {S_h: 1, I_h: 1, S_v: k, I_v: k}
L = sum(weight[x]*star[x]*g(x/star[x]) for x in order)
dL = (-(mu_h + p)*(S_h - star[S_h])**2/S_h - k*mu_v*(S_v - star[S_v])**2/S_v
      - T*(1/s_h + s_h*i_v/i_h + 1/s_v + s_v*i_h/i_v - 4))
meaning = {T: (mu_h + gamma_h)*star[I_h], k: T/(mu_v*star[I_v]),
           **{star[x]: endemic.point[x] for x in order}}
audit.ours("global-endemic", "If $R_0 > 1$, any infection leads to the endemic point",
           check.lyapunov(model, L, dL, at=star, using=meaning))

# %% [markdown]
# If anyone or any mosquito is infected at the start, all four states are positive a moment later,
# so $L$ is defined. $L' = 0$ needs $S_h = S_h^*$ and $S_v = S_v^*$, and (1) and (4) then fix $I_v$
# and $I_h$. By LaSalle's principle the solution tends to the endemic point. In both cases $R_h$
# follows, as it obeys a stable linear equation. So the model has no lasting cycle, of three years
# or any other length.
#
# **The smallest repair** is to keep $K$ in the polynomial and to use this $R_0$. The conclusion
# then turns on the two least certain inputs. Dropping the immunisation is not enough by itself, but
# without it about 39 000 mosquitoes would be; with it, the threshold is 24 million.

# %%
needed = N_v/r0**2
ea.table([p, "$R_0$ with 20 880 mosquitoes", "Mosquitoes for $R_0 = 1$"],
         [[x, float(model.at(r0, {p: x})), float(model.at(needed, {p: x}))] for x in (0.75, 0)],
         digits=3)

# %%
ea.threshold_map(model, r0, N_v, p, across=(1e4, 1e8), up=(1e-4, 1),
                 title="Ours: the paper's values lie at the top left")

# %% [markdown]
# ## Your scenario
#
# Raise $N_v$ and watch the outbreak grow long before $R_0$ reaches 1. That is because $R_0$ belongs
# to the disease-free point, where nearly everyone is immune, while the run starts with nearly
# everyone susceptible.

# %%
ea.explorer(model, until=12, states=[I_h, I_v],
            sliders={N_v: (1e4, 1e8), p: (0, 1), C_vh: (1, 100), gamma_h: (1, 15)})

# %% [markdown]
# To keep a result, put your values in `changes`, such as `{"N_v": 1e8}`, and run the notebook
# again. From a terminal: `epiaudit run dengue --set N_v=1e8 --output mine.ipynb`. The run starts
# with 1740 infected mosquitoes and the rest susceptible, so if you make $N_v$ smaller than that,
# set `S_v` and `I_v` too. The checks above always use the paper's values.

# %% tags=["parameters"]
changes = {}

# %%
audit.scenario(model, changes, until=12, panels=[[S_h, R_h], [I_h], [S_v, I_v]], unit="individuals")

# %%
audit.offer(model)

# %% [markdown]
# ## All findings

# %%
audit.summary()

# %% [markdown]
# ## Exercises
#
# **1.** Bed nets cut the number of bites, and so both contact rates, by the same factor. With
# $N_v = 10^8$, what share of bites must they stop to end the disease? What share of the mosquitoes
# would have to go instead?

# %% tags=["solution"]
# Bites enter the loop twice and mosquitoes once, so R0 goes with the bites and with sqrt(N_v).
R = many.at(r0)
assert many.at(r0, {C_hv: C_hv/R, C_vh: C_vh/R}) == 1 and many.at(r0, {N_v: N_v/R**2}) == 1
ea.table(["Share of bites", "Share of mosquitoes"], [[float(1 - 1/R), float(1 - 1/R**2)]], digits=2)

# %% [markdown]
# **2.** The paper's four relations can be made to work. With $N_v = 10^8$, begin at the starting
# values and update $S_v$, $I_v$, $S_h$ and $I_h$ *one at a time*, each from its relation and the
# newest values of the others. Repeat the round many times. Where do you end up?

# %% tags=["solution"]
# One round is not enough, but here the rounds converge to the endemic point.
point = {x: float(many.at(many.initial[x])) for x in order}
for _ in range(60):
    for x in order:
        point[x] = float(many.at(relations[x]).xreplace(point))
assert all(abs(point[x]/many.at(endemic.point[x]) - 1) < 1e-6 for x in order)
show(point, digits=4)

# %% [markdown]
# **3.** How many people does the model infect in its first twelve months, at the paper's values?
# Compare that with 2015 in Table 1. How can there be so many when $R_0$ is so small?

# %% tags=["solution"]
# Add up the rate of infection. Most of it is the work of the 1740 mosquitoes that start
# infected, among people who are not yet immunised. R0 speaks only of the generations that follow.
infections = np.trapezoid(run[infection], run.t)
assert infections > 100*yearly[2015]
ea.table(["In the model", "Reported in 2015"], [[int(round(infections, -2)), yearly[2015]]])

# %% [markdown]
# ## References
#
# The paper (doi:10.24843/JMAT.2017.v07.i02.p91) and the sources of our methods are in the
# [bibliography](../book/references.md): van den Driessche and Watmough (2002) for $R_0$, and Shuai
# and van den Driessche (2013) for the Lyapunov functions.
