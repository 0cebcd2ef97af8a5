"""Efficacy boundaries from the alpha-spending functions of Lan and DeMets."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from trialcalc import _brownian
from trialcalc import _checks as check
from trialcalc._values import Array

__all__ = ["boundaries"]

_FAMILIES = {"obrien-fleming": "O'Brien-Fleming", "pocock": "Pocock"}


def boundaries(fractions: ArrayLike, alpha: float = 0.025, family: str = "obrien-fleming") -> Array:
    r"""One-sided z boundaries that spend `alpha` over looks at these information fractions.

    By fraction :math:`t`, ``"obrien-fleming"`` has spent
    :math:`2 - 2\Phi(z_{1-\alpha/2}/\sqrt{t})` and ``"pocock"``
    :math:`\alpha \log(1 + (e - 1) t)` :cite:p:`demets1994`. A boundary depends on the earlier
    looks only, so `fractions` may stop short of 1. It takes up to 50 looks and the end.

    >>> boundaries([0.5, 1]).round(4).tolist()
    [2.9626, 1.9686]
    """
    given = check.row("fractions", check.numbers("fractions", fractions))
    hint = "Divide each size by the final size."
    check.require("fractions", given, (given > 0) & (given <= 1 + 1e-12), "in (0, 1]", hint)
    check.increasing("fractions", given, _brownian.MAX_LOOKS + 1)
    _brownian.check_gaps("fractions", given, given)
    log_spent = _log_spent(given, check.alpha(alpha), check.option("family", family, _FAMILIES))
    log_share_spent_before = np.append(-np.inf, -np.diff(log_spent))
    log_spent_here = log_spent + np.log(-np.expm1(log_share_spent_before))

    # Each boundary as if it were the only one: exact at first, and afterwards an upper bound.
    z = -special.ndtri_exp(log_spent_here)
    times, paths = given.tolist(), _brownian.Paths()
    for look in range(1, len(times)):
        before, time = times[look - 1], times[look]
        paths.advance(before, -math.inf, z[look - 1] * math.sqrt(before), time)
        if log_spent_here[look] > -600:
            z[look] = _solve(paths, time, log_spent_here[look], z[look])
        elif log_share_spent_before[look] > -14:
            raise check.refuse("fractions", given, "later: these spend less than a float can hold")
    return np.asarray(z)


def _log_spent(fractions: Array, alpha: float, family: str) -> Array:
    if family == "pocock":
        return np.asarray(math.log(alpha) + np.log(np.log1p((math.e - 1) * fractions)))
    return np.asarray(math.log(2) + special.log_ndtr(special.ndtri(alpha / 2) / np.sqrt(fractions)))


def _solve(paths: _brownian.Paths, time: float, log_target: float, upper_bound: float) -> float:
    """The z that running trials cross with the target probability.

    The log of that probability is concave in z, so Newton's method converges from above.
    """
    means, sd = paths.forecast(time)
    means = means / sd
    # Starting within reach of the grid keeps the first probability from underflowing.
    boundary = min(upper_bound * math.sqrt(time) / sd, means[-1] + 30)
    step = math.inf
    while abs(step) > 1e-6:
        distance = means - boundary
        crossing = paths.masses @ special.ndtr(distance)
        density = paths.masses @ np.exp(-0.5 * distance * distance) / math.sqrt(2 * math.pi)
        step = (math.log(crossing) - log_target) * crossing / density
        boundary += step
    return float(boundary * sd / math.sqrt(time))
