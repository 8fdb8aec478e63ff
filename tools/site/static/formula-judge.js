// Judges a typed formula by its question's table, step for step as classroom/checks/formula_judge.py,
// which also gives the reason for each tolerance.
"use strict";

class FormulaJudge {
  static EQUAL = 1e-6;
  static NEARLY = 5e-3;
  static NEAR_ZERO = 1e-3;
  static SAFETY = 10;
  static FEWEST_POINTS = 4;

  constructor(table) {
    this.table = table;
    const count = table.sizes.length;
    const point = (k, parametersFrom) => {
      const pairs = Object.entries(table.values).map(([name, rows]) => {
        const row = rows[table.parameters.includes(name) ? parametersFrom : k];
        return [name, row.length === 1 ? row[0] : row];
      });
      return { values: Object.fromEntries(pairs), size: table.sizes[k] };
    };
    this.points = table.sizes.map((_, k) => point(k, k));
    // Each point comes again with other parameters. Comparing the two removes the constant.
    if (table.up_to) this.points.push(...table.sizes.map((_, k) => point(k, (k + count - 1) % count)));
  }

  /** The answer's steps, without a `+ constant` or the `= 0` of a score equation. */
  read(text) {
    const { constant, symbols, units, aliases, is_zero } = this.table;
    const isShort = text.length <= LANGUAGE.mostCharacters;
    const reading = readSteps(constant && isShort ? replaced(text, [[constant, ""]]) : text, symbols, units, aliases);
    if (reading.steps.length > 1 && reading.steps.at(-1) === 0 && !is_zero) reading.steps.pop();
    return reading;
  }

  /** The verdict and the message. */
  row(text) {
    const { messages, needless } = this.table;
    let steps, hasGap;
    try {
      ({ steps, hasGap } = this.read(text));
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      return { verdict: "unread", message: error.message };
    }
    const row = this.rowOf(steps.at(-1));
    let link = this.falseLink(steps);
    if (!link) return { ...row, message: `${row.message} ${hasGap ? messages.gap : ""}`.trim() };
    if (row.verdict === "right") link = `${link} ${messages["last is right"]}`;
    else if (steps.length === 2 && Trees.symbolsIn(steps[0]).some((name) => needless.includes(name))) link = messages.equation;
    return { verdict: "wrong", message: link };
  }

  falseLink(steps) {
    for (let place = 1; place < steps.length; place++) {
      const sides = [steps[place - 1], steps[place]];
      if (this.equal(this.inFull(sides[1]), this.inFull(sides[0]))) continue;
      const message = this.table.messages[steps.length > 2 ? "link" : "only link"];
      return filled(message, place, ...sides.map((side) => printedFormula(side, "text", this.table.units)));
    }
    return "";
  }

  inFull(tree) {
    return Trees.substituted(tree, this.table.definitions);
  }

  equal(given, wanted) {
    return this.agrees(this.compared(this.values(given)), this.trusted(wanted));
  }

  /** What is compared of a formula, with NaN where rounding errors spoil it. */
  trusted(tree) {
    const [plain, disturbed] = this.compared(this.values(tree));
    const tolerances = this.tolerances(plain, FormulaJudge.EQUAL);
    return plain.map((x, k) => (FormulaJudge.SAFETY * Math.abs(x - disturbed[k]) <= tolerances[k] ? x : NaN));
  }

  /** The plain and the disturbed values. A formula for one unit is taken at each sample's first. */
  values(tree) {
    return [false, true].map((disturbed) =>
      this.points.map((point) => [Trees.evaluated(tree, point, disturbed)].flat()[0]),
    );
  }

  compared(both) {
    const { up_to, sizes } = this.table;
    if (!up_to) return both;
    const combine = up_to === "constant" ? (x, y) => x - y : (x, y) => x / Math.abs(y);
    return both.map((values) => sizes.map((_, k) => combine(values[k], values[k + sizes.length])));
  }

  /** Whether the values are the wanted ones, at all the points where arithmetic can tell. */
  agrees([plain, disturbed], wanted, relative = FormulaJudge.EQUAL) {
    const tolerances = this.tolerances(wanted, relative);
    const counted = [...wanted.keys()].filter((k) => {
      const isStable = FormulaJudge.SAFETY * Math.abs(plain[k] - disturbed[k]) <= tolerances[k];
      const hasNoValue = !Number.isFinite(plain[k]) && !Number.isFinite(disturbed[k]);
      return Number.isFinite(wanted[k]) && (isStable || hasNoValue);
    });
    const isClose = (k) => Math.abs(plain[k] - wanted[k]) <= tolerances[k];
    return counted.length >= FormulaJudge.FEWEST_POINTS && counted.every(isClose);
  }

  tolerances(wanted, relative) {
    const sizes = wanted.filter(Number.isFinite).map(Math.abs).sort((x, y) => x - y);
    const usual = sizes[Math.floor(sizes.length / 2)] || 1;
    return wanted.map((x) => relative * (Math.abs(x) + FormulaJudge.NEAR_ZERO * usual));
  }

  rowOf(typed) {
    const { table } = this;
    const values = this.values(this.inFull(typed));
    const given = this.compared(values);
    const right = table.right.find((one) => this.agrees(given, one.values));
    if (right) {
      const isExact = !table.up_to || this.agrees(values, right.exact);
      const note = isExact ? "" : filled(table.messages[table.up_to], table.parameters_named);
      return { verdict: "right", message: `${note} ${right.message}`.trim() };
    }
    for (const slips of table.slips) {
      const found = slips.filter((slip) => this.explains(slip, values, given));
      if (found.length) return { verdict: "wrong", message: this.either(found), mistake: true };
    }
    return { verdict: "wrong", message: this.unexplained(typed, given) };
  }

  explains(slip, values, given) {
    if (slip.values) return this.agrees(given, slip.values);
    const repaired = values.map((own, isDisturbed) =>
      own.map((x) => Trees.evaluated(slip.repair, { values: { "#answer": x } }, Boolean(isDisturbed))),
    );
    return this.agrees(this.compared(repaired), this.table.right[0].values);
  }

  /** One message for all the slips that lead to the same answer. A shared ending is said once. */
  either(slips) {
    const messages = [...new Set(slips.map((slip) => slip.message))];
    if (messages.length === 1) return messages[0];
    const distinct = messages.map((message) => message.replace(/([.?]) /g, "$1\n").split("\n"));
    const ending = [];
    while (distinct.every((one) => one.length > 1 && one.at(-1) === distinct[0].at(-1))) {
      ending.unshift(distinct[0].at(-1));
      distinct.forEach((one) => one.pop());
    }
    return [this.table.messages.either + distinct.map((one) => one.join(" ")).join(" Or: "), ...ending].join(" ");
  }

  unexplained(typed, given) {
    const { table } = this;
    const say = (reason, symbols) => (symbols.length ? filled(table.messages[reason], Tokens.listed(symbols)) : "");
    const outside = table.units.filter((name) => Trees.symbolsIn(typed, true).includes(name));
    if (outside.length && !table.for_one_unit) return say("outside", outside.slice(0, 1));
    if (given[0].filter(Number.isFinite).length < FormulaJudge.FEWEST_POINTS) return table.messages["no value"];
    if (this.agrees(given, table.right[0].values, FormulaJudge.NEARLY)) return table.messages.nearly;
    const used = Trees.symbolsIn(this.inFull(typed));
    const lacking = say("lacks", table.needed.filter((name) => !used.includes(name)));
    const extra = say("extra", table.needless.filter((name) => Trees.symbolsIn(typed).includes(name)));
    return [table.messages.unequal, lacking, extra, table.hint].filter(Boolean).join(" ");
  }
}
