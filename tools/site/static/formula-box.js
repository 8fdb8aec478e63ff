// A box for a formula: buttons for the symbols, and the formula in print as it is typed.
"use strict";

// Each button's label, its name for a screen reader, and what it puts before and after the cursor.
const SIGN_KEYS = [
  ["+", "plus", " + "],
  ["−", "minus", " - "],
  ["×", "times", "*"],
  ["/", "divided by", "/"],
  ["^", "to the power", "^"],
  ["(", "opening bracket", "("],
  [")", "closing bracket", ")"],
  ["ln", "logarithm", " ln(", ")"],
  ["exp", "exponential function", " exp(", ")"],
  ["√", "square root", " sqrt(", ")"],
];
const SUM_KEY = ["Σ", "sum over the units", " sum(", ")"];

function setUpFormulaBox(box, table) {
  const input = box.querySelector("input");
  const print = box.querySelector(".print");
  const judge = new FormulaJudge(table);
  const drawCurve = table.curve && setUpCurve(box.querySelector(".curve"), table.curve);

  const symbolKeys = table.symbols.map((symbol) => {
    const typed = printedFormula(symbol, "text", table.units);
    const [letter, ...below] = typed.split("_");
    const label = element("i", letter, element("sub", below.join(",")));
    return [label, symbol, below.length ? `${typed} ` : typed];
  });
  const keys = [...symbolKeys, ...SIGN_KEYS, ...(table.units.length ? [SUM_KEY] : [])];
  box.querySelector(".keys").replaceChildren(...keys.map((key) => keyButton(input, ...key)));

  // The buttons stay when the box is left, or the page would move under a finger on "Check".
  const showKeys = () => {
    for (const other of all(".keys", input.form)) other.hidden = !box.contains(other);
  };
  input.addEventListener("focus", showKeys);
  if (box.contains(input.form.querySelector(".keys"))) showKeys();

  const update = () => {
    let steps = [];
    try {
      steps = isBlank(input.value) ? [] : judge.read(input.value).steps;
      print.replaceChildren(steps.length ? inPrint(steps, table.units) : "");
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      print.replaceChildren(element("small", ...withCode(error.message)));
    }
    fit(print, input.selectionStart === input.value.length);
    // Half-typed text leaves the last curve in place, so that the page does not jump at every key.
    if (drawCurve) drawCurve(steps.at(-1), isBlank(input.value));
  };
  input.addEventListener("input", update);
  if (!isTypeset()) addEventListener("typeset", update, { once: true });
  update();
}

/** A long formula is set smaller. If it is still too wide, the end that is being typed stays in sight. */
function fit(print, showsEnd) {
  const smallest = 0.75;
  print.style.fontSize = "";
  if (print.scrollWidth <= print.clientWidth) return;
  print.style.fontSize = `${Math.max(smallest, (0.97 * print.clientWidth) / print.scrollWidth)}em`;
  if (showsEnd) print.scrollLeft = print.scrollWidth;
}

const isTypeset = () => document.body.classList.contains("typeset");

/** The steps set by MathJax, or as plain text until it has loaded. */
function inPrint(steps, units) {
  const written = (style) => steps.map((step) => printedFormula(step, style, units)).join(" = ");
  if (!isTypeset()) return written("text");
  const formula = MathJax.tex2chtml(`\\displaystyle ${written("tex")}`, { display: false });
  MathJax.chtmlStylesheet(); // This adds the styles of letters that the page has not used yet.
  return formula;
}

function keyButton(input, label, name, before, after = "") {
  const button = Object.assign(element("button", label), { type: "button", tabIndex: -1 });
  button.setAttribute("aria-label", name);
  // The box keeps the focus, so that a phone keeps its keyboard open.
  button.addEventListener("mousedown", (event) => event.preventDefault());
  button.addEventListener("click", () => {
    const { selectionStart: start, selectionEnd: end, value } = input;
    const opening = /[^ (*/^]$/.test(value.slice(0, start)) ? before : before.trimStart();
    const kept = after ? value.slice(start, end) : "";
    input.setRangeText(opening + kept + after, start, end);
    const cursor = start + opening.length + kept.length;
    input.focus({ preventScroll: true });
    input.setSelectionRange(cursor, cursor);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return button;
}
