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
# (interim-framework)=
# # Conditional and predictive power
#
# A survival trial is to end after 400 deaths. After 160 the monitoring committee sees a hazard
# ratio of 0.88: the right direction, but well short of the 0.75 that the trial was planned for.
# Hundreds of patients and two more years are at stake. How likely is the trial still to succeed?
#
# The answer depends on what the committee believes about the data still to come, and this chapter
# derives it for any such belief. It mirrors Sections 1 to 3 of {cite:t}`kundu2021`, and needs only
# the normal distribution. The trial is an invented one; the next chapters take real ones.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, optimize
from scipy.stats import norm

from trialcalc import book, normal, plots, spending

plots.use_style()

# %% tags=["inputs"]
N, n = 400, 160  # deaths at the end, and at the look
observed, planned = 0.88, 0.75  # hazard ratios
prior_events = 60  # the evidence behind the planned hazard ratio
alpha, relevant = 0.025, 0.80

# %% [markdown]
# ## The model
#
# Write $\theta$ for the *benefit*: the effect, measured from its null value towards the
# alternative. Here $\theta = -\log(\text{hazard ratio})$. We test $\theta \le 0$ against
# $\theta > 0$, and assume two things.
#
# 1. The estimate $\hat\theta_n$ from $n$ patients or events is normal, with mean $\theta$ and a known
#    standard error $\sigma/\sqrt{n}$. The final standard error is $s = \sigma/\sqrt{N}$. An interim
#    analysis, or *look*, comes at the *information fraction* $t = n/N$.
# 2. The data after the look are independent of those before, given $\theta$, and the final
#    estimate weights the two parts by their information:
#
# $$
# \hat\theta_N = t\,\hat\theta_n + (1 - t)\,\hat\theta_\text{rest},
# \qquad
# \operatorname{var}\hat\theta_n = \frac{s^2}{t},
# \qquad
# \operatorname{var}\hat\theta_\text{rest} = \frac{s^2}{1 - t}.
# $$ (eq-final-estimate)
#
# For a mean with known variance both are exact. For rates and log hazard ratios they hold in large
# samples; with equal arms, a log hazard ratio has $\sigma = 2$.
#
# ### B-values
#
# The same model is often written in z statistics. With $Z_n = \sqrt{t}\,\hat\theta_n/s$, the
# *B-value* of {cite:t}`lan1988` is
#
# $$
# B(t) = \sqrt{t}\,Z_n = \frac{t\,\hat\theta_n}{s},
# \qquad
# \operatorname{E} B(t) = \frac{\theta}{s}\,t,
# \qquad
# \operatorname{cov}\{B(t), B(t')\} = \min(t, t').
# $$ (eq-b-value)
#
# The mean and the variance $t$ follow from the first assumption. For $t < t'$, the increment
# $B(t') - B(t)$ depends only on the data between the two looks, so by the second assumption it is
# independent of $B(t)$. Hence the covariance of $B(t)$ with $B(t')$ is the variance of $B(t)$. So $B$ is a
# Brownian motion whose expected path is a straight line, and it ends at $B(1) = Z_N$. Dividing
# {eq}`eq-final-estimate` by $s$ splits the final statistic in the same way:
#
# $$
# Z_N = \sqrt{t}\,Z_n + \sqrt{1-t}\,Z_\text{rest},
# \qquad
# Z_\text{rest} = \frac{\sqrt{1-t}\,\hat\theta_\text{rest}}{s}.
# $$ (eq-z-decomposition)
#
# ### Two kinds of success
#
# *Trial success* is a significant result, $Z_N > z_c$. *Clinical success* is an estimate above a
# relevant benefit $\theta_{\min}$. Both say that $\hat\theta_N$ exceeds a critical value $c$, which
# we call the *bar*: $c = z_c\,s$ for the first and $c = \theta_{\min}$ for the second. To require both,
# take the larger. By {eq}`eq-final-estimate`, the trial then succeeds exactly when
#
# $$
# \hat\theta_\text{rest} > \frac{c - t\,\hat\theta_n}{1 - t}
# = \frac{s}{1-t}\left(z_c - \sqrt{t}\,Z_n\right), \qquad z_c = c/s.
# $$ (eq-success-condition)
#
# ## One result
#
# ```{prf:proposition} Probability of success
# :label: prop-probability-of-success
#
# Suppose that, given the data so far, the benefit in the data still to come is believed to be
# normal with mean $m$ and standard deviation $v \ge 0$. Then $\hat\theta_N$ is normal, and
#
# $$
# \Pr(\hat\theta_N > c)
# = \Phi\left(\frac{t\,\hat\theta_n + (1-t)\,m - c}{\sqrt{(1-t)\,s^2 + (1-t)^2\,v^2}}\right).
# $$ (eq-probability-of-success)
#
# Here $\Phi$ is the standard normal distribution function.
# ```
#
# ```{prf:proof}
# The estimate $\hat\theta_\text{rest}$ is the benefit plus an independent normal error of variance
# $s^2/(1-t)$. It is therefore normal with mean $m$ and variance $v^2 + s^2/(1-t)$. In
# {eq}`eq-final-estimate` the term $t\,\hat\theta_n$ is already known, so $\hat\theta_N$ is normal
# with mean $t\,\hat\theta_n + (1-t)\,m$ and variance $(1-t)^2\,\{v^2 + s^2/(1-t)\}$. Standardise.
# ```
#
# The numerator is how far past the bar the trial is expected to finish. The denominator has two
# parts: chance in the remaining data, and doubt about the effect. Each named probability is a
# choice of $t$, $m$ and $v$.
#
# ### Before the trial
#
# With no data, $t = 0$. A fixed benefit, $m = \theta_*$ and $v = 0$, gives *power*:
#
# $$
# \operatorname{Pow}(\theta_*) = \Phi\left(\frac{\theta_* - c}{s}\right).
# $$ (eq-power)
#
# A prior $\theta \sim \mathrm{N}(\mu, \tau^2)$ gives *assurance* {cite:p}`ohagan2005`, which the
# source calls the probability of success:
#
# $$
# A = \Phi\left(\frac{\mu - c}{\sqrt{s^2 + \tau^2}}\right).
# $$ (eq-assurance)
#
# ### Conditional power
#
# At a look, a fixed benefit for the rest of the trial gives *conditional power*
# {cite:p}`halperin1982`:
#
# $$
# \operatorname{CP}(\theta_*)
# = \Phi\left(\frac{t\,\hat\theta_n + (1-t)\,\theta_* - c}{s\,\sqrt{1-t}}\right).
# $$ (eq-conditional-power)
#
# The usual choices of $\theta_*$ are the planned benefit, the null, and the *current trend*
# $\hat\theta_n$, for which
#
# $$
# \operatorname{CP}(\hat\theta_n)
# = \Phi\left(\frac{\hat\theta_n - c}{s\,\sqrt{1-t}}\right)
# = \Phi\left(\frac{Z_n/\sqrt{t} - z_c}{\sqrt{1-t}}\right).
# $$ (eq-conditional-power-trend)
#
# ### Predictive power
#
# The trend is only an estimate. *Predictive power* {cite:p}`spiegelhalter1986` allows for that by
# averaging conditional power over the posterior. The prior has precision $1/\tau^2$ and the interim
# estimate $t/s^2$. Multiplying the two normal densities adds the precisions and weights the means
# by them, so the posterior is normal with
#
# $$
# m = w\,\hat\theta_n + (1-w)\,\mu,
# \qquad
# v^2 = \frac{w\,s^2}{t},
# \qquad
# w = \frac{\tau^2}{\tau^2 + s^2/t}.
# $$ (eq-normal-posterior)
#
# Putting these into {eq}`eq-probability-of-success`,
#
# $$
# \operatorname{PP}
# = \Phi\left(\frac{t\,\hat\theta_n + (1-t)\{w\,\hat\theta_n + (1-w)\,\mu\} - c}
# {s\,\sqrt{(1-t)\,\{1 + w\,(1-t)/t\}}}\right).
# $$ (eq-predictive-power)
#
# A flat prior is the limit $w = 1$. The braces under the root become $1/t$, and
#
# $$
# \operatorname{PP}_\text{flat}
# = \Phi\left(\sqrt{t}\;\frac{\hat\theta_n - c}{s\,\sqrt{1-t}}\right).
# $$ (eq-predictive-power-flat)
#
# The prior serves only to forecast. The final analysis is still the one in the protocol.
#
# ## The committee's numbers
#
# By hand, for the trend and the flat prior:

# %%
s, t = 2 / np.sqrt(N), n / N
c = norm.ppf(1 - alpha) * s
estimate = -np.log(observed)

lead = (estimate - c) / (s * np.sqrt(1 - t))
print(f"conditional power {norm.cdf(lead):.3f}")
print(f"predictive power  {norm.cdf(np.sqrt(t) * lead):.3f}")

# %% [markdown]
# In `trialcalc` the design holds the size and the rule, and each method is one belief. Effects go
# in on their own scale, here as hazard ratios, and the package converts them to benefits.

# %%
hr = normal.HazardRatio()
trial = normal.Design(
    endpoint=hr,
    n=N,
    null=1,
    alternative="less",
    success=normal.Significant(alpha=alpha),
)
look = normal.Interim(estimate=observed, n=n)
prior = hr.prior(planned, n=prior_events)


def six_answers(design):
    return {
        "power at the planned effect": design.power(planned),
        "assurance": design.assurance(prior),
        "conditional power, planned effect": design.conditional_power(look, planned),
        "conditional power, trend": design.conditional_power(look),
        "predictive power, flat prior": design.predictive_power(look),
        "predictive power, with the prior": design.predictive_power(look, prior),
    }


clinical = replace(trial, success=normal.Relevant(relevant))
answers = {
    "trial success": six_answers(trial),
    "clinical success": six_answers(clinical),
}
book.table(pd.DataFrame(answers))

# %% tags=["checks"]
theta, mu, tau = -np.log(planned), -np.log(planned), prior.sd
w = tau**2 / (tau**2 + s**2 / t)
m, v = w * estimate + (1 - w) * mu, np.sqrt(w * s**2 / t)
z_n = np.sqrt(t) * estimate / s

# Each displayed formula, for both kinds of success.
for design, bar in ((trial, c), (clinical, -np.log(relevant))):
    displayed = [
        (theta - bar) / s,
        (mu - bar) / np.sqrt(s**2 + tau**2),
        (t * estimate + (1 - t) * theta - bar) / (s * np.sqrt(1 - t)),
        (z_n / np.sqrt(t) - bar / s) / np.sqrt(1 - t),
        np.sqrt(t) * (estimate - bar) / (s * np.sqrt(1 - t)),
        (t * estimate + (1 - t) * m - bar)
        / (s * np.sqrt((1 - t) * (1 + w * (1 - t) / t))),
    ]
    book.agree(norm.cdf(displayed), list(six_answers(design).values()))
book.agree(norm.cdf(lead), trial.conditional_power(look))
posterior = trial.posterior(look, prior)
book.agree([-np.log(posterior.median), posterior.sd], [m, v])
general = (t * estimate + (1 - t) * m - c) / np.sqrt(
    (1 - t) * s**2 + (1 - t) ** 2 * v**2
)
book.agree(norm.cdf(general), trial.probability(posterior, look))


# Another route: Bayes' theorem by quadrature, with no use of the normal posterior.
def prior_times_likelihood(benefit):
    return norm.pdf(benefit, mu, tau) * norm.pdf(estimate, benefit, s / np.sqrt(t))


def with_success(benefit):
    needed = s / (1 - t) * (c / s - np.sqrt(t) * z_n)
    return prior_times_likelihood(benefit) * norm.sf(
        needed, benefit, s / np.sqrt(1 - t)
    )


averaged = (
    integrate.quad(with_success, -2, 2)[0]
    / integrate.quad(prior_times_likelihood, -2, 2)[0]
)
book.agree(averaged, trial.predictive_power(look, prior))

# The B-value's moments and the two decompositions, from simulated observations.
runs = 20_000
data = np.random.default_rng(1).normal(theta, 2, size=(runs, N))
first, rest, whole = (
    data[:, :n].mean(axis=1),
    data[:, n:].mean(axis=1),
    data.mean(axis=1),
)
book.agree(whole, t * first + (1 - t) * rest)
z_first, z_rest = np.sqrt(t) * first / s, np.sqrt(1 - t) * rest / s
book.agree(whole / s, np.sqrt(t) * z_first + np.sqrt(1 - t) * z_rest)
assert ((whole > c) == (rest > (c - t * first) / (1 - t))).all()
b_value = np.sqrt(t) * z_first
book.within_error(b_value.mean(), theta / s * t, np.sqrt(t / runs))
book.within_error(np.cov(b_value, whole / s)[0, 1], t, np.sqrt((t + t**2) / runs))

low, high = trial.final_estimate(trial.posterior(look), look).interval(0.95)
assert low < trial.critical_value < 1 < high
book.glue(
    ".0%",
    hopeful=trial.conditional_power(look, planned),
    trend=trial.conditional_power(look),
    flat=trial.predictive_power(look),
    informed=trial.predictive_power(look, prior),
    coverage=0.95,
)
book.glue(".2f", low=low, high=high)
book.glue(".3f", critical=trial.critical_value)

# %% [markdown]
# One data set gives a chance of trial success of {glue:text}`hopeful` if the planned effect holds
# from now on, and {glue:text}`trend` if the trend does. Neither is wrong: they answer different
# questions, which {numref}`fig-b-value-projections` draws. Predictive power, which admits that the
# effect is unknown, is {glue:text}`flat` with a flat prior, and {glue:text}`informed` with a prior
# that is centred on the planned effect and worth 60 events. The clinical column asks for a hazard
# ratio below 0.80, a higher bar than the {glue:text}`critical` that significance takes.

# %% tags=["figure"]
future = np.linspace(t, 1, 100)
b_now, z_c, theta = t * estimate / s, c / s, -np.log(planned)
spread = norm.ppf(0.975) * np.sqrt((future - t) * future / t)
centre = b_now + (future - t) * estimate / s

fig, ax = plt.subplots()
ax.fill_between(
    future,
    centre - spread,
    centre + spread,
    color=plots.style("flat prior")["color"],
    alpha=0.12,
    lw=0,
)
ax.plot([0, t], [0, b_now], "-o", color="black", markevery=[1], label="so far")
ax.plot(future, centre, label="trend", **plots.style("trend"))
ax.plot(
    future,
    b_now + (future - t) * theta / s,
    label="planned effect",
    **plots.style("assumed effect"),
)
ax.plot([1, 1], [z_c, 4], color="black", lw=5, solid_capstyle="butt")
ax.text(1.015, 3, "success", rotation=90, va="center")
ax.axhline(z_c, **plots.style("guide"))
ax.set(xlabel="Information fraction", ylabel="B-value", xlim=(0, 1.05), ylim=(-1.3, 4))
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-b-value-projections"
# The B-value so far, and its expected path to the end under two beliefs. On average the planned effect
# would carry the trial past the bar (the horizontal line), and the trend would not. The band is the {glue:text}`coverage`
# prediction interval under a flat prior. At the end it spans hazard ratios from {glue:text}`low` to
# {glue:text}`high`, far more than the gap between the two lines.

# %% [markdown]
# ## Conditional power is the more extreme
#
# ```{prf:proposition} Trend against flat prior
# :label: prop-conditional-more-extreme
#
# For $0 < t < 1$, predictive power under a flat prior lies between one half and conditional power
# under the trend:
# $\Phi^{-1}(\operatorname{PP}_\text{flat}) = \sqrt{t}\;\Phi^{-1}\{\operatorname{CP}(\hat\theta_n)\}$.
# ```
#
# ```{prf:proof}
# The arguments of $\Phi$ in {eq}`eq-conditional-power-trend` and {eq}`eq-predictive-power-flat`
# differ by the factor $\sqrt{t}$, which is between 0 and 1.
# ```
#
# So at a given look the two carry the same information {cite:p}`lan2009`, but a threshold means
# different things on the two scales. The earlier the look, the larger the gap
# ({numref}`fig-conditional-against-predictive`).

# %% tags=["figure"]
conditional = np.linspace(0, 1, 1001)
fig, ax = plt.subplots()
ax.plot([0, 1], [0, 1], **plots.style("guide"))
for fraction in (0.1, 0.3, 0.7):
    predictive = norm.cdf(np.sqrt(fraction) * norm.ppf(conditional))
    ax.plot(conditional, predictive, label=f"look at {fraction:.0%}")
ax.set(
    xlabel="Conditional power under the trend",
    ylabel="Predictive power, flat prior",
    xlim=(0, 1),
    ylim=(0, 1),
)
ax.legend(loc="upper left")
plt.show()

# %% [markdown] tags=["caption"] label="fig-conditional-against-predictive"
# Predictive power against conditional power, for looks at three information fractions. Early in a
# trial, a conditional power that looks hopeless or certain corresponds to a predictive power much
# nearer one half. The grey diagonal is where the two would agree.

# %% [markdown]
# ## Where the boundaries come from
#
# With one analysis at the one-sided level $\alpha$, $z_c$ is the normal quantile $z_{1-\alpha}$. If the trial may also stop early for success, each look
# uses up part of $\alpha$, and the final bar rises. A *spending function* $\alpha(t)$ says how much
# may be used by fraction $t$ {cite:p}`demets1994`. The source's examples use the O'Brien-Fleming
# type. Let analysis $j$ come at fraction $t_j$ and have the statistic $Z_j$. Starting from
# $\alpha(t_0) = 0$, the boundaries $b_1, b_2, \dots$ solve, in turn,
#
# $$
# \Pr\nolimits_{\theta = 0}(Z_1 \le b_1, \dots, Z_{j-1} \le b_{j-1},\, Z_j > b_j)
# = \alpha(t_j) - \alpha(t_{j-1}),
# \qquad
# \alpha(t) = 2 - 2\,\Phi\left(\frac{z_{1-\alpha/2}}{\sqrt{t}}\right).
# $$ (eq-alpha-spending)
#
# Because the B-value has independent increments, the probability is a chain of one-dimensional
# integrals {cite:p}`armitage1969`. With a single interim look it is one integral:

# %%
spent = 2 * norm.sf(norm.ppf(1 - alpha / 2) / np.sqrt(t))
early = norm.isf(spent)


def crosses_late(final):
    def density(b):
        return norm.pdf(b, 0, np.sqrt(t)) * norm.sf(final, b, np.sqrt(1 - t))

    return integrate.quad(density, -np.inf, early * np.sqrt(t))[0]


late = optimize.brentq(lambda final: crosses_late(final) - (alpha - spent), 1, 3)
print(f"by hand   {early:.4f} {late:.4f}")
print("trialcalc {:.4f} {:.4f}".format(*spending.boundaries([t, 1], alpha)))

# %% tags=["checks"]
book.agree([early, late], spending.boundaries([t, 1], alpha), 1e-7)
candidates = normal.Interim(np.linspace(0.6, 1.2, 25), n)
trend, flat = (trial.conditional_power(candidates), trial.predictive_power(candidates))
assert (np.abs(flat - 0.5) < np.abs(trend - 0.5)).all()
book.agree(norm.ppf(flat), np.sqrt(t) * norm.ppf(trend), 1e-7)

# %% [markdown]
# Pass the final boundary to a design as `Significant(z=...)`. The formulas above then give the
# probability of passing it at the end. They leave out any further look in between. For the
# error rates of a design with several looks, see {doc}`/notebooks/practice/futility`.
#
# ## Where it breaks
#
# - **The effect changes over time.** The posterior assumes that one $\theta$ governs both parts of
#   the trial. If a treatment takes months to act, early data understate it, and both the trend and
#   predictive power are too gloomy. Equation {eq}`eq-probability-of-success` still applies if you supply a
#   belief about the remaining data yourself: that is `Design.probability`.
# - **The standard error is not known.** An interim estimate of it is treated as exact, which
#   matters in small trials ({doc}`continuous`).
# - **The estimate is not normal.** With few events, use exact sums ({doc}`beta-priors`).
# - **A probability is not a rule.** Stopping whenever it is low costs power, and how much is a
#   separate calculation ({doc}`/notebooks/practice/futility`).
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="correction" consequence=3
# (diff-which-is-more-extreme)=
# ### Conditional power is more extreme than predictive power, not less
#
# One sentence in Section 3.2 of {cite:t}`kundu2021` calls conditional power the less extreme of the
# two. The inequality beside it and Section 7 say the reverse, and they are right:
# {prf:ref}`prop-conditional-more-extreme` proves it for the trend against a flat prior. No number
# changes, and the authors' conclusion stands for that pair: at the same futility threshold below one
# half, or the same efficacy threshold above it, predictive power stops fewer trials.

# %% [markdown]
# Our copy of Section 2 also has $\Phi(1-\alpha)$ for the single-look boundary, where the quantile
# $\Phi^{-1}(1-\alpha)$ is meant. The source's Table 1 translates as follows.
#
# | Source | This book | Meaning |
# |---|---|---|
# | $\hat\theta(t)$, $\hat\theta(1-t)$, $\hat\theta(1)$ | $\hat\theta_n$, $\hat\theta_\text{rest}$, $\hat\theta_N$ | Estimates from the data so far, to come, and all |
# | $Z(t)$, $Z(1-t)$, $Z(1)$ | $Z_n$, $Z_\text{rest}$, $Z_N$ | Their z statistics |
# | $k$, $\tilde k$ | $s$ | Final standard error, from the interim or as planned |
# | $c(t)$; $\gamma$ | $b_j$; $z_c$ | Efficacy boundary; final bar in standard errors |
# | $\theta'$ | $\theta_*$ | Benefit assumed for the remaining data |
# | $\theta_0$, $\sigma_0$; $\psi$ | $\mu$, $\tau$; $w$ | Prior mean and SD; weight of the interim data |
# | PoS, CP, PPoS | $A$, $\operatorname{CP}$, $\operatorname{PP}$ | Assurance, conditional and predictive power |
#
# ## Reporting it
#
# Name the belief, or the number cannot be interpreted. `trial.describe()` supplies the design; add:
#
# > After 160 of 400 planned deaths, the estimated hazard ratio was 0.88. The probability of a
# > significant final result (one-sided level 0.025) was {glue:text}`trend` if the current trend
# > continued and {glue:text}`hopeful` if the remaining data had the planned hazard ratio of 0.75.
# > Predictive power under a flat prior was {glue:text}`flat`, with a {glue:text}`coverage`
# > prediction interval for the final hazard ratio of {glue:text}`low` to {glue:text}`high`.
#
# ## Exercises
#
# ```{exercise} What it would take
# :label: ex-remaining-effect-needed
#
# What hazard ratio must the remaining data show for the trial to succeed? What is conditional power
# if that is their true hazard ratio?
# ```

# %% [markdown] tags=["solution"]
# Equation {eq}`eq-success-condition` gives the benefit needed. If that is the true one, the remaining
# estimate is as likely to fall above it as below, so conditional power is one half.

# %% tags=["solution"]
needed = np.exp(-(c - t * estimate) / (1 - t))
book.agree(trial.conditional_power(look, needed), 0.5)
print(f"hazard ratio needed: {needed:.3f}")

# %% [markdown]
# ```{exercise} Today's forecast of tomorrow's forecast
# :label: ex-predictive-averages-to-assurance
#
# Show that predictive power, averaged over the interim results that the prior predicts, equals
# assurance. Does the same hold for conditional power under the trend?
# ```

# %% [markdown] tags=["solution"]
# Predictive power is $\Pr(\text{success} \mid \hat\theta_n)$ in the joint distribution of the benefit
# and the data, so its mean is $\Pr(\text{success}) = A$ by the law of total probability. Under the
# prior, $\hat\theta_n \sim \mathrm{N}(\mu, \tau^2 + s^2/t)$. Conditional power under the trend is
# not a conditional probability in that distribution, and averages to something else.

# %% tags=["solution"]
nodes, weights = np.polynomial.hermite_e.hermegauss(150)
benefits = -np.log(planned) + nodes * np.sqrt(prior.sd**2 + s**2 / t)
possible = normal.Interim(np.exp(-benefits), n)
weights /= weights.sum()

assurance = trial.assurance(prior)
mean_trend = weights @ trial.conditional_power(possible)
book.agree(weights @ trial.predictive_power(possible, prior), assurance)
assert abs(mean_trend - assurance) > 0.01
print(f"assurance              {assurance:.4f}")
print(f"mean conditional power {mean_trend:.4f}")

# %% [markdown]
# ```{exercise} The same threshold on another scale
# :label: ex-threshold-on-two-scales
#
# The charter says to consider stopping if "the probability of success is below one in five", and
# names no measure. At this look, for which hazard ratios would the trend and the flat prior
# disagree? What should the committee ask for?
# ```

# %% [markdown] tags=["solution"]
# Between the two values below, the trend says stop and the flat prior says continue. The observed
# hazard ratio is one of those in dispute. The committee
# should have the measure fixed before it sees unblinded data, and ask for the boundary as a hazard
# ratio together with the power that it costs.

# %% tags=["solution"]
cut = {}
for belief in ("trend", "flat"):
    rule = normal.Predictive(1 / 5, belief)
    plan = normal.Monitored(trial, looks=[n], continue_if=rule)
    cut[belief] = plan.boundaries.stop_effect[0]
    kept = plan.operating_characteristics(planned).success.item()
    lost = trial.power(planned) - kept
    print(f"{belief:5}: stop above {cut[belief]:.3f}, power lost {lost:.3f}")
assert cut["trend"] < observed < cut["flat"]

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`kundu2021` |
# |---|---|---|
# | {eq}`eq-final-estimate` The final estimate in two parts | {meth}`~trialcalc.normal.Design.final_estimate` | Equation 2.5 |
# | {eq}`eq-b-value` The B-value | | Equations 2.1 and 2.2 |
# | {eq}`eq-z-decomposition` The final z in two parts | | Equations 2.3 and 2.4 |
# | {eq}`eq-success-condition` What the remaining data must show | {attr}`~trialcalc.normal.Design.critical_value` | Equation 2.6 |
# | {prf:ref}`prop-probability-of-success`, {eq}`eq-probability-of-success` Probability of success | {meth}`~trialcalc.normal.Design.probability` | |
# | {eq}`eq-power` Power | {meth}`~trialcalc.normal.Design.power` | |
# | {eq}`eq-assurance` Assurance | {meth}`~trialcalc.normal.Design.assurance` | Equation 3.6 |
# | {eq}`eq-conditional-power` Conditional power | {meth}`~trialcalc.normal.Design.conditional_power` | Equation 3.1 |
# | {eq}`eq-conditional-power-trend` Conditional power under the trend | {meth}`~trialcalc.normal.Design.conditional_power` | Equation 3.2 |
# | {eq}`eq-normal-posterior` The normal posterior | {meth}`~trialcalc.normal.Design.posterior` | After equation 3.3 |
# | {eq}`eq-predictive-power` Predictive power | {meth}`~trialcalc.normal.Design.predictive_power` | Equation 3.4 |
# | {eq}`eq-predictive-power-flat` Predictive power, flat prior | {meth}`~trialcalc.normal.Design.predictive_power` | Equation 3.5 |
# | {prf:ref}`prop-conditional-more-extreme` Trend against flat prior | | Section 3.2 |
# | {eq}`eq-alpha-spending` Spending boundaries | {func}`~trialcalc.spending.boundaries` | Section 2 |
