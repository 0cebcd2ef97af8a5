// The normal model, and the trialcalc call that gives the same answers. No page code.
const NormalModel = (() => {
  const { normalCdf, normalQuantile } = Special;
  const twoArms = (v, treatment, control) =>
    Math.sqrt((1 + v.allocation) * (treatment / v.allocation + control));
  const variance = (rate) => rate * (1 - rate);

  const endpoints = {
    Mean: { needs: ["sd"], unitSd: (v) => v.sd },
    MeanDifference: { needs: ["sd", "allocation"], unitSd: (v) => v.sd * twoArms(v, 1, 1) },
    Proportion: { needs: ["rate"], unitSd: (v) => Math.sqrt(variance(v.rate)) },
    RiskDifference: {
      needs: ["treatment", "control", "allocation"],
      unitSd: (v) => twoArms(v, variance(v.treatment), variance(v.control)),
    },
    MedianSurvival: { needs: ["xi"], unitSd: (v) => v.xi, log: true },
    HazardRatio: { needs: ["allocation"], unitSd: (v) => twoArms(v, 1, 1), log: true },
  };

  function scale(v) {
    const sign = v.alternative === "greater" ? 1 : -1, { log } = endpoints[v.endpoint];
    return {
      benefit: (effect) => sign * (log ? Math.log(effect / v.null) : effect - v.null),
      effect: (benefit) => (log ? v.null * Math.exp(sign * benefit) : v.null + sign * benefit),
    };
  }

  const plannedSe = (v, n) => endpoints[v.endpoint].unitSd(v) / Math.sqrt(n);
  const interimSe = (v) => v.se ?? plannedSe(v, v.seen);

  function critical(v, success, se) {
    if (success === "clinical") return scale(v).benefit(v.threshold);
    return se * (v.bar === "z" ? v.z : -normalQuantile(v.alpha));
  }

  // Keys are the trialcalc methods, as they are called.
  function probabilities(v, success) {
    const { benefit } = scale(v), found = {};
    const general = (se, t, estimate, mean, sd) => {
      const lead = t * estimate + (1 - t) * mean - critical(v, success, se);
      if (t === 1) return Number(lead > 1e-11 * Math.abs(estimate));
      return normalCdf(lead / Math.hypot(Math.sqrt(1 - t) * se, (1 - t) * sd));
    };
    const before = (mean, sd) => general(plannedSe(v, v.n), 0, 0, mean, sd);
    if (v.effect != null) found["power(effect)"] = before(benefit(v.effect), 0);
    if (v.centre != null) found["assurance(prior)"] = before(benefit(v.centre), v.spread);
    if (v.estimate == null) return found;

    const t = v.seen / v.n, se = interimSe(v), estimate = benefit(v.estimate);
    const after = (mean, sd) => general(se * Math.sqrt(t), t, estimate, mean, sd);
    if (v.effect != null) found["conditional_power(look, effect)"] = after(benefit(v.effect), 0);
    found["conditional_power(look)"] = after(estimate, 0);
    found["predictive_power(look)"] = after(estimate, se);
    if (v.centre != null) {
      const weight = v.spread ** 2 / (v.spread ** 2 + se ** 2);
      const mean = weight * estimate + (1 - weight) * benefit(v.centre);
      found["predictive_power(look, prior)"] = after(mean, Math.sqrt(weight) * se);
    }
    return found;
  }

  const successes = (v) => (v.threshold == null ? ["trial"] : ["trial", "clinical"]);
  const criticalValue = (v, success) => scale(v).effect(critical(v, success, plannedSe(v, v.n)));

  // Interim estimates that take in the one observed and the rise of the curves.
  function estimates(v, success) {
    const { benefit, effect } = scale(v), se = interimSe(v), observed = benefit(v.estimate);
    const centre = critical(v, success, se * Math.sqrt(v.seen / v.n));
    const reach = 3 * se * Math.sqrt(Math.max(1 - v.seen / v.n, 0.05));
    const low = Math.min(centre - reach, observed), high = Math.max(centre + reach, observed);
    const grid = Array.from({ length: 121 }, (_, i) => effect(low + ((high - low) * i) / 120));
    const least = { Proportion: 0, RiskDifference: -1 }[v.endpoint];
    return grid.filter((x) => least === undefined || (x >= least && x <= 1)).sort((a, b) => a - b);
  }

  function call(v) {
    const { needs, log } = endpoints[v.endpoint], prior = log ? "LogNormal" : "Normal";
    const rules = {
      trial: `normal.Significant(${v.bar}=${v[v.bar]})`,
      clinical: `normal.Relevant(${v.threshold})`,
    };
    const lines = [
      `from trialcalc import ${v.centre == null ? "" : `${prior}, `}normal`,
      "",
      `endpoint = normal.${v.endpoint}(${needs.map((name) => `${name}=${v[name]}`).join(", ")})`,
      v.effect != null && `effect = ${v.effect}`,
      v.centre != null && `prior = ${prior}(${v.centre}, sd=${v.spread})`,
      v.estimate != null && `look = normal.Interim(${v.estimate}, n=${v.seen}, se=${v.se ?? "None"})`,
      `for success in [${successes(v).map((success) => rules[success]).join(", ")}]:`,
      "    trial = normal.Design(",
      `        endpoint=endpoint, n=${v.n}, null=${v.null}, alternative="${v.alternative}", success=success`,
      "    )",
      "    print(trial.critical_value)",
      ...Object.keys(probabilities(v, "trial")).map((method) => `    print(trial.${method})`),
    ];
    return lines.filter((line) => line !== false).join("\n");
  }

  return { endpoints, probabilities, successes, criticalValue, estimates, call };
})();
