// Predictions and answer boxes.
"use strict";

const VERDICTS = { right: "✓ Right.", wrong: "✗ Not yet.", unanswered: "○ Not answered yet." };

function setUpPrediction(form) {
  const reveal = document.querySelector(`[data-prediction="${form.id}"]`);
  const show = () => {
    const letter = form.elements.choice.value;
    for (const line of all("[data-letter]", reveal)) {
      line.querySelector(".yours").hidden = line.dataset.letter !== letter;
    }
    form.querySelector(".next").textContent =
      letter && `You predict ${letter}. Try it in the figure, and then open “What you saw”.`;
  };
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", () => {
    progress.set(form.id, form.elements.choice.value);
    show();
  });
  form.elements.choice.value = progress.get(form.id) ?? "";
  show();
}

function setUpAnswer(form) {
  const boxes = dataIn(form);
  const inputs = boxes.map((_, k) => form.elements[`box${k}`]);
  const lines = all(".remark", form);
  const check = () => {
    const remarks = boxes.map(({ table }, k) => judge(table, inputs[k].value));
    remarks.forEach((remark, k) => showRemark(lines[k], remark));
    return remarks.every(({ verdict }) => verdict === "right");
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    progress.set(form.dataset.key, { typed: inputs.map((input) => input.value), solved: check() });
  });
  // A verdict must not stand beside an answer that it was not given for.
  form.addEventListener("input", ({ target }) => {
    const line = target.closest(".box").querySelector(".remark");
    line.replaceChildren();
    delete line.dataset.verdict;
  });
  const typed = progress.get(form.dataset.key)?.typed;
  if (Array.isArray(typed)) {
    inputs.forEach((input, k) => (input.value = typed[k] ?? ""));
    check();
  }
}

/** Text that the table cannot read may still be a calculation. */
function judge(table, typed) {
  const remark = lookUp(table, typed);
  const values = remark.message === table.unread && calculated(typed);
  if (!values || values.length !== table.size) return remark;
  const shown = values.map((value) => Number(value.toPrecision(6))).join(", ");
  const { verdict, message } = lookUp(table, values.join(" "));
  return { verdict, message: `That comes to ${shown.replaceAll("-", "−")}. ${message}`.trim() };
}

function showRemark(line, { verdict, message }) {
  // The library's reminder speaks of a notebook's cell.
  const words = verdict === "unanswered" ? "" : message;
  const parts = words.split("`").map((part, k) => (k % 2 ? element("code", part) : part));
  line.dataset.verdict = verdict;
  line.replaceChildren(element("strong", VERDICTS[verdict]), " ", ...parts);
}

all(".prediction").forEach(setUpPrediction);
all(".answer").forEach(setUpAnswer);
