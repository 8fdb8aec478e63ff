// Works a screen's sliders, menus, boxes and buttons from the keyboard.

const SLIDER = ".widget-slider";
const CONTROL = `${SLIDER}, .widget-dropdown, .widget-checkbox, .widget-button`;
const HANDLE = ".noUi-handle, .ui-slider-handle"; // of ipywidgets 8, and of 7
const KEY_CODES = { PageUp: 33, PageDown: 34, End: 35, Home: 36, ArrowLeft: 37, ArrowRight: 39 };

// The controls that can be used now, with the sliders first.
function controlsOf(screen) {
  const usable = [...screen.querySelectorAll(CONTROL)].filter(
    (control) =>
      control.offsetParent &&
      !control.matches("[disabled], .lt-save") &&
      !control.querySelector("[disabled], .ui-state-disabled"),
  );
  const sliders = usable.filter((control) => control.matches(SLIDER));
  return [...sliders, ...usable.filter((control) => !sliders.includes(control))];
}

// The control that the arrow keys drive.
function chosen(screen) {
  return screen.querySelector(".hall-driven") ?? choose(screen, controlsOf(screen)[0]);
}

function choose(screen, control) {
  if (!control) return null;
  screen.querySelector(".hall-driven")?.classList.remove("hall-driven");
  control.classList.add("hall-driven");
  if (control.matches(SLIDER)) screen.lastSlider = control;
  return control;
}

// Chooses the next or the previous control (step 1 or -1). With the focus, Enter and Space work on it.
function chooseNeighbour(screen, step) {
  const controls = controlsOf(screen);
  const now = Math.max(0, controls.indexOf(chosen(screen)));
  const control = choose(screen, controls.at((now + step) % controls.length));
  document.activeElement.blur();
  if (control && !control.matches(SLIDER)) (control.querySelector("select, input") ?? control).focus();
}

// Passes an arrow key, Home or End to the chosen control. A button passes it on to a slider.
function press(screen, key) {
  let control = chosen(screen);
  if (control?.matches("button")) {
    control.blur();
    control = choose(screen, screen.lastSlider);
  }
  if (!control) return;
  const forwards = ["ArrowRight", "PageUp", "End"].includes(key);
  const menu = control.querySelector("select");
  const box = control.querySelector("[type=checkbox]");
  if (menu) {
    const distance = ["Home", "End"].includes(key) ? menu.length : 1;
    const wanted = menu.selectedIndex + (forwards ? distance : -distance);
    selectOption(menu, Math.max(0, Math.min(menu.length - 1, wanted)));
  } else if (box) {
    if (box.checked !== forwards) box.click();
  } else {
    for (const type of ["keydown", "keyup"]) {
      const event = new KeyboardEvent(type, { key, keyCode: KEY_CODES[key], bubbles: true });
      control.querySelector(HANDLE)?.dispatchEvent(event);
    }
  }
}

function selectOption(menu, index) {
  menu.selectedIndex = index;
  menu.dispatchEvent(new Event("change", { bubbles: true }));
}

// The next entry of the chosen menu, or of the first menu.
function cycleMenu(screen) {
  const menus = [chosen(screen), ...controlsOf(screen)].map((part) => part?.querySelector("select"));
  const menu = menus.find(Boolean);
  if (menu) selectOption(menu, (menu.selectedIndex + 1) % menu.length);
}

function clickControl(screen, label) {
  const control = controlsOf(screen).find((part) => part.textContent.includes(label));
  (control?.querySelector("input") ?? control)?.click();
}

// After a click on a slider's number, only a number can be typed there. A clicker sends a full
// stop and arrows, so those count as typing only once a digit has been typed.
function typesNumber(readout, key) {
  const starts = /^([-\d]|Backspace|Delete)$/.test(key);
  const goesOn = /^([.,e+]|ArrowLeft|ArrowRight|Home|End)$/.test(key);
  if (starts && !readout.typedIn) {
    getSelection().selectAllChildren(readout); // The new number replaces the old one.
    readout.typedIn = true;
    readout.addEventListener("blur", () => (readout.typedIn = false), { once: true });
  }
  return starts || ["Tab", "Shift"].includes(key) || (goesOn && readout.typedIn);
}
