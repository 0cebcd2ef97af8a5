import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from trialcalc import Beta, binomial
from trialcalc.binomial import Confidence, Events, Interim, OneArm, Posterior, Relevant, Significant

sides = st.sampled_from(["greater", "less"])
nulls = st.sampled_from([0.07, 0.31, 0.83])
PRIOR = Beta(0.7, 2.1)


def design(success, n=30, null=0.3, alternative="greater"):
    return OneArm(n=n, null=null, alternative=alternative, success=success)


@given(st.integers(1, 40), nulls, sides, st.sampled_from([1e-30, 0.013, 0.21]))
def test_significance_against_scipy(n, null, side, alpha):
    x = np.arange(n + 1)
    exact = [stats.binomtest(k, n, null, side).pvalue < alpha for k in x]
    assert design(Significant(alpha, "exact"), n, null, side).region.tolist() == exact
    distance = (x - n * null) * (1 if side == "greater" else -1)
    for test, correction in (("score", 0), ("score-corrected", 0.5)):
        p = stats.norm.sf((distance - correction) / np.sqrt(n * null * (1 - null)))
        assert (design(Significant(alpha, test), n, null, side).region == (p < alpha)).all()


@given(st.integers(1, 40), nulls, sides, st.sampled_from([1e-30, 0.2, 0.55, 0.97]))
def test_confidence_and_posterior_count_by_count(n, beyond, side, level):
    tail = "sf" if side == "greater" else "cdf"
    for rule, distribution in (
        (Confidence(level, beyond), lambda x: binomial.confidence_distribution(x, n)),
        (Posterior(level, PRIOR, beyond), lambda x: stats.beta(0.7 + x, 2.1 + n - x)),
    ):
        expected = [getattr(distribution(x), tail)(beyond) > level for x in range(n + 1)]
        assert design(rule, n, 0.5, side).region.tolist() == expected


def test_the_variance_of_the_confidence_distribution_has_a_floor():
    assert binomial.confidence_distribution(10, 25).sd == approx(np.sqrt(0.4 * 0.6 / 25))
    for events in (0, 5):
        assert binomial.confidence_distribution(events, 5).sd == approx(np.sqrt(0.01 * 0.99 / 5))


@pytest.mark.parametrize("threshold", [0.3, 0.1 + 0.2, 0.7 - 0.4])
def test_a_tie_is_a_tie_whatever_the_rounding(threshold):
    for rule in (Confidence(0.5, beyond=threshold), Relevant(threshold)):
        assert design(rule, 50).critical_count == 16
        assert design(rule, 50, alternative="less").critical_count == 14
    assert design(Significant(threshold**2, "exact"), 2, threshold).critical_count is None
    assert design(Posterior(0.5, Beta(1, 1)), 10, 0.5).critical_count == 6


def test_events_includes_its_count():
    assert np.flatnonzero(design(Events(28)).region).tolist() == [28, 29, 30]
    assert np.flatnonzero(design(Events(2), alternative="less").region).tolist() == [0, 1, 2]
    assert design(Events(5) & Events(9) & Events(7)).critical_count == 9


@pytest.mark.parametrize(
    "rule", [Significant(0.05, "exact"), Significant(0.05, "score-corrected"), Confidence(0.6)]
)
def test_a_null_of_0_or_1(rule):
    assert design(rule, null=0).critical_count == 1
    assert design(rule, null=0).power([0, 1]).tolist() == [0, 1]
    assert design(rule, null=1, alternative="less").critical_count == 29


@pytest.mark.parametrize("side", ["greater", "less"])
def test_every_probability_against_scipy_sums(side):
    trial, look = design(Significant(0.1, "exact"), alternative=side), Interim(3, 12)
    x, y = np.arange(31), np.arange(19)
    region, reachable, resampled = trial.region, trial.region[3:22], np.arange(13)
    assert trial.power(0.35) == approx(stats.binom.pmf(x, 30, 0.35) @ region)
    assert trial.assurance(PRIOR) == approx(stats.betabinom.pmf(x, 30, 0.7, 2.1) @ region)
    mixture = stats.binom.pmf(resampled, 12, 0.25) @ stats.binom.pmf(y, 18, resampled[:, None] / 12)
    for belief, future, answer in (
        (0.4, stats.binom.pmf(y, 18, 0.4), trial.conditional_power(look, 0.4)),
        ("trend", stats.binom.pmf(y, 18, 0.25), trial.conditional_power(look)),
        (PRIOR, stats.betabinom.pmf(y, 18, 3.7, 11.1), trial.predictive_power(look, PRIOR)),
        ("bootstrap", mixture, trial.predictive_power(look, "bootstrap")),
    ):
        table = trial.future_outcomes(look, belief)
        assert table.probability.tolist() == approx(future)
        assert table.events.tolist() == (3 + y).tolist()
        assert answer == approx(future @ reachable) == table.probability[table.success].sum()


@given(st.integers(1, 30), sides, st.floats(0.01, 500), st.floats(0.01, 500))
def test_predictive_power_averages_to_assurance(seen, side, a, b):
    trial, x = design(Confidence(0.8), alternative=side), np.arange(seen + 1)
    each = trial.predictive_power(Interim(x, seen), Beta(a, b))
    assert ((each >= 0) & (each <= 1)).all()
    assert stats.betabinom.pmf(x, seen, a, b) @ each == approx(
        trial.assurance(Beta(a, b)), abs=1e-10
    )


def test_a_prior_of_no_spread_gives_power():
    assert design(Events(12)).assurance(Beta(4e14, 6e14)) == approx(design(Events(12)).power(0.4))


def test_far_tails_against_mpmath():
    trial = design(Events(900), n=1000)
    with mpmath.workdps(40):
        power = mpmath.betainc(900, 101, 0, 0.5, regularized=True)
        terms = (mpmath.binomial(1000, x) * mpmath.beta(x + 2, 1200 - x) for x in range(900, 1001))
        assurance = sum(terms) / mpmath.beta(2, 200)
    assert trial.power(0.5) == approx(float(power), rel=1e-10, abs=0)
    assert trial.assurance(Beta(2, 200)) == approx(float(assurance), rel=1e-10, abs=0)


def test_a_finished_trial_gives_0_or_1():
    look = Interim([11, 12], 30)
    assert design(Events(12)).conditional_power(look, 0.9).tolist() == [0, 1]
    for belief in (PRIOR, "bootstrap"):
        assert design(Events(12)).predictive_power(look, belief).tolist() == [0, 1]


def test_a_rule_that_no_count_can_meet():
    trial = design(Significant(0.001, "exact"), n=3)
    assert (trial.critical_count, trial.power(1), trial.assurance(PRIOR)) == (None, 0, 0)
    assert "no count can meet this rule" in trial.describe()
    assert (
        "takes 30 or more events. The type I error is 2.1e-16" in design(Relevant(0.99)).describe()
    )


@pytest.mark.parametrize(("side", "futile"), [("greater", slice(0, 9)), ("less", slice(10, 31))])
def test_three_decisions(side, futile):
    trial = design(Confidence(0.9), alternative=side)
    table = trial.decision_probabilities([0.2, 0.4], futility=Confidence(0.5))
    assert table.futility[1] == approx(stats.binom.pmf(np.arange(31), 30, 0.4)[futile].sum())
    assert table.success.tolist() == approx(trial.power([0.2, 0.4]))
    assert (table.success + table.no_decision + table.futility).tolist() == approx([1, 1])


@pytest.mark.parametrize(
    ("belief", "side"), [(0.5, "greater"), (0.12, "less"), (Beta(25, 20), "greater")]
)
def test_sample_size_against_one_design_for_each_size(belief, side):
    rule = Significant(0.05, "exact")
    size = binomial.sample_size(
        0.8, belief=belief, null=0.3, alternative=side, success=rule, n_max=70
    )
    designs = [design(rule, n, alternative=side) for n in range(1, 71)]
    curve = np.array(
        [d.assurance(belief) if isinstance(belief, Beta) else d.power(belief) for d in designs]
    )
    assert size.curve.probability.tolist() == approx(curve)
    assert size.curve.critical_count.to_numpy(object, na_value=None).tolist() == [
        d.critical_count for d in designs
    ]
    assert size.first == np.flatnonzero(curve >= 0.8)[0] + 1
    assert size.n == np.flatnonzero(curve < 0.8)[-1] + 2
    assert size.design == designs[size.n - 1]
