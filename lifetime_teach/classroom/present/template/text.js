// Lays out a question and its answer for the hall.

// A lesson folds its answer. Here the answer is a step of its own.
function unfold(answer) {
  const fold = answer.querySelector(":scope > details:only-child");
  fold?.querySelector("summary")?.remove();
  fold?.replaceWith(...fold.childNodes);
}

// The list in a text whose items begin with a bold "A.", "B." and so on.
function letteredList(text) {
  const lettered = (item) => /^[A-Z]\./.test(item.querySelector("strong")?.textContent ?? "");
  const lists = [...(text?.querySelectorAll(":scope > ul") ?? [])];
  return lists.find((list) => [...list.children].every(lettered));
}

// The options stand side by side for a vote. The answer repeats each, above what it says of it.
function layOutVote(question, answer) {
  const [options, reasons] = [question, answer].map(letteredList);
  options?.classList.add("hall-vote");
  if (!options || options.children.length !== reasons?.children.length) return;
  reasons.classList.add("hall-vote");
  [...reasons.children].forEach((reason, i) => {
    const letter = reason.querySelector("strong");
    const option = Object.assign(document.createElement("div"), { className: "hall-option" });
    option.append(...options.children[i].cloneNode(true).childNodes);
    reason.classList.toggle("hall-right", letter.textContent.includes("Right"));
    letter.replaceWith(option);
  });
}

// The paragraph that says what to move waits for the picture, and so does all that follows it.
function holdBackInstructions(question) {
  const startsWithMove = (part) => part.querySelector(":scope > strong")?.textContent === "Move.";
  const parts = [...question.children];
  const first = parts.findIndex(startsWithMove);
  if (first >= 0) parts.slice(first).forEach((part) => part.classList.add("hall-instruction"));
}

function layOutText(screen) {
  const question = screen.querySelector(".hall-question");
  const answer = screen.querySelector(".hall-answer");
  if (answer) unfold(answer);
  layOutVote(question, answer);
  question?.querySelector(":scope > :is(h1, h2, h3, h4):first-child")?.classList.add("hall-heading");
  if (question && screen.querySelector(".hall-stage")) holdBackInstructions(question);
}
