"""Published-style models, each with its R0 worked out on paper."""

import re
from pathlib import Path

import sympy as sp

from epiaudit.model.core import Model

EXAMPLES = Path(__file__).parents[1] / "models"
FUNCTIONS = {"exp", "log", "sqrt", "Max", "Min"}


def formula(text):
    names = set(re.findall(r"[A-Za-z]\w*", text)) - FUNCTIONS
    return sp.parse_expr(text, {name: sp.Symbol(name) for name in names})


def table(text):
    pairs = (part.split("=") for part in text.split(";") if part.strip())
    return {sp.Symbol(name.strip()): formula(value.strip()) for name, value in pairs}


def build(equations, infected, values="", initial="", **more):
    infected = sp.symbols(infected, seq=True)
    more |= {"values": table(values), "initial": table(initial)}
    return Model(table(equations), infected=infected, **more)


def staged(count):
    force = " + ".join(f"b{i}*I{i}" for i in range(1, count + 1))
    equations = f"S = A - mu*S - ({force})*S; I1 = ({force})*S - (g1 + mu)*I1;"
    for i in range(2, count + 1):
        equations += f"I{i} = g{i - 1}*I{i - 1} - (g{i} + mu)*I{i};"
    values = "".join(f"b{i} = {i + 9}/100000; g{i} = {i + 20}/50;" for i in range(1, count + 1))
    return build(equations, f"I1:{count + 1}", values + "A = 20; mu = 0.01")


DIABETES = (
    "S = lam*theta - mu*S - beta*S*E; E = beta*S*E - mu*E - E;"
    "I = ag*E + ep*S_P - (omega + mu + d1)*I; I_T = (1 - ag)*E + (1 - ep)*S_P - (mu + d2)*I_T;"
    "R = omega*I - mu*R; S_P = lam*(1 - theta) - (1 + mu)*S_P"
)
DIABETES_VALUES = (
    "mu=0.01331; lam=158; theta=23; beta=0.00025; ag=0.125; ep=0.05556; d1=0.0167; d2=0.0161;"
    "omega=0.5"
)
TUBERCULOSIS = (
    "S = b + omega*V - tau*S*I - (d + mu)*S; V = mu*S - delta*V*I - (d + alpha + omega)*V;"
    "I = tau*S*I + delta*V*I + rho*R - (beta + gamma + d + phi)*I; Q = beta*I - (eta + d + phi)*Q;"
    "R = gamma*I + eta*Q + alpha*V - (rho + d)*R"
)
TUBERCULOSIS_VALUES = (
    "b=10; omega=0.05; d=0.1; mu=0.3; delta=0.0002; alpha=0.1; rho=0.2; beta=0.2; gamma=0.3;"
    "phi=0.05; eta=0.4; tau=0.015"
)
HEPATITIS = build(
    "S = (1 - v)*mu*N - m*S - c*beta*I*S; I = c*beta*S*I - (m + gamma)*I; R = v*gamma*I - m*R",
    "I",
    "mu=0.053; m=0.008; N=100; c=0.6; gamma=0.01; beta=0.8; v=0.1",
)
SIR = "S = A - mu*S - {0}; I = {0} - (g + mu)*I; R = g*I - mu*R"
RATES = "A=10; mu=0.02; g=0.3; beta=0.002; "
START = "S=990; I=10; R=0"

# name: (model, R0, the stability of each non-negative equilibrium, the bifurcation)
KINDS = {
    "diabetes": (
        build(DIABETES, "E", DIABETES_VALUES + "; theta=0.9"),
        "beta*lam*theta/(mu*(1 + mu))", [False, True], "forward",
    ),
    "dengue": (
        build(
            "S_h = mu_h*N_h - (mu_h + p + C_vh*I_v/N_h)*S_h;"
            "I_h = C_vh*I_v*S_h/N_h - (mu_h + g)*I_h; R_h = p*S_h + g*I_h - mu_h*R_h;"
            "S_v = mu_v*N_v - (mu_v + C_hv*I_h/N_h)*S_v; I_v = C_hv*I_h*S_v/N_h - mu_v*I_v",
            "I_h I_v",
            "mu_h=0.00122; mu_v=0.78; g=7.52; p=0.75; C_hv=22.5; C_vh=11.25;"
            "N_h=1686469; N_v=20880",
        ),
        "sqrt(C_vh*C_hv*N_v*mu_h/(N_h*mu_v*(mu_h + p)*(mu_h + g)))", [True], "forward",
    ),
    "lumped rates": (
        build(
            "S = A/mu - (b1*E + b2*I + b3*R)*S - S; E = (b1*E + b2*I + b3*R)*S - delta*E;"
            "I = g*E - omega*I; R = k*I - R",
            "E I R", "A=10; mu=1; g=1; k=1; b1=0.2; b2=0.2; b3=0.2; delta=2; omega=2",
        ),
        "A*(b1*omega + b2*g + b3*k*g)/(mu*delta*omega)", [False, True], "forward",
    ),
    "Ross-Macdonald": (
        build("x = m*a*b*y*(1 - x) - r*x; y = a*c*x*(1 - y) - mu*y", "x y",
              "m=2; a=0.3; b=0.5; c=0.5; r=0.01; mu=0.1"),
        "sqrt(m*a**2*b*c/(r*mu))", [False, True], "forward",
    ),
    "SIS in one equation": (
        build("I = beta*(N - I)*I - g*I", "I", "beta=0.002; N=500; g=0.3"),
        "beta*N/g", [False, True], "forward",
    ),
    "SEIR without its susceptibles": (
        build("E = beta*I*(1 - E - I - R) - (k + mu)*E; I = k*E - (g + mu)*I; R = g*I - mu*R",
              "E I", "beta=1; k=0.2; g=0.3; mu=0.01"),
        "beta*k/((k + mu)*(g + mu))", [False, True], "forward",
    ),
    "closed SIS": (
        build("S = g*I - beta*S*I; I = beta*S*I - g*I", "I", RATES, "S=990; I=10"),
        "1000*beta/g", [False, True], "forward",
    ),
    "SEIR without births": (
        build("R = g*I; I = k*E - g*I; E = beta*S*I/N - k*E; S = -beta*S*I/N", "E I",
              "beta=0.5; k=0.2; g=0.1; N=1000", "S=900; E=5; I=5; R=90"),
        "beta/g", [False], None,
    ),
    "deaths and a count of cases": (
        build("C = beta*S*I; S = -beta*S*I; I = beta*S*I - (g + m)*I; R = g*I; D = m*I", "I",
              RATES + "m=0.1", START + "; D=0; C=10"),
        "1000*beta/(g + m)", [False], None,
    ),
    "vaccination without births": (
        build("S = w*V - v*S - beta*S*I; V = v*S - w*V - s*beta*V*I;"
              "I = beta*(S + s*V)*I - g*I; R = g*I", "I",
              RATES + "v=0.1; w=0.05; s=0.2", START + "; V=0"),
        "1000*beta*(w + s*v)/(g*(v + w))", [False], None,
    ),
    "reinfection without births": (
        build("S = -beta*S*I; I = beta*(S + s*R)*I - g*I; R = g*I - s*beta*R*I", "I",
              RATES + "s=0.5", "S=900; I=10; R=90"),
        "1000*beta/g", [False, True], None,
    ),
    "two groups without births": (
        build("S = -S*(a*I + b*J); I = S*(a*I + b*J) - g*I; T = -T*(b*I + a*J);"
              "J = T*(b*I + a*J) - g*J", "I J", "a=0.002; b=0.001; g=0.3", "S=99; I=1; T=300; J=0"),
        "(200*a + sqrt(10000*a**2 + 30000*b**2))/g", [False], None,
    ),
    "births that keep the total": (
        build("S = mu*(S + I + R) - beta*S*I/(S + I + R) - mu*S;"
              "I = beta*S*I/(S + I + R) - (g + mu)*I; R = g*I - mu*R", "I",
              "beta=1; g=0.3; mu=0.02", START),
        "beta/(g + mu)", [False, True], "forward",
    ),
    "logistic hosts": (
        build("S = r*S*(1 - (S + I)/K) - beta*S*I; I = beta*S*I - g*I", "I", RATES + "r=1; K=500"),
        "beta*K/g", [False, False, True], "forward",
    ),
    "Allee effect": (
        build("S = r*S*(1 - S/K)*(S/L - 1) - beta*S*I; I = beta*S*I - g*I", "I",
              RATES + "r=1; K=200; L=20"),
        "beta*K/g", [False, False, True, True], "forward",
    ),
    "vertical transmission": (
        build("S = mu*(1 - p*I) - beta*S*I - mu*S; I = beta*S*I + p*mu*I - (g + mu)*I", "I",
              "beta=1; g=0.3; mu=0.02; p=0.4"),
        "(beta + p*mu)/(g + mu)", [False, True], "forward",
    ),
    "vertical transmission, with births from every class": (
        build("S = b*(S + R) + b*(1 - q)*I - beta*S*I - b*S; I = b*q*I + beta*S*I - (b + g)*I;"
              "R = g*I - b*R", "I", "beta=2; g=0.5; b=0.1; q=0.3", "S=0.9; I=0.1; R=0"),
        "(beta + q*b)/(g + b)", [False, True], "forward",
    ),
    "vertical transmission to the exposed": (
        build("S = b - beta*S*I - p*b*E - q*b*I - b*S; E = beta*S*I + p*b*E + q*b*I - (k + b)*E;"
              "I = k*E - (g + b)*I", "E I", "beta=1; g=0.3; b=0.02; p=0.4; q=0.3; k=0.2"),
        "(p*b + k*(beta + q*b)/(g + b))/(k + b)", [False, True], "forward",
    ),
    "relapse": (
        build("S = A - mu*S - beta*S*I; I = beta*S*I + r*R - (g + mu)*I; R = g*I - (r + mu)*R",
              "I R", RATES + "r=0.1"),
        "beta*A*(r + mu)/(mu**2*(g + r + mu))", [False, True], "forward",
    ),
    "three stages": (
        staged(3), "A/mu*(b1 + g1/(g2 + mu)*(b2 + g2*b3/(g3 + mu)))/(g1 + mu)",
        [False, True], "forward",
    ),
    "fast and slow progression": (
        build("S = A - mu*S - beta*S*I; E = (1 - p)*beta*S*I - (k + mu)*E;"
              "I = p*beta*S*I + k*E - (g + mu)*I", "E I", RATES + "p=0.1; k=0.05"),
        "beta*A*(k + p*mu)/(mu*(k + mu)*(g + mu))", [False, True], "forward",
    ),
    "shedding": (
        build(SIR.format("S*(beta*I + c*W)") + "; W = e*I - d*W", "I W",
              RATES + "c=0.0001; e=5; d=0.4"),
        "A*(beta + c*e/d)/(mu*(g + mu))", [False, True], "forward",
    ),
    "growing reservoir": (
        build(SIR.format("beta*S*W") + "; W = e*I + r*W*(1 - W/K) - d*W", "I W",
              RATES + "e=5; d=0.4; r=0.1; K=1000"),
        "A*beta*e/(mu*(g + mu)*(d - r))", [False, True], "forward",
    ),
    "virus in a host": (
        build("T = A - mu*T - beta*T*V; I = beta*T*V - g*I; V = n*g*I - c*V", "I V",
              RATES + "n=50; c=3"),
        "A*beta*n/(mu*c)", [False, True], "forward",
    ),
    "three strains": (
        build("S = A - mu*S - S*(a*X + b*Y + c*Z); X = a*S*X - g*X; Y = b*S*Y - g*Y;"
              "Z = c*S*Z - g*Z", "X Y Z", "A=10; mu=0.02; g=0.3; a=0.001; b=0.002; c=0.0001"),
        "Max(a, b, c)*A/(mu*g)", [False, False, True], "forward",
    ),
    "two patches": (
        build("S = A - mu*S - a*S*I + m*(T - S); I = a*S*I - g*I + m*(J - I);"
              "T = A - mu*T - b*T*J + m*(S - T); J = b*T*J - g*J + m*(I - J)", "I J",
              "A=10; mu=0.02; g=0.3; a=0.001; b=0.002; m=0.1"),
        "A*((a + b)*(g + m) + sqrt((a - b)**2*(g + m)**2 + 4*a*b*m**2))/(2*mu*g*(g + 2*m))",
        [False, True], "forward",
    ),
    "two hosts and a vector": (
        build("x = a*z*(1 - x) - r*x; y = b*z*(1 - y) - s*y; z = (c*x + d*y)*(1 - z) - m*z",
              "x y z", "a=1; b=2; c=0.3; d=0.2; r=0.5; s=0.7; m=0.4"),
        "sqrt((a*c/r + b*d/s)/m)", [False, True], "forward",
    ),
    "saturated treatment": (
        build("S = A - mu*S - beta*S*I; I = beta*S*I - (g + mu)*I - r*I/(1 + a*I);"
              "R = g*I + r*I/(1 + a*I) - mu*R", "I", RATES + "r=1; a=2"),
        "beta*A/(mu*(g + mu + r))", [True, False, True], "backward",
    ),
    "exogenous reinfection": (
        build("S = A - mu*S - beta*S*I/(S + E + I);"
              "E = beta*(S - p*E)*I/(S + E + I) - (k + mu)*E;"
              "I = p*beta*E*I/(S + E + I) + k*E - (g + mu)*I", "E I",
              "A=10; mu=0.02; g=0.1; k=0.001; p=0.8; beta=2.3"),
        "beta*k/((k + mu)*(g + mu))", [True, False, True], "backward",
    ),
    "one factored product": (
        build("S = A - S*(mu + beta*(1 - u)*I); I = I*(beta*(1 - u)*S - g - mu)", "I",
              RATES + "u=0.2"),
        "beta*(1 - u)*A/(mu*(g + mu))", [False, True], "forward",
    ),
    "media": (
        build(SIR.format("beta*exp(-m*I)*S*I"), "I", RATES + "m=0.01"),
        "beta*A/(mu*(g + mu))", [False, True], "forward",
    ),
    "escape probability": (
        build(SIR.format("c*S*(1 - exp(-beta*I))"), "I", RATES + "c=2"),
        "c*beta*A/(mu*(g + mu))", [False, True], "forward",
    ),
    "survival of a latent period": (
        build("S = A - mu*S - beta*S*I; I = exp(-mu*t)*beta*S*I - g*I", "I", RATES + "t=5"),
        "exp(-mu*t)*beta*A/(mu*g)", [False, True], "forward",
    ),
}  # fmt: skip
