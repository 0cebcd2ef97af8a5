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
# (imprecision-imprecision)=
# # When few events remain
#
# A committee is told that its trial will probably end without a decision. That may be because the
# drug does nothing. It may also be because too few events remain for any result to be clear, and
# then a useful drug could be dropped for want of data. {cite:t}`zhang2022` call the second case the
# *imprecision issue*. Which of the twelve powers have it, and what does having it tell the committee?
#
# This chapter mirrors their Section 3, and rebuilds the figures and tables of their supplement from
# the captions. It needs {doc}`twelve-powers`, and keeps that chapter's trial, priors and function
# `decide`. As there, we write *classical power* in full: the source's "CP" is not conditional power.

# %% tags=["setup"]
from dataclasses import replace
from itertools import groupby, product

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
true_log_ratios = (1, -1, 0)  # a harmful, a helpful and a useless drug
longest = 200  # future events at the end of the curves
funded = 20  # future events in the last exercise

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
# Say that a power has the *imprecision problem*, our name for the source's issue, if "no decision"
# becomes more probable than either other outcome as the future size $n_\text{rest}$ shrinks to zero. An analysis pools the future data (F) with the
# historical (H), the interim (I), both or neither; as before, $Z_\text{old}$ is the limiting z
# statistic of what it pools them with, and $z = z_{1-\alpha}$.
#
# ```{prf:proposition} Which powers have the imprecision problem
# :label: prop-imprecision-problem
#
# Let $\alpha < 1/3$. An analysis of the future data alone always has the problem. Any other
# analysis has it exactly when
#
# $$
# |Z_\text{old}| < z,
# $$ (eq-imprecision-condition)
#
# that is, when the data in hand at that limit would not decide the trial by themselves. The belief
# about the effect plays no part.
# ```
#
# ```{prf:proof}
# By {prf:ref}`prop-limit-future-only`, the first kind has limits $\alpha$, $1 - 2\alpha$ and $\alpha$,
# of which the middle one is the largest. For the others, "no decision" is alone in first place only
# in the middle row of {eq}`eq-decision-limits`.
# ```
#
# ### Two ways to run out of events
#
# There are two ways to shrink the future, and they give different values of $Z_\text{old}$.
#
# - **A later look.** The total stays at $N$, so the interim size $N - n_\text{rest}$ grows, while the
#   interim estimate stays where it is. This is the source's convention.
# - **A shorter trial.** The look stays as it was observed, at $n$ events, and the trial ends sooner.
#
# The proofs of the limits carry over to a shorter trial with $n$ in place of $N$. For a z-test of
# the whole trial, by hand:

# %%
sigma, z, estimate = 2, norm.ppf(1 - alpha), -log_hazard_ratio
z_later, z_shorter = np.sqrt([N, n]) * estimate / sigma
print(f"later look {z_later:.2f}, shorter trial {z_shorter:.2f}, bar ±{z:.2f}")

# %% [markdown]
# The two fall on opposite sides of the bar ({numref}`fig-imprecision-zone`). With `trialcalc` we can
# go to the limit directly, by leaving a sliver of an event.

# %%
sliver = 1e-8
for seen in (N - sliver, n):
    moved = normal.Interim(look.estimate, seen)
    limit = decide("IF", "HI", optimistic, sliver, moved)
    print(f"look at {seen:.0f} events: no decision {limit.no_decision[0]:.3f}")

# %% tags=["figure"]
fig, ax = plt.subplots(figsize=(7.2, 3.2))
steps = {"harm": (-3.5, -z), "no decision": (-z, z), "success": (z, 3.5)}
for i, (name, (start, end)) in enumerate(steps.items()):
    line, colour = plots.style(name), plots.style(name)["color"]
    lift = 0.012 * (i - 1)  # keeps the three apart where they are all zero
    ax.plot([-3.5, start, np.nan, end, 3.5], [lift] * 5, **line)
    ax.plot([start, end], [1, 1], **line)
    ax.text((start + end) / 2, 1.04, name, color=colour, ha="center")
ax.plot([-z, z, -z, z], [0, 0, 1, 1], "o", color="black", mfc="white")
ax.plot([-z, z], [0.5, 0.5], "o", color="black")
for at, label, side in (
    (z_later, "later look ", "right"),
    (z_shorter, " shorter trial", "left"),
):
    ax.vlines(at, 0, 1, **plots.style("guide"))
    ax.text(at, 0.25, label, ha=side)
ax.set(
    xlabel="z statistic of the data in hand (positive favours treatment)",
    ylabel="Limiting probability",
    xlim=(-3.5, 3.5),
    ylim=(-0.06, 1.15),
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-imprecision-zone"
# The three limits in one plot, against the z statistic of the data in hand. The imprecision problem
# is the middle stretch; at each of its ends two outcomes have one half each. The same interim hazard
# ratio lies outside it for a later look, and inside it for a shorter trial. After Figure S1 of the
# source.

# %% [markdown]
# Each row below is one analysis, and its verdict holds for the power and both predictive powers
# that share it. The last two columns give the most probable outcome in the limit.

# %% tags=["folded"]
n0 = (sigma / optimistic.sd) ** 2
rows = []
for analysis, name in SIX:
    prior = priors[name or "sceptical"]
    shared = [key for key, pair in PREDICTIVE.items() if pair[0] == analysis]
    row = {"powers": ", ".join([POWERS[analysis], *shared]), "prior": name or "either"}
    for way, seen in (("later look", N - sliver), ("shorter trial", n)):
        history, interim = n0 * ("H" in analysis), seen * ("I" in analysis)
        total = -history * np.log(prior.median) + interim * estimate
        size = history + interim
        row[f"z, {way}"] = total / (sigma * np.sqrt(size)) if size else None
        limit = decide(analysis, 1, prior, sliver, normal.Interim(look.estimate, seen))
        row[way] = limit.iloc[0].idxmax().replace("_", " ")
    rows.append(row)
order = [
    "powers",
    "prior",
    "z, later look",
    "z, shorter trial",
    "later look",
    "shorter trial",
]
verdicts = pd.DataFrame(rows, dtype=object)[order]
book.table(verdicts, 2)

# %% tags=["checks"]
# The source's lists (its Section 5), against the limit itself and against the condition.
effects = tuple(np.exp(true_log_ratios))
published = {
    "sceptical": {"F", "HF", "I1", "I2", "I5", "I6"},
    "optimistic": {"F", "HF", "HIF", "I1", "I2", "I5", "I6", "I7", "I8"},
}
twelve = {analysis: (analysis, effects) for analysis in POWERS} | PREDICTIVE
for name, (way, seen) in product(
    priors, [("later look", N - sliver), ("shorter trial", n)]
):
    affected = set()
    for key, (analysis, belief) in twelve.items():
        moved = normal.Interim(look.estimate, seen)
        limit = decide(analysis, belief, priors[name], sliver, moved)
        row = verdicts.iloc[SIX.index((analysis, name if "H" in analysis else None))]
        if analysis == "F":
            expected = [alpha, 1 - 2 * alpha, alpha]
        else:
            z_old = row[f"z, {way}"]
            expected = np.array([z_old > z, abs(z_old) < z, z_old < -z], dtype=float)
        book.agree(limit, expected, np.sqrt(sliver))
        if (limit.idxmax(axis=1) == "no_decision").all():
            affected.add(key)
    assert affected == (published[name] if way == "later look" else set(twelve))
assert z_later < -z < z_shorter < 0
assert set(verdicts["later look"]) == {"no decision", "harm"}

book.glue(".2f", observed=look.estimate, harmful=effects[0], helpful=effects[1])
book.glue(".2f", z_later=-z_later, z_shorter=-z_shorter)
book.glue(".0f", rest=N - n)

# %% [markdown]
# For a later look, this is the source's list. Conditional power, $I_3$ and $I_4$ escape the problem,
# and so do Bayesian conditional power, $I_7$ and $I_8$ under the sceptical prior. They escape because
# a hazard ratio of {glue:text}`observed`, if it lasted for all 115 events, would show harm. For a
# shorter trial, none escapes.
#
# ## The four powers
#
# The next five figures follow the source's convention, so a panel that uses interim data reads from
# a look at the very end (left) to a look at the very start (right). Such panels stop at 115 future
# events, and their markers stand at the actual look, with {glue:text}`rest` to come. The others run
# to 200, with markers at the planned 115.

# %% tags=["folded"]
SIZES = np.r_[sliver, 0.01, 0.1, 0.25, 0.5, 1:N, N : longest + 1 : 5]
MARKERS = {"success": "^", "no_decision": "+", "harm": "o"}


def later_look(analysis, belief, prior, rest):
    """As `decide`, with the total fixed; a look before the first event is no look."""
    if rest < N:
        moved = normal.Interim(look.estimate, N - rest)
        return decide(analysis, belief, prior, rest, moved)
    return decide(
        analysis.replace("I", ""), "H" if belief == "HI" else belief, prior, rest
    )


def curves(analysis, belief, prior):
    """A table by future size for each fixed effect, or one for a distribution."""
    sizes = SIZES[SIZES <= N] if "I" in analysis or belief == "HI" else SIZES
    values = np.stack(
        [later_look(analysis, belief, prior, k).to_numpy() for k in sizes], 1
    )
    return [pd.DataFrame(each, index=sizes, columns=list(MARKERS)) for each in values]


def draw(panels, height):
    fig, axes = plt.subplots(len(panels) // 2, 2, figsize=(7.6, height), sharey=True)
    for ax, (title, table) in zip(axes.flat, panels.items(), strict=True):
        mark = N if table.index[-1] > N else N - n
        for column, marker in MARKERS.items():
            name, at = column.replace("_", " "), [table.index.get_loc(mark)]
            ax.plot(
                table[column],
                label=name,
                marker=marker,
                markevery=at,
                ms=7,
                **plots.style(name),
            )
        ax.set(title=title[0].upper() + title[1:], ylim=(-0.05, 1.05))
        ax.margins(x=0.01)
    fig.legend(
        *ax.get_legend_handles_labels(),
        loc="outside upper center",
        ncols=3,
        handlelength=4,
    )
    fig.supxlabel("Future events", fontsize="medium")
    fig.supylabel("Probability", fontsize="medium")
    plt.show()


def tabulate(panels, case):
    sizes = [sliver, 10, 30, N - n, N, longest]
    table = pd.concat({title: each.reindex(sizes).T for title, each in panels.items()})
    table = table.rename(index={"no_decision": "no decision"})
    table.columns = pd.Index(["→ 0", *sizes[1:]], name="future events")
    table.index.names = [case, None]
    book.table(table.astype(object).where(table.notna(), None))


harmful, helpful, useless = {}, {}, {}
for analysis, name in SIX:
    title = POWERS[analysis] + (f", {name}" if name else "")
    harmful[title], helpful[title], useless[title] = curves(
        analysis, tuple(np.exp(true_log_ratios)), priors[name or "sceptical"]
    )

# %% tags=["figure"]
draw(harmful, 6)

# %% [markdown] tags=["caption"] label="fig-four-powers-harmful"
# The three decisions against the number of future events, when the drug is harmful. The true hazard
# ratio is {glue:text}`harmful`. Where "no decision" starts high, more events turn it into a finding of
# harm, more slowly under the optimistic prior. In the two panels without the problem, harm starts
# as a certainty, dips while a few events could still undo it, and recovers. After Figure 3 of the
# source.

# %% tags=["figure"]
draw(helpful, 6)

# %% [markdown] tags=["caption"] label="fig-four-powers-helpful"
# The three decisions against the number of future events, when the drug works. The true hazard ratio
# is {glue:text}`helpful`. Success rises in every panel, and sooner under the optimistic prior. In
# the two panels that start at harm, the future data must first outweigh the bad interim result, so
# "no decision" has a hump in between. After Figure 4 of the source.

# %% tags=["figure"]
draw(useless, 6)

# %% [markdown] tags=["caption"] label="fig-four-powers-useless"
# The three decisions against the number of future events, when the drug does nothing. "No decision" is
# now the right answer, and the most probable one at every marker. Classical power stays at 0.025.
# The optimistic prior lifts Bayesian power, here a type I error, as high as
# {glue:text}`worst_error`. After Figure 5 of the source.

# %% [markdown]
# The left ends of the three figures are the same, as the proposition says they must be. The curves'
# values, the counterparts of the source's Tables S1 to S3, are folded below. The sizes shown are our choice.

# %% tags=["folded", "hide-output"]
tabulate(harmful, "A harmful drug")
tabulate(helpful, "A helpful drug")
tabulate(useless, "A useless drug")


# %% tags=["checks"]
def shape(curve):
    """Rises and falls in order, such as "+-"; steps at rounding level do not count."""
    steps = np.diff(curve)
    return "".join(
        sign
        for sign, _ in groupby("+" if s > 0 else "-" for s in steps[abs(steps) > 1e-12])
    )


def above(first, second):
    return (first >= second - 1e-12).all() and (first > second + 1e-6).any()


classical, conditional, bayes_s, bayes_o, both_s, both_o = harmful
for title in harmful:
    bad, good, null = harmful[title], helpful[title], useless[title]
    for table in (bad, good, null):
        book.agree(table.sum(axis=1), 1)
        book.agree(table.iloc[0], bad.iloc[0], np.sqrt(sliver))
    escapes = title in (conditional, both_s)
    assert bad.success.max() <= alpha
    assert shape(bad.harm) == ("-+" if escapes else "+")
    assert shape(bad.no_decision) == (
        "+-" if escapes else "-+-" if title == bayes_o else "-"
    )
    assert shape(good.success) == "+"
    assert above(bad.harm, good.harm) and above(good.success, bad.success)
    assert null.loc[N if null.index[-1] > N else N - n].idxmax() == "no_decision"
    if escapes:
        assert shape(good.no_decision) == "+-" and good.no_decision.max() > 0.99
book.agree(useless[classical][["success", "harm"]], alpha)

# The sceptical prior against the optimistic one.
for panels, (doubter, hoper) in product(
    (harmful, helpful, useless), [(bayes_s, bayes_o), (both_s, both_o)]
):
    gap = panels[hoper] - panels[doubter]
    assert (gap.success >= 0).all() and (gap.harm <= 0).all() and gap.any(axis=None)
assert above(harmful[both_o].no_decision, harmful[both_s].no_decision)
assert above(helpful[bayes_s].no_decision, helpful[bayes_o].no_decision)
for title in (bayes_s, bayes_o):
    assert shape(helpful[title].no_decision) == "-" and helpful[title].harm.max() < 1e-4
assert shape(helpful[both_s].no_decision) != shape(helpful[both_o].no_decision)
assert [
    shape(useless[title].no_decision) for title in (bayes_s, bayes_o, both_s, both_o)
] == ["-", "-+", "+-", "-"]

# No decision under no effect, against the other two effects; the exceptions come later.
for title in (classical, bayes_s, both_o):
    assert above(useless[title].no_decision, harmful[title].no_decision)
for title in (classical, bayes_s, bayes_o):
    assert above(useless[title].no_decision, helpful[title].no_decision)
book.glue(".2f", worst_error=useless[bayes_o].success.max())

# %% [markdown]
# ## The eight predictive powers
#
# A predictive power averages over the true effect, so there is one figure for each prior. Each row of
# panels is one analysis. The left column forecasts from the prior, and the right from the posterior.

# %% tags=["folded"]
predictive = {
    name: {
        f"{key}: analysis {analysis}, belief {belief}": curves(analysis, belief, prior)[
            0
        ]
        for key, (analysis, belief) in PREDICTIVE.items()
    }
    for name, prior in priors.items()
}

# %% tags=["figure"]
draw(predictive["sceptical"], 7.4)

# %% [markdown] tags=["caption"] label="fig-eight-powers-sceptical"
# The three decisions for the eight predictive powers, under the sceptical prior. The first and third
# rows have the imprecision problem; the second and fourth start at harm. Yet at the markers
# "no decision" is the most probable outcome in all eight. In $I_1$ and $I_5$, success and harm coincide.
# After Figure S2 of the source.

# %% tags=["figure"]
draw(predictive["optimistic"], 7.4)

# %% [markdown] tags=["caption"] label="fig-eight-powers-optimistic"
# The three decisions for the eight predictive powers, under the optimistic prior. Only the second
# row now escapes the problem. At the markers success leads only in $I_1$ and $I_5$, the two that have
# not seen the interim data. After Figure S3 of the source.

# %% [markdown]
# The values, which correspond to Tables S4 and S5, are folded below.

# %% tags=["folded", "hide-output"]
for name, panels in predictive.items():
    tabulate(panels, f"{name.capitalize()} prior")

# %% tags=["checks"]
eight = {
    (name, title[:2]): table
    for name, panels in predictive.items()
    for title, table in panels.items()
}
for (name, key), table in eight.items():
    book.agree(table.sum(axis=1), 1)
    before = key in ("I1", "I5")
    leader = "success" if before and name == "optimistic" else "no_decision"
    assert table.loc[N if before else N - n].idxmax() == leader
    assert table.iloc[0].idxmax() == (
        "no_decision" if key in published[name] else "harm"
    )
    if name == "optimistic":
        assert shape(table.success) == ("-+" if key == "I2" else "+")
    elif before:
        book.agree(table.success, table.harm)

dip = eight["optimistic", "I2"].success
assert trial.posterior(normal.Interim(look.estimate, N), optimistic).median > 1
assert trial.posterior(look, optimistic).median < 1
assert (
    shape([decide("F", "HI", optimistic, k).success[0] for k in dip.index[::4]]) == "+"
)
book.glue(".4f", dip=dip.min())
book.glue(".0f", dip_at=dip.idxmin())

# %% [markdown]
# ## Where it breaks
#
# - **The limit says little about the trial at hand.** Under the sceptical prior, half of the
#   predictive powers have the problem and half do not, yet all expect "no decision" at the actual size.
#   The source makes this point too.
# - **Escaping the problem is no merit of a measure.** Here it means only that the interim estimate
#   would be decisive if it lasted to the end; the 46 events observed decide nothing. Choose a power by the protocol ({doc}`twelve-powers`), never by this list.
# - **The committee's question runs the other way.** To learn whether a gloomy forecast is due to a
#   lack of events, keep the look as it is and *add* events. {doc}`tamoxifen` does that.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="note" consequence=4
# (diff-imprecision-convention)=
# ### Escaping imprecision depends on a fixed total
#
# {cite:t}`zhang2022` find that conditional power, $I_3$ and $I_4$, and under the sceptical prior
# their Bayesian counterparts, have no imprecision issue. We reproduce the list under their
# convention, which holds the total at 115 events and the interim log hazard ratio at 0.435 as the
# future shrinks. The interim z towards harm then grows from the observed {glue:text}`z_shorter` to
# {glue:text}`z_later`. With the observed 46 events held fixed instead, all twelve powers have the
# issue under both priors. The propositions hold as stated, and the probabilities at the actual look
# are the same either way.

# %% [markdown]
# {numref}`fig-later-look-or-shorter-trial` shows the two conventions side by side.

# %% tags=["figure"]
later = predictive["sceptical"]["I4: analysis IF, belief HI"]
shorter = pd.concat([decide("IF", "HI", priors["sceptical"], k) for k in later.index])
shorter.index = later.index
draw({"a later look: total fixed": later, "a shorter trial: look fixed": shorter}, 3.2)

# %% [markdown] tags=["caption"] label="fig-later-look-or-shorter-trial"
# The three decisions for predictive power under the two conventions, with the sceptical prior. The
# panels agree at the markers, which are the actual trial. Towards zero, the left one credits the
# interim result with events that have not happened and ends at harm; the right one ends at
# "no decision".

# %% tags=["checks"]
book.agree(later.loc[N - n], shorter.loc[N - n])
book.agree([later.harm.iloc[0], shorter.no_decision.iloc[0]], 1)

book.glue(".0%", neither=shorter.no_decision[N - n], cut=shorter.no_decision[funded])


def decided(table):
    """One minus "no decision", from the two tails, which keep their digits when tiny."""
    return table.success + table.harm


# The remarks tabulated below: a positive gap is on the wrong side.
contrary = [
    -decided(harmful[bayes_o]).diff(),
    decided(harmful[bayes_o]) - decided(harmful[bayes_s]),
    decided(helpful[both_o]) - decided(helpful[both_s]),
    decided(useless[bayes_o]) - decided(harmful[bayes_o]),
    decided(useless[both_o]) - decided(helpful[both_o]),
]
for i, gap in enumerate(contrary):
    wrong = gap[(gap > 0) & (gap.index >= 1)]
    first, last = wrong.index[[0, -1]]
    assert len(wrong) == len(gap.loc[first:last])
    assert (last >= N - n) == (i == 2)
    # The first is a rise, made of steps.
    size = wrong.sum() if i == 0 else wrong.max()
    book.glue(".3f", **{f"sizes_{i}": f"{first:.0f}–{last:.0f}", f"gap_{i}": size})

# %% [markdown] tags=["difference"] kind="note" consequence=1
# (diff-imprecision-shapes)=
# ### A few descriptions of the curves hold over part of the range
#
# Section 1 of {cite:t}`zhang2022` says that under the optimistic prior the probability of success
# rises with the future size for all eight predictive powers. For $I_2$ it first falls, from 0.025 to
# {glue:text}`dip` at {glue:text}`dip_at` events. A few remarks in Section 3 on the probability of no
# decision also hold only for some sizes. Every other statement there about shape and order is
# confirmed, and no conclusion changes.

# %% [markdown]
# The dip comes from the convention: a late look makes even the optimistic posterior expect harm.
# With the look fixed, $I_2$ rises throughout. These are the remarks, by the source's figure and item
# numbers, with the future sizes at which the reverse holds and the largest gap.
#
# | Figure (item) | Power | "No decision" is said to be | Reversed at sizes | By up to |
# |---|---|---|---|---|
# | 3 (4) | Bayesian, optimistic | Falling with the size, for a harmful drug | {glue:text}`sizes_0` | {glue:text}`gap_0` |
# | 3 (7) | Bayesian | Likelier for the optimist, for a harmful drug | {glue:text}`sizes_1` | {glue:text}`gap_1` |
# | 4 (3) | Bayesian conditional | Likelier for the optimist, for a helpful drug | {glue:text}`sizes_2` | {glue:text}`gap_2` |
# | 5 (1) | Bayesian, optimistic | Likelier for a useless drug than a harmful one | {glue:text}`sizes_3` | {glue:text}`gap_3` |
# | 5 (1) | Bayesian conditional, optimistic | Likelier for a useless drug than a helpful one | {glue:text}`sizes_4` | {glue:text}`gap_4` |
#
# Only the third is reversed at the actual size. There the source says just "larger", and may intend
# another comparison.

# %% [markdown]
# ## Reporting it
#
# Say what was held fixed, and what was varied.
#
# > We held the interim result at its observed value (46 events, hazard ratio {glue:text}`observed`)
# > and varied the number of further events. Under the sceptical prior, updated with the interim data,
# > the probability that the final z-test would show neither benefit nor harm was {glue:text}`neither`
# > with the planned {glue:text}`rest` further events, and {glue:text}`cut` with 20.
#
# ## Exercises
#
# ```{exercise} Out of the imprecise range
# :label: ex-events-to-leave-imprecision
#
# At a true hazard ratio of 0.6, how many events does a new trial need before success is more
# probable than "no decision"? Guess from {eq}`eq-power` first.
# ```

# %% [markdown] tags=["solution"]
# Harm is negligible, so the two cross where power is almost exactly one half. There the benefit
# equals the critical value, and the size is $(z\,\sigma/\theta_*)^2$.


# %% tags=["solution"]
def lead(events):
    outcome = decide("F", hoped_for, optimistic, events).iloc[0]
    return outcome.success - outcome.no_decision


guess = (z * sigma / np.log(hoped_for)) ** 2
crossing = optimize.brentq(lead, 1, longest)
assert np.ceil(crossing) == np.ceil(guess)
print(f"guess {guess:.1f} events, exact {crossing:.1f}")

# %% [markdown]
# ```{exercise} The worst size for an optimist
# :label: ex-worst-size-for-optimist
#
# Let the prior's own z statistic be $Z_0 = \sqrt{n_0}\,\mu/\sigma$, with $0 < Z_0 < z$. Show that the
# type I error of the Bayesian analysis peaks at $n_\text{rest} = n_0\,(z^2/Z_0^2 - 1)$, where it is
# $\Phi(-\sqrt{z^2 - Z_0^2})$. Compare with {numref}`fig-four-powers-useless`.
# ```

# %% [markdown] tags=["solution"]
# Put $x = n_\text{rest}/n_0$ and $m = v = 0$ in {eq}`eq-three-decisions`. The argument of $\Phi$ is
# $(Z_0 - z\sqrt{1+x})/\sqrt{x}$. Its derivative has the sign of $z/\sqrt{1+x} - Z_0$, so it peaks at
# $\sqrt{1+x} = z/Z_0$. There it equals $(Z_0^2 - z^2)/\sqrt{z^2 - Z_0^2}$.

# %% tags=["solution"]
z_prior = -np.log(hoped_for) / optimistic.sd
size, peak = n0 * (z**2 / z_prior**2 - 1), norm.cdf(-np.sqrt(z**2 - z_prior**2))
found = optimize.minimize_scalar(
    lambda events: -decide("HF", 1, optimistic, events).success[0], bounds=(1, longest)
)
book.agree(found.x, size, 1e-4)
book.agree(-found.fun, peak)
print(f"type I error {peak:.3f} at {size:.1f} events")

# %% [markdown]
# ```{exercise} The money runs out
# :label: ex-money-runs-out
#
# After the look at 46 events, the funder will pay for only 20 more. A member reads $I_4$ at 20 future
# events from {numref}`fig-eight-powers-sceptical`, and says that the shortened trial will probably
# still settle whether the drug is harmful. Is that right?
# ```

# %% [markdown] tags=["solution"]
# No. That point of the figure is a trial in which the hazard ratio has held up for all but 20 of the
# 115 events. The committee's trial is the shorter one, and will most probably end with no decision.

# %% tags=["solution"]
read = later_look("IF", "HI", priors["sceptical"], funded).iloc[0]
real = decide("IF", "HI", priors["sceptical"], funded).iloc[0]
assert read.harm > 0.5 and real.no_decision > 0.5
book.table(
    pd.DataFrame({"read from the figure": read, "the shortened trial": real}).rename(
        index={"no_decision": "no decision"}
    )
)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`zhang2022` |
# |---|---|---|
# | {prf:ref}`prop-imprecision-problem`, {eq}`eq-imprecision-condition` Which powers have the imprecision problem | {meth}`~trialcalc.normal.Design.decision_probabilities` | Section 5 |
