// What every page shares: loading data, keeping progress, and the menu.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** An element with these children. A string among them stays text. */
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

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
  ? "This part could not be loaded. Check the connection, and try again."
  : "This browser is too old for this part of the page. Try a newer one.";

/** The reader's answers. Where the browser refuses to store them, they last as long as the page. */
const progress = {
  prefix: "lifetime_teach:",
  inMemory: new Map(),
  get(key) {
    try {
      return this.inMemory.get(key) ?? JSON.parse(localStorage.getItem(this.prefix + key));
    } catch {
      return null;
    }
  },
  set(key, value) {
    this.inMemory.set(key, value);
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(value));
    } catch {
      document.querySelector("#kept").textContent =
        "This browser does not let the page keep your answers, so they go when you leave it.";
    }
  },
  isSolved(key) {
    return this.get(key)?.solved === true;
  },
  forget() {
    try {
      const ours = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      for (const key of ours) localStorage.removeItem(key);
    } catch {
      // Then nothing was kept.
    }
  },
};

/** Lets the keyboard reach whatever is too wide for the screen, and so scrolls by itself. */
function markScrollers() {
  const boxes = all(".scrolls");
  const tooWide = boxes.map((box) => box.scrollWidth > box.clientWidth);
  boxes.forEach((box, k) => (tooWide[k] ? (box.tabIndex = 0) : box.removeAttribute("tabindex")));
}

function showProgress() {
  for (const line of all("[data-exercises]")) {
    const exercises = line.dataset.exercises.split(" ").filter(Boolean);
    const solved = exercises.filter((key) => progress.isSolved(key)).length;
    line.textContent = solved ? `✓ ${solved} of ${exercises.length} exercises` : "";
  }
}

function setUpMenu() {
  const button = document.querySelector("#menu");
  const open = (state) => {
    button.setAttribute("aria-expanded", state);
    document.body.classList.toggle("menu-open", state);
  };
  const isOpen = () => document.body.classList.contains("menu-open");
  button.addEventListener("click", () => open(!isOpen()));
  document.querySelector("#contents").addEventListener("click", () => open(false));
  document.querySelector("main").addEventListener("focusin", () => open(false));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && isOpen()) {
      open(false);
      button.focus();
    }
  });
}

setUpMenu();
addEventListener("pageshow", showProgress);
addEventListener("load", markScrollers);
addEventListener("resize", markScrollers);
addEventListener("toggle", markScrollers, { capture: true });
document.querySelector("#forget").addEventListener("click", () => {
  if (confirm("Forget all your answers and predictions on this site?")) {
    progress.forget();
    location.reload();
  }
});
