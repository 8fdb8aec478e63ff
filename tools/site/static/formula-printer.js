// A tree in print, as models/formulas/printing.py has it. Only the question's own symbols and numbers
// reach the result, never the text as it was typed, so it is safe to give to MathJax.
"use strict";

/** The tree in the style "text" or "tex". The symbols in `units` get the index i. */
function printedFormula(whole, style = "text", units = []) {
  const { operationOf } = Trees;
  const isPlain = style === "text";
  const looseAtEnd = isPlain ? ["add", "neg", "div"] : ["add", "neg"];
  const loose = isPlain ? looseAtEnd : ["add", "neg", "sum", "prod"];
  const fill = (template, ...parts) => filled(LANGUAGE.styles[style][template], ...parts);

  function show(tree) {
    if (typeof tree === "string") return symbol(tree);
    if (typeof tree === "number") return fill("number", writtenNumber(tree, 12));
    const [operation, ...inputs] = tree;
    if (operation === "e" || operation === "pi") return name(operation);
    if (operation === "add") return inputs.slice(1).reduce(withTerm, show(inputs[0]));
    if (operation === "neg") return fill("neg", part(inputs[0], "add", "neg"));
    if (operation === "mul") return product(inputs);
    if (operation === "div") return fraction(...inputs);
    if (operation === "pow") return power(...inputs);
    if (!isPlain && ["sum", "prod"].includes(operation)) return fill(operation, part(inputs[0], "add", "neg"));
    if (!isPlain && ["sqrt", "abs"].includes(operation)) return fill(operation, show(inputs[0]));
    const inside = inputs.map(show).reduce((left, right) => fill("comma", left, right));
    return fill("call", fill("word", LANGUAGE.printedFunctions[operation] ?? operation), inside);
  }

  function withTerm(before, term) {
    if (operationOf(term) === "neg") return fill("minus", before, part(term[1], "add", "neg"));
    return fill("plus", before, part(term, "add"));
  }

  function product(factors) {
    const printed = factors.map((factor, k) => part(factor, ...(k === factors.length - 1 ? looseAtEnd : loose)));
    return printed.reduce((text, next, k) => fill(beginsWithNumber(factors[k]) ? "dot" : "times", text, next));
  }

  function beginsWithNumber(tree) {
    while (["mul", "div", "pow"].includes(operationOf(tree))) tree = tree[1];
    return typeof tree === "number";
  }

  function fraction(numerator, denominator) {
    if (!isPlain) return fill("div", show(numerator), show(denominator));
    return fill("div", part(numerator, ...loose), part(denominator, "mul", ...loose));
  }

  function power(base, exponent) {
    let [below, above] = [show(base), show(exponent)];
    if (!["", "e", "pi"].includes(operationOf(base))) below = fill("brackets", below);
    if (isPlain && (operationOf(exponent) || exponent === 1)) above = fill("brackets", above);
    return fill("pow", below, above);
  }

  function symbol(whole) {
    const [first, ...rest] = Tokens.nameParts(whole);
    const accents = ["hat", "bar"].filter((accent) => rest.includes(accent));
    const text = accents.reduce((inner, accent) => fill(accent, inner), name(first));
    const below = [...rest.filter((one) => !accents.includes(one)), ...(units.includes(whole) ? ["i"] : [])];
    return below.length ? fill("subscript", text, name(below.join(isPlain ? "_" : ","))) : text;
  }

  function name(spelled) {
    const text = Tokens.letterOf(spelled) ?? spelled;
    return fill(/^[^0-9]$/.test(text) ? "letter" : "word", text);
  }

  /** The tree, in brackets if its operation is one of those named. A product that ends in Σ counts as a Σ. */
  function part(tree, ...bracketed) {
    const isBracketed =
      operationOf(tree) === "mul" && bracketed.includes("sum")
        ? ["sum", "prod"].includes(operationOf(tree.at(-1)))
        : bracketed.includes(operationOf(tree));
    return isBracketed ? fill("brackets", show(tree)) : show(tree);
  }

  return show(whole);
}

const writtenNumber = (number, digits) => String(Number(number.toPrecision(digits))).replace("e+", "e");
