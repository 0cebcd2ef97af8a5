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
# (interim-which-measure)=
# # Choosing a measure for monitoring
#
# A committee is drafting the charter for a trial like that of {doc}`survival`: 441 deaths, a planned
# hazard ratio of 0.75, and an earlier trial that found 0.71 on 133 events. It wants one early look,
# after 110 deaths, and will advise stopping if "the probability of success" is 20% or less. Which
# probability should the charter name?
#
# This chapter mirrors Sections 6 and 7, Table 2 and Appendix 2 of {cite:t}`kundu2021`. It puts
# numbers to their advice and cautions, and ends with a guide for users of their software. It needs
# {doc}`framework`.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, optimize
from scipy.stats import norm

from trialcalc import Beta, Normal, binomial, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
N, n, alpha, threshold = 441, 110, 0.025, 0.20
planned, relevant = 0.75, 0.80  # hazard ratios
earlier, earlier_events = 0.71, 133

late_events, late_estimate, target = 346, 0.82, 0.90  # for enlarging the trial
steady = 0.85  # an estimate that stays put as events accrue
delayed = 0.68  # the hazard ratio after the look, with no effect before it

# %% [markdown]
# ## What a threshold promises
#
# The source prefers predictive power, in part because it can be read as a forecast. This is what
# that reading guarantees.
#
# ```{prf:proposition} Stopped trials that would have succeeded
# :label: prop-stopped-would-succeed
#
# Let the benefit be drawn from a prior, and let a trial stop at a look if its predictive power under
# that prior is at most $\gamma$. Then
#
# $$
# \Pr(\text{success, had it continued} \mid \text{stopped}) \le \gamma.
# $$ (eq-stopped-would-succeed)
# ```
#
# ```{prf:proof}
# Predictive power is the probability of success given the interim data, and the same data decide
# whether the trial stops. So the left side is the mean of predictive power over the interim results
# that stop the trial, and at each of them it is at most $\gamma$.
# ```
#
# A fixed benefit is a prior with no spread, so conditional power at the planned effect makes the
# same promise for trials that have that effect. The trend makes none, because it takes an estimate
# for the truth. Nor does a flat prior promise anything about trials whose effects follow some other
# distribution.
#
# ## The four candidates
#
# Each measure rises with the interim benefit, so each rule is a cut-off for the hazard ratio. By
# hand, for the flat prior, set {eq}`eq-predictive-power-flat` to $\gamma$ and solve:

# %%
s, t = 2 / np.sqrt(N), n / N
c = norm.ppf(1 - alpha) * s
cut = c + norm.ppf(threshold) * s * np.sqrt((1 - t) / t)
print(f"stop at a hazard ratio of {np.exp(-cut):.3f} or more")

# %% [markdown]
# {class}`~trialcalc.normal.Monitored` does this for any belief. The table gives each rule's cut-off,
# how often it stops the trial, and the power that it costs at the planned effect.

# %%
hr = normal.HazardRatio()
trial = normal.Design(
    endpoint=hr,
    n=N,
    null=1,
    alternative="less",
    success=normal.Significant(alpha=alpha),
)
prior = hr.prior(earlier, n=earlier_events)
beliefs = {
    "conditional, trend": "trend",
    "predictive, flat prior": "flat",
    "predictive, with prior": prior,
    "conditional, planned effect": planned,
}
plans = {
    name: normal.Monitored(trial, [n], normal.Predictive(threshold, belief))
    for name, belief in beliefs.items()
}


# %% tags=["folded"]
def consequences(plan):
    null, hoped = plan.operating_characteristics([1, planned]).itertuples()
    stopped = plan.stopping_probabilities(prior).failure[0]
    return {
        "stops above": plan.boundaries.stop_effect[0],
        "stops, no effect": null.early_futility,
        "stops, planned effect": hoped.early_futility,
        "power lost": trial.power(planned) - hoped.success,
        "would have won": (trial.assurance(prior) - plan.assurance(prior)) / stopped,
    }


rules = pd.DataFrame({name: consequences(plan) for name, plan in plans.items()}).T
book.table(rules)

# %% tags=["checks"]
by_trend, by_flat, by_prior, by_plan = (row for _, row in rules.iterrows())
book.agree(by_flat["stops above"], np.exp(-cut))
assert rules["stops, no effect"].is_monotonic_decreasing
assert rules["power lost"].is_monotonic_decreasing
assert by_prior["would have won"] < threshold < by_flat["would have won"]
assert by_flat["would have won"] < by_trend["would have won"]

# Another route: simulated trials, each with its effect drawn from the prior.
rng, runs = np.random.default_rng(7), 400_000
theta = rng.normal(-np.log(earlier), prior.sd, runs)
first, rest = rng.normal(theta, s / np.sqrt([[t], [1 - t]]))
stopped = trial.predictive_power(normal.Interim(np.exp(-first), n), prior) <= threshold
won = (t * first + (1 - t) * rest > c)[stopped]
book.within_error(won.mean(), by_prior["would have won"], won.std() / np.sqrt(len(won)))

# A rule is its cut-off, whichever measure it came from.
for _, row in rules.iterrows():
    plain = normal.Monitored(trial, [n], normal.Relevant(row["stops above"]))
    book.agree(list(consequences(plain).values()), row, 1e-7)

# The same promise for a fixed effect.
assert by_plan["power lost"] / by_plan["stops, planned effect"] < threshold

book.glue(
    ".0%",
    trend_wrong=by_trend["would have won"],
    prior_wrong=by_prior["would have won"],
    power=trial.power(planned),
    flat_null=by_flat["stops, no effect"],
    flat_planned=by_flat["stops, planned effect"],
    flat_power=trial.power(planned) - by_flat["power lost"],
)
book.glue(".3f", full_power=trial.power(planned), trend_lost=by_trend["power lost"])
book.glue(".3f", flat_lost=by_flat["power lost"], prior_lost=by_prior["power lost"])
book.glue(".2f", flat_cut=by_flat["stops above"])

# %% [markdown]
# One sentence in the charter has given four very different rules. From a power of
# {glue:text}`full_power`, the trend takes {glue:text}`trend_lost` and the flat prior
# {glue:text}`flat_lost`. Of these two, conditional power is the more aggressive, as the source says,
# and stopping more often costs more power {cite:p}`lachin2005`. That is a property of the trend:
# conditional power at the planned effect is the mildest rule of the four, and hardly ever stops.
# The optimistic prior from the earlier trial takes only {glue:text}`prior_lost`, which is the argument
# for using such priors in futility monitoring {cite:p}`dmitrienko2006`. But it also lets more useless
# treatments run on.
#
# The last column is the left side of {eq}`eq-stopped-would-succeed`, for effects drawn from that
# prior. Of the trials that the trend stops, {glue:text}`trend_wrong` would have succeeded; of those
# that the prior stops, {glue:text}`prior_wrong`. The comparison takes the prior to be right, and so
# favours the rule that uses it. {numref}`fig-measures-on-one-curve` puts the four
# rules among all the others that the committee could choose.

# %% tags=["figure"]
cuts = np.linspace(0.83, 1.7, 60)
curve = pd.DataFrame(
    consequences(normal.Monitored(trial, [n], normal.Relevant(value))) for value in cuts
)
fig, ax = plt.subplots()
ax.plot(curve["stops, no effect"], curve["power lost"], **plots.style("guide"))
styles = ["trend", "flat prior", "prior", "assumed effect"]
offsets = [(-8, 4, "right"), (-8, 4, "right"), (-4, 7, "right"), (-6, -15, "left")]
for (name, row), style, (dx, dy, side) in zip(
    rules.iterrows(), styles, offsets, strict=True
):
    point, colour = (
        row[["stops, no effect", "power lost"]],
        plots.style(style)["color"],
    )
    ax.plot(*point, "o", color=colour)
    ax.annotate(
        name, point, (dx, dy), textcoords="offset points", ha=side, color=colour
    )
ax.set(
    xlabel="Probability of stopping if there is no effect",
    ylabel="Power lost at the planned effect",
    xlim=(0, 0.85),
    ylim=(-0.025, 0.2),
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-measures-on-one-curve"
# What a futility rule at this look gains and what it costs. The grey curve is traced by all cut-offs
# for the hazard ratio, and the four rules lie on it. At a single look no measure is more efficient
# than another: the measure and its threshold only pick a point.

# %% [markdown]
# So choose the point first, from its consequences, and then describe it on the scale that the
# committee reads most easily. {doc}`/notebooks/practice/futility` does that for a whole design.
# For further reading, the source points to {cite:t}`rufibach2016` on the choice of prior, and to
# {cite:t}`tang2015`, who monitors futility by an upper limit for predictive power.
#
# ## Where it breaks
#
# ### Enlarging the trial
#
# Suppose that a late look, after 346 deaths, shows a hazard ratio of 0.82, and that the sponsor asks
# how many deaths would give a 90% chance. The two measures now part widely {cite:p}`dallow2011`. As
# $N$ grows with the interim data fixed, $t$ tends to 0, and {eq}`eq-predictive-power-flat` becomes
#
# $$
# \operatorname{PP}_\text{flat} = \Phi\left(\frac{Z_n - \sqrt{t}\,z_c}{\sqrt{1-t}}\right)
# \;\longrightarrow\; \Phi(Z_n).
# $$ (eq-predictive-power-endless-trial)
#
# The limit is the posterior probability of any benefit: an endless trial succeeds just when the
# treatment works. Conditional power under a favourable trend takes that for granted, and tends to 1
# ({numref}`fig-enlarging-the-trial`).

# %%
late = normal.Interim(late_estimate, late_events)


def deaths_needed(measure):
    def shortfall(size):
        return target - measure(replace(trial, n=size), late)

    return int(np.ceil(optimize.brentq(shortfall, N, 100 * N)))


for_trend = deaths_needed(normal.Design.conditional_power)
for_flat = deaths_needed(normal.Design.predictive_power)
print(f"conditional power: {for_trend} deaths; predictive power: {for_flat}")

# %% tags=["figure"]
sizes = np.geomspace(N, 10_000, 120)
enlarged = [replace(trial, n=size) for size in sizes]
ceiling = trial.posterior(late).cdf(1)

fig, ax = plt.subplots()
for name, label, measure, size in (
    ("trend", "conditional, trend", normal.Design.conditional_power, for_trend),
    ("flat prior", "predictive, flat prior", normal.Design.predictive_power, for_flat),
):
    values = [measure(design, late) for design in enlarged]
    ax.plot(sizes, values, label=label, **plots.style(name))
    ax.plot(size, target, "o", color=plots.style(name)["color"])
for level, label in ((target, "target"), (ceiling, "limit of predictive power")):
    ax.axhline(level, **plots.style("guide"))
    ax.text(N * 1.02, level + 0.005, label, color="dimgrey", fontsize="small")
ticks = [500, 1000, 2000, 5000, 10_000]
ax.set(xscale="log", xlim=(N, 10_000), ylim=(0.55, 1.02))
ax.set(xlabel="Deaths at the final analysis", ylabel="Probability of success")
ax.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
ax.minorticks_off()
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-enlarging-the-trial"
# The probability of success against the final size, for fixed interim data. Predictive power reaches
# the target at {glue:text}`times` times the size that conditional power does, and never passes
# {glue:text}`ceiling`. The final boundary is held fixed here; a real change of size after an
# unblinded look needs a test that allows for it.

# %% tags=["checks"]
z_n, fractions = (
    -np.log(late_estimate) / hr.standard_error(late_events),
    late_events / sizes,
)
displayed = norm.cdf((z_n - np.sqrt(fractions) * c / s) / np.sqrt(1 - fractions))
book.agree(displayed, [design.predictive_power(late) for design in enlarged])
endless = replace(trial, n=1e16)
book.agree([norm.cdf(z_n), endless.predictive_power(late)], ceiling, 1e-6)
book.agree(endless.conditional_power(late), 1)
assert displayed.max() < ceiling and for_flat > 2 * for_trend
book.glue(".1f", times=for_flat / for_trend)
book.glue(".3f", ceiling=ceiling)

# %% [markdown]
# ### Asking another question
#
# Predictive power is about this trial's result. A posterior probability is about the treatment, and
# takes no account of how many data are still to come {cite:p}`saville2014`. Let the estimate stay at
# 0.85 as deaths accrue, with a flat prior and a clinical threshold of 0.80. Here are the two
# predictive powers, and then the two posterior probabilities.

# %% tags=["folded"]
clinical = replace(trial, success=normal.Relevant(relevant))
looks = [normal.Interim(steady, size) for size in (110, 220, 330, 420)]
questions = pd.DataFrame(
    {
        "deaths": [round(look.n) for look in looks],
        "trial success": [trial.predictive_power(look) for look in looks],
        "clinical success": [clinical.predictive_power(look) for look in looks],
        "true ratio below 1": [trial.posterior(look).cdf(1) for look in looks],
        f"true ratio below {relevant:.2f}": [
            trial.posterior(look).cdf(relevant) for look in looks
        ],
    }
)
book.table(questions)

# %% tags=["checks"]
_, significant, large, works, works_well = questions.to_numpy().T
assert (np.diff(significant) < 0).all() and (np.diff(works) > 0).all()
assert np.ptp(large) > 2 * np.ptp(works_well)
book.agree(replace(clinical, n=1e16).predictive_power(looks[-1]), works_well[-1])
book.glue(".3f", large=large[-1], works_well=works_well[-1])
book.glue(".0f", last_look=looks[-1].n)

# %% [markdown]
# It grows more certain that the treatment works, and less likely that the trial will show it. A
# futility rule should follow trial success, because it is the trial that would be stopped. The
# source also discourages monitoring by clinical success; the last exercise gives one reason.
#
# ### A delayed effect
#
# Suppose that the treatment does nothing for the first 110 deaths, and has a hazard ratio of 0.68
# thereafter. Averaged over all deaths on the log scale that is {glue:text}`constant`, about the
# planned effect, and the first column below holds it constant for comparison. But the trend and the flat prior carry the
# empty first part forward, and every rule sees only that part. To get the power
# with a rule, average conditional power at 0.68 over the interim results that continue:


# %% tags=["folded"]
def power_if_delayed(stop_above):
    def continues_and_wins(benefit):
        look = normal.Interim(np.exp(-benefit), n)
        density = norm.pdf(benefit, 0, hr.standard_error(n))
        return density * trial.conditional_power(look, delayed)

    return integrate.fixed_quad(continues_and_wins, -np.log(stop_above), 1.5, n=80)[0]


constant = np.exp((1 - t) * np.log(delayed))
delay = pd.DataFrame(
    {
        name: {
            "power, constant effect": plan.operating_characteristics(constant).success[
                0
            ],
            "power, delayed effect": power_if_delayed(rules["stops above"][name]),
        }
        for name, plan in plans.items()
    }
).T
delay.loc["no futility rule"] = (trial.power(constant), power_if_delayed(np.exp(1.5)))
book.table(delay)

# %% tags=["checks"]
book.agree(constant, planned, 0.005)
book.agree(*delay.loc["no futility rule"])
assert (delay.iloc[:4, 1] < delay.iloc[:4, 0]).all()
first, rest = rng.normal(
    [[0], [-np.log(delayed)]], s / np.sqrt([[t], [1 - t]]), (2, runs)
)
won = (first > cut) & (t * first + (1 - t) * rest > c)
flat_delayed = delay.loc["predictive, flat prior", "power, delayed effect"]
book.within_error(won.mean(), flat_delayed, won.std() / np.sqrt(runs))
book.glue(".0%", flat_delayed=flat_delayed)
book.glue(".3f", constant=constant)

# %% [markdown]
# With no rule, only the average effect matters in this model. With the flat-prior rule, power falls to
# {glue:text}`flat_delayed`, because the rule stops this trial as often as it stops one of a useless
# treatment. Where a delay is plausible, look later or not at all.
# {doc}`/notebooks/practice/futility` simulates a trial with a delayed effect in full.
#
# ## From LongCART to trialcalc
#
# The source's formulas are implemented in the R package LongCART {cite:p}`longcart2021`. The
# source also shows a web application for them, in its Figure 5; this book's
# <a href="../../book/calculator-normal.html?preset=intellance">calculator</a> does that job here.
#
# The source's Table 2 indexes its formulas by endpoint. In this book they are
# {eq}`eq-conditional-power-by-size`, {eq}`eq-predictive-power-by-size` and
# {eq}`eq-assurance-by-size` throughout, and only $\sigma$ changes.
#
# | `type`, `nsamples` | Endpoint in `normal` | $\sigma$ | Source |
# |---|---|---|---|
# | `"cont"`, 1 | `Mean(sd)` | {eq}`eq-unit-sd-means` | Equations 4.1–4.5 |
# | `"cont"`, 2 | `MeanDifference(sd)` | {eq}`eq-unit-sd-means` | Equations 4.7–4.11 |
# | `"bin"`, 1 | `Proportion(rate)` | {eq}`eq-unit-sd-rates` | Equations 4.13–4.17 |
# | `"bin"`, 2 | `RiskDifference(treatment=, control=)` | {eq}`eq-unit-sd-rates` | Equations 4.7–4.11 |
# | `"surv"`, 1 (not offered) | `MedianSurvival(xi)` | {eq}`eq-unit-sd-median` | Equations 4.20–4.24 |
# | `"surv"`, 2 | `HazardRatio()` | {eq}`eq-unit-sd-hazard-ratio` | Equations 4.26–4.30 |
#
# LongCART passes everything to one call. `trialcalc` splits the arguments between a design, a look
# and a belief. A star below stands for `mean`, `meandiff`, `prop`, `propdiff` or `hr`.
#
# | LongCART | `trialcalc` |
# |---|---|
# | `PoS()` | `Design.assurance` |
# | `succ_ia()` | `Design.conditional_power`, `Design.predictive_power` |
# | `succ_ia_betabinom_one()`, `succ_ia_betabinom_two()` | `predictive_power` of `binomial.OneArm`, `binomial.TwoArm` |
# | `N` or `D`; `null.value`; `alternative` | The design's `n`; `null`; `alternative` |
# | `a` in `PoS()` and `succ_ia()` | The endpoint's `allocation` |
# | `se.exp` | Follows from the endpoint's `sd` or rates |
# | `succ.crit="trial"` with `Z.crit.final` or `alpha.final` | `Significant(z=)` or `Significant(alpha=)` |
# | `succ.crit="clinical"`, `clin.succ.threshold` | `Relevant(threshold)` |
# | `*.ia`; `n` or `d`; `stderr.ia` | `normal.Interim(estimate, n, se)` |
# | `sd.ia` | The endpoint's `sd`, or `se` in `Interim` |
# | `*.exp` | `effect` in `conditional_power` |
# | `*.prior`, `sd.prior` | `Normal(mean, sd)`; for a ratio, `LogNormal(median, sd)` |
# | `hr.prior`, `D.prior` | `HazardRatio().prior(centre, n)` |
# | `N.trt`, `N.con` | `TwoArm(n=(treatment, control))` |
# | `x`, `n`; or `x.trt`, `x.con`, `n.trt`, `n.con` | `binomial.Interim(events, n)`, in pairs for two arms |
# | `a`, `b`; or `a.trt`, `b.trt`, `a.con`, `b.con` | `Beta(a, b)`, or a pair of them |
# | `test="z"` | `"score-corrected"`; with `correct=FALSE` in one arm, `"score"` |
# | `test="exact"`, `test="fisher"` | `"exact"`, `"fisher"` |
#
# These tables come from LongCART's manual and source code as of May 2022; we have not run it. Four
# conventions in that code can make the two packages disagree.
#
# - For a single rate, `succ_ia()` takes the standard error from the observed rate and `PoS()` from
#   the prior mean. Give `Proportion` that rate.
# - `D.prior` is converted as if the earlier trial had equal arms, whatever `a` is. To match it, take
#   the prior from `HazardRatio()` with its default allocation.
# - `Z.crit.final` and `alpha.final` both have defaults. The first prevails in `PoS()` and
#   `succ_ia()`, and the second in the two beta-binomial functions.
# - In those two, clinical success is an estimate at or above the threshold under either alternative.
#   `Relevant` is strict, and follows the alternative.
#
# ### The examples of Appendix 2
#
# Appendix 2a calls `PoS()` three times: for CODA, and for both kinds of success in INTELLANCE-1.

# %%
coda = normal.Design(
    endpoint=normal.MeanDifference(sd=0.12),
    n=1552,
    null=-0.05,
    alternative="greater",
    success=normal.Significant(z=1.97),
)
coda_prior = Normal(0, 0.02)
single_look = replace(trial, success=normal.Significant(z=1.96))

before = {
    "CODA, trial": coda.assurance(coda_prior),
    "INTELLANCE-1, trial": single_look.assurance(prior),
    "INTELLANCE-1, clinical": clinical.assurance(prior),
}
book.table(pd.Series(before, name="assurance"))

# %% [markdown]
# Appendix 2b calls `succ_ia()` five times, and each call gives four probabilities.


# %%
def succ_ia(design, look, effect, prior):
    return {
        "conditional, assumed": design.conditional_power(look, effect),
        "conditional, trend": design.conditional_power(look),
        "predictive, flat": design.predictive_power(look),
        "predictive, prior": design.predictive_power(look, prior),
    }


coda_look = normal.Interim(-0.025, 776, se=2 * 0.16 / np.sqrt(776))

luspatercept = normal.Design(
    endpoint=normal.RiskDifference(treatment=0.379, control=0.222, allocation=2),
    n=210,
    null=0,
    alternative="greater",
    success=normal.Significant(z=2.012),
)
se = np.sqrt(0.379 * 0.621 / 105 + 0.222 * 0.778 / 53)
rates_look = normal.Interim(0.379 - 0.222, 158, se)
rates_prior = Normal(0.20, np.sqrt(0.06))
large_gap = replace(luspatercept, success=normal.Relevant(0.15))

intellance = replace(trial, success=normal.Significant(z=2.012))
during = {
    "CODA, trial": succ_ia(coda, coda_look, -0.030, coda_prior),
    "luspatercept, trial": succ_ia(luspatercept, rates_look, 0.20, rates_prior),
    "luspatercept, clinical": succ_ia(large_gap, rates_look, 0.20, rates_prior),
    "INTELLANCE-1, trial": succ_ia(intellance, late, planned, prior),
    "INTELLANCE-1, clinical": succ_ia(clinical, late, planned, prior),
}
book.table(pd.DataFrame(during).T)

# %% [markdown]
# Appendix 2c calls `succ_ia_betabinom_two()` for the relapse trial, once with each test.

# %%
relapses = binomial.Interim(events=(13, 21), n=(155, 152))
exact = {
    test: binomial.TwoArm(
        n=(155 + 170, 152 + 171),
        alternative="less",
        success=binomial.Significant(0.025, test),
    ).predictive_power(relapses, (Beta(1, 1), Beta(1, 1)))
    for test in ("score-corrected", "fisher")
}
book.table(pd.Series(exact, name="predictive power"))

# %% tags=["checks"]
# As printed in Examples 1 to 4. Each is entered in the ledger by its own chapter.
book.agree(list(before.values()), [0.965, 0.785, 0.727], 5e-4)
book.agree(exact["score-corrected"], 0.536, 5e-4)
printed = [
    [0.871, 0.941, 0.866, 0.944],
    [0.884, 0.804, 0.772, 0.782],
    [0.709, 0.587, 0.575, 0.586],
    [0.722, 0.561, 0.554, 0.625],
    [0.451, 0.288, 0.310, 0.370],
]
gaps = (pd.DataFrame(during).T - np.array(printed)).abs().stack()
assert list(gaps.index[gaps > 5e-4]) == [("luspatercept, trial", "conditional, trend")]
book.glue(".3f", gap=gaps.max())

# %% [markdown]
# These agree with the source's Examples 1 to 4 to the printed digit, with one exception: conditional
# power under the trend for trial success with luspatercept is off by {glue:text}`gap`
# ({doc}`binary`).
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="note" consequence=1
# (diff-clinical-success-and-posterior)=
# ### Predictive power for clinical success is not a posterior probability
#
# Section 7 of {cite:t}`kundu2021` identifies predictive power for clinical success with a posterior
# probability, which may change little as data accrue. As their Section 2 defines it, clinical success
# concerns the final *estimate*, and in general the two agree only as the trial grows without end. With a
# hazard ratio of 0.85 after {glue:text}`last_look` of 441 events and a threshold of 0.80, they are
# {glue:text}`large` and {glue:text}`works_well`. No published number changes, and the advice to
# monitor by trial success stands.

# %% [markdown]
# The evidence is the table under "Asking another question". In Appendix 2c, the second call is
# headed "clinical success", but its arguments ask for trial success by Fisher's test, which is what
# we computed. In our copy of Appendix 2b, one call has `proppdiff` for `propdiff`.
#
# ## Reporting it
#
# A charter should give the measure, the belief, the threshold, the boundary and the cost:
#
# > After 110 of 441 deaths the committee may recommend stopping for futility if predictive power
# > under a flat prior is 20% or less, that is, if the hazard ratio is about {glue:text}`flat_cut` or
# > more. The rule is non-binding. It stops {glue:text}`flat_null` of trials with no effect and
# > {glue:text}`flat_planned` of those with a constant hazard ratio of 0.75, and lowers power from
# > {glue:text}`power` to {glue:text}`flat_power`. It should not be applied if a delayed effect is
# > expected.
#
# ## Exercises
#
# ```{exercise} The same rule on four scales
# :label: ex-same-rule-four-scales
#
# The committee decides to stop if the hazard ratio at the look is 1 or more. Which threshold says
# that on each of the four scales?
# ```

# %% [markdown] tags=["solution"]
# Evaluate each measure at a hazard ratio of 1. The thresholds are far apart, and the rule is the same.

# %% tags=["solution"]
levels = succ_ia(trial, normal.Interim(1, n), planned, prior)
for level, belief in zip(
    levels.values(), (planned, "trend", "flat", prior), strict=True
):
    same = normal.Monitored(trial, [n], normal.Predictive(level, belief))
    book.agree(same.boundaries.stop_effect[0], 1)
book.table(pd.Series(levels, name="threshold"))

# %% [markdown]
# ```{exercise} Beyond rescue
# :label: ex-beyond-rescue-by-enlarging
#
# The sponsor will enlarge the trial until predictive power, under a flat prior, reaches a target
# $\gamma$ with $z_\gamma < z_c$. From {eq}`eq-predictive-power-endless-trial`, find the interim $Z_n$
# below which no size will do. What hazard ratio is that after 346 deaths, for a target of 90%?
# ```

# %% [markdown] tags=["solution"]
# The derivative of the argument of $\Phi$ with respect to $\sqrt{t}$ is
# $(\sqrt{t}\,Z_n - z_c)/(1-t)^{3/2}$, which is negative if $Z_n < z_c$. Predictive power then rises
# with the size, and stays below its limit $\Phi(Z_n)$. So no size will do if $Z_n \le z_\gamma$. For
# any larger $Z_n$ the limit exceeds $\gamma$, and a large enough trial reaches the target.

# %% tags=["solution"]
z_least = norm.ppf(target)
borderline = np.exp(-z_least * hr.standard_error(late_events))
at_border = normal.Interim(borderline, late_events)
rising = [
    replace(trial, n=size).predictive_power(at_border)
    for size in np.geomspace(N, 1e12, 40)
]
assert (np.diff(rising) > 0).all() and rising[-1] < target
book.agree(rising[-1], target, 1e-4)
print(f"z at most {z_least:.3f}: a hazard ratio of {borderline:.3f} or above")

# %% [markdown]
# ```{exercise} Stopping early for clinical success
# :label: ex-stopping-for-clinical-success
#
# The sponsor would also like to declare success at the look if predictive power for clinical success
# (a final hazard ratio below 0.80, flat prior) exceeds four in five. How often would that happen to a
# useless treatment? Should the committee agree?
# ```

# %% [markdown] tags=["solution"]
# It should not. A clinical threshold is not a test and is tied to no error rate. Here the look alone
# would declare more false successes than the 0.025 allowed for the whole trial. Early success needs
# a boundary such as that of {eq}`eq-alpha-spending`, to which a clinical threshold can be added.

# %% tags=["solution"]
spread = s * np.sqrt((1 - t) / t)
declare = relevant * np.exp(-norm.ppf(4 / 5) * spread)
book.agree(clinical.predictive_power(normal.Interim(declare, n)), 4 / 5)
false_success = norm.cdf(np.log(declare) / hr.standard_error(n))
assert false_success > alpha
print(f"declares below {declare:.3f}, with probability {false_success:.3f}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`kundu2021` |
# |---|---|---|
# | {prf:ref}`prop-stopped-would-succeed`, {eq}`eq-stopped-would-succeed` What a predictive threshold promises | {class}`~trialcalc.normal.Predictive` | Extends Section 7 |
# | {eq}`eq-predictive-power-endless-trial` The limit of predictive power as the trial grows | {meth}`~trialcalc.normal.Design.predictive_power` | Extends Section 7 |
