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
# (interim-binary)=
# # Binary endpoints
#
# Can luspatercept free patients with lower-risk myelodysplastic syndromes from transfusions? A phase
# III trial {cite:p}`fenaux2020` was planned for 210 patients, two on the drug for each on placebo,
# and for response rates of 30% and 10%. A response was at least eight weeks without a transfusion.
#
# {cite:t}`kundu2021` add a look after 158 patients, with rates of 37.9% and 22.2%, and suppose that
# a difference must exceed 0.15 to matter in the clinic. Both arms respond more than was planned, yet
# the gap between them is smaller. Will the final result be significant, and will it be large enough?
#
# This chapter mirrors their Sections 4.3 and 4.4, and builds on {doc}`continuous`.

# %% tags=["setup"]
import itertools
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import optimize
from scipy.stats import binom, norm

from trialcalc import Normal, binomial, book, normal, plots, spending

plots.use_style()

# %% tags=["inputs"]
N, allocation = 210, 2
planned_t, planned_c = 0.30, 0.10  # response rates: luspatercept, placebo
alpha, z_final, relevant = 0.025, 2.012, 0.15
prior = Normal(mean=0.20, sd=np.sqrt(0.06))  # for the difference

n, n_t, n_c = 158, 105, 53  # patients at the look
rate_t, rate_c = 0.379, 0.222
projected = 0.20  # the planned difference, assumed for the rest

# %% [markdown]
# ## The result
#
# A rate is the mean of outcomes that are 0 or 1, so the formulas for means carry over once we know
# $\sigma$, the standard error at a size of one. For one arm that should beat a rate $p_0$, the
# benefit is $\theta = p - p_0$. For two arms, with $r$ patients treated for each control, it is
# $\theta = p_T - p_C - \Delta_0$. Then
#
# $$
# \begin{aligned}
# \sigma^2 &= p\,(1-p) && \text{for one arm}, \\
# \sigma^2 &= (r+1)\left\{\frac{p_T\,(1-p_T)}{r} + p_C\,(1-p_C)\right\} && \text{for two}.
# \end{aligned}
# $$ (eq-unit-sd-rates)
#
# One outcome has variance $p\,(1-p)$, which gives the first line. Of $n$ patients in two arms,
# $nr/(r+1)$ are treated and $n/(r+1)$ are controls. Divide each arm's variance by its size and add:
# the sum is $\sigma^2/n$, with $\sigma^2$ as in the second line.
#
# With this $\sigma$, conditional power is {eq}`eq-conditional-power-by-size`, predictive power is
# {eq}`eq-predictive-power-by-size` and assurance is {eq}`eq-assurance-by-size`.
#
# One thing is new: $\sigma$ depends on the unknown rates. We use the planned rates before the trial
# and the observed ones at a look, and then treat $\sigma$ as known. That amounts to forecasting a
# *Wald test*, which estimates the variance in each arm separately. It needs a fair number of both
# responders and non-responders in every arm.


# %% tags=["checks"]
def as_published(p, assumed, centre, tau, null, s_n, n, N, z, psi):
    """Equations 4.13-4.17 of the source; with its r s_n for s_n, equations 4.7-4.11."""
    gain, root = p - null, np.sqrt(N)
    mixed = (1 - psi) * (n * gain + (N - n) * (centre - null)) / root
    mixed += psi * gain * root
    late, early = np.sqrt(N / (N - n)) / s_n, np.sqrt(n / (N - n)) / s_n
    return norm.cdf(
        [
            late * ((n * gain + (N - n) * (assumed - null)) / root - s_n * z),
            late * (gain * root - s_n * z),
            early * (gain * root - s_n * z),
            early * (mixed - s_n * z) / np.sqrt(psi + (1 - psi) * n / N),
            (root * (centre - null) - s_n * z) / np.sqrt(N * tau**2 + s_n**2),
        ]
    )


rng, gaps = np.random.default_rng(43), []
for r, _ in itertools.product([None, 1, 2, 0.4], range(25)):
    p, q = rng.uniform(0.25, 0.65, size=2)
    tau, z, seen, total = rng.uniform([0.03, 1, 20, 100], [0.3, 3, 90, 300])
    if r is None:
        endpoint, estimate = normal.Proportion(p), p
        s_n = scale = np.sqrt(p * (1 - p))
    else:
        endpoint = normal.RiskDifference(treatment=p, control=q, allocation=r)
        estimate = p - q
        s_n = np.sqrt(r / (r + 1) * (p * (1 - p) / r + q * (1 - q)))
        scale = s_n * (r + 1) / np.sqrt(r)
        book.agree(scale**2, (r + 1) * (p * (1 - p) / r + q * (1 - q)))
    assumed, centre, null = estimate + rng.uniform(-0.2, 0.05, size=3)
    design = normal.Design(
        endpoint=endpoint,
        n=total,
        null=null,
        alternative="greater",
        success=normal.Significant(z=z),
    )
    data, belief = normal.Interim(estimate, seen), Normal(centre, tau)
    ours = [
        design.conditional_power(data, assumed),
        design.conditional_power(data),
        design.predictive_power(data),
        design.predictive_power(data, belief),
        design.assurance(belief),
    ]
    given = estimate, assumed, centre, tau, null, scale, seen, total, z
    psi = seen * tau**2 / (seen * tau**2 + scale**2)
    book.agree(as_published(*given, psi), ours)

    # With the weight as it stands in Sections 4.3 and 4.4, one formula departs.
    psi = seen * tau**2 / (seen * tau**2 + total * s_n**2)
    gaps.append(np.abs(as_published(*given, psi) - ours))
book.agree(np.delete(gaps, 3, axis=1), 0)
assert np.max(gaps) > 0.1

# Another route to the variance: every pair of counts in the planned trial.
arms = N * allocation // (allocation + 1), N // (allocation + 1)
x_t, x_c = np.indices(np.add(arms, 1))
mass = binom.pmf(x_t, arms[0], planned_t) * binom.pmf(x_c, arms[1], planned_c)
errors = x_t / arms[0] - x_c / arms[1] - (planned_t - planned_c)
endpoint = normal.RiskDifference(
    treatment=planned_t, control=planned_c, allocation=allocation
)
book.agree(np.sqrt((mass * errors**2).sum()), endpoint.standard_error(N))

# %% [markdown]
# ## Luspatercept
#
# O'Brien-Fleming-type spending of a one-sided 0.025 gives the boundaries at the look and at the end.
# Like the source, we carry the final one forward as 2.012.

# %%
boundaries = spending.boundaries([n / N, 1], alpha)
print("boundaries {:.3f} {:.3f}".format(*boundaries))

# %% [markdown]
# By hand: the observed rates give the standard error at the look, and shrinking it by $\sqrt{t}$
# gives the one to expect at the end. Each kind of success then has its bar.

# %%
observed, t = rate_t - rate_c, n / N
se = np.sqrt(rate_t * (1 - rate_t) / n_t + rate_c * (1 - rate_c) / n_c)
s = se * np.sqrt(t)

bars = {"trial": z_final * s, "clinical": relevant}
by_hand = {}
for kind, bar in bars.items():
    by_hand[kind] = norm.cdf((observed - bar) / (s * np.sqrt(1 - t)))
    print(f"{kind:8} bar {bar:.3f}, conditional power (trend) {by_hand[kind]:.3f}")

# %% [markdown]
# In `trialcalc` the endpoint holds the planned rates, and the look brings the observed standard
# error. The two kinds of success are two designs that differ only in their rule. The source's prior
# for the difference is centred on the planned 0.20, with a variance of 0.06.

# %%
trial = normal.Design(
    endpoint=normal.RiskDifference(
        treatment=planned_t, control=planned_c, allocation=allocation
    ),
    n=N,
    null=0,
    alternative="greater",
    success=normal.Significant(z=z_final),
)
designs = {
    "trial": trial,
    "clinical": replace(trial, success=normal.Relevant(relevant)),
}
look = normal.Interim(estimate=observed, n=n, se=se)


def five_answers(design):
    return {
        "assurance": design.assurance(prior),
        "conditional power, planned effect": design.conditional_power(look, projected),
        "conditional power, trend": design.conditional_power(look),
        "predictive power, flat prior": design.predictive_power(look),
        "predictive power, with the prior": design.predictive_power(look, prior),
    }


answers = pd.DataFrame({kind: five_answers(d) for kind, d in designs.items()})

# %% tags=["checks"]
factor = (allocation + 1) / np.sqrt(allocation)  # the source's r
planned_se = trial.endpoint.standard_error(N)
planned_sd, interim_sd = (planned_se * np.sqrt(N) / factor, se * np.sqrt(n) / factor)


def assurance_from(final_se, z):
    return norm.cdf((prior.mean - final_se * z) / np.hypot(prior.sd, final_se))


def trend_from(p_t, p_c):
    error = np.sqrt(p_t * (1 - p_t) / n_t + p_c * (1 - p_c) / n_c)
    return trial.conditional_power(normal.Interim(p_t - p_c, n, error))


# The source's intermediate values, as it rounds them, and half of their last digit.
short_se, half = round(planned_se, 3), np.array([-0.0005, 0.0005])
long_se = factor * round(planned_sd, 3) / np.sqrt(N)
clinical_ends = assurance_from(long_se, relevant / (short_se + half))
trend_ends = [trend_from(rate_t + h, rate_c - h) for h in half]
rounded = {
    "trial.pos": assurance_from(short_se, z_final),
    "clinical.pos": clinical_ends,
    "trial.cp-trend": trend_ends,
}

published = {
    "trial": ["0.645", "0.884", "0.804", "0.772", "0.782"],
    "clinical": ["0.578", "0.709", "0.587", "0.575", "0.586"],
}
ids = ["pos", "cp-projected", "cp-trend", "ppos", "ppos-prior"]
for kind, column in answers.items():
    for name, printed, what in zip(ids, published[kind], column.index, strict=True):
        book.claim(
            f"kundu.ex2.{kind}.{name}",
            column[what],
            printed,
            f"{kind} success: {what}",
            rounding=rounded.get(f"{kind}.{name}"),
        )
book.comparison("kundu.ex2")

book.agree(list(by_hand.values()), answers.loc["conditional power, trend"])
assert planned_t < rate_t and planned_c < rate_c and observed < projected
assert observed / se < boundaries[0]
assert trial.critical_value < bars["trial"] < relevant < observed
assert (answers.trial > answers.clinical).all()
worth = (planned_se * np.sqrt(N) / prior.sd) ** 2
book.agree(trial.endpoint.prior(prior.mean, worth).sd, prior.sd)
book.glue(".3f", observed=observed, bar=bars["trial"])
book.glue(".3f", planned_bar=trial.critical_value)
book.glue(".2f", interim_z=observed / se)
book.glue(".0f", worth=worth)

# %% [markdown]
# The interim z of {glue:text}`interim_z` does not reach the boundary, so the trial goes on.
# Significance is likely, although rates nearer one half are noisier and have raised its bar from
# {glue:text}`planned_bar` to {glue:text}`bar`. Clinical success is little better than a coin toss,
# because the estimate of {glue:text}`observed` is only just past 0.15. The prior hardly matters: its
# variance of 0.06 is, at the planned rates, worth about {glue:text}`worth` patients
# ({numref}`fig-luspatercept-interim`). You can vary the inputs in the
# <a href="../../book/calculator-normal.html?preset=luspatercept">calculator</a>.

# %% tags=["figure"]
fig, axes = plt.subplot_mosaic(
    [["forecast", "forecast"], ["trial", "clinical"]],
    figsize=(8, 6),
    height_ratios=[2, 3],
    gridspec_kw={"hspace": 0.08},
)
top, finals = axes["forecast"], np.linspace(0.04, 0.28, 300)
for name, belief in (("flat prior", None), ("prior", prior)):
    density = trial.final_estimate(trial.posterior(look, belief), look).pdf(finals)
    top.plot(finals, density, **plots.style(name))
for (kind, bar), side in zip(bars.items(), ("right", "left"), strict=True):
    top.axvline(bar, **plots.style("guide"))
    top.text(bar, 13, f" bar for {kind} success ", ha=side, fontsize="small")
top.set(
    xlabel="Final difference in response rates",
    ylabel="Predictive density",
    ylim=(0, 14.5),
)

estimates = np.linspace(0.03, 0.25, 200)
possible = normal.Interim(estimates, n, se)
for kind, design in designs.items():
    ax = axes[kind]
    ax.axvline(observed, **plots.style("guide"))
    ax.axhline(0.5, **plots.style("guide"))
    for name, label, values in (
        ("trend", "conditional, trend", design.conditional_power(possible)),
        ("flat prior", "predictive, flat prior", design.predictive_power(possible)),
        ("prior", "predictive, with prior", design.predictive_power(possible, prior)),
    ):
        ax.plot(estimates, values, label=label, **plots.style(name))
    ax.set(
        title=f"{kind.capitalize()} success",
        xlabel="Interim difference in response rates",
    )
axes["trial"].set(ylabel="Probability of success")
fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
plt.show()

# %% [markdown] tags=["caption"] label="fig-luspatercept-interim"
# The forecast of the final difference (top), and the probability of each kind of success against
# the interim difference (bottom). Predictive power is the area of the forecast to the right of a
# bar. Below, the vertical line is the observed result, and the standard error is held at its
# observed value. The curves for clinical success are those for trial success, moved right by the
# distance between the bars. The weak prior changes almost nothing. After Figure 2 of the source.

# %% tags=["checks"]
moved = normal.Interim(estimates + relevant - bars["trial"], n, se)
for method in (normal.Design.conditional_power, normal.Design.predictive_power):
    book.agree(method(designs["clinical"], moved), method(trial, possible))
for design in designs.values():
    flat = design.predictive_power(possible)
    assert np.abs(design.predictive_power(possible, prior) - flat).max() < 0.03
    assert (abs(design.conditional_power(possible) - 0.5) > abs(flat - 0.5)).all()

# %% [markdown]
# ## Where it breaks
#
# The formulas do not ask which test the protocol names, and for counts that matters. To see how
# much, take the whole counts nearest to the interim rates, and sum over every way in which the trial
# can end ({doc}`beta-priors` shows how). Each test has the nominal level of the final boundary.

# %% tags=["folded"]
sizes = np.array([n_t, n_c])
counts = np.round(sizes * [rate_t, rate_c]).astype(int)
rates = counts / sizes
nearest = normal.Interim(
    rates[0] - rates[1], n, se=np.sqrt((rates * (1 - rates) / sizes).sum())
)

by_test = {"normal approximation": trial.conditional_power(nearest)}
for test, label in {
    "wald": "exact sum, Wald test",
    "score": "exact sum, pooled z-test",
    "fisher": "exact sum, Fisher's test",
}.items():
    exact = binomial.TwoArm(
        n=(N * allocation // (allocation + 1), N // (allocation + 1)),
        alternative="greater",
        success=binomial.Significant(norm.sf(z_final), test),
    )
    by_test[label] = exact.conditional_power(binomial.Interim(counts, sizes))
book.table(pd.Series(by_test, name="conditional power, trend"))

# %% tags=["checks"]
approximate, wald, pooled, fisher = by_test.values()
assert approximate > wald > pooled > fisher > 0.5
assert approximate - wald < wald - pooled
assert nearest.estimate < observed and approximate < by_hand["trial"]
assert wald - fisher > np.ptp(answers.trial.drop("assurance"))
assert np.abs(rates - [rate_t, rate_c]).min() > 0.0005
book.glue(".0f", count_t=counts[0], count_c=counts[1])
book.glue(".2f", over_wald=approximate - wald, over_fisher=approximate - fisher)

# %% [markdown]
# The counts are {glue:text}`count_t` and {glue:text}`count_c` responders. Their rates are a little
# closer together than the source's, so the first row is lower than before. It is too high by
# {glue:text}`over_wald` for the Wald test, which it imitates, and by {glue:text}`over_fisher` for
# Fisher's. The choice of test matters more here than the choice of belief. Use exact sums when the
# final test is not a Wald test or the counts are small. At the extreme, an arm with no responders
# has an estimated variance of zero, and the formulas take its rate as known.
# The pooled z-test of the table is the score test. For that test of superiority, with one arm or two
# equal ones, {doc}`/notebooks/practice/normal-approximation` maps the error.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="note" consequence=2
# (diff-weight-for-rates)=
# ### The weight of the interim data for a binary endpoint
#
# In our copy of Sections 4.3 and 4.4 of {cite:t}`kundu2021`, the weight $\psi$ of the interim data
# has the variance multiplied by the final size in its denominator. The general form in their Section
# 3.2 has no such factor, and is the one to use. In Example 2 the two give
# {glue:text}`weight_printed` and {glue:text}`weight`. The example's results follow the general
# form, so no published number or conclusion changes.

# %% [markdown]
# In the source's symbols, $s_n$ is the pooled standard deviation and $r\,s_n$ is our $\sigma$. The
# weight should be $n\sigma_0^2/(n\sigma_0^2 + r^2 s_n^2)$, with $r = 1$ for one arm; our copy has
# $N s_n^2$ as the last term. Only the general form gives the published predictive power of
# {glue:text}`kundu.ex2.trial.ppos-prior.printed`:

# %% tags=["checks"]
weights = {
    "general form": n * prior.sd**2 / (n * prior.sd**2 + (factor * interim_sd) ** 2),
    "Section 4.4": n * prior.sd**2 / (n * prior.sd**2 + N * interim_sd**2),
}
given = observed, projected, prior.mean, prior.sd, 0, factor * interim_sd, n, N
evidence = pd.DataFrame({"weight": weights})
evidence["predictive power"] = [
    as_published(*given, z_final, psi)[3] for psi in weights.values()
]
book.table(evidence)

general, other = evidence["predictive power"]
book.agree(general, trial.predictive_power(look, prior))
assert other - general > 0.01
book.glue(".3f", weight=weights["general form"], weight_printed=weights["Section 4.4"])

# %% [markdown]
# ### Rounding in Example 2
#
# We round nothing on the way, and so differ from the source in some last digits. Its intermediate
# values follow. Each of those marked "rounding" comes out exactly from the rounded standard error
# printed before it.

# %% tags=["checks"]
steps = [
    ("boundary.interim", boundaries[0], "2.34", "interim boundary", None),
    ("boundary.final", boundaries[1], "2.012", "final boundary", None),
    ("planned-sd", planned_sd, "0.361", "pooled SD, as planned", None),
    ("planned-se", planned_se, "0.053", "final standard error, as planned", None),
    (
        "planned-gamma",
        relevant / planned_se,
        "2.83",
        "clinical bar in planned standard errors",
        relevant / short_se,
    ),
    ("interim-se", se, "0.074", "standard error at the look", None),
    (
        "interim-sd",
        interim_sd,
        "0.4385",
        "pooled SD at the look",
        round(se, 3) * np.sqrt(n) / factor,
    ),
    ("final-se", s, "0.064", "final standard error, from the look", None),
    (
        "gamma",
        relevant / s,
        "2.34",
        "clinical bar in observed standard errors",
        relevant / round(s, 3),
    ),
]
for name, value, printed, what, reason in steps:
    book.claim(f"kundu.ex2.{name}", value, printed, what, rounding=reason)
book.comparison(*(f"kundu.ex2.{step[0]}" for step in steps))

book.glue(
    ".3f",
    displayed=assurance_from(long_se, round(relevant / short_se, 2)),
    clinical_low=clinical_ends.min(),
    clinical_high=clinical_ends.max(),
    trend_low=min(trend_ends),
    trend_high=max(trend_ends),
    trend_rounded=trial.conditional_power(normal.Interim(observed, n, round(se, 3))),
)

# %% [markdown]
# The assurance of trial success comes out in the same way. Two other probabilities do not follow
# from the rounded values printed beside them, and we can show only that rounding is enough to span
# the gap.
#
# - The assurance of clinical success is printed as {glue:text}`kundu.ex2.clinical.pos.printed`,
#   while the expression displayed beside it gives {glue:text}`displayed`. If the standard error
#   behind its clinical bar is moved to the two ends of its rounding interval, that expression runs
#   from {glue:text}`clinical_low` to {glue:text}`clinical_high`.
# - Conditional power for trial success under the trend is printed as
#   {glue:text}`kundu.ex2.trial.cp-trend.printed`. We get {glue:text}`kundu.ex2.trial.cp-trend`, or
#   {glue:text}`trend_rounded` from the rounded standard error. At the ends of the rounding intervals
#   of the two interim rates it is {glue:text}`trend_low` and {glue:text}`trend_high`.
#
# The interim rates are illustrations: no whole count gives 37.9% of 105 or 22.2% of 53. As in
# Example 1, the references to equations 4.9 and 4.10 are swapped.
#
# ## Reporting it
#
# > After 158 of 210 patients, the response rate was 37.9% on treatment and 22.2% on placebo. In the
# > normal approximation, with the standard error taken from these rates and a flat prior, the
# > predictive probability of a significant final Wald test (z above 2.012) was
# > {glue:text}`kundu.ex2.trial.ppos`. That of a final difference above 0.15 was
# > {glue:text}`kundu.ex2.clinical.ppos`.
#
# ## Exercises
#
# ```{exercise} Without the placebo arm
# :label: ex-rate-against-benchmark
#
# Suppose that only the luspatercept arm had been run, to show a response rate above 30% with the
# same final boundary. Find predictive power under a flat prior, by hand and with
# {class}`~trialcalc.normal.Proportion`.
# ```

# %% [markdown] tags=["solution"]
# Use the first line of {eq}`eq-unit-sd-rates` at the observed rate, and $w = 1$ in
# {eq}`eq-predictive-power-by-size`.

# %% tags=["solution"]
treated = N * allocation / (allocation + 1)
sigma = np.sqrt(rate_t * (1 - rate_t))
lead = np.sqrt(treated) * (rate_t - planned_t) / sigma - z_final
alone = norm.cdf(np.sqrt(n_t / (treated - n_t)) * lead)

single = replace(trial, endpoint=normal.Proportion(rate_t), n=treated, null=planned_t)
book.agree(single.predictive_power(normal.Interim(rate_t, n_t)), alone)
print(f"predictive power {alone:.3f}")

# %% [markdown]
# ```{exercise} When unequal arms cost nothing
# :label: ex-best-allocation-for-rates
#
# {ref}`ex-allocation-for-fewest-patients` found the allocation that minimises $\sigma^2$ in
# {eq}`eq-unit-sd-rates`. Using it, find the ratios $r > 1$ for which $r$:1 is at least as precise as
# 1:1. At the planned rates, is 2:1 among them?
# ```

# %% [markdown] tags=["solution"]
# With $v_T$ and $v_C$ for the two arms' variances, that exercise has
# $\sigma^2 = v_T + v_C + v_T/r + r\,v_C$, which is least at $r = \sqrt{v_T/v_C}$. Subtracting its value
# at $r = 1$ leaves $(r - 1)(v_C - v_T/r)$. So $r$:1 loses nothing as long as $r \le v_T/v_C$, the
# square of the best ratio. Here 2:1 is within that limit, and slightly more precise than 1:1.


# %% tags=["solution"]
def final_se(r):
    return replace(trial.endpoint, allocation=r).standard_error(N)


best = np.sqrt(planned_t * (1 - planned_t) / (planned_c * (1 - planned_c)))
even = optimize.brentq(lambda r: final_se(r) - final_se(1), best, 100)
book.agree(even, best**2)
assert even > 2 and final_se(2) < final_se(1)
for r in (1, 2, even):
    print(f"allocation {r:.2f}: standard error {final_se(r):.4f}")

# %% [markdown]
# ```{exercise} Variance or standard deviation?
# :label: ex-variance-or-sd
#
# A report to the committee gives the prior as "N(0.20, 0.06)". One member reads the second number as
# a standard deviation. How much does that change, and what should the committee ask the report to
# say?
# ```

# %% [markdown] tags=["solution"]
# On that reading the prior outweighs all the interim data. The advice to continue stands, but the
# forecast is rosier, and before the trial it would have been far rosier. The committee should ask
# for the prior's worth in patients, which cannot be misread, and for the flat-prior result beside it.

# %% tags=["solution"]
unit_sd = trial.endpoint.standard_error(1)
misread = Normal(prior.mean, prior.sd**2)
readings = pd.DataFrame(index=["variance", "standard deviation"])
readings["worth in patients"] = (unit_sd / np.array([prior.sd, misread.sd])) ** 2
readings["assurance"] = [trial.assurance(p) for p in (prior, misread)]
readings["predictive power"] = [
    trial.predictive_power(look, p) for p in (prior, misread)
]
change = readings.diff().iloc[1]
assert misread.sd < se
assert change["assurance"] > change["predictive power"] > 0
book.table(readings, **{"worth in patients": 0})

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`kundu2021` |
# |---|---|---|
# | {eq}`eq-unit-sd-rates` Standard error of rates | {class}`~trialcalc.normal.Proportion`, {class}`~trialcalc.normal.RiskDifference` | Sections 4.3 and 4.4; it gives equations 4.13 to 4.17, with the priors of equations 4.18 and 4.19 |
