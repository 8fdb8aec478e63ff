// Lets an answer be a small calculation, as it may be in a notebook. What is typed is never run.
"use strict";

const FUNCTIONS = new Map([["ln", Math.log], ["log", Math.log], ["exp", Math.exp], ["sqrt", Math.sqrt]]);

/** The values of calculations with commas between them, or null if the text is anything else. */
function calculated(text) {
  const tidy = text.toLowerCase().replace(/np\./g, "").replace(/\*\*/g, "^").replace(/−/g, "-");
  // "1,100 / 2" could mean one number or two.
  if (!/[-+*×/^]|ln|log|exp|sqrt/.test(tidy) || /\d,\d/.test(tidy)) return null;
  const pair = tidy.trim().match(/^\((.*,.*)\)$/)?.[1];
  const values = valuesOf(tidy) ?? (pair && valuesOf(pair));
  return values?.every(Number.isFinite) ? values : null;
}

function valuesOf(text) {
  const tokens = text.match(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]+|\S/g) ?? [];
  const take = (...signs) => signs.includes(tokens[0]) && tokens.shift();

  function sum() {
    let value = product();
    for (let sign; (sign = take("+", "-")); ) value += sign === "+" ? product() : -product();
    return value;
  }
  function product() {
    let value = power();
    for (let sign; (sign = take("*", "×", "/")); ) value = sign === "/" ? value / power() : value * power();
    return value;
  }
  function power() {
    if (take("-")) return -power();
    const base = operand();
    return take("^") ? base ** power() : base;
  }
  function operand() {
    const apply = FUNCTIONS.get(take(...FUNCTIONS.keys()));
    if (!take("(")) return apply ? NaN : Number(tokens.shift());
    const value = sum();
    return take(")") ? (apply ?? Number)(value) : NaN;
  }

  const values = [sum()];
  while (take(",")) values.push(sum());
  return tokens.length || values.some(Number.isNaN) ? null : values;
}
