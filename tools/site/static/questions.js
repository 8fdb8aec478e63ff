// Judges the answer boxes. progress/answers.js sets each form up, and keeps what is typed.
"use strict";

const VERDICTS = { right: "✓ Right.", wrong: "✗ Not yet.", unanswered: "○ Not answered yet." };

/** Returns the form's inputs, and `check`, which shows a remark on each and gives the verdicts. */
function setUpAnswer(form) {
  const boxes = dataIn(form);
  const inputs = boxes.map((_, k) => form.elements[`box${k}`]);
  const lines = all(".remark", form);
  const check = () => {
    const remarks = boxes.map(({ table }, k) => judge(table, inputs[k].value));
    remarks.forEach((remark, k) => showRemark(lines[k], remark));
    return remarks.map(({ verdict }) => verdict);
  };
  // A verdict must not stand beside an answer that it was not given for.
  form.addEventListener("input", ({ target }) => {
    const line = target.closest(".box").querySelector(".remark");
    line.replaceChildren();
    delete line.dataset.verdict;
  });
  return { inputs, check };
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
