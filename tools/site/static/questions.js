// Shows the verdicts on a form's answer boxes. progress/answers.js sets each form up, and keeps what is typed.
"use strict";

const VERDICTS = {
  right: "✓ Right.",
  wrong: "✗ Not yet.",
  unread: "? Could not be read.",
  unanswered: "○ Not answered yet.",
};

/** Returns the form's inputs, and `check`, which shows a remark on each and gives the verdicts. */
function setUpAnswer(form) {
  const boxes = dataIn(form);
  const inputs = boxes.map((_, k) => form.elements[`box${k}`]);
  const lines = all(".remark", form);
  let remarks = [];
  const check = () => {
    remarks = judgeTogether(boxes, inputs.map((input) => input.value));
    remarks.forEach((remark, k) => showRemark(lines[k], remark));
    return remarks.map(({ verdict }) => verdict);
  };
  for (const [k, box] of all(".box", form).entries()) {
    if (boxes[k].table.kind === "formula") setUpFormulaBox(box, boxes[k].table);
    // A remark must not stand beside answers that it was not made for.
    box.addEventListener("input", () => {
      const stale = lines.filter((_, other) => other === k || remarks[other]?.follows?.includes(boxes[k].name));
      for (const line of stale) {
        line.replaceChildren();
        delete line.dataset.verdict;
      }
    });
  }
  return { inputs, check };
}

function showRemark(line, { verdict, message }) {
  // The library's reminder speaks of a notebook's cell.
  const words = verdict === "unanswered" ? "" : message;
  line.dataset.verdict = verdict;
  line.replaceChildren(element("strong", VERDICTS[verdict]), " ", ...withCode(words));
}

/** The parts of a message, with what stands between backticks as code. */
function withCode(message) {
  return message.split("`").map((part, k) => (k % 2 ? element("code", part) : part));
}
