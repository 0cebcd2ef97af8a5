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
# (design-beta-priors-bayesian)=
# # Beta priors, Bayesian analysis
#
# Suppose that SAFE-SSPE {cite:p}`baumgartner2020` ends just as expected, with one recurrence among the 100
# patients of each arm. The test of {doc}`beta-priors-classical` then shows non-inferiority at the
# one-sided level 0.05, but not at 0.025. The
# investigators could have planned a Bayesian analysis instead, and declared success if the posterior
# probability of a difference below the margin of 0.035 exceeded 0.95. Would this result pass? And how
# likely, before the trial, is a result that does?
#
# This chapter mirrors Section 2.2.1.5 of {cite:t}`moser2023`, and answers the question on which that
# section ends. It uses the priors of the last chapter, which now enter the analysis too.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, special, stats

from trialcalc import Beta, binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
per_arm, margin, rate = 100, 0.035, 0.01
events = 1  # in each arm
level, alpha = 0.95, 0.05
strict_alpha = 0.025  # the level of the last chapter's test
highest_rate = 0.10  # the highest control rate that we treat as plausible

priors = {  # (treatment, control); treatment is surveillance
    "enthusiastic": (Beta(0.5, 49.5), Beta(7.2, 232.8)),
    "sceptical": (Beta(2.84, 53.96), Beta(1.24, 122.76)),
    "informative": (Beta(0.8, 79.2), Beta(0.03, 2.97)),
    "noninformative": (Beta(0.5, 0.5), Beta(0.5, 0.5)),
}

# %% [markdown]
# ## The posterior probability of non-inferiority
#
# Multiplying a $\operatorname{Beta}(a, b)$ density by the likelihood $p^x(1-p)^{n-x}$ adds the events
# to one exponent and the non-events to the other. So the posterior is $\operatorname{Beta}(a', b')$,
# with
#
# $$
# a' = a + x, \qquad b' = b + n - x,
# \qquad
# \operatorname{var}(p \mid x) = \frac{a'\,b'}{(a' + b')^2\,(a' + b' + 1)}.
# $$ (eq-beta-update)
#
# Independent priors give independent posteriors. Write $f_C$ for the posterior density of the control
# rate and $F_T$ for the posterior distribution function of the treatment rate.
# Given $p_C = p$, surveillance is non-inferior with probability $F_T(p + \Delta_0)$. Averaging over $p$,
#
# $$
# Q(x_T, x_C) = \Pr(p_T - p_C < \Delta_0 \mid x_T, x_C)
# = \int_0^1 F_T(p + \Delta_0)\,f_C(p)\,dp.
# $$ (eq-posterior-noninferiority)
#
# The trial succeeds if $Q$ exceeds the level $\lambda$. The density $f_C$ can be infinite at 0, so by hand
# it is safer to substitute $u = F_C(p)$, which absorbs it, and integrate over $0 < u < 1$:

# %%
posteriors = {
    name: tuple(p.update(events, per_arm) for p in pair)
    for name, pair in priors.items()
}


def by_hand(treatment, control):
    def below(u):
        p = stats.beta.ppf(u, control.a, control.b)
        return stats.beta.cdf(p + margin, treatment.a, treatment.b)

    return integrate.quad(below, 0, 1)[0]


print(f"sceptical priors: {by_hand(*posteriors['sceptical']):.4f}")

# %% [markdown]
# In `trialcalc` the integral is `difference_cdf`. It applies to the priors as well:

# %%
noninferior = pd.DataFrame(
    {
        when: {name: binomial.difference_cdf(margin, *b) for name, b in beliefs.items()}
        for when, beliefs in (("prior", priors), ("posterior", posteriors))
    }
)
book.table(noninferior.assign(success=noninferior.posterior > level), 4)

# %% [markdown]
# Only the sceptic is unconvinced. On these data Jeffreys' priors agree with the test: they pass this level, and just miss
# the stricter one that corresponds to a one-sided 0.025. But look at the first column: the enthusiastic and informative priors
# pass the level before a single patient is recruited. Under them, the trial can only lose a case that
# is already won. {numref}`fig-beta-posteriors` shows how far the data move each arm.

# %% tags=["figure"]
arms = ("treatment", "control")
rates = np.linspace(0, highest_rate, 600)[1:]
fig, axes = plt.subplots(2, 2, figsize=(8, 5), sharex=True, sharey=True)
for ax, name in zip(axes.flat, priors, strict=True):
    for arm, before, after in zip(arms, priors[name], posteriors[name], strict=True):
        look = plots.style(arm)
        ax.plot(rates, after.pdf(rates), label=f"{arm}, posterior", **look)
        ax.plot(rates, before.pdf(rates), lw=0.8, label=f"{arm}, prior", **look)
    ax.set(title=name.capitalize(), ylim=(0, 100), xlim=(0, highest_rate))
axes[0, 0].legend()
for ax in axes[1]:
    ax.set_xlabel("Recurrence rate")
for ax in axes[:, 0]:
    ax.set_ylabel("Density")
plt.show()

# %% [markdown] tags=["caption"] label="fig-beta-posteriors"
# Priors (thin) and posteriors (thick) after one recurrence in each arm. The data are the same in both
# arms, yet the enthusiast still expects more recurrences on control, and the sceptic more on treatment.
# Under the noninformative priors the two arms coincide.

# %% [markdown]
# The posterior standard deviations agree with the published ones:

# %% tags=["checks"]
published_sd = {
    "enthusiastic": ("0.008", "0.008"),
    "sceptical": ("0.012", "0.007"),
    "informative": ("0.007", "0.01"),
    "noninformative": ("0.012", "0.012"),
}
for name, pair in priors.items():
    for i, (p, after) in enumerate(zip(pair, posteriors[name], strict=True)):
        a, b = p.a + events, p.b + per_arm - events
        book.agree(a * b / ((a + b) ** 2 * (a + b + 1)), after.sd**2, 1e-15)
        # Bayes' theorem, point by point.
        joint = p.pdf(rates) * stats.binom.pmf(events, per_arm, rates)
        evidence = stats.betabinom.pmf(events, per_arm, p.a, p.b)
        book.agree(joint / evidence, after.pdf(rates))
        book.claim(
            f"moser.posterior-sd.{name.replace('scep', 'skep')}.{('active', 'control')[i]}",
            after.sd,
            published_sd[name][i],
            f"posterior SD of the {arms[i]} rate, {name} prior",
        )
book.comparison("moser.posterior-sd")

assert list(noninferior.index[noninferior.posterior <= level]) == ["sceptical"]
assert list(noninferior.index[noninferior.prior > level]) == [
    "enthusiastic",
    "informative",
]
assert posteriors["enthusiastic"][0].mean < posteriors["enthusiastic"][1].mean
assert posteriors["sceptical"][0].mean > posteriors["sceptical"][1].mean
interval = binomial.TwoArm(
    n=(per_arm, per_arm),
    null=margin,
    alternative="less",
    success=binomial.Significant(strict_alpha, "agresti-caffo"),
)
assert not interval.region[events, events]
at_alpha = replace(interval, success=binomial.Significant(alpha, "agresti-caffo"))
assert at_alpha.region[events, events]
assert 1 - alpha < noninferior.posterior["noninformative"] < 1 - strict_alpha

# %% [markdown]
# ## Altham's identity
#
# With no margin, the integral can be a finite sum {cite:p}`altham1969`.
#
# ```{prf:proposition} Altham's identity
# :label: prop-altham
#
# Let $p_T \sim \operatorname{Beta}(a'_T, b'_T)$ and $p_C \sim \operatorname{Beta}(a'_C, b'_C)$ be
# independent. If $a'_T$ and $b'_T$ are whole numbers, and $M_T = a'_T + b'_T - 1$, then
#
# $$
# \Pr(p_T < p_C) = \sum_{j = a'_T}^{M_T} \operatorname{bb}(j \mid M_T, a'_C, b'_C).
# $$ (eq-altham-beta-binomial)
#
# If $a'_C$ and $b'_C$ are whole too, put $M_C = a'_C + b'_C - 1$ and $K = a'_T + a'_C - 1$. The sum
# is then a hypergeometric tail:
#
# $$
# \Pr(p_T < p_C) = \sum_{j = a'_T}^{K}
# \binom{M_T}{j}\binom{M_C}{K - j} \bigg/ \binom{M_T + M_C}{K}.
# $$ (eq-altham-hypergeometric)
# ```
#
# ```{prf:proof}
# Scatter $M_T$ points uniformly on $(0, 1)$. The $a'_T$-th smallest is at $p$ when $a'_T - 1$ points
# lie below and $b'_T - 1$ above, so its density is proportional to $p^{a'_T-1}(1-p)^{b'_T-1}$. We may
# therefore take it to be $p_T$. It lies below $p$ exactly when at least $a'_T$ of the points do, so
#
# $$
# F_T(p) = \sum_{j = a'_T}^{M_T} \operatorname{bin}(j \mid M_T, p).
# $$
#
# Put this into {eq}`eq-posterior-noninferiority` with $\Delta_0 = 0$. By
# {eq}`eq-prior-predictive-count`, each binomial term averages to a beta-binomial one, which gives
# {eq}`eq-altham-beta-binomial`.
#
# For the second form, let $p_C$ likewise be the $a'_C$-th smallest of $M_C$ further points. Among the
# $K$ smallest of all the points, there are either at least $a'_T$ of the first kind or at least $a'_C$ of
# the second, but never both. In the first case $p_T$ is among them and $p_C$ is not, so $p_T < p_C$; in
# the second case the reverse holds. All orderings are equally likely, so the $K$ smallest are a random
# sample without replacement, and the number of the first kind is hypergeometric.
# ```
#
# The sum needs whole parameters and no margin. A fractional parameter leaves no points to count. A margin turns the terms
# into $(p + \Delta_0)^j\,(1 - p - \Delta_0)^{M_T - j}$, which no longer combine with $f_C$ into a beta
# function. Shifting the variable does not help, because the margin then reappears in $f_C$. The table
# tries the sum on our data, rounding its limits up where they are not whole. Each row names the
# priors for treatment and for control.


# %%
def altham(treatment, control):
    start, size = np.ceil([treatment.a, treatment.a + treatment.b - 1])
    return stats.betabinom.sf(start - 1, size, control.a, control.b)


uniform = Beta(1, 1).update(events, per_arm)
jeffreys = posteriors["noninformative"][0]
cases = {
    "uniform, uniform": (uniform, uniform),
    "uniform, Jeffreys": (uniform, jeffreys),
    "Jeffreys, Jeffreys": (jeffreys, jeffreys),
}
tried = pd.DataFrame(
    [(altham(*b), *binomial.difference_cdf([0, margin], *b)) for b in cases.values()],
    index=list(cases),
    columns=["Altham's sum", "integral, no margin", "integral, with margin"],
)
book.table(tried, 4)

# %% [markdown]
# The sum is exact in the first two rows, and only for a margin of zero. In the last row the arms are
# identical, so the answer without a margin must be one half, and the rounded sum misses it.

# %% tags=["checks"]
book.agree(tried.iloc[:2, 0], tried.iloc[:2, 1])
book.agree(tried.iloc[2, 1], 0.5)
assert tried.iloc[2, 0] < 0.4 and (tried.iloc[:, 2] > tried.iloc[:, 0] + 0.4).all()
for a_t, b_t, a_c, b_c in np.random.default_rng(1969).integers(1, 40, (25, 4)):
    m_t, m_c, pooled = a_t + b_t - 1, a_c + b_c - 1, a_t + a_c - 1
    j = np.arange(a_t, m_t + 1)
    book.agree(stats.binom.pmf(j, m_t, 0.4).sum(), Beta(a_t, b_t).cdf(0.4))
    first_form = stats.betabinom.pmf(j, m_t, a_c, b_c).sum()
    j = np.arange(a_t, pooled + 1)
    ways = special.comb(m_t, j) @ special.comb(m_c, pooled - j)
    book.agree(
        [first_form, ways / special.comb(m_t + m_c, pooled)],
        binomial.difference_cdf(0, Beta(a_t, b_t), Beta(a_c, b_c)),
    )

# %% [markdown]
# ## Before the trial: what to average
#
# $Q$ belongs to one set of data. To plan the trial we must average over the data that it might give.
# The source proposes to average $Q$ itself, and asks whether that step is needed. An average is needed,
# but of something else.
#
# ```{prf:proposition} The mean posterior and Bayesian assurance
# :label: prop-mean-posterior-is-prior
#
# Let $g(x_T, x_C) = \operatorname{bb}(x_T \mid N_T, a_T, b_T)\,\operatorname{bb}(x_C \mid N_C, a_C, b_C)$
# be the probability of the counts under the priors of the analysis, and let $Q_0$ be the prior
# probability of non-inferiority. Whatever the size of the trial,
#
# $$
# \sum_{x_T = 0}^{N_T}\sum_{x_C = 0}^{N_C} Q(x_T, x_C)\,g(x_T, x_C) = Q_0.
# $$ (eq-mean-posterior-is-prior)
#
# The probability that the trial succeeds, its Bayesian assurance or *Bayesian average power*, is
#
# $$
# A = \sum_{x_T = 0}^{N_T}\sum_{x_C = 0}^{N_C}
# \mathbf 1\{Q(x_T, x_C) > \lambda\}\,g(x_T, x_C),
# \qquad
# \frac{Q_0 - \lambda}{1 - \lambda} \le A \le \frac{Q_0}{\lambda}.
# $$ (eq-bayesian-assurance-over-counts)
# ```
#
# ```{prf:proof}
# The product $Q\,g$ is the joint probability of non-inferiority and of those counts. Summing over the
# counts leaves the probability of non-inferiority. The sum for $A$ is {eq}`eq-assurance-over-counts`
# with the region $\{Q > \lambda\}$. For the bounds, $Q$ lies between $\lambda$ and 1 on that region and
# between 0 and $\lambda$ off it. Its mean $Q_0$ therefore lies between $\lambda A$ and
# $A + \lambda(1 - A)$.
# ```
#
# The first sum contains neither the level nor, in the end, the sample size, so it cannot help to choose
# them. We compute both sums from a table of $Q$ at every pair of counts, and assurance again with
# `trialcalc`.

# %% tags=["folded"]
counts = np.arange(per_arm + 1)


def posterior_table(treatment, control, step=0.02):
    """Q at every pair of counts, by the trapezoid rule on a stretched logit scale."""
    u = np.arange(-7.5, 7.5, step)
    logit = 2 * np.sinh(u)
    log_p = np.log(1 - margin) + special.log_expit(logit)
    p, x = np.exp(log_p), counts[:, None]
    a, b = control.a + x, control.b + per_arm - x
    mass = np.exp(a * log_p + (b - 1) * np.log1p(-p) - special.betaln(a, b))
    mass *= special.expit(-logit) * 2 * np.cosh(u) * step
    below = stats.beta.cdf(p + margin, treatment.a + x, treatment.b + per_arm - x)
    # A control rate within the margin of 1 makes non-inferiority certain.
    return below @ mass.T + stats.beta.sf(1 - margin, a, b).T


def predicted(pair):
    return np.outer(*(stats.betabinom.pmf(counts, per_arm, p.a, p.b) for p in pair))


# %%
designs, rows = {}, {}
for name, pair in priors.items():
    designs[name] = binomial.TwoArm(
        n=(per_arm, per_arm),
        null=margin,
        alternative="less",
        success=binomial.Posterior(level, pair),
    )
    Q, g = posterior_table(*pair), predicted(pair)
    rows[name] = {
        "prior probability": noninferior.prior[name],
        "mean of Q": (Q * g).sum(),
        "assurance by hand": g[level < Q].sum(),
        "assurance": designs[name].assurance(pair),
    }
averages = pd.DataFrame(rows).T
book.table(averages, 4)

# %% tags=["checks"]
book.agree(averages["mean of Q"], averages["prior probability"])
book.agree(averages["assurance by hand"], averages.assurance)
assert (averages.assurance >= (noninferior.prior - level) / (1 - level)).all()
assert (averages.assurance <= noninferior.prior / level).all()
assert (averages.assurance < averages["mean of Q"]).all()
for name, pair in priors.items():
    table = posterior_table(*pair)
    book.agree(table[events, events], noninferior.posterior[name])
    assert ((table > level) == designs[name].region).all()
book.glue(
    ".3f",
    **{f"mean_{name}": value for name, value in averages["mean of Q"].items()},
    **{f"assurance_{name}": value for name, value in averages.assurance.items()},
)

# %% [markdown]
# The gap can be wide. The sceptic's mean posterior probability is {glue:text}`mean_sceptical`, but the
# sceptic's chance of being convinced is {glue:text}`assurance_sceptical`.
#
# The prior that forecasts the counts need not be the one in the analysis. Equation
# {eq}`eq-assurance-over-counts` holds for any pairing, although the bounds above do not. As in
# {doc}`bayesian-power`, a row of the next table is an analysis. The first four columns give its assurance
# under each design prior. The last two fix the control rate at 1%, with treatment equal to it or worse by
# the margin.

# %%
crossed = pd.DataFrame(
    {
        analysis: {
            **{name: design.assurance(pair) for name, pair in priors.items()},
            "power": design.power(rate, rate),
            "type I error": design.power(rate + margin, rate),
        }
        for analysis, design in designs.items()
    }
)
book.table(crossed.T.rename_axis(columns="analysis"))

# %% [markdown]
# The choice of analysis matters far more than it did with the light normal priors. A sceptic expects the
# enthusiast's analysis to succeed with probability {glue:text}`doubted`, and the sceptic's own with only
# {glue:text}`assurance_sceptical`. The analyses with more power also have the higher type I errors.
#
# ## Where it breaks
#
# **A level of 0.95 is not a type I error of 0.05.** The enthusiastic analysis passes a treatment that
# sits on the margin with probability {glue:text}`error_enthusiastic`. Even Jeffreys' priors give
# {glue:text}`error_noninformative`, because the events are so few. The error also depends on the
# control rate ({numref}`fig-posterior-rule-type-one`).

# %% tags=["figure"]
control = np.linspace(0, highest_rate, 101)
errors = pd.DataFrame(
    {name: d.power(control + margin, control) for name, d in designs.items()}
)
fig, ax = plt.subplots()
ax.axhline(alpha, **plots.style("guide"))
for name in errors:
    ax.plot(control, errors[name], label=name, **plots.style(name))
ax.set(
    xlabel="True control rate, with treatment worse by the margin",
    ylabel="Probability of declaring non-inferiority",
    xlim=(0, highest_rate),
    ylim=(-0.04, 0.6),
)
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-posterior-rule-type-one"
# The type I error of the posterior rule under each analysis prior. The grey line is 0.05, and only the
# sceptical analysis stays below it throughout. Under the informative priors the error is largest at
# the highest control rate.

# %% tags=["checks"]
assert list(errors.columns[errors.max() < alpha]) == ["sceptical"]
assert errors.informative.idxmax() == errors.index[-1]
assert errors.noninformative.idxmax() == 0
assert (crossed.loc["power"].rank() == crossed.loc["type I error"].rank()).all()
worth = [p.a + p.b for p in priors["informative"]]
assert worth[0] > worth[1]
book.glue(".0f", treatment_worth=worth[0], control_worth=worth[1])
book.glue(
    ".3f",
    **{f"error_{name}": value for name, value in crossed.loc["type I error"].items()},
    error_at_highest=errors.informative.iloc[-1],
    largest_error=errors.noninformative.max(),
    doubted=crossed.enthusiastic["sceptical"],
    power_noninformative=crossed.noninformative["power"],
    planning_assurance=crossed.noninformative["informative"],
)

# %% [markdown]
# **Equal means do not make priors even-handed.** Both informative priors have a mean of 1%, but the one
# for treatment is worth {glue:text}`treatment_worth` patients and the one for control
# {glue:text}`control_worth`. If recurrence is commoner than expected in both arms, the analysis pulls
# only the treatment rate back towards 1%. At a control rate of 10% its type I error is
# {glue:text}`error_at_highest`.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="correction" consequence=9
# (diff-margin-in-altham-sum)=
# ### The margin drops out of the posterior probability of non-inferiority
#
# Section 2.2.1.5 of {cite:t}`moser2023` evaluates this probability by Altham's sum, which holds only for
# a margin of zero and whole-number parameters. After one event among 100 patients in each arm, it prints
# {glue:text}`printed_four` for the enthusiastic, sceptical, informative and noninformative priors. With
# the margin of 0.035 we get {glue:text}`correct_four`. A decision would change: at a level of 0.95, none
# of the printed values shows non-inferiority, and all but the sceptic's corrected value do.

# %% [markdown]
# The source substitutes for $p_C + \Delta_0$ in the inner limit, but keeps the control density as it
# was, so the margin vanishes from the result. That gives the probability of *superiority*. Its code then
# rounds the limits of the sum up, which lowers each value further. The two steps together reproduce all
# four printed numbers, and {numref}`fig-posterior-by-margin` separates them.

# %% tags=["checks"]
unrounded = (
    (stats.norm.ppf(0.95) + stats.norm.ppf(0.8)) ** 2
    * 2
    * rate
    * (1 - rate)
    / margin**2
)


def as_published(treatment, control):
    """The source's sum, with its limits and its unrounded sample size."""
    x = unrounded * rate
    j = np.ceil(np.arange(treatment.a + x, treatment.b + unrounded - x - 1))
    size = np.ceil(treatment.a + treatment.b + unrounded - 1)
    return stats.betabinom.pmf(j, size, control.a + x, control.b + unrounded - x).sum()


published = dict(zip(priors, ["0.83", "0.12", "0.42", "0.38"], strict=True))
for name, printed in published.items():
    book.claim(
        f"moser.posterior-noninferior.{name.replace('scep', 'skep')}",
        noninferior.posterior[name],
        printed,
        f"posterior probability of non-inferiority after 1 of 100 in each arm, {name} priors",
        erratum=by_hand(*posteriors[name]),
        slip=as_published(*priors[name]),
    )
steps = pd.DataFrame(
    {
        "with the margin": noninferior.posterior,
        "no margin": [binomial.difference_cdf(0, *b) for b in posteriors.values()],
        "limits rounded up": [altham(*b) for b in posteriors.values()],
    }
)
assert (np.diff(steps, axis=1) < 0).all() and steps.iloc[:, 2].max() < level
assert [f"{value:.2f}" for value in steps.iloc[:, 2]] == list(published.values())
book.table(steps.assign(published=list(published.values())), 4)


def listed(values):
    *most, last = values
    return f"{', '.join(most)} and {last}"


book.glue(
    "",
    printed_four=listed(published.values()),
    correct_four=listed(f"{value:.3f}" for value in noninferior.posterior),
    mean_four=listed(f"{value:.3f}" for value in averages["mean of Q"]),
    assurance_four=listed(f"{value:.3f}" for value in averages.assurance),
)

# %% tags=["figure"]
margins = np.linspace(-0.02, 0.05, 71)
fig, ax = plt.subplots()
for position in (0, margin):
    ax.axvline(position, **plots.style("guide"))
for name, pair in posteriors.items():
    look = plots.style(name)
    ax.plot(margins, binomial.difference_cdf(margins, *pair), label=name, **look)
    ax.plot(0, altham(*pair), "x", color=look["color"], mew=1.6)
    ax.plot(margin, noninferior.posterior[name], "o", color=look["color"], ms=5)
ax.text(margin, 0.03, " the trial's margin", fontsize="small")
ax.set(
    xlabel="Margin for the difference, treatment minus control",
    ylabel="Posterior probability below the margin",
    xlim=margins[[0, -1]],
    ylim=(0, 1.04),
)
ax.legend(loc="center right", bbox_to_anchor=(0.77, 0.3))
plt.show()

# %% [markdown] tags=["caption"] label="fig-posterior-by-margin"
# The posterior probability of non-inferiority against the margin, after one recurrence in each arm.
# The dots answer the trial's question. The crosses are the published values: they belong to a margin of
# zero, and fall below their curves because the limits of the sum were rounded.

# %% [markdown] tags=["difference"] kind="correction" consequence=6
# (diff-bayesian-average-of-indicator)=
# ### Bayesian average power averages success, not the posterior probability
#
# Section 2.2.1.5 of {cite:t}`moser2023` ends by proposing, with a question mark and no numbers, to average
# the posterior probability of non-inferiority over the predicted counts. Taken over all counts, that
# only returns the prior probability: {glue:text}`mean_four` for the enthusiastic, sceptical, informative
# and noninformative priors. The probability of success averages the indicator that the posterior passes
# its level. At 0.95, with 100 patients per arm, it is {glue:text}`assurance_four`. The author's doubt was
# well placed: the mean posterior overstates the trial's chances under every one of these priors.

# %% [markdown]
# {prf:ref}`prop-mean-posterior-is-prior` is the proof. The proposed sum also ends one count short in each
# arm, as in {ref}`diff-enumeration-omits-last-count`; our values include the last count. With normal
# priors the source does average success ({doc}`bayesian-power`).
#
# ## Reporting it
#
# Give the analysis priors, the design priors, and the type I error over a range of control rates. For an analysis with Jeffreys' priors:

# %%
print(designs["noninformative"].describe())

# %% [markdown]
# > At a control rate of 1%, this rule has power {glue:text}`power_noninformative` if the rates are equal,
# > and a type I error of {glue:text}`error_noninformative` if they differ by the margin. For control
# > rates up to 10%, the type I error is largest, at {glue:text}`largest_error`, when that rate is zero. Under design
# > priors Beta(0.8, 79.2) for surveillance and Beta(0.03, 2.97) for control, the probability of success
# > is {glue:text}`planning_assurance`. All are exact sums over the possible counts.
#
# ## Exercises
#
# ```{exercise} How much bad news?
# :label: ex-recurrences-tolerated
#
# The control arm has one recurrence. How many can there be under surveillance before each analysis
# fails to declare non-inferiority?
# ```

# %% [markdown] tags=["solution"]
# Read down one column of the region. The enthusiastic analysis still passes when the observed difference
# is close to the margin, and the sceptical one only when surveillance does better than control.

# %% tags=["solution"]
most = {name: counts[d.region[:, events]].max() for name, d in designs.items()}
for name, count in most.items():
    treatment, after = priors[name][0], posteriors[name][1]
    last, beyond = (
        binomial.difference_cdf(margin, treatment.update(x, per_arm), after)
        for x in (count, count + 1)
    )
    assert last > level >= beyond
    print(f"{name:14} at most {count}, where Q = {last:.3f}")
assert 0 < margin - (most["enthusiastic"] - events) / per_arm < 1 / per_arm
assert most["sceptical"] < events

# %% [markdown]
# ```{exercise} The prior behind Fisher's test
# :label: ex-fisher-as-posterior
#
# Use {eq}`eq-altham-hypergeometric` to find the priors under which $\Pr(p_T \ge p_C \mid x_T, x_C)$ is
# the one-sided p-value of Fisher's exact test for fewer events on treatment. Which arm do they favour?
# ```

# %% [markdown] tags=["solution"]
# The p-value is the hypergeometric probability of $x_T$ or fewer, with $M_T = N_T$, $M_C = N_C$ and
# $K = x_T + x_C$. Its complement starts at $a'_T = x_T + 1$, which forces $b'_T = N_T - x_T$,
# $a'_C = x_C$ and $b'_C = N_C - x_C + 1$. The priors are the improper $\operatorname{Beta}(1, 0)$ for
# treatment and $\operatorname{Beta}(0, 1)$ for control; the posteriors are proper if $x_C > 0$ and
# $x_T < N_T$. They add an event to treatment and a non-event to control, and so favour control.

# %% tags=["solution"]
for x_t, x_c in [(1, 1), (1, 6), (0, 4)]:
    observed = [[x_t, per_arm - x_t], [x_c, per_arm - x_c]]
    p_value = stats.fisher_exact(observed, alternative="less").pvalue
    pair = Beta(x_t + 1, per_arm - x_t), Beta(x_c, per_arm - x_c + 1)
    book.agree(1 - binomial.difference_cdf(0, *pair), p_value)
    print(f"{x_t} against {x_c}: both {p_value:.4f}")

# %% [markdown]
# ```{exercise} Power from the prior
# :label: ex-calibrated-posterior-level
#
# The sponsor prefers the informative analysis for its power. The regulator will accept any prior, provided
# that the type I error is at most 0.05 for control rates up to 10%. Raise the level until it is, for the
# informative and the noninformative priors. Which would you recommend?
# ```

# %% [markdown] tags=["solution"]
# The noninformative ones. The informative analysis owed its power to its type I error. Held to the same
# limit it is the less powerful of the two, because its level must guard against its worst control rate.
# Neither comes near the planned power, so the choice of prior is no substitute for more patients. The
# search shrinks $1 - \lambda$ by a tenth at each step, so a slightly lower level may also qualify.

# %% tags=["solution"]
calibrated = {}
for name in ("informative", "noninformative"):
    for stricter in 1 - (1 - level) * 0.9 ** np.arange(60):
        rule = binomial.Posterior(stricter, priors[name])
        design = replace(designs[name], success=rule)
        worst = design.power(control + margin, control).max()
        if worst <= alpha:
            break
    calibrated[name] = stricter, worst, design.power(rate, rate)
quantities = ["level", "largest type I error", "power"]
calibrated = pd.DataFrame(calibrated, quantities).T
assert (calibrated["largest type I error"] <= alpha).all()
assert calibrated.power["informative"] < calibrated.power["noninformative"] < 0.7
book.table(calibrated, level=4)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`moser2023` |
# |---|---|---|
# | {eq}`eq-beta-update` Updating a beta prior | {meth}`~trialcalc.Beta.update` | Section 2.2.1.5 |
# | {eq}`eq-posterior-noninferiority` Posterior probability of non-inferiority | {func}`~trialcalc.binomial.difference_cdf` | Section 2.2.1.5, first line of the derivation |
# | {prf:ref}`prop-altham`, {eq}`eq-altham-beta-binomial` Altham's identity | | Section 2.2.1.5, for a margin of zero |
# | {eq}`eq-altham-hypergeometric` Its hypergeometric form | | Mentioned in Section 2.2.1.5 |
# | {prf:ref}`prop-mean-posterior-is-prior`, {eq}`eq-mean-posterior-is-prior` The mean posterior probability is the prior one | | The last sum of Section 2.2.1.5 |
# | {eq}`eq-bayesian-assurance-over-counts` Bayesian assurance for two rates | {class}`~trialcalc.binomial.Posterior`, {meth}`~trialcalc.binomial.TwoArm.assurance` | |
