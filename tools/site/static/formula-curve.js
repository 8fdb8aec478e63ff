// The reader's own log-likelihood under a slider, beside the right one. Each is drawn relative to its
// own maximum, since the two may differ by a constant.
"use strict";

/** Returns a function that draws the reader's tree into `figure`. */
const setUpCurve = (() => {
  const CUT = 1.920729410347062; // half the 95% point of χ² with 1 degree of freedom
  const GRID = 240; // intervals along the axis
  const ITERATIONS = 50; // of a search between two grid points
  const FLAT = 1e-9; // a curve that varies less than this has no maximum
  const PLOT = { left: 52, right: 348, top: 10, bottom: 178, highest: 0.4, lowest: -6 };

  const short = (number) => writtenNumber(number, 4).replace("-", "−");

  /** The function's maximum within the range, its values below that, and its 1.92 interval. */
  function analysed(loglik, [low, high]) {
    const height = (x) => {
      const value = loglik(x);
      return Number.isFinite(value) ? value : -Infinity;
    };
    const xs = Array.from({ length: GRID + 1 }, (_, k) => low + ((high - low) * k) / GRID);
    const ys = xs.map(height);
    const finite = ys.filter(Number.isFinite);
    if (!finite.length) return null;
    const best = ys.indexOf(Math.max(...finite));
    const isFlat = ys[best] - Math.min(...finite) < FLAT;
    const isInside = !isFlat && best > 0 && best < GRID;
    const estimate = isInside ? maximumBetween(height, xs[best - 1], xs[best + 1]) : xs[best];
    const maximum = Math.max(height(estimate), ys[best]);
    const below = (x) => height(x) - maximum;

    // The estimate is a point of the curve too: a narrow interval may hold no grid point.
    const points = [...xs.map((x, k) => [x, ys[k] - maximum]), [estimate, 0]].sort(([x], [y]) => x - y);
    const inside = points.flatMap(([, y], k) => (y >= -CUT ? [k] : []));
    const end = (k, step) => (points[k + step] ? crossing(below, points[k][0], points[k + step][0]) : null);
    const interval = isInside ? [end(inside[0], -1), end(inside.at(-1), 1)] : null;
    return { points, below, interval, estimate: isInside ? estimate : null };
  }

  /** By golden-section search. */
  function maximumBetween(height, low, high) {
    const share = (3 - Math.sqrt(5)) / 2;
    for (let k = 0; k < ITERATIONS; k++) {
      const [left, right] = [low + share * (high - low), high - share * (high - low)];
      if (height(left) < height(right)) low = left;
      else high = right;
    }
    return height(low) >= height(high) ? low : high;
  }

  /** By bisection. */
  function crossing(below, inside, outside) {
    for (let k = 0; k < ITERATIONS; k++) {
      const middle = (inside + outside) / 2;
      if (below(middle) >= -CUT) inside = middle;
      else outside = middle;
    }
    return inside;
  }

  /** Round numbers along the axis, about five of them. */
  function ticks([low, high]) {
    const power = 10 ** Math.floor(Math.log10((high - low) / 6));
    const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= 6);
    const first = Math.ceil(low / step - FLAT);
    const count = Math.floor(high / step + FLAT) - first + 1;
    return Array.from({ length: count }, (_, k) => (first + k) * step);
  }

  function drawn(name, attributes, text = "") {
    const made = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
    made.textContent = text;
    return made;
  }

  return (figure, { parameter, range, data, definitions, right }) => {
    const [low, high] = range;
    const letter = printedFormula(parameter);
    const across = (x) => PLOT.left + ((PLOT.right - PLOT.left) * (x - low)) / (high - low);
    const down = (y) => PLOT.top + ((PLOT.bottom - PLOT.top) * (PLOT.highest - y)) / (PLOT.highest - PLOT.lowest);
    const slider = figure.querySelector("input");
    const note = figure.querySelector(".note");
    const cursor = drawn("line", { class: "cursor", y1: PLOT.top, y2: PLOT.bottom });
    const [ours, yours] = ["ours", "own"].map((name) => ({
      group: drawn("g", { class: name }),
      dot: drawn("circle", { r: 4 }),
      cells: all(`tr.${name} td`, figure),
      curve: null,
    }));

    function drawAxes() {
      const line = (y, name) => drawn("line", { class: name, x1: PLOT.left, x2: PLOT.right, y1: down(y), y2: down(y) });
      const label = (x, y, anchor, text) => drawn("text", { x, y, "text-anchor": anchor }, text);
      figure.querySelector("svg").replaceChildren(
        ...[0, -4].map((y) => line(y, "grid")),
        line(PLOT.lowest, "axis"),
        line(-CUT, "cut"),
        ...[0, -1.92, -4, -6].map((y) => label(PLOT.left - 3, down(y) + 4, "end", short(y))),
        ...ticks(range).flatMap((x) => [
          drawn("line", { class: "axis", x1: across(x), x2: across(x), y1: PLOT.bottom, y2: PLOT.bottom + 4 }),
          label(across(x), PLOT.bottom + 17, across(x) > PLOT.right - 8 ? "end" : "middle", short(x)),
        ]),
        cursor,
        ours.group,
        yours.group,
      );
    }

    /** The curve, cut off at the foot of the plot. */
    function path(points) {
      const steps = points.map(([x, y], k) => {
        if (y >= PLOT.lowest) return `${k ? "L" : "M"}${across(x)},${down(y)}`;
        const feet = [k - 1, k + 1].map((other) => {
          const [otherX, otherY] = points[other] ?? [];
          if (!(otherY >= PLOT.lowest)) return "";
          const foot = otherX + ((x - otherX) * (PLOT.lowest - otherY)) / (y - otherY);
          return `${other < k ? "L" : "M"}${across(foot)},${PLOT.bottom}`;
        });
        return feet.join("");
      });
      return drawn("path", { d: steps.join("") });
    }

    function show(series, tree) {
      const at = (x) => Trees.evaluated(tree, { size: data.size, values: { ...data.values, [parameter]: x } });
      series.curve = tree === null ? null : analysed(at, range);
      const { points = [], estimate = null, interval = null } = series.curve ?? {};
      const ends = (interval ?? []).filter((x) => x !== null);
      const marks = [...ends.map((x) => [x, -CUT]), ...(estimate === null ? [] : [[estimate, 0]])];
      const drops = marks.map(([x, y]) => drawn("line", { x1: across(x), x2: across(x), y1: down(y), y2: PLOT.bottom }));
      series.group.replaceChildren(path(points), ...drops, series.dot);
      const [lower, upper] = (interval ?? []).map((x, k) => (x === null ? `${"<>"[k]}\u00a0${short(range[k])}` : short(x)));
      series.cells[0].textContent = estimate === null ? "–" : short(estimate);
      series.cells[1].textContent = interval ? `${lower} to ${upper}` : "–";
    }

    function move() {
      const x = low + ((high - low) * slider.value) / slider.max;
      cursor.setAttribute("x1", across(x));
      cursor.setAttribute("x2", across(x));
      figure.querySelector("output").textContent = `${letter} = ${short(x)}`;
      slider.setAttribute("aria-valuetext", short(x));
      for (const { curve, dot, cells } of [ours, yours]) {
        const y = curve?.below(x) ?? -Infinity;
        dot.style.display = y >= PLOT.lowest ? "" : "none";
        dot.setAttribute("cx", across(x));
        dot.setAttribute("cy", down(Math.max(y, PLOT.lowest)));
        cells[2].textContent = Number.isFinite(y) ? (-y < 1000 ? Math.abs(y).toFixed(2) : short(-y)) : "–";
      }
    }

    /** Why the reader's formula has no curve, or "". */
    function obstacle(tree) {
      const missing = Trees.symbolsIn(tree).filter((name) => name !== parameter && !(name in data.values));
      if (missing.length) return `This exercise gives no value for ${Tokens.listed(missing)}.`;
      const isList = (name) => Array.isArray(data.values[name]);
      if (Trees.symbolsIn(tree, true).some(isList)) return "It has one value for each unit, so a sum is missing.";
      const hasUnits = Object.keys(data.values).some(isList);
      return Trees.isOverUnits(tree) && !hasUnits ? "This exercise gives totals only, not the units." : "";
    }

    drawAxes();
    slider.addEventListener("input", (event) => {
      event.stopPropagation(); // The slider is no part of the answer.
      move();
    });
    slider.setAttribute("aria-label", parameter);

    return (typed, isEmpty) => {
      figure.classList.toggle("stale", typed === undefined);
      if (isEmpty) figure.hidden = true;
      if (typed === undefined) return;
      if (!ours.curve) show(ours, right);
      const tree = Trees.substituted(typed, definitions);
      const problem = obstacle(tree);
      show(yours, problem ? null : tree);
      let said = "";
      if (!yours.curve) said = `Your formula cannot be drawn. ${problem || "It has no value in this range."}`;
      else if (yours.curve.estimate === null) said = "Your curve has no maximum inside this range.";
      note.replaceChildren(...withCode(said));
      figure.hidden = false;
      move();
    };
  };
})();
