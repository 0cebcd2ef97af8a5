// The fields, examples and results of the normal-model calculator.
(() => {
  const { endpoints, probabilities, successes, criticalValue, estimates, call } = NormalModel;
  const needed = (name) => (v) => endpoints[v.endpoint]?.needs.includes(name);
  const given = (name) => (v) => v[name] != null;
  const effect = (v) =>
    endpoints[v.endpoint]?.log ? "ratio" : ({ Proportion: "rate", RiskDifference: "difference" }[v.endpoint] ?? "number");

  const endpointNames = {
    HazardRatio: "Hazard ratio",
    MedianSurvival: "Median survival",
    MeanDifference: "Difference in means",
    Mean: "Mean",
    RiskDifference: "Difference in rates",
    Proportion: "Rate",
  };
  const groups = {
    "The trial": [
      { name: "endpoint", label: "Endpoint", options: endpointNames },
      { name: "sd", label: "Planned SD", kind: "positive", when: needed("sd") },
      { name: "rate", label: "Planned rate", kind: "fraction", when: needed("rate") },
      { name: "treatment", label: "Planned rate, treatment", kind: "fraction", when: needed("treatment") },
      { name: "control", label: "Planned rate, control", kind: "fraction", when: needed("control") },
      { name: "xi", label: "ξ (SE × √events)", kind: "positive", when: needed("xi") },
      { name: "allocation", label: "Treated per control", kind: "positive", when: needed("allocation") },
      { name: "n", label: "Final patients or events", kind: "count" },
      { name: "null", label: "Null value or margin", kind: effect },
      { name: "alternative", label: "Better is", options: { less: "Lower", greater: "Higher" } },
    ],
    Success: [
      { name: "bar", label: "Significance by", options: { alpha: "One-sided level", z: "Final z boundary" } },
      { name: "alpha", label: "One-sided level", kind: "alpha", when: (v) => v.bar === "alpha" },
      { name: "z", label: "Final z boundary", kind: "z", when: (v) => v.bar === "z" },
      { name: "threshold", label: "Relevant estimate", kind: effect, optional: true },
    ],
    Beliefs: [
      { name: "effect", label: "Assumed effect", kind: effect, optional: true },
      { name: "centre", label: "Prior centre", kind: effect, optional: true },
      { name: "spread", label: "Prior SD (of the log, for survival)", kind: "positive", when: given("centre") },
    ],
    "The interim look": [
      { name: "estimate", label: "Interim estimate", kind: effect, optional: true },
      { name: "seen", label: "Patients or events so far", kind: "count", when: given("estimate") },
      { name: "se", label: "Observed SE (of the log, for survival)", kind: "positive", optional: true, when: given("estimate") },
    ],
  };

  const presets = {
    intellance: {
      title: "INTELLANCE-1 (survival)", endpoint: "HazardRatio", allocation: 1, n: 441, null: 1, alternative: "less",
      bar: "z", z: 2.012, threshold: 0.8, effect: 0.75, centre: 0.71, spread: 0.173422, estimate: 0.82, seen: 346,
    },
    coda: {
      title: "CODA (continuous)", endpoint: "MeanDifference", sd: 0.12, allocation: 1, n: 1552, null: -0.05, alternative: "greater",
      bar: "z", z: 1.97, effect: -0.03, centre: 0, spread: 0.02, estimate: -0.025, seen: 776, se: 0.0114873,
    },
    luspatercept: {
      title: "Luspatercept (binary)", endpoint: "RiskDifference", treatment: 0.3, control: 0.1, allocation: 2, n: 210, null: 0,
      alternative: "greater", bar: "z", z: 2.012, threshold: 0.15, effect: 0.2, centre: 0.2, spread: 0.244949,
      estimate: 0.157, seen: 158, se: 0.074164,
    },
    "safe-sspe": {
      title: "SAFE-SSPE (non-inferiority)", endpoint: "RiskDifference", treatment: 0.01, control: 0.01, allocation: 1, n: 200,
      null: 0.035, alternative: "less", alpha: 0.05, effect: 0, centre: 0, spread: 0.054772,
    },
    tamoxifen: {
      title: "Tamoxifen (survival)", endpoint: "HazardRatio", allocation: 1, n: 115, null: 1, alternative: "less",
      alpha: 0.025, effect: 0.6, centre: 0.6, spread: 0.31056, estimate: 1.544963, seen: 46,
    },
  };

  const measures = {
    "power(effect)": ["Power"],
    "assurance(prior)": ["Assurance"],
    "conditional_power(look, effect)": ["Conditional power, assumed effect", "amber"],
    "conditional_power(look)": ["Conditional power, trend", "red"],
    "predictive_power(look)": ["Predictive power, flat prior", "blue"],
    "predictive_power(look, prior)": ["Predictive power, with the prior", "green"],
  };
  const kinds = { trial: "Trial success", clinical: "Clinical success" };

  function curves(v, success) {
    const x = estimates(v, success), points = x.map((estimate) => probabilities({ ...v, estimate }, success));
    if (!(x[0] < x.at(-1) && Number.isFinite(x.at(-1)))) return [];
    const drawn = Object.keys(points[0]).filter((method) => measures[method][1]);
    return View.chart({
      title: `${kinds[success]} by interim estimate`,
      label: `Interim ${endpointNames[v.endpoint].toLowerCase()}`,
      x,
      mark: v.estimate,
      curves: drawn.map((method) => ({ name: measures[method][0], style: measures[method][1], y: points.map((p) => p[method]) })),
    });
  }

  function results(v) {
    const shown = successes(v), answers = shown.map((success) => probabilities(v, success));
    const rows = [
      ["Estimate to pass, as planned", ...shown.map((success) => View.short(criticalValue(v, success)))],
      ...Object.keys(answers[0]).map((method) => [measures[method][0], ...answers.map((a) => a[method].toFixed(3))]),
    ];
    const charts = v.estimate == null ? [] : shown.flatMap((success) => curves(v, success));
    return [View.table(["Quantity", ...shown.map((success) => kinds[success])], rows), ...charts, View.code(call(v))];
  }

  const check = (v) => (v.seen > v.n ? { seen: `Enter at most the final size, ${v.n}; got ${v.seen}.` } : {});
  mountCalculator({ groups, presets, check, results });
})();
