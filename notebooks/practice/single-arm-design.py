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
# (practice-single-arm-design)=
# # Designing a single-arm phase II trial
#
# On standard care, 20% of patients with some cancer respond. A new drug would be worth a randomised
# trial if 35% did. The phase II trial may pass a drug no better than standard care with probability
# 0.05 at most, and must pass one with the target rate with probability 0.9 or more. Most new drugs
# fail, so it should also give up early when it can. One colleague proposes Simon's design, another
# Bayesian monitoring, and a third a dual criterion. Which goes into the protocol?
#
# This chapter builds all three for the same invented problem, and compares them exactly. It mirrors
# no source. {doc}`/notebooks/design/phase-two-monitoring` introduces predictive monitoring, and
# {doc}`/notebooks/confidence/decision-rules` the dual criterion.

# %% tags=["setup"]
import textwrap
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.stats import betabinom, binom

from trialcalc import Beta, binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
p0, p_star = 0.20, 0.35  # response rates: standard care, and the target
alpha, power = 0.05, 0.9
n_max = 100

# %% [markdown]
# Whatever its philosophy, each design ends as a table of counts: stop with so few responses at these
# sizes, and succeed with $k$ or more of $N$. Two designs with the same table are the same trial. So
# we judge them by what the table does: its type I error at $p_0$, its power at the target $p_*$, its
# largest size, and its expected size at $p_0$.
#
# ## Simon's two stages
#
# Treat $n$ patients, and stop if $x_0$ or fewer respond. Otherwise go on to $N$. This is the design
# of {eq}`eq-two-stage-characteristics`, with $k_I = x_0 + 1$. To succeed, the trial needs some count
# $x > x_0$ in the first stage, and at least $k - x$ responses in the second:
#
# $$
# \operatorname{Pow}(p) = \sum_{x > x_0} \operatorname{bin}(x \mid n, p)
# \sum_{y \ge k - x} \operatorname{bin}(y \mid N - n, p).
# $$ (eq-two-stage-power)
#
# The first $n$ patients are always treated, and the others only if the trial goes on:
#
# $$
# \operatorname{E}_p(\text{size}) = n + (N - n) \sum_{x > x_0} \operatorname{bin}(x \mid n, p).
# $$ (eq-two-stage-expected-size)
#
# {cite:t}`simon1989` searches all $(n, x_0, N, k)$ with $\operatorname{Pow}(p_0) \le \alpha$ and
# $\operatorname{Pow}(p_*) \ge 1 - \beta$. The *optimal* design has the smallest expected size at
# $p_0$. The *minimax* design has the smallest $N$, with ties broken by expected size. Between them
# lie the *admissible* designs {cite:p}`jung2004`: those that, for some weight $q$ from 0 to 1,
# minimise
#
# $$
# q\,N + (1 - q)\operatorname{E}_{p_0}(\text{size}).
# $$ (eq-admissible-loss)

# %%
simon = binomial.simon(p0, p_star, alpha, power, n_max)
book.table(simon.optimal.boundaries)

# %% [markdown]
# The trial fails at `stop_at` responses or fewer, and succeeds at `declare_at` or more. By hand:


# %%
def two_stage(n, x0, N, k, p):
    x = np.arange(x0 + 1, n + 1)
    first = binom.pmf(x, n, p)
    return first @ binom.sf(k - x - 1, N - n, p), n + (N - n) * first.sum()


(n, N), (x0, last_failure) = simon.optimal.boundaries[["n", "stop_at"]].T.values
for p in (p0, p_star):
    success, size = two_stage(n, x0, N, last_failure + 1, p)
    print(f"rate {p:.2f}: success {success:.4f}, expected size {size:.1f}")

# %% [markdown]
# This problem has three admissible designs. In the usual shorthand, each fraction is the largest
# count that fails, over the size.


# %% tags=["folded"]
def shorthand(plan):
    """Each count that stops the trial, at the first size where it does."""
    table = plan.boundaries.dropna(subset="stop_at").drop_duplicates("stop_at")
    return ", ".join(f"{row.stop_at}/{row.n}" for row in table.itertuples())


def summary(plan):
    null, target = plan.operating_characteristics([p0, p_star]).itertuples()
    return {
        "type I error": null.success,
        "power": target.success,
        "stops early, null": null.early_futility,
        "expected size, null": null.expected_n,
    }


def compare(plans, **first_columns):
    table = pd.DataFrame([summary(plan) for plan in plans.values()], index=list(plans))
    table = pd.DataFrame(first_columns, index=table.index).join(table)
    book.table(table, **{"type I error": 4, "expected size, null": 2})
    return table


designs = dict(zip(("minimax", "admissible", "optimal"), simon.admissible, strict=True))
staged = compare(designs, stages=[shorthand(plan) for plan in designs.values()])

# %% tags=["folded"]
# The best two-stage design of each size, by trying them all.
counts = np.arange(n_max + 1)
mass = binom.pmf(counts, counts[:, None], np.reshape([p0, p_star], (2, 1, 1)))
at_least = mass[..., ::-1].cumsum(axis=-1)[..., ::-1]
best = {}
for total in range(2, n_max + 1):
    for first in range(1, total):
        # Indexed [rate, first-stage count, critical count].
        needed = np.maximum(counts[: total + 1] - counts[: first + 1, None], 0)
        terms = mass[:, first, : first + 1, None] * at_least[:, total - first, needed]
        error, strength = terms[:, ::-1].cumsum(axis=1)[:, ::-1]
        go_on_from = np.flatnonzero(
            ((error <= alpha) & (strength >= power)).any(axis=1)
        )
        if len(go_on_from):
            size = first + (total - first) * at_least[0, first, go_on_from[-1]]
            best[total] = min(size, best.get(total, np.inf))
best = pd.Series(best)

# %% tags=["checks"]
for plan in designs.values():
    stages = *plan.looks, plan.boundaries.stop_at[0], plan.design.n
    book.agree(
        [two_stage(*stages, plan.design.critical_count, p) for p in (p0, p_star)],
        plan.operating_characteristics([p0, p_star])[["success", "expected_n"]],
    )
largest = [plan.design.n for plan in designs.values()]
expected = staged["expected size, null"]
winners = {(q * best.index + (1 - q) * best).idxmin() for q in np.linspace(0, 1, 101)}
assert sorted(winners) == largest
book.agree(best[largest], expected)
assert binomial.simon(p0, p_star, alpha, power, 2 * n_max) == simon
assert largest[1] == largest[0] + 1

single = binomial.sample_size(
    power,
    belief=p_star,
    null=p0,
    alternative="greater",
    success=binomial.Significant(alpha, "exact"),
)
assert single.first == largest[0]
book.glue(".0f", single=single.first, optimal_n=N, optimal_extra=N - largest[1])
book.glue(
    ".1f",
    first_gain=expected["minimax"] - expected["admissible"],
    second_gain=expected["admissible"] - expected["optimal"],
    optimal_size=expected["optimal"],
)

# %% [markdown]
# A single stage would take {glue:text}`single` patients, so here the minimax design gets its look for
# nothing. Allowing one more patient saves {glue:text}`first_gain` on average under the null. The
# optimal design needs another {glue:text}`optimal_extra` to save {glue:text}`second_gain` more.
#
# ## Monitoring by predictive probability
#
# {cite:t}`lee2008` look after every patient. The trial succeeds if, at the end, the posterior
# probability of $p > p_0$ exceeds $\lambda$; that fixes $k$. It goes on while the predictive
# probability of reaching $k$ exceeds $\gamma$.
#
# Write $\operatorname{PP}(x, n)$ for that probability after $x$ responses in $n$ patients, under a
# $\operatorname{Beta}(a, b)$ prior. Conditioning on the next patient, as in
# {ref}`ex-predictive-backward-recursion`, gives
#
# $$
# \begin{aligned}
# \operatorname{PP}(x, n) &= \frac{a + x}{a + b + n}\operatorname{PP}(x + 1, n + 1) \\
# &\quad + \frac{b + n - x}{a + b + n}\operatorname{PP}(x, n + 1),
# \end{aligned}
# $$ (eq-predictive-backward-recursion)
#
# where $\operatorname{PP}(x, N)$ is 1 if $x \ge k$ and 0 otherwise. One pass backwards from $N$ yields
# every boundary, which makes a search cheap. A search is needed, because $\lambda$ and $\gamma$ are
# not error rates: `calibrate` computes those for each combination. We take a prior with mean $p_0$
# that is worth one patient, and look from the tenth patient on.

# %% tags=["inputs"]
prior, first_look = Beta(0.2, 0.8), 10
sizes = range(70, n_max + 1)
success_levels = [0.92, 0.93, 0.94, 0.95, 0.96]
futility_levels = [0.001, 0.005, 0.01, 0.02, 0.05, 0.1]

# %%
grid = binomial.calibrate(
    n=sizes,
    null=p0,
    target=p_star,
    prior=prior,
    first_look=first_look,
    success_levels=success_levels,
    futility_levels=futility_levels,
)
fit = grid[(grid.type_one_error <= alpha) & (grid.power >= power)]

# %% [markdown]
# Of the {glue:text}`tried` combinations, {glue:text}`fitting` meet both requirements. For a fair
# comparison, take the smallest expected size among those no larger than Simon's optimal design.

# %%
choice = fit.loc[fit.expected_n[fit.n <= N].round(6).idxmin()]
final = binomial.OneArm(
    n=int(choice.n),
    null=p0,
    alternative="greater",
    success=binomial.Posterior(choice.success_level, prior),
)
designs["predictive"] = binomial.Monitored(
    final,
    looks=range(first_look, final.n),
    continue_if=binomial.Predictive(choice.futility_level, prior),
)
print(textwrap.fill(shorthand(designs["predictive"]), 76))

# %% tags=["checks"]
monitored, k = designs["predictive"], final.critical_count
stop_at = monitored.boundaries.set_index("n").stop_at.fillna(-1)
chance = (np.arange(final.n + 1) >= k).astype(float)
for seen in range(final.n - 1, first_look - 1, -1):
    x, a, b = np.arange(seen + 1), prior.a, prior.b
    chance = ((a + x) * chance[1:] + (b + seen - x) * chance[:-1]) / (a + b + seen)
    assert (chance <= choice.futility_level).sum() - 1 == stop_at[seen]
    if seen % 10 == 0:
        tail = betabinom.sf(k - x - 1, final.n - seen, a + x, b + seen - x)
        book.agree(chance, tail)
        book.agree(chance, final.predictive_power(binomial.Interim(x, seen), prior))
book.agree(
    list(summary(monitored).values()),
    choice[["type_one_error", "power", "early_futility", "expected_n"]].astype(float),
)

# Another route to its error rates: simulated patients.
rng = np.random.default_rng(63)
for p, exact in ((p0, choice.type_one_error), (p_star, choice.power)):
    paths = (rng.random((50_000, final.n)) < p).cumsum(axis=1)[:, first_look - 1 :]
    won = (paths > stop_at.to_numpy(int)).all(axis=1)
    book.within_error(won.mean(), exact, np.sqrt(exact * (1 - exact) / len(won)))

assert choice.expected_n < expected["optimal"]
assert fit.futility_level.max() < 0.1
book.glue(".0f", tried=len(grid), fitting=len(fit), predictive_n=final.n)
book.glue("g", level=choice.success_level, threshold=choice.futility_level)
book.glue(".1f", predictive_gain=expected["optimal"] - choice.expected_n)

# %% [markdown]
# It has {glue:text}`predictive_n` patients, a success level of {glue:text}`level` and a futility level
# of {glue:text}`threshold`. The futility level has to be low because it is applied so often: no
# design in the grid meets both requirements with a level of 0.1. {numref}`fig-single-arm-frontier` sets the
# two searches side by side.

# %% tags=["figure"]
fig, ax = plt.subplots()
blue, green = plots.style("success")["color"], plots.style("prior")["color"]
lowest = fit.groupby("n").expected_n.min()
ax.scatter(best.index, best, s=20, color=blue, label="two stages")
ax.scatter(
    lowest.index,
    lowest,
    s=22,
    marker="^",
    color=green,
    label="a look after every patient",
)
corners = [
    (plan.design.n, summary(plan)["expected size, null"]) for plan in designs.values()
]
ax.plot(*np.transpose(corners[:3]), color=blue, lw=1)
ax.scatter(*np.transpose(corners), s=110, facecolor="none", edgecolor="black", lw=0.8)
for name, corner in zip(designs, corners, strict=True):
    side = 1 if name == "minimax" else 0
    ax.annotate(
        name,
        corner,
        (9, 0) if side else (0, -12),
        textcoords="offset points",
        ha="left" if side else "center",
        va="center",
        fontsize="small",
    )
ax.set(xlabel="Largest size", ylabel="Expected size under the null")
ax.margins(y=0.1)
ax.legend(loc="upper right", frameon=True)
plt.show()

# %% [markdown] tags=["caption"] label="fig-single-arm-frontier"
# The smallest expected size found for each largest size, among designs that meet both error
# requirements. The line joins the admissible two-stage designs. Looking after every patient usually
# lowers the expected size further. Both sets are ragged because counts are whole numbers, so search
# the neighbouring sizes before settling on one.

# %% tags=["checks"]
assert ((lowest - best).dropna() < 0).mean() > 0.5

# %% [markdown]
# ## The dual criterion
#
# A significant result can still be a disappointing one. A *dual criterion* {cite:p}`fisch2014` also
# asks for an estimate above a *desired rate* $p_1$. In the form of {cite:t}`heimann2024`, the confidence in
# $p > p_0$ must exceed 0.95, and the confidence in $p > p_1$ must exceed 0.5. The
# desired rate has to lie well below the target $p_*$, because an estimate falls short of the true rate
# about half the time.

# %% tags=["inputs"]
desired_rates, p1 = [0.25, 0.275, 0.30], 0.275
confidence, even = 0.95, 0.5
dual_look, dual_level = 40, 0.1


# %%
def dual(rate):
    relevance = binomial.Confidence(even, beyond=rate)
    return binomial.Confidence(confidence) & relevance


rows = []
for rate in desired_rates:
    found = binomial.sample_size(
        power, belief=p_star, null=p0, alternative="greater", success=dual(rate)
    )
    smallest = replace(found.design, n=found.first)
    rows.append(
        (rate, smallest.n, smallest.critical_count, *smallest.power([p0, p_star]))
    )
columns = ["desired rate", "size", "critical count", "type I error", "power"]
by_rate = pd.DataFrame(rows, columns=columns)
book.table(by_rate, **{"type I error": 4})

# %% [markdown]
# Up to the midpoint of 0.275 the second criterion costs nothing, because significance already takes a
# higher estimate. At 0.30 it takes over: the trial needs {glue:text}`demanding` patients, and its type
# I error is far below what was allowed. We keep the midpoint, add a look after 40 patients that goes
# on if the bootstrap predictive probability exceeds 0.1
# ({doc}`/notebooks/confidence/interim-analyses`), and take the first size that meets both
# requirements.

# %%
for total in sizes:
    plan = binomial.Monitored(
        replace(final, n=total, success=dual(p1)),
        looks=[dual_look],
        continue_if=binomial.Predictive(dual_level, "bootstrap"),
    )
    error, strength = plan.operating_characteristics([p0, p_star]).success
    if error <= alpha and strength >= power:
        designs["dual criterion"] = plan
        break
print(shorthand(designs["dual criterion"]))

# %% tags=["checks"]
alone = replace(
    final, n=int(by_rate["size"][1]), success=binomial.Confidence(confidence)
)
assert by_rate["size"][0] == alone.n == single.first
assert alone.critical_count == by_rate["critical count"][1] > p1 * alone.n
assert by_rate["type I error"][2] < alpha / 10
book.glue(".0f", demanding=by_rate["size"][2])

# %% [markdown]
# With one look this is a two-stage design, one of those that Simon's search has already tried. It
# cannot have a smaller expected size than the optimal one. What it offers is a rule stated in terms of
# the estimate, which still applies if the trial ends with a few patients more or fewer. Its error
# rates must then be recomputed, since the confidence level is only nominal
# ({doc}`/notebooks/confidence/operating-characteristics`).
#
# ## The comparison

# %% tags=["folded"]
compared = compare(
    designs,
    looks=[len(plan.looks) for plan in designs.values()],
    success=[f"{p.design.critical_count} of {p.design.n}" for p in designs.values()],
)

# %% tags=["checks"]
assert (compared["type I error"] <= alpha).all() and (compared.power >= power).all()
assert compared["expected size, null"].idxmin() == "predictive"
assert compared["expected size, null"]["dual criterion"] > expected["optimal"]
rates = np.linspace(0, 1, 201)
curves = [plan.operating_characteristics(rates) for plan in designs.values()]
gap = np.ptp([curve.success for curve in curves], axis=0).max()
assert gap < 0.05
spread = np.ptp([curve.expected_n for curve in curves], axis=0)
assert rates[spread.argmax()] < p0
book.glue(".3f", widest_gap=np.ceil(1000 * gap) / 1000)

# %% tags=["figure"]
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.7))
rates = np.linspace(0, 0.5, 101)
looks_like = {
    "minimax": "power",
    "admissible": "success",
    "optimal": "trend",
    "predictive": "prior",
    "dual criterion": "bootstrap",
}
for (name, plan), dashes in zip(
    designs.items(), (":", "-", "--", "-.", (0, (7, 2))), strict=True
):
    curve = plan.operating_characteristics(rates)
    line = {"color": plots.style(looks_like[name])["color"], "ls": dashes, "lw": 1.4}
    left.plot(rates, curve.success, **line)
    right.plot(rates, curve.expected_n, label=name, **line)
for ax, label in ((left, "Probability of success"), (right, "Expected size")):
    ax.axvline(p0, **plots.style("guide"))
    ax.axvline(p_star, **plots.style("guide"))
    ax.set(xlabel="True response rate", ylabel=label, xlim=(0, 0.5), ylim=(0, None))
right.legend(loc="lower right", frameon=True, framealpha=1, edgecolor="none")
plt.show()

# %% [markdown] tags=["caption"] label="fig-single-arm-comparison"
# The probability of success and the expected size of the five designs, against the true response
# rate. Vertical lines mark the null and the target. The power curves are never more than
# {glue:text}`widest_gap` apart. The designs differ in how soon they give up on a poor drug: a
# two-stage design must finish its first stage even if nobody responds.

# %% [markdown]
# At any true rate the five designs succeed about equally often ({numref}`fig-single-arm-comparison`),
# so the choice is a practical one. Judge the saving by the expected size: "stops early" counts a stop
# one patient before the end like any other. Predictive monitoring treats {glue:text}`predictive_gain` fewer patients
# than Simon's optimal design under the null, but only if each response is known before the next
# patient starts.
#
# | If | Choose | At the price of |
# |---|---|---|
# | Patients are scarce, or the budget is fixed | Minimax | More patients on a useless drug |
# | Many drugs are screened, and most will fail | Optimal | The longest trial when the drug works |
# | Both sizes matter | Admissible | Being best on neither |
# | Responses are known quickly, and the drug may be inactive or toxic | Predictive | Review after every patient |
# | The estimate must itself be convincing | Dual criterion | A larger trial, once that demand binds |
#
# ## Where it breaks

# %% tags=["inputs"]
true_standard = 0.25

# %% tags=["checks"]
at_target = {
    name: plan.operating_characteristics(p_star).expected_n.item()
    for name, plan in designs.items()
}
assert max(at_target, key=at_target.get) == "optimal"
drifted = [
    plan.operating_characteristics(true_standard).success.item()
    for plan in designs.values()
]
book.glue(".0%", drift_low=min(drifted), drift_high=max(drifted))

chosen = designs["admissible"]
look, stop, total = (chosen.looks[0], chosen.boundaries.stop_at[0], chosen.design.n)
x, y = np.ogrid[: look + 1, : total - look + 1]
joint = binom.pmf(x, look, p0) * binom.pmf(y, total - look, p0)
estimate = np.where(x > stop, (x + y) / total, x / look)
passed = (x > stop) & (x + y >= chosen.design.critical_count)
book.agree(joint[passed].sum(), compared["type I error"]["admissible"])
assert (joint * estimate).sum() < p0
book.glue(".3f", mean_estimate=(joint * estimate).sum())

# %% [markdown]
# - **The null rate is borrowed from history.** If the patients recruited would have had a rate of 25%
#   on standard care, the five designs pass a drug that adds nothing with probability
#   {glue:text}`drift_low` to {glue:text}`drift_high`. This dwarfs the differences between them, and
#   only a control arm removes it.
# - **Responses take time.** The expected sizes assume that recruitment waits at each look. Patients
#   who enter meanwhile eat into the saving.
# - **The futility stop is binding.** Both searches compute the type I error as if every stop is obeyed.
#   Overruling one can take it above $\alpha$ ({ref}`ex-ignoring-the-first-stage`).
# - **Stopping biases the estimate.** Trials that start badly get no chance to recover. In the
#   admissible design, at a true rate of 0.20, the observed rate averages {glue:text}`mean_estimate`.
#
# ## Reporting it
#
# Suppose that responses take months to confirm, so that one pause is all the trial can bear. We take
# the admissible design. The investigators need only its decision table:

# %% tags=["folded"]
chosen = designs["admissible"]
(look, total), (stop, fail) = chosen.boundaries[["n", "stop_at"]].T.values
null, target = (chosen.stopping_probabilities(p) for p in (p0, p_star))
decisions = pd.DataFrame(
    {
        "patients": [look, look, total, total],
        "responses": [
            f"{stop} or fewer",
            f"{stop + 1} or more",
            f"{fail} or fewer",
            f"{fail + 1} or more",
        ],
        "decision": ["stop", "go on", "not promising", "promising"],
    }
)
for p, ends in ((p0, null), (p_star, target)):
    early, late = ends.failure
    decisions[f"probability at {p:.0%}"] = [early, 1 - early, late, ends.success[1]]
book.table(decisions)

# %% [markdown]
# The protocol can also show what the table does at other rates ({numref}`fig-admissible-characteristics`).

# %% tags=["figure"]
plots.operating_characteristics(chosen, np.linspace(0, 0.5, 101))
plt.show()

# %% [markdown] tags=["caption"] label="fig-admissible-characteristics"
# The probabilities that the admissible design succeeds and that it stops after its first stage, against
# the true response rate. The vertical line is the null. The remaining trials run to the end and fail.

# %% tags=["checks"]
row = compared.loc["admissible"]
book.glue(".0f", look=look, stop=stop, total=total, critical=fail + 1)
book.glue(".3f", error=row["type I error"], power=row.power)
book.glue(".0%", early=row["stops early, null"])
book.glue(".1f", expected=row["expected size, null"])

# %% [markdown]
# > The trial tests a response rate of at most 20% against a higher one, in an admissible two-stage
# > design {cite:p}`simon1989,jung2004`. Recruitment will pause after {glue:text}`look` patients, and
# > the trial will stop if {glue:text}`stop` or fewer respond. Otherwise it will go on to
# > {glue:text}`total` patients, and the drug will be declared promising if {glue:text}`critical` or
# > more respond in all. The first-stage rule is binding. By exact binomial calculation, the one-sided
# > type I error is {glue:text}`error`, and power at a rate of 35% is {glue:text}`power`. At a rate of
# > 20% the trial stops early with probability {glue:text}`early`, and treats {glue:text}`expected`
# > patients on average.
#
# Add who counts as evaluable, and what happens if a stage over-runs. `describe()` writes a similar
# paragraph for any of the five designs.
#
# ## Exercises
#
# ```{exercise} Simon's design, curtailed
# :label: ex-curtailed-simon
#
# Give the optimal design a look after every patient, and stop it as soon as it can no longer pass its
# current stage or the final one. What happens to its error rates? How much of the advantage of
# predictive monitoring remains?
# ```

# %% [markdown] tags=["solution"]
# Only trials that were certain to fail are stopped, so the error rates do not move. The expected size
# falls, and closes part of the gap. The rest comes from stopping trials that are unlikely, but not
# unable, to succeed.


# %% tags=["solution"]
def still_possible(seen):
    needed = simon.optimal.design.critical_count - (N - seen)
    if seen <= n:
        needed = max(needed, x0 + 1 - (n - seen))
    return binomial.Events(max(needed, 0))


curtailed = binomial.Monitored(
    simon.optimal.design, range(1, N), [still_possible(i) for i in range(1, N)]
)
three = compare(
    {
        "optimal": simon.optimal,
        "curtailed": curtailed,
        "predictive": designs["predictive"],
    }
)
book.agree(three.iloc[0, :2], three.iloc[1, :2])
assert (np.diff(three["expected size, null"]) < 0).all()

# %% [markdown]
# ```{exercise} Whose weights?
# :label: ex-admissible-weights
#
# From {eq}`eq-admissible-loss`, derive the weight $q$ at which two designs tie. For which weights is
# the middle design the best?
# ```

# %% [markdown] tags=["solution"]
# Let the larger design have $D$ more patients at most and $G$ fewer on average. The losses are equal
# when $qD = (1-q)\,G$, that is at $q = G/(D + G)$, and the larger design wins below that weight. The
# middle design is best between its ties with its two neighbours, which is a wide range.

# %% tags=["solution"]
D = np.diff([plan.design.n for plan in simon.admissible])
G = -np.diff(staged["expected size, null"])
upper, lower = G / (D + G)
for q, winner in zip(
    (upper + 1e-6, upper - 1e-6, lower + 1e-6, lower - 1e-6), (0, 1, 1, 2), strict=True
):
    loss = q * best.index + (1 - q) * best
    assert loss.idxmin() == simon.admissible[winner].design.n
assert upper - lower > 0.5
print(f"best for weights from {lower:.3f} to {upper:.3f}")

# %% [markdown]
# ```{exercise} Overruling the first stage
# :label: ex-ignoring-the-first-stage
#
# The first stage of the admissible design ends with {glue:text}`stop` responses in {glue:text}`look`
# patients. The investigators point out that this is only one short, and ask to go on with the final
# rule unchanged. What should the committee tell them?
# ```

# %% [markdown] tags=["solution"]
# That the trial would be unlikely to succeed, and that it would no longer be the trial in the
# protocol. Relaxing the first stage by this one response already takes the type I error above 0.05.
# The committee should recommend stopping. A team that wants such freedom should plan for it, with a
# final rule that holds the error by itself, as the minimax design's does here.

# %% tags=["solution"]
relaxed = replace(chosen, continue_if=binomial.Events(stop))
inflated = summary(relaxed)["type I error"]
chance = chosen.design.predictive_power(binomial.Interim(stop, look), prior)
assert simon.minimax.design.power(p0) <= alpha < inflated and chance < 0.1
print(f"predictive probability {chance:.3f}, type I error {inflated:.4f}")

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | Origin |
# |---|---|---|
# | {eq}`eq-two-stage-power` Power of a two-stage design | {meth}`~trialcalc.binomial.Monitored.operating_characteristics` | {cite:t}`simon1989` |
# | {eq}`eq-two-stage-expected-size` Its expected size | {meth}`~trialcalc.binomial.Monitored.operating_characteristics` | {cite:t}`simon1989` |
# | {eq}`eq-admissible-loss` Admissible designs | {func}`~trialcalc.binomial.simon` | {cite:t}`jung2004` |
# | {eq}`eq-predictive-backward-recursion` Predictive probabilities by backward recursion | {func}`~trialcalc.binomial.calibrate` | |
