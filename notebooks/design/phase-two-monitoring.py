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
# (design-phase-two-monitoring)=
# # Stopping a phase II trial for toxicity
#
# A new chemotherapy is to be given to at most 35 patients. It is acceptable if no more than 20% of
# patients must discontinue it because of toxicity. The investigators will look after 10 patients, and
# then after every 5. At the first look, 2 of the 10 have discontinued. Should the next cohort be
# treated? What if it had been 3, or 4?
#
# This chapter derives two Bayesian answers, and turns each into a table of counts for the protocol. It
# mirrors Sections 3.1 and 3.2 of {cite:t}`moser2023`, and needs the beta-binomial distribution
# {eq}`eq-prior-predictive-count` and the beta posterior {eq}`eq-beta-update`.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, stats

from trialcalc import Beta, binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
N, looks = 35, [10, 15, 20, 25, 30]
limit = 0.2  # the highest acceptable rate of toxicity
x, n = 2, 10  # toxicities and patients at the first look
level, predictive_level = 0.75, 0.9
prior, other_prior = Beta(0.4, 0.6), Beta(1, 4)
earlier_study = (0.17, 0.10, 0.27)  # estimate and confidence limits

# %% [markdown]
# ## The question and the prior
#
# The trial tests $p \le p_0$ against $p > p_0$, with $p_0 = 0.2$. The source bases that limit on an
# earlier study, which estimated 0.17 with a confidence interval of 0.10 to 0.27. Note the direction: the
# alternative is the *bad* outcome. To reject the null hypothesis is to declare the treatment too toxic,
# and that is what `trialcalc` will call "success".
#
# The main prior is cautious but light. Its mean is twice the limit, and it is worth one patient. A second
# prior is centred on the limit and worth five ({numref}`fig-toxicity-priors`).

# %% tags=["figure"]
rates = np.linspace(0, 1, 1000)[1:-1]
fig, ax = plt.subplots(figsize=(7.2, 3.2))
ax.axvline(limit, **plots.style("guide"))
ax.text(limit, 4.6, " highest acceptable rate", fontsize="small")
for belief, name in ((prior, "sceptical"), (other_prior, "informative")):
    look = plots.style(name)
    label = f"Beta({belief.a:g}, {belief.b:g})"
    ax.plot(rates, belief.pdf(rates), label=label, **look)
    ax.plot(belief.mean, belief.pdf(belief.mean), "o", color=look["color"])
ax.set(xlabel="Rate of toxicity", ylabel="Prior density", xlim=(0, 1), ylim=(0, 5))
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-toxicity-priors"
# Two priors for the rate of toxicity, with dots at their means. The light one leaves every rate open, and
# gives an unacceptable rate a probability of {glue:text}`prior_toxic`. The other all but rules out very
# high rates, and gives {glue:text}`other_toxic`.

# %% tags=["checks"]
book.claim("moser.phase2.prior-mean.first", prior.mean, "0.4", "mean of Beta(0.4, 0.6)")
book.claim(
    "moser.phase2.prior-mean.second", other_prior.mean, "0.2", "mean of Beta(1, 4)"
)
book.agree([prior.a + prior.b, other_prior.a + other_prior.b], [1, 5])
assert other_prior.sf(0.7) < 0.01
book.glue(".2f", prior_toxic=prior.sf(limit), other_toxic=other_prior.sf(limit))

# %% [markdown]
# ## Two rules
#
# After $x$ toxicities in $n$ patients, the posterior probability of an unacceptable rate is
#
# $$
# Q(x, n) = \Pr(p > p_0 \mid x)
# = \int_{p_0}^1 \frac{p^{a+x-1}(1-p)^{b+n-x-1}}{\mathrm{B}(a + x,\, b + n - x)}\,dp.
# $$ (eq-posterior-toxicity)
#
# The final analysis declares toxicity if $Q(X_N, N) > \lambda$. Since $Q$ rises with the count, that
# means $X_N \ge k$ for some critical count $k$. There are two natural ways to stop sooner.
#
# - The **posterior rule** applies the final criterion at each look: stop if $Q(x, n) > \lambda$. It asks
#   whether the treatment is probably too toxic.
# - The **predictive rule** {cite:p}`lee2008,sambucini2021` stops if $\operatorname{PP}(x, n) > \gamma$,
#   where PP is the probability that the completed trial would declare toxicity. It asks whether
#   the remaining patients are unlikely to avert that verdict.
#
# ```{prf:proposition} Two averages over the remaining patients
# :label: prop-predictive-toxicity
#
# Given $x$, the number of toxicities $y$ among the $N - n$ patients to come has probability
# $g(y) = \operatorname{bb}(y \mid N - n,\, a + x,\, b + n - x)$. Then
#
# $$
# \operatorname{PP}(x, n) = \sum_{y=0}^{N-n} \mathbf 1\{Q(x + y, N) > \lambda\}\,g(y)
# = \sum_{y \ge k - x} g(y),
# $$ (eq-predictive-toxicity)
#
# whereas the mean of the final posterior probability is the present one:
#
# $$
# \sum_{y=0}^{N-n} Q(x + y, N)\,g(y) = Q(x, n).
# $$ (eq-posterior-toxicity-martingale)
# ```
#
# ```{prf:proof}
# Given $p$, the patients to come are independent of those seen, so today's posterior serves as their
# prior, and {eq}`eq-prior-predictive-count` gives $g$. Updating it with $y$ toxicities in $N - n$ patients
# gives $\operatorname{Beta}(a + x + y,\, b + N - x - y)$, whose tail is $Q(x + y, N)$. Adding the
# probabilities of the outcomes that declare toxicity gives {eq}`eq-predictive-toxicity`. Each term of
# {eq}`eq-posterior-toxicity-martingale` is the probability, given $x$, of both $p > p_0$ and that $y$.
# Summing over $y$ leaves $\Pr(p > p_0 \mid x)$.
# ```
#
# So the posterior rule averages the final *probability*, and the predictive rule the final *decision*.
#
# ## The first look
#
# By hand, with $\lambda = 0.75$:

# %%
y = np.arange(N - n + 1)
g = stats.betabinom.pmf(y, N - n, prior.a + x, prior.b + n - x)
final = stats.beta.sf(limit, prior.a + x + y, prior.b + N - x - y)

print(f"posterior {g @ final:.3f}, predictive {g @ (final > level):.3f}")

# %% [markdown]
# In `trialcalc`, the design holds the final rule, and `future_outcomes` lists the terms of the sum.
# {numref}`fig-toxicity-future-outcomes` draws them.

# %%
trial = binomial.OneArm(
    n=N, null=limit, alternative="greater", success=binomial.Posterior(level, prior)
)
first_look = binomial.Interim(events=x, n=n)
outcomes = trial.future_outcomes(first_look, prior)

print(f"critical count {trial.critical_count}")
print(f"predictive probability {trial.predictive_power(first_look, prior):.3f}")

# %% tags=["figure"]
colours = np.where(
    outcomes.success, plots.style("harm")["color"], plots.style("guide")["color"]
)
fig, (top, bottom) = plt.subplots(2, 1, figsize=(7.2, 4.8), sharex=True)
top.axhline(level, **plots.style("guide"))
top.text(y[-1], level - 0.03, "level of the final rule", ha="right", va="top")
top.scatter(y, final, c=colours, s=22, zorder=2)
top.set(ylabel="Final probability that\nthe rate is too high", ylim=(-0.04, 1.06))
bottom.bar(y, outcomes.probability, color=colours)
for ax in (top, bottom):
    ax.axvline(trial.critical_count - x - 0.5, **plots.style("guide"))
bottom.text(9.5, 0.07, "the trial declares toxicity", color=colours[-1])
bottom.set(
    xlabel="Toxicities among the remaining patients",
    ylabel="Predictive probability\nof that count",
)
plt.show()

# %% [markdown] tags=["caption"] label="fig-toxicity-future-outcomes"
# Every way in which the trial could end after 2 toxicities in 10 patients. The upper panel gives the
# final verdict, which turns at {glue:text}`moser.phase2.first-indicator` further toxicities. The lower
# panel gives the chance of each ending; the bars to the right of the line add up to
# {glue:text}`moser.phase2.predictive.2`.

# %% [markdown]
# The source prints the first rows of this calculation, and ours agree:

# %% tags=["checks"]
printed_chance = """0.0434 0.0799 0.103 0.114 0.114 0.107 0.0958 0.0821
    0.0678 0.0542 0.0419 0.0313 0.0227 0.0159 0.0107 0.00690""".split()  # noqa: SIM905
printed_final = """0.00789 0.0315 0.0881 0.190 0.334 0.500 0.661 0.793
    0.887 0.945 0.976 0.990 0.997 0.999 1.00 1.00""".split()  # noqa: SIM905
rows = []
for more, texts in enumerate(zip(printed_chance, printed_final, strict=True)):
    chance, verdict = (outcomes.probability[more], prior.update(x + more, N).sf(limit))
    book.claim(
        f"moser.phase2.future.{more}",
        chance,
        texts[0],
        f"P({more} toxicities in the next 25 patients), after 2 of 10",
    )
    book.claim(
        f"moser.phase2.final-posterior.{more}",
        verdict,
        texts[1],
        f"P(toxicity rate > 0.2) after 2 of 10, then {more} of 25",
    )
    rows.append((more, chance, texts[0], verdict, texts[1], outcomes.success[more]))
book.claim(
    "moser.phase2.first-indicator",
    outcomes.future_events[outcomes.success].min(),
    "7",
    "fewest further toxicities that declare toxicity, after 2 of 10",
)
columns = ["y", "g(y)", "g, published", "final Q", "Q, published", "declares"]
book.table(pd.DataFrame(rows, columns=columns), 5)

now = prior.update(x, n)
book.agree(g, outcomes.probability)
book.agree(g.sum(), 1)
assert (np.diff(final[:20]) > 0).all() and ((final > level) == outcomes.success).all()
book.agree([g @ final, integrate.quad(now.pdf, limit, 1)[0]], now.sf(limit), 1e-8)


def conditional_times_posterior(p):
    return stats.binom.sf(trial.critical_count - x - 1, N - n, p) * now.pdf(p)


book.agree(
    [
        g @ (final > level),
        g[trial.critical_count - x :].sum(),
        integrate.quad(conditional_times_posterior, 0, 1)[0],
    ],
    trial.predictive_power(first_look, prior),
)
book.glue(".3f", posterior_now=now.sf(limit))

# %% [markdown]
# With $\gamma = 0.9$, neither rule stops the trial after 2 toxicities. Now repeat the calculation for
# every count that the first look could have shown:

# %%
possible = np.arange(n + 1)
decisions = pd.DataFrame(
    {
        "toxicities": possible,
        "posterior": [prior.update(count, n).sf(limit) for count in possible],
        "predictive": trial.predictive_power(binomial.Interim(possible, n), prior),
    }
)
decisions["posterior rule stops"] = decisions.posterior > level
decisions["predictive rule stops"] = decisions.predictive > predictive_level

# %% tags=["checks"]
printed = ["0.00552", "0.0889", "0.343", "0.678", "0.903", "0.983", "0.999"]
printed += ["1.00"] * 4
for count, text in enumerate(printed):
    book.claim(
        f"moser.phase2.predictive.{count}",
        decisions.predictive[count],
        text,
        f"predictive probability of declaring toxicity after {count} of 10",
    )
for rule, text in (("posterior", "3"), ("predictive", "4")):
    book.claim(
        f"moser.phase2.stop.{rule}",
        possible[decisions[f"{rule} rule stops"]].min(),
        text,
        f"fewest toxicities in 10 patients that stop the trial, {rule} rule",
    )
assert not decisions.iloc[x, 3:].any()
shown = decisions.copy()
shown.insert(3, "published", printed)
book.table(shown, predictive=5)
book.glue(".3f", posterior_three=decisions.posterior[3])

# %% [markdown]
# The rules disagree at {glue:text}`moser.phase2.stop.posterior` toxicities. The rate is then too high with
# probability {glue:text}`posterior_three`, just enough for the posterior rule. But the chance that the
# full trial would say so is only {glue:text}`moser.phase2.predictive.3`, and the predictive rule waits for
# {glue:text}`moser.phase2.stop.predictive`.
#
# ## The boundaries
#
# Both probabilities rise with the count, so at each look a rule is a single number: the fewest toxicities
# that stop the trial. These can be tabulated in advance, and nobody need compute a posterior on the ward.
# Stopping here rejects the null hypothesis, so the rule goes in `declare_if`.


# %%
def two_plans(belief):
    design = replace(trial, success=binomial.Posterior(level, belief))
    rules = {
        "posterior": design.success,
        "predictive": binomial.Predictive(predictive_level, belief),
    }
    return {
        name: binomial.Monitored(design, looks, declare_if=rule)
        for name, rule in rules.items()
    }


plans = {f"Beta({b.a:g}, {b.b:g})": two_plans(b) for b in (prior, other_prior)}
stop_at = pd.DataFrame(
    {
        (label, name): plan.boundaries.set_index("n").declare_at
        for label, pair in plans.items()
        for name, plan in pair.items()
    }
)
book.table(stop_at.T.rename_axis(columns="patients"))

# %% tags=["figure"]
sizes = [*looks, N]
fig, axes = plt.subplots(1, 2, figsize=(8, 3.6), sharey=True)
for ax, label in zip(axes, plans, strict=True):
    ax.plot([8, N + 1], [8 * limit, (N + 1) * limit], **plots.style("guide"))
    ax.text(22, 3.5, "20% of patients", fontsize="small")
    for name, style, marker in (
        ("predictive", "prior", "s"),
        ("posterior", "exact", "o"),
    ):
        ax.plot(
            sizes,
            stop_at[label, name].to_numpy(int),
            marker=marker,
            markersize=7 if marker == "s" else 4,
            label=f"{name} rule",
            **plots.style(style),
        )
    ax.set(title=f"Prior {label}", xlabel="Patients", xticks=sizes, ylim=(0, 10))
axes[0].set_ylabel("Toxicities that stop the trial")
axes[0].legend(loc="upper left")
plt.show()

# %% [markdown] tags=["caption"] label="fig-toxicity-boundaries"
# The fewest toxicities that stop the trial at each look, and that declare toxicity at the end. The
# predictive rule waits for one more toxicity than the posterior rule at every interim look. The second
# prior raises only the first boundary of each rule.

# %% tags=["checks"]
for belief, label in zip((prior, other_prior), plans, strict=True):
    ending = stats.beta.sf(
        limit, belief.a + np.arange(N + 1), belief.b + np.arange(N, -1, -1)
    )
    for size in looks:
        count = np.arange(size + 1)
        a, b = belief.a + count, belief.b + size - count
        stops = {
            "posterior": stats.beta.sf(limit, a, b) > level,
            "predictive": stats.betabinom.sf(
                np.argmax(ending > level) - count - 1, N - size, a, b
            )
            > predictive_level,
        }
        for name, stop in stops.items():
            assert (stop == (count >= stop_at[label, name][size])).all()
    gap = stop_at[label, "predictive"] - stop_at[label, "posterior"]
    assert (gap[looks] == 1).all() and gap[N] == 0
main, second = plans
raised = stop_at[second] - stop_at[main]
assert (raised.loc[n] == 1).all() and (raised.drop(n) == 0).all(axis=None)

# The chance of declaring toxicity from the first look on, if the later looks are obeyed.
running, declared = np.eye(N + 1)[x], 0
for seen in range(n, N):
    toxic = running * np.minimum(
        (prior.a + np.arange(N + 1)) / (prior.a + prior.b + seen), 1
    )
    running = running - toxic + np.roll(toxic, 1)
    if seen + 1 in sizes:
        bar = stop_at[main, "predictive"][seen + 1]
        declared += running[bar:].sum()
        running[bar:] = 0
book.agree(declared + running.sum(), 1)
assert declared > decisions.predictive[x]
just_short = prior.update(trial.critical_count - 1, N).sf(limit)
assert just_short > 0.5
chosen = plans[main]["predictive"]
book.glue(".3f", with_later_looks=declared)
book.glue(".2f", just_short=just_short)
book.glue(".0f", most_allowed=trial.critical_count - 1, critical=trial.critical_count)
book.glue(".0%", false_alarm=chosen.operating_characteristics(limit).success.item())
*earlier, latest = map(str, stop_at[main, "predictive"][looks])
book.glue("", boundary=f"{', '.join(earlier)} and {latest}")

# %% [markdown]
# ## Where it breaks
#
# - **No alarm is not evidence of safety.** A trial that ends with {glue:text}`most_allowed` toxicities
#   declares nothing, yet the rate is then too high with probability {glue:text}`just_short`. To show that
#   a treatment is safe, test in the other direction.
# - **The levels are not error rates.** At a true rate of exactly 20%, the predictive plan declares toxicity
#   in {glue:text}`false_alarm` of trials. {doc}`operating-characteristics` computes this and explains it.
# - **The forecast ignores later looks.** Equation {eq}`eq-predictive-toxicity` is about a trial that runs to
#   the end. If the predictive rule is obeyed at the later looks, the chance of declaring toxicity after 2 of
#   10 is {glue:text}`with_later_looks`, not {glue:text}`moser.phase2.predictive.2`.
# - **Toxicity takes time to appear.** The counts assume that every patient at a look has been followed for
#   the whole observation period. Counting the others as free of toxicity delays the alarm.
#
# ## Differences from the source
#
# Every number in the two tables of Section 3.2 is reproduced. Four small points change none of them.
#
# - In our copy, the final posterior in Section 3.1 has the interim size subtracted from its second
#   parameter. It should be $b + N - x - y$, which is what the tables use.
# - The predictive probability is introduced as that of a safe trial. As defined and used, it is that of
#   declaring toxicity.
# - It is also described as the mean of the final posterior probability, but it is the mean of an indicator.
#   At the first look the former is {glue:text}`posterior_now` and the latter
#   {glue:text}`moser.phase2.predictive.2` ({prf:ref}`prop-predictive-toxicity`).
# - The column `cond_postprob` holds $g(y)$, the predictive probability of the future count.
#
# | Source | This book | Meaning |
# |---|---|---|
# | $N_{max}$, $N_j$, $m_j$ | $N$, $n$, $N - n$ | Patients in all, so far and to come |
# | $r_j$; $Y_j$, $i$ | $x$; $y$ | Toxicities so far; to come |
# | $T_{j,i}$ | $Q(x + y, N)$ | Final posterior probability |
# | $\theta_T$, $\theta_S$ | $\lambda$, $\gamma$ | Levels of the posterior and the predictive rule |
#
# ## Reporting it
#
# Give the counts as well as the rule. `describe()` speaks of success, so for a safety rule write your own
# paragraph:
#
# > Up to 35 patients will be treated. The treatment will be declared too toxic if the posterior probability
# > of a discontinuation rate above 20% exceeds 0.75 under a Beta(0.4, 0.6) prior, which takes
# > {glue:text}`critical` or more discontinuations. Recruitment will stop early if the predictive probability
# > of that conclusion exceeds 0.9. After 10, 15, 20, 25 and 30 patients this takes at least
# > {glue:text}`boundary` discontinuations respectively. If the true rate is 20%, the probability of
# > declaring toxicity is {glue:text}`false_alarm`.
#
# ## Exercises
#
# ```{exercise} An overrun
# :label: ex-toxicity-overrun
#
# Recruitment runs ahead, and the first look takes place after 12 patients, of whom 4 have discontinued.
# What does each rule say?
# ```

# %% [markdown] tags=["solution"]
# The posterior rule stops and the predictive rule does not, although the same count in 10 patients would
# have stopped both. The rules are defined at any size, but the error rates belong to the looks that
# actually take place, and should be recomputed.

# %% tags=["solution"]
posterior = prior.update(4, 12).sf(limit)
predictive = trial.predictive_power(binomial.Interim(4, 12), prior)
assert posterior > level and predictive < predictive_level
assert decisions.iloc[4, 3:].all()
print(f"posterior {posterior:.3f}, predictive {predictive:.3f}")

# %% [markdown]
# ```{exercise} One patient at a time
# :label: ex-predictive-backward-recursion
#
# Express $\operatorname{PP}(x, n)$ through the two values that it can take after one more patient. Use this
# to compute the predictive probabilities of the first look without any beta-binomial sum.
# ```

# %% [markdown] tags=["solution"]
# The next patient has a toxicity with probability $q = (a + x)/(a + b + n)$, the posterior mean. By the law
# of total probability,
#
# $$
# \operatorname{PP}(x, n) = q\,\operatorname{PP}(x + 1, n + 1) + (1 - q)\,\operatorname{PP}(x, n + 1).
# $$
#
# Start from $\operatorname{PP}(x, N) = \mathbf 1\{x \ge k\}$ and work backwards. One pass gives every count
# at every look.

# %% tags=["solution"]
values = trial.region.astype(float)
for size in range(N - 1, n - 1, -1):
    q = (prior.a + np.arange(size + 1)) / (prior.a + prior.b + size)
    values = q * values[1:] + (1 - q) * values[:-1]
book.agree(values, decisions.predictive)
print(" ".join(f"{value:.3f}" for value in values))

# %% [markdown]
# ```{exercise} A close call
# :label: ex-toxicity-close-call
#
# The first look shows 4 toxicities in 10, and the predictive rule says stop. The investigator points out that
# under the other prior the trial would continue. Is that so, and what should the committee do?
# ```

# %% [markdown] tags=["solution"]
# It is so: the count passes the level narrowly under the protocol's prior and misses it under the other. But
# a prior chosen after seeing the data forfeits the plan's stated error rates. And under either prior the
# rate is probably too high, so the change would alter the verdict more than the evidence. The committee
# should follow the protocol, unless the toxicities themselves give a clinical reason not to, and report both
# calculations.

# %% tags=["solution"]
close_call = pd.DataFrame(
    {
        label: {
            "posterior": belief.update(4, n).sf(limit),
            "predictive": plans[label]["predictive"].design.predictive_power(
                binomial.Interim(4, n), belief
            ),
        }
        for label, belief in zip(plans, (prior, other_prior), strict=True)
    }
).T
assert list(close_call.predictive > predictive_level) == [True, False]
assert (close_call.posterior > level).all()
book.table(close_call)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {eq}`eq-posterior-toxicity` Posterior probability of an unacceptable rate | {class}`~trialcalc.binomial.Posterior` | Section 3.2 |
# | {prf:ref}`prop-predictive-toxicity`, {eq}`eq-predictive-toxicity` Predictive probability of declaring toxicity | {meth}`~trialcalc.binomial.OneArm.predictive_power`, {class}`~trialcalc.binomial.Predictive` | Section 3.2 |
# | {eq}`eq-posterior-toxicity-martingale` The mean final posterior is the present one | | |
