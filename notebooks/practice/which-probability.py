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
# (practice-which-probability)=
# # Which probability do I need?
#
# A survival trial is planned with 90% power. Its sponsor puts the chance of success at
# {glue:text}`assurance`. Halfway through, one member of the monitoring committee calculates
# {glue:text}`hopeful`, and another {glue:text}`informed`. Nobody has made a mistake: they have
# answered four different questions.
#
# This chapter takes you from your question to the right probability, a call that computes it and
# the chapter that derives it. It needs no derivation itself. If you came to look up a name, go to
# the {ref}`glossary <glossary>`.

# %% tags=["setup"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
from scipy import integrate, optimize, stats
from scipy.stats import norm

from trialcalc import Beta, binomial, book, normal, plots

plots.use_style()

# %% [markdown]
# Three helpers recur in the book's code: `replace`, from Python's `dataclasses`, copies a design with
# some fields changed, `book.table` shows a rounded table, and `book.agree` raises an error unless two
# routes give the same numbers.
#
# ## Four probabilities
#
# Two questions decide which one you need. Has the trial produced data yet? And will you assume one
# value for the effect of treatment, or allow for not knowing it?
#
# | | Assume one effect | Average over a prior |
# |---|---|---|
# | **Before the trial** | Power | Assurance |
# | **At an interim look** | Conditional power | Predictive power |
#
# The first column answers "what if?". The second answers "how likely?", and needs a *prior*: a
# distribution that says which effects you find plausible. All four are probabilities of the same
# event, that the final analysis meets the protocol's rule for success.
#
# The examples below run after `from trialcalc import Beta, binomial, normal`. For answers without
# code, use the calculators: {doc}`/book/calculator-normal` and {doc}`/book/calculator-single-arm`.
#
# ## You are planning a trial
#
# Take an invented trial that hopes to cut the hazard of death by a quarter.

# %% tags=["inputs"]
planned = 0.75  # hazard ratio
target, alpha = 0.90, 0.025  # power, and one-sided level
prior_deaths = 100  # the evidence behind the planned hazard ratio

# %% [markdown]
# **How large must it be?** Use *power*: the probability of success if the planned effect is the
# true one.

# %%
hr = normal.HazardRatio()
trial = normal.sample_size(
    target,
    belief=planned,
    endpoint=hr,
    null=1,
    alternative="less",
    success=normal.Significant(alpha=alpha),
).design
print(f"{trial.n:.0f} deaths give power {trial.power(planned):.2f}")

# %% [markdown]
# **How likely is it to succeed?** Use *assurance*: power averaged over a prior. The hazard ratio of
# 0.75 came from an earlier trial with 100 deaths, so the true one could be well to either side.

# %%
prior = hr.prior(planned, n=prior_deaths)
print(f"assurance {trial.assurance(prior):.2f}")

# %% [markdown]
# Assurance is the lower of the two here, because a better effect than planned can add little to a
# power of 90%, while a worse one can take most of it away.
#
# | To go further | Read |
# |---|---|
# | Size a trial, also for non-inferiority | {doc}`/notebooks/design/power-and-sample-size` |
# | Choose a prior, and see what assurance hides | {doc}`/notebooks/design/average-power` |
# | Let a prior enter the final analysis | {doc}`/notebooks/design/bayesian-power` |
# | Compare two arms with few events | {doc}`/notebooks/design/beta-priors-classical` |
# | Plan a look at which the trial may stop | {doc}`futility` |
#
# ## You are at an interim look
#
# Half the deaths have occurred, and the result so far is disappointing.

# %% tags=["inputs"]
observed = 0.90  # the hazard ratio at the look

# %% [markdown]
# **What if the rest of the trial goes as planned, or as it has so far?** Use *conditional power*,
# which keeps the data in hand and assumes one effect for those to come.

# %%
look = normal.Interim(estimate=observed, n=trial.n / 2)
print(f"as planned {trial.conditional_power(look, planned):.2f}")
print(f"as so far  {trial.conditional_power(look):.2f}")

# %% [markdown]
# **How likely is it still to succeed?** Use *predictive power*. The data update the prior to a
# *posterior*, and conditional power is averaged over that. Leave the prior out for a flat one, so
# that only this trial's data count.

# %%
print(f"with the prior {trial.predictive_power(look, prior):.2f}")
print(f"flat prior     {trial.predictive_power(look):.2f}")

# %% [markdown]
# {numref}`fig-four-probabilities` puts the four together. Each is read from a curve of success
# against the true effect, either at one point or as an average.

# %% tags=["figure"]
ratios = np.geomspace(0.47, 1.25, 300)
shares = (np.arange(20) + 0.5) / 20
posterior = trial.posterior(look, prior)
panels = [
    ("Before the trial", None, prior, "prior", "Power", "Assurance"),
    (
        "At the look",
        look,
        posterior,
        "posterior",
        "Conditional\npower",
        "Predictive\npower",
    ),
]
blue, black = plots.style("assurance")["color"], plots.style("power")["color"]

fig, axes = plt.subplots(
    2, 2, figsize=(7, 4.5), sharex=True, sharey="row", height_ratios=[4, 1]
)
for (top, bottom), panel in zip(axes.T, panels, strict=True):
    title, data, belief, belief_name, at_point, averaged = panel
    point, mean = (trial.probability(planned, data), trial.probability(belief, data))
    likely = belief.quantile(shares)
    top.plot(ratios, trial.probability(ratios, data), **plots.style("power"))
    top.plot(likely, trial.probability(likely, data), "o", color=blue, ms=4.5)
    top.axhline(mean, **plots.style("assurance"))
    top.plot(planned, point, "D", color=black, ms=9, mec="white")
    top.text(planned * 1.04, point, f"{at_point} {point:.0%}", size=12, va="bottom")
    top.text(
        0.48, mean - 0.025, f"{averaged} {mean:.0%}", color=blue, size=12, va="top"
    )
    top.set_title(title, size=12, weight="bold")

    bottom.fill_between(
        ratios, ratios * belief.pdf(ratios), color=blue, alpha=0.2, lw=0
    )
    bottom.plot(likely, 0 * likely, "o", color=blue, ms=4.5, clip_on=False)
    bottom.text(belief.median, 0.75, belief_name, color=blue, size=12, ha="center")
    bottom.set(xscale="log", xlim=ratios[[0, -1]], ylim=(0, 4), yticks=[])
    bottom.set_xticks([0.5, 0.6, planned, 1, 1.2], ["0.5", "0.6", "0.75", "1", "1.2"])
    bottom.set_xlabel("True hazard ratio", size=11)
    bottom.minorticks_off()
    bottom.spines.left.set_visible(False)
axes[0, 0].set_ylabel("Probability of success", size=11)
axes[0, 0].set_ylim(-0.02, 1.04)
axes[0, 0].yaxis.set_major_formatter("{x:.0%}")
plt.show()

# %% [markdown] tags=["caption"] label="fig-four-probabilities"
# The probability of success against the true hazard ratio, before the trial and at the look. Power
# and conditional power (diamonds) are the height of the curve at the planned effect. Assurance and
# predictive power (dashed lines) are its average height over the belief drawn beneath; the dots
# are equally likely effects under that belief. The weak interim result does harm twice: it lowers
# the curve wherever the benefit is appreciable, and it moves the belief towards no effect.


# %% tags=["checks"]
def averaged_over(belief, curve, low=0.05, high=3):
    return integrate.quad(lambda x: belief.pdf(x) * curve(x), low, high)[0]


assurance, informed = (trial.assurance(prior), trial.predictive_power(look, prior))
hopeful, trend = (trial.conditional_power(look, planned), trial.conditional_power(look))
book.agree(averaged_over(prior, trial.power), assurance)
book.agree(
    averaged_over(posterior, lambda x: trial.conditional_power(look, x)), informed
)
for data, belief, expected in (
    (None, prior, [trial.power(planned), assurance]),
    (look, posterior, [hopeful, informed]),
):
    book.agree([trial.probability(b, data) for b in (planned, belief)], expected)
    # The dots' mean height is the dashed line, to the accuracy of the drawing.
    dots = trial.probability(belief.quantile(shares), data)
    book.agree(dots.mean(), expected[1], 0.005)
assert trial.power(planned) >= target > assurance
good = ratios[ratios <= observed]
assert (trial.conditional_power(look, good) < trial.power(good)).all()
assert prior.median < posterior.median < 1
assert posterior.cdf(1) > 0.5 > informed

book.glue(
    ".0%",
    assurance=assurance,
    hopeful=hopeful,
    trend=trend,
    informed=informed,
    flat=trial.predictive_power(look),
    works=posterior.cdf(1),
)
book.glue(".0f", deaths=trial.n, deaths_so_far=look.n)

# %% [markdown]
# | To go further | Read |
# |---|---|
# | See where the formulas come from | {doc}`/notebooks/interim/framework` |
# | Follow a real trial with your endpoint | {doc}`/notebooks/interim/continuous`, {doc}`/notebooks/interim/binary`, {doc}`/notebooks/interim/survival` |
# | Decide which measure to report | {doc}`/notebooks/interim/which-measure` |
# | Tell "no benefit" from "too little data" | {doc}`/notebooks/imprecision/tamoxifen` |
#
# ## You have one arm and few patients
#
# In a rare disease or an early phase there may be no control arm, and so few patients that each
# response matters. The four probabilities keep their names and their calls, and become exact sums over
# the number of responders. This design is from {cite:t}`heimann2024`; the interim count is invented.

# %% tags=["inputs"]
patients, seen, responders = 62, 25, 9
ineffective, desired, hoped = 0.30, 0.40, 0.45  # response rates
confidence = 0.95

# %% [markdown]
# Success takes two things: 95% confidence that the response rate is above 0.30, and an observed
# rate above 0.40. The prior `Beta(1, 1)` finds every rate equally plausible.

# %%
pilot = binomial.OneArm(
    n=patients,
    null=ineffective,
    alternative="greater",
    success=binomial.Confidence(confidence) & binomial.Relevant(desired),
)
so_far = binomial.Interim(events=responders, n=seen)

print(f"responders needed {pilot.critical_count}")
print(f"type I error      {pilot.power(ineffective):.3f}")
print(f"power             {pilot.power(hoped):.3f}")
print(f"assurance         {pilot.assurance(Beta(1, 1)):.3f}")
print(f"conditional power {pilot.conditional_power(so_far, hoped):.3f}")
print(f"predictive power  {pilot.predictive_power(so_far, Beta(1, 1)):.3f}")

# %% tags=["checks"]
needed, left = pilot.critical_count, patients - seen
book.agree(
    [
        stats.binom.sf(needed - 1, patients, hoped),
        (patients - needed + 1) / (patients + 1),
        stats.binom.sf(needed - responders - 1, left, hoped),
        stats.betabinom.sf(
            needed - responders - 1, left, 1 + responders, 1 + seen - responders
        ),
    ],
    [
        pilot.power(hoped),
        pilot.assurance(Beta(1, 1)),
        pilot.conditional_power(so_far, hoped),
        pilot.predictive_power(so_far, Beta(1, 1)),
    ],
)
as_published = binomial.Confidence(confidence) & binomial.Confidence(
    0.5, beyond=desired
)
assert (replace(pilot, success=as_published).region == pilot.region).all()
assert pilot.power(ineffective) > 1 - confidence

# %% [markdown]
# Always look at the type I error, which is power at the null. Here it is a little above what 95%
# confidence suggests, because that confidence comes from a normal approximation. You can vary this design in the
# <a href="../../book/calculator-single-arm.html?preset=registration">calculator</a>.
#
# | To go further | Read |
# |---|---|
# | Set rules for success and futility | {doc}`/notebooks/confidence/decision-rules` |
# | Stop early when success is unlikely | {doc}`/notebooks/confidence/interim-analyses` |
# | Monitor toxicity as patients arrive | {doc}`/notebooks/design/phase-two-monitoring` |
# | Compare designs, Simon's among them | {doc}`single-arm-design` |
# | Know when you need exact sums | {doc}`normal-approximation` |
#
# ## Where it breaks
#
# - **None of the four is the probability that the treatment works.** At the survival trial's look, the
#   posterior probability of some benefit is {glue:text}`works`, while predictive power is
#   {glue:text}`informed`. The treatment probably helps, and the trial will probably fail to show it.
# - **An average is only as good as its prior.** New trials are launched when earlier ones looked good,
#   so a prior taken from the earlier trial tends to overstate the effect. Try a sceptical prior beside your own.
# - **The past may not predict the future.** If a treatment takes months to act, early data
#   understate it, and forecasts that lean on them are too gloomy.
# - **A probability is not a stopping rule.** Stopping whenever one is low costs power. Work out how
#   much before the trial starts ({doc}`futility`).
#
# ## Reporting it
#
# "The probability of success" can mean any of the four. Name the rule, the data and the belief.
#
# > Success is a hazard ratio significantly below 1 (one-sided level 0.025) after
# > {glue:text}`deaths` deaths. After {glue:text}`deaths_so_far` deaths the estimate was 0.90.
# > Conditional power was {glue:text}`hopeful` at the planned hazard ratio of 0.75 and
# > {glue:text}`trend` at the observed one. Predictive power was {glue:text}`informed` under a prior
# > centred on 0.75 and worth 100 deaths, and {glue:text}`flat` under a flat prior.
#
# (glossary)=
# ## Glossary
#
# The book joins four sources, which name things differently: {cite:t}`moser2023`,
# {cite:t}`kundu2021`, {cite:t}`heimann2024` and {cite:t}`zhang2022`. Each entry gives their names,
# and those of the R packages rpact, gsDesign and RBesT. A source or package is left out where we
# found no name in it. Where further looks are planned, rpact and gsDesign allow for them, and the
# formulas here do not.
#
# The formulas are for a normal estimate; {doc}`one-formula` has their counterparts for
# counts. In them $\theta$ is the *benefit*, the effect measured from the null towards the
# alternative. The final estimate has standard error $s$ and must exceed $c$. A look comes at the
# fraction $t$ of the information, with estimate $\hat\theta_n$. The prior has mean $\mu$ and
# standard deviation $\tau$. The standard normal has distribution function $\Phi$ and quantiles $z_q$
# ({doc}`/book/notation`).
#
# ### Names with two meanings
#
# - **CP** is conditional power for Kundu et al. and in gsDesign, but *classical* power for Zhang and
#   Ran.
# - **Probability of success** is assurance for Moser, for Kundu et al. and in gsDesign. In RBesT it
#   is also predictive power, and Heimann et al. use it for power.
# - **Predictive power** needs interim data in this book, except in the part that begins with
#   {doc}`/notebooks/imprecision/twelve-powers`. There, as for Zhang and Ran, it is any average of a
#   power, assurance included.
# - **Bayesian predictive power** is assurance in Moser's list of names, predictive power in that of
#   Kundu et al., and the assurance of a Bayesian analysis for Zhang and Ran.
# - **Expected power** counts only effective treatments for Moser and in this book. Kundu et al. list
#   it as a name for assurance.
# - **Conditional** usually means "given the interim data". In Moser's "conditional Bayesian
#   probability to reject" it means "given the effect".
# - **Futility** is an early stop in this book. For Heimann et al., and in the chapters that follow
#   their rules, it is a verdict of the final analysis ({doc}`/notebooks/confidence/decision-rules`).
#
# ### Power
#
# The probability of success if the benefit is $\theta_*$, from {eq}`eq-power`. At the null it is the
# type I error.
#
# $$
# \Phi\left(\frac{\theta_* - c}{s}\right)
# $$
#
# - **Call:** `trial.power(effect)`
# - **Moser:** frequentist or classical power; probability to reject, given the effect
# - **Kundu et al.:** power
# - **Heimann et al.:** power; probability of success, or of declaring proof-of-concept; as a curve,
#   operating characteristic
# - **Zhang and Ran:** classical power (CP)
# - **rpact:** `overallReject`, from `getPowerMeans`, `getPowerRates` or `getPowerSurvival`
# - **gsDesign:** boundary crossing probability, from `gsProbability` or `gsBinomialExact`
# - **RBesT:** operating characteristics, `oc1S` and `oc2S`
#
# ### Assurance
#
# Power averaged over a prior, from {eq}`eq-assurance`.
#
# $$
# \Phi\left(\frac{\mu - c}{\sqrt{s^2 + \tau^2}}\right)
# $$
#
# - **Call:** `trial.assurance(prior)`
# - **Moser:** average power (AP), in the hybrid approach. Also listed: assurance, probability of
#   success, Bayesian predictive power
# - **Kundu et al.:** probability of success (PoS). Also listed: assurance, average power, average
#   success probability, expected power
# - **Zhang and Ran:** classical predictive power (CPP, $I_1$). Also listed: assurance, probability of
#   success (POS), average success probability (ASP), contemplated average success probability (CASP)
# - **gsDesign:** probability of success, `gsPOS`
# - **RBesT:** probability of success, `pos1S` and `pos2S`
#
# ### Conditional power
#
# The probability of success, given the data so far, if the benefit in the rest is $\theta_*$, from
# {eq}`eq-conditional-power`. The *current trend* takes $\theta_* = \hat\theta_n$.
#
# $$
# \Phi\left(\frac{t\,\hat\theta_n + (1-t)\,\theta_* - c}{s\,\sqrt{1-t}}\right)
# $$
#
# - **Call:** `trial.conditional_power(look, effect)`; omit the effect for the trend
# - **Kundu et al.:** conditional power (CP), with a specified or the interim trend
# - **Heimann et al.:** conditional probability; stochastic curtailment, for a rule that uses it at
#   the null rate
# - **Zhang and Ran:** classical conditional power (CCP)
# - **rpact:** `getConditionalPower`; `getConditionalRejectionProbabilities` at the null. As scales
#   of `getFutilityBounds` (since `rpact 4.3.0`), `"conditionalPower"` and, for the trend, `"condPowerAtObserved"`
# - **gsDesign:** `gsCP` and `condPower`. In `gsBoundSummary`, `CP` is for the trend and `CP H1` for
#   the planned effect
# - **RBesT:** conditional power: `oc1S` or `oc2S`, given the interim posterior and the remaining size
#
# ### Predictive power
#
# Conditional power averaged over the posterior, which has mean $m$ and standard deviation $v$; from
# {eq}`eq-probability-of-success` and {eq}`eq-normal-posterior`.
#
# $$
# \Phi\left(\frac{t\,\hat\theta_n + (1-t)\,m - c}{\sqrt{(1-t)\,s^2 + (1-t)^2\,v^2}}\right)
# $$
#
# - **Call:** `trial.predictive_power(look, prior)`; omit the prior for a flat one
# - **Moser:** predictive probability (PP), for counts
# - **Kundu et al.:** predictive power of success (PPoS), or of clinical success (PPoCS). Also listed:
#   predictive power, Bayesian predictive power (BPP), probability of study success, predictive
#   probability of statistical significance or of rejecting the null
# - **Heimann et al.:** predictive probability; likelihood to be successful. Their version resamples
#   the data and needs no prior: `pilot.predictive_power(so_far, "bootstrap")`
# - **Zhang and Ran:** classical conditional interim predictive power (CCIPP, $I_4$)
# - **rpact:** the scale `"predictivePower"` of `getFutilityBounds`, for a flat prior
# - **gsDesign:** predictive power, `gsPP`; `PP` in `gsBoundSummary`
# - **RBesT:** probability of success at an interim analysis: `pos1S` or `pos2S`, given the interim
#   posterior and the remaining size
#
# ### Success rule and critical value
#
# What the final analysis must show, and the estimate $c$ that just shows it. Significance at level
# $\alpha$, relevance beyond $\theta_{\min}$, or both (a *dual criterion*) give
#
# $$
# z_{1-\alpha}\,s, \qquad \theta_{\min}, \qquad \max(z_{1-\alpha}\,s,\ \theta_{\min}).
# $$
#
# - **Call:** `Significant(alpha)`, `Relevant(threshold)`, joined by `&`; `trial.critical_value` or
#   `pilot.critical_count`
# - **Moser:** required risk difference, $D_{suc}$
# - **Kundu et al.:** trial success (significance) and clinical success (relevance); $\gamma$ is $c/s$
# - **Heimann et al.:** decision rule, dual criterion; critical value $c_N$, a count
# - **Zhang and Ran:** rejection region
# - **rpact:** `criticalValues`, `criticalValuesEffectScale`
# - **gsDesign:** bound; `gsDelta` and `gsHR` put it on the scale of the effect
# - **RBesT:** decision function, `decision1S` and `decision2S`; critical value,
#   `decision1S_boundary` and `decision2S_boundary`
#
# ### Bayesian power
#
# Any of the four, when success is a posterior probability of benefit above $\lambda$. The
# *analysis prior* in that rule, with mean $\mu_a$ and standard deviation $\tau_a$, need not be the
# *design prior* that you average over. Only the critical value changes:
#
# $$
# c = z_\lambda\,s\,\sqrt{1 + \frac{s^2}{\tau_a^2}} - \frac{s^2}{\tau_a^2}\,\mu_a.
# $$
#
# - **Call:** the same four, on a design with `success=normal.Posterior(level, prior)`
# - **Moser:** for power, Bayesian power or conditional Bayesian probability to reject. For
#   assurance, Bayesian average (marginal) probability to reject (BAP) or average Bayesian power
# - **Heimann et al.:** operating characteristic of the Bayesian decision rule
# - **Zhang and Ran:** Bayesian power (BP), Bayesian predictive power (BPP, $I_5$), Bayesian
#   conditional power (BCP), and Bayesian conditional interim predictive power (BCIPP, $I_8$)
# - **RBesT:** all its decision functions are of this kind
#
# ### Prior-adjusted and expected power
#
# Assurance also counts the successes of a treatment that does not work. *Prior-adjusted power*
# leaves them out, and *expected power* is the probability of success given that it works. With
# prior density $f$, they are
#
# $$
# \begin{aligned}
# \text{PAP} &= \int_0^\infty \Phi\left(\frac{\theta - c}{s}\right) f(\theta)\,d\theta, \\[1ex]
# \text{EP} &= \text{PAP}\,/\,\Phi(\mu/\tau).
# \end{aligned}
# $$
#
# - **Call:** `trial.expected_power(prior)`; `trial.assurance_by_region(prior)` has both
# - **Moser:** prior adjusted power (PAP); expected power (EP)
# - **gsDesign:** for the first, `gsPOS` with no weight on the effects left out
#
# ### Distribution of power
#
# Under a prior, power is itself uncertain, and assurance is its mean. It is at most $y$ with
# probability
#
# $$
# \Phi\left(\frac{c + z_y\,s - \mu}{\tau}\right).
# $$
#
# - **Call:** `trial.power_distribution(prior)`, then `.cdf(y)`
# - **Moser:** random probability to reject (RPR)
#
# ### Assurance after continuing
#
# The probability of success for someone who knows only that the trial went on past a look
# ({doc}`futility`). With both probabilities averaged over the prior, it is
#
# $$
# \frac{\Pr(\text{continue and succeed})}{\Pr(\text{continue})}.
# $$
#
# - **Call:** `plan.assurance(prior, continued_past=n)`, where `plan` is a `normal.Monitored`
# - **gsDesign:** conditional probability of success, `gsCPOS`
#
# ### Partial uses of the interim data
#
# The interim data have two roles in predictive power: they count in the final analysis, and they
# update the belief. Without the first role, the remaining data are a new trial: put $t = 0$ in the
# formula of predictive power, with that trial's own $s$ and $c$. Without the second, the prior is not
# updated: put $m = \mu$ and $v = \tau$. See
# {doc}`/notebooks/imprecision/twelve-powers`.
#
# - **Call:** `new_trial.assurance(posterior)`; `trial.probability(prior, look)`
# - **Zhang and Ran:** for the new trial, classical or Bayesian interim predictive power (CIPP, $I_2$;
#   BIPP, $I_6$). For the prior not updated, classical or Bayesian conditional predictive power (CCPP, $I_3$;
#   BCPP, $I_7$)
#
# ### Probability of no decision
#
# The probability that a trial shows neither benefit nor its opposite. For a test at level $\alpha$
# in each direction, it is
#
# $$
# \Phi\left(\frac{c - \theta_*}{s}\right) - \Phi\left(\frac{-c - \theta_*}{s}\right).
# $$
#
# - **Call:** `decision_probabilities`, a method of both `trial` and `pilot`
# - **Heimann et al.:** no decision, between proof-of-concept and futility
# - **Zhang and Ran:** equivocal (E), between treatment superior (TS) and control superior (CS)
#
# ### Posterior probability and confidence
#
# How strongly the data so far say that the treatment works. This is evidence, and not a forecast.
# *Confidence* is its counterpart without a prior: for a normal estimate, one minus the one-sided
# p-value. They are
#
# $$
# \Phi\left(\frac{m}{v}\right) \quad\text{and}\quad \Phi\left(\frac{\sqrt{t}\,\hat\theta_n}{s}\right).
# $$
#
# - **Call:** `trial.posterior(look, prior).cdf(null)`, or `.sf(null)` if larger is better. For
#   confidence, omit the prior; for a rate, use `confidence_distribution` from `binomial`
# - **Moser:** posterior probability; with beta priors, Bayesian probability to reject
# - **Heimann et al.:** confidence distribution, $H_N$
# - **gsDesign:** `gsPosterior`
# - **RBesT:** `postmix`, then `pmix` or `pmixdiff`

# %% tags=["checks"]
# Every formula of the glossary, as displayed, against its call.
s, t, tau = 2 / np.sqrt(trial.n), look.n / trial.n, 2 / np.sqrt(prior_deaths)
c, estimate = norm.ppf(1 - alpha) * s, -np.log(observed)
theta = mu = -np.log(planned)
v = (1 / tau**2 + t / s**2) ** -0.5
m = v**2 * (mu / tau**2 + t * estimate / s**2)


def forecast(m, v, t=t, s=s, c=c):
    spread = np.sqrt((1 - t) * s**2 + (1 - t) ** 2 * v**2)
    return norm.cdf((t * estimate + (1 - t) * m - c) / spread)


book.agree(norm.cdf((theta - c) / s), trial.power(planned))
book.agree(trial.power(1), alpha)
book.agree(norm.cdf((mu - c) / np.sqrt(s**2 + tau**2)), assurance)
for assumed, called in ((theta, hopeful), (estimate, trend)):
    lead = t * estimate + (1 - t) * assumed - c
    book.agree(norm.cdf(lead / (s * np.sqrt(1 - t))), called)
book.agree(forecast(m, v), informed)

for threshold in (0.8, 0.9):
    relevant, least = normal.Relevant(threshold), -np.log(threshold)
    rules = [trial.success, relevant, trial.success & relevant]
    bars = [-np.log(replace(trial, success=rule).critical_value) for rule in rules]
    book.agree([c, least, max(c, least)], bars)
bayesian = replace(trial, success=normal.Posterior(0.95, prior))
book.agree(
    norm.ppf(0.95) * s * np.sqrt(1 + s**2 / tau**2) - s**2 / tau**2 * mu,
    -np.log(bayesian.critical_value),
)

adjusted = averaged_over(prior, trial.power, high=1)
book.agree(adjusted, trial.assurance_by_region(prior).success[0])
book.agree(adjusted / norm.cdf(mu / tau), trial.expected_power(prior))
levels = np.array([0.2, 0.5, 0.9])
book.agree(
    norm.cdf((c + norm.ppf(levels) * s - mu) / tau),
    trial.power_distribution(prior).cdf(levels),
)
book.agree(trial.power_distribution(prior).mean, assurance)

plan = normal.Monitored(trial, looks=[look.n], continue_if=normal.Relevant(observed))
first = hr.prior(planned, n=1 / (1 / prior_deaths + 1 / look.n))
both = averaged_over(
    first,
    lambda x: trial.predictive_power(normal.Interim(x, look.n), prior),
    high=observed,
)
book.agree(both / first.cdf(observed), plan.assurance(prior, continued_past=look.n))

new_trial, s_new = replace(trial, n=trial.n - look.n), s / np.sqrt(1 - t)
book.agree(
    forecast(m, v, t=0, s=s_new, c=norm.ppf(1 - alpha) * s_new),
    new_trial.assurance(posterior),
)
book.agree(forecast(mu, tau), trial.probability(prior, look))
book.agree(
    norm.cdf((c - theta) / s) - norm.cdf((-c - theta) / s),
    trial.decision_probabilities(planned).no_decision.item(),
)
book.agree(
    norm.cdf([m / v, np.sqrt(t) * estimate / s]),
    [posterior.cdf(1), trial.posterior(look).cdf(1)],
)

# %% [markdown]
# ## Exercises
#
# ```{exercise} Buying assurance
# :label: ex-buying-assurance
#
# The sponsor of the survival trial would like more than {glue:text}`assurance`. What assurance would
# twice as many deaths give, and ten times as many? Could any size give 95%?
# ```

# %% [markdown] tags=["solution"]
# No size could. A very large trial succeeds when the treatment works, and almost never otherwise, so
# assurance rises towards the prior probability that it works.

# %% tags=["solution"]
larger = [replace(trial, n=k * trial.n).assurance(prior) for k in (2, 10, 1e12)]
assert assurance < larger[0] < larger[1] < larger[2] < 0.95
book.agree(larger[2], prior.cdf(1), 1e-6)
print("twice {:.3f}, ten times {:.3f}, limit {:.3f}".format(*larger))

# %% [markdown]
# ```{exercise} When doubt helps
# :label: ex-when-doubt-helps
#
# Centre the prior on the planned effect. Show from the glossary's formulas that assurance lies
# between power and one half. When is it the larger of the two?
# ```

# %% [markdown] tags=["solution"]
# With $\mu = \theta_*$ the two arguments of $\Phi$ have the same numerator, and that of assurance has
# the larger denominator. It is nearer to 0, so assurance is nearer to one half. It exceeds power
# when power is below one half: an underpowered trial gains from the chance of a larger effect.

# %% tags=["solution"]
for size in (100, trial.n):
    resized = replace(trial, n=size)
    power, average = resized.power(planned), resized.assurance(prior)
    assert min(power, 0.5) < average < max(power, 0.5)
    assert (average > power) == (size == 100)
    print(f"{size:.0f} deaths: power {power:.2f}, assurance {average:.2f}")

# %% [markdown]
# ```{exercise} Still on course?
# :label: ex-still-on-course
#
# At the look, an investigator tells the committee that "the trial still has a {glue:text}`hopeful`
# chance". How strong would the prior have to be for predictive power even to reach one half?
# What should the minutes record?
# ```

# %% [markdown] tags=["solution"]
# The investigator has quoted a "what if" as a "how likely". It is a forecast only for someone who
# stays certain of the planned effect, whatever the data say. Even a chance of one half needs a prior worth more deaths than the
# whole trial will see, and with such evidence the trial would hardly be needed. The minutes should
# give each number with its belief, as in the paragraph under "Reporting it".


# %% tags=["solution"]
def chance(worth):
    return trial.predictive_power(look, hr.prior(planned, n=worth))


worth = optimize.brentq(lambda worth: chance(worth) - 0.5, 1, 1e6)
assert worth > trial.n
book.agree(chance(1e14), trial.conditional_power(look, planned))
print(f"the prior must be worth {worth:.0f} deaths; it is worth {prior_deaths}")
