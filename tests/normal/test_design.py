from dataclasses import replace

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate
from scipy.stats import norm

from trialcalc import LogNormal, Normal, normal
from trialcalc.normal import Design, Interim, Posterior, Relevant, Significant

ALPHA = Significant(alpha=0.025)
# An endpoint, its null, and a step that is a small effect on its scale.
ENDPOINTS = [
    (normal.Mean(2), 1, 0.3),
    (normal.MeanDifference(2, allocation=1.5), -0.1, 0.5),
    (normal.Proportion(0.4), 0.35, 0.06),
    (normal.RiskDifference(treatment=0.3, control=0.2, allocation=2), 0.02, 0.1),
    (normal.MedianSurvival(1.3), 12, 0.2),
    (normal.HazardRatio(allocation=0.5), 1.1, 0.3),
]


def design(success=ALPHA, n=100, alternative="greater"):
    return Design(endpoint=normal.Mean(1), n=n, null=0, alternative=alternative, success=success)


def answers(endpoint, null, step, sign, shift, spread, seen):
    ratio = isinstance(endpoint, normal.HazardRatio | normal.MedianSurvival)

    def at(steps):
        return null * np.exp(sign * steps * step) if ratio else null + sign * steps * step

    prior = endpoint.prior(at(0.5), spread)
    rule = ALPHA & Relevant(at(0.7)) & Posterior(0.8, prior, beyond=at(0.4))
    side = "greater" if sign > 0 else "less"
    trial = Design(endpoint=endpoint, n=200, null=null, alternative=side, success=rule)
    look = Interim(at(shift), seen)
    return [
        trial.power(at(1)),
        trial.assurance(prior),
        trial.expected_power(prior, at(0.2)),
        trial.conditional_power(look),
        trial.conditional_power(look, at(1)),
        trial.predictive_power(look),
        trial.predictive_power(look, prior),
        *trial.decision_probabilities(prior, look).iloc[0],
    ]


@given(st.sampled_from(ENDPOINTS), st.floats(-4, 4), st.floats(1e-3, 1e6), st.floats(1, 199.999))
def test_mirrored_trials_give_the_same_probabilities(setting, shift, spread, seen):
    up, down = (answers(*setting, sign, shift, spread, seen) for sign in (1, -1))
    assert up == approx(down, abs=1e-9)
    assert all(0 <= value <= 1 for value in up)
    assert sum(up[-3:]) == approx(1)


def simulated_estimates(endpoint, n, rng, runs):
    """Estimates from patient-level data, and the true effect."""
    share = getattr(endpoint, "allocation", np.inf)
    control = round(n / (1 + share))
    treated = n - control
    match endpoint:
        case normal.Mean():
            return rng.normal(1, 2, (runs, n)).mean(axis=1), 1
        case normal.MeanDifference():
            arms = rng.normal(1, 2, (runs, treated)), rng.normal(0.5, 2, (runs, control))
            return arms[0].mean(axis=1) - arms[1].mean(axis=1), 0.5
        case normal.Proportion():
            return rng.binomial(n, 0.4, runs) / n, 0.4
        case normal.RiskDifference():
            arms = rng.binomial(treated, 0.3, runs), rng.binomial(control, 0.2, runs)
            return arms[0] / treated - arms[1] / control, 0.1
        case normal.MedianSurvival():
            shape = 1 / (endpoint.xi * np.log(2))
            return np.median(rng.weibull(shape, (runs, n)), axis=1), np.log(2) ** (1 / shape)
    hazards = treated / rng.gamma(treated, 1 / 0.9, runs), control / rng.gamma(control, 1, runs)
    return hazards[0] / hazards[1], 0.9


@pytest.mark.parametrize("alternative", ["greater", "less"])
@pytest.mark.parametrize("endpoint", [setting[0] for setting in ENDPOINTS])
def test_power_against_simulated_trials(endpoint, alternative):
    n, runs, sign = 1500, 3000, 1 if alternative == "greater" else -1
    estimates, truth = simulated_estimates(endpoint, n, np.random.default_rng(3), runs)
    null = endpoint.prior(truth, n).quantile(norm.cdf(-2.8 * sign))
    trial = Design(endpoint=endpoint, n=n, null=null, alternative=alternative, success=ALPHA)
    rejected = (sign * estimates > sign * trial.critical_value).mean()
    assert rejected == approx(trial.power(truth), abs=3 * np.sqrt(0.16 / runs))


def test_interim_probabilities_against_simulated_trials():
    rng, runs, trial = np.random.default_rng(4), 2_000_000, design()
    truth = rng.normal(0.1, 0.2, runs)
    first, rest = rng.normal(truth, 40**-0.5), rng.normal(truth, 60**-0.5)
    finals = (0.4 * first + 0.6 * rest)[np.abs(first - 0.2) < 0.005]
    look, prior, error = Interim(0.2, 40), Normal(0.1, 0.2), 3 * 0.5 / np.sqrt(len(finals))
    assert (finals > trial.critical_value).mean() == approx(
        trial.predictive_power(look, prior), abs=error
    )
    low, high = trial.final_estimate(trial.posterior(look, prior), look).interval(0.5)
    assert ((low < finals) & (finals < high)).mean() == approx(0.5, abs=error)


@given(st.floats(-0.5, 0.5), st.floats(0.01, 0.3), st.integers(1, 80))
def test_predictive_power_averages_to_assurance(mean, sd, seen):
    trial, prior, z = design(), Normal(mean, sd), np.linspace(-9, 9, 2001)
    looks = Interim(mean + z * np.sqrt(sd**2 + 1 / seen), seen)
    average = integrate.trapezoid(trial.predictive_power(looks, prior) * norm.pdf(z), z)
    assert average == approx(trial.assurance(prior), abs=1e-10)


@given(st.floats(-1, 1), st.sampled_from([0, 1e-9]))
def test_a_prior_of_no_spread_gives_power(effect, sd):
    trial, prior, look = design(), Normal(effect, sd), Interim(0.1, 30)
    assert trial.assurance(prior) == approx(trial.power(effect))
    assert trial.predictive_power(look, prior) == approx(trial.conditional_power(look, effect))


@pytest.mark.parametrize(
    ("n", "estimate"), [(1, -0.05), (1, 0.001), (5e7, -0.002), (1e8 - 1, 0.0002 - 1e-7)]
)
def test_far_tails_and_extreme_fractions_against_mpmath(n, estimate):
    trial = design(Significant(z=2), n=1e8)
    with mpmath.workdps(50):
        t = mpmath.mpf(n) / 10**8
        lead = (mpmath.mpf(estimate) * 10**4 - 2) / mpmath.sqrt(1 - t)
        trend, flat = (float(mpmath.ncdf(lead * factor)) for factor in (1, mpmath.sqrt(t)))
    look = Interim(estimate, n)
    assert trial.conditional_power(look) == approx(trend, rel=1e-9, abs=0)
    assert trial.predictive_power(look) == approx(flat, rel=1e-9, abs=0)


def test_an_interim_at_the_final_size_gives_0_or_1_and_a_tie_fails():
    trial = design(Relevant(0.3))
    look = Interim([0.2, 0.3, 0.1 + 0.2, 0.31], 100)
    assert trial.conditional_power(look).tolist() == [0, 0, 0, 1]
    assert trial.predictive_power(look, Normal(1, 1)).tolist() == [0, 0, 0, 1]
    at_null = replace(trial, null=0.3)
    assert at_null.conditional_power(look).tolist() == [0, 0, 0, 1]


def test_an_observed_standard_error_replaces_the_planned_one():
    noisier = replace(design(), endpoint=normal.Mean(1.5))
    prior, look = Normal(0.2, 0.1), Interim(0.25, 36, se=0.25)
    assert design().predictive_power(look, prior) == approx(
        noisier.predictive_power(Interim(0.25, 36), prior)
    )
    assert design().posterior(look).sd == approx(0.25)


@pytest.mark.parametrize("alternative", ["greater", "less"])
def test_the_posterior_rule_is_met_exactly_at_the_critical_value(alternative):
    prior, rule = LogNormal(0.8, 0.3), Posterior(0.9, LogNormal(0.8, 0.3), beyond=0.95)
    trial = Design(
        endpoint=normal.HazardRatio(), n=80, null=1, alternative=alternative, success=rule
    )
    posterior = trial.posterior(Interim(trial.critical_value, 80), prior)
    assert (posterior.sf if alternative == "greater" else posterior.cdf)(0.95) == approx(0.9)


def test_joined_rules_take_the_higher_bar():
    assert design(ALPHA & Relevant(0.1)).critical_value == approx(norm.isf(0.025) / 10)
    assert design(Relevant(0.1) & ALPHA & Relevant(0.3)).critical_value == 0.3


def test_harm_is_success_under_the_other_alternative():
    prior, look = Normal(0.1, 0.2), Interim(-0.1, 30)
    up = design(Posterior(0.9, prior, beyond=0.05))
    down = design(Posterior(0.9, prior, beyond=-0.05), alternative="less")
    table = up.decision_probabilities([-0.3, 0.4], look)
    assert table.success.tolist() == approx(up.conditional_power(look, [-0.3, 0.4]))
    assert table.harm.tolist() == approx(down.conditional_power(look, [-0.3, 0.4]))


def test_scalars_give_floats_and_arrays_broadcast():
    assert type(design().power(0.2)) is float
    grid = design().conditional_power(Interim([[0.1], [0.2]], 50), [0, 0.1, 0.3])
    assert grid.shape == (2, 3)
    assert grid[1, 2] == design().conditional_power(Interim(0.2, 50), 0.3)


def test_describe_states_the_design():
    endpoint = normal.MeanDifference(2, allocation=2)
    rule = Significant(z=2) & Relevant(-0.5) & Posterior(0.9, Normal(0, 1))
    text = Design(endpoint=endpoint, n=90, null=0.1, alternative="less", success=rule).describe()
    expected = ["at least 0.1", "one-sided", "60 on treatment and 30 on control", "level 0.0228"]
    for words in [*expected, "below -0.5", "below 0.1 exceeds 0.9", "mean 0, SD 1", "trialcalc "]:
        assert words in text
    median = Design(
        endpoint=normal.MedianSurvival(3), n=40, null=1, alternative="greater", success=ALPHA
    )
    assert "40 events. Assuming a variance of 9 / events" in median.describe()


def test_describe_gives_the_type_one_error_or_says_that_the_bar_is_impossible():
    assert "The type I error is 0.5000" in design(Relevant(0)).describe()
    rare = Design(
        endpoint=normal.Proportion(0.05), n=30, null=0.05, alternative="less", success=ALPHA
    )
    assert "outside the possible estimates" in rare.describe()
