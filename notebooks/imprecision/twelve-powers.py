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
# (imprecision-twelve-powers)=
# # Twelve powers
#
# A trial of tamoxifen against placebo is to end after 115 events. After 46 the estimated hazard
# ratio is {glue:text}`observed`, against the drug, although the planners hoped for 0.6. The
# committee asks for the probability that the trial will still show a benefit.
# {cite:t}`zhang2022` define four powers and eight predictive powers. For this one trial and one
# prior, their formulas give answers from {glue:text}`lowest` to {glue:text}`highest`. Which should the
# committee be shown?
#
# The twelve differ in two choices only: which data enter the final analysis, and what is believed
# about the effect. This chapter mirrors Sections 1 and 2 of the source and its Table 1, and builds
# on {doc}`/notebooks/interim/framework`. The trial itself is the subject of {doc}`tamoxifen`.
#
# ```{warning}
# In the source, "CP" means *classical* power, which uses no interim data, and conditional power is
# "CCP". Everywhere else in this book $\operatorname{CP}$ is *conditional* power. In this part we
# write both names in full. We also follow the source in calling any average of a power a
# *predictive power*, assurance included; elsewhere in the book that name needs interim data.
# ```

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

# %% [markdown]
# ## Three sets of data, three decisions
#
# Up to three independent sets of data bear on the benefit $\theta$, here minus the log hazard ratio
# ({numref}`fig-historical-interim-future`). Each gives a normal estimate whose variance is
# $\sigma^2$ over its size; for events in equal arms, $\sigma = 2$.
#
# - **H**, the historical data, have size $n_0$ and estimate $\mu$. They are the prior
#   $\mathrm{N}(\mu, \sigma^2/n_0)$, and may be imagined. Our *optimistic* prior is centred on a
#   hazard ratio of 0.6 and gives a 5% chance to one above 1. The *sceptical* prior is as wide, and
#   centred on no effect. One prior does both jobs, in the forecast and in a Bayesian analysis, so
#   $n_a = n_0$ and $\mu_a = \mu$.
# - **I**, the interim data, have size $n$ and estimate $\hat\theta_n$.
# - **F**, the future data, have size $n_\text{rest}$ and an estimate $\hat\theta_\text{rest}$ that
#   is not yet known.

# %% tags=["figure"]
worth = (2 * norm.ppf(doubt) / np.log(hoped_for)) ** 2
blocks = {
    "H": ("H: historical", plots.style("prior")["color"], "white"),
    "I": ("I: interim", plots.style("trend")["color"], "white"),
    "F": ("F: future", "white", "black"),
}
moments = [
    ("Before the trial", 0, "classical power, Bayesian power, $I_1$, $I_5$"),
    (
        "At a look",
        n,
        "conditional power,\nBayesian conditional power,\n$I_2$, $I_3$, $I_4$, $I_6$, $I_7$, $I_8$",
    ),
]
fig, axes = plt.subplots(2, figsize=(7.2, 3.5), sharex=True)
for ax, (title, now, names) in zip(axes, moments, strict=True):
    for key, start, end in (("H", -worth, 0), ("I", 0, now), ("F", now, N)):
        label, fill, ink = blocks[key]
        if end > start:
            ax.barh(0, end - start, 0.7, left=start, color=fill, edgecolor="black")
            ax.text((start + end) / 2, 0, label, color=ink, ha="center", va="center")
    ax.plot([now, now], [-0.75, 0.5], color="black", lw=2.5)
    ax.text(now - 2, -0.5, "now", ha="right", va="top", weight="bold")
    ax.text(now + 2, -0.5, names, va="top")
    ax.set(title=title, yticks=[], xticks=[0, n, N], ylim=(-1.8, 0.55))
    ax.spines["left"].set_visible(False)
axes[0].spines["bottom"].set_visible(False)
axes[0].tick_params(bottom=False)
ax.set(xlabel="Events in the trial", xlim=(-worth - 2, N + 2))
plt.show()

# %% [markdown] tags=["caption"] label="fig-historical-interim-future"
# The historical, interim and future data, and the powers that belong to each moment. Filled blocks
# are known. The historical block is as long as the number of events that the prior is worth. After
# Figure 1 of the source.

# %% [markdown]
# The final analysis pools F with some of the data already in hand. Call those the *old* data, with
# size $n_\text{old}$ and size-weighted mean $\hat\theta_\text{old}$. There are four choices.
#
# | Analysis | $n_\text{old}$ | $n_\text{old}\,\hat\theta_\text{old}$ | What it is |
# |---|---|---|---|
# | F | $0$ | $0$ | A z-test of the future data alone |
# | IF | $n$ | $n\,\hat\theta_n$ | A z-test of the whole trial |
# | HF | $n_0$ | $n_0\,\mu$ | A Bayesian analysis of the future data |
# | HIF | $n_0 + n$ | $n_0\,\mu + n\,\hat\theta_n$ | A Bayesian analysis of the whole trial |
#
# With $z = z_{1-\alpha}$ and $\alpha < 1/2$, each analysis reports the interval
#
# $$
# \frac{n_\text{old}\,\hat\theta_\text{old} + n_\text{rest}\,\hat\theta_\text{rest}}
# {n_\text{old} + n_\text{rest}}
# \;\pm\; \frac{z\,\sigma}{\sqrt{n_\text{old} + n_\text{rest}}}.
# $$ (eq-pooled-interval)
#
# Without H it is a confidence interval. With H it is a credible interval, because the normal
# posterior {eq}`eq-normal-posterior` pools a prior exactly as if it were data. Each limit alone has
# level $1-\alpha$, and the two together $1 - 2\alpha$. The trial ends in **success** if the interval
# lies above zero, shows **harm** if it lies below, and reaches **no decision** if it covers zero.
#
# ## The result
#
# To forecast the decision we need a belief about the benefit in the future data: a normal
# distribution with mean $m$ and standard deviation $v$. There are three choices.
#
# | Belief | $m$ | $v^2$ | What it is |
# |---|---|---|---|
# | Fixed | $\theta_*$ | $0$ | An assumed effect |
# | H | $\mu$ | $\sigma^2/n_0$ | The prior |
# | HI | $(n_0\,\mu + n\,\hat\theta_n)/(n_0 + n)$ | $\sigma^2/(n_0 + n)$ | The posterior at the look |
#
# Four analyses times three beliefs make the twelve. A fixed effect gives the four *powers*. The
# other two beliefs average a power over the effect, and give the eight *predictive powers* of
# {cite:t}`zhangrong2022`, numbered $I_1$ to $I_8$ ($I$ for integral, not interim).
#
# | Analysis | Fixed effect | Belief H | Belief HI |
# |---|---|---|---|
# | F | Classical power | $I_1$ | $I_2$ |
# | IF | Conditional power | $I_3$ | $I_4$ |
# | HF | Bayesian power | $I_5$ | $I_6$ |
# | HIF | Bayesian conditional power | $I_7$ | $I_8$ |
#
# ```{prf:proposition} The three decision probabilities
# :label: prop-three-decisions
#
# For any of the analyses and beliefs, and $n_\text{rest} > 0$, put
#
# $$
# \begin{gathered}
# L = n_\text{old}\,\hat\theta_\text{old} + n_\text{rest}\,m,
# \qquad
# C = z\,\sigma\sqrt{n_\text{old} + n_\text{rest}},
# \\
# D = \sqrt{n_\text{rest}\,\sigma^2 + n_\text{rest}^2\,v^2}.
# \end{gathered}
# $$ (eq-decision-terms)
#
# Then
#
# $$
# \begin{aligned}
# \Pr(\text{success}) &= \Phi\left(\frac{L - C}{D}\right),
# \qquad
# \Pr(\text{harm}) = \Phi\left(\frac{-L - C}{D}\right),
# \\
# \Pr(\text{no decision}) &= \Phi\left(\frac{C - L}{D}\right) - \Phi\left(\frac{-C - L}{D}\right).
# \end{aligned}
# $$ (eq-three-decisions)
# ```
#
# ```{prf:proof}
# Write $T = n_\text{old}\,\hat\theta_\text{old} + n_\text{rest}\,\hat\theta_\text{rest}$. Multiplied
# by $n_\text{old} + n_\text{rest}$, the interval {eq}`eq-pooled-interval` is $T \pm C$. So success is
# $T > C$, harm is $T < -C$, and anything between is no decision.
#
# The old data are known. The future estimate is the benefit, which is $\mathrm{N}(m, v^2)$, plus an
# independent error, which is $\mathrm{N}(0, \sigma^2/n_\text{rest})$. Hence $T$ is normal with mean
# $L$ and variance $n_\text{rest}^2\,(v^2 + \sigma^2/n_\text{rest}) = D^2$. Standardise. Adding the
# two variances is what carries out the integral of power over the belief.
# ```
#
# So $L$ is the expected total of the final analysis, $C$ the bar for that total and $D$ its standard
# deviation. This is {eq}`eq-probability-of-success` written in sizes, once for each direction.
#
# ## The twelve numbers
#
# By hand, for $I_4$: a z-test of the whole trial, forecast from the optimistic posterior.

# %%
sigma, z = 2, norm.ppf(1 - alpha)
mu, estimate, rest = -np.log(hoped_for), -log_hazard_ratio, N - n
n0 = (sigma * norm.ppf(doubt) / mu) ** 2
m, v = (n0 * mu + n * estimate) / (n0 + n), sigma / np.sqrt(n0 + n)

L, C = n * estimate + rest * m, z * sigma * np.sqrt(n + rest)
D = np.sqrt(rest * sigma**2 + rest**2 * v**2)
by_hand = norm.cdf([(L - C) / D, (-L - C) / D])
print("success {:.3f}, harm {:.3f}".format(*by_hand))

# %% [markdown]
# In `trialcalc`, H enters the analysis through the success rule, and I through the interim.
# {meth}`~trialcalc.normal.Design.probability` takes the belief as given and returns the probability
# of success; {meth}`~trialcalc.normal.Design.decision_probabilities` returns all three. One
# function therefore covers the twelve.

# %%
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


# %% [markdown]
# Here they are under the optimistic prior, with 0.6 as the fixed hazard ratio. Those that use no
# interim data belong before the trial, when all 115 events are still to come.

# %% tags=["folded"]
twelve = {
    "classical power": ("F", hoped_for),
    "I1": ("F", "H"),
    "I2": ("F", "HI"),
    "conditional power": ("IF", hoped_for),
    "I3": ("IF", "H"),
    "I4": ("IF", "HI"),
    "Bayesian power": ("HF", hoped_for),
    "I5": ("HF", "H"),
    "I6": ("HF", "HI"),
    "Bayesian conditional power": ("HIF", hoped_for),
    "I7": ("HIF", "H"),
    "I8": ("HIF", "HI"),
}
rows = {}
for name, (analysis, belief) in twelve.items():
    to_come = N - n if "I" in analysis or belief == "HI" else N
    rows[name] = {
        "analysis": analysis,
        "belief": "fixed" if belief == hoped_for else belief,
        "to come": to_come,
        **decide(analysis, belief, optimistic, to_come).iloc[0],
    }
answers = pd.DataFrame.from_dict(rows, orient="index")
book.table(answers.rename(columns={"no_decision": "no decision"}))


# %% tags=["checks"]
def displayed(analysis, belief, alpha, sigma, rest, fixed, n, estimate, n0, mu):
    """The two tables of choices and the proposition, as displayed."""
    size = n0 * ("H" in analysis) + n * ("I" in analysis)
    total = n0 * mu * ("H" in analysis) + n * estimate * ("I" in analysis)
    m, variance = {
        "H": (mu, sigma**2 / n0),
        "HI": ((n0 * mu + n * estimate) / (n0 + n), sigma**2 / (n0 + n)),
    }.get(belief, (fixed, 0))
    L, C = total + rest * m, norm.ppf(1 - alpha) * sigma * np.sqrt(size + rest)
    D = np.sqrt(rest * sigma**2 + rest**2 * variance)
    success, harm, upper = norm.cdf([(L - C) / D, (-L - C) / D, (C - L) / D])
    return np.array([success, upper - harm, harm])


rng = np.random.default_rng(12)
for (analysis, belief), _ in product(twelve.values(), range(8)):
    sizes, benefits = rng.uniform(2, 110, 3), rng.normal(0, 0.4, 2)
    ours = decide(
        analysis,
        belief,
        hr.prior(np.exp(-benefits[0]), sizes[0]),
        sizes[2],
        normal.Interim(np.exp(-benefits[1]), sizes[1]),
    )
    arguments = (sizes[2], mu, sizes[1], benefits[1], sizes[0], benefits[0])
    book.agree(displayed(analysis, belief, alpha, sigma, *arguments), ours.iloc[0])

# Another route: find the future estimate at which each limit of the interval touches
# zero, and integrate power over prior times likelihood on a grid.
grid = np.linspace(-4, 4, 2001)
density = {"H": norm.pdf(grid, mu, sigma / np.sqrt(n0))}
density["HI"] = density["H"] * norm.pdf(estimate, grid, sigma / np.sqrt(n))


def interval_limit(future, analysis, to_come, side):
    data = {"H": (mu, n0), "I": (estimate, n), "F": (future, to_come)}
    means, sizes = np.transpose([data[key] for key in analysis])
    return np.average(means, weights=sizes) + side * z * sigma / np.sqrt(sizes.sum())


for _, row in answers.iterrows():
    high, low = (
        optimize.brentq(interval_limit, -9, 9, (row.analysis, row["to come"], side))
        for side in (-1, 1)
    )
    effects = np.array([mu]) if row.belief == "fixed" else grid
    future = norm(effects, sigma / np.sqrt(row["to come"]))
    each = [future.sf(high), future.cdf(high) - future.cdf(low), future.cdf(low)]
    averaged = np.average(each, axis=1, weights=density.get(row.belief))
    book.agree(averaged, [row.success, row.no_decision, row.harm])

# The named methods, and harm as success with the other alternative.
bayesian = replace(trial, success=normal.Posterior(1 - alpha, optimistic))
named = {
    "classical power": trial.power(hoped_for),
    "I1": trial.assurance(optimistic),
    "I2": replace(trial, n=rest).assurance(trial.posterior(look, optimistic)),
    "conditional power": trial.conditional_power(look, hoped_for),
    "I3": trial.probability(optimistic, look),
    "I4": trial.predictive_power(look, optimistic),
    "Bayesian power": bayesian.power(hoped_for),
    "I5": bayesian.assurance(optimistic),
    "I6": replace(bayesian, n=rest).assurance(trial.posterior(look, optimistic)),
    "Bayesian conditional power": bayesian.conditional_power(look, hoped_for),
    "I7": bayesian.probability(optimistic, look),
    "I8": bayesian.predictive_power(look, optimistic),
}
book.agree(list(named.values()), answers.success[list(named)])
mirrored = replace(bayesian, alternative="greater")
book.agree(mirrored.predictive_power(look, optimistic), answers.harm["I8"])
book.agree(by_hand, [answers.success["I4"], answers.harm["I4"]])
book.agree([worth, n0], (sigma / optimistic.sd) ** 2)

chance = answers.success
assert chance["I3"] > 10 * chance["I4"] and chance["I7"] > 10 * chance["I8"]
assert chance["I5"] > chance["I1"] and chance["I8"] > chance["I4"]
book.glue(".2f", observed=look.estimate)
book.glue(".0f", rest=rest)
book.glue(".1%", lowest=chance.min(), highest=chance.max())
book.glue(".1%", **{f"success_{i}": chance[f"I{i}"] for i in (1, 3, 4, 5)})
book.glue(".1%", neither_4=answers.no_decision["I4"], harm_4=answers.harm["I4"])

# %% [markdown]
# ## Which to use
#
# The prior is a matter of judgement, but the choice among the twelve is not.
# **The analysis is the one in the protocol, and the belief
# uses all that is known today.** That leaves one predictive power for each protocol and moment, and
# beside it one power for asking "what if the effect is this?".
#
# | Protocol | Before the trial | At a look |
# |---|---|---|
# | z-test | Classical power; $I_1$, which is assurance | Conditional power; $I_4$, which is predictive power |
# | Bayesian | Bayesian power; $I_5$ | Bayesian conditional power; $I_8$ |
#
# For a z-test, the committee should be shown $I_4$: {glue:text}`success_4`. The four predictive
# powers that are missing from this table each ignore the interim data somewhere.
#
# - **$I_3$ and $I_7$ do not learn.** They keep the interim result in the analysis, but forecast the
#   rest from the prior as though the look had said nothing about the effect. Here that turns
#   {glue:text}`success_4` into {glue:text}`success_3`. It is defensible only if the effect after the
#   look is unrelated to the effect before it.
# - **$I_2$ and $I_6$ describe another trial.** They learn from the interim data and then leave them
#   out of the analysis. That is the assurance of a new, separate trial of {glue:text}`rest` events.
#
# ### Are data counted twice?
#
# The source's Table 1 lists what each power depends on, and writes a square where a set of data is
# used twice. We rebuild it by changing each input in turn and seeing whether the answer moves. All
# twelve also depend on $\alpha$, $\sigma$ and $n_\text{rest}$.

# %% tags=["checks"]
base = dict(
    zip(
        ["alpha", "sigma", "rest", "fixed", "n", "estimate", "n0", "mu"],
        [alpha, sigma, rest, mu, n, estimate, n0, mu],
        strict=True,
    )
)
moves, used = {}, {}
for name, pair in twelve.items():
    before = displayed(*pair, **base)
    moves[name] = {
        key: (displayed(*pair, **base | {key: 1.1 * value}) != before).any()
        for key, value in base.items()
    }
    counts = {key: f"{pair[0]}{pair[1]}".count(key) for key in "HI"}
    used[name] = "".join(["", key, key + "²"][k] for key, k in counts.items()) or "none"
moves, used = pd.DataFrame(moves).T, pd.Series(used)

assert moves[["alpha", "sigma", "rest"]].all(axis=None)
assert moves.fixed.tolist() == [True, False, False] * 4
assert " ".join(used) == "none H HI I HI HI² H H² H²I HI H²I H²I²"  # as published
for key, columns in (("H", ["n0", "mu"]), ("I", ["n", "estimate"])):
    assert moves[columns].eq(used.str.contains(key), axis=0).all(axis=None)
headings = {
    "fixed": "fixed effect",
    "n": "interim size",
    "estimate": "interim estimate",
    "n0": "prior size",
    "mu": "prior mean",
}
shown = moves[list(headings)].rename(columns=headings)
book.table(shown.astype(object).where(shown, None).assign(**{"data used": used}))

# %% [markdown]
# A square means that the data appear once in the analysis and once in the belief. No likelihood is
# multiplied in twice, and the two squares call for different verdicts.
#
# - **I² ($I_4$, $I_8$) is right.** The interim data are part of the final estimate, and they are also
#   evidence about the effect. The conditional probability of success needs both facts.
# - **H² ($I_5$ to $I_8$) relies on the prior twice.** That is coherent if the prior is right. If it is
#   too hopeful, it both lowers the bar and raises the forecast, and the number gives no warning.
#   Here the second use lifts assurance from {glue:text}`success_1` to {glue:text}`success_5`. So
#   judge a Bayesian design under other beliefs too, the null among them
#   ({doc}`/notebooks/design/bayesian-power`).
#
# True double counting is updating on the same data twice. None of the twelve does it, but a
# careless call can: see the first exercise.
#
# ## When few data are still to come
#
# What happens as $n_\text{rest} \to 0$? The source's Propositions 1 to 4 answer this for each
# analysis, and the belief turns out not to matter. The source holds the total $N = n + n_\text{rest}$ and
# the estimate $\hat\theta_n$ fixed, so that $n \to N$. We follow it here; {doc}`imprecision` shows how
# much depends on that convention.
#
# ```{prf:proposition} Limit for the future data alone
# :label: prop-limit-future-only
#
# For classical power, $I_1$ and $I_2$, the probabilities of success and of harm each tend to
# $\alpha$, and that of no decision to $1 - 2\alpha$.
# ```
#
# ```{prf:proof}
# With $n_\text{old} = 0$, divide the terms of {eq}`eq-decision-terms` by $\sqrt{n_\text{rest}}$:
#
# $$
# \frac{\pm L - C}{D}
# = \frac{\pm\sqrt{n_\text{rest}}\;m - z\,\sigma}{\sqrt{\sigma^2 + n_\text{rest}\,v^2}}.
# $$
#
# Under each belief $m$ and $v$ stay bounded, so this tends to $-z$, and $\Phi(-z) = \alpha$.
# ```
#
# In the other three analyses the old data have the last word. Let $Z_\text{old}$ be the limit of
# their z statistic, $\sqrt{n_\text{old}}\;\hat\theta_\text{old}/\sigma$. We shall show that the
# probabilities tend to
#
# $$
# \begin{array}{l|ccc}
# & \text{success} & \text{no decision} & \text{harm} \\ \hline
# Z_\text{old} > z & 1 & 0 & 0 \\
# Z_\text{old} = z & 1/2 & 1/2 & 0 \\
# -z < Z_\text{old} < z & 0 & 1 & 0 \\
# Z_\text{old} = -z & 0 & 1/2 & 1/2 \\
# Z_\text{old} < -z & 0 & 0 & 1
# \end{array}
# $$ (eq-decision-limits)
#
# ```{prf:proposition} Limit with interim data
# :label: prop-limit-with-interim
#
# For conditional power, $I_3$ and $I_4$, the limits are {eq}`eq-decision-limits` with
# $Z_\text{old} = \sqrt{N}\,\hat\theta_n/\sigma$.
# ```
#
# ```{prf:proposition} Limit with historical data
# :label: prop-limit-with-history
#
# For Bayesian power, $I_5$ and $I_6$, the limits are {eq}`eq-decision-limits` with
# $Z_\text{old} = \sqrt{n_0}\,\mu/\sigma$.
# ```
#
# ```{prf:proposition} Limit with both
# :label: prop-limit-with-both
#
# For Bayesian conditional power, $I_7$ and $I_8$, the limits are {eq}`eq-decision-limits` with
# $Z_\text{old} = (n_0\,\mu + N\,\hat\theta_n)/(\sigma\sqrt{n_0 + N})$.
# ```
#
# ```{prf:proof}
# One argument serves all three. Write $\varepsilon = n_\text{rest}$, and $\bar n > 0$ for the limit of
# $n_\text{old}$: it is $N$, $n_0$ or $n_0 + N$. Since $n = N - \varepsilon$, in each case
#
# $$
# n_\text{old} + \varepsilon = \bar n + O(\varepsilon),
# \qquad
# n_\text{old}\,\hat\theta_\text{old} = \sigma\sqrt{\bar n}\,Z_\text{old} + O(\varepsilon),
# $$
#
# with $Z_\text{old}$ as stated. As $m$ and $v$ are bounded, {eq}`eq-decision-terms` gives
# $L - C = \sigma\sqrt{\bar n}\,(Z_\text{old} - z) + O(\varepsilon)$ and
# $D = \sigma\sqrt{\varepsilon}\,\{1 + O(\varepsilon)\}$. Therefore
#
# $$
# \frac{L - C}{D} = \sqrt{\frac{\bar n}{\varepsilon}}\;(Z_\text{old} - z) + O(\sqrt{\varepsilon}).
# $$
#
# This tends to $+\infty$ if $Z_\text{old} > z$, to $-\infty$ if $Z_\text{old} < z$, and to zero if they
# are equal. The probability of success thus tends to $1$, $0$ or $1/2$. For harm, replace $L$ by $-L$
# and so $Z_\text{old}$ by $-Z_\text{old}$. The three probabilities sum to one, which gives the third.
# ```
#
# The halves have a plain reason. When the old data sit exactly on the bar, the last few events
# decide, and their noise, of order $\sqrt{\varepsilon}$, swamps any drift, of order $\varepsilon$.
# {numref}`fig-decision-limits` draws the limits and the approach to them.

# %% tags=["checks"]
branches = {
    z + 0.3: [1, 0, 0],
    z: [0.5, 0.5, 0],
    z - 0.3: [0, 1, 0],
    0: [0, 1, 0],
    -z + 0.3: [0, 1, 0],
    -z: [0, 0.5, 0.5],
    -z - 0.3: [0, 0, 1],
}
for (analysis, belief), (z_old, limit) in product(twelve.values(), branches.items()):
    # Move the interim estimate, or for HF the prior, to where the branch needs it.
    centre, seen = mu, z_old * sigma / np.sqrt(N)
    if analysis == "HF":
        centre = z_old * sigma / np.sqrt(n0)
    if analysis == "HIF":
        seen = (z_old * sigma * np.sqrt(n0 + N) - n0 * mu) / N
    if analysis == "F":
        limit = [alpha, 1 - 2 * alpha, alpha]
    prior, gaps = hr.prior(np.exp(-centre), n0), []
    for few in (1e-5, 1e-7):
        late = normal.Interim(np.exp(-seen), N - few)
        got = decide(analysis, belief, prior, few, late).iloc[0]
        gaps.append(np.abs(got - limit).max())
    book.agree(got, limit, np.sqrt(few))
    # On a boundary, a hundredth of the size leaves a tenth of the gap, or less.
    assert gaps[1] <= 0.101 * gaps[0] + 1e-9

# %% tags=["figure"]
edges = np.exp(np.array([-1, 1]) * z * sigma / np.sqrt(N))
ratios = np.geomspace(0.5, 2, 300)
ends = [ratios[0], *edges, ratios[-1]]
approach = decide("IF", hoped_for, optimistic, 10, normal.Interim(ratios, N - 10))

fig, axes = plt.subplots(1, 3, figsize=(8, 2.9), sharey=True)
for i, (ax, column) in enumerate(zip(axes, approach, strict=True)):
    name = column.replace("_", " ")
    colour = plots.style(name)["color"]
    ax.plot(ratios, approach[column], color=colour, lw=1, linestyle=":")
    ax.hlines(np.arange(3) == i, ends[:-1], ends[1:], color=colour, lw=2.2)
    for edge in edges[max(i - 1, 0) : i + 1]:
        ax.plot([edge, edge], [0, 1], "o", color=colour, mfc="white")
        ax.plot(edge, 0.5, "o", color=colour)
    ax.set(title=name.capitalize(), xscale="log")
    ax.set_xticks([0.5, *edges, 1, 2], ["0.5", *edges.round(2).astype(str), "1", "2"])
    ax.minorticks_off()
axes[0].set(ylabel="Probability")
axes[1].set(xlabel="Interim hazard ratio")
plt.show()

# %% [markdown] tags=["caption"] label="fig-decision-limits"
# The limits of the three probabilities for a z-test of the whole trial, against the interim hazard
# ratio. Each is a step (solid), worth one half at the jump. The dotted curves are conditional power
# and its two companions with 10 events still to come, at a true hazard ratio of 0.6. After Figure 2 of
# the source.

# %% [markdown]
# ## Where it breaks
#
# - **The historical data are not like the trial's.** Pooling H at full weight assumes the same
#   effect, endpoint and population. If that is in doubt, lower $n_0$.
# - **The limits belong to the model.** No estimate from a fraction of an event is normal. The limits show
#   which way the curves head, and are no guide to a trial with a handful of events left.
# - **"No decision" is not equivalence.** An interval that covers zero may cover large effects too.
# - **There is one final analysis.** Further looks need {doc}`/notebooks/practice/futility`.
#
# ## Differences from the source
#
# The source puts its expressions and proofs in a supplement that we have not seen, so those above
# are our own. They agree with its four propositions and, in {doc}`tamoxifen`, with its tables. In
# our copy the middle case of equations 10 and 14 lacks part of its condition, which
# {eq}`eq-decision-limits` gives in full. The symbols translate as follows; note the change of sign.
#
# | Source | This book | Meaning |
# |---|---|---|
# | $\delta$; $d_0$, $d_1$, $d_2$ | $-\theta$; $-\mu$, $-\hat\theta_n$, $-\hat\theta_\text{rest}$ | Log hazard ratio; its three estimates |
# | $m_0$, $m_1$, $m_2$; $s$ | $n_0$, $n$, $n_\text{rest}$; $N$ | Sizes. The source counts patients per arm, or all events |
# | $\sqrt{2}\,\sigma$; $Z_\alpha$ | $\sigma$; $z$ | Standard error at a size of one; critical z |
# | TS, E, CS | Success, no decision, harm | Treatment superior, equivocal, control superior |
# | CP, CCP | Classical power, conditional power | Analyses F and IF |
# | BP, BCP | Bayesian power, Bayesian conditional power | Analyses HF and HIF |
# | CPP, CIPP, CCPP, CCIPP | $I_1$, $I_2$, $I_3$, $I_4$ | Predictive powers of a z-test |
# | BPP, BIPP, BCPP, BCIPP | $I_5$, $I_6$, $I_7$, $I_8$ | Predictive powers of a Bayesian analysis |
# | Suffixes s, o | Sceptical, optimistic | The prior |
#
# ## Reporting it
#
# State the analysis and the belief, which a reader cannot guess from an abbreviation.
#
# > The final analysis is a z-test of all 115 events, at a one-sided level of 0.025 in each direction.
# > To forecast it we updated a log-normal prior for the hazard ratio (median 0.6, with probability
# > 5% above 1) with the first 46 events. The prior does not enter the test. The probabilities of
# > showing benefit, of reaching no decision and of showing harm were {glue:text}`success_4`,
# > {glue:text}`neither_4` and {glue:text}`harm_4`.
#
# ## Exercises
#
# ```{exercise} Really counting twice
# :label: ex-posterior-as-prior
#
# A colleague computes the optimistic posterior at the look and passes it to `predictive_power` as
# the prior. What belief does the forecast then use, and what happens to the probability of harm?
# ```

# %% [markdown] tags=["solution"]
# The method updates whatever it is given, so the interim data enter the belief twice, as if twice
# as many events had shown the same hazard ratio. The forecast leans too far towards harm. A belief
# that is already up to date belongs in `probability` or `decision_probabilities`.

# %% tags=["solution"]
once = trial.posterior(look, optimistic)
twice = trial.posterior(look, once)
doubled = trial.posterior(normal.Interim(look.estimate, 2 * n), optimistic)
book.agree([twice.median, twice.sd], [doubled.median, doubled.sd])
book.agree(trial.predictive_power(look, once), trial.probability(twice, look))

right, wrong = (trial.decision_probabilities(b, look).harm[0] for b in (once, twice))
assert wrong > right
print(f"harm: {right:.3f} updated once, {wrong:.3f} updated twice")

# %% [markdown]
# ```{exercise} The price of a sceptical analysis
# :label: ex-sceptical-analysis-level
#
# Suppose that the drug has no effect and the prior is sceptical. Show that Bayesian power is then
# $\Phi(-z\sqrt{1 + n_0/n_\text{rest}})$, and compare it with $\alpha$.
# ```

# %% [markdown] tags=["solution"]
# With $\mu = m = v = 0$, equation {eq}`eq-decision-terms` gives $L = 0$ and
# $C/D = z\sqrt{(n_0 + n_\text{rest})/n_\text{rest}}$. That exceeds $z$, so the type I error is below
# $\alpha$, and approaches it only as the trial outweighs the prior. The higher bar costs power.

# %% tags=["solution"]
level, power = decide("HF", (1, hoped_for), priors["sceptical"], N).success
book.agree(level, norm.cdf(-z * np.sqrt(1 + n0 / N)))
assert level < alpha and power < trial.power(hoped_for)
print(f"type I error {level:.3f}")
print(f"power {power:.3f}, down from {trial.power(hoped_for):.3f}")

# %% [markdown]
# ```{exercise} The sponsor's number
# :label: ex-sponsor-predictive-power
#
# The protocol specifies a z-test. The sponsor urges the committee to continue, quoting $I_7$ as
# "the Bayesian predictive power, allowing for the interim data". What should the committee reply?
# ```

# %% [markdown] tags=["solution"]
# That two things are wrong with it. It forecasts an analysis that includes the optimistic prior,
# which the protocol does not allow. And it forecasts from a prior that the interim data have not
# been allowed to change. Mending the second matters more here. With both mended, the sponsor's own
# prior gives the trial almost no chance.

# %% tags=["solution"]
steps = answers.success[["I7", "I3", "I8", "I4"]]
assert steps.is_monotonic_decreasing and steps["I4"] < 0.01
labels = ["as quoted", "analysis mended", "belief mended", "both mended"]
book.table(pd.DataFrame({"forecast": labels, "success": steps}))

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`zhang2022` |
# |---|---|---|
# | {eq}`eq-pooled-interval` The interval of the four analyses | {class}`~trialcalc.normal.Significant`, {class}`~trialcalc.normal.Posterior` | Equations 5, 7, 11 and 15 |
# | {prf:ref}`prop-three-decisions`, {eq}`eq-decision-terms`, {eq}`eq-three-decisions` Success, no decision and harm for all twelve powers | {meth}`~trialcalc.normal.Design.decision_probabilities` | Supplement |
# | {prf:ref}`prop-limit-future-only` Limit for the future data alone | | Proposition 1 |
# | {eq}`eq-decision-limits` The limits when old data enter the analysis | | Equations 8 to 10, 12 to 14 and 16 to 18 |
# | {prf:ref}`prop-limit-with-interim` Limit with interim data | | Proposition 2 |
# | {prf:ref}`prop-limit-with-history` Limit with historical data | | Proposition 3 |
# | {prf:ref}`prop-limit-with-both` Limit with both | | Proposition 4 |
