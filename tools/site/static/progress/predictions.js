// Keeps the reader's choices in predictions.
"use strict";

/** {letter, lesson, question, option}, or null. `seen` says that the answer has been opened, and
 *  `isCorrected` that the right option was chosen later, on the review page. */
function storedChoice(key) {
  const record = storage.get(key);
  if (typeof record !== "string") return record?.letter ? record : null;
  const { lesson, question, options } = OUTLINE.releasedPredictions[key] ?? {};
  return { letter: record, seen: true, lesson, question, option: options?.[record] };
}

/** A choice is not called right or wrong in its lesson until the reader has opened the answer. */
function predictionStatus({ key, rightLetter }) {
  const choice = storedChoice(key);
  if (!choice) return "untried";
  if (!choice.seen) return "chosen";
  return choice.letter === rightLetter || choice.isCorrected ? "right" : "wrong";
}

function markChoice(reveal, letter) {
  for (const line of all("[data-letter]", reveal)) {
    line.querySelector(".yours").hidden = line.dataset.letter !== letter;
  }
}

function keepPrediction(form) {
  const key = form.id;
  const reveal = document.querySelector(`[data-prediction="${key}"]`);
  const show = () => {
    const letter = form.elements.choice.value;
    markChoice(reveal, letter);
    form.querySelector(".next").textContent =
      letter && `You predict ${letter}. Try it in the figure, and then open “What you saw”.`;
  };
  const store = () => {
    const chosen = form.querySelector(":checked");
    if (!chosen) return;
    const wasSeen = storedChoice(key)?.seen ?? false;
    const isWrong = chosen.value !== reveal.querySelector(".right").dataset.letter;
    // Changing the choice after reading the answer must not take it off the review list.
    if (wasSeen) schedule.keep(key);
    else if (reveal.open && isWrong) schedule.note(key, "wrong");
    storage.set(key, {
      ...storedChoice(key),
      letter: chosen.value,
      seen: wasSeen || reveal.open,
      lesson: document.body.dataset.address,
      question: form.querySelector(".question").textContent,
      option: chosen.parentElement.querySelector(".words").textContent,
    });
    announceProgress();
  };
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", store);
  form.addEventListener("change", show);
  reveal.addEventListener("toggle", store);
  form.elements.choice.value = storedChoice(key)?.letter ?? "";
  show();
}

/** A line for each choice in these lessons whose question has since been changed or removed. */
function outdatedChoices(lessons) {
  const current = new Set(LESSON_ITEMS.map((item) => item.key));
  const choices = storage.keys("prediction-").filter((key) => !current.has(key)).map(storedChoice);
  return lessons.flatMap((lesson) =>
    choices
      .filter((choice) => choice?.lesson === lesson.address)
      .map(({ question, option }) =>
        element("li", `In “${lesson.title}” you were asked: ${question} You chose: `, element("em", option)),
      ),
  );
}
