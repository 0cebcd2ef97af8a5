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
# (design-average-power)=
# # Assurance, or average power
#
# The SAFE-SSPE trial {cite:p}`baumgartner2020` has 80% power to show that surveillance is non-inferior
# to anticoagulation, provided that the two carry exactly the same risk. If anyone knew that, there
# would be no trial. A funder who must choose between this trial and another needs its chance of
# success with that doubt counted in. What is that chance, and would more patients raise it?
#
# This chapter mirrors Section 2.2.1.2 of {cite:t}`moser2023`, and builds on
# {doc}`power-and-sample-size`. The approach is *hybrid*: a prior serves to forecast, and the trial
# still ends with its significance test.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter, StrMethodFormatter
from scipy import integrate
from scipy.stats import norm

from trialcalc import Normal, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
rate, margin, alpha, target = 0.01, 0.035, 0.05, 0.80
beliefs = {  # the centre of each prior, and its worth in patients per arm
    "enthusiastic": (0, 6.6),
    "sceptical": (margin, 6.6),
    "informative": (0, 25),
    "noninformative": (0, 0.5),
}
stated_tail = 0.05  # the tail that the first two were meant to have
threshold, hopeless = 0.6, 0.1  # two levels of power
draws = 10_000  # in the source's simulations

# %% [markdown]
# ## Four priors
#
# As before, the benefit $\theta$ is the margin of 0.035 minus the extra risk under surveillance. The
# trial succeeds if its estimate, whose standard error is $s = \sigma/\sqrt{N}$, exceeds
# $c = z_{1-\alpha}\,s$. Now let the design prior be
# $\theta \sim \mathrm{N}(\mu, \tau^2)$. Writing $\tau = \sigma/\sqrt{n_0}$ gives its spread a meaning:
# the prior is as precise as an earlier trial of $n_0$ patients.
#
# The source compares four priors. The *sceptical* one is centred on the margin. The *enthusiastic*
# one, an *informative* one that stands for expert knowledge, and a *noninformative* one are all
# centred on equal risks. The source counts their worth per arm, while `endpoint.prior` counts all
# patients, so we double it. Like the source, we leave the size of the trial unrounded.

# %%
endpoint = normal.RiskDifference(treatment=rate, control=rate)
question = {
    "endpoint": endpoint,
    "null": margin,
    "alternative": "less",
    "success": normal.Significant(alpha=alpha),
}
size = normal.sample_size(target, belief=0, **question)
trial = replace(size.design, n=size.unrounded)
priors = {
    name: endpoint.prior(centre, n=2 * per_arm)
    for name, (centre, per_arm) in beliefs.items()
}


# %% tags=["folded"]
def by_prior(row):
    """A table with one row for each prior."""
    return pd.DataFrame([row(prior) for prior in priors.values()], index=[*priors])


book.table(
    by_prior(
        lambda prior: {
            "centre": prior.mean,
            "SD": prior.sd,
            "worth, all patients": (endpoint.standard_error(1) / prior.sd) ** 2,
            "Pr(inferior)": prior.sf(margin),
            "Pr(superior)": prior.cdf(0),
        }
    ),
    **{"worth, all patients": 1},
)

# %% tags=["figure"]
grid = np.linspace(-0.15, 0.15, 400)
fig, (top, bottom) = plt.subplots(
    2, 1, sharex=True, figsize=(7.2, 4.6), height_ratios=[3, 1.3]
)
for name, prior in priors.items():
    top.plot(grid, prior.pdf(grid), label=name, **plots.style(name))
bottom.plot(grid, trial.power(grid), **plots.style("power"))
for ax in (top, bottom):
    ax.axvline(margin, **plots.style("guide"))
top.text(margin + 0.002, 13.5, "margin")
top.legend(loc="upper left")
top.set(ylabel="Prior density", ylim=(0, None))
bottom.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
bottom.set(
    xlabel="True extra risk under surveillance",
    ylabel="Power",
    xlim=(grid[0], grid[-1]),
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-four-design-priors"
# The four design priors, above the power curve that they will average. Even the narrowest covers the
# whole range in which power goes from nearly one to nearly zero. The enthusiastic and sceptical priors
# are wider than the source meant them to be ({ref}`see below <diff-normal-prior-tails>`).

# %% [markdown]
# ## Assurance
#
# Power averaged over the prior is the *average power*, or *assurance* {cite:p}`ohagan2005`.
#
# ```{prf:proposition} Assurance of a significance test
# :label: prop-average-power
#
# Let $\hat\theta_N \mid \theta \sim \mathrm{N}(\theta, s^2)$ and
# $\theta \sim \mathrm{N}(\mu, \tau^2)$. Then
#
# $$
# A = \int \operatorname{Pow}(\theta)\,f(\theta)\,d\theta
# = \Phi\left(\frac{\mu - z_{1-\alpha}\,s}{\sqrt{s^2 + \tau^2}}\right)
# = \Phi\left(\sqrt{\frac{n_0}{N + n_0}}\;\Phi^{-1}\{\operatorname{Pow}(\mu)\}\right).
# $$ (eq-average-power)
# ```
#
# ```{prf:proof}
# Power is itself an integral, over the estimates that succeed. Exchanging the two integrals,
#
# $$
# A = \int_{-\infty}^{\infty} \int_c^\infty f(x \mid \theta)\,dx\;f(\theta)\,d\theta
# = \int_c^\infty \left\{\int_{-\infty}^{\infty} f(x \mid \theta)\,f(\theta)\,d\theta\right\} dx.
# $$
#
# The braces hold the prior predictive density of the estimate,
# {eq}`eq-prior-predictive-distribution`. The estimate is the benefit plus an independent normal error,
# so that density is $\mathrm{N}(\mu, s^2 + \tau^2)$, and its tail above $c$ is the first form. For the
# second, use $\Phi^{-1}\{\operatorname{Pow}(\mu)\} = (\mu - c)/s$ and
# $s^2/(s^2 + \tau^2) = n_0/(N + n_0)$.
# ```
#
# The square root in the last form is below one, so doubt pulls the power at the prior's centre towards
# one half. A well-powered trial loses and a long shot gains. As $n_0$ grows, the doubt vanishes and
# assurance becomes power. The first form holds for any critical value: that is {eq}`eq-assurance` in
# {doc}`/notebooks/interim/framework`.
#
# By hand for the enthusiast, and then with `trialcalc` for all four:

# %%
sigma = 2 * np.sqrt(rate * (1 - rate))
z = norm.ppf(1 - alpha)
s = margin / (z + norm.ppf(target))  # what the target power takes
mu, tau = margin - 0, sigma / np.sqrt(2 * 6.6)
print(f"{norm.cdf((mu - z * s) / np.sqrt(s**2 + tau**2)):.4f}")

# %%
assurances = by_prior(
    lambda prior: {
        "power at the centre": trial.power(prior.mean),
        "assurance": trial.assurance(prior),
    }
)
book.table(assurances, 4)

# %% tags=["checks"]
# The priors of the benefit, and a route to every average, without trialcalc.
N, c = (sigma / s) ** 2, z * s
moments = {
    name: (margin - centre, sigma / np.sqrt(2 * per_arm))
    for name, (centre, per_arm) in beliefs.items()
}


def by_quadrature(mu, tau, low=-np.inf, high=np.inf):
    """The integral of power times the prior, over benefits from low to high."""

    def integrand(benefit):
        return norm.sf(c, benefit, s) * norm.pdf(benefit, mu, tau)

    low, high = max(low, mu - 9 * tau), min(high, mu + 9 * tau)
    return integrate.fixed_quad(integrand, low, high, n=1000)[0]


for name, (mu, tau) in moments.items():
    n_0, at_centre = (sigma / tau) ** 2, norm.cdf((mu - c) / s)
    ours = trial.assurance(priors[name])
    book.agree(norm.cdf((mu - z * s) / np.sqrt(s**2 + tau**2)), ours)
    book.agree(norm.cdf(np.sqrt(n_0 / (N + n_0)) * norm.ppf(at_centre)), ours)
    book.agree(by_quadrature(mu, tau), ours)
    assert min(at_centre, 0.5) < ours < max(at_centre, 0.5)
assert trial.power(-2 * priors["informative"].sd) > 0.99
assert trial.power(2 * priors["informative"].sd) < 0.01
book.glue(".0%", **assurances.assurance)
book.glue(".0f", patients=size.n)

# %% [markdown]
# A trial with 80% power has a chance of success of {glue:text}`enthusiastic` in the eyes of the
# enthusiast, and {glue:text}`informative` under the informative prior.
# The sceptic gives it {glue:text}`sceptical`, far
# above the type I error, because half of that prior lies on the good side of the margin. The
# <a href="../../book/calculator-normal.html?preset=safe-sspe">calculator</a> takes other priors.
#
# ## What the average hides
#
# If the benefit is uncertain, then so is the power. {cite:t}`kunzmann2021` call
# $\operatorname{Pow}(\theta)$ the *random probability to reject*. Assurance is only its mean, and
# {cite:t}`rufibach2016` give its whole distribution.
#
# ```{prf:proposition} The distribution of power
# :label: prop-distribution-of-power
#
# Under the same assumptions, let $\kappa = s/\tau = \sqrt{n_0/N}$ and $u = \Phi^{-1}(y)$ for $0 < y < 1$.
# Power has the distribution function
#
# $$
# \Pr\{\operatorname{Pow}(\theta) \le y\}
# = \Phi\left(\kappa\left\{u + z_{1-\alpha} - \frac{\mu}{s}\right\}\right)
# $$ (eq-power-distribution-function)
#
# and the density
#
# $$
# g(y) = \frac{\kappa}{\phi(u)}\;\phi\left(\kappa\left\{u + z_{1-\alpha} - \frac{\mu}{s}\right\}\right).
# $$ (eq-power-density)
#
# Its median is $\operatorname{Pow}(\mu)$. The density is U-shaped if $n_0 < N$, and has a single peak
# if $n_0 > N$.
# ```
#
# ```{dropdown} Proof
# Power rises with the benefit, so by {eq}`eq-non-inferiority-power` it is at most $y$ exactly when
# $\theta \le s\,(u + z_{1-\alpha})$. Standardising $\theta$ gives the distribution function, which is
# one half at $y = \operatorname{Pow}(\mu)$. Differentiating it, with $du/dy = 1/\phi(u)$, gives the
# density. Finally, $\log g$ is a quadratic in $u$ with leading coefficient $(1 - \kappa^2)/2$. It has one
# minimum if $\kappa < 1$, and one maximum if $\kappa > 1$.
# ```
#
# So for a prior centred on the planned effect, the planned power is the median: the true power is as
# likely to fall short of it as not. And a prior is nearly always worth fewer patients than the trial,
# which makes the U of {numref}`fig-density-of-power` the usual case.

# %%
spreads = {name: trial.power_distribution(prior) for name, prior in priors.items()}
print(f"median power, enthusiast: {spreads['enthusiastic'].quantile(0.5):.3f}")

# %% tags=["figure"]
levels = norm.cdf(np.linspace(-3.5, 3.5, 500))
fig, ax = plt.subplots()
for name, spread in spreads.items():
    look = plots.style(name)
    ax.plot(levels, spread.pdf(levels), label=name, **look)
    ax.plot(spread.mean, spread.pdf(spread.mean), "o", color=look["color"])
ax.legend(loc="upper center", ncols=2)
ax.set(xlabel="True power", ylabel="Density", xlim=(0, 1), ylim=(0, 2))
plt.show()

# %% [markdown] tags=["caption"] label="fig-density-of-power"
# The density of the trial's true power under each prior, with a dot at its mean, the assurance. Every
# curve rises without limit at both ends. The trial is probably either close to certain or close to
# hopeless, and the assurance is among the least likely values of its power.

# %% [markdown]
# One minus {eq}`eq-power-distribution-function` is the probability that the trial is adequately
# powered, for any standard of adequacy. {numref}`fig-power-above-threshold` shows how it depends on
# that standard and on the size.

# %% tags=["figure"]
sizes = np.geomspace(2, 600, 80)
above = {
    name: [replace(trial, n=n).power_distribution(prior).sf(threshold) for n in sizes]
    for name, prior in priors.items()
}
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.7), sharey=True)
for name, spread in spreads.items():
    left.plot(levels, spread.sf(levels), label=name, **plots.style(name))
    right.plot(sizes, above[name], **plots.style(name))
left.axvline(target, **plots.style("guide"))
right.axvline(size.n, **plots.style("guide"))
left.set(
    title=f"With {size.n} patients",
    xlabel="Threshold for power",
    ylabel="Probability that power exceeds it",
    xlim=(0, 1),
    ylim=(0, 1),
)
right.set(
    title=f"For a threshold of {threshold:g}", xlabel="Patients in all", xlim=(0, 600)
)
fig.legend(loc="outside lower center", ncols=4)
plt.show()

# %% [markdown] tags=["caption"] label="fig-power-above-threshold"
# The probability that the true power exceeds a threshold, against the threshold (left) and against the
# size (right). Grey lines mark the planned power and size. On the left, the three priors centred on
# equal risks cross at the planned power, with probability one half. On the right, tripling the trial
# takes the enthusiast only from {glue:text}`adequate` to {glue:text}`adequate_tripled`.

# %% tags=["checks"]
book.claim(
    "moser.rpr-median",
    spreads["enthusiastic"].cdf(target),
    "0.5",
    "SAFE-SSPE: chance that power is at most the planned power, enthusiastic prior",
)
u = norm.ppf(levels)
for name, (mu, tau) in moments.items():
    k, spread = np.sqrt(2 * beliefs[name][1] / N), spreads[name]
    book.agree(norm.cdf(k * (u + z - mu / s)), spread.cdf(levels))
    density = k / norm.pdf(u) * norm.pdf(k * (u + z - mu / s))
    book.agree(density / spread.pdf(levels), 1)
    book.agree(spread.quantile(0.5), trial.power(priors[name].mean))
    # Other routes: the powers at the prior's quantiles, and a numerical derivative.
    shares = np.linspace(0.35, 0.65, 7)
    book.agree(spread.cdf(norm.sf(c, norm.ppf(shares, mu, tau), s)), shares, 1e-7)
    slope = (spread.cdf(shares + 1e-6) - spread.cdf(shares - 1e-6)) / 2e-6
    book.agree(slope, spread.pdf(shares), 1e-6)
    assert k < 1 and (np.diff(np.log(density), 2) > 0).all()
    assert spread.pdf(spread.mean) < 1.5 * density.min()
    assert spread.cdf(hopeless) + spread.sf(1 - hopeless) > 0.5
peaked = trial.power_distribution(endpoint.prior(0, n=2 * N)).pdf(levels)
assert (np.diff(np.log(peaked), 2) < 0).all()
book.agree(sizes[-1], 3 * size.n)
book.glue(
    ".2f",
    adequate=spreads["enthusiastic"].sf(threshold),
    adequate_tripled=above["enthusiastic"][-1],
)

# %% [markdown]
# ## Which successes count
#
# Assurance counts every significant result, deserved or not. It splits by where the truth lies
# {cite:p}`kunzmann2021,grieve2022`:
#
# $$
# \begin{aligned}
# A = {} & \Pr(\hat\theta_N > c,\; \Delta \ge \Delta_0) && \text{(a) inferior} \\
# & + \Pr(\hat\theta_N > c,\; 0 < \Delta < \Delta_0) && \text{(b) worse, within the margin} \\
# & + \Pr(\hat\theta_N > c,\; \Delta \le 0) && \text{(c) no worse.}
# \end{aligned}
# $$ (eq-assurance-in-three-parts)
#
# A sponsor may count all three; a regulator may want the last two, or only the last. Each part is the
# probability of a rectangle ({numref}`fig-assurance-regions`) under the joint distribution of the
# benefit and its estimate. The estimate's error is independent of the benefit, so their covariance is
# $\tau^2$:
#
# $$
# \begin{pmatrix} \hat\theta_N \\ \theta \end{pmatrix}
# \sim \mathrm{N}\left(
# \begin{pmatrix} \mu \\ \mu \end{pmatrix},
# \begin{pmatrix} s^2 + \tau^2 & \tau^2 \\ \tau^2 & \tau^2 \end{pmatrix}
# \right).
# $$ (eq-joint-benefit-and-estimate)


# %%
def parts(prior):
    split = trial.assurance_by_region(prior, cuts=[0, margin]).success
    no_worse, within, inferior = split
    return {
        "(a) inferior": inferior,
        "(b) within margin": within,
        "(c) no worse": no_worse,
        "assurance": split.sum(),
    }


decomposition = by_prior(parts)
book.table(decomposition, 4)

# %% tags=["figure"]
rng = np.random.default_rng(31)
truth = rng.normal(priors["enthusiastic"].mean, priors["enthusiastic"].sd, draws)
estimate = rng.normal(truth, s)
won = estimate < trial.critical_value
regions = (
    (~won, "no decision", "no success", (0.115, 0.05)),
    (won & (truth <= 0), "success", "(c) no worse", (-0.04, -0.115)),
    (won & (truth > 0) & (truth < margin), "control", "(b)", (margin / 2, -0.045)),
    (won & (truth >= margin), "harm", "(a) inferior", (0.078, -0.015)),
)
fig, ax = plt.subplots(figsize=(7.2, 4.6))
for inside, name, label, spot in regions:
    colour = plots.style(name)["color"]
    dot, opacity = (12, 1) if name == "harm" else (3, 0.4)
    ax.scatter(
        truth[inside], estimate[inside], s=dot, color=colour, alpha=opacity, lw=0
    )
    ax.text(*spot, label, color=colour, ha="center", weight="bold")
ax.axhline(trial.critical_value, **plots.style("guide"))
ax.axvline(0, **plots.style("guide"))
ax.axvline(margin, **plots.style("guide"))
ax.text(-0.147, trial.critical_value + 0.004, "critical value")
ax.text(margin + 0.002, -0.15, "margin")
for axis in (ax.xaxis, ax.yaxis):
    axis.set_major_formatter(PercentFormatter(1, decimals=0))
ax.set(
    xlabel="True extra risk under surveillance",
    ylabel="Estimated extra risk",
    xlim=(-0.15, 0.15),
    ylim=(-0.16, 0.16),
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-assurance-regions"
# The truth and the estimate in 10,000 trials simulated under the enthusiastic prior. Trials below the
# horizontal line succeed. Few of them lie to the right of the margin, and those few are drawn larger.
# The grey points to the left of the margin are trials that miss a non-inferior treatment.

# %% [markdown]
# The source estimates the enthusiast's row from a simulation like this one, and agrees with the exact
# values to within its error:

# %% tags=["checks"]
inferior, within, no_worse, total = decomposition.loc["enthusiastic"]
for key, value, printed, what in (
    ("type-one", inferior, "0.0023", "success and inferior"),
    ("not-relevant", within, "0.0920", "success and worse, within the margin"),
    ("relevant", no_worse, "0.4909", "success and no worse"),
    ("sum", total, "0.5852", "success"),
    ("not-significant", 1 - total, "0.4148", "no success"),
):
    book.claim(
        f"moser.decomposition.{key}",
        value,
        printed,
        f"SAFE-SSPE, enthusiastic prior: {what}",
        simulation=draws,
    )
book.comparison("moser.decomposition")

exact = np.array([1 - total, no_worse, within, inferior])
counted = [inside.mean() for inside, *_ in regions]
book.within_error(counted, exact, np.sqrt(exact * (1 - exact) / draws))
book.agree(decomposition.assurance, assurances.assurance)


def rectangle(mu, tau, low, high):
    """From the displayed covariance matrix, by conditioning on the estimate."""
    variance, covariance = s**2 + tau**2, tau**2

    def integrand(x):
        centre = mu + covariance / variance * (x - mu)
        given = norm(centre, np.sqrt(tau**2 - covariance**2 / variance))
        inside = given.cdf(high) - given.cdf(low)
        return inside * norm.pdf(x, mu, np.sqrt(variance))

    return integrate.fixed_quad(integrand, c, mu + 9 * np.sqrt(variance), n=1000)[0]


for name, (mu, tau) in moments.items():
    edges = ((-np.inf, 0), (0, margin), (margin, np.inf))
    row = decomposition.loc[name].iloc[:3]
    book.agree([rectangle(mu, tau, *ends) for ends in edges], row)
    book.agree([by_quadrature(mu, tau, *ends) for ends in edges], row)
    assert row.iloc[0] < alpha * priors[name].sf(margin) / 3
middle = decomposition["(b) within margin"] / decomposition.assurance
book.glue(".0%", middle=middle["informative"])

# %% [markdown]
# Part (a), which the source calls the probability of a type I error, is not the level $\alpha$. It needs
# surveillance to be inferior *and* to pass, so it is at most $\alpha \Pr(\theta \le 0)$, and here far
# less. That is why assurance is often read as the chance of a deserved success
# {cite:p}`spiegelhalter2004`. Part (b), however, is not small.
# Under the informative prior, {glue:text}`middle` of the successes are for a treatment that is
# somewhat worse.
#
# Parts (b) and (c) together are the *prior-adjusted power*. Dividing by the prior probability of
# non-inferiority gives *expected power*, the chance of success if success is deserved:
#
# $$
# \operatorname{PAP} = \operatorname{EP} \cdot \Pr(\theta > 0),
# \qquad
# \operatorname{EP} = \frac{1}{\Phi(\mu/\tau)} \int_0^\infty
# \Phi\left(\frac{\theta - c}{s}\right) \frac{1}{\tau}\,\phi\left(\frac{\theta - \mu}{\tau}\right) d\theta.
# $$ (eq-expected-power-normal-prior)


# %%
def averages(prior):
    expected, deserved = trial.expected_power(prior), prior.cdf(margin)
    return {
        "expected power": expected,
        "Pr(non-inferior)": deserved,
        "prior-adjusted power": expected * deserved,
        "assurance": trial.assurance(prior),
    }


summary = by_prior(averages)
book.table(summary, 4)

# %% [markdown]
# The informative prior has the highest assurance, yet a lower expected power than the enthusiastic one.
# The wider prior gives more weight to very large benefits, which are easy to show, and expected power
# does not count its equally wide bad side.
#
# ## Choosing the size
#
# More patients can reveal that a treatment works, but cannot make it work.
#
# ```{prf:proposition} The ceiling on assurance
# :label: prop-assurance-ceiling
#
# For a significance test with $\alpha < 1/2$ and a prior with $\tau > 0$, as $N \to \infty$,
#
# $$
# A \to \Pr(\theta > 0) = \Phi(\mu/\tau),
# \qquad
# \operatorname{EP} \to 1.
# $$ (eq-assurance-ceiling)
#
# Expected power rises with $N$. If $\mu \ge 0$ so does assurance, which therefore never reaches its
# limit.
# ```
#
# ```{dropdown} Proof
# Let $s \to 0$ in {eq}`eq-average-power`. The derivative of the argument of $\Phi$ with respect to $s$
# is $-(z_{1-\alpha}\,\tau^2 + \mu s)/(s^2 + \tau^2)^{3/2}$, which is negative if $\mu \ge 0$. Expected
# power is an average of $\operatorname{Pow}(\theta)$ over $\theta > 0$ with weights that do not depend
# on $N$, and each of those powers rises to one.
# ```
#
# `sample_size` targets power when its `belief` is a number, assurance when it is a prior, and expected
# power when it is also told which effects count. It refuses a target that no size reaches.

# %%
hopeful = priors["enthusiastic"]
for_expected = normal.sample_size(
    target, belief=hopeful, expected_beyond=margin, **question
)
print(f"expected power: {for_expected.n} patients")
try:
    normal.sample_size(target, belief=hopeful, **question)
except ValueError as refusal:
    print("assurance:", str(refusal).partition(", given")[0])

# %% [markdown]
# For a target of 80% under each prior, with a dash where no size will do
# ({numref}`fig-assurance-ceiling`):


# %% tags=["folded"]
def sizes_needed(prior):
    def patients(**options):
        return normal.sample_size(target, belief=prior, **question, **options).n

    ceiling = prior.cdf(margin)
    return {
        "ceiling on assurance": ceiling,
        "patients for assurance": patients() if ceiling > target else pd.NA,
        "patients for expected power": patients(expected_beyond=margin),
    }


needed = by_prior(sizes_needed)
book.table(needed)

# %% tags=["figure"]
sizes = np.geomspace(10, 20_000, 60)
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.8), sharey=True)
for name, prior in priors.items():
    look, designs = plots.style(name), [replace(trial, n=n) for n in sizes]
    left.plot(sizes[-1], prior.cdf(margin), "<", color=look["color"], clip_on=False)
    right.plot(sizes, [d.expected_power(prior) for d in designs], **look)
for ax, title in ((left, "Assurance"), (right, "Expected power")):
    ax.axhline(target, **plots.style("guide"))
    ax.set(title=title, xlabel="Patients", xscale="log", xlim=sizes[[0, -1]])
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
plots.probability_by_size(trial, priors, sizes, ax=left)
plt.show()

# %% [markdown] tags=["caption"] label="fig-assurance-ceiling"
# Assurance and expected power against the size of the trial on a log scale, with the target in grey. Assurance levels
# off at the prior probability of non-inferiority, marked by a triangle, and only the informative prior
# ever reaches the target. Expected power reaches it under every prior.

# %% tags=["checks"]
for name, (mu, tau) in moments.items():
    prior, designs = priors[name], [replace(trial, n=n) for n in sizes]
    curves = np.array([(d.assurance(prior), d.expected_power(prior)) for d in designs])
    assert (np.diff(curves, axis=0) > 0).all()
    assert curves[:, 0].max() < norm.cdf(mu / tau)
    endless = replace(trial, n=1e16)
    book.agree(endless.assurance(prior), norm.cdf(mu / tau), 1e-6)
    book.agree(endless.expected_power(prior), 1, 1e-6)
    n = needed.loc[name, "patients for expected power"]
    short, enough = (replace(trial, n=k).expected_power(prior) for k in (n - 2, n))
    assert short < target <= enough
    errors = s + np.array([-1e-7, 1e-7])
    slope = np.diff((mu - z * errors) / np.hypot(errors, tau)) / 2e-7
    book.agree(slope, -(z * tau**2 + mu * s) / (s**2 + tau**2) ** 1.5, 1e-6)
reachable = needed["patients for assurance"].dropna()
assert list(reachable.index) == ["informative"]
n = reachable.item()
short, enough = (
    replace(trial, n=k).assurance(priors["informative"]) for k in (n - 2, n)
)
assert short < target <= enough
assert summary["expected power"].idxmax() == "noninformative"
assert summary.assurance.idxmax() == "informative"
assert (
    summary["expected power"][["enthusiastic", "informative"]].idxmin() == "informative"
)
book.glue(
    ".0f",
    vague_size=needed.loc["noninformative", "patients for expected power"],
    informed_size=needed.loc["informative", "patients for expected power"],
)
book.glue(
    ".0%",
    impossible=hopeful.cdf(-rate),
    informed_expected=summary.loc["informative", "expected power"],
    informed_ceiling=summary.loc["informative", "Pr(non-inferior)"],
    informed_hopeless=spreads["informative"].cdf(hopeless),
)
book.glue(".3f", informed_sd=priors["informative"].sd)

# %% [markdown]
# ## Where it breaks
#
# - **A vague prior is a strong claim.** The noninformative prior has the highest expected power, and
#   by that measure {glue:text}`vague_size` patients would be enough. It says that if surveillance is
#   non-inferior at all, it is probably better by a huge amount, which no one designing this trial
#   would claim.
# - **A normal prior ignores the range of a risk.** If the risk on anticoagulation is 1%, surveillance
#   cannot lower it by more than that. The enthusiastic prior gives such impossible differences a
#   probability of {glue:text}`impossible`, and they count towards part (c). Priors on the two rates
#   avoid this ({doc}`beta-priors-classical`).
# - **The standard error is held at its planning value** while the effect ranges widely. With rare
#   events the two move together, and the normal power curve is itself too hopeful
#   ({doc}`power-and-sample-size`).
#
# ## Differences from the source
#
# We read the version of 20 November 2023, whose author invites corrections. It prints its code,
# which lets us trace each difference to its cause.

# %% [markdown] tags=["difference"] kind="correction" consequence=6
# (diff-average-power-predictive-sd)=
# ### Average power needs the predictive standard deviation
#
# In Section 2.2.1.2 of {cite:t}`moser2023`, the formula for average power and its code divide by the
# standard deviation of the prior, where that of the predicted estimate belongs. For the enthusiastic,
# sceptical and informative priors, Section 2.2.1.3 prints
# {glue:text}`moser.average-power.enthusiastic.printed`,
# {glue:text}`moser.average-power.skeptical.printed` and
# {glue:text}`moser.average-power.informative.printed`. We get
# {glue:text}`moser.average-power.enthusiastic`, {glue:text}`moser.average-power.skeptical` and
# {glue:text}`moser.average-power.informative`. The conclusion stands: average power is well below the
# planned power under every prior.

# %% [markdown]
# The source states the right predictive distribution just below the formula. Using $\tau$ for
# $\sqrt{s^2 + \tau^2}$ in {eq}`eq-average-power` reproduces all four printed values, while integrating
# the power curve numerically confirms ours:

# %% tags=["checks"]
rows = {}
for name, printed in zip(priors, ("0.5856", "0.3363", "0.6631", "0.5237"), strict=True):
    mu, tau = moments[name]
    ours, integral = trial.assurance(priors[name]), by_quadrature(mu, tau)
    slip = norm.cdf((mu - c) / tau)
    assert f"{slip:.4f}" == printed
    book.agree(slip, spreads[name].sf(0.5))
    book.claim(
        f"moser.average-power.{name.replace('sc', 'sk')}",
        ours,
        printed,
        f"SAFE-SSPE: average power, {name} prior",
        **({} if name == "noninformative" else {"erratum": integral, "slip": slip}),
    )
    rows[name] = printed, slip, ours, integral
evidence = ["published", "from the slip", "trialcalc", "by quadrature"]
book.table(pd.DataFrame(rows, index=evidence).T, 4)

certain = endpoint.prior(0, n=1e14)
book.agree(trial.assurance(certain), target)
book.agree(norm.cdf((margin - c) / certain.sd), 1)

# %% [markdown]
# The printed formula leaves out the trial's own noise: it is $\Pr(\theta > c)$, the probability that power
# exceeds one half. As the prior sharpens, the source rightly expects average power to tend to the power
# at the prior's centre. Equation {eq}`eq-average-power` does; for a prior centred on equal risks, the
# printed formula tends to one.

# %% [markdown] tags=["difference"] kind="correction" consequence=5
# (diff-normal-prior-tails)=
# ### The enthusiastic and sceptical priors are wider than described
#
# In Section 2.2.1.2 of {cite:t}`moser2023`, the enthusiastic prior is said to give inferiority a
# probability of 0.05, and the sceptical prior to give superiority the same. At the stated worth of 6.6
# patients per arm, both probabilities are {glue:text}`tail`. The intended tail takes
# {glue:text}`worth` patients per arm, of which 6.6 is the square root. With that worth, the
# enthusiast's average power rises from {glue:text}`enthusiastic` to {glue:text}`firm_enthusiastic` and
# the sceptic's falls from {glue:text}`sceptical` to {glue:text}`firm_sceptical`. Both stay below the
# planned power, but the choice of prior matters much more than the source's tables suggest.

# %% [markdown]
# A tail of 0.05 at a distance $\Delta_0$ from the centre needs $\tau = \Delta_0/z$, where $z$ is the
# normal quantile with that tail, and so $n_0 = (\sigma z/\Delta_0)^2$. Reading 6.6 as the square root
# of the worth per arm gives the printed tail back. (In our copy the sceptic's tail is written for
# $\Delta > 0$; superiority is $\Delta < 0$.)

# %% tags=["checks"]
rows = {}
for name, side, ours, ends in (
    ("enthusiastic", "inferiority", priors["enthusiastic"].sf(margin), (-1, 0)),
    ("sceptical", "superiority", priors["sceptical"].cdf(0), (margin, 1)),
):
    integral = integrate.quad(norm(*moments[name]).pdf, *ends)[0]
    slip = norm.sf(margin / (np.sqrt(2 * rate * (1 - rate)) / beliefs[name][1]))
    book.claim(
        f"moser.prior-tail.{name.replace('sc', 'sk')}",
        ours,
        "0.05",
        f"SAFE-SSPE: probability of {side} under the {name} normal prior",
        erratum=integral,
        slip=slip,
    )
    rows[f"{name}: Pr({side})"] = "0.05", slip, ours, integral
book.table(pd.DataFrame(rows, index=evidence).T)
book.glue(".3f", tail=ours)

# %% [markdown]
# We keep 6.6 elsewhere, so that our tables can be laid beside the source's. `Normal.from_tail` builds
# the priors as they were described. Each then outweighs the informative prior, which is worth 25
# patients per arm.

# %%
firm = {
    "enthusiastic": Normal.from_tail(0, above=margin, probability=stated_tail),
    "sceptical": Normal.from_tail(margin, below=0, probability=stated_tail),
}
book.table(pd.DataFrame({name: averages(p) for name, p in firm.items()}).T, 4)

# %% tags=["checks"]
worth = (sigma * norm.isf(stated_tail) / margin) ** 2 / 2
assert round(np.sqrt(worth), 1) == beliefs["enthusiastic"][1]
assert worth > beliefs["informative"][1]
for name, prior in firm.items():
    book.agree(prior.sd, endpoint.standard_error(2 * worth))
    book.agree(by_quadrature(margin - prior.mean, prior.sd), trial.assurance(prior))
    book.glue(".0%", **{f"firm_{name}": trial.assurance(prior)})
assert trial.assurance(firm["sceptical"]) < assurances.assurance["sceptical"]
assert assurances.assurance.max() < trial.assurance(firm["enthusiastic"]) < target
book.glue(".1f", worth=worth)

# %% [markdown] tags=["difference"] kind="correction" consequence=4
# (diff-expected-power-table)=
# ### Rows of the expected-power table belong to other priors
#
# In the last table of Section 2.2.1.2 of {cite:t}`moser2023`, the enthusiastic and sceptical labels
# are swapped. The code also keeps the enthusiastic prior's standard deviation for the informative row,
# and for the noninformative row's probability of non-inferiority and hence its prior-adjusted power.
# Expected power is printed as {glue:text}`moser.expected-power.enthusiastic.ep.printed`,
# {glue:text}`moser.expected-power.skeptical.ep.printed` and
# {glue:text}`moser.expected-power.informative.ep.printed` for the enthusiastic, sceptical and
# informative priors. We get {glue:text}`moser.expected-power.enthusiastic.ep`,
# {glue:text}`moser.expected-power.skeptical.ep` and {glue:text}`moser.expected-power.informative.ep`.
# The source draws no conclusion from the table, but as printed it makes the sceptic more hopeful than
# the enthusiast.

# %% [markdown]
# The source simulates this table in R from a stated seed. Replaying the same random numbers with those
# slips returns every printed digit, and integrating {eq}`eq-expected-power-normal-prior` numerically
# returns every digit of ours. Under the noninformative prior, expected power and assurance differ
# only by simulation error.


# %% tags=["checks"]
def normals_as_in_r(seed, count):
    """What rnorm(count) returns after set.seed(seed), with R's default generators."""
    words = [seed]
    for _ in range(51 + 624):
        words.append((69069 * words[-1] + 1) % 2**32)
    twister = np.random.MT19937()
    key = np.array(words[-624:], dtype=np.uint32)
    twister.state = {"bit_generator": "MT19937", "state": {"key": key, "pos": 624}}
    coarse, fine = twister.random_raw((count, 2)).T / 2**32
    return norm.ppf((np.floor(2**27 * coarse) + fine) / 2**27)


noise = normals_as_in_r(1, 10 * draws)
published = {
    "enthusiastic": ("0.6740", "0.5000", "0.3370", "0.3437"),
    "sceptical": ("0.7930", "0.7386", "0.5857", "0.5872"),
    "informative": ("0.7930", "0.7386", "0.5857", "0.5872"),
    "noninformative": ("0.9186", "0.7386", "0.6785", "0.5233"),
}
# For each label: the prior drawn from, the prior of the constant, and the draws.
as_coded = {
    "enthusiastic": ("sceptical", "sceptical", draws),
    "sceptical": ("enthusiastic", "enthusiastic", draws),
    "informative": ("enthusiastic", "enthusiastic", draws),
    "noninformative": ("noninformative", "enthusiastic", 10 * draws),
}
rows = {}
for name, (drawn, constant, count) in as_coded.items():
    benefits = moments[drawn][0] - moments[drawn][1] * noise[:count]
    powers = norm.sf(c, benefits, s)
    kept, share = powers[benefits > 0], norm.sf(0, *moments[constant])
    slips = kept.mean(), share, kept.mean() * share, powers.mean()
    assert tuple(f"{slip:.4f}" for slip in slips) == published[name]

    mu, tau = moments[name]
    mass = integrate.quad(norm(mu, tau).pdf, 0, mu + 9 * tau)[0]
    joint = by_quadrature(mu, tau, low=0)
    integrals = joint / mass, mass, joint, by_quadrature(mu, tau)
    book.agree(integrals, summary.loc[name])
    book.agree(mass, norm.cdf(mu / tau))

    for i, key in enumerate(("ep", "const", "pap", "ap")):
        reason = {"erratum": integrals[i], "slip": slips[i]}
        if name == "noninformative" and key in ("ep", "ap"):
            sample = kept if key == "ep" else powers
            reason = {"simulation": len(sample), "draw_sd": sample.std()}
        quantity, ours = summary.columns[i], summary.loc[name].iloc[i]
        book.claim(
            f"moser.expected-power.{name.replace('sc', 'sk')}.{key}",
            ours,
            published[name][i],
            f"SAFE-SSPE, table of expected power: {quantity}, {name} prior",
            **reason,
        )
    rows[name, "published, and replayed"] = slips
    rows[name, "trialcalc, and quadrature"] = integrals
book.table(pd.DataFrame(rows, index=summary.columns).T, 4)

# %% [markdown]
# One difference is of name only. The source calls the distribution of the estimate in
# {eq}`eq-joint-benefit-and-estimate` posterior predictive. No data have been seen, so in the terms of
# {doc}`vocabulary` it is prior predictive.
#
# ## Reporting it
#
# Give the prior in full, the ceiling beside the assurance, and the result under another prior.
#
# > With {glue:text}`patients` patients, power is 80% in the normal approximation if the risks are
# > equal. To allow for uncertainty
# > about the risk difference, we gave it a normal prior with mean 0 and standard deviation
# > {glue:text}`informed_sd`, under which non-inferiority has probability
# > {glue:text}`informed_ceiling`. The probability of a significant result is then
# > {glue:text}`informative` (assurance), or {glue:text}`informed_expected` given that surveillance is
# > non-inferior (expected power). Under a sceptical prior, centred on the margin and worth 6.6 patients
# > per arm, assurance is {glue:text}`sceptical`. Neither prior enters the analysis.
#
# ## Exercises
#
# ```{exercise} The chance of a hopeless trial
# :label: ex-hopeless-trial
#
# Under the informative prior, how likely is it that the true power is below 10%? Which risk
# differences make it so?
# ```

# %% [markdown] tags=["solution"]
# Use {eq}`eq-power-distribution-function`. The probability is {glue:text}`informed_hopeless`. The
# differences begin inside the margin, so some acceptable treatments have little hope.

# %% tags=["solution"]
chance = spreads["informative"].cdf(hopeless)
cut = margin - s * (norm.ppf(hopeless) + z)
book.agree(priors["informative"].sf(cut), chance)
assert 0 < cut < margin
print(f"probability {chance:.3f}: any difference above {cut:.4f}")

# %% [markdown]
# ```{exercise} An even chance
# :label: ex-size-for-even-chance
#
# For a prior with $\mu > 0$, find the size at which assurance is one half. Show that it does not depend
# on $\tau$.
# ```

# %% [markdown] tags=["solution"]
# By {eq}`eq-average-power`, assurance is one half when $\mu = z_{1-\alpha}\,s$, whatever the
# denominator. So $N = (\sigma z_{1-\alpha}/\mu)^2$. Below this size a vaguer prior raises assurance,
# and above it a vaguer prior lowers it.

# %% tags=["solution"]
even = (sigma * z / margin) ** 2
for name in ("enthusiastic", "informative", "noninformative"):
    found = normal.sample_size(0.5, belief=priors[name], **question)
    book.agree(found.unrounded, even, 1e-6)
for n, sign in ((even / 2, 1), (even * 2, -1)):
    design = replace(trial, n=n)
    vaguer = design.assurance(priors["noninformative"])
    assert np.sign(vaguer - design.assurance(hopeful)) == sign
print(f"{even:.1f} patients")

# %% [markdown]
# ```{exercise} More patients or another question?
# :label: ex-assurance-or-expected-power
#
# The steering committee accepts the informative prior, and is dismayed by the assurance. One member
# wants the trial enlarged until assurance is 80%. Another would aim for 80% expected power. What does
# each additional hundred patients buy, and what would you advise?
# ```

# %% [markdown] tags=["solution"]
# Expected power takes {glue:text}`informed_size` patients. Going on from there to the target for assurance
# buys less than a third as much per patient, and almost all of it is in part (b): treatments that are
# worse than control, though within the margin. Expected power is the more defensible target: it is the
# promise that power is usually taken to make. Whether to go further depends on how much the committee would regret missing
# a treatment that is only just acceptable. Either way, it should report the assurance.

# %% tags=["solution"]
belief = priors["informative"]
row = needed.loc["informative"]
options = {
    "as planned": size.n,
    "for expected power": row["patients for expected power"],
    "for assurance": row["patients for assurance"],
}
steps = pd.Series(options, name="patients").to_frame()
splits = np.array(
    [
        replace(trial, n=n).assurance_by_region(belief, [0, margin]).success
        for n in steps.patients
    ]
)
steps["assurance"], steps["part (b)"] = splits.sum(axis=1), splits[:, 1]
gain = 100 * np.diff(steps.assurance) / np.diff(steps.patients)
steps["gain per hundred"] = [None, *gain]
steps = steps.convert_dtypes()
assert gain[0] > 3 * gain[1]
assert np.diff(steps["part (b)"])[1] > 0.9 * np.diff(steps.assurance)[1]
book.table(steps)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {prf:ref}`prop-average-power`, {eq}`eq-average-power` Assurance of a significance test | {meth}`~trialcalc.normal.Design.assurance` | Section 2.2.1.2, corrected |
# | {prf:ref}`prop-distribution-of-power`, {eq}`eq-power-distribution-function` The distribution function of power | {meth}`~trialcalc.normal.Design.power_distribution` | Section 2.2.1.2 |
# | {eq}`eq-power-density` The density of power | {class}`~trialcalc.normal.PowerDistribution` | Section 2.2.1.2 |
# | {eq}`eq-assurance-in-three-parts` Assurance in three parts | {meth}`~trialcalc.normal.Design.assurance_by_region` | Section 2.2.1.2 |
# | {eq}`eq-joint-benefit-and-estimate` The benefit and its estimate, jointly | | Section 2.2.1.2 |
# | {eq}`eq-expected-power-normal-prior` Expected and prior-adjusted power | {meth}`~trialcalc.normal.Design.expected_power` | Section 2.2.1.2 |
# | {prf:ref}`prop-assurance-ceiling`, {eq}`eq-assurance-ceiling` The ceiling on assurance | {func}`~trialcalc.normal.sample_size` | |
