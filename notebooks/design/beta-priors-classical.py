# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# (design-beta-priors-classical)=
# # Beta priors, classical analysis
#
# SAFE-SSPE {cite:p}`baumgartner2020` asks whether surveillance is non-inferior to anticoagulation.
# With recurrence rates of 1% and a margin of 0.035, the normal approximation gave 100 patients per
# arm for 80% power. But such a trial expects a single event in each arm, and a normal prior on the
# difference cannot say which rates it has in mind. How likely is the trial to succeed when we count
# events, and admit that neither rate is known?
#
# This chapter mirrors Section 2.2.1.4 of {cite:t}`moser2023`, and builds on {doc}`average-power`.
# The priors only forecast: the final analysis is a confidence interval.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, optimize, special, stats

from trialcalc import Beta, binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
per_arm, margin, rate = 100, 0.035, 0.01
alpha, confidence = 0.025, 0.95  # the test, and its two-sided interval
planned_alpha, planned_power = 0.05, 0.80  # what the trial was sized for
high_rate = 0.05
draws, bandwidth = 10_000, 0.1  # the source's sampling and smoothing

priors = {  # (treatment, control); treatment is surveillance
    "enthusiastic": (Beta(0.5, 49.5), Beta(7.2, 232.8)),
    "sceptical": (Beta(2.84, 53.96), Beta(1.24, 122.76)),
    "informative": (Beta(0.8, 79.2), Beta(0.03, 2.97)),
    "noninformative": (Beta(0.5, 0.5), Beta(0.5, 0.5)),
}

# %% [markdown]
# ## A prior from two judgements
#
# A $\operatorname{Beta}(a, b)$ prior for a rate has mean $\bar p = a/(a+b)$ and is worth
# $n_0 = a + b$ patients. It is hard to name $a$ and $b$, and easier to name the rate that one
# expects, and the chance $q$ that it exceeds some high value $u$. That leaves one equation in $n_0$:
#
# $$
# \int_u^1 \frac{p^{a-1}(1-p)^{b-1}}{\mathrm{B}(a, b)}\,dp = q,
# \qquad a = n_0\,\bar p, \quad b = n_0\,(1 - \bar p),
# $$ (eq-beta-from-tail)
#
# where $\mathrm{B}$ is the beta function. An enthusiast expects 1% under surveillance, and gives a rate above
# 5% a chance of 0.025:

# %%
fitted = Beta.from_tail(rate, above=high_rate, probability=0.025)
print(f"Beta({fitted.a:.2f}, {fitted.b:.1f})")

# %% [markdown]
# With $a$ rounded to 0.5 and the mean kept, this is the source's enthusiastic prior for that arm. The
# enthusiast expects more recurrences on control, and the sceptic more under surveillance. The informative
# pair expects 1% in both arms, and the noninformative pair is Jeffreys' prior twice {cite:p}`agresti2005`.
#
# The four pairs share only their names with the normal priors of the last two chapters. This enthusiast,
# for one, expects surveillance to be better, where the earlier one expected equal risks.

# %% tags=["folded"]
arms = ("treatment", "control")
summary = pd.DataFrame(
    [
        (name, arm, p.mean, p.a + p.b, p.cdf(rate), p.sf(high_rate))
        for name, pair in priors.items()
        for arm, p in zip(arms, pair, strict=True)
    ],
    columns=["prior", "arm", "mean", "worth", "Pr(below 1%)", "Pr(above 5%)"],
)
book.table(summary, mean=2, worth=0)


# %% tags=["checks"]
def upper_tail(a, b, cut):
    def density(p):
        return p ** (a - 1) * (1 - p) ** (b - 1) / special.beta(a, b)

    return integrate.quad(density, cut, 1, epsabs=1e-13)[0]


book.agree([upper_tail(fitted.a, fitted.b, high_rate), fitted.mean], [0.025, rate])
assert round(fitted.a, 1) == priors["enthusiastic"][0].a
assert priors["enthusiastic"][0].mean < priors["enthusiastic"][1].mean
assert priors["sceptical"][0].mean > priors["sceptical"][1].mean

for name, arm, printed in [
    ("enthusiastic", 0, "0.025"),
    ("enthusiastic", 1, "0.05"),
    ("informative", 0, "0.01"),
    ("informative", 1, "0.05"),
]:
    book.claim(
        f"moser.beta-tail.{name}.{('active', 'control')[arm]}",
        priors[name][arm].sf(high_rate),
        printed,
        f"P({arms[arm]} rate > 0.05), {name} beta prior",
    )
doubter = priors["sceptical"]
book.claim(
    "moser.beta-tail.skeptical.active",
    doubter[0].cdf(rate),
    "0.025",
    "P(treatment rate ≤ 0.01), sceptical beta prior",
)
book.claim(
    "moser.beta-tail.skeptical.control",
    doubter[1].sf(high_rate),
    "0.025",
    "P(control rate > 0.05), sceptical beta prior",
    erratum=upper_tail(doubter[1].a, doubter[1].b, high_rate),
)

# %% [markdown]
# ## The result
#
# Write $X_T$ and $X_C$ for the events among $N_T$ treated patients and $N_C$ controls. Any test is a
# *region* $\mathcal R$: the pairs of counts at which it declares success.
#
# ```{prf:proposition} Exact assurance under beta priors
# :label: prop-assurance-over-counts
#
# If a rate has a $\operatorname{Beta}(a, b)$ prior, the number of events in $n$ patients is
# *beta-binomial*:
#
# $$
# \operatorname{bb}(x \mid n, a, b) = \binom{n}{x}\,\frac{\mathrm{B}(a + x,\, b + n - x)}{\mathrm{B}(a, b)},
# \qquad x = 0, \dots, n.
# $$ (eq-prior-predictive-count)
#
# With independent priors for the two arms, assurance is
#
# $$
# A = \sum_{(x_T,\,x_C) \in \mathcal R}
# \operatorname{bb}(x_T \mid N_T, a_T, b_T)\,\operatorname{bb}(x_C \mid N_C, a_C, b_C).
# $$ (eq-assurance-over-counts)
# ```
#
# ```{prf:proof}
# The binomial probability times the prior density is
# $\binom{n}{x}\,p^{a+x-1}(1-p)^{b+n-x-1}/\mathrm{B}(a, b)$. By the definition of the beta function, its
# integral over $p$ is {eq}`eq-prior-predictive-count`. Power at given rates is the sum over
# $\mathcal R$ of $\operatorname{bin}(x_T \mid N_T, p_T)\,\operatorname{bin}(x_C \mid N_C, p_C)$.
# Assurance averages it over both priors. The sum is finite, so we may average term by term, and by
# independence each term is a product of two such integrals.
# ```
#
# The source takes this sum from {cite:t}`grieve2022`, and applies it to the interval of
# {cite:t}`agresti2000`. That adds one event and one non-event to each arm, so that the standard error
# is never zero. The trial succeeds if the upper limit is below the margin $\Delta_0$:
#
# $$
# \tilde p_T - \tilde p_C + z_{1-\alpha}
# \sqrt{\frac{\tilde p_T(1 - \tilde p_T)}{N_T + 2} + \frac{\tilde p_C(1 - \tilde p_C)}{N_C + 2}}
# < \Delta_0,
# \qquad \tilde p = \frac{x + 1}{N + 2} \text{ in each arm}.
# $$ (eq-agresti-caffo-region)
#
# ## SAFE-SSPE by counting
#
# The source now takes the upper limit of a two-sided 95% interval, and we follow it. That is a one-sided
# level of $\alpha = 0.025$, {ref}`half the level <diff-level-of-the-exact-analysis>` of the last three
# chapters.
#
# By hand, for the enthusiastic priors, with a row for each count on treatment and a column for each
# on control:

# %%
counts = np.arange(per_arm + 1)
adjusted = (counts + 1) / (per_arm + 2)
variance = adjusted * (1 - adjusted) / (per_arm + 2)
se = np.sqrt(variance[:, None] + variance)
region = adjusted[:, None] - adjusted + stats.norm.isf(alpha) * se < margin


def predicted(pair):
    """The probability of each pair of counts."""
    return np.outer(*(stats.betabinom.pmf(counts, per_arm, p.a, p.b) for p in pair))


print(f"assurance {predicted(priors['enthusiastic'])[region].sum():.4f}")

# %% [markdown]
# `trialcalc` does the same sum. The source also estimates it by sampling: draw the rates, then the
# counts, and see how often the test succeeds. Sampling is a useful check, but only the sum gives the
# same answer every time.

# %%
trial = binomial.TwoArm(
    n=(per_arm, per_arm),
    null=margin,
    alternative="less",
    success=binomial.Significant(alpha, "agresti-caffo"),
)
rng = np.random.default_rng(2214)


def sampled(pair):
    events = tuple(rng.binomial(per_arm, rng.beta(p.a, p.b, draws)) for p in pair)
    return trial.region[events].mean()


assurance = pd.DataFrame(
    {
        "exact": {name: trial.assurance(pair) for name, pair in priors.items()},
        "sampled": {name: sampled(pair) for name, pair in priors.items()},
    }
)
assurance["standard error"] = np.sqrt(assurance.exact * (1 - assurance.exact) / draws)
book.table(assurance, 4)

# %% [markdown]
# The published values beside ours:


# %% tags=["checks"]
def averaged_power(pair):
    """Power is a polynomial in each rate, so Gauss-Jacobi quadrature is exact."""
    by_arm = []
    for p in pair:
        nodes, weights = special.roots_jacobi(per_arm // 2 + 1, p.b - 1, p.a - 1)
        chances = stats.binom.pmf(counts[:, None], per_arm, (nodes + 1) / 2)
        by_arm.append(chances @ weights / weights.sum())
    return by_arm[0] @ region @ by_arm[1]


assert (region == trial.region).all()
book.within_error(assurance.sampled, assurance.exact, assurance["standard error"])
published = {
    "enthusiastic": ("0.76", "0.76"),
    "sceptical": ("0.09", "0.09"),
    "informative": ("0.55", "0.55"),
    "noninformative": ("0.40", "0.45"),
}
lost = {}
for name, pair in priors.items():
    displayed = np.outer(
        *(
            special.comb(per_arm, counts)
            * special.beta(p.a + counts, p.b + per_arm - counts)
            / special.beta(p.a, p.b)
            for p in pair
        )
    )
    exact = assurance.exact[name]
    book.agree(displayed, predicted(pair))
    book.agree(displayed.sum(), 1)
    book.agree([displayed[region].sum(), averaged_power(pair)], exact)

    truncated = (displayed * region)[:-1, :-1].sum()
    lost[name] = exact - truncated
    jeffreys = name == "noninformative"
    stem = f"moser.beta-average-power.{name.replace('scep', 'skep')}"
    book.claim(
        f"{stem}.summed",
        exact,
        published[name][0],
        f"assurance by summing, {name} beta priors",
        **({"erratum": averaged_power(pair), "slip": truncated} if jeffreys else {}),
    )
    book.claim(
        f"{stem}.sampled",
        exact,
        published[name][1],
        f"assurance by sampling, {name} beta priors",
        simulation=draws if jeffreys else None,
    )
book.comparison("moser.beta-average-power")

assert assurance.exact.max() < planned_power
book.glue(".0%", **{f"assurance_{k}": v for k, v in assurance.exact.items()})

# %% [markdown]
# The enthusiast gives the trial {glue:text}`assurance_enthusiastic`, and the sceptic only
# {glue:text}`assurance_sceptical`. {numref}`fig-beta-priors-forecast` shows what each of them expects
# to see. The noninformative value is no neutral verdict: Jeffreys' prior gives even odds to a recurrence
# rate above one half, which nobody planning this trial believes.

# %% tags=["figure"]
differences = np.arange(-per_arm, per_arm + 1) / per_arm
forecasts = {}
fig, axes = plt.subplots(4, 2, figsize=(8, 7.6))
for (name, pair), (left, right) in zip(priors.items(), axes, strict=True):
    wide = name == "noninformative"
    rates = np.linspace(0, 1 if wide else 0.1, 800)[1:-1]
    for arm, p in zip(arms, pair, strict=True):
        left.plot(rates, p.pdf(rates), label=arm, **plots.style(arm))
    left.set(title=name.capitalize(), ylabel="Density", ylim=(0, 4 if wide else 80))

    joint = predicted(pair)
    forecasts[name] = np.array([joint.trace(-d) for d in range(-per_arm, per_arm + 1)])
    colour = plots.style(name)["color"]
    right.bar(differences, forecasts[name], 0.01 if wide else 0.007, color=colour)
    right.axvline(margin, **plots.style("guide"))
    right.set(ylabel="Probability", xlim=(-1.02, 1.02) if wide else (-0.125, 0.165))
axes[0, 0].legend()
axes[0, 1].annotate(
    " margin", (margin, 0.85), xycoords=("data", "axes fraction"), fontsize="small"
)
left.set_xlabel("Recurrence rate")
right.set_xlabel("Observed difference, treatment minus control")
plt.show()

# %% [markdown] tags=["caption"] label="fig-beta-priors-forecast"
# Four pairs of priors (left), and the exact distribution of the difference that each predicts the
# trial will observe (right). The enthusiast expects a result below the margin, and the sceptic one
# near it. The informative pair puts {glue:text}`no_difference` on no difference at all. The bottom row
# has its own horizontal scales, and its two priors coincide.

# %% tags=["checks"]
spread = {}
for name, pair in priors.items():
    centre = forecasts[name] @ differences
    book.agree([forecasts[name].sum(), centre], [1, pair[0].mean - pair[1].mean])
    spread[name] = np.sqrt(forecasts[name] @ (differences - centre) ** 2)
assert forecasts["enthusiastic"] @ differences < 0
assert abs(forecasts["sceptical"] @ differences - margin) < 1 / per_arm
book.agree(priors["noninformative"][0].sf(0.5), 0.5)
narrow = [sd for name, sd in spread.items() if name != "noninformative"]
assert max(narrow) < bandwidth < spread["noninformative"]
book.glue(".3f", narrowest=min(narrow), widest=max(narrow))
book.glue(".0%", no_difference=forecasts["informative"][per_arm])

# %% [markdown]
# All four values are below the planned 80%, but the test would miss that mark with no doubt at all. If
# both rates are known to be exactly 1%, its power is only {glue:text}`exact_power`, which is less than the
# assurance under the enthusiastic or the informative priors. {numref}`fig-rare-event-region` shows why. A
# handful of outcomes carry nearly all the probability, and a single recurrence in each arm is already
# a failure. Going back to the level of 0.05 lifts the power to {glue:text}`power_as_planned`; the rest of
# the gap is the error of the normal model. That model, which you can try in the
# <a href="../../book/calculator-normal.html?preset=safe-sspe">calculator</a>, does not see these steps.

# %% tags=["figure"]
as_planned = replace(
    trial, success=binomial.Significant(planned_alpha, "agresti-caffo")
)
shown = np.arange(5)
chance = np.outer(*[stats.binom.pmf(shown, per_arm, rate)] * 2)

fig, axes = plt.subplots(1, 2, figsize=(7.6, 3.9), sharey=True)
for ax, design in zip(axes, (trial, as_planned), strict=True):
    for (treated, control), value in np.ndenumerate(chance):
        wins = design.region[treated, control]
        fill = plots.style("success")["color"] if wins else "#eeeeee"
        corner = (control - 0.47, treated - 0.47)
        ax.add_patch(plt.Rectangle(corner, 0.94, 0.94, color=fill, lw=0))
        ink = "white" if wins else "black"
        ax.text(control, treated, f"{value:.3f}", ha="center", va="center", color=ink)
    ax.set(
        title=f"Level {design.success.alpha}: power {design.power(rate, rate):.3f}",
        xlabel="Recurrences on control",
        xlim=(-0.5, 4.5),
        ylim=(-0.5, 4.5),
    )
axes[0].set_ylabel("Recurrences under surveillance")
plt.show()

# %% [markdown] tags=["caption"] label="fig-rare-event-region"
# The likeliest outcomes when both rates are 1%, with their probabilities. The Agresti-Caffo test
# shows non-inferiority in the dark cells. Most of the power gained at the higher one-sided level comes
# from a single cell: one recurrence in each arm.

# %% tags=["checks"]
gain = as_planned.power(rate, rate) - trial.power(rate, rate)
assert as_planned.region[1, 1] and not trial.region[1, 1]
assert chance[1, 1] > gain / 2 and chance.sum() > 0.99
hopeful = assurance.exact[["enthusiastic", "informative"]]
assert trial.power(rate, rate) < hopeful.min()
book.glue(
    ".3f",
    exact_power=trial.power(rate, rate),
    power_as_planned=as_planned.power(rate, rate),
)

# %% [markdown]
# ## Where it breaks
#
# **A mean and a tail need not fix the prior.** A very weak beta piles its mass at 0 and 1, so as
# $n_0$ falls, the tail in {eq}`eq-beta-from-tail` tends to $\bar p$. In between it can peak, and the
# equation then has two solutions or none ({numref}`fig-beta-tail-two-solutions`).

# %% tags=["figure"]
worth = np.geomspace(0.03, 500, 400)
tails = stats.beta.sf(high_rate, rate * worth, (1 - rate) * worth)
weak = priors["informative"][1]
firm = Beta.from_tail(rate, above=high_rate, probability=0.05)

fig, ax = plt.subplots(figsize=(7.2, 3.2))
ax.plot(worth, tails, **plots.style("exact"))
ax.axhline(0.05, **plots.style("guide"))
for p, text, side, offset in (
    (weak, "the source's control prior", "right", (-8, -4)),
    (firm, "the firmer solution", "left", (8, 4)),
):
    point = (p.a + p.b, p.sf(high_rate))
    ax.plot(*point, "o", color=plots.style("informative")["color"])
    ax.annotate(text, point, offset, textcoords="offset points", ha=side)
ax.set(
    xscale="log",
    xlabel="Patients that the prior is worth",
    ylabel="Probability of a rate above 5%",
    ylim=(0, 0.07),
)
ax.xaxis.set_major_formatter("{x:g}")
plt.show()

# %% [markdown] tags=["caption"] label="fig-beta-tail-two-solutions"
# The upper tail of beta priors with a mean of 1%, against their worth. Two of them have a tail of
# 0.05, and the largest tail is {glue:text}`largest_tail`. The source's informative prior for the
# control arm is close to the weaker of the two.

# %% tags=["checks"]
assert np.count_nonzero(np.diff(tails > 0.05)) == 2
book.agree(stats.beta.sf(high_rate, rate * 1e-9, (1 - rate) * 1e-9), rate, 1e-8)
lower_root = optimize.brentq(
    lambda n0: stats.beta.sf(high_rate, rate * n0, (1 - rate) * n0) - 0.05,
    worth[0],
    worth[tails.argmax()],
)
assert abs(lower_root - (weak.a + weak.b)) < 1
with_firm = trial.assurance((priors["informative"][0], firm))
book.glue(".3f", largest_tail=tails.max())
book.glue(".0f", weak_worth=weak.a + weak.b, firm_worth=firm.a + firm.b)
book.glue(".0%", with_firm=with_firm, near_zero=weak.cdf(1 / 1000))

# %% [markdown]
# That prior is worth only {glue:text}`weak_worth` patients, and puts {glue:text}`near_zero` of its
# mass below one recurrence in a thousand. `Beta.from_tail` returns the firmer solution, worth
# {glue:text}`firm_worth`. With it, assurance is {glue:text}`with_firm` in place of
# {glue:text}`assurance_informative`. Always show the fitted prior to whoever gave the judgements.
#
# **The two rates are seldom independent.** If the trial recruits sicker patients than expected, both
# rise. Independent priors treat all doubt about either rate as doubt about the difference. For a joint
# prior, draw pairs of rates from it and average {meth}`~trialcalc.binomial.TwoArm.power`.
#
# **An exact sum does not make an exact test.** It gives the true power of a test whose level is only
# approximate. The type I error needs its own calculation, at every plausible control rate.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="correction" consequence=3
# (diff-enumeration-omits-last-count)=
# ### The sum for assurance stops one count short
#
# The code in Section 2.2.1.4.1 of {cite:t}`moser2023` sums over 0 to $n - 1$ events in an arm of
# $n$ patients, although the text rightly says 0 to $n$. Under Jeffreys' priors it prints an assurance of
# {glue:text}`moser.beta-average-power.noninformative.summed.printed`; the full sum is
# {glue:text}`jeffreys_exact`, in line with the source's own sampling. The other three values stand,
# and so does the order of the four.

# %% [markdown]
# Jeffreys' prior gives a probability of {glue:text}`all_events` to an event in every patient of an
# arm. When that arm is the control, the trial almost always succeeds. Leaving those outcomes out
# reproduces the printed value, and averaging power over the priors by quadrature confirms ours.

# %% tags=["checks"]
joint = predicted(priors["noninformative"])
assert (joint * region)[:, -1].sum() > 0.9 * joint[:, -1].sum()
assert sorted(lost.values())[-2] < 1e-6
as_printed = assurance.exact - pd.Series(lost)
assert (as_printed.rank() == assurance.exact.rank()).all()
book.glue(
    ".3f",
    all_events=joint[:, -1].sum(),
    jeffreys_exact=assurance.exact["noninformative"],
)

# %% [markdown] tags=["difference"] kind="correction" consequence=2
# (diff-sceptical-control-tail)=
# ### The sceptical prior for the control rate is firmer than described
#
# Sections 2.2.1.4 and 2.2.1.5 of {cite:t}`moser2023` describe Beta(1.24, 122.76) as giving a rate above
# 0.05 a probability of {glue:text}`moser.beta-tail.skeptical.control.printed`. It gives
# {glue:text}`sceptical_tail`. A prior that fits the description moves the sceptic's assurance from
# {glue:text}`sceptical_exact` to {glue:text}`sceptical_refitted`, so no conclusion changes.

# %% [markdown]
# The refitted prior is the one found at the start of this chapter; everywhere else we keep the published
# parameters. The two informative priors are described by lower tails in our copy, but it is their
# upper tails that have the stated values.

# %% tags=["checks"]
refitted = trial.assurance((doubter[0], fitted))
assert refitted < assurance.exact.drop("sceptical").min()
book.glue(".4f", sceptical_tail=doubter[1].sf(high_rate))
book.glue(
    ".3f", sceptical_exact=assurance.exact["sceptical"], sceptical_refitted=refitted
)
book.comparison("moser.beta-tail")

# %% [markdown] tags=["difference"] kind="note" consequence=5
# (diff-level-of-the-exact-analysis)=
# ### The beta-prior analysis uses half the level that the trial was sized for
#
# Section 2.2.1.4 of {cite:t}`moser2023` takes the upper limit of a two-sided 95% interval, a one-sided
# level of 0.025, whereas the example was sized at 0.05. At 0.05 the enthusiast's assurance is
# {glue:text}`assurance_as_planned`, not {glue:text}`assurance_enthusiastic`. Neither level gives 100
# patients per arm their nominal 80% power at rates of 1%: the exact values are
# {glue:text}`exact_power` and {glue:text}`power_as_planned`. This concerns the worked example; the
# source notes that its size omits the protocol's adjustment for rare events.

# %% [markdown]
# The table gives assurance under each pair of priors, the power at rates of 1%, and the type I error
# when the control rate is 1% and surveillance is worse by exactly the margin. The Wald test, which uses
# the observed rates unadjusted, is the one closest to the sample-size formula.

# %% tags=["folded"]
wald = replace(trial, success=binomial.Significant(planned_alpha, "wald"))
by_test = pd.DataFrame(
    {
        f"{label}, {design.success.alpha}": {
            **{name: design.assurance(pair) for name, pair in priors.items()},
            "power": design.power(rate, rate),
            "type I error": design.power(rate + margin, rate),
        }
        for label, design in (
            ("Agresti-Caffo", trial),
            ("Agresti-Caffo", as_planned),
            ("Wald", wald),
        )
    }
)
book.table(by_test)

# %% tags=["checks"]
book.agree((1 - confidence) / 2, alpha)
assert (by_test.loc["power"] < planned_power).all()
safe, worse = (stats.binom.pmf(counts, per_arm, p) for p in (rate, rate + margin))
observed = counts / per_arm
for column, estimate, size, level in zip(
    by_test,
    (adjusted, adjusted, observed),
    (per_arm + 2, per_arm + 2, per_arm),
    (alpha, planned_alpha, planned_alpha),
    strict=True,
):
    each = estimate * (1 - estimate) / size
    half_width = stats.norm.isf(level) * np.sqrt(each[:, None] + each)
    passes = estimate[:, None] - estimate + half_width < margin
    book.agree([safe, worse] @ (passes @ safe), by_test[column].iloc[-2:])
book.glue(".0%", assurance_as_planned=as_planned.assurance(priors["enthusiastic"]))

# %% [markdown]
# The source draws the predicted differences by smoothing simulated values with a bandwidth of 0.1.
# Three of the four distributions have standard deviations of only {glue:text}`narrowest` to
# {glue:text}`widest`, so the smoothing is wider than they are. {numref}`fig-beta-priors-forecast`
# needs neither step.
#
# ## Reporting it
#
# With rare events, name the test as well as the level. `describe()` does both:

# %%
print(trial.describe())

# %% [markdown]
# > Summing over all possible counts, the power is {glue:text}`exact_power` if both recurrence rates are
# > 1%. With independent priors Beta(0.8, 79.2) for surveillance and Beta(0.03, 2.97) for control,
# > assurance is {glue:text}`assurance_informative`. It is {glue:text}`assurance_enthusiastic` under
# > the enthusiastic priors and {glue:text}`assurance_sceptical` under the sceptical ones. The priors
# > play no part in the analysis.
#
# ## Exercises
#
# ```{exercise} The size that the test needs
# :label: ex-rare-event-size
#
# How many patients per arm give the Agresti-Caffo test 80% power at the one-sided level 0.05, if both
# rates are 1%? Does every larger trial have that power too?
# ```

# %% [markdown] tags=["solution"]
# The target is reached and then lost again. Power jumps when a likely cell joins the region, then slides as events become more frequent and
# the region stays put. Choose a size from which the target keeps holding.

# %% tags=["solution"]
sizes = np.arange(per_arm, 3 * per_arm + 1)
larger = (replace(as_planned, n=(n, n)) for n in sizes)
power = np.array([design.power(rate, rate) for design in larger])
first = sizes[power >= planned_power][0]
stable = sizes[power < planned_power][-1] + 1
assert per_arm < first < stable < sizes[-1]
print(f"first reached at {first}; holds from {stable} to {sizes[-1]}")

# %% [markdown]
# ```{exercise} Doubt that no trial removes
# :label: ex-beta-binomial-variance
#
# Show that a beta-binomial count has mean $n\bar p$ and variance
# $n\bar p(1-\bar p)(n_0 + n)/(n_0 + 1)$. What happens to the variance of the observed rate as the
# trial grows?
# ```

# %% [markdown] tags=["solution"]
# The mean is $\operatorname{E}(np) = n\bar p$. The prior variance is
# $V = \bar p(1-\bar p)/(n_0 + 1)$, and $\operatorname{E}\{p(1-p)\} = \bar p(1-\bar p) - V = n_0 V$. By
# the law of total variance, the count has variance $n\,n_0 V + n^2 V$, which is the stated value. The
# observed rate has variance $V(1 + n_0/n)$. It falls to the prior's variance, not to zero. The
# variances of the two arms add, which gives the standard deviation of the observed difference:

# %% tags=["solution"]
for name, pair in priors.items():
    total = 0
    for p in pair:
        n_0 = p.a + p.b
        V = p.mean * (1 - p.mean) / (n_0 + 1)
        total += V * (1 + n_0 / per_arm)
    mean = forecasts[name] @ differences
    book.agree(total, forecasts[name] @ (differences - mean) ** 2)
    limit = np.hypot(pair[0].sd, pair[1].sd)
    assert limit < np.sqrt(total)
    print(f"{name:14} SD {np.sqrt(total):.3f}, limit {limit:.3f}")

# %% [markdown]
# ```{exercise} Power for nothing
# :label: ex-wald-for-power
#
# The steering committee learns that the Wald test would nearly restore the planned power with no more
# patients. Should it change the analysis plan?
# ```

# %% [markdown] tags=["solution"]
# No. With few events the Wald standard error is too small, and with none it is zero. The extra power
# is bought with a type I error well above the nominal 0.05, so an inferior strategy would pass too
# often. The honest remedy is a larger trial.

# %% tags=["solution"]
control = np.linspace(0, high_rate, 6)
errors = pd.DataFrame(
    {
        "control rate": control,
        "Wald": wald.power(control + margin, control),
        "Agresti-Caffo": as_planned.power(control + margin, control),
    }
)
assert (errors.Wald > planned_alpha).all()
assert (errors.Wald > errors["Agresti-Caffo"]).all()
book.table(errors)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {eq}`eq-beta-from-tail` A beta prior from a mean and a tail | {meth}`~trialcalc.Beta.from_tail` | Section 2.2.1.4 |
# | {eq}`eq-prior-predictive-count` The count that a beta prior predicts | | Section 2.2.1.4 |
# | {prf:ref}`prop-assurance-over-counts`, {eq}`eq-assurance-over-counts` Exact assurance for two arms | {meth}`~trialcalc.binomial.TwoArm.assurance` | Section 2.2.1.4.1 |
# | {eq}`eq-agresti-caffo-region` The Agresti-Caffo test with a margin | {class}`~trialcalc.binomial.Significant` | Section 2.2.1.4.1 |
