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
# (confidence-decision-rules)=
# # Success, futility or no decision
#
# In a trial of selumetinib, 10 of 25 patients with a low-grade glioma linked to neurofibromatosis
# type 1 responded {cite:p}`fangusaro2019`. There was no control arm. A response rate of 0.1 would
# have meant an ineffective drug, and 0.3 an effective one. Do these data prove the concept, and how
# many responders would have been too few?
#
# This chapter answers with a rule that reads like a Bayesian one but needs no prior. It mirrors
# Sections 1 to 3.1 and A.1 of {cite:t}`heimann2024`, and needs only the binomial and normal
# distributions.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import binom, norm

from trialcalc import binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
N, responders = 25, 10
p0, p1 = 0.1, 0.3  # the ineffective and the desired response rate
# The confidence needed for significance, for relevance and for futility
level0, level1, level_futile = 0.9, 0.5, 0.5

# A more lenient subtrial, for the picture of the three decisions
lenient_p0, lenient_p1, lenient_level0 = 0.15, 0.2, 0.8
large = 400  # a size at which to compare the approximation

# %% [markdown]
# ## The setting
#
# Neurofibromatosis is rare, and takes many forms. Rather than start a trial for each drug in each
# form, the EU-PEARL project designed two *platform trials*, which drugs can enter at different times
# {cite:p}`dhaenens2024`. Each pairing of a drug with a form of the disease is a *subtrial*: one
# arm, a binary response, its own thresholds and its own analysis. Drugs are not compared with each
# other. So the statistics of the platform are those of one single-arm trial, applied many times.
#
# Such a trial is too small for a p-value alone to settle much, and a sponsor also wants to see a
# response rate worth developing. A *dual criterion* asks for both {cite:p}`fisch2014`. It is
# usually stated with a posterior distribution; here a confidence distribution takes that place.
#
# ## The confidence distribution
#
# Let $X_N$ be the number of responders among $N$ independent patients, each responding with
# probability $p$. A function $H(p \mid X_N)$ is a *confidence distribution* {cite:p}`xie2013` if
#
# 1. for any data, it is a continuous distribution function in $p$; and
# 2. at the true $p$, it is uniformly distributed over repeated trials.
#
# The second property makes $H(p_0 \mid X_N)$ a one-sided p-value against $p \le p_0$, for every
# $p_0$ at once, and makes the quantiles of $H$ confidence limits. With $\hat p = X_N/N$, the source
# uses
#
# $$
# \begin{aligned}
# H(p \mid X_N) &= \Phi\left(\frac{p - \hat p}{s(X_N)}\right), \\
# s(X_N)^2 &= \frac{\max\{\hat p\,(1 - \hat p),\; \eta\,(1 - \eta)\}}{N},
# \qquad \eta = \frac{1}{4N^2}.
# \end{aligned}
# $$ (eq-confidence-distribution)
#
# This is the usual standard error, with a floor that keeps it positive when no patient responds, or
# all do. At any other count the floor is idle, since then
# $\hat p\,(1 - \hat p) \ge 1/(2N) > \eta$.
#
# Both properties hold in the limit. For $0 < p < 1$, the central limit theorem and the consistency
# of $\hat p$ make $(p - \hat p)/s$ standard normal as $N$ grows, and $\Phi$ of a standard normal
# variable is uniform. The mass that $H$ puts outside the unit interval vanishes too.
#
# ## The rule
#
# Fix an *ineffective* rate $p_0$ and a *desired* rate $p_1 \ge p_0$. Call $1 - H(p \mid X_N)$ the
# confidence in a rate above $p$. The subtrial declares *success* if
#
# $$
# \underbrace{1 - H(p_0 \mid X_N) > \lambda_0}_{\text{significance}}
# \qquad\text{and}\qquad
# \underbrace{1 - H(p_1 \mid X_N) > \lambda_1}_{\text{relevance}},
# $$ (eq-dual-criterion)
#
# and *futility* if
#
# $$
# H(p_0 \mid X_N) > \lambda_F.
# $$ (eq-confidence-futility)
#
# Otherwise there is *no decision*. All three levels are at least one half, so success needs
# $\hat p > p_1$, futility needs $\hat p < p_0$, and no count gives both.
#
# Significance is the Wald test at the one-sided level $\alpha = 1 - \lambda_0$. The source suggests
# $\lambda_0 = 0.8$ for a proof of concept, and a conventional level if the subtrial is to support
# registration. With $\lambda_1 = 1/2$, relevance just says that the observed rate exceeds $p_1$.
# With $\lambda_F = 1/2$, futility says that it is below $p_0$.
#
# ## Each rule is a count
#
# ```{prf:proposition} Critical counts of the confidence rules
# :label: prop-confidence-critical-counts
#
# For every $p$ in $[0, 1]$, $H(p \mid x)$ falls strictly as the count $x$ rises. Hence the subtrial
# succeeds exactly when $X_N \ge k$, and is futile exactly when $X_N \le k_F$, where
#
# $$
# \begin{aligned}
# k &= \min\bigl\{x : x/N > \max\{p_0 + z_{\lambda_0}\,s(x),\; p_1 + z_{\lambda_1}\,s(x)\}\bigr\}, \\
# k_F &= \max\bigl\{x : x/N < p_0 - z_{\lambda_F}\,s(x)\bigr\}.
# \end{aligned}
# $$ (eq-confidence-critical-counts)
#
# If no count from 0 to $N$ qualifies, that decision cannot be reached.
# ```
#
# ```{prf:proof}
# Write $H(p \mid x) = \Phi\{-Z(x)\}$ with $Z(x) = (x/N - p)/s(x)$. We show that $Z$ rises.
#
# For $0 < x < N$, $Z(x) = \sqrt{N} f(x/N)$ with $f(u) = (u - p)/\sqrt{u\,(1-u)}$, and
#
# $$
# f'(u) = \frac{u\,(1 - p) + p\,(1 - u)}{2\,\{u\,(1-u)\}^{3/2}} > 0.
# $$
#
# The two ends need their own step, because of the floor. As $s(0) \le s(1)$,
#
# $$
# Z(0) = \frac{-p}{s(0)} \le \frac{-p}{s(1)} < \frac{1/N - p}{s(1)} = Z(1).
# $$
#
# Exchanging responders and non-responders gives $Z(N-1) < Z(N)$.
#
# Now $1 - H(p \mid x) > \lambda$ says $Z(x) > z_\lambda$, that is, $x/N > p + z_\lambda\,s(x)$. Once
# this holds, it holds at every larger count, and the same is then true of two such conditions
# together. Likewise $H(p_0 \mid x) > \lambda_F$ says $x/N < p_0 - z_{\lambda_F}\,s(x)$, and once
# that holds, it holds at every smaller count.
# ```
#
# So a protocol can state the whole analysis as two whole numbers, before any patient is treated.
#
# ## Selumetinib
#
# By hand, with $\lambda_0 = 0.9$ to match the level of the trial's own analysis:

# %%
rate = responders / N
se = np.sqrt(rate * (1 - rate) / N)
print(f"confidence in a rate above {p0}: {norm.sf(p0, rate, se):.4f}")
print(f"confidence in a rate above {p1}: {norm.sf(p1, rate, se):.4f}")

# %% [markdown]
# In `trialcalc`, each criterion is a `Confidence` rule, and `&` joins them. Futility is the same
# kind of rule, read in the other direction.

# %%
significance = binomial.Confidence(level0)
relevance = binomial.Confidence(level1, beyond=p1)
trial = binomial.OneArm(
    n=N, null=p0, alternative="greater", success=significance & relevance
)
futile = replace(trial, alternative="less", success=binomial.Confidence(level_futile))
confidence = binomial.confidence_distribution(responders, N)

print(f"success from {trial.critical_count} responders")
print(f"futility up to {futile.critical_count}")

# %% tags=["checks"]
import sympy


def standard_error(x, size):
    floor = 1 / (4 * size**2)
    return np.sqrt(np.maximum(x / size * (1 - x / size), floor * (1 - floor)) / size)


u, p = sympy.symbols("u p", positive=True)
slope = (u * (1 - p) + p * (1 - u)) / (2 * (u * (1 - u)) ** sympy.Rational(3, 2))
assert sympy.simplify(((u - p) / sympy.sqrt(u * (1 - u))).diff(u) / slope) == 1

# The distribution, the idle floor and the rise of Z, down to a single patient.
grid = np.linspace(0, 1, 41)[:, None]
for size in (1, 2, 3, N, 62):
    x = np.arange(size + 1)
    s = standard_error(x, size)
    book.agree(s[1:-1].sum(), np.sqrt(x * (size - x) / size**3).sum())
    assert (np.diff((x / size - grid) / s) > 0).all()
    ours = [binomial.confidence_distribution(i, size).cdf(grid[:, 0]) for i in x]
    book.agree(norm.cdf((grid - x / size) / s).T, ours)

# The rules as first stated, the two counts, and the package.
for size in (5, N, 62):
    x = np.arange(size + 1)
    s = standard_error(x, size)
    for l0, l1, lf in [(level0, level1, level_futile), (0.975, 0.7, 0.8)]:
        h0, h1 = norm.cdf((p0 - x / size) / s), norm.cdf((p1 - x / size) / s)
        bar = np.maximum(p0 + norm.ppf(l0) * s, p1 + norm.ppf(l1) * s)
        k, k_f = (x[x / size > bar].min(), x[x / size < p0 - norm.ppf(lf) * s].max())
        assert (((1 - h0 > l0) & (1 - h1 > l1)) == (x >= k)).all()
        assert ((h0 > lf) == (x <= k_f)).all() and k_f < k
        rule = binomial.Confidence(l0) & binomial.Confidence(l1, beyond=p1)
        assert replace(trial, n=size, success=rule).critical_count == k
        rule = binomial.Confidence(lf)
        assert replace(futile, n=size, success=rule).critical_count == k_f

book.agree(confidence.sf([p0, p1]), norm.sf([p0, p1], rate, se))
assert trial.region[responders]
book.claim(
    "heimann.selumetinib.significance",
    confidence.cdf(p0),
    "<0.1",
    "selumetinib, 10 of 25: confidence in a rate below 0.1",
)
book.claim(
    "heimann.selumetinib.relevance",
    confidence.cdf(p1),
    "<0.5",
    "selumetinib, 10 of 25: confidence in a rate below 0.3",
)
book.glue(".1%", above_p0=confidence.sf(p0), above_p1=confidence.sf(p1))
book.glue(".0f", k=trial.critical_count, k_futile=futile.critical_count)
book.glue(".1f", observed=rate)
book.comparison("heimann.selumetinib")

# %% [markdown]
# Both criteria are met, as the source reports ({numref}`fig-selumetinib-confidence`). The table states
# them as the source does, by the confidence *below* each rate. Any count from
# {glue:text}`k` upwards would have succeeded. Try other thresholds in the
# <a href="../../book/calculator-single-arm.html?preset=selumetinib">calculator</a>.


# %% tags=["figure"]
def draw_confidence(ax, distribution, ineffective, desired, right):
    """The density, shaded below the ineffective rate and above the desired one."""
    rates = np.linspace(0, right, 400)
    ax.plot(rates, distribution.pdf(rates), color="black", lw=1.4)
    for name, ends, hatch in [
        ("futility", (0, ineffective), "////"),
        ("success", (desired, right), None),
    ]:
        part = np.linspace(*ends, 200)
        colour = plots.style(name)["color"]
        ax.fill_between(
            part, distribution.pdf(part), color=colour, alpha=0.3, lw=0, hatch=hatch
        )
    for threshold in (ineffective, desired):
        ax.axvline(threshold, **plots.style("guide"))
    ax.set(xlim=(0, right), xlabel="Response rate")


red, blue = (plots.style(name)["color"] for name in ("futility", "success"))
fig, ax = plt.subplots(figsize=(7.2, 3.2))
draw_confidence(ax, confidence, p0, p1, right=0.8)
ax.text(p0 / 2, 0.4, f"ineffective\n{confidence.cdf(p0):.1%}", color=red, ha="center")
ax.text(rate, 1.2, f"above desired\n{confidence.sf(p1):.1%}", ha="center")
ax.set(ylabel="Confidence density", ylim=(0, 4.4))
plt.show()

# %% [markdown] tags=["caption"] label="fig-selumetinib-confidence"
# The confidence density of the response rate after 10 responders in 25 patients. Almost none of it
# lies below the ineffective rate, and most lies above the desired one.

# %% [markdown]
# {numref}`fig-three-confidence-decisions` shows all three decisions, for a subtrial of the same size
# with $p_0 = 0.15$, $p_1 = 0.2$ and $\lambda_0 = 0.8$.

# %% tags=["figure"]
examples = {"Futility": 3, "No decision": 4, "Success": 7}
fig, axes = plt.subplots(1, 3, figsize=(7.8, 3), sharey=True)
for ax, (decision, count) in zip(axes, examples.items(), strict=True):
    example = binomial.confidence_distribution(count, N)
    draw_confidence(ax, example, lenient_p0, lenient_p1, right=0.6)
    ax.text(0.075, 6.7, f"{example.cdf(lenient_p0):.0%}", color=red, ha="center")
    ax.text(0.3, 6.7, f"{example.sf(lenient_p1):.0%}", color=blue, ha="center")
    ax.set(title=f"{decision}: {count} of {N}", ylim=(0, 7.4))
axes[0].set_ylabel("Confidence density")
plt.show()

# %% [markdown] tags=["caption"] label="fig-three-confidence-decisions"
# The three decisions as areas under the confidence density. Futility needs more than half of it in
# the hatched area, below the ineffective rate. Success needs less than a fifth there, and more than
# half in the plain shaded area, above the desired rate. The percentages are the two areas, and the
# first includes the confidence that spills below zero. The two rates are those of the source's
# Figure 1; the rest is our choice.

# %% tags=["checks"]
rule = binomial.Confidence(lenient_level0) & binomial.Confidence(level1, lenient_p1)
wins = replace(trial, null=lenient_p0, success=rule).region
fails = replace(futile, null=lenient_p0).region
for decision, count in examples.items():
    assert wins[count] == (decision == "Success")
    assert fails[count] == (decision == "Futility")

# %% [markdown]
# ## Where it breaks
#
# A count takes few values, so with 25 patients $H$ is far from uniform, and the Wald test does not
# have its stated level ({numref}`fig-confidence-calibration`).

# %% tags=["figure"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.8, 3.5))
left.plot([0, 1], [0, 1], **plots.style("guide"))
steps = {}
for size, name in ((N, "approximation"), (large, "exact")):
    counts = np.arange(size, -1, -1)
    values = [binomial.confidence_distribution(x, size).cdf(p0) for x in counts]
    steps[size] = np.array(values), binom.sf(counts - 1, size, p0)
    left.step(*steps[size], where="post", label=f"{size} patients", **plots.style(name))
left.set(xlabel="Nominal level", ylabel="True level", xlim=(0, 1), ylim=(0, 1))
left.set_title(f"Ineffective rate {p0}")

nulls = np.arange(2, 181) / 200
wald = replace(trial, success=binomial.Confidence(level0))
true_level = np.array([replace(wald, null=p).power(p) for p in nulls])
right.axhline(1 - level0, **plots.style("guide"))
right.plot(nulls, true_level, color=red, lw=1.4)
right.set(xlabel="Ineffective rate", ylabel="True level", ylim=(0, None))
right.set_title(f"{N} patients, nominal level {1 - level0:.1f}")
plots.label_lines(left)
plt.show()

# %% [markdown] tags=["caption"] label="fig-confidence-calibration"
# The true level of the significance criterion, which would follow the grey lines if the confidence
# distribution were exact. Left: the steps shrink as the trial grows. Right: in a small trial the
# test tends to be too strict at low rates and too lenient at high ones.

# %% tags=["checks"]
gap = {size: np.abs(true - nominal).max() for size, (nominal, true) in steps.items()}
assert gap[large] < gap[N] / 2
assert true_level[nulls < 0.3].mean() < 1 - level0 < true_level[nulls > 0.7].mean()
none = binomial.confidence_distribution(0, N)
book.glue(".3f", level_here=wald.power(p0), level_worst=true_level.max())
book.glue(
    ".3f", none_limit=none.quantile(level0), exact_limit=1 - (1 - level0) ** (1 / N)
)
book.agree(binom.cdf(0, N, 1 - (1 - level0) ** (1 / N)), 1 - level0)
book.glue(".0%", below_zero=binomial.confidence_distribution(1, N).cdf(0))

# %% [markdown]
# - **The level is nominal.** For selumetinib the true level of the significance criterion is
#   {glue:text}`level_here`, not 0.1; elsewhere in the figure it reaches {glue:text}`level_worst`.
#   Compute the error rates of the critical count exactly, as {doc}`operating-characteristics` does.
# - **Extreme counts.** With one responder in 25, {glue:text}`below_zero` of the confidence lies on
#   negative rates. With none, the floor gives an upper 90% limit of {glue:text}`none_limit`, where
#   the exact limit is {glue:text}`exact_limit`. The floor prevents a division by zero; it does not
#   give a usable interval.
# - **Confidence is not a probability for the rate.** It describes the procedure. Posteriors from
#   weak priors are numerically close ({doc}`predictive-distributions`), but that is a finding, not
#   the definition.
# - **There is no control.** The rate $p_0$ comes from other patients at another time, and its
#   uncertainty enters none of these numbers.
#
# ## Differences from the source
#
# The selumetinib decision is reproduced. Section 4.1 describes the observed rates of that trial as
# above {glue:text}`observed`; we quote the count of Section 3.1, 10 of 25, which equals it.
# Section A.1 reaches the critical counts by crossing a line with a concave curve. We reach the same
# counts through the monotonicity of $H$, which needs no condition on the levels.
#
# The source's $\beta$, $\gamma$ and $\delta$ have other meanings in this book. All four chapters of
# this part use the symbols of the middle column.
#
# | Source | This book | Meaning |
# |---|---|---|
# | $Y_\cdot$, $Y_{[1\cdot]}$, $Y_{[2\cdot]}$ | $X_N$, $x$, $y$ | Responders at the end, so far, and to come |
# | $H_N$, $\hat\sigma_N$ | $H$, $s$ | Confidence distribution and its standard deviation |
# | $\alpha$ | $1 - \lambda_0$ | Level of the significance criterion |
# | $\beta$ | $1 - \lambda_1$ | Level of the relevance criterion; not a type II error |
# | $\gamma$ | $\lambda_F$ | Confidence needed for futility |
# | $\delta$ | $\gamma$ | Predictive power needed to continue at a look |
# | $\epsilon$ | $1 - \beta$ | Target power |
# | $c_N$, $d_N$, $b_N$ | $k$, $k_F$, $k_B$ | Critical counts: success, futility, Bayesian success |
# | $b(y \mid n, p)$ | $\operatorname{bin}(y \mid n, p)$ | Binomial probability |
#
# ## Reporting it
#
# `describe()` writes the success rule, with its exact type I error:

# %%
print(trial.describe())

# %% [markdown]
# Add the futility rule and the result:
#
# > Futility was to be declared with {glue:text}`k_futile` or fewer responders. Of 25 patients, 10
# > responded. By the normal confidence distribution, the confidence in a response rate above 0.1 was
# > {glue:text}`above_p0` (required: more than 90%), and in a rate above 0.3 it was
# > {glue:text}`above_p1` (required: more than 50%). The subtrial met both criteria for success.
#
# ## Exercises
#
# ```{exercise} One distribution, every summary
# :label: ex-confidence-summaries
#
# From the selumetinib confidence distribution, read off the median, a two-sided 80% interval and the
# one-sided p-value against $p \le 0.1$. Compare the p-value with that of the exact binomial test.
# ```

# %% [markdown] tags=["solution"]
# The median is the observed rate, the interval is the Wald interval, and the p-value is $H(p_0)$.
# The exact p-value is smaller. The Wald test takes its variance from the observed rate, and here
# that variance is larger than the one under the null.

# %% tags=["solution"]
low, high = confidence.interval(0.8)
exact = binom.sf(responders - 1, N, p0)
book.agree([low, high], rate + norm.ppf([0.1, 0.9]) * se)
assert exact < confidence.cdf(p0) and rate * (1 - rate) > p0 * (1 - p0)
print(f"median {confidence.quantile(0.5):.3f}, interval {low:.3f} to {high:.3f}")
print(f"p-value {confidence.cdf(p0):.5f}, exact test {exact:.5f}")

# %% [markdown]
# ```{exercise} The critical count in closed form
# :label: ex-confidence-count-closed-form
#
# Ignoring the floor, find the observed rate $u$ at which the confidence in a rate above $p$ is
# exactly $\lambda \ge 1/2$. Deduce a formula for $k$.
# ```

# %% [markdown] tags=["solution"]
# With $z = z_\lambda$, square $u - p = z\sqrt{u\,(1-u)/N}$ and take the larger root of the quadratic:
#
# $$
# u(p, \lambda) = \frac{p + z^2/(2N) + z\sqrt{p\,(1-p)/N + z^2/(4N^2)}}{1 + z^2/N}.
# $$
#
# A count must exceed $N u$ for both criteria, so
# $k = \lfloor N \max\{u(p_0, \lambda_0), u(p_1, \lambda_1)\} \rfloor + 1$.


# %% tags=["solution"]
def crossing(p, level, size):
    z = norm.ppf(level)
    root = np.sqrt(p * (1 - p) / size + z**2 / (4 * size**2))
    return (p + z**2 / (2 * size) + z * root) / (1 + z**2 / size)


for size in range(5, 101):
    needed = size * max(crossing(p0, level0, size), crossing(p1, level1, size))
    assert replace(trial, n=size).critical_count == int(round(needed, 9)) + 1
print(f"significance: more than {N * crossing(p0, level0, N):.2f} responders")
print(f"relevance:    more than {N * crossing(p1, level1, N):.2f}")

# %% [markdown]
# ```{exercise} One responder short
# :label: ex-one-responder-short
#
# Suppose that 7 of the 25 patients had responded. One member of the steering committee calls the
# trial positive, since it is significant. Another calls it futile, since it missed the desired rate.
# What does the rule say, and what should the committee report?
# ```

# %% [markdown] tags=["solution"]
# The rule gives no decision. There is good evidence that the drug does something, and nearly even
# confidence on whether it does enough. The committee should report both numbers, and should not drop
# the second criterion after seeing the data. More patients would be a new trial with its own rule.

# %% tags=["solution"]
short = binomial.confidence_distribution(7, N)
assert not trial.region[7] and not futile.region[7]
assert short.sf(p0) > level0 and 0.4 < short.sf(p1) < level1
for threshold in (p0, p1):
    print(f"confidence above {threshold}: {short.sf(threshold):.3f}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`heimann2024` |
# |---|---|---|
# | {eq}`eq-confidence-distribution` Confidence distribution of a rate | {func}`~trialcalc.binomial.confidence_distribution` | Equations 1 to 3 |
# | {eq}`eq-dual-criterion` The dual criterion for success | {class}`~trialcalc.binomial.Confidence` | Equation 4 |
# | {eq}`eq-confidence-futility` The futility criterion | {class}`~trialcalc.binomial.Confidence` | Equation 5 |
# | {prf:ref}`prop-confidence-critical-counts`, {eq}`eq-confidence-critical-counts` Each rule is a count | {attr}`~trialcalc.binomial.OneArm.critical_count` | Equations 6 and 7, Section A.1 |
