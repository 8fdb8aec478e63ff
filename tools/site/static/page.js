// What every page shares: making elements, loading data, and the menu.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** An element with these children. A string among them stays text. */
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function button(words, onClick) {
  const made = Object.assign(element("button", words), { type: "button" });
  made.addEventListener("click", onClick);
  return made;
}

const linkTo = (href, words) => Object.assign(element("a", words), { href });

/** The JSON that the builder put inside an element. */
const dataIn = (parent) => JSON.parse(parent.querySelector("script").textContent);

/** The data in a file that packing.py wrote. */
async function load(address) {
  const script = element("script");
  try {
    await new Promise((onload, onerror) => {
      document.head.append(Object.assign(script, { onload, onerror, src: address }));
    });
  } finally {
    script.remove();
  }
  const bytes = Uint8Array.from(atob(script.packed), (letter) => letter.charCodeAt(0));
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(unzipped).json();
}

const NOT_LOADED = window.DecompressionStream
  ? "This part could not be loaded. Check your connection."
  : "This browser is too old for this part of the page. Try a newer one.";

/** A notice that something could not be loaded, with a button that calls `retry`. */
function notLoaded(retry) {
  const notice = element("p", NOT_LOADED, " ", button("Try again", retry));
  notice.className = "notice";
  return notice;
}

/** Set the formulas in a part that was added to the page, as soon as MathJax is ready. */
function typeset(part) {
  markScrollers();
  if (!document.body.classList.contains("typeset")) {
    return addEventListener("typeset", () => typeset(part), { once: true });
  }
  const unset = all(".math", part).filter((formula) => !formula.childElementCount);
  if (unset.length) MathJax.typesetPromise(unset).then(markScrollers);
}

let hasReaderMoved = false;

/** Setting the formulas changes the page's height, and not every browser keeps its place. */
function returnToAnchor() {
  const isNewVisit = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  if (isNewVisit && !hasReaderMoved) document.querySelector(":target")?.scrollIntoView();
}

/** Lets the keyboard reach whatever is too wide for the screen, and so scrolls by itself. */
function markScrollers() {
  const boxes = all(".scrolls");
  const tooWide = boxes.map((box) => box.scrollWidth > box.clientWidth);
  boxes.forEach((box, k) => (tooWide[k] ? (box.tabIndex = 0) : box.removeAttribute("tabindex")));
}

function setUpMenu() {
  const toggle = document.querySelector("#menu");
  const open = (state) => {
    toggle.setAttribute("aria-expanded", state);
    document.body.classList.toggle("menu-open", state);
  };
  const isOpen = () => document.body.classList.contains("menu-open");
  toggle.addEventListener("click", () => open(!isOpen()));
  document.querySelector("#contents").addEventListener("click", () => open(false));
  document.querySelector("main").addEventListener("focusin", () => open(false));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && isOpen()) {
      open(false);
      toggle.focus();
    }
  });
}

setUpMenu();
addEventListener("load", markScrollers);
addEventListener("resize", markScrollers);
addEventListener("toggle", markScrollers, { capture: true });
for (const name of ["wheel", "pointerdown", "keydown"]) {
  addEventListener(name, () => (hasReaderMoved = true), { passive: true });
}
