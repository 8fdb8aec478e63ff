// The reader's records, which are kept in the browser. Their keys are:
//
//   2.3, practice:KIND:SEED   an answer: {typed, status} when last checked, and any later {draft}
//   prediction-DIGEST         a choice: {letter, seen}, with the words of the question and option
//   review:ITEM               when a question is next due: {step, day}
//   again:ITEM, exam:KEY      an answer on the review page, or in the mock exam
//   exam, place               the mock exam, and where the reader stopped
//
// Each record has the time `at` which it was written. Release 0.2.0 stored an answer as
// {typed, solved} and a choice as a bare letter. Those records are read as they are.
"use strict";

const storage = {
  prefix: "lifetime_teach:",
  /** The records that the browser has refused to store. They last as long as the page. */
  refused: new Map(),

  get(key) {
    try {
      return this.refused.get(key) ?? JSON.parse(localStorage.getItem(this.prefix + key));
    } catch {
      return null;
    }
  },

  set(key, record) {
    this.write(key, { ...record, at: Date.now() });
  },

  /** Store a record as it is. Returns whether the browser has accepted it. */
  write(key, record) {
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(record));
      this.refused.delete(key);
      return true;
    } catch {
      this.refused.set(key, record);
      document.querySelector("#kept").textContent =
        "This browser does not let the page keep your answers, so they are lost when you leave it.";
      return false;
    }
  },

  remove(key) {
    this.refused.delete(key);
    try {
      localStorage.removeItem(this.prefix + key);
    } catch {
      // Then the browser has stored nothing.
    }
  },

  keys(start = "") {
    let stored = [];
    try {
      stored = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    } catch {
      // Then the browser has stored nothing.
    }
    const keys = [...stored.map((key) => key.slice(this.prefix.length)), ...this.refused.keys()];
    return [...new Set(keys)].filter((key) => key.startsWith(start));
  },
};

/** Call `show` now, and whenever the records may have changed, in this tab or in another. */
function followProgress(show) {
  show();
  for (const name of ["progress", "storage", "pageshow"]) addEventListener(name, show);
}

const announceProgress = () => dispatchEvent(new Event("progress"));

document.querySelector("#forget").addEventListener("click", () => {
  if (confirm("Forget all your answers, predictions and progress on this site?")) {
    for (const key of storage.keys()) storage.remove(key);
    location.reload();
  }
});
