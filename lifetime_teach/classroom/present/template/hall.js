// Starts the presentation, and says what each key does.

const LONGEST_WAIT = 90_000; // ms: one output that never appears must not hold up all the screens

function toggleText() {
  showPicture();
  if (current().matches(".pictured")) current().classList.toggle("wordless");
  fit(current());
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

const withPicture = (action) => (event) => {
  showPicture();
  if (!document.body.matches(".hall-disconnected")) action(current(), event);
};

const ACTIONS = {
  pagedown: (event) => (event.shiftKey ? go(now.place + 1) : forwards()),
  pageup: (event) => (event.shiftKey ? go(now.place - 1) : backwards()),
  arrowright: withPicture((screen, event) => press(screen, event.shiftKey ? "PageUp" : "ArrowRight")),
  arrowleft: withPicture((screen, event) => press(screen, event.shiftKey ? "PageDown" : "ArrowLeft")),
  home: withPicture((screen) => press(screen, "Home")),
  end: withPicture((screen) => press(screen, "End")),
  arrowdown: withPicture((screen) => chooseNeighbour(screen, 1)),
  arrowup: withPicture((screen) => chooseNeighbour(screen, -1)),
  j: withPicture((screen) => clickControl(screen, "Jump to maximum")),
  r: withPicture((screen) => clickControl(screen, "Re-fit")),
  m: withPicture(cycleMenu),
  a: toggleAnswer,
  b: toggleAnswer, // A clicker's blank-screen button sends "b" or ".".
  ".": toggleAnswer,
  p: toggleText,
  f: toggleFullScreen,
};

function onKey(event) {
  const { key, target } = event;
  if (!event.isTrusted || event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches(".widget-readout")) {
    if (typesNumber(target, key)) return;
    event.preventDefault();
    leave(target); // The slider then takes the number that was typed.
  } else if (target.matches("textarea, input:not([type=checkbox]), [contenteditable]")) {
    if (!key.startsWith("Page")) return;
    leave(target);
  }
  const action = ACTIONS[key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  // A key that is held down must not rush through the vote to the answer.
  const rushing = event.repeat && key.startsWith("Page");
  if (!element("waiting") && !rushing) action(event);
}

function leave(field) {
  field.blur();
  getSelection().removeAllRanges(); // Chromium would go on typing at the selection.
}

function startWhenDrawn(deadline) {
  const outputs = [...document.querySelectorAll(".hall-outputs")];
  const unrendered = document.querySelector(".hall-outputs script[type*=voila]");
  const loading = outputs.some((part) => /Loading widget/.test(part.textContent));
  const lacks = (widget, part) => document.querySelector(`${widget}:not(:has(${part}))`);
  const bare =
    lacks(".hall-moves > div", "[data-moves]") ||
    [".lt-picture", ".lt-button", ".lt-save"].some((part) => lacks(".hall-live", part));
  const lost = document.body.matches(".hall-disconnected");
  const worthWaiting = !lost && Date.now() < deadline;
  const ready = window.hallHasHeardKernel && !unrendered && !loading && !bare;
  if (!ready && worthWaiting) return setTimeout(startWhenDrawn, 100, deadline);
  element("waiting").remove();
  screens.forEach(keepFitted);
  const asked = parseInt(location.hash.slice(1)) || 1;
  go(Math.max(1, Math.min(screens.length, asked)) - 1);
}

screens.forEach(layOutText);
element("next").onclick = forwards;
element("previous").onclick = backwards;
element("reveal").onclick = toggleAnswer;
addEventListener("keydown", onKey, true);
addEventListener("keyup", ({ key, target }) => key === "Tab" && choose(current(), target.closest(CONTROL)));
addEventListener("pointerdown", ({ target }) => choose(current(), target.closest(SLIDER)), true);
addEventListener("resize", () => fit(current()));
startWhenDrawn(Date.now() + LONGEST_WAIT);
