// Looks for sections that hold every word. A word in a heading counts most.
"use strict";

const MOST_RESULTS = 40;
const AROUND = 90; // characters shown on each side of a match
const HEADING_POINTS = 6;
const PHRASE_POINTS = 4; // for the words next to each other
const LESSON_WEIGHT = 1.5; // against the manual
const SHORTEST_STEM = 4; // letters: a shorter stem would match unrelated words
const ENDING = /(ations?|ing|ed|es|e|s)$/;
const SYMBOLS = {
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", theta: "θ", lambda: "λ", mu: "μ", sigma: "σ",
  phi: "φ", chi: "χ", psi: "ψ",
};

const finder = document.querySelector("#finder");
const count = document.querySelector("#count");
let sections = null;

/** In lower case, without accents, and with "z" as "s" so that "maximize" finds "maximise".
 *  It has the length of the text, so that a match has the same place in both. */
function folded(text) {
  return text
    .replace(/[A-ZÀ-žΑ-Ω]/g, (letter) => letter.normalize("NFD")[0].toLowerCase()[0])
    .replace(/(?<=[iy])z/g, "s")
    .replace(/[‐-—−]/g, "-")
    .replace(/[‘’]/g, "'");
}

/** The query's terms, each a list of words. Words in quotes or joined by hyphens make one term. */
function termsOf(query) {
  const text = folded(query)
    .replace(/[“”„«»]/g, '"')
    .replace(/(chi|χ)[\s^-]*(squared?|2|²)/g, "chi-square");
  const terms = text.match(/"[^"]*"|[^\s"]+/g) ?? [];
  const words = (term) => term.match(/[\p{L}\p{N}]+(?:[._][\p{L}\p{N}]+)*/gu) ?? [];
  return terms.map(words).filter((term) => term.length);
}

/** A word may have another ending, a hyphen inside it, or British letters. */
function wordPattern(word) {
  const [name, symbol] = Object.entries(SYMBOLS).find((pair) => pair.includes(word)) ?? [];
  if (name) return `(?:${name}(?![a-z])|${symbol})`;
  const stem = word.replace(ENDING, "");
  const letters = [...(stem.length < SHORTEST_STEM ? word : stem)];
  const spelt = letters.map((letter) => ({ ".": "\\.", l: "ll?", r: "u?r" })[letter] ?? letter);
  return `${spelt.join(/\d/.test(word) ? "" : "-?")}[a-z]*`;
}

/** Matches these words in a row, from the start of a word. */
function pattern(words) {
  const parts = words.map(wordPattern).join("[^\\p{L}\\p{N}]{0,3}");
  const either = words.join("-") === "chi-square" ? `${parts}|χ\\^?[2²]` : parts;
  return new RegExp(`(?<![a-z0-9])(?:${either})`, "gu");
}

const matches = (text, wanted) => text.match(wanted)?.length ?? 0;

function score({ address, head, body }, terms, phrase) {
  const points = (wanted) =>
    HEADING_POINTS * Math.sign(matches(head, wanted)) + Math.log2(1 + matches(body, wanted));
  const each = terms.map(points);
  const together = terms.length > 1 ? points(phrase) : 0;
  if (each.includes(0) && !together) return 0;
  const weight = address.startsWith("notebooks/") ? LESSON_WEIGHT : 1;
  return weight * each.reduce((sum, one) => sum + one, together && together + PHRASE_POINTS);
}

function result({ address, page, heading, text, body }, patterns) {
  const found = patterns.map((wanted) => [...body.matchAll(wanted)][0]).find(Boolean);
  const start = found?.index ?? 0;
  const end = start + (found?.[0].length ?? 0);
  let before = text.slice(0, start);
  let after = text.slice(end);
  if (before.length > AROUND) before = before.slice(-AROUND).replace(/^\S*/, "…");
  if (after.length > AROUND) after = after.slice(0, AROUND).replace(/\S*$/, "…");
  const excerpt = element("p", before, found ? element("mark", text.slice(start, end)) : "", after);
  const where = element("small", page === heading ? "" : page);
  return element("li", linkTo(address, heading), where, excerpt);
}

async function loadSections() {
  const index = await load("search.js");
  return index.map((section) => ({ ...section, head: folded(section.heading), body: folded(section.text) }));
}

async function search() {
  sections ??= loadSections();
  const index = await sections.catch(() => (sections = null));
  if (!index) return count.replaceChildren(NOT_LOADED, " ", button("Try again", search));
  const query = finder.elements.q.value.trim();
  const words = termsOf(query);
  const terms = words.map(pattern);
  const phrase = pattern(words.flat());
  const scored = index.map((section) => [score(section, terms, phrase), section]);
  const found = scored.filter(([points]) => points > 0).sort(([a], [b]) => b - a);
  const shown = found.slice(0, MOST_RESULTS).map(([, section]) => result(section, [phrase, ...terms]));
  document.querySelector("#results").replaceChildren(...shown);
  const number = found.length === 1 ? "1 section matches" : `${found.length || "No"} sections match`;
  count.textContent = query && `${number} your search: ${query}`;
}

finder.elements.q.value = new URLSearchParams(location.search).get("q") ?? "";
finder.addEventListener("input", () => {
  // Going back from a result then finds the search as it was.
  history.replaceState(null, "", `?${new URLSearchParams(new FormData(finder))}`);
  search();
});
finder.addEventListener("submit", (event) => event.preventDefault());
search();
