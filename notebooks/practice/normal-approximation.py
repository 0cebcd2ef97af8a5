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
# (practice-normal-approximation)=
# # When the normal approximation fails
#
# A single-arm trial of 60 patients tests a response rate of 10% with the score test, at a one-sided
# level of 0.025, and hopes for 25%. Halfway, 6 of 30 have responded. The statistician has the normal
# formulas to hand, and the design passes the familiar test of five expected events. Can the committee
# rely on the numbers?
#
# This chapter measures the normal model against exact sums, for one arm and two, and ends with a
# rule for how far to trust it. It mirrors no source, and builds on
# {doc}`/notebooks/interim/binary` and {doc}`/notebooks/interim/beta-priors`. The trial is an invented
# one.

# %% tags=["setup"]
import itertools

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.colors import BoundaryNorm
from scipy.special import ndtr
from scipy.stats import binom, norm

from trialcalc import Beta, binomial, book, normal, plots

plots.use_style()

# %% tags=["inputs"]
N, p0, p_star, alpha = 60, 0.10, 0.25, 0.025
x, n = 6, 30  # responses and patients at the look
jeffreys = Beta(0.5, 0.5)  # stands for the normal model's flat prior

# %% [markdown]
# ## Two sources of error
#
# ### The bar is in the wrong place
#
# The normal model has one standard error $s$. It both spreads the estimate around the truth and sets
# the *bar* $c = z_{1-\alpha}\,s$, the estimated benefit that success takes. Call this the *plain* model. But the variance of a rate
# changes with the rate, and the score test sets its bar by the variance under the null. The remedy is
# to keep $s$ for the spread and give the model the *test's own bar*:
#
# $$
# \begin{aligned}
# \text{one arm:}\quad c &= z_{1-\alpha}\sqrt{p_0(1-p_0)/N}, \\
# \text{two equal arms:}\quad c &= z_{1-\alpha}\sqrt{4\,\bar p\,(1-\bar p)/N},
# \qquad \bar p = (p_T + p_C)/2.
# \end{aligned}
# $$ (eq-score-test-bar)
#
# The rates in $s$ and $\bar p$ are the assumed ones before the trial, and the observed ones at a look.
# In `trialcalc`, a bar on the estimate is the rule `Relevant`.

# %%
z = norm.ppf(1 - alpha)
score = binomial.Significant(alpha, "score")
exact = binomial.OneArm(n=N, null=p0, alternative="greater", success=score)


def model(rate, success):
    return normal.Design(
        endpoint=normal.Proportion(rate),
        n=N,
        null=p0,
        alternative="greater",
        success=success,
    )


rules = {
    "plain": normal.Significant(alpha=alpha),
    "test's own bar": normal.Relevant(p0 + z * np.sqrt(p0 * (1 - p0) / N)),
}
answers = {
    name: [
        model(p0, rule).power(p0),
        model(p_star, rule).power(p_star),
        model(x / n, rule).predictive_power(normal.Interim(x / n, n)),
    ]
    for name, rule in rules.items()
}
answers["exact"] = [
    *exact.power([p0, p_star]),
    exact.predictive_power(binomial.Interim(x, n), jeffreys),
]
answers = pd.DataFrame(answers, ["type I error", "power", "predictive power"])
book.table(answers)

# %% tags=["checks"]
plain, own = (answers[name] - answers.exact for name in rules)
assert N * p0 > 5 and x > 5 and (plain < 0).all()
assert (abs(own[1:]) < abs(plain[1:]) / 5).all()
book.agree(plain["type I error"], own["type I error"])
book.agree(answers.exact[:2], binom.sf(exact.critical_count - 1, N, [p0, p_star]))
book.glue(".2f", plain_power=-plain["power"], plain_look=-plain["predictive power"])
book.glue(".3f", size=answers.exact["type I error"], power=answers.exact["power"])
book.glue(".3f", predictive=answers.exact["predictive power"])
book.glue(".0f", critical=exact.critical_count)

# %% [markdown]
# The plain model understates power by {glue:text}`plain_power` and predictive power by
# {glue:text}`plain_look`. Moving the bar repairs most of that. Neither version sees that the type I
# error is {glue:text}`size`.
#
# ### Counts are whole and skewed
#
# What remains is the error of the normal curve itself. Its natural unit is the variance of the count,
# $V = Np(1-p)$, which for a rare event is about the number of events expected.
#
# ```{prf:proposition} The error of a normal tail
# :label: prop-normal-tail-error
#
# Let a trial succeed when $X_N > h$, where $X_N$ is binomial and $h$ need not be whole, so that the
# critical count is $k = \lfloor h \rfloor + 1$. Put $u = (h - Np)/\sqrt{V}$. Up to terms of order
# $1/V$,
#
# $$
# \begin{aligned}
# &\Pr(X_N > h) - \{1 - \Phi(u)\} \\
# &\qquad = \frac{\phi(u)}{\sqrt{V}}\left\{\left(h - k + \tfrac12\right)
# + \frac{(1-2p)(u^2-1)}{6}\right\}.
# \end{aligned}
# $$ (eq-normal-tail-error)
# ```
#
# ```{prf:proof}
# The count has skewness $(1-2p)/\sqrt{V}$. By the Edgeworth expansion, which we take as known, its
# probability at a whole number with standardised value $\xi$ is, to this order,
#
# $$
# \frac{\phi(\xi)}{\sqrt{V}}\left\{1 + \frac{1-2p}{6\sqrt{V}}\,(\xi^3 - 3\xi)\right\}.
# $$
#
# The values of $\xi$ are $1/\sqrt{V}$ apart. By the midpoint rule, the sum from $k$ upwards is the
# integral of $\phi(\xi)\{\cdots\}$ from $u' = (k - \tfrac12 - Np)/\sqrt{V}$, with an error of order
# $1/V$. Since $(\xi^3 - 3\xi)\,\phi(\xi)$ is the derivative of $-(\xi^2-1)\,\phi(\xi)$, the integral is
#
# $$
# 1 - \Phi(u') + \frac{1-2p}{6\sqrt{V}}\,(u'^2 - 1)\,\phi(u').
# $$
#
# Now $u' = u - (h - k + \tfrac12)/\sqrt{V}$. Expand about $u$, and drop terms of order $1/V$.
# ```
#
# The first term in the braces is rounding. It swings between $-\tfrac12$ and $\tfrac12$ as $N$ grows,
# and makes the saw-tooth in {numref}`fig-type-one-saw-tooth`. The second is skewness, which does not
# swing. For our trial's type I error, $u = z_{1-\alpha}$:


# %%
def corrected(h, size, p):
    V = size * p * (1 - p)
    u, k = (h - size * p) / np.sqrt(V), np.floor(h) + 1
    terms = (h - k + 0.5) + (1 - 2 * p) * (u**2 - 1) / 6
    return norm.sf(u) + norm.pdf(u) * terms / np.sqrt(V)


h = N * p0 + z * np.sqrt(N * p0 * (1 - p0))
print(f"corrected {corrected(h, N, p0):.4f}, exact {exact.power(p0):.4f}")

# %% tags=["checks"]
# The remainder is of order 1 / V: scaled by V, it stays bounded as V grows ten-thousandfold.
for p, V in itertools.product((0.01, 0.1, 0.5, 0.8), (10, 1e3, 1e5)):
    size = round(V / (p * (1 - p)))
    bars = size * p + np.sqrt(V) * np.linspace(-4, 4, 401)
    remainder = binom.sf(np.floor(bars), size, p) - corrected(bars, size, p)
    assert V * abs(remainder).max() < 0.1
    y = (np.floor(bars) - size * p) / np.sqrt(size * p * (1 - p))
    local = norm.pdf(y) * (1 + (1 - 2 * p) * (y**3 - 3 * y) / (6 * np.sqrt(V)))
    assert V * abs(np.sqrt(V) * binom.pmf(np.floor(bars), size, p) - local).max() < 0.1


def envelope(u):
    return norm.pdf(u) * (1 / 2 + abs(u**2 - 1) / 6)


book.agree(envelope(np.linspace(-6, 6, 1201)).max(), envelope(0))
book.glue(".2f", centre_constant=envelope(0))
book.glue(".3f", tail_constant=envelope(z))

# %% tags=["figure"]
every_size = np.arange(20, 501)
root = np.sqrt(every_size * p0 * (1 - p0))
teeth = binom.sf(np.floor(every_size * p0 + z * root), every_size, p0)
skew = (1 - 2 * p0) * (z**2 - 1) / 6

fig, ax = plt.subplots()
ax.plot(every_size, teeth, lw=0.7, label="exact", **plots.style("exact"))
for rounding, label in ((0.5, "limits from the proposition"), (-0.5, None)):
    limit = alpha + norm.pdf(z) * (rounding + skew) / root
    ax.plot(every_size, limit, label=label, lw=1.3, **plots.style("approximation"))
ax.axhline(alpha, label="normal model", lw=1.3, **plots.style("success"))
ax.set(xlabel="Patients", ylabel="Type I error", xlim=(0, 500), ylim=(0, 0.07))
ax.legend()
plt.show()

# %% [markdown] tags=["caption"] label="fig-type-one-saw-tooth"
# The exact type I error of the score test at a null rate of 10%, for every size. Rounding makes the
# teeth, and skewness lifts them, so that most sizes exceed the nominal level. The dashed limits put
# the rounding term at its two extremes. To halve the error takes four times the patients.

# %% tags=["checks"]
assert (teeth > alpha).mean() > 0.75
book.agree(teeth[every_size == N], exact.power(p0))

# %% [markdown]
# ## The maps
#
# The proposition covers one arm at a fixed rate. For two arms and for predictive power, we compute.
# The grid has rates from 1% to 99%, and from 20 to 1,000 patients in each arm. The rate is the null
# rate for one arm and the control rate for two, and the alternative is a higher one.

# %% tags=["inputs"]
rates = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99]
sizes = [20, 32, 60, 100, 160, 240, 400, 600, 1000]  # in each arm
fractions = [0.25, 0.5, 0.75]  # of the patients, at the look

# %% [markdown]
# At each point we compare power along the power curve, and predictive power over the interim results
# that leave the outcome in doubt, at looks after 25%, 50% and 75% of the patients. For two arms the
# interim control count is held at its expected value, rounded. Looks at which the rate in the single
# or treated arm is 0 or 1 are left out.


# %% tags=["folded"]
def variance(p):
    return p * (1 - p)


def normal_answers(arms, size, rate, base, t=None):
    """By both models: power at `rate`, or predictive power if it is seen at fraction t."""
    s = np.sqrt((variance(rate) + (arms - 1) * variance(base)) / size)
    under_null = variance(base) if arms == 1 else 2 * variance((rate + base) / 2)
    bars = z * np.stack(np.broadcast_arrays(s, np.sqrt(under_null / size)))
    return ndtr((rate - base - bars) / s * (1 if t is None else np.sqrt(t / (1 - t))))


def exact_design(arms, size, base, rule=score):
    if arms == 1:
        return binomial.OneArm(n=size, null=base, alternative="greater", success=rule)
    return binomial.TwoArm(n=(size, size), alternative="greater", success=rule)


def compare(design, arms, size, base):
    """Blocks of cases: the quantity, V, and the exact, plain and own-bar answers."""
    highest = min(base + 6 * np.sqrt(arms * variance(base) / size) + 10 / size, 0.999)
    rate = np.linspace(base, highest, 40)
    power = design.power(rate) if arms == 1 else design.power(rate, base)
    V = size * np.minimum(variance(rate), variance(base))
    cases = np.array([V, power, *normal_answers(arms, size, rate, base)])
    yield "type I error", cases[:, :1]
    yield "power", cases
    for t in fractions:
        seen = round(t * size)
        control, events = round(seen * base), np.arange(1, seen)
        other = base if arms == 1 else control / seen
        rough = normal_answers(arms, size, events / seen, other, seen / size)
        in_doubt = np.flatnonzero(
            (rough.max(axis=0) > 0.005) & (rough.min(axis=0) < 0.995)
        )
        if not len(in_doubt):
            continue
        # At most about ten counts, evenly spread.
        kept = in_doubt[:: max(1, len(in_doubt) // 10)]
        if arms == 1:
            truth = design.predictive_power(
                binomial.Interim(events[kept], seen), jeffreys
            )
        else:
            looks = (binomial.Interim((e, control), (seen, seen)) for e in events[kept])
            truth = [design.predictive_power(at, (jeffreys, jeffreys)) for at in looks]
        least = np.minimum(variance(events[kept] / seen), variance(other))
        V = min(seen, size - seen) * least
        yield "predictive power", np.array([V, truth, *rough[:, kept]])


records = []
for arms, size in itertools.product((1, 2), sizes):
    pair = exact_design(2, size, None)
    for base in rates:
        design = exact_design(1, size, base) if arms == 1 else pair
        for quantity, block in compare(design, arms, size, base):
            records += [(arms, size, base, quantity, *case) for case in block.T]
cases = pd.DataFrame(
    records, columns=["arms", "size", "rate", "quantity", "V", "exact", *rules]
)
for name in rules:
    cases[name] = abs(cases[name] - cases.exact)


def draw_map(ax, arms, quantity, column, levels, colours):
    chosen = cases[(cases.arms == arms) & (cases.quantity == quantity)]
    worst = chosen.pivot_table(column, "size", "rate", aggfunc="max")
    palette = plt.get_cmap(colours, len(levels) + 1)
    image = ax.imshow(
        worst.loc[sizes, rates],
        origin="lower",
        aspect="auto",
        cmap=palette,
        norm=BoundaryNorm(levels, len(levels) + 1, extend="both"),
    )
    ax.set_xticks(range(0, len(rates), 2), [f"{100 * p:.0f}" for p in rates[::2]])
    ax.set_yticks(range(len(sizes)), sizes)
    return image


arm_names = {1: "One arm", 2: "Two arms"}

# %% tags=["checks"]
# The grid's formulas against the package, for one arm and for two.
book.agree(normal_answers(1, N, p_star, p0), answers.loc["power"][:2])
book.agree(normal_answers(1, N, x / n, p0, n / N), answers.loc["predictive power"][:2])
pooled_bar = z * np.sqrt(4 * variance((p0 + p_star) / 2) / (2 * N))
for which, rule in enumerate((rules["plain"], normal.Relevant(pooled_bar))):
    two = normal.Design(
        endpoint=normal.RiskDifference(treatment=p_star, control=p0),
        n=2 * N,
        null=0,
        alternative="greater",
        success=rule,
    )
    book.agree(normal_answers(2, N, p_star, p0)[which], two.power(p_star - p0))
    for t in fractions:
        at = normal.Interim(p_star - p0, 2 * N * t)
        book.agree(normal_answers(2, N, p_star, p0, t)[which], two.predictive_power(at))

# The two bars are those of the exact designs.
assert np.floor(h) + 1 == exact.critical_count
treated, controls = np.ogrid[: N + 1, : N + 1]
pooled = (treated + controls) / (2 * N)
past_bar = (treated - controls) / N > z * np.sqrt(4 * variance(pooled) / (2 * N))
assert (past_bar == exact_design(2, N, None).region).all()

# %% tags=["figure"]
fig, axes = plt.subplots(1, 2, figsize=(8, 3.4), sharey=True)
levels = [0.005, 0.015, 0.0225, 0.0275, 0.035, 0.045]
for ax, arms in zip(axes, arm_names, strict=True):
    image = draw_map(ax, arms, "type I error", "exact", levels, "RdBu_r")
    ax.set(title=arm_names[arms], xlabel="True rate (%)")
axes[0].set(ylabel="Patients in each arm")
fig.colorbar(image, ax=axes, label="Exact type I error", format="%g")
plt.show()

# %% [markdown] tags=["caption"] label="fig-type-one-map"
# The exact type I error of the score test, by rate and size. The normal model says 0.025 everywhere,
# which is the palest band. With one arm the test rejects too often at low rates (red) and too seldom
# at high ones (blue), as the sign of the skewness predicts. With two equal arms the skewness cancels,
# and what remains is mainly a test that can hardly reject when counts are tiny.

# %% tags=["figure"]
fig, axes = plt.subplots(4, 2, figsize=(7.6, 8.4), sharex=True, sharey=True)
for row, (arms, name) in zip(axes, itertools.product(arm_names, rules), strict=True):
    for ax, quantity in zip(row, ("power", "predictive power"), strict=True):
        image = draw_map(
            ax, arms, quantity, name, [0.01, 0.02, 0.05, 0.1, 0.2], "YlOrBr"
        )
        ax.set(title=f"{arm_names[arms]}, {name}: {quantity}")
        ax.title.set_fontsize("small")
    row[0].set(ylabel="Patients in each arm")
for ax in axes[-1]:
    ax.set(xlabel="Null or control rate (%)")
fig.colorbar(image, ax=axes, label="Largest absolute error", shrink=0.5, format="%g")
plt.show()

# %% [markdown] tags=["caption"] label="fig-normal-error-map"
# The largest error of the normal model in power and in predictive power, by rate and size. Darker is
# worse, and the patchiness is rounding. With one arm, the plain model (top row) is poor
# away from a rate of one half even in large trials, and the test's own bar (second row) removes much
# of the error. With two equal arms the choice of bar matters little. Errors grow towards extreme rates
# and small sizes. Where a lower right corner is pale, success is all but impossible.

# %% tags=["checks"]
assert cases.groupby(["arms", "quantity", "size", "rate"]).ngroups == (
    2 * 3 * len(sizes) * len(rates)
)
assert cases.exact[(cases["size"] == min(sizes)) & (cases.rate >= 0.95)].max() < 0.05
null = cases[cases.quantity == "type I error"]
one, both = null[null.arms == 1], null[null.arms == 2]
assert (one.exact[one.rate <= 0.1] > alpha).mean() > 0.75
assert (one.exact[one.rate >= 0.9] < alpha).mean() > 0.75
assert both.exact[both.V < 1].max() < alpha / 2 and both.exact.max() < 0.035
large = cases[(cases["size"] == max(sizes)) & (cases.rate == p0) & (cases.arms == 1)]
assert (
    large.plain.max() > 0.05 and large.plain.max() > 2 * large["test's own bar"].max()
)

# %% [markdown]
# ## A rule to go by
#
# Once the bar is right, the dark regions of {numref}`fig-type-one-map` and
# {numref}`fig-normal-error-map` are where $V$ is small, and {eq}`eq-normal-tail-error` suggests the
# form of a rule. With both of its terms at their
# worst, the error is {glue:text}`centre_constant` over $\sqrt{V}$ in the middle of the power curve,
# and {glue:text}`tail_constant` over $\sqrt{V}$ at the null. We round these up.

# %% tags=["inputs"]
least_V = 5
tight = 52, 0.405, 0.595  # a close call: patients in each arm, and two rates
constants = {"type I error": 0.06, "power": 0.3, "predictive power": 0.3}

# %% [markdown]
# ```{note}
# **Work out $V$**: the patients in one arm, times $p(1-p)$ at the rate furthest from one half among
# those involved (null or control, and assumed or observed). At a look, count the patients seen or
# those to come, whichever are fewer.
#
# - If $V$ is below 5, do not use the normal model.
# - Otherwise give it the test's own bar. With one arm, power and predictive power are then within
#   $0.3/\sqrt{V}$ of the exact answer, and the type I error is within $0.06/\sqrt{V}$.
# - With two equal arms, halve these margins.
# - If an error of that size could change the decision, use the exact sums.
# ```
#
# The rule holds in all {glue:text}`covered` cases of the grid to which it applies, and in
# {glue:text}`off_grid` more from designs drawn at random between the grid's points. The table gives
# the largest error on the grid, times $\sqrt{V}$.

# %% tags=["folded"]
covered = cases[least_V <= cases.V]
scaled = covered[list(rules)].mul(np.sqrt(covered.V), axis=0)
worst = scaled.groupby([covered.arms, covered.quantity], sort=False).max()
worst["the rule allows"] = [
    constants[quantity] / arms for arms, quantity in worst.index
]
book.table(worst)

# %% tags=["checks"]
own = worst["test's own bar"]
assert len(worst) == 6 and (own < worst["the rule allows"]).all()
assert (own > worst["the rule allows"] / 3).all()
assert worst.plain[1, "power"] > 2 * constants["power"]
assert (abs(worst.plain[2] / own[2] - 1) < 0.25).all()

rng, off_grid = np.random.default_rng(64), 0
for arms in (1, 2) * 60:
    size = int(np.exp(rng.uniform(np.log(min(sizes)), np.log(max(sizes) / arms))))
    base = rng.uniform(min(rates), max(rates))
    design = exact_design(arms, size, base)
    for quantity, (V, truth, _, rough) in compare(design, arms, size, base):
        errors = (abs(rough - truth) * np.sqrt(V))[least_V <= V]
        assert (errors < constants[quantity] / arms).all()
        off_grid += len(errors)

assert envelope(0) < constants["power"]
assert envelope(z) < constants["type I error"]

# The closest case that we know of.
size, low, high = tight
truth = exact_design(2, size, None).power(high, low)
closest = abs(normal_answers(2, size, high, low)[1] - truth)
closest *= np.sqrt(size * min(variance(low), variance(high)))
assert own[2, "power"] < closest < constants["power"] / 2
book.glue(".3f", closest=closest)

V_trial, V_look = N * variance(p0), min(n, N - n) * variance(p0)
assert V_look < least_V < V_trial
book.glue(".0f", covered=len(covered), off_grid=off_grid)
book.glue(".1f", V_trial=V_trial, V_look=V_look)
book.glue(".2f", margin=constants["power"] / np.sqrt(V_trial))

# %% [markdown]
# With one arm, the plain model's error in power can be more than twice what the rule allows. Nor
# should the rule be tightened to the table's values, because the grid misses the worst rounding. With
# 52 patients in each of two arms and rates of 40.5% and 59.5%, the error in power with the test's own
# bar is {glue:text}`closest` over $\sqrt{V}$, which leaves almost nothing to spare.
#
# For our trial, $V$ is
# {glue:text}`V_trial`, so even with the right bar power can be trusted only to within
# {glue:text}`margin`; that it came closer was luck in the rounding. At the look $V$ is
# {glue:text}`V_look`. The committee should have the exact numbers.
#
# ## Where it breaks
#
# The rule is a finding over these cases, not a theorem. Its scope is the score test of superiority at
# a one-sided 0.025, one arm or two equal arms of 20 to 1,000 patients, a look between a quarter and
# three quarters of the way, and a vague prior. Swapping events with non-events covers a rate that
# should fall. We have not mapped margins of non-inferiority, informative priors or other levels. Two
# departures are common enough to show: another test, and unequal arms.

# %% tags=["inputs"]
total, control_rate, treated_rate, allocation = 480, 0.05, 0.12, 3

# %% tags=["folded"]
rows = {}
for r, test in (
    (1, "score"),
    (1, "wald"),
    (1, "fisher"),
    (allocation, "score"),
    (allocation, "wald"),
    (allocation, "fisher"),
):
    arm_sizes = (total * r // (r + 1), total // (r + 1))
    design = binomial.TwoArm(
        n=arm_sizes, alternative="greater", success=binomial.Significant(alpha, test)
    )
    endpoint = normal.RiskDifference(
        treatment=treated_rate, control=control_rate, allocation=r
    )
    plain_model = normal.Design(
        endpoint=endpoint,
        n=total,
        null=0,
        alternative="greater",
        success=rules["plain"],
    )
    rows[f"{r}:1", test] = {
        "exact type I error": design.power(control_rate, control_rate),
        "exact power": design.power(treated_rate, control_rate),
        "plain normal power": plain_model.power(treated_rate - control_rate),
    }
departures = pd.DataFrame(rows).T.rename_axis(["allocation", "test"])
book.table(departures)

# %% tags=["checks"]
shortfall = departures["plain normal power"] - departures["exact power"]
equal, unequal = shortfall["1:1"], shortfall[f"{allocation}:1"]
assert abs(equal["score"]) < 0.02 < equal["fisher"] and unequal["score"] > 0.05
inflated = departures["exact type I error"][f"{allocation}:1", "wald"]
assert inflated > 1.5 * alpha
book.glue(".2f", fisher_gap=equal["fisher"], unequal_gap=unequal["score"])
book.glue(".3f", wald_error=inflated)

# %% [markdown]
# These trials have 480 patients, with rates of 12% on treatment and 5% on control. Fisher's test has a
# higher bar than the score test, and the normal model overstates its power by {glue:text}`fisher_gap`
# even with equal arms. With unequal arms, the pooled and unpooled variances part and the skewness no
# longer cancels. The plain model then overstates the score test's power by {glue:text}`unequal_gap`,
# and the Wald test's type I error is {glue:text}`wald_error`.
#
# For a binary endpoint, `binomial.OneArm` and `binomial.TwoArm` give the exact answer for the test
# that the protocol names. Use the normal model to explore, and the sums for the number that you
# report.
#
# ## Reporting it
#
# Name the test, and say how the probability was computed.
#
# > With 60 patients, the score test at a nominal one-sided level of 0.025 rejects a rate of 10% if
# > {glue:text}`critical` or more respond. By exact binomial calculation its type I error is
# > {glue:text}`size`, and its power at a rate of 25% is {glue:text}`power`. After 6 responses in 30
# > patients, predictive power was {glue:text}`predictive`, by the beta-binomial distribution with a
# > Beta(0.5, 0.5) prior. No normal approximation was used to compute these probabilities.
#
# ## Exercises

# %% tags=["inputs"]
accuracy, gamma = 0.02, 0.3  # for the first exercise and the last

# %% [markdown]
# ```{exercise} How large is large?
# :label: ex-size-for-accuracy
#
# By the rule, how many patients does a single arm need for power to be right to within 0.02, if the
# most extreme rate is 10%? And each of two equal arms? Check both against the exact power curve.
# ```

# %% [markdown] tags=["solution"]
# Solve $0.3/\sqrt{V} = 0.02$ for $V$, and divide by $p(1-p)$. Halving the margin for two arms divides
# the size by four. The single arm is larger than any in the grid, but the rule still holds there.

# %% tags=["solution"]
for arms in (1, 2):
    size = round((constants["power"] / arms / accuracy) ** 2 / variance(p0))
    design, rate = exact_design(arms, size, p0), np.linspace(p0, 2 * p0, 200)
    truth = design.power(rate) if arms == 1 else design.power(rate, p0)
    error = abs(normal_answers(arms, size, rate, p0)[1] - truth).max()
    assert error < accuracy and (size > max(sizes)) == (arms == 1)
    print(f"{arm_names[arms]}: {size} in each, largest error {error:.3f}")

# %% [markdown]
# ```{exercise} What a continuity correction buys
# :label: ex-continuity-correction
#
# Use {eq}`eq-normal-tail-error` to find the bar $h$ that removes the rounding term for a given
# critical count. How large can the remaining error be? For which rate does it vanish too?
# ```

# %% [markdown] tags=["solution"]
# The term is zero at $h = k - \tfrac12$. What remains is at most $|1-2p|\,\phi(0)/(6\sqrt{V})$, because
# $|u^2-1|\,\phi(u)$ is largest at $u = 0$. That is at most a quarter of the earlier worst case, and
# zero at $p = \tfrac12$, where only terms of order $1/V$ are left. But the correction needs the
# critical count, and with that in hand the exact sum is no harder.

# %% tags=["solution"]
rows = []
for p in (0.05, 0.2, 0.5):
    k, V = np.arange(1, 401), 400 * variance(p)
    error = abs(binom.sf(k - 1, 400, p) - norm.sf(k - 0.5, 400 * p, np.sqrt(V))).max()
    rows.append((p, error, abs(1 - 2 * p) * norm.pdf(0) / (6 * np.sqrt(V))))
    book.agree(*rows[-1][1:], 0.02 / V)
book.table(
    pd.DataFrame(rows, columns=["rate", "largest error", "predicted"]), 4, rate=2
)

# %% [markdown]
# ```{exercise} A stop that rests on the approximation
# :label: ex-stop-on-approximation
#
# The trial's charter says to stop if predictive power is below 0.3. Suppose that 4 of the first 30
# patients respond, or that 5 do. The report to the committee uses the plain normal model, and in both
# cases recommends stopping. In which should the committee send it back?
# ```

# %% [markdown] tags=["solution"]
# In both, since $V$ is below 5 and the committee cannot know beforehand whether the error matters. As
# it turns out, the recommendation stands with 4 responses. With 5, the exact calculation says go on.
# A charter avoids the dispute by giving its rule as a count.

# %% tags=["solution"]
events = np.array([4, 5])
verdicts = pd.DataFrame(
    {
        "responses": events,
        "plain": normal_answers(1, N, events / n, p0, n / N)[0],
        "exact": exact.predictive_power(binomial.Interim(events, n), jeffreys),
    }
)
book.table(verdicts)
assert (verdicts.plain < gamma).all() and V_look < least_V
assert verdicts.exact[0] < gamma < verdicts.exact[1]

# %% [markdown] tags=["results"]
# ## Results to cite
#
# | Result | In `trialcalc` |
# |---|---|
# | {eq}`eq-score-test-bar` The score test's bar, for the normal model | {class}`~trialcalc.normal.Relevant` |
# | {prf:ref}`prop-normal-tail-error`, {eq}`eq-normal-tail-error` The error of a normal tail | {meth}`~trialcalc.binomial.OneArm.power` gives the exact value |
