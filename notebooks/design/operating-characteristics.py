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
# (design-operating-characteristics)=
# # Error rates of toxicity monitoring
#
# The rules of {doc}`phase-two-monitoring` stop a trial of 35 patients when a toxicity rate above 20% looks
# likely enough. Before approving either, an ethics committee will ask three things. How often would it
# condemn an acceptable treatment? How often would it miss a toxic one? And how many patients would be
# harmed before it acted?
#
# The answers are the plan's *operating characteristics*. Section 3.3 of {cite:t}`moser2023` estimates them
# from 1,000 simulated trials for each setting. This chapter computes the same study exactly.

# %% tags=["setup"]
import itertools

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import stats

from trialcalc import Beta, binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
limit, first_look, cohort = 0.2, 10, 5
N, level, predictive_level = 35, 0.75, 0.9  # the plans of the last chapter

# The source's study
priors = {"Beta(0.4, 0.6)": Beta(0.4, 0.6), "Beta(1, 4)": Beta(1, 4)}
true_rates, sizes = [0.2, 0.25, 0.3], [30, 35, 40]
levels, predictive_levels = [0.75, 0.9], [0.8, 0.9, 1]
runs = 1000

low_rate, earlier_estimate = 0.10, 0.17
usual_alpha, usual_power, tolerable_alarm = 0.05, 0.80, 0.15

# %% [markdown]
# ## The forward pass
#
# Whatever reasoning produced it, a plan is a list of counts. Analyses take place after
# $n_1 < \dots < n_J = N$ patients, and the $j$-th declares toxicity if there are $k_j$ or more toxicities
# by then. The prior has no further part to play. We assume that patients are independent with a common rate
# $p$, that all outcomes are known at each look, and that the rule is obeyed.
#
# ```{prf:proposition} The forward pass over counts
# :label: prop-forward-pass
#
# Let $f_j(x)$ be the probability that the trial reaches analysis $j$ and has $x$ toxicities there. Then
# $f_1(x) = \operatorname{bin}(x \mid n_1, p)$, and
#
# $$
# f_{j+1}(x) = \sum_{x' < k_j} f_j(x')\,\operatorname{bin}(x - x' \mid n_{j+1} - n_j,\, p).
# $$ (eq-forward-pass)
#
# The trial declares toxicity at analysis $j$ with probability $S_j = \sum_{x \ge k_j} f_j(x)$. If it treats
# $N_\text{stop}$ patients, of whom $X_\text{stop}$ have a toxicity, then
#
# $$
# \begin{aligned}
# \Pr(\text{stop early}) &= \sum_{j < J} S_j, &
# \operatorname{E} N_\text{stop} &= N - \sum_{j < J} (N - n_j)\,S_j, \\
# \Pr(\text{declare toxicity}) &= \sum_{j \le J} S_j, &
# \operatorname{E} X_\text{stop} &= p\,\operatorname{E} N_\text{stop}.
# \end{aligned}
# $$ (eq-toxicity-characteristics)
# ```
#
# ```{prf:proof}
# To reach analysis $j + 1$ with $x$ toxicities, the trial must reach analysis $j$ with some count
# $x' < k_j$, and the next cohort must add $x - x'$. The cohort is independent of all that went before, so
# the probabilities multiply; the values of $x'$ exclude each other, so the products add. That is
# {eq}`eq-forward-pass`.
#
# A trial declares toxicity at most once, so the $S_j$ add too, and stopping at look $j$ spares $N - n_j$
# patients. Finally, whether patient $i$ is treated depends only on earlier patients, so the probability
# that patient $i$ is treated and has a toxicity is $p\,\Pr(N_\text{stop} \ge i)$. Summing over $i$ gives
# $p\,\operatorname{E} N_\text{stop}$, which is Wald's identity.
# ```
#
# Many histories lead to the same count, and the pass merges them. Its work therefore grows with the number
# of counts, not of histories. Its counterpart in the normal model, with integrals in place of sums, is
# {prf:ref}`prop-stopping-recursion`.
#
# ## One plan
#
# First build a plan, as in the last chapter. In `trialcalc`, "success" means rejecting the null hypothesis,
# so here it means declaring toxicity.


# %%
def make_plan(prior, size, level, predictive_level=None):
    """The predictive rule, or without a level for it, the posterior rule."""
    rule = binomial.Posterior(level, prior)
    design = binomial.OneArm(n=size, null=limit, alternative="greater", success=rule)
    if predictive_level is not None:
        rule = binomial.Predictive(predictive_level, prior)
    return binomial.Monitored(design, range(first_look, size, cohort), declare_if=rule)


prior = priors["Beta(0.4, 0.6)"]
predictive = make_plan(prior, N, level, predictive_level)
posterior = make_plan(prior, N, level)

# %% [markdown]
# By hand, each step of the pass is a convolution and a cut. For the predictive rule at a rate of 20%:

# %%
analyses = predictive.boundaries
running, declared = np.ones(1), []
for added, k in zip(np.diff(analyses.n, prepend=0), analyses.declare_at, strict=True):
    f = np.convolve(running, stats.binom.pmf(range(added + 1), added, limit))
    declared.append(f[k:].sum())
    running = f[:k]

by_look = analyses[["n", "declare_at"]].assign(S=declared, total=np.cumsum(declared))
by_look.columns = ["patients", "critical count", "declares here", "by now"]
book.table(by_look, 4)

# %% [markdown]
# `operating_characteristics` does this for any number of rates. We rename its columns for the occasion.

# %%
names = {
    "early_success": "stops early",
    "success": "declares toxicity",
    "expected_n": "patients",
    "expected_events": "toxicities",
}


def characteristics(plan, rates):
    table = plan.operating_characteristics(rates).set_index("rate")
    return table[list(names)].rename(columns=names)


both = pd.concat(
    {
        "predictive": characteristics(predictive, true_rates),
        "posterior": characteristics(posterior, true_rates),
    },
    names=["rule"],
)
book.table(both, patients=1, toxicities=1)

# %% tags=["checks"]
S = np.array(declared)
mean_size = N - (N - analyses.n.to_numpy()) @ S
book.agree(
    [S[:-1].sum(), S.sum(), mean_size, limit * mean_size], both.loc["predictive", limit]
)

# Another route: every history of cohort counts, with no merging and no Wald's identity.
steps = np.diff(analyses.n, prepend=0)
histories = np.indices(steps + 1).reshape(len(steps), -1).T
totals = histories.cumsum(axis=1)
for name, plan in (("predictive", predictive), ("posterior", posterior)):
    crossed = totals >= plan.boundaries.declare_at.to_numpy(int)
    end = np.where(crossed.any(axis=1), crossed.argmax(axis=1), len(steps) - 1)
    results = [
        end < len(steps) - 1,
        crossed.any(axis=1),
        steps.cumsum()[end],
        totals[np.arange(len(end)), end],
    ]
    for rate in true_rates:
        each = stats.binom.pmf(np.arange(first_look + 1)[:, None], steps, rate)
        weight = each[histories, np.arange(len(steps))].prod(axis=1)
        book.agree(np.array(results) @ weight, both.loc[name, rate])

alarm = both["declares toxicity"].unstack()
high = true_rates[-1]
unmonitored = predictive.design.power(limit)
assert unmonitored < alarm.loc["predictive", limit] < alarm.loc["posterior", limit]
assert abs(unmonitored - (1 - level)) < 0.01
assert (both.loc["posterior"].toxicities < both.loc["predictive"].toxicities).all()
assert (alarm.loc["posterior"] > alarm.loc["predictive"]).all()
for name, plan in (("predictive", predictive), ("posterior", posterior)):
    lower = characteristics(plan, [low_rate, earlier_estimate])["declares toxicity"]
    share = alarm.loc[name, limit] / (alarm.loc[name, limit] + alarm.loc[name, high])
    values = {
        "alarm": alarm.loc[name, limit],
        "detects": alarm.loc[name, high],
        "low": lower[low_rate],
        "earlier": lower[earlier_estimate],
        "share": share,
        "early": both.loc[name, limit]["stops early"],
        "late": 1 - both.loc[name, high]["stops early"],
        "missed": 1 - alarm.loc[name, high],
    }
    book.glue(".0%", **{f"{name}_{key}": value for key, value in values.items()})
    book.glue(".1f", **{f"{name}_harmed": both.loc[name, high].toxicities})
    curve = characteristics(plan, np.linspace(0, 0.5, 101))["declares toxicity"]
    assert (np.diff(curve) > 0).all()
book.glue(".0%", unmonitored=unmonitored)
book.glue(
    ".1f",
    unmonitored_harmed=N * high,
    patients_at_limit=both.loc["predictive", limit].patients,
    patients_at_high=both.loc["predictive", high].patients,
)

# The most powerful test randomises at its critical count.
k = stats.binom.isf(usual_alpha, N, limit)
part = (usual_alpha - stats.binom.sf(k, N, limit)) / stats.binom.pmf(k, N, limit)
best = stats.binom.sf(k, N, high) + part * stats.binom.pmf(k, N, high)
assert 0 <= part <= 1 and best < usual_power
needed = binomial.sample_size(
    usual_power,
    belief=high,
    null=limit,
    alternative="greater",
    success=binomial.Significant(usual_alpha, "exact"),
    n_max=300,
)
book.glue(".0%", best=best)
book.glue(".0f", needed=needed.first)

# %% [markdown]
# ## What the false alarms mean
#
# A rate of 20% is acceptable by the trial's own definition. Yet at that rate the predictive plan declares
# toxicity in {glue:text}`predictive_alarm` of trials, and the posterior plan in
# {glue:text}`posterior_alarm`. These are their type I errors. A sponsor who adopts the posterior rule
# agrees to nearly even odds of abandoning a treatment that just meets the standard.
#
# **Where they come from.** A level of 0.75 asks for odds of only three to one. With no interim looks at all,
# the final rule would declare toxicity in {glue:text}`unmonitored` of such trials. Each look is a further
# chance to be unlucky, and a trial that has stopped cannot recover.
#
# **They are the worst case.** The limit is the highest acceptable rate, and the probability falls quickly
# below it ({numref}`fig-toxicity-alarm-curve`). At 10% the two plans give {glue:text}`predictive_low` and
# {glue:text}`posterior_low`. But at the 17% of the earlier study, which is what one might expect, they still
# give {glue:text}`predictive_earlier` and {glue:text}`posterior_earlier`.
#
# **They are not the chance that an alarm is false.** That depends on which treatments are tested. If half had
# a rate of 20% and half 30%, then {glue:text}`predictive_share` of the predictive plan's alarms would be
# false, and {glue:text}`posterior_share` of the posterior plan's.
#
# **They buy protection.** At a rate of 30% the plans declare toxicity in {glue:text}`predictive_detects` and
# {glue:text}`posterior_detects` of trials. The expected number of toxicities falls from
# {glue:text}`unmonitored_harmed` without monitoring to {glue:text}`predictive_harmed` and
# {glue:text}`posterior_harmed`. No cleverer rule escapes the trade: by the Neyman-Pearson lemma, any plan
# with at most 35 patients and a type I error of 5% detects that rate in at most {glue:text}`best` of trials.
# For 80%, an exact binomial test needs at least {glue:text}`needed` patients.
#
# Frequent false alarms may be a fair price when the toxicity is grave and other treatments exist. An
# alarm from these plans is then a reason to stop and review the dose, but only weak evidence that the rate
# exceeds 20%.

# %% tags=["figure"]
rates = np.linspace(0, 0.5, 101)
fig, axes = plt.subplots(1, 2, figsize=(8, 3.6))
curves = {
    "posterior rule": (posterior, "exact"),
    "predictive rule": (predictive, "prior"),
    "no early stop": (make_plan(prior, N, level, 1), "assumed effect"),
}
for label, (plan, style) in curves.items():
    table = characteristics(plan, rates)
    for ax, column in zip(axes, ("declares toxicity", "toxicities"), strict=True):
        ax.plot(rates, table[column], label=label, **plots.style(style))
for ax in axes:
    ax.axvline(limit, **plots.style("guide"))
    ax.set(xlabel="True rate of toxicity", xlim=(0, 0.5), ylim=(0, None))
axes[0].set_ylabel("Probability of declaring toxicity")
axes[1].set_ylabel("Expected toxicities")
axes[0].legend(loc="lower right")
plt.show()

# %% [markdown] tags=["caption"] label="fig-toxicity-alarm-curve"
# What monitoring costs and what it buys. Left of the vertical line, every declaration of toxicity is a false
# alarm, and the posterior rule raises the most. To the right, both rules keep the expected number of
# toxicities nearly level over this range of rates.

# %% tags=["checks"]
for plan in (predictive, posterior):
    harmed = characteristics(plan, rates[rates >= limit]).toxicities
    assert np.ptp(harmed) < N * (rates[-1] - limit) / 5

# %% [markdown]
# ## The whole study
#
# The source crosses two priors, two final levels, three sizes, three true rates and four rules: the
# posterior rule, and the predictive rule at levels 0.8, 0.9 and 1. We compute each setting exactly. To see
# what simulation adds, we also run 1,000 trials of each, as the source does.


# %% tags=["folded"]
def simulate(plan, rate, rng):
    """The four characteristics in each of many trials."""
    n = plan.boundaries.n.to_numpy()
    k = plan.boundaries.declare_at.to_numpy(float, na_value=np.inf)
    totals = rng.binomial(np.diff(n, prepend=0), rate, (runs, len(n))).cumsum(axis=1)
    declares = (totals >= k).any(axis=1)
    end = np.where(declares, (totals >= k).argmax(axis=1), len(n) - 1)
    return np.array([n[end] < n[-1], declares, n[end], totals[np.arange(runs), end]])


rules = {f"predictive {g:g}": g for g in predictive_levels} | {"posterior": None}
rng = np.random.default_rng(33)
plans, exact, simulated, errors = {}, {}, {}, {}
for key in itertools.product(priors, levels, sizes, rules):
    plans[key] = make_plan(priors[key[0]], key[2], key[1], rules[key[3]])
    exact[key] = characteristics(plans[key], true_rates)
    trials = np.array([simulate(plans[key], rate, rng) for rate in true_rates])
    labels = exact[key].index, exact[key].columns
    simulated[key] = pd.DataFrame(trials.mean(axis=2), *labels)
    errors[key] = pd.DataFrame(trials.std(axis=2, ddof=1) / np.sqrt(runs), *labels)
exact, simulated, errors = (
    pd.concat(part, names=["prior", "level", "size", "rule"]).sort_index()
    for part in (exact, simulated, errors)
)


def draw_study(column, label):
    """A row of panels for each true rate, and a column for each prior and level."""
    fig, axes = plt.subplots(3, 4, figsize=(8, 6), sharex=True, sharey="row")
    styles = {
        "posterior": "exact",
        "predictive 0.8": "bootstrap",
        "predictive 0.9": "prior",
        "predictive 1": "assumed effect",
    }
    for row, rate in zip(axes, true_rates, strict=True):
        row[0].set_ylabel(f"True rate {rate:.0%}")
        for ax, (name, final) in zip(
            row, itertools.product(priors, levels), strict=True
        ):
            for rule, style in styles.items():
                where = [(name, final, size, rule, rate) for size in sizes]
                line, dots = exact[column][where], simulated[column][where]
                look = plots.style(style)
                ax.plot(sizes, line, lw=1.4, label=rule, **look)
                ax.plot(sizes, dots, "o", ms=3, color=look["color"])
            ax.set_xticks(sizes)
            if rate == true_rates[0]:
                ax.set_title(f"{name}\nfinal level {final}")
    fig.supxlabel("Maximum number of patients", fontsize="medium")
    fig.supylabel(label, fontsize="medium")
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    plt.show()


# %% [markdown]
# ### Stopping early
#
# The source defines its errors by early stopping. Its type I error is the probability of stopping early at a
# rate of 20%, the top row of {numref}`fig-toxicity-study-early`. Its type II error is the probability of not
# stopping early at a higher rate: one minus the rows below.

# %% tags=["figure"]
draw_study("stops early", "Probability of stopping early")

# %% [markdown] tags=["caption"] label="fig-toxicity-study-early"
# The probability of stopping early, exactly (lines) and from 1,000 simulated trials (dots). Each row has its
# own scale. No predictive rule stops more often than
# the posterior rule. At a predictive level of 1 the trial never stops early, since no probability exceeds 1.

# %% [markdown]
# ### Declaring toxicity
#
# A trial that reaches its last patient can still declare toxicity. {numref}`fig-toxicity-study-declare`
# counts those trials too, and gives the error rates on which the treatment's fate depends.

# %% tags=["figure"]
draw_study("declares toxicity", "Probability of declaring toxicity")

# %% [markdown] tags=["caption"] label="fig-toxicity-study-declare"
# The probability of declaring toxicity at any analysis, exactly (lines) and by simulation (dots). The top row
# shows false alarms, which range from {glue:text}`fewest_alarms` to {glue:text}`most_alarms`. Raising the final
# level lowers them in every setting, and lowers detection with them. The kinks are real: critical counts
# move in whole steps.

# %% [markdown]
# ### Patients and toxicities
#
# A rule that stops more readily treats fewer patients ({numref}`fig-toxicity-study-patients`), and by Wald's
# identity it has fewer toxicities in the same proportion ({numref}`fig-toxicity-study-toxicities`).

# %% tags=["figure"]
draw_study("patients", "Expected number of patients")

# %% [markdown] tags=["caption"] label="fig-toxicity-study-patients"
# The expected number of patients, exactly (lines) and by simulation (dots). A predictive level of 1 always
# treats the maximum. The gap below that line is the number of patients spared, and it widens as the true rate
# rises.

# %% tags=["figure"]
draw_study("toxicities", "Expected number of toxicities")

# %% [markdown] tags=["caption"] label="fig-toxicity-study-toxicities"
# The expected number of toxicities, exactly (lines) and by simulation (dots). Monitoring matters most in the
# bottom row, where the treatment is most toxic.

# %% tags=["checks"]
early = exact["stops early"].unstack("rule")
assert (early.max(axis=1) <= early.posterior + 1e-12).all()
assert (early["predictive 1"] == 0).all()
by_level = exact["declares toxicity"].unstack("level")
assert (by_level[levels[1]] < by_level[levels[0]]).all()
spared = (exact.index.get_level_values("size") - exact.patients).unstack("rate")
assert (np.diff(spared.drop("predictive 1", level="rule"), axis=1) > 0).all()
book.agree(spared.xs("predictive 1", level="rule"), 0)
alarms = exact["declares toxicity"].xs(limit, level="rate")
book.glue(".0%", fewest_alarms=alarms.min(), most_alarms=alarms.max())

# With this many comparisons, the bound is the one that all pass 99 times in 100.
gaps = (simulated - exact).abs()
book.within_error(simulated, exact, errors + 1e-12, stats.norm.isf(0.005 / exact.size))
outside = (gaps > 2 * errors)["declares toxicity"]
low, upper = stats.binom.interval(0.99, len(outside), 2 * stats.norm.sf(2))
assert low <= outside.sum() <= upper
book.glue(".0f", settings=len(exact), outside=outside.sum())
book.glue(
    ".3f", largest_gap=gaps["declares toxicity"].max(), largest_se=np.sqrt(0.25 / runs)
)

pairs = np.triu_indices(len(rules), 1)
true_gap, seen_gap = (
    np.subtract(
        *part["declares toxicity"].unstack("rule").to_numpy().T[np.array(pairs)]
    )
    for part in (exact, simulated)
)
distinct = np.abs(true_gap) > 1e-9
reversed_order = (true_gap * seen_gap < 0) & distinct
assert reversed_order.any()
book.glue(".0f", distinct=distinct.sum(), reversed_order=reversed_order.sum())
book.glue(".0f", times_more=0.25 / 0.001**2 / runs)

# %% [markdown]
# ### The noise of simulation
#
# A probability estimated from 1,000 trials has a standard error of up to {glue:text}`largest_se`. Among the
# {glue:text}`settings` settings, the simulated probability of declaring toxicity is more than two standard
# errors out in {glue:text}`outside`, about as many as chance predicts, and the largest gap is {glue:text}`largest_gap`.
# That is good enough to see the pattern, but not to choose between neighbours. Take any two rules that share
# their other settings and truly differ in this probability. Of {glue:text}`distinct` such pairs, the
# simulation puts {glue:text}`reversed_order` in the wrong order. A standard error of one in a thousand would
# take up to {glue:text}`times_more` times as many runs.
#
# The exact values are folded below, in one table for each prior and final level.

# %% tags=["folded", "hide-output"]
for name, final in itertools.product(priors, levels):
    part = exact.loc[name, final].rename_axis(columns=f"{name}, level {final}")
    book.table(part, 4, patients=2, toxicities=2)

# %% [markdown]
# ## Where it breaks
#
# The pass is exact for the plan as written, and trials depart from their plans.
#
# - **The looks move.** An extra look is an extra chance of an alarm. If the posterior rule is applied after
#   every patient from the tenth, its type I error rises from {glue:text}`posterior_alarm` to
#   {glue:text}`every_patient`.
# - **Recruitment does not pause.** Patients who start treatment while a cohort is being followed up are
#   exposed before the rule can act, so the expected numbers here are too low.
# - **The rate drifts.** If early patients are frailer, the first look sees a higher rate than the last.
#   Equation {eq}`eq-forward-pass` allows a rate for each cohort, but Wald's identity then no longer applies.
# - **The estimate is biased.** The trial stops when the count is high. At a true rate of 20%, the observed
#   rate at the end of the posterior plan averages {glue:text}`mean_estimate`.

# %% tags=["checks"]
continuous = binomial.Monitored(
    posterior.design, range(first_look, N), declare_if=posterior.design.success
)
every_patient = continuous.operating_characteristics(limit).success.item()
assert every_patient > alarm.loc["posterior", limit]

crossed = totals >= posterior.boundaries.declare_at.to_numpy(int)
end = np.where(crossed.any(axis=1), crossed.argmax(axis=1), len(steps) - 1)
weight = stats.binom.pmf(histories, steps, limit).prod(axis=1)
mean_estimate = weight @ (totals[np.arange(len(end)), end] / steps.cumsum()[end])
assert mean_estimate > limit
book.glue(".0%", every_patient=every_patient, mean_estimate=mean_estimate)

# %% [markdown]
# ## Differences from the source
#
# Section 3.3 reports its study in figures and prints no results. We rebuilt it from the stated settings, and
# have not compared our values with its plotted points.

# %% [markdown] tags=["difference"] kind="note" consequence=3
# (diff-errors-by-early-stopping)=
# ### Error rates defined by early stopping leave out the final analysis
#
# Section 3.3 of {cite:t}`moser2023` defines type I and II errors by early stopping, says so, and plots the
# probability of declaring toxicity separately. The two should not be confused. For its worked example with
# the predictive rule, at the acceptable rate of 20%, we find that {glue:text}`predictive_early` of trials
# stop early but {glue:text}`predictive_alarm` declare toxicity. At a rate of 30%,
# {glue:text}`predictive_late` fail to stop early but only {glue:text}`predictive_missed` miss the toxicity.
# This book's error rates count every analysis.

# %% [markdown]
# ## Reporting it
#
# Give the boundaries, then the characteristics at an acceptable and an unacceptable rate, and say which
# analyses they count.
#
# > If the true discontinuation rate is 20%, the highest acceptable, the trial will stop early with
# > probability {glue:text}`predictive_early` and declare toxicity at some analysis with probability
# > {glue:text}`predictive_alarm`; it will treat {glue:text}`patients_at_limit` patients on average. If the
# > rate is 30%, it will declare toxicity with probability {glue:text}`predictive_detects`, and treat
# > {glue:text}`patients_at_high` patients on average, of whom {glue:text}`predictive_harmed` will
# > discontinue. These values are exact, and assume that the boundaries are obeyed.
#
# ## Exercises
#
# ```{exercise} The first look
# :label: ex-first-look-false-alarms
#
# At a rate of 20%, how often does the posterior plan stop at its first look? What would its type I error be
# without that look?
# ```

# %% [markdown] tags=["solution"]
# It is a single binomial tail, and it makes up most of the type I error. Dropping the look removes less than
# that, because many of the same trials would stop later.

# %% tags=["solution"]
k_first = posterior.boundaries.declare_at[0]
at_first = stats.binom.sf(k_first - 1, first_look, limit)
book.agree(at_first, posterior.stopping_probabilities(limit).success[0])
later = binomial.Monitored(
    posterior.design, posterior.looks[1:], declare_if=posterior.declare_if
)
before, after = (
    plan.operating_characteristics(limit).success.item() for plan in (posterior, later)
)
assert at_first > before / 2 and 0 < before - after < at_first
print(f"stops at the first look: {at_first:.3f}")
print(f"type I error {before:.3f}, without that look {after:.3f}")

# %% [markdown]
# ```{exercise} Stopping for free
# :label: ex-toxicity-curtailment
#
# Show that stopping as soon as the final critical count has been reached changes neither error rate. Why is
# this not the same as a predictive level of 1? How many patients does it spare at a rate of 30%?
# ```

# %% [markdown] tags=["solution"]
# Counts never fall. A trial with $k_J$ toxicities at a look would have at least as many at the end, so
# exactly the same trials declare toxicity, only sooner. The predictive probability at such a look equals 1,
# but the rule requires it to *exceed* its level. So a level of 1 goes on treating patients after the verdict
# is certain.

# %% tags=["solution"]
design = predictive.design
curtailed = binomial.Monitored(
    design, predictive.looks, declare_if=binomial.Events(design.critical_count)
)
table = characteristics(curtailed, true_rates)
book.agree(table["declares toxicity"], design.power(true_rates))
assert (table.patients < N).all()
print(f"patients spared: {N - table.patients.iloc[-1]:.1f}")

# %% [markdown]
# ```{exercise} A limit on false alarms
# :label: ex-choose-toxicity-plan
#
# The committee will accept a type I error of at most 15%, and the budget allows 35 patients. Which of the
# study's plans would you propose, and what must you tell the committee about it?
# ```

# %% [markdown] tags=["solution"]
# Only plans with the final level of 0.9 qualify. Of those, the posterior rule with the second prior detects
# a rate of 30% most often and has the fewest toxicities. The committee must be told that it still misses that
# rate in a large share of trials. If that is unacceptable, it must allow more false alarms or more patients.

# %% tags=["solution"]
options = exact.xs(N, level="size").unstack("rate")
options = pd.DataFrame(
    {
        "type I error": options["declares toxicity", limit],
        "detects 30%": options["declares toxicity", true_rates[-1]],
        "toxicities at 30%": options["toxicities", true_rates[-1]],
    }
)
options = options[options["type I error"] <= tolerable_alarm]
assert set(options.index.get_level_values("level")) == {0.9}
choice = options["detects 30%"].idxmax()
assert (
    choice == options["toxicities at 30%"].idxmin() == ("Beta(1, 4)", 0.9, "posterior")
)
assert options["detects 30%"].max() < 2 / 3
book.table(options, **{"toxicities at 30%": 1})

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {prf:ref}`prop-forward-pass`, {eq}`eq-forward-pass` The forward pass over counts | {meth}`~trialcalc.binomial.Monitored.stopping_probabilities` | |
# | {eq}`eq-toxicity-characteristics` Error rates, expected patients and expected toxicities | {meth}`~trialcalc.binomial.Monitored.operating_characteristics` | Simulated in Section 3.3 |
