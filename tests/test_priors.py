import numpy as np
import pytest
from pytest import approx
from scipy import stats

from trialcalc import Beta, LogNormal, Normal


@pytest.mark.parametrize(
    ("ours", "reference"),
    [
        (Normal(0.2, 0.3), stats.norm(0.2, 0.3)),
        (LogNormal(0.7, 0.4), stats.lognorm(0.4, scale=0.7)),
        (Beta(2.5, 7), stats.beta(2.5, 7)),
    ],
)
def test_distributions_match_scipy(ours, reference):
    x = np.array([-1, 0, 0.01, 0.3, 0.99, 1, 4])
    for method in ("pdf", "cdf", "sf"):
        assert getattr(ours, method)(x) == approx(getattr(reference, method)(x), rel=1e-10, abs=0)
    assert ours.quantile([0.01, 0.6]) == approx(reference.ppf([0.01, 0.6]))
    assert ours.interval(0.8) == approx(reference.interval(0.8))
    assert ours.interval() == approx(reference.interval(0.95))
    assert type(ours.cdf(0.3)) is float


def test_beta_moments_and_update():
    assert (Beta(2, 5).mean, Beta(2, 5).sd) == approx((stats.beta.mean(2, 5), stats.beta.std(2, 5)))
    assert Beta(2, 5).update(3, 10) == Beta(5, 12)


def test_no_spread_is_a_known_value():
    assert Normal(1, 0).cdf([0.9, 1, 1.1]).tolist() == [0, 1, 1]
    assert Normal(1, 0).sf([0.9, 1, 1.1]).tolist() == [1, 0, 0]
    assert LogNormal(2, 0).interval() == (2, 2)


@pytest.mark.parametrize("kind", [Normal, LogNormal, Beta])
def test_from_tail_has_the_stated_centre_and_tail(kind):
    upper = kind.from_tail(0.2, above=0.4, probability=0.05)
    lower = kind.from_tail(0.2, below=0.1, probability=1e-6)
    assert (upper.sf(0.4), lower.cdf(0.1)) == approx((0.05, 1e-6), rel=1e-9)
    assert getattr(upper, "median" if kind is LogNormal else "mean") == approx(0.2)


def test_from_tail_takes_the_heavier_of_two_betas():
    light = Beta(0.001, 0.099)
    heavy = Beta.from_tail(0.01, above=0.05, probability=light.sf(0.05))
    assert heavy.sf(0.05) == approx(light.sf(0.05))
    assert heavy.a > 100 * light.a
