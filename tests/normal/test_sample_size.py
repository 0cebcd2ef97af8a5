from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from trialcalc import Normal, normal

SETTING = {
    "endpoint": normal.MeanDifference(1),
    "null": 0,
    "alternative": "greater",
    "success": normal.Significant(alpha=0.025),
}


@pytest.mark.parametrize(("allocation", "block"), [(1, 2), (1.5, 5), (1 / 3, 4)])
@pytest.mark.parametrize("effect", [0.002, 0.3, 9])
def test_power_gives_the_textbook_size_in_whole_arms(allocation, block, effect):
    endpoint = normal.MeanDifference(1, allocation)
    size = normal.sample_size(0.9, belief=effect, **{**SETTING, "endpoint": endpoint})
    exact = (1 + allocation) ** 2 / allocation * ((norm.ppf(0.975) + norm.ppf(0.9)) / effect) ** 2
    assert size.unrounded == approx(exact, rel=1e-9)
    assert size.n == size.first == size.design.n == block * np.ceil(exact / block)


def test_events_need_only_be_whole():
    setting = {**SETTING, "endpoint": normal.HazardRatio(1.5), "null": 1, "alternative": "less"}
    size = normal.sample_size(0.8, belief=0.7, **setting)
    assert size.n == np.ceil(size.unrounded) == 258


def test_a_target_met_exactly_is_met():
    power = normal.Design(n=200, **SETTING).power(0.4)
    assert normal.sample_size(power, belief=0.4, **SETTING).n == 200


def test_assurance_and_expected_power():
    prior = Normal(0.3, 0.2)
    size = normal.sample_size(0.8, belief=prior, **SETTING)
    assert replace(size.design, n=size.unrounded).assurance(prior) == approx(0.8)
    size = normal.sample_size(0.95, belief=prior, expected_beyond=0.1, **SETTING)
    assert replace(size.design, n=size.unrounded).expected_power(prior, 0.1) == approx(0.95)


def test_the_ceiling_on_assurance_is_named():
    with pytest.raises(ValueError, match=rf"{norm.cdf(1.5):.4f}, the ceiling on assurance"):
        normal.sample_size(0.95, belief=Normal(0.3, 0.2), **SETTING)


def test_power_may_dip_under_an_analysis_prior():
    setting = {**SETTING, "success": normal.Posterior(0.95, Normal(0.2, 0.12))}
    sizes = np.arange(2, 1001, 2)
    power = np.array([normal.Design(n=n, **setting).power(0.1) for n in sizes])
    assert power[[0, 24, 199]] == approx([0.602, 0.528, 0.598], abs=5e-4)
    for target in (0.52, power.min() + 1e-7, 0.55, 0.6, 0.61):
        size = normal.sample_size(target, belief=0.1, **setting)
        assert size.first == sizes[power >= target][0]
        assert size.n == sizes[power < target].max(initial=0) + 2


def test_a_dip_between_grid_points_is_found():
    setting = {**SETTING, "success": normal.Posterior(0.95, Normal(0.002, 0.0012))}
    sizes = np.arange(200_000, 600_000, 200)
    power = np.array([normal.Design(n=n, **setting).power(0.001) for n in sizes])
    size = normal.sample_size(power.min() + 1e-9, belief=0.001, **setting)
    assert size.n == approx(sizes[power.argmin()], rel=0.01)
