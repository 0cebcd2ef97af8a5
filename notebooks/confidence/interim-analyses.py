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
# (confidence-interim-analyses)=
# # Stopping a subtrial early
#
# A single-arm subtrial is to treat 62 patients, and needs 25 responders to succeed. Of the first 25
# patients, 9 have responded: better than the ineffective rate of 0.3, but short of the desired 0.4.
# In a rare disease, every patient enrolled here is lost to the next drug. Should enrolment go on?
#
# This chapter forecasts the final result without a prior, turns the forecast into a rule, and finds
# what the rule costs. It mirrors Sections 3.2, 4.2 and A.4 to A.6 of {cite:t}`heimann2024`, and takes
# its design from {doc}`operating-characteristics`.

# %% tags=["setup"]
from dataclasses import replace
from fractions import Fraction
from math import comb

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.stats import binom

from trialcalc import binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
N, n, responders = 62, 25, 9
p0, p1, hoped = 0.3, 0.4, 0.45  # ineffective, desired and hoped-for rates
alpha, level1 = 0.05, 0.5  # the final rule
gamma = 0.5  # continue if predictive power exceeds this

low_gamma, high_gamma, early, late = 0.2, 0.8, 10, 45  # variations
matched_gamma = 0.1  # a level for curtailment
target, n_max = 0.8, 160  # the power wanted, and the most patients to be had
small_n, small_p0, small_p1 = 25, 0.1, 0.3  # a proof-of-concept subtrial

# %% [markdown]
# ## A forecast without a prior
#
# After $x$ responders in $n$ patients, the number $y$ among the remaining $N - n$ is binomial, with
# an unknown rate. Putting in the observed rate $x/n$ would treat it as known. Instead, ask what other
# rates the first stage might have shown. A resample of its $n$ patients, drawn with replacement, has
# $j$ responders with probability $\operatorname{bin}(j \mid n, x/n)$. Forecast from each rate $j/n$,
# and average:
#
# $$
# g(y \mid x) = \sum_{j=0}^{n} \operatorname{bin}(j \mid n, x/n)\;
# \operatorname{bin}(y \mid N - n, j/n).
# $$ (eq-bootstrap-mixture)
#
# We call this the *bootstrap mixture*. It is a finite sum, so nothing is actually resampled.
# {doc}`predictive-distributions` compares it with other forecasts.
#
# The subtrial continues if predictive power, the forecast probability of meeting the final rule
# {eq}`eq-dual-criterion`, exceeds a level $\gamma$.
#
# ```{prf:proposition} The interim rule is a count
# :label: prop-interim-rule-count
#
# With final critical count $k$, predictive power under the mixture is
#
# $$
# \operatorname{PP}(x) = \sum_{y \ge k - x} g(y \mid x).
# $$ (eq-bootstrap-predictive-power)
#
# It never falls as $x$ rises. So there is a count $k_I$ such that $\operatorname{PP}(x) > \gamma$
# exactly when $x \ge k_I$. The same holds for conditional power at a fixed rate $p_*$,
#
# $$
# \operatorname{CP}(p_*) = \sum_{y \ge k - x} \operatorname{bin}(y \mid N - n, p_*).
# $$ (eq-curtailment-conditional-power)
# ```
#
# ```{prf:proof}
# By {prf:ref}`prop-confidence-critical-counts`, the final count $x + y$ meets both criteria exactly
# when $y \ge k - x$. Summing either distribution of $y$ over that range gives the two formulas.
#
# To compare different $x$, build every forecast from the same independent uniform variables
# $U_1, \dots, U_N$. Let $j$ count those of the first $n$ that are below $x/n$, and $y$ those of the
# rest that are below $j/n$. Then $y$ has the distribution {eq}`eq-bootstrap-mixture`. Raising $x$
# cannot lower $j$, hence cannot lower $y$, and it lowers the number $k - x$ that is needed. At a fixed
# rate, only that last step applies.
# ```
#
# Continuing only while {eq}`eq-curtailment-conditional-power` exceeds $\gamma$ is *stochastic
# curtailment* {cite:p}`lan1982`. The source compares its rule with curtailment at $p_* = p_0$, which
# asks whether the subtrial would succeed even if the drug were ineffective from now on.
#
# ## The committee's numbers
#
# By hand, with $\gamma = 1/2$:

# %%
rule = binomial.Confidence(1 - alpha) & binomial.Confidence(level1, beyond=p1)
trial = binomial.OneArm(n=N, null=p0, alternative="greater", success=rule)
k = trial.critical_count

j = np.arange(n + 1)
weights = binom.pmf(j, n, responders / n)
forecast = weights @ binom.sf(k - responders - 1, N - n, j / n)
print(f"{k - responders} more responders needed from {N - n} patients")
print(f"predictive power {forecast:.3f}")

# %% [markdown]
# With `trialcalc`, for the counts near the one observed:

# %%
counts = np.arange(7, 16)
look = binomial.Interim(counts, n)
forecasts = {
    "responders": counts,
    "predictive power": trial.predictive_power(look, "bootstrap"),
    f"conditional power at {p0}": trial.conditional_power(look, p0),
}
book.table(pd.DataFrame(forecasts))


# %% [markdown]
# `Monitored` turns the level into a boundary. The subtrial fails with `stop_at` responders or fewer,
# and succeeds with `declare_at` or more.


# %%
def monitored(n=n, gamma=gamma, belief="bootstrap"):
    rule = binomial.Predictive(gamma, belief)
    return binomial.Monitored(trial, looks=[n], continue_if=rule)


plan = monitored()
book.table(plan.boundaries)

# %% tags=["checks"]
variants = [(n, gamma), (n, low_gamma), (n, high_gamma), (early, gamma), (late, gamma)]
final = [binomial.confidence_distribution(total, N) for total in range(N + 1)]
meets = np.array([H.cdf(p0) < alpha and H.cdf(p1) < 1 - level1 for H in final])
displayed = {}
for size, level in variants:
    x, y = np.arange(size + 1)[:, None], np.arange(N - size + 1)
    g = binom.pmf(x.T, size, x / size) @ binom.pmf(y, N - size, x / size)
    book.agree(g.sum(axis=1), 1)
    assert (meets[x + y] == (y >= k - x)).all()
    every = binomial.Interim(x[:, 0], size)
    pp = (g * (y >= k - x)).sum(axis=1)
    cp = (binom.pmf(y, N - size, p0) * (y >= k - x)).sum(axis=1)
    book.agree(pp, trial.predictive_power(every, "bootstrap"))
    book.agree(cp, trial.conditional_power(every, p0))
    assert np.diff([pp, cp]).min() > -1e-12
    displayed[size, level] = {"bootstrap": pp > level, p0: cp > level}
    # Leaving out y = 0, as the source's equation 10 does, moves no boundary.
    assert (((g * (y >= k - x))[:, 1:].sum(axis=1) > level) == (pp > level)).all()
    without_zero = (binom.pmf(y, N - size, p0) * (y >= k - x))[:, 1:].sum(axis=1)
    assert ((without_zero > level) == (cp > level)).all()

# Another route: the construction in the proof.
runs = 50_000
uniform = np.random.default_rng(5).random((runs, N))
resampled = (uniform[:, :n] < responders / n).mean(axis=1, keepdims=True)
won = responders + (uniform[:, n:] < resampled).sum(axis=1) >= k
book.within_error(won.mean(), forecast, won.std() / np.sqrt(runs))
book.agree(
    forecast, trial.predictive_power(binomial.Interim(responders, n), "bootstrap")
)

assert k == 25 and plan.boundaries.stop_at[0] == responders
seen = binomial.confidence_distribution(responders, n)
assert seen.sf(p0) > 0.5
book.glue(".0%", forecast=forecast, above_p0=seen.sf(p0))
book.glue(
    ".0f",
    go_on=plan.boundaries.stop_at[0] + 1,
    go_on_curtailed=monitored(belief=p0).boundaries.stop_at[0] + 1,
)

# %% [markdown]
# Predictive power is {glue:text}`forecast`, so the subtrial stops. It would have continued with
# {glue:text}`go_on` responders; curtailment at the ineffective rate asks for
# {glue:text}`go_on_curtailed`. The
# <a href="../../book/calculator-single-arm.html?preset=registration">calculator</a> holds this design.
#
# This is a stop for *lack of projected success*, which is not the futility of
# {eq}`eq-confidence-futility`. The confidence that the drug beats the ineffective rate is
# {glue:text}`above_p0`. The drug may well work; this subtrial is unlikely to show that it works well
# enough. (`trialcalc` files every early stop without success under `early_futility`.)
#
# ## What the look costs
#
# The interim count is binomial, and the subtrial continues when it is at least $k_I$. To succeed, it
# must continue and then find $k - x$ more responders among patients who are independent of the first.
# At a true rate $p$, therefore,
#
# $$
# \begin{aligned}
# \Pr(\text{continue}) &= \sum_{x \ge k_I} \operatorname{bin}(x \mid n, p), \\
# \Pr(\text{success}) &= \sum_{x \ge k_I} \operatorname{bin}(x \mid n, p)
# \sum_{y \ge k - x} \operatorname{bin}(y \mid N - n, p).
# \end{aligned}
# $$ (eq-two-stage-characteristics)
#
# The expected size is $n + (N - n) \Pr(\text{continue})$. Curtailment has the same formulas, with its
# own $k_I$. Without the look, the outer sum for success would run over all $x$. So the look can only
# lower the probability of success, and the final level needs no adjustment.

# %%
outcome = plan.operating_characteristics([p0, p1, hoped])
outcome["without the look"] = trial.power(outcome.rate)
columns = ["rate", "early_futility", "expected_n", "success", "without the look"]
book.table(outcome[columns], rate=2, expected_n=1)

# %% tags=["figure"]
rates = np.linspace(0.1, 0.8, 141)


def continuing(design, rates):
    return 1 - design.operating_characteristics(rates).early_futility.to_numpy()


def draw_look(ax, n, gamma):
    mixture, curtailed = monitored(n, gamma), monitored(n, gamma, p0)
    for label, name, values in [
        ("continue, mixture", "bootstrap", continuing(mixture, rates)),
        ("continue, curtailment", "assumed effect", continuing(curtailed, rates)),
        (
            "success, with the look",
            "success",
            mixture.operating_characteristics(rates).success,
        ),
    ]:
        ax.plot(rates, values, label=label, **plots.style(name))
    alone = trial.power(rates)
    ax.plot(rates, alone, label="success, no look", lw=0.9, **plots.style("power"))
    for threshold in (p0, p1):
        ax.axvline(threshold, **plots.style("guide"))
    ax.set(xlim=(rates[0], rates[-1]), ylim=(-0.02, 1.02))


fig, ax = plt.subplots()
draw_look(ax, n, gamma)
ax.set(xlabel="True response rate", ylabel="Probability")
ax.legend(loc="lower right")
plt.show()

# %% [markdown] tags=["caption"] label="fig-subtrial-look"
# The probabilities of continuing and of success, with a look after 25 of 62 patients. The gap between
# the two solid curves is the power that the mixture rule costs. Curtailment at the ineffective rate
# would stop most trials even of a drug with the hoped-for rate. The vertical lines are the ineffective
# and the desired rate. After the source's Figure 5.

# %% tags=["checks"]
for (size, level), by_belief in displayed.items():
    x = np.arange(size + 1)[:, None]
    for belief, goes_on in by_belief.items():
        mass = binom.pmf(x, size, rates) * goes_on[:, None]
        ours = monitored(size, level, belief).operating_characteristics(rates)
        book.agree(mass.sum(axis=0), 1 - ours.early_futility)
        success = (mass * binom.sf(k - x - 1, N - size, rates)).sum(axis=0)
        book.agree(success, ours.success)
        book.agree(size + (N - size) * mass.sum(axis=0), ours.expected_n)
        assert (success <= trial.power(rates) + 1e-12).all()

# Another route: simulated patients.
responded = uniform < hoped
won = displayed[n, gamma]["bootstrap"][responded[:, :n].sum(axis=1)]
won = won & meets[responded.sum(axis=1)]
book.within_error(won.mean(), outcome.success[2], won.std() / np.sqrt(runs))
assert continuing(monitored(belief=p0), hoped).item() < 0.5

book.claim(
    "heimann.fig5.continue-at-p0",
    continuing(plan, p0).item(),
    "0.2",
    "continuing at rate 0.3, look after 25 of 62, predictive level 0.5",
)
book.glue(
    ".0%",
    stops_null=outcome.early_futility[0],
    stops_hoped=outcome.early_futility[2],
    power=outcome.success[2],
    power_no_look=trial.power(hoped),
)
book.glue(".0f", expected_null=outcome.expected_n[0])

# %% [markdown]
# The look stops {glue:text}`stops_null` of subtrials of an ineffective drug, and cuts their average
# size to {glue:text}`expected_null`. It also stops {glue:text}`stops_hoped` of those of the hoped-for
# drug, and power falls from {glue:text}`power_no_look` to {glue:text}`power`
# ({numref}`fig-subtrial-look`). A trial sized without its look no longer meets its target.
#
# ## Choosing the level and the time
#
# We vary one at a time, and read power at the hoped-for rate.

# %% tags=["figure"]
variations = {
    f"Level {low_gamma}": (n, low_gamma),
    f"Look after {early}": (early, gamma),
    f"Level {high_gamma}": (n, high_gamma),
    f"Look after {late}": (late, gamma),
}
fig, axes = plt.subplots(2, 2, figsize=(7.8, 5.8), sharex=True, sharey=True)
for ax, (title, variation) in zip(axes.flat, variations.items(), strict=True):
    draw_look(ax, *variation)
    ax.set_title(title)
plt.setp(axes[1], xlabel="True response rate")
plt.setp(axes[:, 0], ylabel="Probability")
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)
plt.show()

# %% [markdown] tags=["caption"] label="fig-subtrial-look-variations"
# The same curves with another predictive level (left) or another time for the look (right). A high
# level or an early look widens the gap between the solid curves. Curtailment comes closest to the
# mixture rule when the look is late. After the source's Figure 6.


# %% tags=["folded"]
def summary(design):
    null, good = design.operating_characteristics([p0, hoped]).itertuples()
    return {
        "continue from": int(design.boundaries.stop_at[0]) + 1,
        "continue, ineffective": 1 - null.early_futility,
        "mean size, ineffective": null.expected_n,
        "type I error": null.success,
        "power": good.success,
    }


def compare(designs):
    frame = pd.DataFrame(map(summary, designs.values()), index=list(designs))
    book.table(frame, **{"mean size, ineffective": 1})
    return frame


choices = compare(
    {"As planned": plan} | {name: monitored(*v) for name, v in variations.items()}
)

# %% tags=["checks"]
base, lenient, soon, harsh, slow = (row for _, row in choices.iterrows())
goes, mean_size = "continue, ineffective", "mean size, ineffective"
assert harsh.power < soon.power < base.power < min(lenient.power, slow.power)
assert min(lenient[goes], soon[goes]) > base[goes] > harsh[goes]
stops_good = [1 - continuing(monitored(size), hoped).item() for size in (early, n)]
assert stops_good[0] > stops_good[1] and harsh.power < 0.5
assert slow[mean_size] == choices[mean_size].max()
apart = [
    (continuing(monitored(*v), rates) - continuing(monitored(*v, p0), rates)).max()
    for v in [(n, gamma), *variations.values()]
]
assert np.argmin(apart) == 4

# %% [markdown]
# In {numref}`fig-subtrial-look-variations` and the table, no choice is free. A level of 0.2 recovers
# some power, but lets more ineffective drugs continue. A level of 0.8 may sound prudent, but
# leaves a power of less than one half. A look after 10 patients stops more good drugs than one
# after 25, and fewer ineffective ones. A look after 45 loses less power, but comes too late to save
# many patients.
#
# ## Declaring success when the count is reached
#
# A small proof-of-concept subtrial has no room for such a look. But responders only accumulate, so
# once there are $k$ of them, success is certain and can be declared. The same trials succeed as
# before, so neither error rate changes. Patient $i + 1$ is needed only if the first $i$ include fewer
# than $k$ responders, and summing over $i$ gives the mean number of patients until the decision:
#
# $$
# \sum_{i=0}^{N-1} \; \sum_{x < k} \operatorname{bin}(x \mid i, p).
# $$ (eq-size-until-count-reached)
#
# For 25 patients, with $p_0 = 0.1$ and $p_1 = 0.3$:

# %%
rule = binomial.Confidence(1 - alpha) & binomial.Confidence(level1, small_p1)
small = replace(trial, n=small_n, null=small_p0, success=rule)
watched = binomial.Monitored(
    small, looks=range(1, small_n), declare_if=binomial.Events(small.critical_count)
)
sooner = watched.operating_characteristics([0.1, 0.3, 0.4, 0.6])
book.table(sooner[["rate", "success", "expected_n"]], rate=1, expected_n=1)

# %% tags=["checks"]
book.agree(sooner.success, small.power(sooner.rate))
i = np.arange(small_n)[:, None]
book.agree(
    binom.cdf(small.critical_count - 1, i, sooner.rate).sum(axis=0), sooner.expected_n
)

# %% [markdown]
# Declaring is not the same as closing. If other drugs are waiting, closing frees patients for them.
# If none is, it only denies later patients a drug that seems to work.
#
# ## Where it breaks
#
# - **No responders, or no failures.** Every resample of such data is the same, and the mixture is
#   certain about the future, however few the patients. For very early looks, use a beta prior
#   ({doc}`predictive-distributions`).
# - **Responses take time.** Some endpoints of the neurofibromatosis platforms take a year. Patients
#   enrolled while the first $n$ are followed up are not saved, so the mean sizes above are too low.
# - **The rule may be overruled.** The lower type I error is earned only if every stop is obeyed. If
#   the committee has discretion, quote the error without the look.
# - **Stopping biases the estimate.** Subtrials stop when their observed rate is low, so those that
#   continue tend to overstate the rate.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="correction" consequence=2
# (diff-continuing-at-a-low-level)=
# ### At a low predictive level, fewer ineffective drugs continue than stated
#
# For a predictive level of 0.2, Section 4.2 of {cite:t}`heimann2024` puts the probability of
# continuing at the ineffective rate at almost {glue:text}`heimann.fig6.continue-at-p0.printed`. We get
# {glue:text}`continues_low`. The authors' conclusion stands, a little less strongly: this level lets
# more ineffective drugs continue than a level of 0.5, for which the probability is
# {glue:text}`continues_base`.

# %% [markdown]
# The rule continues from {glue:text}`go_on_low` responders of 25, which we confirm in exact fractions.
# A boundary one lower would give {glue:text}`continues_lower`, so no rule at this look gives the
# printed value.


# %% tags=["checks"]
def tail(needed, size, p):
    counts = range(max(needed, 0), size + 1)
    return sum(comb(size, i) * p**i * (1 - p) ** (size - i) for i in counts)


tails = {
    x: [tail(k - x, N - n, Fraction(i, n)) for i in range(n + 1)] for x in range(11)
}
boundary = next(
    x
    for x, by_rate in tails.items()
    if sum(
        comb(n, i) * Fraction(x**i * (n - x) ** (n - i), n**n) * chance
        for i, chance in enumerate(by_rate)
    )
    > Fraction(str(low_gamma))
)
assert boundary == lenient["continue from"]
book.claim(
    "heimann.fig6.continue-at-p0",
    lenient[goes],
    "0.4",
    "continuing at rate 0.3, look after 25 of 62, predictive level 0.2",
    erratum=float(tail(boundary, n, Fraction(str(p0)))),
)
lower = binom.sf(boundary - 2, n, p0)
assert lower > 0.45
book.glue(
    ".3f", continues_low=lenient[goes], continues_base=base[goes], continues_lower=lower
)
book.glue(".0f", go_on_low=boundary)
book.comparison("heimann")

# %% [markdown] tags=["difference"] kind="note" consequence=2
# (diff-curtailment-same-boundary)=
# ### With another rate or level, curtailment gives the same rule
#
# {cite:t}`heimann2024` find their predictive rule more efficient than stochastic curtailment. We
# reproduce their comparison, which runs curtailment at the same level and at the ineffective rate, an
# assumption that they themselves call very conservative. At a single look, though, both methods only choose a count. In the paper's example, curtailment at the
# desired rate, or at the ineffective rate with a level of 0.1, chooses the same count as the
# predictive rule. The advantage of the predictive rule is that its level is easier to interpret.

# %% tags=["folded"]
rivals = compare(
    {
        f"Mixture, level {gamma}": plan,
        f"Rate {p0}, level {gamma}": monitored(belief=p0),
        f"Rate {p0}, level {matched_gamma}": monitored(n, matched_gamma, p0),
        f"Rate {p1}, level {gamma}": monitored(belief=p1),
    }
)

# %% tags=["checks"]
book.agree(rivals.iloc[2:], rivals.iloc[[0, 0]])
assert rivals.power.iloc[1] < rivals.power.iloc[0]
late_plan = monitored(late)
late_success = late_plan.operating_characteristics(rates).success
assert np.abs(continuing(late_plan, rates) - late_success).max() < 0.15
assert trial.predictive_power(binomial.Interim(0, 1), "bootstrap") == 0
assert trial.predictive_power(binomial.Interim(1, 1), "bootstrap") == 1
kept = displayed[n, gamma]["bootstrap"][responded[:, :n].sum(axis=1)]
assert responded[kept].mean() > hoped + 0.01

# %% [markdown]
# Two slips in our copy change no result. Equation 10 starts its sum at one further responder, and
# equation 11 rightly at none; they differ only once the critical count has been reached. And for the
# look after 45 patients, it is the probability of *continuing*, not of stopping, that is close to
# that of success.
#
# ## Reporting it

# %%
print(plan.describe())

# %% [markdown]
# Add what a stop means, and its cost:
#
# > A stop will mean that final success is unlikely, not that the drug has been shown to be
# > ineffective. The probability of stopping is {glue:text}`stops_null` at a response rate of 0.3 and
# > {glue:text}`stops_hoped` at 0.45. At the latter rate the probability of success is
# > {glue:text}`power`, against {glue:text}`power_no_look` without the interim analysis.
#
# ## Exercises
#
# ```{exercise} Restoring the power
# :label: ex-restore-power-after-look
#
# Keep the look after 25 patients, and raise the final size, to at most 160, until power at a rate of
# 0.45 is back at 80%. Try predictive levels of 0.5, 0.2 and 0.1.
# ```

# %% [markdown] tags=["solution"]
# Power cannot exceed the probability of continuing, and later patients do nothing for a trial that
# has stopped. At the planned level no size in the range is enough, and at 0.2 the trial must more
# than double. Lowering the level is far cheaper than adding patients.

# %% tags=["solution"]
enough = {}
for level in (gamma, low_gamma, 0.1):
    rule = binomial.Predictive(level, "bootstrap")
    for size in range(N, n_max + 1):
        larger = binomial.Monitored(replace(trial, n=size), [n], rule)
        if larger.operating_characteristics(hoped).success.item() >= target:
            enough[level] = size
            break
    print(f"level {level}: {enough.get(level, 'no size is enough')}")
assert gamma not in enough and enough[low_gamma] > 2 * N > enough[0.1]

# %% [markdown]
# ```{exercise} Curtailing at the wrong rate
# :label: ex-curtailment-power-bound
#
# Show that curtailment at rate $p_*$ and level $\gamma$ costs at most $\gamma \Pr(\text{stop})$ in
# power at that rate. Why does this give no comfort when $p_* = p_0$?
# ```

# %% [markdown] tags=["solution"]
# By {eq}`eq-two-stage-characteristics`, the loss at $p_*$ is the sum over $x < k_I$ of
# $\operatorname{bin}(x \mid n, p_*)$ times conditional power at $p_*$. At each of those counts
# conditional power is at most $\gamma$, and their probabilities add up to $\Pr(\text{stop})$. With
# $p_* = p_0$, the bound is on the type I error that is given up, and says nothing about power. To
# protect power, curtail at the hoped-for rate.

# %% tags=["solution"]
for rate in (p0, hoped):
    curtailed = monitored(n, low_gamma, rate)
    own, good = curtailed.operating_characteristics([rate, hoped]).itertuples()
    assert 0 < trial.power(rate) - own.success <= low_gamma * own.early_futility
    lost = trial.power(hoped) - good.success
    print(f"curtailed at {rate:.2f}: power lost {lost:.3f}")

# %% [markdown]
# ```{exercise} A plea to continue
# :label: ex-plea-to-continue
#
# The subtrial has missed its boundary by one responder, and the sponsor asks to continue. The protocol
# claims a type I error below 0.05. What should the committee weigh?
# ```

# %% [markdown] tags=["solution"]
# If the committee would always forgive one responder, the real boundary is one lower. That design
# keeps the claim, and has more power; ignoring the look altogether does not keep it. But once the
# boundary is moved after the data are seen, nobody can say how much else would have been forgiven. The
# only type I error that can then be guaranteed is the one with no look, so the protocol's claim is
# lost. The committee should also weigh the patients still to be enrolled: they would join a subtrial
# with a forecast chance of success of {glue:text}`forecast`, when the platform may have better to offer.

# %% tags=["solution"]
errors = []
for needed in (responders + 1, responders, 0):
    forgiving = replace(plan, continue_if=binomial.Events(needed))
    error, power = forgiving.operating_characteristics([p0, hoped]).success
    errors.append(error)
    print(f"from {needed:2}: type I error {error:.4f}, power {power:.3f}")
assert errors[0] < errors[1] < alpha < errors[2]

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`heimann2024` |
# |---|---|---|
# | {eq}`eq-bootstrap-mixture` The bootstrap mixture | {meth}`~trialcalc.binomial.OneArm.future_outcomes` | Equations 8 and 9 |
# | {prf:ref}`prop-interim-rule-count`, {eq}`eq-bootstrap-predictive-power` The interim rule is a count | {meth}`~trialcalc.binomial.OneArm.predictive_power` | Equations 10 and 11, Section A.4 |
# | {eq}`eq-curtailment-conditional-power` Stochastic curtailment | {meth}`~trialcalc.binomial.OneArm.conditional_power` | Section A.6 |
# | {eq}`eq-two-stage-characteristics` Continuing and succeeding, with one look | {meth}`~trialcalc.binomial.Monitored.operating_characteristics` | Equations 15 to 17, Section A.5 |
# | {eq}`eq-size-until-count-reached` Mean size when success is declared at the count | {class}`~trialcalc.binomial.Events` | Rule of Section 3.2 |
