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
# (imprecision-tamoxifen)=
# # Tamoxifen: futile, or too small?
#
# Should women who have taken tamoxifen for five years, with no recurrence of their breast cancer, go
# on taking it? Protocol B-14 {cite:p}`dignam1998` randomised such women to more tamoxifen or to
# placebo. It was to run until 115 events, enough for 85% power at a hazard ratio of 0.6 and a
# one-sided level of 5%. At the first look, in 1993, there had been 46 events and the estimated
# hazard ratio was {glue:text}`observed`, in favour of placebo.
#
# A benefit now looks unlikely to be shown. But is that because of the drug, or because only
# {glue:text}`rest` events remain? This chapter mirrors Sections 4 and 5 of {cite:t}`zhang2022`, who
# take the example from {cite:t}`spiegelhalter2004`, and all its facts about the trial are theirs. It
# needs {doc}`twelve-powers`, and one proposition of {doc}`imprecision`.
# We write *classical power* in full: the source's "CP" is not
# conditional power.

# %% tags=["setup"]
from dataclasses import replace
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import optimize
from scipy.stats import norm

from trialcalc import LogNormal, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
N, n = 115, 46  # events at the end, and at the look
alpha = 0.025  # one-sided
log_hazard_ratio = 0.435  # at the look, tamoxifen over placebo
hoped_for = 0.6  # the optimistic prior's median hazard ratio
doubt = 0.05  # its probability of a ratio above 1
planned_power, planned_alpha = 0.85, 0.05  # what the trial was sized for
true_log_ratios = (1, -1, 0)  # a harmful, a helpful and a useless drug
extension, threshold = 1000, 0.10  # further events; a futility threshold

# %% tags=["folded"]
hr = normal.HazardRatio()
optimistic = LogNormal.from_tail(hoped_for, above=1, probability=doubt)
priors = {"sceptical": LogNormal(1, optimistic.sd), "optimistic": optimistic}
look = normal.Interim(np.exp(log_hazard_ratio), n)
trial = normal.Design(
    endpoint=hr, n=N, null=1, alternative="less", success=normal.Significant(alpha)
)


def decide(analysis, belief, prior, rest, look=look):
    """Success, no decision and harm after `rest` more events.

    `analysis` is "F", "IF", "HF" or "HIF"; `belief` a hazard ratio, "H" or "HI".
    """
    rule = normal.Posterior(1 - alpha, prior) if "H" in analysis else trial.success
    kept = look if "I" in analysis else None
    design = replace(trial, n=rest + (look.n if kept else 0), success=rule)
    if belief in ("H", "HI"):
        belief = prior if belief == "H" else trial.posterior(look, prior)
    return design.decision_probabilities(belief, kept)


POWERS = {
    "F": "classical power",
    "IF": "conditional power",
    "HF": "Bayesian power",
    "HIF": "Bayesian conditional power",
}
PREDICTIVE = {f"I{i}": pair for i, pair in enumerate(product(POWERS, ["H", "HI"]), 1)}
# The four powers make six cases: the prior matters only to a Bayesian analysis.
SIX = [("F", None), ("IF", None), *product(["HF", "HIF"], priors)]

# %% [markdown]
# ## The result
#
# With equal arms, $O_T$ events on treatment and $O_C$ on control, $2\,(O_T - O_C)/n$ estimates the log hazard
# ratio with variance close to $4/n$ {cite:p}`tsiatis1981`. So the normal model applies with
# $\sigma = 2$, and the benefit $\theta$ is minus the log hazard ratio. Like the source, we test at a
# one-sided 0.025 in each direction.
#
# The optimistic prior has mean $\mu = -\log 0.6$, and gives probability $q$, here 5%, to $\theta < 0$.
# Its standard deviation $\tau$ then satisfies $\mu/\tau = z_{1-q}$, and the prior is worth
#
# $$
# n_0 = \frac{\sigma^2}{\tau^2} = \left(\frac{\sigma\,z_{1-q}}{\mu}\right)^2
# $$ (eq-prior-events-from-tail)
#
# events. The sceptical prior has the same worth and mean zero. Equation {eq}`eq-three-decisions`
# now gives every forecast for the trial as planned. To tell a poor drug from a small trial, we also
# need to know what more events could do.
#
# ```{prf:proposition} An unlimited extension
# :label: prop-unlimited-extension
#
# Keep the data in hand fixed, and let the belief about the benefit be normal with mean $m$ and
# standard deviation $v > 0$. As $n_\text{rest} \to \infty$, in each of the four analyses,
#
# $$
# \begin{gathered}
# \Pr(\text{success}) \to \Phi(m/v),
# \qquad
# \Pr(\text{harm}) \to \Phi(-m/v),
# \\
# \Pr(\text{no decision}) \to 0.
# \end{gathered}
# $$ (eq-unlimited-extension)
# ```
#
# ```{prf:proof}
# Divide the terms of {eq}`eq-decision-terms` by $n_\text{rest}$. Then $L$ tends to $m$, $C$ to zero and
# $D$ to $v$, so $(\pm L - C)/D \to \pm m/v$.
# ```
#
# An endless trial finds the true sign of the effect, so its predictive power is today's probability
# that the drug helps at all. If that is low, the trouble is the drug. If it is high while predictive
# power is low, the trouble is the size.
#
# ## The committee's numbers
#
# By hand, for the optimist:

# %%
sigma, z = 2, norm.ppf(1 - alpha)
mu, estimate, rest = -np.log(hoped_for), -log_hazard_ratio, N - n
n0 = (sigma * norm.ppf(1 - doubt) / mu) ** 2
m, v = (n0 * mu + n * estimate) / (n0 + n), sigma / np.sqrt(n0 + n)

lead = n * estimate + rest * m - z * sigma * np.sqrt(N)
by_hand = norm.cdf([lead / np.sqrt(rest * sigma**2 + rest**2 * v**2), m / v])
print(f"predictive power {by_hand[0]:.3f}")
print(f"probability of any benefit {by_hand[1]:.3f}")

# %% [markdown]
# With `trialcalc`, for both priors:

# %%
forecasts = {}
for name, prior in priors.items():
    posterior = trial.posterior(look, prior)
    forecasts[name] = {
        "posterior median hazard ratio": posterior.median,
        "predictive power": trial.predictive_power(look, prior),
        "probability of any benefit": posterior.cdf(1),
    }
book.table(pd.DataFrame(forecasts))

# %% [markdown]
# The interim data have all but cancelled the optimist's prior. Neither observer expects the trial to
# show a benefit, and you can try other priors in the
# <a href="../../book/calculator-normal.html?preset=tamoxifen">calculator</a>.
# The set-up agrees with the published one:

# %% tags=["checks"]
book.agree(by_hand, list(forecasts["optimistic"].values())[1:])
book.agree(hr.prior(hoped_for, n0).sf(1), doubt)
assert abs(m) < mu / 10
for analysis, prior in product(POWERS, priors.values()):
    for belief, held in (("H", prior), ("HI", trial.posterior(look, prior))):
        endless = decide(analysis, belief, prior, 1e16).iloc[0]
        book.agree(endless, [held.cdf(1), 0, held.sf(1)], 1e-6)

book.claim(
    "zhang.prior.mean",
    np.log(optimistic.median),
    "-0.51",
    "tamoxifen: mean log hazard ratio of the optimistic prior",
)
book.claim(
    "zhang.prior.sd",
    optimistic.sd,
    "0.31",
    "tamoxifen: SD of both priors for the log hazard ratio",
)
book.claim(
    "zhang.prior.events",
    (sigma / optimistic.sd) ** 2,
    "41.4",
    "tamoxifen: events that each prior is worth (printed truncated)",
    rounding=np.floor(10 * n0) / 10,
)
book.claim(
    "zhang.fraction",
    look.n / trial.n,
    "0.4",
    "tamoxifen: information fraction at the look",
)

z_sum = norm.ppf(1 - planned_alpha) + norm.ppf(planned_power)
freedman = (z_sum * (1 + hoped_for) / (1 - hoped_for)) ** 2
book.claim(
    "zhang.events",
    freedman,
    "115",
    "tamoxifen: events for the planned power, by Freedman's formula",
)
book.comparison("zhang.prior", "zhang.fraction", "zhang.events")
book.glue(".2f", observed=look.estimate)
book.glue(".0f", rest=rest)
book.glue(".3f", n0=n0)

# %% [markdown]
# ### The four powers
#
# The source's Table 2 fixes the true log hazard ratio at 1, −1 and 0, and gives every power
# {glue:text}`rest` future events.

# %% tags=["folded"]
DECISIONS = ["success", "no decision", "harm"]


def four_powers(priors, rest):
    rows = {}
    for truth, (analysis, name) in product(true_log_ratios, SIX):
        outcome = decide(analysis, np.exp(truth), priors[name or "sceptical"], rest)
        title = POWERS[analysis] + (f", {name}" if name else "")
        rows[f"{np.exp(truth):.2f}", title] = outcome.to_numpy()[0]
    table = pd.DataFrame(rows, index=DECISIONS).T
    return table.rename_axis(["hazard ratio", "power"])


powers = four_powers(priors, N - n)
book.table(powers.reset_index())

# %% [markdown]
# These effects are large, so the matching decision is nearly always the most probable. The interim
# data are a heavy handicap all the same. A true hazard ratio of {glue:text}`helpful` is far better
# than the planners hoped for, yet leaves a conditional power of only
# {glue:text}`zhang.table2.minus1.ccp.ts`. At the planned 0.6 it is {glue:text}`conditional`.
#
# ### The eight predictive powers
#
# The source's Table 3 averages over the effect. $I_1$ and $I_5$ are forecasts from before the trial,
# with all 115 events to come.


# %% tags=["folded"]
def eight_powers(priors):
    rows = {}
    for name, key in product(priors, PREDICTIVE):
        to_come = N if key in ("I1", "I5") else N - n
        rows[name, key] = decide(*PREDICTIVE[key], priors[name], to_come).to_numpy()[0]
    return pd.DataFrame(rows, index=DECISIONS).T


predictive = eight_powers(priors)
book.table(pd.concat({name: predictive.loc[name] for name in priors}, axis=1))

# %% tags=["checks"]
# As published, in the source's order: control superior, treatment superior, equivocal.
CODES = {"harm": "cs", "success": "ts", "no decision": "e"}
table_2 = """
0.986 0.000 0.014   0.998 0.000 0.002   0.953 0.000 0.047
0.655 0.000 0.345   0.992 0.000 0.008   0.871 0.000 0.129
0.000 0.986 0.014   0.000 0.662 0.338   0.000 0.953 0.047
0.000 0.998 0.002   0.000 0.499 0.501   0.000 0.898 0.102
0.025 0.025 0.950   0.092 0.000 0.907   0.007 0.007 0.987
0.000 0.114 0.886   0.040 0.000 0.960   0.001 0.002 0.997
"""
table_3 = """
0.156 0.156 0.687   0.225 0.015 0.760   0.208 0.011 0.781   0.389 0.000 0.610
0.120 0.120 0.761   0.126 0.005 0.869   0.142 0.005 0.852   0.276 0.000 0.724
0.008 0.656 0.336   0.066 0.077 0.857   0.017 0.161 0.821   0.151 0.003 0.846
0.001 0.771 0.228   0.002 0.195 0.803   0.001 0.321 0.678   0.011 0.017 0.972
"""
names = product(
    ["plus1", "minus1", "zero"], ["cp", "ccp", "bp-s", "bp-o", "bcp-s", "bcp-o"]
)
entries = [
    (f"table2.{truth}.{code}", f"{title}, at hazard ratio {ratio}", row)
    for (truth, code), ((ratio, title), row) in zip(
        names, powers.iterrows(), strict=True
    )
] + [
    (f"table3.{key.lower()}.{name}", f"predictive power {key}, {name} prior", row)
    for (name, key), row in predictive.iterrows()
]
printed = np.reshape((table_2 + table_3).split(), (-1, 3))
for (stem, what, row), texts in zip(entries, printed, strict=True):
    for (decision, code), text in zip(CODES.items(), texts, strict=True):
        book.claim(
            f"zhang.{stem}.{code}",
            row[decision],
            str(text),
            f"tamoxifen: probability of {decision}; {what}",
        )

book.agree(pd.concat([powers, predictive]).sum(axis=1), 1)
leaders = powers.idxmax(axis=1)
matching = np.repeat(["harm", "success", "no decision"], len(SIX))
odd_one = (f"{np.exp(-1):.2f}", "Bayesian conditional power, sceptical")
assert list(leaders.index[leaders != matching]) == [odd_one]
assert leaders[odd_one] == "no decision"
leaders = predictive.idxmax(axis=1)
assert leaders[leaders != "no decision"].to_dict() == {
    ("optimistic", "I1"): "success",
    ("optimistic", "I5"): "success",
}
at_look = predictive.drop(["I1", "I5"], level=1).success
assert set(at_look["optimistic"].nsmallest(2).index) == {"I4", "I8"}
assert set(at_look["sceptical"].nsmallest(2).index) == {"I4", "I8"}
for name in priors:
    assert predictive.harm[name, "I4"] > 10 * predictive.success[name, "I4"]
book.glue(".0f", entries=printed.size)
book.glue(".2f", helpful=np.exp(-1))
book.glue(".3f", conditional=trial.conditional_power(look, hoped_for))

# %% [markdown]
# All {glue:text}`entries` entries of the two tables agree with the published ones to the last
# printed digit. {numref}`fig-tamoxifen-forecasts` draws the second table.

# %% tags=["figure"]
roles = {
    "I1": "before the trial",
    "I5": "before the trial, Bayesian",
    "I2": "a new trial",
    "I6": "a new trial, Bayesian",
    "I3": "prior not updated",
    "I7": "prior not updated, Bayesian",
    "I4": "this trial",
    "I8": "this trial, Bayesian",
}
places = np.arange(8) + 0.4 * (np.arange(8) // 2)
fig, axes = plt.subplots(1, 2, figsize=(8, 3.9), sharey=True)
for ax, name in zip(axes, priors, strict=True):
    table = predictive.loc[name].loc[list(roles)]
    starts = table.cumsum(axis=1) - table
    for decision, opacity in zip(DECISIONS, (1, 0.25, 1), strict=True):
        colour = plots.style(decision)["color"]
        ax.barh(
            places,
            table[decision],
            left=starts[decision],
            color=colour,
            alpha=opacity,
            label=decision,
        )
    ax.set(title=f"{name.capitalize()} prior", xlabel="Probability", xlim=(0, 1))
ax.set_yticks(places, [f"{role}: $I_{key[1]}$" for key, role in roles.items()])
ax.invert_yaxis()
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=3)
plt.show()

# %% [markdown] tags=["caption"] label="fig-tamoxifen-forecasts"
# The eight forecasts of the tamoxifen trial, grouped by the question that they answer. Success is at
# the left of each bar and harm at the right. Once the interim data are in, "no decision" is the most
# probable outcome in every case. The bottom pair, which use those data in full, leave the least room
# for success.

# %% [markdown]
# The source concludes that the trial is futile, and that it is heading for "no decision" more than for
# a finding of harm. We agree. For a z-test the forecast to use is $I_4$, and under either prior it
# makes a finding of harm far more probable than one of benefit.
#
# ## Is it imprecision?
#
# By {prf:ref}`prop-imprecision-problem`, a power has the imprecision problem when the data in hand
# would not decide the trial alone. An analysis of the future data alone always has it. For the
# others we can solve {eq}`eq-imprecision-condition` for the hazard ratios that bring it on. We use
# the source's convention, under which the interim estimate comes to stand for all 115 events.
# Beside the future data (F), an analysis includes the interim data (I), the prior (H) or both. Each
# row names the hazard ratio that settles the matter, the range in which the problem arises, and its
# value in this trial.

# %% tags=["folded"]
rows = {}
for analysis, name in SIX[1:]:
    centre = -np.log(priors[name or "sceptical"].median)
    history, interim = n0 * ("H" in analysis), N * ("I" in analysis)
    bars = np.array([1, -1]) * z * sigma * np.sqrt(history + interim)
    if interim:
        what, actual = "interim estimate", look.estimate
        low, high = np.exp(-(bars - history * centre) / interim)
    else:
        what, actual = "prior median", np.exp(-centre)
        low, high = np.exp(-bars / history)
    rows[analysis, name or "either"] = (what, low, high, actual, low < actual < high)
columns = ["hazard ratio", "from", "to", "here", "problem"]
zones = pd.DataFrame(
    rows.values(), pd.MultiIndex.from_tuples(rows, names=["analysis", "prior"]), columns
)
book.table(zones.reset_index())

# %% tags=["checks"]
# Just inside and just outside each range, by going to the limit.
sliver = 1e-8
for (analysis, name), zone in zones.iterrows():
    nudged = np.outer([zone["from"], zone.to], [0.999, 1.001]).ravel()
    for ratio, inside in zip(
        [*nudged, zone.here], [0, 1, 1, 0, zone.problem], strict=True
    ):
        prior = (
            hr.prior(ratio, n0) if analysis == "HF" else priors.get(name, optimistic)
        )
        late = normal.Interim(ratio, N - sliver)
        book.agree(
            decide(analysis, "HI", prior, sliver, late).no_decision, float(inside)
        )
assert list(zones.index[~zones.problem]) == [("IF", "either"), ("HIF", "sceptical")]

# Having the problem against expecting no decision: three of the four pairings occur.
pairings = {}
for (name, key), leader in leaders.items():
    analysis = PREDICTIVE[key][0]
    problem = (
        analysis == "F"
        or zones.problem[analysis, name if "H" in analysis else "either"]
    )
    pairings.setdefault((bool(problem), leader), []).append(key + name[0])
assert {pair: " ".join(keys) for pair, keys in pairings.items()} == {
    (True, "no decision"): "I1s I2s I5s I6s I2o I6o I7o I8o",
    (False, "no decision"): "I3s I4s I7s I8s I3o I4o",
    (True, "success"): "I1o I5o",
}

# %% [markdown]
# So any of the twelve can have the problem, given the right data. Here conditional power, $I_3$ and
# $I_4$ escape it. Their Bayesian counterparts do so narrowly under the sceptical prior. All these
# escapes {ref}`rest on the convention <diff-imprecision-convention>`, and none predicts the tables:
# $I_4$ escapes and yet expects "no decision", while the optimist's $I_1$ has the problem and expects
# success.
#
# The direct test is to keep the look as it was and lengthen the trial
# ({numref}`fig-tamoxifen-extension`).

# %% tags=["figure"]
further = np.geomspace(10, 100_000, 80)
longer = {
    name: [replace(trial, n=n + k).predictive_power(look, prior) for k in further]
    for name, prior in priors.items()
}
fig, ax = plt.subplots()
for name, style in (("optimistic", "enthusiastic"), ("sceptical", "sceptical")):
    limit = forecasts[name]["probability of any benefit"]
    ax.plot(further, longer[name], label=f"{name} prior", **plots.style(style))
    ax.axhline(limit, **plots.style("guide"))
    ax.text(
        11,
        limit + 0.008,
        f"limit, {name}",
        color=plots.style(style)["color"],
        size="small",
    )
ax.axvline(N - n, **plots.style("guide"))
ax.text(1.08 * (N - n), 0.33, "as planned", size="small")
ax.set(
    xscale="log",
    xlabel="Further events",
    ylabel="Predictive power",
    xlim=(10, 100_000),
    ylim=(-0.01, 0.6),
)
ax.xaxis.set_major_formatter("{x:,.0f}")
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-tamoxifen-extension"
# Predictive power against the number of further events, with the interim result as observed. It
# rises towards the posterior probability of any benefit, but slowly: the horizontal scale is
# logarithmic.

# %% tags=["checks"]
for name, prior in priors.items():
    limit = forecasts[name]["probability of any benefit"]
    assert (np.diff(longer[name]) > 0).all() and longer[name][-1] < limit
    extended = replace(trial, n=n + extension).predictive_power(look, prior)
    book.glue(".0%", **{f"limit_{name}": limit, f"extended_{name}": extended})
    book.glue(".2%", **{f"success_{name}": predictive.success[name, "I4"]})
    book.glue(".0%", **{f"harm_{name}": predictive.harm[name, "I4"]})
hope_left = trial.posterior(look, optimistic).cdf(hoped_for)
assert hope_left < 0.02
book.glue(".0%", hope_left=hope_left)

# %% [markdown]
# For the sceptic the trouble is the drug: however long the trial, predictive power only nears
# {glue:text}`limit_sceptical`. The optimist still gives {glue:text}`limit_optimistic` to some
# benefit, so for the optimist size does matter. But the benefit left to find is small. The
# optimist's probability of a hazard ratio below 0.6 has fallen from one half to
# {glue:text}`hope_left`, and even 1,000 further events would succeed with probability
# {glue:text}`extended_optimistic`. The trial is too small to rule out a modest benefit, and no
# modest extension would rescue it.
#
# ## Where it breaks
#
# - **Hazards may not be proportional.** If the benefit of longer treatment comes late, the first
#   46 events understate it, and every forecast that learns from them is too gloomy.
# - **The smallest probabilities are the least reliable.** They lie far in the tail of a normal
#   approximation to few events. Read them as "very small".
# - **Futility for benefit is not the only question.** Continuing might establish harm, but at the
#   expense of the women on the drug. No power weighs that.
#
# ## Differences from the source

# %% tags=["checks"]
at_planned_size = four_powers(priors, N)
unconditional = ~powers.index.get_level_values("power").str.contains("conditional")
assert (at_planned_size.idxmax(axis=1) == matching)[unconditional].all()
book.glue(".4f", classical_planned=at_planned_size.success[odd_one[0], POWERS["F"]])
harmful_optimist = (f"{np.exp(1):.2f}", "Bayesian power, optimistic")
assert (at_planned_size - powers)[unconditional].harm.abs().idxmax() == harmful_optimist
book.glue(".3f", bayesian_planned=at_planned_size.harm[harmful_optimist])

as_printed = {
    "sceptical": hr.prior(1, 41.4),
    "optimistic": hr.prior(np.exp(-0.51), 41.4),
}
rounded = pd.concat([four_powers(as_printed, N - n), eight_powers(as_printed)])
gaps = np.abs(rounded[list(CODES)].round(3).to_numpy() - printed.astype(float))
assert gaps.max() > 0
book.glue(".0f", moved=np.count_nonzero(gaps > 1e-9))
book.glue(".3f", largest_move=gaps.max())

schoenfeld = (sigma * z_sum / mu) ** 2
sized = normal.sample_size(
    planned_power,
    belief=hoped_for,
    endpoint=hr,
    null=1,
    alternative="less",
    success=normal.Significant(planned_alpha),
)
book.agree(sized.unrounded, schoenfeld, 1e-6)
assert trial.power(hoped_for) < planned_power
book.glue(".2f", freedman=freedman)
book.glue(".1f", schoenfeld=schoenfeld)
book.glue(".0%", power_as_analysed=trial.power(hoped_for))

# %% [markdown] tags=["difference"] kind="note" consequence=2
# (diff-tamoxifen-future-events)=
# ### The tamoxifen powers all use the remaining events
#
# Table 2 of {cite:t}`zhang2022` is reproduced with {glue:text}`rest` future events throughout. That
# includes classical and Bayesian power, which use no interim data and which the paper's figures mark at 115.
# At 115, classical power for a log hazard ratio of −1 is {glue:text}`classical_planned`, not
# {glue:text}`zhang.table2.minus1.cp.ts.printed`, and the optimist's Bayesian probability of showing
# harm for a log hazard ratio of 1 is {glue:text}`bayesian_planned`, not
# {glue:text}`zhang.table2.plus1.bp-o.cs.printed`. The most probable decision is the same in every row.

# %% [markdown]
# These are the rows concerned, with all 115 events to come.

# %% tags=["checks"]
book.table(at_planned_size[unconditional].reset_index())

# %% [markdown] tags=["difference"] kind="note" consequence=0
# (diff-tamoxifen-unrounded-prior)=
# ### The tamoxifen tables need the unrounded prior
#
# {cite:t}`zhang2022` give the priors a worth of {glue:text}`zhang.prior.events.printed` events, and
# the optimistic one a mean of {glue:text}`zhang.prior.mean.printed`. Their Tables 2 and 3 follow from
# the unrounded values, {glue:text}`n0` and the logarithm of 0.6. With the printed ones,
# {glue:text}`moved` of the {glue:text}`entries` entries move, by at most {glue:text}`largest_move`.
# No conclusion changes.

# %% [markdown]
# The worth is that of {eq}`eq-prior-events-from-tail`, printed with its later digits cut off.

# %% [markdown] tags=["difference"] kind="note" consequence=1
# (diff-tamoxifen-planned-events)=
# ### The planned events match Freedman's formula
#
# {cite:t}`zhang2022` quote 115 events for 85% power at a hazard ratio of 0.6 and a one-sided 5%, and
# name no formula. Freedman's gives {glue:text}`freedman`. Schoenfeld's, which is the normal model of
# their paper and of `trialcalc`, gives {glue:text}`schoenfeld`. The total is an input to everything
# else, so no result changes.

# %% [markdown]
# For a hazard ratio $\Delta$ and equal arms, the two formulas are
#
# $$
# \begin{aligned}
# N_\text{Freedman} &= (z_{1-\alpha} + z_{1-\beta})^2 \left(\frac{1 + \Delta}{1 - \Delta}\right)^2,
# \\
# N_\text{Schoenfeld} &= (z_{1-\alpha} + z_{1-\beta})^2 \left(\frac{2}{\log\Delta}\right)^2.
# \end{aligned}
# $$ (eq-freedman-schoenfeld-events)
#
# The forecasts use a stricter level than the plan did. At a one-sided 0.025, the power of 115 events
# is {glue:text}`power_as_analysed`.

# %% [markdown] tags=["difference"] kind="note" consequence=0
# (diff-tamoxifen-most-probable-decision)=
# ### One power does not favour success for a helpful drug
#
# Section 5 of {cite:t}`zhang2022` says that at a log hazard ratio of −1 success is the most probable
# decision for every power. Their Section 4 notes the one exception, which we confirm: Bayesian
# conditional power under the sceptical prior gives {glue:text}`zhang.table2.minus1.bcp-s.ts` to
# success and {glue:text}`zhang.table2.minus1.bcp-s.e` to no decision. No conclusion changes.

# %% [markdown]
# In our copy, one sentence of Section 4 also lists the optimist's $I_1$ and $I_5$ as free of the
# imprecision issue. They have it, as the same paragraph and Section 5 say.
#
# ## Reporting it
#
# > After 46 of 115 planned events the estimated hazard ratio was {glue:text}`observed`. The
# > predictive probability of showing a benefit at the final z-test (one-sided level 0.025) was
# > {glue:text}`success_optimistic` under an optimistic prior (median hazard ratio 0.6, with
# > probability 5% above 1) and {glue:text}`success_sceptical` under an equally precise prior centred
# > on no effect. The probabilities of showing harm were {glue:text}`harm_optimistic` and
# > {glue:text}`harm_sceptical`. With 1,000 further events, those of showing a benefit would be
# > {glue:text}`extended_optimistic` and {glue:text}`extended_sceptical`.
#
# ## Exercises
#
# ```{exercise} The level that was planned
# :label: ex-tamoxifen-planned-level
#
# The trial was sized at a one-sided 5%. Repeat the optimist's $I_4$ at that level. Does the case for
# stopping depend on the level?
# ```

# %% [markdown] tags=["solution"]
# No. The lower bar raises the probability of success, but leaves it very small.

# %% tags=["solution"]
lenient = replace(trial, success=normal.Significant(planned_alpha))
strict = trial.predictive_power(look, optimistic)
relaxed = lenient.predictive_power(look, optimistic)
assert strict < relaxed < 0.02
print(f"{strict:.3f} at level {alpha}, {relaxed:.3f} at {planned_alpha}")

# %% [markdown]
# ```{exercise} Two formulas for the events
# :label: ex-freedman-exceeds-schoenfeld
#
# Show from {eq}`eq-freedman-schoenfeld-events` that with equal arms Freedman's formula always asks for
# more events than Schoenfeld's, and that the two agree as the hazard ratio approaches 1.
# ```

# %% [markdown] tags=["solution"]
# With $x = -\tfrac12\log\Delta$, we have $(1-\Delta)/(1+\Delta) = \tanh x$. The ratio of the two sizes
# is therefore $(x/\tanh x)^2$. It exceeds 1 because $|\tanh x| < |x|$ for $x \ne 0$, and tends to 1 as
# $x \to 0$.

# %% tags=["solution"]
ratios = np.array([0.3, hoped_for, 0.8, 0.99])
excess = ((1 + ratios) / (1 - ratios)) ** 2 / (2 / np.log(ratios)) ** 2
x = -np.log(ratios) / 2
book.agree(excess, (x / np.tanh(x)) ** 2)
assert (excess > 1).all() and (np.diff(excess) < 0).all()
book.table(pd.DataFrame({"hazard ratio": ratios, "ratio of sizes": excess}))

# %% [markdown]
# ```{exercise} A firmer optimist
# :label: ex-tamoxifen-firmer-prior
#
# Suppose that the committee will recommend stopping if predictive power, at the level 0.025, is
# below 10%. A member objects that the optimistic prior is too weak, and gave way too easily. Keeping its median at 0.6,
# is there any worth at which the trial would continue? What should the committee conclude?
# ```

# %% [markdown] tags=["solution"]
# There is none. As its worth grows the prior becomes a fixed effect, and predictive power rises to
# conditional power at 0.6, which is itself below the threshold. To continue, the member would have
# to believe in a larger effect than the planners did, after seeing data that point the other way.
# The recommendation does not hang on the prior's worth.

# %% tags=["solution"]
worths = np.geomspace(1, 1e12, 60)
firmer = [trial.predictive_power(look, hr.prior(hoped_for, n=k)) for k in worths]
certain = trial.conditional_power(look, hoped_for)
book.agree(firmer[-1], certain)

needed = optimize.brentq(
    lambda ratio: trial.conditional_power(look, ratio) - threshold, 0.1, 1
)
assert (np.diff(firmer) > 0).all() and certain < threshold and needed < hoped_for
print(f"predictive power is at most {certain:.3f}")
print(f"the threshold takes a sure hazard ratio of {needed:.2f}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`zhang2022` |
# |---|---|---|
# | {eq}`eq-prior-events-from-tail` The events that a prior is worth, from its tail | {meth}`~trialcalc.LogNormal.from_tail` | After equation 19 |
# | {prf:ref}`prop-unlimited-extension`, {eq}`eq-unlimited-extension` The three decisions in an unlimited extension | {meth}`~trialcalc.normal.Design.posterior` | |
# | {eq}`eq-freedman-schoenfeld-events` Events by Freedman's and Schoenfeld's formulas | {func}`~trialcalc.normal.sample_size` (Schoenfeld's) | |
