// Keeps what is typed in a form of answer boxes. questions.js judges it.
"use strict";

/** One of "right", "wrong", "begun" and "untried", from the verdicts on a form's boxes. */
function statusFrom(verdicts) {
  if (verdicts.every((verdict) => verdict === "right")) return "right";
  if (verdicts.includes("wrong")) return "wrong";
  return verdicts.every((verdict) => verdict === "unanswered") ? "untried" : "begun";
}

const hasText = (texts) => Array.isArray(texts) && texts.some((text) => String(text).trim());

function answerStatus(key) {
  const { status, solved, typed, draft } = storage.get(key) ?? {};
  if (["right", "wrong", "begun"].includes(status)) return status;
  // Release 0.2.0 stored only whether all was right. With a blank box, the rest may be right too.
  if (solved) return "right";
  if (!status && hasText(typed)) return typed.every((text) => hasText([text])) ? "wrong" : "begun";
  return hasText(draft) ? "begun" : "untried";
}

/** An option may have been renamed since it was stored. Its key then still accepts the old name. */
function optionFor(stored, table) {
  if (!stored || table.options.includes(stored)) return stored;
  return table.options.find((option) => chosenRow(table, option) === chosenRow(table, stored)) ?? "";
}

/** A form whose typing is stored under `key`. That is the form's own key, except in a new attempt. */
class KeptAnswer {
  constructor(form, key = form.dataset.key) {
    Object.assign(this, { form, key }, setUpAnswer(form));
    this.restore();
    form.addEventListener("input", () => {
      storage.set(key, { ...storage.get(key), draft: this.texts() });
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!("exam" in form.dataset)) this.submit();
    });
  }

  texts() {
    return this.inputs.map((input) => input.value);
  }

  restore() {
    const record = storage.get(this.key) ?? {};
    if (Array.isArray(record.typed)) {
      this.fill(record.typed);
      const status = statusFrom(this.check());
      // The verdict may differ from the stored one, if the exercise's key has been corrected.
      if (status !== record.status) storage.write(this.key, { ...record, status });
    }
    if (Array.isArray(record.draft)) this.fill(record.draft);
  }

  fill(texts) {
    this.inputs.forEach((input, k) => {
      const stored = String(texts[k] ?? "");
      const text = input instanceof RadioNodeList ? optionFor(stored, dataIn(this.form)[k].table) : stored;
      if (input.value === text) return;
      input.value = text;
      const changed = input instanceof RadioNodeList ? input[0] : input;
      changed.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }

  /** Check the answer and store the result. Returns the verdict on each box. */
  submit() {
    const ownKey = this.form.dataset.key;
    const verdicts = this.check();
    const result = { typed: this.texts(), status: statusFrom(verdicts) };
    const isRepeated = JSON.stringify(storage.get(this.key)?.typed) === JSON.stringify(result.typed);
    if (!isRepeated) schedule.note(itemOf(ownKey), result.status);
    storage.set(this.key, { ...storage.get(this.key), ...result, draft: undefined, solved: undefined });
    // A new attempt takes the place of the first only if it is right, or if there was no first.
    const replaces = result.status === "right" || answerStatus(ownKey) === "untried";
    if (this.key !== ownKey) storage.set(ownKey, replaces ? result : storage.get(ownKey));
    announceProgress();
    return verdicts;
  }
}
