// The fields, examples and results of the single-arm calculator.
(() => {
  const { design, sampleSize, call } = SingleArmModel, { html, short, table, chart } = View;
  const monitored = (v) => v.look != null;
  const bayesian = (v) => v.method === "posterior" || v.belief === "prior";
  const beliefs = { bootstrap: "Bootstrap mixture", prior: "Beta prior", trend: "Observed rate", null: "Ineffective rate" };

  const groups = {
    "The trial": [
      { name: "n", label: "Patients", kind: "count", most: 1000 },
      { name: "method", label: "Evidence by", options: { confidence: "Confidence", posterior: "Beta posterior" } },
      { name: "null", label: "Ineffective rate", kind: "rate" },
      { name: "level", label: "Level to be above it", kind: "fraction" },
      { name: "desired", label: "Desired rate", kind: "rate" },
      { name: "relevance", label: "Level to be above that", kind: "fraction" },
    ],
    "Interim look and prior": [
      { name: "look", label: "Patients at the look", kind: "count", optional: true },
      { name: "predictive", label: "Chance of success needed to go on", kind: "fraction", when: monitored },
      { name: "belief", label: "Predict with", options: beliefs, when: monitored },
      { name: "a", label: "Prior: a", kind: "positive", most: 1000, when: bayesian },
      { name: "b", label: "Prior: b", kind: "positive", most: 1000, when: bayesian },
    ],
    "Sample size": [
      { name: "rate", label: "Assumed true rate", kind: "rate" },
      { name: "target", label: "Target power", kind: "fraction" },
      { name: "largest", label: "Largest size to try", kind: "count", most: 1000 },
    ],
  };

  const common = { level: 0.95, relevance: 0.5, target: 0.8, largest: 150, a: 1, b: 1, predictive: 0.5 };
  const registration = { ...common, n: 62, null: 0.3, desired: 0.4, rate: 0.45, look: 25 };
  const presets = {
    registration: { ...registration, title: "Registration trial with a look" },
    selumetinib: { ...common, title: "Proof of concept (selumetinib)", n: 25, null: 0.1, desired: 0.3, rate: 0.4 },
    "bayesian-twin": { ...registration, title: "The Bayesian twin", method: "posterior", belief: "prior", a: 4, b: 4 },
  };

  function check(v) {
    const errors = {};
    if (v.look >= v.n) errors.look = `Enter fewer than the final size, ${v.n}; got ${v.look}.`;
    if (v.desired < v.null) errors.desired = `Enter at least the ineffective rate, ${v.null}; got ${v.desired}.`;
    if (v.rate <= v.null) errors.rate = `Enter more than the ineffective rate, ${v.null}; got ${v.rate}.`;
    if (v.largest < 10) errors.largest = `Enter at least 10; got ${v.largest}.`;
    return errors;
  }

  function counts(v, { critical, goOn }) {
    if (critical > v.n) return "No count can meet this rule, so the probability of success is 0.";
    const end = `Success takes ${critical} or more responders of ${v.n}.`;
    if (!monitored(v)) return end;
    if (goOn > v.look) return `${end} No count at the look is enough to continue.`;
    return `${end} ${goOn ? `Continuing takes ${goOn} or more of the first ${v.look}.` : "No count stops the trial at the look."}`;
  }

  function sizes(v, { first, stable }) {
    if (!first) return `No size up to ${v.largest} reaches the target.`;
    const stays = stable ? `and holds from ${stable} to ${v.largest}` : `but does not hold at ${v.largest}`;
    return `Without a look, the target is first reached with ${first} patients, ${stays}.`;
  }

  function results(v) {
    const plan = design(v), size = sampleSize(v), columns = monitored(v) ? 4 : 2;
    const rows = Object.entries({ ineffective: v.null, desired: v.desired, assumed: v.rate }).map(([name, rate]) => {
      const { success, stopped, expected } = plan.at(rate);
      return [`${short(rate)} (${name})`, success.toFixed(4), stopped.toFixed(4), expected.toFixed(1)].slice(0, columns);
    });
    const x = Array.from({ length: 101 }, (_, i) => i / 100), points = x.map(plan.at);
    const curves = [{ name: "Success", style: "solid blue", y: points.map((p) => p.success) }];
    if (monitored(v)) curves.push({ name: "Stop at the look", style: "dashed red", y: points.map((p) => p.stopped) });
    return [
      html("p", {}, counts(v, plan)),
      table(["True rate", "Success", "Stop at the look", "Expected patients"].slice(0, columns), rows),
      chart({ title: "Operating characteristics", label: "True rate", x, curves, mark: v.null }),
      html("p", {}, sizes(v, size)),
      chart({
        title: "Power by size, without a look",
        label: "Patients",
        x: size.power.map((_, i) => i + 1),
        mark: size.stable ?? 1,
        curves: [
          { name: "Power at the assumed rate", style: "solid blue", y: size.power },
          { name: "Target", style: "amber", y: size.power.map(() => v.target) },
        ],
      }),
      View.code(call(v)),
    ];
  }

  mountCalculator({ groups, presets, check, results });
})();
