// Decides when a question comes back. The review page explains the rule to the reader.
"use strict";

const GAPS = [1, 3, 7]; // days from each right answer until the question is due again
const OFF_THE_LIST = GAPS.length + 1;
const MILLISECONDS_IN_A_DAY = 24 * 60 * 60 * 1000;

/** The number of the reader's own calendar day, so that a new day begins at midnight. */
function today() {
  const now = new Date();
  return Date.UTC(now.getFullYear(), now.getMonth(), now.getDate()) / MILLISECONDS_IN_A_DAY;
}

/** What the list holds for a key. All the problems of one kind are one item. */
const itemOf = (key) => (key.startsWith("practice:") ? key.split(":", 2).join(":") : key);

const LESSON_ITEMS = OUTLINE.lessons.flatMap((lesson, place) =>
  lesson.items.map((item) => ({ ...item, lesson, place })),
);

const schedule = {
  /** {step, day}: the right answers since the last wrong one, and the day on which it is due. */
  entry(key) {
    const stored = storage.get(`review:${key}`);
    if (Number.isInteger(stored?.step) && Number.isInteger(stored.day)) {
      return stored.step < OFF_THE_LIST ? stored : null;
    }
    return this.hasWrongAnswer(key) ? { step: 0, day: today() } : null;
  },

  /** This finds the answers of release 0.2.0, and predictions whose answer has not been opened. */
  hasWrongAnswer(key) {
    if (key.startsWith("practice:")) {
      return storage.keys(`${key}:`).some((problem) => answerStatus(problem) === "wrong");
    }
    const { rightLetter } = LESSON_ITEMS.find((item) => item.key === key) ?? {};
    if (!rightLetter) return answerStatus(key) === "wrong";
    const choice = storedChoice(key);
    return choice !== null && choice.letter !== rightLetter;
  },

  /** Take note of a checked answer. Call it before that answer is stored. */
  note(key, status) {
    const entry = this.entry(key);
    if (status === "wrong") {
      storage.set(`review:${key}`, { step: 0, day: today() });
    } else if (status === "right" && entry && entry.day <= today()) {
      storage.set(`review:${key}`, { step: entry.step + 1, day: today() + (GAPS[entry.step] ?? 0) });
    } else {
      this.keep(key);
    }
  },

  /** A listed question stays listed when its wrong answer is overwritten. */
  keep(key) {
    const entry = this.entry(key);
    if (entry) storage.set(`review:${key}`, entry);
  },

  remove(key) {
    storage.set(`review:${key}`, { step: OFF_THE_LIST, day: today() });
  },

  /** The course's items that are on the list, each with its entry, in the order of the course. */
  listed() {
    const kinds = OUTLINE.kinds.map((kind) => ({ key: `practice:${kind.name}`, kind }));
    return [...LESSON_ITEMS.filter((item) => item.hasBox), ...kinds]
      .map((item) => ({ ...item, entry: this.entry(item.key) }))
      .filter((item) => item.entry);
  },

  due() {
    return this.listed().filter((item) => item.entry.day <= today());
  },
};
