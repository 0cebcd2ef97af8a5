import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx

from trialcalc import Beta, LogNormal, binomial, normal, plots

plt.switch_backend("agg")
RULE, PRIOR = normal.Significant(alpha=0.025), LogNormal(0.75, 0.2)
TRIAL = normal.Design(
    endpoint=normal.HazardRatio(), n=400, null=1, alternative="less", success=RULE
)
ONE_ARM = binomial.OneArm(n=30, null=0.2, alternative="greater", success=binomial.Confidence(0.9))


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def curves(ax):
    drawn = {line.get_label(): line.get_ydata() for line in ax.lines if line.get_label()[0] != "_"}
    assert [text.get_text() for text in ax.texts] == list(drawn)
    return drawn


def test_probability_by_size():
    drawn = curves(plots.probability_by_size(TRIAL, {"power": 0.75, "hopeful": PRIOR}, [100, 400]))
    assert (drawn["power"][1], drawn["hopeful"][1]) == (TRIAL.power(0.75), TRIAL.assurance(PRIOR))
    drawn = curves(plots.probability_by_size(ONE_ARM, Beta(2, 3), range(10, 31)))
    assert drawn["assurance"][-1] == ONE_ARM.assurance(Beta(2, 3))


def test_interim_curves_use_the_given_axes():
    _, ax = plt.subplots()
    assert plots.interim_curves(TRIAL, 200, [0.7, 1], effect=0.75, prior=PRIOR, se=0.2, ax=ax) is ax
    look = normal.Interim([0.7, 1], 200, 0.2)
    assert curves(ax)["predictive, with prior"] == approx(TRIAL.predictive_power(look, PRIOR))
    assert curves(ax)["conditional, at 0.75"] == approx(TRIAL.conditional_power(look, 0.75))
    assert ax.get_xlabel() == "Interim hazard ratio"
    plots.label_lines(ax)
    assert len(ax.texts) == 4


def test_operating_characteristics_leave_out_stops_that_cannot_happen():
    plan, rates = binomial.Monitored(ONE_ARM, [10], binomial.Events(2)), np.linspace(0, 1, 5)
    drawn = curves(plots.operating_characteristics(plan, rates))
    assert list(drawn) == ["success", "early futility"]
    assert drawn["success"] == approx(plan.operating_characteristics(rates).success.to_numpy())
    assert curves(plots.operating_characteristics(TRIAL, [0.7, 1]))["success"][1] == approx(0.025)


def test_boundaries():
    plan = normal.Monitored(TRIAL, [100, 200], normal.Relevant(1.05), "pocock")
    assert curves(plots.boundaries(plan, "effect"))["futility"][:2] == approx([1.05, 1.05])
    counts = binomial.Monitored(ONE_ARM, [10], binomial.Events(2))
    assert curves(plots.boundaries(counts))["success"].tolist() == [ONE_ARM.critical_count]
    with pytest.raises(
        TypeError, match=r"design must be a normal\.Monitored or binomial\.Monitored"
    ):
        plots.boundaries(TRIAL)


def test_labels_stay_inside_the_axes_and_apart():
    ax = plots.interim_curves(TRIAL, 200, np.linspace(0.6, 1.1, 50), effect=0.75, prior=PRIOR)
    boxes = [text.get_window_extent() for text in ax.texts]
    for box in boxes:
        assert ax.bbox.contains(*box.min)
        assert ax.bbox.contains(*box.max)
        assert box.count_overlaps(boxes) == 1
