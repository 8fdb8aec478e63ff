// Fits a screen to the window.

const ENOUGH_FOR_PICTURE = 0.45; // of the window's height
// The sizes to try, as multiples of the usual size: [largest, smallest].
const TYPE_BESIDE_PICTURE = [1, 0.8];
const TYPE_ALONE = [1.4, 0.7];
const PLAIN_OUTPUT = [1.6, 0.4];
const OUTPUT_ON_SLIDE = [1.2, 0.4];
const SIZE_STEP = 0.05;

function fit(screen) {
  if (screen.matches(".pictured") && screen.querySelector(".hall-stage .lt-picture")) {
    screen.style.removeProperty("--output-scale");
    shrinkUntil(screen, "--type-scale", TYPE_BESIDE_PICTURE, () => pictureHasRoom(screen));
  } else if (screen.matches(".pictured")) {
    screen.style.removeProperty("--type-scale");
    const stage = screen.querySelector(".hall-stage");
    shrinkUntil(screen, "--output-scale", PLAIN_OUTPUT, () => !overflows(stage));
  } else {
    // On a slide, the outputs of code give way before the text does.
    const outputs = screen.querySelector(".hall-outputs:is(.hall-slide, .hall-fragment)");
    screen.style.removeProperty("--type-scale");
    if (outputs) shrinkUntil(screen, "--output-scale", OUTPUT_ON_SLIDE, () => !overflows(screen));
    const sizes = outputs ? [1, TYPE_ALONE[1]] : TYPE_ALONE;
    shrinkUntil(screen, "--type-scale", sizes, () => !overflows(screen));
    // What is still too long scrolls to its newest line.
    const newest = [...screen.querySelectorAll(".hall-fragment.shown")].at(-1);
    screen.scrollTop = newest ? newest.offsetTop + newest.offsetHeight - screen.clientHeight : 0;
  }
}

function shrinkUntil(screen, property, [largest, smallest], fits) {
  for (let scale = largest; scale > smallest - SIZE_STEP / 2; scale -= SIZE_STEP) {
    screen.style.setProperty(property, scale);
    if (fits()) return;
  }
}

function overflows(box) {
  return box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth;
}

// The picture takes the room that the text leaves. Returns whether that is enough.
function pictureHasRoom(screen) {
  screen.style.removeProperty("--picture-width");
  shrinkPicture(screen);
  const shrunk = screen.style.getPropertyValue("--picture-width");
  return !shrunk || screen.querySelector(".lt-picture").offsetHeight >= ENOUGH_FOR_PICTURE * innerHeight;
}

// During a drag the picture never grows back, or it would jump whenever the readout wraps.
function shrinkPicture(screen) {
  const stage = screen.querySelector(".hall-stage");
  const picture = stage.querySelector(".lt-picture").getBoundingClientRect();
  const excess = stage.scrollHeight - stage.clientHeight;
  if (excess > 0 && picture.height) {
    const kept = Math.max(picture.height - excess - 2, stage.clientHeight / 3) / picture.height;
    screen.style.setProperty("--picture-width", `${Math.floor(kept * picture.width)}px`);
  }
}

// Widgets, formulas and fonts arrive one by one, and each can change the room that is left.
function keepFitted(screen) {
  const whenResized = (parts, action) => {
    const observer = new ResizeObserver(() =>
      requestAnimationFrame(() => screen.matches(".current") && action()),
    );
    screen.querySelectorAll(parts).forEach((part) => observer.observe(part));
  };
  const live = () => screen.matches(".pictured") && screen.querySelector(".hall-stage .lt-picture");
  whenResized(".hall-outputs > *", () => (live() ? shrinkPicture(screen) : fit(screen)));
  whenResized(".jp-MarkdownOutput", () => fit(screen));
}
