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
# (practice-one-formula)=
# # Any rule, any belief
#
# A survival trial of 300 deaths has three audiences. The regulator wants a significant result. The
# payer wants a hazard ratio below 0.85. Clinicians, who have seen such drugs fail, want a result
# that would convince a sceptic. After 150 deaths the hazard ratio is 0.80, and the sponsor, whose
# own prior is hopeful, asks how likely the trial is to satisfy all three.
#
# None of the book's four sources has a formula for that: there are several rules, and the prior in
# the analysis is not the prior in the forecast. This chapter derives one that allows any of these
# rules, any belief and any data so far, and then recovers the sources' formulas from it.
# It builds on {doc}`/notebooks/interim/framework`. The trial is an invented one.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import integrate, optimize, special, stats
from scipy.stats import norm

from trialcalc import Beta, LogNormal, Normal, binomial, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
N, n = 300, 150  # deaths at the end, and so far
observed = 0.80  # the hazard ratio so far
alpha, relevant = 0.025, 0.85  # the regulator's level, the payer's threshold
level, sceptic_deaths = 0.975, 100  # the sceptic's rule and prior
planned, sponsor_deaths = 0.70, 60  # the sponsor's prior
draws = 40  # random inputs for each check of a source's formula

# %% [markdown]
# ## The result
#
# As before, $\theta$ is the benefit, and an estimate from $n$ patients or events is normal with
# known standard error $\sigma/\sqrt{n}$. A normal prior with standard deviation $\tau$ carries as
# much information as $\sigma^2/\tau^2$ of them, and we call that its *worth*.
#
# ### Every rule is a bar
#
# Take the rule that the posterior probability of $\theta > \theta_{\min}$ must exceed $\lambda$, under
# an analysis prior with mean $\mu_a$ and worth $n_a$. The other rules are special cases of it, with
# a prior that is worth nothing.
#
# | Rule | $n_a$ | $\theta_{\min}$ | $\lambda$ |
# |---|---|---|---|
# | Significance | 0 | 0 | $1 - \alpha$ |
# | Relevance of the estimate | 0 | any | $1/2$ |
# | Confidence | 0 | any | any |
# | Posterior probability | any | any | any |
#
# After all $N$ observations the posterior is normal, with mean
# $(n_a\mu_a + N\hat\theta_N)/(n_a + N)$ and variance $\sigma^2/(n_a + N)$. The rule holds when that
# mean lies more than $z_\lambda$ standard deviations above $\theta_{\min}$. Solving for the estimate,
# it holds when $\hat\theta_N > c$, where
#
# $$
# c = \theta_{\min}
# + \frac{z_\lambda\,\sigma\sqrt{n_a + N} - n_a\,(\mu_a - \theta_{\min})}{N}.
# $$ (eq-general-bar)
#
# We call the critical value $c$ the rule's *bar*. Several rules hold together when the estimate passes the highest of their bars.
#
# ### Every belief is an average
#
# ```{prf:proposition} One formula
# :label: prop-one-formula
#
# Let $0 \le n < N$ observations have given the estimate $\hat\theta_n$. Suppose that the benefit in
# the remaining data is believed to be normal, with mean $m$ and standard deviation $v \ge 0$. Then
# the rule above is met with probability
#
# $$
# \begin{aligned}
# P &= \Phi\left(\frac{E - z_\lambda\,\sigma\sqrt{n_a + N}}
# {\sqrt{(N-n)\,\sigma^2 + (N-n)^2\,v^2}}\right), \\[1ex]
# E &= n_a\,(\mu_a - \theta_{\min}) + n\,(\hat\theta_n - \theta_{\min})
# + (N-n)\,(m - \theta_{\min}).
# \end{aligned}
# $$ (eq-one-formula)
#
# Under any other belief, with distribution function $F$, the probability is
#
# $$
# \int P(m = \theta,\ v = 0)\,dF(\theta).
# $$ (eq-any-belief)
#
# Under either, the probability of meeting several such rules is the smallest of their separate
# probabilities.
# ```
#
# ```{prf:proof}
# In {eq}`eq-probability-of-success` put $t = n/N$ and $s^2 = \sigma^2/N$, and multiply above and
# below by $N$. The denominator becomes that of {eq}`eq-one-formula`, and the numerator
# $n\,\hat\theta_n + (N-n)\,m - Nc$. Substitute $c$ from {eq}`eq-general-bar`, and share
# $N\theta_{\min}$ between the $n$ observations made and the $N - n$ to come. That gives
# {eq}`eq-one-formula`.
#
# Given the benefit $\theta$ in the remaining data, the same formula holds with $m = \theta$ and
# $v = 0$. The law of total probability then gives {eq}`eq-any-belief`. Finally, the events
# $\hat\theta_N > c$ for different bars are nested, so their intersection is the least likely of them.
# ```
#
# Read $E$ as the evidence that the trial is expected to hold at the end. It has three parts, each a
# size times a lead over the threshold: what the analysis prior brings, what has been observed, and
# what is still expected. The rule demands $z_\lambda\,\sigma\sqrt{n_a + N}$ of it. The denominator is
# the uncertainty in the third part, from chance and from doubt about the effect.
#
# The belief is a separate choice from the rule. These are the usual ones, for a design prior with
# mean $\mu$ and worth $n_0$:
#
# | Belief | $m$ | $v^2$ |
# |---|---|---|
# | A fixed benefit | $\theta_*$ | 0 |
# | The current trend | $\hat\theta_n$ | 0 |
# | The prior as it stands | $\mu$ | $\sigma^2/n_0$ |
# | The prior, updated | $\dfrac{n_0\,\mu + n\,\hat\theta_n}{n_0 + n}$ | $\dfrac{\sigma^2}{n_0 + n}$ |
# | A flat prior, updated | $\hat\theta_n$ | $\sigma^2/n$ |
#
# ## Three audiences
#
# The sceptic's prior is centred on no effect and worth 100 deaths, and it takes a posterior
# probability of 0.975 to convince them. The sponsor's is centred on a hazard ratio of 0.70 and worth
# 60 deaths. The benefit is minus the log hazard ratio, and $\sigma = 2$. Here is
# {eq}`eq-one-formula` as code, with `least` for $\theta_{\min}$.


# %%
def one_formula(*, sigma, N, z, m, v=0, n=0, estimate=0, n_a=0, mu_a=0, least=0):
    evidence = n_a * (mu_a - least) + n * (estimate - least) + (N - n) * (m - least)
    demanded = z * sigma * np.sqrt(n_a + N)
    spread = np.sqrt((N - n) * sigma**2 + (N - n) ** 2 * v**2)
    return norm.cdf((evidence - demanded) / spread)


estimate, mu = -np.log(observed), -np.log(planned)
m = (sponsor_deaths * mu + n * estimate) / (sponsor_deaths + n)
v = 2 / np.sqrt(sponsor_deaths + n)

audiences = {
    "payer": {"z": 0, "least": -np.log(relevant)},
    "regulator": {"z": norm.ppf(1 - alpha)},
    "sceptic": {"z": norm.ppf(level), "n_a": sceptic_deaths},
}
for name, rule in audiences.items():
    chance = one_formula(sigma=2, N=N, n=n, estimate=estimate, m=m, v=v, **rule)
    print(f"{name:9} {chance:.3f}")

# %% [markdown]
# In `trialcalc` the rule belongs to the design, and {meth}`~trialcalc.normal.Design.probability`
# takes the belief and the data. The four named probabilities are shorthand for it.

# %%
hr = normal.HazardRatio()
rules = {
    "payer": normal.Relevant(relevant),
    "regulator": normal.Significant(alpha=alpha),
    "sceptic": normal.Posterior(level, hr.prior(1, n=sceptic_deaths)),
}
rules["all three"] = rules["payer"] & rules["regulator"] & rules["sceptic"]
trial = normal.Design(
    endpoint=hr, n=N, null=1, alternative="less", success=rules["all three"]
)
look = normal.Interim(observed, n)
sponsor = hr.prior(planned, n=sponsor_deaths)
beliefs = {
    "planned effect": planned,
    "sponsor's prior": trial.posterior(look, sponsor),
    "trend": observed,
}

# %% tags=["folded"]
designs = {name: replace(trial, success=rule) for name, rule in rules.items()}
answers = pd.DataFrame(
    {
        name: {"bar": design.critical_value}
        | {label: design.probability(b, look) for label, b in beliefs.items()}
        for name, design in designs.items()
    }
).T
book.table(answers)

# %% tags=["checks"]
data = {"sigma": 2, "N": N, "n": n, "estimate": estimate}
by_hand = [one_formula(**data, m=m, v=v, **rule) for rule in audiences.values()]
overall = trial.predictive_power(look, sponsor)
book.agree([*by_hand, min(by_hand)], answers["sponsor's prior"])
book.agree(by_hand[2], overall)
book.agree(answers.loc["all three"], answers.iloc[:3].min())
assert np.prod(by_hand) < overall

# Any rule, belief and data, in both directions.
rng = np.random.default_rng(61)
for sign in rng.choice([1, -1], draws):
    null, least, mu_a, seen, mean = rng.normal(0, 0.1, 5)
    sigma, sd, lam, n_a, so_far, total = rng.uniform(
        [1, 0, 0.3, 5, 1, 100], [3, 0.3, 0.99, 100, 90, 200]
    )
    analysis = Normal(null + sign * mu_a, sigma / np.sqrt(n_a))
    design = normal.Design(
        endpoint=normal.Mean(sigma),
        n=total,
        null=null,
        alternative="greater" if sign > 0 else "less",
        success=normal.Posterior(lam, analysis, beyond=null + sign * least),
    )
    z = norm.ppf(lam)
    bar = least + (z * sigma * np.sqrt(n_a + total) - n_a * (mu_a - least)) / total
    book.agree(null + sign * bar, design.critical_value)
    book.agree(
        one_formula(
            sigma=sigma,
            N=total,
            z=z,
            m=mean,
            v=sd,
            n=so_far,
            estimate=seen,
            n_a=n_a,
            mu_a=mu_a,
            least=least,
        ),
        design.probability(
            Normal(null + sign * mean, sd), normal.Interim(null + sign * seen, so_far)
        ),
    )

# Other routes: quadrature over the belief, and trials judged by each rule as worded.
book.agree(
    integrate.quad(
        lambda theta: (
            one_formula(**data, m=theta, **audiences["sceptic"]) * norm.pdf(theta, m, v)
        ),
        -2,
        2,
    )[0],
    overall,
)
runs = 400_000
final = (
    n * estimate + rng.normal((N - n) * rng.normal(m, v, runs), 2 * np.sqrt(N - n))
) / N
pooled = sceptic_deaths + N
won = (
    (np.exp(-final) < relevant)
    & (norm.sf(final * np.sqrt(N) / 2) < alpha)
    & (norm.sf(0, N * final / pooled, 2 / np.sqrt(pooled)) > level)
)
error = won.std() / np.sqrt(runs)
book.within_error(won.mean(), overall, error)
book.glue(
    ".1%",
    overall=overall,
    product=np.prod(by_hand),
    simulated=won.mean(),
    hopeful=trial.conditional_power(look, planned),
    trend=trial.conditional_power(look),
)
book.glue(".2%", error=error)
book.glue(".2f", bar=trial.critical_value)

# %% [markdown]
# The sceptic sets the strictest bar, a hazard ratio below {glue:text}`bar`, so the sponsor's answer is
# {glue:text}`overall`. Simulated trials, each judged by the three rules as worded, give
# {glue:text}`simulated` (standard error {glue:text}`error`). Multiplying the three probabilities
# would give {glue:text}`product`, which is wrong: whoever convinces the sceptic has satisfied the
# other two. {numref}`fig-rules-and-beliefs` draws the table.

# %% tags=["figure"]
finals = np.linspace(0.62, 0.95, 300)
bars = answers.bar.iloc[:3]
fig, ax = plt.subplots()
for (label, belief), name in zip(
    beliefs.items(), ["assumed effect", "prior", "trend"], strict=True
):
    forecast, style = trial.final_estimate(belief, look), plots.style(name)
    ax.plot(finals, forecast.cdf(finals), label=label, **style)
    ax.plot(bars, forecast.cdf(bars), "o", color=style["color"], ms=5)
for (name, bar), side in zip(bars.items(), ["center", "center", "right"], strict=True):
    ax.axvline(bar, **plots.style("guide"))
    ax.text(bar, 1.03, name, ha=side)
ax.set(
    xlabel="Bar for the final hazard ratio",
    ylabel="Probability of finishing below the bar",
    xlim=finals[[0, -1]],
    ylim=(0, 1.01),
)
plots.label_lines(ax)
plt.show()

# %% [markdown] tags=["caption"] label="fig-rules-and-beliefs"
# The probability of success for three rules and three beliefs. A belief chooses the curve, a rule
# chooses the vertical line, and each dot is an entry of the table. The sponsor's prior has been
# updated by the interim data. A stricter rule lies further to the left.

# %% [markdown]
# ## The sources' normal formulas
#
# Each formula below is in its source's own symbols, which clash with ours and with each other's.
# Each is evaluated as displayed on 40 random inputs, and must agree both with {eq}`eq-one-formula`
# and with `trialcalc`.
#
# ### Moser: no data yet
#
# {cite:t}`moser2023` plans a non-inferiority trial, in which a risk difference $\delta$ should be
# below a margin $\delta^*$ (Section 2.2.1). So $n = 0$ and $\theta_{\min} = 0$ throughout, and the
# symbols translate as follows.
#
# | Source | This book |
# |---|---|
# | $\delta^* - \delta$; $\delta^* - d$ | $\theta$; $\mu$, or $\mu_a$ |
# | $\sigma_{treat}$ | $s = \sigma/\sqrt{N}$ |
# | $\sigma_{prior}$ | $\tau$, or $\tau_a$; so $n_a/N = \sigma_{treat}^2/\sigma_{prior}^2$ |
# | $1 - \epsilon$ | $\lambda$ |
#
# With a significance test, a fixed effect gives power and the prior gives average power:
#
# $$
# \Phi\left(-z_{1-\alpha} - \frac{\delta - \delta^*}{\sigma_{treat}}\right),
# \qquad
# AP = \Phi\left(\frac{-z_{1-\alpha}\,\sigma_{treat} - (d - \delta^*)}
# {\sqrt{\sigma_{treat}^2 + \sigma_{prior}^2}}\right).
# $$
#
# The second is corrected: the source divides by $\sigma_{prior}$ alone
# ({doc}`/notebooks/design/average-power`). With the prior in the analysis, a fixed effect gives
# Bayesian power,
#
# $$
# \Phi\left(-z_{1-\epsilon}\sqrt{1 + \frac{\sigma_{treat}^2}{\sigma_{prior}^2}}
# - \frac{1}{\sigma_{treat}}\left[\delta - \delta^*\left\{1 + \frac{\sigma_{treat}^2}{\sigma_{prior}^2}\right\}\right]
# - \frac{\sigma_{treat}}{\sigma_{prior}^2}\,d\right),
# $$
#
# and the same prior as the belief gives Bayesian average power,
#
# $$
# BAP = \Phi\left(-z_{1-\epsilon}\,\frac{\sigma_{treat}}{\sigma_{prior}}
# - \frac{\sqrt{\sigma_{treat}^2 + \sigma_{prior}^2}}{\sigma_{prior}^2}\,(d - \delta^*)\right).
# $$
#
# ```{dropdown} Moser's other formulas
#
# Given the estimate $D$, the posterior and the required difference, which is {eq}`eq-general-bar`, are
#
# $$
# \begin{gathered}
# \Delta \mid D \sim \mathrm{N}\left(
# \frac{\sigma_{treat}^2\,d + \sigma_{prior}^2\,D}{\sigma_{treat}^2 + \sigma_{prior}^2},\;
# \frac{\sigma_{treat}^2\,\sigma_{prior}^2}{\sigma_{treat}^2 + \sigma_{prior}^2}\right), \\[1.5ex]
# D_{suc} = -z_{1-\epsilon}\,\frac{\sigma_{treat}}{\sigma_{prior}}\sqrt{\sigma_{treat}^2 + \sigma_{prior}^2}
# + \delta^*\left(1 + \frac{\sigma_{treat}^2}{\sigma_{prior}^2}\right)
# - \frac{\sigma_{treat}^2}{\sigma_{prior}^2}\,d.
# \end{gathered}
# $$
#
# Setting power at $\delta_A$ to $1 - \beta$ gives the size of the control arm, for allocation $a$ and
# variances $\sigma_1^2$ and $\sigma_0^2$ per patient:
#
# $$
# n_0 = (z_{1-\beta} + z_{1-\alpha})^2\,\frac{\sigma_1^2 + a\,\sigma_0^2}{a\,(\delta_A - \delta^*)^2}.
# $$
#
# Power falls as $\delta$ rises, so the random probability to reject is at most $y$ when $\delta$ is
# at least the value that has power $y$. The prior probability of that, and its density, are
#
# $$
# \begin{gathered}
# P(RPR \le y) = 1 - \Phi(u),
# \qquad
# f(y) = \frac{\sigma_{treat}}{\sigma_{prior}}\,\frac{\phi(u)}{\phi\{\Phi^{-1}(y)\}}, \\[1.5ex]
# u = \frac{\sigma_{treat}}{\sigma_{prior}}
# \left[-z_{1-\alpha} - \frac{d - \delta^*}{\sigma_{treat}} - \Phi^{-1}(y)\right].
# \end{gathered}
# $$
#
# Expected power is {eq}`eq-any-belief` with the prior cut off at the margin, and prior-adjusted power
# is $PAP = EP \cdot P(\Delta \le \delta^*)$.
#
# With $n$ patients in each arm, a common variance $\sigma^2$ and a prior worth $m$ per arm, the ratio
# $\sigma_{treat}/\sigma_{prior}$ is $\sqrt{m/n}$. The posterior has mean $(md + nD)/(n+m)$ and variance
# $2\sigma^2/(n+m)$, and the two Bayesian powers become
#
# $$
# \begin{gathered}
# \Phi\left(-z_{1-\epsilon}\sqrt{\frac{n+m}{n}} - \frac{m\,d}{\sqrt{2n\sigma^2}}
# - \sqrt{\frac{n}{2\sigma^2}}\left\{\delta - \delta^*\,\frac{n+m}{n}\right\}\right), \\[1.5ex]
# BAP = \Phi\left(-z_{1-\epsilon}\sqrt{\frac{m}{n}} - \sqrt{\frac{(m+n)\,m}{2n\sigma^2}}\,(d - \delta^*)\right).
# \end{gathered}
# $$
#
# Our copy of the source has $\delta$ for $d$ in that mean, an extra $n$ under the last root of the first
# power, and no $\Phi$ in the second. No published number uses these forms.
# ```


# %% tags=["checks"]
def same(*routes):
    """All routes agree, on inputs that mostly keep the answer away from 0 and 1."""
    for route in routes[1:]:
        book.agree(routes[0], route)
    assert np.mean(np.abs(np.array(routes[0]) - 0.5) < 0.49) > 0.5


def moser(rng, equal_arms):
    p1, p0, a, n0, worth = rng.uniform([0.1, 0.1, 0.5, 50, 5], [0.5, 0.5, 2, 200, 100])
    p1, a = (p0, 1) if equal_arms else (p1, a)
    margin, delta, d = rng.uniform([0.05, -0.05, -0.05], [0.15, 0.04, 0.1])
    size, epsilon, y = rng.uniform([0.01, 0.01, 0.5], [0.1, 0.1, 0.95])
    var1, var0 = p1 * (1 - p1), p0 * (1 - p0)
    treat, prior = (
        np.sqrt(var1 / (a * n0) + var0 / n0),
        np.sqrt((var1 + var0) / worth),
    )
    z, z_e, ratio = norm.isf(size), norm.isf(epsilon), treat**2 / prior**2
    both = np.hypot(treat, prior)

    published = [
        -z - (delta - margin) / treat,
        (-z * treat - (d - margin)) / both,
        -z_e * np.sqrt(1 + ratio)
        - (delta - margin * (1 + ratio)) / treat
        - treat / prior**2 * d,
        -z_e * treat / prior - both / prior**2 * (d - margin),
    ]
    if equal_arms:
        share = (n0 + worth) / n0
        published[2:] = [
            -z_e * np.sqrt(share)
            - worth * d / np.sqrt(2 * n0 * var0)
            - np.sqrt(n0 / (2 * var0)) * (delta - margin * share),
            -z_e * np.sqrt(worth / n0)
            - np.sqrt((worth + n0) * worth / (2 * n0 * var0)) * (d - margin),
        ]

    total = (1 + a) * n0
    test = {"sigma": treat * np.sqrt(total), "N": total, "z": z}
    bayes = test | {"z": z_e, "n_a": total * ratio, "mu_a": margin - d}
    general = [
        one_formula(**rule, m=margin - centre, v=sd)
        for rule in (test, bayes)
        for centre, sd in ((delta, 0), (d, prior))
    ]

    belief = Normal(d, prior)
    classical = normal.Design(
        endpoint=normal.RiskDifference(treatment=p1, control=p0, allocation=a),
        n=total,
        null=margin,
        alternative="less",
        success=normal.Significant(alpha=size),
    )
    bayesian = replace(classical, success=normal.Posterior(1 - epsilon, belief))
    package = [
        p for x in (classical, bayesian) for p in (x.power(delta), x.assurance(belief))
    ]

    # The posterior, taking delta as the estimate, and the required difference.
    posterior = classical.posterior(normal.Interim(delta, total), belief)
    moments = np.array([treat**2 * d + prior**2 * delta, treat**2 * prior**2]) / both**2
    book.agree(moments, [posterior.mean, posterior.sd**2])
    if equal_arms:
        book.agree(np.array([worth * d + n0 * delta, 2 * var0]) / (n0 + worth), moments)
        book.agree(treat / prior, np.sqrt(worth / n0))
    required = -z_e * treat / prior * both + margin * (1 + ratio) - ratio * d
    book.agree(required, bayesian.critical_value)
    book.agree(one_formula(**bayes, m=margin - required), 0.5)
    # Sample size.
    needed = (
        (1 + a)
        * (norm.ppf(y) + z) ** 2
        * (var1 + a * var0)
        / (a * (delta - margin) ** 2)
    )
    book.agree(one_formula(**test | {"N": needed}, m=margin - delta), y)
    book.agree(replace(classical, n=needed).power(delta), y)
    # The distribution of power: the effect at its quantile has power y.
    u = treat / prior * (-z - (d - margin) / treat - norm.ppf(y))
    book.agree(one_formula(**test, m=margin - (d + u * prior)), y)
    random_power = classical.power_distribution(belief)
    book.agree(
        [1 - norm.cdf(u), treat / prior * norm.pdf(u) / norm.pdf(norm.ppf(y))],
        [random_power.cdf(y), random_power.pdf(y)],
    )
    # Expected and prior-adjusted power.
    adjusted = integrate.fixed_quad(
        lambda theta: one_formula(**test, m=theta) * norm.pdf(theta, margin - d, prior),
        0,
        margin - d + 9 * prior,
        n=200,
    )[0]
    book.agree(adjusted / belief.cdf(margin), classical.expected_power(belief))
    book.agree(adjusted, classical.assurance_by_region(belief).success[0])

    uncorrected = norm.cdf((-z * treat - (d - margin)) / prior)
    return norm.cdf(published), general, package, np.full(4, uncorrected)


for equal_arms in (False, True):
    *routes, uncorrected = np.stack([moser(rng, equal_arms) for _ in range(draws)], 1)
    same(*routes)
    assert np.abs(uncorrected - routes[2])[:, 1].max() > 0.01

# %% [markdown]
# ### Kundu, Samanta and Mondal: no analysis prior
#
# {cite:t}`kundu2021` have $n_a = 0$. Their $k$ is our $s$, and their $\gamma$ is $c/s$, which covers
# both significance and relevance; $\hat\theta(t)$ and $Z(t)$ are the interim estimate and its z statistic.
# Their prior has mean $\theta_0$ and standard deviation $\sigma_0$,
# and $\psi = \sigma_0^2/(\sigma_0^2 + k^2/t)$. The five beliefs of our table give their five general
# formulas. A fixed benefit $\theta'$ gives equation 3.1, and the trend equation 3.2:
#
# $$
# \begin{gathered}
# \Phi\left(\frac{1}{\sqrt{1-t}}\left[\frac{\hat\theta(t)}{k}
# \left\{t + (1-t)\,\frac{\theta'}{\hat\theta(t)}\right\} - \gamma\right]\right), \\[1.5ex]
# \Phi\left(\frac{1}{\sqrt{1-t}}\left[\frac{Z(t)}{\sqrt{t}} - \gamma\right]\right).
# \end{gathered}
# $$
#
# The updated prior gives equation 3.4:
#
# $$
# 1 - \Phi\left(\frac{\frac{k}{1-t}\,[\gamma - \sqrt{t}\,Z(t)] - \psi\,\hat\theta(t) - (1-\psi)\,\theta_0}
# {k\,\sqrt{1/(1-t) + \psi/t}}\right).
# $$
#
# The flat prior gives equation 3.5, and the prior with $n = 0$ equation 3.6, in which $\tilde k$ is
# the standard error as planned:
#
# $$
# \Phi\left(\frac{\sqrt{t}}{\sqrt{1-t}}\left[\frac{Z(t)}{\sqrt{t}} - \gamma\right]\right),
# \qquad
# \Phi\left(\frac{\theta_0 - \tilde k\,\gamma}{\sqrt{\sigma_0^2 + \tilde k^2}}\right).
# $$
#
# Their Section 4 writes these five out for six endpoints, which differ only in the benefit and in
# $\sigma$. Here $r^2 = (a+1)^2/a$ for allocation $a$, and $s_n$ is the standard deviation of one
# observation.
#
# | Endpoint | $\hat\theta_n$ | $\sigma$ | Equations |
# |---|---|---|---|
# | One mean | $\bar x_n - \mu_1$ | $s_n$ | Eqs. 4.1–4.5 |
# | Two means | $\delta_n - \Delta_1$ | $r\,s_n$ | Eqs. 4.7–4.11 |
# | One rate | $p_n - \Pi_1$ | $s_n$ | Eqs. 4.13–4.17 |
# | Two rates | $\delta_n - \Delta_1$ | $r\,s_n$ | Eqs. 4.7–4.11 |
# | Median survival | $\log(m_d/M_1)$ | $\xi$ | Eqs. 4.20–4.24 |
# | Hazard ratio | $\log(\Delta_1/\delta_d)$ | $r$ | Eqs. 4.26–4.30 |
#
# ```{dropdown} The five formulas in sizes
#
# For two means they are, in the source's order: conditional power at $\Delta'$ and under the trend,
# predictive power without and with a prior centred on $\Delta_0$, and assurance.
#
# $$
# \begin{gathered}
# \Phi\left(\frac{1}{r s_n}\sqrt{\frac{N}{N-n}}
# \left[\frac{n(\delta_n - \Delta_1) + (N-n)(\Delta' - \Delta_1)}{\sqrt{N}} - r s_n\gamma\right]\right), \\[1.5ex]
# \Phi\left(\frac{1}{r s_n}\sqrt{\frac{N}{N-n}}\left[(\delta_n - \Delta_1)\sqrt{N} - r s_n\gamma\right]\right), \\[1.5ex]
# \Phi\left(\frac{1}{r s_n}\sqrt{\frac{n}{N-n}}\left[(\delta_n - \Delta_1)\sqrt{N} - r s_n\gamma\right]\right), \\[1.5ex]
# \Phi\left(\frac{1}{r s_n}\sqrt{\frac{n}{N-n}}\;
# \frac{(1-\psi)\,L + \psi\,(\delta_n - \Delta_1)\sqrt{N} - r s_n\gamma}{\sqrt{\psi + (1-\psi)\,n/N}}\right), \\[1.5ex]
# \Phi\left(\frac{\sqrt{N}\,(\Delta_0 - \Delta_1) - r\tilde\sigma\gamma}{\sqrt{N\sigma_0^2 + r^2\tilde\sigma^2}}\right).
# \end{gathered}
# $$
#
# To fit the page we have written $L$ for $\{n(\delta_n - \Delta_1) + (N-n)(\Delta_0 - \Delta_1)\}/\sqrt{N}$.
# The weight is $\psi = n\sigma_0^2/(n\sigma_0^2 + r^2 s_n^2)$, and $\tilde\sigma$ is the planned
# standard deviation. The other endpoints replace the benefits and $r s_n$ as in the table; for
# survival, the sizes count events.
# ```
#
# For rates our copy has $N s_n^2$ in the denominator of $\psi$. We use the general weight, as the
# source's own example does ({doc}`/notebooks/interim/binary`).


# %% tags=["checks"]
def kundu(rng, kind):
    a, s_n, p_t, p_c = rng.uniform([0.5, 0.5, 0.3, 0.3], [3, 1.5, 0.7, 0.7])
    r = np.sqrt((a + 1) ** 2 / a)
    pooled = np.sqrt(a / (a + 1) * (p_t * (1 - p_t) / a + p_c * (1 - p_c)))
    # The endpoint, its sigma and null, and the effect that has a given benefit.
    endpoint, sigma, null, effect = [
        (normal.Mean(s_n), s_n, 2, lambda b: 2 + b),
        (normal.MeanDifference(s_n, a), r * s_n, -0.1, lambda b: b - 0.1),
        (normal.Proportion(p_t), np.sqrt(p_t * (1 - p_t)), 0.3, lambda b: 0.3 + b),
        (
            normal.RiskDifference(treatment=p_t, control=p_c, allocation=a),
            r * pooled,
            0.05,
            lambda b: 0.05 + b,
        ),
        (normal.MedianSurvival(xi=s_n), s_n, 12, lambda b: 12 * np.exp(b)),
        (normal.HazardRatio(a), r, 1.1, lambda b: 1.1 * np.exp(-b)),
    ][kind]
    n, N, gamma = rng.uniform([20, 150, 1.5], [120, 300, 2.5])
    k, t, root = sigma / np.sqrt(N), n / N, np.sqrt(N)
    seen, assumed, centre, sd = k * rng.uniform(0.5, 3.5, 4)

    z_t, psi = seen / k * np.sqrt(t), sd**2 / (sd**2 + k**2 / t)
    bar = k / (1 - t) * (gamma - np.sqrt(t) * z_t)
    section_3 = [
        (seen / k * (t + (1 - t) * assumed / seen) - gamma) / np.sqrt(1 - t),
        (z_t / np.sqrt(t) - gamma) / np.sqrt(1 - t),
        (z_t / np.sqrt(t) - gamma) * np.sqrt(t) / np.sqrt(1 - t),
        -(bar - psi * seen - (1 - psi) * centre) / (k * np.sqrt(1 / (1 - t) + psi / t)),
        (centre - k * gamma) / np.sqrt(sd**2 + k**2),
    ]

    psi = n * sd**2 / (n * sd**2 + sigma**2)
    late, early = np.sqrt(N / (N - n)) / sigma, np.sqrt(n / (N - n)) / sigma
    mixed = (1 - psi) * (n * seen + (N - n) * centre) / root + psi * seen * root
    section_4 = [
        late * ((n * seen + (N - n) * assumed) / root - sigma * gamma),
        late * (seen * root - sigma * gamma),
        early * (seen * root - sigma * gamma),
        early * (mixed - sigma * gamma) / np.sqrt(psi + (1 - psi) * n / N),
        (root * centre - sigma * gamma) / np.sqrt(N * sd**2 + sigma**2),
    ]

    # Trial success or clinical success, at random.
    rule, success = [
        ({"z": gamma}, normal.Significant(z=gamma)),
        ({"z": 0, "least": gamma * k}, normal.Relevant(effect(gamma * k))),
    ][rng.integers(2)]
    before, n_0 = {"sigma": sigma, "N": N, **rule}, sigma**2 / sd**2
    after = before | {"n": n, "estimate": seen}
    general = [
        one_formula(**after, m=assumed),
        one_formula(**after, m=seen),
        one_formula(**after, m=seen, v=sigma / np.sqrt(n)),
        one_formula(
            **after, m=(n_0 * centre + n * seen) / (n_0 + n), v=sigma / np.sqrt(n_0 + n)
        ),
        one_formula(**before, m=centre, v=sigma / np.sqrt(n_0)),
    ]

    side = "greater" if effect(1) > null else "less"
    design = normal.Design(
        endpoint=endpoint, n=N, null=null, alternative=side, success=success
    )
    look = normal.Interim(effect(seen), n)
    prior = (LogNormal if kind >= 4 else Normal)(effect(centre), sd)
    package = [
        design.conditional_power(look, effect(assumed)),
        design.conditional_power(look),
        design.predictive_power(look),
        design.predictive_power(look, prior),
        design.assurance(prior),
    ]
    return norm.cdf(section_3), norm.cdf(section_4), general, package


for kind in range(6):
    same(*np.stack([kundu(rng, kind) for _ in range(draws)], 1))

# %% [markdown]
# ### Zhang and Ran: four rules by three beliefs
#
# {cite:t}`zhang2022` have historical, interim and future data, with estimates $d_0$, $d_1$, $d_2$ and
# sizes $m_0$, $m_1$, $m_2$ per arm. Count our sizes per arm too, so that our $\sigma$ is their
# $\sqrt{2}\,\sigma$, with $n_a = m_0$, $n = m_1$ and $N - n = m_2$. Their fullest analysis rejects when
#
# $$
# d_2 > \frac{Z_\alpha\,\sigma\sqrt{2\,(m_0 + m_1 + m_2)} - m_0 d_0 - m_1 d_1}{m_2},
# $$
#
# which is {eq}`eq-general-bar` solved for the future estimate; $Z_\alpha$ is our $z_{1-\alpha}$. Their
# fullest belief predicts
#
# $$
# d_2 \mid d_0, d_1 \sim \mathrm{N}\left(\frac{m_0 d_0 + m_1 d_1}{m_0 + m_1},\;
# 2\sigma^2\left(\frac{1}{m_2} + \frac{1}{m_0 + m_1}\right)\right).
# $$
#
# Set $m_0$, $m_1$ or both to 0 in the first display for the other three analyses. Set $m_1 = 0$ in the
# second for the prior alone, or take $d_2 \sim \mathrm{N}(\delta, 2\sigma^2/m_2)$ for a fixed effect.
# That makes their twelve powers:
#
# | Analysis also uses | Fixed effect | Prior | Prior, updated |
# |---|---|---|---|
# | Nothing | CP | $I_1$ | $I_2$ |
# | Interim data | CCP | $I_3$ | $I_4$ |
# | Historical data | BP | $I_5$ | $I_6$ |
# | Both | BCP | $I_7$ | $I_8$ |
#
# The reversed hypotheses change the sign of every effect. The paper leaves the twelve expressions to
# a supplement that we have not seen, so we check the probability of each rejection region under each
# predictive distribution, in both directions. {doc}`/notebooks/imprecision/twelve-powers` writes them
# out.


# %% tags=["checks"]
def zhang(rng, sign):
    m0, m1, m2, sigma, size = rng.uniform([10, 10, 30, 1, 0.01], [80, 80, 150, 2, 0.1])
    d0, d1, delta = sign * rng.uniform(-0.1, 0.6, 3)
    z, endpoint = norm.isf(size), normal.MeanDifference(sd=sigma)
    prior, look = endpoint.prior(d0, n=2 * m0), normal.Interim(d1, 2 * m1)
    whole = normal.Design(
        endpoint=endpoint,
        n=2 * (m1 + m2),
        null=0,
        alternative="greater" if sign > 0 else "less",
        success=normal.Significant(alpha=size),
    )
    means = np.array([delta, d0, (m0 * d0 + m1 * d1) / (m0 + m1)])
    doubts = np.array([0, 1 / m0, 1 / (m0 + m1)])
    future = np.sqrt(2 * sigma**2 * (1 / m2 + doubts))

    published, general, package = [], [], []
    for h, i in ((0, 0), (0, m1), (m0, 0), (m0, m1)):
        edge = (sign * z * sigma * np.sqrt(2 * (h + i + m2)) - h * d0 - i * d1) / m2
        published += [*(norm.sf if sign > 0 else norm.cdf)(edge, means, future)]
        ours = {"sigma": np.sqrt(2) * sigma, "N": i + m2, "n": i, "n_a": h, "z": z}
        benefits = {"estimate": sign * d1, "mu_a": sign * d0, "m": sign * means}
        general += [*one_formula(**ours, **benefits, v=sigma * np.sqrt(2 * doubts))]
        rule = normal.Posterior(1 - size, prior) if h else whole.success
        design = replace(whole, n=2 * (i + m2), success=rule)
        package += [
            design.probability(belief, look if i else None)
            for belief in (delta, prior, whole.posterior(look, prior))
        ]
    return published, general, package


for sign in (1, -1):
    same(*np.stack([zhang(rng, sign) for _ in range(draws)], 1))

# %% [markdown]
# ## One sum for counts
#
# With a binary endpoint the same three ingredients give an exact sum. In a single arm, each rule of
# this book holds from some critical count $k$ upwards (count non-events if fewer events are better).
#
# ```{prf:proposition} One sum
# :label: prop-one-sum
#
# Let $x$ of the first $n$ patients have responded. Suppose that the other $N - n$ respond
# independently at a common rate $p$, which is believed to have distribution $F$, with mean $m$ and
# standard deviation $v$. Then
#
# $$
# \Pr(X_N \ge k) = \sum_{y \ge k - x} \int \operatorname{bin}(y \mid N - n, p)\,dF(p).
# $$ (eq-one-sum)
#
# The number $y$ of further responders has mean $(N-n)\,m$ and variance
#
# $$
# (N-n)\,\{m(1-m) - v^2\} + (N-n)^2\,v^2.
# $$ (eq-future-count-variance)
# ```
#
# ```{prf:proof}
# Given $p$, the count $y$ is binomial, and the trial succeeds if $x + y \ge k$. Averaging over $p$
# gives the sum, and the mean. The variance is {eq}`eq-forecast-variance`, with $\rho$ written out.
# ```
#
# Equation {eq}`eq-future-count-variance` is the square of the denominator of {eq}`eq-one-formula`,
# with the expected $p(1-p)$ for $\sigma^2$: chance plus doubt again.
# The sources' three predictive rules are three choices of the mixing distribution $F$.
#
# **A single rate.** If $F$ puts all its mass on one rate, $y$ is binomial and the sum is conditional
# power. The observed rate $\hat p = x/n$ gives the *plug-in* forecast. The null rate gives the
# stochastic curtailment of {cite:t}`heimann2024`, who write the sum (in equation 16) with the
# binomial distribution function $B$, and $c_N$ for $k$:
#
# $$
# 1 - B(c_N - x - 1 \mid N - n, p_0).
# $$
#
# **A beta posterior.** If $F$ is $\operatorname{Beta}(a + x,\ b + n - x)$, the integral is a ratio of
# beta functions, and $y$ is beta-binomial. Equation 5.1 of {cite:t}`kundu2021` is
#
# $$
# \sum_{y=0}^{N-n} I(\text{success} \mid x + y, N)\,\binom{N-n}{y}
# \frac{\mathrm{B}(x + y + a,\ N - x - y + b)}{\mathrm{B}(x + a,\ n - x + b)}.
# $$
#
# When success is a posterior probability above a level, this is the predictive probability of
# {cite:t}`moser2023`, Section 3.2. With two such conditions it is equation A14 of
# {cite:t}`heimann2024`. For two arms, $F$ is a product of two betas and the sum runs over pairs of
# counts, which is equation 5.2 of {cite:t}`kundu2021`.
#
# **A bootstrap.** If $F$ is the distribution of the rate in a resample of the $n$ patients, it puts
# mass $\operatorname{bin}(j \mid n, \hat p)$ on each rate $j/n$. Then $y$ has the mixture distribution
# of {cite:t}`heimann2024`, with probabilities $g$ and distribution function $G$. Their equations 9
# and 11 are
#
# $$
# \begin{gathered}
# g(y \mid N, n, x) = \sum_{j=0}^{n}
# \operatorname{bin}(j \mid n, \hat p)\,\operatorname{bin}(y \mid N - n, j/n), \\[1ex]
# 1 - G(c_N - x - 1 \mid N, n, x).
# \end{gathered}
# $$
#
# This $F$ has $m = \hat p$ and $v^2 = \hat p(1 - \hat p)/n$, as the flat prior has in the normal model.
#
# Like the normal formulas, each of these sums is checked on random designs and counts. To compare
# them, take the design of {cite:t}`heimann2024` with 9 responders in 25 patients, the example of
# {doc}`/notebooks/confidence/predictive-distributions`. You can vary it in the
# <a href="../../book/calculator-single-arm.html?preset=registration">calculator</a>.

# %% tags=["inputs"]
patients, first, responders = 62, 25, 9
ineffective, desired, confidence = 0.3, 0.4, 0.95
uniform = Beta(1, 1)

# %% [markdown]
# In code, each $F$ is a list of rates and their weights, which the folded function `mixing` returns. For the beta, Gauss–Jacobi quadrature
# supplies a list that is exact here, because a binomial probability is a polynomial in $p$.


# %% tags=["folded"]
def mixing(belief, x, n):
    """The rates and weights of a belief, after x responses in n patients."""
    if isinstance(belief, Beta):
        # These 40 nodes are exact for up to 79 further patients.
        nodes, weights = special.roots_jacobi(
            40, belief.b + n - x - 1, belief.a + x - 1
        )
        return (1 + nodes) / 2, weights / weights.sum()
    if belief == "bootstrap":
        return np.arange(n + 1) / n, stats.binom.pmf(np.arange(n + 1), n, x / n)
    return np.array([belief]), np.array([1.0])


# %%
def further_responders(belief, x, n, N):
    rates, weights = mixing(belief, x, n)
    y = np.arange(N - n + 1)
    return stats.binom.pmf(y[:, None], N - n, rates) @ weights


dual = binomial.Confidence(confidence) & binomial.Relevant(desired)
pilot = binomial.OneArm(
    n=patients, null=ineffective, alternative="greater", success=dual
)
needed = pilot.critical_count - responders

forecasts = {
    "plug-in": responders / first,
    "beta posterior": uniform,
    "bootstrap": "bootstrap",
}
for name, belief in forecasts.items():
    chances = further_responders(belief, responders, first, patients)
    print(f"{name:14} {chances[needed:].sum():.3f}")

# %% [markdown]
# `trialcalc` gives the same three, and {numref}`fig-three-mixing-distributions` shows why they differ.

# %%
so_far = binomial.Interim(responders, first)
called = [
    pilot.conditional_power(so_far),
    pilot.predictive_power(so_far, uniform),
    pilot.predictive_power(so_far, "bootstrap"),
]
print(", ".join(f"{chance:.3f}" for chance in called))

# %% tags=["figure"]
fig, axes = plt.subplots(2, 3, figsize=(8, 4.4), sharex="row", sharey="row")
counts, grid = (responders + np.arange(patients - first + 1), np.linspace(0, 0.8, 200))
for (top, bottom), (name, belief), style in zip(
    axes.T, forecasts.items(), ["trend", "flat prior", "bootstrap"], strict=True
):
    colour = plots.style(style)["color"]
    if isinstance(belief, Beta):
        density = belief.update(responders, first).pdf(grid)
        top.fill_between(grid, density / first, color=colour, alpha=0.6, lw=0)
    else:
        rates, weights = mixing(belief, responders, first)
        top.vlines(rates, 0, weights, color=colour, lw=3)
    top.set(
        title=name.capitalize(),
        xlabel="Response rate",
        xlim=(0, 0.8),
        ylim=(0, 0.25),
        yticks=[],
    )

    chances, wins = (
        further_responders(belief, responders, first, patients),
        pilot.region[counts],
    )
    bottom.bar(counts[wins], chances[wins], color=colour)
    bottom.bar(counts[~wins], chances[~wins], color=colour, alpha=0.25)
    bottom.text(27.5, 0.085, f"success\n{chances[wins].sum():.3f}", color=colour)
    bottom.set(xlabel="Responders at the end", xlim=(9, 39))
axes[0, 0].text(
    responders / first + 0.03, 0.2, "all the mass", color=plots.style("trend")["color"]
)
axes[0, 0].set_ylabel("Belief")
axes[1, 0].set_ylabel("Probability")
plt.show()

# %% [markdown] tags=["caption"] label="fig-three-mixing-distributions"
# Three beliefs about the response rate (top), and the forecast that each gives (bottom), after 9
# responses in 25 patients. Dark bars reach the critical count. The beta posterior and the bootstrap
# have much the same spread. The plug-in has none, so its forecast is the narrowest, and it gives a
# trial that is behind the least chance of catching up.


# %% tags=["checks"]
def one_sum(belief, x, n, design):
    chances, left = further_responders(belief, x, n, design.n), design.n - n
    y, (rates, weights) = np.arange(left + 1), mixing(belief, x, n)
    mean = weights @ rates
    doubt = weights @ (rates - mean) ** 2
    book.agree([chances.sum(), chances @ y], [1, left * mean])
    variance = chances @ (y - left * mean) ** 2
    book.agree(variance, left * (mean * (1 - mean) - doubt) + left**2 * doubt)
    if belief == "bootstrap":
        book.agree([mean, doubt], [x / n, x / n * (1 - x / n) / n])
    return (chances[x + y >= design.critical_count].sum(), variance, np.sqrt(doubt))


def beta_binomial(x, n, N, a, b):
    y = np.arange(N - n + 1)
    ratio = special.beta(x + y + a, N - x - y + b) / special.beta(x + a, n - x + b)
    return special.comb(N - n, y) * ratio


def counts_case(rng):
    n, N = rng.integers([8, 40], [30, 70])
    p0, a, b, lam = rng.uniform([0.1, 0.3, 0.3, 0.7], [0.4, 4, 4, 0.95])
    p1, prior = p0 + 0.05, Beta(a, b)
    x = rng.binomial(n, p0 + 0.1)
    look, y, j = binomial.Interim(x, n), np.arange(N - n + 1), np.arange(n + 1)
    # Each source's rule, judged count by count as the source defines it.
    rate = np.arange(N + 1) / N
    sd = np.sqrt(np.maximum(rate * (1 - rate), (1 - 1 / (4 * N**2)) / (4 * N**2)) / N)
    c_n = np.argmax(
        (norm.cdf((p0 - rate) / sd) < 1 - lam) & (norm.cdf((p1 - rate) / sd) < 0.5)
    )
    exact = stats.binom.sf(x + y - 1, N, p0) < 1 - lam
    ends = np.arange(N + 1)
    below = special.betainc(a + ends, b + N - ends, [[p0], [p1]])
    b_n = np.argmax((below[0] < 1 - lam) & (below[1] < 0.5))
    shapes = N - n, x + a, n - x + b
    mixture = stats.binom.pmf(y[:, None], N - n, j / n) @ stats.binom.pmf(j, n, x / n)

    confident = binomial.Confidence(lam) & binomial.Confidence(0.5, beyond=p1)
    convinced = binomial.Posterior(lam, prior)
    cases = [
        (1 - stats.binom.cdf(c_n - x - 1, N - n, p0), confident, p0),
        (1 - stats.binom.cdf(c_n - x - 1, N - n, x / n), confident, x / n),
        (
            exact @ beta_binomial(x, n, N, a, b),
            binomial.Significant(1 - lam, "exact"),
            prior,
        ),
        (
            stats.betabinom.pmf(y, *shapes) @ (1 - below[0, x + y] > lam),
            convinced,
            prior,
        ),
        (
            1 - stats.betabinom.pmf(y, *shapes)[y <= b_n - x - 1].sum(),
            convinced & binomial.Posterior(0.5, prior, beyond=p1),
            prior,
        ),
        (1 - mixture[y <= c_n - x - 1].sum(), confident, "bootstrap"),
    ]
    rows = []
    for published, rule, belief in cases:
        design = binomial.OneArm(n=N, null=p0, alternative="greater", success=rule)
        call = (
            design.conditional_power
            if isinstance(belief, float)
            else design.predictive_power
        )
        rows.append((published, one_sum(belief, x, n, design)[0], call(look, belief)))

    # Two arms, judged by the observed difference.
    x_c, gap = rng.binomial(n, p0), rng.uniform(0, 0.15)
    wins = (x + y[:, None]) / N - (x_c + y) / N > gap
    two = binomial.TwoArm(
        n=(N, N), null=0, alternative="greater", success=binomial.Relevant(gap)
    )
    rows.append(
        (
            beta_binomial(x, n, N, a, b) @ wins @ beta_binomial(x_c, n, N, b, a),
            further_responders(prior, x, n, N)
            @ wins
            @ further_responders(Beta(b, a), x_c, n, N),
            two.predictive_power(
                binomial.Interim((x, x_c), (n, n)), (prior, Beta(b, a))
            ),
        )
    )
    return np.transpose(rows)


same(*np.stack([counts_case(rng) for _ in range(draws)], 1))

chance, variance, doubt = np.transpose(
    [one_sum(b, responders, first, pilot) for b in forecasts.values()]
)
book.agree(chance, called)
assert chance.argmin() == variance.argmin() == 0
assert abs(doubt[1] / doubt[2] - 1) < 0.1
assert responders / first < pilot.critical_count / patients

# %% [markdown]
# ## Where it breaks
#
# - **The belief is not normal.** Equation {eq}`eq-any-belief` still holds, but a normal with the same
#   mean and variance gives another answer. Suppose that before the trial the sponsor gives even odds to
#   no effect at all and to a hazard ratio of 0.70. Assurance for the three rules is then
#   {glue:text}`two_point`, and the matching normal gives {glue:text}`matched`.
# - **The analysis prior is not normal.** The posterior probability still rises with the estimate, so
#   the rule is still a bar, but {eq}`eq-general-bar` no longer gives it. Find it by a root search and
#   pass it as `Relevant(threshold)`.
# - **Success depends on more than the final estimate.** Further looks ({doc}`futility`), a size that
#   adapts to the data or a second endpoint each need more than one bar.
# - **The standard error depends on the effect,** as it does for rates. Use the sum;
#   {doc}`normal-approximation` shows when it matters.
# - **The bootstrap has nothing to resample.** With no responders so far it puts all its mass on a
#   rate of 0, and calls success impossible however many patients remain. With none in the first five
#   patients, the uniform prior gives {glue:text}`after_none`.

# %% tags=["checks"]
two_point = trial.power([1, planned]).mean()
matched = trial.assurance(LogNormal(np.sqrt(planned), mu / 2))
each = [
    one_formula(sigma=2, N=N, m=np.array([0, mu]), **rule)
    for rule in audiences.values()
]
book.agree(np.mean(each, axis=1).min(), two_point)
assert abs(two_point - matched) > 0.01
book.glue(".0%", two_point=two_point, matched=matched)

# A two-humped analysis prior: the posterior probability of benefit rises with the estimate.
support = np.linspace(-1.5, 1.5, 601)
humps = norm.pdf(support, 0, 0.05) + norm.pdf(support, mu, 0.1)
joint = humps * norm.pdf(np.linspace(-0.3, 0.4, 50)[:, None], support, 2 / np.sqrt(N))
assert (np.diff(joint[:, support > 0].sum(axis=1) / joint.sum(axis=1)) > 0).all()

none = binomial.Interim(0, 5)
assert (
    pilot.predictive_power(none, "bootstrap")
    == 0
    < pilot.predictive_power(none, uniform)
)
book.glue(".0%", after_none=pilot.predictive_power(none, uniform))

# %% [markdown]
# ## Reporting it
#
# State the rule, the data and the belief, and keep the two priors apart. `trial.describe()` writes
# the rule; add:
#
# > After 150 of 300 deaths the estimated hazard ratio was 0.80. The three criteria together require
# > a final estimate below {glue:text}`bar`. The probability of that was {glue:text}`overall` under
# > the sponsor's prior (centred on 0.70, worth 60 deaths), updated by the interim data. It was
# > {glue:text}`hopeful` if the remaining data had a hazard ratio of 0.70, and {glue:text}`trend` if
# > the trend continued. The sponsor's prior was used only for this forecast, and does not enter the
# > final analysis.
#
# ## Exercises
#
# ```{exercise} When the payer is hardest to please
# :label: ex-which-bar-binds
#
# The sceptic's bar eases as the trial grows, and the payer's does not. Beyond how many deaths does
# the payer's rule decide? What is the power of a very large trial if the true hazard ratio is 0.85?
# ```

# %% [markdown] tags=["solution"]
# Set the sceptic's bar from {eq}`eq-general-bar` equal to the payer's, and solve for $N$. Beyond that
# size the estimate must beat 0.85, which it does half the time if 0.85 is the truth. No size raises
# that power.

# %% tags=["solution"]
crossing = optimize.brentq(
    lambda size: (
        norm.ppf(level) * 2 * np.sqrt(sceptic_deaths + size) / size + np.log(relevant)
    ),
    N,
    100 * N,
)
book.agree(replace(designs["sceptic"], n=crossing).critical_value, relevant)
for size in (2 * crossing, 100 * crossing):
    book.agree(replace(trial, n=size).power(relevant), 0.5)
print(f"{crossing:.0f} deaths")

# %% [markdown]
# ```{exercise} A prior as a head start
# :label: ex-prior-as-head-start
#
# Let one prior serve for both the analysis and the belief, with $\theta_{\min} = 0$. Show that
# {eq}`eq-one-formula` is then the flat-prior predictive power of a significance test, in a trial of
# size $n_a + N$ with a look at $n_a + n$.
# ```

# %% [markdown] tags=["solution"]
# Write $n' = n_a + n$ and $N' = n_a + N$, so that $N' - n' = N - n$. The updated prior has
# $m = (n_a\mu_a + n\,\hat\theta_n)/n'$ and $v^2 = \sigma^2/n'$, so $E = n'm + (N' - n')\,m$, and the
# rule demands $z_\lambda\,\sigma\sqrt{N'}$. These are the terms of {eq}`eq-one-formula` with no
# analysis prior, level $\alpha = 1 - \lambda$, interim estimate $m$ and a flat prior. The prior acts as
# the first $n_a$ observations of a longer trial.

# %% tags=["solution"]
borrowing = replace(trial, success=normal.Posterior(level, sponsor))
longer = replace(
    trial, n=sponsor_deaths + N, success=normal.Significant(alpha=1 - level)
)
head_start = normal.Interim(trial.posterior(look, sponsor).median, sponsor_deaths + n)
book.agree(
    borrowing.predictive_power(look, sponsor), longer.predictive_power(head_start)
)
print(f"both {longer.predictive_power(head_start):.3f}")

# %% [markdown]
# ```{exercise} Moving the prior into the rule
# :label: ex-prior-into-rule
#
# The sponsor proposes to replace the three criteria by one: a posterior probability of benefit above
# 0.975 under its own prior. "We already use that prior for the forecast." What happens to the
# probability of success, and to the type I error? Should the committee agree?
# ```

# %% [markdown] tags=["solution"]
# Both rise, the type I error to above the regulator's level. A prior in the belief changes a
# forecast and nothing else. A prior in the rule lowers the bar: the drug is no better, and success
# means less. Borrowing can be justified, but in the protocol and with its type I error stated. The
# committee should refuse a change that is proposed after the interim result is known.

# %% tags=["solution"]
compared = pd.DataFrame(
    {
        name: {
            "bar": design.critical_value,
            "predictive power": design.predictive_power(look, sponsor),
            "type I error": design.power(1),
        }
        for name, design in (("three criteria", trial), ("sponsor's rule", borrowing))
    }
)
assert (compared["sponsor's rule"] > compared["three criteria"]).all()
assert borrowing.power(1) > alpha > trial.power(1)
book.table(compared)

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | Special cases in the sources |
# |---|---|---|
# | {eq}`eq-general-bar` The bar of any rule | {attr}`~trialcalc.normal.Design.critical_value` | {cite:t}`moser2023`, Section 2.2.1.3; {cite:t}`zhang2022`, Sections 2.2 to 2.5 |
# | {prf:ref}`prop-one-formula`, {eq}`eq-one-formula` Any rule, normal belief and data | {meth}`~trialcalc.normal.Design.probability` | {cite:t}`moser2023`, Section 2.2.1; {cite:t}`kundu2021`, Sections 3 and 4; {cite:t}`zhang2022`, Section 2 |
# | {eq}`eq-any-belief` Any belief | {meth}`~trialcalc.normal.Design.expected_power`, for a truncated prior | {cite:t}`moser2023`, Section 2.2.1.2 |
# | {prf:ref}`prop-one-sum`, {eq}`eq-one-sum` One sum for counts | {meth}`~trialcalc.binomial.OneArm.conditional_power`, {meth}`~trialcalc.binomial.OneArm.predictive_power` | {cite:t}`moser2023`, Section 3.2; {cite:t}`kundu2021`, equation 5.1; {cite:t}`heimann2024`, equations 11, 16 and A14 |
# | {eq}`eq-future-count-variance` Variance of the future count | {meth}`~trialcalc.binomial.OneArm.future_outcomes` | |
