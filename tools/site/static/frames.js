// Finds the recorded frame that is nearest to where the sliders are wanted. It computes nothing.
"use strict";

const SAME_PLACE = 1e-9; // of a slider's track: places closer than this differ only by rounding

/** The frames of one setting of an explorer's menus, as explorers/setting.py wrote them. */
class Frames {
  constructor(table) {
    Object.assign(this, table);
  }

  /** How far along its track a slider's value lies, from 0 to 1. */
  place(slider, value) {
    const { low, high, log } = this.tracks[slider];
    return ((log ? Math.log10(value) : value) - low) / (high - low);
  }

  places(frame) {
    return this.values(frame).map((value, slider) => this.place(slider, value));
  }

  values(frame) {
    return this.frames[frame][0];
  }

  drawing(frame) {
    const [outline, ...pieces] = this.frames[frame][1].map((k) => this.texts[k]);
    return outline.split("\0").map((part, k) => part + (pieces[k] ?? "")).join("");
  }

  words(frame) {
    const [note, sentence, ...phrases] = this.frames[frame][2].map((k) => this.texts[k]);
    return { note, sentence, phrases };
  }

  /** The frame for these places, after the sliders in `moved` were moved there. */
  find(places, moved) {
    return this.frameIn(this.gridFor(places, moved), places, moved[0]);
  }

  /** The frame one stop further along a slider, or the same at its end. */
  step(frame, slider, direction) {
    const places = this.places(frame);
    const grid = this.gridFor(places, [slider]);
    const stops = grid.axes[slider].map((value) => this.place(slider, value));
    const ahead = stops.filter((place) => (place - places[slider]) * direction > SAME_PLACE);
    if (!ahead.length) return frame;
    places[slider] = ahead.at(direction > 0 ? 0 : -1);
    return this.frameIn(grid, places, slider);
  }

  afterJump(frame) {
    return this.frameIn(this.jump, this.places(frame));
  }

  /** The grid that disturbs the other sliders least, and of those the finest. */
  gridFor(places, moved) {
    const runsAlong = (grid) => moved.every((slider) => grid.axes[slider].length > 1);
    const led = this.grids.filter((grid) => grid.leader === moved[0]);
    const usable = (led.length ? led : this.grids).filter(runsAlong);
    // With re-fitting on, the second of two dragged sliders only follows the first.
    if (!usable.length) return moved.length > 1 ? this.gridFor(places, [moved[0]]) : this.grids[0];

    const disturbance = (grid) => {
      const reached = this.places(this.frameIn(grid, places, moved[0]));
      const follows = (slider) => led.length && !grid.axes[slider].length;
      const gaps = reached.map((place, slider) =>
        moved.includes(slider) || follows(slider) ? 0 : Math.abs(place - places[slider]),
      );
      return gaps.reduce((sum, gap) => sum + gap, 0);
    };
    const stops = (grid) => grid.axes[moved[0]]?.length ?? 0;
    return usable.sort((a, b) => disturbance(a) - disturbance(b) || stops(b) - stops(a))[0];
  }

  frameIn(grid, places, moved = 0) {
    let cell = 0;
    grid.axes.forEach((axis, slider) => {
      const gaps = axis.map((value) => Math.abs(this.place(slider, value) - places[slider]));
      if (axis.length) cell = cell * axis.length + gaps.indexOf(Math.min(...gaps));
    });
    const found = grid.cells[cell];
    return Array.isArray(found) ? found[moved] : found;
  }

  /** The most stops that any grid has for a slider. */
  finest(slider) {
    return this.grids.map((grid) => grid.axes[slider]).sort((a, b) => b.length - a.length)[0];
  }
}
