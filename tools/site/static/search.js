// Looks for sections that hold every word. A word in a heading counts most.
"use strict";

const MOST_RESULTS = 40;
const AROUND = 90; // characters shown on each side of a find

const finder = document.querySelector("#finder");
const count = document.querySelector("#count");
const sections = load("search.js");

/** Of the same length as the text, so that a find's place in one is its place in the other. */
const folded = (text) => text.replace(/[A-ZΑ-Ω]/g, (c) => c.toLowerCase()).replace(/[–−]/g, "-");

function score({ address, heading, text }, words) {
  const [head, body] = [folded(heading), folded(text)];
  const counts = words.map((word) => 6 * head.includes(word) + Math.log2(body.split(word).length));
  if (counts.includes(0)) return 0;
  const together = words.length > 1 && `${head} ${body}`.includes(words.join(" ")) ? 4 : 0;
  const weight = address.startsWith("notebooks/") ? 1.5 : 1;
  return weight * counts.reduce((sum, one) => sum + one, together);
}

function result({ address, page, heading, text }, words) {
  const link = Object.assign(element("a", heading), { href: address });
  const word = [words.join(" "), ...words].find((one) => folded(text).includes(one)) ?? "";
  const start = folded(text).indexOf(word);
  const end = start + word.length;
  let [before, after] = [text.slice(0, start), text.slice(end)];
  if (before.length > AROUND) before = before.slice(-AROUND).replace(/^\S*/, "…");
  if (after.length > AROUND) after = after.slice(0, AROUND).replace(/\S*$/, "…");
  const excerpt = element("p", before, word && element("mark", text.slice(start, end)), after);
  return element("li", link, element("small", page === heading ? "" : page), excerpt);
}

async function search() {
  const index = await sections.catch(() => null);
  const query = finder.elements.q.value.trim();
  const words = folded(query).split(/\s+/).filter(Boolean);
  const scored = (index ?? []).map((section) => [score(section, words), section]);
  const found = scored.filter(([points]) => points > 0).sort(([a], [b]) => b - a);
  const shown = found.slice(0, MOST_RESULTS).map(([, section]) => result(section, words));
  document.querySelector("#results").replaceChildren(...shown);
  const number = found.length === 1 ? "1 section has" : `${found.length || "No"} sections have`;
  count.textContent = index ? query && `${number} “${query}”.` : NOT_LOADED;
}

finder.elements.q.value = new URLSearchParams(location.search).get("q") ?? "";
finder.addEventListener("input", () => {
  // Going back from a result then finds the search as it was.
  history.replaceState(null, "", `?${new URLSearchParams(new FormData(finder))}`);
  search();
});
finder.addEventListener("submit", (event) => event.preventDefault());
search();
