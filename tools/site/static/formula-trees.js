// Values and derivatives of a formula's tree, as in trees.py and calculus.py of models/formulas.
// A tree is a number, a symbol's name, or a list of an operation and its arguments.
"use strict";

const Trees = (() => {
  const ROUNDING = 2 ** -50; // a few times the rounding error of one step
  const FAR = 1e100; // a product of three such numbers does not overflow yet
  const LANCZOS = [
    0.99999999999980993, 676.5203681218851, -1259.1392167224028, 771.32342877765313, -176.61502916214059,
    12.507343278686905, -0.13857109526572012, 9.9843695780195716e-6, 1.5056327351493116e-7,
  ];

  const phi = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

  /** The normal distribution function: by its series near 0, and by a continued fraction in the tails. */
  function Phi(z) {
    const size = Math.abs(z);
    if (size < 3) {
      let term = z;
      let total = z;
      for (let k = 3; k < 120; k += 2) total += term *= (z * z) / k;
      return 0.5 + phi(z) * total;
    }
    let fraction = size;
    for (let k = 80; k > 0; k--) fraction = size + k / fraction;
    const tail = phi(size) / fraction;
    return z < 0 ? tail : 1 - tail;
  }

  /** Lanczos's approximation, with the usual coefficients for g = 7. */
  function Gamma(x) {
    if (x <= 0 && Number.isInteger(x)) return NaN;
    if (x < 0.5) return Math.PI / (Math.sin(Math.PI * x) * Gamma(1 - x));
    const series = LANCZOS.reduce((total, coefficient, k) => total + coefficient / (x - 1 + k));
    const shifted = x + 6.5;
    return Math.sqrt(2 * Math.PI) * Math.exp((x - 0.5) * Math.log(shifted) - shifted) * series;
  }

  function chiSquareTail(w, df) {
    if (df === 1) return 2 * Phi(-Math.sqrt(w));
    if (df === 2) return w < 0 ? NaN : Math.exp(-w / 2);
    if (!Number.isInteger(df) || df < 1 || df > 300) return NaN;
    return chiSquareTail(w, df - 2) + ((w / 2) ** (df / 2 - 1) * Math.exp(-w / 2)) / Gamma(df / 2);
  }

  const OPERATIONS = {
    e: () => Math.E,
    pi: () => Math.PI,
    add: (...terms) => terms.reduce((total, term) => total + term),
    mul: (...factors) => factors.reduce((total, factor) => total * factor),
    neg: (x) => -x,
    div: (x, y) => x / y,
    pow: (x, y) => (x === 1 ? 1 : x ** y),
    ln: Math.log,
    exp: Math.exp,
    sqrt: Math.sqrt,
    abs: Math.abs,
    min: Math.min,
    max: Math.max,
    sign: Math.sign,
    Phi,
    phi,
    Gamma,
    chi2_tail: chiSquareTail,
    unknown: () => NaN,
  };
  const OVER_UNITS = { sum: "add", prod: "mul", least: "min", greatest: "max" };

  const operationOf = (tree) => (Array.isArray(tree) ? tree[0] : "");

  /** Works from the leaves up, and visits a shared branch only once. */
  function folded(tree, leaf, branch) {
    const done = new Map();
    const visit = (node) => {
      if (!Array.isArray(node)) return leaf(node);
      if (!done.has(node)) done.set(node, branch(node, node.slice(1).map(visit)));
      return done.get(node);
    };
    return visit(tree);
  }

  /** The value for one sample of `size` units: a number, or a list with one number for each unit. */
  function evaluated(tree, { values, size }, disturbed = false) {
    const leaf = (node) => (typeof node === "string" ? (values[node] ?? NaN) : node);
    const forUnit = (value, unit) => (Array.isArray(value) ? value[unit] : value);
    return folded(tree, leaf, ([operation], inputs) => {
      const finished = (result, first) => (disturbed ? disturb(operation, first, result) : result);
      if (operation in OVER_UNITS) {
        const combine = OPERATIONS[OVER_UNITS[operation]];
        let total = forUnit(inputs[0], 0);
        for (let unit = 1; unit < size; unit++) total = combine(total, forUnit(inputs[0], unit));
        return finished(total);
      }
      const compute = OPERATIONS[operation];
      if (!inputs.some(Array.isArray)) return finished(compute(...inputs), inputs[0]);
      // Plain loops, since a curve needs thousands of these at every key that is typed.
      const [results, numbers] = [[], []];
      for (let unit = 0; unit < size; unit++) {
        for (let k = 0; k < inputs.length; k++) numbers[k] = forUnit(inputs[k], unit);
        results.push(finished(compute(...numbers), numbers[0]));
      }
      return results;
    });
  }

  function disturb(operation, first, result) {
    const isPositive = operation === "pow" ? first > 0 : result >= 0;
    if (["exp", "phi", "Phi", "pow", "prod"].includes(operation) && isPositive) {
      result = Math.min(Math.max(result, 1 / FAR), FAR);
    }
    return operation === "neg" ? result : result * (1 - ROUNDING);
  }

  function substituted(tree, replacements) {
    const leaf = (node) => (typeof node === "string" && Object.hasOwn(replacements, node) ? replacements[node] : node);
    return folded(tree, leaf, ([operation], inputs) => [operation, ...inputs]);
  }

  function symbolsIn(tree, outsideSums = false) {
    const leaf = (node) => (typeof node === "string" ? [node] : []);
    return folded(tree, leaf, ([operation], found) =>
      outsideSums && operation in OVER_UNITS ? [] : [...new Set(found.flat())],
    );
  }

  const depth = (tree) => folded(tree, () => 0, (_, depths) => 1 + Math.max(0, ...depths));

  const isOverUnits = (tree) =>
    folded(tree, () => false, ([operation], found) => operation in OVER_UNITS || found.includes(true));

  // The derivative of each function of one argument, at u.
  const OUTER = {
    ln: (u) => ["div", 1, u],
    exp: (u) => ["exp", u],
    sqrt: (u) => ["div", 0.5, ["sqrt", u]],
    abs: (u) => ["sign", u],
    sign: () => 0,
    Phi: (u) => ["phi", u],
    phi: (u) => ["neg", ["mul", u, ["phi", u]]],
  };
  const product = (...factors) => (factors.includes(0) ? 0 : ["mul", ...factors]);

  function derivative(tree, symbol) {
    const branch = (node, slopes) => (slopes.every((slope) => slope === 0) ? 0 : byRule(node, slopes));
    return folded(tree, (node) => Number(node === symbol), branch);
  }

  function byRule(node, slopes) {
    const [operation, ...inputs] = node;
    const [u, v] = inputs;
    const [du, dv] = slopes;
    switch (operation) {
      case "add":
      case "neg":
      case "sum":
        return [operation, ...slopes];
      case "mul":
        return productRule(inputs, slopes);
      case "div":
        return ["add", ["div", du, v], ["neg", ["div", product(u, dv), ["pow", v, 2]]]];
      case "pow":
        return ["add", product(v, ["pow", u, typeof v === "number" ? v - 1 : ["add", v, -1]], du), product(node, ["ln", u], dv)];
      case "prod":
        return ["mul", node, ["sum", ["div", du, u]]];
      case "min":
      case "max": {
        const gap = product(["sign", ["add", u, ["neg", v]]], ["add", du, ["neg", dv]]);
        return ["div", ["add", du, dv, operation === "max" ? gap : ["neg", gap]], 2];
      }
    }
    return product(OUTER[operation]?.(u) ?? ["unknown"], du);
  }

  /** By halves, so that the derivative of a long product stays small. */
  function productRule(factors, slopes) {
    if (factors.length === 1) return slopes[0];
    const half = Math.floor(factors.length / 2);
    const [first, second] = [factors.slice(0, half), factors.slice(half)];
    const ofFirst = product(productRule(first, slopes.slice(0, half)), ...second);
    const ofSecond = product(...first, productRule(second, slopes.slice(half)));
    return ofFirst === 0 && ofSecond === 0 ? 0 : ["add", ofFirst, ofSecond];
  }

  function integral(tree, symbol, low, high) {
    const width = ["add", high, ["neg", low]];
    const terms = LANGUAGE.quadrature.map(([node, weight]) => [
      "mul",
      weight,
      substituted(tree, { [symbol]: ["add", low, ["mul", node, width]] }),
    ]);
    return ["mul", width, ["add", ...terms]];
  }

  return { operationOf, evaluated, substituted, symbolsIn, depth, isOverUnits, derivative, integral };
})();
