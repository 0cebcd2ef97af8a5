"""The calculators, held to trialcalc by running the very call that they show."""

import csv
import re

import numpy as np
import pytest
from playwright.sync_api import expect
from pytest import approx

from trialcalc import binomial

NORMAL, SINGLE_ARM = "book/calculator-normal.html", "book/calculator-single-arm.html"
ENDPOINTS = [
    "Mean",
    "MeanDifference",
    "Proportion",
    "RiskDifference",
    "MedianSurvival",
    "HazardRatio",
]


def run(call):
    printed = []
    names = {"print": printed.append if "normal" in call else lambda *values: None}
    exec(call, names)
    return printed, names


def normal_inputs(rng, endpoint):
    def maybe(value):
        return value if rng.random() < 0.8 else None

    def effect():
        return rng.uniform(0.25, 0.45)

    n = int(rng.integers(10, 600))
    return {
        "endpoint": endpoint,
        **{name: rng.uniform(0.5, 3) for name in ("sd", "xi", "allocation")},
        **{name: rng.uniform(0.05, 0.95) for name in ("rate", "treatment", "control")},
        **{name: maybe(effect()) for name in ("threshold", "effect", "centre", "estimate")},
        "n": n,
        "null": effect(),
        "alternative": str(rng.choice(["greater", "less"])),
        "bar": str(rng.choice(["alpha", "z"])),
        "alpha": 10 ** rng.uniform(-6, -0.4),
        "z": rng.uniform(0, 3),
        "spread": rng.uniform(0.01, 0.5),
        "seen": int(rng.choice([1, n, *rng.integers(1, n, 8)])),
        "se": maybe(rng.uniform(0.02, 0.4)),
    }


def single_arm_inputs(rng):
    n, null = int(rng.choice([5, 1000, *rng.integers(10, 120, 8)])), round(rng.uniform(0, 0.6), 2)
    return {
        "n": n,
        "null": null,
        "desired": null + rng.choice([0, 0.1, 0.2]),
        "rate": null + rng.uniform(0.1, 0.39),
        "method": str(rng.choice(["confidence", "posterior"])),
        "level": rng.uniform(0.7, 0.999),
        "relevance": rng.choice([0.5, rng.uniform(0.2, 0.8)]),
        "look": int(rng.integers(1, n)) if rng.random() < 0.8 else None,
        "predictive": rng.uniform(0.01, 0.9),
        "belief": str(rng.choice(["bootstrap", "prior", "trend", "null"])),
        **{name: 10 ** rng.uniform(-1.5, 1.5) for name in ("a", "b")},
        "target": rng.uniform(0.5, 0.9),
        "largest": 120,
    }


def test_the_normal_model_agrees_with_trialcalc(page, visit):
    rng = np.random.default_rng(7)
    inputs = [normal_inputs(rng, endpoint) for endpoint in ENDPOINTS * 70]
    visit(NORMAL)
    script = """(inputs) => inputs.map((v) => [
      NormalModel.call(v),
      NormalModel.successes(v).flatMap((success) => [
        NormalModel.criticalValue(v, success),
        ...Object.values(NormalModel.probabilities(v, success)),
      ]),
    ])"""
    for call, answers in page.evaluate(script, inputs):
        assert answers == approx(run(call)[0], abs=1e-8), call


def test_the_single_arm_model_agrees_with_trialcalc(page, visit):
    rng = np.random.default_rng(8)
    inputs = [single_arm_inputs(rng) for _ in range(300)]
    visit(SINGLE_ARM)
    script = """(inputs) => inputs.map((v) => {
      const { critical, goOn, at } = SingleArmModel.design(v);
      const table = [v.null, v.desired, v.rate].map((rate) => Object.values(at(rate)));
      return [SingleArmModel.call(v), critical, goOn, table, SingleArmModel.sampleSize(v)];
    })"""
    for call, critical, go_on, table, size in page.evaluate(script, inputs):
        names = run(call)[1]
        trial = names["trial"]
        assert critical == (~trial.region).sum(), call
        plan = names.get("plan", binomial.Monitored(trial, [1]))
        assert go_on == plan.boundaries.stop_at.fillna(-1)[0] + 1, call
        exact = plan.operating_characteristics(names["rates"])[
            ["success", "early_futility", "expected_n"]
        ]
        assert np.array(table) == approx(exact.to_numpy(), abs=1e-8), call
        if size["stable"]:
            assert (size["first"], size["stable"]) == (names["size"].first, names["size"].n), call
            assert size["power"] == approx(names["size"].curve.probability.tolist(), abs=1e-8), call


@pytest.mark.parametrize(
    ("preset", "prefix"),
    [("coda", "kundu.ex1."), ("luspatercept", "kundu.ex2."), ("intellance", "kundu.ex3.")],
)
def test_presets_show_the_numbers_of_the_book(page, visit, site, preset, prefix):
    visit(f"{NORMAL}?preset={preset}")
    with (site / "claims.csv").open(encoding="utf-8") as file:
        rows = [
            row for row in csv.DictReader(file) if re.match(rf"{prefix}.*(cp-|ppos)", row["id"])
        ]
    assert rows
    assert {f"{float(row['computed']):.3f}" for row in rows} <= set(
        page.locator("#calculator td").all_inner_texts()
    )


@pytest.mark.parametrize("path", [NORMAL, SINGLE_ARM])
def test_every_preset_works_and_is_linked_from_a_chapter(page, visit, site, path):
    visit(path)
    presets = page.eval_on_selector_all(
        "#field-preset option", "all => all.map(o => o.value).slice(1)"
    )
    chapters = "".join(file.read_text(encoding="utf-8") for file in site.glob("notebooks/*/*.html"))
    assert set(re.findall(rf"{path}\?preset=([\w-]+)", chapters)) == set(presets)
    for preset in presets:
        page.select_option("#field-preset", preset)
        assert "trial" in run(page.inner_text("#calculator pre"))[1]
        assert "NaN" not in page.inner_html("#calculator")


@pytest.mark.parametrize("entry", ["0,025", "2.5%", "2,5 %", " .025 ", "25e-3"])
def test_a_number_may_be_typed_in_the_usual_ways(page, visit, entry):
    visit(f"{NORMAL}?preset=safe-sspe")
    page.fill("#field-alpha", entry)
    expect(page.locator("#calculator pre")).to_contain_text("alpha=0.025)")


@pytest.mark.parametrize(
    ("path", "field", "entry", "message"),
    [
        (NORMAL, "n", "1,552", "ambiguous. Write 1552 or 1.552"),
        (NORMAL, "n", "1.000", "ambiguous"),
        (NORMAL, "effect", "25%", "not a percentage"),
        (NORMAL, "n", "", "Enter a number"),
        (NORMAL, "estimate", "-0.2", "not its logarithm"),
        (NORMAL, "seen", "500", "at most the final size, 441"),
        (NORMAL, "seen", "0.75", "whole number"),
        (SINGLE_ARM, "null", "30", "percentage with %"),
        (SINGLE_ARM, "look", "62", "fewer than the final size"),
        (SINGLE_ARM, "n", "100000", "at most 1000"),
    ],
)
def test_a_bad_entry_is_named_and_leaves_no_stale_result(page, visit, path, field, entry, message):
    visit(path)
    good = page.input_value(f"#field-{field}")
    page.fill(f"#field-{field}", entry)
    expect(page.locator(f"#error-{field}")).to_contain_text(message)
    expect(page.locator("#calculator .results")).to_be_empty()
    page.fill(f"#field-{field}", good)
    expect(page.locator("#calculator table")).to_be_visible()


@pytest.mark.parametrize("path", [NORMAL, SINGLE_ARM])
def test_typing_by_keyboard_updates_the_result_and_the_link(page, visit, path):
    visit(path)
    before = page.inner_text("#calculator .results")
    page.focus("#field-preset")
    for _ in range(1 if path == SINGLE_ARM else 3):
        page.keyboard.press("Tab")
    expect(page.locator("#field-n")).to_be_focused()
    page.keyboard.type("400\n")
    after = page.inner_text("#calculator .results")
    assert after != before
    assert "n=400" in page.url
    page.reload()
    assert page.inner_text("#calculator .results") == after


def test_text_from_the_url_stays_text(page, visit):
    visit(f"{NORMAL}?preset=intellance&n=<b id=planted>9</b>&alternative=<i>")
    expect(page.locator("#error-n")).to_contain_text("<b id=planted>9</b>")
    expect(page.locator("#error-alternative")).to_contain_text("unknown choice")
    assert page.locator("#planted").count() == 0
