"""The jobs to time. Each builds its design afresh, so nothing is served from a cache."""

from collections.abc import Callable
from functools import partial

import numpy as np

from trialcalc import Beta, binomial, normal, spending

UNIFORM, PHASE_TWO_PRIOR = (Beta(1, 1), Beta(1, 1)), Beta(0.2, 0.8)
SIZES, SUCCESS_LEVELS = range(36, 101), [0.85, 0.9, 0.925, 0.95]
FUTILITY_LEVELS = [0.001, 0.01, 0.05, 0.1, 0.2]
BAYESIAN = binomial.Posterior(0.95, UNIFORM)


def fisher() -> float:
    rule = binomial.Significant(0.025, "fisher")
    trial = binomial.TwoArm(n=(325, 323), alternative="less", success=rule)
    return trial.predictive_power(binomial.Interim((13, 21), (155, 152)), UNIFORM)


def two_arm_design(n: int, test: str) -> binomial.TwoArm:
    rule = BAYESIAN if test == "posterior" else binomial.Significant(0.025, test)
    margin = 0 if test == "fisher" else 0.035
    return binomial.TwoArm(n=(n, n), null=margin, alternative="less", success=rule)


def two_arms(n: int, test: str) -> float:
    return two_arm_design(n, test).assurance((Beta(11, 89), Beta(11, 89)))


def monitored(n: int, looks: range, belief: Beta | float | str, level: float = 0.1) -> object:
    dual = binomial.Confidence(0.95) & binomial.Confidence(0.5, beyond=0.4)
    trial = binomial.OneArm(n=n, null=0.3, alternative="greater", success=dual)
    plan = binomial.Monitored(trial, looks, binomial.Predictive(level, belief))
    return plan.boundaries, plan.operating_characteristics(np.linspace(0, 1, 101))


def calibrate() -> object:
    return binomial.calibrate(
        n=SIZES,
        null=0.2,
        target=0.4,
        prior=PHASE_TWO_PRIOR,
        first_look=10,
        success_levels=SUCCESS_LEVELS,
        futility_levels=FUTILITY_LEVELS,
    )


def equal_looks(looks: int) -> object:
    return spending.boundaries(np.arange(1, looks + 1) / looks)


def normal_plan(looks: int) -> object:
    rule, hr = normal.Significant(alpha=0.025), normal.HazardRatio()
    trial = normal.Design(endpoint=hr, n=500, null=1, alternative="less", success=rule)
    sizes = 500 * np.arange(1, looks) / looks
    plan = normal.Monitored(trial, sizes, normal.Predictive(0.1), "obrien-fleming")
    return plan.boundaries, plan.operating_characteristics(np.linspace(0.6, 1.1, 21))


Job = Callable[[], object]
BELIEFS: dict[str, Beta | float | str] = {
    "beta prior": Beta(1, 1),
    "fixed rate": 0.45,
    "trend": "trend",
    "bootstrap": "bootstrap",
}
TESTS = ("fisher", "score", "score-corrected", "wald", "agresti-caffo", "posterior")

# A job at its usual size and at ten times that, and how its work grows.
SCALING: dict[str, tuple[Job, Job, str]] = {
    **{
        f"Assurance, `{test}`, 500 → 5,000 per arm": (
            partial(two_arms, 500, test),
            partial(two_arms, 5000, test),
            "100 × the tables",
        )
        for test in TESTS
    },
    "One look, 101 rates, 10,000 → 100,000 patients": (
        partial(monitored, 10_000, range(5_000, 5_001), Beta(1, 1)),
        partial(monitored, 100_000, range(50_000, 50_001), Beta(1, 1)),
        "10 × the counts",
    ),
    "A look after each patient, 101 rates, 100 → 1,000 patients": (
        partial(monitored, 100, range(1, 100), Beta(1, 1)),
        partial(monitored, 1000, range(1, 1000), Beta(1, 1)),
        "100 × the states",
    ),
    "Spending and futility, 21 effects, 5 → 50 looks": (
        partial(normal_plan, 5),
        partial(normal_plan, 50),
        "100 × the grid pairs",
    ),
}
