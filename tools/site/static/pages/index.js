// The front page: an offer to continue, and how each lesson stands.
"use strict";

const isBegun = (lesson) => lesson.items.some((item) => statusOf(item) !== "untried");

/** Release 0.2.0 stored no place. Its readers are taken to the last lesson with an answer. */
function lastPlace() {
  const place = storage.get("place");
  const lesson = OUTLINE.lessons.find(({ address }) => address === place?.lesson);
  if (lesson) return { ...place, lesson };
  const lastBegun = OUTLINE.lessons.filter(isBegun).at(-1);
  return lastBegun && { lesson: lastBegun };
}

function offer(words, href, explanation) {
  const link = Object.assign(element("a", words), { href, className: "button" });
  return Object.assign(element("p", link, element("span", explanation)), { className: "begin" });
}

function showOffers() {
  const offers = [];
  const place = lastPlace();
  if (place) {
    const { lesson, anchor, heading, isFinished } = place;
    const href = urlOf(lesson) + (anchor ? `#${encodeURIComponent(anchor)}` : "");
    offers.push(offer("Continue", href, heading ? `${lesson.title}, at “${heading}”` : lesson.title));
    const next = OUTLINE.lessons[OUTLINE.lessons.indexOf(lesson) + 1];
    if (isFinished && next) offers.push(offer("Next lesson", urlOf(next), next.title));
  }
  const due = schedule.due().length;
  if (due) offers.push(offer("Review", "review.html", `${counted(due, "question")} to try again`));
  const exam = storage.get("exam");
  if (exam && !exam.scores && OUTLINE.kinds.length) {
    offers.push(offer("Mock exam", "exam.html", "You have not handed it in yet."));
  }
  offers[0]?.firstChild.classList.add("main");
  document.querySelector("#resume").replaceChildren(...offers);
  document.querySelector("#resume").hidden = !offers.length;
  document.querySelector("#begin").hidden = Boolean(place);
}

function showTallies() {
  all(".cards .tally").forEach((line, place) => {
    const lesson = OUTLINE.lessons[place];
    line.replaceChildren(...(isBegun(lesson) ? tally(lesson) : []));
  });
}

followProgress(showOffers);
followProgress(showTallies);
