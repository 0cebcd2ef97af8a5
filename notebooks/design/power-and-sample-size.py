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
# (design-power-and-sample-size)=
# # Power and sample size
#
# Anticoagulants prevent clots and cause bleeding. For low-risk patients with an isolated subsegmental
# pulmonary embolism, the SAFE-SSPE trial {cite:p}`baumgartner2020` asks whether clinical surveillance
# will do instead. Its outcome is a recurrence of venous thromboembolism within three months, expected
# in 1% of either arm. Surveillance need not be better. It must be shown to add less than 3.5
# percentage points, the *non-inferiority margin*. How many patients does that take?
#
# This chapter mirrors Sections 2.2 and 2.2.1.1 of {cite:t}`moser2023`. It needs only the normal
# distribution, and uses the words of {doc}`vocabulary`.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter, StrMethodFormatter
from scipy import optimize
from scipy.stats import binom, norm

from trialcalc import binomial, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
rate, margin = 0.01, 3.5 / 100  # the rate is expected in both arms
alpha, target = 0.05, 0.80  # one-sided level, and power
higher_rate, wider_margin = 0.02, 0.05  # for the exercises

# %% [markdown]
# ## The test
#
# Let $p_T$ and $p_C$ be the risks on treatment (here surveillance) and on control, and
# $\Delta = p_T - p_C$. The null hypothesis is that treatment is inferior, $\Delta \ge \Delta_0$, where
# $\Delta_0$ is the margin. In terms of the *benefit* $\theta = \Delta_0 - \Delta$, the part of the
# margin left unused, we test $\theta \le 0$ against $\theta > 0$. A superiority trial is the case
# $\Delta_0 = 0$.
#
# Of $N$ patients, $r$ are treated for each control, so the arms have $Nr/(r+1)$ and $N/(r+1)$. The
# two observed rates are independent, and their binomial variances add. The estimate $\hat\theta_N$
# therefore has mean $\theta$ and standard error
#
# $$
# s = \frac{\sigma}{\sqrt{N}},
# \qquad
# \sigma^2 = (r + 1)\left\{\frac{p_T\,(1-p_T)}{r} + p_C\,(1-p_C)\right\}.
# $$ (eq-risk-difference-planning-se)
#
# We assume that the estimate is normal, and that $s$ is known: it is computed once, from the planning
# rates. Both assumptions are examined below.
#
# The trial succeeds if the upper one-sided confidence limit for $\Delta$ is below the margin. That
# limit is $\Delta_0 - \hat\theta_N + z_{1-\alpha}\,s$, so success means that the estimate exceeds a
# *critical benefit*:
#
# $$
# \hat\theta_N > c, \qquad c = z_{1-\alpha}\,s.
# $$ (eq-non-inferiority-rule)
#
# ## The result
#
# ```{prf:proposition} Power and size of a non-inferiority trial
# :label: prop-non-inferiority-size
#
# If $\hat\theta_N \sim \mathrm{N}(\theta, s^2)$, the probability of success is
#
# $$
# \operatorname{Pow}(\theta)
# = \Phi\left(\frac{\theta}{s} - z_{1-\alpha}\right)
# = \Phi\left(\frac{(\Delta_0 - \Delta)\sqrt{N}}{\sigma} - z_{1-\alpha}\right).
# $$ (eq-non-inferiority-power)
#
# At an assumed benefit $\theta_* > 0$, it reaches a target $1 - \beta > \alpha$ when
#
# $$
# N = \frac{\sigma^2\,(z_{1-\alpha} + z_{1-\beta})^2}{\theta_*^2}.
# $$ (eq-size-for-power)
# ```
#
# ```{prf:proof}
# The variable $(\hat\theta_N - \theta)/s$ is standard normal, and {eq}`eq-non-inferiority-rule` asks
# it to exceed $z_{1-\alpha} - \theta/s$. By the symmetry of the normal distribution, that has
# probability $\Phi(\theta/s - z_{1-\alpha})$. This rises with $N$ when $\theta_* > 0$, and equals
# $1 - \beta$ when $\theta_*\sqrt{N}/\sigma - z_{1-\alpha} = z_{1-\beta}$. Solve for $N$.
# ```
#
# At the margin $\theta = 0$, and the probability is the type I error $\alpha$. Beyond the margin it is
# smaller. Nothing in the proof is special to rates: {doc}`/notebooks/interim/framework` has the same
# result for any endpoint and any critical value, as {eq}`eq-power`.
#
# ## SAFE-SSPE
#
# By hand, for equal arms, a one-sided level of 0.05 and a power of 80% when the risks are equal:

# %%
sigma = np.sqrt(2 * (rate * (1 - rate) + rate * (1 - rate)))
N = (sigma * (norm.ppf(1 - alpha) + norm.ppf(target)) / margin) ** 2
print(f"{N:.2f} patients, {N / 2:.2f} per arm")

# %% [markdown]
# In `trialcalc` the margin is the `null`, and `"less"` says that a smaller difference is better.
# Effects go in as risk differences, not as benefits. The answer comes in whole arms, with its design.

# %%
question = {
    "endpoint": normal.RiskDifference(treatment=rate, control=rate),
    "null": margin,
    "alternative": "less",
    "success": normal.Significant(alpha=alpha),
}
size = normal.sample_size(target, belief=0, **question)
trial = size.design
print(f"{size.n} patients; success below a difference of {trial.critical_value:.4f}")

# %% tags=["checks"]
unrounded = replace(trial, n=size.unrounded)
book.claim(
    "moser.n-per-arm",
    size.unrounded / 2,
    "99.93031",
    "SAFE-SSPE: patients per arm, unrounded",
)
book.claim("moser.n-total", size.n, "200", "SAFE-SSPE: patients in all")
book.claim(
    "moser.power.0", unrounded.power(0), "0.80", "SAFE-SSPE: power at equal risks"
)
book.claim(
    "moser.power.0.035",
    unrounded.power(margin),
    "0.05",
    "SAFE-SSPE: type I error at the margin",
)
book.comparison("moser.n-", "moser.power")
book.agree(N, size.unrounded, 1e-7)

# The displayed formulas, with unequal rates and unequal arms too.
z_alpha, z_beta = norm.ppf([1 - alpha, target])
for p_t, p_c, r in ((rate, rate, 1), (0.12, 0.10, 2), (0.30, 0.35, 2 / 3)):
    unit = np.sqrt((r + 1) * (p_t * (1 - p_t) / r + p_c * (1 - p_c)))
    benefit = margin - (p_t - p_c)
    endpoint = normal.RiskDifference(treatment=p_t, control=p_c, allocation=r)
    found = normal.sample_size(
        target, belief=p_t - p_c, **question | {"endpoint": endpoint}
    )
    book.agree((unit * (z_alpha + z_beta) / benefit) ** 2, found.unrounded, 1e-6)
    se = unit / np.sqrt(found.n)
    book.agree(margin - z_alpha * se, found.design.critical_value)
    effects = np.linspace(-0.05, 0.06, 12)
    book.agree(norm.cdf((margin - effects) / se - z_alpha), found.design.power(effects))
    # Another route: binomial variances, and simulated confidence limits.
    arms = np.array([round(found.n * r / (r + 1)), round(found.n / (r + 1))])
    arm_se = binom.std(arms, [p_t, p_c]) / arms
    book.agree(np.hypot(*arm_se), se)
    seen = np.random.default_rng(21).normal([p_t, p_c], arm_se, (200_000, 2))
    won = seen[:, 0] - seen[:, 1] + z_alpha * se < margin
    book.within_error(
        won.mean(), found.design.power(p_t - p_c), won.std() / np.sqrt(len(won))
    )

assert (np.diff(trial.power(np.linspace(-0.02, 0.06, 50))) < 0).all()
book.agree(trial.power(trial.critical_value), 0.5)
book.glue(".2f", critical=100 * trial.critical_value)
book.glue(".0f", per_arm=size.n / 2)
book.glue(".0%", one_point=trial.power(0.01))

# %% [markdown]
# So the trial needs {glue:text}`moser.n-total` patients. The source notes that this is close to the
# protocol's figure, before allowances for drop-out and for the rarity of events.
#
# The margin is not the largest difference that the trial may *observe*. The whole confidence interval
# must fit below the margin, so the estimate must be under {glue:text}`critical` points
# ({numref}`fig-non-inferiority-power`). And the power belongs to equal risks only. If surveillance
# adds a single point, which the margin declares acceptable, it falls to {glue:text}`one_point`, even
# with $s$ held at its planning value. You can vary the inputs in the
# <a href="../../book/calculator-normal.html?preset=safe-sspe">calculator</a>.

# %% tags=["figure"]
fig, (top, bottom) = plt.subplots(
    2, 1, sharex=True, figsize=(7.2, 5), height_ratios=[2, 3]
)
reach = margin - trial.critical_value
outcomes = (
    (0, "succeeds", "success"),
    (trial.critical_value, "borderline", "no decision"),
    (0.025, "fails", "futility"),
)
for row, (estimate, _, name) in enumerate(outcomes):
    colour = plots.style(name)["color"]
    top.errorbar(estimate, -row, xerr=reach, fmt="o", capsize=4, color=colour)
top.set_yticks([0, -1, -2], [verdict for _, verdict, _ in outcomes])
top.set(title="What the trial may observe", ylim=(-2.6, 0.9))
top.text(margin + 0.0006, 0.5, "margin")

grid = np.linspace(-0.026, 0.056, 200)
bottom.plot(grid, trial.power(grid), **plots.style("power"))
for effect, name in (
    (0, "power"),
    (trial.critical_value, "one half"),
    (margin, "type I error"),
):
    bottom.plot(effect, trial.power(effect), "o", color="black")
    bottom.annotate(
        name, (effect, trial.power(effect)), (6, 5), textcoords="offset points"
    )
for ax in (top, bottom):
    ax.axvline(margin, **plots.style("guide"))
    ax.axvspan(margin, grid[-1], color="black", alpha=0.05, lw=0)
bottom.text(0.0455, 0.9, "inferior", ha="center")
bottom.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
bottom.set(
    title="How often it succeeds",
    xlabel="Extra risk under surveillance: observed (above) and true (below)",
    ylabel="Probability of success",
    xlim=(grid[0], grid[-1]),
    ylim=(0, 1.02),
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-non-inferiority-power"
# Three possible results with their confidence intervals (above), and the probability of success
# against the true difference (below). Each end is a one-sided limit at the level of the test, and
# only the upper one matters. The third estimate is
# inside the margin and still fails. If the true difference equals the borderline estimate, success is
# a coin toss.

# %% [markdown]
# ## The price of a tight margin
#
# Equation {eq}`eq-size-for-power` has the square of $\theta_* = \Delta_0 - \Delta$ in its denominator.
# Halving the room between the assumed difference and the margin takes four times the patients, and
# the size grows without limit as the two meet ({numref}`fig-size-by-margin`). The planning rates and
# the margin are judgements, yet the formula treats them as known.


# %% tags=["folded"]
def patients(treatment, control, null):
    """The unrounded size for the target power, when these rates are true."""
    endpoint = normal.RiskDifference(treatment=treatment, control=control)
    changes = {"endpoint": endpoint, "null": null}
    return normal.sample_size(
        target, belief=treatment - control, **question | changes
    ).unrounded


# %% tags=["figure"]
fig, ax = plt.subplots()
for extra, label in ((0, "equal risks"), (0.01, "surveillance adds 1 point")):
    margins = extra + np.geomspace(0.002, 0.05 - extra, 60)
    needed = [patients(rate + extra, rate, null) for null in margins]
    ax.plot(margins, needed, label=label)
ax.plot(margin, size.n, "o", color="black")
ax.annotate(
    "SAFE-SSPE", (margin, size.n), (-6, -12), textcoords="offset points", ha="right"
)
ax.set(
    xlabel="Non-inferiority margin",
    ylabel="Patients in all (log scale)",
    yscale="log",
    xlim=(0, 0.05),
    ylim=(70, 50_000),
)
ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-size-by-margin"
# The number of patients needed for 80% power, against the margin. Each curve shoots up as the margin
# closes in on the true difference. At the trial's own margin, allowing for one point of extra risk
# raises the size from {glue:text}`moser.n-total` to {glue:text}`cautious`.

# %% tags=["checks"]
book.agree(patients(rate, rate, margin / 2), 4 * size.unrounded, 1e-6)
assert (np.diff(needed) < 0).all()
book.glue(".0f", cautious=2 * np.ceil(patients(rate + 0.01, rate, margin) / 2))

# %% [markdown]
# ## Where it breaks
#
# A rate of 1% in {glue:text}`per_arm` patients is one expected event per arm. So small a count is not
# normal. Nor is the standard error fixed: it is larger at the margin, where the risk under
# surveillance would be {glue:text}`null_rate`. We can measure the damage by summing binomial
# probabilities over every pair of counts, for two tests that the trial might really use. The Wald
# test estimates the standard error from the observed rates. The score test
# {cite:p}`farrington1990` estimates it under the null hypothesis.

# %%
rows = {"normal model": trial.power([0, margin])}
for name, test in (("Wald test, exactly", "wald"), ("score test, exactly", "score")):
    counted = binomial.TwoArm(
        n=(size.n // 2, size.n // 2),
        null=margin,
        alternative="less",
        success=binomial.Significant(alpha, test),
    )
    rows[name] = counted.power(treatment=[rate, rate + margin], control=rate)
book.table(pd.DataFrame(rows, index=["power", "type I error"]).T)

# %% tags=["checks"]
model, wald, score = rows.values()
assert abs(wald[0] - target) < 0.02 and wald[1] > 1.5 * alpha
assert score[1] < alpha and score[0] < wald[0]
# The Wald test again, without the package.
arm = size.n // 2
shares = np.arange(arm + 1) / arm
variances = shares * (1 - shares) / arm
upper = shares[:, None] - shares + z_alpha * np.sqrt(variances[:, None] + variances)
chance = binom.pmf(np.arange(arm + 1), arm, [[rate], [rate + margin]])
book.agree(chance @ (upper < margin) @ chance[0], wald)
book.glue(".1%", null_rate=rate + margin, wald_error=wald[1])
book.glue(".0%", score_power=score[0])

# %% [markdown]
# The Wald test has nearly the promised power, but its type I error at these rates is
# {glue:text}`wald_error`. The score test keeps its level here, and has a power of
# {glue:text}`score_power`. With events this rare, take {eq}`eq-size-for-power` as a first guess and
# settle the size by exact sums for the test in the protocol, as {doc}`beta-priors-classical` does.
# The next two chapters keep the normal model, because
# it shows what a prior does in formulas that can be read.
#
# ## Differences from the source
#
# Every number is reproduced. The source's formula gives the size of the control arm, our $N/(r+1)$.
# It puts a difference exactly at the margin in the alternative. We put it in the null hypothesis,
# since that is where the type I error is computed; no probability changes.
#
# ## Reporting it
#
# `describe()` writes the design:

# %%
print(trial.describe())

# %% [markdown]
# > If the risk of recurrence is 1% in both arms, {glue:text}`moser.n-total` patients give 80% power,
# > in the normal approximation, to exclude an excess of 3.5 percentage points at the one-sided level
# > 0.05. Because few events are expected, power was also computed exactly for the score test: it is
# > {glue:text}`score_power`. No allowance has been made for drop-out.
#
# ## Exercises
#
# ```{exercise} A higher background risk
# :label: ex-higher-background-risk
#
# Suppose that the risk is 2% in both arms. What power does the trial have, and how many patients
# would restore it?
# ```

# %% [markdown] tags=["solution"]
# The benefit is unchanged, but the variance almost doubles, and so does the size. With a margin on the
# risk difference, more events make a trial weaker.

# %% tags=["solution"]
noisier = normal.RiskDifference(treatment=higher_rate, control=higher_rate)
revised = question | {"endpoint": noisier}
restored = normal.sample_size(target, belief=0, **revised)
growth = higher_rate * (1 - higher_rate) / (rate * (1 - rate))
book.agree(restored.unrounded / size.unrounded, growth)
assert 1.9 < growth < 2
weaker = replace(trial, endpoint=noisier).power(0)
print(f"power {weaker:.3f}; {restored.n} patients restore it")

# %% [markdown]
# ```{exercise} The best allocation
# :label: ex-allocation-for-fewest-patients
#
# Which allocation $r$ makes {eq}`eq-size-for-power` smallest? How much does it save over equal arms if
# the risks are 2% on treatment and 1% on control?
# ```

# %% [markdown] tags=["solution"]
# Write $v_T = p_T\,(1-p_T)$ and $v_C = p_C\,(1-p_C)$. By {eq}`eq-risk-difference-planning-se`,
# $\sigma^2 = v_T + v_C + v_T/r + r\,v_C$. Its derivative $v_C - v_T/r^2$ rises through zero at
# $r = \sqrt{v_T/v_C}$, so the noisier arm should get more patients. The saving is small.


# %% tags=["solution"]
def unit_variance(r):
    rates = replace(trial.endpoint, treatment=higher_rate, allocation=r)
    return rates.standard_error(1) ** 2


best = np.sqrt(higher_rate * (1 - higher_rate) / (rate * (1 - rate)))
searched = optimize.minimize_scalar(unit_variance, bounds=(0.2, 5))
book.agree(searched.x, best, 1e-4)
saving = 1 - unit_variance(best) / unit_variance(1)
assert 0 < saving < 0.05
print(f"allocation {best:.2f} to 1 saves {saving:.1%} of the patients")

# %% [markdown]
# ```{exercise} A wider margin
# :label: ex-wider-margin
#
# Imagine that recruitment is slow, and an investigator proposes a margin of 5 points, "which halves
# the trial at the same power and level". Is the arithmetic right? What should the steering committee
# ask before it agrees?
# ```

# %% [markdown] tags=["solution"]
# The arithmetic is about right, but the smaller trial answers another question. The old margin marks
# an excess that had been judged unacceptable, and the new design passes that excess several times as
# often. The committee should ask whether patients would accept a sixfold risk of recurrence in return
# for less bleeding. A margin is a clinical judgement, and slow recruitment is no evidence about it.
# With fewer events still, the normal model is also less to be trusted.

# %% tags=["solution"]
revised = question | {"null": wider_margin}
relaxed = normal.sample_size(target, belief=0, **revised)
passes = relaxed.design.power(margin)
assert abs(relaxed.n / size.n - 0.5) < 0.02 and passes > 3 * trial.power(margin)
book.agree((rate + wider_margin) / rate, 6)
print(f"{relaxed.n} patients; success at the old margin {passes:.3f}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {eq}`eq-risk-difference-planning-se` Standard error at the planning rates | {class}`~trialcalc.normal.RiskDifference` | Section 2.2.1.1 |
# | {eq}`eq-non-inferiority-rule` The non-inferiority test | {attr}`~trialcalc.normal.Design.critical_value` | Section 2.2.1.1 |
# | {prf:ref}`prop-non-inferiority-size`, {eq}`eq-non-inferiority-power` Power of a non-inferiority trial | {meth}`~trialcalc.normal.Design.power` | Section 2.2.1.1 |
# | {eq}`eq-size-for-power` Size for a given power | {func}`~trialcalc.normal.sample_size` | Section 2.2.1.1 |
