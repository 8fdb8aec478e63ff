// The review page: lists the questions that were hard, and asks one at a time again.
"use strict";

/** The row that is open. It stays in its place while the reader works on it. */
let openRow = null;

const lessonQuestion = async ({ key, place }) => (await load(`review/${place}.js`))[key];

function whenDue(entry) {
  if (!entry) return "Well done. This question has left the list.";
  const days = entry.day - today();
  if (days > 0) return `It comes back ${days === 1 ? "tomorrow" : `in ${days} days`}.`;
  if (!entry.step) return "Your last answer was not right.";
  return `You have had it right ${entry.step === 1 ? "once" : `${entry.step} times`} since your mistake.`;
}

function row(item) {
  const made = element("li");
  const title = item.kind ? `Practice: ${item.kind.title}` : item.title;
  const when = Object.assign(element("span", whenDue(item.entry)), { className: "when" });
  const where = item.kind ? [] : [linkTo(addressOf(item), item.lesson.title), ". "];
  const jupyter = item.needsJupyter ? "It needs Jupyter. " : "";
  const again = button("Try again", () => tryAgain(item.key, { afresh: true }));
  const remove = button("Remove", () => {
    schedule.remove(item.key);
    if (made === openRow) closeRow();
    announceProgress();
  });
  again.setAttribute("aria-label", `Try again: ${title}`);
  remove.setAttribute("aria-label", `Remove from the list: ${title}`);
  remove.className = "link";
  const words = element("p", element("strong", title), element("small", ...where, jupyter, when));
  made.append(element("header", words, again, remove), element("div"));
  made.dataset.item = item.key;
  made.item = item;
  return made;
}

function showLists() {
  const listed = schedule.listed();
  const isDue = (item) => item.entry.day <= today();
  if (openRow) {
    openRow.querySelector(".when").textContent = whenDue(schedule.entry(openRow.dataset.item));
    return;
  }
  const later = listed.filter((item) => !isDue(item)).sort((a, b) => a.entry.day - b.entry.day);
  document.querySelector("#due").replaceChildren(...listed.filter(isDue).map(row));
  document.querySelector("#later").replaceChildren(...later.map(row));
  document.querySelector("#later-part").hidden = !later.length;
  Object.assign(document.querySelector("#none-due"), {
    hidden: listed.some(isDue),
    textContent: listed.length ? "Nothing is due today." : "Your list is empty.",
  });
  const outdated = [...outdatedChoices(OUTLINE.lessons), ...outdatedProblems()];
  document.querySelector("#earlier").replaceChildren(...outdated);
  document.querySelector("#earlier-part").hidden = !outdated.length;
}

function closeRow() {
  openRow = null;
  history.replaceState(null, "", location.pathname);
  showLists();
}

const rowOf = (key) => all(".review > li").find((one) => one.dataset.item === key);

/** `afresh` drops an earlier attempt that was checked. Typing that was not checked is kept. */
async function tryAgain(key, { afresh }) {
  closeRow();
  const opened = (openRow = rowOf(key) ?? null);
  if (!opened) return;
  history.replaceState(null, "", `#${encodeURI(key)}`);
  const { item, lastChild: stage } = opened;
  const attempt = `again:${key}`;
  const { status, draft } = storage.get(attempt) ?? {};
  if (afresh && status && (status === "right" || !draft)) storage.remove(attempt);
  const loading = item.kind ? problemHtml(problemFor(item, attempt)) : lessonQuestion(item);
  const html = await loading.catch(() => null);
  if (opened !== openRow) return;
  if (html === null) return stage.replaceChildren(notLoaded(() => tryAgain(key, { afresh })));
  stage.innerHTML = html;
  // The row has the title already.
  stage.querySelector(":scope > :is(h2, h3):first-child")?.remove();
  typeset(stage);
  if (item.rightLetter) askPrediction(stage, item);
  else new KeptAnswer(stage.querySelector(".answer"), attempt);
  if (!item.kind) stage.prepend(wayToLesson(item));
  stage.append(endOfQuestion(key));
  stage.tabIndex = -1;
  stage.focus({ preventScroll: true });
  opened.classList.add("open");
  opened.scrollIntoView();
}

/** The problem of an attempt that is under way, or else one with other numbers. */
function problemFor({ kind }, attempt) {
  const problems = problemsOf(kind);
  const begun = problems.find(({ key }) => key === storage.get(attempt)?.problem);
  const problem = begun ?? freshest(problems);
  if (!begun) storage.set(attempt, { problem: problem.key });
  return problem;
}

function askPrediction(stage, { key, rightLetter }) {
  const form = stage.querySelector(".prediction");
  const line = form.querySelector(".remark");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const letter = form.elements.choice.value;
    const verdict = letter === rightLetter ? "right" : "wrong";
    line.dataset.verdict = letter ? verdict : "unanswered";
    if (!letter) return line.replaceChildren("Choose an option first.");
    line.replaceChildren(element("strong", verdict === "right" ? "✓ Right." : "✗ Not right."));
    markChoice(stage, letter);
    stage.querySelector(".reveal").hidden = false;
    form.querySelector("fieldset").disabled = true;
    form.querySelector("button").hidden = true;
    schedule.note(key, verdict);
    storage.set(key, { ...storedChoice(key), seen: true, isCorrected: verdict === "right" });
    announceProgress();
  });
}

function wayToLesson(item) {
  const link = linkTo(addressOf(item), "open it in a new tab");
  link.target = "_blank";
  const sentence = element("p", "If you need data or a figure from the lesson, ", link, ".");
  return Object.assign(sentence, { className: "aside" });
}

function endOfQuestion(key) {
  const others = schedule.due().filter((item) => item.key !== key);
  const keys = all(".review > li").map((one) => one.dataset.item);
  const next = others.find((item) => keys.indexOf(item.key) > keys.indexOf(key)) ?? others[0];
  const close = button("Close", () => {
    closeRow();
    (rowOf(key) ?? document.querySelector("#due-now")).scrollIntoView({ block: "center" });
    rowOf(key)?.querySelector("button").focus();
  });
  const onward = next ? [button("Next question", () => tryAgain(next.key, { afresh: true }))] : [];
  return Object.assign(element("p", ...onward, close), { className: "begin" });
}

/** Release 0.2.0 did not store whether a half-filled form was wrong. Judge those forms now. */
async function judgeHalfAnswers() {
  const isUndecided = ({ key }) => {
    const { typed, status } = storage.get(key) ?? {};
    return typed && !status && answerStatus(key) === "begun";
  };
  for (const item of [...LESSON_ITEMS, ...PROBLEMS].filter(isUndecided)) {
    const html = await (item.kind ? problemHtml(item) : lessonQuestion(item)).catch(() => null);
    if (html) new KeptAnswer(Object.assign(element("div"), { innerHTML: html }).querySelector(".answer"));
    if (answerStatus(item.key) === "wrong") announceProgress();
  }
}

const filePicker = document.querySelector("#file");
document.querySelector("#save").addEventListener("click", saveProgress);
document.querySelector("#load").addEventListener("click", () => filePicker.click());
filePicker.addEventListener("change", async () => {
  const [file] = filePicker.files;
  if (!file) return;
  closeRow();
  const report = document.querySelector("#loaded");
  report.textContent = await loadProgress(file);
  filePicker.value = "";
  report.scrollIntoView({ block: "nearest" });
  judgeHalfAnswers();
});

const isFirefoxOnDisk = location.protocol === "file:" && navigator.userAgent.includes("Firefox");
document.querySelector("#from-disk").hidden = !isFirefoxOnDisk || storage.get("place") !== null;

followProgress(showLists);
const reopened = all(".review > li").find((one) => `#${encodeURI(one.dataset.item)}` === location.hash);
if (reopened) tryAgain(reopened.dataset.item, { afresh: false });
judgeHalfAnswers().then(() => document.body.classList.add("judged"));
