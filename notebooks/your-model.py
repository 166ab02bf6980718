# %% [markdown]
# # Check your own model
#
# The five papers got their audit after they were handed in. You can have yours before. This chapter
# checks a short draft in which we have planted one mistake: first as a file, with one command, and
# then step by step in Python. Copy either, and put your own equations in.
#
# > **Ringkasan** (model-made; dibuat oleh model bahasa). Tuliskan persamaan dan rumus dari draf
# > Anda dalam satu berkas model, lalu jalankan `epiaudit check`. Perintah itu mencari titik bebas
# > penyakit, $R_0$, dan semua titik ekuilibrium, lalu membandingkannya dengan rumus Anda. Bab ini
# > memperagakannya pada sebuah draf dengan satu kesalahan yang sengaja ditanam.

# %%
import sympy as sp

import epiaudit as ea
from epiaudit import check, show

# %% [markdown]
# ## The draft
#
# Our imaginary draft has an SEIR model of a disease with a long latent period. A share $p$ of
# newborns is vaccinated. The draft says:
#
# > The disease-free state is $((1-p)b/\mu,\ 0,\ 0,\ pb/\mu)$. There a case causes $\beta S$
# > infections a year for $1/(\gamma + \mu)$ years, so $R_0 = \beta S/(\gamma + \mu) = 1.38$.
# > Vaccinating 40% of newborns is not enough.
#
# Can you see the mistake? It is a common one.
#
# ## As a file
#
# A model file is plain text. `[equations]` holds the derivative of each state, and `[printed]`
# holds what the draft says, in which a state's name means its disease-free value. You may write
# Greek letters, `^` and a decimal comma as you would on paper; keep each formula in straight
# quotes. The manual has [every key](../docs/model-file.md), and [how each is
# judged](../docs/commands.md).

# %%
draft_toml = """
name = "SEIR with vaccination at birth"
infected = ["E", "I"]
time_unit = "years"

[equations]
S = "(1 - p) b - βSI - μS"
E = "βSI - (σ + μ) E"
I = "σE - (γ + μ) I"
R = "p b + γI - μR"

[parameters]
b = 20
p = 0.4
mu = "1/50"
beta = "0,0012"
sigma = 0.03
gamma = 0.5

[initial]
S = 590
E = 0
I = 10
R = 400

[printed]
disease_free = { S = "(1 - p) b/μ", E = "0", I = "0", R = "p b/μ" }
r0 = "βS/(γ + μ)"
r0_value = "1,38"
"""

# %% [markdown]
# Save what stands between the triple quotes as `draft.toml`, and run this in a terminal:
#
# ```text
# epiaudit check draft.toml --report draft.html
# ```
#
# It prints a report, and writes the same with pictures into a page that you can send to your
# supervisor. Here we call the same code from Python. (For a saved file, use `ea.read_draft`.)

# %%
review = ea.review(ea.parse_draft(draft_toml), limit=None)
ea.report(review)

# %% [markdown]
# Read it from the top. The disease-free state is right. The formula for $R_0$ differs, and the
# number is faithful to the wrong formula, so there is one mistake and not two. The true $R_0$ is
# below 1, which reverses the draft's conclusion.
#
# The report always shows which terms it took as *new infections*. Check that line. An $R_0$ from
# another split, or the square of ours, is reported as `equivalent`, and is not wrong. And
# `undecided` means that the checker could not tell: it is never a pass.
#
# ## In Python
#
# To see *why* it differs, take the steps yourself. First the model, as in the
# [primer](primer.ipynb).

# %%
S, E, I, R = sp.symbols("S E I R")
b, p, mu, beta, sigma, gamma = sp.symbols("b p mu beta sigma gamma")

# %%
model = ea.Model(
    {S: (1 - p)*b - beta*S*I - mu*S,
     E: beta*S*I - (sigma + mu)*E,
     I: sigma*E - (gamma + mu)*I,
     R: p*b + gamma*I - mu*R},
    name="SEIR with vaccination at birth", infected=[E, I], time_unit="years",
    values={b: 20, p: 0.4, mu: 0.02, beta: 0.0012, sigma: 0.03, gamma: 0.5},
    initial={S: 590, E: 0, I: 10, R: 400})
ea.flow_diagram(model)

# %% [markdown]
# Compare the diagram with the one in your draft: it is drawn from the equations, so it shows what
# you wrote and not what you meant. Then put the draft's point into all the equations.

# %%
free = {S: (1 - p)*b/mu, E: 0, I: 0, R: p*b/mu}
ea.card("The disease-free state is an equilibrium", check.equilibrium(model, free))

# %% [markdown]
# Now derive $R_0$, and hold the draft's formula against it.

# %%
r0, drafted = ea.next_generation(model).r0, (beta*S/(gamma + mu)).subs(free)
ea.card("The draft's $R_0$", check.formula(printed=drafted, derived=r0, given=p < 1))

# %% [markdown]
# When two formulas differ, divide one by the other. The quotient often names the mistake.

# %%
quotient = sp.factor(r0/drafted)
show([quotient, float(model.at(quotient))])

# %% [markdown]
# This is the chance of living through the latent period. The draft counted every infected person as
# a future case, but four in ten die first. We mend the file, and check again.

# %%
mended = draft_toml.replace('"βS/(γ + μ)"', '"σβS/((σ + μ)(γ + μ))"').replace("1,38", "0,83")
again = ea.review(ea.parse_draft(mended), limit=None)
assert review.differs and not again.differs
ea.table(["Key", "Verdict"], [[each.id, each.outcome.verdict] for each in again.findings])

# %% [markdown]
# Before you hand in, go through the [checklist](../book/lessons.md#a-checklist-for-your-own-thesis)
# too. No program can tell whether your equations describe your disease.
#
# ## Your scenario
#
# Put other values in `changes`, such as `{"p": 0.1}`, and run the notebook again.

# %% tags=["parameters"]
changes = {}

# %%
audit = ea.Audit("your-model")
audit.scenario(model, changes, until=200, panels=[[E, I]])
audit.offer(model)

# %% [markdown]
# ## Exercises
#
# **1.** What is the smallest share $p$ that is enough? What would the draft have recommended?

# %% tags=["solution"]
needed, advised = (model.at(sp.solve(formula - 1, p)[0]) for formula in (r0, drafted))
assert needed < model.at(p) < advised
ea.table(["Needed", "By the draft"], [[float(needed), float(advised)]], digits=2)

# %% [markdown]
# **2.** Plant a mistake of your own: write `p γI` for `γI` in the equation for $R$. Does $R_0$
# change? Does the checker notice?

# %% tags=["solution"]
# R feeds no other equation, so R0 is the same. But people now vanish on their way from I to R.
leaky = ea.review(ea.parse_draft(mended.replace("p b + γI", "p b + p γI")), limit=None)
assert not leaky.differs and leaky.analysis.warnings
show(*leaky.analysis.warnings)

# %% [markdown]
# **3.** Add `disease_free_stable_if = "βS < γ + μ"` to the mended file. It uses the wrong $R_0$.
# Why does it agree all the same?

# %% tags=["solution"]
# "Stable if" claims only that the condition is enough. The wrong R0 is too large, so when it is
# below 1 the true one is as well. The converse is false.
last = ea.review(ea.parse_draft(mended + 'disease_free_stable_if = "βS < γ + μ"'), limit=None)
assert last.findings[-1].outcome.verdict == "agrees"
ea.card("The converse", check.claim((r0 < 1) & (p < 1), drafted < 1))
