// Probabilities and quantiles of the χ² and normal distributions, in place of printed tables.
"use strict";

const MOST_DEGREES_OF_FREEDOM = 2000;
const SERIES_PRECISION = 1e-15; // relative: about that of a double
const MOST_TERMS = 2000; // The series need fewer than 400 at the most degrees of freedom.
const LEAST_TAIL = 1e-12; // Nearer to 1 than this, a probability has too few digits left.
const BISECTIONS = 200; // enough to find a quantile as small as 1e-40 to four digits

/** ln Γ(a), where 2a is a whole number. */
function logGamma(a) {
  let sum = Number.isInteger(a) ? 0 : Math.log(Math.PI) / 2;
  for (let factor = a - 1; factor > 0; factor -= 1) sum += Math.log(factor);
  return sum;
}

/** [P(χ² ≤ value), P(χ² > value)]. The smaller is computed directly, so that it keeps its digits. */
function chiSquareAreas(value, df) {
  if (value <= 0) return [0, 1];
  const [a, x] = [df / 2, value / 2];
  const factor = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    // The series of the incomplete gamma function (DLMF 8.7.1).
    let term = 1 / a;
    let sum = term;
    for (let k = 1; k < MOST_TERMS && term > sum * SERIES_PRECISION; k++) {
      term *= x / (a + k);
      sum += term;
    }
    return [factor * sum, 1 - factor * sum];
  }
  // Its continued fraction (the even part of DLMF 8.9.2), evaluated from the far end.
  let rest = 0;
  for (let k = MOST_TERMS; k > 0; k--) rest = (k * (a - k)) / (x + 2 * k + 1 - a + rest);
  const above = factor / (x + 1 - a + rest);
  return [1 - above, above];
}

function normalAreas(z) {
  const tail = chiSquareAreas(z * z, 1)[1] / 2;
  return z < 0 ? [tail, 1 - tail] : [1 - tail, tail];
}

/** The value between `low` and `high` that has this probability below it. */
function quantileOf(areas, probability, low, high) {
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    if (areas(middle)[0] < probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The two sentences that the dialog shows for what is typed in it. */
function tailSentences({ distribution, df, value, probability }) {
  const read = (text) => Number(text.replace("−", "-"));
  const shown = (number) => String(Number(number.toPrecision(5))).replace("-", "−");
  const isNormal = distribution === "normal";
  const degrees = read(df);
  if (!isNormal && !(Number.isInteger(degrees) && degrees >= 1 && degrees <= MOST_DEGREES_OF_FREEDOM)) {
    return [`The degrees of freedom must be a whole number from 1 to ${MOST_DEGREES_OF_FREEDOM}.`, ""];
  }
  const symbol = isNormal ? "Z" : "χ²";
  const areas = isNormal ? normalAreas : (x) => chiSquareAreas(x, degrees);
  const sentences = ["", ""];
  if (value.trim()) {
    const x = read(value);
    const [below, above] = areas(x).map(shown);
    sentences[0] = Number.isFinite(x * x)
      ? `P(${symbol} ≤ ${shown(x)}) = ${below}\nP(${symbol} > ${shown(x)}) = ${above}`
      : "Type one number, with a decimal point, such as 3.84.";
  }
  if (probability.trim()) {
    const p = read(probability);
    const [low, high] = isNormal ? [-40, 40] : [0, 2 * degrees + 200]; // beyond every such tail
    const point = isNormal && p === 0.5 ? 0 : quantileOf(areas, p, low, high);
    sentences[1] =
      Math.min(p, 1 - p) >= LEAST_TAIL
        ? `P(${symbol} ≤ ${shown(point)}) = ${p}`
        : "Type a number between 0 and 1, with a decimal point, such as 0.95.";
  }
  return sentences;
}

function setUpTails(dialog) {
  const form = dialog.querySelector("form");
  form.addEventListener("input", () => {
    const typed = Object.fromEntries(new FormData(form));
    form.elements.df.parentElement.hidden = typed.distribution === "normal";
    [form.elements.areas.value, form.elements.quantile.value] = tailSentences(typed);
  });
  dialog.querySelector(".close").addEventListener("click", () => dialog.close());
  addEventListener("click", ({ target }) => target.closest?.(".to-tails") && dialog.showModal());
}

setUpTails(document.querySelector("#tails"));
