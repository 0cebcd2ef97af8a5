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
# (design-vocabulary)=
# # Powers, priors and predictions
#
# Some pulmonary embolisms are so small that they may not need treating. The SAFE-SSPE trial
# {cite:p}`baumgartner2020` was designed to find out, by comparing clinical surveillance with
# anticoagulation in low-risk patients. Surveillance would count as non-inferior if it added less than
# 3.5 percentage points to a risk of recurrence that was put at 1%.
#
# Suppose that a funder asks how likely such a trial is to succeed with 200 patients. Four
# statisticians could give four correct answers, and each might call theirs "the power". This chapter
# tells them apart, and sets out the Bayesian terms that the rest of the book uses. It mirrors
# Sections 1 and 2.1 of {cite:t}`moser2023`, and needs only the binomial distribution and Bayes'
# theorem.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter
from scipy import integrate, stats

from trialcalc import Beta, Normal, binomial, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
N, per_arm, rate, alpha = 200, 100, 0.01, 0.05
margin = 3.5 / 100
# An invented belief: three values for the extra risk under surveillance.
differences = np.array([0.0, 0.02, 0.04])
chances = np.array([0.5, 0.3, 0.2])
pilot_events, pilot_n = 1, 100  # an invented pilot study

# %% [markdown]
# ## Four answers
#
# Write $\theta$ for the *benefit*: how far the true effect lies from the null hypothesis, towards
# the alternative. Here it is the margin minus the extra risk, so surveillance is non-inferior when
# $\theta > 0$. A design fixes one function,
#
# $$
# \operatorname{Pow}(\theta) = \Pr(\text{the trial succeeds} \mid \theta),
# $$
#
# for which {cite:t}`kunzmann2021` propose the neutral name *probability to reject*. Its value at an
# assumed benefit $\theta_* > 0$ is the **power**, and its value at $\theta = 0$ is the **type I
# error**. Neither says how likely that benefit is.
#
# A *prior* is a distribution, with density $f(\theta)$, that does say so. By the law of total
# probability it turns the function into three more numbers:
#
# $$
# \begin{aligned}
# A &= \Pr(\text{success})
#   &&= \int_{-\infty}^{\infty} \operatorname{Pow}(\theta)\,f(\theta)\,d\theta, \\
# \operatorname{PAP} &= \Pr(\text{success and } \theta > 0)
#   &&= \int_{0}^{\infty} \operatorname{Pow}(\theta)\,f(\theta)\,d\theta, \\
# \operatorname{EP} &= \Pr(\text{success} \mid \theta > 0)
#   &&= \operatorname{PAP} / \Pr(\theta > 0).
# \end{aligned}
# $$ (eq-three-averages-of-power)
#
# | Name | The chance that the trial succeeds … | Also called |
# |---|---|---|
# | Power | if the effect is the one assumed | Frequentist or classical power |
# | Assurance, $A$ | whatever the effect turns out to be | Average power, probability of success, Bayesian predictive power |
# | Prior-adjusted power, $\operatorname{PAP}$ | and the treatment really works | |
# | Expected power, $\operatorname{EP}$ | if the treatment works, by whatever amount | |
#
# ### By hand
#
# Take a belief simple enough to average on paper. Surveillance adds no risk with probability 0.5,
# adds 2 points with probability 0.3, and adds 4 points, which is past the margin, with probability
# 0.2. The integrals become sums. We let `trialcalc` supply $\operatorname{Pow}$, which the next
# chapter derives.

# %%
trial = normal.Design(
    endpoint=normal.RiskDifference(treatment=rate, control=rate),
    n=N,
    null=margin,
    alternative="less",
    success=normal.Significant(alpha=alpha),
)
powers = trial.power(differences)
works = differences < margin

assurance = chances @ powers
adjusted = chances[works] @ powers[works]
expected = adjusted / chances[works].sum()

answers = {
    "power, if no risk is added": powers[0],
    "assurance": assurance,
    "prior-adjusted power": adjusted,
    "expected power": expected,
}
book.table(pd.Series(answers, name="probability"))

# %% tags=["checks"]
# Another route: draw a truth, run a trial, and count.
rng, runs = np.random.default_rng(11), 400_000
truth = rng.choice(differences, size=runs, p=chances)
se = np.sqrt(2 * rate * (1 - rate) / per_arm)
won = rng.normal(truth, se) + stats.norm.isf(alpha) * se < margin
for outcomes, exact in (
    (won, assurance),
    (won & (truth < margin), adjusted),
    (won[truth < margin], expected),
):
    book.within_error(outcomes.mean(), exact, stats.sem(outcomes))


# The integrals as displayed, for a prior that has a density.
def weighted_power(benefit):
    return trial.power(margin - benefit) * stats.norm.pdf(benefit, margin, 0.02)


smooth = Normal(0, 0.02)
book.agree(integrate.quad(weighted_power, -0.3, 0.3)[0], trial.assurance(smooth))
book.agree(
    integrate.quad(weighted_power, 0, 0.3)[0] / smooth.cdf(margin),
    trial.expected_power(smooth),
)
assert adjusted < assurance < expected < powers[0]
book.glue(".1%", power=powers[0], assurance=assurance)

# %% [markdown]
# The funder asked for the assurance, {glue:text}`assurance`. The number in a protocol is usually
# the power, here {glue:text}`power`, which holds only for the most hopeful of the three effects
# ({numref}`fig-power-and-a-belief`). The small gap between assurance and prior-adjusted
# power is the chance of a success that is a mistake. The
# <a href="../../book/calculator-normal.html?preset=safe-sspe">calculator</a> holds this trial.

# %% tags=["figure"]
grid = np.linspace(-0.015, 0.055, 200)
fig, ax = plt.subplots()
ax.plot(grid, trial.power(grid), **plots.style("power"))
ax.scatter(differences, powers, s=500 * chances, color="black", zorder=3)
for difference, power, chance in zip(differences, powers, chances, strict=True):
    ax.annotate(
        f"belief {chance:g}",
        (difference, power),
        xytext=(10, 8),
        textcoords="offset points",
    )
for name, value, side in (
    ("assurance", assurance, "top"),
    ("expected power", expected, "bottom"),
):
    look = plots.style(name)
    ax.axhline(value, **look)
    height = value + (0.015 if side == "bottom" else -0.02)
    ax.text(0.054, height, name, color=look["color"], ha="right", va=side)
ax.axvline(margin, **plots.style("guide"))
ax.text(margin - 0.0005, 0.97, "non-inferior", ha="right", va="top")
ax.text(margin + 0.0005, 0.97, "inferior", va="top")
ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
ax.set(
    xlabel="True extra risk under surveillance",
    ylabel="Probability of success",
    xlim=(grid[0], grid[-1]),
    ylim=(-0.03, 1),
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-power-and-a-belief"
# The probability of success against the true effect, with a belief in three effects drawn as dots.
# Power is the height of the first dot. Assurance is the weighted mean height of all three, and
# expected power that of the two to the left of the margin.

# %% [markdown]
# ## Two jobs for a prior
#
# The belief above was used only to forecast: the trial itself still ends with a significance test.
# A prior in that job is a **design prior**. One that is combined with the data to reach the trial's
# verdict is an **analysis prior** {cite:p}`stefan2019`. They need not be the same. A sponsor can plan
# with its own optimism and analyse with a prior that a doubter would accept.
#
# | Approach | Belief when planning | Final analysis | Chapters |
# |---|---|---|---|
# | Frequentist | A fixed effect | A test | {doc}`power-and-sample-size` |
# | Hybrid {cite:p}`spiegelhalter2004` | A design prior | A test | {doc}`average-power`, {doc}`beta-priors-classical` |
# | Bayesian | A fixed effect or a design prior | A posterior probability, from an analysis prior | {doc}`bayesian-power`, {doc}`beta-priors-bayesian` |
#
# In `trialcalc` an analysis prior is part of the design's `success` rule, and a design prior is an
# argument of the question, as in `trial.assurance(prior)`.
#
# ## Predictive distributions
#
# To forecast a trial is to forecast its data. Let $\theta$ now be any parameter, and $y$ the data
# still to come, with likelihood $f(y \mid \theta)$.
# Their joint density with the parameter is $f(y \mid \theta)\,f(\theta)$, and
# integrating the parameter out leaves the **prior predictive distribution**
#
# $$
# f(y) = \int f(y \mid \theta)\,f(\theta)\,d\theta.
# $$ (eq-prior-predictive-distribution)
#
# Once data $x$ are in, the same step applies with everything conditional on $x$. If $x$ and $y$ are
# independent given $\theta$, then $f(y \mid \theta, x) = f(y \mid \theta)$, and the **posterior
# predictive distribution** is
#
# $$
# f(y \mid x) = \int f(y \mid \theta)\,f(\theta \mid x)\,d\theta,
# \qquad
# f(\theta \mid x) = \frac{f(x \mid \theta)\,f(\theta)}{f(x)}.
# $$ (eq-posterior-predictive-distribution)
#
# The independence holds only given $\theta$. With $\theta$ unknown, $x$ says something about $y$,
# which is why an interim look is worth taking. Assurance is the prior predictive probability of the
# results that count as a success. The posterior predictive probability of the same results is
# *predictive power*, the subject of {doc}`/notebooks/interim/framework`.
#
# ## A default prior
#
# With no belief to draw on, one may want a prior chosen by rule. "Flat" is not such a rule, since a
# prior that is flat in a rate is not flat in its log odds. **Jeffreys' prior** gives the same answer
# on every scale. It is proportional to the square root of the expected Fisher information
# {cite:p}`held2020`:
#
# $$
# f(\theta) \propto \sqrt{I(\theta)},
# \qquad
# I(\theta) = -\operatorname{E}\left\{\frac{d^2}{d\theta^2} \log f(X \mid \theta)\right\}.
# $$ (eq-jeffreys-rule)
#
# ```{prf:proposition} Jeffreys' prior for a rate
# :label: prop-jeffreys-rate
#
# For the number of events among $n$ independent patients with rate $p$, Jeffreys' prior is
# $\operatorname{Beta}(1/2, 1/2)$, whatever $n$:
#
# $$
# f(p) = \frac{1}{\pi\sqrt{p\,(1-p)}}, \qquad 0 < p < 1.
# $$ (eq-jeffreys-rate)
# ```
#
# ```{prf:proof}
# Up to a constant, the log likelihood of $x$ events is $\ell = x \log p + (n-x)\log(1-p)$. So
#
# $$
# \frac{d\ell}{dp} = \frac{x}{p} - \frac{n-x}{1-p},
# \qquad
# \frac{d^2\ell}{dp^2} = -\frac{x}{p^2} - \frac{n-x}{(1-p)^2}.
# $$
#
# The second derivative is linear in $x$, whose mean is $np$. Hence
# $I(p) = n/p + n/(1-p) = n/\{p\,(1-p)\}$. Substituting $p = \sin^2 u$ turns the integral of
# $\{p\,(1-p)\}^{-1/2}$ over $(0, 1)$ into that of the constant 2 over $(0, \pi/2)$, which is $\pi$.
# ```
#
# This prior is *proper*: it integrates to one. Jeffreys' rule does not guarantee that. For a normal
# mean with known variance the information is constant, so the prior is flat on the whole line and its
# integral is infinite. Such an **improper prior** can still give a proper posterior.
#
# ### Forecasting one arm
#
# Say that a pilot study saw 1 recurrence in 100 patients. How many will there be among the 100 in
# one arm of the trial? Multiplying {eq}`eq-jeffreys-rate` by the likelihood gives the posterior
# $\operatorname{Beta}(x + 1/2,\, n - x + 1/2)$. By hand, each predictive probability is one integral:

# %%
jeffreys = Beta(0.5, 0.5)
posterior = jeffreys.update(pilot_events, pilot_n)


def predictive(y, belief):
    def joint(p):
        return stats.binom.pmf(y, per_arm, p) * belief.pdf(p)

    return integrate.quad(joint, 0, 1)[0]


print(f"no event: {predictive(0, jeffreys):.3f} before the pilot")
print(f"no event: {predictive(0, posterior):.3f} after it")

# %% [markdown]
# With a beta prior the integral has a closed form, the beta-binomial distribution, which
# {doc}`beta-priors-classical` uses. {numref}`fig-prior-and-posterior-predictive` draws it.

# %% tags=["figure"]
counts = np.arange(per_arm + 1)
before = stats.betabinom.pmf(counts, per_arm, jeffreys.a, jeffreys.b)
after = stats.betabinom.pmf(counts, per_arm, posterior.a, posterior.b)
plug_in = stats.binom.pmf(counts, per_arm, pilot_events / pilot_n)

fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.4))
left.bar(counts, before, width=1, color=plots.style("noninformative")["color"])
left.set(title="Before the pilot", xlabel="Events in one arm", ylabel="Probability")
right.bar(
    counts[:9] - 0.2,
    after[:9],
    width=0.4,
    color=plots.style("prior")["color"],
    label="posterior predictive",
)
right.bar(
    counts[:9] + 0.2,
    plug_in[:9],
    width=0.36,
    fill=False,
    edgecolor=plots.style("trend")["color"],
    label="pilot's rate taken as true",
)
right.set(title="After the pilot", xlabel="Events in one arm", xticks=counts[:9])
right.legend()
plt.show()

# %% [markdown] tags=["caption"] label="fig-prior-and-posterior-predictive"
# The predicted number of events in one arm under Jeffreys' prior, before and after a pilot study.
# Before it, an event in every patient is as likely as none. After it, {glue:text}`many` or more events
# have probability {glue:text}`tail`, against {glue:text}`plug_in_tail` if the pilot's rate is taken
# as the truth. The panels have different scales.

# %% tags=["checks"]
import sympy as sp

p_, n_, x_ = sp.symbols("p n x", positive=True)
log_likelihood = x_ * sp.log(p_) + (n_ - x_) * sp.log(1 - p_)
slope, curvature = log_likelihood.diff(p_), log_likelihood.diff(p_, 2)
assert sp.cancel(slope - (x_ / p_ - (n_ - x_) / (1 - p_))) == 0
assert sp.cancel(curvature + x_ / p_**2 + (n_ - x_) / (1 - p_) ** 2) == 0
assert sp.cancel(-curvature.subs(x_, n_ * p_) - n_ / (p_ * (1 - p_))) == 0
rates = np.linspace(0.01, 0.99, 50)
book.agree(1 / (np.pi * np.sqrt(rates * (1 - rates))), jeffreys.pdf(rates))

# Both predictive integrals, against the closed form and against the package.
book.agree([predictive(y, jeffreys) for y in range(3)], before[:3], 1e-7)
book.agree([predictive(y, posterior) for y in range(3)], after[:3], 1e-7)
arm = binomial.OneArm(
    n=per_arm, null=rate + margin, alternative="less", success=binomial.Events(2)
)
book.agree([arm.assurance(jeffreys)], [before[:3].sum()])
book.agree([arm.assurance(posterior)], [after[:3].sum()])
book.agree(
    stats.binom.pmf(pilot_events, pilot_n, rates)
    * jeffreys.pdf(rates)
    / stats.betabinom.pmf(pilot_events, pilot_n, jeffreys.a, jeffreys.b),
    posterior.pdf(rates),
)
book.agree(before[0], before[-1])
many = 4
assert after[many:].sum() > plug_in[many:].sum()
book.glue(".0f", many=many)
book.glue(".3f", tail=after[many:].sum(), plug_in_tail=plug_in[many:].sum())

book.agree(posterior.mean, (pilot_events + 0.5) / (pilot_n + 1))
book.agree(trial.assurance(Normal(0, 1e6)), 0.5, 1e-6)
book.glue(".0%", implausible=jeffreys.sf(rate + margin))
book.glue(".1%", worst_rate=rate + margin, posterior_mean=posterior.mean)

# %% [markdown]
# ## Where it breaks
#
# - **A default is not a belief.** Jeffreys' prior gives a probability of {glue:text}`implausible` to
#   a recurrence rate above {glue:text}`worst_rate`, the planned rate plus the whole margin. As an
#   analysis prior it is soon outweighed by the data. As a design prior it is all that the forecast
#   has to go on.
# - **An improper prior predicts nothing.** Equation {eq}`eq-prior-predictive-distribution` then gives
#   no distribution. As a normal design prior is made ever wider, assurance tends to one half for any
#   size of trial.
# - **With rare events a weak prior still shows.** The posterior mean under Jeffreys' prior,
#   $(x + 1/2)/(n + 1)$, is usually close to the observed rate. After the pilot it is
#   {glue:text}`posterior_mean`, where 1% was observed.
# - **The names are not standard.** Other authors attach the same words to other lines of
#   {eq}`eq-three-averages-of-power`. Look for the formula, and see
#   {doc}`/notebooks/practice/which-probability`.
#
# ## Differences from the source
#
# These sections of the source print no numbers. It works with the risk difference $\Delta$, for which
# smaller is better. We write formulas for the benefit $\theta = \Delta_0 - \Delta$, so signs and
# inequalities are reversed. For this part of the book its symbols translate as follows.
#
# | Source | This book | Meaning |
# |---|---|---|
# | $p_1$, $p_0$ | $p_T$, $p_C$ | Event rates on treatment (here surveillance) and control |
# | $\delta$, $\delta^*$, $\delta_A$ | $\Delta$, $\Delta_0$, $\Delta_0 - \theta_*$ | Risk difference, margin, assumed difference |
# | $n_1 + n_0$, $a$ | $N$, $r$ | Patients in all; allocation. The source's $n_0$ is the control arm |
# | $D$, $D_{suc}$ | $\Delta_0 - \hat\theta_N$, $\Delta_0 - c$ | Estimated difference; its critical value |
# | $\sigma_{treat}$ | $s$ | Standard error of the estimate |
# | $d$, $\sigma_{prior}$ | $\Delta_0 - \mu$, $\tau$ | Prior mean and SD ($\mu_a$, $\tau_a$ in an analysis prior) |
# | $m$ | $n_0/2$ | What a prior is worth: $m$ is per arm, our $n_0$ over both arms |
# | $1 - \epsilon$ | $\lambda$ | Level of a posterior rule |
# | AP, BAP | $A$ | Assurance, of a test or of a posterior rule |
# | RPR | $\operatorname{Pow}(\theta)$ | Power, when $\theta$ is drawn from the prior |
#
# ## Reporting it
#
# Say what counts as success, what was believed about the effect, and whether that belief enters the
# analysis.
#
# > Success is a significant test of non-inferiority at the one-sided level 0.05. With 200 patients,
# > its probability is {glue:text}`power` in the normal approximation if the two risks are equal
# > (power). Averaged over risk
# > differences of 0, 2 and 4 percentage points with weights 0.5, 0.3 and 0.2, it is
# > {glue:text}`assurance` (assurance). These weights were used for planning only.
#
# ## Exercises
#
# ```{exercise} After a failure
# :label: ex-belief-after-failure
#
# Under the belief in three effects, suppose that the trial fails. How likely is it that surveillance
# is non-inferior all the same?
# ```

# %% [markdown] tags=["solution"]
# By Bayes' theorem it is $\{\Pr(\theta > 0) - \operatorname{PAP}\}/(1 - A)$. That is more than one
# half: a failure to show non-inferiority is far from showing inferiority.

# %% tags=["solution"]
missed = (chances[works].sum() - adjusted) / (1 - assurance)
book.agree(missed, np.average(works, weights=chances * (1 - powers)))
assert missed > 0.5
print(f"{missed:.3f}")

# %% [markdown]
# ```{exercise} The same prior on another scale
# :label: ex-jeffreys-log-odds
#
# Apply {eq}`eq-jeffreys-rule` to the log odds $\eta = \log\{p/(1-p)\}$. Show that the result is what
# {eq}`eq-jeffreys-rate` becomes under that change of variable.
# ```

# %% [markdown] tags=["solution"]
# The log likelihood is $x\eta - n\log(1 + e^\eta)$, with second derivative $-n\,p\,(1-p)$. The rule
# therefore gives $f(\eta) \propto \sqrt{p\,(1-p)}$. Changing the variable multiplies
# {eq}`eq-jeffreys-rate` by $dp/d\eta = p\,(1-p)$, with the same result. Normalised on its own scale,
# the new prior gives any range of rates the probability that it had before:


# %% tags=["solution"]
def root_information(log_odds):
    p = stats.logistic.cdf(log_odds)
    return np.sqrt(p * (1 - p))


below = integrate.quad(root_information, -np.inf, stats.logistic.ppf(rate))[0]
total = 2 * integrate.quad(root_information, -np.inf, 0)[0]  # it is symmetric
book.agree(below / total, jeffreys.cdf(rate), 1e-7)
print(f"probability of a rate below {rate:.0%}: {below / total:.4f}")

# %% [markdown]
# ```{exercise} A condition of funding
# :label: ex-funding-condition
#
# The funder, who shares the belief in three effects, will pay only for a trial with a "probability
# of success" of nine in ten, and offers to enlarge this one until it qualifies. What should the
# steering committee reply?
# ```

# %% [markdown] tags=["solution"]
# That no size will do. With probability 0.2 surveillance is inferior, and a good trial should then
# fail, so assurance levels off at the probability that it is not. What patients can buy is expected
# power, the chance of success when success is deserved. The committee should ask for the condition
# to be put on that.

# %% tags=["solution"]
rows = {}
for size in (200, 500, 1000, 10_000):
    larger = replace(trial, n=size).power(differences)
    rows[size] = chances @ larger, np.average(larger, weights=chances * works)
by_size = pd.DataFrame(rows, index=["assurance", "expected power"]).T
assert by_size["assurance"].max() < 0.9 < by_size["expected power"].max()
book.agree(by_size["assurance"].iloc[-1], chances[works].sum(), 1e-4)
book.table(by_size.rename_axis("patients").reset_index())

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {eq}`eq-three-averages-of-power` Assurance, prior-adjusted power and expected power | {meth}`~trialcalc.normal.Design.assurance`, {meth}`~trialcalc.normal.Design.expected_power` | Sections 1.2 and 2.2.1.2 |
# | {eq}`eq-prior-predictive-distribution` The prior predictive distribution | {meth}`~trialcalc.normal.Design.final_estimate` | Section 1.3 |
# | {eq}`eq-posterior-predictive-distribution` The posterior predictive distribution | {meth}`~trialcalc.binomial.OneArm.future_outcomes` | Section 1.3 |
# | {eq}`eq-jeffreys-rule` Jeffreys' rule | | Section 1.3 |
# | {prf:ref}`prop-jeffreys-rate`, {eq}`eq-jeffreys-rate` Jeffreys' prior for a rate | `Beta(0.5, 0.5)` | Section 1.3 |
