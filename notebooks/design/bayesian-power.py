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
# (design-bayesian-power)=
# # Bayesian power
#
# So far a prior has only forecast the SAFE-SSPE trial {cite:p}`baumgartner2020`. Suppose now that its
# planners wanted the prior in the analysis too. If experts already believe that surveillance is as safe
# as anticoagulation, the trial need not prove it from nothing, and could be smaller. How much power
# would that bring, and at what price?
#
# This chapter mirrors Section 2.2.1.3 of {cite:t}`moser2023`. It builds on {doc}`average-power`, and
# uses the same trial and the same four priors.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter, StrMethodFormatter
from scipy import integrate, optimize
from scipy.stats import norm

from trialcalc import Normal, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
rate, margin, alpha, target = 0.01, 0.035, 0.05, 0.80
level = 0.95  # the posterior probability that counts as success
beliefs = {  # the centre of each prior, and its worth in patients per arm
    "enthusiastic": (0, 6.6),
    "sceptical": (margin, 6.6),
    "informative": (0, 25),
    "noninformative": (0, 0.5),
}

# %% [markdown]
# ## The rule
#
# The benefit $\theta$ is the margin of 0.035 minus the extra risk under surveillance, and its estimate
# is $\hat\theta_N \sim \mathrm{N}(\theta, s^2)$ with $s = \sigma/\sqrt{N}$. The *analysis prior* is
# $\theta \sim \mathrm{N}(\mu_a, \tau_a^2)$, which is worth $n_a = \sigma^2/\tau_a^2$ patients. The trial
# succeeds if the posterior probability of non-inferiority exceeds a level $\lambda$, here 0.95
# {cite:p}`spiegelhalter2004`.
#
# By Bayes' theorem, the log of the posterior density is, up to constants,
#
# $$
# -\frac{N\,(\hat\theta_N - \theta)^2 + n_a\,(\theta - \mu_a)^2}{2\sigma^2}
# = -\frac{(N + n_a)\,\theta^2 - 2\,(N\hat\theta_N + n_a\mu_a)\,\theta}{2\sigma^2} + \text{constant}.
# $$
#
# Completing the square shows that the prior is simply pooled with the trial, as if its patients had
# taken part:
#
# $$
# \theta \mid \hat\theta_N \sim \mathrm{N}\left(
# \frac{N\hat\theta_N + n_a\,\mu_a}{N + n_a},\; \frac{\sigma^2}{N + n_a}\right).
# $$ (eq-pooled-posterior)
#
# The same update returns at an interim look, as {eq}`eq-normal-posterior` in
# {doc}`/notebooks/interim/framework`.
#
# ## The result
#
# ```{prf:proposition} Bayesian power
# :label: prop-bayesian-power
#
# In this model, the rule $\Pr(\theta > 0 \mid \hat\theta_N) > \lambda$ holds exactly when $\hat\theta_N > c$, where
#
# $$
# c = z_\lambda\,s\,\sqrt{1 + \frac{n_a}{N}} - \frac{n_a}{N}\,\mu_a,
# \qquad
# \frac{n_a}{N} = \frac{s^2}{\tau_a^2}.
# $$ (eq-posterior-rule-critical-benefit)
#
# At a fixed benefit, the probability of success is therefore
#
# $$
# \operatorname{Pow}(\theta) = \Phi\left(\frac{\theta - c}{s}\right)
# = \Phi\left(\frac{N\theta + n_a\,\mu_a}{\sigma\sqrt{N}} - z_\lambda\sqrt{1 + \frac{n_a}{N}}\right).
# $$ (eq-bayesian-power)
# ```
#
# ```{prf:proof}
# A normal distribution has more than $\lambda$ above zero when its mean exceeds $z_\lambda$ standard
# deviations. By {eq}`eq-pooled-posterior`, that is
# $N\hat\theta_N + n_a\mu_a > z_\lambda\,\sigma\sqrt{N + n_a}$. Divide by $N$ and isolate the estimate.
# Given $\theta$, the estimate is $\mathrm{N}(\theta, s^2)$ whatever the prior, which gives the
# probability.
# ```
#
# The source calls this the *conditional* Bayesian probability to reject, as it is conditional on the
# effect. It is not the conditional power of an interim look.
#
# The prior acts twice in {eq}`eq-posterior-rule-critical-benefit`. Its weight dilutes the data, which
# for $\lambda > 1/2$ raises the bar (the first term). A favourable centre, $\mu_a > 0$, lowers the bar
# (the second). As $n_a \to 0$ both effects vanish, leaving
# the significance test at level $1 - \lambda$.
#
# ## SAFE-SSPE
#
# We keep the unrounded size that gave the test 80% power. By hand, for the informative prior, whose 25
# patients per arm count twice in $n_a$:

# %%
sigma = 2 * np.sqrt(rate * (1 - rate))
N = (sigma * (norm.ppf(1 - alpha) + norm.ppf(target)) / margin) ** 2
s, z = sigma / np.sqrt(N), norm.ppf(level)

n_a, mu_a = 2 * 25, margin - 0
c = z * s * np.sqrt(1 + n_a / N) - n_a / N * mu_a
print(f"power {norm.cdf((margin - c) / s):.3f}, type I error {norm.cdf(-c / s):.3f}")

# %% [markdown]
# In `trialcalc` an analysis prior is part of the success rule. Everything else stays as it was.

# %%
endpoint = normal.RiskDifference(treatment=rate, control=rate)
setting = {"endpoint": endpoint, "null": margin, "alternative": "less"}
priors = {
    name: endpoint.prior(centre, n=2 * per_arm)
    for name, (centre, per_arm) in beliefs.items()
}
rules = {name: normal.Posterior(level, prior) for name, prior in priors.items()}
rules["significance test"] = normal.Significant(alpha=alpha)
designs = {
    name: normal.Design(n=N, success=rule, **setting) for name, rule in rules.items()
}
test = designs["significance test"]


def performance(design):
    size = normal.sample_size(target, belief=0, success=design.success, **setting)
    return {
        "critical difference": design.critical_value,
        "power": design.power(0),
        "type I error": design.power(margin),
        "patients for target power": size.n,
    }


compared = pd.DataFrame(map(performance, designs.values()), index=[*designs])
book.table(compared, **{"critical difference": 4})

# %% tags=["checks"]
published = {
    "enthusiastic": ("0.83", "0.06"),
    "sceptical": ("0.78", "0.04"),
    "informative": ("0.90", "0.11"),
    "noninformative": ("0.80", "0.05"),
}
for name, (power, error) in published.items():
    key, design = f"moser.bayes-power.{name.replace('sc', 'sk')}", designs[name]
    what = f"SAFE-SSPE, {name} analysis prior"
    book.claim(f"{key}.0", design.power(0), power, f"{what}: power")
    book.claim(f"{key}.0.035", design.power(margin), error, f"{what}: type I error")
book.comparison("moser.bayes-power")


def posterior_probability(estimate, mu_a, tau_a):
    """Of a positive benefit, by quadrature of prior times likelihood."""

    def product(benefit):
        return norm.pdf(benefit, mu_a, tau_a) * norm.pdf(estimate, benefit, s)

    above, below = (
        integrate.fixed_quad(product, *ends, n=200)[0] for ends in ((0, 0.3), (-0.3, 0))
    )
    return above / (above + below)


benefits = np.linspace(-0.015, 0.06, 16)
for name, (centre, per_arm) in beliefs.items():
    design, n_a, mu_a = designs[name], 2 * per_arm, margin - centre
    tau_a = sigma / np.sqrt(n_a)
    c = z * s * np.sqrt(1 + n_a / N) - n_a / N * mu_a
    book.agree([margin - c, n_a / N], [design.critical_value, s**2 / tau_a**2])
    pooled = (N * benefits + n_a * mu_a) / (sigma * np.sqrt(N))
    book.agree(
        norm.cdf(pooled - z * np.sqrt(1 + n_a / N)), design.power(margin - benefits)
    )
    mean, sd = (N * 0.02 + n_a * mu_a) / (N + n_a), sigma / np.sqrt(N + n_a)
    posterior = design.posterior(normal.Interim(margin - 0.02, N), priors[name])
    book.agree([margin - mean, sd], [posterior.mean, posterior.sd])
    # Another route, with no use of the normal posterior.
    book.agree(posterior_probability(0.02, mu_a, tau_a), norm.cdf(mean / sd))
    book.agree(posterior_probability(c, mu_a, tau_a), level)
weightless = replace(test, success=normal.Posterior(level, Normal(0, 1e6)))
book.agree(weightless.critical_value, test.critical_value)

informed = designs["informative"]
book.glue(".0%", power=informed.power(0), error=informed.power(margin))
book.glue(
    ".0f",
    smaller=compared.loc["informative", "patients for target power"],
    patients=compared.loc["significance test", "patients for target power"],
)
book.glue(".3f", informed_sd=priors["informative"].sd)
assert designs["sceptical"].power(0) < test.power(0) < informed.power(0)
assert informed.power(margin) > 2 * alpha

# %% [markdown]
# The informative prior lifts the power from 80% to {glue:text}`power`. Alternatively it keeps 80% with
# {glue:text}`smaller` patients in place of {glue:text}`patients`. But if surveillance is inferior by
# exactly the margin, the trial of full size now declares it non-inferior with probability
# {glue:text}`error`, more than twice as often as the test ({numref}`fig-bayesian-power-curves`). The
# <a href="../../book/calculator-normal.html?preset=safe-sspe">calculator</a> starts from the same
# trial.

# %% tags=["figure"]
grid = np.linspace(-0.025, 0.05, 200)
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.9))
left.plot(grid, test.power(grid), label="test", lw=1, zorder=3, **plots.style("power"))
right.axhline(0, lw=1, **plots.style("power"))
for name in priors:
    curve = designs[name].power(grid)
    left.plot(grid, curve, label=name, **plots.style(name))
    right.plot(grid, curve - test.power(grid), **plots.style(name))
for ax in (left, right):
    ax.axvline(margin, **plots.style("guide"))
    ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="True extra risk under surveillance", xlim=(grid[0], grid[-1]))
    ax.text(margin + 0.001, 0.95, "margin", transform=ax.get_xaxis_transform())
left.set(ylabel="Probability of success", ylim=(0, 1.02))
right.set(ylabel="Gain over the test")
fig.legend(loc="outside lower center", ncols=5)
plt.show()

# %% [markdown] tags=["caption"] label="fig-bayesian-power-curves"
# The probability of success under each analysis prior (left), and its difference from that of the
# significance test (right). A prior slides the whole curve sideways without making it steeper. One that
# helps when the risks are equal also helps beyond the margin.

# %% [markdown]
# That is no accident of these four priors.
#
# ```{prf:proposition} No power for free
# :label: prop-posterior-rule-is-a-test
#
# At a given size, the posterior rule reaches the same verdict on every data set as the significance
# test whose level is its own type I error, $\alpha' = \Phi(-c/s)$. The two have the same power at every
# effect.
# ```
#
# ```{prf:proof}
# That test succeeds when $\hat\theta_N > z_{1-\alpha'}\,s$, and $z_{1-\alpha'} = c/s$.
# ```
#
# So in this model, all the power that an analysis prior adds comes from a higher type I error. That can
# be a sound choice, if the prior rests on evidence that the trial's readers accept. It should be made
# openly.
#
# ## Bayesian average power
#
# The effect is still unknown, so we average over a design prior $\theta \sim \mathrm{N}(\mu, \tau^2)$
# as well.
#
# ```{prf:proposition} Bayesian average power
# :label: prop-bayesian-average-power
#
# With $c$ from {eq}`eq-posterior-rule-critical-benefit`, the assurance of the posterior rule is
# $A = \Phi\{(\mu - c)/\sqrt{s^2 + \tau^2}\}$. If one prior, worth $n_0$ patients, serves for both
# design and analysis, this becomes
#
# $$
# A = \Phi\left(\frac{\mu\sqrt{s^2 + \tau^2}}{\tau^2} - z_\lambda\,\frac{s}{\tau}\right)
# = \Phi\left(\sqrt{\frac{n_0}{N}}\left\{\frac{\mu\sqrt{N + n_0}}{\sigma} - z_\lambda\right\}\right).
# $$ (eq-bayesian-average-power-normal)
# ```
#
# ```{prf:proof}
# As in {prf:ref}`prop-average-power`, the average of power is the probability that the estimate exceeds
# $c$ under its prior predictive distribution, $\mathrm{N}(\mu, s^2 + \tau^2)$. With $\mu_a = \mu$ and
# $\tau_a = \tau$,
#
# $$
# \mu - c = \mu\,\frac{s^2 + \tau^2}{\tau^2} - z_\lambda\,\frac{s}{\tau}\,\sqrt{s^2 + \tau^2}.
# $$
#
# Divide by $\sqrt{s^2 + \tau^2}$. The second form follows from $s^2 = \sigma^2/N$ and
# $\tau^2 = \sigma^2/n_0$.
# ```
#
# The general form lets the two priors differ, so we can ask what each person expects of each analysis. In the table a row is an analysis,
# and a column is a design prior.

# %%
crossed = pd.DataFrame(
    {
        belief: {name: design.assurance(prior) for name, design in designs.items()}
        for belief, prior in priors.items()
    }
)
book.table(crossed, 4)

# %% [markdown]
# The diagonal is {eq}`eq-bayesian-average-power-normal`, which the source tabulates:

# %% tags=["checks"]
for name, printed in zip(priors, ("0.5937", "0.3363", "0.7149", "0.5239"), strict=True):
    book.claim(
        f"moser.bayes-average-power.{name.replace('sc', 'sk')}",
        crossed.loc[name, name],
        printed,
        f"SAFE-SSPE, {name} prior: Bayesian average power",
    )
book.comparison("moser.bayes-average-power")

nodes = np.linspace(-9, 9, 4001)
for belief, (centre, per_arm) in beliefs.items():
    mu, n_0 = margin - centre, 2 * per_arm
    tau = sigma / np.sqrt(n_0)
    forms = [
        mu * np.hypot(s, tau) / tau**2 - z * s / tau,
        np.sqrt(n_0 / N) * (mu * np.sqrt(N + n_0) / sigma - z),
    ]
    book.agree(norm.cdf(forms), crossed.loc[belief, belief])
    for name, design in designs.items():
        c, ours = margin - design.critical_value, crossed.loc[name, belief]
        book.agree(norm.cdf((mu - c) / np.hypot(s, tau)), ours)
        # Another route: average the power curve over a grid.
        weighted = norm.sf(c, mu + tau * nodes, s) * norm.pdf(nodes)
        book.agree(integrate.trapezoid(weighted, nodes), ours)

for design in designs.values():
    twin = replace(test, success=normal.Significant(alpha=design.power(margin)))
    book.agree(twin.power(grid), design.power(grid))

assert np.ptp(crossed.to_numpy(), axis=1).min() > 3 * np.ptp(crossed, axis=0).max()
book.agree(
    crossed.loc["sceptical", "sceptical"], norm.cdf(-z * s / priors["sceptical"].sd)
)
own = crossed.loc["informative", "informative"]
hybrid = crossed.loc["significance test", "informative"]
assert hybrid < own and f"{own:.0%}" != "72%"
book.glue(
    ".0%",
    own=own,
    hybrid=hybrid,
    doubter=crossed.loc["informative", "sceptical"],
    as_worded="72%",
)

# %% [markdown]
# For the holder of the informative prior, using it in the analysis raises the chance of success from
# {glue:text}`hybrid` to {glue:text}`own`. A sceptic gives that same analysis {glue:text}`doubter`. The
# entries vary far more along a row than down a column: what one believes about the effect matters more
# here than how the trial is analysed.
#
# ## Where it breaks
#
# ### More patients can mean less power
#
# The power of a test rises with the size whenever the treatment works. That of a posterior rule need
# not. As $N \to 0$, the argument of $\Phi$ in {eq}`eq-bayesian-power` behaves like
# $\sqrt{n_a/N}\,(\mu_a/\tau_a - z_\lambda)$. If the prior meets the rule by itself, so that
# $\mu_a/\tau_a > z_\lambda$, power tends to one: there are no data to overturn the prior. It also
# tends to one as $N \to \infty$, if $\theta > 0$. In between, it must dip.
#
# Take an invented trial of a difference in means, with a standard deviation of 1. The prior is centred
# on 0.2 with standard deviation 0.12, and the true difference is 0.1.

# %% tags=["inputs"]
bold, true_difference, modest_target = Normal(mean=0.2, sd=0.12), 0.1, 0.55
example_sizes = [2, 50, 400]

# %%
dipping = {
    "endpoint": normal.MeanDifference(sd=1),
    "null": 0,
    "alternative": "greater",
    "success": normal.Posterior(level, bold),
}
for n in example_sizes:
    power = normal.Design(n=n, **dipping).power(true_difference)
    print(f"{n:3} patients: power {power:.3f}")

found = normal.sample_size(modest_target, belief=true_difference, **dipping)
print(f"target first reached at {found.first}, and kept from {found.n}")

# %% tags=["figure"]
sizes = np.geomspace(2, 3000, 150)
bayesian = [normal.Design(n=n, **dipping) for n in sizes]
tested = [replace(design, success=test.success) for design in bayesian]
dip = np.array([design.power(true_difference) for design in bayesian])

fig, ax = plt.subplots()
ax.plot(sizes, dip, label="posterior rule", **plots.style("prior"))
ax.plot(
    sizes,
    [design.power(true_difference) for design in tested],
    label="significance test",
    **plots.style("power"),
)
ax.axhline(modest_target, **plots.style("guide"))
ax.plot(found.n, modest_target, "o", color=plots.style("prior")["color"])
ax.set(
    xlabel="Patients in all (log scale)",
    ylabel="Power",
    xscale="log",
    xlim=(sizes[0], sizes[-1]),
    ylim=(0, 1),
)
ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-power-dips-with-size"
# Power against size when the analysis prior meets the success rule by itself. The posterior rule starts
# above the target of 0.55, falls below it, and recovers at the dot. The significance test, with no
# prior to lose, rises throughout.

# %% tags=["checks"]
few, some, many = (
    normal.Design(n=n, **dipping).power(true_difference) for n in example_sizes
)
assert some < many < few and bold.sf(0) > level
assert (np.diff([design.power(true_difference) for design in tested]) > 0).all()
for n in (1e-4, 1e6):
    book.agree(normal.Design(n=n, **dipping).power(true_difference), 1)
# Every even size, from the displayed formula.
even, worth = np.arange(2, 5000, 2), (2 / bold.sd) ** 2
scan = norm.cdf(
    (even * true_difference + worth * bold.mean) / (2 * np.sqrt(even))
    - z * np.sqrt(1 + worth / even)
)
assert found.first == even[scan >= modest_target][0] == 2
assert found.n == even[scan < modest_target][-1] + 2
dip_error = normal.Design(n=found.n, **dipping).power(0)
assert dip_error > alpha
book.glue(".3f", alone=bold.sf(0))
book.glue(".0f", first=found.first, kept=found.n)
book.glue(".0%", dip_error=dip_error)

# %% [markdown]
# Before any patient is seen, this prior says that the treatment works with probability
# {glue:text}`alone`, and so just meets the rule. A search for
# the first size with a power of 0.55 would return {glue:text}`first` patients
# ({numref}`fig-power-dips-with-size`). `sample_size` reports that as `first`, and gives as `n` the size
# from which the target holds for good, {glue:text}`kept`. Even there the type I error is
# {glue:text}`dip_error`. Always check what the prior concludes with no data at all.
#
# ### Other limits
#
# - **A normal prior never gives way.** Its weight in {eq}`eq-pooled-posterior` is $n_a/(N + n_a)$
#   however sharply the data contradict it.
# - **Events are rare.** The type I errors above are those of the normal model, which is poor at one
#   expected event per arm. For the counts themselves, see {doc}`beta-priors-bayesian`.
#
# ## Differences from the source
#
# Every Bayesian power and Bayesian average power in its tables is reproduced. The column of hybrid
# average powers beside them has the {ref}`slip described earlier <diff-average-power-predictive-sd>`;
# the last row of our table of assurances replaces it. The slip explains why the source shows the same
# value in both columns for the sceptic: with $\mu = 0$, its hybrid formula coincides with
# {eq}`eq-bayesian-average-power-normal`. The text's comparison for the informative prior should read
# {glue:text}`own` against {glue:text}`hybrid`; it rounds
# {glue:text}`moser.bayes-average-power.informative` up to {glue:text}`as_worded`. The Bayesian analysis
# remains the more likely to succeed.
#
# In our copy, the three special cases for equal arms each have a slip that changes no number. In the
# source's symbols, with $n$ and $m$ counted per arm and $\sigma^2 = p\,(1-p)$, they should read:
#
# | Special case | Should have | Ours |
# |---|---|---|
# | Posterior mean | $(m\,d + nD)/(n + m)$, with the prior mean $d$ in place of $\delta$ | {eq}`eq-pooled-posterior` |
# | Bayesian power | $\sqrt{n/(2\sigma^2)}$ as the factor before the braces | {eq}`eq-bayesian-power` |
# | Bayesian average power | $\Phi$ applied to the whole right-hand side | {eq}`eq-bayesian-average-power-normal` |

# %% tags=["checks"]
n, variance, seen = N / 2, rate * (1 - rate), 0.01
for name, (d, m) in beliefs.items():
    posterior = designs[name].posterior(normal.Interim(seen, N), priors[name])
    book.agree((m * d + n * seen) / (n + m), posterior.mean)
    conditional = (
        -z * np.sqrt((n + m) / n)
        - m * d / np.sqrt(2 * n * variance)
        - np.sqrt(n / (2 * variance)) * (grid - margin * (n + m) / n)
    )
    book.agree(norm.cdf(conditional), designs[name].power(grid))
    spread = np.sqrt((m + n) * m / (2 * n * variance))
    average = -z * np.sqrt(m / n) - spread * (d - margin)
    book.agree(norm.cdf(average), crossed.loc[name, name])

# %% [markdown]
# ## Reporting it
#
# State the analysis prior, what it is worth, and the type I error that follows from it.
#
# > Surveillance will be declared non-inferior if the posterior probability of a risk difference below
# > 0.035 exceeds 0.95. The prior for the difference is normal with mean 0 and standard deviation
# > {glue:text}`informed_sd`, and is worth 25 patients per arm. With {glue:text}`patients` patients, in
# > the normal approximation, the probability of success is {glue:text}`power` if the risks are equal
# > and {glue:text}`error` if the difference equals the margin. Averaged over the same prior it is
# > {glue:text}`own`.
#
# ## Exercises
#
# ```{exercise} A firmer enthusiast
# :label: ex-firm-enthusiast-analysis
#
# The enthusiastic prior was {ref}`meant to give inferiority <diff-normal-prior-tails>` a probability of
# 0.05. Use that prior in the analysis. What are the power and the type I error, and what does the prior
# conclude by itself?
# ```

# %% [markdown] tags=["solution"]
# By construction it gives non-inferiority a probability of 0.95, so it stands exactly at the level of
# the rule before the trial begins. Both probabilities are higher than under any of the four priors.

# %% tags=["solution"]
firm = Normal.from_tail(0, above=margin, probability=0.05)
convinced = replace(test, success=normal.Posterior(level, firm))
book.agree(firm.cdf(margin), level)
assert convinced.power(0) > compared["power"].max()
assert convinced.power(margin) > compared["type I error"].max()
power, error = convinced.power([0, margin])
print(f"power {power:.3f}, type I error {error:.3f}")

# %% [markdown]
# ```{exercise} What the rule does guarantee
# :label: ex-posterior-rule-guarantee
#
# Show that if the effect is drawn from the analysis prior, fewer than a share $1 - \lambda$ of the
# successes are for an inferior treatment. Does the same hold if it is drawn from another prior?
# ```

# %% [markdown] tags=["solution"]
# The share is $\Pr(\theta \le 0 \mid \text{success})$, the mean of
# $\Pr(\theta \le 0 \mid \hat\theta_N)$ over the estimates that succeed. By the rule, every one of those
# is below $1 - \lambda$. The argument needs the posterior to come from the prior that generates the
# effect. It fails, for example, for a sceptic whose prior is centred on the margin and worth as much as
# the trial.


# %% tags=["solution"]
def undeserved(design, prior):
    split = design.assurance_by_region(prior).success
    return split.iloc[-1] / split.sum()


assert all(undeserved(designs[name], priors[name]) < 1 - level for name in priors)
own_share = undeserved(informed, priors["informative"])
other_share = undeserved(informed, endpoint.prior(margin, n=N))
assert other_share > 1 - level
print(f"own prior {own_share:.3f}, the sceptic's {other_share:.3f}")

# %% [markdown]
# ```{exercise} Keeping the prior and the level
# :label: ex-calibrated-posterior-rule
#
# A sponsor proposes the informative prior with {glue:text}`smaller` patients. The regulator accepts the
# prior, provided that $\lambda$ is raised until the type I error is 0.05. The sponsor expects to keep
# some of the saving. What should its statistician say?
# ```

# %% [markdown] tags=["solution"]
# That none of it survives. By {prf:ref}`prop-posterior-rule-is-a-test`, the adjusted rule is the
# significance test, and needs the test's {glue:text}`patients` patients for 80% power. The real question
# for the two sides is whether the evidence behind the prior justifies a higher type I error.

# %% tags=["solution"]
proposed = normal.sample_size(
    target, belief=0, success=rules["informative"], **setting
).design


def at_level(new_level):
    rule = normal.Posterior(new_level, priors["informative"])
    return replace(proposed, success=rule)


def excess_error(new_level):
    return at_level(new_level).power(margin) - alpha


raised = optimize.brentq(excess_error, level, 0.9999)
adjusted = at_level(raised)
book.agree(adjusted.power(0), replace(test, n=proposed.n).power(0))
assert adjusted.power(0) < target
for label, design in (("as proposed", proposed), ("as adjusted", adjusted)):
    print(
        f"{label}: level {design.success.level:.3f},",
        f"power {design.power(0):.3f},",
        f"type I error {design.power(margin):.3f}",
    )

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {eq}`eq-pooled-posterior` The posterior at the end of the trial | {meth}`~trialcalc.normal.Design.posterior` | Section 2.2.1.3 |
# | {eq}`eq-posterior-rule-critical-benefit` Critical benefit of a posterior rule | {class}`~trialcalc.normal.Posterior` | Section 2.2.1.3 |
# | {prf:ref}`prop-bayesian-power`, {eq}`eq-bayesian-power` Bayesian power | {meth}`~trialcalc.normal.Design.power` | Section 2.2.1.3 |
# | {prf:ref}`prop-posterior-rule-is-a-test` A posterior rule is a test at another level | | |
# | {prf:ref}`prop-bayesian-average-power`, {eq}`eq-bayesian-average-power-normal` Bayesian average power | {meth}`~trialcalc.normal.Design.assurance` | Section 2.2.1.3 |
