// Draws a problem from the bank. The address names it, so that it can be passed on or come back to.
"use strict";

const chooser = document.querySelector("#chooser");
const stage = document.querySelector("#problem");
const KINDS = all("option", chooser).map((option) => option.value).filter(Boolean);
const SEEDS = [...Array(Number(chooser.dataset.each)).keys()];

const problemsOf = (kinds) => kinds.flatMap((kind) => SEEDS.map((seed) => `${kind}:${seed}`));
const isSolved = (problem) => progress.isSolved(`practice:${problem}`);
const named = () => problemsOf(KINDS).find((name) => `#${encodeURI(name)}` === location.hash);

/** Any other problem of the chosen kind, and an unsolved one if there is one. */
function another() {
  const { value } = chooser.elements.kind;
  const others = problemsOf(value ? [value] : KINDS).filter((problem) => problem !== named());
  const unsolved = others.filter((problem) => !isSolved(problem));
  const pool = unsolved.length ? unsolved : others;
  return `#${encodeURI(pool[Math.floor(Math.random() * pool.length)])}`;
}

async function showProblem() {
  const problem = named();
  if (!problem) return stage.hasChildNodes() || location.replace(another());
  const [kind, seed] = problem.split(":");
  try {
    const bank = await load(`practice/${encodeURIComponent(kind)}.js`);
    if (problem !== named()) return;
    stage.innerHTML = bank[seed];
  } catch {
    stage.replaceChildren(element("p", NOT_LOADED));
    return;
  }
  stage.dataset.problem = problem;
  setUpAnswer(stage.querySelector(".answer"));
  markScrollers();
  document.querySelector("#announced").textContent = `New problem: ${stage.firstChild.textContent}`;
}

function countSolved() {
  const solved = problemsOf(KINDS).filter(isSolved).length;
  document.querySelector("#solved").textContent = solved ? `✓ ${solved} solved` : "";
}

for (const name of ["submit", "change"]) {
  chooser.addEventListener(name, (event) => {
    event.preventDefault();
    location.hash = another();
  });
}
stage.addEventListener("submit", countSolved);
addEventListener("hashchange", showProblem);
countSolved();
showProblem();
