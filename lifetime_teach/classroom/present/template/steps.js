// The order of a presentation: its screens, and the steps of each. A screen's steps are its
// question or first text, its picture, each move or fragment, and at last its answer.

const screens = [...document.querySelectorAll(".hall-screen")];
const element = (name) => document.getElementById(`hall-${name}`);
const now = { place: 0, step: 0, answered: false };
const current = () => screens[now.place];
const hasPicture = (screen) => Boolean(screen.querySelector(".hall-stage"));
const hasAnswer = (screen) => Boolean(screen.querySelector(".hall-answer > *"));

// All steps but the answer. `move` counts the moves made, and is there if the picture shows.
function stepsOf(screen) {
  const steps = [];
  const asks = screen.querySelector(".hall-question > :not(.hall-heading, .hall-instruction)");
  if (asks || !hasPicture(screen)) steps.push({});
  if (hasPicture(screen)) {
    const moves = JSON.parse(screen.querySelector("[data-moves]")?.dataset.moves ?? "[]");
    ["the picture", ...moves].forEach((name, move) => steps.push({ name, move }));
  }
  screen.querySelectorAll(".hall-fragment").forEach(() => steps.push({ name: "the next line" }));
  return steps;
}

function go(place, step = 0, answered = false) {
  if (!screens[place]) return;
  const screen = screens[place];
  const steps = stepsOf(screen);
  const onlyAnswer = screen.matches(":has(> .hall-answer:only-child)");
  now.place = place;
  now.step = Math.min(step, steps.length - 1);
  now.answered = (answered || onlyAnswer) && hasAnswer(screen);
  const { move } = steps[now.step];

  screens.forEach((other) => other.classList.toggle("current", other === screen));
  screen.classList.remove("wordless");
  screen.classList.toggle("revealed", now.answered);
  screen.classList.toggle("pictured", hasPicture(screen) && (now.answered || move !== undefined));
  const fragments = screen.querySelectorAll(".hall-fragment");
  fragments.forEach((fragment, i) => fragment.classList.toggle("shown", i < now.step));
  requestMove(screen, move ?? 0);
  showPlace(steps);
  chosen(screen);
  fit(screen);
}

// The kernel plays the move. It is asked only for a change, so the lecturer's own moves stay.
function requestMove(screen, move) {
  const request = screen.querySelector(".hall-player input");
  if (!request || request.value === String(move)) return;
  request.value = move;
  request.dispatchEvent(new Event("input", { bubbles: true }));
}

function showPlace(steps) {
  const answerToCome = hasAnswer(current()) && !now.answered;
  const next = now.answered ? "" : (steps[now.step + 1]?.name ?? (answerToCome ? "the answer" : ""));
  element("next").textContent = next ? `Next: ${next}` : "Next";
  element("next").disabled = !next && now.place === screens.length - 1;
  element("previous").disabled = now.place === 0 && now.step === 0 && !now.answered;
  element("place").textContent = `${now.place + 1} / ${screens.length}`;
  element("reveal").disabled = !hasAnswer(current());
  element("reveal").textContent = now.answered ? "Show question" : "Show answer";
  history.replaceState(null, "", `${location.pathname}#${now.place + 1}`); // also hides the token
}

function forwards() {
  if (now.answered) go(now.place + 1);
  else if (now.step < stepsOf(current()).length - 1) go(now.place, now.step + 1);
  else if (hasAnswer(current())) go(now.place, now.step, true);
  else go(now.place + 1);
}

function backwards() {
  if (now.answered && current().children.length > 1) go(now.place, now.step);
  else if (now.step > 0) go(now.place, now.step - 1);
  else go(now.place - 1, Infinity, true);
}

function toggleAnswer() {
  go(now.place, now.step, !now.answered);
}

// A key that needs the picture brings it, if the question is still alone.
function showPicture() {
  if (hasPicture(current()) && !current().matches(".pictured")) go(now.place, 1);
}
