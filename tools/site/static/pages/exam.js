// The mock exam. Its record has the keys of its problems, and their `scores` once it is handed in.
"use strict";

const SHARE_OF_LONG_PROBLEMS = 2 / 3; // of the time, at most: the rest goes to short problems
const CLOCK_PAUSE = 10000; // milliseconds
const MILLISECONDS_IN_A_MINUTE = 60000;

const setter = document.querySelector("#setter");
const paper = document.querySelector("#paper");
const result = document.querySelector("#result");
let answers = [];

/** The stored exam with its problems, unless the course no longer has one of them. */
function storedExam() {
  const exam = storage.get("exam");
  const keys = Array.isArray(exam?.keys) ? exam.keys : [];
  const problems = keys.map((key) => PROBLEMS.find((problem) => problem.key === key));
  return problems.length && problems.every(Boolean) ? { ...exam, problems } : null;
}

function shuffled(list) {
  const drawn = list.map((entry) => [Math.random(), entry]);
  return drawn.sort(([a], [b]) => a - b).map(([, entry]) => entry);
}

/** Kinds that fill the time: long ones first, and then short ones of as many topics as possible. */
function chooseKinds(lastLesson, minutes) {
  const taught = OUTLINE.kinds.filter((kind) => kind.after <= lastLesson);
  const onPaper = taught.filter((kind) => kind.on_paper);
  const candidates = shuffled(onPaper.length ? onPaper : taught);
  const chosen = [];
  const fill = (limit, isWanted) => {
    for (const kind of candidates) {
      const fits = minutesFor(chosen) + kind.minutes <= limit;
      if (fits && !chosen.includes(kind) && isWanted(kind)) chosen.push(kind);
    }
  };
  fill(SHARE_OF_LONG_PROBLEMS * minutes, (kind) => kind.long);
  fill(minutes, (kind) => !kind.long && chosen.every((other) => other.topic !== kind.topic));
  fill(minutes, () => true);
  return chosen.length ? chosen.sort((a, b) => a.after - b.after) : candidates.slice(0, 1);
}

const minutesFor = (kinds) => kinds.reduce((sum, kind) => sum + kind.minutes, 0);

function discardExam() {
  for (const key of ["exam", ...storage.keys("exam:")]) storage.remove(key);
}

function startExam() {
  const kinds = chooseKinds(Number(setter.elements.after.value), Number(setter.elements.minutes.value));
  discardExam();
  const keys = kinds.map((kind) => freshest(problemsOf(kind)).key);
  storage.set("exam", { keys, minutes: minutesFor(kinds), started: Date.now() });
  showExam();
}

async function showExam() {
  const exam = storedExam();
  answers = [];
  paper.replaceChildren();
  showState();
  if (!exam) return;
  const texts = await Promise.all(exam.problems.map(problemHtml)).catch(() => null);
  if (storedExam()?.started !== exam.started || answers.length) return;
  if (!texts) return paper.replaceChildren(notLoaded(showExam));
  answers = texts.map((html, place) => {
    const section = Object.assign(element("section"), { innerHTML: html });
    section.querySelector("h2").prepend(`Problem ${place + 1}. `);
    const form = section.querySelector(".answer");
    if (!exam.scores) form.dataset.exam = "";
    paper.append(section);
    typeset(section);
    return new KeptAnswer(form, `exam:${form.dataset.key}`);
  });
  showState();
}

function showState() {
  const exam = storedExam();
  const isRunning = Boolean(exam) && !exam.scores;
  setter.hidden = isRunning;
  paper.classList.toggle("running", isRunning);
  document.querySelector("#ending").hidden = !isRunning;
  document.querySelector("#hand-in").disabled = !answers.length;
  result.replaceChildren(...(exam?.scores ? summary(exam) : []));
  showClock();
}

function summary({ problems, scores, started, ended }) {
  const total = (name) => scores.reduce((sum, score) => sum + score[name], 0);
  const each = scores.map(({ right, asked }, place) =>
    element("li", `${problems[place].kind.title}: ${right} of ${asked}`),
  );
  const time = counted(Math.round((ended - started) / MILLISECONDS_IN_A_MINUTE), "minute");
  const sentence = `You got ${total("right")} of ${total("asked")} answers right, in ${time}.`;
  const advice = " The corrections and the worked solutions are below.";
  return [element("p", element("strong", sentence), advice), element("ol", ...each)];
}

function showClock() {
  const exam = storedExam();
  const clock = document.querySelector("#clock");
  clock.hidden = !exam || Boolean(exam.scores);
  if (clock.hidden) return;
  const left = Math.ceil(exam.minutes - (Date.now() - exam.started) / MILLISECONDS_IN_A_MINUTE);
  clock.textContent =
    left > 0 ? `Time left: ${left} of ${exam.minutes} minutes` : "The time is up. Hand in when you are ready.";
}

function handIn() {
  if (storedExam()?.scores) return showExam(); // It was handed in from another tab.
  const blanks = answers.flatMap((answer) => answer.texts()).filter((text) => !text.trim()).length;
  if (blanks && !confirm(`You have left ${counted(blanks, "answer")} blank. Hand in all the same?`)) return;
  const scores = answers.map((answer) => {
    delete answer.form.dataset.exam;
    const verdicts = answer.submit();
    const right = verdicts.filter((verdict) => verdict === "right").length;
    if (right < verdicts.length) schedule.note(itemOf(answer.form.dataset.key), "wrong");
    return { right, asked: verdicts.length };
  });
  storage.set("exam", { ...storage.get("exam"), scores, ended: Date.now() });
  announceProgress();
  showState();
  result.focus();
}

setter.addEventListener("submit", (event) => {
  event.preventDefault();
  startExam();
});
document.querySelector("#hand-in").addEventListener("click", handIn);
document.querySelector("#give-up").addEventListener("click", () => {
  if (!confirm("Discard this exam and your answers to it?")) return;
  discardExam();
  showExam();
});
setInterval(showClock, CLOCK_PAUSE);
showExam();
