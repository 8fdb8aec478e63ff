// An explorer's controls and picture. The controls always show the values of the frame on show.
"use strict";

const TRACK = 1000; // the `max` of every range input
const FEW_STOPS = 12;
const PAUSE_BEFORE_SPEAKING = 500; // milliseconds
const SETTINGS_KEPT = 4;
const LEAST_DRAG = 6; // pixels: a finger that rests on the screen moves less than this

class Explorer {
  constructor(figure) {
    const { settings, places } = dataIn(figure);
    Object.assign(this, { figure, settings, places });
    this.part = (name) => figure.querySelector(`.${name}`);
    this.sliders = all("input[type=range]", figure);
    this.menus = all(".menus select, .menus input", figure);
    this.loaded = new Map();
    this.requests = 0;

    this.sliders.forEach((input, slider) => this.listenToSlider(input, slider));
    this.menus.forEach((menu, k) => menu.addEventListener("change", () => this.changeMenu(k)));
    this.part("jump")?.addEventListener("click", () => {
      if (this.frames.jump) this.show(this.frames.afterJump(this.frame));
    });
    const buttons = [this.part("reset"), ...all(".places button", figure)];
    buttons.forEach((button, k) => button.addEventListener("click", () => this.goTo(places[k])));
    addEventListener("resize", () => (this.part("readout").style.minHeight = ""));
    this.part("retry").addEventListener("click", () => this.retry());
    addEventListener("online", () => this.part("failure").hidden || this.retry());
    this.goTo(places[0]);
  }

  goTo({ setting, frame }) {
    return this.open(this.settings[setting], () => frame);
  }

  listenToSlider(input, slider) {
    let byPointer = false;
    input.addEventListener("pointerdown", () => (byPointer = true));
    for (const name of ["keydown", "change"]) input.addEventListener(name, () => (byPointer = false));
    input.addEventListener("input", () => {
      const places = this.frames.places(this.frame);
      const direction = Math.sign(input.valueAsNumber - Math.round(places[slider] * TRACK));
      const before = places[slider];
      places[slider] = input.valueAsNumber / TRACK;
      let frame = this.frames.find(places, [slider]);
      // A key or a screen reader moves the input by less than the way to the next stop.
      const advanced = (this.frames.places(frame)[slider] - before) * direction > 0;
      if (!byPointer && !advanced) frame = this.frames.step(this.frame, slider, direction);
      this.show(frame);
    });
  }

  /** As in Jupyter, a slider keeps its value if the new picture allows that. */
  changeMenu(changed) {
    const wanted = this.menus.map((menu) => menu.selectedIndex ?? Number(menu.checked));
    const distance = ({ menus }) => menus.filter((entry, k) => entry !== wanted[k]).length;
    const possible = this.settings.filter(({ menus }) => menus[changed] === wanted[changed]);
    const setting = possible.sort((a, b) => distance(a) - distance(b))[0];
    const values = this.frames.values(this.frame);
    const samePicture = setting.picture.file === this.setting.picture.file;
    return this.open(setting, (frames) => {
      const places = frames.tracks.map((track, slider) => {
        const place = frames.place(slider, values[slider]);
        const stays = (samePicture || track.keep) && place > -SAME_PLACE && place < 1 + SAME_PLACE;
        return stays ? place : frames.place(slider, track.start);
      });
      const { leader } = frames.grids[0];
      return frames.find(places, leader === null ? [] : [leader]);
    });
  }

  /** Load a setting, and show the frame that `choose` picks from it. */
  async open(setting, choose) {
    const request = ++this.requests;
    const { folder } = this.figure.dataset;
    this.figure.setAttribute("aria-busy", "true");
    let frames;
    try {
      const still = Object.assign(new Image(), { src: folder + setting.picture.file });
      const table = this.loaded.get(setting) ?? load(folder + setting.file);
      [frames] = await Promise.all([table, still.decode()]);
    } catch {
      // The old picture stays, and the menus go back to it.
    }
    if (request !== this.requests) return;
    this.part("failure").hidden = Boolean(frames);
    if (frames) {
      this.loaded.set(setting, frames);
      if (this.loaded.size > SETTINGS_KEPT) this.loaded.delete(this.loaded.keys().next().value);
      const before = this.frames;
      Object.assign(this, { setting, frames: new Frames(frames) });
      this.showSetting();
      this.show(choose(this.frames), { quietly: !before });
    } else {
      if (this.setting) this.showSetting();
      this.part("failure").firstChild.textContent = NOT_LOADED;
      this.retry = () => this.open(setting, choose);
    }
    this.figure.setAttribute("aria-busy", "false");
  }

  showSetting() {
    const { picture, menus } = this.setting;
    this.menus.forEach((menu, k) => {
      if (menu.type === "checkbox") menu.checked = menus[k] === 1;
      else menu.selectedIndex = menus[k];
    });
    for (const name of ["width", "height", "cut"]) {
      this.part("panes").style.setProperty(`--${name}`, picture[name]);
    }
    this.part("right").hidden = picture.cut === picture.width;
    for (const sheet of all(".sheet", this.figure)) {
      const [image, svg, ...oldHandles] = sheet.children;
      image.src = this.figure.dataset.folder + picture.file;
      svg.setAttribute("viewBox", `0 0 ${picture.width} ${picture.height}`);
      for (const old of oldHandles) old.remove();
      sheet.append(...this.frames.handles.map((handle) => this.dragArea(handle)));
    }
    const isCoarse = ({ low, high, step }, slider) =>
      this.frames.finest(slider).length < Math.min(FEW_STOPS, Math.round((high - low) / step));
    this.part("few").hidden = !this.frames.tracks.some(isCoarse);
    this.part("drag").hidden = !this.frames.handles.length;
    for (const group of all("fieldset", this.figure)) group.disabled = false;
    this.widths = [];
    this.part("readout").style.minHeight = "";
  }

  /** An unseen box over a panel, in which the pointer moves the sliders that its axes stand for. */
  dragArea({ box, x, y }) {
    const { width, height } = this.setting.picture;
    const area = element("div");
    area.className = `handle ${x ? "x" : ""}${y ? "y" : ""}`;
    ["left", "top", "width", "height"].forEach((side, k) => {
      area.style[side] = `${(100 * box[k]) / (k % 2 ? height : width)}%`;
    });
    const follow = (event) => {
      const bounds = area.getBoundingClientRect();
      const places = this.frames.places(this.frame);
      if (x) places[x.slider] = between(x.places, (event.clientX - bounds.left) / bounds.width);
      if (y) places[y.slider] = between(y.places, (event.clientY - bounds.top) / bounds.height);
      this.show(this.frames.find(places, [x, y].filter(Boolean).map((axis) => axis.slider)));
    };
    // A finger may be about to scroll the page. It is followed once it moves sideways, or taps.
    let start;
    let isFollowed = false;
    area.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      area.setPointerCapture(event.pointerId);
      start = event;
      isFollowed = event.pointerType !== "touch";
      if (isFollowed) follow(event);
    });
    area.addEventListener("pointermove", (event) => {
      if (!area.hasPointerCapture(event.pointerId)) return;
      const sideways = Math.abs(event.clientX - start.clientX);
      isFollowed ||= sideways > Math.max(LEAST_DRAG, Math.abs(event.clientY - start.clientY));
      if (isFollowed) follow(event);
    });
    area.addEventListener("pointerup", (event) => area.hasPointerCapture(event.pointerId) && follow(event));
    return area;
  }

  show(frame, { quietly = false } = {}) {
    this.frame = frame;
    const places = this.frames.places(frame);
    this.frames.values(frame).forEach((value, slider) => {
      const input = this.sliders[slider];
      const text = String(Number(value.toPrecision(5))).replace("-", "−");
      input.value = Math.round(places[slider] * TRACK);
      input.dataset.value = value;
      input.setAttribute("aria-valuetext", text);
      input.nextElementSibling.textContent = text;
    });
    const drawing = this.frames.drawing(frame);
    for (const svg of all(".sheet > svg", this.figure)) svg.innerHTML = drawing;

    const { note, sentence, phrases } = this.frames.words(frame);
    this.showReadout(phrases);
    Object.assign(this.part("sentence"), { textContent: sentence, hidden: !sentence });
    this.part("note").textContent = `${this.frames.remark} ${note}`.trim();
    clearTimeout(this.speaking);
    if (!quietly) {
      const words = [...phrases, sentence, note].filter(Boolean).join("; ");
      const speak = () => (this.part("spoken").textContent = words);
      this.speaking = setTimeout(speak, PAUSE_BEFORE_SPEAKING);
    }
  }

  /** A phrase keeps the greatest width that it has had, so that its neighbours do not jitter. */
  showReadout(phrases) {
    const before = this.widths.length === phrases.length ? this.widths : [];
    this.widths = phrases.map((phrase, k) => Math.max(phrase.length, before[k] ?? 0));
    const cells = phrases.map((phrase) => element("span", phrase));
    cells.forEach((cell, k) => (cell.style.minWidth = `min(100%, ${0.8 * this.widths[k]}ch)`));
    const readout = this.part("readout");
    readout.replaceChildren(...cells);
    // On a phone it stands above the sliders, which must not jump up and down under the finger.
    readout.style.minHeight = `${readout.getBoundingClientRect().height}px`;
  }
}

/** The entry at this share of the way through a list, read between two neighbours. */
function between(list, share) {
  const position = Math.min(Math.max(share, 0), 1) * (list.length - 1);
  const k = Math.min(Math.floor(position), list.length - 2);
  return list[k] + (position - k) * (list[k + 1] - list[k]);
}

// An explorer loads when it comes near the screen.
const approaching = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      approaching.unobserve(target);
      target.explorer = new Explorer(target);
    }
  },
  { rootMargin: "600px 0px" },
);
for (const figure of all(".explorer")) approaching.observe(figure);
