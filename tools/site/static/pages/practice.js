// Draws a practice problem. The address names it, so that a reader can share it or come back to it.
"use strict";

const chooser = document.querySelector("#chooser");
const stage = document.querySelector("#problem");

const named = () => PROBLEMS.find(({ name }) => `#${encodeURI(name)}` === location.hash);

/** The address of another problem of the chosen kind. */
function another() {
  const { value } = chooser.elements.kind;
  const fitting = PROBLEMS.filter(({ kind }) => !value || kind.name === value);
  return `#${encodeURI(freshest(fitting.filter((problem) => problem !== named())).name)}`;
}

async function showProblem() {
  const problem = named();
  if (!problem) return stage.hasChildNodes() || location.replace(another());
  const html = await problemHtml(problem).catch(() => null);
  if (problem !== named()) return;
  if (html === null) return stage.replaceChildren(notLoaded(showProblem));
  stage.innerHTML = html;
  stage.dataset.problem = problem.name;
  typeset(stage);
  new KeptAnswer(stage.querySelector(".answer"));
  document.querySelector("#announced").textContent = `New problem: ${problem.kind.title}`;
}

function countSolved() {
  const solved = storage.keys("practice:").filter((key) => answerStatus(key) === "right").length;
  document.querySelector("#solved").textContent = solved ? `✓ ${solved} solved` : "";
}

for (const name of ["submit", "change"]) {
  chooser.addEventListener(name, (event) => {
    event.preventDefault();
    location.hash = another();
  });
}
addEventListener("hashchange", showProblem);
followProgress(countSolved);
showProblem();
