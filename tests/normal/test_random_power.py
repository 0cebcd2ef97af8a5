import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import integrate

from trialcalc import LogNormal, Normal, normal

ALPHA = normal.Significant(alpha=0.025)
TRIAL = normal.Design(endpoint=normal.Mean(1), n=100, null=0, alternative="greater", success=ALPHA)


@pytest.mark.parametrize(
    ("mean", "sd", "beyond"),
    [(0.2, 0.1, 0), (0.2, 30, 0.1), (0.2, 1e-4, 0), (-1, 0.05, 0), (0, 0.01, 0.25), (3, 1, -1)],
)
def test_expected_power_against_mpmath(mean, sd, beyond):
    c, start = TRIAL.critical_value, (beyond - mean) / sd
    near_edge = max(start, 0) + np.geomspace(0.01, 12, 12)
    points = {start, *near_edge, *np.arange(-12, 1), *((c + np.arange(-8, 9, 2) / 10 - mean) / sd)}
    with mpmath.workdps(20):
        mass = mpmath.ncdf(-start)
        expected = mpmath.quad(
            lambda z: mpmath.npdf(z) / mass * mpmath.ncdf(10 * (mean + sd * z - c)),
            sorted(point for point in points if start <= point <= near_edge[-1]),
        )
    assert TRIAL.expected_power(Normal(mean, sd), beyond) == approx(float(expected), abs=1e-10)


def test_a_region_very_far_out_has_the_power_at_its_edge():
    assert TRIAL.expected_power(Normal(-0.5, 1e-12), 0.1) == approx(TRIAL.power(0.1))


def test_expected_power_of_a_known_effect_is_power():
    assert TRIAL.expected_power(Normal(0.2, 0)) == TRIAL.power(0.2)


@pytest.mark.parametrize("alternative", ["greater", "less"])
def test_regions_add_up_to_assurance(alternative):
    hr, prior = normal.HazardRatio(), LogNormal(0.9, 0.25)
    trial = normal.Design(endpoint=hr, n=300, null=1, alternative=alternative, success=ALPHA)
    table = trial.assurance_by_region(prior, [1, 0.8])
    assert table.lower.tolist() == [0, 0.8, 1]
    assert table.upper.tolist() == [0.8, 1, np.inf]
    assert table.prior_probability.tolist() == approx(np.diff([0, *prior.cdf([0.8, 1]), 1]))
    assert table.success.sum() == approx(trial.assurance(prior), abs=1e-12)
    middle = integrate.quad(lambda ratio: prior.pdf(ratio) * trial.power(ratio), 0.8, 1)[0]
    assert table.success[1] == approx(middle)


def test_regions_split_at_the_null_by_default_and_keep_a_tiny_mass():
    table = TRIAL.assurance_by_region(Normal(-1, 0.05))
    assert table.lower.tolist() == [-np.inf, 0]
    assert table.prior_probability[1] == approx(Normal(-1, 0.05).sf(0), rel=1e-10, abs=0)


def test_the_distribution_of_power_is_that_of_the_effect_carried_through_the_power_curve():
    prior = Normal(0.25, 0.08)
    power, levels = TRIAL.power_distribution(prior), np.array([0.1, 0.5, 0.8])
    values = TRIAL.power(prior.quantile(levels))
    assert power.quantile(levels) == approx(values)
    assert power.cdf(values) == approx(levels)
    assert power.sf([0, 1]).tolist() == [1, 0]
    assert integrate.quad(power.pdf, values[0], values[2])[0] == approx(0.7)
    assert power.mean == approx(TRIAL.assurance(prior))
