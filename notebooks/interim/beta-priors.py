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
# (interim-beta-priors)=
# # Exact predictive power for counts
#
# A trial is to enrol 340 patients in each arm, and asks whether those who respond to a new treatment
# relapse less often than those who respond to the control. About halfway, 13 of 155 responders have
# relapsed on treatment and 21 of 152 on control. The difference is promising and not significant.
# How likely is it to be significant at the end?
#
# Counts allow an exact answer: list every way in which the trial can end, find the probability of
# each, and add up those that succeed. The example is one that {cite:t}`kundu2021` adapt from
# {cite:t}`johns1999`. This chapter mirrors their Section 5, and builds on {doc}`framework`.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from scipy import integrate, special, stats

from trialcalc import Beta, binomial, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
# The relapse trial. Each pair is (treatment, control).
per_arm, enrolled = 340, (170, 169)
responders, relapses = (155, 152), (13, 21)
alpha, uniform = 0.025, Beta(1, 1)

# An invented single-arm trial, small enough to list in full.
N, null_rate = 30, 0.2
n, x = 20, 8

# %% [markdown]
# ## The result
#
# ```{prf:proposition} Predictive power under beta priors
# :label: prop-predictive-power-counts
#
# Let patients have events independently at a rate $p$ with the prior $\operatorname{Beta}(a, b)$.
# After $x$ events in $n$ patients, the number of events among the other $N - n$ is *beta-binomial*:
#
# $$
# \begin{aligned}
# \Pr(y \mid x) &= \operatorname{bb}(y \mid N - n,\; a + x,\; b + n - x) \\
# &= \binom{N-n}{y}\,\frac{\mathrm{B}(a + x + y,\; b + N - x - y)}{\mathrm{B}(a + x,\; b + n - x)},
# \end{aligned}
# $$ (eq-events-to-come)
#
# where $\mathrm{B}$ is the beta function. If the trial succeeds when its final count lies in a region
# $\mathcal R$, then
#
# $$
# \operatorname{PP} = \sum_{y = 0}^{N-n} \mathbf{1}\{x + y \in \mathcal R\}\,\Pr(y \mid x).
# $$ (eq-predictive-sum-one-arm)
#
# For two arms with independent priors, $\mathcal R$ is a set of pairs of counts, and
#
# $$
# \operatorname{PP} = \sum_{y_T}\sum_{y_C} \mathbf{1}\{(x_T + y_T,\; x_C + y_C) \in \mathcal R\}\,
# \Pr(y_T \mid x_T)\,\Pr(y_C \mid x_C).
# $$ (eq-predictive-sum-two-arms)
# ```
#
# ```{prf:proof}
# The prior density is proportional to $p^{a-1}(1-p)^{b-1}$ and the likelihood to $p^x(1-p)^{n-x}$,
# so the posterior is $\operatorname{Beta}(a + x,\, b + n - x)$. Given $p$, the count to come is
# binomial. Averaging over the posterior,
#
# $$
# \Pr(y \mid x) = \binom{N-n}{y}\int_0^1
# \frac{p^{a+x+y-1}\,(1-p)^{b+N-x-y-1}}{\mathrm{B}(a + x,\; b + n - x)}\,dp,
# $$
#
# and the integral of the numerator is, by definition, a beta function. Each value of $y$ settles
# whether the trial succeeds, which gives the first sum. With two arms, both the prior and the
# likelihood are products of a factor for each arm. So is the posterior, and the two counts to come
# are independent.
# ```
#
# This is {prf:ref}`prop-assurance-over-counts` with the posterior in place of the prior, and
# {prf:ref}`prop-predictive-toxicity` is its one-arm case for a posterior rule.
#
# The belief sets the probabilities and the rule sets $\mathcal R$; neither touches the other. Any test will
# do, and so will a clinical threshold. Binomial probabilities at a fixed rate, in place of the
# beta-binomial ones, give conditional power.
#
# ## One arm
#
# A trial of 30 patients is to show a response rate above 0.2, by the exact binomial test at a
# one-sided 0.025. Of the first 20 patients, 8 respond. By hand, with a uniform prior:


# %%
def events_to_come(x, n, N, prior):
    y, a, b = np.arange(N - n + 1), prior.a + x, prior.b + n - x
    log_ratio = special.betaln(a + y, b + N - n - y) - special.betaln(a, b)
    return special.comb(N - n, y) * np.exp(log_ratio)


final_counts = x + np.arange(N - n + 1)
significant = stats.binom.sf(final_counts - 1, N, null_rate) < alpha
by_hand = events_to_come(x, n, N, uniform)[significant].sum()
print(f"predictive power {by_hand:.3f}")

# %% [markdown]
# In `trialcalc`, `predictive_power` returns the sum, and `future_outcomes` the table behind it.

# %%
single = binomial.OneArm(
    n=N,
    null=null_rate,
    alternative="greater",
    success=binomial.Significant(alpha, "exact"),
)
so_far = binomial.Interim(events=x, n=n)
endings = single.future_outcomes(so_far, uniform)
book.table(endings)

# %% tags=["checks"]
book.agree(endings.probability, events_to_come(x, n, N, uniform))
book.agree(endings.probability.sum(), 1)
book.agree(endings.probability[endings.success].sum(), by_hand)
book.agree(single.predictive_power(so_far, uniform), by_hand)

# Another route: Bayes' theorem by quadrature, for a prior that is not uniform.
skewed, rate = Beta(2.5, 4), np.linspace(0, 1, 4001)
weight = skewed.pdf(rate) * stats.binom.pmf(x, n, rate)
weight /= integrate.simpson(weight, x=rate)
binomials = stats.binom.pmf(np.arange(N - n + 1)[:, None], N - n, rate)
book.agree(
    integrate.simpson(binomials * weight, x=rate), events_to_come(x, n, N, skewed)
)
book.agree(
    integrate.simpson(single.conditional_power(so_far, rate) * weight, x=rate),
    single.predictive_power(so_far, skewed),
)
book.glue(".0f", critical=single.critical_count, more=single.critical_count - x)
book.glue(".3f", single=by_hand)

# %% [markdown]
# The test needs {glue:text}`critical` responses, which is {glue:text}`more` more. The rows that
# have them add up to {glue:text}`single`. The
# <a href="../../book/calculator-single-arm.html?preset=bayesian-twin">calculator</a> does this sum
# for other single-arm trials.
#
# ## Two arms
#
# In the relapse trial, 170 and 169 patients have been treated so far. Like the source, we count all
# those still to enrol as being at risk of relapse, and give each rate a uniform prior. The final
# test is the pooled z-test, also called the score test, at a one-sided 0.025. It has a continuity
# correction, which first shrinks the difference in rates by half a patient in each arm. Fewer
# relapses are better, so the alternative is `"less"`.

# %%
final = np.add(responders, per_arm - np.array(enrolled))
trial = binomial.TwoArm(
    n=final, alternative="less", success=binomial.Significant(alpha, "score-corrected")
)
look = binomial.Interim(events=relapses, n=responders)
priors = (uniform, uniform)

predictive = trial.predictive_power(look, priors)
print(f"final sizes {trial.n}, predictive power {predictive:.3f}")

# %% [markdown]
# Behind this number is a table of {glue:text}`rows` endings. Here are the likeliest, with the
# relapses still to come and the final totals. None is at all likely on its own.

# %%
outcomes = trial.future_outcomes(look, priors)
book.table(outcomes.nlargest(8, "probability").reset_index(drop=True), probability=5)

# %% tags=["checks"]
book.claim(
    "kundu.ex4.ppos",
    predictive,
    "0.536",
    "predictive power, pooled z-test with continuity correction",
)
book.comparison("kundu.ex4")

# The double sum as displayed, with the test written out.
arms = list(zip(relapses, responders, final, strict=True))
joint = np.outer(*(events_to_come(*arm, uniform) for arm in arms))
total_t, total_c = np.indices(joint.shape) + np.reshape(relapses, (2, 1, 1))
pooled, scale = (total_t + total_c) / final.sum(), (1 / final).sum()
gap = total_c / final[1] - total_t / final[0] - scale / 2
wins = gap / np.sqrt(pooled * (1 - pooled) * scale) > stats.norm.isf(alpha)
book.agree(joint[wins].sum(), predictive)
book.agree(outcomes.probability, joint.ravel())
book.agree(outcomes.probability.sum(), 1)
assert (outcomes.success == wins.ravel()).all()

# Another route: draw the rates from their posteriors, then the rest of the trial.
rng, runs = np.random.default_rng(4), 200_000
ends = tuple(
    seen + rng.binomial(last - size, rng.beta(1 + seen, 1 + size - seen, runs))
    for seen, size, last in arms
)
book.within_error(trial.region[ends].mean(), predictive, 0.5 / np.sqrt(runs))

assert not replace(trial, n=responders).region[relapses]
assert outcomes.probability.max() < 0.01
book.glue(",.0f", rows=len(outcomes), final_t=final[0], final_c=final[1])

# %% [markdown]
# {numref}`fig-relapse-endings` draws the table. The test's boundary runs almost through the
# middle of the forecast, so the trial could go either way.

# %% tags=["figure"]
grid = outcomes.pivot(index="future_control", columns="future_treatment")
mass = grid.probability.to_numpy()
# The fewest relapses on control that succeed, for each number on treatment.
needed = grid.success.to_numpy().argmax(axis=0)
shades = LinearSegmentedColormap.from_list(
    "forecast", ["white", plots.style("flat prior")["color"]]
)

fig, ax = plt.subplots(figsize=(6.4, 4.6))
image = ax.imshow(mass[:56, :41], origin="lower", cmap=shades, aspect="auto")
ax.step(np.arange(41), needed[:41] - 0.5, where="mid", **plots.style("exact"), lw=1.3)
ax.text(2, 50, f"significant: {predictive:.3f}")
ax.text(38, 4, f"not significant: {1 - predictive:.3f}", ha="right")
ax.set(
    xlabel="Further relapses on treatment",
    ylabel="Further relapses on control",
    xlim=(-0.5, 40.5),
    ylim=(-0.5, 55.5),
)
fig.colorbar(image, label="Probability of the ending")
plt.show()

# %% [markdown] tags=["caption"] label="fig-relapse-endings"
# The ways in which the relapse trial can end, shaded by their predictive probability. The trial
# succeeds above the staircase, and predictive power is the total shading there. The endings outside
# the frame have a probability of {glue:text}`outside` together.

# %% tags=["checks"]
above = np.arange(len(mass))[:, None] >= needed[:41]
assert (grid.success.to_numpy()[:, :41] == above).all()
book.glue(".4f", outside=1 - mass[:56, :41].sum())

# %% [markdown]
# ## Where it breaks
#
# The sum is exact for the rule, the sizes and the priors that it is given. Each of them can be
# wrong.


# %% tags=["folded"]
def with_test(test):
    return replace(trial, success=binomial.Significant(alpha, test))


rates = np.divide(relapses, responders)
overall = sum(relapses) / sum(responders)
expected = np.round(per_arm * np.divide(responders, enrolled)).astype(int)
shared = Beta(100 * overall, 100 * (1 - overall))
approximate = normal.Design(
    endpoint=normal.RiskDifference(treatment=rates[0], control=rates[1]),
    n=final.sum(),
    null=0,
    alternative="less",
    success=normal.Significant(alpha=alpha),
)
variants = {
    "as above": predictive,
    "Fisher's test": with_test("fisher").predictive_power(look, priors),
    "no continuity correction": with_test("score").predictive_power(look, priors),
    "normal approximation, flat prior": approximate.predictive_power(
        normal.Interim(rates[0] - rates[1], sum(responders))
    ),
    "only responders at risk": replace(trial, n=expected).predictive_power(
        look, priors
    ),
    "Jeffreys priors": trial.predictive_power(look, (Beta(0.5, 0.5),) * 2),
    "the same prior in each arm, worth 100 patients": trial.predictive_power(
        look, (shared, shared)
    ),
}
book.table(pd.Series(variants, name="predictive power"))

# %% tags=["checks"]
_, fisher, uncorrected, by_normal, fewer, jeffreys, sceptical = variants.values()
assert abs(by_normal - uncorrected) < abs(by_normal - predictive)
assert abs(jeffreys - predictive) < 0.01 < predictive - fewer
assert uncorrected > predictive > sceptical + 0.1
book.glue(".0f", expected_t=expected[0], expected_c=expected[1])
book.glue(".3f", uncorrected=uncorrected, fisher=fisher)
book.glue(".7f", fisher_long=fisher, corrected_long=predictive)
book.glue(
    ".5f", reverse=replace(trial, alternative="greater").predictive_power(look, priors)
)
book.glue(
    ".3f", full=replace(trial, n=(per_arm, per_arm)).predictive_power(look, priors)
)

# %% [markdown]
# - **The test.** A continuity correction moves the boundary only slightly, but it does so where the
#   forecast is densest. The normal approximation of {doc}`binary` is nearer to the uncorrected test.
# - **The final sizes.** Only responders can relapse. If the patients to come respond as often as
#   those so far, the arms end with about {glue:text}`expected_t` and {glue:text}`expected_c` at
#   risk, and the chance is lower. Responders are also selected after randomisation, so their
#   comparison is not a randomised one.
# - **The priors.** Jeffreys' prior, $\operatorname{Beta}(\tfrac12, \tfrac12)$, is vague like the uniform and
#   gives nearly the same answer. But the same *informative* prior in
#   both arms, here centred on the overall relapse rate, is not neutral: it pulls the rates together,
#   and so is sceptical about the difference.
# - **Pending outcomes.** The sum takes each patient as complete or wholly unknown. If relapses take
#   time, a patient in early follow-up is neither, and a survival model is the better tool.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="note" consequence=2
# (diff-relapse-test)=
# ### The z-test of the relapse example has a continuity correction
#
# Example 4 of {cite:t}`kundu2021` gives a predictive power of
# {glue:text}`kundu.ex4.ppos.printed` for a z-test. We reproduce it with the pooled z-test *with*
# continuity correction; without, it is {glue:text}`uncorrected`. It also takes final sizes of
# {glue:text}`final_t` and {glue:text}`final_c`, and success as fewer relapses on treatment, as the
# example's aim and code have it, although its hypotheses are written in the other direction. No
# conclusion changes.

# %% [markdown]
# The authors' software {cite:p}`longcart2021` calls R's `prop.test`, which applies the correction by
# default. The number alone would not identify the test: the corrected z-test gives
# {glue:text}`corrected_long` and Fisher's {glue:text}`fisher_long`. With 340 at risk in each arm the
# answer would be {glue:text}`full`, and for the hypotheses as written {glue:text}`reverse`.
#
# ## Reporting it

# %%
print(trial.describe())

# %% [markdown]
# > At the interim analysis, 13 of 155 responders had relapsed on treatment and 21 of 152 on control.
# > With independent uniform priors on the two rates, and all patients yet to enrol counted as at
# > risk, the predictive probability of a significant final result was
# > {glue:text}`kundu.ex4.ppos`. It was found by summing over all possible outcomes.
#
# ## Exercises
#
# ```{exercise} A stopping boundary from the sum
# :label: ex-count-that-stops
#
# The single-arm trial is to stop after 20 patients if predictive power is below one in ten. At which
# counts does it stop? At which is success already impossible?
# ```

# %% [markdown] tags=["solution"]
# Predictive power rises with the count, so the rule is a cut-off. Success is impossible only if the
# critical count is out of reach even when all the remaining patients respond.

# %% tags=["solution"]
counts = np.arange(n + 1)
chances = single.predictive_power(binomial.Interim(counts, n), uniform)
stop = counts[chances < 0.1].max()
hopeless = single.critical_count - (N - n) - 1

plan = binomial.Monitored(
    single, looks=[n], continue_if=binomial.Predictive(0.1, uniform)
)
assert (np.diff(chances) >= 0).all() and plan.boundaries.stop_at[0] == stop
assert chances[hopeless] == 0 < chances[hopeless + 1]
print(f"stop at {stop} or fewer; impossible at {hopeless} or fewer")

# %% [markdown]
# ```{exercise} How much wider than a binomial?
# :label: ex-forecast-variance-of-counts
#
# Let $\bar p$ be the posterior mean. Starting from {ref}`ex-beta-binomial-variance`, show
# that the count to come has variance
# $(N-n)\,\bar p\,(1-\bar p)$ times $(a + b + N)/(a + b + n + 1)$. Where does this factor appear in
# the normal model?
# ```

# %% [markdown] tags=["solution"]
# That exercise multiplies the binomial variance of $n$ patients by $(n_0 + n)/(n_0 + 1)$. Here the
# posterior serves as the prior, so put $a + b + n$ for the worth $n_0$ and $N - n$ for the size. For a
# vague prior the factor is about $N/n = 1/t$, whose square root is all that separates
# {eq}`eq-predictive-power-flat` from {eq}`eq-conditional-power-trend`.

# %% tags=["solution"]
mean, prior_size = uniform.update(x, n).mean, uniform.a + uniform.b
factor = (prior_size + N) / (prior_size + n + 1)
variance = endings.probability @ (endings.future_events - (N - n) * mean) ** 2
book.agree(variance, (N - n) * mean * (1 - mean) * factor)
print(f"factor {factor:.2f}, N / n {N / n:.2f}")

# %% [markdown]
# ```{exercise} A better chance for nothing?
# :label: ex-dropping-the-correction
#
# On seeing that the uncorrected test has the higher predictive power, a member of the committee
# proposes to amend the protocol. Compare the two tests' type I errors at the overall relapse rate so
# far. What should the committee do?
# ```

# %% [markdown] tags=["solution"]
# The corrected test is conservative and the uncorrected one is close to its nominal level, so there
# was a good case for the uncorrected test when the protocol was written. But this committee has seen
# unblinded data, and an analysis chosen with them in view has lost the guarantee of a prespecified
# one. It should forecast the protocol's test, and recommend continuing, as both forecasts support.

# %% tags=["solution"]
errors = {
    test: with_test(test).power(overall, overall)
    for test in ("score-corrected", "score")
}
assert errors["score-corrected"] < 0.8 * alpha
assert abs(errors["score"] - alpha) < 0.002
book.table(pd.Series(errors, name="type I error"), digits=4)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`kundu2021` |
# |---|---|---|
# | {prf:ref}`prop-predictive-power-counts`, {eq}`eq-events-to-come` The events still to come | {meth}`~trialcalc.binomial.OneArm.future_outcomes` | Section 5.1 |
# | {eq}`eq-predictive-sum-one-arm` Exact predictive power, one arm | {meth}`~trialcalc.binomial.OneArm.predictive_power` | Equation 5.1 |
# | {eq}`eq-predictive-sum-two-arms` Exact predictive power, two arms | {meth}`~trialcalc.binomial.TwoArm.predictive_power` | Equation 5.2 |
