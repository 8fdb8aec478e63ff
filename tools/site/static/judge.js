// Looks typed text up in a question's table, step for step as lifetime_teach/classroom/checks/tables.py.
"use strict";

const isBlank = (typed) => ["", "..."].includes(typed.trim());

/** The verdict on the text, and the message. */
function lookUp(table, typed) {
  if (isBlank(typed)) return { verdict: "unanswered", message: table.blank };
  if (table.kind === "formula") return new FormulaJudge(table).row(typed);
  if (table.kind === "choice") return chosenRow(table, typed);
  const [numbers, note] = numbersIn(typed, table);
  if (!numbers.length) return { verdict: "unread", message: note || table.unread };
  const inside = (number, ranges) =>
    ranges.some(([low, high]) => (low === null || low <= number) && (high === null || number <= high));
  const row = table.rows.find((one) => one.ranges.every((ranges, k) => inside(numbers[k], ranges)));
  return { ...row, message: `${note} ${row.message}`.trim() };
}

function chosenRow(table, typed) {
  const text = replaced(typed.toLowerCase(), table.replace);
  return table.rows.find((row) => new RegExp(row.pattern).test(text));
}

/** The numbers that the text stands for, if any, and a note on how it was read. */
function numbersIn(typed, table) {
  if ([...typed].length > LANGUAGE.mostCharacters) return [[], LANGUAGE.messages.long];
  const plain = plainNumbers(replaced(typed.toLowerCase(), table.replace), table);
  if (plain) return [plain, ""];
  const problems = [];
  for (const reading of table.readings) {
    try {
      const numbers = calculated(replaced(typed, [...reading.slice(0, -1), ...table.calculation]));
      if (numbers.length !== table.size || !numbers.every(Number.isFinite)) continue;
      const shown = numbers.map((number) => writtenNumber(number, 6)).join(", ");
      return [numbers, `That comes to ${shown.replaceAll("-", "−")}.`];
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      problems.push(error.unknown ? "" : error.message);
    }
  }
  const isCalculation = problems.length === table.readings.length && /\d/.test(typed);
  return [[], isCalculation ? problems[0] : ""];
}

function plainNumbers(text, table) {
  for (const reading of table.readings) {
    const words = replaced(text, reading).split(" ").filter(Boolean);
    const matches = words.map((word) => word.match(table.number));
    if (words.length === table.size && matches.every(Boolean)) {
      return matches.map(
        ([, numerator, denominator, percent]) =>
          Number(numerator.replace("inf", "Infinity")) / Number(denominator ?? 1) / (percent ? 100 : 1),
      );
    }
  }
  return null;
}

/** The values of calculations with commas between them. Brackets may enclose them all. */
function calculated(text) {
  let parts = betweenCommas(text);
  const enclosed = text.match(/^ *[([](.*)[)\]] *$/);
  if (parts.length === 1 && enclosed && betweenCommas(enclosed[1]).length > 1) parts = betweenCommas(enclosed[1]);
  const trees = parts.map((part) => readSteps(part).steps.at(-1));
  return trees.some(Trees.isOverUnits) ? [] : trees.map((tree) => Trees.evaluated(tree, { values: {} }));
}

function betweenCommas(text) {
  const parts = [""];
  let level = 0;
  for (const character of text) {
    level += "([{".includes(character) - ")]}".includes(character);
    if (",;".includes(character) && level === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}
