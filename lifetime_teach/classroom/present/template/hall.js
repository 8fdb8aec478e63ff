// Steps through the screens, fits each to the window, and hands the arrow keys to a slider.

const screens = [...document.querySelectorAll(".hall-screen")];
const element = (name) => document.getElementById(`hall-${name}`);
const HANDLE = ".noUi-handle, .ui-slider-handle"; // of ipywidgets 8, and of 7
const KEY_CODES = { PageUp: 33, PageDown: 34, End: 35, Home: 36, ArrowLeft: 37, ArrowRight: 39 };
const ENOUGH_FOR_PICTURE = 0.45; // of the window's height
const SMALLEST_TYPE = 0.8;
let place = 0;

function go(index) {
  place = Math.max(0, Math.min(screens.length - 1, index));
  screens.forEach((screen, i) => screen.classList.toggle("current", i === place));
  element("place").textContent = `${place + 1} / ${screens.length}`;
  element("previous").disabled = place === 0;
  element("next").disabled = place === screens.length - 1;
  element("reveal").disabled = !screens[place].querySelector(".hall-answer > *");
  history.replaceState(null, "", `${location.pathname}#${place + 1}`); // also hides the token
  reveal(false);
  choose(0);
}

function reveal(shown = !screens[place].classList.contains("revealed")) {
  const revealed = shown && !element("reveal").disabled;
  screens[place].classList.toggle("revealed", revealed);
  screens[place].classList.remove("wordless");
  element("reveal").textContent = revealed ? "Show question" : "Show answer";
  fit();
}

// The picture takes the room that is left. If that is too little, the type gives way, within reason.
function fit() {
  const screen = screens[place];
  for (let scale = 1; scale > SMALLEST_TYPE - 0.01; scale -= 0.05) {
    screen.style.setProperty("--type-scale", scale);
    screen.style.removeProperty("--picture-width");
    shrinkPicture();
    const picture = screen.querySelector(".lt-picture");
    const shrunk = screen.style.getPropertyValue("--picture-width");
    if (!shrunk || picture.offsetHeight >= ENOUGH_FOR_PICTURE * innerHeight) break;
  }
}

// During a drag the picture never grows back, or it would jump whenever the readout wraps.
function shrinkPicture() {
  const stage = screens[place].querySelector(".hall-stage");
  const picture = stage.querySelector(".lt-picture")?.getBoundingClientRect();
  const excess = stage.scrollHeight - stage.clientHeight;
  if (excess > 0 && picture?.height) {
    const kept = Math.max(picture.height - excess - 2, stage.clientHeight / 3) / picture.height;
    screens[place].style.setProperty("--picture-width", `${Math.floor(kept * picture.width)}px`);
  }
}

// Makes the next or previous slider (step 1 or -1) the one that the keys drive; 0 keeps it.
function choose(step) {
  const sliders = [...screens[place].querySelectorAll(".widget-slider")].filter(
    (slider) => slider.offsetParent && !slider.querySelector("[disabled], .ui-state-disabled"),
  );
  const now = Math.max(0, sliders.findIndex((slider) => slider.matches(".hall-driven")));
  return drive(sliders.at((now + step) % sliders.length));
}

function drive(slider) {
  if (!slider) return null;
  screens[place].querySelector(".hall-driven")?.classList.remove("hall-driven");
  slider.classList.add("hall-driven");
  return slider.querySelector(HANDLE);
}

function press(key) {
  const handle = choose(0);
  for (const type of ["keydown", "keyup"]) {
    handle?.dispatchEvent(new KeyboardEvent(type, { key, keyCode: KEY_CODES[key], bubbles: true }));
  }
}

function toggleText() {
  screens[place].classList.toggle("wordless");
  fit();
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

const ACTIONS = {
  pagedown: () => go(place + 1),
  pageup: () => go(place - 1),
  arrowright: (event) => press(event.shiftKey ? "PageUp" : "ArrowRight"),
  arrowleft: (event) => press(event.shiftKey ? "PageDown" : "ArrowLeft"),
  home: () => press("Home"),
  end: () => press("End"),
  arrowdown: () => choose(1),
  arrowup: () => choose(-1),
  a: () => reveal(),
  b: () => reveal(), // a clicker's blank-screen button sends "b" or "."
  ".": () => reveal(),
  p: toggleText,
  f: toggleFullScreen,
};

function onKey(event) {
  const action = ACTIONS[event.key.toLowerCase()];
  const typing = event.target.matches("textarea, input:not([type=checkbox]), [contenteditable]");
  const browsers = event.ctrlKey || event.metaKey || event.altKey;
  if (!action || !event.isTrusted || browsers || (typing && !event.key.startsWith("Page"))) return;
  event.preventDefault();
  event.stopPropagation();
  action(event);
}

function startWhenDrawn() {
  const unrendered = document.querySelector(".hall-stage script");
  const loading = /Loading widget/.test(screens[place].querySelector(".hall-stage").textContent);
  const bare = screens[place].querySelector(".lt-explorer:not(:has(.lt-picture))");
  if (unrendered || loading || bare) return setTimeout(startWhenDrawn, 100);
  element("waiting").remove();
  go(place);
}

// A lesson folds its answer. Here the key A does that job.
function unfold(answer) {
  const fold = answer.querySelector(":scope > details:only-child");
  fold?.querySelector("summary")?.remove();
  fold?.replaceWith(...fold.childNodes);
}

// The list in a text whose items begin with a bold "A.", "B." and so on.
function letteredList(text) {
  const lettered = (item) => /^[A-Z]\./.test(item.querySelector("strong")?.textContent ?? "");
  return [...text.querySelectorAll(":scope > ul")].find((list) => [...list.children].every(lettered));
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

for (const screen of screens) {
  unfold(screen.querySelector(".hall-answer"));
  layOutVote(screen.querySelector(".hall-question"), screen.querySelector(".hall-answer"));
  screen.querySelector(".hall-question > :is(h1, h2, h3, h4):first-child")?.classList.add("hall-heading");
  // Widgets, formulas and fonts arrive one by one, and each can change the room that is left.
  const later = (action) => new ResizeObserver(() => requestAnimationFrame(action));
  screen.querySelectorAll(".hall-stage > *").forEach((part) => later(shrinkPicture).observe(part));
  screen.querySelectorAll(".jp-MarkdownOutput").forEach((text) => later(fit).observe(text));
}
element("next").onclick = ACTIONS.pagedown;
element("previous").onclick = ACTIONS.pageup;
element("reveal").onclick = ACTIONS.a;
addEventListener("keydown", onKey, true);
addEventListener("pointerdown", (event) => drive(event.target.closest(".widget-slider")), true);
addEventListener("resize", fit);
go((parseInt(location.hash.slice(1)) || 1) - 1);
startWhenDrawn();
