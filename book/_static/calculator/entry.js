// Reading a number as people type it. Returns {value} or {error}.
const Entry = (() => {
  const kinds = {
    number: [() => true],
    positive: [(x) => x > 0, "a number above 0"],
    ratio: [(x) => x > 0, "a number above 0: the value itself, not its logarithm"],
    z: [(x) => x >= 0, "a z of 0 or more; it is positive towards the alternative"],
    fraction: [(x) => x > 0 && x < 1, "a number strictly between 0 and 1, or a percentage with %"],
    rate: [(x) => x >= 0 && x <= 1, "a number from 0 to 1, or a percentage with %"],
    difference: [(x) => Math.abs(x) <= 1, "a number from −1 to 1, or a percentage with %"],
    alpha: [(x) => x > 0 && x <= 0.5, "a level above 0 and at most 0.5, or a percentage with %"],
    count: [(x) => Number.isInteger(x) && x >= 1, "a whole number of 1 or more"],
  };

  function read(text, kind, most = 1e12) {
    const entry = text.trim().replace(/[−–]/, "-").replace(/^([1-9]\d{0,2})\s(\d{3})$/, "$1$2");
    if (/^[+-]?[1-9]\d{0,2},\d{3}\s*%?$/.test(entry)) {
      const readings = `${entry.replace(",", "")} or ${entry.replace(",", ".")}`;
      return { error: `“${entry}” is ambiguous. Write ${readings}.` };
    }
    if (kind === "count" && /^\d{1,3}\.000$/.test(entry)) {
      return { error: `“${entry}” is ambiguous. Write ${entry.replace(".", "")} or ${Number(entry)}.` };
    }
    const parts = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:e([+-]?\d{1,2}))?\s*(%?)$/i.exec(entry);
    if (!parts) return { error: entry ? `“${entry}” is not a number.` : "Enter a number." };
    // Moving the exponent keeps 2.5% equal to 0.025 to the last bit.
    const value = Number(`${parts[1].replace(",", ".")}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`);
    const [valid, allowed] = kinds[kind];
    if (parts[3] && !allowed?.includes("%")) return { error: `Enter the value itself, not a percentage; got ${entry}.` };
    if (!valid(value)) return { error: `Enter ${allowed}; got ${entry}.` };
    if (Math.abs(value) > most) return { error: `Enter at most ${most}; got ${entry}.` };
    return { value };
  }

  return { read };
})();
