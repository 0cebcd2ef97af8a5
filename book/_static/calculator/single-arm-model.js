// The single-arm design by exact sums, and the trialcalc call for it. No page code.
const SingleArmModel = (() => {
  const { normalQuantile, betaCdf, binomialPmf, atLeast, betaBinomialPmf } = Special;
  const exceeds = (a, b) => a > b + 1e-11 * Math.abs(b);

  function sum(from, to, term) {
    let total = 0;
    for (let k = from; k <= to; k++) total += term(k);
    return total;
  }

  // The smallest count up to n at which a rising condition holds, or n + 1.
  function firstCount(n, holds) {
    let fails = -1, passes = n + 1;
    while (passes - fails > 1) {
      const middle = Math.floor((fails + passes) / 2);
      if (holds(middle)) passes = middle;
      else fails = middle;
    }
    return passes;
  }

  function criterion(v, level, rate) {
    if (v.method === "posterior") {
      // The smaller tail is the one that keeps its digits.
      if (level <= 0.5) return (x, n) => exceeds(betaCdf(1 - rate, v.b + (n - x), v.a + x), level);
      return (x, n) => exceeds(1 - level, betaCdf(rate, v.a + x, v.b + (n - x)));
    }
    const z = normalQuantile(level);
    return (x, n) => {
      const floor = 1 / (4 * n * n), variance = Math.max((x / n) * (1 - x / n), floor * (1 - floor));
      return exceeds(x / n, rate + z * Math.sqrt(variance / n));
    };
  }

  function criticalCounts(v) {
    const significant = criterion(v, v.level, v.null), relevant = criterion(v, v.relevance, v.desired);
    return (n) => firstCount(n, (x) => significant(x, n) && relevant(x, n));
  }

  function chance(v, critical, x) {
    const left = v.n - v.look, needed = critical - x, tail = (rate) => atLeast(needed, left, rate);
    if (v.belief === "bootstrap") {
      return sum(0, v.look, (y) => binomialPmf(y, v.look, x / v.look) * tail(y / v.look));
    }
    if (v.belief !== "prior") return tail(v.belief === "trend" ? x / v.look : v.null);
    return sum(Math.max(needed, 0), left, (y) => betaBinomialPmf(y, left, v.a + x, v.b + (v.look - x)));
  }

  function design(v) {
    const critical = criticalCounts(v)(v.n), look = v.look ?? 0;
    const goOn = look ? firstCount(look, (x) => exceeds(chance(v, critical, x), v.predictive)) : 0;
    function at(rate) {
      const late = (x) => binomialPmf(x, look, rate) * atLeast(critical - x, v.n - look, rate);
      const stopped = 1 - atLeast(goOn, look, rate);
      return { success: sum(goOn, look, late), stopped, expected: v.n - stopped * (v.n - look) };
    }
    return { critical, goOn, at };
  }

  function sampleSize(v) {
    const critical = criticalCounts(v);
    const power = Array.from({ length: v.largest }, (_, i) => atLeast(critical(i + 1), i + 1, v.rate));
    const short = power.map((value) => exceeds(v.target, value));
    const stable = short.at(-1) ? null : short.lastIndexOf(true) + 2;
    return { power, first: short.indexOf(false) + 1 || null, stable };
  }

  function call(v) {
    const prior = `Beta(${v.a}, ${v.b})`;
    const rule = (level, rate) =>
      v.method === "posterior"
        ? `binomial.Posterior(${level}, ${prior}, beyond=${rate})`
        : `binomial.Confidence(${level}, beyond=${rate})`;
    const belief = { prior, null: v.null }[v.belief] ?? `"${v.belief}"`;
    const setting = `null=${v.null}, alternative="greater", success=success`;
    const monitored = [
      `go_on = binomial.Predictive(${v.predictive}, ${belief})`,
      `plan = binomial.Monitored(trial, looks=[${v.look}], continue_if=go_on)`,
      "print(plan.boundaries)",
      "print(plan.operating_characteristics(rates))",
    ];
    const sized = [
      "size = binomial.sample_size(",
      `    ${v.target}, belief=${v.rate}, ${setting}, n_max=${v.largest}`,
      ")",
      "print(size.first, size.n)",
    ];
    return [
      `from trialcalc import ${v.a == null ? "" : "Beta, "}binomial`,
      "",
      `success = ${rule(v.level, v.null)}`,
      `success &= ${rule(v.relevance, v.desired)}`,
      `trial = binomial.OneArm(n=${v.n}, ${setting})`,
      `rates = [${v.null}, ${v.desired}, ${v.rate}]`,
      ...(v.look == null ? ["print(trial.critical_count, trial.power(rates))"] : monitored),
      ...(sampleSize(v).stable ? sized : []),
    ].join("\n");
  }

  return { design, sampleSize, call };
})();
