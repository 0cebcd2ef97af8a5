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
# (interim-survival)=
# # Survival endpoints
#
# INTELLANCE-1 {cite:p}`lassman2020` tested whether depatuxizumab mafodotin prolongs life in
# glioblastoma. It randomised 639 patients equally, and was to end after 441 deaths. It was planned
# for a hazard ratio of 0.75; a phase II trial in recurrent disease had found 0.71, on 133 events
# {cite:p}`vandenbent2020`.
#
# {cite:t}`kundu2021` consider a look after 346 deaths that shows a hazard ratio of 0.82. Most of the
# information is in, and the estimate is almost exactly on the bar. What can the last deaths change,
# and how much should the earlier trial count?
#
# This chapter mirrors their Sections 4.5 and 4.6 and Appendix 1, and builds on {doc}`continuous`.
# It takes two arms first, and then the harder case of a median in one arm.

# %% tags=["setup"]
import itertools
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, optimize, stats
from scipy.stats import norm

from trialcalc import LogNormal, book, normal, plots, spending

plots.use_style()

# %% tags=["inputs"]
enrolled, N = 639, 441  # patients; deaths at the end
planned_look, planned_fraction = 332, 0.75
alpha, z_final, z_single = 0.025, 2.012, 1.96
planned, relevant = 0.75, 0.80  # hazard ratios
earlier, earlier_events = 0.71, 133
n, observed = 346, 0.82  # at the look

# %% [markdown]
# ## Two arms: the hazard ratio
#
# In a survival trial the sizes $n$ and $N$ count *events*. For a hazard ratio $\Delta$ that should
# fall below $\Delta_0$, with $r$ patients treated for each control,
#
# $$
# \theta = \log\frac{\Delta_0}{\Delta},
# \qquad
# \sigma = \frac{r+1}{\sqrt{r}}.
# $$ (eq-unit-sd-hazard-ratio)
#
# To see why, take the events in turn. If the hazards are equal, the patients at risk stay in about
# the ratio $r:1$, so each event falls in the treated arm with probability $r/(r+1)$. The log-rank
# score, observed minus expected events in that arm, therefore gains a variance of $r/(r+1)^2$ with
# each event. That variance is the information about $\log\Delta$, and its reciprocal after $n$
# events is $\sigma^2/n$. In large samples the score also has independent increments
# {cite:p}`tsiatis1981`, as {doc}`framework` requires.
#
# So {eq}`eq-conditional-power-by-size`, {eq}`eq-predictive-power-by-size` and
# {eq}`eq-assurance-by-size` apply, with a normal prior for the *logarithm* of the hazard ratio.
# They assume proportional hazards, and a ratio not far from 1.

# %% tags=["checks"]
# Another route: simulated log-rank analyses at two looks, with staggered entry.
rng, runs, r, at = np.random.default_rng(46), 2000, 2, (80, 160)
treated = np.arange(240) % (r + 1) > 0
entry = rng.uniform(size=(runs, len(treated)))
death = entry + rng.exponential(size=entry.shape)
simulated = []
for cut in np.sort(death)[:, np.subtract(at, 1)].T[:, :, None]:
    longest_first = np.argsort(entry - np.minimum(death, cut))
    died = np.take_along_axis(death <= cut, longest_first, axis=1)
    arm = treated[longest_first]
    share = arm.cumsum(axis=1) / np.arange(1, len(treated) + 1)
    score = (died * (arm - share)).sum(axis=1)
    simulated.append(score / (died * share * (1 - share)).sum(axis=1))
expected = (r + 1) / np.sqrt(r) / np.sqrt(at)
book.agree(expected, [normal.HazardRatio(r).standard_error(size) for size in at])
book.within_error(np.std(simulated, axis=1), expected, expected / np.sqrt(2 * runs))
t = at[0] / at[1]
book.within_error(np.corrcoef(simulated)[0, 1], np.sqrt(t), (1 - t) / np.sqrt(runs))

# %% [markdown]
# ### INTELLANCE-1
#
# The look was planned at 332 deaths, about three quarters of the total. O'Brien-Fleming-type
# spending of a one-sided 0.025 at that fraction gives the boundaries, and we carry the final one
# forward as 2.012. The trial itself used a weighted log-rank test; like the source, we take the
# ordinary one. By hand, for the trend:

# %%
boundaries = spending.boundaries([planned_fraction, 1], alpha)
print("boundaries {:.3f} {:.3f}".format(*boundaries))

benefit, sigma = -np.log(observed), 2
lead = np.sqrt(N / (N - n)) * (np.sqrt(N) * benefit - sigma * z_final) / sigma
print(f"conditional power {norm.cdf(lead):.3f}")

# %% [markdown]
# `trialcalc` takes hazard ratios as they are quoted, and turns the earlier trial into a prior.
# Clinical success is an estimate below 0.80. For assurance the source takes a trial with no look,
# whose boundary is 1.96.

# %%
hr = normal.HazardRatio()
trial = normal.Design(
    endpoint=hr, n=N, null=1, alternative="less", success=normal.Significant(z=z_final)
)
clinical = replace(trial, success=normal.Relevant(relevant))
no_look = replace(trial, success=normal.Significant(z=z_single))
look = normal.Interim(estimate=observed, n=n)
prior = hr.prior(earlier, n=earlier_events)


def at_the_look(design):
    return {
        "conditional power, planned effect": design.conditional_power(look, planned),
        "conditional power, trend": design.conditional_power(look),
        "predictive power, flat prior": design.predictive_power(look),
        "predictive power, with the prior": design.predictive_power(look, prior),
    }


answers = {
    "trial": {"assurance": no_look.assurance(prior), **at_the_look(trial)},
    "clinical": {"assurance": clinical.assurance(prior), **at_the_look(clinical)},
}

# %% tags=["checks"]
s = hr.standard_error(N)
book.claim("kundu.ex3.boundary.interim", boundaries[0], "2.340", "interim boundary")
book.claim("kundu.ex3.boundary.final", boundaries[1], "2.012", "final boundary")
book.claim("kundu.ex3.final-se", s, "0.0952", "final standard error, log scale")
book.claim(
    "kundu.ex3.gamma",
    -np.log(relevant) / s,
    "2.344",
    "clinical bar in standard errors",
    rounding=-np.log(relevant) / round(s, 4),
)
book.claim("kundu.ex3.prior-sd", prior.sd, "0.173", "SD of the prior, log scale")
published = {
    "trial": ["0.785", "0.722", "0.561", "0.554", "0.625"],
    "clinical": ["0.727", "0.451", "0.288", "0.310", "0.370"],
}
ids = ["pos", "cp-projected", "cp-trend", "ppos", "ppos-prior"]
for kind, column in answers.items():
    for name, printed, what in zip(ids, published[kind], column, strict=True):
        label = f"{kind} success: {what}"
        book.claim(f"kundu.ex3.{kind}.{name}", column[what], printed, label)
book.comparison("kundu.ex3")

book.agree(norm.cdf(lead), trial.conditional_power(look))
interim_z = benefit / hr.standard_error(n)
assert interim_z < boundaries[0] and relevant < observed < trial.critical_value
assert max(at_the_look(clinical).values()) < 0.5 < min(at_the_look(trial).values())
low, high = trial.final_estimate(trial.posterior(look), look).interval(0.95)
book.glue(".2f", interim_z=interim_z, low=low, high=high)
book.glue(".3f", bar=trial.critical_value)
book.glue(".0%", coverage=0.95, prior_weight=earlier_events / (earlier_events + n))
book.agree(trial.posterior(look, prior).sd, hr.standard_error(earlier_events + n))

# %% [markdown]
# The interim z of {glue:text}`interim_z` is short of the boundary. Significance at the end takes a
# hazard ratio below {glue:text}`bar`, so the data alone leave the trial near even odds. The phase
# II result has {glue:text}`prior_weight` of the weight in the posterior, and lifts predictive power
# from {glue:text}`kundu.ex3.trial.ppos` to {glue:text}`kundu.ex3.trial.ppos-prior`. Clinical
# success is less likely than not on all four beliefs ({numref}`fig-intellance-interim`). You can vary
# the inputs in the <a href="../../book/calculator-normal.html?preset=intellance">calculator</a>.

# %% tags=["figure"]
fig, axes = plt.subplot_mosaic(
    [["forecast", "forecast"], ["trial", "clinical"]],
    figsize=(8, 6),
    height_ratios=[2, 3],
    gridspec_kw={"hspace": 0.08},
)
top, finals = axes["forecast"], np.linspace(0.68, 0.97, 300)
for name, belief in (("flat prior", None), ("prior", prior)):
    density = trial.final_estimate(trial.posterior(look, belief), look).pdf(finals)
    top.plot(finals, density, **plots.style(name))
top.set(xlabel="Final hazard ratio", ylabel="Predictive density", ylim=(0, 12))

estimates = np.linspace(0.68, 0.97, 200)
possible = normal.Interim(estimates, n)
for kind, design, side in (("trial", trial, "left"), ("clinical", clinical, "right")):
    bar, ax = design.critical_value, axes[kind]
    top.axvline(bar, **plots.style("guide"))
    top.text(bar, 10.9, f" bar for {kind} success ", ha=side, fontsize="small")
    ax.axvline(observed, **plots.style("guide"))
    ax.axhline(0.5, **plots.style("guide"))
    for name, label, values in (
        ("trend", "conditional, trend", design.conditional_power(possible)),
        ("flat prior", "predictive, flat prior", design.predictive_power(possible)),
        ("prior", "predictive, with prior", design.predictive_power(possible, prior)),
    ):
        ax.plot(estimates, values, label=label, **plots.style(name))
    ax.set(title=f"{kind.capitalize()} success", xlabel="Interim hazard ratio")
axes["trial"].set(ylabel="Probability of success")
fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
plt.show()

# %% [markdown] tags=["caption"] label="fig-intellance-interim"
# The forecast of the final hazard ratio (top), and the probability of each kind of success against
# the interim hazard ratio (bottom). Predictive power is the area of the forecast to the left of a
# bar. Below, the vertical line is the observed result. So late in the trial the trend and the flat
# prior nearly agree, and a small change in the estimate matters more than the choice between them.
# After Figure 4 of the source.

# %% tags=["checks"]
for design in (trial, clinical):
    trend, flat = (
        design.conditional_power(possible),
        design.predictive_power(possible),
    )
    assert (abs(trend - 0.5) > abs(flat - 0.5)).all()
    nudged = design.predictive_power(normal.Interim(observed + 0.01, n))
    assert abs(trend - flat).max() < design.predictive_power(look) - nudged

# %% [markdown]
# ## One arm: the median
#
# A single-arm trial may compare its median survival $M$ with a benchmark $M_0$. With the benefit
# $\theta = \log(M/M_0)$ the same three formulas apply, provided that the estimated log median has
# variance $\sigma^2/n$ after $n$ events, and that the final estimate combines the earlier and the later
# data as in {eq}`eq-final-estimate`. The source writes $\xi$ for this $\sigma$, and so does
# {class}`~trialcalc.normal.MedianSurvival`. Its value depends on how the median is estimated.
#
# ```{prf:proposition} Standard error of a log median
# :label: prop-log-median
#
# In large samples, the maximum-likelihood estimate from exponential times with $n$ events, censored
# or not, and the sample median of $n$ uncensored Weibull times of shape $\kappa$, have
#
# $$
# \sigma_\text{likelihood} = 1,
# \qquad
# \sigma_\text{sample median} = \frac{1}{\kappa \log 2}.
# $$ (eq-unit-sd-median)
# ```
#
# ```{prf:proof}
# With a constant hazard $h$ and total follow-up $T$, the log-likelihood is $n \log h - hT$. Its
# second derivative in $\log h$ is $-hT$, which is $-n$ at the maximum. So $\log\hat h$ has variance
# $1/n$, and so has $\log\hat M = \log\log 2 - \log\hat h$.
#
# For the sample median, the share of times below the true median is binomial, with variance
# $1/(4n)$. Near $M$ the distribution function rises with slope $f(M)$, the density, so an error in
# that share moves the sample median by the error divided by $f(M)$. Hence
# $\operatorname{var}\hat M = 1/\{4n f(M)^2\}$ and
# $\operatorname{var}\log\hat M = 1/\{4n M^2 f(M)^2\}$. The Weibull survival function is
# $S(u) = 2^{-(u/M)^\kappa}$, and differentiating it gives $M f(M) = \kappa \log(2)/2$.
# ```
#
# Exponential times have $\kappa = 1$, so their sample median has $\sigma =$ {glue:text}`kundu.xi`.
# It takes {glue:text}`events_factor` times the events to match the precision of the likelihood estimate, which is the
# price of not trusting the exponential model.


# %% tags=["checks"]
def as_published(gain, assumed, centre, tau, xi, d, D, z):
    """Equations 4.20-4.24 of the source; with its r for xi, equations 4.26-4.30.

    The first three arguments are the logarithms of the ratios in those equations.
    """
    root, psi = np.sqrt(D), d * tau**2 / (d * tau**2 + xi**2)
    mixed = (1 - psi) * (d / root * gain + (D - d) / root * centre) + psi * root * gain
    late, early = np.sqrt(D / (D - d)) / xi, np.sqrt(d / (D - d)) / xi
    return norm.cdf(
        [
            late * ((d * gain + (D - d) * assumed) / root - xi * z),
            late * (root * gain - xi * z),
            early * (root * gain - xi * z),
            early * (mixed - xi * z) / np.sqrt(psi + (1 - psi) * d / D),
            (root * centre - xi * z) / np.sqrt(D * tau**2 + xi**2),
        ]
    )


rng = np.random.default_rng(45)
for r, _ in itertools.product([None, 1, 2, 0.4], range(25)):
    values = rng.lognormal(0, 0.15, size=4) * (12 if r is None else 1)
    estimate, assumed, centre, null = values
    xi, tau, z, d, D = rng.uniform([0.7, 0.05, 1, 10, 100], [2, 0.5, 3, 90, 300])
    if r is None:
        endpoint, side = normal.MedianSurvival(xi), "greater"
        logs = np.log(values[:3] / null)
    else:
        endpoint, side = normal.HazardRatio(r), "less"
        logs, xi = np.log(null / values[:3]), (r + 1) / np.sqrt(r)
    design = normal.Design(
        endpoint=endpoint,
        n=D,
        null=null,
        alternative=side,
        success=normal.Significant(z=z),
    )
    data, belief = normal.Interim(estimate, d), LogNormal(centre, tau)
    ours = [
        design.conditional_power(data, assumed),
        design.conditional_power(data),
        design.predictive_power(data),
        design.predictive_power(data, belief),
        design.assurance(belief),
    ]
    book.agree(as_published(*logs, tau, xi, d, D, z), ours)

# Another route to the proposition: the exact distributions at a large size. The
# total time on test is gamma, and the middle one of ordered uniforms is beta.
size, grid = 20_001, (np.arange(20_000) + 0.5) / 20_000
book.agree(np.log(stats.gamma.ppf(grid, size)).std() * np.sqrt(size), 1, 1e-3)
middle = stats.beta.ppf(grid, (size + 1) / 2, (size + 1) / 2)
for shape in (0.7, 1, 2):
    times = stats.weibull_min(shape, scale=5)
    formula = 1 / (shape * np.log(2))
    book.agree(np.log(times.ppf(middle)).std() * np.sqrt(size), formula, 1e-3)
    book.agree(1 / (2 * times.median() * times.pdf(times.median())), formula)
xi = 1 / np.log(2)
book.glue(".1f", events_factor=xi**2)
book.claim(
    "kundu.xi", xi, "1.443", "unit SD of the log sample median, exponential times"
)

# %% [markdown]
# ### The Kaplan-Meier median
#
# Trials usually report neither of these, but the median of the Kaplan-Meier curve. The source
# simulates it, and so do we. All patients start together, with exponential times and a median of 12
# months; 5% would be lost before their event; and the analysis comes at a set number of events.

# %% tags=["inputs"]
median, lost, trials = 12, 0.05, 5000
event_counts = [20, 30, 40, 50, 60]
extra_patients = [0, 0.30, 0.50]  # beyond the number of events
patients, events = 60, 40  # a case to look at closely


# %% tags=["folded"]
def follow_up(patients, events, seed, lost=lost, accrual=0):
    """Times and event flags at the analysis, with one row for each simulated trial."""
    rng, shape = np.random.default_rng(seed), (trials, patients)
    event = rng.exponential(median / np.log(2), shape)
    loss = rng.exponential(median / np.log(2) * (1 - lost) / lost, shape)
    entry = rng.uniform(0, accrual, shape)
    date = np.where(event < loss, entry + event, np.inf)
    # If losses leave too few events, everyone is followed to the end.
    cut = np.sort(date)[:, [events - 1]]
    seen = (event < loss) & (date <= cut)
    return np.where(seen, event, np.minimum(loss, cut - entry)), seen


def kaplan_meier_median(time, seen):
    """Where each curve crosses one half (the middle of a step that sits on it)."""
    order = np.argsort(time)
    time, seen = (np.take_along_axis(x, order, axis=1) for x in (time, seen))
    curve = np.cumprod(1 - seen / np.arange(time.shape[1], 0, -1), axis=1)
    reaches, passes = (
        np.where(curve < level, time, np.inf).min(axis=1)
        for level in (0.5 + 1e-9, 0.5 - 1e-9)
    )
    return np.where(np.isfinite(passes), (reaches + passes) / 2, reaches)


def spread(medians):
    """The SD of the log medians that were reached, and its simulation error."""
    logs = np.log(medians[np.isfinite(medians)])
    squares = (logs - logs.mean()) ** 2
    return logs.std(), squares.std() / (2 * logs.std() * np.sqrt(len(logs)))


rows = []
for seed, (extra, count) in enumerate(itertools.product(extra_patients, event_counts)):
    size = round(count * (1 + extra))
    medians = kaplan_meier_median(*follow_up(size, count, seed))
    rows.append((extra, count, size, *spread(medians), np.isinf(medians).mean()))
study = pd.DataFrame(
    rows, columns=["extra", "events", "patients", "sd", "error", "unreached"]
)

# %% tags=["figure"]
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 4), sharey=True)
for ax, column in ((left, "events"), (right, "patients")):
    sizes = np.linspace(18, study[column].max() + 3, 100)
    ax.plot(sizes, 1 / np.log(2) / np.sqrt(sizes), **plots.style("exact"), lw=1.2)
    ax.text(sizes[12], 1 / np.log(2) / np.sqrt(sizes[8]), f"1 / (log 2 × √{column})")
    for (extra, part), marker in zip(study.groupby("extra"), "os^", strict=True):
        ax.plot(
            part[column],
            part.sd,
            marker=marker,
            linestyle="none",
            color=f"C{extra_patients.index(extra)}",
            label=f"{extra:.0%} more patients"
            if extra
            else "as many patients as events",
        )
    ax.set(xlabel=column.capitalize(), ylim=(0.1, 0.36))
sizes = np.linspace(18, max(event_counts) + 3, 100)
left.plot(sizes, 1 / np.sqrt(sizes), color="grey", linestyle="--", lw=1.2)
left.text(24, 0.155, "1 / √events", color="dimgrey")
left.set(ylabel="SD of the log Kaplan-Meier median")
fig.legend(*right.get_legend_handles_labels(), loc="outside lower center", ncols=3)
plt.show()

# %% [markdown] tags=["caption"] label="fig-kaplan-meier-median"
# The simulated standard deviation of the log Kaplan-Meier median, against events (left) and against
# patients (right). On the left, the likelihood formula (dashed) is always too small, and the
# sample-median formula (solid) is too large once patients outnumber events. On the right, the same
# points fall on one curve. Each point is 5,000 trials, with a simulation error of at most
# {glue:text}`largest_error`. The left panel is after Figure 3 of the source.

# %% tags=["checks"]
assert (study.sd > 1 / np.sqrt(study.events)).all()
assert (study.sd < xi / np.sqrt(study.events))[study.extra > 0].all()
book.agree(study.sd * np.sqrt(study.patients) / xi, 1, 0.05)
assert study.unreached.max() == 0
book.glue(".3f", largest_error=study.error.max())

# The vectorised estimator, against SciPy's curve and against the plain median.
time, seen = (x[:20] for x in follow_up(patients, events, 0, lost=0.3, accrual=24))
for row, flags, ours in zip(time, seen, kaplan_meier_median(time, seen), strict=True):
    curve = stats.ecdf(stats.CensoredData.right_censored(row, ~flags)).sf
    book.agree(ours, curve.quantiles[curve.probabilities <= 0.5][0])
book.agree(kaplan_meier_median(time, np.ones_like(seen)), np.median(time, axis=1))

# %% [markdown]
# {numref}`fig-kaplan-meier-median` confirms the source's warning against $1/\sqrt{n}$. It also
# shows that in this setting the precision is set by the *patients*. A patient who is censored after
# the median is known to have outlived it, and that is all a median asks.
#
# To see how far that holds, let $J$ patients have hazard $h(u)$ and survival $S(u)$, and let $G(u)$ be the
# chance that follow-up lasts until $u$. The median is the time at which the cumulative hazard,
# $-\log S$, reaches $\log 2$. Its estimate adds up a step for each short interval $du$: the events in
# it, over the number at risk, $J\,S(u)\,G(u)$. The steps are uncorrelated, and each has variance
# $h(u)\,du$ over that number. At $M$ the cumulative hazard rises against $\log u$ with slope $M h(M)$.
# As in the proof above, an error in its height moves $\log\hat M$ by the error over the slope, so
#
# $$
# \operatorname{var}\log\hat M \approx \frac{1}{J\,\{M h(M)\}^2}
# \int_0^M \frac{h(u)}{S(u)\,G(u)}\,du.
# $$ (eq-kaplan-meier-median)
#
# If nobody is censored before the median, $G = 1$ and the integral is $1/S(M) - 1 = 1$. As
# $M h(M) = \kappa\log 2$, this is the sample-median formula with patients in place of events.
#
# ## Where it breaks
#
# **Censoring before the median** makes $G$ smaller than 1, and counting patients is then too
# optimistic. Here are 60 patients and 40 events, with slow accrual or heavy losses.


# %% tags=["folded"]
def predicted_sd(lost, accrual):
    """The displayed formula, for an analysis on the date when the events are expected."""
    h = np.log(2) / median

    def followed(u, date):
        entered = np.clip((date - u) / max(accrual, 1e-9), 0, 1)
        return entered * np.exp(-h * lost / (1 - lost) * u)

    def shortfall(date):
        u = np.linspace(0, date, 2001)
        share = integrate.trapezoid(h * np.exp(-h * u) * followed(u, date), u)
        return events - patients * share

    date = optimize.brentq(shortfall, median, 50 * median)
    area = integrate.quad(lambda u: h * np.exp(h * u) / followed(u, date), 0, median)
    return np.sqrt(area[0] / patients) / (median * h)


rows = []
for accrual, share in ((0, lost), (24, lost), (48, lost), (96, lost), (0, 0.3)):
    medians = kaplan_meier_median(*follow_up(patients, events, 100, share, accrual))
    rows.append(
        (accrual, f"{share:.0%}", *spread(medians), predicted_sd(share, accrual))
    )
censored = pd.DataFrame(
    rows, columns=["months of accrual", "lost", "simulated SD", "its error", "formula"]
)
book.table(censored)

# %% tags=["checks"]
by_patients, by_events = xi / np.sqrt([patients, events])
book.agree(predicted_sd(0, 0), by_patients)
ratio = censored["simulated SD"] / censored.formula
book.agree(ratio, 1, 0.05)
assert censored["simulated SD"][:4].is_monotonic_increasing
assert censored.formula.between(by_patients, by_events).all()
assert (
    censored["simulated SD"][2:] > by_patients + 3 * censored["its error"][2:]
).all()
book.glue(
    ".3f",
    together=censored["simulated SD"][0],
    by_patients=by_patients,
    by_events=by_events,
    by_likelihood=1 / np.sqrt(events),
)
book.glue(".1%", formula_error=np.abs(ratio - 1).max())

# With a common start, a curve that has passed one half never changes its median.
sooner, later = (
    kaplan_meier_median(*follow_up(patients, count, 100)) for count in (events, 55)
)
book.agree(sooner, later)

# %% [markdown]
# The standard deviation moves from the value by patients, {glue:text}`by_patients`, towards the
# value by events, {glue:text}`by_events`. Equation {eq}`eq-kaplan-meier-median` follows it to within
# {glue:text}`formula_error`. With too few events the curve may not reach one half, and then there
# is no estimate at all.
#
# **Events do not measure the information in a Kaplan-Meier median.** If all patients start together
# and the curve has passed one half, later events cannot move the median. Conditional power is then 0
# or 1, whatever the formula says. For a single arm, forecast the likelihood estimate if the
# exponential model is credible, and otherwise simulate the trial's own accrual and follow-up.
#
# **Hazards may not be proportional.** If the benefit comes late, the hazard ratio so far says little
# about the events to come ({doc}`which-measure`).
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="note" consequence=2
# (diff-boundaries-at-observed-events)=
# ### Boundaries at the planned and at the observed number of events
#
# Example 3 of {cite:t}`kundu2021` keeps the boundaries planned for an information fraction of 0.75
# ({glue:text}`kundu.ex3.boundary.interim.printed` and {glue:text}`kundu.ex3.boundary.final.printed`),
# although its look has 346 of 441 events. Spending at the observed fraction gives
# {glue:text}`updated_early` and {glue:text}`updated_final`, and conditional power under the trend
# moves from {glue:text}`kundu.ex3.trial.cp-trend` to {glue:text}`updated_trend`. Neither interim
# boundary is crossed, so no conclusion changes.

# %% [markdown]
# A later look spends more of $\alpha$, which lowers its own boundary and raises the final one:

# %%
updated = spending.boundaries([n / N, 1], alpha)
respent = replace(trial, success=normal.Significant(z=updated[1]))
book.table(
    pd.DataFrame({"planned": at_the_look(trial), "updated": at_the_look(respent)})
)

# %% tags=["checks"]
assert interim_z < updated[0] < boundaries[0] and updated[1] > boundaries[1]
book.glue(
    ".3f",
    updated_early=updated[0],
    updated_final=updated[1],
    updated_trend=respent.conditional_power(look),
)

# %% [markdown] tags=["difference"] kind="note" consequence=3
# (diff-median-counts-patients)=
# ### The precision of a Kaplan-Meier median can follow patients, not events
#
# {cite:t}`kundu2021` note that their standard error for a log median is too large when patients
# outnumber events. We add that, in the setting of their Figure 3, it is accurate with patients in
# place of events. For 40 events among 60 patients we simulate {glue:text}`together`; the formula
# gives {glue:text}`by_patients` by patients and {glue:text}`by_events` by events. This holds while
# few patients are censored before the median. Their conclusion stands: the usual
# $1/\sqrt{\text{events}}$, here {glue:text}`by_likelihood`, is too small for this estimator.

# %% [markdown]
# The evidence is {numref}`fig-kaplan-meier-median` and {eq}`eq-kaplan-meier-median`. Our share of
# losses is the default of the function in the source's Appendix 1c, whose sample call has almost
# none.
#
# In our copy of Appendix 1b, the Weibull exponent reads $\beta - 1$ where the shape $\beta$ (our
# $\kappa$) is meant, and the density in the variance of the median lacks its square. The results
# there are right. The one "rounding" in Example 3 comes from dividing by the standard error as
# printed.
#
# ## Reporting it
#
# > After 346 of 441 planned deaths, the estimated hazard ratio was 0.82. Assuming proportional
# > hazards, the predictive probability of a significant final log-rank test (z above 2.012) was
# > {glue:text}`kundu.ex3.trial.ppos` under a flat prior, with a {glue:text}`coverage` prediction
# > interval for the final hazard ratio of {glue:text}`low` to {glue:text}`high`. It was
# > {glue:text}`kundu.ex3.trial.ppos-prior` under a log-normal prior centred on 0.71 and worth 133
# > events.
#
# For a single arm, also name the estimator of the median and the value of $\sigma$.
#
# ## Exercises

# %% tags=["inputs"]
benchmark, interim_median = 9, 13  # months
interim_events, final_events = 30, 60

# %% [markdown]
# ```{exercise} One median, two estimators
# :label: ex-median-two-estimators
#
# A single-arm trial is to show, at a one-sided 0.025 after 60 events, that the median exceeds 9
# months. After 30 events the estimate is 13 months. Find predictive power under a flat prior for
# each $\sigma$ of {eq}`eq-unit-sd-median`, with exponential times.
# ```

# %% [markdown] tags=["solution"]
# The noisier estimator has the higher bar, and the same estimate leaves the trial much less safe.
# The second line supposes that the look is based on patients who were all followed to their event.
# It does not hold for a Kaplan-Meier median with patients still at risk, and the plain median of
# the earliest events would be biased downwards.

# %% tags=["solution"]
chances = []
for name, unit_sd in (("likelihood", 1), ("sample median", 1 / np.log(2))):
    single = normal.Design(
        endpoint=normal.MedianSurvival(xi=unit_sd),
        n=final_events,
        null=benchmark,
        alternative="greater",
        success=normal.Significant(alpha=alpha),
    )
    halfway = normal.Interim(interim_median, interim_events)
    chances.append(single.predictive_power(halfway))
    bar = single.critical_value
    print(f"{name:13}: bar {bar:.1f} months, predictive {chances[-1]:.3f}")
assert chances[0] - chances[1] > 0.25

# %% [markdown]
# ```{exercise} How many events?
# :label: ex-events-for-power
#
# From {eq}`eq-power` and {eq}`eq-unit-sd-hazard-ratio`, derive the number of events that gives a
# power of $1 - \beta$ in a trial with no look. Evaluate it for a hazard ratio of 0.75, equal arms
# and a power of nine in ten.
# ```

# %% [markdown] tags=["solution"]
# Power is $\Phi(\sqrt{N}\,\theta_*/\sigma - z_{1-\alpha})$. Setting the argument to $z_{1-\beta}$
# gives $N = (r+1)^2\,(z_{1-\alpha} + z_{1-\beta})^2/(r\,\theta_*^2)$. The number of patients does
# not enter; it decides only how long the events take to come.

# %% tags=["solution"]
needed = 4 * (norm.ppf(1 - alpha) + norm.ppf(0.9)) ** 2 / np.log(planned) ** 2
found = normal.sample_size(
    0.9,
    belief=planned,
    endpoint=hr,
    null=1,
    alternative="less",
    success=normal.Significant(alpha=alpha),
)
book.agree(found.unrounded, needed, 1e-6)
print(f"{found.n} events")

# %% [markdown]
# ```{exercise} A prior from other patients
# :label: ex-discounted-phase-two
#
# The prior comes from recurrent disease, and the phase II results that lead to a larger trial tend
# to be the lucky ones. A member of the committee would count its events at a half, or a quarter. Another
# would centre it on no effect. Does the recommendation depend on who is right?
# ```

# %% [markdown] tags=["solution"]
# No. Discounting moves predictive power towards its flat-prior value, and even the sceptic leaves
# the trial a fair chance, far above any usual futility threshold. The committee should continue, and
# report the range: what the priors dispute is whether success is more likely than not.

# %% tags=["solution"]
views = {
    "at face value": prior,
    "at a half": hr.prior(earlier, earlier_events / 2),
    "at a quarter": hr.prior(earlier, earlier_events / 4),
    "flat": None,
    "centred on no effect": hr.prior(1, earlier_events),
}
chances = [trial.predictive_power(look, belief) for belief in views.values()]
forecasts = pd.Series(chances, index=list(views), name="predictive power")
assert forecasts.is_monotonic_decreasing and 0.4 < forecasts.min() < 0.5
book.table(forecasts)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`kundu2021` |
# |---|---|---|
# | {eq}`eq-unit-sd-hazard-ratio` Standard error of a log hazard ratio | {class}`~trialcalc.normal.HazardRatio` | Section 4.6; it gives equations 4.26 to 4.30, with the prior of equation 4.31 |
# | {prf:ref}`prop-log-median`, {eq}`eq-unit-sd-median` Standard error of a log median | {class}`~trialcalc.normal.MedianSurvival` | Appendix 1; it gives equations 4.20 to 4.24, with the prior of equation 4.25 |
# | {eq}`eq-kaplan-meier-median` Variance of the log Kaplan-Meier median | | Extends Figure 3 |
