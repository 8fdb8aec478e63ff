// The practice problems. A problem is named "KIND:SEED".
"use strict";

const problemsOf = (kind) => kind.keys.map((key, seed) => ({ name: `${kind.name}:${seed}`, kind, seed, key }));

const PROBLEMS = OUTLINE.kinds.flatMap(problemsOf);

const anyOf = (list) => list[Math.floor(Math.random() * list.length)];

/** An untried problem if there is one, and otherwise the one that was tried longest ago. */
function freshest(problems) {
  const untried = problems.filter(({ key }) => !storage.get(key));
  const lastTried = ({ key }) => storage.get(key)?.at ?? 0;
  return anyOf(untried) ?? [...problems].sort((a, b) => lastTried(a) - lastTried(b))[0];
}

async function problemHtml({ kind, seed }) {
  return (await load(`practice/${encodeURIComponent(kind.name)}.js`))[seed];
}

/** A line for each answer to a problem that now has other numbers. */
function outdatedProblems() {
  return OUTLINE.kinds.flatMap((kind) =>
    storage
      .keys(`practice:${kind.name}:`)
      .filter((key) => !kind.keys.includes(key) && hasText(storage.get(key)?.typed))
      .map((key) => {
        const typed = element("em", storage.get(key).typed.filter(Boolean).join("; "));
        const verdict = answerStatus(key) === "right" ? " That was right." : "";
        return element("li", `In a practice problem “${kind.title}” you answered: `, typed, `.${verdict}`);
      }),
  );
}
