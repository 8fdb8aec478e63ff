// Judges an exercise's answers together. A wrong answer may follow correctly from the reader's own
// earlier ones, by the rule in its table: see lifetime_teach/classroom/checks/following.py.
"use strict";

/** One remark for each of the `boxes`, given the `texts` that were typed into them. */
const judgeTogether = (() => {
  const ABOVE_ONE = 1.002; // a probability above this is a percentage
  const TWO_DIGITS = 0.01; // from 10 up, two digits pass only if they are off by less than this share

  /** The tree or the numbers that the text stands for, or null. */
  function taken({ table, typed, remark }) {
    if (["unanswered", "unread"].includes(remark.verdict) || table.kind === "choice") return null;
    if (table.kind === "formula") return new FormulaJudge(table).read(typed).steps.at(-1);
    const [numbers] = numbersIn(typed, table);
    const arePercentages = table.probability && numbers.every((number) => number > ABOVE_ONE);
    return arePercentages ? numbers.map((number) => number / 100) : numbers;
  }

  /** The tree for each name in the rule, or null if an earlier answer has no value. */
  function knownTo(rule, answers) {
    const known = { ...rule.definitions };
    for (const [source, names] of rule.sources) {
      const answer = answers.get(source);
      const value = answer ? taken(answer) : null;
      if (value === null) return null;
      if (answer.table.kind === "formula") {
        const defined = Object.entries(answer.table.definitions);
        const notInData = defined.filter(([name]) => !(name in (rule.data?.values ?? {})));
        known[source] = Trees.substituted(value, Object.fromEntries(notInData));
      } else {
        names.forEach((name, k) => (known[name] = value[k]));
      }
    }
    return known;
  }

  /** A rule's tree, with the known trees put in and the derivatives and integrals carried out. */
  function expanded(tree, known) {
    if (!Array.isArray(tree)) return Trees.substituted(tree, known);
    const [operation, ...inputs] = tree;
    const [inner, , ...limits] = inputs.map((input) => expanded(input, known));
    const symbol = inputs[1];
    if (operation === "diff") return Trees.derivative(inner, symbol);
    if (operation === "subs") return Trees.substituted(inner, { [symbol]: limits[0] });
    if (operation === "integral") return Trees.integral(inner, symbol, ...limits);
    if (operation === "solve") {
      // One step of Newton's method from the answer leaves it unchanged only if it is a root.
      const step = ["div", inner, Trees.derivative(inner, symbol)];
      return Trees.substituted(["add", symbol, ["neg", step]], { [symbol]: known["#answer"] });
    }
    return [operation, ...inputs.map((input) => expanded(input, known))];
  }

  function formulaFollows({ table, typed }, known) {
    const judge = new FormulaJudge(table);
    const { steps } = judge.read(typed);
    // In the answer itself, a defined symbol such as θ̂ stands for the reader's own.
    const own = Object.fromEntries(Object.keys(table.definitions).map((name) => [name, known[name]]));
    const given = Trees.substituted(steps.at(-1), own);
    const wanted = expanded(table.follows.trees[0], { ...known, "#answer": given });
    return !judge.falseLink(steps) && judge.equal(given, wanted);
  }

  function follows(answer, known) {
    const { table, typed } = answer;
    if (table.kind === "formula") return formulaFollows(answer, known);
    const { trees, data, options } = table.follows;
    const given = taken(answer);
    const withAnswer = { ...known, "#answer": given?.[0] };
    const values = trees.map((tree) => [Trees.evaluated(expanded(tree, withAnswer), data)].flat()[0]);
    if (given) return values.every((value, k) => isNear(given[k], value, table.tolerance));
    const option = values.some(Number.isNaN) ? undefined : options[values.findIndex((value) => value > 0)];
    const chosen = chosenRow(table, typed).option;
    return Boolean(option && chosen) && chosen === chosenRow(table, option).option;
  }

  function isNear(given, wanted, { within, relative }) {
    if (!Number.isFinite(wanted)) return given === wanted;
    const error = Math.abs(given - wanted);
    if (within !== null) return error <= within;
    const isRounding = [2, 3, 4, 5, 6].some((digits) => given === Number(wanted.toPrecision(digits)));
    const isFineEnough = Math.abs(wanted) < 10 || error <= TWO_DIGITS * Math.abs(wanted);
    return (isRounding && isFineEnough) || error <= relative * Math.abs(wanted);
  }

  function followedThrough(answer, answers) {
    const { table, remark } = answer;
    const known = remark.verdict === "wrong" && table.follows && knownTo(table.follows, answers);
    if (!known || !follows(answer, known)) return remark;
    const sources = table.follows.sources.map(([name]) => name);
    const wrong = sources.filter((name) => answers.get(name).remark.verdict !== "right");
    const canBeRounded = sources.some((name) => answers.get(name).table.kind === "numbers");
    if (!wrong.length && (remark.mistake || remark.option || !canBeRounded)) return remark;
    const names = (wrong.length ? wrong : sources).map((name) => `\`${name}\``).join(" and ");
    const message = filled(table.follows[wrong.length ? "message" : "rounded"], names);
    return { verdict: "wrong", message, follows: sources };
  }

  return (boxes, texts) => {
    const each = boxes.map(({ table }, k) => ({ table, typed: texts[k], remark: lookUp(table, texts[k]) }));
    const answers = new Map(boxes.map(({ name }, k) => [name, each[k]]));
    return each.map((answer) => followedThrough(answer, answers));
  };
})();
