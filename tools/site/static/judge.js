// Looks typed text up in a question's table, step for step as lifetime_teach/classroom/checks/tables.py.
"use strict";

function lookUp(table, typed) {
  if (["", "..."].includes(typed.trim())) return { verdict: "unanswered", message: table.blank };
  const text = replaced(typed.toLowerCase(), table.replace);
  if (table.kind === "choice") return table.rows.find((row) => new RegExp(row.pattern).test(text));
  const numbers = numbersIn(text, table);
  if (!numbers) return { verdict: "wrong", message: table.unread };
  const inside = (number, ranges) =>
    ranges.some(([low, high]) => (low === null || low <= number) && (high === null || number <= high));
  return table.rows.find((row) => row.ranges.every((ranges, k) => inside(numbers[k], ranges)));
}

function replaced(text, replacements) {
  for (const [pattern, replacement] of replacements) {
    text = text.replace(new RegExp(pattern, "g"), replacement);
  }
  return text;
}

function numbersIn(text, table) {
  for (const reading of table.readings) {
    const words = replaced(text, reading).split(" ").filter(Boolean);
    const matches = words.map((word) => word.match(table.number));
    if (words.length === table.size && matches.every(Boolean)) {
      return matches.map(
        ([, top, bottom, percent]) =>
          Number(top.replace("inf", "Infinity")) / Number(bottom ?? 1) / (percent ? 100 : 1),
      );
    }
  }
  return null;
}
