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
# (confidence-predictive-distributions)=
# # Three forecasts and a platform
#
# The committee of a platform trial meets to review several subtrials at once. Each decision rests on
# a forecast of the responses still to come. One statistician would use the observed rate, another the
# bootstrap mixture, a third a beta prior. Which forecast is best, and would the choice change a
# decision?
#
# This chapter compares the three on the subtrial of {doc}`interim-analyses`, with 9 responders in 25
# of its 62 patients, and then puts a whole platform in one table. It mirrors Sections A.2, A.3 and 5
# of {cite:t}`heimann2024`.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import optimize, special
from scipy.stats import beta, betabinom, binom

from trialcalc import Beta, binomial, book, plots

plots.use_style()

# %% tags=["inputs"]
N, n, responders = 62, 25, 9
p0, p1 = 0.3, 0.4  # the ineffective and the desired rate
level0, level1, gamma = 0.95, 0.5, 0.5
flat, high_gamma = Beta(1, 1), 0.8
other_n, centred = 40, Beta(4, 6)  # another size, and a prior with mean p1

# %% [markdown]
# ## Three forecasts
#
# After $x$ responders in $n$ patients, we want a distribution for the number $y$ among the other
# $N - n$. Each candidate is a binomial whose rate is drawn from some belief.
#
# | Forecast | Belief about the rate | Probability of $y$ |
# |---|---|---|
# | Plug-in, or trend | Exactly $\hat p = x/n$ | $\operatorname{bin}(y \mid N - n, \hat p)$ |
# | Bootstrap mixture | The rate in a resample | $g(y \mid x)$ of {eq}`eq-bootstrap-mixture` |
# | Beta-binomial | The posterior from $\operatorname{Beta}(a, b)$ | $\operatorname{bb}(y \mid N - n, a + x, b + n - x)$ |
#
# If the belief has mean $m$ and variance $v^2$, then $y$ has mean $(N - n)\,m$. Its variance is the
# mean of the binomial variance, $(N - n)\{m\,(1 - m) - v^2\}$, plus the variance of the binomial mean,
# $(N - n)^2 v^2$. Together,
#
# $$
# \operatorname{var} y = (N - n)\; m\,(1 - m)\,\{1 + (N - n - 1)\,\rho\},
# \qquad
# \rho = \frac{v^2}{m\,(1 - m)}.
# $$ (eq-forecast-variance)
#
# Here $\rho$ is the correlation between the responses of two future patients, which arises because they
# share an uncertain rate. The plug-in has $\rho = 0$, the mixture $\rho = 1/n$, and the beta-binomial
# $\rho = 1/(a + b + n + 1)$. So the last two widen the forecast by nearly the same factor, which is
# about $N/n$ in variance.


# %%
def dual(n=N, p0=p0, p1=p1, level0=level0):
    rule = binomial.Confidence(level0) & binomial.Confidence(level1, beyond=p1)
    return binomial.OneArm(n=n, null=p0, alternative="greater", success=rule)


trial, look = dual(), binomial.Interim(responders, n)
beliefs = {"plug-in": "trend", "mixture": "bootstrap", "beta-binomial": flat}
outcomes = {name: trial.future_outcomes(look, b) for name, b in beliefs.items()}

for name, table in outcomes.items():
    print(f"{name:13} success {table.probability[table.success].sum():.3f}")

# %% tags=["figure"]
styles = {"plug-in": "trend", "mixture": "bootstrap", "beta-binomial": "flat prior"}
needed = trial.critical_count - responders

fig, ax = plt.subplots()
ax.axvspan(needed - 0.5, 30, color="0.93", lw=0)
ax.text(29.5, 0.135, "enough for success", ha="right")
for (name, table), marker in zip(outcomes.items(), "os^", strict=True):
    style = plots.style(styles[name]) | {"marker": marker, "ms": 3.5, "lw": 1.2}
    ax.plot(table.future_events, table.probability, label=name, **style)
ax.set(
    xlabel=f"Responders among the remaining {N - n} patients",
    ylabel="Probability",
    xlim=(0, 30),
    ylim=(0, 0.145),
)
ax.legend(loc="upper left")
plt.show()

# %% [markdown] tags=["caption"] label="fig-three-forecasts"
# Three forecasts after 9 responders in 25 patients. The plug-in ignores the error in the observed
# rate, and is the narrowest. The mixture is close to the beta-binomial from a flat prior, which leans
# slightly towards a rate of one half.

# %% tags=["checks"]
rate, posterior = responders / n, flat.update(responders, n)
spreads = {}
for name, m, rho in [
    ("plug-in", rate, 0),
    ("mixture", rate, 1 / n),
    ("beta-binomial", posterior.mean, 1 / (flat.a + flat.b + n + 1)),
]:
    y, mass = outcomes[name].future_events, outcomes[name].probability
    spreads[name] = mass @ (y - mass @ y) ** 2
    book.agree(mass @ y, (N - n) * m)
    book.agree(spreads[name], (N - n) * m * (1 - m) * (1 + (N - n - 1) * rho))
book.agree(spreads["mixture"] / spreads["plug-in"], N / n, 0.05)
assert spreads["plug-in"] < min(spreads["mixture"], spreads["beta-binomial"])
assert rate < posterior.mean < 0.5

# %% [markdown]
# ## Which is closest to the truth
#
# {numref}`fig-three-forecasts` shows that the forecasts differ, not which is better. Following
# {cite:t}`aitchison1975`, score a forecast $q$ against the true distribution
# $f(y) = \operatorname{bin}(y \mid N - n, p)$ by the Kullback-Leibler divergence
#
# $$
# D(f \,\|\, q) = \sum_y f(y) \log \frac{f(y)}{q(y)}.
# $$ (eq-forecast-divergence)
#
# The expectation is under the truth, so a forecast pays heavily for calling a likely outcome unlikely.
#
# ```{prf:proposition} Averaging improves the plug-in
# :label: prop-averaging-beats-plug-in
#
# Let $q_x$ be the plug-in forecast from data $x$, and $\bar q = \operatorname{E} q_x$ its average over
# any distribution of the data. Then $D(f \,\|\, \bar q) \le \operatorname{E} D(f \,\|\, q_x)$.
# ```
#
# ```{prf:proof}
# The logarithm is concave, so by Jensen's inequality
# $\log \bar q(y) \ge \operatorname{E} \log q_x(y)$ for every $y$. Multiply by $-f(y)$, add
# $f(y) \log f(y)$, and sum over $y$.
# ```
#
# The average over the true distribution of $x$ cannot be used, because it depends on $p$. Putting
# $\hat p$ for $p$ in it gives exactly the bootstrap mixture. The proposition does not survive that
# step as a guarantee, so we compute the divergences, and average them over the interim count. We leave
# out $x = 0$ and $x = n$, where the plug-in and the mixture are certain of one outcome and their
# divergence is infinite. That flatters both: with those counts kept, only the beta-binomial would have
# a finite mean.

# %%
x, y = np.arange(n + 1)[:, None], np.arange(N - n + 1)
plug_in = binom.pmf(y, N - n, x / n)  # a row for each interim count
forecasts = {
    "plug-in": plug_in,
    "mixture": binom.pmf(x.T, n, x / n) @ plug_in,
    "beta-binomial": betabinom.pmf(y, N - n, flat.a + x, flat.b + n - x),
}


def divergence(forecast, p, reverse=False):
    pair = binom.pmf(y, N - n, p), forecast[1:-1]
    by_count = special.rel_entr(*(pair[::-1] if reverse else pair)).sum(axis=1)
    return np.average(by_count, weights=binom.pmf(x[1:-1, 0], n, p))


for name, forecast in forecasts.items():
    print(f"{name:13} divergence at rate {p0}: {divergence(forecast, p0):.2f}")

# %% tags=["figure"]
true_rates = np.linspace(0.1, 0.9, 33)
fig, axes = plt.subplots(1, 2, figsize=(7.8, 3.4), sharey=True)
scores = {}
for ax, reverse in zip(axes, (False, True), strict=True):
    for name, forecast in forecasts.items():
        values = np.array([divergence(forecast, p, reverse) for p in true_rates])
        scores[name, reverse] = values
        ax.plot(true_rates, values, label=name, **plots.style(styles[name]))
    title = f"Expectation under the {'forecast' if reverse else 'truth'}"
    ax.set(title=title, xlabel="True response rate", ylim=(0, 1.2))
axes[0].set_ylabel("Mean divergence")
plots.label_lines(*axes)
plt.show()

# %% [markdown] tags=["caption"] label="fig-forecast-divergence"
# The mean divergence of each forecast from the truth; lower is better. In the usual direction (left)
# the mixture beats the plug-in at every rate shown, and the beta-binomial is a little better still.
# With the two distributions exchanged (right), the narrow plug-in wins.

# %% tags=["checks"]
for name, forecast in forecasts.items():
    for count in (0, 1, responders, n):
        table = trial.future_outcomes(binomial.Interim(count, n), beliefs[name])
        book.agree(forecast[count], table.probability)
assert (scores["beta-binomial", False] < scores["mixture", False]).all()
assert (scores["mixture", False] < scores["plug-in", False]).all()
for name in ("mixture", "beta-binomial"):
    assert (scores["plug-in", True] < scores[name, True]).all()

inner = x[1:-1, 0]
for p, score in zip(true_rates, scores["plug-in", False], strict=True):
    truth, weights = binom.pmf(y, N - n, p), binom.pmf(inner, n, p)
    averaged = np.average(plug_in[1:-1], axis=0, weights=weights)
    assert truth @ np.log(truth / averaged) < score
    # Between two binomials the divergence has a closed form.
    each = p * np.log(p * n / inner) + (1 - p) * np.log((1 - p) * n / (n - inner))
    book.agree((N - n) * np.average(each, weights=weights), score)

# Another route: the log score on simulated trials.
rng, runs = np.random.default_rng(3), 200_000
first, rest = rng.binomial(n, p0, runs), rng.binomial(N - n, p0, runs)
first, rest = first[first % n > 0], rest[first % n > 0]
for name, forecast in forecasts.items():
    loss = binom.logpmf(rest, N - n, p0) - np.log(forecast[first, rest])
    book.within_error(
        loss.mean(), divergence(forecast, p0), loss.std() / np.sqrt(len(loss))
    )
    ends = special.rel_entr(binom.pmf(y, N - n, p0), forecast[[0, n]]).sum(axis=1)
    assert np.isinf(ends).all() == (name != "beta-binomial")
even, high = (
    [
        binomial.Monitored(
            trial, [n], binomial.Predictive(level, belief)
        ).boundaries.stop_at[0]
        + 1
        for belief in beliefs.values()
    ]
    for level in (gamma, high_gamma)
)
assert len(set(even)) == 1 and high[0] < high[1] == high[2]
book.glue(".0f", all_from=even[0], plug_in_from=high[0], others_from=high[1])
book.glue(
    ".2f",
    plug_in=divergence(plug_in, p0),
    mixture=divergence(forecasts["mixture"], p0),
    plug_in_reversed=divergence(plug_in, p0, reverse=True),
    mixture_reversed=divergence(forecasts["mixture"], p0, reverse=True),
)

# %% [markdown]
# A better forecast need not change a decision. At a level of one half only the centre of the forecast
# matters, and all three continue from {glue:text}`all_from` responders. At a level of 0.8 the width
# matters too: the overconfident plug-in continues from {glue:text}`plug_in_from`, and the other two
# from {glue:text}`others_from`.
#
# ## The Bayesian twin
#
# Now use a $\operatorname{Beta}(a, b)$ prior throughout: its posterior in place of the confidence
# distribution in {eq}`eq-dual-criterion`, and the beta-binomial in place of the mixture. Write
# $I_p(a, b)$ for the beta distribution function. The twin succeeds if
#
# $$
# 1 - I_{p_i}(a + X_N,\; b + N - X_N) > \lambda_i \qquad \text{for } i = 0 \text{ and } 1.
# $$ (eq-bayesian-dual-criterion)
#
# ```{prf:proposition} The Bayesian rule is a count too
# :label: prop-bayesian-twin-count
#
# For $0 < p < 1$, $a' > 0$ and $b' > 1$,
#
# $$
# I_p(a', b') - I_p(a' + 1, b' - 1)
# = \frac{\Gamma(a' + b')}{\Gamma(a' + 1)\,\Gamma(b')}\; p^{a'} (1 - p)^{b' - 1} > 0.
# $$ (eq-beta-one-more-responder)
#
# Hence {eq}`eq-bayesian-dual-criterion` holds exactly when $X_N$ is at least some count $k_B$.
# ```
#
# ```{prf:proof}
# Both sides vanish at $p = 0$. With $C$ for the ratio of gamma functions, the derivative of the right
# side is
#
# $$
# C\,a'\; p^{a'-1} (1-p)^{b'-1} - C\,(b' - 1)\; p^{a'} (1-p)^{b'-2}.
# $$
#
# These terms are the densities of $\operatorname{Beta}(a', b')$ and $\operatorname{Beta}(a' + 1, b' - 1)$,
# so the two sides are equal. Take $a' = a + X_N$ and $b' = b + N - X_N$, with $X_N < N$. One more
# responder then raises the posterior probability above any rate, and a criterion that holds at one
# count holds at the next.
# ```
#
# At the look, the twin continues if
#
# $$
# \sum_{y \ge k_B - x} \operatorname{bb}(y \mid N - n,\; a + x,\; b + n - x) > \gamma.
# $$ (eq-bayesian-twin-interim)
#
# By the proposition, a larger $x$ moves the posterior, and so the forecast, upwards; this rule too is
# a count. Equations {eq}`eq-decision-probabilities` and {eq}`eq-two-stage-characteristics` therefore
# apply with the twin's counts. Where the counts agree, the two designs are the same design.


# %%
def twin(prior, n=N, p0=p0, p1=p1, level0=level0):
    significant = binomial.Posterior(level0, prior)
    relevant = binomial.Posterior(level1, prior, beyond=p1)
    return replace(dual(n, p0, p1), success=significant & relevant)


def with_look(design, belief):
    return binomial.Monitored(design, [n], binomial.Predictive(gamma, belief))


plan = with_look(trial, "bootstrap")
book.table(with_look(twin(flat), flat).boundaries)

# %% [markdown]
# With a flat prior these are the boundaries of {doc}`interim-analyses`. Other priors follow, and the
# <a href="../../book/calculator-single-arm.html?preset=bayesian-twin">calculator</a> takes any.


# %% tags=["folded"]
def two_counts(design):
    """The responders needed to continue at the look, and to succeed."""
    return tuple(int(count) + 1 for count in design.boundaries.stop_at)


def named(prior):
    return f"Beta({prior.a:g}, {prior.b:g})"


priors = [Beta(0.5, 0.5), flat, Beta(4, 4), Beta(5, 5), centred, Beta(1, 4), Beta(4, 1)]
plans = {"Confidence": plan} | {named(p): with_look(twin(p), p) for p in priors}
twins = pd.DataFrame(
    [(*two_counts(p), p.design.power(p0)) for p in plans.values()],
    index=list(plans),
    columns=["continue from", "success from", "type I error, no look"],
)
book.table(twins)

# %% tags=["figure"]
rates = np.linspace(0.1, 0.7, 121)
panels = [Beta(4, 4), centred, Beta(1, 4), Beta(4, 1)]
fig, axes = plt.subplots(2, 2, figsize=(7.8, 5.8), sharex=True, sharey=True)
for ax, prior in zip(axes.flat, panels, strict=True):
    for kind, design, line in [
        ("confidence", plan, {"ls": "-", "lw": 4, "alpha": 0.3}),
        ("Bayesian", plans[named(prior)], {"ls": "--", "lw": 1.4}),
    ]:
        stops = design.operating_characteristics(rates).early_futility
        for label, name, values in [
            ("continue", "bootstrap", 1 - stops),
            ("success with no look", "success", design.design.power(rates)),
        ]:
            colour = plots.style(name)["color"]
            ax.plot(rates, values, color=colour, label=f"{label}, {kind}", **line)
    for threshold in (p0, p1):
        ax.axvline(threshold, **plots.style("guide"))
    ax.set(title=f"{named(prior)} prior", xlim=(rates[0], rates[-1]))
plt.setp(axes[1], xlabel="True response rate")
plt.setp(axes[:, 0], ylabel="Probability")
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)
plt.show()

# %% [markdown] tags=["caption"] label="fig-bayesian-twin"
# The confidence design (broad lines) and its Bayesian twin (dashed) under four priors. In the top row
# they coincide. A pessimistic prior (lower left) moves both of the twin's curves to the right, and an
# optimistic one (lower right) to the left. After the source's Figure A1, whose text names the first
# prior; the other three are our choice.

# %% tags=["checks"]
for prior in priors:
    design, total = plans[named(prior)], np.arange(N + 1)
    a_post, b_post = prior.a + total, prior.b + N - total
    holds = (beta.sf(p0, a_post, b_post) > level0) & (
        beta.sf(p1, a_post, b_post) > level1
    )
    go_on, k_b = two_counts(design)
    assert (holds == (total >= k_b)).all()
    ratio = np.exp(
        special.gammaln(a_post + b_post)
        - special.gammaln(a_post + 1)
        - special.gammaln(b_post)
    )
    for p in (p0, p1):
        step = ratio * p**a_post * (1 - p) ** (b_post - 1)
        book.agree(-np.diff(beta.cdf(p, a_post, b_post)), step[:-1])
        slope = ratio * (a_post * p ** (a_post - 1) * (1 - p) ** (b_post - 1))
        book.agree(slope, beta.pdf(p, a_post, b_post))
        slope = ratio * (b_post - 1) * p**a_post * (1 - p) ** (b_post - 2)
        book.agree(slope[:-1], beta.pdf(p, a_post, b_post)[1:])
    mass = betabinom.pmf(y, N - n, prior.a + x, prior.b + n - x)
    goes_on = (mass * (y >= k_b - x)).sum(axis=1) > gamma
    assert (goes_on == (x[:, 0] >= go_on)).all()
    stops = design.operating_characteristics(rates).early_futility
    book.agree(goes_on @ binom.pmf(x, n, rates), 1 - stops)
    book.agree(binom.sf(k_b - 1, N, rates), design.design.power(rates))
shifts = [np.subtract(two_counts(plans[named(p)]), two_counts(plan)) for p in panels]
assert np.sign(shifts).tolist() == [[0, 0], [0, 0], [1, 1], [-1, -1]]

# The worth at which one responder fewer becomes relevant.
short = trial.critical_count - 1
largest = optimize.brentq(lambda a: Beta(a, a).update(short, N).sf(p1) - level1, 1, 10)
for a in (1e-6, *np.linspace(0.25, largest - 1e-6, 18)):
    assert two_counts(with_look(twin(Beta(a, a)), Beta(a, a))) == two_counts(plan)
assert twin(Beta(largest + 1e-6, largest + 1e-6)).critical_count == short
book.claim(
    "heimann.figA1.largest-prior",
    largest,
    "4.3",
    "largest a = b at which the Bayesian twin keeps the critical count, N = 62",
)
error = twins["type I error, no look"]
book.glue(".3f", error_same=error["Confidence"], error_moved=error["Beta(5, 5)"])

# %% [markdown]
# A symmetric prior leaves both counts unchanged up to $a = b =$
# {glue:text}`heimann.figA1.largest-prior`, as the source reports ({numref}`fig-bayesian-twin`). That
# covers the flat prior, Jeffreys' and the limit of a prior worth nothing. Just past it the final count drops by
# one, and the type I error without the look jumps from {glue:text}`error_same` to {glue:text}`error_moved`. A prior
# centred on one half is not neutral when the rates in question are lower.
#
# ## A platform at an interim
#
# Here is an invented platform, with three drugs in three forms of a disease. Each form has its own
# definition of response, and so its own size and thresholds.

# %% tags=["inputs"]
forms = {  # final size, ineffective rate, desired rate, confidence needed
    1: (25, 0.1, 0.3, 0.8),
    2: (62, 0.3, 0.4, 0.95),
    3: (40, 0.1, 0.25, 0.95),
}
so_far = {  # (drug, form): responders, patients
    ("A", 1): (8, 15),
    ("B", 1): (1, 15),
    ("A", 2): (9, 25),
    ("C", 2): (12, 25),
    ("B", 3): (4, 20),
    ("C", 3): (6, 20),
}


# %%
def decide(design, look, belief="bootstrap"):
    if look.events >= design.critical_count:
        return "success"
    forecast = design.predictive_power(look, belief)
    return "continue" if forecast > gamma else "stop"


review = {}
for (drug, form), (events, patients) in so_far.items():
    design, seen = dual(*forms[form]), binomial.Interim(events, patients)
    confidence = binomial.confidence_distribution(events, patients)
    review[f"{drug} in {form}"] = {
        "thresholds": "{1}, {2}".format(*forms[form]),
        "needs": f"{design.critical_count} of {design.n}",
        "has": f"{events} of {patients}",
        "confidence": confidence.sf(design.null),
        "predictive power": design.predictive_power(seen, "bootstrap"),
        "decision": decide(design, seen),
    }
review = pd.DataFrame.from_dict(review, orient="index")
book.table(review, 2)

# %% tags=["checks"]
expected = ["success", "stop", "stop", "continue", "stop", "continue"]
assert review.decision.tolist() == expected
assert review.confidence["B in 1"] < 0.5 < review.confidence[["A in 2", "B in 3"]].min()
observed = {key: events / patients for key, (events, patients) in so_far.items()}
assert observed["A", 2] > observed["C", 3]
for (drug, form), (events, patients) in so_far.items():
    design, j = dual(*forms[form]), np.arange(patients + 1)
    tails = binom.sf(
        design.critical_count - events - 1, design.n - patients, j / patients
    )
    book.agree(
        binom.pmf(j, patients, events / patients) @ tails,
        review["predictive power"][f"{drug} in {form}"],
    )
errors = np.array([dual(*forms[form]).power(forms[form][1]) for _, form in so_far])
book.glue(".0%", any_false=1 - np.prod(1 - errors))

sizes = range(20, 201)
jeffreys = Beta(0.5, 0.5)
differ = [
    s for s in sizes if twin(jeffreys, s).critical_count != dual(s).critical_count
]
assert all(
    dual(s).critical_count - twin(jeffreys, s).critical_count == 1 for s in differ
)
book.glue(".0f", differ=len(differ), tried=len(sizes), least=sizes[0], most=sizes[-1])

# %% [markdown]
# The thresholds are the ineffective and the desired rate, and the confidence is that in a rate above
# the first. Drug A has already reached its count
# in form 1. Three subtrials stop, but only that of drug B in form 1 looks ineffective; the other two
# merely look unlikely to clear their bars. Drug A stops in form 2 with a higher observed rate than
# that with which drug C continues in form 3. Predictive power measures a drug against its own
# subtrial's rule, and does not rank drugs.
#
# The source also suggests using predictive power to weight the allocation of new patients among the
# open subtrials of one form, and leaves the method to another paper.
#
# ## Where it breaks
#
# - **Errors add up over a platform.** If all six subtrials were independent and at their ineffective
#   rates, and none stopped early, at least one would succeed with probability {glue:text}`any_false`.
# - **Nothing is borrowed.** A drug's result in one form has no effect on its forecast in another.
#   Borrowing needs a joint model, with operating characteristics of its own.
# - **The twins are not always identical.** With the thresholds of our example and Jeffreys' prior, the
#   Bayesian count is one lower at {glue:text}`differ` of the {glue:text}`tried` sizes from
#   {glue:text}`least` to {glue:text}`most`. Compare the counts at your own size.
# - **All three forecasts assume one rate.** None allows for later patients who differ from the first.
#
# ## Differences from the source

# %% [markdown] tags=["difference"] kind="note" consequence=1
# (diff-divergence-direction)=
# ### The mixture beats the plug-in in the usual direction of the divergence
#
# Section A.2 of {cite:t}`heimann2024` argues that the mixture is usually closer to the truth than the
# plug-in, by the Kullback-Leibler divergence. Calculation supports this when the expectation is taken
# under the truth, as is usual: {glue:text}`mixture` against {glue:text}`plug_in`, at a rate of 0.3
# after 25 of 62 patients (leaving out the two extreme interim counts, where both are infinite).
# With the expectation under the forecast the order is reversed,
# {glue:text}`mixture_reversed` against {glue:text}`plug_in_reversed`, so the direction needs stating.
# The authors' conclusion stands.

# %% [markdown]
# {numref}`fig-forecast-divergence` shows both directions. The
# source's equation A8 takes the expectation under its second argument, which should thus be read as
# the truth. At the end of that section, our copy cites equation A9 for the plug-in, where A6 is meant.

# %% [markdown] tags=["difference"] kind="note" consequence=1
# (diff-prior-centred-on-desired-rate)=
# ### A prior centred on the desired rate gives the same rule at this size, not at all sizes
#
# Section A.3 of {cite:t}`heimann2024` conjectures that, in its example with 62 patients, any beta prior
# whose mean is the desired rate gives the same design as the confidence distribution. That held for
# every worth of the prior that we tried. It does not extend to every size: with 40 patients and a Beta(4, 6)
# prior, the Bayesian rule needs {glue:text}`k_bayes` responders and the confidence rule
# {glue:text}`k_confidence`. The paper claims no such extension.

# %% [markdown]
# We tried {glue:text}`worths` values of $a + b$, from {glue:text}`lightest` to
# {glue:text}`heaviest`. A prior with mean $p_1$ does little to the relevance criterion, but it is
# evidence against $p_0$. With 40 patients significance decides
# ({prf:ref}`prop-which-criterion-decides`), and the prior helps to meet it.

# %% tags=["checks"]
prior_worths = np.geomspace(0.01, 10_000, 25)
for worth in prior_worths:
    prior = Beta(p1 * worth, (1 - p1) * worth)
    assert two_counts(with_look(twin(prior), prior)) == two_counts(plan)
k_bayes, k_confidence = (
    twin(centred, other_n).critical_count,
    dual(other_n).critical_count,
)
book.agree(centred.mean, p1)
assert k_bayes < k_confidence and k_bayes / other_n > p1
assert binomial.confidence_distribution(k_bayes, other_n).sf(p0) < level0
assert beta.sf(p0, centred.a + k_bayes, centred.b + other_n - k_bayes) > level0
book.glue(".0f", k_bayes=k_bayes, k_confidence=k_confidence, worths=len(prior_worths))
book.glue("g", lightest=prior_worths[0], heaviest=prior_worths[-1])

# %% [markdown]
# ## Reporting it
#
# Name the forecast, and say whether another would have changed the boundaries:
#
# > Each subtrial is analysed on its own, with no borrowing and no adjustment for the others. At its
# > interim analysis it continues if the predictive probability of final success exceeds 0.5. That
# > probability averages binomial forecasts over the bootstrap distribution of the interim response
# > rate, and is computed exactly. For the subtrials of 62 patients, a Bayesian analysis with a flat
# > or Jeffreys prior gives the same interim and final boundaries.
#
# ## Exercises
#
# ```{exercise} The platform's twin
# :label: ex-platform-twin
#
# Review the platform again with a flat prior, for both the final rule and the forecast. Does any
# decision change?
# ```

# %% [markdown] tags=["solution"]
# No interim decision changes, but one final rule does. In form 3 the flat prior pulls the estimate
# towards one half, so a count whose rate only equals the desired one now passes. The twin needs one
# responder fewer, which is why its predictive powers in that form are so much higher.

# %% tags=["solution"]
for (drug, form), (events, patients) in so_far.items():
    design, seen = twin(flat, *forms[form]), binomial.Interim(events, patients)
    name, decision = f"{drug} in {form}", decide(design, seen, flat)
    assert decision == review.decision[name]
    k_twin, forecast = (design.critical_count, design.predictive_power(seen, flat))
    assert dual(*forms[form]).critical_count - k_twin == (form == 3)
    print(f"{name}: needs {k_twin}, predictive power {forecast:.2f}, {decision}")
size, _, desired, _ = forms[3]
book.agree(twin(flat, *forms[3]).critical_count / size, desired)

# %% [markdown]
# ```{exercise} Why the factor is right
# :label: ex-forecast-error-variance
#
# The point forecast of $y$ is $(N - n)\,x/n$. Find the variance of its error over repeated trials at a
# true rate $p$, and compare it with {eq}`eq-forecast-variance`.
# ```

# %% [markdown] tags=["solution"]
# The two stages are independent, so their variances add:
#
# $$
# (N - n)\,p\,(1-p) + (N - n)^2\,\frac{p\,(1-p)}{n} = (N - n)\,p\,(1-p)\,\frac{N}{n}.
# $$
#
# The plug-in accounts for the first term only. The mixture's factor is $(N - 1)/n$, almost exactly
# the $N/n$ that is needed.

# %% tags=["solution"]
joint = binom.pmf(x, n, p0) * binom.pmf(y, N - n, p0)
variance = (joint * (y - (N - n) * x / n) ** 2).sum()
book.agree(variance, (N - n) * p0 * (1 - p0) * N / n)
print(f"factor needed {N / n:.2f}, mixture {(N - 1) / n:.2f}, plug-in 1")

# %% [markdown]
# ```{exercise} A bad start
# :label: ex-mixture-bad-start
#
# In a new subtrial in form 1, none of the first 4 patients responds. The mixture puts the chance of
# success at zero, and a member of the committee proposes closing it. Should it close?
# ```

# %% [markdown] tags=["solution"]
# Not on that argument. The zero arises because a resample of four failures holds only failures. A drug
# with a true rate of 0.4 can easily start this badly, and would still have a fair chance
# of success. The beta-binomial gives a small probability, but not zero. Closing may yet be sensible if
# better drugs are waiting, but the look was not planned and its cost in power is real.

# %% tags=["solution"]
design, start = dual(*forms[1]), binomial.Interim(0, 4)
answers = {
    "mixture": design.predictive_power(start, "bootstrap"),
    "beta-binomial, flat prior": design.predictive_power(start, flat),
    "conditional power at 0.4": design.conditional_power(start, 0.4),
    "chance of this start at 0.4": binom.pmf(0, 4, 0.4),
}
mixture, bayes, conditional, bad_start = answers.values()
assert mixture == 0 < bayes < 0.2 < 0.5 < conditional
assert bad_start > 0.1
book.table(pd.Series(answers, name="probability"))

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` | In {cite:t}`heimann2024` |
# |---|---|---|
# | {eq}`eq-forecast-variance` Variance of the three forecasts | {meth}`~trialcalc.binomial.OneArm.future_outcomes` | |
# | {eq}`eq-forecast-divergence` Divergence of a forecast | | Equation A8 |
# | {prf:ref}`prop-averaging-beats-plug-in` Averaging improves the plug-in | | Equations A6 and A7 |
# | {eq}`eq-bayesian-dual-criterion` The Bayesian dual criterion | {class}`~trialcalc.binomial.Posterior` | Equation A10 |
# | {prf:ref}`prop-bayesian-twin-count`, {eq}`eq-beta-one-more-responder` The Bayesian rule is a count | {attr}`~trialcalc.binomial.OneArm.critical_count` | Equations A11 to A13 |
# | {eq}`eq-bayesian-twin-interim` The Bayesian interim rule | {class}`~trialcalc.binomial.Predictive` | Equations A14 and A15 |
