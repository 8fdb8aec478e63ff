// Shows how far the reader has come. A sign and a word carry each status; colour only repeats it.
"use strict";

const STATUSES = {
  right: { sign: "✓", words: "right" },
  wrong: { sign: "✗", words: "wrong" },
  begun: { sign: "…", words: "begun" },
  chosen: { sign: "•", words: "chosen, and its answer not yet opened" },
  untried: { sign: "○", words: "not tried" },
};

const statusOf = (item) => (item.rightLetter ? predictionStatus(item) : answerStatus(item.key));

const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

function withStatus(made, status) {
  made.dataset.status = status;
  return made;
}

/** Such as "✓ 2 right  ✗ 1 wrong  ○ 3 not tried". Exercises that need Jupyter are counted apart. */
function tally(lesson) {
  const exercises = lesson.items.filter((item) => !item.rightLetter);
  const statuses = exercises.filter((item) => !item.needsJupyter).map(statusOf);
  const parts = Object.entries(STATUSES).flatMap(([status, { sign, words }]) => {
    const number = statuses.filter((one) => one === status).length;
    return number ? [withStatus(element("span", `${sign} ${number} ${words}`), status)] : [];
  });
  const apart = exercises.filter((item) => item.needsJupyter);
  if (apart.length) {
    const right = apart.filter((item) => statusOf(item) === "right").length;
    const need = `${apart.length} ${apart.length === 1 ? "needs" : "need"} Jupyter`;
    parts.push(element("span", right ? `${need} (${right} right)` : need));
  }
  return parts.flatMap((part) => [part, " "]);
}

const anchorOf = ({ key, rightLetter }) => (rightLetter ? `#${key}` : `#exercise-${key}`);

/** The address of an exercise or a prediction, from the top of the site. */
const addressOf = (item) => urlOf(item.lesson) + anchorOf(item);

const urlOf = (lesson) => lesson.address.split("/").map(encodeURIComponent).join("/");

followProgress(() => {
  const due = schedule.due().length;
  for (const badge of all(".due")) badge.textContent = due ? ` (${due})` : "";
});
