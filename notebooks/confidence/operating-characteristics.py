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
# (confidence-operating-characteristics)=
# # Sizing a dual-criterion trial
#
# A new drug is to follow selumetinib, so the bar has risen: a response rate of 0.3 now counts as
# ineffective, and 0.4 is desired. The sponsor believes that the true rate is 0.45, and wants an 80%
# chance of success. Patients are scarce. How many are needed, and what will the trial conclude if the
# sponsor is wrong?
#
# This chapter computes the probability of each decision exactly, first for the 25 patients of
# {doc}`decision-rules` and then for any size. It mirrors Section 4.1 of {cite:t}`heimann2024`.

# %% tags=["setup"]
from dataclasses import replace
from fractions import Fraction
from math import comb
from statistics import NormalDist

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import optimize
from scipy.stats import binom, norm

from trialcalc import binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
alpha, level1, level_futile = 0.05, 0.5, 0.5

# A trial like that of selumetinib, its variations, and true rates to try
N, p0, p1 = 25, 0.1, 0.3
larger_n, smaller_alpha, higher_p0 = 100, 0.001, 0.25
just_above, borderline, good = 0.301, 0.35, 0.4

# The trial of the new drug
new_p0, new_p1, hoped, target = 0.3, 0.4, 0.45, 0.8

# %% [markdown]
# ## The probability of each decision
#
# By {prf:ref}`prop-confidence-critical-counts`, the trial succeeds with $k$ or more responders and is
# futile with $k_F$ or fewer. The count is binomial, so at a true rate $p$
#
# $$
# \begin{aligned}
# \Pr(\text{success}) &= \operatorname{Pow}(p) = \sum_{x=k}^{N} \operatorname{bin}(x \mid N, p), \\
# \Pr(\text{futility}) &= \sum_{x=0}^{k_F} \operatorname{bin}(x \mid N, p),
# \end{aligned}
# $$ (eq-decision-probabilities)
#
# and no decision takes the rest. These are the rule's *operating characteristics*. The normal
# approximation chose the two counts, but has no part in the sums, which are exact.
#
# Take $N = 25$, $p_0 = 0.1$ and $p_1 = 0.3$, with $\alpha = 1 - \lambda_0 = 0.05$ and
# $\lambda_1 = \lambda_F = 1/2$.


# %%
def dual(n, p0, p1, alpha=alpha, level1=level1):
    significance = binomial.Confidence(1 - alpha)
    relevance = binomial.Confidence(level1, beyond=p1)
    rule = significance & relevance
    return binomial.OneArm(n=n, null=p0, alternative="greater", success=rule)


trial, futility = dual(N, p0, p1), binomial.Confidence(level_futile)
k = trial.critical_count
by_hand = binom.sf(k - 1, N, good)
print(f"success takes {k} responders; at rate {good}, by hand: {by_hand:.3f}")

decisions = trial.decision_probabilities([p0, p1, borderline, good], futility)
book.table(decisions, rate=2)

# %% tags=["figure"]
rates = np.linspace(0, 0.7, 281)


def significance_only(design, alpha=alpha):
    return replace(design, success=binomial.Confidence(1 - alpha))


def draw_decisions(ax, design, alpha=alpha):
    table = design.decision_probabilities(rates, futility)
    for name in ("success", "no decision", "futility"):
        ax.plot(rates, table[name.replace(" ", "_")], label=name, **plots.style(name))
    alone = significance_only(design, alpha).power(rates)
    ax.plot(rates, alone, ":", color="black", label="significance alone")
    for threshold in (design.null, p1):
        ax.axvline(threshold, **plots.style("guide"))
    ax.set(xlim=(0, rates[-1]), ylim=(-0.02, 1.02))


fig, ax = plt.subplots()
draw_decisions(ax, trial)
ax.set(xlabel="True response rate", ylabel="Probability")
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-dual-decision-probabilities"
# The probability of each decision with 25 patients, against the true response rate. The vertical
# lines are the ineffective and the desired rate; between them, the trial most often decides nothing.
# The gap between the dotted curve and success is the power that the relevance criterion costs.
# After the source's Figure 2.

# %% [markdown]
# An ineffective drug almost never succeeds ({numref}`fig-dual-decision-probabilities`). But a drug
# with exactly the desired rate succeeds only about half the time, because its observed rate is about
# as likely to fall below $p_1$ as above. So $p_1$ is a bar to clear, not the rate at which to compute
# power. Even at 0.35, the trial ends with no decision with probability
# {glue:text}`heimann.fig2.undecided`.
#
# ## Which criterion decides
#
# {numref}`fig-dual-variations` changes the size, the level and the ineffective rate.

# %% tags=["figure"]
variations = {
    f"Level {smaller_alpha}": (dual(N, p0, p1, smaller_alpha), smaller_alpha),
    f"{larger_n} patients": (dual(larger_n, p0, p1), alpha),
    f"Ineffective rate {higher_p0}": (dual(N, higher_p0, p1), alpha),
    f"Ineffective rate {higher_p0}, {larger_n} patients": (
        dual(larger_n, higher_p0, p1),
        alpha,
    ),
}
fig, axes = plt.subplots(2, 2, figsize=(7.8, 5.6), sharex=True, sharey=True)
for ax, (title, variation) in zip(axes.flat, variations.items(), strict=True):
    draw_decisions(ax, *variation)
    ax.set_title(title)
plt.setp(axes[1], xlabel="True response rate")
plt.setp(axes[:, 0], ylabel="Probability")
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=4)
plt.show()

# %% [markdown] tags=["caption"] label="fig-dual-variations"
# The same probabilities after the change named above each panel. A stricter level or a higher
# ineffective rate (left) moves success to the right; more patients (right) make every curve steeper.
# Only in the upper right panel does relevance cost any power. After the source's Figure 3.

# %% tags=["checks"]
strict, big, high, high_big = (design for design, _ in variations.values())
k_futile = replace(trial, alternative="less", success=futility).critical_count
curves = trial.decision_probabilities(rates, futility)
mass = binom.pmf(np.arange(N + 1), N, rates[:, None])
book.agree(curves.success, mass[:, k:].sum(axis=1))
book.agree(curves.futility, mass[:, : k_futile + 1].sum(axis=1))
book.agree(curves.no_decision, mass[:, k_futile + 1 : k].sum(axis=1))
assert curves.no_decision[(rates > p0) & (rates < p1)].mean() > 0.5
assert trial.power(p0) < 0.005 and abs(trial.power(p1) - 0.5) < 0.02
assert (significance_only(trial).power(rates) >= curves.success).all()
assert strict.critical_count > k < high.critical_count

undecided = big.decision_probabilities(borderline, futility).no_decision.item()
for name, value, printed, what in [
    ("fig2.success-at-0.4", trial.power(good), ">0.8", "success at 0.4, N = 25"),
    ("fig2.undecided", decisions.no_decision[2], ">0.3", "no decision at 0.35, N = 25"),
    ("fig3.undecided", undecided, "0.17", "no decision at 0.35, N = 100"),
    (
        "fig3.small-alpha",
        strict.power(good),
        "<0.5",
        "success at 0.4, N = 25, level 0.001",
    ),
    ("fig3.high-p0", high.power(good), "<0.5", "success at 0.4, N = 25, null 0.25"),
    (
        "fig3.high-p0-large-n",
        high_big.power(good),
        ">0.8",
        "success at 0.4, N = 100, null 0.25",
    ),
]:
    book.claim(f"heimann.{name}", value, printed, what.replace(" at ", " at rate "))
book.comparison("heimann.fig2", "heimann.fig3")

# %% [markdown]
# In three of the four panels, every significant count is also relevant. Whether that happens depends
# on how the size of the trial compares with a *crossover size* $N_\times$.
#
# ```{prf:proposition} Which criterion decides
# :label: prop-which-criterion-decides
#
# Let $\lambda_1 = 1/2 < \lambda_0$ and $p_0 < p_1 \le 1 - 1/N$, and put
#
# $$
# N_\times = \frac{z_{\lambda_0}^2\; p_1 (1 - p_1)}{(p_1 - p_0)^2}.
# $$ (eq-dual-crossover-size)
#
# If $N \le N_\times$, significance implies relevance, which then costs no power. If
# $N \ge N_\times$, relevance implies significance, and $k = \lfloor N p_1 \rfloor + 1$.
# ```
#
# ```{prf:proof}
# Relevance says $\hat p > p_1$. For $0 < \hat p < 1$, significance says
# $\sqrt{N} f(\hat p) > z_{\lambda_0}$, where $f(u) = (u - p_0)/\sqrt{u\,(1-u)}$ rises with $u$
# ({prf:ref}`prop-confidence-critical-counts`). By definition
# $\sqrt{N_\times} f(p_1) = z_{\lambda_0}$.
#
# If $N \le N_\times$ and $\hat p \le p_1$, then $\sqrt{N} f(\hat p) \le z_{\lambda_0}$: a count that
# is not relevant is not significant. If $N \ge N_\times$ and $\hat p > p_1$, then
# $\sqrt{N} f(\hat p) > z_{\lambda_0}$: a relevant count is significant. Of the two ends, a count of 0
# meets neither criterion. A count of $N$ is relevant, and its z statistic exceeds that of $N - 1$,
# which is at least $\sqrt{N} f(p_1)$.
# ```


# %% tags=["folded"]
def crossover(p0, p1, alpha=alpha):
    return norm.ppf(1 - alpha) ** 2 * p1 * (1 - p1) / (p1 - p0) ** 2


scenarios = {"As first stated": (trial, alpha), **variations}
binding = pd.DataFrame(
    [
        {
            "patients": design.n,
            "crossover size": crossover(design.null, p1, level),
            "significant from": significance_only(design, level).critical_count,
            "success from": design.critical_count,
        }
        for design, level in scenarios.values()
    ],
    index=list(scenarios),
)
book.table(binding, 1)

# %% tags=["checks"]
free = binding["significant from"] == binding["success from"]
assert free.tolist() == [False, True, False, True, True]
assert (free == (binding.patients <= binding["crossover size"])).all()
for low, bar, level in [
    (p0, p1, alpha),
    (p0, p1, smaller_alpha),
    (new_p0, new_p1, alpha),
]:
    for n in range(2, 101):
        design = dual(n, low, bar, level)
        if n <= crossover(low, bar, level):
            assert (design.region == significance_only(design, level).region).all()
        else:
            assert design.critical_count == int(round(n * bar, 9)) + 1

# %% [markdown]
# Beyond $N_\times$ relevance alone decides. That is the purpose of the
# second criterion: a large trial cannot succeed on a small effect merely because it is significant.
#
# ## The size of the new trial
#
# For the new drug, $p_0 = 0.3$ and $p_1 = 0.4$. We evaluate {eq}`eq-decision-probabilities` at the
# hoped-for rate of 0.45, for every size, each with its own critical count $k_N$.

# %%
size = binomial.sample_size(
    target,
    belief=hoped,
    null=new_p0,
    alternative="greater",
    success=dual(N, new_p0, new_p1).success,
)
planned = replace(size.design, n=size.first)
print(f"first reaches {target:.0%} at {size.first}; stays there from {size.n}")

# %% tags=["figure"]
shown = size.curve.query("20 <= n <= 120").astype(float)
shown["type_one"] = binom.sf(shown.critical_count - 1, shown.n, new_p0)

fig, (top, bottom) = plt.subplots(
    2, figsize=(7.2, 5.2), sharex=True, height_ratios=[3, 2]
)
top.plot(shown.n, shown.probability, marker=".", lw=1, **plots.style("success"))
bottom.plot(shown.n, shown.type_one, marker=".", lw=1, **plots.style("power"))
for ax, guide, column in ((top, target, "probability"), (bottom, alpha, "type_one")):
    ax.axhline(guide, **plots.style("guide"))
    marked = shown[shown.n.isin([size.first, size.n])]
    ax.plot(marked.n, marked[column], "o", ms=9, mfc="none", color="black")
for name, n in (("first", size.first), ("stable", size.n)):
    top.annotate(
        f"{name}: {n}",
        (n, replace(planned, n=n).power(hoped)),
        (n - 5, 0.9),
        ha="center",
        arrowprops={"arrowstyle": "-", "shrinkB": 5},
    )
top.set(ylabel=f"Power at rate {hoped}", ylim=(0.28, 0.95))
bottom.set(xlabel="Patients", ylabel="Type I error", ylim=(0, 0.07))
plt.show()

# %% [markdown] tags=["caption"] label="fig-dual-saw-tooth"
# Power (top) and type I error (bottom) against the size of the trial. Both climb while the critical
# count stays the same, and drop when it goes up. The first size to reach the target power sits on a
# peak, so its type I error is on a peak too, above the nominal level. The top panel is after the
# source's Figure 4.

# %% [markdown]
# The teeth in {numref}`fig-dual-saw-tooth` come from conditioning on the last patient:
#
# $$
# \operatorname{Pow}_{N+1}(p) - \operatorname{Pow}_N(p) =
# \begin{cases}
# p\,\operatorname{bin}(k_N - 1 \mid N, p) & \text{if } k_{N+1} = k_N, \\
# -(1-p)\,\operatorname{bin}(k_N \mid N, p) & \text{if } k_{N+1} = k_N + 1.
# \end{cases}
# $$ (eq-power-saw-tooth)
#
# If the bar stays, the extra patient rescues a trial that was one responder short. If the bar goes
# up, a trial that had just enough is lost unless that patient responds.
#
# So there are two answers. The target is first reached with {glue:text}`heimann.fig4.first-n`
# patients, and holds at every size from {glue:text}`heimann.fig4.stable-n`. The first is fragile:
# with one patient fewer, power is {glue:text}`one_fewer`, and with one more,
# {glue:text}`one_more`. Look at the sizes around a candidate before choosing it.

# %% tags=["checks"]
book.claim(
    "heimann.fig4.first-n", size.first, "62", "first size with 80% success at rate 0.45"
)
book.claim(
    "heimann.fig4.stable-n",
    size.n,
    "86",
    "size from which success at rate 0.45 stays at 80% or more",
)
sizes, counts = shown.n.to_numpy(), shown.critical_count.to_numpy()
book.agree(shown.probability, binom.sf(counts - 1, sizes, hoped))
assert set(np.diff(counts)) == {0, 1}
for p, column in ((hoped, shown.probability), (new_p0, shown.type_one)):
    gain = p * binom.pmf(counts - 1, sizes, p)
    loss = -(1 - p) * binom.pmf(counts, sizes, p)
    book.agree(np.diff(column), np.where(np.diff(counts), loss[:-1], gain[:-1]))
fewer, more = (replace(planned, n=size.first + d).power(hoped) for d in (-1, 1))
assert max(fewer, more) < target < planned.power(hoped)
assert planned.power(new_p0) > alpha
book.glue(".3f", one_fewer=fewer, one_more=more, power=planned.power(hoped))
book.glue(".4f", type_one=planned.power(new_p0))
book.glue(".0f", searched=size.n_max)
book.comparison("heimann.fig4")

# %% [markdown]
# ## Where it breaks
#
# - **The hoped-for rate must exceed the desired one.** At $p_1$ no size gives 80% power, and below it
#   power tends to zero as the trial grows.
# - **The final size is seldom the planned one.** State the rule, not only its count, and say how
#   patients without an assessment will be counted.
# - **The type I error can exceed $\alpha$.** If the level is a promise to a regulator, replace the
#   first criterion by `Significant(alpha, "exact")`, or choose a size at which it is kept.
# - **Power assumes the rate.** If 0.45 is a guess, average over a prior with `assurance`
#   ({doc}`/notebooks/practice/which-probability` does so for this design).
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="correction" consequence=4
# (diff-dual-criterion-bounds)=
# ### The bounds on success and futility hold only approximately
#
# Section 4.1 of {cite:t}`heimann2024` says that success at the desired rate, and futility at the
# ineffective rate, cannot exceed limits that are one half in its examples. The paper calls its method
# asymptotic, and for counts both limits can be passed: futility is
# {glue:text}`heimann.fig2.futility-at-p0` in its Figure 2, and success is
# {glue:text}`heimann.fig5.success-at-p1` with {glue:text}`heimann.fig4.first-n` patients. That
# design's type I error is likewise {glue:text}`type_one`, above the nominal 0.05. The paper's exact
# formulas and sample sizes stand, but a protocol should quote the computed error rates and not the
# nominal ones.

# %% [markdown]
# The same section puts success above one half at every rate beyond $p_1$. With 25 patients, success
# passes one half slightly later, at a rate of {glue:text}`halfway`. We confirm the values below in
# exact fractions, applying the rule to each count in turn.


# %% tags=["checks"]
def in_fractions(n, rate, decides):
    p = Fraction(str(rate))
    counts = [x for x in range(n + 1) if decides(Fraction(x, n))]
    return float(sum(comb(n, x) * p**x * (1 - p) ** (n - x) for x in counts))


def succeeds(n, low, bar):
    z = NormalDist().inv_cdf(1 - alpha)
    return lambda u: u > Fraction(str(bar)) and u - low > z * (u * (1 - u) / n) ** 0.5


book.claim(
    "heimann.fig2.success-above-p1",
    trial.power(just_above),
    ">0.5",
    "success just above the desired rate, at 0.301, N = 25",
    erratum=in_fractions(N, just_above, succeeds(N, p0, p1)),
)
book.claim(
    "heimann.fig2.futility-at-p0",
    decisions.futility[0],
    "<0.5",
    "futility at the ineffective rate, N = 25",
    erratum=in_fractions(N, p0, lambda u: u < Fraction(str(p0))),
)
new_rule = succeeds(planned.n, new_p0, new_p1)
book.claim(
    "heimann.fig5.success-at-p1",
    planned.power(new_p1),
    "<0.5",
    "success at the desired rate, N = 62",
    erratum=in_fractions(planned.n, new_p1, new_rule),
)
book.agree(planned.power(new_p0), in_fractions(planned.n, new_p0, new_rule))
book.glue(".4f", halfway=optimize.brentq(lambda p: trial.power(p) - 0.5, p1, good))
book.comparison("heimann.fig2.success-above", "heimann.fig2.fut", "heimann.fig5")

# %% [markdown]
# What does hold is a limit. At the true rate $H$ becomes uniform, and when $p_0 < p_1$, significance
# at a true rate of $p_1$ becomes certain. So as $N$ grows,
#
# $$
# \operatorname{Pow}(p_1) \to 1 - \lambda_1,
# \qquad
# \Pr(\text{futility} \mid p_0) \to 1 - \lambda_F.
# $$ (eq-dual-criterion-limits)
#
# The source's bounds are $\lambda_1$ and $\lambda_F$, in its symbols $1 - \beta$ and $\gamma$. They
# equal these limits at one half, and lie above them at higher levels. With both levels at 0.8, the
# probabilities approach the limits and stay far below the bounds:

# %% tags=["folded"]
demanding = 0.8
rows = []
for n in (25, 250, 2_500, 25_000):
    design = dual(n, p0, p1, level1=demanding)
    both = design.decision_probabilities([p1, p0], binomial.Confidence(demanding))
    rows.append((n, both.success[0], both.futility[1]))
limits = pd.DataFrame(
    rows, columns=["patients", "success at desired", "futility at ineffective"]
)
book.table(limits)

# %% tags=["checks"]
book.agree(limits.iloc[-1, 1:].astype(float), 1 - demanding, 0.005)
assert (limits.iloc[:, 1:] < demanding / 2).all(axis=None)
assert max(replace(planned, n=n).power(new_p1) for n in range(1, 300)) < target
assert replace(planned, n=25_000).power(new_p1 - 0.02) < 1e-6

# %% [markdown]
# Two slips in our copy of the section change nothing: the futility count is defined in equation 7,
# not 11, and the hypotheses of the reference test compare $p$ with $p_0$, not $p_0$ with $\alpha$.
#
# ## Reporting it

# %%
print(planned.describe())

# %% [markdown]
# > With {glue:text}`heimann.fig4.first-n` patients, the probability of success is
# > {glue:text}`power` if the true response rate is 0.45, {glue:text}`heimann.fig5.success-at-p1` at
# > the desired rate of 0.4, and {glue:text}`type_one` at the ineffective rate of 0.3. Power is not
# > monotone in the size, and is at least 80% at every size from {glue:text}`heimann.fig4.stable-n`.
# > If the number of evaluable patients differs from the plan, the critical count will be recomputed
# > from the same rule.
#
# ## Exercises
#
# ```{exercise} The price of an exact test
# :label: ex-dual-exact-test
#
# Replace the significance criterion of the new trial by the exact binomial test at level 0.05. What
# happens to the power of the planned design, and to the first and the stable size?
# ```

# %% [markdown] tags=["solution"]
# At the planned size the exact test needs one more responder, and power falls below the target. The
# first size rises. The stable size does not move, because by then relevance decides.

# %% tags=["solution"]
rule = binomial.Significant(alpha, "exact") & binomial.Confidence(level1, new_p1)
exact = binomial.sample_size(
    target, belief=hoped, null=new_p0, alternative="greater", success=rule
)
stricter = replace(planned, success=rule)
assert stricter.critical_count == planned.critical_count + 1
assert stricter.power(hoped) < target
assert exact.first > size.first and exact.n == size.n
print(f"power {stricter.power(hoped):.3f}, first {exact.first}, stable {exact.n}")

# %% [markdown]
# ```{exercise} Stable for ever
# :label: ex-stable-size-for-ever
#
# The search for the stable size stopped at {glue:text}`searched` patients. Show that no larger trial
# falls below the target. Use Hoeffding's inequality: for $d > 0$,
# $\Pr(\hat p \le p - d) \le \exp(-2 N d^2)$.
# ```

# %% [markdown] tags=["solution"]
# Beyond $N_\times$, {prf:ref}`prop-which-criterion-decides` says that the trial misses success only
# if $\hat p \le p_1$. At a true rate $p > p_1$, that has probability at most
# $\exp\{-2N(p - p_1)^2\}$, which is at most $\beta$ once $N \ge \log(1/\beta)/\{2\,(p - p_1)^2\}$.
# Both thresholds lie inside the range that was searched.

# %% tags=["solution"]
safe = np.log(1 / (1 - target)) / (2 * (hoped - new_p1) ** 2)
assert max(safe, crossover(new_p0, new_p1)) < size.n_max
beyond = size.curve[size.curve.n > crossover(new_p0, new_p1)]
assert (1 - beyond.probability <= np.exp(-2 * beyond.n * (hoped - new_p1) ** 2)).all()
print(f"crossover {crossover(new_p0, new_p1):.1f}, bound holds from {safe:.1f}")

# %% [markdown]
# ```{exercise} A size to defend
# :label: ex-dual-size-to-defend
#
# The regulator insists on a true type I error of at most 0.05. The sponsor insists on 80% power, and
# expects that up to two patients will not be evaluable. How many patients would you enrol?
# ```

# %% [markdown] tags=["solution"]
# Look for three sizes in a row that meet both demands, and enrol the largest. If no patient could be
# lost, a much smaller trial would do, so the committee should ask whether counting unevaluable
# patients as non-responders is acceptable instead. That fixes the size, but lowers the response rate
# at which power must be computed.

# %% tags=["solution"]
fine = shown.query("probability >= @target and type_one <= @alpha").n.astype(int)
enrol = min(n for n in fine if {n - 1, n - 2} <= set(fine))
for n in range(enrol - 2, enrol + 1):
    error, power = replace(planned, n=n).power([new_p0, hoped])
    assert error <= alpha and power >= target
assert size.first < fine.min() < enrol - 10
print(f"with no losses {fine.min()}; allowing for two, {enrol}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`heimann2024` |
# |---|---|---|
# | {eq}`eq-decision-probabilities` Probabilities of success and futility | {meth}`~trialcalc.binomial.OneArm.decision_probabilities` | Equations 12 to 14 |
# | {prf:ref}`prop-which-criterion-decides`, {eq}`eq-dual-crossover-size` Which criterion decides | | Observed in Figure 3 |
# | {eq}`eq-power-saw-tooth` The saw-tooth of power | {func}`~trialcalc.binomial.sample_size` | Observed in Figure 4 |
# | {eq}`eq-dual-criterion-limits` Success and futility at the two thresholds | | Compare Section 4.1 |
