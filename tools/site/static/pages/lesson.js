// A lesson's page: its questions, a row that shows how they stand, and where the reader is.
"use strict";

const PAUSE_BEFORE_STORING = 300; // milliseconds after the last scroll
const thisLesson = OUTLINE.lessons.find(({ address }) => address === document.body.dataset.address);

function chip(item) {
  const status = statusOf(item);
  const { sign, words } = STATUSES[status];
  const predictions = thisLesson.items.filter((other) => other.rightLetter);
  const label = item.label || `Prediction ${predictions.indexOf(item) + 1}`;
  const isApart = item.needsJupyter && status === "untried";
  const link = element("a", isApart ? `${label} (Jupyter)` : `${sign} ${label}`);
  link.href = anchorOf(item);
  link.title = `${item.title}. ${isApart ? "It needs Jupyter" : `It is ${words}`}.`;
  link.setAttribute("aria-label", link.title);
  return element("li", withStatus(link, status));
}

function showStanding() {
  for (const row of all(".standing")) {
    const counts = tally(thisLesson);
    const line = element("p", counts.length ? "Exercises: " : "", ...counts);
    line.className = "tally";
    row.replaceChildren(line, element("ul", ...thisLesson.items.map(chip)));
    row.hidden = !thisLesson.items.length;
  }
}

function showOutdatedChoices() {
  const lines = outdatedChoices([thisLesson]);
  if (!lines.length) return;
  const summary = element("summary", "Your choices in predictions that have since been changed");
  const fold = element("details", summary, element("ul", ...lines));
  fold.className = "outdated";
  document.querySelector(".standing").after(fold);
}

/** The place is the last heading above the middle of the window. */
function storePlace() {
  const passed = all("main :is(h2, h3)[id]").filter(
    (heading) => heading.getBoundingClientRect().top < innerHeight / 2,
  );
  const heading = passed.at(-1);
  const place = storage.get("place");
  // A look at the top of the same lesson does not lose the place further down.
  if (!heading && place?.lesson === thisLesson.address) return;
  const end = document.querySelector("[id=Summary]") ?? document.querySelector(".onward");
  storage.set("place", {
    lesson: thisLesson.address,
    anchor: heading?.id ?? "",
    heading: heading?.textContent ?? "",
    isFinished: scrollY > 0 && end.getBoundingClientRect().top < innerHeight,
  });
}

for (const form of all(".prediction")) keepPrediction(form);
for (const form of all(".answer")) new KeptAnswer(form);
followProgress(showStanding);
addEventListener("input", showStanding); // A box that was typed in counts as begun.
showOutdatedChoices();

let placeTimer;
addEventListener("scroll", () => {
  clearTimeout(placeTimer);
  placeTimer = setTimeout(storePlace, PAUSE_BEFORE_STORING);
});
document.querySelector("main").addEventListener("input", storePlace);
storePlace();
