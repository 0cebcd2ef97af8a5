import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

from trialcalc import Beta
from trialcalc.binomial import difference_cdf


def beta_cdf(a, b, rate, complement):
    """By the hypergeometric series on the side where it converges quickly."""
    if rate > a / (a + b):
        return 1 - beta_series(b, a, complement, rate)
    return beta_series(a, b, rate, complement)


def beta_series(a, b, rate, complement):
    front = rate**a * complement**b / (a * mpmath.beta(a, b))
    return front * mpmath.hyp2f1(a + b, 1, a + 1, rate, maxterms=10**6) if front > 1e-30 else 0


def reference(x, shapes):
    """Tanh-sinh quadrature over the control rate, with a power substitution at each end."""
    a_t, b_t, a, b = map(mpmath.mpf, shapes)
    x, length = mpmath.mpf(x), 1 - abs(mpmath.mpf(x))
    up, down, scale = max(x, 0), max(-x, 0), mpmath.beta(a, b)

    def integrand(left, right):
        density = (down + left) ** (a - 1) * (up + right) ** (b - 1) / scale
        return density * beta_cdf(a_t, b_t, up + left, down + right) if density > 1e-25 else 0

    marks = [
        beta.mean() + k * beta.std() - float(shift)
        for beta, shift in ((stats.beta(*shapes[2:]), down), (stats.beta(*shapes[:2]), up))
        for k in (-9, -3, 0, 3, 9, 40)
    ]
    total = beta_cdf(b, a, up, 1 - up) if x > 0 else 0
    for flip, power in ((False, 1 / min(a, 1)), (True, 1 / min(b, 1))):
        inner = sorted(
            m for mark in marks if 0 < (m := length - mark if flip else mark) < length / 2
        )

        def half(u, flip=flip, power=power):
            near = u**power
            ends = (length - near, near) if flip else (near, length - near)
            return integrand(*ends) * power * near / u

        total += mpmath.quad(half, [edge ** (1 / power) for edge in [0, *inner, length / 2]])
    return float(total)


@pytest.mark.parametrize(
    ("x", "shapes"),
    [
        (0.035, (0.8, 79.2, 0.03, 2.97)),
        (-0.035, (0.8, 79.2, 0.03, 2.97)),
        (0, (0.01, 0.02, 0.03, 0.01)),
        (0.4, (0.01, 0.01, 0.01, 0.01)),
        (-0.4, (0.01, 0.01, 10_000, 10_000)),
        (0.005, (10_000, 10_000, 10_000, 10_000)),
        (1e-5, (0.01, 10_000, 0.02, 10_000)),
        (-1e-4, (10_000, 0.5, 10_000, 0.01)),
        (0.9995, (10_000, 3, 0.01, 10_000)),
        (-0.2, (3, 9, 14, 11)),
    ],
)
def test_against_mpmath(x, shapes):
    with mpmath.workdps(18):
        expected = reference(x, shapes)
    assert difference_cdf(x, Beta(*shapes[:2]), Beta(*shapes[2:])) == approx(expected, abs=1e-9)


shape = st.floats(-2, 4).map(lambda power: 10**power)
beta = st.builds(Beta, shape, shape)


@given(st.floats(-1, 1), beta, beta)
def test_the_two_tails_sum_to_one(x, treatment, control):
    total = difference_cdf(x, treatment, control) + difference_cdf(-x, control, treatment)
    assert total == approx(1, abs=1e-9)


def test_uniform_rates_give_the_triangle():
    x = np.array([-1, -0.5, 0, 0.3, 1])
    triangle = np.where(x < 0, (1 + x) ** 2 / 2, 1 - (1 - x) ** 2 / 2)
    assert difference_cdf(x, Beta(1, 1), Beta(1, 1)) == approx(triangle, abs=1e-12)


def test_a_far_tail_keeps_its_digits():
    exact = 100 * special.beta(101, 100)  # the mean of C**100, for C from Beta(1, 100)
    assert difference_cdf(0, Beta(100, 1), Beta(1, 100)) == approx(exact, rel=1e-8, abs=0)
