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
# (interim-continuous)=
# # Continuous endpoints
#
# Can antibiotics replace surgery for appendicitis? The CODA trial {cite:p}`coda2020` randomised 1,552
# patients equally between the two, and compared their health after 30 days on the EQ-5D scale, which
# runs from 0 to 1. Antibiotics would count as non-inferior if they lost less than 0.05 points.
#
# {cite:t}`kundu2021` imagine a look halfway, at which antibiotics trail by 0.025 and the scores vary
# more than was planned: a standard deviation of 0.16, not 0.12. Half the margin is gone and the
# noise is up. Is the trial in trouble?
#
# This chapter mirrors their Sections 4.1 and 4.2, and builds on {doc}`framework`.

# %% tags=["setup"]
import itertools
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import optimize, stats
from scipy.stats import norm

from trialcalc import Normal, book, normal, plots, spending

plots.use_style()

# %% tags=["inputs"]
N, n, follow_up_days = 1552, 776, 30
margin, alpha, z_final = -0.05, 0.025, 1.97
planned_sd, prior = 0.12, Normal(mean=0, sd=0.02)
observed, observed_sd = -0.025, 0.16  # antibiotics minus surgery, at the look
projected = -0.030  # a cautious guess for the second half

# %% [markdown]
# ## The result
#
# The general formulas need a benefit $\theta$ and a standard error. For a mean, or a difference of
# means, that should exceed $\Delta_0$, the benefit is $\theta = \Delta - \Delta_0$. Let a single
# score have standard deviation $\sigma_Y$, and let $r$ patients be treated for each control. The
# estimate from $n$ patients in all has standard error $\sigma/\sqrt{n}$, where
#
# $$
# \sigma = \sigma_Y \quad \text{for one arm},
# \qquad
# \sigma = \frac{r + 1}{\sqrt{r}}\,\sigma_Y \quad \text{for two}.
# $$ (eq-unit-sd-means)
#
# For two arms, the groups have $nr/(r+1)$ and $n/(r+1)$ patients, so the variances of their means
# add to $\sigma_Y^2\,\{(r+1)/r + (r+1)\}/n = \sigma_Y^2\,(r+1)^2/(rn)$.
#
# Now put $t = n/N$, $s = \sigma/\sqrt{N}$ and $c = z_c\,s$ into {eq}`eq-conditional-power`,
# {eq}`eq-predictive-power` and {eq}`eq-assurance`, and multiply above and below by $\sqrt{N}$.
# Conditional power becomes
#
# $$
# \operatorname{CP}(\theta_*) = \Phi\left(\frac{1}{\sigma}\sqrt{\frac{N}{N-n}}
# \left[\frac{n\,\hat\theta_n + (N-n)\,\theta_*}{\sqrt{N}} - \sigma z_c\right]\right),
# $$ (eq-conditional-power-by-size)
#
# predictive power, with the posterior mean $m = w\,\hat\theta_n + (1-w)\,\mu$, becomes
#
# $$
# \operatorname{PP} = \Phi\left(\frac{1}{\sigma}\sqrt{\frac{n}{N-n}}\;
# \frac{\{n\,\hat\theta_n + (N-n)\,m\}/\sqrt{N} - \sigma z_c}{\sqrt{w + (1-w)\,n/N}}\right),
# \qquad
# w = \frac{n\tau^2}{n\tau^2 + \sigma^2},
# $$ (eq-predictive-power-by-size)
#
# and assurance becomes
#
# $$
# A = \Phi\left(\frac{\sqrt{N}\,\mu - \sigma z_c}{\sqrt{N\tau^2 + \sigma^2}}\right).
# $$ (eq-assurance-by-size)
#
# For the trend set $\theta_* = \hat\theta_n$, and for a flat prior $w = 1$. Before the trial
# $\sigma$ is the planned value; at a look it is the one observed. The endpoints of the next two
# chapters change $\theta$ and $\sigma$, and nothing else.


# %% tags=["checks"]
def as_published(mean, assumed, centre, tau, null, scale, n, N, z):
    """Equations 4.1-4.5 of the source for scale = sd, and 4.7-4.11 for sd (r + 1) / sqrt(r)."""
    gain, root = mean - null, np.sqrt(N)
    psi = n * tau**2 / (n * tau**2 + scale**2)
    mixed = (1 - psi) * (
        n * gain + (N - n) * (centre - null)
    ) / root + psi * gain * root
    late, early = np.sqrt(N / (N - n)) / scale, np.sqrt(n / (N - n)) / scale
    return norm.cdf(
        [
            late * ((n * gain + (N - n) * (assumed - null)) / root - scale * z),
            late * (gain * root - scale * z),
            early * (gain * root - scale * z),
            early * (mixed - scale * z) / np.sqrt(psi + (1 - psi) * n / N),
            (root * (centre - null) - scale * z) / np.sqrt(N * tau**2 + scale**2),
        ]
    )


def five_answers(design, look, assumed, belief):
    return [
        design.conditional_power(look, assumed),
        design.conditional_power(look),
        design.predictive_power(look),
        design.predictive_power(look, belief),
        design.assurance(belief),
    ]


rng = np.random.default_rng(41)
for r, _ in itertools.product([None, 1, 2, 0.4], range(25)):
    mean, assumed, centre, null = rng.normal(0, 0.2, size=4)
    sd, tau, z, seen, total = rng.uniform([0.5, 0.05, 1, 10, 100], [2, 0.5, 3, 90, 300])
    endpoint = normal.Mean(sd) if r is None else normal.MeanDifference(sd, allocation=r)
    sigma = sd if r is None else sd * (r + 1) / np.sqrt(r)
    design = normal.Design(
        endpoint=endpoint,
        n=total,
        null=null,
        alternative="greater",
        success=normal.Significant(z=z),
    )
    ours = five_answers(
        design, normal.Interim(mean, seen), assumed, Normal(centre, tau)
    )
    book.agree(
        as_published(mean, assumed, centre, tau, null, sigma, seen, total, z), ours
    )

    # Predictive power is displayed above in a shorter form than the source's.
    w = seen * tau**2 / (seen * tau**2 + sigma**2)
    m = w * (mean - null) + (1 - w) * (centre - null)
    lead = (seen * (mean - null) + (total - seen) * m) / np.sqrt(total) - sigma * z
    lead *= np.sqrt(seen / (total - seen)) / sigma / np.sqrt(w + (1 - w) * seen / total)
    book.agree(norm.cdf(lead), ours[3])

# %% [markdown]
# ## CODA
#
# One look at half the information, with O'Brien-Fleming-type spending of a one-sided 0.025, sets the
# boundaries. Like the source, we carry the final one forward as 1.97.

# %%
boundaries = spending.boundaries([n / N, 1], alpha)
print("boundaries {:.3f} {:.3f}".format(*boundaries))

# %% [markdown]
# At the look, the benefit is measured from the margin, so trailing by 0.025 is a *positive* benefit.
# By hand, conditional power under the trend is:

# %%
benefit, sigma = observed - margin, 2 * observed_sd
lead = np.sqrt(N / (N - n)) * (np.sqrt(N) * benefit - sigma * z_final) / sigma
print(f"interim z {benefit * np.sqrt(n) / sigma:.2f}")
print(f"conditional power {norm.cdf(lead):.3f}")

# %% [markdown]
# In `trialcalc`, the design keeps the planned standard deviation. The look brings its own standard
# error, which replaces the planned one from then on. Beside the trend and the flat prior, the source
# tries two beliefs: a cautious guess that antibiotics trail by 0.030 in the second half, and a prior
# centred on no difference with a standard deviation of 0.02.

# %%
coda = normal.Design(
    endpoint=normal.MeanDifference(sd=planned_sd),
    n=N,
    null=margin,
    alternative="greater",
    success=normal.Significant(z=z_final),
)
look = normal.Interim(estimate=observed, n=n, se=2 * observed_sd / np.sqrt(n))

assurance = coda.assurance(prior)
cautious = coda.conditional_power(look, effect=projected)
trend = coda.conditional_power(look)
flat = coda.predictive_power(look)
informed = coda.predictive_power(look, prior)

# %% tags=["checks"]
book.claim("kundu.ex1.boundary.interim", boundaries[0], "2.96", "interim boundary")
book.claim("kundu.ex1.boundary.final", boundaries[1], "1.97", "final boundary")
book.claim("kundu.ex1.pos", assurance, "0.965", "assurance")
book.claim(
    "kundu.ex1.cp-projected", cautious, "0.871", "conditional power, cautious guess"
)
book.claim("kundu.ex1.cp-trend", trend, "0.941", "conditional power, trend")
book.claim("kundu.ex1.ppos", flat, "0.866", "predictive power, flat prior")
book.claim(
    "kundu.ex1.ppos-prior", informed, "0.944", "predictive power, with the prior"
)
book.comparison("kundu.ex1")

book.agree(norm.cdf(lead), trend)
assert observed - margin < boundaries[0] * look.se
bar = margin + z_final * look.se * np.sqrt(n / N)
assert bar < observed < prior.mean and flat < informed
book.glue(".3f", bar=bar)
book.glue(".2f", interim_z=(observed - margin) / look.se)

# %% [markdown]
# The trial is not in trouble. Its interim z of {glue:text}`interim_z` is too small to stop for
# success, but the final estimate need only exceed {glue:text}`bar`, and the current one does so
# with room to spare. {numref}`fig-coda-interim` shows the forecast, and what other interim results
# would have meant. You can vary the inputs in the
# <a href="../../book/calculator-normal.html?preset=coda">calculator</a>.

# %% tags=["figure"]
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.7), width_ratios=[2, 3])
bar = margin + z_final * look.se * np.sqrt(n / N)
finals = np.linspace(-0.055, 0.01, 300)
for name, label, belief in (
    ("flat prior", "flat prior", None),
    ("prior", "with prior", prior),
):
    density = coda.final_estimate(coda.posterior(look, belief), look).pdf(finals)
    left.plot(finals, density, label=label, **plots.style(name))
    left.fill_between(
        finals,
        density,
        where=finals > bar,
        color=plots.style(name)["color"],
        alpha=0.1,
        lw=0,
    )
left.axvline(bar, **plots.style("guide"))
left.text(bar, 50, "bar ", ha="right", fontsize="small")
left.set(
    xlabel="Final difference in means", ylabel="Predictive density", ylim=(0, None)
)

right.axvline(observed, **plots.style("guide"))
plots.interim_curves(
    coda, n, np.linspace(-0.07, 0.0, 200), prior=prior, se=look.se, ax=right
)
plots.label_lines(left)
plt.show()

# %% [markdown] tags=["caption"] label="fig-coda-interim"
# The forecast of CODA's final estimate (left), and the probability of success against the interim
# estimate (right). On the left, predictive power is the shaded area past the bar; the prior, which
# expects no difference, moves the forecast further past the bar. On the right, the vertical line is the
# observed result. The trend gives the steepest curve, and crosses the flat prior's at one half.
# After Figure 1 of the source.

# %% tags=["checks"]
around = normal.Interim(bar + np.array([-1e-4, 0, 1e-4]), n, look.se)
book.agree([coda.conditional_power(around)[1], coda.predictive_power(around)[1]], 0.5)
wide = normal.Interim(np.linspace(-0.07, 0, 200), n, look.se)
curves = [
    coda.conditional_power(wide),
    coda.predictive_power(wide),
    coda.predictive_power(wide, prior),
]
assert np.diff(curves).max(axis=1).argmax() == 0

# %% [markdown]
# ## Where it breaks
#
# The formulas treat the interim standard deviation as the true one, and the final test as a z-test.
# To see what that costs, keep CODA's interim z and shrink the trial. For each size we simulate the
# forecast that allows for both: draw the variance and the means from their posterior (flat in the means and in
# $\log\sigma_Y$), draw the second half, and apply a t-test at the same nominal level.


# %% tags=["folded"]
def forecast_with_unknown_sd(z, total, rng, runs=200_000):
    """Success of simulated second halves, in units of the interim SD; the look is halfway."""
    half = total // 2
    se = 2 / np.sqrt(half)
    sd = np.sqrt((half - 2) / rng.chisquare(half - 2, runs))
    # The two halves' estimates differ by the errors of both.
    gap = sd * se * np.sqrt(2) * rng.normal(size=runs)
    # Within the second half, and between the halves in their overall mean and their difference.
    squares = half - 2 + sd**2 * rng.chisquare(half - 1, runs) + gap**2 / (2 * se**2)
    statistic = (z * se + gap / 2) / np.sqrt(squares / (total - 2) * 4 / total)
    return statistic > stats.t.isf(norm.sf(z_final), total - 2)


rng = np.random.default_rng(42)
rows = []
for total in (20, 48, 100, 400, N):
    won = forecast_with_unknown_sd((observed - margin) / look.se, total, rng)
    rows.append((total, flat, won.mean(), won.std() / np.sqrt(len(won))))
small = pd.DataFrame(
    rows, columns=["patients", "formula", "simulated", "standard error"]
)
book.table(small, **{"standard error": 4})

# %% tags=["checks"]
excess = small.formula - small.simulated
assert excess[0] > excess[1] > excess[2] > 0
book.within_error(small.simulated.iloc[-1], flat, small["standard error"].iloc[-1])
book.glue(".0f", smallest=small.patients[0], moderate=small.patients[2])
book.glue(".2f", excess_smallest=excess[0], excess_moderate=excess[2])

# %% [markdown]
# Here the formula is too confident by {glue:text}`excess_smallest` with {glue:text}`smallest`
# patients, and by {glue:text}`excess_moderate` with {glue:text}`moderate`. At CODA's size the
# simulation cannot tell them apart.
#
# ## Differences from the source
#
# Every number of Example 1 is reproduced. Two slips change none of them: for equal arms the factor
# $(r+1)^2/r$ is written with a denominator of 2 but rightly evaluated as 4, and the example's
# references to equations 4.9 and 4.10 are swapped. The source's $a$ is our $r$, and its $r\,s_n$ our
# $\sigma$.
#
# ## Reporting it
#
# `describe()` writes the design:

# %%
print(coda.describe())

# %% [markdown]
# > After 776 patients the difference in means was −0.025, with a pooled standard deviation of 0.16,
# > which replaced the planned value in the forecast. The probability of showing non-inferiority at
# > the final analysis was {glue:text}`kundu.ex1.cp-trend` under the current trend and
# > {glue:text}`kundu.ex1.ppos` when averaged over the uncertainty in that trend (flat prior).
#
# ## Exercises
#
# ```{exercise} The forgotten standard deviation
# :label: ex-forgotten-sd
#
# Repeat the predictive power with the planned standard deviation in place of the observed one. In
# which direction does the oversight mislead?
# ```

# %% [markdown] tags=["solution"]
# It flatters the trial. Too small a standard error both lowers the bar and narrows the forecast.

# %% tags=["solution"]
overlooked = coda.predictive_power(normal.Interim(observed, n))
assert overlooked > flat
print(f"planned SD {overlooked:.3f}, observed SD {flat:.3f}")

# %% [markdown]
# ```{exercise} The price of unequal arms
# :label: ex-unequal-arms
#
# Show from {eq}`eq-unit-sd-means` that equal arms give the smallest standard error. How many patients
# would CODA have needed for the same assurance with two on antibiotics for each on surgery?
# ```

# %% [markdown] tags=["solution"]
# Since $(r+1)^2/r = 4 + (r-1)^2/r$, the factor is smallest at $r = 1$. Everything depends on
# $\sigma^2/N$, so $r = 2$ takes $9/8$ times as many patients.

# %% tags=["solution"]
unequal = replace(
    coda, endpoint=normal.MeanDifference(planned_sd, allocation=2), n=N * 9 / 8
)
book.agree(unequal.assurance(prior), assurance)
print(f"{unequal.n:.0f} patients")

# %% [markdown]
# ```{exercise} Whose prior?
# :label: ex-coda-sceptic
#
# A surgeon on the committee objects that the prior assumes what the trial should prove. Keeping its
# standard deviation, where would it have to be centred for predictive power to fall to one half?
# Does the recommendation to continue depend on the prior?
# ```

# %% [markdown] tags=["solution"]
# The prior would have to be centred well beyond the margin, and so be all but sure that antibiotics
# are inferior. Someone that sure would not have agreed to randomise. The recommendation is robust.

# %% tags=["solution"]
tipping = optimize.brentq(
    lambda mean: coda.predictive_power(look, Normal(mean, prior.sd)) - 0.5, -1, 0
)
inferior = Normal(tipping, prior.sd).cdf(margin)
assert inferior > 0.95
print(f"centre {tipping:.3f}; prior probability of inferiority {inferior:.3f}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`kundu2021` |
# |---|---|---|
# | {eq}`eq-unit-sd-means` Standard error of means | {class}`~trialcalc.normal.Mean`, {class}`~trialcalc.normal.MeanDifference` | Sections 4.1 and 4.2 |
# | {eq}`eq-conditional-power-by-size` Conditional power, in sizes | {meth}`~trialcalc.normal.Design.conditional_power` | Equations 4.1, 4.2, 4.7 and 4.8 |
# | {eq}`eq-predictive-power-by-size` Predictive power, in sizes | {meth}`~trialcalc.normal.Design.predictive_power` | Equations 4.3, 4.4, 4.9 and 4.10 |
# | {eq}`eq-assurance-by-size` Assurance, in sizes | {meth}`~trialcalc.normal.Design.assurance` | Equations 4.5 and 4.11, with the priors of equations 4.6 and 4.12 |
